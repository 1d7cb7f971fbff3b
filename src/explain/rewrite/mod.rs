//! The same language without left recursion, as a BNF grammar that can be run.

mod removal;
mod skeleton;
mod terminals;
mod write;

use rustc_hash::FxHashSet;

use super::network::{Network, NodeId};
use crate::source::Source;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rewriting {
    /// Its first rule, which is the one to run.
    pub start: String,
    /// One rule to a line.
    pub rules: String,
    /// The ways in which it is only an outline of the original, each as a sentence.
    pub caveats: Vec<String>,
}

impl Rewriting {
    pub fn source(&self) -> Source {
        let caveats: String = self.caveats.iter().map(|caveat| format!("# {caveat}\n")).collect();
        let text = format!("{}\n{caveats}# parsescope: rule={}\n", self.rules, self.start);
        Source::new("without-left-recursion.bnf", text)
    }
}

/// Fails with a sentence that says why.
pub(super) fn without_left_recursion(
    network: &mut Network,
    root: NodeId,
) -> Result<Rewriting, String> {
    let (rules, caveats) = skeleton::of(network, root)?;
    let rules = removal::remove(&rules)?;
    Ok(Rewriting { start: rules.0[0].name.clone(), rules: write::rules(&rules), caveats })
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Symbol {
    /// As BNF writes it. It consumes something.
    Terminal(String),
    Rule(usize),
}

type Alternative = Vec<Symbol>;

#[derive(Clone, Debug)]
struct Rule {
    name: String,
    alternatives: Vec<Alternative>,
    look: Look,
}

/// Groups and repetitions are rules too. They are written in place for as long as they are intact.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Look {
    Named,
    Group,
    /// Its alternatives are an item followed by itself, and the empty one.
    Repetition,
}

/// A context-free grammar. The first rule is its start.
#[derive(Clone, Debug, Default)]
struct Rules(Vec<Rule>, FxHashSet<String>);

impl Rules {
    /// Adds a rule with no alternatives yet, under the first of these names that is free.
    fn add(&mut self, mut names: impl Iterator<Item = String>, look: Look) -> usize {
        let name = names.find(|name| self.1.insert(name.clone())).unwrap_or_default();
        self.0.push(Rule { name, alternatives: Vec::new(), look });
        self.0.len() - 1
    }

    /// The rules that have an alternative made only of such rules, and of terminals if they count.
    fn deriving(&self, terminals_count: bool) -> Vec<bool> {
        let mut holds = vec![false; self.0.len()];
        loop {
            let mut changed = false;
            for (index, rule) in self.0.iter().enumerate().rev() {
                let passes = |symbol: &Symbol| match symbol {
                    Symbol::Terminal(_) => terminals_count,
                    Symbol::Rule(other) => holds[*other],
                };
                if !holds[index] && rule.alternatives.iter().any(|it| it.iter().all(passes)) {
                    (holds[index], changed) = (true, true);
                }
            }
            if !changed {
                return holds;
            }
        }
    }
}

/// `E`, `E2`, `E3`, …
fn numbered(name: &str) -> impl Iterator<Item = String> + use<> {
    let (name, stem) = (name.to_owned(), name.trim_end_matches('\'').to_owned());
    std::iter::once(name).chain((2..).map(move |number| format!("{stem}{number}")))
}
