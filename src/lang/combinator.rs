//! The ways in which code builds parsers.

use super::{Keep, RestForm};

/// The operands of each are named in its comment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Combinator {
    /// A string.
    Literal,
    /// A pattern, as a string or a regex.
    Regex,
    Any,
    /// A character or a token.
    Exactly,
    /// A test.
    Satisfying,
    /// A test or a value, whichever it turns out to be: Scala's `elem`.
    Element,
    /// A function to an option.
    Through,
    End,
    /// A value.
    Success,
    Failure,
    /// A function from the rest to pairs.
    HandWritten(RestForm),
    /// Two parsers.
    Sequence(Keep),
    /// Any number of parsers.
    Choice,
    /// A parser and a function.
    Map,
    /// A parser and a test.
    Filter,
    /// A parser and a function to a parser.
    Bind,
    /// A parser.
    Many,
    /// A parser.
    Many1,
    /// A parser.
    Optional,
    /// A thunk; or anything else that stands for a parser, which is then placed at this expression.
    Defer,
}

impl Combinator {
    /// What a method means on a parser. The receiver is the first operand.
    pub fn of_method(name: &str, arguments: usize) -> Option<Self> {
        Some(match (name, arguments) {
            ("~", 1) => Self::Sequence(Keep::Both),
            ("~>", 1) => Self::Sequence(Keep::Right),
            ("<~", 1) => Self::Sequence(Keep::Left),
            ("||" | "|", 1) => Self::Choice,
            ("map" | "==>" | "^^", 1) => Self::Map,
            ("filter" | "withFilter", 1) => Self::Filter,
            ("flatMap" | ">>=", 1) => Self::Bind,
            ("many", 0) => Self::Many,
            ("many1", 0) => Self::Many1,
            ("optional", 0) => Self::Optional,
            _ => return None,
        })
    }
}
