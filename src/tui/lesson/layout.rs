//! Where a beat's prose and panes go. Within a beat, neither moves.

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;

use super::prose;
use crate::lesson::{Beat, Stop, has_words};
use crate::tui::layout::Pane;

/// From this width the prose has a column of its own.
const WIDE: u16 = 140;
const LONGEST_LINE: u16 = 100;
/// Most beats need no more, so the panes below them seldom move.
const USUAL_ROWS: usize = 3;

/// The heading and the prose of a stop.
pub(super) struct Words {
    /// Empty if the beat has neither.
    pub area: Rect,
    /// What is left for the workbench.
    pub stage: Rect,
    pub text: Rect,
    /// What a column of prose leaves empty.
    pub spare: Rect,
    lines: Vec<Line<'static>>,
}

impl Words {
    pub fn new(beat: &Beat, stop: Stop, screen: Rect) -> Self {
        // Prose alone is a slide in the middle of the screen.
        let screen = if beat.has_stage() { screen } else { slide(screen) };
        let is_column = screen.width >= WIDE && beat.has_stage();
        let width =
            if is_column { (screen.width * 3 / 10).min(LONGEST_LINE) } else { screen.width };
        let line = width.saturating_sub(if is_column { 3 } else { 2 }).min(LONGEST_LINE);
        let lines = |markdown| prose::lines(markdown, line.into());
        let is_silent =
            beat.heading.is_empty() && !has_words(&beat.prose) && !has_words(&beat.answer);
        let (gap, (area, stage)) = match () {
            () if !beat.has_stage() => (1, (screen, Rect::default())),
            () if is_silent => (0, (Rect::default(), screen)),
            () if is_column => (1, split(Layout::horizontal, screen, width)),
            () => {
                let most = usize::from(screen.height.saturating_add(1) / 4).max(1);
                let needs = |markdown| fitted(lines(markdown), most.saturating_sub(4)).len();
                let rows = needs(&beat.prose).max(needs(&beat.answer)).max(USUAL_ROWS).min(most);
                (0, split(Layout::vertical, screen, rows as u16 + 1))
            }
        };
        let height = area.height.saturating_sub(1 + gap);
        let text = Rect { x: area.x + 1, y: area.y + 1 + gap, width: line, height };
        let longest = lines(&beat.prose).len().max(lines(&beat.answer).len());
        let taken = (longest + 4).max(usize::from(area.height) / 3).min(area.height.into());
        let spare =
            if is_column { split(Layout::vertical, area, taken as u16).1 } else { Rect::ZERO };
        Self { area, stage, text, spare, lines: fitted(lines(beat.prose_at(stop)), height.into()) }
    }

    /// At least one.
    pub fn pages(&self) -> usize {
        self.lines.len().div_ceil(usize::from(self.text.height).max(1)).max(1)
    }

    pub fn page(&self, page: usize) -> &[Line<'static>] {
        let mut pages = self.lines.chunks(usize::from(self.text.height).max(1));
        pages.nth(page.min(self.pages() - 1)).unwrap_or_default()
    }
}

fn slide(screen: Rect) -> Rect {
    let top = screen.height.saturating_sub(24) / 3;
    let below = Rect { y: screen.y + top, height: screen.height - top, ..screen };
    below.centered_horizontally(Constraint::Max(80))
}

/// The empty lines between blocks go first.
fn fitted(mut lines: Vec<Line<'static>>, rows: usize) -> Vec<Line<'static>> {
    if lines.len() > rows {
        lines.retain(|line| !line.spans.is_empty());
    }
    lines
}

pub(super) fn split(layout: fn([Constraint; 2]) -> Layout, area: Rect, first: u16) -> (Rect, Rect) {
    layout([Constraint::Length(first), Constraint::Fill(1)]).areas::<2>(area).into()
}

/// What the area below the header is divided into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tile {
    Pane(Pane),
    Question,
    Goals,
}

/// The rows that tiles need, with their borders.
pub(super) struct Needs {
    pub input: u16,
    pub source: u16,
    pub lanes: u16,
    pub goals: u16,
}

/// The source is as tall as its text, and the input shares a column: the prose has their rows.
pub(super) fn arrange(area: Rect, tiles: &[Tile], needs: &Needs) -> Vec<(Tile, Rect)> {
    use Pane::{Alternatives, Gallery, Input, Pairs, Source, Stack, Tree};
    let has = |pane| tiles.contains(&Tile::Pane(pane));
    let (mut placed, mut rest) = (Vec::new(), area);
    let mut band = |tile: Tile, rows: u16, rest: &mut Rect| {
        if tiles.contains(&tile) {
            let place;
            (place, *rest) = split(Layout::vertical, *rest, rows);
            placed.push((tile, place));
        }
    };
    let is_exercise = tiles.contains(&Tile::Goals);
    let goals = if is_exercise { needs.goals.min(area.height / 2) } else { 0 };
    let least = match () {
        () if is_exercise => goals,
        () if tiles.contains(&Tile::Question) => needs.input + 3,
        () if tiles.len() <= 2 => needs.input * u16::from(has(Input)),
        () if [Alternatives, Tree, Gallery, Stack].into_iter().any(has) => needs.input + 4,
        () => needs.input + 1,
    };
    let is_cramped = is_exercise && area.height < needs.source + goals + needs.input;
    let source = if is_cramped { u16::MAX } else { needs.source };
    band(Tile::Pane(Source), source.min(area.height.saturating_sub(least)), &mut rest);
    band(Tile::Goals, goals, &mut rest);
    if has(Gallery) || !has(Pairs) {
        band(Tile::Pane(Input), needs.input, &mut rest);
        let has_others = [Alternatives, Pairs, Tree, Stack].into_iter().any(has);
        band(
            Tile::Pane(Gallery),
            if has_others { rest.height * 3 / 5 } else { rest.height },
            &mut rest,
        );
        band(Tile::Question, rest.height, &mut rest);
    }

    let waiting = |panes: &[Pane]| -> Vec<Pane> {
        let is_placed = |pane| placed.iter().any(|(tile, _)| *tile == Tile::Pane(pane));
        panes.iter().copied().filter(|&pane| has(pane) && !is_placed(pane)).collect()
    };
    let (left, right) = match () {
        () if has(Pairs) && rest.height < needs.input + 3 => (waiting(&[Input]), waiting(&[Pairs])),
        () if has(Tree) || has(Stack) => {
            (waiting(&[Input, Alternatives, Pairs]), waiting(&[Tree, Stack]))
        }
        () if rest.height >= needs.input + needs.lanes + 3 => {
            (waiting(&[Input, Alternatives, Pairs]), Vec::new())
        }
        () => (waiting(&[Input, Pairs]), waiting(&[Alternatives])),
    };
    let share = match () {
        () if right.is_empty() => rest.width,
        () if left.is_empty() => 0,
        () if left.contains(&Alternatives) => rest.width / 20 * 11,
        () if right == [Alternatives] => rest.width / 20 * 9,
        () => rest.width / 2,
    };
    let (left_area, right_area) = split(Layout::horizontal, rest, share);
    placed.extend(stack(&left, left_area, needs).chain(stack(&right, right_area, needs)));
    placed
}

/// Each pane shares its upper border with the one above.
fn stack(panes: &[Pane], mut area: Rect, needs: &Needs) -> impl Iterator<Item = (Tile, Rect)> {
    panes.iter().enumerate().map(move |(index, &pane)| {
        let height = match pane {
            _ if index + 1 == panes.len() => area.height,
            Pane::Input => needs.input.min(area.height),
            Pane::Alternatives => needs.lanes.min(area.height.saturating_sub(3)),
            _ => area.height * 3 / 5,
        };
        let (place, taken) = (Rect { height, ..area }, height.saturating_sub(1));
        area = Rect { y: area.y + taken, height: area.height - taken, ..area };
        (Tile::Pane(pane), place)
    })
}
