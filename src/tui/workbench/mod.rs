//! The main view's state: a grammar, an input, their run, and a place in it.

mod choosing;
mod editing;
mod looking;
mod outcome;
mod scene;
mod stepping;

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

pub(super) use looking::{Inspect, View};
pub(super) use outcome::Outcome;
pub(super) use scene::Scene;

use super::command::Command;
use super::dialog::Dialog;
use super::document::Document;
use super::explain::Explaining;
use super::field::Field;
use super::job::{Job, Waker};
use super::keys::Scope;
use super::layout::Pane;
use crate::engine::Run;
pub(crate) use crate::engine::Wanted;
use crate::lang::{Limits, Mode};
use crate::notation::{self, Choices, Grammar, Highlight, Unreadable};
use crate::timeline::Cursor;
use outcome::{Order, Reply};

/// What to open.
pub(crate) struct Setup {
    pub document: Document,
    pub choices: Choices,
    /// The grammar's own if `None`.
    pub mode: Option<Mode>,
    /// The grammar's first sample if `None`.
    pub input: Option<String>,
    pub wanted: Wanted,
}

impl Setup {
    pub fn of(document: Document) -> Self {
        Self {
            document,
            choices: Choices::default(),
            mode: None,
            input: None,
            wanted: Wanted::Parse,
        }
    }
}

/// What a command leaves for the app to do.
pub(super) enum Effect {
    None,
    /// A line that stays until the next key.
    Notice(String),
    Ask(Box<Dialog>),
}

impl Effect {
    pub fn ask(dialog: Dialog) -> Self {
        Self::Ask(Box::new(dialog))
    }
}

pub(super) struct Workbench {
    pub document: Document,
    pub choices: Choices,
    pub mode: Option<Mode>,
    pub wanted: Wanted,
    pub input: Field,
    /// The input is a sample that the user has not touched, so typing replaces it.
    pub input_is_sample: bool,
    /// The rule to come back to from the lexer.
    rule_before_lexer: Option<Option<String>>,
    limits: Limits,
    /// The tokens from the command line or a beat, which are the input for as long as no text is typed.
    given_tokens: Option<String>,

    /// The last grammar that could be read.
    pub grammar: Option<Arc<Grammar>>,
    /// Why the present text cannot be. The outcome is then stale.
    pub broken: Option<Unreadable>,
    /// Of the document's present text.
    pub highlights: Vec<(Range<usize>, Highlight)>,
    pub outcome: Option<Arc<Outcome>>,
    job: Option<Job<Reply>>,
    must_reload: bool,
    pub waker: Waker,

    /// `None` if there is no outcome, or it has no steps.
    pub cursor: Option<Cursor>,
    pub coarse: bool,
    pub breakpoints: BTreeSet<String>,
    /// When the next step is due, while playing.
    pub playing: Option<Instant>,
    speed: usize,

    pub view: View,
    pub explaining: Explaining,
    /// Derived from all of the above by [`Self::refresh_scene`].
    pub scene: Option<Scene>,
}

impl Workbench {
    pub fn new(setup: Setup, limits: Limits, waker: Waker) -> Self {
        let Setup { document, choices, mode, input, wanted } = setup;
        let mut workbench = Self {
            given_tokens: choices.tokens.clone(),
            document,
            choices,
            mode,
            wanted,
            input_is_sample: input.is_none(),
            input: Field::at_end(&input.unwrap_or_default()),
            rule_before_lexer: None,
            limits,
            grammar: None,
            broken: None,
            highlights: Vec::new(),
            outcome: None,
            job: None,
            must_reload: true,
            waker,
            cursor: None,
            coarse: false,
            breakpoints: BTreeSet::new(),
            playing: None,
            speed: stepping::USUAL_SPEED,
            view: View::default(),
            explaining: Explaining::default(),
            scene: None,
        };
        workbench.reload();
        workbench
    }

    /// Takes another setup, and goes on showing the last run until it is [`reload`](Self::reload)ed.
    pub fn set_up(&mut self, Setup { document, choices, mode, input, wanted }: Setup) {
        self.given_tokens = choices.tokens.clone();
        (self.document, self.choices, self.mode, self.wanted) = (document, choices, mode, wanted);
        (self.input, self.input_is_sample) = (Field::at_end(&input.unwrap_or_default()), false);
        (self.rule_before_lexer, self.playing, self.view) = (None, None, View::default());
        self.explain(None);
        self.scene = None;
    }

    /// No pair is marked as new any more.
    pub fn forget_news(&mut self) {
        self.outcome.iter_mut().filter_map(Arc::get_mut).for_each(|outcome| outcome.added.clear());
    }

    pub fn run(&self) -> Option<&Run> {
        self.outcome.as_deref().map(|outcome| &outcome.run)
    }

    pub fn mode(&self) -> Mode {
        self.chosen_mode()
            .or(self.grammar.as_ref().map(|grammar| grammar.mode))
            .unwrap_or(Mode::Set)
    }

    pub fn scopes(&self) -> Vec<Scope> {
        match self.view.focus {
            Pane::Input => vec![Scope::Input, Scope::Text, Scope::Anywhere],
            Pane::Source if self.view.editing => vec![Scope::Editor, Scope::Text, Scope::Anywhere],
            _ if self.explaining.topic().is_some() => {
                let shared = [
                    Scope::Explanation,
                    Scope::Choosing,
                    Scope::Files,
                    Scope::Explaining,
                    Scope::Elsewhere,
                    Scope::Anywhere,
                ];
                self.explaining.topic().map(Scope::About).into_iter().chain(shared).collect()
            }
            pane => vec![
                Scope::Stepping,
                Scope::Looking,
                Scope::In(pane),
                Scope::Choosing,
                Scope::Files,
                Scope::Explaining,
                Scope::Elsewhere,
                Scope::Anywhere,
            ],
        }
    }

    /// `shown` are the panes that the last frame had.
    pub fn execute(&mut self, command: Command, shown: &[Pane]) -> Effect {
        if !matches!(command, Command::Play | Command::Speed(_)) {
            self.playing = self.playing.filter(|_| {
                !matches!(command, Command::Move(..) | Command::Scrub(_) | Command::AskStep)
            });
        }
        let effect = (self.explain_command(&command))
            .or_else(|| self.step_command(&command))
            .or_else(|| self.look_command(&command, shown))
            .or_else(|| self.choice_command(&command))
            .or_else(|| self.edit_command(&command));
        self.refresh_scene();
        effect.unwrap_or(Effect::None)
    }

    /// Reads the grammar again, and runs it.
    pub fn reload(&mut self) {
        let source = self.document.source();
        self.highlights = notation::highlight(&source.text, notation::detect(&source));
        self.must_reload = true;
        self.rerun();
    }

    /// Abandons any work in progress, and starts on the present input.
    pub fn rerun(&mut self) {
        let order = Order {
            source: self.must_reload.then(|| (self.document.source(), self.choices.clone())),
            grammar: self.grammar.clone(),
            input: (!self.input_is_sample || self.grammar.is_some())
                .then(|| self.input.text().to_owned()),
            mode: self.chosen_mode(),
            wanted: self.wanted,
            limits: self.limits,
            review: self
                .outcome
                .as_ref()
                .filter(|_| !self.must_reload)
                .map(|it| Arc::clone(&it.review)),
            previous: self.outcome.as_ref().map(|outcome| outcome.fingerprints()),
        };
        self.playing = None;
        self.explaining.abandon();
        self.job = Some(Job::start(&self.waker, |watch| order.fulfil(watch)));
    }

    /// Takes the result of the work in progress, if it is there or arrives within `patience`.
    pub fn collect(&mut self, patience: Duration) {
        self.collect_explanation(patience);
        let Some(Reply { loaded, outcome }) =
            self.job.as_mut().and_then(|job| job.finish(patience))
        else {
            return;
        };
        (self.job, self.must_reload) = (None, false);
        if let Some(loaded) = loaded {
            self.broken = loaded.err();
        }
        if let Some(outcome) = outcome {
            if self.input_is_sample && self.grammar.is_none() {
                self.input = Field::at_end(&outcome.run.request.input);
            }
            self.grammar = Some(Arc::clone(&outcome.run.grammar));
            self.cursor = Cursor::last(&outcome.run.graph);
            self.view.forget_run();
            self.scene = None;
            discard(self.outcome.replace(Arc::new(outcome)));
            self.explain_outcome();
        }
        self.refresh_scene();
    }

    pub fn is_busy(&self) -> bool {
        self.is_running() || self.explaining.is_busy()
    }

    pub fn is_running(&self) -> bool {
        self.job.is_some()
    }

    /// Whether the first run is still under way.
    pub fn is_starting(&self) -> bool {
        self.outcome.is_none() && self.broken.is_none()
    }

    /// The percentage of the work limit that a slow run has used.
    pub fn progress(&self) -> Option<u64> {
        Some(self.job.as_ref()?.progress()? * 100 / self.limits.work.max(1))
    }

    pub fn refresh_scene(&mut self) {
        let walk = self.outcome.as_deref().zip(self.cursor.as_ref()).filter(|_| !self.view.veiled);
        let previous = self.scene.take();
        self.scene =
            walk.map(|(outcome, cursor)| Scene::new(outcome, cursor, &self.view, previous));
    }
}

/// Giving back a big run's memory takes longer than a frame.
fn discard(outcome: Option<Arc<Outcome>>) {
    if outcome.as_ref().is_some_and(|outcome| outcome.run.graph.bytes() > 8 << 20) {
        std::thread::spawn(move || drop(outcome));
    }
}
