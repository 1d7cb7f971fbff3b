//! A grammar without its actions, as context-free rules.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::{Alternative, Look, Rules, Symbol, numbered, terminals};
use crate::explain::code::is_sequence;
use crate::explain::network::{Network, NodeId};
use crate::lang::{Atom, Dialect, Kind, Value};

const MOST_RULES: usize = 2_000;
const MOST_PARTS: usize = 50_000;

pub(super) const TOO_BIG: &str = "it would be too big to read";

struct Skeleton<'n> {
    network: &'n mut Network,
    rules: Rules,
    /// The node behind each rule.
    nodes: Vec<NodeId>,
    known: FxHashMap<NodeId, usize>,
    caveats: IndexSet<String>,
    parts: usize,
}

/// The rules that `root` needs, and what is lost on the way.
pub(super) fn of(network: &mut Network, root: NodeId) -> Result<(Rules, Vec<String>), String> {
    let (rules, nodes, known, caveats) = Default::default();
    let mut skeleton = Skeleton { network, rules, nodes, known, caveats, parts: 0 };
    if skeleton.network.program().dialect != Dialect::Bnf {
        skeleton.caveats.insert("Actions are left out, so the values are nested pairs.".into());
    }
    skeleton.rule_for(root, "start");
    skeleton.rules.0[0].look = Look::Named;
    let mut next = 0;
    while next < skeleton.nodes.len() {
        skeleton.rules.0[next].alternatives = skeleton.alternatives(next)?;
        next += 1;
    }
    Ok((skeleton.rules, skeleton.caveats.into_iter().collect()))
}

impl Skeleton<'_> {
    fn rule_for(&mut self, id: NodeId, owner: &str) -> usize {
        *self.known.entry(id).or_insert_with(|| {
            let node = &self.network.nodes[id];
            let (name, look) = match (node.rule, node.kind) {
                (Some(rule), _) => {
                    (plain(&self.network.program().definition(rule.definition).name), Look::Named)
                }
                (None, _) if self.nodes.is_empty() => (owner.to_owned(), Look::Named),
                (None, kind) => {
                    let look =
                        if let Kind::Many(_) = kind { Look::Repetition } else { Look::Group };
                    (
                        format!("{}_part", owner.trim_end_matches('\'').trim_end_matches("_part")),
                        look,
                    )
                }
            };
            self.nodes.push(id);
            self.rules.add(numbered(&name), look)
        })
    }

    fn alternatives(&mut self, rule: usize) -> Result<Vec<Alternative>, String> {
        let id = self.nodes[rule];
        let operands = self.network.nodes[id].operands.clone();
        match self.network.nodes[id].kind {
            Kind::Atom(_) => terminals::of(self.network, id, &mut self.caveats),
            Kind::Choice(_) => operands.iter().map(|&it| self.sequence(vec![it], rule)).collect(),
            Kind::Many(_) => {
                let mut item = self.sequence(operands, rule)?;
                item.push(Symbol::Rule(rule));
                Ok(vec![item, Vec::new()])
            }
            _ => {
                let parts = self.in_turn(id)?;
                Ok(vec![self.sequence(parts, rule)?])
            }
        }
    }

    fn sequence(&mut self, mut pending: Vec<NodeId>, rule: usize) -> Result<Alternative, String> {
        let (mut symbols, owner) = (Vec::new(), self.rules.0[rule].name.clone());
        pending.reverse();
        while let Some(id) = pending.pop() {
            self.parts += 1;
            if self.parts > MOST_PARTS || self.nodes.len() > MOST_RULES {
                return Err(TOO_BIG.to_owned());
            }
            let node = &self.network.nodes[id];
            // `symbol("+")` and the like say more as what they match.
            let is_plain = node.rule.is_none_or(|rule| {
                matches!(node.kind, Kind::Atom(_)) && rule.arguments != Value::UNIT
                    || matches!(node.kind, Kind::Atom(Atom::HandWritten { .. }))
            });
            match node.kind {
                Kind::Atom(_) if is_plain => {
                    match &terminals::of(self.network, id, &mut self.caveats)?[..] {
                        [only] => symbols.extend_from_slice(only),
                        _ => symbols.push(Symbol::Rule(self.rule_for(id, &owner))),
                    }
                }
                Kind::Choice(_) | Kind::Many(_) => {
                    symbols.push(Symbol::Rule(self.rule_for(id, &owner)))
                }
                _ if is_plain => pending.extend(self.in_turn(id)?.into_iter().rev()),
                _ => symbols.push(Symbol::Rule(self.rule_for(id, &owner))),
            }
        }
        Ok(symbols)
    }

    fn in_turn(&mut self, id: NodeId) -> Result<Vec<NodeId>, String> {
        let node = &self.network.nodes[id];
        match (node.kind, node.next) {
            (Kind::Bind { build, .. }, Some(next)) if is_sequence(&self.network.machine, build) => {
                return Ok(vec![node.operands[0], next]);
            }
            (Kind::Bind { .. }, None) => {
                let operand = self.network.label(node.operands[0]);
                return Err(format!("what follows {operand} cannot be told without an input"));
            }
            (Kind::Bind { .. }, _) => {
                return Err(format!(
                    "what follows {} depends on its value, which BNF cannot say",
                    self.network.label(node.operands[0])
                ));
            }
            (Kind::Deferred(_), _) => {
                return Err(format!("{} cannot be built", self.network.label(id)));
            }
            (Kind::Filter { .. }, _) => {
                self.caveats.insert("Filters are left out, so it may accept more.".into());
            }
            _ => {}
        }
        Ok(node.operands.clone())
    }
}

/// A name that BNF reads as one.
fn plain(name: &str) -> String {
    let stem = name.trim_end_matches('\'');
    let plain = stem.replace(|character: char| !character.is_alphanumeric(), "_");
    let start = if plain.starts_with(char::is_alphabetic) { "" } else { "r" };
    format!("{start}{plain}{}", &name[stem.len()..])
}
