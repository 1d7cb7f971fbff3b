//! From a BNF text to its rules.

use std::iter::Peekable;
use std::ops::Range;

use indexmap::IndexMap;

use super::super::names;
use super::super::tree::{MAX_NESTING, too_deep};
use super::layout::Layout;
use super::syntax::{Expr, Form, Repeat, Rule};
use super::tokens::{Lexer, Token, Tokens, shows_quotes};
use super::words;
use crate::lang::check_regex;
use crate::source::{Code, Diagnostic, FileId, Severity, Sources, Span};

pub(super) struct Parsed {
    pub rules: Vec<Rule>,
    pub expressions: Vec<Expr>,
    pub diagnostics: Vec<Diagnostic>,
}

/// The grammar in the main source, and further expressions over its rules.
pub(super) fn parse(sources: &Sources, expressions: &[FileId]) -> Parsed {
    let layout = Layout::new(&sources[FileId::MAIN].text);
    let span = |range| Span::new(FileId::MAIN, range);
    let mut lexer = Lexer::new(&layout);
    let mut diagnostics: Vec<_> =
        layout.strays.iter().map(|line| stray(span(line.clone()))).collect();
    let mut rules: IndexMap<&str, Rule> = IndexMap::new();
    for text in &layout.rules {
        let tokens = lexer.tokens(&layout.code, text.body.clone());
        let body = body(&lexer, tokens, span(text.arrow.clone()), &mut diagnostics);
        let whole = span(text.head.start..text.body.end);
        let follows_itself = rules.last().is_some_and(|(name, _)| *name == text.name);
        match rules.get_mut(text.name.as_str()) {
            Some(rule) => {
                rule.span.end = if follows_itself { whole.end } else { rule.span.end };
                add_alternatives(rule, body);
            }
            None => {
                let (name, name_span) = (text.name.clone(), span(text.head.clone()));
                rules.insert(&text.name, Rule { name, name_span, span: whole, body });
            }
        }
    }
    let quoted = lexer.quoted;
    let expressions = expressions.iter().map(|&file| {
        let text = &sources[file].text;
        // A lone word that names no rule is a slip, and not a terminal.
        let name = text.trim();
        let lone = words::name_length(name) == name.len() && !words::is_empty_word(name);
        lexer.quoted = quoted
            || shows_quotes(text)
            || lone
            || words::bracketed(name).is_some_and(|(_, end)| end == name.len());
        body(&lexer, lexer.tokens(text, 0..text.len()), Span::new(file, 0..0), &mut diagnostics)
    });
    Parsed { expressions: expressions.collect(), rules: rules.into_values().collect(), diagnostics }
}

fn stray(line: Span) -> Diagnostic {
    Diagnostic::error(Code::Syntax, line, "this line is not a rule")
        .with_help("a rule is written `name ::= …`; a comment starts with `#`")
}

/// A name that is defined again gets more alternatives.
fn add_alternatives(rule: &mut Rule, more: Expr) {
    let alternatives = |expr: Expr| match expr.form {
        Form::Choice(parts) => parts,
        _ => vec![expr],
    };
    let form = std::mem::replace(&mut rule.body.form, Form::Choice(Vec::new()));
    let mut parts = alternatives(Expr { form, span: rule.body.span });
    parts.extend(alternatives(more));
    rule.body =
        Expr { form: Form::Choice(parts), span: Span { end: rule.span.end, ..rule.body.span } };
}

/// `arrow` is the place just before the tokens.
fn body(lexer: &Lexer, mut tokens: Tokens, arrow: Span, diagnostics: &mut Vec<Diagnostic>) -> Expr {
    tokens.retain(|(token, _)| *token != Token::Comment);
    let tokens = tokens.into_iter().peekable();
    let mut parser = Parser { lexer, tokens, last: arrow, depth: 0, diagnostics };
    let parsed = parser.choice().and_then(|expr| match parser.next() {
        Some(Token::Close(closer)) => Err(parser.error(format!("this `{closer}` closes nothing"))),
        _ if expr.depth() > MAX_NESTING => Err(too_deep(expr.span)),
        _ => Ok(expr),
    });
    parsed.unwrap_or_else(|error| parser.unreadable(error))
}

struct Parser<'a> {
    lexer: &'a Lexer<'a>,
    tokens: Peekable<std::vec::IntoIter<(Token, Range<usize>)>>,
    /// The token that was taken last.
    last: Span,
    depth: usize,
    diagnostics: &'a mut Vec<Diagnostic>,
}

type Parse<T> = Result<T, Diagnostic>;

impl Parser<'_> {
    fn next_if(&mut self, test: impl Fn(&Token) -> bool) -> Option<Token> {
        let (token, range) = self.tokens.next_if(|(token, _)| test(token))?;
        self.last = Span::new(self.last.file, range);
        Some(token)
    }

    fn next(&mut self) -> Option<Token> {
        self.next_if(|_| true)
    }

    fn take(&mut self, wanted: &Token) -> bool {
        self.next_if(|token| token == wanted).is_some()
    }

    fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(Code::Syntax, self.last, message)
    }

    fn unreadable(&mut self, error: Diagnostic) -> Expr {
        let span = error.span.unwrap_or(self.last);
        self.diagnostics.push(error);
        Expr { form: Form::Unreadable(self.diagnostics.len() - 1), span }
    }

    fn choice(&mut self) -> Parse<Expr> {
        // A bar before the first alternative only lines it up with the others.
        self.take(&Token::Bar);
        let mut alternatives = vec![self.sequence()?];
        while self.take(&Token::Bar) {
            let alternative = match self.take(&Token::Ellipsis) {
                true => {
                    let ellipsis = self.last;
                    let last = if self.take(&Token::Bar) { Some(self.sequence()?) } else { None };
                    let first = alternatives.pop();
                    range(alternatives.last(), first, ellipsis, last)?
                }
                false => self.sequence()?,
            };
            alternatives.push(alternative);
        }
        Expr::join(alternatives, Form::Choice).ok_or_else(|| self.error("there is no alternative"))
    }

    fn sequence(&mut self) -> Parse<Expr> {
        let mut parts = Vec::new();
        while let Some(part) = self.primary()? {
            let part = match self.take(&Token::Ellipsis) {
                true => range(None, Some(part), self.last, self.primary()?)?,
                false => part,
            };
            parts.push(self.repeated(part)?);
        }
        Expr::join(parts, Form::Sequence).ok_or_else(|| {
            self.error("nothing follows this").with_help("the empty alternative is written `ε`")
        })
    }

    fn repeated(&mut self, mut part: Expr) -> Parse<Expr> {
        let mut signs = 0;
        while let Some(Token::Repeat(repeat)) =
            self.next_if(|token| matches!(token, Token::Repeat(_)))
        {
            signs += 1;
            if signs > 2 {
                return Err(self.error("this repeats a repetition of a repetition"));
            }
            let span = Span { end: self.last.end, ..part.span };
            part = Expr { form: Form::Repeat(Box::new(part), repeat), span };
        }
        Ok(part)
    }

    fn primary(&mut self) -> Parse<Option<Expr>> {
        let Some(token) = self.next_if(|token| !matches!(token, Token::Bar | Token::Close(_)))
        else {
            return Ok(None);
        };
        let span = self.last;
        let form = match token {
            Token::Open(opener) => return self.group(opener).map(Some),
            Token::Name(name) if !self.lexer.names.contains_key(name.as_str()) => {
                let mut error = self.undefined(&name);
                error.help.get_or_insert(format!("a terminal is written in quotes: \"{name}\""));
                return Ok(Some(self.unreadable(error)));
            }
            Token::Name(name) => Form::Name(name),
            Token::Terminal(text) => {
                self.doubt(&text);
                Form::Terminal(text)
            }
            Token::Regex(pattern) => {
                check_regex(&pattern, span).map_or(Ok(Form::Regex(pattern)), Err)?
            }
            Token::Mistake(message) => return Err(self.error(message)),
            Token::Ellipsis => return Err(bad_range(span)),
            _ => return Err(self.error("there is nothing before this to repeat")),
        };
        Ok(Some(Expr { form, span }))
    }

    fn undefined(&self, name: &str) -> Diagnostic {
        let known = self
            .lexer
            .names
            .keys()
            .copied()
            .take_while(|_| self.diagnostics.len() < names::MAX_SUGGESTIONS);
        names::undefined(name, self.last, known)
    }

    /// On the blackboard a misspelt `<name>` is a terminal, which is seldom what was meant.
    fn doubt(&mut self, terminal: &str) {
        if let Some((name, _)) = words::bracketed(terminal).filter(|_| !self.lexer.quoted)
            && self.diagnostics.len() < names::MAX_SUGGESTIONS
            && self.lexer.names.values().take(names::MAX_SUGGESTIONS).any(|&bracketed| bracketed)
        {
            let message = format!("`<{name}>` is not defined, so it is read as a terminal");
            let warning = Diagnostic { message, ..self.undefined(name) };
            self.diagnostics.push(warning.with_severity(Severity::Warning));
        }
    }

    fn group(&mut self, opener: char) -> Parse<Expr> {
        let opening = self.last;
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(too_deep(opening));
        }
        let inner = self.choice()?;
        self.depth -= 1;
        let (closer, repeat) = match opener {
            '(' => (')', None),
            '[' => (']', Some(Repeat::Optional)),
            _ => ('}', Some(Repeat::Many)),
        };
        if !self.take(&Token::Close(closer)) {
            let message = format!("this `{opener}` is never closed by a `{closer}`");
            return Err(Diagnostic::error(Code::Syntax, opening, message));
        }
        let form = match repeat {
            Some(repeat) => Form::Repeat(Box::new(inner), repeat),
            None => inner.form,
        };
        Ok(Expr { form, span: Span { end: self.last.end, ..opening } })
    }
}

/// `before` is the alternative ahead of `first`, as `0` is in `0 | 1 | … | 9`.
fn range(
    before: Option<&Expr>,
    first: Option<Expr>,
    ellipsis: Span,
    last: Option<Expr>,
) -> Parse<Expr> {
    let character = |expr: &Expr| match &expr.form {
        Form::Terminal(text) => text.parse::<char>().ok(),
        _ => None,
    };
    let ends = first.zip(last).and_then(|(first, last)| {
        Some((character(&first)?, character(&last)?, Span { end: last.span.end, ..first.span }))
    });
    let (from, to, span) =
        ends.filter(|(from, to, _)| from < to).ok_or_else(|| bad_range(ellipsis))?;
    let alike = |c: &char| {
        [('0', '9'), ('a', 'z'), ('A', 'Z')].iter().any(|(low, high)| low <= c && from <= *high)
    };
    if before
        .and_then(character)
        .filter(alike)
        .is_some_and(|before| before as u32 + 1 < from as u32)
    {
        return Err(Diagnostic::error(Code::Syntax, ellipsis, "a range cannot skip characters"));
    }
    Ok(Expr { form: Form::Range(from, to), span })
}

fn bad_range(ellipsis: Span) -> Diagnostic {
    Diagnostic::error(Code::Syntax, ellipsis, "a range goes from one character up to another")
        .with_help("write it as in `0 | … | 9`")
}
