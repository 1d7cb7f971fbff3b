//! Lays a tree out on a grid of character cells, top down or as an outline.

use unicode_width::UnicodeWidthStr;

use super::{Node, NodeKind, Tree};
use crate::lang::cut;

/// What a piece of text in a drawing is, so that it can be coloured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Label,
    Caption,
    Action,
    Branch,
}

#[derive(Clone, Debug)]
pub(crate) struct Piece {
    pub x: usize,
    pub y: usize,
    pub text: String,
    pub part: Part,
    pub node: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Diagram {
    pub width: usize,
    pub height: usize,
    /// They do not overlap.
    pub pieces: Vec<Piece>,
}

/// The leftmost and rightmost cell that a subtree uses in each row, from its root's centre.
type Contour = Vec<(isize, isize)>;

const GAP: isize = 2;

impl Node {
    /// The label with a mark for its state, so that colour is not the only signal.
    pub fn marked_label(&self) -> String {
        let label = &self.label;
        let fold = if self.folded { "▾" } else { "" };
        match self.kind {
            NodeKind::Running => format!("▶ {label}{fold}"),
            NodeKind::Failed => format!("✗ {label}{fold}"),
            NodeKind::Hole if self.action.is_none() => format!("‹{label}›{fold}"),
            _ => format!("{label}{fold}"),
        }
    }
}

impl Diagram {
    /// Parents centred above their children, and subtrees as close together as their rows allow.
    pub fn top_down(tree: &Tree) -> Self {
        let offsets = offsets_from_parents(tree);
        let mut places = vec![(0, 0); tree.nodes.len()];
        let mut pieces = Vec::new();
        for (index, node) in tree.nodes.iter().enumerate() {
            let (centre, mut y) = places[index];
            let mut put = |x, text: String, part| {
                pieces.push((x, Piece { x: 0, y, text, part, node: index }));
                y += 1;
            };
            for (text, part) in rows(node) {
                put(centre + extent(&text).0, text, part);
            }
            let stems: Vec<_> = node.children.iter().map(|&child| offsets[child]).collect();
            match (node.action, stems.first()) {
                (_, None) => {}
                (Some(action), _) => put(centre, format!("⇑ {action}"), Part::Action),
                (None, Some(first)) => put(centre + first, branch(&stems), Part::Branch),
            }
            for &child in &node.children {
                places[child] = (centre + offsets[child], y);
            }
        }
        let left = pieces.iter().map(|(x, _)| *x).min().unwrap_or(0);
        Self::of(
            pieces
                .into_iter()
                .map(|(x, piece)| Piece { x: (x - left) as usize, ..piece })
                .collect(),
        )
    }

    /// One row for each of these nodes. Levels beyond `most_levels` from a node are not drawn.
    pub fn outline(tree: &Tree, nodes: std::ops::Range<usize>, most_levels: usize) -> Self {
        let shown = &tree.nodes[nodes.clone()];
        let deepest = shown.iter().map(|node| node.depth).max().unwrap_or(0);
        let hidden_levels = deepest.saturating_sub(most_levels);
        let mut pieces = Vec::new();
        for (y, index) in nodes.enumerate() {
            let node = &tree.nodes[index];
            let ancestry =
                std::iter::successors(Some(node), |node| Some(&tree.nodes[node.parent?]));
            let lines = ancestry.take_while(|node| node.depth > hidden_levels).enumerate().map(
                |(up, node)| match (up, node.is_last) {
                    (0, true) => "└ ",
                    (0, false) => "├ ",
                    (_, true) => "  ",
                    (_, false) => "│ ",
                },
            );
            let mut lines: Vec<_> = lines.chain((hidden_levels > 0).then_some("…")).collect();
            lines.reverse();
            let row = [
                (Some(lines.concat()), Part::Branch),
                (
                    (!node.captions.is_empty()).then(|| {
                        cut(node.captions.join(" "), most_levels.saturating_mul(2).max(8)) + ": "
                    }),
                    Part::Caption,
                ),
                (Some(node.marked_label()), Part::Label),
                (node.action.map(|action| format!(" ⇑ {action}")), Part::Action),
            ];
            let mut x = 0;
            for (text, part) in row.into_iter().filter_map(|(text, part)| Some((text?, part))) {
                let width = text.width();
                pieces.push(Piece { x, y, text, part, node: index });
                x += width;
            }
        }
        Self::of(pieces)
    }

    fn of(pieces: Vec<Piece>) -> Self {
        let width = pieces.iter().map(|piece| piece.x + piece.text.width()).max().unwrap_or(0);
        let height = pieces.iter().map(|piece| piece.y + 1).max().unwrap_or(0);
        Self { width, height, pieces }
    }

    pub fn lines(&self) -> Vec<String> {
        let mut pieces: Vec<_> = self.pieces.iter().collect();
        pieces.sort_by_key(|piece| (piece.y, piece.x));
        let mut lines = vec![(String::new(), 0); self.height];
        for piece in pieces {
            let (line, width) = &mut lines[piece.y];
            line.extend(std::iter::repeat_n(' ', piece.x.saturating_sub(*width)));
            line.push_str(&piece.text);
            *width = piece.x + piece.text.width();
        }
        lines.into_iter().map(|(line, _)| line).collect()
    }
}

fn rows(node: &Node) -> impl Iterator<Item = (String, Part)> {
    let captions = node.captions.iter().map(|caption| (caption.clone(), Part::Caption));
    captions.chain([(node.marked_label(), Part::Label)])
}

/// The cells of centred text.
fn extent(text: &str) -> (isize, isize) {
    let width = text.width().max(1) as isize;
    (-(width / 2), (width - 1) / 2)
}

fn offsets_from_parents(tree: &Tree) -> Vec<isize> {
    let mut offsets = vec![0; tree.nodes.len()];
    let mut contours = vec![Contour::new(); tree.nodes.len()];
    for (index, node) in tree.nodes.iter().enumerate().rev() {
        let mut below = Contour::new();
        for &child in &node.children {
            let contour = std::mem::take(&mut contours[child]);
            let shift = below
                .iter()
                .zip(&contour)
                .map(|(left, right)| left.1 + GAP + 1 - right.0)
                .max()
                .unwrap_or(0);
            // An even distance puts a parent exactly between its two children.
            offsets[child] = shift + shift % 2;
            for (row, (left, right)) in contour.into_iter().enumerate() {
                match below.get_mut(row) {
                    Some(cells) => cells.1 = right + offsets[child],
                    None => below.push((left + offsets[child], right + offsets[child])),
                }
            }
        }
        let centre = node.children.last().map_or(0, |&last| offsets[last] / 2);
        node.children.iter().for_each(|&child| offsets[child] -= centre);

        let mut contour: Contour = rows(node).map(|(text, _)| extent(&text)).collect();
        if !node.children.is_empty() {
            contour.push(
                node.action.map_or((-centre, centre), |action| (0, action.len() as isize + 1)),
            );
            contour.extend(below.into_iter().map(|(left, right)| (left - centre, right - centre)));
        }
        contours[index] = contour;
    }
    offsets
}

/// `┌──┴──┐`, for children at these distances from their parent.
fn branch(stems: &[isize]) -> String {
    let (first, last) = (stems[0], stems[stems.len() - 1]);
    let cell = |x| match (x == 0, stems.binary_search(&x).is_ok()) {
        _ if first == last => '│',
        _ if x == first => '┌',
        _ if x == last => '┐',
        (true, true) => '┼',
        (true, false) => '┴',
        (false, true) => '┬',
        (false, false) => '─',
    };
    (first..=last).map(cell).collect()
}
