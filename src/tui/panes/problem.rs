//! Why the grammar cannot be read, or why its run has no steps.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::Canvas;
use crate::notation::is_of_chosen_rule;
use crate::source::{Diagnostic, Sources};
use crate::tui::workbench::Workbench;
use crate::tui::{text, theme};

pub(in crate::tui) struct Problem {
    title: String,
    remedy: &'static str,
    lines: Vec<Line<'static>>,
}

pub(in crate::tui) fn of(workbench: &Workbench, width: u16) -> Option<Problem> {
    let width = usize::from(width.saturating_sub(4));
    if let Some(broken) = &workbench.broken {
        let others = match broken.errors.len() - 1 {
            0 => String::new(),
            more => format!(" ({more} more)"),
        };
        let is_choice = is_of_chosen_rule(&broken.errors[0], &broken.sources);
        let title = format!(
            "The {} cannot be read{others}",
            if is_choice { "chosen rule" } else { "grammar" }
        );
        let remedy = match (workbench.view.editing, workbench.is_in_text(), is_choice) {
            (true, ..) => "",
            (_, true, true) => "Esc, then r chooses another",
            (_, true, false) => "Esc, then e edits it",
            (_, false, true) => "r chooses another",
            (_, false, false) => "e edits it",
        };
        return Some(Problem {
            title,
            remedy,
            lines: lines(&broken.errors[0], &broken.sources, width),
        });
    }
    let run = workbench.run().filter(|run| run.graph.is_empty())?;
    let title =
        if run.lexer_stuck_at.is_some() { "The lexer fails" } else { "The rule cannot start" };
    Some(Problem {
        title: title.to_owned(),
        remedy: "",
        lines: lines(&run.problem()?, &run.grammar.program.sources, width),
    })
}

/// The message first and wrapped, since a small screen may cut what follows it.
fn lines(diagnostic: &Diagnostic, sources: &Sources, width: usize) -> Vec<Line<'static>> {
    let mut lines = text::wrap(&[Span::styled(&diagnostic.message, theme::BAD)], width, 4);
    let bare = Diagnostic { message: String::new(), help: None, ..diagnostic.clone() };
    let rendered = bare.render(sources, false, width);
    let is_other_file =
        diagnostic.span.is_some_and(|span| span.file != crate::source::FileId::MAIN);
    let snippet = rendered.lines().skip(1).filter(|line| {
        line.trim() != "|" && (is_other_file || !line.trim_start().starts_with("-->"))
    });
    lines.extend(snippet.map(|line| {
        let is_marker = line.trim_start().starts_with('|');
        Line::styled(line.to_owned(), if is_marker { theme::BAD } else { theme::PLAIN })
    }));
    if let Some(help) = &diagnostic.help {
        lines.extend(text::wrap(
            &[Span::styled("help: ", theme::STRONG), Span::raw(help)],
            width,
            4,
        ));
    }
    lines
}

impl Problem {
    pub fn height(&self) -> u16 {
        self.lines.len().min(20) as u16 + 2
    }

    pub fn draw(self, canvas: &mut Canvas<'_>, area: Rect) {
        let inner = canvas.frame(
            area,
            Line::from(Span::styled(format!("✗ {}", self.title), theme::BAD)),
            false,
        );
        if !self.remedy.is_empty() {
            canvas.footnote(area, Line::styled(self.remedy, theme::ACTIVE));
        }
        canvas.mark_scroll(area, 0, inner.height.into(), self.lines.len());
        self.lines
            .into_iter()
            .enumerate()
            .for_each(|(row, line)| text::put(canvas.buffer, inner, row, line));
    }
}
