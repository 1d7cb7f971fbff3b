//! The main view, by keys and screens.

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use insta::assert_snapshot;

use super::driver::{Driver, key};
use super::{App, Appearance, Document, Settings, Setup};
use crate::source::{self, Source};

fn mirror() -> Driver {
    let mut driver = Driver::case("palindrome.sc");
    driver.type_text("abaaaba");
    driver
}

fn scala(text: &str, input: &str) -> Driver {
    let mut driver = Driver::of(Source::new("test.sc", text));
    driver.send(Event::Paste(input.to_owned()));
    driver
}

#[test]
fn the_result_of_typing() {
    assert_snapshot!(mirror().screen());
    assert_snapshot!("the_result_on_a_large_screen", mirror().resize(200, 50).screen());
}

#[test]
fn a_sequence_grows_around_a_hole() {
    assert_snapshot!(mirror().press("Enter → → → → → →").screen());
}

#[test]
fn the_other_views_of_a_small_screen() {
    for (name, keys) in [
        ("gallery", "2"),
        ("source", "→ → → 3"),
        ("stack", "p 4"),
        ("derivation", "t"),
        ("outline", "T"),
        ("help", "?"),
        ("rules", "r"),
    ] {
        assert_snapshot!(name, mirror().press("Enter").press(keys).screen());
    }
}

#[test]
fn the_menu_opens_an_example_with_its_sample() {
    let mut driver = Driver::new(App::new(Settings::default(), None));
    assert_snapshot!(driver.screen());
    driver.app.execute(super::command::Command::OpenExample(
        crate::examples::find("palindrome").unwrap(),
    ));
    driver
        .shows("a b a a a b a")
        .shows("4 pairs")
        .type_text("bb")
        .shows("│ b b  ")
        .press("Ctrl+Z Ctrl+Z Ctrl+Z")
        .shows("a b a a a b a");
}

#[test]
fn a_bind_shows_each_value_under_its_name() {
    assert_snapshot!(Driver::case("tags.sc").resize(120, 24).type_text("<b>1</b>").screen());
}

#[test]
fn tokens_stand_under_their_text() {
    let mut driver = Driver::case("tokens.sc");
    assert_snapshot!(driver.type_text("1 + 20;").screen());
    assert_snapshot!("a_lexing_error", driver.type_text(" ? 2").screen());
    driver.press("Enter L").shows("lexer · first only").press("L").shows("The lexer fails");
}

#[test]
fn a_screen_depends_on_its_step_alone() {
    let mut driver = mirror();
    let stepped = driver.press("Enter").press(&"→ ".repeat(40)).screen();
    assert_eq!(driver.press("n o p f End g").type_text("40").press("Enter").screen(), stepped);
    assert_eq!(driver.press("PgDn l h PgUp").screen(), stepped);
}

#[test]
fn stepping_on_from_the_end_starts_again() {
    mirror().press("PgDn").shows(" 1 of ").shows("Mirror starts on \"abaaaba\"");
}

#[test]
fn a_pair_leads_to_the_step_that_made_it() {
    mirror()
        .press("Enter ↓ ↓ Enter")
        .shows("Alternative 3 parsed \"a\", so (\"a\", \"baaaba\") joins");
}

#[test]
fn an_alternative_leads_to_its_first_step() {
    mirror()
        .press("Enter Shift+Tab ↓ Enter")
        .shows("Alternative 2, \"b\" ~ Mirror ~ \"b\", starts on \"abaaaba\"");
}

#[test]
fn breakpoints_work_in_both_directions() {
    let mut driver = Driver::case("calculator.sc");
    driver.type_text("1*2").press("Enter c").shows("There is no breakpoint");
    driver.press("B").type_text("Atom").press("Enter c").shows("Atom starts on \"1*2\"");
    driver.press("c").shows("Atom starts on \"2\"").press("C").shows("Atom starts on \"1*2\"");
}

#[test]
fn an_inner_calls_pairs_are_not_the_answer() {
    let mut driver = mirror();
    driver.press("Enter p").shows("Mirror@7's set so far").lacks("complete");
    driver.press("]").shows("The set so far").shows("(\"abaaaba\", \"\") joins");
    driver.press("a").shows("4 pairs, and parse_all keeps the one");
}

#[test]
fn a_low_screen_keeps_the_pairs() {
    mirror().resize(80, 12).shows("(\"abaaaba\", \"\"");
}

#[test]
fn typed_text_takes_the_place_of_given_tokens() {
    let source = Source::new("tokens.sc", include_str!("../../tests/cases/tokens.sc"));
    let mut setup = Setup::of(Document::new(source, source::Encoding::default()));
    setup.choices.tokens = Some("List(NUM(\"1\"), SEMI)".to_owned());
    let mut driver = Driver::new(App::new(Settings::default(), Some(setup)));
    driver
        .shows("(1, List())")
        .type_text("2;")
        .shows("(2, List())")
        .press("Ctrl+U")
        .shows("(1, List())");
}

#[test]
fn pinned_lanes_stay_on_their_call() {
    mirror().press("Enter Home K p").shows("pinned").shows("(\"abaaaba\", \"\") joins");
}

#[test]
fn playing_takes_steps_until_it_is_paused() {
    let mut driver = mirror();
    driver.press("Enter Space");
    let workbench = driver.app.workbench.as_mut().unwrap();
    for _ in 0..3 {
        workbench.play(workbench.playing.unwrap());
    }
    driver.shows(" 3 of ").press("Space");
    assert_eq!(driver.app.next_due(), None);
}

#[test]
fn modes_show_what_is_skipped_and_never_demanded() {
    let mut driver = scala("val word = p\"in\" || p\"int\" || p\"into\"", "int");
    driver
        .press("Enter m a a")
        .shows("never demanded")
        .press("m")
        .shows("skipped")
        .shows("No pair has an empty rest");
}

#[test]
fn any_expression_can_be_the_rule() {
    mirror().press("Enter r").type_text("Mirror ~ p\"b\"").press("Enter").shows("(\"a\", \"b\")");
}

#[test]
fn a_loop_can_be_walked_up_to() {
    let mut driver = Driver::case("loops.sc");
    assert_snapshot!(
        driver.type_text("1+2").press("Enter r").type_text("Direct").press("Enter").screen()
    );
    driver.press("→").shows("Direct starts on");
}

#[test]
fn a_far_step_is_reached_directly() {
    let mut driver = Driver::case("calculator.sc");
    driver.resize(120, 24).send(Event::Paste(format!("{}1{}", "(".repeat(20), ")".repeat(20))));
    driver.press("Enter g").type_text("1e15").press("Enter").shows("step 1,000,000,000,000,000 of");
    driver
        .press("g")
        .type_text("1e99")
        .press("Enter")
        .shows("There is no such step")
        .shows("› 1e99");
}

#[test]
fn what_is_invisible_is_shown_and_never_acts() {
    let mut driver = scala("val all = RegexParser(\"[^!]*\".r)", "日e\u{301} \t\x1b[2J\r\n!");
    assert_snapshot!(driver.screen());
    driver.lacks("\x1b");
}

#[test]
fn key_releases_are_ignored() {
    let release =
        KeyEvent::new_with_kind(KeyCode::Char('a'), KeyModifiers::NONE, KeyEventKind::Release);
    let mut driver = mirror();
    let before = driver.screen();
    assert_eq!(driver.send(Event::Key(release)).screen(), before);
}

#[test]
fn a_paste_that_arrives_as_keys_is_still_text() {
    let mut driver = Driver::case("palindrome.sc");
    driver
        .app
        .handle_burst(["a", "Enter", "q", "Tab", "b"].map(|name| Event::Key(key(name))).into());
    driver.shows("a ↵ q → b").press("Ctrl+Z").shows("type an input");
    assert!(!driver.app.has_quit());
}

#[test]
fn a_click_selects_a_pair() {
    let mut driver = mirror();
    let row = driver.screen().lines().position(|line| line.contains("\"baaaba\"")).unwrap() as u16;
    let click = MouseEvent {
        kind: MouseEventKind::Down(MouseButton::Left),
        column: 5,
        row,
        modifiers: KeyModifiers::NONE,
    };
    driver.send(Event::Mouse(click)).shows("Tree · alternative 3");
}

#[test]
fn a_plain_terminal_gets_ascii_and_no_colour() {
    let settings =
        Settings { appearance: Appearance { colour: false, ascii: true }, ..Settings::default() };
    let document = Document::new(
        crate::examples::find("palindrome").unwrap().source(),
        source::Encoding::default(),
    );
    let mut driver = Driver::new(App::new(settings, Some(Setup::of(document))));
    assert_snapshot!(driver.screen());
    for keys in ["Enter 2", "3", "4 p", "?", "Esc x"] {
        assert!(driver.press(keys).screen().is_ascii(), "{}", driver.screen());
        assert!(
            driver
                .app
                .screen(80, 24)
                .content
                .iter()
                .all(|cell| cell.fg == ratatui::style::Color::Reset)
        );
    }
}

mod files {
    use std::path::PathBuf;

    use super::*;

    const GRAMMAR: &[u8] = b"// caf\xe9\r\nval word = p\"a\"\r\n";

    fn open() -> (tempfile::TempDir, PathBuf, Driver) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("word.sc");
        std::fs::write(&path, GRAMMAR).unwrap();
        let (source, encoding) = source::read(&path).unwrap();
        let mut driver = Driver::new(App::new(
            Settings::default(),
            Some(Setup::of(Document::new(source, encoding))),
        ));
        driver.type_text("ab").press("Enter");
        (folder, path, driver)
    }

    #[test]
    fn a_broken_grammar_keeps_the_last_result() {
        let (_folder, _, mut driver) = open();
        assert_snapshot!(driver.press("e End").type_text(" ~ nope").screen());
        driver
            .shows("stale")
            .press("Backspace Backspace Backspace Backspace")
            .type_text("p\"b\"")
            .lacks("stale")
            .shows("(\"a\", \"b\")");
    }

    #[test]
    fn saving_keeps_the_encoding_and_the_line_ends() {
        let (_folder, path, mut driver) = open();
        driver.press("e End").type_text(" // é");
        assert_eq!(std::fs::read(&path).unwrap(), GRAMMAR);
        driver.press("Ctrl+S").shows("Saved");
        assert_eq!(std::fs::read(&path).unwrap(), b"// caf\xe9\r\nval word = p\"a\" // \xe9\r\n");
    }

    #[test]
    fn a_change_on_disk_is_loaded() {
        let (_folder, path, mut driver) = open();
        std::fs::write(&path, "val word = p\"ab\"").unwrap();
        driver.app.files_changed();
        driver.shows("Reloaded").shows("complete");
    }

    #[test]
    fn neither_an_edit_nor_a_change_on_disk_is_lost() {
        let (_folder, path, mut driver) = open();
        driver.press("e End").type_text(" // mine");
        std::fs::write(&path, "val word = p\"theirs\"").unwrap();
        driver.app.files_changed();
        driver
            .shows("// mine")
            .press("Ctrl+S")
            .shows("Not saved")
            .press("Enter Enter")
            .shows("Saved");
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "val word = p\"theirs\"");
        assert!(
            source::read_text(&path.with_file_name("word-edited.sc")).unwrap().contains("// mine")
        );
    }

    #[test]
    fn quitting_with_unsaved_edits_asks() {
        let (_folder, path, mut driver) = open();
        driver
            .press("e End")
            .type_text(" // mine")
            .press("Esc q")
            .shows("Unsaved edits")
            .press("Esc Esc");
        assert!(!driver.app.has_quit());
        driver.press("Ctrl+C Enter");
        assert!(driver.app.has_quit());
        assert!(source::read_text(&path).unwrap().contains("// mine"));
    }
}

#[test]
fn a_new_line_keeps_the_indentation() {
    let mut driver = Driver::of(Source::new("g.bnf", "S ::= a\n    | b"));
    driver.press("Esc e ↓ End Enter").type_text("| c");
    assert_eq!(driver.app.workbench.unwrap().document.text(), "S ::= a\n    | b\n    | c");
}

#[test]
fn the_input_marks_the_place_that_the_notice_names() {
    let mut driver = Driver::case("calculator.sc");
    let screen = driver.type_text("1+x").shows("found \"x\"").screen();
    let column = |row, mark| screen.lines().nth(row).unwrap().chars().position(|it| it == mark);
    assert_eq!(column(3, '✗'), column(2, 'x'));
}
