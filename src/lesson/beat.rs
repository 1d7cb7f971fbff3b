//! One idea of a lesson, and the clicks that it takes.

use std::sync::Arc;

use unicode_segmentation::UnicodeSegmentation;

use super::claim::{Claim, Goal};
use super::part::Part;
use super::place::{Nth, Place};
use super::{Listing, Scene, has_words};
use crate::explain::Topic;
use crate::source::Span;

#[derive(Clone, Debug, Default)]
pub(crate) struct Beat {
    pub heading: String,
    /// Of its heading, from 1. A beat that follows a `---` has none of its own, and 0.
    pub level: usize,
    /// The headings just above it that have no beat, with their levels.
    pub sections: Vec<(usize, String)>,
    pub span: Span,
    /// Markdown.
    pub prose: String,
    /// The Markdown that takes the place of the prose once the answer or solution is revealed.
    pub answer: String,
    pub scene: Scene,
    /// The input is typed key by key from this byte on.
    pub typed_from: Option<usize>,
    pub point: Option<Written<Part>>,
    pub question: Option<String>,
    pub places: Vec<Written<Place>>,
    pub selection: Option<Written<Nth>>,
    pub explanation: Option<Topic>,
    pub claims: Vec<Written<Claim>>,
    pub goals: Vec<Written<Goal>>,
    pub solution: Option<Arc<Listing>>,
}

/// What a directive says, and where.
#[derive(Clone, Debug)]
pub(crate) struct Written<T> {
    pub meaning: T,
    pub span: Span,
}

/// What the screen shows between two clicks. It depends on the file alone, not on the way there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stop {
    /// How many bytes of the input are typed.
    pub typed: usize,
    /// An index into [`Beat::places`]; without one, the end of the run.
    pub place: Option<usize>,
    /// The prediction or the exercise of the beat has been answered.
    pub answered: bool,
}

impl Beat {
    /// At least one.
    pub fn stops(&self) -> Vec<Stop> {
        let (input, asks) = (&self.scene.input, self.question.is_some());
        let whole = Stop { typed: input.len(), place: None, answered: false };
        let from = self.typed_from.unwrap_or(input.len());
        let keys = input[from..].grapheme_indices(true);
        let mut stops: Vec<_> = keys.map(|(at, _)| Stop { typed: from + at, ..whole }).collect();
        if asks || !stops.is_empty() || self.places.is_empty() {
            stops.push(whole);
        }
        let at = |place| Stop { place: Some(place), answered: asks, ..whole };
        stops.extend((0..self.places.len()).map(at));
        if asks && self.places.is_empty() || self.solution.is_some() {
            stops.push(Stop { answered: true, ..whole });
        }
        stops
    }

    /// Whether there is more to it than prose.
    pub fn has_stage(&self) -> bool {
        let has_panes = self.scene.panes.as_ref().is_none_or(|panes| !panes.is_empty());
        self.scene.has_parser() && (has_panes || self.question.is_some() || !self.goals.is_empty())
    }

    /// Whether the results are still kept from the audience.
    pub fn hides(&self, stop: Stop) -> bool {
        self.question.is_some() && !stop.answered
    }

    /// Whether nothing that is still to come in this beat remains to be typed or revealed.
    pub fn is_settled(&self, stop: Stop) -> bool {
        stop.typed == self.scene.input.len() && !self.hides(stop)
    }

    /// It would cover the steps, so it waits for the last place.
    pub fn explanation_at(&self, stop: Stop) -> Option<Topic> {
        let is_last = stop.place == self.places.len().checked_sub(1);
        self.explanation.filter(|_| is_last && self.is_settled(stop))
    }

    pub fn prose_at(&self, stop: Stop) -> &str {
        if stop.answered && has_words(&self.answer) { &self.answer } else { &self.prose }
    }

    pub fn scene_at(&self, stop: Stop) -> Scene {
        let mut scene = self.scene.clone();
        scene.input.truncate(stop.typed);
        if let Some(solution) = self.solution.as_ref().filter(|_| stop.answered) {
            scene.grammar = Some(Arc::clone(solution));
        }
        scene
    }
}
