//! Watch parser combinators at work.
//!
//! This is the library behind the `parsescope` program. It loads a Scala, OCaml or BNF
//! [`Grammar`], runs it in one of three [`Mode`]s, and walks the [`Step`]s of the textbook
//! evaluation in either direction.
//!
//! ```
//! use parsescope::{Grammar, Mode};
//!
//! let grammar = Grammar::from_text("words.sc", r#"val word = p"in" || p"int""#)?;
//! let rests = |mode| grammar.run("int", mode).pairs().map(|pair| pair.rest()).collect::<Vec<_>>();
//! assert_eq!(rests(Mode::Set), [r#""t""#, r#""""#]);
//! assert_eq!(rests(Mode::First), [r#""t""#]);
//! # Ok::<(), parsescope::Error>(())
//! ```

#![warn(missing_docs)]

mod api;
mod cli;
mod engine;
mod examples;
mod explain;
mod export;
mod lang;
mod lesson;
mod notation;
mod source;
#[cfg(test)]
mod testing;
mod timeline;
mod tree;
mod tui;

pub use api::{Error, Grammar, Pair, Run, Step};
pub use cli::command_line;
pub use engine::Status;
pub use lang::Mode;
