//! Which definitions a rule needs, and which of a file's mistakes lie in them.

use rustc_hash::FxHashSet;

use super::Rule;
use super::outline::{Outline, is_among};
use super::scan::scan;
use crate::lang::{DefId, Dialect, Program};
use crate::source::{Code, Diagnostic, Severity, Span};

pub(super) type Definitions = FxHashSet<DefId>;

/// The definitions that each one mentions.
pub(super) struct Uses(Vec<Vec<DefId>>);

/// In a file of very many unrelated rules, only so many are weighed as the default.
pub(super) const MAX_WEIGHED: usize = 200;

impl Uses {
    pub fn new(program: &Program) -> Self {
        Self(program.definitions().map(|(id, _)| program.references(id).collect()).collect())
    }

    pub fn direct(&self, definition: DefId) -> &[DefId] {
        &self.0[definition.0 as usize]
    }

    /// The roots and all that they need.
    pub fn reach(&self, roots: impl IntoIterator<Item = DefId>) -> Definitions {
        let mut reached = Definitions::default();
        for root in roots {
            self.extend(&mut reached, root);
        }
        reached
    }

    /// `false` if `root` had been reached already.
    fn extend(&self, reached: &mut Definitions, root: DefId) -> bool {
        let new = reached.insert(root);
        let mut pending = Vec::from_iter(new.then_some(root));
        while let Some(definition) = pending.pop() {
            pending.extend(self.direct(definition).iter().filter(|&&used| reached.insert(used)));
        }
        new
    }

    /// The definition that a rule names: `sum` for the entry `sum ()`.
    pub fn subject(&self, program: &Program, rule: &Rule) -> DefId {
        let name = rule.name.trim_end_matches(" ()").rsplit('.').next().unwrap_or_default();
        let named = |used: &&DefId| program.definition(**used).name == name;
        self.direct(rule.entry).first().filter(named).map_or(rule.entry, |&subject| subject)
    }

    /// Of the `choices`, the first of those that reach the most `rules`.
    pub fn widest(&self, choices: &[DefId], rules: &Definitions) -> Option<DefId> {
        // Two sweeps leave only the choices that no other one reaches.
        let mut roots = choices.to_vec();
        for _ in 0..2 {
            let mut reached = Definitions::default();
            roots.retain(|&root| self.extend(&mut reached, root));
            roots.reverse();
        }
        roots.truncate(MAX_WEIGHED);
        roots.into_iter().rev().max_by_key(|&root| self.reach([root]).intersection(rules).count())
    }
}

/// The text that a syntax error took out of the file.
pub(super) struct Hole<'a> {
    pub names: Vec<&'a str>,
    pub words: Vec<&'a str>,
}

impl<'a> Hole<'a> {
    pub fn around(program: &'a Program, place: Span) -> Self {
        if program.dialect == Dialect::Bnf {
            return Self { names: Vec::new(), words: Vec::new() };
        }
        let outline = Outline::new(&program.sources[place.file].text, program.dialect);
        let lexemes = outline.definition_around(outline.index_at(place.start as usize));
        let words = lexemes.clone().map(|index| outline.word(index)).collect();
        Self { names: outline.names_in(lexemes).collect(), words }
    }

    /// Whether it could change the meaning of text that does not mention it.
    fn acts_unnamed(&self) -> bool {
        self.words.iter().any(|word| is_among(word, "implicit given extension import open include"))
    }
}

/// The errors that keep some definitions from running. `names` count as mentioned by them.
pub(super) fn errors_in(
    program: &Program,
    diagnostics: &[Diagnostic],
    needed: &Definitions,
    names: &[&str],
) -> Vec<Diagnostic> {
    let fatal =
        |error: &&Diagnostic| error.severity == Severity::Error && error.code != Code::Unsupported;
    let errors: Vec<_> = diagnostics.iter().filter(fatal).collect();
    if errors.is_empty() {
        return Vec::new();
    }
    let mut spans: Vec<_> = needed.iter().map(|&id| program.definition(id).span).collect();
    spans.sort_by_key(|span| (span.file, span.start, u32::MAX - span.end));
    spans.dedup_by(|inner, outer| outer.contains(*inner));
    let texts = spans.iter().map(|&span| program.sources.text(span));
    let lexemes = texts.flat_map(|text| scan(text, program.dialect)).map(|lexeme| lexeme.text);
    let mentioned: FxHashSet<_> = lexemes.chain(names.iter().copied()).collect();
    let inside = |place: Span| {
        let before =
            spans.partition_point(|span| (span.file, span.start) <= (place.file, place.start));
        before > 0 && spans[before - 1].contains(Span { end: place.start, ..place })
    };
    let matters = |error: &&Diagnostic| {
        let Some(place) = error.span.filter(|&place| !inside(place)) else { return true };
        error.code == Code::Syntax && {
            let hole = Hole::around(program, place);
            hole.acts_unnamed() || hole.names.iter().any(|name| mentioned.contains(name))
        }
    };
    let mut found: Vec<_> = errors.iter().copied().filter(matters).take(MAX_ERRORS).collect();
    // A name may be undefined only because its definition could not be read.
    if program.dialect != Dialect::Bnf && !found.is_empty() {
        let undefined = |error: &&Diagnostic| error.code == Code::UndefinedName;
        if found.iter().all(undefined) {
            let causes = errors.iter().copied().filter(|error| !undefined(error));
            found.splice(..0, causes.take(MAX_ERRORS));
        } else {
            found.retain(|error| !undefined(error));
        }
    }
    found.into_iter().cloned().collect()
}

/// A name whose definition has a syntax error is not worth an error of its own at each use.
pub(super) fn drop_consequences(program: &Program, diagnostics: &mut Vec<Diagnostic>) {
    let places = diagnostics.iter().filter(|it| it.code == Code::Syntax).filter_map(|it| it.span);
    let lost: Vec<_> =
        places.take(MAX_ERRORS).flat_map(|place| Hole::around(program, place).names).collect();
    let is_lost = |span| lost.contains(&program.sources.text(span));
    diagnostics.retain(|it| it.code != Code::UndefinedName || !it.span.is_some_and(is_lost));
}

/// More than a reader can use at once.
pub(super) const MAX_ERRORS: usize = 10;
