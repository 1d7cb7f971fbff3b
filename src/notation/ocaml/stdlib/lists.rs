//! Functions on lists.

use super::{Outcome, content, passes, raise};
use crate::lang::{Builtin, Halt, Machine, Tag, Value, View};
use crate::source::Span;

pub(crate) static CONS: Builtin =
    Builtin::new("List.cons Seq.cons", 2, |m, a, at| join(m, &a[..1], a[1], at));

pub(super) static ALL: &[Builtin] = &[
    Builtin::new("@ List.append Seq.append", 2, |m, a, at| {
        items(m, a[0], at).and_then(|front| join(m, &front, a[1], at))
    }),
    Builtin::new("List.rev List.reverse", 1, |m, a, at| reversed(m, a[0], Value::NIL, at)),
    Builtin::new("List.rev_append", 2, |m, a, at| reversed(m, a[0], a[1], at)),
    Builtin::new("List.length", 1, |m, a, at| {
        length(m, a[0], at).map(|length| m.heap.int(length as i64))
    }),
    Builtin::new("List.is_empty", 1, |m, a, at| Ok((length(m, a[0], at)? == 0).into())),
    Builtin::new("List.hd", 1, |m, a, at| Ok(split(m, a[0], "hd", at)?.0)),
    Builtin::new("List.tl", 1, |m, a, at| Ok(split(m, a[0], "tl", at)?.1)),
    Builtin::new("List.nth", 2, |m, a, at| {
        nth(m, a, at)?.ok_or_else(|| raise(m, "Failure", "nth", at))
    }),
    Builtin::new("List.nth_opt", 2, |m, a, at| nth(m, a, at).map(|item| m.new_option(item))),
    Builtin::new("List.mem", 2, |m, a, at| Ok(items(m, a[1], at)?.contains(&a[0]).into())),
    Builtin::new("List.concat List.flatten", 1, |m, a, at| {
        gather(m, a[0], at, |m, _, list| items(m, list, at))
    }),
    Builtin::new("List.map Seq.map", 2, |m, a, at| {
        gather(m, a[1], at, |m, _, item| Ok([m.call(a[0], &[item], at)?]))
    }),
    Builtin::new("List.mapi", 2, |m, a, at| {
        gather(m, a[1], at, |m, index, item| {
            let index = m.heap.int(index as i64);
            Ok([m.call(a[0], &[index, item], at)?])
        })
    }),
    Builtin::new("List.rev_map", 2, |m, a, at| {
        let mapped = gather(m, a[1], at, |m, _, item| Ok([m.call(a[0], &[item], at)?]))?;
        reversed(m, mapped, Value::NIL, at)
    }),
    Builtin::new("List.iter Seq.iter", 2, |m, a, at| {
        gather(m, a[1], at, |m, _, item| m.call(a[0], &[item], at).map(|_| None))
            .map(|_| Value::UNIT)
    }),
    Builtin::new("List.filter List.find_all Seq.filter", 2, |m, a, at| keep(m, a, true, at)),
    Builtin::new("List.partition", 2, |m, a, at| {
        let halves = [keep(m, a, true, at)?, keep(m, a, false, at)?];
        m.new_compound(Tag::Tuple, &halves)
    }),
    Builtin::new("List.filter_map Seq.filter_map", 2, |m, a, at| {
        gather(m, a[1], at, |m, _, item| {
            m.call(a[0], &[item], at).and_then(|option| content(m, option, at))
        })
    }),
    Builtin::new("List.concat_map Seq.flat_map", 2, |m, a, at| {
        gather(m, a[1], at, |m, _, item| {
            m.call(a[0], &[item], at).and_then(|list| items(m, list, at))
        })
    }),
    Builtin::new("List.fold_left Seq.fold_left", 3, |m, a, at| {
        items(m, a[2], at)?
            .into_iter()
            .try_fold(a[1], |so_far, item| m.call(a[0], &[so_far, item], at))
    }),
    Builtin::new("List.fold_right", 3, |m, a, at| {
        items(m, a[1], at)?
            .into_iter()
            .try_rfold(a[2], |so_far, item| m.call(a[0], &[item, so_far], at))
    }),
    Builtin::new("List.exists", 2, |m, a, at| Ok(first(m, a, true, at)?.is_some().into())),
    Builtin::new("List.for_all", 2, |m, a, at| Ok(first(m, a, false, at)?.is_none().into())),
    Builtin::new("List.find", 2, |m, a, at| {
        first(m, a, true, at)?.ok_or_else(|| raise(m, "Not_found", "", at))
    }),
    Builtin::new("List.find_opt", 2, |m, a, at| {
        first(m, a, true, at).map(|item| m.new_option(item))
    }),
    Builtin::new("List.assoc", 2, |m, a, at| {
        associated(m, a, at)?.ok_or_else(|| raise(m, "Not_found", "", at))
    }),
    Builtin::new("List.assoc_opt", 2, |m, a, at| {
        associated(m, a, at).map(|value| m.new_option(value))
    }),
    Builtin::new("List.mem_assoc", 2, |m, a, at| Ok(associated(m, a, at)?.is_some().into())),
    Builtin::new("List.init", 2, |m, a, at| {
        generate(m, a, "List.init", at).and_then(|made| m.new_list(&made))
    }),
    Builtin::new("List.split", 1, |m, a, at| {
        let firsts = gather(m, a[0], at, |m, _, pair| Ok([m.expect_pair(pair, at)?.0]))?;
        let seconds = gather(m, a[0], at, |m, _, pair| Ok([m.expect_pair(pair, at)?.1]))?;
        m.new_compound(Tag::Tuple, &[firsts, seconds])
    }),
    Builtin::new("List.combine", 2, |m, a, at| {
        let seconds = items(m, a[1], at)?;
        if length(m, a[0], at)? != seconds.len() {
            return Err(raise(m, "Invalid_argument", "List.combine", at));
        }
        gather(m, a[0], at, |m, index, item| {
            Ok([m.new_compound(Tag::Tuple, &[item, seconds[index]])?])
        })
    }),
    Builtin::new("List.sort List.stable_sort", 2, |m, a, at| sorted(m, a, false, at)),
    Builtin::new("List.sort_uniq", 2, |m, a, at| sorted(m, a, true, at)),
];

fn length(m: &Machine, list: Value, at: Span) -> Result<usize, Halt> {
    m.heap.list_length(list).ok_or_else(|| m.mismatch("a list", list, at))
}

pub(super) fn items(m: &mut Machine, list: Value, at: Span) -> Result<Vec<Value>, Halt> {
    length(m, list, at)?;
    m.items(list, at)
}

fn join(m: &mut Machine, front: &[Value], back: Value, at: Span) -> Outcome {
    length(m, back, at)?;
    m.prepend(front, back)
}

fn reversed(m: &mut Machine, list: Value, back: Value, at: Span) -> Outcome {
    let mut front = items(m, list, at)?;
    front.reverse();
    join(m, &front, back, at)
}

fn split(m: &mut Machine, list: Value, name: &str, at: Span) -> Result<(Value, Value), Halt> {
    match m.heap.view(list) {
        View::Cons(head, tail) => Ok((head, tail)),
        View::Nil => Err(raise(m, "Failure", name, at)),
        _ => Err(m.mismatch("a list", list, at)),
    }
}

fn nth(m: &mut Machine, a: &[Value], at: Span) -> Result<Option<Value>, Halt> {
    let index = usize::try_from(m.expect_int(a[1], at)?)
        .map_err(|_| raise(m, "Invalid_argument", "List.nth", at))?;
    m.spend(index.min(length(m, a[0], at)?) as u64)?;
    Ok(m.heap.list_items(a[0]).nth(index))
}

/// The list of all that `each` makes of the items and their indices.
fn gather<I: IntoIterator<Item = Value>>(
    m: &mut Machine,
    list: Value,
    at: Span,
    mut each: impl FnMut(&mut Machine, usize, Value) -> Result<I, Halt>,
) -> Outcome {
    let mut gathered = Vec::new();
    for (index, item) in items(m, list, at)?.into_iter().enumerate() {
        gathered.extend(each(m, index, item)?);
        m.afford(size_of_val(&gathered[..]))?;
    }
    m.new_list(&gathered)
}

fn keep(m: &mut Machine, a: &[Value], wanted: bool, at: Span) -> Outcome {
    gather(m, a[1], at, |m, _, item| Ok((passes(m, a[0], item, at)? == wanted).then_some(item)))
}

fn first(m: &mut Machine, a: &[Value], wanted: bool, at: Span) -> Result<Option<Value>, Halt> {
    for item in items(m, a[1], at)? {
        if passes(m, a[0], item, at)? == wanted {
            return Ok(Some(item));
        }
    }
    Ok(None)
}

fn associated(m: &mut Machine, a: &[Value], at: Span) -> Result<Option<Value>, Halt> {
    let pairs = items(m, a[1], at)?.into_iter().map(|pair| m.expect_pair(pair, at));
    Ok(pairs
        .collect::<Result<Vec<_>, _>>()?
        .into_iter()
        .find_map(|(key, value)| (key == a[0]).then_some(value)))
}

/// `f 0`, `f 1`, … for a count and a function.
pub(super) fn generate(
    m: &mut Machine,
    a: &[Value],
    name: &str,
    at: Span,
) -> Result<Vec<Value>, Halt> {
    let count = usize::try_from(m.expect_int(a[0], at)?)
        .map_err(|_| raise(m, "Invalid_argument", name, at))?;
    m.afford(count.saturating_mul(size_of::<Value>()))?;
    let make = |index| {
        let index = m.heap.int(index as i64);
        m.call(a[1], &[index], at)
    };
    (0..count).map(make).collect()
}

/// By insertion, because the file's comparison may fail or contradict itself.
fn sorted(m: &mut Machine, a: &[Value], unique: bool, at: Span) -> Outcome {
    let mut sorted: Vec<Value> = Vec::new();
    for item in items(m, a[1], at)? {
        let (mut low, mut high, mut met) = (0, sorted.len(), false);
        while low < high {
            let middle = low.midpoint(high);
            let order = m
                .call(a[0], &[item, sorted[middle]], at)
                .and_then(|order| m.expect_int(order, at))?;
            met |= order == 0;
            if order < 0 { high = middle } else { low = middle + 1 }
        }
        m.spend_on_bytes(sorted.len() - low)?;
        if !(unique && met) {
            sorted.insert(low, item);
        }
    }
    m.new_list(&sorted)
}
