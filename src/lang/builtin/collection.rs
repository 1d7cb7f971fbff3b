//! Methods that search a collection, or sum it up in one value.

use std::cmp::Ordering;

use super::Reply;
use crate::lang::dispatch::Message;
use crate::lang::{Halt, Machine, Value};

pub(super) fn methods(m: &mut Machine, message: Message<'_>) -> Reply {
    let Message { receiver: this, name, arguments, site } = message;
    Ok(Some(match (name, arguments) {
        ("mkString", [] | [_] | [_, _, _]) => {
            let texts = arguments.iter().map(|&it| m.expect_text(it, site).map(str::to_owned));
            match &texts.collect::<Result<Vec<_>, _>>()?[..] {
                [open, gap, close] => m.join(this, [open, gap, close], site)?,
                gap => m.join(this, ["", &gap.concat(), ""], site)?,
            }
        }
        ("contains" | "indexOf", &[wanted]) => {
            let found = m.scan(this, site, |m, item| Ok(m.equal(item, wanted)))?;
            if name == "contains" { found.is_some().into() } else { m.index(found.map(|it| it.0)) }
        }
        ("exists" | "find" | "indexWhere", &[test]) => {
            let found = m.scan(this, site, |m, item| m.test(test, item, site))?;
            match name {
                "exists" => found.is_some().into(),
                "find" => m.new_option(found.map(|(_, item)| item)),
                _ => m.index(found.map(|(index, _)| index)),
            }
        }
        ("forall", &[test]) => {
            m.scan(this, site, |m, item| Ok(!m.test(test, item, site)?))?.is_none().into()
        }
        ("lastIndexOf", &[wanted]) => {
            let index = m.items(this, site)?.iter().rposition(|&item| item == wanted);
            m.index(index)
        }
        ("findLast", &[test]) => {
            let passed = m.method(this, "filter", &[test], site)?;
            m.method(passed, "lastOption", &[], site)?
        }
        ("lengthCompare", &[other]) => {
            let order = (m.length(this)? as i64).cmp(&m.expect_int(other, site)?);
            m.heap.int(order as i64)
        }
        ("lastIndexWhere", &[test]) => {
            let mut last = None;
            for (index, item) in m.items(this, site)?.into_iter().enumerate() {
                last = m.test(test, item, site)?.then_some(index).or(last);
            }
            m.index(last)
        }
        ("collectFirst", &[function]) => {
            let mut found = None;
            m.scan(this, site, |m, item| {
                found = m.call_if_defined(function, item, site)?;
                Ok(found.is_some())
            })?;
            m.new_option(found)
        }
        ("count", &[test]) => {
            let mut count = 0;
            for item in m.items(this, site)? {
                count += usize::from(m.test(test, item, site)?);
            }
            m.count(count)
        }
        ("foreach", &[action]) => {
            m.scan(this, site, |m, item| m.call(action, &[item], site).map(|_| false))?;
            Value::UNIT
        }
        ("foldLeft" | "fold" | "/:", &[start, step]) => {
            let mut items = m.items(this, site)?.into_iter();
            items.try_fold(start, |sum, item| m.call(step, &[sum, item], site))?
        }
        ("foldRight" | ":\\", &[start, step]) => {
            let mut items = m.items(this, site)?.into_iter();
            items.try_rfold(start, |sum, item| m.call(step, &[item, sum], site))?
        }
        ("sum" | "product", []) => {
            let (start, operator) = if name == "sum" { (0, "+") } else { (1, "*") };
            let (start, mut items) = (m.heap.int(start), m.items(this, site)?.into_iter());
            items.try_fold(start, |sum, item| m.method(sum, operator, &[item], site))?
        }
        _ => {
            let plain = name.strip_suffix("Option");
            let Some(result) = reduce(m, Message { name: plain.unwrap_or(name), ..message })?
            else {
                return Ok(None);
            };
            match plain {
                Some(_) => m.new_option(result),
                None => result
                    .ok_or_else(|| Halt::error(site, format!("`{name}` of an empty collection")))?,
            }
        }
    }))
}

/// The methods that have no answer for an empty collection.
fn reduce(m: &mut Machine, message: Message<'_>) -> Result<Option<Option<Value>>, Halt> {
    let Message { receiver: this, name, arguments, site } = message;
    let mut best: Option<(Value, Value)> = None;
    match (name, arguments) {
        ("reduce" | "reduceLeft" | "reduceRight", &[step]) => {
            let mut items = m.items(this, site)?.into_iter();
            let result = match name {
                "reduceRight" => items.next_back().map(|last| {
                    items.try_rfold(last, |sum, item| m.call(step, &[item, sum], site))
                }),
                _ => items.next().map(|first| {
                    items.try_fold(first, |sum, item| m.call(step, &[sum, item], site))
                }),
            };
            return result.transpose().map(Some);
        }
        ("max" | "min", []) | ("maxBy" | "minBy", [_]) => {
            let better = if name.starts_with("max") { Ordering::Greater } else { Ordering::Less };
            for item in m.items(this, site)? {
                let key = arguments.first().map_or(Ok(item), |&key| m.call(key, &[item], site))?;
                match best {
                    Some((other, _)) if m.compare(key, other, site)? != better => {}
                    _ => best = Some((key, item)),
                }
            }
        }
        _ => return Ok(None),
    }
    Ok(Some(best.map(|(_, item)| item)))
}
