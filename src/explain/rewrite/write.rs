//! Context-free rules as BNF in quoted style.

use indexmap::IndexSet;

use super::{Alternative, Look, Rules, Symbol};

/// A deeper group is written as a rule of its own.
const DEEPEST: usize = 6;

struct Writer<'r> {
    rules: &'r Rules,
    /// Those that are mentioned by name.
    needed: IndexSet<usize>,
    productive: Vec<bool>,
    has_quotes: bool,
}

/// The rules that the first one needs.
pub(super) fn rules(rules: &Rules) -> String {
    let (needed, productive) = (IndexSet::from([0]), rules.deriving(true));
    let mut writer = Writer { rules, needed, productive, has_quotes: false };
    let mut lines = Vec::new();
    while let Some(&rule) = writer.needed.get_index(lines.len()) {
        lines.push((rules.0[rule].name.as_str(), writer.choice(rule, 0)));
    }
    // A primed rule follows the one that it continues.
    let stems: IndexSet<_> = lines.iter().map(|(name, _)| name.trim_end_matches('\'')).collect();
    lines.sort_by_key(|(name, _)| stems.get_index_of(name.trim_end_matches('\'')));
    let marker = super::numbered("quoted").find(|name| !rules.1.contains(name)).unwrap_or_default();
    if !writer.has_quotes {
        lines.push((&marker, "\"so that this is not read in blackboard style\"".to_owned()));
    }
    let width = lines.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
    lines.iter().map(|(name, body)| format!("{name:width$} ::= {body}\n")).collect()
}

impl Writer<'_> {
    fn choice(&mut self, rule: usize, depth: usize) -> String {
        let lives = |alternative: &&Alternative| {
            alternative.iter().all(|it| !matches!(it, Symbol::Rule(it) if !self.productive[*it]))
        };
        let living: Vec<_> = self.rules.0[rule].alternatives.iter().filter(lives).collect();
        Vec::from_iter(living.into_iter().map(|it| self.sequence(it, depth))).join(" | ")
    }

    fn sequence(&mut self, symbols: &[Symbol], depth: usize) -> String {
        if symbols.is_empty() {
            return "ε".to_owned();
        }
        Vec::from_iter(symbols.iter().map(|symbol| self.symbol(symbol, depth))).join(" ")
    }

    fn symbol(&mut self, symbol: &Symbol, depth: usize) -> String {
        let index = match symbol {
            Symbol::Rule(index) => *index,
            Symbol::Terminal(written) => {
                self.has_quotes |= written.starts_with('"');
                return written.clone();
            }
        };
        let rule = &self.rules.0[index];
        match (rule.look, &rule.alternatives[..]) {
            (Look::Group, [only]) if depth < DEEPEST => self.sequence(only, depth + 1),
            (Look::Group, _) if depth < DEEPEST => format!("({})", self.choice(index, depth + 1)),
            (Look::Repetition, [more, _]) if depth < DEEPEST => match &more[..more.len() - 1] {
                [only @ Symbol::Terminal(_)] => format!("{}*", self.symbol(only, depth)),
                item => format!("({})*", self.sequence(item, depth + 1)),
            },
            _ => {
                self.needed.insert(index);
                rule.name.clone()
            }
        }
    }
}
