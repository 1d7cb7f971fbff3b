//! Messages about a place in a source.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::{Sources, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Severity {
    Note,
    Warning,
    Error,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

/// The kind of a diagnostic. Its name is part of the JSON that programs read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Code {
    Syntax,
    UndefinedName,
    Unsupported,
    Limit,
    LeftRecursion,
    EmptyRepetition,
    ShapeMismatch,
    PatternMismatch,
    UnreachableAlternative,
    NeedsLazy,
    /// An action or a lexer failed while it ran.
    Runtime,
    /// A lesson says something that is not so.
    Lesson,
}

impl Code {
    pub fn name(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::UndefinedName => "undefined-name",
            Self::Unsupported => "unsupported",
            Self::Limit => "limit",
            Self::LeftRecursion => "left-recursion",
            Self::EmptyRepetition => "empty-repetition",
            Self::ShapeMismatch => "shape-mismatch",
            Self::PatternMismatch => "pattern-mismatch",
            Self::UnreachableAlternative => "unreachable-alternative",
            Self::NeedsLazy => "needs-lazy",
            Self::Runtime => "runtime",
            Self::Lesson => "lesson",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Diagnostic {
    pub severity: Severity,
    pub code: Code,
    pub message: String,
    pub span: Option<Span>,
    /// Other places that matter, each with a few words.
    pub labels: Vec<(Span, String)>,
    /// What to do about it.
    pub help: Option<String>,
}

impl Diagnostic {
    pub fn error(code: Code, span: impl Into<Option<Span>>, message: impl Into<String>) -> Self {
        let (severity, span, message) = (Severity::Error, span.into(), message.into());
        Self { severity, code, message, span, labels: Vec::new(), help: None }
    }

    pub fn with_severity(self, severity: Severity) -> Self {
        Self { severity, ..self }
    }

    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub fn with_label(mut self, span: Span, label: impl Into<String>) -> Self {
        self.labels.push((span, label.into()));
        self
    }

    /// The message with its source lines, as a compiler prints it.
    pub fn render(&self, sources: &Sources, colour: bool, width: usize) -> String {
        let level = match self.severity {
            Severity::Note => Level::NOTE,
            Severity::Warning => Level::WARNING,
            Severity::Error => Level::ERROR,
        };
        let mut group = Group::with_title(level.primary_title(&self.message).id(self.code.name()));
        for (file, source) in sources.iter() {
            let clamp = |span: Span| {
                let at = |offset: u32| source.text.floor_char_boundary(offset as usize);
                at(span.start)..at(span.end.max(span.start))
            };
            let primary = self.span.filter(|span| span.file == file);
            let primary = primary.map(|span| AnnotationKind::Primary.span(clamp(span)));
            let labels = self.labels.iter().filter(|(span, _)| span.file == file);
            let labels =
                labels.map(|(span, text)| AnnotationKind::Context.span(clamp(*span)).label(text));
            let annotations: Vec<_> = primary.into_iter().chain(labels).collect();
            if !annotations.is_empty() {
                let snippet = Snippet::source(&source.text).path(&source.name);
                group = group.element(snippet.annotations(annotations));
            }
        }
        if let Some(help) = &self.help {
            group = group.element(Level::HELP.message(help));
        }
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.term_width(width).render(&[group])
    }
}
