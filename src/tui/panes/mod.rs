//! Drawing the workbench: one file for each pane.

mod alternatives;
mod canvas;
mod gallery;
pub(super) mod input;
mod pairs;
pub(super) mod problem;
pub(super) mod source;
mod stack;
pub(super) mod status;
pub(super) mod tree;

pub(super) use canvas::{Canvas, Drawn};
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;

use super::command::Command;
use super::layout::{self, Pane};
use super::workbench::{Outcome, Scene, Workbench};
use super::{explain, text, theme};
use crate::engine::Run;
use crate::lang::Mode;
use crate::timeline::Path;

/// Everything about the step that is shown.
#[derive(Clone, Copy)]
pub(super) struct Moment<'a> {
    pub workbench: &'a Workbench,
    pub outcome: &'a Outcome,
    pub run: &'a Run,
    pub path: &'a Path,
    pub scene: &'a Scene,
}

impl<'a> Moment<'a> {
    pub fn of(workbench: &'a Workbench) -> Option<Self> {
        let outcome = workbench.outcome.as_deref()?;
        Some(Self {
            workbench,
            outcome,
            run: &outcome.run,
            path: workbench.cursor.as_ref()?.path(),
            scene: workbench.scene.as_ref()?,
        })
    }

    fn has_focus(self, pane: Pane) -> bool {
        self.workbench.view.focus == pane
    }

    /// The name of the call whose lanes are shown.
    pub fn call_name(self, width: usize) -> String {
        self.run.labeller().name(self.run.graph[self.scene.call].parser, width)
    }
}

const SMALLEST: (u16, u16) = (30, 10);

/// The header, the input, the panes and the step's sentence.
pub(super) fn draw(canvas: &mut Canvas<'_>, area: Rect, workbench: &Workbench) {
    if area.width < SMALLEST.0 || area.height < SMALLEST.1 {
        text::paragraph(
            canvas.buffer,
            area,
            "This window is too small. parsescope looks best from 80×24.",
            theme::PLAIN,
        );
        return;
    }
    let footer_rows = if workbench.explaining.topic().is_some() {
        0
    } else if area.height < 16 {
        1
    } else if area.width >= 160 {
        2
    } else {
        3
    };
    let [header, body, footer] = Layout::vertical([
        Constraint::Length(1),
        Constraint::Fill(1),
        Constraint::Length(footer_rows),
    ])
    .areas(area);
    status::draw_header(canvas, header, workbench);
    draw_panes(canvas, body, workbench);
    status::draw_footer(canvas, footer, workbench);
}

/// The input, and the panes below it.
pub(super) fn draw_panes(canvas: &mut Canvas<'_>, area: Rect, workbench: &Workbench) {
    let view = &workbench.view;
    let input_rows = if view.zoomed && view.focus == Pane::Input {
        area.height
    } else {
        input::height(workbench, area)
    };
    let [top, below] =
        Layout::vertical([Constraint::Length(input_rows), Constraint::Fill(1)]).areas(area);
    if top.height >= 3 {
        place_pane(canvas, top, Pane::Input, workbench);
    }
    if workbench.broken.is_some() || !explain::draw(canvas, below, workbench) {
        draw_below_input(canvas, below, workbench);
    }
    explain::draw_notice(canvas, top, workbench);
}

fn draw_below_input(canvas: &mut Canvas<'_>, area: Rect, workbench: &Workbench) {
    let panes = panes_below_input(workbench, area);
    let lanes =
        workbench.outcome.as_ref().map_or(1, |outcome| outcome.widest_choice()).min(100) as u16;
    let needs = layout::Needs { lanes, one_pair: workbench.mode() == Mode::First };
    let mut placed = layout::arrange(area, &panes, needs);

    // A problem takes a pane's place if it can, so that the editor holds still as errors come and go.
    let is_roomy = |&(pane, area): &(Pane, Rect)| {
        matches!(pane, Pane::Alternatives | Pane::Tree) && area.width >= 40 && area.height >= 7
    };
    let stand_in = placed.iter().rposition(is_roomy).filter(|_| panes.contains(&Pane::Source));
    let width = stand_in.map_or(area.width, |index| placed[index].1.width);
    if let Some(problem) = problem::of(workbench, width) {
        let place = stand_in.map(|index| placed.remove(index).1).unwrap_or_else(|| {
            let shares = workbench.scene.is_some() || workbench.view.editing;
            let rows = problem.height().min(if shares { area.height / 2 } else { area.height });
            let [others, place] =
                Layout::vertical([Constraint::Fill(1), Constraint::Length(rows)]).areas(area);
            placed = layout::arrange(others, &panes, needs);
            place
        });
        problem.draw(canvas, place);
    }
    for (pane, area) in placed.into_iter().filter(|(_, area)| area.height >= 3) {
        place_pane(canvas, area, pane, workbench);
    }
}

fn panes_below_input(workbench: &Workbench, area: Rect) -> Vec<Pane> {
    let view = &workbench.view;
    // The focus stays in view when the screen shrinks.
    let brought = Some(view.focus).filter(|&focus| focus > Pane::Tree).or(view.brought);
    match &view.panes {
        _ if view.zoomed => vec![view.focus],
        _ if workbench.scene.is_none() && !workbench.is_starting()
            || view.editing && area.height < 12 =>
        {
            vec![Pane::Source]
        }
        Some(chosen) if view.brought.is_none() => chosen.clone(),
        _ => layout::panes_for(area, brought),
    }
}

pub(super) fn place_pane(canvas: &mut Canvas<'_>, area: Rect, pane: Pane, workbench: &Workbench) {
    canvas.drawn.clicks.push((area, Command::FocusOn(pane)));
    draw_pane(canvas, area, pane, workbench);
    canvas.drawn.panes.push((pane, area));
}

fn draw_pane(canvas: &mut Canvas<'_>, area: Rect, pane: Pane, workbench: &Workbench) {
    match (pane, Moment::of(workbench)) {
        (Pane::Input, _) => input::draw(canvas, area, workbench),
        (Pane::Source, _) => source::draw(canvas, area, workbench),
        (_, None) => {
            let title = if workbench.is_starting() { "Working…" } else { "No steps" };
            canvas.frame(area, Line::from(title), workbench.view.focus == pane);
        }
        (Pane::Alternatives, Some(moment)) => alternatives::draw(canvas, area, moment),
        (Pane::Pairs, Some(moment)) => pairs::draw(canvas, area, moment),
        (Pane::Tree, Some(moment)) => tree::draw(canvas, area, moment),
        (Pane::Gallery, Some(moment)) => gallery::draw(canvas, area, moment),
        (Pane::Stack, Some(moment)) => stack::draw(canvas, area, moment),
    }
}
