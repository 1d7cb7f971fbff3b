mod properties;
mod runs;
mod warnings;

use std::sync::Arc;

use crate::engine::{Request, Run};
use crate::lang::{Mode, Watch};
use crate::notation::{self, Choices, Grammar};
use crate::source::Source;

fn load(name: &str, text: &str) -> Arc<Grammar> {
    let loaded = notation::load(Source::new(name, text), &Choices::default());
    Arc::new(loaded.unwrap_or_else(|broken| panic!("{text}\n{:#?}", broken.errors)))
}

fn run(grammar: &Arc<Grammar>, input: &str, mode: Mode) -> Run {
    Run::new(Arc::clone(grammar), Request::new(input, mode), &Watch::default())
}

/// A rule of a grammar in `tests/cases`.
fn case(name: &str, rule: &str) -> Arc<Grammar> {
    let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(name);
    let source = Source::new(name, crate::source::read_text(&path).unwrap());
    let choices = Choices { rule: Some(rule.to_owned()), ..Choices::default() };
    Arc::new(notation::load(source, &choices).map_err(|broken| broken.errors).unwrap())
}
