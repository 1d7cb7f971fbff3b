//! A box over the screen that asks for a choice, for text, or for either.

use crossterm::event::KeyEvent;
use ratatui::layout::{Constraint, Margin, Position, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, Widget};
use unicode_width::UnicodeWidthStr;

use super::command::Command;
use super::field::Field;
use super::panes::Canvas;
use super::{text, theme};

pub(super) struct Choice {
    label: String,
    detail: String,
    command: Command,
}

impl Choice {
    pub fn new(label: impl Into<String>, detail: impl Into<String>, command: Command) -> Self {
        Self { label: label.into(), detail: detail.into(), command }
    }
}

pub(super) struct Dialog {
    title: String,
    note: String,
    choices: Vec<Choice>,
    /// Among the choices that the typed text leaves.
    selected: usize,
    /// `None` if nothing can be typed. It filters the choices.
    field: Option<Field>,
    /// What to do with text that matches no choice.
    on_text: Option<fn(String) -> Command>,
}

impl Dialog {
    pub fn choose(title: &str, choices: Vec<Choice>) -> Self {
        Self {
            title: title.to_owned(),
            note: String::new(),
            choices,
            selected: 0,
            field: Some(Field::new("")),
            on_text: None,
        }
    }

    /// The first choice should be the one that loses nothing.
    pub fn confirm(title: &str, note: String, choices: Vec<Choice>) -> Self {
        Self { note, field: None, ..Self::choose(title, choices) }
    }

    pub fn prompt(title: &str, text: &str, on_text: fn(String) -> Command) -> Self {
        Self {
            field: Some(Field::selected(text)),
            ..Self::choose(title, Vec::new()).or_typed(on_text)
        }
    }

    pub fn or_typed(self, on_text: fn(String) -> Command) -> Self {
        Self { on_text: Some(on_text), ..self }
    }

    pub fn with_note(self, note: impl Into<String>) -> Self {
        Self { note: note.into(), ..self }
    }

    pub fn selecting(self, row: Option<usize>) -> Self {
        Self { selected: row.unwrap_or(0), ..self }
    }

    /// Whether it stands between the user and this command.
    pub fn guards(&self, command: &Command) -> bool {
        self.choices.iter().any(|choice| matches!(&choice.command, Command::Discarding(guarded) if **guarded == *command))
    }

    pub fn is_prompt(&self) -> bool {
        self.choices.is_empty()
    }

    fn typed(&self) -> &str {
        self.field.as_ref().map_or("", Field::text)
    }

    fn matching(&self) -> Vec<&Choice> {
        let typed = self.typed().to_lowercase();
        let mut matching: Vec<_> = self
            .choices
            .iter()
            .filter(|choice| choice.label.to_lowercase().contains(&typed))
            .collect();
        matching.sort_by_key(|choice| choice.label != self.typed());
        matching
    }

    pub fn select(&mut self, by: isize) {
        self.select_row(self.selected.saturating_add_signed(by));
    }

    pub fn select_row(&mut self, row: usize) {
        self.selected = row.min(self.matching().len().saturating_sub(1));
    }

    pub fn press(&mut self, key: KeyEvent) {
        if self.field.as_mut().is_some_and(|field| field.press(key)) {
            self.selected = 0;
        }
    }

    pub fn paste(&mut self, text: &str) {
        if self.field.as_mut().is_some_and(|field| field.paste(&text.replace(['\r', '\n'], " "))) {
            self.selected = 0;
        }
    }

    /// `None` if there is nothing to accept yet.
    pub fn answer(&self) -> Option<Command> {
        let chosen = self.matching().get(self.selected).map(|choice| choice.command.clone());
        chosen.or_else(|| {
            Some(self.on_text.filter(|_| !self.typed().trim().is_empty())?(self.typed().to_owned()))
        })
    }

    pub fn draw(&self, canvas: &mut Canvas<'_>, screen: Rect) {
        let width = screen.width.saturating_sub(4).min(72);
        let note = if self.note.is_empty() {
            Vec::new()
        } else {
            text::wrap(&[Span::raw(&self.note)], width.saturating_sub(4).into(), 4)
        };
        let head = note.len() + usize::from(self.field.is_some());
        let gap = usize::from(head > 0 && !self.choices.is_empty());
        let height = (head + gap + self.choices.len() + 2)
            .min(screen.height.saturating_sub(4).max(3).into());
        let area = screen.centered(Constraint::Length(width), Constraint::Length(height as u16));
        Clear.render(area.outer(Margin::new(1, 0)).intersection(screen), canvas.buffer);
        let inner = canvas.frame(area, Line::from(self.title.as_str()), true);

        let note_rows = note.len();
        note.into_iter()
            .enumerate()
            .for_each(|(row, line)| text::put(canvas.buffer, inner, row, line));
        if let Some(field) = &self.field {
            self.draw_field(canvas, inner, note_rows, field);
        }
        let matching = self.matching();
        if matching.is_empty() && self.on_text.is_none() {
            text::put(
                canvas.buffer,
                inner,
                head + gap,
                Line::styled("Nothing matches.", theme::QUIET),
            );
        }
        let rows = usize::from(inner.height).saturating_sub(head + gap);
        let first = text::scroll(self.selected, matching.len(), rows);
        let label_width =
            self.choices.iter().map(|choice| choice.label.width()).max().unwrap_or(0).min(50);
        for (row, (index, choice)) in
            (head + gap..).zip(matching.iter().enumerate().skip(first).take(rows))
        {
            let is_selected = index == self.selected;
            let style = if is_selected { theme::ACTIVE } else { theme::PLAIN };
            let label = format!(
                "{} {}  ",
                if is_selected { "▸" } else { " " },
                text::pad(&choice.label, label_width)
            );
            text::put(
                canvas.buffer,
                inner,
                row,
                vec![Span::styled(label, style), Span::styled(&choice.detail, theme::QUIET)],
            );
            canvas.on_click(inner, row, Command::Pick(index));
        }
        canvas.mark_scroll(area, first, rows, matching.len());
    }

    fn draw_field(&self, canvas: &mut Canvas<'_>, inner: Rect, row: usize, field: &Field) {
        let (before, after) = field.text().split_at(field.cursor());
        let room = usize::from(inner.width).saturating_sub(4);
        let start = before
            .char_indices()
            .map(|(at, _)| at)
            .find(|&at| before[at..].width() <= room)
            .unwrap_or(before.len());
        let placeholder =
            if field.text().is_empty() && !self.choices.is_empty() { "type to filter" } else { "" };
        let spans = vec![
            Span::styled("› ", theme::ACTIVE),
            Span::styled(
                &before[start..],
                if field.selection() == (0..field.text().len()) {
                    theme::SELECTED
                } else {
                    theme::PLAIN
                },
            ),
            Span::raw(after),
            Span::styled(placeholder, theme::QUIET),
        ];
        text::put(canvas.buffer, inner, row, spans);
        canvas.place_cursor(inner, Position::new(2 + before[start..].width() as u16, row as u16));
    }
}
