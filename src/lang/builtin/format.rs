//! `"%5.2f".format(x)`, which `f"…"` is too.

use crate::lang::{Halt, Machine, Value};
use crate::source::{Code, Diagnostic, Span};

pub(super) fn format(
    m: &mut Machine,
    template: Value,
    arguments: &[Value],
    site: Span,
) -> Result<Value, Halt> {
    let template = m.expect_text(template, site)?.to_owned();
    let (mut out, mut rest, mut arguments) = (String::new(), &template[..], arguments.iter());
    while let Some((plain, after)) = rest.split_once('%') {
        out.push_str(plain);
        let options =
            &after[..after.find(|c| !"0123456789.-+,".contains(c)).unwrap_or(after.len())];
        let mut tail = after[options.len()..].chars();
        let conversion = tail.next().unwrap_or(' ');
        rest = tail.as_str();
        let (width, precision) = options.split_once('.').unwrap_or((options, "6"));
        let precision = precision.parse::<u16>().map_or(0, usize::from);
        let mut next = || {
            arguments
                .next()
                .copied()
                .ok_or_else(|| Halt::error(site, "the format has too few arguments"))
        };
        let unsupported = || {
            let message = format!("the format `%{options}{conversion}` is not supported");
            Halt::Unreadable(Box::new(Diagnostic::error(Code::Unsupported, site, message)))
        };
        let mut text = String::new();
        match conversion {
            _ if options.contains(['+', ',']) && !matches!(conversion, 'd' | 'f') => {
                return Err(unsupported());
            }
            '%' => text.push('%'),
            'n' => text.push('\n'),
            's' | 'd' | 'c' | 'b' if !options.contains('.') => {
                m.append(&mut text, next()?, site)?
            }
            'x' => text = format!("{:x}", m.expect_int(next()?, site)?),
            'X' => text = format!("{:X}", m.expect_int(next()?, site)?),
            'f' => {
                let value = next()?;
                let float = super::number::float(m.heap.view(value))
                    .ok_or_else(|| m.mismatch("a number", value, site))?;
                // Java rounds halves away from zero, and Rust to the even digit.
                let nudged = if precision < 12 { float * (1.0 + f64::EPSILON) } else { float };
                text = format!("{nudged:.precision$}");
            }
            _ => return Err(unsupported()),
        }
        if width.contains(',') {
            text = group_thousands(text);
        }
        if width.contains('+') && !text.starts_with('-') {
            text.insert(0, '+');
        }
        pad(&mut text, &width.replace(['+', ','], ""));
        m.afford(out.len() + text.len())?;
        out.push_str(&text);
    }
    m.new_text(&(out + rest))
}

/// `-1234567.5` as `-1,234,567.5`.
pub(crate) fn group_thousands(mut number: String) -> String {
    let (start, end) =
        (usize::from(number.starts_with('-')), number.find('.').unwrap_or(number.len()));
    let groups = number.as_bytes()[start..end].rchunks(3).rev().map(String::from_utf8_lossy);
    let grouped = groups.collect::<Vec<_>>().join(",");
    number.replace_range(start..end, &grouped);
    number
}

/// To a width as C's formats write it: `5`, `-5` or `05`.
pub(crate) fn pad(text: &mut String, width: &str) {
    let size = width.trim_start_matches('-').parse::<u16>().map_or(0, usize::from);
    let (at, filler) = match width.chars().next() {
        Some('-') => (text.len(), " "),
        Some('0') => (usize::from(text.starts_with(['-', '+'])), "0"),
        _ => (0, " "),
    };
    text.insert_str(at, &filler.repeat(size.saturating_sub(text.chars().count())));
}
