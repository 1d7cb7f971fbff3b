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
    "calculator".sc: "Precedence, and actions that compute a number",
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
