//! Files, places in them, and messages about those places.

mod diagnostic;
mod encoding;
mod file;
mod span;

pub(crate) use diagnostic::{Code, Diagnostic, Severity};
pub(crate) use encoding::{DecodeError, Encoding, decode};
pub(crate) use file::{
    Cause, MAX_INPUT_BYTES, MAX_SOURCE_BYTES, ReadError, read, read_stream, read_text,
    write_atomically,
};
pub(crate) use span::{FileId, Source, Sources, Span};
