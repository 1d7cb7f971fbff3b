//! Draws a stop: its heading, its prose, and the workbench with the beat's own tiles.

use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::layout::{self, Needs, Tile, Words};
use super::{Presenter, prose};
use crate::tui::layout::Pane;
use crate::tui::panes::{self, Canvas, Moment, status};
use crate::tui::workbench::Workbench;
use crate::tui::{text, theme};

/// With this many rows for them, the panes are laid out as in the main view.
const ROOMY: u16 = 34;

impl Presenter {
    pub fn draw(&self, canvas: &mut Canvas<'_>, screen: Rect, workbench: Option<&Workbench>) {
        let words = Words::new(self.beat(), self.stop(), screen);
        self.draw_heading(canvas, &words, workbench);
        for (row, line) in words.page(self.position.page).iter().enumerate() {
            text::put(canvas.buffer, words.text, row, line.clone());
        }
        match workbench {
            Some(workbench) if words.area.is_empty() && self.tiles(workbench).is_none() => {
                panes::draw(canvas, screen, workbench);
            }
            Some(workbench) => self.draw_stage(canvas, words.stage, workbench),
            None => {}
        }
    }

    fn draw_heading(&self, canvas: &mut Canvas<'_>, words: &Words, workbench: Option<&Workbench>) {
        let area = words.area.inner(Margin::new(1, 0));
        let (stops, stop) = (self.beat().stops().len(), self.position.stop);
        let mut mark = Line::default();
        if workbench.is_some_and(|it| self.is_exploring(it)) && self.beat().goals.is_empty() {
            let key = if workbench.is_some_and(Workbench::is_in_text) { "F5" } else { "Backspace" };
            mark.push_span(Span::styled(format!("{key} returns  "), theme::WARNING));
        } else if words.pages() > 1 {
            let page = self.position.page.min(words.pages() - 1) + 1;
            mark.push_span(Span::styled(
                format!("page {page}/{}  ", words.pages()),
                theme::WARNING,
            ));
        } else if (2..=12).contains(&stops) {
            mark.push_span(Span::styled("●".repeat(stop + 1), theme::ACTIVE));
            mark.push_span(Span::styled("○".repeat(stops - stop - 1) + "  ", theme::QUIET));
        }
        let progress = format!("{}/{}", self.position.beat + 1, self.lesson.beats.len());
        mark.push_span(Span::styled(progress, theme::STRONG));

        let room = usize::from(area.width).saturating_sub(mark.width() + 2);
        let heading =
            if self.beat().heading.is_empty() { &self.lesson.title } else { &self.beat().heading };
        let heading = match &self.broken {
            Some(why) => {
                return text::put(
                    canvas.buffer,
                    area,
                    0,
                    Line::styled(format!("✗ {why}"), theme::BAD),
                );
            }
            None => text::fit(heading, room),
        };
        let rule = format!(" {} ", "─".repeat(room.saturating_sub(heading.width())));
        let mut line = Line::from(vec![
            Span::styled(heading, theme::ACTIVE),
            Span::styled(rule, theme::QUIET),
        ]);
        line.extend(mark);
        text::put(canvas.buffer, area, 0, line);
    }

    /// The header, the tiles and the step's sentence.
    pub(super) fn draw_stage(&self, canvas: &mut Canvas<'_>, area: Rect, workbench: &Workbench) {
        let beat = self.beat();
        let is_quiet =
            workbench.view.veiled || !beat.goals.is_empty() && !self.is_stepping(workbench);
        let rows = [
            Constraint::Length(1),
            Constraint::Fill(1),
            Constraint::Length(if is_quiet { 0 } else { 2 }),
        ];
        let [header, body, footer] = Layout::vertical(rows).areas(area);
        status::draw_header(canvas, header, workbench);
        let usual = [Pane::Source, Pane::Pairs, Pane::Tree].map(Tile::Pane).to_vec();
        match self.tiles(workbench).or((body.height < ROOMY).then_some(usual)) {
            Some(tiles) if self.is_as_arranged(workbench) => {
                self.draw_tiles(canvas, body, tiles, workbench)
            }
            _ => panes::draw_panes(canvas, body, workbench),
        }
        if let Some(moment) = Moment::of(workbench) {
            status::draw_sentence(canvas, footer.inner(Margin::new(1, 0)), moment);
        }
    }

    fn is_stepping(&self, workbench: &Workbench) -> bool {
        workbench.scene.as_ref().is_some_and(|scene| !scene.is_last)
    }

    /// Whether nobody has asked for another view than the beat's.
    fn is_as_arranged(&self, workbench: &Workbench) -> bool {
        !workbench.view.zoomed && workbench.view.brought.is_none_or(|pane| pane == Pane::Source)
    }

    /// Those that the beat asks for, if it does.
    fn tiles(&self, workbench: &Workbench) -> Option<Vec<Tile>> {
        let (beat, view) = (self.beat(), &workbench.view);
        let mut tiles: Vec<_> = view.panes.iter().flatten().copied().map(Tile::Pane).collect();
        if view.veiled {
            tiles = vec![Tile::Pane(Pane::Source), Tile::Question];
        } else if !beat.goals.is_empty() && !self.is_stepping(workbench) {
            tiles = [Pane::Source, Pane::Pairs, Pane::Tree].map(Tile::Pane).to_vec();
            tiles.push(Tile::Goals);
        } else if view.panes.is_none() {
            return None;
        } else if beat.point.is_some() || view.brought.is_some() {
            tiles.push(Tile::Pane(Pane::Source));
        }
        Some(tiles)
    }

    fn draw_tiles(
        &self,
        canvas: &mut Canvas<'_>,
        area: Rect,
        mut tiles: Vec<Tile>,
        workbench: &Workbench,
    ) {
        let source = workbench.document.text();
        tiles.retain(|&tile| {
            tile != Tile::Pane(Pane::Input)
                && (tile != Tile::Pane(Pane::Source)
                    || !source.is_empty()
                    || workbench.view.editing)
        });
        tiles.push(Tile::Pane(Pane::Input));
        let line_width = usize::from(area.width.saturating_sub(7)).max(1);
        let rows = source
            .lines()
            .take(area.height.into())
            .map(|line| line.width().div_ceil(line_width).max(1));
        let capped = |rows: usize| rows.min(area.height.into()) as u16 + 2;
        let needs = Needs {
            input: panes::input::height(workbench, area),
            source: capped(rows.sum::<usize>().max(1) + usize::from(workbench.view.editing)),
            lanes: capped(workbench.outcome.as_ref().map_or(1, |it| it.widest_choice())),
            goals: capped(self.beat().goals.len()),
        };
        let mut placed = layout::arrange(area, &tiles, &needs);
        // A problem takes the place of everything below the source, since that is stale or empty.
        let problem = panes::problem::of(workbench, area.width)
            .filter(|_| !workbench.view.veiled || workbench.broken.is_some());
        if let Some(problem) = problem {
            let own = if workbench.broken.is_some() { Pane::Source } else { Pane::Input };
            let rows =
                [Constraint::Fill(1), Constraint::Length(problem.height().min(area.height / 2))];
            let [above, below] = Layout::vertical(rows).areas(area);
            problem.draw(canvas, below);
            tiles.retain(|&tile| {
                tile == Tile::Pane(Pane::Source) || tile == Tile::Pane(Pane::Input)
            });
            placed = if own == Pane::Source {
                vec![(Tile::Pane(own), above)]
            } else {
                layout::arrange(above, &tiles, &needs)
            };
        }
        for (tile, area) in placed.into_iter().filter(|(_, area)| area.height >= 3) {
            match tile {
                Tile::Pane(pane) => panes::place_pane(canvas, area, pane, workbench),
                Tile::Question => self.draw_question(canvas, area),
                Tile::Goals => self.exercise.draw(canvas, area, self.beat(), self.stop().answered),
            }
        }
    }

    fn draw_question(&self, canvas: &mut Canvas<'_>, area: Rect) {
        let inner = canvas.frame(area, Line::from(Span::styled("Predict", theme::WARNING)), false);
        canvas.border_note(area, Line::styled("PgDn reveals, → steps", theme::QUIET));
        let lines =
            prose::lines(self.beat().question.as_deref().unwrap_or_default(), inner.width.into());
        let height = usize::from(inner.height);
        let top = (height.saturating_sub(lines.len()) / 2).min(3);
        canvas.mark_scroll(area, 0, height, lines.len());
        for (row, line) in (top..).zip(lines) {
            let left = (inner.width.saturating_sub(line.width() as u16)) / 2;
            let place = Rect { x: inner.x + left, width: inner.width - left, ..inner };
            text::put(canvas.buffer, place, row, line.style(theme::STRONG));
        }
    }
}
