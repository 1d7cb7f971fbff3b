//! `Printf.sprintf`.

use super::characters::escaped;
use super::lists::items;
use super::numbers::expect_float;
use crate::lang::{Builtin, Halt, Machine, Value, pad};
use crate::source::Span;

/// A list of the format and its arguments.
pub(crate) static FORMAT: Builtin = Builtin::new("sprintf", 1, |m, a, at| {
    let mut arguments = items(m, a[0], at)?.into_iter();
    let mut next = || arguments.next().unwrap_or(Value::UNIT);
    let format = m.expect_text(next(), at)?.to_owned();
    let mut parts = Vec::new();
    for (text, hole) in pieces(&format).unwrap_or_default() {
        parts.push(m.new_text(text)?);
        if let Some(hole) = hole {
            let filled = hole.fill(m, next(), at)?;
            parts.push(m.new_text(&filled)?);
        }
    }
    m.concatenate(&parts, at)
});

/// `%-8.2f`.
struct Hole<'a> {
    width: &'a str,
    precision: usize,
    conversion: char,
}

impl Hole<'_> {
    fn fill(&self, m: &mut Machine, value: Value, at: Span) -> Result<String, Halt> {
        let plain = m.concatenate(&[value], at)?;
        let plain = m.expect_text(plain, at)?;
        let quoted = |quote| {
            let inside: String = plain.chars().map(|it| escaped(it, quote)).collect();
            format!("{quote}{inside}{quote}")
        };
        // A negative number shows OCaml's 63 bits.
        let bits = || m.expect_int(value, at).map(|int| int & i64::MAX);
        let mut text = match self.conversion {
            'f' => format!("{:.*}", self.precision, expect_float(m, value, at)?).to_lowercase(),
            'x' => format!("{:x}", bits()?),
            'X' => format!("{:X}", bits()?),
            'S' => quoted('"'),
            'C' => quoted('\''),
            _ => plain.to_owned(),
        };
        pad(&mut text, self.width);
        Ok(text)
    }
}

/// A format as texts, each with the hole that follows it. `None` for an unusual conversion.
fn pieces(mut format: &str) -> Option<Vec<(&str, Option<Hole<'_>>)>> {
    let mut pieces = Vec::new();
    while let Some((text, after)) = format.split_once('%') {
        let (options, after) = after.split_at(after.find(|it| !"0123456789.-".contains(it))?);
        let (width, precision) = options.split_once('.').unwrap_or((options, "6"));
        let precision = precision.parse::<u8>().ok()?.into();
        let is_plain = !options.contains('.');
        let hole = |conversion| Some(Hole { width, precision, conversion });
        pieces.push(match after.chars().next()? {
            '%' if options.is_empty() => (&format[..=text.len()], None),
            '!' if options.is_empty() => (text, None),
            'f' => (text, hole('f')),
            it @ ('d' | 'i' | 'x' | 'X') if is_plain => (text, hole(it)),
            it @ ('s' | 'S' | 'b' | 'B') if is_plain && !width.starts_with('0') => (text, hole(it)),
            it @ ('c' | 'C') if options.is_empty() => (text, hole(it)),
            _ => return None,
        });
        format = &after[1..];
    }
    pieces.push((format, None));
    Some(pieces)
}

pub(crate) fn count_holes(format: &str) -> Option<usize> {
    Some(pieces(format)?.iter().filter(|(_, hole)| hole.is_some()).count())
}
