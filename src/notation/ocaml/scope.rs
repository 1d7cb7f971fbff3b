//! What each name stands for at a place in the file.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::primitive::Primitive;
use super::sort::Sort;
use crate::lang::{CtorId, DefId, Local};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Space {
    Value,
    Constructor,
    Field,
    Module,
}

#[derive(Clone, Debug)]
pub(super) enum Entity {
    Global(DefId, Sort),
    Local(Local, Sort),
    /// A local of a `let rec` that is not a function.
    Thunk(Local, Sort),
    Primitive(Primitive),
    /// Only while sorts are worked out.
    Sorted(Sort),
    /// A variant's constructor, or a field's record.
    Constructor(CtorId),
    /// `Failure` and the other exceptions of the standard library, and whether it has a message.
    Exception(&'static str, bool),
    /// A constructor that only wraps a parser's function, as in `P of (char list -> …)`.
    Wrapper,
    Module(Module),
}

pub(super) type Entry = (Space, String, Entity);

#[derive(Clone, Debug, Default)]
pub(super) struct Module {
    /// Later entries hide earlier ones.
    pub entries: Rc<Vec<Entry>>,
    /// The real module has members that this one lacks.
    pub partial: bool,
}

impl Module {
    pub fn get(&self, space: Space, name: &str) -> Option<&Entity> {
        let found = self.entries.iter().rev().find(|entry| entry.0 == space && entry.1 == name);
        found.map(|entry| &entry.2)
    }
}

#[derive(Default)]
pub(super) struct Scope {
    /// Each with the index of the entry that it hides, and whether its module exports it.
    entries: Vec<(Entry, Option<usize>, bool)>,
    latest: [FxHashMap<String, usize>; 4],
}

impl Scope {
    pub fn bind(&mut self, space: Space, name: &str, entity: Entity) {
        self.push((space, name.to_owned(), entity), true);
    }

    /// `open` makes names visible; `include` exports them as well.
    pub fn open(&mut self, module: &Module, exported: bool) {
        module.entries.iter().for_each(|entry| self.push(entry.clone(), exported));
    }

    fn push(&mut self, entry: Entry, exported: bool) {
        let hidden = self.latest[entry.0 as usize].insert(entry.1.clone(), self.entries.len());
        self.entries.push((entry, hidden, exported));
    }

    /// The meanings of a name, the visible one first.
    pub fn all(&self, space: Space, name: &str) -> impl Iterator<Item = &Entity> + use<'_> {
        let latest = self.latest[space as usize].get(name).copied();
        std::iter::successors(latest, |&at| self.entries[at].1).map(|at| &self.entries[at].0.2)
    }

    pub fn get(&self, space: Space, name: &str) -> Option<&Entity> {
        self.all(space, name).next()
    }

    pub fn names(&self, space: Space) -> impl Iterator<Item = &str> {
        self.latest[space as usize].keys().map(String::as_str)
    }

    pub fn mark(&self) -> usize {
        self.entries.len()
    }

    /// Forgets what was bound since a mark, and returns it as a module.
    pub fn close(&mut self, mark: usize) -> Module {
        let mut exports = Vec::new();
        for (entry, hidden, exported) in self.entries.drain(mark..).rev() {
            let latest = &mut self.latest[entry.0 as usize];
            match hidden {
                Some(hidden) => latest.insert(entry.1.clone(), hidden),
                None => latest.remove(&entry.1),
            };
            exports.extend(exported.then_some(entry));
        }
        exports.reverse();
        Module { entries: Rc::new(exports), partial: false }
    }
}
