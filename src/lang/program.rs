//! A lowered file: its definitions and constructors. Immutable, and shared by every run.

use super::Dialect;
use crate::source::{Sources, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct DefId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct CtorId(pub u32);

impl CtorId {
    pub const NONE: Self = Self(0);
    pub const SOME: Self = Self(1);
}

#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub name: String,
    pub name_span: Span,
    /// The whole definition.
    pub span: Span,
}

#[derive(Debug)]
pub(crate) struct Program {
    pub sources: Sources,
    pub dialect: Dialect,
    definitions: Vec<Definition>,
    constructors: Vec<String>,
}

impl Program {
    pub fn new(sources: Sources, dialect: Dialect) -> Self {
        let constructors = vec!["None".to_owned(), "Some".to_owned()];
        Self { sources, dialect, definitions: Vec::new(), constructors }
    }

    pub fn definition(&self, id: DefId) -> &Definition {
        &self.definitions[id.0 as usize]
    }

    pub fn constructor_name(&self, id: CtorId) -> &str {
        &self.constructors[id.0 as usize]
    }
}
