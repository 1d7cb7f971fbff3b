//! Watch parser combinators at work.

mod cli;
mod engine;
mod examples;
mod lang;
mod notation;
mod source;
mod timeline;
mod tree;
mod tui;

pub use cli::command_line;
