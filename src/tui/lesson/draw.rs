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

/// With this many rows for them, there is room for more panes than a beat needs.
const ROOMY: u16 = 30;
/// With fewer, and if the beat does not choose.
const USUAL: [Pane; 3] = [Pane::Source, Pane::Pairs, Pane::Tree];

impl Presenter {
    pub fn draw(&self, canvas: &mut Canvas<'_>, screen: Rect, workbench: Option<&Workbench>) {
        let words = Words::new(self.beat(), self.stop(), screen);
        self.draw_heading(canvas, &words, workbench);
        for (row, line) in words.page(self.position.page).iter().enumerate() {
            text::put(canvas.buffer, words.text, row, line.clone());
        }
        self.draw_outline(canvas, words.spare);
        match workbench {
            Some(workbench) if words.area.is_empty() && self.is_like_main_view(workbench, true) => {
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
        let sentence_rows = if workbench.view.veiled
            || self.shows_goals(workbench)
            || workbench.explaining.topic().is_some()
        {
            0
        } else {
            2
        };
        let rows = [Constraint::Length(1), Constraint::Fill(1), Constraint::Length(sentence_rows)];
        let [header, body, footer] = Layout::vertical(rows).areas(area);
        status::draw_header(canvas, header, workbench);
        if self.is_like_main_view(workbench, body.height >= ROOMY) {
            panes::draw_panes(canvas, body, workbench);
        } else {
            self.draw_tiles(canvas, body, workbench);
        }
        if let Some(moment) = Moment::of(workbench) {
            status::draw_sentence(canvas, footer.inner(Margin::new(1, 0)), moment);
        }
    }

    /// They make room while somebody steps.
    fn shows_goals(&self, workbench: &Workbench) -> bool {
        !self.beat().goals.is_empty() && workbench.scene.as_ref().is_none_or(|scene| scene.is_last)
    }

    /// If the presenter has asked for another view, or there is room and the beat asks for none.
    fn is_like_main_view(&self, workbench: &Workbench, is_roomy: bool) -> bool {
        let view = &workbench.view;
        let is_free =
            view.panes.is_none() && self.beat().point.is_none() && !self.shows_goals(workbench);
        let is_asked = view.zoomed
            || workbench.explaining.topic().is_some()
            || view.brought.is_some_and(|pane| pane != Pane::Source);
        !view.veiled && (is_asked || is_free && is_roomy)
    }

    fn tiles(&self, workbench: &Workbench, is_roomy: bool) -> Vec<Tile> {
        let (view, shows_goals) = (&workbench.view, self.shows_goals(workbench));
        let chosen = view.panes.as_deref().filter(|panes| !panes.is_empty());
        let mut panes = if view.veiled { vec![] } else { chosen.unwrap_or(&USUAL).to_vec() };
        if is_roomy && !view.veiled && (self.beat().scene.has_least_panes || chosen.is_none()) {
            panes.extend(USUAL.into_iter().chain([Pane::Alternatives]));
        }
        let is_wanted =
            view.veiled || shows_goals || self.beat().point.is_some() || view.brought.is_some();
        panes.extend(is_wanted.then_some(Pane::Source).into_iter().chain([Pane::Input]));
        // A rule that is a whole parser has no source.
        let has_source = view.editing || !workbench.document.text().is_empty();
        let is_shown = |pane: &Pane| panes.contains(pane) && (*pane != Pane::Source || has_source);
        let own = [view.veiled.then_some(Tile::Question), shows_goals.then_some(Tile::Goals)];
        Pane::ALL
            .into_iter()
            .filter(is_shown)
            .map(Tile::Pane)
            .chain(own.into_iter().flatten())
            .collect()
    }

    fn needs(&self, area: Rect, workbench: &Workbench) -> Needs {
        let line_width = usize::from(area.width.saturating_sub(7)).max(1);
        let lines = workbench.document.text().split('\n').take(area.height.into());
        let framed = |rows: usize| rows.min(area.height.into()) as u16 + 2;
        Needs {
            input: panes::input::height(workbench, area),
            source: framed(lines.map(|line| line.width().div_ceil(line_width).max(1)).sum()),
            lanes: framed(workbench.outcome.as_ref().map_or(1, |it| it.widest_choice())),
            goals: framed(self.beat().goals.len()),
        }
    }

    fn draw_tiles(&self, canvas: &mut Canvas<'_>, mut area: Rect, workbench: &Workbench) {
        let (mut tiles, needs) =
            (self.tiles(workbench, area.height >= ROOMY), self.needs(area, workbench));
        let is_broken = workbench.broken.is_some();
        // A grammar is broken for most of an edit. The goals stay in place then, and name the error.
        let error = workbench.broken.as_ref().map(|broken| broken.errors[0].message.as_str());
        let is_solving = is_broken && workbench.view.editing && tiles.contains(&Tile::Goals);
        let problem = panes::problem::of(workbench, area.width).filter(|_| !is_solving);
        // It takes the place of the results, which are stale or missing.
        if let Some(problem) = problem.filter(|_| is_broken || !workbench.view.veiled) {
            let beside = match workbench.run().and_then(|run| run.lexer_stuck_at) {
                _ if workbench.view.focus == Pane::Input => Pane::Input,
                Some(_) if !is_broken => Pane::Input,
                _ => Pane::Source,
            };
            tiles = vec![Tile::Pane(beside)];
            let needed = if beside == Pane::Source { needs.source } else { needs.input };
            let below;
            (area, below) = layout::split(Layout::vertical, area, needed.min(area.height * 3 / 5));
            let height = below.height.min(problem.height());
            problem.draw(canvas, Rect { height, ..below });
        }
        for (tile, area) in layout::arrange(area, &tiles, &needs) {
            match tile {
                _ if area.height < 3 => {}
                Tile::Pane(pane) => panes::place_pane(canvas, area, pane, workbench),
                Tile::Question => self.draw_question(canvas, area),
                Tile::Goals => {
                    self.exercise.draw(canvas, area, self.beat(), self.stop().answered, error)
                }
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
