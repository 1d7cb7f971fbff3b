//! Functions on characters, and the tests behind the character parsers.

use super::{Outcome, raise};
use crate::lang::{Builtin, Halt, Machine, Value};
use crate::source::Span;

pub(crate) static LETTER: Builtin =
    Builtin::new("letter", 1, |m, a, at| Ok(m.expect_char(a[0], at)?.is_ascii_alphabetic().into()));
pub(crate) static DIGIT: Builtin =
    Builtin::new("digit", 1, |m, a, at| Ok(m.expect_char(a[0], at)?.is_ascii_digit().into()));
pub(crate) static SPACE: Builtin =
    Builtin::new("space", 1, |m, a, at| Ok(" \t\r\n".contains(m.expect_char(a[0], at)?).into()));
pub(crate) static ONE_OF: Builtin =
    Builtin::new("oneof", 2, |m, a, at| Ok(contains(m, a[0], a[1], at)?.into()));
pub(crate) static NONE_OF: Builtin =
    Builtin::new("noneof", 2, |m, a, at| Ok((!contains(m, a[0], a[1], at)?).into()));

pub(super) static ALL: &[Builtin] = &[
    Builtin::new("Char.code int_of_char", 1, |m, a, at| {
        m.expect_char(a[0], at).map(|character| m.heap.int(character as i64))
    }),
    Builtin::new("Char.chr char_of_int", 1, from_code),
    Builtin::new("Char.lowercase_ascii Char.lowercase", 1, |m, a, at| {
        Ok(m.expect_char(a[0], at)?.to_ascii_lowercase().into())
    }),
    Builtin::new("Char.uppercase_ascii Char.uppercase", 1, |m, a, at| {
        Ok(m.expect_char(a[0], at)?.to_ascii_uppercase().into())
    }),
    Builtin::new("Char.compare", 2, |m, a, at| m.method(a[0], "-", &[a[1]], at)),
    Builtin::new("Char.escaped", 1, |m, a, at| {
        m.new_text(&escaped(m.expect_char(a[0], at)?, '\''))
    }),
    Builtin::new("String.contains", 2, |m, a, at| Ok(contains(m, a[0], a[1], at)?.into())),
];

/// Courses give `oneof` a string or a list.
fn contains(m: &mut Machine, characters: Value, item: Value, at: Span) -> Result<bool, Halt> {
    let Some(text) = m.heap.as_text(characters) else {
        return Ok(super::lists::items(m, characters, at)?.contains(&item));
    };
    let found = text.contains(m.expect_char(item, at)?);
    m.spend_on_bytes(text.len()).map(|()| found)
}

fn from_code(m: &mut Machine, a: &[Value], at: Span) -> Outcome {
    let code = u8::try_from(m.expect_int(a[0], at)?);
    code.map(|code| char::from(code).into())
        .map_err(|_| raise(m, "Invalid_argument", "Char.chr", at))
}

/// As it is written between the given quotes.
pub(super) fn escaped(character: char, quote: char) -> String {
    match character {
        '\\' | '\n' | '\t' | '\r' => character.escape_default().to_string(),
        _ if character == quote => format!("\\{quote}"),
        '\u{8}' => "\\b".to_owned(),
        ' '..='~' => character.to_string(),
        _ => character.to_string().bytes().map(|byte| format!("\\{byte:03}")).collect(),
    }
}
