//! A rough split of any text into lexemes. It never fails, so it serves broken files too.

use std::ops::Range;

use crate::lang::Dialect;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Space,
    Comment,
    /// A string or a character, with its quotes.
    Quoted,
    Number,
    Word,
    Operator,
    Open,
    Close,
    Other,
}

#[derive(Clone, Debug)]
pub(super) struct Lexeme<'a> {
    pub class: Class,
    pub text: &'a str,
    pub start: usize,
    /// A string or a comment that lacks its end.
    pub unclosed: bool,
}

impl Lexeme<'_> {
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    pub fn is_code(&self) -> bool {
        !matches!(self.class, Class::Space | Class::Comment)
    }
}

pub(super) const DOUBLE_QUOTES: [char; 4] = ['"', '“', '”', '„'];
pub(super) const SINGLE_QUOTES: [char; 3] = ['\'', '‘', '’'];

/// The lexemes of Scala or OCaml, which together cover the text.
pub(super) fn scan(text: &str, dialect: Dialect) -> impl Iterator<Item = Lexeme<'_>> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let rest = &text[start..];
        let interpolated = text[..start].ends_with(char::is_alphabetic);
        let (class, length) = next(rest, rest.chars().next()?, dialect, interpolated);
        let (Ok(end) | Err(end)) = length;
        let lexeme = Lexeme { class, text: &rest[..end], start, unclosed: length.is_err() };
        start += end;
        Some(lexeme)
    })
}

/// A lexeme's length; as an error if its end is missing.
type Length = Result<usize, usize>;

fn next(rest: &str, first: char, dialect: Dialect, interpolated: bool) -> (Class, Length) {
    let ocaml = dialect == Dialect::OCaml;
    let run = |test: &dyn Fn(char) -> bool| Ok(rest.find(|c| !test(c)).unwrap_or(rest.len()));
    let in_word = |c: char| c.is_alphanumeric() || c == '_' || (ocaml && matches!(c, '\'' | '’'));
    match first {
        _ if is_space(first) => (Class::Space, run(&is_space)),
        '(' if ocaml && rest.starts_with("(*") => (Class::Comment, comment(rest, "(*", "*)")),
        '/' if !ocaml && rest.starts_with("/*") => (Class::Comment, comment(rest, "/*", "*/")),
        '/' if !ocaml && rest.starts_with("//") => (Class::Comment, run(&|c| c != '\n')),
        '{' if ocaml && rest.starts_with("{|") => (Class::Quoted, until(rest, 2, "|}")),
        '"' if !ocaml && rest.starts_with("\"\"\"") => {
            let extra_quotes = |end: usize| rest.len() - rest[end..].trim_start_matches('"').len();
            (Class::Quoted, until(rest, 3, "\"\"\"").map(extra_quotes))
        }
        _ if DOUBLE_QUOTES.contains(&first) => {
            (Class::Quoted, string(rest, first, ocaml, interpolated && !ocaml))
        }
        _ if SINGLE_QUOTES.contains(&first) => match character(rest) {
            Some(length) => (Class::Quoted, Ok(length)),
            None => (Class::Other, Ok(first.len_utf8())),
        },
        '0'..='9' => (Class::Number, run(&|c| c.is_ascii_alphanumeric() || c == '_')),
        '(' | '[' | '{' => (Class::Open, Ok(1)),
        ')' | ']' | '}' => (Class::Close, Ok(1)),
        _ if in_word(first) => (Class::Word, run(&in_word)),
        _ if is_operator(first) => {
            let ends = |&(at, c): &(usize, char)| {
                let comment = rest[at..].starts_with("//") || rest[at..].starts_with("/*");
                !is_operator(c) || (comment && !ocaml)
            };
            (Class::Operator, Ok(rest.char_indices().find(ends).map_or(rest.len(), |(at, _)| at)))
        }
        _ => (Class::Other, Ok(first.len_utf8())),
    }
}

/// Zero-width characters count, because web pages and slides hide them in code.
pub(super) fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

fn is_operator(character: char) -> bool {
    "!#$%&*+-/:<=>?@\\^|~∼˜⇒→←−–∗∣".contains(character)
}

fn until(rest: &str, skip: usize, end: &str) -> Length {
    rest[skip..].find(end).map(|at| skip + at + end.len()).ok_or(rest.len())
}

/// Comments nest in both languages.
fn comment(rest: &str, open: &str, close: &str) -> Length {
    let (mut depth, mut at) = (0, 0);
    while at < rest.len() {
        let here = &rest.as_bytes()[at..];
        if here.starts_with(open.as_bytes()) {
            (depth, at) = (depth + 1, at + 2);
        } else if !here.starts_with(close.as_bytes()) {
            at += 1;
        } else if depth == 1 {
            return Ok(at + 2);
        } else {
            (depth, at) = (depth - 1, at + 2);
        }
    }
    Err(rest.len())
}

/// A curly quote is text inside a string that a straight one opened.
fn string(rest: &str, opening: char, multi_line: bool, interpolated: bool) -> Length {
    const LONGEST_HOLE: usize = 1_000;
    let mut characters = rest.char_indices().skip(1);
    let (mut holes, mut previous) = (0, opening);
    while let Some((at, character)) = characters.next() {
        match character {
            '\\' => drop(characters.next()),
            '\n' if !multi_line && (holes == 0 || at > LONGEST_HOLE) => break,
            '{' if holes > 0 || (interpolated && previous == '$') => holes += 1,
            '}' if holes > 0 => holes -= 1,
            _ if holes > 0 => {}
            '"' => return Ok(at + 1),
            '“' | '”' if opening != '"' => return Ok(at + character.len_utf8()),
            _ => {}
        }
        previous = character;
    }
    Err(rest.find('\n').unwrap_or(rest.len()))
}

/// `'a'` or `'\n'`, but not the type variable `'a`.
fn character(rest: &str) -> Option<usize> {
    const LONGEST_ESCAPE: usize = "u0041'".len();
    let mut characters = rest.char_indices().skip(1);
    let reach =
        if characters.next()?.1 == '\\' { characters.next().map(|_| LONGEST_ESCAPE)? } else { 1 };
    let (at, quote) = characters.take(reach).find(|(_, c)| SINGLE_QUOTES.contains(c))?;
    Some(at + quote.len_utf8())
}
