//! Watch parser combinators at work.

mod examples;
mod lang;
mod notation;
mod source;
