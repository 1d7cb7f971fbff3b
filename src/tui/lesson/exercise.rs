//! The goals of an exercise, checked again after every edit.

use std::sync::Arc;
use std::time::Duration;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::lang::brief_text;
use crate::lesson::{Beat, Lesson};
use crate::notation;
use crate::tui::job::Job;
use crate::tui::panes::Canvas;
use crate::tui::workbench::Workbench;
use crate::tui::{Settings, text, theme};

/// For each goal, what happens instead if it is missed. None at all if the grammar is broken.
type Verdicts = Vec<Result<(), String>>;

#[derive(Default)]
pub(super) struct Exercise {
    /// The lesson, the beat and the grammar's text that the verdicts are about.
    subject: Option<(Arc<Lesson>, usize, String)>,
    job: Option<Job<Verdicts>>,
    verdicts: Verdicts,
}

impl Exercise {
    pub fn follow(
        &mut self,
        lesson: &Arc<Lesson>,
        beat: usize,
        workbench: &Workbench,
        settings: &Settings,
        patience: Duration,
    ) {
        let text = workbench.document.text();
        let same_beat =
            self.subject.as_ref().filter(|it| Arc::ptr_eq(&it.0, lesson) && it.1 == beat);
        let is_current = same_beat.is_some_and(|(.., checked)| checked == text);
        if same_beat.is_none() {
            *self = Self::default();
        }
        if !is_current && !lesson.beats[beat].goals.is_empty() {
            self.subject = Some((Arc::clone(lesson), beat, text.to_owned()));
            let (lesson, source) = (Arc::clone(lesson), workbench.document.source());
            self.job = Some(Job::start(&settings.waker, move |watch| {
                let Beat { scene, goals, .. } = &lesson.beats[beat];
                let Ok(grammar) = notation::load(source, &scene.choices).map(Arc::new) else {
                    return Vec::new();
                };
                goals.iter().map(|goal| goal.meaning.verify(scene, &grammar, watch)).collect()
            }));
        }
        if let Some(verdicts) = self.job.as_mut().and_then(|job| job.finish(patience)) {
            (self.job, self.verdicts) = (None, verdicts);
        }
    }

    pub fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    /// `error` is why the grammar cannot be read.
    pub fn draw(
        &self,
        canvas: &mut Canvas<'_>,
        area: Rect,
        beat: &Beat,
        is_solution: bool,
        error: Option<&str>,
    ) {
        let (count, met) = (beat.goals.len(), self.verdicts.iter().flatten().count());
        let title = match () {
            () if let Some(error) = error => Span::styled(format!("✗ {error}"), theme::BAD),
            () if is_solution && met < count => Span::raw("Goals"),
            () if is_solution => Span::raw("The solution meets the goals"),
            () if met == count => Span::styled("✓ Solved", theme::GOOD),
            () => Span::styled(format!("Exercise: {met} of {count} goals met"), theme::WARNING),
        };

        let inner = canvas.frame(area, Line::from(title), false);
        let note = match () {
            () if error.is_some() => "Esc says more",
            () if is_solution => "PgUp: your attempt",
            () if beat.solution.is_some() => "e edits, PgDn shows a solution",
            () => "e edits",
        };
        canvas.border_note(area, Line::styled(note, theme::QUIET));
        let height = usize::from(inner.height);
        let missed = self.verdicts.iter().position(Result::is_err).unwrap_or(0);
        let first = text::scroll(missed, count, height);
        for (row, (index, goal)) in beat.goals.iter().enumerate().skip(first).enumerate() {
            let (mark, style, truth) = match self.verdicts.get(index) {
                None => ("·", theme::QUIET, String::new()),
                Some(Ok(())) => ("✓", theme::GOOD, String::new()),
                Some(Err(truth)) => ("✗", theme::BAD, format!("  but it {truth}")),
            };
            let spans = vec![
                Span::styled(format!("{mark} "), style),
                Span::styled(brief_text(&goal.meaning.input, 40), theme::STRONG),
                Span::raw(format!(" {}", goal.meaning.claim)),
                Span::styled(truth, style.not_bold()),
            ];
            text::put(canvas.buffer, inner, row, spans);
        }
        canvas.mark_scroll(area, first, height, count);
    }
}
