//! Sets and maps.

use super::Reply;
use crate::lang::dispatch::Message;
use crate::lang::{Halt, Machine, Tag, Value, View};

impl Machine {
    pub(in crate::lang) fn new_set(&mut self, mut items: Vec<Value>) -> Result<Value, Halt> {
        self.spend(items.len() as u64)?;
        items.sort();
        items.dedup();
        self.new_compound(Tag::Set, &items)
    }

    /// Of two pairs with one key, the later stays.
    pub(super) fn new_map(&mut self, mut pairs: Vec<Value>) -> Result<Value, Halt> {
        self.spend(2 * pairs.len() as u64)?;
        pairs.reverse();
        pairs.sort_by_key(|&pair| self.heap.parts(pair)[0]);
        pairs.dedup_by_key(|pair| self.heap.parts(*pair)[0]);
        self.new_compound(Tag::Map, &pairs)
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
