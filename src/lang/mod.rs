//! One small functional language, to which every notation is lowered. Parsers are values in it.

mod budget;
mod builtin;
mod combinator;
mod expect;
mod function;
mod heap;
mod machine;
mod parser;
mod print;
mod program;
mod regex;
mod syntax;
mod types;
mod walk;

pub(crate) use budget::{Budget, Halt, Limit, Limits, Watch};
pub(crate) use builtin::Builtin;
pub(crate) use combinator::Combinator;
pub(crate) use function::Function;
pub(crate) use heap::{Heap, Tag, Value, View};
pub(crate) use machine::Machine;
pub(crate) use parser::{Atom, Keep, Kind, Mode, Parser, ParserNode, RestForm, RuleName};
pub(crate) use print::{Dialect, Printer, Style};
pub(crate) use program::{
    Constructor, Conversion, CtorId, DefId, Definition, Field, Method, Program,
};
pub(crate) use syntax::{
    Case, Expr, ExprKind, FnId, Lambda, Literal, Local, MethodCall, Parameter, Pattern,
    PatternKind, Statement,
};
pub(crate) use types::Type;
