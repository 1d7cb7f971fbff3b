//! Trees of pairs and their layout, shared by the screen and the exports.

mod build;
mod describe;
mod diagram;
mod subject;

pub(crate) use build::{Look, Node, NodeKind, Options, Tree};
pub(crate) use diagram::{Diagram, Part};
pub(crate) use subject::Subject;
