//! The lessons that are compiled into the binary.

use crate::source::Source;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct BuiltIn {
    pub name: &'static str,
    /// What it teaches, in at most 56 characters.
    pub about: &'static str,
    pub text: &'static str,
}

macro_rules! lessons {
    ($($name:literal: $about:literal,)*) => {
        &[$(BuiltIn {
            name: $name,
            about: $about,
            text: include_str!(concat!("../../assets/lessons/", $name, ".md")),
        }),*]
    };
}

/// The tour of the keys, and then the course, whose lessons count from 1.
pub(crate) const ALL: &[BuiltIn] = lessons! {
    "tour": "The keys, in one minute",
    "pairs": "What a parser returns: parsed, rest, and alternatives",
    "sequences": "Sequences nest, and actions give them a shape",
    "recursion": "Palindromes, brackets, and why rules are lazy",
    "calculator": "Left recursion, precedence, and why 9-3-2 gives 8",
    "ambiguity": "Many trees for one input, and what they cost",
    "ocaml": "One answer or none: choice, bind and many",
    "lazy": "Lazy lists: filter, flatMap and the monad laws",
    "lexing": "Lexing first, then parsing tokens",
};

/// By its name or its number.
pub(crate) fn find(name: &str) -> Option<&'static BuiltIn> {
    let numbered = name.parse().ok().and_then(|number: usize| ALL.get(number));
    numbered.or_else(|| ALL.iter().find(|lesson| lesson.name == name))
}

impl BuiltIn {
    pub fn source(&self) -> Source {
        Source::new(format!("{}.md", self.name), self.text)
    }
}
