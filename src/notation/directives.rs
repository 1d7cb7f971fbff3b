//! Comments such as `// parsescope: mode=list rule=total input="1+2"`.

use clap::ValueEnum;

use super::{Highlight, Sample, highlight, names};
use crate::lang::{Dialect, Mode};
use crate::source::{Code, Diagnostic, FileId, Span};

const MARK: &str = "parsescope:";
const KEYS: [&str; 4] = ["mode", "rule", "input", "lexer"];

/// Where a key is repeated, the first counts; every `input` is a sample.
#[derive(Debug, Default)]
pub(super) struct Directives {
    pub mode: Option<Mode>,
    pub rule: Option<String>,
    pub lexer: Option<String>,
    pub samples: Vec<Sample>,
}

impl Directives {
    pub fn read(text: &str, dialect: Dialect) -> Result<Self, Diagnostic> {
        let mut directives = Self::default();
        let highlights = if text.contains(MARK) { highlight(text, dialect) } else { Vec::new() };
        for (comment, _) in highlights.into_iter().filter(|(_, kind)| *kind == Highlight::Comment) {
            let whole = &text[comment.clone()];
            let block = whole.strip_suffix("*)").or(whole.strip_suffix("*/"));
            let inside = block
                .filter(|_| !whole.starts_with('#') && !whole.starts_with("//"))
                .unwrap_or(whole);
            let mut end = comment.start;
            for line in inside.split_inclusive('\n') {
                end += line.len();
                let words =
                    line.trim_start_matches(|c: char| "#/(*".contains(c) || c.is_whitespace());
                // Prose may start with the name too, but has no settings.
                if let Some(settings) = words.strip_prefix(MARK).filter(|rest| rest.contains('=')) {
                    directives.add_line(settings, end)?;
                }
            }
        }
        Ok(directives)
    }

    /// `end` is the offset at which `rest` ends.
    fn add_line(&mut self, mut rest: &str, end: usize) -> Result<(), Diagnostic> {
        let (mut rule, mut inputs) = (None, Vec::new());
        while !rest.trim().is_empty() {
            rest = rest.trim_start();
            let start = end - rest.len();
            let key = rest.split(|c: char| c == '=' || c.is_whitespace()).next().unwrap_or(rest);
            let error = |length: usize, message: String| {
                Diagnostic::error(
                    Code::Syntax,
                    Span::new(FileId::MAIN, start..start + length),
                    message,
                )
            };
            let after =
                rest[key.len()..].trim_start().strip_prefix('=').filter(|_| KEYS.contains(&key));
            let after = after.ok_or_else(|| {
                let help = match names::nearest(key, KEYS) {
                    Some(other) => format!("did you mean `{other}=`?"),
                    None => "the settings are mode=, rule=, input= and lexer=; a value with spaces needs quotes".to_owned(),
                };
                error(key.len(), format!("`{key}` is not a setting")).with_help(help)
            })?;
            let unclosed =
                || error(rest.trim_end().len(), "this value's quote is never closed".to_owned());
            let (value, remainder) = value(after.trim_start()).ok_or_else(unclosed)?;
            match key {
                "mode" => {
                    let unknown = |_| {
                        error(
                            rest.len() - remainder.len(),
                            format!("`{value}` is not a mode; the modes are set, list and first"),
                        )
                    };
                    self.mode.get_or_insert(Mode::from_str(&value, true).map_err(unknown)?);
                }
                "rule" => rule = Some(value),
                "lexer" => self.lexer = self.lexer.take().or(Some(value)),
                _ => inputs.push(value),
            }
            rest = remainder;
        }
        self.samples.extend(inputs.into_iter().map(|input| Sample { rule: rule.clone(), input }));
        self.rule = self.rule.take().or(rule);
        Ok(())
    }
}

/// A bare word or a quoted text, and what follows it.
fn value(text: &str) -> Option<(String, &str)> {
    let mut characters = text.chars();
    let closer = match characters.next() {
        Some('“') => '”',
        Some('‘') => '’',
        Some(quote @ ('"' | '\'')) => quote,
        _ => {
            let (word, rest) = text.split_at(text.find(char::is_whitespace).unwrap_or(text.len()));
            return Some((word.to_owned(), rest));
        }
    };
    let mut value = String::new();
    loop {
        match characters.next()? {
            character if character == closer => return Some((value, characters.as_str())),
            '\\' => match characters.next()? {
                'n' => value.push('\n'),
                't' => value.push('\t'),
                escaped @ ('\\' | '"' | '\'') => value.push(escaped),
                other => value.extend(['\\', other]),
            },
            character => value.push(character),
        }
    }
}
