//! Focus, selection and the other things that change what is shown of a step.

use rustc_hash::FxHashSet;

use super::{Effect, Workbench};
use crate::engine::CallId;
use crate::timeline::{Direction, Path};
use crate::tree::{Look, Options, Subject};
use crate::tui::command::Command;
use crate::tui::layout::Pane;

/// What the tree is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::tui) enum Inspect {
    Step,
    Lane,
    Pair,
}

/// A row among the lanes or pairs of one call. It waits while another call's are shown.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::tui) struct Selection(Option<(CallId, usize)>);

impl Selection {
    pub fn row_in(self, call: CallId) -> Option<usize> {
        self.0.filter(|&(own, _)| own == call).map(|(_, row)| row)
    }
}

pub(in crate::tui) struct View {
    pub focus: Pane,
    /// The source has a cursor, and keys type into it.
    pub editing: bool,
    /// The panes below the input, if somebody has chosen them instead of the screen's size.
    pub panes: Option<Vec<Pane>>,
    /// A pane to show even if the screen is small.
    pub brought: Option<Pane>,
    pub zoomed: bool,
    /// The depth and the call that the lanes stay on, whenever it is open.
    pub pin: Option<(usize, CallId)>,
    pub inspect: Inspect,
    pub lane: Selection,
    pub pair: Selection,
    pub node: usize,
    /// The selected row of the stack, counted from the innermost call.
    pub frame: usize,
    /// The selected line of the source. With none, it follows what runs.
    pub line: Option<usize>,
    pub look: Look,
    pub outline: bool,
    /// The height of the screen. A taller one unfolds more of a tree.
    rows: u16,
    /// The result is kept from view, so that it can be predicted.
    pub veiled: bool,
    /// The bytes of the source that a lesson points at, until the next move.
    pub pointed: Option<std::ops::Range<usize>>,
    toggled: FxHashSet<Subject>,
    /// Counts the changes to `toggled`, so that a scene can tell whether its tree still holds.
    pub(super) folds: u64,
}

impl Default for View {
    fn default() -> Self {
        Self {
            focus: Pane::Input,
            editing: false,
            panes: None,
            brought: None,
            zoomed: false,
            pin: None,
            inspect: Inspect::Step,
            lane: Selection::default(),
            pair: Selection::default(),
            node: 0,
            frame: 0,
            line: None,
            look: Look::Pairs,
            outline: false,
            rows: 0,
            veiled: false,
            pointed: None,
            toggled: FxHashSet::default(),
            folds: 0,
        }
    }
}

impl View {
    /// Drops what points into a run or into its trees.
    pub(super) fn forget_run(&mut self) {
        (self.lane, self.pair, self.pin) = Default::default();
        (self.node, self.frame, self.line, self.inspect) = (0, 0, None, Inspect::Step);
        self.pointed = None;
        self.toggled.clear();
        self.folds += 1;
    }

    pub fn is_inspecting_node(&self) -> bool {
        self.focus == Pane::Tree && self.node > 0
    }

    pub fn tree_options<'a>(&'a self, path: &'a Path) -> Options<'a> {
        Options {
            look: self.look,
            path: Some(path),
            toggled: Some(&self.toggled),
            open_actions: self.open_actions(),
            ..Options::default()
        }
    }

    /// Each takes about seven rows.
    pub(super) fn open_actions(&self) -> usize {
        let room = if self.zoomed {
            self.rows.saturating_sub(18)
        } else {
            self.rows.saturating_sub(10) / 3
        };
        usize::from(room / 7)
    }

    pub fn focus_on(&mut self, pane: Pane) {
        self.editing &= pane == Pane::Source;
        self.focus = pane;
    }
}

impl Workbench {
    pub(super) fn look_command(&mut self, command: &Command, shown: &[Pane]) -> Option<Effect> {
        let view = &mut self.view;
        match *command {
            Command::Focus(direction) => {
                let mut order: Vec<_> = Pane::ALL
                    .into_iter()
                    .filter(|pane| view.zoomed || shown.contains(pane))
                    .collect();
                if direction == Direction::Backward {
                    order.reverse();
                }
                let next =
                    order.iter().skip_while(|&&pane| pane != view.focus).nth(1).or(order.first());
                view.focus_on(*next?);
            }
            Command::FocusOn(pane) => view.focus_on(pane),
            Command::Bring(pane) => {
                let pane = pane.filter(|&pane| view.brought != Some(pane) || view.focus != pane);
                (view.brought, view.zoomed) = (pane, false);
                view.focus_on(pane.unwrap_or(Pane::Pairs));
            }
            Command::Zoom => view.zoomed ^= true,
            Command::Escape if view.editing => view.editing = false,
            Command::Escape if view.focus == Pane::Input => {
                let below = shown.iter().copied().filter(|&pane| pane != Pane::Input);
                view.focus_on(below.min_by_key(|&pane| pane != Pane::Pairs).unwrap_or(Pane::Pairs));
            }
            Command::Escape => {
                view.forget_run();
                view.zoomed = false;
            }
            Command::Pin => {
                let scene = self.scene.as_ref()?;
                view.pin = (!scene.is_pinned).then_some((scene.depth, scene.call));
            }
            Command::NextLook => {
                view.node = 0;
                view.look = match view.look {
                    Look::Pairs => Look::Derivation,
                    Look::Derivation => Look::Value,
                    Look::Value => Look::Pairs,
                };
            }
            Command::ToggleOutline => view.outline ^= true,
            Command::Select(by) => {
                let pane = if view.focus == Pane::Input { Pane::Pairs } else { view.focus };
                let (row, count) = self.rows(pane)?;
                let next = row.map_or(if by > 0 { 0 } else { usize::MAX }, |row| {
                    row.saturating_add_signed(by)
                });
                self.select(pane, next.min(count.checked_sub(1)?));
            }
            Command::SelectRow(pane, row) => {
                view.focus_on(pane);
                let (_, count) = self.rows(pane)?;
                self.select(pane, row.min(count.checked_sub(1)?));
            }
            Command::Activate => return self.activate(),
            _ => return None,
        }
        Some(Effect::None)
    }

    /// The row that a pane has lit, and how many rows it has.
    pub fn rows(&self, pane: Pane) -> Option<(Option<usize>, usize)> {
        if pane == Pane::Source {
            let line = self.view.line.or_else(|| {
                Some(self.document.text().get(..self.lit_source()?.start)?.matches('\n').count())
            });
            return Some((line, self.document.text().split('\n').count()));
        }
        let (scene, outcome, view) = (self.scene.as_ref()?, self.outcome.as_ref()?, &self.view);
        Some(match pane {
            Pane::Alternatives | Pane::Gallery => {
                (view.lane.row_in(scene.call).or(scene.lane), scene.lanes.len())
            }
            Pane::Tree => (Some(view.node), scene.tree.nodes.len()),
            Pane::Stack => (Some(view.frame), self.cursor.as_ref()?.path().stack().len()),
            _ => {
                let pairs = scene.pairs(outcome);
                (
                    view.pair.row_in(scene.call).or_else(|| pairs.binary_search(&scene.pair?).ok()),
                    pairs.len(),
                )
            }
        })
    }

    pub fn select(&mut self, pane: Pane, row: usize) {
        let view = &mut self.view;
        view.pointed = None;
        let selection = Selection(self.scene.as_ref().map(|scene| (scene.call, row)));
        match pane {
            Pane::Alternatives | Pane::Gallery => {
                (view.lane, view.inspect, view.node) = (selection, Inspect::Lane, 0)
            }
            Pane::Input | Pane::Pairs => {
                (view.pair, view.inspect, view.node) = (selection, Inspect::Pair, 0)
            }
            Pane::Tree => view.node = row,
            Pane::Stack => view.frame = row,
            Pane::Source => view.line = Some(row),
        }
    }

    fn activate(&mut self) -> Option<Effect> {
        let row = self.rows(self.view.focus)?.0?;
        let (scene, outcome, cursor) =
            (self.scene.as_ref()?, self.outcome.as_ref()?, self.cursor.as_mut()?);
        let (graph, view) = (&outcome.run.graph, &mut self.view);
        match view.focus {
            Pane::Pairs => {
                cursor.go_to_pair(graph, *scene.pairs(outcome).get(row)?);
                self.follow_step();
            }
            Pane::Alternatives | Pane::Gallery => {
                if !cursor.go_to_alternative(graph, scene.depth, row as u32) {
                    return Some(Effect::Notice(format!(
                        "Alternative {} never runs here.",
                        row + 1
                    )));
                }
                self.follow_step();
            }
            Pane::Tree => {
                let subject = scene.tree.nodes.get(row)?.subject;
                if !view.toggled.remove(&subject) {
                    view.toggled.insert(subject);
                }
                view.folds += 1;
            }
            Pane::Stack => {
                let depth = cursor.path().stack().len().checked_sub(row + 1)?;
                let pin = (depth, cursor.path().frame(graph, depth).call(graph));
                view.pin = Some(pin).filter(|&pin| view.pin != Some(pin));
            }
            Pane::Input | Pane::Source => {}
        }
        Some(Effect::None)
    }

    pub fn set_height(&mut self, rows: u16) {
        if std::mem::replace(&mut self.view.rows, rows) != rows {
            self.refresh_scene();
        }
    }

    /// After a move, the tree and the source follow the step again. Selections stay where they are.
    pub fn follow_step(&mut self) {
        (self.view.inspect, self.view.line, self.view.pointed) = (Inspect::Step, None, None);
    }

    /// The bytes of the document that the step is about, unless it has been edited since the run.
    pub fn lit_source(&self) -> Option<std::ops::Range<usize>> {
        let (run, scene, path) = (self.run()?, self.scene.as_ref()?, self.cursor.as_ref()?.path());
        let main = crate::source::FileId::MAIN;
        let chosen = scene
            .lane
            .filter(|_| self.view.inspect != Inspect::Step)
            .map(|lane| scene.lanes[lane].parser);
        let callers = path
            .stack()
            .iter()
            .rev()
            .take(256)
            .map(|frame| run.graph[frame.call(&run.graph)].parser);
        let mut sites = chosen
            .into_iter()
            .chain([run.graph[scene.step.call].parser])
            .chain(callers)
            .map(|parser| run.node(parser).site);
        let site = sites.find(|site| site.file == main)?;
        (run.grammar.program.sources[main].text == self.document.text()).then(|| site.range())
    }
}
