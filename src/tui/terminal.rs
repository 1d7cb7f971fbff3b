//! The real terminal: taking it over, the event loop, and giving it back whatever happens.

use std::io::{self, BufWriter};
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use crossterm::event::{
    self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
    Event, MouseEventKind,
};
use crossterm::terminal::{
    self, BeginSynchronizedUpdate, EndSynchronizedUpdate, EnterAlternateScreen,
    LeaveAlternateScreen,
};
use crossterm::{cursor, execute, queue};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

use super::job::Waker;
use super::watcher::Watcher;
use super::{App, Settings};

enum Message {
    Events(Vec<Event>),
    JobDone,
    FileChanged,
    /// A signal, or the end of the terminal's input.
    Stop,
}

/// Most runs finish within this, so the frame after a key already has their result.
const PATIENCE: Duration = Duration::from_millis(8);
/// Not zero, for which crossterm answers without looking.
const BURST_GAP: Duration = Duration::from_micros(100);
/// An editor writes a file in several steps.
const FILE_SETTLING: Duration = Duration::from_millis(40);

/// Runs the app that `start` makes until it quits.
pub(crate) fn run(settings: Settings, start: impl FnOnce(Settings) -> App) -> io::Result<()> {
    let (sender, messages) = mpsc::channel();
    let woken = sender.clone();
    let mut app =
        start(Settings { waker: Waker::new(move || _ = woken.send(Message::JobDone)), ..settings });
    forward_signals(sender.clone())?;

    let (report_panic, stop) = (panic::take_hook(), sender.clone());
    panic::set_hook(Box::new(move |panic| {
        restore();
        report_panic(panic);
        let _ = stop.send(Message::Stop);
    }));
    let ended = panic::catch_unwind(AssertUnwindSafe(|| {
        take_over()?;
        forward_events(sender.clone());
        event_loop(&mut app, &sender, &messages)
    }));
    restore();
    for path in app.rescue_edits() {
        use io::Write;
        let _ = writeln!(io::stderr(), "The unsaved edits are in {}", path.display());
    }
    ended.unwrap_or_else(|panic| panic::resume_unwind(panic))
}

fn event_loop(
    app: &mut App,
    sender: &Sender<Message>,
    messages: &Receiver<Message>,
) -> io::Result<()> {
    let mut terminal =
        Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout())))?;
    let mut watcher = Watcher::default();
    let mut file_due = None;
    while !app.has_quit() {
        if file_due.take_if(|due| *due <= Instant::now()).is_some() {
            app.files_changed();
        }
        app.catch_up(PATIENCE);
        let changed = sender.clone();
        watcher.follow(app.files(), move || _ = changed.send(Message::FileChanged));
        // Terminals that know of it show the whole frame at once.
        queue!(terminal.backend_mut(), BeginSynchronizedUpdate)?;
        terminal.draw(|frame| {
            if let Some(position) = app.render(frame.buffer_mut()) {
                frame.set_cursor_position(position);
            }
        })?;
        execute!(terminal.backend_mut(), EndSynchronizedUpdate)?;

        let first = match app.next_due().into_iter().chain(file_due).min() {
            Some(due) => messages.recv_timeout(due.saturating_duration_since(Instant::now())).ok(),
            None => messages.recv().ok(),
        };
        for message in first.into_iter().chain(messages.try_iter()) {
            match message {
                Message::Events(events) => app.handle_burst(events),
                Message::JobDone => {}
                Message::FileChanged => file_due = Some(Instant::now() + FILE_SETTLING),
                Message::Stop => return Ok(()),
            }
        }
    }
    Ok(())
}

fn take_over() -> io::Result<()> {
    terminal::enable_raw_mode()?;
    execute!(io::stdout(), EnterAlternateScreen)?;
    // An old Windows console has no bracketed paste, and the mouse is an extra.
    let _ = execute!(io::stdout(), EnableBracketedPaste);
    let _ = execute!(io::stdout(), EnableMouseCapture);
    // crossterm listens for resizes only from its first poll on, so that must precede any frame.
    event::poll(Duration::ZERO).map(drop)
}

/// Does nothing the second time, when leaving the alternate screen would move the cursor.
fn restore() {
    if terminal::is_raw_mode_enabled().unwrap_or(true) {
        let _ = execute!(io::stdout(), DisableMouseCapture);
        let _ = execute!(io::stdout(), DisableBracketedPaste);
        let _ = execute!(io::stdout(), LeaveAlternateScreen, cursor::Show);
        let _ = terminal::disable_raw_mode();
    }
}

fn forward_events(sender: Sender<Message>) {
    let read_burst = || -> io::Result<Vec<Event>> {
        let mut events = vec![event::read()?];
        while event::poll(BURST_GAP)? {
            events.push(event::read()?);
        }
        events.retain(
            |event| !matches!(event, Event::Mouse(mouse) if mouse.kind == MouseEventKind::Moved),
        );
        Ok(events)
    };
    std::thread::spawn(move || {
        while let Ok(events) = read_burst() {
            if !events.is_empty() && sender.send(Message::Events(events)).is_err() {
                return;
            }
        }
        let _ = sender.send(Message::Stop);
    });
}

#[cfg(unix)]
fn forward_signals(sender: Sender<Message>) -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    let mut signals = signal_hook::iterator::Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT])?;
    std::thread::spawn(move || signals.forever().try_for_each(|_| sender.send(Message::Stop).ok()));
    Ok(())
}

#[cfg(not(unix))]
fn forward_signals(_: Sender<Message>) -> io::Result<()> {
    Ok(())
}
