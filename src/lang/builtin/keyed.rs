//! Sets and maps.

use super::Reply;
use crate::lang::dispatch::Message;
use crate::lang::eval::Values;
use crate::lang::{Halt, Heap, Machine, Tag, Value, View};

/// Scala keeps so many items in the order of insertion, and hashes more.
const MOST_IN_ORDER: usize = 4;

/// Enough of the first items to order a small collection, even with repeats among them.
fn few(items: &[Value]) -> Values {
    Values::from_slice(&items[..items.len().min(8 * MOST_IN_ORDER)])
}

impl Machine {
    pub(in crate::lang) fn new_set(&mut self, mut items: Vec<Value>) -> Result<Value, Halt> {
        self.spend(items.len() as u64)?;
        let written = few(&items);
        items.sort();
        items.dedup();
        let set = self.new_compound(Tag::Set, &items)?;
        self.keep_order(set, written, |_, item| item)
    }

    /// Of two pairs with one key, the later stays.
    pub(super) fn new_map(&mut self, mut pairs: Vec<Value>) -> Result<Value, Halt> {
        self.spend(2 * pairs.len() as u64)?;
        let written = few(&pairs);
        pairs.reverse();
        pairs.sort_by_key(|&pair| self.heap.parts(pair)[0]);
        pairs.dedup_by_key(|pair| self.heap.parts(*pair)[0]);
        let map = self.new_compound(Tag::Map, &pairs)?;
        self.keep_order(map, written, |heap, pair| heap.parts(pair)[0])
    }

    /// Equal collections are one value, so the order in which it was last built is kept beside it.
    fn keep_order(
        &mut self,
        collection: Value,
        written: Values,
        key: fn(&Heap, Value) -> Value,
    ) -> Result<Value, Halt> {
        let (heap, parts) = (&self.heap, self.heap.parts(collection));
        if (2..=MOST_IN_ORDER).contains(&parts.len()) {
            let mut parts = Values::from_slice(parts);
            parts.sort_by_key(|&part| {
                written
                    .iter()
                    .position(|&it| key(heap, it) == key(heap, part))
                    .unwrap_or(usize::MAX)
            });
            let list = self.new_list(&parts)?;
            self.orders.insert(collection, list);
        }
        Ok(collection)
    }

    pub(in crate::lang) fn look_up(&self, map: Value, key: Value) -> Option<Value> {
        let pairs = self.heap.parts(map);
        let index = pairs.binary_search_by_key(&key, |&pair| self.heap.parts(pair)[0]).ok()?;
        Some(self.heap.parts(pairs[index])[1])
    }
}

pub(super) fn methods(m: &mut Machine, message: Message<'_>) -> Reply {
    match m.heap.view(message.receiver) {
        View::Compound(Tag::Set, _) => set_methods(m, message),
        _ => map_methods(m, message),
    }
}

fn set_methods(m: &mut Machine, message: Message<'_>) -> Reply {
    let Message { receiver: this, name, arguments, site } = message;
    Ok(Some(match (name, arguments) {
        ("contains" | "apply", [item]) => m.heap.parts(this).binary_search(item).is_ok().into(),
        ("+" | "incl" | "-" | "excl", [_, ..]) => {
            let items = m.new_list(arguments)?;
            m.method(
                this,
                if matches!(name, "+" | "incl") { "++" } else { "diff" },
                &[items],
                site,
            )?
        }
        ("|", &[other]) => {
            let other = m.force(other, site)?;
            m.method(this, "++", &[other], site)?
        }
        ("&", [_]) => m.method(this, "intersect", arguments, site)?,
        ("--" | "&~" | "removedAll", [_]) => m.method(this, "diff", arguments, site)?,
        ("subsetOf", &[other]) => (m.method(this, "intersect", &[other], site)? == this).into(),
        _ => return Ok(None),
    }))
}

fn map_methods(m: &mut Machine, message: Message<'_>) -> Reply {
    let Message { receiver: this, name, arguments, site } = message;
    let found = arguments.first().and_then(|&key| m.look_up(this, key));
    Ok(Some(match (name, arguments) {
        ("contains" | "isDefinedAt", [_]) => found.is_some().into(),
        ("get" | "lift", [_]) => m.new_option(found),
        ("getOrElse", &[_, otherwise]) => found.map_or_else(|| m.force(otherwise, site), Ok)?,
        ("apply", &[key]) => found.ok_or_else(|| {
            let key = m.printer().brief(key, crate::lang::expect::SHOWN);
            Halt::error(site, format!("the map has no key {key}"))
        })?,
        ("updated", [_, _]) => {
            let pair = m.heap.tuple(arguments);
            m.method(this, "+", &[pair], site)?
        }
        ("+", [_, ..]) => {
            let pairs = m.new_list(arguments)?;
            m.method(this, "++", &[pairs], site)?
        }
        ("-" | "removed", &[key]) => {
            let mut pairs = m.items(this, site)?;
            pairs.retain(|&pair| m.heap.parts(pair)[0] != key);
            m.new_map(pairs)?
        }
        ("--" | "removedAll" | "filterKeys", &[other]) => {
            let mut pairs = Vec::new();
            for pair in m.items(this, site)? {
                let key = m.heap.parts(pair)[0];
                let stays = match name {
                    "filterKeys" => m.test(other, key, site)?,
                    _ => m.method(other, "contains", &[key], site)? != Value::TRUE,
                };
                pairs.extend(stays.then_some(pair));
            }
            m.new_map(pairs)?
        }
        ("keys" | "keySet" | "values", []) => {
            let (mut items, side) = (m.items(this, site)?, usize::from(name == "values"));
            items.iter_mut().for_each(|pair| *pair = m.heap.parts(*pair)[side]);
            if name == "values" { m.new_list(&items)? } else { m.new_set(items)? }
        }
        ("mapValues", &[function]) => {
            let mut pairs = m.items(this, site)?;
            for pair in &mut pairs {
                let (key, value) = m.expect_pair(*pair, site)?;
                let value = m.call(function, &[value], site)?;
                *pair = m.heap.tuple(&[key, value]);
            }
            m.new_map(pairs)?
        }
        ("view", []) => this,
        _ => return Ok(None),
    }))
}
