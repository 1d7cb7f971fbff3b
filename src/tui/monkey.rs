//! Random keys, pastes, clicks and sizes through every view and lesson.

use crossterm::event::{Event, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use proptest::prelude::*;
use proptest::sample::select;

use super::command::Command;
use super::driver::{Driver, key};
use super::keys::BINDINGS;
use super::{App, Settings};
use crate::lang::Limits;

#[derive(Clone, Debug)]
enum Act {
    Send(Event),
    Resize(u16, u16),
}

fn act() -> impl Strategy<Value = Act> {
    let bound = BINDINGS
        .iter()
        .flat_map(|binding| binding.keys)
        .filter(|(_, command)| *command != Command::Quit);
    let names: Vec<_> =
        bound.map(|(name, _)| *name).chain(["Backspace", "Delete", "(", "\"", "日"]).collect();
    let pastes =
        ["1+2*3", "a\r\nb\t", "\x1b[2J\0", "👩‍👩‍👧e\u{301}\u{202e}", "((((((((((", "<a>1</a>", ""];
    let buttons = vec![
        MouseEventKind::Down(MouseButton::Left),
        MouseEventKind::ScrollUp,
        MouseEventKind::ScrollDown,
    ];
    let mouse = |(kind, column, row)| {
        Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE })
    };
    prop_oneof![
        16 => select(names).prop_map(|name| Act::Send(Event::Key(key(name)))),
        4 => select(vec!["Esc", "→", "PgDn", "↓"]).prop_map(|name| Act::Send(Event::Key(key(name)))),
        1 => select(pastes.to_vec()).prop_map(|text| Act::Send(Event::Paste(text.to_owned()))),
        2 => (select(buttons), 0..120u16, 0..30u16).prop_map(move |click| Act::Send(mouse(click))),
        1 => (0..45u16, 0..16u16).prop_map(|(width, height)| Act::Resize(width, height)),
        1 => (30..210u16, 10..55u16).prop_map(|(width, height)| Act::Resize(width, height)),
    ]
}

proptest! {
    #![proptest_config(crate::testing::seeded(60))]

    #[test]
    fn nothing_breaks_the_screen(entry in 0..30usize, acts in prop::collection::vec(act(), 60)) {
        let settings = Settings { limits: Limits { work: 300_000, ..Limits::default() }, ..Settings::default() };
        let mut driver = Driver::new(App::new(settings, None));
        driver.app.execute(Command::Pick(entry));
        for act in acts {
            match act {
                // Nothing here may write a file.
                Act::Send(Event::Key(pressed)) if pressed == key("Enter") && driver.app.is_asking_for_text() => {}
                Act::Send(event) => _ = driver.send(event),
                Act::Resize(width, height) => _ = driver.resize(width, height),
            }
            prop_assert!(!driver.screen().replace('\n', "").contains(char::is_control));
        }
    }
}
