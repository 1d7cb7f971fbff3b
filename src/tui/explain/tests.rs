//! The explanations, by keys and screens.

use crossterm::event::Event;
use insta::assert_snapshot;

use super::Topic;
use crate::source::Source;
use crate::tui::command::Command;
use crate::tui::driver::Driver;

/// A rule of a case on an input, with the focus out of the text.
fn open(name: &str, rule: &str, input: &str) -> Driver {
    let mut driver = Driver::case(name);
    driver.app.execute(Command::SetRule(rule.to_owned()));
    driver.send(Event::Paste(input.to_owned())).press("Esc");
    driver
}

fn scala(text: &str, input: &str) -> Driver {
    let mut driver = Driver::of(Source::new("test.sc", text));
    driver.send(Event::Paste(input.to_owned())).press("Esc");
    driver
}

#[test]
fn each_view_on_a_small_and_a_large_screen() {
    let views = [
        ("space", open("calculator.sc", "Sum", "1 + 2"), "w"),
        ("loop", open("loops.sc", "Hidden", "ba"), "w"),
        ("ambiguity", open("ambiguous.sc", "Dangling", "iixex"), "A"),
        ("modes", open("atoms.sc", "prefix", "int"), "M"),
        ("cost", open("calculator.sc", "Sum", "((((1+2))))"), "$"),
        ("shapes", open("calculator.sc", "Sum", "1"), ":"),
    ];
    for (name, mut driver, key) in views {
        let small = driver.press(key).screen();
        assert_snapshot!(name, small + "\n" + &driver.resize(200, 50).screen());
    }
    assert_snapshot!(
        "heat_over_the_source",
        open("calculator.sc", "Sum", "(1)").press("$ t").screen()
    );
}

#[test]
fn a_notice_appears_only_when_it_applies_and_names_its_key() {
    let border = |driver: &mut Driver| driver.screen().lines().nth(4).unwrap().to_owned();
    let notices = [
        open("calculator.sc", "Sum", "1+2"),
        open("calculator.sc", "Sum", ""),
        open("calculator.sc", "Sum", "1+"),
        open("loops.sc", "Direct", "1"),
        open("loops.sc", "Guarded", "1"),
        open("loops.sc", "Number", "1"),
        open("loops.sc", "BadNumber", "x"),
        open("ambiguous.sc", "Ones", "1111"),
    ];
    assert_snapshot!(notices.map(|mut driver| border(&mut driver)).join("\n"));
    open("calculator.sc", "Sum", "1+").press("i").shows("Esc w why");
}

#[test]
fn enter_goes_to_the_step_that_shows_it() {
    open("calculator.sc", "Sum", "(1+x)").press("w ↓ Enter").lacks("Why").shows("/[0-9]+/ fails");
    open("loops.sc", "Direct", "1").press("Home w Enter").shows("The run stops");
    open("atoms.sc", "prefix", "int").press("M Enter").shows("first only").shows("commits to it");
    open("ambiguous.sc", "Dangling", "iixex").press("A Enter").shows("Alternative 2 parsed Else");
    open("calculator.sc", "Sum", "(1)").press("$ ← Enter").shows("Number@0");
    open("loops.sc", "Number", "1").press("w ↓ Enter").shows("no step of this run shows that");
}

#[test]
fn derivations_are_stepped_through_in_a_ring() {
    let mut driver = open("ambiguous.sc", "Ones", "111");
    driver.press("A").shows("5 derivations").shows("Derivation 1 of 5").shows("Derivation 2 of 5");
    driver.press("← ←").shows("Derivation 4 of 5").shows("Derivation 5 of 5");
    driver.press("↓").shows("\"11\" has 2 derivations");
}

#[test]
fn an_open_view_follows_the_input() {
    let mut driver = open("calculator.sc", "Sum", "1+");
    driver.press("w").shows("unfinished").press("i").type_text("2").shows("has a complete parse");
    driver.press("Esc Esc").lacks("Why").shows("Alternatives of Sum");
    driver.app.workbench.as_mut().unwrap().explain(Some(Topic::Cost));
    driver.shows("The textbook takes");
}

#[test]
fn the_rewritten_grammar_runs_and_loses_no_edit() {
    let mut driver = scala(r#"lazy val E: Parser[String, Any] = E ~ p"+" ~ p"1" || p"1""#, "1+1");
    driver.press("e Home").type_text("/* mine */").press("Esc w").shows(r#"E' ::= "+" "1" E' | ε"#);
    driver
        .press("W")
        .shows("complete")
        .shows("W back")
        .press("e")
        .shows("grammar that you can edit");
    driver.press("W").shows("/* mine */").shows("a loop");
    driver.press("W q").shows("test.sc has edits that are not saved");
}

#[test]
fn no_size_breaks_a_view() {
    let drivers = [
        open("ambiguous.sc", "Ones", "1111111"),
        open("formulas.ml", "formula", "(a & "),
        open("formulas.ml", "formula", "?"),
        open("loops.sc", "Indirect", "日本\t\u{301}"),
    ];
    for mut driver in drivers {
        for key in ["w", "A", "M", "$", ":"] {
            driver.resize(80, 24).press(key).press("d");
            for (width, height) in
                [(30, 11), (31, 13), (40, 15), (30, 60), (140, 11), (140, 16), (100, 40)]
            {
                assert!(driver.resize(width, height).screen().contains("Input"));
            }
        }
    }
}
