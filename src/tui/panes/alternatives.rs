//! One lane for each alternative, with its state.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::{Canvas, Moment};
use crate::engine::Run;

use crate::timeline::{Lane, LaneState, StepKind, counted, failure_reason};
use crate::tui::command::Command;
use crate::tui::layout::Pane;
use crate::tui::{text, theme};

/// Beside the labels: enough for the usual status, so that shapes do not come and go.
const ROOM_FOR_SHAPES: usize = 32;

pub(super) fn draw(canvas: &mut Canvas<'_>, area: Rect, moment: Moment<'_>) {
    let Moment { run, scene, workbench, .. } = moment;
    let inner = canvas.frame(
        area,
        title(moment, usize::from(area.width) / 2),
        moment.has_focus(Pane::Alternatives),
    );
    if scene.is_pinned {
        canvas.border_note(area, Line::styled("pinned", theme::WARNING));
    }
    let shapes = &moment.outcome.review.shapes;
    if let Some(shape) = shapes.of(run, run.graph[scene.call].parser) {
        canvas.border_note(area, Line::styled(format!("gives {shape}"), theme::QUIET));
    }
    let (width, height) = (usize::from(inner.width), usize::from(inner.height));
    let selected = workbench.view.lane.row_in(scene.call);
    let first = text::scroll(scene.lane.or(selected).unwrap_or(0), scene.lanes.len(), height);
    let shown = || scene.lanes.iter().enumerate().skip(first).take(height);

    let digits = scene.lanes.len().to_string().len();
    let room = width.saturating_sub(digits + 5);
    let labels: Vec<_> = shown().map(|(_, lane)| label(moment, *lane, room)).collect();
    let label_width = labels
        .iter()
        .map(|label| label.width())
        .max()
        .unwrap_or(0)
        .min(room.saturating_sub(13).max(room / 2));
    for (row, ((index, &lane), label)) in shown().zip(labels).enumerate() {
        let lane = as_shown(moment, lane);
        let (mark, style) = mark(lane.state);
        let is_idle = matches!(
            lane.state,
            LaneState::Waiting | LaneState::Skipped | LaneState::NeverDemanded
        );
        let label_style = if scene.lane == Some(index) {
            theme::STRONG
        } else if is_idle {
            theme::QUIET
        } else {
            theme::PLAIN
        };
        let number = if is_choice(moment) {
            format!("{mark} {:>digits$} ", index + 1)
        } else {
            format!("{mark} ")
        };
        let spans = vec![
            Span::styled(number, style),
            Span::styled(text::pad(&label, label_width), label_style),
            Span::raw("  "),
            Span::styled(status(run, lane, room - label_width), style.not_bold()),
        ];
        let line = Line::from(spans);
        let shape = shapes
            .of(run, lane.parser)
            .filter(|_| is_choice(moment) && room >= label_width + ROOM_FOR_SHAPES);
        if let Some(shape) =
            shape.map(|it| format!(" : {it}")).filter(|it| line.width() + it.width() < width)
        {
            let right = Rect {
                x: inner.right() - shape.width() as u16,
                width: shape.width() as u16,
                ..inner
            };
            text::put(canvas.buffer, right, row, Line::styled(shape, theme::QUIET));
        }
        text::put(canvas.buffer, inner, row, line);
        canvas.on_click(inner, row, Command::SelectRow(Pane::Alternatives, index));
        canvas.mark_selection(inner, row, scene.lane == Some(index), selected == Some(index));
    }
    canvas.mark_scroll(area, first, height, scene.lanes.len());
}

fn is_choice(moment: Moment<'_>) -> bool {
    moment.scene.lanes.len() > 1
}

fn title(moment: Moment<'_>, width: usize) -> Line<'static> {
    let Moment { run, scene, path, workbench, .. } = moment;
    let callers = path.stack().iter().take(scene.depth + 1).rev().take(256);
    let title = match (run.rule_name(scene.call), is_choice(moment)) {
        (Some(_), true) => format!("Alternatives of {}", moment.call_name(width)),
        (Some(_), false) => format!("Rule {}", moment.call_name(width)),
        (None, false) => "Parser".to_owned(),
        (None, true) => {
            match callers.into_iter().find_map(|frame| run.rule_name(frame.call(&run.graph))) {
                Some(rule) => format!("A choice within {rule}"),
                None => "Alternatives".to_owned(),
            }
        }
    };
    let breaks = run.rule_name(scene.call).is_some_and(|name| workbench.breakpoints.contains(name));
    [Span::raw(title)].into_iter().chain(breaks.then(|| Span::styled(" ●", theme::BAD))).collect()
}

pub(super) fn label(moment: Moment<'_>, lane: Lane, width: usize) -> String {
    let labeller = moment.run.labeller();
    if lane.parser != moment.run.graph[moment.scene.call].parser {
        labeller.name(lane.parser, width)
    } else {
        labeller.body(lane.parser, width)
    }
}

/// A lane in which the run has just stopped is open still, but no longer running.
pub(super) fn as_shown(moment: Moment<'_>, lane: Lane) -> Lane {
    let has_stopped =
        moment.scene.step.kind == StepKind::Halts && matches!(lane.state, LaneState::Running(_));
    if has_stopped { Lane { state: LaneState::Halted, ..lane } } else { lane }
}

pub(super) fn mark(state: LaneState) -> (&'static str, Style) {
    match state {
        LaneState::Waiting => ("·", theme::QUIET),
        LaneState::Running(_) => ("▶", theme::ACTIVE),
        LaneState::Paused => ("‖", theme::ACTIVE),
        LaneState::Succeeded => ("✓", theme::GOOD),
        LaneState::Failed => ("✗", theme::BAD),
        LaneState::Skipped | LaneState::NeverDemanded => ("–", theme::QUIET),
        LaneState::Halted => ("!", theme::BAD),
    }
}

/// The fullest wording that fits.
pub(super) fn status(run: &Run, lane: Lane, width: usize) -> String {
    let pairs = counted(lane.found, "pair");
    let full = match (lane.state, lane.call) {
        (LaneState::Failed, Some(call)) => {
            failure_reason(run, call, width.saturating_sub(7).clamp(8, 40))
        }
        (LaneState::Waiting, _) => String::new(),
        (LaneState::Running(_), _) if lane.found == 0 => "running".to_owned(),
        (LaneState::Running(_), _) => format!("{pairs}, running"),
        (LaneState::Paused, _) => format!("{pairs}, paused"),
        (LaneState::Skipped, _) => "skipped".to_owned(),
        (LaneState::NeverDemanded, _) => "never demanded".to_owned(),
        (LaneState::Halted, _) => "stopped here".to_owned(),
        _ if lane.merged > 0 => format!("{pairs}, {} merged", lane.merged),
        _ => pairs,
    };
    let shorter = full.rfind(", found ").or(full.rfind(", ")).filter(|_| full.width() > width);
    match shorter.map_or(&*full, |end| &full[..end]) {
        reason if lane.state == LaneState::Failed && reason.width() > width && width < 14 => {
            "fails".to_owned()
        }
        fitting => fitting.to_owned(),
    }
}
