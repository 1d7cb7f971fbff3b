//! The right side of a rule as tokens, in quoted or in blackboard style.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::super::scan::{DOUBLE_QUOTES, SINGLE_QUOTES, is_space};
use super::layout::Layout;
use super::syntax::{NUMBER, Repeat};
use super::words::{self, BARS, ELLIPSES, LONGEST_NAME, SEPARATORS, is_name_character, is_prime};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Terminal(String),
    Regex(String),
    Name(String),
    Bar,
    Ellipsis,
    Open(char),
    Close(char),
    Repeat(Repeat),
    Comment,
    /// With what is wrong.
    Mistake(String),
}

pub(super) type Tokens = Vec<(Token, Range<usize>)>;

pub(super) struct Lexer<'a> {
    pub quoted: bool,
    /// Each defined name, and whether it is only ever defined in angle brackets.
    pub names: FxHashMap<&'a str, bool>,
}

impl<'a> Lexer<'a> {
    pub fn new(layout: &'a Layout) -> Self {
        let mut names = FxHashMap::default();
        for rule in &layout.rules {
            *names.entry(rule.name.as_str()).or_insert(true) &= rule.bracketed;
        }
        names.entry(NUMBER).or_insert(false);
        Self {
            quoted: layout.rules.iter().any(|rule| shows_quotes(&layout.code[rule.body.clone()])),
            names,
        }
    }

    pub fn tokens(&self, text: &str, range: Range<usize>) -> Tokens {
        let mut tokens = Tokens::new();
        let mut at = range.start;
        while let Some(first) = text[at..range.end].chars().next() {
            let (before, rest) = (&text[range.start..at], &text[at..range.end]);
            let (token, length) = match first {
                _ if is_space(first) || SEPARATORS.contains(&first) => (None, first.len_utf8()),
                _ if self.quoted => self.quoted_token(rest, first),
                _ => self.blackboard_token(before, rest, first),
            };
            match (token, tokens.last_mut()) {
                // On the blackboard, a word is one terminal up to the next name in it.
                (Some(Token::Terminal(more)), Some((Token::Terminal(word), place)))
                    if !self.quoted && place.end == at && !word.is_empty() && !more.is_empty() =>
                {
                    word.push_str(&more);
                    place.end += length;
                }
                // No range starts at a name, so these are dots of the language itself.
                (Some(Token::Ellipsis), Some((Token::Name(_), _)))
                    if !self.quoted && rest.starts_with('.') =>
                {
                    tokens.push((Token::Terminal(rest[..length].to_owned()), at..at + length));
                }
                (token, _) => tokens.extend(token.map(|token| (token, at..at + length))),
            }
            at += length;
        }
        tokens
    }

    fn defines(&self, name: &str, bracketed: bool) -> bool {
        let only_bracketed = self.names.get(words::canonical(name).as_str());
        only_bracketed.is_some_and(|&only| bracketed || self.quoted || !only)
    }

    fn blackboard_token(&self, before: &str, rest: &str, first: char) -> (Option<Token>, usize) {
        let name = |name, length| (Some(Token::Name(words::canonical(name))), length);
        let terminal = |length: usize| (Some(Token::Terminal(rest[..length].to_owned())), length);
        let ends_word = |c: char| is_space(c) || SEPARATORS.contains(&c) || BARS.contains(&c);
        if rest.starts_with("||") {
            return terminal(2);
        }
        if BARS.contains(&first) {
            return (Some(Token::Bar), first.len_utf8());
        }
        if !before.ends_with(|c| !ends_word(c)) {
            let word = rest.split(ends_word).next().unwrap_or(rest);
            let inner = word
                .strip_prefix(|c: char| c.is_alphanumeric())
                .and_then(|w| w.strip_suffix(|c: char| c.is_alphanumeric()));
            match word {
                _ if self.defines(word, false) => return name(word, word.len()),
                _ if words::is_empty_word(word) => {
                    return (Some(Token::Terminal(String::new())), word.len());
                }
                _ if ELLIPSES.contains(&word) => return (Some(Token::Ellipsis), word.len()),
                _ if inner.is_some_and(|inner| ELLIPSES.contains(&inner)) => {
                    return terminal(first.len_utf8());
                }
                _ => {}
            }
        } else if let Some(ellipsis) = ELLIPSES.iter().find(|ellipsis| rest.starts_with(**ellipsis))
            && before.ends_with(char::is_alphanumeric)
            && rest[ellipsis.len()..].starts_with(char::is_alphanumeric)
        {
            return (Some(Token::Ellipsis), ellipsis.len());
        }
        if let Some((inside, length)) =
            words::bracketed(rest).filter(|(name, _)| self.defines(name, true))
        {
            return name(inside, length);
        }
        match self.name_in_word(before, rest, first) {
            Some(length) => name(&rest[..length], length),
            None => terminal(first.len_utf8()),
        }
    }

    /// The longest defined name here that is a whole word, or else a single capital or Greek
    /// letter with its index and primes.
    fn name_in_word(&self, before: &str, rest: &str, first: char) -> Option<usize> {
        let part = |c: char| is_name_character(c) || is_prime(c) || c == '-';
        let ends = |test: &dyn Fn(char) -> bool| {
            let after_first =
                rest.char_indices().skip(1).take(LONGEST_NAME).take_while(|(_, c)| test(*c));
            let ends = after_first.map(|(at, c)| at + c.len_utf8());
            std::iter::once(first.len_utf8()).chain(ends).collect::<Vec<_>>().into_iter().rev()
        };
        let defined = |end: &usize| self.defines(&rest[..*end], false);
        let starts_word = first.is_alphabetic() && !before.ends_with(is_name_character);
        let whole = |end: &usize| {
            !rest[*end..].starts_with(is_name_character) || rest[..*end].ends_with(is_prime)
        };
        let single = first.is_uppercase() || ('α'..='ω').contains(&first);
        (starts_word.then(|| ends(&part).filter(whole).find(defined)).flatten())
            .or_else(|| single.then(|| ends(&|c| c.is_numeric() || is_prime(c)).find(defined))?)
    }

    fn quoted_token(&self, rest: &str, first: char) -> (Option<Token>, usize) {
        let line = || rest.find('\n').unwrap_or(rest.len());
        let mistake = |message: &str, length| (Some(Token::Mistake(message.to_owned())), length);
        let block = |close: &str| match rest[2..].find(close) {
            Some(end) => (Some(Token::Comment), end + 4),
            None => mistake("this comment is never closed", rest.len()),
        };
        if let Some(ellipsis) = ELLIPSES.iter().find(|ellipsis| rest.starts_with(**ellipsis)) {
            return (Some(Token::Ellipsis), ellipsis.len());
        }
        if let Some((name, length)) = words::bracketed(rest) {
            return (Some(Token::Name(words::canonical(name))), length);
        }
        if let Some(length) = class_length(rest) {
            return (Some(Token::Regex(rest[..length].to_owned())), length);
        }
        if let Some((arrow, _)) = words::arrow(rest) {
            return mistake(
                &format!("unexpected `{arrow}`; each rule starts on a line of its own"),
                arrow.len(),
            );
        }
        let token = match first {
            _ if first == '#' || rest.starts_with("//") => return (Some(Token::Comment), line()),
            _ if rest.starts_with("(*") => return block("*)"),
            _ if rest.starts_with("/*") => return block("*/"),
            _ if first == '/' || is_quote(first) => {
                let Some(length) = words::quoted_length(rest) else {
                    let what = if first == '/' { "regex" } else { "terminal" };
                    return mistake(&format!("this {what} is never closed"), line());
                };
                let inside = &rest[first.len_utf8()..rest.floor_char_boundary(length - 1)];
                let token = if first == '/' {
                    Token::Regex(inside.replace("\\/", "/"))
                } else {
                    Token::Terminal(unescape(inside))
                };
                return (Some(token), length);
            }
            _ if words::name_length(rest) > 0 => return self.quoted_name(rest),
            '(' | '[' | '{' => Token::Open(first),
            ')' | ']' | '}' => Token::Close(first),
            '*' | '∗' => Token::Repeat(Repeat::Many),
            '+' => Token::Repeat(Repeat::AtLeastOnce),
            '?' => Token::Repeat(Repeat::Optional),
            _ if BARS.contains(&first) => Token::Bar,
            // ISO EBNF puts commas between parts, and ends a rule with one of the others.
            ',' => return (None, 1),
            ';' | '.' if !rest[1..].trim_start().starts_with(|c| !"#/(".contains(c)) => {
                return (None, 1);
            }
            _ => Token::Mistake(format!(
                "`{}` needs quotes, because other terminals in this file have them",
                first.escape_debug()
            )),
        };
        (Some(token), first.len_utf8())
    }

    fn quoted_name(&self, rest: &str) -> (Option<Token>, usize) {
        let word = &rest[..words::name_length(rest)];
        // In `S'b'` the quote opens a terminal, unless `S'` is a rule.
        let stem = word.trim_end_matches(is_prime);
        let opens_terminal =
            !self.defines(word, false) && words::quoted_length(&rest[stem.len()..]).is_some();
        let word = if opens_terminal && self.defines(stem, false) { stem } else { word };
        let empty = words::is_empty_word(word) && !self.defines(word, false);
        let token = if empty {
            Token::Terminal(String::new())
        } else {
            Token::Name(words::canonical(word))
        };
        (Some(token), word.len())
    }
}

fn is_quote(character: char) -> bool {
    DOUBLE_QUOTES.contains(&character) || SINGLE_QUOTES.contains(&character)
}

/// Whether a right side has a quoted terminal, or a regex that cannot be meant as one.
pub(super) fn shows_quotes(body: &str) -> bool {
    let regex = |word: &str| {
        word.starts_with('/') && word.contains(['[', '\\']) && words::quoted_length(word).is_some()
    };
    let body = body.replace("\"\"", "").replace("“”", "");
    let opens = |(at, quote): (usize, &str)| {
        let primed = body[..at].ends_with(|c| is_name_character(c) || is_prime(c) || c == '>');
        !primed
            && words::quoted_length(&body[at..body.floor_char_boundary(at + LONGEST_NAME)])
                .is_some_and(|length| length > quote.len() * 2)
    };
    body.contains(DOUBLE_QUOTES)
        || body.match_indices(SINGLE_QUOTES).any(opens)
        || body.split_whitespace().any(regex)
}

/// Of a character class such as `[a-z_]`, which is not the optional part `[a]`.
fn class_length(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('[')?;
    let (end, _) = inside.char_indices().take(LONGEST_NAME).find(|(_, c)| *c == ']')?;
    let inside = &inside[..end];
    let has_range =
        ["a-z", "A-Z", "a-f", "A-F", "0-", "1-9"].iter().any(|range| inside.contains(range));
    let listed = inside.starts_with('^') || inside.trim_start().starts_with('\\');
    (listed || (has_range && !inside.contains([' ', '"', '<']))).then_some(end + 2)
}

fn unescape(text: &str) -> String {
    let mut characters = text.chars().peekable();
    let mut plain = String::new();
    while let Some(character) = characters.next() {
        let escape = characters.next_if(|next| character == '\\' && "ntr\\\"'".contains(*next));
        plain.push(match escape {
            Some('n') => '\n',
            Some('t') => '\t',
            Some('r') => '\r',
            other => other.unwrap_or(character),
        });
    }
    plain
}
