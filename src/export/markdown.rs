//! A lesson as a handout in plain Markdown, with real results in place of its directives.

use std::sync::Arc;

use super::{Figure, Format, printable};
use crate::engine::{Run, Status, Wanted};
use crate::lang::brief_text;
use crate::lesson::{self, Beat, Lesson, Listing, code_span, fenced};
use crate::timeline::{counted, sentence};

const WIDTH: usize = 72;
const MOST_PAIRS: usize = 12;

/// The answers to predictions and exercises come at the end, so that a reader can try first.
pub(crate) fn write(lesson: &Lesson) -> String {
    let mut handout = Handout::default();
    for beat in &lesson.beats {
        handout.add(beat);
    }
    let Handout { mut blocks, answers, .. } = handout;
    if !answers.is_empty() {
        blocks.push("## Answers".to_owned());
        blocks.extend(answers);
    }
    let blocks = blocks.iter().map(|block| block.trim_end()).filter(|block| !block.is_empty());
    let text = blocks.collect::<Vec<_>>().join("\n\n") + "\n";
    text.replace(|it: char| it.is_control() && !matches!(it, '\n' | '\t'), "\u{fffd}")
}

#[derive(Default)]
struct Handout {
    blocks: Vec<String>,
    answers: Vec<String>,
    questions: usize,
    /// What the reader has been shown last.
    grammar: Option<Arc<Listing>>,
    result: Vec<String>,
}

impl Handout {
    fn add(&mut self, beat: &Beat) {
        let headings = beat.sections.iter().map(|(level, text)| (*level, text));
        for (level, text) in headings.chain([(beat.level, &beat.heading)]).filter(|it| it.0 > 0) {
            self.blocks.push(format!("{} {}", "#".repeat(level), escaped(text)));
        }
        self.blocks.push(prose(&beat.prose));
        if let Some(listing) = &beat.scene.grammar
            && self.grammar.replace(Arc::clone(listing)).is_none_or(|it| !Arc::ptr_eq(&it, listing))
        {
            self.blocks.push(fenced(listing.language(), &listing.source.text));
        }
        if !beat.has_stage() {
            return;
        }
        match beat.scene.load() {
            Ok(grammar) => self.add_run(beat, &beat.scene.run(&grammar)),
            Err(unreadable) => self.blocks.push(fenced("text", &unreadable.summary())),
        }
    }

    fn add_run(&mut self, beat: &Beat, run: &Run) {
        if !beat.goals.is_empty() {
            let (number, rule) = (self.ask(), code(&run.grammar.start.name));
            self.blocks.push(format!("**Exercise {number}.** Edit the grammar until, for {rule}:"));
            let goals =
                beat.goals.iter().map(|goal| format!("- {}\n", code(&goal.meaning.to_string())));
            self.blocks.push(goals.collect());
            if let Some(solution) = &beat.solution {
                let listing = fenced(solution.language(), &solution.source.text);
                self.answers.extend([
                    format!("### Exercise {number}"),
                    listing,
                    prose(&beat.answer),
                ]);
            }
        } else if let Some(question) = &beat.question {
            let number = self.ask();
            self.blocks.push(format!("**Question {number}.** {}. {question}", subject(beat, run)));
            self.answers.push(format!("### Question {number}"));
            self.answers.extend(result(beat, run).into_iter().chain([prose(&beat.answer)]));
        } else {
            let result = result(beat, run);
            let fresh = result.iter().filter(|block| !self.result.contains(block));
            self.blocks.extend(fresh.cloned());
            self.result = result;
        }
    }

    fn ask(&mut self) -> usize {
        self.questions += 1;
        self.questions
    }
}

fn subject(beat: &Beat, run: &Run) -> String {
    let input = beat.scene.choices.tokens.clone();
    let input = input.unwrap_or_else(|| brief_text(&run.request.input, 4 * WIDTH));
    let wanted = match beat.scene.wanted {
        Wanted::Parse => "",
        Wanted::ParseAll => ", complete pairs only",
        Wanted::FirstComplete => ", up to the first complete pair",
    };
    let (rule, mode) = (code(&run.grammar.start.name), run.request.mode.name());
    format!("{rule} on {} in `{mode}` mode{wanted}", code(&input))
}

/// The pairs, what happens at each place that the beat runs to, and a tree.
fn result(beat: &Beat, run: &Run) -> Vec<String> {
    let (wanted, subject) = (beat.scene.wanted, subject(beat, run));
    let count = wanted.pairs(run).count();
    let lines = wanted.pairs(run).take(MOST_PAIRS).map(|pair| run.brief_pair(pair, WIDTH) + "\n");
    let more = (count > MOST_PAIRS).then(|| format!("and {} more", count - MOST_PAIRS));
    let pairs = fenced("text", &lines.chain(more).collect::<String>());
    let mut blocks = vec![match run.problem() {
        Some(problem) => format!("{subject} stops: {}.", escaped(&problem.message)),
        None if count == 0 => format!("{subject} gives no pairs."),
        None => format!("{subject} gives {}:\n\n{pairs}", counted(count, "pair")),
    }];
    let steps = beat.places.iter().filter_map(|place| place.meaning.locate(run).ok());
    let told = |cursor: crate::timeline::Cursor| {
        format!("- Step {}: {}\n", cursor.number(), escaped(&sentence(run, cursor.path(), WIDTH)))
    };
    blocks.push(steps.map(told).collect());
    let selected = beat.selection.as_ref().and_then(|it| it.meaning.pair(run, wanted).ok());
    let pair = selected
        .or_else(|| Wanted::ParseAll.pairs(run).next())
        .or_else(|| wanted.pairs(run).next());
    let figure = pair.map(|pair| Figure::of_pair(run, pair, beat.scene.look, Format::Text));
    let is_telling =
        |it: &Figure| run.status() == Status::Ok && (2..=40).contains(&it.tree.nodes.len());
    blocks.extend(
        figure
            .filter(is_telling)
            .map(|it| fenced("text", &if count == 1 { it.drawing() } else { it.text() })),
    );
    blocks
}

/// Without the presenter's notes, and with HTML that shows as it does on the screen.
fn prose(markdown: &str) -> String {
    let (mut text, mut done) = (String::new(), 0);
    for (range, shown) in lesson::markup(markdown) {
        text.extend([&markdown[done..range.start], &shown.replace('<', "&lt;")]);
        done = range.end;
    }
    text + &markdown[done..]
}

fn code(text: &str) -> String {
    code_span(&printable(text))
}

fn escaped(text: &str) -> String {
    let is_markup = |character| "\\`*_[]<>&~#|$".contains(character);
    let marked = |character| is_markup(character).then_some('\\').into_iter().chain([character]);
    printable(text).chars().flat_map(marked).collect()
}
