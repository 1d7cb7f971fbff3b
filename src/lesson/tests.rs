use std::path::Path;

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::place::Place;
use super::words::Words;
use super::{Beat, Lesson, Moment, check, course, record};
use crate::engine::{Run, Wanted};
use crate::lang::Mode;
use crate::source::{self, Diagnostic, Source};
use crate::testing::{example_run, seeded};
use crate::timeline::{Cursor, Direction, StepKind};

fn frozen() -> Source {
    source::read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/lessons/version-1.md"))
        .unwrap()
        .0
}

fn read(source: Source) -> Lesson {
    Lesson::read(source).map_err(|unreadable| unreadable.summary()).unwrap()
}

/// What reading and then checking a lesson's body finds, with lines counted from its start.
fn problems(body: &str) -> Vec<String> {
    let source = Source::new("l.md", format!("<!-- parsescope lesson 1 -->\n{body}"));
    let told = |problem: &Diagnostic| {
        format!("{}: {}", source.line_of(problem.span.unwrap().start as usize), problem.message)
    };
    let found = Lesson::read(source.clone()).map_or_else(|it| it.errors, |it| check(&it).problems);
    found.iter().map(told).collect()
}

fn place(text: &str) -> Place {
    let mut words = Words::new(text);
    Place::read(&mut words).filter(|_| words.end().is_some()).unwrap_or_else(|| panic!("{text}"))
}

fn describe(beat: &Beat) -> String {
    let scene = &beat.scene;
    let mut text =
        format!("{} {}: {} stops\n", "#".repeat(beat.level), beat.heading, beat.stops().len());
    if beat.has_stage() {
        let run = scene.run(&scene.load().ok().unwrap());
        let (rule, mode) = (&run.grammar.start.name, run.request.mode);
        text += &format!(
            "  {rule} on {:?}, {mode:?}, {:?}, {:?}, {:?}\n",
            scene.input, scene.wanted, scene.look, scene.panes
        );
        for place in &beat.places {
            let step = place.meaning.locate(&run).unwrap().step(&run.graph);
            text += &format!(
                "  {}: {} at {}\n",
                place.meaning,
                step.kind.name(),
                run.graph[step.call].at
            );
        }
        if let Some(point) = &beat.point {
            text += &format!(
                "  points at {}\n",
                run.grammar.program.sources.text(point.meaning.span(&run).unwrap())
            );
        }
    }
    text + &format!("  {:?} {:?} {:?}\n", beat.prose.trim(), beat.question, beat.answer.trim())
}

#[test]
fn version_1_means_what_it_always_did() {
    let lesson = read(frozen());
    let report = check(&lesson);
    assert_eq!((report.problems, report.claims, report.solutions), (vec![], 17, 1));
    insta::assert_snapshot!(lesson.beats.iter().map(describe).collect::<String>());
}

#[test]
fn each_lesson_of_the_course_has_predictions_and_a_solved_exercise() {
    for built_in in course::ALL {
        let beats = read(built_in.source()).beats;
        let predictions: Vec<_> = beats.iter().filter(|beat| beat.question.is_some()).collect();
        assert!(
            !predictions.is_empty() && predictions.iter().all(|it| !it.claims.is_empty()),
            "{}",
            built_in.name
        );
        assert!(beats.iter().any(|beat| beat.solution.is_some()), "{}", built_in.name);
        assert!(built_in.about.len() <= 56);
    }
}

#[test]
fn mistakes_are_found_on_their_lines() {
    let directive =
        |line: &str| problems(&format!("```beat\ngrammar: palindrome\n{line}\n```")).join("; ");
    let cases = [
        ("imput: a", "3: `imput` is not a directive"),
        ("input abc", "3: a directive has the form `key: value`"),
        ("input: \"a", "3: this is not one quoted text"),
        ("input: \"\\q\"", "3: this is not one quoted text"),
        ("rule:", "3: `rule` needs a value"),
        ("mode: lazy", "3: `lazy` is not a mode"),
        ("panes: pairs, trees", "3: `trees` is not a pane"),
        ("run to: step 12", "3: this is not a place"),
        ("run to: the 0th pair", "3: this is not a place"),
        ("expect: \"a\"", "3: this is not a claim"),
        ("expect: (\"a\", \"\"", "3: this is not a claim"),
        ("goal: a is accepted", "3: this is not a goal"),
        ("grammar: calculator", "3: this beat has `grammar` already"),
        ("run to: Pall fails", "3: the grammar has no rule `Pall`; did you mean `Pal`?"),
        (
            "run to: the second pair",
            "3: this run never gets to “the second pair”: that happens 1 time",
        ),
        ("point: alternative 6 of Pal", "3: there is no alternative 6: the last of Pal is 5"),
        ("point: `p\"c\"`", "3: there is no `p\"c\"` in the grammar"),
        ("select: the third pair", "3: there is no third pair: the run gives 1 pair"),
        ("goal: \"a\" is accepted", "3: the grammar meets every goal before it is edited"),
    ];
    for (line, expected) in cases {
        assert_eq!(directive(line), expected);
    }
    let bodies = [
        ("text\n\n```scala\nval a = 1\n\n## Swallowed", "3: this fence is never closed"),
        (
            "- item\n  ```beat\n  input: a\n  ```",
            "2: directives cannot stand inside a list or a quotation",
        ),
        (
            "```\ninput: a\n```",
            "1: these look like directives; mark the fence `beat`, or `text` if they are prose",
        ),
        ("```beat\nexpect: no pairs\n```", "2: `expect` needs a grammar"),
        ("```bnf solution\nS ::= a\n```", "2: this solution has no `goal` to meet"),
        ("```bnf answer\nS ::= a\n```", "1: `answer` is not a kind of fence"),
        ("```beat\ngrammar: gone.sc\n```", "2: cannot read gone.sc: there is no such file"),
        ("# T\n  ```scala\n  val a = p\"a\"\n  val b = a ~ c\n  ```", "4: `c` is not defined"),
    ];
    for (body, expected) in bodies {
        assert_eq!(problems(body), [expected]);
    }
}

#[test]
fn a_file_must_state_a_version_that_is_known() {
    let error = |text| Lesson::read(Source::new("l.md", text)).unwrap_err().summary();
    assert_eq!(error("# Notes"), "l.md, line 1: this file does not say that it is a lesson");
    assert_eq!(
        error("# T\n<!-- parsescope lesson 2 -->\n```beat\nnovelty: 1\n```"),
        "l.md, line 2: this lesson is in version 2 of the format"
    );
}

#[test]
fn false_claims_are_told_the_truth() {
    let claim = |mode: &str, claim: &str| {
        let beat = format!(
            "```beat\nrule: p\"a \" || p\"a\"\nmode: {mode}\ninput: \"a \"\nexpect: {claim}\n```"
        );
        problems(&beat).concat()
    };
    let truth = r#"5: this is false: "a " gives ("a ", ""), ("a", " ")"#;
    assert_eq!(claim("set", r#"( "a" , " " ),(“a ”,"")"#), "");
    assert_eq!(claim("list", r#"("a", " "), ("a ", "")"#), truth);
    for wrong in [r#"("a", ""), ("a ", "")"#, r#"("a ", "")"#, "3 pairs", "loops", "Set()"] {
        assert_eq!(claim("set", wrong), truth);
    }
    assert_eq!(claim("set", "is rejected"), r#"5: this is false: "a " parses to "a ""#);
    assert_eq!(claim("set", "takes at most 5 steps"), r#"5: this is false: "a " takes 6 steps"#);
    let exercise = "```bnf\nS ::= a\n```\n```beat\ngoal: \"b\" is accepted\n```\n```bnf solution\nS ::= S\n```";
    assert_eq!(problems(exercise), ["5: the solution misses this goal: \"b\" loops"]);
    assert_eq!(problems("```bnf\nS ::= S a\n```").len(), 1, "a loop that no beat expects");
}

fn steps(run: &Run) -> impl Iterator<Item = Cursor> {
    std::iter::successors(Cursor::first(&run.graph), |cursor| {
        let mut next = cursor.clone();
        next.advance(&run.graph, Direction::Forward).then_some(next)
    })
}

#[test]
fn a_place_is_where_walking_finds_it() {
    for mode in Mode::ALL {
        let run = example_run("calculator", "(1)*2", mode);
        let kinds = [
            ("Sum starts", StepKind::Enters),
            ("Sum returns", StepKind::Returns),
            ("Sum is resumed", StepKind::Resumes),
        ];
        for (text, kind) in kinds {
            let is_wanted = |cursor: &Cursor| {
                let step = cursor.step(&run.graph);
                step.kind == kind && run.rule_name(step.call) == Some("Sum")
            };
            let walked: Vec<_> = steps(&run).filter(is_wanted).collect();
            let locate = |nth: &str| place(&format!("{text} for the {nth} time")).locate(&run).ok();
            let located: Vec<_> =
                (1..).map_while(|number| locate(&format!("{number}th"))).collect();
            assert_eq!(located, walked, "{text} in {mode:?}");
            assert_eq!(locate("last").as_ref(), walked.last());
        }
    }
}

#[test]
fn a_place_among_astronomically_many_steps_is_found_at_once() {
    let run =
        example_run("calculator", &format!("{}1{}", "(".repeat(30), ")".repeat(30)), Mode::Set);
    let cursor = place("the 1000000000000000th failure").locate(&run).unwrap();
    assert_eq!(cursor.step(&run.graph).kind, StepKind::Fails);
    assert_eq!(place(&Place::near(&run, &cursor).to_string()).locate(&run), Ok(cursor));
}

#[test]
fn every_step_has_a_name_that_leads_back_to_it_or_to_just_before() {
    for mode in Mode::ALL {
        let run = example_run("palindrome", "aba", mode);
        for cursor in steps(&run) {
            let named = place(&Place::near(&run, &cursor).to_string()).locate(&run).unwrap();
            assert!(named.number() <= cursor.number() && named.number() + 2u8 >= *cursor.number());
        }
    }
}

#[test]
fn recorded_beats_check_and_other_files_are_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let add = |name: &str, input: &str| {
        let run = example_run("palindrome", input, Mode::List);
        let (cursor, choices) = (Cursor::at(&run.graph, 9u8.into()), Default::default());
        let (wanted, selected, panes, look) = (Wanted::Parse, None, None, Default::default());
        let moment = Moment {
            run: &run,
            cursor: cursor.as_ref(),
            choices: &choices,
            wanted,
            selected,
            panes,
            look,
            explanation: None,
        };
        record(&folder.path().join(name), &moment)
    };
    let inputs = ["aba", "a```\n\"\\ \u{1b}é", " "];
    assert_eq!(inputs.map(|input| add("new.md", input)), [Ok(1), Ok(2), Ok(3)]);
    let lesson = read(source::read(&folder.path().join("new.md")).unwrap().0);
    assert!(lesson.beats.iter().map(|beat| &beat.scene.input).eq(inputs));
    let report = check(&lesson);
    assert_eq!((report.claims, report.problems), (3, vec![]));

    std::fs::write(folder.path().join("notes.md"), "mine").unwrap();
    assert!(add("notes.md", "a").unwrap_err().contains("does not say that it is a lesson"));
    assert_eq!(std::fs::read_to_string(folder.path().join("notes.md")).unwrap(), "mine");
}

fn damage() -> impl Strategy<Value = (Index, usize, &'static str)> {
    let pieces = vec![
        "",
        "\n",
        "```",
        "\n```beat\n",
        "\n---\n",
        "\n# ",
        "\"",
        "“",
        "`",
        "\\",
        "(",
        "'",
        ":",
        "日",
        "\t",
        "\n> ",
        "\n- ",
        "<!--",
        "-->",
        "    ",
        "|",
        "0",
        "99999999999999999999",
        "\u{1b}",
        "\u{a0}",
    ];
    (any::<Index>(), 0..12usize, select(pieces))
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn a_damaged_lesson_is_read_or_refused_with_a_place(damages in prop::collection::vec(damage(), 1..4)) {
        let Source { name, path, mut text, .. } = frozen();
        for (at, length, piece) in damages {
            let start = text.floor_char_boundary(at.index(text.len()));
            text.replace_range(start..text.floor_char_boundary(start + length), piece);
        }
        let mut source = Source::new(name, &text);
        source.path = path;
        let problems = Lesson::read(source).map_or_else(|it| it.errors, |lesson| {
            crate::export::markdown::write(&lesson);
            (0..lesson.beats.len()).for_each(|beat| _ = lesson.text_of(beat));
            check(&lesson).problems
        });
        for problem in problems {
            prop_assert!(problem.span.is_some_and(|span| text.get(span.range()).is_some()), "{problem:?}");
        }
    }
}
