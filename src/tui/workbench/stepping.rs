//! Moves through the steps, by key or by playing.

use std::time::{Duration, Instant};

use num_bigint::BigUint;

use super::{Effect, Workbench};
use crate::engine::{Graph, Run};
use crate::explain::amount_within;
use crate::timeline::{Cursor, Direction, Step, StepKind};
use crate::tui::command::{Command, Motion};
use crate::tui::dialog::{Choice, Dialog};

/// In steps a second.
const SPEEDS: [f32; 8] = [0.5, 1.0, 2.0, 4.0, 8.0, 15.0, 30.0, 60.0];
pub(super) const USUAL_SPEED: usize = 2;

impl Workbench {
    pub(super) fn step_command(&mut self, command: &Command) -> Option<Effect> {
        Some(match command {
            &Command::Move(motion, direction) => self.travel(motion, direction)?,
            Command::AskStep => {
                let note = format!(
                    "From 1 to {}, or a share such as 50%.",
                    amount_within(&self.run()?.graph.steps(), 45)
                );
                Effect::ask(Dialog::prompt("Go to step", "", Command::GoToStep).with_note(note))
            }
            Command::GoToStep(typed) => match step_number(typed, &self.run()?.graph.steps())
                .and_then(|number| self.go_to(number))
            {
                Some(()) => Effect::None,
                None => {
                    let note = format!(
                        "There is no such step. They go from 1 to {}.",
                        amount_within(&self.run()?.graph.steps(), 45)
                    );
                    Effect::ask(
                        Dialog::prompt("Go to step", typed, Command::GoToStep).with_note(note),
                    )
                }
            },
            &Command::Scrub(thousandths) => {
                self.go_to(share(&self.run()?.graph.steps(), thousandths))?;
                Effect::None
            }
            Command::ToggleCoarse => {
                self.coarse ^= true;
                Effect::Notice(
                    if self.coarse {
                        "Coarse steps: rules only."
                    } else {
                        "Fine steps: every combinator."
                    }
                    .to_owned(),
                )
            }
            Command::Play => {
                self.playing =
                    self.playing.is_none().then(Instant::now).filter(|_| self.cursor.is_some());
                Effect::None
            }
            Command::Speed(direction) => {
                let by = if *direction == Direction::Forward { 1 } else { -1 };
                self.speed = self.speed.saturating_add_signed(by).min(SPEEDS.len() - 1);
                Effect::Notice(format!("Plays {} steps a second.", self.speed()))
            }
            Command::ToggleRunningBreakpoint => {
                let (run, path) = (self.run()?, self.cursor.as_ref()?.path());
                let callers = path.stack().iter().take(self.scene.as_ref()?.depth + 1).rev();
                let name = callers
                    .into_iter()
                    .find_map(|frame| run.rule_name(frame.call(&run.graph)))?
                    .to_owned();
                self.toggle_breakpoint(name)
            }
            Command::AskBreakpoint => Effect::ask(self.breakpoint_dialog()?),
            Command::ToggleBreakpoint(name) => self.toggle_breakpoint(name.clone()),
            _ => return None,
        })
    }

    pub fn speed(&self) -> f32 {
        SPEEDS[self.speed]
    }

    pub fn go_to(&mut self, number: BigUint) -> Option<()> {
        let outcome = self.outcome.as_ref()?;
        self.cursor = Some(Cursor::along(&outcome.run.graph, &outcome.spine, number)?);
        self.follow_step();
        Some(())
    }

    fn travel(&mut self, motion: Motion, direction: Direction) -> Option<Effect> {
        let (run, cursor) = (&self.outcome.as_ref()?.run, self.cursor.as_mut()?);
        let graph = &run.graph;
        let pinned = self.scene.as_ref().filter(|scene| scene.is_pinned).map(|scene| scene.call);
        let is_rule = |step: Step| step.call == Graph::ROOT || run.rule_name(step.call).is_some();
        let wanted = |step: Step| match motion {
            Motion::Pair if step.call == Graph::ROOT => {
                step.adds_pair() && pinned.is_none_or(|call| call == step.call)
            }
            Motion::Pair => {
                matches!(step.kind, StepKind::Joins(_))
                    && pinned.map_or(is_rule(step), |call| call == step.call)
            }
            Motion::Result => step.call == Graph::ROOT && step.adds_pair(),
            Motion::Failure => step.is_failure(),
            Motion::Breakpoint => is_breakpoint(run, &self.breakpoints, step),
            _ => !self.coarse || is_rule(step) || step.kind == StepKind::Halts,
        };
        let starts_again =
            direction == Direction::Forward && motion != Motion::End && cursor.is_last(graph);
        let moved = match motion {
            _ if starts_again => Cursor::find(graph, wanted).map(|first| *cursor = first).is_some(),
            Motion::Step if !self.coarse => cursor.advance(graph, direction),
            Motion::Over => cursor.over(graph, direction),
            Motion::Out => cursor.out(graph, direction),
            Motion::End => false,
            _ => cursor.seek(graph, direction, wanted),
        };
        let missing = match motion {
            _ if moved => None,
            Motion::Breakpoint if self.breakpoints.is_empty() => {
                return Some(Effect::Notice("There is no breakpoint; b sets one.".to_owned()));
            }
            Motion::Breakpoint => Some("breakpoint"),
            Motion::Failure => Some("failure"),
            Motion::Pair | Motion::Result => Some("new pair"),
            _ => None,
        };
        if !moved {
            *cursor = if direction == Direction::Forward {
                Cursor::last(graph)
            } else {
                Cursor::first(graph)
            }?;
        }
        self.follow_step();
        let place = if direction == Direction::Forward {
            "before the last step"
        } else {
            "after the first step"
        };
        Some(
            missing.map_or(Effect::None, |missing| {
                Effect::Notice(format!("No other {missing} {place}."))
            }),
        )
    }

    /// Takes the step that is due, if one is. Playing stops at a breakpoint and at the end.
    pub fn play(&mut self, now: Instant) {
        if self.playing.is_none_or(|due| due > now) {
            return;
        }
        self.travel(Motion::Step, Direction::Forward);
        let goes_on = self.run().zip(self.cursor.as_ref()).is_some_and(|(run, cursor)| {
            !cursor.is_last(&run.graph)
                && !is_breakpoint(run, &self.breakpoints, cursor.step(&run.graph))
        });
        self.playing = goes_on.then(|| now + Duration::from_secs_f32(1.0 / self.speed()));
        self.refresh_scene();
    }

    fn toggle_breakpoint(&mut self, name: String) -> Effect {
        if self.breakpoints.remove(&name) {
            return Effect::Notice(format!("The breakpoint on {name} is gone."));
        }
        let notice = format!(
            "Breakpoint on {name}: c continues to it, C goes back to it, and playing stops there."
        );
        self.breakpoints.insert(name);
        Effect::Notice(notice)
    }

    fn breakpoint_dialog(&self) -> Option<Dialog> {
        let run = self.run()?;
        let called = run.graph.calls().take(100_000).filter_map(|call| run.rule_name(call));
        let names: indexmap::IndexSet<_> =
            called.chain(self.breakpoints.iter().map(String::as_str)).collect();
        let choice = |name: &str| {
            let state = if self.breakpoints.contains(name) { "● breakpoint" } else { "" };
            Choice::new(name, state, Command::ToggleBreakpoint(name.to_owned()))
        };
        Some(Dialog::choose("Set or clear a breakpoint", names.into_iter().map(choice).collect()))
    }
}

fn is_breakpoint(run: &Run, breakpoints: &std::collections::BTreeSet<String>, step: Step) -> bool {
    let begins = matches!(
        step.kind,
        StepKind::Enters | StepKind::Resumes | StepKind::Matches | StepKind::Fails
    );
    begins && run.rule_name(step.call).is_some_and(|name| breakpoints.contains(name))
}

/// `1,000`, `1e15`, `2.5e9` or `50%`.
fn step_number(typed: &str, steps: &BigUint) -> Option<BigUint> {
    let typed = typed.replace([',', '_', ' '], "");
    if let Some(percent) = typed.strip_suffix('%') {
        let percent =
            percent.parse::<f32>().ok().filter(|percent| (0.0..=100.0).contains(percent))?;
        return Some(share(steps, (percent * 10.0).round() as u16));
    }
    let (digits, power) = typed.split_once(['e', 'E']).unwrap_or((&typed, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let zeros = power
        .parse::<u32>()
        .ok()?
        .checked_sub(fraction.len() as u32)
        .filter(|&zeros| u64::from(zeros) <= steps.bits())?;
    Some(format!("{whole}{fraction}").parse::<BigUint>().ok()? * BigUint::from(10u8).pow(zeros))
}

fn share(steps: &BigUint, thousandths: u16) -> BigUint {
    (steps * thousandths.min(1000) / 1000u16).max(1u8.into())
}
