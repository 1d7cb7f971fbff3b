use std::fs;
use std::path::Path;
use std::sync::Arc;

use crossterm::event::Event;
use insta::assert_snapshot;
use ratatui::layout::Rect;

use super::layout::Words;
use super::prose;
use crate::lesson::{Lesson, check, course};
use crate::source::{self, Source};
use crate::tui::driver::Driver;
use crate::tui::{App, Settings};

const END: &str = "the end of the lesson";

fn present(source: Source) -> Driver {
    Driver::new(App::presenting(Settings::default(), Arc::new(Lesson::read(source).unwrap())))
}

fn of(body: &str) -> Driver {
    present(Source::new("l.md", format!("<!-- parsescope lesson 1 -->\n{body}")))
}

fn built_in(name: &str) -> Driver {
    present(course::find(name).unwrap().source())
}

/// Every screen up to the end, by the clicker alone.
fn click_through(driver: &mut Driver) -> Vec<String> {
    let first = driver.screen();
    let others = std::iter::repeat_with(|| driver.press("PgDn").screen());
    [first].into_iter().chain(others.take_while(|screen| !screen.contains(END))).collect()
}

fn answer_prompt(driver: &mut Driver, path: &Path) {
    driver.press("Ctrl+J").send(Event::Paste(path.display().to_string())).press("Enter");
}

#[test]
fn the_clicker_carries_each_lesson_both_ways_and_no_prose_is_cut_off() {
    for lesson in course::ALL {
        let mut driver = present(lesson.source());
        let mut screens = click_through(&mut driver);
        let beats = Lesson::read(lesson.source()).unwrap().beats;
        let stops: Vec<_> = beats
            .iter()
            .flat_map(|beat| beat.stops().into_iter().map(move |stop| (beat, stop)))
            .collect();
        assert_eq!(
            screens.len(),
            stops.len(),
            "{} has prose that needs a second page",
            lesson.name
        );
        for ((beat, stop), screen) in stops.into_iter().zip(&screens) {
            let question = beat.question.as_deref().filter(|_| !stop.answered).unwrap_or_default();
            for line in
                prose::lines(beat.prose_at(stop), 78).into_iter().chain(prose::lines(question, 76))
            {
                assert!(screen.contains(line.to_string().trim_end()), "{line} is not in\n{screen}");
            }
            assert!(!screen.contains("Line ") && !screen.contains("cannot be read"), "{screen}");
        }
        // Which pairs are new depends on the direction.
        let words = |screen: &str| {
            screen.replace("new", "").replace(['│', '▌'], "").split_whitespace().collect::<String>()
        };
        screens.pop();
        while let Some(screen) = screens.pop() {
            assert_eq!(words(&driver.press("PgUp").screen()), words(&screen), "{screen}");
        }
    }
}

#[test]
fn every_kind_of_beat_is_drawn_at_any_size() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/lessons/version-1.md");
    let mut driver = present(source::read(&path).unwrap().0);
    let sizes = [0, 3, 9, 31, 80, 141]
        .into_iter()
        .flat_map(|width| [0, 1, 4, 7, 11, 16, 40].map(|height| (width, height)));
    while !driver.resize(80, 24).screen().contains(END) {
        for (width, height) in sizes.clone() {
            assert!(
                !driver
                    .app
                    .screen(width, height)
                    .content
                    .iter()
                    .any(|cell| cell.symbol().contains(char::is_control))
            );
        }
        driver.resize(80, 24).press("PgDn");
    }
}

#[test]
fn a_beat_at_two_sizes() {
    let mut driver = built_in("sequences");
    driver.press(";").type_text("pattern").press("Enter");
    assert_snapshot!(driver.screen());
    assert_snapshot!(driver.resize(150, 30).screen());
}

#[test]
fn a_prediction_gives_nothing_away_until_it_is_revealed_or_stepped() {
    let mut driver =
        of("# Q\nAsk.\n```beat\ngrammar: palindrome\ninput: aba\npredict: How many?\n```\nTell.");
    driver.shows("Ask.").shows("How many?").lacks("Tell.").lacks("3 pairs").lacks("▔");
    driver.press("2 z t ↓ 4").lacks("3 pairs").press("i").type_text("a").lacks("\"aba\",");
    driver.press("F5 →").shows("step  1 of").press("Backspace").shows("How many?");
    driver.press("PgDn").shows("Tell.").shows("3 pairs").lacks("Ask.");
}

#[test]
fn a_beat_opens_an_explanation_once_nothing_is_hidden() {
    let beats = "# A\n```beat\nrule: p\"a\"\ninput: b\npredict:\nexplain: modes\n```\n# B\nplain";
    of(beats).lacks("Esc back").press("PgDn").shows("Esc back").press("PgDn").lacks("Esc back");
}

#[test]
fn one_key_returns_from_any_exploration() {
    let mut driver = built_in("recursion");
    let beat = driver.press(";").type_text("Palindromes").press("Enter").screen();
    driver.press("i").type_text("bb").shows("F5 returns").press("Enter m a t ← ← z");
    assert_eq!(driver.shows("Backspace returns").press("Backspace").screen(), beat);
    driver.press("e").type_text("oops(").shows("cannot be read").press("Esc");
    assert_eq!(driver.press("Backspace").screen(), beat);
    driver.press("PgDn PgUp e Ctrl+Z Ctrl+Z").shows("oops(");
}

#[test]
fn an_exercise_is_checked_at_each_key_and_the_attempt_outlives_the_solution() {
    let mut driver = built_in("pairs");
    driver.press(";").type_text("Exercise").press("Enter").shows("1 of 3 goals met");
    driver
        .press("e End")
        .type_text(" || p\"==\"")
        .shows("2 of 3 goals met")
        .shows("but it gives (\"<\", \"=3\")");
    driver
        .press("PgDn")
        .shows("The solution meets the goals")
        .press("PgUp")
        .shows("2 of 3 goals met");
    driver.press("e End").type_text(" || p\"<=\"").shows("✓ Solved");
}

#[test]
fn long_prose_pages_by_the_clicker_at_any_size() {
    let items: String = (1..=40).map(|number| format!("- item{number}.\n")).collect();
    let body = format!(
        "# Long\n{items}\n```beat\nrule: p\"a\"\ntype: ab\npredict:\n```\n{}",
        "x".repeat(900)
    );
    for (width, height) in [(80, 24), (80, 12), (200, 30)] {
        let mut driver = of(&body);
        let screens = click_through(driver.resize(width, height));
        let all = screens.concat();
        assert!((1..=40).all(|number| all.contains(&format!("item{number}."))));
        assert!(all.matches('x').count() >= 900);
        assert_eq!(driver.press(&"PgUp ".repeat(screens.len() - 1)).screen(), screens[0]);
    }
    let beat = &Lesson::read(Source::new("l.md", format!("<!-- parsescope lesson 1 -->\n{body}")))
        .unwrap()
        .beats[0];
    assert!(Words::new(beat, beat.stops()[0], Rect::default()).pages() > 0);
}

#[test]
fn prose_is_rendered() {
    let markdown = "Some *stress* and `a b`, then\nmore.<!-- note -->\n\n1. one\n2. two that is long enough to wrap\n   - in\n\n\
        > quoted\n\n```\n  code\n```\n\n| a | bb |\n|-|-|\n| ccc | <d> \u{1b} |";
    let lines = prose::lines(markdown, 24);
    assert!(
        lines[0]
            .spans
            .iter()
            .any(|it| it.content == "stress" && it.style == ratatui::style::Style::new().italic())
    );
    assert_snapshot!(
        lines.iter().map(|line| format!("{}\n", line.to_string().trim_end())).collect::<String>()
    );
}

#[test]
fn a_changed_file_is_shown_at_the_same_beat_and_a_broken_one_is_not() {
    let folder = tempfile::tempdir().unwrap();
    let (path, grammar) = (folder.path().join("l.md"), folder.path().join("g.bnf"));
    let save = |before: &str, input: &str| {
        let beats = format!("# A\na\n{before}\n# B\n```beat\ngrammar: g.bnf\n{input}\n```");
        fs::write(&path, format!("<!-- parsescope lesson 1 -->\n{beats}")).unwrap();
    };
    fs::write(&grammar, "S ::= a").unwrap();
    save("", "input: ab");
    let mut driver = present(source::read(&path).unwrap().0);
    assert!(driver.app.files().contains(&grammar));
    driver.press("PgDn").shows("(\"a\", \"b\")");
    save("# New\nnew", "input: ac");
    driver.app.files_changed();
    driver.shows("3/3").shows("(\"a\", \"c\")");
    save("", "imput: ad");
    driver.app.files_changed();
    driver.shows("line 8: `imput` is not a directive").shows("(\"a\", \"c\")");
    save("", "run to: the ninth pair");
    driver.app.files_changed();
    driver.shows("Line 8: this run never gets to");
}

#[test]
fn a_recorded_screen_comes_back_as_a_beat() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.md");
    let mut driver = Driver::case("palindrome.sc");
    driver.type_text("abba").press("Enter m Home p R");
    answer_prompt(&mut driver, &path);
    let header = driver.shows("Added beat 1").screen().lines().next().unwrap().to_owned();
    driver.press("End a R Enter").shows("Added beat 2");
    let source = source::read(&path).unwrap().0;
    assert_eq!(source.text.matches("```scala").count(), 1);
    assert_eq!(check(&Lesson::read(source.clone()).unwrap()).problems, []);
    present(source).shows(&header).press("PgDn").shows("parse_all");
}

#[test]
fn an_export_never_replaces_a_file_unasked() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out");
    let mut driver = built_in("tour");
    driver.press("PgDn PgDn PgDn PgDn E").type_text("as text").press("Enter");
    answer_prompt(&mut driver, &path);
    let tree = fs::read_to_string(&path).unwrap();
    assert!(tree.starts_with("(\"aba\", \"\")\n") && tree.contains("( , )"), "{tree}");
    for (kind, start) in [("dark", "<svg"), ("HTML", "<!DOCTYPE"), ("Markdown", "# A tour")] {
        let before = fs::read_to_string(&path).unwrap();
        driver.press("E").type_text(kind).press("Enter");
        answer_prompt(&mut driver, &path);
        driver.shows("Replace it").press("Enter Enter").shows("Replace it");
        assert_eq!(fs::read_to_string(&path).unwrap(), before);
        driver.press("↓ Enter").shows("Wrote");
        assert!(fs::read_to_string(&path).unwrap().starts_with(start));
    }
}

#[test]
fn the_menu_starts_with_the_tour_and_goes_on_through_the_course() {
    let mut driver = Driver::new(App::new(Settings::default(), None));
    driver.press("Enter").shows("A tour of the keys").press("x Enter").shows("Lesson 1 of 8");
    driver.press("x Esc").shows("Lesson 1 of 8");
}

#[test]
fn a_prediction_hides_what_the_lexer_does() {
    let mut driver = built_in("lexing");
    driver.press(";").type_text("Two ways").press("Enter").shows("Who objects").lacks("AND  AND");
    driver.press("PgDn").shows("AND  AND").press("PgDn").shows("this time?").lacks("✗");
    driver.press("PgDn").shows("The lexer fails");
}

#[test]
fn the_goals_stay_while_an_attempt_cannot_be_read() {
    let mut driver = built_in("pairs");
    driver.press(";").type_text("Exercise").press("Enter e End");
    let row_of_goal = |screen: String| screen.lines().position(|line| line.contains("\"<=3\""));
    let before = row_of_goal(driver.screen()).unwrap();
    driver.type_text(" || (").shows("Esc says more");
    assert_eq!(row_of_goal(driver.screen()), Some(before));
    driver.press("Esc").shows("cannot be read");
}

#[test]
fn leaving_a_lesson_asks_about_an_attempt_at_another_beat() {
    let mut driver = built_in("pairs");
    driver.press(";").type_text("Exercise").press("Enter e End").type_text(" || p\"mine\"");
    driver.press("Esc PgUp q").shows("Your attempt").press("Enter").shows("mine").press("PgUp");
    let rescued = driver.app.rescue_edits();
    assert!(fs::read_to_string(&rescued[0]).unwrap().contains("mine"));
    fs::remove_file(&rescued[0]).unwrap();
    assert!(!driver.app.has_quit());
    assert!(driver.press("q ↓ Enter").app.has_quit());
}

#[test]
fn clearing_the_input_brings_back_the_tokens_of_this_beat() {
    let grammar = include_str!("../../../tests/cases/tokens.sc");
    let beat = |number| format!("```beat\ntokens: List(NUM(\"{number}\"), SEMI)\n```\n");
    let mut driver = of(&format!("## One\n```scala\n{grammar}```\n{}## Two\n{}", beat(1), beat(2)));
    driver.shows("(1, List())").press("PgDn").shows("(2, List())");
    driver.press("i").type_text("3;").shows("(3, List())").press("Ctrl+U").shows("(2, List())");
}
