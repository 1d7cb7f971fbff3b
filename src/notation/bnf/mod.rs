//! BNF, as it is written on a blackboard and with quoted terminals.

mod layout;
mod lower;
mod parse;
mod syntax;
mod tokens;
mod words;

use std::ops::Range;

use super::Highlight;
use layout::Layout;
pub(super) use lower::read;
use tokens::{Lexer, Token};

/// Whether the first line that is not a comment is a rule.
pub(super) fn starts_with_rule(text: &str) -> bool {
    let layout = Layout::new(text);
    let first_stray = layout.strays.first().map_or(usize::MAX, |line| line.start);
    layout.rules.first().is_some_and(|rule| rule.head.start < first_stray)
}

pub(super) fn highlight(text: &str) -> Vec<(Range<usize>, Highlight)> {
    let layout = Layout::new(text);
    let lexer = Lexer::new(&layout);
    let mut ranges =
        Vec::from_iter(layout.comments.iter().map(|it| (it.clone(), Highlight::Comment)));
    for rule in &layout.rules {
        ranges.extend([
            (rule.head.clone(), Highlight::Definition),
            (rule.arrow.clone(), Highlight::Keyword),
        ]);
        for (token, range) in lexer.tokens(&layout.code, rule.body.clone()) {
            match token {
                Token::Terminal(_) | Token::Regex(_) => ranges.push((range, Highlight::Literal)),
                Token::Bar | Token::Ellipsis | Token::Repeat(_) => {
                    ranges.push((range, Highlight::Combinator))
                }
                Token::Comment => ranges.push((range, Highlight::Comment)),
                _ => {}
            }
        }
    }
    // A comment line can lie inside a block comment.
    ranges.sort_by_key(|(range, _)| range.start);
    ranges.dedup_by(|(next, _), (kept, _)| next.start < kept.end);
    ranges
}
