//! The tree of a pair, finished or growing.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::{Canvas, Moment};
use crate::engine::Run;
use crate::tree::{Diagram, Look, NodeKind, Options, Part, Subject, Tree};
use crate::tui::command::Command;
use crate::tui::layout::Pane;
use crate::tui::{text, theme};

/// More nodes than this never fit a screen from the top down.
const MOST_DRAWN: usize = 160;
const SHORTEST_LABEL: usize = 12;

pub(super) fn draw(canvas: &mut Canvas<'_>, area: Rect, moment: Moment<'_>) {
    let Moment { run, scene, path, workbench, .. } = moment;
    let (view, focused) = (&workbench.view, moment.has_focus(Pane::Tree));
    let inner = canvas.frame(area, title(moment), focused);
    if let Subject::Pair(pair) = scene.subject {
        let rest = run
            .brief_rest(run.graph[pair].rest, usize::from(inner.width).saturating_sub(9).min(40));
        canvas.footnote(
            area,
            Line::from(vec![Span::styled("rest ", theme::QUIET), Span::styled(rest, theme::REST)]),
        );
    }
    // With the focus, every node must stay reachable, so depth is not folded away.
    let fitted =
        fit(run, scene.subject, view.tree_options(path), inner, !focused).filter(|_| !view.outline);
    let selected = focused.then(|| view.node.min(scene.tree.nodes.len() - 1));
    match fitted {
        Some((tree, diagram)) => paint(canvas, centred(inner, &diagram), &tree, &diagram, selected),
        None => {
            let (count, height) = (scene.tree.nodes.len(), usize::from(inner.height));
            let first = text::scroll(selected.unwrap_or(0), count, height);
            let diagram = Diagram::outline(
                &scene.tree,
                first..count.min(first + height),
                usize::from(inner.width) / 4,
            );
            paint(canvas, inner, &scene.tree, &diagram, selected);
            canvas.mark_scroll(area, first, height, count + usize::from(scene.tree.cut));
        }
    }
}

fn title(Moment { scene, workbench, .. }: Moment<'_>) -> Line<'static> {
    let look = match workbench.view.look {
        Look::Pairs => "Tree",
        Look::Derivation => "Derivation",
        Look::Value => "Value",
    };
    let lane = scene.lane.filter(|_| scene.lanes.len() > 1 && workbench.view.look == Look::Pairs);
    Line::from(lane.map_or(look.to_owned(), |lane| format!("{look} · alternative {}", lane + 1)))
}

/// The fullest top-down drawing that fits: first labels get shorter, then deep parts fold.
pub(in crate::tui) fn fit(
    run: &Run,
    subject: Subject,
    options: Options<'_>,
    area: Rect,
    may_fold: bool,
) -> Option<(Tree, Diagram)> {
    let (width, height) = (usize::from(area.width), usize::from(area.height));
    let attempt = |most_depth, label_width: usize| {
        let label_width = label_width.min(width);
        let tree = Tree::new(
            run,
            subject,
            Options { most_depth, label_width, most_nodes: MOST_DRAWN, ..options },
        );
        let diagram = (!tree.cut).then(|| Diagram::top_down(&tree))?;
        (diagram.width <= width && diagram.height <= height).then_some((tree, diagram))
    };
    let widened = |depth, narrowest| {
        [48, 28, 18].into_iter().find_map(|label| attempt(depth, label)).unwrap_or(narrowest)
    };
    if let Some(whole) = attempt(usize::MAX, SHORTEST_LABEL) {
        return Some(widened(usize::MAX, whole));
    }
    let depths: Vec<_> = (1..=(height / 2).min(15)).filter(|_| may_fold).collect();
    let depth = *depths
        [..depths.partition_point(|&depth| attempt(depth, SHORTEST_LABEL).is_some())]
        .last()?;
    Some(widened(depth, attempt(depth, SHORTEST_LABEL)?))
}

/// In the middle of the width and at the top, so that a growing tree keeps its root still.
pub(in crate::tui) fn centred(area: Rect, diagram: &Diagram) -> Rect {
    let [spare_x, spare_y] = [(area.width, diagram.width), (area.height, diagram.height)]
        .map(|(room, used)| usize::from(room).saturating_sub(used) as u16);
    let (left, top) = (spare_x / 2, u16::from(spare_y >= 2 && area.height >= 16));
    Rect { x: area.x + left, y: area.y + top, width: area.width - left, height: area.height - top }
}

pub(in crate::tui) fn paint(
    canvas: &mut Canvas<'_>,
    area: Rect,
    tree: &Tree,
    diagram: &Diagram,
    selected: Option<usize>,
) {
    for piece in diagram.pieces.iter().filter(|piece| piece.x < area.width.into()) {
        let style = match piece.part {
            Part::Label if selected == Some(piece.node) => {
                label_style(tree.nodes[piece.node].kind).patch(theme::SELECTED)
            }
            Part::Label => label_style(tree.nodes[piece.node].kind),
            Part::Action => theme::ACTIVE.not_bold(),
            Part::Caption | Part::Branch => theme::QUIET,
        };
        let place = Rect { x: area.x + piece.x as u16, width: area.width - piece.x as u16, ..area };
        let line = Line::styled(piece.text.as_str(), style);
        if piece.part == Part::Label && selected.is_some() {
            let label = Rect { width: place.width.min(line.width() as u16), ..place };
            canvas.on_click(label, piece.y, Command::SelectRow(Pane::Tree, piece.node));
        }
        text::put(canvas.buffer, place, piece.y, line);
    }
}

fn label_style(kind: NodeKind) -> Style {
    match kind {
        NodeKind::Parsed => theme::PARSED,
        NodeKind::Joint | NodeKind::Rule => theme::STRONG,
        NodeKind::Dropped => theme::QUIET.crossed_out(),
        NodeKind::Running => theme::ACTIVE,
        NodeKind::Hole => theme::QUIET,
        NodeKind::Failed => theme::BAD,
    }
}
