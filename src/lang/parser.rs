//! Parsers as data: the primitives that every notation is built from.

use super::{DefId, Value};
use crate::source::Span;

/// How many `(parsed, rest)` pairs a parser returns, and when it computes them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, clap::ValueEnum)]
pub enum Mode {
    /// A set of pairs: every alternative runs, and equal pairs merge.
    Set,
    /// A lazy list: order and duplicates are kept, and each pair is computed on demand.
    List,
    /// At most one pair: the first alternative that succeeds wins for good.
    First,
}

impl Mode {
    pub(crate) const ALL: [Self; 3] = [Self::Set, Self::List, Self::First];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Set => "set",
            Self::List => "list",
            Self::First => "first",
        }
    }
}

/// An interned [`ParserNode`]: the same expression on the same operands is the same parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Parser(pub(super) u32);

impl Parser {
    /// Dense, so that tables about parsers can be vectors.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ParserNode {
    pub kind: Kind,
    /// The expression that built it.
    pub site: Span,
    /// A rule is its body with a name, not a further call around it.
    pub rule: Option<RuleName>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RuleName {
    pub definition: DefId,
    /// A tuple; empty for a rule without parameters.
    pub arguments: Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Atom(Atom),
    Sequence {
        left: Parser,
        right: Parser,
        keep: Keep,
    },
    /// A tuple of parsers, read by [`Heap::alternatives`](super::Heap::alternatives).
    /// `a || b || c` is one choice among three.
    Choice(Value),
    Map {
        inner: Parser,
        action: Value,
    },
    Filter {
        inner: Parser,
        test: Value,
    },
    Bind {
        inner: Parser,
        build: Value,
    },
    Many(Parser),
    /// A by-name operand. [`Machine::resolve`](super::Machine::resolve) builds it when needed.
    Deferred(Value),
}

/// A parser that takes one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Atom {
    /// A string at the start of the rest.
    Literal(Value),
    /// The leftmost-first match of a pattern, given as a string.
    Regex(Value),
    Any,
    /// One character or token that equals this value.
    Exactly(Value),
    /// One item for which a function gives `true`.
    Satisfying(Value),
    /// One item for which a function gives `Some(value)`.
    Through(Value),
    End,
    Success(Value),
    Failure,
    /// A function of the file's own, from the rest to a collection or an option of pairs.
    HandWritten {
        function: Value,
        rest: RestForm,
    },
}

/// The value that a sequence makes of its two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Keep {
    Both,
    Left,
    Right,
    /// `left :: right`, as in `many1`.
    Cons,
}

/// How a hand-written atom wants a rest of characters. Tokens always come as a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum RestForm {
    Text,
    List,
}
