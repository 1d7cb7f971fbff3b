//! Sets the workbench up for a stop of a beat, and tells when somebody has changed it.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use crate::lang::Mode;
use crate::lesson::{Beat, Stop};
use crate::notation::Choices;
use crate::source::{FileId, Span};
use crate::timeline::Cursor;
use crate::tui::layout::Pane;
use crate::tui::workbench::Workbench;
use crate::tui::{Document, Settings, Setup, Wanted};

pub(super) struct Stage {
    pub settings: Settings,
    state: State,
    /// The beat's heading and its grammar's text, under which the open document is put away.
    label: (String, String),
    /// The open document is from the shelf, and its undo history may hold an edit.
    is_borrowed: bool,
    /// Edited grammars, so that no click loses what somebody typed.
    shelf: FxHashMap<(String, String), Document>,
}

enum State {
    Empty,
    /// The run that the stop's place is in has yet to arrive.
    Waiting(Question),
    Set(Question, Option<BigUint>),
}

/// What a run is of.
#[derive(PartialEq)]
struct Question {
    grammar: String,
    choices: Choices,
    mode: Option<Mode>,
    input: String,
    wanted: Wanted,
}

impl Question {
    fn of(workbench: &Workbench) -> Self {
        Self {
            grammar: workbench.document.text().to_owned(),
            choices: workbench.choices.clone(),
            mode: workbench.mode,
            input: workbench.input.text().to_owned(),
            wanted: workbench.wanted,
        }
    }
}

impl Stage {
    pub fn new(settings: Settings) -> Self {
        Self {
            settings,
            state: State::Empty,
            label: Default::default(),
            is_borrowed: false,
            shelf: FxHashMap::default(),
        }
    }

    pub fn set(&mut self, beat: &Beat, stop: Stop, bench: &mut Option<Workbench>) {
        let scene = beat.scene_at(stop);
        let source = scene.source();
        let label = (beat.heading.clone(), source.text.clone());
        let encoding = scene.grammar.as_ref().map(|it| it.encoding.clone()).unwrap_or_default();
        let mut document = Document::new(source, encoding);
        bench.as_mut().map(Workbench::leave_rewritten);
        let before = bench.as_ref().map(Question::of);
        if let Some(workbench) =
            bench.as_mut().filter(|it| self.is_borrowed || it.document.is_edited())
        {
            let blank = Document::new(scene.source(), Default::default());
            self.shelf
                .insert(self.label.clone(), std::mem::replace(&mut workbench.document, blank));
        }
        self.is_borrowed = beat.has_stage() && self.shelf.contains_key(&label);
        if let Some(shelved) = self.is_borrowed.then(|| self.shelf.remove(&label)).flatten() {
            document = shelved;
            // An attempt at an exercise stays. Any other edit is one undo away.
            if beat.goals.is_empty() && document.is_edited() {
                document.field.clear();
                document.field.paste(&label.1);
            }
        }
        self.label = label;
        if !beat.has_stage() {
            (*bench, self.state) = (None, State::Empty);
            return;
        }
        let (choices, mode, input, wanted) =
            (scene.choices, scene.mode, Some(scene.input), scene.wanted);
        let setup = Setup { document, choices, mode, input, wanted };
        let workbench = match bench {
            Some(workbench) => {
                workbench.set_up(setup);
                workbench
            }
            None => bench.insert(Workbench::new(
                setup,
                self.settings.limits,
                self.settings.waker.clone(),
            )),
        };
        let view = &mut workbench.view;
        view.panes = scene.panes;
        (view.focus, view.look, view.veiled) = (Pane::Pairs, scene.look, beat.hides(stop));
        let question = Question::of(workbench);
        if before.is_some_and(|before| before != question) {
            workbench.reload();
        }
        workbench.refresh_scene();
        self.state = State::Waiting(question);
    }

    /// The edited grammar of an exercise, if it has been put away.
    pub fn attempt_at(&self, beat: &Beat) -> Option<&Document> {
        let label =
            (!beat.goals.is_empty()).then(|| (beat.heading.clone(), beat.scene.source().text))?;
        self.shelf.get(&label).filter(|document| document.is_edited())
    }

    pub fn is_pending(&self) -> bool {
        matches!(self.state, State::Waiting(_))
    }

    /// Once the run is there: goes to the stop's place, and points and selects.
    pub fn finish(
        &mut self,
        beat: &Beat,
        stop: Stop,
        workbench: &mut Workbench,
    ) -> Result<(), (Span, String)> {
        if !self.is_pending() || workbench.is_busy() {
            return Ok(());
        }
        let State::Waiting(question) = std::mem::replace(&mut self.state, State::Empty) else {
            return Ok(());
        };
        let is_as_written = question == Question::of(workbench) && !workbench.document.is_edited();
        let directed = if is_as_written { direct(beat, stop, workbench) } else { Ok(()) };
        workbench.refresh_scene();
        self.state = State::Set(question, workbench.cursor.as_ref().map(|it| it.number().clone()));
        directed
    }

    pub fn has_changed(&self, workbench: &Workbench) -> bool {
        let State::Set(question, step) = &self.state else { return false };
        *question != Question::of(workbench)
            || step.as_ref() != workbench.cursor.as_ref().map(Cursor::number)
    }
}

fn direct(beat: &Beat, stop: Stop, workbench: &mut Workbench) -> Result<(), (Span, String)> {
    if beat.typed_from.is_none_or(|from| stop.typed <= from) {
        workbench.forget_news();
    }
    let Some(outcome) = workbench.outcome.clone().filter(|_| workbench.broken.is_none()) else {
        return Ok(());
    };
    let run = &outcome.run;
    workbench.explain(beat.explanation_at(stop));
    workbench.cursor = Cursor::last(&run.graph);
    if let Some(place) = stop.place.map(|index| &beat.places[index]) {
        workbench.cursor = Some(place.meaning.locate(run).map_err(|why| (place.span, why))?);
    }
    // A part of an exercise need not be in its solution, nor be reached by half an input.
    let is_written_for =
        stop.typed == beat.scene.input.len() && !(stop.answered && beat.solution.is_some());
    workbench.refresh_scene();
    if let Some(nth) = beat.selection.as_ref().filter(|_| is_written_for && beat.is_settled(stop)) {
        let pair = nth.meaning.pair(run, beat.scene.wanted).map_err(|why| (nth.span, why))?;
        let row =
            workbench.scene.as_ref().and_then(|it| it.pairs(&outcome).binary_search(&pair).ok());
        row.into_iter().for_each(|row| workbench.select(Pane::Pairs, row));
    }
    // At the end of a run the whole rule would be lit, which says nothing and is hard to read.
    if workbench.scene.as_ref().is_some_and(|it| it.is_last)
        && beat.selection.is_none()
        && run.halt.is_none()
    {
        workbench.view.pointed = workbench.lit_source().map(|lit| lit.start..lit.start);
    }
    if let Some(point) = &beat.point {
        match point.meaning.span(run) {
            Ok(span) => workbench.view.pointed = (span.file == FileId::MAIN).then(|| span.range()),
            Err(why) if is_written_for => return Err((point.span, why)),
            Err(_) => {}
        }
    }
    Ok(())
}
