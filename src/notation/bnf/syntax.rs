//! A BNF grammar as it was understood, and that written out in quoted style.

use std::fmt::{self, Display, Formatter};

use crate::source::Span;

/// Stands for `[0-9]+` unless the grammar defines it.
pub(super) const NUMBER: &str = "Number";

#[derive(Debug)]
pub(super) struct Rule {
    /// Without angle brackets.
    pub name: String,
    pub name_span: Span,
    pub span: Span,
    pub body: Expr,
}

#[derive(Clone, Debug)]
pub(super) struct Expr {
    pub form: Form,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(super) enum Form {
    /// The empty one is ε.
    Terminal(String),
    Regex(String),
    Range(char, char),
    Name(String),
    /// At least two.
    Sequence(Vec<Expr>),
    /// At least two.
    Choice(Vec<Expr>),
    Repeat(Box<Expr>, Repeat),
    /// The index of the diagnostic that says why.
    Unreadable(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Repeat {
    Many,
    AtLeastOnce,
    Optional,
}

impl Expr {
    /// Several parts in one form; a single part stands for itself. `None` for no parts.
    pub fn join(mut parts: Vec<Self>, form: fn(Vec<Self>) -> Form) -> Option<Self> {
        let span = Span { end: parts.last()?.span.end, ..parts[0].span };
        if parts.len() == 1 { parts.pop() } else { Some(Self { form: form(parts), span }) }
    }

    /// Levels once every sequence is made of pairs.
    pub fn depth(&self) -> usize {
        let deepest = |parts: &[Self]| parts.iter().map(Self::depth).max().unwrap_or(0);
        match &self.form {
            Form::Sequence(parts) => parts.len() + deepest(parts),
            Form::Choice(parts) => 1 + deepest(parts),
            Form::Repeat(inner, _) => 1 + inner.depth(),
            _ => 1,
        }
    }

    /// How tightly it holds together when written.
    fn precedence(&self) -> u8 {
        match self.form {
            Form::Choice(_) | Form::Range(..) => 0,
            Form::Sequence(_) => 1,
            _ => 2,
        }
    }

    fn write(&self, out: &mut Formatter<'_>, least_precedence: u8) -> fmt::Result {
        if self.precedence() < least_precedence {
            return write!(out, "({self})");
        }
        let mut write_all = |parts: &[Self], gap: &str, least: fn(&Self) -> u8| {
            parts.iter().enumerate().try_for_each(|(index, part)| {
                out.write_str(if index == 0 { "" } else { gap })?;
                part.write(out, least(part))
            })
        };
        match &self.form {
            Form::Sequence(parts) => write_all(parts, " ", |_| 2),
            Form::Choice(parts) => {
                write_all(parts, " | ", |part| matches!(part.form, Form::Choice(_)).into())
            }
            Form::Terminal(text) if text.is_empty() => out.write_str("ε"),
            Form::Terminal(text) => out.write_str(&quoted(text)),
            Form::Regex(pattern) => write!(out, "/{}/", pattern.replace('/', "\\/")),
            Form::Range(from, to) => {
                write!(out, "{} | … | {}", quoted(&from.to_string()), quoted(&to.to_string()))
            }
            Form::Name(name) => out.write_str(&written(name)),
            Form::Repeat(inner, repeat) => {
                inner.write(out, 2)?;
                out.write_str(match repeat {
                    Repeat::Many => "*",
                    Repeat::AtLeastOnce => "+",
                    Repeat::Optional => "?",
                })
            }
            Form::Unreadable(_) => out.write_str("???"),
        }
    }
}

impl Display for Expr {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        self.write(out, 0)
    }
}

fn quoted(text: &str) -> String {
    format!("{text:?}")
}

fn written(name: &str) -> String {
    let bare = super::words::name_length(name) == name.len();
    if bare { name.to_owned() } else { format!("<{name}>") }
}

/// One rule to a line, with the arrows lined up.
pub(super) fn print(rules: &[Rule]) -> String {
    const WIDEST: usize = 24;
    let widths = rules.iter().map(|rule| written(&rule.name).chars().count());
    let width = widths.filter(|&width| width <= WIDEST).max().unwrap_or(0);
    let line = |rule: &Rule| format!("{:width$} ::= {}\n", written(&rule.name), rule.body);
    rules.iter().map(line).collect()
}
