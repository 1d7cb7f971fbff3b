//! Trees as SVG, in the layout that the screen uses.

use unicode_width::UnicodeWidthStr;

use super::figure::{GREY, ink};
use super::{Figure, MONOSPACE, xml};
use crate::tree::{Diagram, NodeKind, Part, Tree};

/// The advance of a monospaced font is three fifths of its size.
const FONT: usize = 15;
const CELL: usize = 9;
const ROW: usize = 22;
const BASELINE: usize = 16;
const MARGIN: usize = 14;

/// One under the other.
pub(super) fn write(figures: &[Figure]) -> String {
    let diagrams: Vec<_> = figures.iter().map(|it| Diagram::top_down(&it.tree)).collect();
    let cells = figures.iter().zip(&diagrams).map(|(it, tree)| it.title.width().max(tree.width));
    let width = cells.max().unwrap_or(0) * CELL + 2 * MARGIN;
    let (mut body, mut top) = (String::new(), MARGIN);
    for (figure, diagram) in figures.iter().zip(&diagrams) {
        body += &text(width / 2, top, &figure.title, "font-weight=\"bold\"");
        top += ROW + ROW / 2;
        let left = (width - diagram.width * CELL) / 2;
        let drawing = draw(&figure.tree, diagram);
        body += &format!("<g transform=\"translate({left} {top})\">\n{drawing}</g>\n");
        top += (diagram.height + 1) * ROW;
    }
    let height = top.saturating_sub(ROW) + MARGIN;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"{MONOSPACE}\" font-size=\"{FONT}\" \
         text-anchor=\"middle\" fill=\"{}\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{body}</svg>\n",
        ink(NodeKind::Joint)
    )
}

fn text(centre: usize, top: usize, text: &str, attributes: &str) -> String {
    let (y, text) = (top + BASELINE, xml(text));
    format!("<text x=\"{centre}\" y=\"{y}\" {attributes} xml:space=\"preserve\">{text}</text>\n")
}

/// Where a node's branches meet it.
#[derive(Clone, Copy)]
struct Anchor {
    centre: usize,
    top: usize,
    bottom: usize,
}

fn draw(tree: &Tree, diagram: &Diagram) -> String {
    let mut anchors = vec![Anchor { centre: 0, top: usize::MAX, bottom: 0 }; tree.nodes.len()];
    let (mut texts, mut lines) = (String::new(), String::new());
    for piece in &diagram.pieces {
        let (node, top) = (&tree.nodes[piece.node], piece.y * ROW);
        let attributes = match (piece.part, node.kind) {
            (Part::Branch | Part::Action, _) => continue,
            (Part::Caption, _) => format!("fill=\"{GREY}\" font-size=\"13\""),
            (Part::Label, NodeKind::Dropped) => {
                format!("fill=\"{GREY}\" text-decoration=\"line-through\"")
            }
            (Part::Label, kind) => format!("fill=\"{}\"", ink(kind)),
        };
        // The middle of the cell that the layout centres the text on.
        let centre = (piece.x + piece.text.width() / 2) * CELL + CELL / 2;
        texts += &text(centre, top, &piece.text, &attributes);
        let anchor = &mut anchors[piece.node];
        *anchor = Anchor { centre, top: anchor.top.min(top), bottom: top + ROW };
    }
    for (node, &Anchor { centre, bottom, .. }) in tree.nodes.iter().zip(&anchors) {
        for &child in &node.children {
            lines +=
                &format!("M{centre} {bottom}L{} {}", anchors[child].centre, anchors[child].top);
        }
        if let Some(action) = node.action.filter(|_| !node.children.is_empty()) {
            lines += &format!("M{centre} {bottom}m-4 7l4 -7l4 7");
            let attributes = format!("fill=\"{GREY}\" font-size=\"13\" text-anchor=\"start\"");
            texts += &text(centre + CELL, bottom, action, &attributes);
        }
    }
    format!("<path d=\"{lines}\" fill=\"none\" stroke=\"{GREY}\" stroke-width=\"1.2\"/>\n{texts}")
}
