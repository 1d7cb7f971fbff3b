//! Trees for LaTeX's `forest`. Each environment needs only that package, so it can be pasted.

use super::Figure;
use crate::tree::{Diagram, NodeKind, Tree};

const PREAMBLE: &str = r"\documentclass[multi=forest, border=6pt]{standalone}
\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\usepackage{forest}
\begin{document}
";

/// No length in TeX may exceed about 5.7 m, and `forest` needs minutes for a deep tree.
pub(super) fn holds(tree: &Tree) -> bool {
    let diagram = Diagram::top_down(tree);
    tree.nodes.len() <= 150 && diagram.width <= 1500 && diagram.height <= 80
}

pub(super) fn write(figures: &[Figure]) -> String {
    let forests: String = figures.iter().map(forest).collect();
    format!("{PREAMBLE}{forests}\\end{{document}}\n")
}

fn forest(figure: &Figure) -> String {
    let mut out = "\\begin{forest}\nfor tree={font=\\ttfamily, align=center, inner sep=1pt, \
        parent anchor=south, child anchor=north}\n"
        .to_owned();
    out += &format!("[{{{}}}, for children={{no edge}}", escaped(&figure.title));
    let mut open = 1;
    for node in &figure.tree.nodes {
        out += &"]".repeat(open - 1 - node.depth);
        open = node.depth + 2;
        let caption: String =
            node.captions.iter().map(|it| format!("\\footnotesize {}\\\\", escaped(it))).collect();
        let look = match node.parent.and_then(|parent| figure.tree.nodes[parent].action) {
            Some(action) => format!(
                ", edge={{<-}}, edge label={{node[midway, right, font=\\scriptsize]{{{action}}}}}"
            ),
            None if node.kind == NodeKind::Dropped => ", text=gray, edge=dashed".to_owned(),
            None => String::new(),
        };
        let (indent, label) = ("  ".repeat(node.depth + 1), escaped(&node.marked_label()));
        out += &format!("\n{indent}[{{{caption}{label}}}{look}");
    }
    out + &"]".repeat(open) + "\n\\end{forest}\n"
}

/// By their position in the alphabet; the others look like Latin letters.
const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi \
    mathnormal{o} pi rho varsigma sigma tau upsilon varphi chi psi omega";

/// What `pdflatex` has no glyph for is written as its code point, in a box.
fn escaped(text: &str) -> String {
    let math = |name: &str| format!("\\ensuremath{{\\{name}}}");
    let symbol = |character: char| match character {
        ' ' => "\\ ".to_owned(),
        '\'' => "\\textquotesingle{}".to_owned(),
        '`' => "\\textasciigrave{}".to_owned(),
        '\\' => "\\textbackslash{}".to_owned(),
        '"' => "\\textquotedbl{}".to_owned(),
        '%' | '&' | '$' | '_' | '{' | '}' => format!("{{\\{character}}}"),
        // Forest and tables look for some of these, and fonts join others in ligatures.
        '#' | '^' | '~' | '[' | ']' | '*' => format!("\\symbol{{{}}}", u32::from(character)),
        '-' | '<' | '>' | ',' => format!("{character}{{}}"),
        '…' => "\\ldots{}".to_owned(),
        '←' => math("leftarrow"),
        '→' => math("rightarrow"),
        '▶' => math("triangleright"),
        '▾' => math("bigtriangledown"),
        '✗' => math("times"),
        'α'..='ω' => {
            math(GREEK.split(' ').nth(character as usize - 'α' as usize).unwrap_or_default())
        }
        '\u{ad}' | 'Ħ' | 'ħ' | 'ĸ' | 'Ŀ' | 'ŀ' | 'ŉ' | 'Ŧ' | 'ŧ' => code_point(character),
        '!'..='~' | '¡'..='ž' | '‹' | '›' | '€' => character.to_string(),
        _ => code_point(character),
    };
    text.chars().map(symbol).collect()
}

fn code_point(character: char) -> String {
    format!("\\fbox{{\\tiny U+{:04X}}}", u32::from(character))
}
