//! Built-in functions and methods.
//!
//! Each spends work in proportion to the size of its arguments, and asks for memory before it
//! takes much.

use super::{Halt, Machine, Value};
use crate::source::Span;

/// A reader keeps its own in statics, and calls them by [`Expr::builtin`](super::Expr::builtin).
#[derive(Debug)]
pub(crate) struct Builtin {
    pub name: &'static str,
    pub arity: usize,
    pub run: Run,
}

/// Gets the evaluated arguments, and the place of the call.
pub(crate) type Run = fn(&mut Machine, &[Value], Span) -> Result<Value, Halt>;

impl Builtin {
    pub const fn new(name: &'static str, arity: usize, run: Run) -> Self {
        Self { name, arity, run }
    }
}

pub(super) fn compare_numbers(_: super::View, _: super::View) -> Option<std::cmp::Ordering> {
    todo!()
}
