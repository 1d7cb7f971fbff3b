//! What a node gives, from what its operands give. Nodes are revised until nothing changes.

use super::atoms::characters;
use super::examples::{OPAQUE, SOME};
use super::{Network, NodeId};
use crate::explain::shapes::Shape;
use crate::lang::{Atom, Halt, Keep, Kind, Value};

/// A rule whose shape keeps changing contains itself, and goes by its name from then on.
const REVISIONS_BEFORE_NAMING: u8 = 8;
const MOST_REVISIONS: u8 = 40;
/// A rule that passes on a growing value builds new binds for ever.
const MOST_PROBES: u32 = 24;

impl Network {
    /// Returns whether the node's users have something new to see.
    pub(super) fn revise(&mut self, id: NodeId) -> bool {
        let was_empty = self.nodes[id].empty.is_some();
        if !was_empty {
            self.nodes[id].empty = self.value_when_empty(id);
        }
        let became_empty = !was_empty && self.nodes[id].empty.is_some();
        if self.nodes[id].revisions >= MOST_REVISIONS {
            return became_empty;
        }
        let (inferred, example) = self.infer(id);
        let inferred = inferred.bounded();
        let (shape, example) = self.as_seen(id, &inferred, example);
        let gaps =
            |example: Option<Value>| example.map_or(usize::MAX, |it| self.shape_of(it).gaps());
        let changed = shape != self.nodes[id].shape || gaps(example) < gaps(self.nodes[id].example);
        let node = &mut self.nodes[id];
        node.inferred = inferred;
        if changed {
            (node.shape, node.example) = (shape, example.or(node.example));
            node.revisions += 1;
        }
        changed || became_empty
    }

    fn value_when_empty(&mut self, id: NodeId) -> Option<Value> {
        let node = &self.nodes[id];
        let (site, mut values) = (node.site, node.operands.iter().map(|&it| self.nodes[it].empty));
        match node.kind {
            Kind::Atom(atom) => self.atom_when_empty(atom, id),
            Kind::Deferred(_) => None,
            Kind::Many(_) => Some(Value::NIL),
            Kind::Choice(_) => values.flatten().next(),
            Kind::Sequence { keep, .. } => {
                let (left, right) = (values.next()??, values.next()??);
                Some(self.combine(keep, left, right))
            }
            Kind::Map { action, .. } => {
                let value = values.next()??;
                match self.attempt(|machine| machine.apply(action, value, site)) {
                    Err(Halt::Error(_)) => None,
                    result => Some(result.unwrap_or_else(|_| self.opaque())),
                }
            }
            Kind::Filter { test, .. } => {
                let value = values.next()??;
                let truth = self.attempt(|machine| machine.apply(test, value, site));
                (truth == Ok(Value::TRUE)).then_some(value)
            }
            Kind::Bind { build, .. } => {
                let value = values.next()??;
                if node.next_if_empty.is_none() {
                    self.nodes[id].next_if_empty = self.continuation(id, build, value);
                }
                self.nodes[self.nodes[id].next_if_empty?].empty
            }
        }
    }

    /// The shape of a node's body, and an example unless an operand has none yet.
    fn infer(&mut self, id: NodeId) -> (Shape, Option<Value>) {
        let facts = |&it: &NodeId| (self.nodes[it].shape.clone(), self.nodes[it].example);
        let node = &self.nodes[id];
        let (site, mut operands) = (node.site, Vec::from_iter(node.operands.iter().map(facts)));
        match node.kind {
            Kind::Atom(atom) => {
                let example = self.example_of_atom(atom, id);
                (example.map(|it| self.shape_of(it)).unwrap_or_default(), example)
            }
            Kind::Deferred(_) => (Shape::Unknown, Some(self.opaque())),
            Kind::Filter { .. } => operands.remove(0),
            Kind::Many(_) => {
                let (item, example) = operands.remove(0);
                (Shape::list(item), Some(self.machine.heap.list(example.as_slice())))
            }
            Kind::Choice(_) => {
                let examples = operands.iter().filter_map(|(_, example)| *example);
                let example = examples.min_by_key(|&example| self.shape_of(example).gaps());
                let shape = Shape::either(operands.into_iter().map(|it| it.0), self.program());
                let mixed = matches!(shape, Shape::Mixed(_));
                (shape, if mixed { Some(self.opaque()) } else { example })
            }
            Kind::Sequence { keep, .. } => {
                let ((right, other), (left, one)) = (operands.remove(1), operands.remove(0));
                let shape = match keep {
                    Keep::Both => Shape::Tuple(vec![left, right]),
                    Keep::Left => left,
                    Keep::Right => right,
                    Keep::Cons => Shape::list(left),
                };
                (shape, one.zip(other).map(|(one, other)| self.combine(keep, one, other)))
            }
            Kind::Map { action, .. } => {
                let result = operands[0].1.map(|value| {
                    let result = self.attempt(|machine| machine.apply(action, value, site));
                    result.unwrap_or_else(|_| self.opaque())
                });
                let shape = result.map(|result| self.shape_of(result)).unwrap_or_default();
                // An opaque example hides a shape that is known, which `optional` would lose.
                let (inner, example) = operands.remove(0);
                let wrapped = example.map(|it| self.machine.heap.compound(SOME, &[it]));
                let is_wrapped = result.is_some() && result == wrapped;
                (
                    if is_wrapped { Shape::Named("Option".into(), vec![inner]) } else { shape },
                    result,
                )
            }
            Kind::Bind { build, .. } => {
                let Some(value) = operands[0].1 else { return (Shape::Unknown, None) };
                if node.bound != Some(value) {
                    let accepted = self.accepted_by(id, build, value);
                    let next = self.continuation(id, build, accepted);
                    let node = &mut self.nodes[id];
                    (node.bound, node.next) = (Some(value), next.or(node.next));
                }
                match self.nodes[id].next.map(|next| &self.nodes[next]) {
                    // A new parser starts out unknown, which must not undo what the last one showed.
                    Some(next) => (next.shape.filled_from(&self.nodes[id].inferred), next.example),
                    None => (Shape::Unknown, Some(self.opaque())),
                }
            }
        }
    }

    /// A declared type stands in for the body, and a rule of no one shape goes by its name.
    fn as_seen(
        &mut self,
        id: NodeId,
        body: &Shape,
        example: Option<Value>,
    ) -> (Shape, Option<Value>) {
        let node = &self.nodes[id];
        let declared = self.declarations.of(&self.machine, node.parser);
        if declared != Shape::Unknown {
            let shape = declared.filled_from(body);
            let serves = |&example: &Value| {
                let own = self.shape_of(example);
                !shape.admits_anything()
                    && own != Shape::Unknown
                    && shape.agrees(&own, self.program())
            };
            let example = match example {
                Some(example) if !serves(&example) => Some(self.placeholder(&shape)),
                example => example,
            };
            return (shape, example);
        }
        let restless = node.revisions >= REVISIONS_BEFORE_NAMING;
        match node.rule.filter(|_| restless || matches!(body, Shape::Mixed(_))) {
            Some(rule) => {
                self.nodes[id].revisions = self.nodes[id].revisions.max(REVISIONS_BEFORE_NAMING);
                let name = self.program().definition(rule.definition).name.clone();
                (Shape::OfRule(name), Some(self.opaque()))
            }
            None => (body.clone(), example),
        }
    }

    /// A rule that never ends has no example, but what follows it is still worth a look.
    pub(super) fn try_unreached_binds(&mut self) {
        let mut id = 0;
        while let Some(node) = self.nodes.get(id) {
            if let (Kind::Bind { build, .. }, None) = (node.kind, node.bound) {
                let opaque = self.opaque();
                self.nodes[id].next = self.continuation(id, build, opaque);
                self.enqueue(id);
                self.settle();
            }
            id += 1;
        }
    }

    /// A bind that tests a character, as `sat` does, shows its shape only for one that passes.
    fn accepted_by(&mut self, bind: NodeId, build: Value, example: Value) -> Value {
        let (site, inner) = (self.nodes[bind].site, self.nodes[bind].operands[0]);
        if !self.nodes[bind].reads_text || self.nodes[inner].kind != Kind::Atom(Atom::Any) {
            return example;
        }
        let passes = |&item: &Value| {
            let built = self.attempt(|machine| machine.apply(build, item, site)).ok();
            let parser = built.and_then(Value::as_parser);
            parser.is_some_and(|it| self.machine.heap.parser(it).kind != Kind::Atom(Atom::Failure))
        };
        characters().map(Value::from).find(passes).unwrap_or(example)
    }

    fn continuation(&mut self, bind: NodeId, build: Value, value: Value) -> Option<NodeId> {
        let super::Node { site, probed, reads_text, .. } = self.nodes[bind];
        let probes = self.probes.entry(site).or_default();
        *probes += u32::from(probed);
        if probed && *probes > MOST_PROBES {
            return None;
        }
        let parser = self.probe(|machine| {
            let built = machine.apply(build, value, site)?;
            machine.as_parser(built, site)
        })?;
        let next = self.add(parser, reads_text, true);
        self.nodes[next].users.push(bind);
        Some(next)
    }

    fn combine(&mut self, keep: Keep, left: Value, right: Value) -> Value {
        let heap = &mut self.machine.heap;
        match keep {
            Keep::Both => heap.tuple(&[left, right]),
            Keep::Left => left,
            Keep::Right => right,
            Keep::Cons => heap.list(&[left]),
        }
    }

    pub(super) fn opaque(&mut self) -> Value {
        self.machine.heap.compound(OPAQUE, &[])
    }

    fn shape_of(&self, value: Value) -> Shape {
        Shape::of_value(self.machine.printer(), value)
    }
}
