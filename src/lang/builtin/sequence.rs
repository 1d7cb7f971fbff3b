//! Methods that take collections apart by position, and join them.

use super::Reply;
use crate::lang::dispatch::Message;
use crate::lang::{Halt, Machine, Value};

pub(super) fn methods(m: &mut Machine, message: Message<'_>) -> Reply {
    let Message { receiver: this, name, arguments, site } = message;
    let first = m.expect_cursor(this, site)?.next(&m.heap);
    let empty = || Halt::error(site, format!("`{name}` of an empty collection"));
    Ok(Some(match (name, arguments) {
        ("isEmpty", []) => first.is_none().into(),
        ("nonEmpty", []) => first.is_some().into(),
        ("head", []) => first.ok_or_else(empty)?,
        ("headOption", []) => m.new_option(first),
        ("tail" | "init" | "last", []) if first.is_none() => return Err(empty()),
        ("tail", []) => m.drop_items(this, 1, site)?,
        ("::" | "#::" | "+:" | "prepended", &[item]) if m.heap.list_length(this).is_some() => {
            m.prepend(&[item], this)?
        }
        ("length" | "size", []) => {
            let length = m.length(this)?;
            m.count(length)
        }
        ("last", []) => m.items(this, site)?.pop().ok_or_else(empty)?,
        ("lastOption", []) => {
            let last = m.items(this, site)?.pop();
            m.new_option(last)
        }
        ("apply" | "charAt" | "lift" | "isDefinedAt", &[index]) => {
            let index = m.expect_int(index, site)?;
            let item =
                m.skip(this, usize::try_from(index).unwrap_or(usize::MAX), site)?.next(&m.heap);
            match name {
                "lift" => m.new_option(item),
                "isDefinedAt" => item.is_some().into(),
                _ => item.ok_or_else(|| {
                    Halt::error(site, format!("the index {index} is out of range"))
                })?,
            }
        }
        ("take", &[count]) => m.take_items(this, m.expect_count(count, site)?, site)?,
        ("drop", &[count]) => m.drop_items(this, m.expect_count(count, site)?, site)?,
        ("splitAt", &[count]) => split_at(m, message, m.expect_count(count, site)?)?,
        ("init", []) => {
            let length = m.length(this)?;
            m.take_items(this, length - 1, site)?
        }
        ("takeRight" | "dropRight", &[count]) => {
            let at = m.length(this)?.saturating_sub(m.expect_count(count, site)?);
            if name == "takeRight" {
                m.drop_items(this, at, site)?
            } else {
                m.take_items(this, at, site)?
            }
        }
        ("slice", &[from, until]) => {
            let front = m.take_items(this, m.expect_count(until, site)?, site)?;
            m.drop_items(front, m.expect_count(from, site)?, site)?
        }
        ("takeWhile" | "dropWhile" | "span" | "prefixLength" | "segmentLength", &[test]) => {
            let count = match m.scan(this, site, |m, item| Ok(!m.test(test, item, site)?))? {
                Some((index, _)) => index,
                None => m.length(this)?,
            };
            match name {
                "takeWhile" => m.take_items(this, count, site)?,
                "dropWhile" => m.drop_items(this, count, site)?,
                "span" => split_at(m, message, count)?,
                _ => m.count(count),
            }
        }
        ("startsWith" | "endsWith" | "sameElements", &[part]) => {
            let (length, wanted) = (m.length(this)?, m.items(part, site)?);
            let from = if name == "endsWith" { length.saturating_sub(wanted.len()) } else { 0 };
            let mut cursor = m.skip(this, from, site)?;
            let agrees = wanted.iter().all(|&item| cursor.next(&m.heap) == Some(item));
            (agrees && (name != "sameElements" || length == wanted.len())).into()
        }
        _ => return joining(m, message),
    }))
}

fn split_at(m: &mut Machine, message: Message<'_>, count: usize) -> Result<Value, Halt> {
    let front = m.take_items(message.receiver, count, message.site)?;
    let back = m.drop_items(message.receiver, count, message.site)?;
    Ok(m.heap.tuple(&[front, back]))
}

fn joining(m: &mut Machine, message: Message<'_>) -> Reply {
    let Message { receiver: this, name, arguments, site } = message;
    let is_list = |value| m.heap.list_length(value).is_some();
    Ok(Some(match (name, arguments) {
        (":::" | "#:::" | "++:" | "prependedAll", &[front]) if is_list(this) => {
            let front = m.items(front, site)?;
            m.prepend(&front, this)?
        }
        (
            "++" | "concat" | "union" | "appendedAll" | ":++" | "append" | "lazyAppendedAll",
            &[back],
        ) => {
            let shares_back = is_list(this) && is_list(back);
            let mut items = m.items(this, site)?;
            if shares_back {
                return m.prepend(&items, back).map(Some);
            }
            m.gather(&mut items, back, site)?;
            // Two options make a list, however few items they hold.
            let is_option = m.conforms(this, &crate::lang::Type::named("Option"));
            m.rebuild(if is_option { Value::NIL } else { this }, items)?
        }
        (":+" | "appended" | "+:" | "prepended", &[item]) => {
            let mut items = m.items(this, site)?;
            items.insert(if matches!(name, ":+" | "appended") { items.len() } else { 0 }, item);
            m.rebuild(this, items)?
        }
        ("reverse" | "reverseIterator", []) => {
            let mut items = m.items(this, site)?;
            items.reverse();
            m.rebuild(this, items)?
        }
        ("updated", &[index, item]) => {
            m.method(this, "apply", &[index], site)?;
            let mut items = m.items(this, site)?;
            items[m.expect_count(index, site)?] = item;
            m.rebuild(this, items)?
        }
        ("padTo", &[length, item]) => {
            let (mut items, length) = (m.items(this, site)?, m.expect_count(length, site)?);
            m.afford(length.saturating_mul(size_of::<Value>()))?;
            items.resize(length.max(items.len()), item);
            m.rebuild(this, items)?
        }
        ("grouped" | "sliding", &[size]) => {
            let (items, size) = (m.items(this, site)?, m.expect_count(size, site)?);
            if size == 0 {
                return Err(Halt::error(site, format!("`{name}` needs a size of 1 or more")));
            }
            let groups: Vec<_> = match name == "sliding" && items.len() >= size {
                true => items.windows(size).collect(),
                false => items.chunks(size).collect(),
            };
            let groups = groups.into_iter().map(|group| m.rebuild(this, group.to_vec()));
            let groups: Vec<_> = groups.collect::<Result<_, _>>()?;
            m.new_list(&groups)?
        }
        ("tails" | "inits", []) => {
            let (length, mut parts) = (m.length(this)?, vec![this]);
            for _ in 0..length {
                parts.push(m.method(parts[parts.len() - 1], &name[..4], &[], site)?);
            }
            m.new_list(&parts)?
        }
        ("transpose", []) => {
            let mut columns: Vec<Vec<Value>> = Vec::new();
            for (index, row) in m.items(this, site)?.into_iter().enumerate() {
                let row = m.items(row, site)?;
                if index == 0 {
                    columns.resize(row.len(), Vec::new());
                } else if row.len() != columns.len() {
                    return Err(Halt::error(site, "`transpose` needs rows of one length"));
                }
                m.afford((index + 1) * row.len() * size_of::<Value>())?;
                columns.iter_mut().zip(row).for_each(|(column, item)| column.push(item));
            }
            let columns: Vec<_> =
                columns.iter().map(|it| m.new_list(it)).collect::<Result<_, _>>()?;
            m.new_list(&columns)?
        }
        ("indices", []) => {
            let length = m.length(this)?;
            m.range(0, length as i64, 1, false, site)?
        }
        (
            "toList" | "toSeq" | "toVector" | "toArray" | "toIndexedSeq" | "toStream"
            | "toLazyList" | "toIterable" | "toIterator" | "iterator" | "view" | "force"
            | "toCharArray",
            [],
        ) => {
            if is_list(this) {
                return Ok(Some(this));
            }
            let items = m.items(this, site)?;
            m.new_list(&items)?
        }
        ("toSet", []) => {
            let items = m.items(this, site)?;
            m.new_set(items)?
        }
        ("toMap", []) => {
            let items = m.items(this, site)?;
            items.iter().try_for_each(|&item| m.expect_pair(item, site).map(drop))?;
            m.new_map(items)?
        }
        _ => return Ok(None),
    }))
}
