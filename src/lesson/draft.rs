//! A beat while it is being read, and the rules on what one beat may say.

use std::path::Path;

use super::directive::{Directive, Key, mistake};
use super::{Beat, Listing, has_words};
use crate::source::Diagnostic;

#[derive(Default)]
pub(super) struct Draft {
    pub beat: Beat,
    pub grammar: Option<Listing>,
    pub directives: Vec<Directive>,
    /// The prose from here on is the answer.
    pub is_answering: bool,
}

impl Draft {
    pub fn has_content(&self) -> bool {
        let has_fence = self.grammar.is_some() || self.beat.solution.is_some();
        has_fence || !self.directives.is_empty() || has_words(&self.beat.prose)
    }

    /// `folder` is that of the lesson's file.
    pub fn finish(self, folder: Option<&Path>, errors: &mut Vec<Diagnostic>) -> Beat {
        let Self { mut beat, grammar, mut directives, .. } = self;
        let mut last = grammar.is_some().then_some(Key::Grammar);
        grammar.into_iter().for_each(|listing| beat.scene.set_grammar(listing));
        directives.sort_by_key(|directive| directive.key);
        for directive in &directives {
            let Directive { key, span, .. } = *directive;
            if last.replace(key) == Some(key) && !key.may_repeat() {
                let error = mistake(span, format!("this beat has `{}` already", key.name()));
                errors.push(error.with_help("a heading or `---` starts a new beat"));
            } else if let Err(error) = directive.apply(&mut beat, folder) {
                errors.push(error);
            } else if key >= Key::Point && !beat.scene.has_parser() && errors.is_empty() {
                let error = mistake(span, format!("`{}` needs a grammar", key.name()));
                errors.push(
                    error.with_help("fence one as scala, ocaml or bnf, or name one with `grammar`"),
                );
            } else if key == Key::Goal && beat.question.is_some() {
                errors.push(mistake(span, "a beat is a prediction or an exercise, and not both"));
            }
        }
        if let Some(solution) = beat.solution.as_ref().filter(|_| last != Some(Key::Goal)) {
            errors.push(mistake(solution.span, "this solution has no `goal` to meet"));
        }
        beat
    }
}
