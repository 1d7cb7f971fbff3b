//! A tree with its title, and the formats that it can be written in.

use std::ffi::OsStr;

use clap::ValueEnum;

use super::{dot, latex, printable, svg};
use crate::engine::{PairId, Run};
use crate::tree::{Diagram, Look, NodeKind, Options, Subject, Tree};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    /// A picture for slides and the web
    Svg,
    /// A graph for Graphviz
    Dot,
    /// A LaTeX document with one `forest` for each tree
    Latex,
    /// As the screen draws it
    Text,
}

pub(crate) struct Figure {
    pub(super) title: String,
    pub(super) tree: Tree,
}

const MOST_NODES: usize = 2000;
const LABEL_WIDTH: usize = 100;

impl Format {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Dot => "dot",
            Self::Latex => "tex",
            Self::Text => "txt",
        }
    }

    pub fn of_extension(extension: &OsStr) -> Option<Self> {
        let fits = |format: &Self| extension.eq_ignore_ascii_case(format.extension());
        Self::value_variants().iter().copied().find(fits)
    }

    pub fn write(self, figures: &[Figure]) -> String {
        match self {
            Self::Svg => svg::write(figures),
            Self::Dot => dot::write(figures),
            Self::Latex => latex::write(figures),
            Self::Text => figures.iter().map(Figure::text).collect::<Vec<_>>().join("\n"),
        }
    }

    fn holds(self, tree: &Tree) -> bool {
        self != Self::Latex || latex::holds(tree)
    }
}

impl Figure {
    /// As much of the tree as the format can hold. The title says if that is not all.
    pub fn new(
        run: &Run,
        title: &str,
        root: Subject,
        options: Options<'_>,
        format: Format,
    ) -> Self {
        let mut options = Options { most_nodes: MOST_NODES, label_width: LABEL_WIDTH, ..options };
        let mut tree = Tree::new(run, root, options);
        while !format.holds(&tree) {
            options.most_nodes = tree.nodes.len() * 3 / 4;
            tree = Tree::new(run, root, options);
        }
        let mut title = printable(title);
        if tree.cut {
            title += &format!(": only the first {} nodes", tree.nodes.len());
        }
        for node in &mut tree.nodes {
            node.label = printable(&node.label);
            node.captions = node.captions.iter().map(|caption| printable(caption)).collect();
        }
        Self { title, tree }
    }

    /// The whole tree of a pair, with nothing folded.
    pub fn of_pair(run: &Run, pair: PairId, look: Look, format: Format) -> Self {
        let options = Options { look, open_actions: usize::MAX, ..Options::default() };
        Self::new(run, &run.brief_pair(pair, LABEL_WIDTH), Subject::Pair(pair), options, format)
    }

    pub fn is_cut(&self) -> bool {
        self.tree.cut
    }

    pub(super) fn text(&self) -> String {
        format!("{}\n\n{}\n", self.title, self.drawing())
    }

    /// A tree that is too wide to read becomes an outline.
    pub(super) fn drawing(&self) -> String {
        const WIDEST: usize = 160;
        let mut diagram = Diagram::top_down(&self.tree);
        if diagram.width > WIDEST {
            diagram = Diagram::outline(&self.tree, 0..self.tree.nodes.len(), usize::MAX);
        }
        diagram.lines().join("\n")
    }
}

/// Of captions, actions and branches.
pub(super) const GREY: &str = "#6b7280";

/// A colour that prints well on white.
pub(super) fn ink(kind: NodeKind) -> &'static str {
    match kind {
        NodeKind::Parsed => "#0b62c4",
        NodeKind::Joint | NodeKind::Rule => "#1f2328",
        NodeKind::Running => "#8639b8",
        NodeKind::Failed => "#c0262d",
        NodeKind::Dropped | NodeKind::Hole => GREY,
    }
}
