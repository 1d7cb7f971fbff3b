//! One small functional language, to which every notation is lowered. Parsers are values in it.

mod budget;
mod heap;
mod machine;
mod parser;
mod print;
mod program;

pub(crate) use budget::{Budget, Halt, Limit, Limits, Watch};
pub(crate) use heap::{Heap, Tag, Value, View};
pub(crate) use machine::Machine;
pub(crate) use parser::{Atom, Keep, Kind, Mode, Parser, ParserNode, RestForm, RuleName};
pub(crate) use print::{Dialect, Printer, Style};
pub(crate) use program::{CtorId, DefId, Definition, Program};
