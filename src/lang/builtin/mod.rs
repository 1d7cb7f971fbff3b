//! Built-in functions and methods.
//!
//! Each spends work in proportion to the size of its arguments, and asks for memory before it
//! takes much. Methods have their Scala names, and are matched by name and number of arguments.

mod collection;
mod cursor;
mod format;
pub(crate) mod functions;
mod keyed;
mod number;
mod object;
mod pattern;
mod sequence;
mod text;
mod transform;

pub(crate) use format::{group_thousands, pad};
pub(super) use number::compare_numbers;
pub(crate) use text::unescape;

use super::dispatch::Message;
use super::eval::Values;
use super::{Halt, Machine, Tag, Value, View};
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

/// `None` if there is no such method.
type Reply = Result<Option<Value>, Halt>;
type Methods = fn(&mut Machine, Message<'_>) -> Reply;

/// The methods that take their last argument by name.
pub(crate) const BY_NAME: [&str; 8] = ["~", "~>", "<~", "|", "||", "&&", "getOrElse", "orElse"];

impl Machine {
    pub(super) fn built_in_method(&mut self, message: Message<'_>) -> Reply {
        let has_thunk = message.arguments.iter().any(|&argument| self.is_thunk(argument));
        if has_thunk && !BY_NAME.contains(&message.name) {
            let force = |&argument: &Value| self.force(argument, message.site);
            let arguments: Values =
                message.arguments.iter().map(force).collect::<Result<_, _>>()?;
            return self.built_in_method(Message { arguments: &arguments, ..message });
        }
        let tables: &[Methods] = match self.heap.view(message.receiver) {
            View::Int(_) | View::BigInt(_) | View::Float(_) => &[number::methods],
            View::Char(_) => &[text::character_methods, number::methods],
            View::Text(_) => &[
                text::methods,
                sequence::methods,
                pattern::text_methods,
                collection::methods,
                transform::methods,
            ],
            View::Nil | View::Cons(..) => {
                &[sequence::methods, collection::methods, transform::methods]
            }
            View::Compound(Tag::Set | Tag::Map, _) => {
                &[keyed::methods, sequence::methods, collection::methods, transform::methods]
            }
            View::Compound(Tag::Regex, _) => &[pattern::methods],
            View::Compound(Tag::RegexMatch, _) => &[pattern::match_methods],
            _ if self.cursor(message.receiver).is_some() => &[
                object::option_methods,
                sequence::methods,
                collection::methods,
                transform::methods,
            ],
            _ => &[object::methods],
        };
        for methods in tables {
            if let Some(value) = methods(self, message)? {
                return Ok(Some(value));
            }
        }
        object::common_methods(self, message)
    }

    fn test(&mut self, test: Value, item: Value, site: Span) -> Result<bool, Halt> {
        let truth = self.call(test, &[item], site)?;
        self.expect_bool(truth, site)
    }

    /// A size or an index; below zero counts as zero.
    fn expect_count(&self, value: Value, site: Span) -> Result<usize, Halt> {
        Ok(usize::try_from(self.expect_int(value, site)?).unwrap_or(0))
    }

    fn count(&mut self, count: usize) -> Value {
        self.heap.int(count as i64)
    }

    /// An index as Scala gives it: -1 for none.
    fn index(&mut self, index: Option<usize>) -> Value {
        self.heap.int(index.map_or(-1, |index| index as i64))
    }
}
