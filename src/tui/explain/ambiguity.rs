//! Each pair's derivations, and two of them side by side.

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};

use super::parts::{self, Sheet};
use crate::explain::{Ambiguity, Comparison, derivations};
use crate::tree::{Diagram, NodeKind};
use crate::tui::panes::{Canvas, tree};
use crate::tui::{text, theme};

pub(super) fn draw(
    canvas: &mut Canvas<'_>,
    area: Rect,
    sheet: Sheet<'_>,
    ambiguity: &Ambiguity,
    comparison: Option<&Comparison>,
) {
    let (run, rows) = (sheet.run, &ambiguity.rows);
    let summary = ambiguity.summary(run, sheet.panel.row);
    let Some(comparison) = comparison else {
        let inner = sheet.frame(canvas, area, "Ambiguity");
        text::paragraph(canvas.buffer, inner, &summary, theme::PLAIN);
        return;
    };
    let mut area =
        parts::say_below(canvas, area, comparison.parting.as_deref().unwrap_or_default());
    let height = rows.len().min((usize::from(area.height) / 5).max(1));
    let top = parts::take_top(&mut area, height + 2);
    let inner = sheet.frame(canvas, top, summary.trim_end_matches('.'));

    let width = usize::from(inner.width);
    let first = text::scroll(sheet.panel.row, rows.len(), inner.height.into());
    let texts = rows.iter().skip(first).take(height).map(|row| {
        let rest = run.brief_rest(run.graph[row.pair].rest, width);
        (
            run.brief_value(row.pair, width),
            rest,
            format!("  {}", derivations(ambiguity.count(row.pair))),
        )
    });
    let texts: Vec<_> = texts.collect();
    let room = width.saturating_sub(texts.iter().map(|(.., count)| count.len()).max().unwrap_or(0));
    let widths = parts::pair_widths(texts.iter().map(|(value, rest, _)| (&**value, &**rest)), room);
    sheet.list(canvas, [top, inner], rows.len(), |row| {
        let (value, rest, count) = &texts[row - first];
        let style = if count.ends_with('s') { theme::WARNING } else { theme::QUIET };
        parts::pair(value, rest, widths)
            .into_iter()
            .chain([Span::styled(count.clone(), style)])
            .collect()
    });
    draw_sides(canvas, area, comparison);
}

/// Both trees show as much as the more crowded one has room for.
fn draw_sides(canvas: &mut Canvas<'_>, area: Rect, Comparison { sides, .. }: &Comparison) {
    let places = Layout::horizontal(sides.iter().map(|_| Constraint::Fill(1))).split(area);
    let (width, height) = (places[0].width.saturating_sub(5), area.height.saturating_sub(2));
    let drawn = |zoom: usize| {
        let trees = sides.iter().map(|side| Some(&side.trees[zoom]).filter(|tree| !tree.cut));
        let fits = |it: &Diagram| it.width <= width.into() && it.height <= height.into();
        let diagrams = trees.map(|tree| tree.map(Diagram::top_down).filter(fits));
        Some((zoom, diagrams.collect::<Option<Vec<_>>>()?))
    };
    let fitting = (0..sides[0].trees.len()).find_map(drawn);
    for (index, (side, &place)) in sides.iter().zip(places.iter()).enumerate() {
        let inner = canvas.frame(place, Line::from(side.title.as_str()), false);
        let value = text::fit(&side.value, usize::from(inner.width).saturating_sub(2));
        canvas.footnote(place, Line::styled(value, theme::PARSED));
        let zoom = fitting.as_ref().map_or(side.trees.len() - 1, |(zoom, _)| *zoom);
        let shown = &side.trees[zoom];
        let marked = shown.nodes.iter().position(|node| node.kind == NodeKind::Running);
        if shown.nodes[0].subject != side.trees[0].nodes[0].subject {
            canvas.border_note(place, Line::styled("a part", theme::QUIET));
        }
        match &fitting {
            Some((_, diagrams)) => {
                let diagram = &diagrams[index];
                tree::paint(canvas, tree::centred(inner, diagram), shown, diagram, None);
            }
            None => {
                let first = marked.unwrap_or(0);
                let nodes = first..shown.nodes.len().min(first + usize::from(inner.height));
                let diagram = Diagram::outline(shown, nodes, usize::from(inner.width) / 4);
                tree::paint(canvas, inner, shown, &diagram, None);
                canvas.mark_scroll(place, first, inner.height.into(), shown.nodes.len());
            }
        }
    }
}
