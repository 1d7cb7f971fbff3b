//! The open calls, the innermost first.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::{Canvas, Moment};

use crate::timeline::{StepKind, counted};
use crate::tui::command::Command;
use crate::tui::layout::Pane;
use crate::tui::{text, theme};

pub(super) fn draw(canvas: &mut Canvas<'_>, area: Rect, moment: Moment<'_>) {
    let Moment { run, scene, path, workbench, .. } = moment;
    let (graph, stack, focused) = (&run.graph, path.stack(), moment.has_focus(Pane::Stack));
    let inner =
        canvas.frame(area, Line::from(format!("Stack: {}", counted(stack.len(), "call"))), focused);
    let (width, height) = (usize::from(inner.width), usize::from(inner.height));
    let selected = focused.then(|| workbench.view.frame.min(stack.len().saturating_sub(1)));
    let first = text::scroll(selected.unwrap_or(0), stack.len(), height);

    for row in first..stack.len().min(first + height) {
        let depth = stack.len() - 1 - row;
        let call = graph[stack[depth].call(graph)];
        let node = run.node(call.parser);
        let found = match stack[depth].pairs(graph).len() {
            0 => String::new(),
            count => format!(" {}", counted(count, "pair")),
        };
        let is_looping =
            scene.step.kind == StepKind::Halts && graph.looping == Some(stack[depth].call(graph));
        let pin = if is_looping {
            " needed again"
        } else if scene.is_pinned && depth == scene.depth {
            " pinned"
        } else {
            ""
        };
        let place = format!("@{}", run.position(call.at));
        let room = width.saturating_sub(place.len() + found.len() + pin.len() + 1);
        let name = run.labeller().call(call.parser, room);
        let style = if node.rule.is_some() { theme::STRONG } else { theme::PLAIN };
        let spans = vec![
            Span::styled(
                text::fit(&name, room).into_owned(),
                if row == 0 { theme::ACTIVE } else { style },
            ),
            Span::styled(format!(" {place}"), theme::QUIET),
            Span::styled(found, theme::GOOD.not_bold()),
            Span::styled(pin, theme::WARNING),
        ];
        text::put(canvas.buffer, inner, row - first, spans);
        canvas.on_click(inner, row - first, Command::SelectRow(Pane::Stack, row));
        if selected == Some(row) {
            canvas.mark_row(inner, row - first);
        }
    }
    canvas.mark_scroll(area, first, height, stack.len());
}
