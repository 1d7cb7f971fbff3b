//! Methods that make one collection of another.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::Reply;
use crate::lang::dispatch::Message;
use crate::lang::{Halt, Machine, Value};

pub(super) fn methods(m: &mut Machine, message: Message<'_>) -> Reply {
    let Message { receiver: this, name, arguments, site } = message;
    let mut made = Vec::new();
    match (name, arguments) {
        ("map", &[function]) => {
            made = m.items(this, site)?;
            for item in &mut made {
                *item = m.call(function, &[*item], site)?;
            }
        }
        ("flatMap", [_]) | ("flatten", []) => {
            for item in m.items(this, site)? {
                let more = arguments.first().map_or(Ok(item), |&it| m.call(it, &[item], site))?;
                m.gather(&mut made, more, site)?;
            }
        }
        ("filter" | "withFilter" | "filterNot" | "partition", &[test]) => {
            let mut others = Vec::new();
            for item in m.items(this, site)? {
                let passes = m.test(test, item, site)? != (name == "filterNot");
                if passes { &mut made } else { &mut others }.push(item);
            }
            if name == "partition" {
                let halves = [m.rebuild(this, made)?, m.rebuild(this, others)?];
                return Ok(Some(m.heap.tuple(&halves)));
            }
        }
        ("collect", &[function]) => {
            for item in m.items(this, site)? {
                made.extend(m.call_if_defined(function, item, site)?);
            }
        }
        ("distinct", []) | ("distinctBy", [_]) => {
            let mut seen = FxHashSet::default();
            for item in m.items(this, site)? {
                let key = arguments.first().map_or(Ok(item), |&it| m.call(it, &[item], site))?;
                made.extend(seen.insert(key).then_some(item));
            }
        }
        ("diff" | "intersect", &[other]) => {
            let mut counts = FxHashMap::<Value, usize>::default();
            m.items(other, site)?
                .into_iter()
                .for_each(|item| *counts.entry(item).or_default() += 1);
            made = m.items(this, site)?;
            made.retain(|item| {
                let shared =
                    counts.get_mut(item).filter(|count| **count > 0).map(|count| *count -= 1);
                shared.is_some() == (name == "intersect")
            });
        }
        ("zip", [_]) | ("zipWithIndex", []) => {
            let items = m.items(this, site)?;
            let others = match arguments {
                &[other] => m.items(other, site)?,
                _ => (0..items.len()).map(|index| m.count(index)).collect(),
            };
            for pair in items.into_iter().zip(others) {
                made.push(m.new_compound(crate::lang::Tag::Tuple, &[pair.0, pair.1])?);
            }
        }
        ("unzip", []) => {
            let pairs = m.items(this, site)?.into_iter().map(|pair| m.expect_pair(pair, site));
            let (left, right) = pairs.collect::<Result<(Vec<_>, Vec<_>), _>>()?;
            let halves = [m.rebuild(this, left)?, m.rebuild(this, right)?];
            return Ok(Some(m.heap.tuple(&halves)));
        }
        ("scanLeft", &[mut sum, step]) => {
            made.push(sum);
            for item in m.items(this, site)? {
                sum = m.call(step, &[sum, item], site)?;
                made.push(sum);
            }
        }
        ("groupBy", &[key]) => {
            let mut groups = IndexMap::<Value, Vec<Value>, FxBuildHasher>::default();
            for item in m.items(this, site)? {
                groups.entry(m.call(key, &[item], site)?).or_default().push(item);
            }
            for (key, group) in groups {
                let group = m.rebuild(this, group)?;
                made.push(m.heap.tuple(&[key, group]));
            }
            return m.new_map(made).map(Some);
        }
        ("sorted", []) | ("sortBy" | "sortWith", [_]) => {
            let mut keyed = Vec::new();
            for item in m.items(this, site)? {
                let key =
                    if name == "sortBy" { m.call(arguments[0], &[item], site)? } else { item };
                keyed.push((key, item));
            }
            let sorted = sort(&keyed, &mut |(left, _), (right, _)| match name {
                "sortWith" => Ok(m.call(arguments[0], &[left, right], site)? == Value::TRUE),
                _ => Ok(m.compare(left, right, site)?.is_lt()),
            })?;
            made.extend(sorted.into_iter().map(|(_, item)| item));
        }
        _ => return Ok(None),
    }
    m.rebuild(this, made).map(Some)
}

/// A stable merge sort. The standard one cannot stop at an error, and may panic if the user's
/// order is not one.
fn sort<T: Copy>(
    items: &[T],
    less: &mut impl FnMut(T, T) -> Result<bool, Halt>,
) -> Result<Vec<T>, Halt> {
    if items.len() < 2 {
        return Ok(items.to_vec());
    }
    let (front, back) = items.split_at(items.len() / 2);
    let (front, back) = (sort(front, less)?, sort(back, less)?);
    let (mut front, mut back, mut merged) =
        (&front[..], &back[..], Vec::with_capacity(items.len()));
    while let (&[left, ..], &[right, ..]) = (front, back) {
        let half = if less(right, left)? { &mut back } else { &mut front };
        merged.extend(half.split_off_first());
    }
    merged.extend(front.iter().chain(back));
    Ok(merged)
}
