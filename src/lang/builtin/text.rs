//! Strings and characters.

use std::ops::Range;

use super::Reply;
use crate::lang::dispatch::Message;
use crate::lang::{Halt, Machine, Style, Tag, Value, View};
use crate::source::Span;

impl Machine {
    /// The values as `toString` gives them, end to end.
    pub fn concatenate(&mut self, parts: &[Value], site: Span) -> Result<Value, Halt> {
        let mut text = String::new();
        parts.iter().try_for_each(|&part| self.append(&mut text, part, site))?;
        self.new_text(&text)
    }

    pub(super) fn join(
        &mut self,
        items: Value,
        [open, gap, close]: [&str; 3],
        site: Span,
    ) -> Result<Value, Halt> {
        let mut text = open.to_owned();
        let items = self.items(items, site)?;
        self.append_all(&mut text, &items, gap, site)?;
        self.new_text(&(text + close))
    }

    fn append_all(
        &mut self,
        out: &mut String,
        items: &[Value],
        gap: &str,
        site: Span,
    ) -> Result<(), Halt> {
        self.afford(gap.len().saturating_mul(items.len()))?;
        for (index, &item) in items.iter().enumerate() {
            out.push_str(if index == 0 { "" } else { gap });
            self.append(out, item, site)?;
        }
        Ok(())
    }

    pub(super) fn append(
        &mut self,
        out: &mut String,
        value: Value,
        site: Span,
    ) -> Result<(), Halt> {
        let weight = self.heap.weight(value) as usize;
        if let View::Char(character) = self.heap.view(value) {
            out.push(character);
            return self.spend(1);
        }
        // A value whose parts are shared can print as far more than it holds.
        self.afford(out.len() + weight)?;
        self.spend_on_bytes(weight)?;
        let (open, items, gap) = match self.heap.view(value) {
            View::Text(text) => {
                out.push_str(text);
                return Ok(());
            }
            View::Compound(Tag::Constructor(id), parts) => {
                let class = self.program.constructor(id);
                if class.methods.iter().any(|method| method.name == "toString") {
                    let text = self.method(value, "toString", &[], site)?;
                    out.push_str(self.expect_text(text, site)?);
                    return Ok(());
                }
                if class.fields.is_empty() || parts.is_empty() {
                    out.push_str(&class.name);
                    return Ok(());
                }
                (class.name.clone(), parts[..parts.len().min(class.fields.len())].to_vec(), ",")
            }
            View::Compound(Tag::Tuple, parts) => (String::new(), parts.to_vec(), ","),
            View::Compound(Tag::Set, _) => ("Set".into(), self.items(value, site)?, ", "),
            View::Cons(..) => ("List".into(), self.items(value, site)?, ", "),
            view => {
                if let View::BigInt(int) = view {
                    self.spend_on_product(int.bits(), int.bits())?;
                }
                self.spend(weight as u64)?;
                self.printer().write(out, value, Style::Plain, usize::MAX);
                return Ok(());
            }
        };
        out.extend([&open, "("]);
        self.spend(crate::lang::budget::INTERNING)?;
        self.deeper(|machine| machine.append_all(out, &items, gap, site))?;
        out.push(')');
        Ok(())
    }

    /// A string, or a character as one.
    fn piece(&mut self, value: Value, site: Span) -> Result<String, Halt> {
        let text = match self.heap.view(value) {
            View::Char(character) => character.into(),
            _ => self.expect_text(value, site)?.to_owned(),
        };
        self.spend_on_bytes(text.len())?;
        Ok(text)
    }

    pub(super) fn not_a(&self, what: &str, text: Value, site: Span) -> Halt {
        let text = self.printer().brief(text, crate::lang::expect::SHOWN);
        Halt::error(site, format!("{text} is not {what}"))
    }
}

pub(super) fn methods(m: &mut Machine, message: Message<'_>) -> Reply {
    let Message { receiver: this, name, arguments, site } = message;
    let text = m.expect_text(this, site)?;
    let is_text = |value| m.heap.as_text(value).is_some();
    Ok(Some(match (name, arguments) {
        ("+", &[other]) => m.concatenate(&[this, other], site)?,
        ("++" | "concat", &[other]) if is_text(other) => m.concatenate(&[this, other], site)?,
        ("toString" | "mkString" | "intern", []) => this,
        ("r", []) => m.heap.compound(Tag::Regex, &[this]),
        ("startsWith" | "endsWith" | "stripPrefix" | "stripSuffix", &[part]) if is_text(part) => {
            let part = m.expect_text(part, site)?;
            let at_start = matches!(name, "startsWith" | "stripPrefix");
            let kept = if at_start { text.strip_prefix(part) } else { text.strip_suffix(part) };
            let (kept, work) = (kept.map(|kept| range_in(text, kept)), part.len());
            m.spend_on_bytes(work)?;
            match name.starts_with("strip") {
                true => kept.map_or(this, |kept| m.heap.substring(this, kept)),
                false => kept.is_some().into(),
            }
        }
        ("startsWith", &[part, from]) => {
            let later = m.method(this, "drop", &[from], site)?;
            m.method(later, name, &[part], site)?
        }
        ("codePointAt", [_]) => {
            let character = m.method(this, "charAt", arguments, site)?;
            m.method(character, "toInt", &[], site)?
        }
        ("substring" | "subSequence", &[from] | &[from, _]) => {
            let offset = |index: Value| {
                let index = m.expect_int(index, site)?;
                let mut offsets = text.char_indices().map(|(at, _)| at).chain([text.len()]);
                let offset = usize::try_from(index).ok().and_then(|index| offsets.nth(index));
                offset
                    .ok_or_else(|| Halt::error(site, format!("the index {index} is out of range")))
            };
            let (start, end) = (offset(from)?, arguments.get(1).map(|&to| offset(to)).transpose()?);
            let range = start..end.unwrap_or(text.len());
            if range.start > range.end {
                return Err(Halt::error(site, "this substring ends before it starts"));
            }
            m.spend(end.unwrap_or(start) as u64 / 8)?;
            m.heap.substring(this, range)
        }
        ("trim" | "strip" | "stripLeading" | "stripTrailing" | "stripLineEnd", []) => {
            let kept = match name {
                "trim" => text.trim_matches(|character| character <= ' '),
                "strip" => text.trim_matches(is_whitespace),
                "stripLeading" => text.trim_start_matches(is_whitespace),
                "stripTrailing" => text.trim_end_matches(is_whitespace),
                _ => text.strip_suffix("\r\n").or(text.strip_suffix(['\n', '\r'])).unwrap_or(text),
            };
            let (range, work) = (range_in(text, kept), text.len() - kept.len());
            m.spend_on_bytes(work)?;
            m.heap.substring(this, range)
        }
        ("toInt" | "toLong" | "toIntOption" | "toLongOption", []) => {
            let int = m.parse_int(this, 10, site)?;
            if name.ends_with("Option") {
                m.new_option(int)
            } else {
                int.ok_or_else(|| m.not_a("an integer", this, site))?
            }
        }
        ("toDouble" | "toFloat" | "toDoubleOption", []) => {
            let (written, work) = (text.trim(), text.len());
            let is_word = written.contains(['n', 'N'])
                && !matches!(written, "NaN" | "Infinity" | "-Infinity");
            let digits = written.strip_suffix(['d', 'D', 'f', 'F']).unwrap_or(written);
            let float = digits.parse().ok().filter(|_| !is_word).map(|float| m.heap.float(float));
            m.spend_on_bytes(work)?;
            if name.ends_with("Option") {
                m.new_option(float)
            } else {
                float.ok_or_else(|| m.not_a("a number", this, site))?
            }
        }
        ("toBoolean", []) if text.eq_ignore_ascii_case("true") => Value::TRUE,
        ("toBoolean", []) if text.eq_ignore_ascii_case("false") => Value::FALSE,
        ("toBoolean", []) => return Err(m.not_a("true or false", this, site)),
        ("*" | "repeat", &[count]) => {
            let count = m.expect_count(count, site)?;
            m.afford(text.len().saturating_mul(count))?;
            m.new_text(&text.repeat(count))?
        }
        ("format", _) => super::format::format(m, this, arguments, site)?,
        _ => return whole_text(m, message),
    }))
}

/// The methods that read all of the string.
fn whole_text(m: &mut Machine, message: Message<'_>) -> Reply {
    let Message { receiver: this, name, arguments, site } = message;
    let made = match (name, arguments) {
        ("toUpperCase", []) => m.piece(this, site)?.to_uppercase(),
        ("toLowerCase", []) => m.piece(this, site)?.to_lowercase(),
        ("capitalize", []) => {
            let text = m.piece(this, site)?;
            let (first, others) = text.split_at(text.ceil_char_boundary(1));
            first.to_uppercase() + others
        }
        ("stripMargin", []) => {
            let text = m.piece(this, site)?;
            let lines = text.split_inclusive('\n');
            lines
                .map(|line| line.trim_start_matches([' ', '\t']).strip_prefix('|').unwrap_or(line))
                .collect()
        }
        ("replace" | "replaceAllLiterally", &[old, new]) => {
            let (text, old, new) = (m.piece(this, site)?, m.piece(old, site)?, m.piece(new, site)?);
            m.afford(text.matches(&old).count().saturating_mul(new.len()))?;
            text.replace(&old, &new)
        }
        ("equalsIgnoreCase", &[other]) => {
            return Ok(Some(
                (m.piece(this, site)?.to_lowercase() == m.piece(other, site)?.to_lowercase())
                    .into(),
            ));
        }
        ("compare" | "compareTo", &[other]) => {
            let (text, other) = (m.piece(this, site)?, m.piece(other, site)?);
            let differences = text.chars().zip(other.chars()).map(|(a, b)| a as i64 - b as i64);
            let lengths = text.chars().count() as i64 - other.chars().count() as i64;
            return Ok(Some(
                m.heap.int(differences.chain([lengths]).find(|&it| it != 0).unwrap_or(0)),
            ));
        }
        ("isBlank", []) => return Ok(Some(m.piece(this, site)?.chars().all(is_whitespace).into())),
        ("contains" | "indexOf" | "lastIndexOf", &[part]) | ("indexOf", &[part, _]) => {
            let part = m.piece(part, site)?;
            let from = arguments.get(1).map_or(Ok(0), |&from| m.expect_count(from, site))?;
            let text = m.expect_text(this, site)?;
            let from = text.char_indices().nth(from).map_or(text.len(), |(at, _)| at);
            let found = if name == "lastIndexOf" {
                text.rfind(&part)
            } else {
                text[from..].find(&part).map(|at| from + at)
            };
            let index = found.map(|at| text[..at].chars().count());
            m.spend_on_bytes(found.filter(|_| name != "lastIndexOf").unwrap_or(text.len()))?;
            return Ok(Some(if name == "contains" {
                found.is_some().into()
            } else {
                m.index(index)
            }));
        }
        ("lines" | "linesIterator", []) => {
            let text = m.piece(this, site)?;
            let lines: Vec<_> =
                text.lines().map(|line| m.new_text(line)).collect::<Result<_, _>>()?;
            return m.new_list(&lines).map(Some);
        }
        _ => return Ok(None),
    };
    m.spend(made.len() as u64 / 4)?;
    m.new_text(&made).map(Some)
}

fn range_in(whole: &str, part: &str) -> Range<usize> {
    let start = part.as_ptr().addr() - whole.as_ptr().addr();
    start..start + part.len()
}

/// As in Java, where a no-break space is none.
fn is_whitespace(character: char) -> bool {
    character.is_whitespace() && !matches!(character, '\u{85}' | '\u{a0}' | '\u{2007}' | '\u{202f}')
        || ('\x1c'..='\x1f').contains(&character)
}

pub(super) fn character_methods(m: &mut Machine, message: Message<'_>) -> Reply {
    let character = m.expect_char(message.receiver, message.site)?;
    let is_digit = character.is_ascii_digit() || character.is_numeric() && is_decimal(character);
    let single = |mapped: &mut dyn ExactSizeIterator<Item = char>| {
        mapped.next().filter(|_| mapped.len() == 0).unwrap_or(character).into()
    };
    Ok(Some(match (message.name, message.arguments) {
        ("isDigit", []) => is_digit.into(),
        ("isLetter" | "isAlphabetic", []) => character.is_alphabetic().into(),
        ("isLetterOrDigit", []) => (character.is_alphabetic() || is_digit).into(),
        ("isWhitespace", []) => is_whitespace(character).into(),
        ("isSpaceChar", []) => (character.is_whitespace() && !character.is_control()).into(),
        ("isControl" | "isISOControl", []) => character.is_control().into(),
        ("isUpper" | "isUpperCase", []) => character.is_uppercase().into(),
        ("isLower" | "isLowerCase", []) => character.is_lowercase().into(),
        ("toUpper" | "toUpperCase", []) => single(&mut character.to_uppercase()),
        ("toLower" | "toLowerCase", []) => single(&mut character.to_lowercase()),
        ("asDigit" | "getNumericValue", []) => {
            m.index(character.to_digit(36).map(|it| it as usize))
        }
        ("digit", &[radix]) => {
            let radix = m.expect_int(radix, message.site)?;
            m.index(
                character.to_digit(36).filter(|&it| i64::from(it) < radix).map(|it| it as usize),
            )
        }
        _ => return Ok(None),
    }))
}

/// Unicode's decimal digits. The standard library only knows the wider class of numbers.
fn is_decimal(character: char) -> bool {
    use regex_syntax::hir::{Class, Hir, HirKind};
    static DIGITS: std::sync::LazyLock<Option<Hir>> =
        std::sync::LazyLock::new(|| regex_syntax::parse(r"\d").ok());
    let Some(HirKind::Class(Class::Unicode(class))) = DIGITS.as_ref().map(Hir::kind) else {
        return false;
    };
    class.iter().any(|range| (range.start()..=range.end()).contains(&character))
}

/// The string that the text between Scala's quotes stands for.
pub(crate) fn unescape(written: &str) -> Result<String, String> {
    let (mut units, mut rest) = (Vec::new(), written);
    while let Some((plain, escape)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let digits = |text: &str, most, radix| {
            text.chars().take(most).take_while(|c| c.is_digit(radix)).count()
        };
        let (unit, length) = match escape.chars().next() {
            Some('n') => (Some(b'\n'.into()), 1),
            Some('t') => (Some(b'\t'.into()), 1),
            Some('r') => (Some(b'\r'.into()), 1),
            Some('b') => (Some(8), 1),
            Some('f') => (Some(12), 1),
            Some(same @ ('"' | '\'' | '\\')) => (Some(same as u16), 1),
            Some('u') if digits(&escape[1..], 4, 16) == 4 => {
                (u16::from_str_radix(&escape[1..5], 16).ok(), 5)
            }
            _ => {
                let length = digits(escape, 3, 8);
                (u16::from_str_radix(&escape[..length], 8).ok(), length)
            }
        };
        units.push(unit.ok_or_else(|| {
            format!("`\\{}` is not an escape", &escape[..escape.ceil_char_boundary(1)])
        })?);
        rest = &escape[length..];
    }
    units.extend(rest.encode_utf16());
    String::from_utf16(&units).map_err(|_| "half a surrogate pair is not a character".to_owned())
}
