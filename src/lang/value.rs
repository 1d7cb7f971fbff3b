//! Handles on values, and what a value looks like when it is taken apart.

use std::ops::Range;

use num_bigint::BigInt;

use super::{CtorId, FnId, Parser};

/// A handle on a value. Small integers, characters and parsers are held in the handle itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Value(pub(super) u32);

pub(super) const NODE: u32 = 0;
pub(super) const SMALL_INT: u32 = 1;
pub(super) const SCALAR: u32 = 2;
pub(super) const PARSER: u32 = 3;
pub(super) const SMALL_INTS: Range<i64> = -(1 << 29)..1 << 29;

impl Value {
    pub const FALSE: Self = Self::pack(char::MAX as u32 + 1, SCALAR);
    pub const TRUE: Self = Self::pack(char::MAX as u32 + 2, SCALAR);
    pub const NIL: Self = Self::pack(char::MAX as u32 + 3, SCALAR);
    /// The empty tuple.
    pub const UNIT: Self = Self::pack(0, NODE);

    pub(super) const fn pack(payload: u32, class: u32) -> Self {
        Self(payload << 2 | class)
    }

    pub fn as_parser(self) -> Option<Parser> {
        (self.0 & 3 == PARSER).then_some(Parser(self.0 >> 2))
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        if truth { Self::TRUE } else { Self::FALSE }
    }
}

impl From<char> for Value {
    fn from(character: char) -> Self {
        Self::pack(character as u32, SCALAR)
    }
}

impl From<Parser> for Value {
    fn from(parser: Parser) -> Self {
        Self::pack(parser.0, PARSER)
    }
}

/// What a value made of other values is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Tag {
    Tuple,
    Constructor(CtorId),
    /// Its items in the order of their handles, so that equal sets are one value.
    Set,
    /// Pairs, in the order of the handles of their keys.
    Map,
    /// The pattern, as a string.
    Regex,
    /// The text searched, then the byte at which each group starts and ends (or unit).
    RegexMatch,
    /// A function or a thunk, with the values that it captured.
    Closure(FnId),
    /// A function, then the arguments that it has so far.
    Partial,
    /// A thunk that is a call: a function, then all its arguments.
    Suspended,
    /// A local `var`: its number among the machine's.
    Variable,
}

/// A value, taken apart one level.
#[derive(Clone, Copy, Debug)]
pub(crate) enum View<'h> {
    Bool(bool),
    Int(i64),
    /// Only for what does not fit an `i64`.
    BigInt(&'h BigInt),
    Float(f64),
    Char(char),
    Text(&'h str),
    Nil,
    Cons(Value, Value),
    Compound(Tag, &'h [Value]),
    Parser(Parser),
}
