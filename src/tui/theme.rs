//! Colours and glyphs.
//!
//! Every colour is a mid-tone that reads on black and on white, so the terminal's background
//! never has to be guessed. Each also comes with a mark or a weight, so none is the only signal.

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Style};

const BLUE: Color = Color::Indexed(32);
const ORANGE: Color = Color::Indexed(166);
const GREEN: Color = Color::Indexed(29);
const RED: Color = Color::Indexed(167);
const PURPLE: Color = Color::Indexed(134);
const GREY: Color = Color::Indexed(244);
const OCHRE: Color = Color::Indexed(136);

pub(super) const PLAIN: Style = Style::new();
pub(super) const STRONG: Style = Style::new().bold();
pub(super) const QUIET: Style = Style::new().fg(GREY);
pub(super) const PARSED: Style = Style::new().fg(BLUE).bold();
pub(super) const REST: Style = Style::new().fg(ORANGE).bold();
pub(super) const GOOD: Style = Style::new().fg(GREEN).bold();
pub(super) const BAD: Style = Style::new().fg(RED).bold();
pub(super) const WARNING: Style = Style::new().fg(OCHRE).bold();
/// What is running, what has the focus, and the keys.
pub(super) const ACTIVE: Style = Style::new().fg(PURPLE).bold();
pub(super) const ACTIVE_BORDER: Style = Style::new().fg(PURPLE);
pub(super) const SELECTED: Style = Style::new().reversed();
pub(super) const LITERAL: Style = Style::new().fg(GREEN);
pub(super) const KEYWORD: Style = Style::new().fg(OCHRE);

/// What the terminal can show.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Appearance {
    pub colour: bool,
    pub ascii: bool,
}

impl Default for Appearance {
    fn default() -> Self {
        Self { colour: true, ascii: false }
    }
}

impl Appearance {
    /// Works on the finished frame, so that no pane has to know.
    pub(super) fn apply(self, buffer: &mut Buffer) {
        for cell in buffer.content.iter_mut().filter(|_| self.ascii || !self.colour) {
            if !self.colour {
                cell.set_fg(Color::Reset).set_bg(Color::Reset);
            }
            if let Some(plain) =
                cell.symbol().chars().next().filter(|_| self.ascii).and_then(ascii_for)
            {
                cell.set_char(plain);
            }
        }
    }
}

fn ascii_for(glyph: char) -> Option<char> {
    Some(match glyph {
        '─' | '–' | '—' | '╌' => '-',
        '━' | '▔' | '═' | '▃' | '▄' => '=',
        '│' | '┃' | '▌' | '▏' => '|',

        '▁' | '▂' | '░' | '·' | '┄' => '.',
        '▒' => ':',
        '▅' | '▆' | '▓' | '●' | '•' | '◆' => '*',
        '\u{2580}'..='\u{259f}' => '#',
        '✗' | '×' => 'x',
        '▶' | '▸' | '›' | '→' | '⇒' | '»' => '>',
        '‹' | '←' | '◀' => '<',
        '▲' | '⇑' | '↑' => '^',
        '▾' | '▼' | '↓' => 'v',
        '…' => '~',
        '␣' => '_',
        '↵' => '$',
        '‖' => '"',
        '○' => 'o',
        '⊘' => '/',
        '⚠' => '!',
        'ε' => 'e',
        '\u{2500}'..='\u{257f}' | '✓' => '+',
        _ => return None,
    })
}
