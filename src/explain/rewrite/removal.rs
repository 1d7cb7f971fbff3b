//! Removing left recursion: `A ::= A α | β` becomes `A ::= β A'` and `A' ::= α A' | ε`.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::skeleton::TOO_BIG;
use super::{Alternative, Look, Rules, Symbol, numbered};
use crate::explain::cycles::cyclic_groups;

/// Substitution can make a grammar exponentially bigger.
const MOST_SYMBOLS: usize = 20_000;

pub(super) fn remove(original: &Rules) -> Result<Rules, String> {
    let mut rules = original.clone();
    let productive = rules.deriving(true);
    if !productive[0] {
        let name = &rules.0[0].name;
        return Err(format!(
            "{name} has no alternative that ends the recursion, so it accepts nothing"
        ));
    }
    for rule in &mut rules.0 {
        let is_dead = |symbol: &Symbol| matches!(symbol, Symbol::Rule(it) if !productive[*it]);
        let count = rule.alternatives.len();
        rule.alternatives.retain(|alternative| !alternative.iter().any(is_dead));
        if rule.alternatives.len() < count && rule.look == Look::Repetition {
            rule.look = Look::Group;
        }
    }
    // The textbook's method gives the familiar result, but what is empty can defeat it.
    let textbook = Removal::new(rules.clone(), false).run()?;
    if left_recursive(&textbook).is_empty() {
        Ok(textbook)
    } else {
        Removal::new(rules, true).run()
    }
}

/// The groups of rules that can start with each other.
fn left_recursive(rules: &Rules) -> Vec<Vec<usize>> {
    let nullable = rules.deriving(false);
    let starts = rules.0.iter().map(|rule| {
        let mut starts = Vec::new();
        for alternative in &rule.alternatives {
            for symbol in alternative {
                let Symbol::Rule(other) = *symbol else { break };
                starts.push(other);
                if !nullable[other] {
                    break;
                }
            }
        }
        starts
    });
    cyclic_groups(&Vec::from_iter(starts))
}

struct Removal {
    rules: Rules,
    nullable: Vec<bool>,
    /// Whether each alternative is first made to start with something that is never empty.
    splits_empty: bool,
    /// For a rule that may be empty, the rule for its other strings.
    non_empty: FxHashMap<usize, usize>,
    /// Those whose alternatives are still to be written.
    unwritten: Vec<usize>,
    symbols: usize,
}

impl Removal {
    fn new(rules: Rules, splits_empty: bool) -> Self {
        let (nullable, non_empty) = (rules.deriving(false), FxHashMap::default());
        Self { rules, nullable, splits_empty, non_empty, unwritten: Vec::new(), symbols: 0 }
    }

    fn run(mut self) -> Result<Rules, String> {
        let mut groups = left_recursive(&self.rules);
        let splits_empty = self.splits_empty;
        for rule in groups.iter_mut().flatten().filter(|_| splits_empty) {
            let (whole, alternatives) = (*rule, self.rules.0[*rule].alternatives.clone());
            let alternatives = self.without_empty(&alternatives)?;
            *rule = self.non_empty(whole);
            self.unwritten.retain(|&other| other != whole);
            if *rule != whole {
                self.set(whole, vec![vec![Symbol::Rule(*rule)], Vec::new()])?;
            }
            self.set(*rule, alternatives)?;
        }
        // From the last rule up, so that the recursion is removed where the user wrote it first.
        for group in &mut groups {
            group.reverse();
            for (index, &rule) in group.iter().enumerate() {
                group[..index].iter().try_for_each(|&earlier| self.substitute(rule, earlier))?;
                self.remove_direct(rule)?;
            }
        }
        while let Some(whole) = self.unwritten.pop() {
            let alternatives = self.without_empty(&self.rules.0[whole].alternatives.clone())?;
            self.set(self.non_empty[&whole], alternatives)?;
            if self.rules.0[whole].look != Look::Named {
                self.rules.0[self.non_empty[&whole]].look = Look::Group;
            }
        }
        Ok(self.rules)
    }

    fn set(&mut self, rule: usize, alternatives: Vec<Alternative>) -> Result<(), String> {
        self.spend(alternatives.iter().map(|alternative| alternative.len() + 1).sum())?;
        let rule = &mut self.rules.0[rule];
        rule.alternatives = IndexSet::<_>::from_iter(alternatives).into_iter().collect();
        rule.look = Look::Named;
        Ok(())
    }

    fn spend(&mut self, symbols: usize) -> Result<(), String> {
        self.symbols += symbols;
        if self.symbols > MOST_SYMBOLS { Err(TOO_BIG.to_owned()) } else { Ok(()) }
    }

    fn non_empty(&mut self, rule: usize) -> usize {
        if !self.nullable[rule] {
            return rule;
        }
        *self.non_empty.entry(rule).or_insert_with(|| {
            let name = format!("{}1", self.rules.0[rule].name.trim_end_matches('\''));
            self.nullable.push(false);
            self.unwritten.push(rule);
            self.rules.add(numbered(&name), Look::Named)
        })
    }

    /// The same strings but the empty one, by which symbol is the first to consume something.
    fn without_empty(&mut self, alternatives: &[Alternative]) -> Result<Vec<Alternative>, String> {
        let mut split = Vec::new();
        for alternative in alternatives {
            for (index, symbol) in alternative.iter().enumerate() {
                let first = match symbol {
                    Symbol::Rule(rule) => Symbol::Rule(self.non_empty(*rule)),
                    terminal => terminal.clone(),
                };
                self.spend(alternative.len() - index)?;
                split.push([std::slice::from_ref(&first), &alternative[index + 1..]].concat());
                if first == *symbol {
                    break;
                }
            }
        }
        Ok(split)
    }

    /// Writes out `other` wherever `rule` starts with it.
    fn substitute(&mut self, rule: usize, other: usize) -> Result<(), String> {
        let start = [Symbol::Rule(other)];
        if !self.rules.0[rule].alternatives.iter().any(|it| it.starts_with(&start)) {
            return Ok(());
        }
        let (openings, mut written) = (self.rules.0[other].alternatives.clone(), Vec::new());
        for alternative in std::mem::take(&mut self.rules.0[rule].alternatives) {
            match alternative.strip_prefix(&start) {
                Some(rest) => {
                    self.spend(openings.iter().map(|it| it.len() + rest.len()).sum())?;
                    written.extend(openings.iter().map(|opening| [opening, rest].concat()));
                }
                None => written.push(alternative),
            }
        }
        self.set(rule, written)
    }

    fn remove_direct(&mut self, rule: usize) -> Result<(), String> {
        let start = [Symbol::Rule(rule)];
        let alternatives = self.rules.0[rule].alternatives.iter().cloned();
        let (mut tails, mut bases): (Vec<_>, Vec<_>) =
            alternatives.partition(|it| it.starts_with(&start));
        if tails.is_empty() {
            return Ok(());
        }
        tails.iter_mut().for_each(|tail| drop(tail.remove(0)));
        tails.retain(|tail| !tail.is_empty());
        if self.splits_empty {
            tails = self.without_empty(&tails)?;
        }
        if !tails.is_empty() {
            let name = &self.rules.0[rule].name;
            let primed =
                std::iter::successors(Some(format!("{name}'")), |it| Some(format!("{it}'")));
            let more = self.rules.add(primed, Look::Named);
            self.nullable.push(true);
            bases.iter_mut().chain(&mut tails).for_each(|it| it.push(Symbol::Rule(more)));
            tails.push(Vec::new());
            self.set(more, tails)?;
        }
        self.set(rule, bases)
    }
}
