//! The library's public face: load a grammar, run it, walk its steps.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use crate::engine::{self, PairId, Request, Status};
use crate::lang::{Mode, Watch};
use crate::notation::{self, Choices};
use crate::source::{self, FileId, Source};
use crate::timeline::{self, Cursor, Direction, Spine};

/// Values and rests are cut with `…` after this many characters.
const LONGEST_TEXT: usize = 1 << 24;

/// Why a grammar could not be loaded. It displays as a compiler's message, with the source line.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

/// A Scala, OCaml or BNF grammar, with one of its rules chosen to run.
#[derive(Clone, Debug)]
pub struct Grammar(Arc<notation::Grammar>);

impl Grammar {
    /// Reads a file, and chooses its default rule.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let (source, _) = source::read(path.as_ref()).map_err(|error| Error(error.to_string()))?;
        Self::load(source, None)
    }

    /// Reads a grammar from text. The extension of `name` decides the notation, or else the text does.
    ///
    /// ```
    /// let error = parsescope::Grammar::from_text("g.sc", r#"val pair = p"a" ~ missing"#).unwrap_err();
    /// assert!(error.to_string().contains("missing"));
    /// ```
    pub fn from_text(name: &str, text: &str) -> Result<Self, Error> {
        Self::load(Source::new(name, text.replace("\r\n", "\n")), None)
    }

    /// The same grammar with another rule chosen: a name, or any parser expression.
    ///
    /// ```
    /// # use parsescope::{Grammar, Mode};
    /// let grammar = Grammar::from_text("g.sc", r#"val a = p"a""#)?.with_rule("a ~ a")?;
    /// assert_eq!(grammar.run("aab", Mode::Set).pairs().next().unwrap().parsed(), r#"("a", "a")"#);
    /// # Ok::<(), parsescope::Error>(())
    /// ```
    pub fn with_rule(&self, rule: &str) -> Result<Self, Error> {
        Self::load(self.0.program.sources[FileId::MAIN].clone(), Some(rule.to_owned()))
    }

    fn load(source: Source, rule: Option<String>) -> Result<Self, Error> {
        let loaded = notation::load(source, &Choices { rule, ..Choices::default() });
        loaded
            .map(|grammar| Self(Arc::new(grammar)))
            .map_err(|broken| Error(broken.errors[0].render(&broken.sources, false, 140)))
    }

    /// The mode that the file implies or asks for.
    pub fn mode(&self) -> Mode {
        self.0.mode
    }

    /// Runs the rule within the default limits of work and memory.
    pub fn run(&self, input: &str, mode: Mode) -> Run {
        Run(
            engine::Run::new(Arc::clone(&self.0), Request::new(input, mode), &Watch::default()),
            OnceLock::new(),
        )
    }
}

/// The pairs and the steps of a rule on an input.
pub struct Run(engine::Run, OnceLock<Spine>);

impl Run {
    /// Unless it is [`Status::Ok`], the pairs are those found before the run stopped.
    pub fn status(&self) -> Status {
        self.0.status()
    }

    /// Why the status is not [`Status::Ok`].
    pub fn message(&self) -> Option<String> {
        self.0.problem().map(|problem| problem.message)
    }

    /// In order of discovery.
    pub fn pairs(&self) -> impl ExactSizeIterator<Item = Pair<'_>> {
        self.0.pairs().iter().map(|&id| Pair { run: &self.0, id })
    }

    /// How many steps the textbook evaluation takes, in decimal, because it outgrows 64 bits.
    pub fn steps(&self) -> String {
        self.0.graph.steps().to_string()
    }

    /// The step with this decimal number, counted from 1. A late step costs no more than an early one.
    ///
    /// ```
    /// # use parsescope::{Grammar, Mode};
    /// let run = Grammar::from_text("g.bnf", "S ::= aSb | ε")?.run("ab", Mode::Set);
    /// let mut step = run.step("1").unwrap();
    /// assert!(step.sentence().starts_with(r#"S starts on "ab""#));
    /// while step.forward() {}
    /// assert_eq!(step.number(), run.steps());
    /// # Ok::<(), parsescope::Error>(())
    /// ```
    pub fn step(&self, number: &str) -> Option<Step<'_>> {
        let spine = self.1.get_or_init(|| Spine::new(&self.0.graph));
        Some(Step {
            run: &self.0,
            cursor: Cursor::along(&self.0.graph, spine, number.parse().ok()?)?,
        })
    }
}

/// A `(parsed, rest)` pair. Both are written as the grammar's language would write them.
#[derive(Clone, Copy)]
pub struct Pair<'run> {
    run: &'run engine::Run,
    id: PairId,
}

impl Pair<'_> {
    /// The value, cut with `…` after 2²⁴ characters.
    pub fn parsed(&self) -> String {
        self.run.brief_value(self.id, LONGEST_TEXT)
    }

    /// A quoted string or a list of tokens, cut likewise.
    pub fn rest(&self) -> String {
        self.run.brief_rest(self.run.graph[self.id].rest, LONGEST_TEXT)
    }

    /// Whether the rest is empty.
    pub fn is_complete(&self) -> bool {
        self.run.is_complete(self.id)
    }
}

/// A place among the steps of a run, which can move either way.
#[derive(Clone)]
pub struct Step<'run> {
    run: &'run engine::Run,
    cursor: Cursor,
}

impl Step<'_> {
    /// In decimal, counted from 1.
    pub fn number(&self) -> String {
        self.cursor.number().to_string()
    }

    /// What happens at this step, for people to read. The wording may change between releases.
    pub fn sentence(&self) -> String {
        timeline::sentence(self.run, self.cursor.path(), 60)
    }

    /// Moves to the next step. At the last it stays, and returns `false`.
    pub fn forward(&mut self) -> bool {
        self.cursor.advance(&self.run.graph, Direction::Forward)
    }

    /// Moves to the step before. At the first it stays, and returns `false`.
    pub fn back(&mut self) -> bool {
        self.cursor.advance(&self.run.graph, Direction::Backward)
    }
}
