//! Syntax errors in Scala and OCaml, in words that say what is missing.
//!
//! A parser stops where the text can no longer go on, which may be far past the mistake. The
//! lexemes before that place tell which string, bracket or operator was left open.

use std::ops::Range;

use super::outline::{Outline, is_among};
use super::scan::Class;
use super::tree::Stop;
use crate::lang::Dialect;

/// Places are byte ranges of the outline's text.
pub(super) struct SyntaxError {
    pub place: Range<usize>,
    pub message: String,
    pub label: Option<(Range<usize>, String)>,
}

/// Words that cannot end an expression.
const LEADING_ON: &str =
    "if then else in fun function match with when yield case extends of rec and let val def , .";
/// A keyword, and the one that must follow it.
const SCALA_PAIRS: &[(&str, &str)] = &[("case", "=>")];
const OCAML_PAIRS: &[(&str, &str)] = &[
    ("let", "in"),
    ("if", "then"),
    ("match", "with"),
    ("try", "with"),
    ("fun", "->"),
    ("begin", "end"),
    ("struct", "end"),
    ("do", "done"),
];

pub(super) fn explain(outline: &Outline, stop: &Stop) -> SyntaxError {
    let at = outline.index_at(stop.offset);
    let explainer = Explainer { outline, stop, at };
    (explainer.unclosed_text())
        .or_else(|| explainer.bracket())
        .or_else(|| explainer.unfinished())
        .or_else(|| explainer.missing_keyword())
        .unwrap_or_else(|| explainer.unexpected())
}

struct Explainer<'a> {
    outline: &'a Outline<'a>,
    stop: &'a Stop,
    /// The lexeme at which the parser stopped.
    at: usize,
}

impl Explainer<'_> {
    fn place(&self, index: usize) -> Range<usize> {
        let code = &self.outline.code;
        let end = code.last().map_or(0, |last| last.range().end);
        code.get(index).map_or(end..end, |lexeme| lexeme.range())
    }

    fn error(&self, index: usize, message: impl Into<String>) -> SyntaxError {
        SyntaxError { place: self.place(index), message: message.into(), label: None }
    }

    fn unclosed_text(&self) -> Option<SyntaxError> {
        let code = &self.outline.code;
        let unclosed = code.iter().find(|lexeme| lexeme.unclosed)?;
        // A string that may span lines takes the next string's opening quote for its end.
        let runaway = code.iter().find(|lexeme| {
            lexeme.class == Class::Quoted
                && lexeme.text.contains('\n')
                && !lexeme.text.starts_with("\"\"\"")
        });
        let (culprit, what) = match unclosed.class {
            Class::Comment => (unclosed, "comment"),
            _ => (runaway.unwrap_or(unclosed), "string"),
        };
        let place =
            culprit.start..culprit.start + culprit.text.find('\n').unwrap_or(culprit.text.len());
        let reached = self.outline.definition_around(self.at).end;
        let message = format!("this {what} is never closed");
        (self.outline.index_at(culprit.start) < reached).then_some(SyntaxError {
            place,
            message,
            label: None,
        })
    }

    fn bracket(&self) -> Option<SyntaxError> {
        let outline = self.outline;
        let word = |index| outline.word(index);
        let mut open = Vec::new();
        let mut overrun = None;
        for (index, lexeme) in outline.code.iter().enumerate() {
            // A bracket that is still open when the next definition starts is the likely one,
            // even if the bracket that ends an outer block happens to close it.
            if let Some(&(opener, indent)) = open.last()
                && outline.starts_definition(index)
                && outline.indent(index) <= indent
                && (word(opener) != "{" || outline.indent(opener + 1).is_none())
            {
                overrun.get_or_insert(opener);
            }
            match lexeme.class {
                Class::Open => open
                    .push((index, (0..=index).rev().take(200).find_map(|at| outline.indent(at)))),
                Class::Close => match open.pop() {
                    Some((opener, indent)) if closer(word(opener)) == lexeme.text => {
                        let outdented = outline.indent(index).is_some_and(|own| Some(own) < indent);
                        overrun = overrun.filter(|&suspect| suspect != opener || outdented);
                    }
                    _ if overrun.is_some() => break,
                    _ if index > self.reach() => return None,
                    Some((opener, _)) => return Some(self.mismatch(opener, index)),
                    None => {
                        return Some(
                            self.error(index, format!("this `{}` closes nothing", lexeme.text)),
                        );
                    }
                },
                _ => {}
            }
        }
        let opener = match open.last() {
            Some(&(innermost, _)) => overrun.unwrap_or(innermost),
            None => overrun.filter(|_| !self.is_balanced())?,
        };
        let message =
            format!("this `{}` is never closed by a `{}`", word(opener), closer(word(opener)));
        (opener <= self.reach()).then(|| self.error(opener, message))
    }

    /// The last lexeme of the definition in which the parser stopped.
    fn reach(&self) -> usize {
        self.outline.definition_around(self.at.saturating_sub(1)).end.max(self.at + 1) - 1
    }

    fn is_balanced(&self) -> bool {
        let count = |class| self.outline.code.iter().filter(|lexeme| lexeme.class == class).count();
        count(Class::Open) == count(Class::Close)
    }

    fn mismatch(&self, opener: usize, index: usize) -> SyntaxError {
        let (opening, found) = (self.outline.word(opener), self.outline.word(index));
        let error = self.error(index, format!("expected `{}`, found `{found}`", closer(opening)));
        SyntaxError {
            label: Some((self.place(opener), format!("this `{opening}` is still open"))),
            ..error
        }
    }

    fn leads_on(&self, index: usize) -> bool {
        self.outline.code.get(index).is_some_and(|lexeme| {
            lexeme.class == Class::Operator || is_among(lexeme.text, LEADING_ON)
        })
    }

    /// The first lexeme of the next definition, if the parser stopped among its leading words.
    fn next_definition(&self) -> Option<usize> {
        let outline = self.outline;
        let leading = if outline.dialect == Dialect::OCaml { 0 } else { 2 };
        let starts = |&at: &usize| {
            at >= outline.code.len()
                || (outline.starts_definition(at)
                    && (at == self.at || self.leads_on(at.wrapping_sub(1))))
        };
        (self.at.saturating_sub(leading)..=self.at).rev().find(starts)
    }

    /// An operator or a keyword with nothing after it.
    fn unfinished(&self) -> Option<SyntaxError> {
        let outline = self.outline;
        let last = match self.next_definition() {
            Some(next) => {
                // OCaml reads the definition after an unfinished one as a local `let`.
                let before = outline.definition_around(next.checked_sub(1)?).start.checked_sub(1);
                let swallowing =
                    before.filter(|&at| outline.dialect == Dialect::OCaml && self.leads_on(at));
                swallowing.unwrap_or(next - 1)
            }
            None if is_among(outline.word(self.at), ") ] } ; , in then else and") => {
                self.at.checked_sub(1)?
            }
            None => return None,
        };
        let message = format!("something is missing after `{}`", outline.word(last));
        self.leads_on(last).then(|| self.error(last, message))
    }

    /// A keyword whose partner never came.
    fn missing_keyword(&self) -> Option<SyntaxError> {
        let outline = self.outline;
        let definition = outline.definition_around(self.at.checked_sub(1)?);
        let mut open = Vec::new();
        let pairs = if outline.dialect == Dialect::OCaml { OCAML_PAIRS } else { SCALA_PAIRS };
        for index in definition.start + 1..self.at {
            let word = outline.word(index);
            if let Some((_, partner)) = pairs.iter().find(|(first, _)| *first == word)
                && !outline.starts_definition(index)
            {
                open.push((index, *partner));
            } else if open.last().is_some_and(|(_, partner)| *partner == word) {
                open.pop();
            }
        }
        let (index, partner) = open.pop().filter(|_| !self.leads_on(self.at - 1))?;
        let error = self.error(index, format!("this `{}` has no `{partner}`", outline.word(index)));
        let label = (self.at < outline.code.len())
            .then(|| (self.place(self.at), "expected before this".to_owned()));
        Some(SyntaxError { label, ..error })
    }

    fn unexpected(&self) -> SyntaxError {
        let outline = self.outline;
        let expects = |word: &&str| self.stop.expected.iter().any(|other| other == word);
        let definition = outline.definition_around(self.at.saturating_sub(1));
        let has_equals = (definition.start..self.at).any(|at| outline.word(at) == "=");
        let wanted =
            ["=", "=>", "->"].into_iter().filter(|word| *word != "=" || !has_equals).find(expects);
        let wanted = wanted.map(|word| format!("; is a `{word}` missing?")).unwrap_or_default();
        if self.at > 0 && self.next_definition() == Some(self.at) {
            return self.error(self.at - 1, format!("the text ends too soon after this{wanted}"));
        }
        let word = outline.word(self.at);
        let message = match word.chars().next() {
            _ if word == "'" || (self.at > 0 && outline.word(self.at - 1) == "'") => {
                "single quotes hold exactly one character; a string needs double quotes".to_owned()
            }
            Some(first)
                if outline.code[self.at].class == Class::Other && !first.is_ascii_graphic() =>
            {
                format!(
                    "the character `{}` (U+{:04X}) cannot be used here",
                    first.escape_debug(),
                    first as u32
                )
            }
            _ => format!(
                "unexpected `{}`{wanted}",
                word.chars().take_while(|&c| c != '\n').take(40).collect::<String>()
            ),
        };
        self.error(self.at, message)
    }
}

fn closer(opener: &str) -> &'static str {
    match opener {
        "(" => ")",
        "[" => "]",
        _ => "}",
    }
}

#[cfg(test)]
mod tests {
    use super::super::tree::Tree;
    use super::*;
    use crate::source::{FileId, Source, Sources};

    /// Each text stands between two sound definitions.
    fn messages(dialect: Dialect, sound: &str, texts: &[&str]) -> String {
        let message = |text: &&str| {
            let sources = Sources::new(Source::new("file", format!("{sound}\n{text}\n{sound}\n")));
            let errors = Tree::parse(&sources, FileId::MAIN, dialect).map(|tree| tree.errors());
            match errors.as_deref() {
                Ok([error]) => error.render(&sources, false, 100),
                _ => format!("{text}: {errors:?}"),
            }
        };
        texts.iter().map(message).collect::<Vec<_>>().join("\n\n")
    }

    #[test]
    fn scala_mistakes_are_found_where_they_are() {
        let texts = [
            r#"lazy val A = (p"a" ~ A || p"b""#,
            r#"lazy val A = p"a" ~ A) || p"b""#,
            r#"lazy val A = (p"a" ~ A).map{ case (a, b) => a + b || p"b""#,
            r#"lazy val A = (p"a" ~ A).map{ case (a, b => a + b }"#,
            r#"lazy val A = (p"a" ~ A).map{ case (a, b) a + b }"#,
            r#"lazy val A = p"a ~ A"#,
            r#"lazy val A = p"a" ~ A ||"#,
            r#"lazy val A ="#,
            r#"lazy val A p"a""#,
            r#"lazy val A = 'ab' ~ A"#,
            r#"lazy val A = p"a" ¿ A"#,
            "/* no end",
            "object O {\n  val A = p\"a\".map{ x => x\n  val B = A\n}",
        ];
        insta::assert_snapshot!(messages(Dialect::Scala, "lazy val Sound = p\"s\"", &texts));
    }

    #[test]
    fn ocaml_mistakes_are_found_where_they_are() {
        let texts = [
            "let a = (char 'a' >> digit",
            "let a = char 'a') >> digit",
            "let a = digit >>= fun d -> return [d)",
            "let a = digit >>=",
            "let a = digit >>= fun d ->",
            "let a = (digit <|>) >> a",
            "let a = digit >>= fun d return d",
            "let a =\n  let b = digit\n  b >> b",
            "let a x = if x = 1 digit else letter",
            "let a x = match x | 1 -> digit",
            "let a = oneof \"abc",
            "let a = char 'ab'",
            "let a = digit <|> <|> letter",
            "let a = digit in",
            "(* no end",
        ];
        insta::assert_snapshot!(messages(Dialect::OCaml, "let sound = oneof \"s\"", &texts));
    }
}
