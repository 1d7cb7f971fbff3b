//! The opening screen: what there is to open.

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};

use super::command::Command;
use super::panes::Canvas;
use super::{text, theme};
use crate::examples::{self, Example};
use crate::lang::{Dialect, brief_text};
use crate::lesson::Lesson;
use crate::lesson::course::{self, BuiltIn};
use crate::notation::{self, Choices};

struct Entry {
    /// Shown above the first entry that has it.
    heading: &'static str,
    name: String,
    /// A word on what kind of thing it is.
    kind: &'static str,
    about: String,
    command: Command,
}

pub(super) struct Menu {
    entries: Vec<Entry>,
    selected: usize,
    /// Good inputs for the selected entry.
    inputs: Vec<String>,
}

const NAME_WIDTH: usize = 14;
/// From this width, the selected grammar is shown beside the list.
const PREVIEW_FROM: u16 = 150;

impl Menu {
    pub fn new() -> Self {
        let mut menu = Self {
            entries: course::ALL
                .iter()
                .enumerate()
                .map(lesson_entry)
                .chain(examples::ALL.iter().map(example_entry))
                .collect(),
            selected: 0,
            inputs: Vec::new(),
        };
        menu.select_row(0);
        menu
    }

    /// After a lesson of the course, it starts at the next.
    pub fn after(lesson: Option<&Lesson>) -> Self {
        let is_open = |it: &BuiltIn| lesson.is_some_and(|lesson| lesson.source.text == it.text);
        let mut menu = Self::new();
        menu.select_row(course::ALL.iter().position(is_open).map_or(0, |open| open + 1));
        menu
    }

    pub fn select(&mut self, by: isize) {
        self.select_row(self.selected.saturating_add_signed(by));
    }

    pub fn select_row(&mut self, row: usize) {
        self.selected = row.min(self.entries.len() - 1);
        let grammar = self
            .example()
            .and_then(|example| notation::load(example.source(), &Choices::default()).ok());
        self.inputs = grammar
            .into_iter()
            .flat_map(|grammar| grammar.samples)
            .map(|sample| brief_text(&sample.input, 50))
            .collect();
    }

    pub fn answer(&self) -> Command {
        self.entries[self.selected].command.clone()
    }

    fn example(&self) -> Option<&'static Example> {
        match self.entries[self.selected].command {
            Command::OpenExample(example) => Some(example),
            _ => None,
        }
    }

    pub fn draw(&self, canvas: &mut Canvas<'_>, screen: Rect) {
        let [head, body, foot] =
            Layout::vertical([Constraint::Length(2), Constraint::Fill(1), Constraint::Length(2)])
                .areas(screen);
        let title = vec![
            Span::styled(" parsescope", theme::ACTIVE),
            Span::raw("  watch parser combinators build their "),
            Span::raw("("),
        ];
        let pair = vec![
            Span::styled("parsed", theme::PARSED),
            Span::raw(", "),
            Span::styled("rest", theme::REST),
            Span::raw(") pairs"),
        ];
        text::put(canvas.buffer, head, 0, [title, pair].concat());
        text::put(
            canvas.buffer,
            head,
            1,
            Line::styled(
                " For a grammar of your own, run parsescope FILE (.sc, .ml or .bnf).",
                theme::QUIET,
            ),
        );

        let list_width = if screen.width >= PREVIEW_FROM { 88 } else { screen.width };
        let [list, preview] =
            Layout::horizontal([Constraint::Length(list_width), Constraint::Fill(1)]).areas(body);
        self.draw_list(canvas, list);
        if let Some(example) = self.example().filter(|_| !preview.is_empty()) {
            super::panes::source::draw_preview(canvas, preview, &example.source());
        }
        if !self.inputs.is_empty() {
            let inputs =
                self.inputs.iter().map(|input| Span::styled(format!("{input}  "), theme::PARSED));
            let spans: Vec<_> = [Span::raw("Try  ")].into_iter().chain(inputs).collect();
            let foot = Rect { x: foot.x + 1, width: foot.width.saturating_sub(2), ..foot };
            text::wrap(&spans, foot.width.into(), 2)
                .into_iter()
                .enumerate()
                .for_each(|(row, line)| text::put(canvas.buffer, foot, row, line));
        }
    }

    fn draw_list(&self, canvas: &mut Canvas<'_>, area: Rect) {
        let inner = canvas.frame(area, Line::from("Open"), true);
        let mut rows = Vec::new();
        for (index, entry) in self.entries.iter().enumerate() {
            if index == 0 || self.entries[index - 1].heading != entry.heading {
                rows.push((None, Line::styled(entry.heading, theme::QUIET)));
            }
            let (mark, style) =
                if index == self.selected { ("▸", theme::ACTIVE) } else { (" ", theme::STRONG) };
            let about_width = usize::from(inner.width).saturating_sub(NAME_WIDTH + 3);
            let about_width = if about_width >= 62 { about_width - 6 } else { about_width };
            let spans = vec![
                Span::styled(format!("{mark} {} ", text::pad(&entry.name, NAME_WIDTH)), style),
                Span::styled(
                    text::pad(&entry.about, about_width),
                    if index == self.selected { theme::ACTIVE } else { theme::PLAIN },
                ),
                Span::styled(
                    if about_width + NAME_WIDTH + 3 < inner.width.into() {
                        format!(" {}", entry.kind)
                    } else {
                        String::new()
                    },
                    theme::QUIET,
                ),
            ];
            rows.push((Some(index), Line::from(spans)));
        }
        let (count, height) = (rows.len(), usize::from(inner.height));
        let first = text::scroll(
            rows.iter().position(|(index, _)| *index == Some(self.selected)).unwrap_or(0),
            count,
            height,
        );
        for (row, (index, line)) in rows.into_iter().skip(first).take(height).enumerate() {
            text::put(canvas.buffer, inner, row, line);
            if let Some(index) = index {
                canvas.on_click(inner, row, Command::Pick(index));
            }
        }
        canvas.mark_scroll(area, first, height, count);
    }
}

fn lesson_entry((number, lesson): (usize, &'static BuiltIn)) -> Entry {
    Entry {
        heading: "A course in parser combinators",
        name: if number == 0 {
            lesson.name.to_owned()
        } else {
            format!("{number} {}", lesson.name)
        },
        kind: "",
        about: lesson.about.to_owned(),
        command: Command::OpenLesson(lesson),
    }
}

fn example_entry(example: &'static Example) -> Entry {
    let kind = match notation::detect(&example.source()) {
        Dialect::Scala => "Scala",
        Dialect::OCaml => "OCaml",
        Dialect::Bnf => "BNF",
    };
    Entry {
        heading: "Examples",
        name: example.name.to_owned(),
        kind,
        about: example.about.to_owned(),
        command: Command::OpenExample(example),
    }
}
