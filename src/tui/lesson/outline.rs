//! The list of a lesson's beats: a dialog to jump by, and a margin on a wide screen.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::Presenter;
use crate::tui::command::Command;
use crate::tui::dialog::{Choice, Dialog};
use crate::tui::panes::Canvas;
use crate::tui::{text, theme};

impl Presenter {
    /// A beat's numbered heading, and what kind of beat it is.
    fn entry(&self, index: usize) -> (String, &'static str) {
        let (beat, digits) = (&self.lesson.beats[index], self.lesson.beats.len().to_string().len());
        let indent =
            if beat.level == 0 { "  … ".into() } else { "  ".repeat(beat.level.max(2) - 2) };
        let sections = beat.sections.iter().filter(|(_, section)| *section != self.lesson.title);
        let sections: String = sections.map(|(_, section)| format!("{section} › ")).collect();
        let kind = match &beat.question {
            Some(_) => "prediction",
            None if beat.goals.is_empty() => "",
            None => "exercise",
        };
        (format!("{:>digits$} {indent}{sections}{}", index + 1, beat.heading), kind)
    }

    pub(super) fn outline_dialog(&self) -> Dialog {
        let choice = |index| {
            let (label, kind) = self.entry(index);
            Choice::new(label, kind, Command::GoToBeat(index))
        };
        let choices = (0..self.lesson.beats.len()).map(choice).collect();
        Dialog::choose(&self.lesson.title, choices).selecting(Some(self.position.beat))
    }

    /// At the bottom of an area, if that has room to spare.
    pub(super) fn draw_outline(&self, canvas: &mut Canvas<'_>, spare: Rect) {
        const FEWEST_ROWS: u16 = 8;
        if spare.height < FEWEST_ROWS {
            return;
        }
        let count = self.lesson.beats.len();
        let height = (count + 2).min(spare.height.into()) as u16;
        let area = Rect { y: spare.bottom() - height, height, ..spare };
        let inner = canvas.frame(area, Line::from(self.lesson.title.as_str()), false);
        let first = text::scroll(self.position.beat, count, inner.height.into());
        for (row, index) in (first..count).take(inner.height.into()).enumerate() {
            let style = if index == self.position.beat { theme::ACTIVE } else { theme::QUIET };
            text::put(canvas.buffer, inner, row, Span::styled(self.entry(index).0, style));
            canvas.on_click(inner, row, Command::GoToBeat(index));
        }
        canvas.mark_scroll(area, first, inner.height.into(), count);
    }
}
