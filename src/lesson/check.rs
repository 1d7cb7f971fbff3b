//! Runs every beat, and verifies all that a lesson states.

use std::sync::Arc;

use super::claim::Claim;
use super::{Beat, Goal, Lesson, Listing, Scene, Written};
use crate::engine::Run;
use crate::lang::{Watch, brief_text};
use crate::notation::{Grammar, Unreadable};
use crate::source::{Code, Diagnostic, FileId, Source, Sources, Span};

#[derive(Debug, Default)]
pub(crate) struct Report {
    pub claims: usize,
    pub solutions: usize,
    /// Their places are in the lesson.
    pub problems: Vec<Diagnostic>,
}

pub(crate) fn check(lesson: &Lesson) -> Report {
    let mut checker = Checker { lesson: &lesson.source, report: Report::default() };
    for beat in lesson.beats.iter().filter(|beat| beat.scene.has_parser()) {
        if let Some(grammar) = checker.load(beat, &beat.scene) {
            checker.check_run(beat, &beat.scene.run(&grammar));
            checker.check_exercise(beat, &grammar);
        }
    }
    checker.report
}

impl Goal {
    /// If the grammar misses it, what the input does instead.
    pub fn verify(
        &self,
        scene: &Scene,
        grammar: &Arc<Grammar>,
        watch: &Watch,
    ) -> Result<(), String> {
        self.claim.verify(&scene.run_on(grammar, &self.input, watch), scene.wanted)
    }
}

struct Checker<'a> {
    lesson: &'a Source,
    report: Report,
}

impl Checker<'_> {
    fn complain(&mut self, span: Span, message: String) {
        self.report.problems.push(Diagnostic::error(Code::Lesson, span, message));
    }

    /// Several beats may share one broken grammar.
    fn add(&mut self, problem: Diagnostic) {
        if !self.report.problems.contains(&problem) {
            self.report.problems.push(problem);
        }
    }

    fn load(&mut self, beat: &Beat, scene: &Scene) -> Option<Arc<Grammar>> {
        let report = |Unreadable { sources, errors }| {
            for error in errors {
                self.add(self.placed(error, &sources, beat, scene.grammar.as_deref()));
            }
        };
        scene.load().map_err(report).ok()
    }

    /// A message about a grammar, moved to the line of the lesson that is to blame.
    fn placed(
        &self,
        problem: Diagnostic,
        sources: &Sources,
        beat: &Beat,
        listing: Option<&Listing>,
    ) -> Diagnostic {
        let Diagnostic { mut message, span: inner, .. } = problem;
        let span = match (inner, listing) {
            (Some(inner), Some(listing)) if inner.file == FileId::MAIN && listing.is_fenced => {
                self.in_fence(listing, inner)
            }
            (Some(inner), Some(listing))
                if inner.file == FileId::MAIN || sources[inner.file].path.is_some() =>
            {
                let source = &sources[inner.file];
                let (line, column) = source.line_and_column(inner.start as usize);
                message = format!("{}:{line}:{column}: {message}", source.name);
                listing.span
            }
            _ => beat.span,
        };
        Diagnostic { message, span: Some(span), labels: Vec::new(), ..problem }
    }

    /// An indented fence loses its indentation, so only the ends of its lines are in step.
    fn in_fence(&self, listing: &Listing, inner: Span) -> Span {
        let first = self.lesson.line_of(listing.span.start as usize);
        let at = |offset: u32| {
            let offset = (offset as usize).min(listing.source.text.trim_end().len());
            let line = listing.source.line_of(offset);
            let outer = self.lesson.line_range((first + line).min(self.lesson.line_count() - 1));
            outer.end.saturating_sub(listing.source.line_range(line).end - offset).max(outer.start)
        };
        Span::new(FileId::MAIN, at(inner.start)..at(inner.end))
    }

    fn check_run(&mut self, beat: &Beat, run: &Run) {
        let (wanted, input) = (beat.scene.wanted, brief_text(&beat.scene.input, 40));
        for Written { meaning: claim, span } in &beat.claims {
            self.report.claims += 1;
            if let Err(truth) = claim.verify(run, wanted) {
                self.complain(*span, format!("this is false: {input} {truth}"));
            }
        }
        // An exercise may well start from a grammar that loops.
        let is_unforeseen = beat.has_stage() && beat.goals.is_empty() && beat.claims.is_empty();
        if let Some(problem) = run.problem().filter(|_| is_unforeseen) {
            let sources = &run.grammar.program.sources;
            let problem = self.placed(problem, sources, beat, beat.scene.grammar.as_deref());
            let claim = Claim::about(run, wanted);
            let help = format!("if this beat means to show that, add `expect: {claim}`");
            self.add(problem.with_label(beat.span, "in this beat").with_help(help));
        }
        let places = beat.places.iter().map(|it| (it.span, it.meaning.locate(run).err()));
        let point = beat.point.iter().map(|it| (it.span, it.meaning.span(run).err()));
        let selection =
            beat.selection.iter().map(|it| (it.span, it.meaning.pair(run, wanted).err()));
        for (span, why) in places.chain(point).chain(selection) {
            why.into_iter().for_each(|why| self.complain(span, why));
        }
    }

    fn check_exercise(&mut self, beat: &Beat, grammar: &Arc<Grammar>) {
        let Some(first) = beat.goals.first() else { return };
        if beat
            .goals
            .iter()
            .all(|goal| goal.meaning.verify(&beat.scene, grammar, &Watch::default()).is_ok())
        {
            self.complain(first.span, "the grammar meets every goal before it is edited".into());
        }
        let Some(solution) = &beat.solution else { return };
        let solved = Scene { grammar: Some(Arc::clone(solution)), ..beat.scene.clone() };
        let Some(grammar) = self.load(beat, &solved) else { return };
        self.report.solutions += 1;
        for Written { meaning: goal, span } in &beat.goals {
            if let Err(truth) = goal.verify(&solved, &grammar, &Watch::default()) {
                let input = brief_text(&goal.input, 40);
                self.complain(*span, format!("the solution misses this goal: {input} {truth}"));
            }
        }
    }
}
