//! The grammars that are compiled into the binary.

use crate::source::Source;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Example {
    pub name: &'static str,
    pub file_name: &'static str,
    /// What it shows, in at most 56 characters.
    pub about: &'static str,
    /// Its sample calls are the inputs worth trying, the best first.
    pub text: &'static str,
}

macro_rules! examples {
    ($($name:literal . $extension:ident: $about:literal,)*) => {
        &[$(Example {
            name: $name,
            file_name: concat!($name, ".", stringify!($extension)),
            about: $about,
            text: include_str!(concat!("../assets/examples/", $name, ".", stringify!($extension))),
        }),*]
    };
}

/// In the order in which a course would meet them.
pub(crate) const ALL: &[Example] = examples! {
    "palindrome".sc: "Five alternatives, and why one input has four pairs",
    "sequence".sc: "A sequence gives pairs that nest to the left",
    "prefixes".sc: "Keeping every reading, or only the first",
    "brackets".sc: "Recursion: balanced brackets and their depth",
    "calculator".sc: "Precedence, and actions that compute a number",
    "left-recursion".sc: "A rule that never returns, and its cure",
    "dangling-else".sc: "Ambiguity: two complete parses of one input",
    "blackboard".bnf: "Arithmetic in BNF, as written on the board",
    "lists".bnf: "BNF with quoted terminals and repetition",
    "counting".ml: "Counting spaces, and a parser that cannot be built",
    "arithmetic".ml: "Syntax trees that group to the left, by bind",
    "arithmetic-loop".ml: "The same trees with left recursion, which loops",
    "sums".sc: "Lazy lists: sums with spaces, longest parse first",
    "if-then-else".sc: "for-notation names each part of a sequence",
    "tags".sc: "Matching tags: a parser built from what was read",
    "formulas".ml: "Propositional formulas, through a lexer",
    "functional".ml: "A small language with definitions and calls",
    "imperative".sc: "Assignments and loops, on a list of tokens",
    "json".ml: "JSON, with let* for bind",
};

/// By its name, with or without the extension.
pub(crate) fn find(name: &str) -> Option<&'static Example> {
    ALL.iter().find(|example| example.name == name || example.file_name == name)
}

impl Example {
    pub fn source(&self) -> Source {
        Source::new(self.file_name, self.text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::notation::{Choices, load};

    #[test]
    fn each_example_loads_cleanly_and_fits_a_slide() {
        for example in ALL {
            let grammar = load(example.source(), &Choices::default()).unwrap();
            assert_eq!(grammar.diagnostics, [], "{}", example.name);
            assert!((2..=4).contains(&grammar.samples.len()), "{}", example.name);
            let first = grammar.samples[0].rule.as_ref();
            assert!(first.is_none_or(|rule| *rule == grammar.start.name), "{}", example.name);
            assert!(example.about.chars().count() <= 56, "{}", example.name);
            assert!(example.text.lines().all(|line| line.len() <= 76), "{}", example.name);
        }
    }
}
