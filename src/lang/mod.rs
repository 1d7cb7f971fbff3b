//! One small functional language, to which every notation is lowered. Parsers are values in it.

mod budget;
mod builtin;
mod call;
mod combinator;
mod convert;
mod cycle;
mod dispatch;
mod eval;
mod expect;
mod function;
mod heap;
mod java_regex;
mod label;
mod machine;
mod memo;
mod parser;
mod pattern;
mod print;
mod program;
mod regex;
mod syntax;
mod types;
mod value;
mod walk;

pub(crate) use budget::{Budget, Halt, Limit, Limits, Watch};
pub(crate) use builtin::{BY_NAME, Builtin, functions, group_thousands, pad, unescape};
pub(crate) use combinator::Combinator;
pub(crate) use function::Function;
pub(crate) use heap::Heap;
pub(crate) use label::{Labeller, bind_operator, cut, one_line, sequence_operator};
pub(crate) use machine::Machine;
pub use parser::Mode;
pub(crate) use parser::{Atom, Keep, Kind, Parser, ParserNode, RestForm, RuleName};
pub(crate) use print::{Dialect, Printer, Style, brief_text};
pub(crate) use program::{
    Constructor, Conversion, CtorId, DefId, Definition, Field, Method, Program,
};
pub(crate) use regex::check_regex;
pub(crate) use syntax::{
    Case, Expr, ExprKind, FnId, Lambda, Literal, Local, MethodCall, Parameter, Pattern,
    PatternKind, Statement,
};
pub(crate) use types::Type;
pub(crate) use value::{Tag, Value, View};
