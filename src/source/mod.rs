//! Files, places in them, and messages about those places.

mod diagnostic;
mod span;

pub(crate) use diagnostic::{Code, Diagnostic, Severity};
pub(crate) use span::{FileId, Source, Sources, Span};
