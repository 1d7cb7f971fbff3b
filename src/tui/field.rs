//! Editable text: the input, the grammar, and the answer to a prompt.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui_textarea::{CursorMove, TextArea};

use super::keys;

/// The editor keeps lines; the panes and the engine want one string and offsets into it.
pub(super) struct Field {
    editor: TextArea<'static>,
    text: String,
}

impl Field {
    /// With the cursor at the start.
    pub fn new(text: &str) -> Self {
        let mut editor = TextArea::from(text.split('\n'));
        editor.set_max_histories(1000);
        editor.set_tab_length(2);
        Self { editor, text: text.to_owned() }
    }

    pub fn at_end(text: &str) -> Self {
        let mut field = Self::new(text);
        field.editor.move_cursor(CursorMove::Bottom);
        field.editor.move_cursor(CursorMove::End);
        field
    }

    /// Typing replaces the text, and an arrow key keeps it.
    pub fn selected(text: &str) -> Self {
        let mut field = Self::new(text);
        field.editor.select_all();
        field
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn is_one_line(&self) -> bool {
        self.editor.lines().len() == 1
    }

    /// In bytes.
    pub fn cursor(&self) -> usize {
        let cursor = self.editor.cursor();
        self.offset(cursor.0, cursor.1)
    }

    pub fn selection(&self) -> std::ops::Range<usize> {
        self.editor
            .selection_range()
            .map_or(0..0, |(start, end)| self.offset(start.0, start.1)..self.offset(end.0, end.1))
    }

    fn offset(&self, row: usize, column: usize) -> usize {
        let lines = self.editor.lines();
        let before: usize = lines[..row].iter().map(|line| line.len() + 1).sum();
        before
            + lines[row].char_indices().nth(column).map_or(lines[row].len(), |(offset, _)| offset)
    }

    pub fn move_to(&mut self, offset: usize) {
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        let column = before.rsplit('\n').next().unwrap_or_default().chars().count();
        let [row, column] = [before.matches('\n').count(), column]
            .map(|count| u16::try_from(count).unwrap_or(u16::MAX));
        self.editor.cancel_selection();
        self.editor.move_cursor(CursorMove::Jump(row, column));
    }

    /// Returns whether the text changed.
    pub fn press(&mut self, key: KeyEvent) -> bool {
        match keys::typed(key) {
            Some(character) => self.editor.insert_char(character),
            None if key.code == KeyCode::Null => {}
            None if key.code == KeyCode::Enter => {
                let line = self.text[..self.cursor()].rsplit('\n').next().unwrap_or_default();
                let indent = &line[..line.len() - line.trim_start_matches([' ', '\t']).len()];
                self.editor.insert_str(format!("\n{indent}"));
            }
            None => _ = self.editor.input(key),
        }
        self.refresh()
    }

    /// As one edit. Terminals send a pasted line break as a carriage return.
    pub fn paste(&mut self, text: &str) -> bool {
        self.editor.insert_str(text.replace("\r\n", "\n").replace('\r', "\n"));
        self.refresh()
    }

    /// Empties it, in a way that can be undone.
    pub fn clear(&mut self) -> bool {
        self.editor.select_all();
        self.editor.cut();
        self.refresh()
    }

    pub fn undo(&mut self) -> bool {
        self.editor.undo();
        self.refresh()
    }

    pub fn redo(&mut self) -> bool {
        self.editor.redo();
        self.refresh()
    }

    fn refresh(&mut self) -> bool {
        let text = self.editor.lines().join("\n");
        std::mem::replace(&mut self.text, text) != self.text
    }
}
