//! What atoms give.

use super::examples::text_matching;
use super::{Network, NodeId};
use crate::explain::shapes::Shape;
use crate::lang::{Atom, CtorId, Kind, RestForm, Tag, Value, View};

impl Network {
    pub(super) fn atom_when_empty(&mut self, atom: Atom, id: NodeId) -> Option<Value> {
        let (nothing, site) = (self.machine.heap.text(""), self.nodes[id].site);
        match atom {
            Atom::Success(value) => Some(value),
            Atom::End => Some(Value::UNIT),
            Atom::Literal(text) => (text == nothing).then_some(text),
            Atom::Regex(pattern) => {
                let length = self.build(|machine| machine.match_regex(pattern, nothing, 0, site));
                length.flatten().map(|_| nothing)
            }
            Atom::HandWritten { .. } => self.try_hand_written(id, None),
            _ => None,
        }
    }

    pub(super) fn example_of_atom(&mut self, atom: Atom, id: NodeId) -> Option<Value> {
        let reads_text = self.nodes[id].reads_text;
        let example = match atom {
            Atom::Failure => return None,
            Atom::End => Some(Value::UNIT),
            Atom::Literal(value) | Atom::Exactly(value) | Atom::Success(value) => Some(value),
            Atom::Regex(pattern) => {
                let text = text_matching(self.machine.heap.as_text(pattern).unwrap_or_default());
                Some(self.machine.heap.text(&text))
            }
            Atom::Any | Atom::Satisfying(_) if !reads_text => {
                Some(self.placeholder(&self.token.clone().unwrap_or_default()))
            }
            Atom::Through(_) if !reads_text => {
                self.tokens().into_iter().find_map(|token| self.try_item(id, token))
            }
            Atom::Any | Atom::Satisfying(_) | Atom::Through(_) => {
                characters().find_map(|character| self.try_item(id, character.into()))
            }
            Atom::HandWritten { .. } if reads_text => {
                characters().find_map(|character| self.try_hand_written(id, Some(character.into())))
            }
            Atom::HandWritten { .. } => {
                self.tokens().into_iter().find_map(|token| self.try_hand_written(id, Some(token)))
            }
        };
        Some(example.or(self.nodes[id].empty).unwrap_or_else(|| self.opaque()))
    }

    /// What an atom that consumes one item makes of this one.
    pub fn try_item(&mut self, id: NodeId, item: Value) -> Option<Value> {
        let (kind, site) = (self.nodes[id].kind, self.nodes[id].site);
        let mut apply = |function| self.attempt(|machine| machine.apply(function, item, site)).ok();
        match kind {
            Kind::Atom(Atom::Any) => Some(item),
            Kind::Atom(Atom::Satisfying(test)) => (apply(test)? == Value::TRUE).then_some(item),
            Kind::Atom(Atom::Through(function)) => {
                let answer = apply(function)?;
                match self.machine.heap.view(answer) {
                    View::Compound(Tag::Constructor(CtorId::SOME), &[value]) => Some(value),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    /// What it makes of an input of one item, or of none.
    fn try_hand_written(&mut self, id: NodeId, item: Option<Value>) -> Option<Value> {
        let super::Node { kind, site, reads_text, .. } = self.nodes[id];
        let Kind::Atom(Atom::HandWritten { function, rest }) = kind else {
            return None;
        };
        let heap = &mut self.machine.heap;
        let input = match (rest, item.map(|item| heap.view(item))) {
            (RestForm::Text, Some(View::Char(character))) => heap.text(&character.to_string()),
            (RestForm::Text, None) if reads_text => heap.text(""),
            _ => heap.list(item.as_slice()),
        };
        let pairs = self.attempt(|machine| {
            let result = machine.apply(function, input, site)?;
            machine.pairs_in(result, site)
        });
        Some(pairs.ok()?.first()?.0)
    }

    /// One token of each kind.
    fn tokens(&mut self) -> Vec<Value> {
        const MOST: usize = 200;
        let family = match &self.token {
            Some(Shape::Named(name, _)) => Some(name.as_str()),
            _ => None,
        };
        let classes = (0..).map(CtorId).zip(self.program().constructors());
        let fitting = classes.filter(|(id, class)| {
            *id > CtorId::NULL && family.is_none_or(|family| class.is_a(family))
        });
        let ids: Vec<_> = fitting.map(|(id, _)| id).take(MOST).collect();
        ids.into_iter().map(|id| self.instance(id)).collect()
    }
}

/// `1` comes first, because it converts to a number that can be divided by.
pub(super) fn characters() -> impl Iterator<Item = char> {
    "1a".chars().chain(' '..='~').chain("\n\t".chars())
}
