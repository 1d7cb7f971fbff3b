//! One way to read and to rebuild every kind of collection.

use crate::lang::{CtorId, Halt, Heap, Machine, Tag, Value, View};
use crate::source::Span;

/// A place in a collection. It borrows nothing, so code can run between two items.
#[derive(Clone, Copy)]
pub(in crate::lang) struct Cursor {
    collection: Value,
    /// Bytes of a string, or parts of a compound.
    passed: usize,
}

impl Cursor {
    #[inline]
    pub fn next(&mut self, heap: &Heap) -> Option<Value> {
        match heap.view(self.collection) {
            View::Cons(head, tail) => {
                self.collection = tail;
                Some(head)
            }
            View::Text(text) => {
                let character = text[self.passed..].chars().next()?;
                self.passed += character.len_utf8();
                Some(character.into())
            }
            View::Compound(_, parts) => {
                parts.get(self.passed).copied().inspect(|_| self.passed += 1)
            }
            _ => None,
        }
    }
}

impl Machine {
    /// For a list, a string, an option, a set or a map.
    pub(in crate::lang) fn cursor(&self, collection: Value) -> Option<Cursor> {
        match self.heap.view(collection) {
            View::Compound(Tag::Set | Tag::Map, [_, _, ..]) => {
                let collection = self.orders.get(&collection).copied().unwrap_or(collection);
                Some(Cursor { collection, passed: 0 })
            }
            View::Nil
            | View::Cons(..)
            | View::Text(_)
            | View::Compound(
                Tag::Set | Tag::Map | Tag::Constructor(CtorId::NONE | CtorId::SOME),
                _,
            ) => Some(Cursor { collection, passed: 0 }),
            _ => None,
        }
    }

    pub(super) fn expect_cursor(&self, collection: Value, site: Span) -> Result<Cursor, Halt> {
        self.cursor(collection).ok_or_else(|| self.mismatch("a collection", collection, site))
    }

    pub fn items(&mut self, collection: Value, site: Span) -> Result<Vec<Value>, Halt> {
        let mut cursor = self.expect_cursor(collection, site)?;
        let length = self.length(collection)?;
        self.afford(length * size_of::<Value>())?;
        self.spend(length as u64 / 2)?;
        Ok(std::iter::from_fn(|| cursor.next(&self.heap)).collect())
    }

    pub(super) fn length(&mut self, collection: Value) -> Result<usize, Halt> {
        let length = match self.heap.view(collection) {
            View::Text(text) => text.chars().count(),
            View::Compound(_, parts) => return Ok(parts.len()),
            _ => return Ok(self.heap.list_length(collection).unwrap_or(0)),
        };
        self.spend(length as u64 / 128)?;
        Ok(length)
    }

    /// The first item for which `wanted` holds, and its index.
    pub(super) fn scan(
        &mut self,
        collection: Value,
        site: Span,
        mut wanted: impl FnMut(&mut Self, Value) -> Result<bool, Halt>,
    ) -> Result<Option<(usize, Value)>, Halt> {
        let (mut cursor, mut index) = (self.expect_cursor(collection, site)?, 0);
        while let Some(item) = cursor.next(&self.heap) {
            self.spend(1)?;
            if wanted(self, item)? {
                return Ok(Some((index, item)));
            }
            index += 1;
        }
        Ok(None)
    }

    /// All but the first `count` items, in time that does not depend on how many those are.
    pub(super) fn drop_items(
        &mut self,
        collection: Value,
        count: usize,
        site: Span,
    ) -> Result<Value, Halt> {
        let mut cursor = self.skip(collection, count, site)?;
        match self.heap.view(collection) {
            View::Text(text) => Ok(self.heap.substring(collection, cursor.passed..text.len())),
            View::Compound(..) => {
                let items = std::iter::from_fn(|| cursor.next(&self.heap)).collect();
                self.rebuild(collection, items)
            }
            _ => Ok(cursor.collection),
        }
    }

    pub(super) fn take_items(
        &mut self,
        collection: Value,
        count: usize,
        site: Span,
    ) -> Result<Value, Halt> {
        if self.heap.as_text(collection).is_some() {
            let end = self.skip(collection, count, site)?.passed;
            return Ok(self.heap.substring(collection, 0..end));
        }
        let mut cursor = self.expect_cursor(collection, site)?;
        let items = std::iter::from_fn(|| cursor.next(&self.heap)).take(count).collect();
        self.rebuild(collection, items)
    }

    pub(super) fn skip(
        &mut self,
        collection: Value,
        count: usize,
        site: Span,
    ) -> Result<Cursor, Halt> {
        let mut cursor = self.expect_cursor(collection, site)?;
        let skipped = std::iter::from_fn(|| cursor.next(&self.heap)).take(count).count();
        self.spend(skipped as u64 / 4)?;
        Ok(cursor)
    }

    /// A collection of the same kind as `model` if the items suit it, and otherwise a list.
    pub(super) fn rebuild(&mut self, model: Value, items: Vec<Value>) -> Result<Value, Halt> {
        let is_pair =
            |it: &Value| matches!(self.heap.view(*it), View::Compound(Tag::Tuple, [_, _]));
        let character = |&item: &Value| match self.heap.view(item) {
            View::Char(character) => Some(character),
            _ => None,
        };
        match self.heap.view(model) {
            View::Text(_) => match items.iter().map(character).collect::<Option<String>>() {
                Some(text) => self.new_text(&text),
                None => self.new_list(&items),
            },
            View::Compound(Tag::Set, _) => self.new_set(items),
            View::Compound(Tag::Map, _) if items.iter().all(is_pair) => self.new_map(items),
            View::Compound(Tag::Constructor(_), _) if items.len() <= 1 => {
                Ok(self.new_option(items.first().copied()))
            }
            _ => self.new_list(&items),
        }
    }

    /// Adds the items of a collection, if there is memory for them.
    pub(super) fn gather(
        &mut self,
        all: &mut Vec<Value>,
        more: Value,
        site: Span,
    ) -> Result<(), Halt> {
        let more = self.items(more, site)?;
        self.afford((all.len() + more.len()) * size_of::<Value>())?;
        all.extend(more);
        self.spend(1)
    }
}
