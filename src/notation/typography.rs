//! Code pasted from a slide: curly quotes, no-break spaces and look-alike symbols.

use std::ops::Range;

use super::scan::{Class, DOUBLE_QUOTES, SINGLE_QUOTES, is_space, scan};
use crate::lang::Dialect;

/// A text with plain characters in place of typographic ones, and the way back to the original.
#[derive(Debug, Default)]
pub(super) struct Plain {
    pub text: String,
    /// Where each replacement ends, here and in the original.
    ends: Vec<(usize, usize)>,
}

impl Plain {
    /// Comments and the content of literals stay as they are.
    pub fn new(original: &str, dialect: Dialect) -> Self {
        let mut plain = Self::default();
        for lexeme in scan(original, dialect) {
            for (at, character) in lexeme.text.char_indices() {
                let end = at + character.len_utf8();
                let replacement = match lexeme.class {
                    Class::Comment => None,
                    Class::Quoted if at > 0 && (end < lexeme.text.len() || lexeme.unclosed) => None,
                    _ => plain_form(character),
                };
                match replacement {
                    None => plain.text.push(character),
                    Some(replacement) => {
                        plain.text.push_str(replacement);
                        plain.ends.push((plain.text.len(), lexeme.start + end));
                    }
                }
            }
        }
        plain
    }

    pub fn original_range(&self, range: Range<usize>) -> Range<usize> {
        self.original_offset(range.start)..self.original_offset(range.end)
    }

    fn original_offset(&self, offset: usize) -> usize {
        let before = &self.ends[..self.ends.partition_point(|&(end, _)| end <= offset)];
        before.last().map_or(offset, |(end, original_end)| offset - end + original_end)
    }
}

/// What the author of a slide typed to get this character.
pub(super) fn plain_form(character: char) -> Option<&'static str> {
    Some(match character {
        _ if character.is_ascii() => return None,
        _ if is_space(character) => " ",
        _ if DOUBLE_QUOTES.contains(&character) => "\"",
        _ if SINGLE_QUOTES.contains(&character) => "'",
        '∼' | '˜' => "~",
        '−' | '–' => "-",
        '∗' => "*",
        '∣' => "|",
        '⇒' => "=>",
        '→' => "->",
        '←' => "<-",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_code_is_made_plain() {
        let original = "p“a∼”\u{a0}∼ \"“\" ∼> ‘’’ // “x”";
        let plain = Plain::new(original, Dialect::Scala);
        assert_eq!(plain.text, "p\"a∼\" ~ \"“\" ~> '’' // “x”");
        let comment = plain.text.find("//").unwrap();
        assert_eq!(&original[plain.original_offset(comment)..], "// “x”");
    }
}
