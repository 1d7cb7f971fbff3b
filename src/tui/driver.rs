//! Drives the app in tests as a user would: keys in, screens out.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use unicode_width::UnicodeWidthStr;

use super::{App, Document, Settings, Setup};
use crate::source::{Encoding, Source};

pub(super) struct Driver {
    pub app: App,
    pub size: (u16, u16),
}

impl Driver {
    pub fn new(app: App) -> Self {
        let mut driver = Self { app, size: (80, 24) };
        driver.screen();
        driver
    }

    pub fn of(source: Source) -> Self {
        Self::new(App::new(
            Settings::default(),
            Some(Setup::of(Document::new(source, Encoding::default()))),
        ))
    }

    /// A grammar of `tests/cases`.
    pub fn case(name: &str) -> Self {
        let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(name);
        Self::of(Source::new(name, crate::source::read_text(&path).unwrap()))
    }

    pub fn resize(&mut self, width: u16, height: u16) -> &mut Self {
        self.size = (width, height);
        self.screen();
        self
    }

    pub fn send(&mut self, event: Event) -> &mut Self {
        self.app.handle(event);
        self.screen();
        self
    }

    pub fn type_text(&mut self, text: &str) -> &mut Self {
        text.chars().fold(self, |driver, character| {
            driver.send(Event::Key(KeyCode::Char(character).into()))
        })
    }

    /// Keys as the help screen spells them, with spaces between.
    pub fn press(&mut self, keys: &str) -> &mut Self {
        keys.split_whitespace().fold(self, |driver, name| driver.send(Event::Key(key(name))))
    }

    /// The screen once all work is done.
    pub fn screen(&mut self) -> String {
        self.app.settle();
        let buffer = self.app.screen(self.size.0, self.size.1);
        let row = |y| {
            let (mut text, mut x) = (String::new(), 0);
            while x < self.size.0 {
                text.push_str(buffer[(x, y)].symbol());
                x += buffer[(x, y)].symbol().width().max(1) as u16;
            }
            text.trim_end().to_owned() + "\n"
        };
        (0..self.size.1).map(row).collect()
    }

    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(screen.contains(text), "{text:?} is not on the screen:\n{screen}");
        self
    }

    #[track_caller]
    pub fn lacks(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(!screen.contains(text), "{text:?} is on the screen:\n{screen}");
        self
    }
}

pub(super) fn key(name: &str) -> KeyEvent {
    let code = match name {
        "←" => KeyCode::Left,
        "→" => KeyCode::Right,
        "↑" => KeyCode::Up,
        "↓" => KeyCode::Down,
        "Home" => KeyCode::Home,
        "End" => KeyCode::End,
        "PgUp" => KeyCode::PageUp,
        "PgDn" => KeyCode::PageDown,
        "Enter" => KeyCode::Enter,
        "Esc" => KeyCode::Esc,
        "Tab" => KeyCode::Tab,
        "Shift+Tab" => KeyCode::BackTab,
        "Backspace" => KeyCode::Backspace,
        "Delete" => KeyCode::Delete,
        "Space" => KeyCode::Char(' '),
        "F1" => KeyCode::F(1),
        "F5" => KeyCode::F(5),
        _ if name.starts_with("Alt+") => {
            return KeyEvent::new(key(&name[4..]).code, KeyModifiers::ALT);
        }
        _ if name.starts_with("Ctrl+") => {
            return KeyEvent::new(key(&name[5..].to_lowercase()).code, KeyModifiers::CONTROL);
        }
        _ => KeyCode::Char(name.parse().unwrap_or_else(|_| panic!("no key is called {name}"))),
    };
    code.into()
}
