//! Watch parser combinators at work.

mod lang;
mod notation;
mod source;
