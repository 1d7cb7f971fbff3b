//! The trees of all the alternatives, side by side.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::{Canvas, Moment, alternatives, tree};
use crate::timeline::{Lane, LaneState};
use crate::tree::{Diagram, Options, Subject, Tree};
use crate::tui::command::Command;
use crate::tui::layout::Pane;
use crate::tui::{text, theme};

const NARROWEST: usize = 9;
const GAP: usize = 3;

pub(super) fn draw(canvas: &mut Canvas<'_>, area: Rect, moment: Moment<'_>) {
    let Moment { scene, workbench, .. } = moment;
    let title =
        format!("Gallery · each alternative of {}", moment.call_name(usize::from(area.width) / 3));
    let inner = canvas.frame(area, Line::from(title), moment.has_focus(Pane::Gallery));
    let width = usize::from(inner.width);
    let anchor = workbench.view.lane.row_in(scene.call).or(scene.lane).unwrap_or(0);

    // Widths come from the alternatives' text, not from their trees, so they hold still.
    let needs = |lane: &Lane| {
        (alternatives::label(moment, *lane, 30).width() + 4).clamp(NARROWEST, 30).min(width) + GAP
    };
    let (mut page, mut used) = (0..0, 0);
    for (index, lane) in scene.lanes.iter().enumerate() {
        let needed = needs(lane);
        if used + needed > width + GAP + 8 && !page.is_empty() {
            if page.contains(&anchor) {
                break;
            }
            (page, used) = (index..index, 0);
        }
        (page.end, used) = (index + 1, used + needed);
    }
    let mut x = 0;
    for index in page.clone() {
        let end = x + needs(&scene.lanes[index]);
        let [left, right] = [x, end].map(|cell| (cell * (width + GAP) / used) as u16);
        let card =
            Rect { x: inner.x + left, width: (right - left).saturating_sub(GAP as u16), ..inner }
                .intersection(inner);
        draw_card(canvas, card, moment, index);
        if index + 1 < page.end {
            let divider = Rect { x: card.right() + 1, width: 1, ..inner }.intersection(inner);
            (0..divider.height.into()).for_each(|row| {
                text::put(canvas.buffer, divider, row, Line::styled("│", theme::QUIET))
            });
        }
        x = end;
    }
    if page.len() < scene.lanes.len() {
        let note =
            format!("{}–{} of {}; ↑↓ for the others", page.start + 1, page.end, scene.lanes.len());
        canvas.footnote(area, Line::styled(note, theme::QUIET));
    }
}

fn draw_card(canvas: &mut Canvas<'_>, card: Rect, moment: Moment<'_>, index: usize) {
    let Moment { run, scene, path, workbench, .. } = moment;
    let (lane, width) = (scene.lanes[index], usize::from(card.width));
    let shown = alternatives::as_shown(moment, lane);
    let (mark, style) = alternatives::mark(shown.state);
    let label = Span::styled(
        alternatives::label(moment, lane, width),
        if scene.lane == Some(index) { theme::ACTIVE } else { theme::STRONG },
    );
    text::put(
        canvas.buffer,
        card,
        0,
        vec![Span::styled(format!("{mark} {} ", index + 1), style), label],
    );
    text::put(
        canvas.buffer,
        card,
        1,
        Line::styled(alternatives::status(run, shown, width), style.not_bold()),
    );
    canvas.drawn.clicks.push((card, Command::SelectRow(Pane::Gallery, index)));
    if scene.lane == Some(index) {
        canvas.mark_row(card, 0);
    }

    let pairs = lane.pairs(&run.graph);
    let own = scene
        .pair
        .and_then(|pair| run.graph[pair].origin.pairs().next())
        .filter(|pair| pairs.contains(pair));
    let subject = match lane.state {
        LaneState::Succeeded => Subject::Pair(own.unwrap_or(pairs[0])),
        _ => Subject::of_lane(run, path, lane),
    };
    let head = if card.height > 14 { 3 } else { 2 };
    let body = Rect { y: card.y + head, height: card.height.saturating_sub(head + 1), ..card };
    let options = Options { open_actions: 0, ..workbench.view.tree_options(path) };
    match tree::fit(run, subject, options, body, true) {
        Some((fitted, diagram)) => {
            tree::paint(canvas, tree::centred(body, &diagram), &fitted, &diagram, None)
        }
        None => {
            let outlined = Tree::new(
                run,
                subject,
                Options { most_nodes: usize::from(body.height).max(1), ..options },
            );
            tree::paint(
                canvas,
                body,
                &outlined,
                &Diagram::outline(&outlined, 0..outlined.nodes.len(), width / 4),
                None,
            );
            if outlined.cut {
                text::put(
                    canvas.buffer,
                    card,
                    usize::from(card.height).saturating_sub(1),
                    Line::styled("…", theme::QUIET),
                );
                return;
            }
        }
    }
    if let Subject::Pair(pair) = subject {
        let rest = Span::styled(run.brief_rest(run.graph[pair].rest, width), theme::REST);
        let name = Span::styled(if rest.width() + 5 <= width { "rest " } else { "" }, theme::QUIET);
        text::put(
            canvas.buffer,
            card,
            usize::from(card.height).saturating_sub(1).max(2),
            vec![name, rest],
        );
    }
}
