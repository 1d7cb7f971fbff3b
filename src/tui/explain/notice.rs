//! The one line in the main view that says that there is something to explain.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::{Topic, parts};
use crate::engine::{Run, Status};
use crate::explain::{Ambiguity, Failure, Finding, Review, derivations};
use crate::lang::{Mode, Watch};
use crate::source::Severity;
use crate::tui::command::Command;
use crate::tui::panes::Canvas;
use crate::tui::workbench::Workbench;
use crate::tui::{keys, text, theme};

pub(in crate::tui) struct Notice {
    text: String,
    style: Style,
    topic: Topic,
    /// The place in the input that the text names.
    pub stuck_at: Option<u32>,
}

impl Notice {
    /// The most pressing one that applies.
    pub fn of(run: &Run, review: &Review, watch: &Watch) -> Option<Self> {
        let why = |text, style| Self { text, style, topic: Topic::Why, stuck_at: None };
        let halt = || {
            let (name, problem) = (run.status(), run.problem()?);
            let text = match name {
                Status::Loops => format!("✗ a loop: {}", problem.message),
                _ => format!("✗ {}", problem.message),
            };
            Some(why(text, theme::BAD))
        };
        // An empty input is only where typing starts.
        let failure = || {
            let failure = Failure::of(run).filter(|_| run.input.end() > 0)?;
            let stuck_at = failure.cause.is_at_an_item().then_some(failure.at);
            Some(Self {
                stuck_at, ..why(format!("✗ {}", failure.headline), theme::BAD.not_bold())
            })
        };
        let warning = || {
            let warns = |it: &&Finding| it.is_near && it.diagnostic.severity > Severity::Note;
            let finding = review.findings.iter().find(warns)?;
            Some(why(format!("⚠ {}", finding.diagnostic.message), theme::WARNING.not_bold()))
        };
        let ambiguity = || {
            if run.request.mode == Mode::First {
                return None;
            }
            let count = Ambiguity::of(run, watch)?.of_whole_input(run)?;
            let text = format!("ambiguous: the input has {}", derivations(&count));
            Some(Self { topic: Topic::Ambiguity, ..why(text, theme::WARNING.not_bold()) })
        };
        halt().or_else(failure).or_else(warning).or_else(ambiguity)
    }
}

/// It stands on the lower border of the input, so that it moves nothing when it comes and goes.
pub(in crate::tui) fn draw(canvas: &mut Canvas<'_>, input: Rect, workbench: &Workbench) {
    let (area, explaining) = (parts::last_row(input), &workbench.explaining);
    let notice = workbench.outcome.as_ref().and_then(|outcome| outcome.notice.as_ref());
    let is_quiet =
        explaining.panel.is_some() || workbench.broken.is_some() || workbench.scene.is_none();
    let (text, style, command, word) = match notice {
        _ if is_quiet || input.height < 3 => return,
        None if explaining.original.is_some() => {
            ("without left recursion", theme::GOOD.not_bold(), Command::ToggleRewritten, "back")
        }
        None => return,
        Some(Notice { text, style, topic, .. }) => {
            let word = if *topic == Topic::Why { "why" } else { "compare" };
            (text.as_str(), *style, Command::Explain(*topic), word)
        }
    };
    let leave = if workbench.is_in_text() { "Esc " } else { "" };
    let key = format!("  {leave}{}", keys::key_for(&command));
    let room = usize::from(area.width).saturating_sub(key.width() + word.len() + 4);
    let line = parts::padded(Line::from(vec![
        Span::styled(text::fit(text, room), style),
        Span::styled(key, theme::ACTIVE),
        Span::styled(format!(" {word}"), theme::QUIET),
    ]));
    canvas.on_click(Rect { width: area.width.min(line.width() as u16), ..area }, 0, command);
    text::put(canvas.buffer, area, 0, line);
}
