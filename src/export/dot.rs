//! Trees as one Graphviz graph, with a cluster for each.

use super::Figure;
use super::figure::{GREY, ink};
use crate::tree::NodeKind;

pub(super) fn write(figures: &[Figure]) -> String {
    let clusters: String = figures.iter().zip(1..).map(cluster).collect();
    format!(
        "digraph trees {{\n  \
           graph [ordering=out, ranksep=0.3, fontname=monospace, labelloc=t, pencolor=\"#d0d7de\"];\n  \
           node [shape=plaintext, height=0.3, width=0.3, margin=0.04, fontname=monospace];\n  \
           edge [dir=none, color=\"{GREY}\", fontcolor=\"{GREY}\", fontsize=11, fontname=monospace];\n\
         {clusters}}}\n"
    )
}

fn cluster((figure, number): (&Figure, usize)) -> String {
    let mut lines = vec![format!("label=\"{}\"", escaped(&figure.title))];
    for (index, node) in figure.tree.nodes.iter().enumerate() {
        let rows = node.captions.iter().cloned().chain([node.marked_label()]);
        let label = rows.map(|row| escaped(&row)).collect::<Vec<_>>().join("\\n");
        lines.push(format!(
            "n{number}_{index} [label=\"{label}\", fontcolor=\"{}\"]",
            ink(node.kind)
        ));
        if let Some(parent) = node.parent {
            let look = match figure.tree.nodes[parent].action {
                Some(action) => format!(" [dir=back, arrowsize=0.7, label=\" {action}\"]"),
                None if node.kind == NodeKind::Dropped => " [style=dashed]".to_owned(),
                None => String::new(),
            };
            lines.push(format!("n{number}_{parent} -> n{number}_{index}{look}"));
        }
    }
    format!("  subgraph cluster_{number} {{\n    {};\n  }}\n", lines.join(";\n    "))
}

/// Graphviz expands entities and backslashes even in a plain label.
fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
