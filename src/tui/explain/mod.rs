//! The explanations on the screen. One takes the place of the panes below the input.

mod ambiguity;
mod chart;
mod cost;
mod excerpts;
mod modes;
mod notice;
mod parts;
mod rewritten;
mod shapes;
#[cfg(test)]
mod tests;
mod why;

use std::sync::Arc;
use std::time::Duration;

pub(super) use notice::{Notice, draw as draw_notice};
use num_bigint::BigUint;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::command::{Command, Motion};
use super::job::Job;
use super::layout::Pane;
use super::panes::Canvas;
use super::workbench::{Effect, Outcome, Wanted, Workbench};
use super::{text, theme};
use crate::engine::Demand;
pub(super) use crate::explain::Topic;
use crate::explain::{Ambiguity, Comparison, Cost, Growth, Modes, Sight};
use crate::lang::{Mode, Watch};
use crate::timeline::{Cursor, Direction};

#[derive(Default)]
pub(super) struct Explaining {
    panel: Option<Panel>,
    job: Option<Job<Answer>>,
    /// Where to go once the run in progress is there.
    awaited: Option<Sight>,
    /// The user's grammar, while the one without left recursion runs.
    original: Option<rewritten::Original>,
}

struct Panel {
    topic: Topic,
    /// The last that was finished, which stays while the next is worked out.
    content: Option<Content>,
    row: usize,
    /// The selected derivation.
    number: BigUint,
    /// The selected place in the input; the row's hottest if `None`.
    at: Option<u32>,
    /// A small screen has room for the source or the chart.
    shows_source: bool,
    /// The run does not reach the step that was asked for.
    missed: bool,
}

struct Content {
    outcome: Arc<Outcome>,
    body: Body,
}

enum Body {
    Why(Vec<why::Block>),
    Ambiguity(Arc<Ambiguity>, Option<Comparison>),
    Modes(Modes),
    Cost(Cost, Growth),
    Shapes,
    TooBig,
}

enum Answer {
    /// With the row to start on.
    Content(Content, usize),
    Comparison(Comparison),
    Step(Option<Cursor>),
}

impl Explaining {
    pub fn topic(&self) -> Option<Topic> {
        self.panel.as_ref().map(|panel| panel.topic)
    }

    pub fn is_rewritten(&self) -> bool {
        self.original.is_some()
    }

    pub fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    /// A new run makes the work on the old one useless.
    pub fn abandon(&mut self) {
        (self.job, self.awaited) = (None, None);
    }
}

impl Workbench {
    /// Opens an explanation of the present run and of every later one, or with `None` closes it.
    pub fn explain(&mut self, topic: Option<Topic>) {
        self.explaining.abandon();
        self.explaining.panel = topic.map(|topic| Panel {
            topic,
            content: None,
            row: 0,
            number: BigUint::ZERO,
            at: None,
            shows_source: false,
            missed: false,
        });
        if topic.is_some() {
            self.view.zoomed = false;
            if self.view.focus != Pane::Input {
                self.view.focus_on(Pane::Pairs);
            }
        }
        self.explain_outcome();
    }

    /// Starts the work that the present outcome calls for.
    pub fn explain_outcome(&mut self) {
        let (Some(outcome), Some(topic)) = (self.outcome.clone(), self.explaining.topic()) else {
            return;
        };
        match self.explaining.awaited.take() {
            Some(sight) => self.work(move |_| Answer::Step(sight.find(&outcome.run))),
            None => self.work(move |watch| {
                let (body, row) = Body::new(topic, &outcome, watch).unwrap_or((Body::TooBig, 0));
                Answer::Content(Content { outcome, body }, row)
            }),
        }
    }

    fn work(&mut self, work: impl FnOnce(&Watch) -> Answer + Send + 'static) {
        self.explaining.job = Some(Job::start(&self.waker, work));
    }

    /// Takes a finished explanation, if it is there or arrives within `patience`.
    pub fn collect_explanation(&mut self, patience: Duration) {
        let Explaining { panel: Some(panel), job, .. } = &mut self.explaining else { return };
        let Some(answer) = job.as_mut().and_then(|job| job.finish(patience)) else { return };
        *job = None;
        match (answer, &mut panel.content) {
            (Answer::Content(content, row), _) => {
                (panel.content, panel.row) = (Some(content), row);
                (panel.number, panel.at, panel.missed) = (BigUint::ZERO, None, false);
            }
            (Answer::Comparison(new), Some(Content { body: Body::Ambiguity(_, old), .. })) => {
                *old = Some(new);
            }
            (Answer::Comparison(_), _) => {}
            (Answer::Step(None), _) => panel.missed = true,
            (Answer::Step(cursor), _) => {
                self.cursor = cursor;
                self.explain(None);
                self.view.focus_on(Pane::Pairs);
                self.follow_step();
                self.refresh_scene();
            }
        }
    }

    /// `None` leaves the command to the main view.
    pub fn explain_command(&mut self, command: &Command) -> Option<Effect> {
        let topic = self.explaining.topic();
        match *command {
            Command::Explain(wanted) => self.explain(Some(wanted).filter(|&it| Some(it) != topic)),
            Command::ToggleRewritten => return Some(self.toggle_rewritten()),
            Command::EditGrammar if self.explaining.original.is_some() => {
                return Some(Effect::Notice(
                    "W goes back to the grammar that you can edit.".into(),
                ));
            }
            _ if topic.is_none() => return None,
            Command::EditGrammar | Command::Move(Motion::Step, _) | Command::Scrub(_) => {
                self.explain(None);
                return None;
            }
            Command::Escape if self.view.focus != Pane::Input => self.explain(None),
            Command::Select(_) | Command::Pick(_) | Command::Along(_) | Command::NextLook => {
                self.browse(command);
            }
            Command::Activate => _ = self.go_to_sight(),
            _ => return None,
        }
        Some(Effect::None)
    }

    /// The panel, unless it is still about an earlier run.
    fn current_panel(&mut self) -> Option<&mut Panel> {
        let outcome = self.outcome.as_ref().filter(|_| !self.is_running())?;
        let is_current = |it: &Content| Arc::ptr_eq(&it.outcome, outcome);
        self.explaining.panel.as_mut().filter(|it| it.content.as_ref().is_some_and(is_current))
    }

    fn browse(&mut self, command: &Command) -> Option<()> {
        let panel = self.current_panel()?;
        let Content { outcome, body } = panel.content.as_ref()?;
        let (last, run) = (body.rows(outcome).checked_sub(1)?, &outcome.run);
        panel.missed = false;
        match (command, body) {
            (&Command::Select(by), _) => panel.row = panel.row.saturating_add_signed(by).min(last),
            (&Command::Pick(row), _) => panel.row = row.min(last),
            (&Command::Along(direction), Body::Cost(cost, _)) => {
                let at = panel.at.unwrap_or(cost.rules[panel.row].hottest);
                panel.at = Some(cost::neighbour(run, at, direction).unwrap_or(at));
            }
            (&Command::Along(direction), Body::Ambiguity(ambiguity, _)) => {
                let total = ambiguity.total(&run.graph, panel.row);
                let by = if direction == Direction::Forward { 1u8.into() } else { &total - 1u8 };
                panel.number = (&panel.number + by) % total;
                panel.row = ambiguity.row_of(&run.graph, panel.row, &panel.number);
            }
            _ => panel.shows_source ^= *command == Command::NextLook,
        }
        if let Body::Ambiguity(ambiguity, _) = body {
            if matches!(command, Command::Select(_) | Command::Pick(_)) {
                panel.number.clone_from(&ambiguity.rows[panel.row].before);
            }
            let (ambiguity, outcome) = (Arc::clone(ambiguity), Arc::clone(outcome));
            let (row, number) = (panel.row, panel.number.clone());
            self.work(move |_| Answer::Comparison(ambiguity.compare(&outcome.run, row, &number)));
        }
        Some(())
    }

    fn go_to_sight(&mut self) -> Option<()> {
        let panel = self.current_panel()?;
        let request = &panel.content.as_ref()?.outcome.run.request;
        let own = (request.mode, request.demand);
        let Some((sight, mode)) = panel.sight() else {
            panel.missed = true;
            return None;
        };
        let other = mode.filter(|&mode| (mode, Demand::All) != own);
        if other.is_some() {
            (self.mode, self.wanted) = (other, Wanted::Parse);
            self.rerun();
        }
        self.explaining.awaited = Some(sight);
        if other.is_none() {
            self.explain_outcome();
        }
        Some(())
    }
}

impl Body {
    fn new(topic: Topic, outcome: &Outcome, watch: &Watch) -> Option<(Self, usize)> {
        let run = &outcome.run;
        Some(match topic {
            Topic::Why => (Self::Why(why::blocks(outcome, watch)), 0),
            Topic::Modes => {
                let modes = Modes::of(run, watch);
                let row = modes.first_lost().unwrap_or(0);
                (Self::Modes(modes), row)
            }
            Topic::Cost => (Self::Cost(Cost::of(run, watch)?, Growth::of(run, watch)), 0),
            Topic::Shapes => {
                let mut outline = outcome.review.shapes.outline.iter();
                let start =
                    outline.position(|it| it.depth == 0 && it.label == run.grammar.start.name);
                (Self::Shapes, start.unwrap_or(0))
            }
            Topic::Ambiguity => {
                let ambiguity = Ambiguity::of(run, watch)?;
                let row = ambiguity.first_ambiguous(&run.graph).unwrap_or(0);
                let comparison =
                    ambiguity.rows.first().map(|_| ambiguity.compare(run, row, &BigUint::ZERO));
                (Self::Ambiguity(Arc::new(ambiguity), comparison), row)
            }
        })
    }

    fn rows(&self, outcome: &Outcome) -> usize {
        match self {
            Self::Why(blocks) => blocks.len(),
            Self::Ambiguity(ambiguity, _) => ambiguity.rows.len(),
            Self::Modes(modes) => modes.rows.len(),
            Self::Cost(cost, _) => cost.rules.len(),
            Self::Shapes => outcome.review.shapes.outline.len(),
            Self::TooBig => 0,
        }
    }
}

impl Panel {
    /// The step that shows the selection, and the mode of its run if that may be another.
    fn sight(&self) -> Option<(Sight, Option<Mode>)> {
        let Content { outcome, body } = self.content.as_ref()?;
        let sight = match body {
            Body::Why(blocks) => blocks.get(self.row)?.sight?,
            Body::Ambiguity(_, comparison) => comparison.as_ref()?.sight,
            Body::Modes(modes) => {
                let story = &modes.rows.get(self.row)?.story;
                return Some((story.sight, Some(story.mode)));
            }
            Body::Cost(cost, _) => {
                let rule = cost.rules.get(self.row)?;
                Sight::Entry(rule.by_place.get(&self.at.unwrap_or(rule.hottest))?.call)
            }
            Body::Shapes => Sight::Written(outcome.review.shapes.outline.get(self.row)?.site?),
            Body::TooBig => return None,
        };
        Some((sight, None))
    }
}

/// Returns whether there is an explanation to take the area.
pub(super) fn draw(canvas: &mut Canvas<'_>, area: Rect, workbench: &Workbench) -> bool {
    let Some(panel) = workbench.explaining.panel.as_ref().filter(|_| workbench.outcome.is_some())
    else {
        return false;
    };
    // It stands where the pairs would, so the focus moves between it and the input.
    canvas.drawn.clicks.push((area, Command::FocusOn(Pane::Pairs)));
    let mut plain = |words| {
        let inner = canvas.frame(area, Line::from(format!("{:?}", panel.topic)), false);
        text::paragraph(canvas.buffer, inner, words, theme::QUIET);
    };
    match &panel.content {
        None => plain("Working…"),
        Some(Content { outcome, body }) => {
            let sheet = parts::Sheet { workbench, panel, outcome, run: &outcome.run };
            match body {
                Body::TooBig => plain("The counts are too big to hold. Try a shorter input."),
                Body::Why(blocks) => why::draw(canvas, area, sheet, blocks),
                Body::Ambiguity(all, two) => {
                    ambiguity::draw(canvas, area, sheet, all, two.as_ref())
                }
                Body::Modes(modes) => modes::draw(canvas, area, sheet, modes),
                Body::Cost(cost, growth) => cost::draw(canvas, area, sheet, cost, growth),
                Body::Shapes => shapes::draw(canvas, area, sheet),
            }
        }
    }
    if panel.missed {
        let note = Line::styled("no step of this run shows that", theme::WARNING);
        text::put(canvas.buffer, parts::last_row(area), 0, parts::padded(note));
    }
    canvas.drawn.panes.push((Pane::Pairs, area));
    true
}
