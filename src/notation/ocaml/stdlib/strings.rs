//! Functions on strings. An index counts characters, where OCaml's counts bytes.

use super::characters::escaped;
use super::lists::{generate, items};
use super::{Outcome, passes, raise};
use crate::lang::{Builtin, Halt, Machine, Value};
use crate::source::Span;

pub(crate) static EXPLODE: Builtin =
    Builtin::new("Strng.of_string String.to_seq explode", 1, |m, a, at| {
        characters(m, a[0], at).and_then(|characters| m.new_list(&characters))
    });

pub(crate) static GET: Builtin = Builtin::new("String.get String.unsafe_get", 2, |m, a, at| {
    let index = m.expect_int(a[1], at)?;
    let start = offset(m, a[0], index, at)?;
    let found = start.and_then(|start| m.heap.as_text(a[0])?[start..].chars().next());
    found.map(Value::from).ok_or_else(|| raise(m, "Invalid_argument", "index out of bounds", at))
});

pub(super) static ALL: &[Builtin] = &[
    Builtin::new("^ String.cat", 2, concatenate),
    Builtin::new("Strng.to_string String.of_seq implode", 1, |m, a, at| {
        items(m, a[0], at).and_then(|all| implode(m, &all, at))
    }),
    Builtin::new("String.length", 1, |m, a, at| {
        let length = read(m, a[0], at)?.chars().count();
        Ok(m.heap.int(length as i64))
    }),
    Builtin::new("String.init", 2, |m, a, at| {
        generate(m, a, "Bytes.create", at).and_then(|all| implode(m, &all, at))
    }),
    Builtin::new("String.make", 2, |m, a, at| {
        let count = usize::try_from(m.expect_int(a[0], at)?)
            .map_err(|_| raise(m, "Invalid_argument", "Bytes.create", at))?;
        m.afford(count.saturating_mul(4))?;
        m.new_text(&m.expect_char(a[1], at)?.to_string().repeat(count))
    }),
    Builtin::new("String.sub", 3, |m, a, at| {
        let (start, length) = (m.expect_int(a[1], at)?, m.expect_int(a[2], at)?);
        match offset(m, a[0], start, at)?.zip(offset(m, a[0], start.saturating_add(length), at)?) {
            Some((start, end)) if start <= end => Ok(m.heap.substring(a[0], start..end)),
            _ => Err(raise(m, "Invalid_argument", "String.sub / Bytes.sub", at)),
        }
    }),
    Builtin::new("String.concat", 2, |m, a, at| {
        let parts: Vec<_> =
            items(m, a[1], at)?.into_iter().flat_map(|part| [a[0], part]).skip(1).collect();
        concatenate(m, &parts, at)
    }),
    Builtin::new("String.split_on_char", 2, |m, a, at| {
        let gap = m.expect_char(a[0], at)?;
        let text = read(m, a[1], at)?.to_owned();
        let parts = text.split(gap).map(|part| m.new_text(part)).collect::<Result<Vec<_>, _>>()?;
        m.new_list(&parts)
    }),
    Builtin::new("String.index", 2, |m, a, at| {
        index(m, a, at)?.ok_or_else(|| raise(m, "Not_found", "", at))
    }),
    Builtin::new("String.index_opt", 2, |m, a, at| {
        index(m, a, at).map(|index| m.new_option(index))
    }),
    Builtin::new("String.lowercase_ascii String.lowercase", 1, |m, a, at| {
        change(m, a[0], at, str::to_ascii_lowercase)
    }),
    Builtin::new("String.uppercase_ascii String.uppercase", 1, |m, a, at| {
        change(m, a[0], at, str::to_ascii_uppercase)
    }),
    Builtin::new("String.capitalize_ascii", 1, |m, a, at| {
        change(m, a[0], at, |text| {
            let (first, others) = text.split_at(text.ceil_char_boundary(1));
            first.to_ascii_uppercase() + others
        })
    }),
    Builtin::new("String.trim", 1, |m, a, at| {
        change(m, a[0], at, |text| text.trim_ascii().to_owned())
    }),
    Builtin::new("String.escaped", 1, |m, a, at| {
        change(m, a[0], at, |text| text.chars().map(|it| escaped(it, '"')).collect())
    }),
    Builtin::new("String.map", 2, |m, a, at| each(m, a, at).and_then(|all| implode(m, &all, at))),
    Builtin::new("String.iter", 2, |m, a, at| each(m, a, at).map(|_| Value::UNIT)),
    Builtin::new("String.exists", 2, |m, a, at| any(m, a, true, at).map(Value::from)),
    Builtin::new("String.for_all", 2, |m, a, at| any(m, a, false, at).map(|found| (!found).into())),
    Builtin::new("String.fold_left", 3, |m, a, at| {
        characters(m, a[2], at)?
            .into_iter()
            .try_fold(a[1], |so_far, item| m.call(a[0], &[so_far, item], at))
    }),
    Builtin::new("String.fold_right", 3, |m, a, at| {
        characters(m, a[1], at)?
            .into_iter()
            .try_rfold(a[2], |so_far, item| m.call(a[0], &[item, so_far], at))
    }),
];

/// A string, with the work of one fast pass over it paid.
fn read(m: &mut Machine, text: Value, at: Span) -> Result<&str, Halt> {
    m.spend_on_bytes(m.expect_text(text, at)?.len() / 16)?;
    m.expect_text(text, at)
}

fn characters(m: &mut Machine, text: Value, at: Span) -> Result<Vec<Value>, Halt> {
    m.expect_text(text, at)?;
    m.items(text, at)
}

fn implode(m: &mut Machine, characters: &[Value], at: Span) -> Outcome {
    let text = characters.iter().map(|&character| m.expect_char(character, at));
    m.new_text(&text.collect::<Result<String, _>>()?)
}

fn concatenate(m: &mut Machine, parts: &[Value], at: Span) -> Outcome {
    parts.iter().try_for_each(|&part| m.expect_text(part, at).map(drop))?;
    m.concatenate(parts, at)
}

/// The byte at which a character starts, or the string ends.
fn offset(m: &mut Machine, text: Value, index: i64, at: Span) -> Result<Option<usize>, Halt> {
    let Ok(index) = usize::try_from(index) else { return Ok(None) };
    if read(m, text, at)?.get(..index).is_some_and(str::is_ascii) {
        return Ok(Some(index));
    }
    let text = m.expect_text(text, at)?;
    let found = text.char_indices().map(|(offset, _)| offset).chain([text.len()]).nth(index);
    m.spend_on_bytes(text.len().min(index) * 4).map(|()| found)
}

fn index(m: &mut Machine, a: &[Value], at: Span) -> Result<Option<Value>, Halt> {
    let index = characters(m, a[0], at)?.iter().position(|character| *character == a[1]);
    Ok(index.map(|index| m.heap.int(index as i64)))
}

fn change(m: &mut Machine, text: Value, at: Span, how: fn(&str) -> String) -> Outcome {
    m.afford(m.expect_text(text, at)?.len() * 2)?;
    m.new_text(&how(m.expect_text(text, at)?))
}

fn each(m: &mut Machine, a: &[Value], at: Span) -> Result<Vec<Value>, Halt> {
    characters(m, a[1], at)?.into_iter().map(|character| m.call(a[0], &[character], at)).collect()
}

fn any(m: &mut Machine, a: &[Value], wanted: bool, at: Span) -> Result<bool, Halt> {
    characters(m, a[1], at)?
        .into_iter()
        .try_fold(false, |found, character| Ok(found || passes(m, a[0], character, at)? == wanted))
}
