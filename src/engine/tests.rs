//! The engine and the cursor against the textbook, on random grammars.

use std::sync::Arc;

use num_bigint::BigUint;
use proptest::prelude::*;

use super::textbook::{Logged, Textbook};
use super::{Demand, Request, Run, Status};
use crate::lang::{Budget, Limits, Mode, Watch};
use crate::notation::{self, Choices};
use crate::source::Source;
use crate::testing::{example_run, seeded};
use crate::timeline::{Cursor, Direction, Spine, Step, StepKind, lanes, sentence};
use crate::tree::{Diagram, Look, Options, Subject, Tree};

const MOST_STEPS: usize = 600;

fn expression() -> impl Strategy<Value = String> {
    let leaves = [
        "p\"a\"",
        "p\"b\"",
        "p\"ab\"",
        "p\"\"",
        "elem('a')",
        "item",
        "success(1)",
        "failure",
        "A",
        "B",
        "C",
    ];
    let leaf = prop::sample::select(leaves.to_vec()).prop_map(str::to_owned);
    leaf.prop_recursive(3, 12, 3, |inner| {
        let forms = [
            "(#1 ~ #2)",
            "(item ~ #1)",
            "(#1 ~> #2)",
            "(#1 <~ #2)",
            "(#1 || #2)",
            "(#1 || #2 || p\"a\")",
            "#1.map(x => x.toString.length % 2)",
            "#1.filter(x => x.toString.length % 3 != 0)",
            "#1.flatMap(x => if (x.toString.length % 2 == 0) #2 else success(x))",
            "many(item ~> #1)",
            "many(#1)",
            "many1(#1)",
            "#1.optional",
        ];
        (prop::sample::select(forms.to_vec()), inner.clone(), inner)
            .prop_map(|(form, one, other)| form.replace("#1", &one).replace("#2", &other))
    })
}

fn grammar() -> impl Strategy<Value = String> {
    let rule =
        || (expression(), expression()).prop_map(|(one, other)| format!("defer({one} || {other})"));
    (rule(), rule(), expression()).prop_map(|(a, b, c)| {
        format!("lazy val A = {a}\nlazy val B = {b}\nlazy val C = defer({c})\n")
    })
}

fn mode() -> impl Strategy<Value = Mode> {
    prop::sample::select(Mode::ALL.to_vec())
}

fn run(grammar: &str, rule: &str, input: &str, mode: Mode) -> Run {
    let choices = Choices { rule: Some(rule.to_owned()), ..Choices::default() };
    let grammar = notation::load(Source::new("test.sc", grammar), &choices)
        .map_err(|broken| broken.errors)
        .unwrap();
    let request = Request {
        limits: Limits { work: 100_000, ..Limits::default() },
        ..Request::new(input, mode)
    };
    Run::new(Arc::new(grammar), request, &Watch::default())
}

fn walk(run: &Run) -> Vec<Cursor> {
    let next = |cursor: &Cursor| {
        Some(cursor.clone())
            .and_then(|mut next| next.advance(&run.graph, Direction::Forward).then_some(next))
    };
    std::iter::successors(Cursor::first(&run.graph), next).take(MOST_STEPS).collect()
}

fn logged(run: &Run, cursor: &Cursor) -> Logged {
    let step = cursor.step(&run.graph);
    let call = run.graph[step.call];
    let pair =
        step.pair(&run.graph).map(|pair| (run.graph[pair].value, run.graph[pair].rest as usize));
    Logged::new(
        &run.machine,
        cursor.path().stack().len() - 1,
        call.parser,
        call.at as usize,
        step.kind.name(),
        pair,
    )
}

fn pairs(run: &Run) -> Vec<String> {
    run.pairs().iter().map(|&pair| run.brief_pair(pair, 200)).collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn steps_and_pairs_are_the_textbooks(grammar in grammar(), input in "[ab]{0,4}", mode in mode()) {
        let run = run(&grammar, "A", &input, mode);
        let mut machine = super::machine(&run.grammar.program, mode, Budget::new(Limits::default(), Watch::default()));
        let root = super::run::parser_of(&mut machine, run.grammar.start.entry).unwrap();
        let mut textbook = Textbook { machine, mode, input: input.clone(), log: Vec::new(), most_steps: MOST_STEPS };
        let mut found = Vec::new();
        let finished = textbook.parse(root, 0, 0, &mut |this, (value, rest)| {
            found.push(format!("({}, {:?})", this.machine.printer().brief(value, 200), &input[rest..]));
            Ok(())
        });

        let steps: Vec<_> = walk(&run).iter().map(|cursor| logged(&run, cursor)).take_while(|step| step.kind != "halt").collect();
        prop_assert_eq!(&steps[..], &textbook.log[..steps.len().min(textbook.log.len())]);
        if finished.is_ok() {
            prop_assert_eq!(run.status(), Status::Ok);
            prop_assert_eq!(run.graph.steps(), BigUint::from(textbook.log.len()));
            prop_assert_eq!(pairs(&run), found);
        } else {
            prop_assert!(run.status() != Status::Ok || run.graph.steps() > MOST_STEPS.into());
        }
    }

    #[test]
    fn the_monad_laws_hold(grammar in grammar(), input in "[ab]{0,4}", mode in mode()) {
        let grammar = grammar + "def f(x: Any) = B.map(y => (x, y))\ndef g(x: Any) = if (x.toString.length % 2 == 0) C else item\n";
        let laws = [
            ("success(7).flatMap(f)", "f(7)"),
            ("A.flatMap(x => success(x))", "A"),
            ("A.flatMap(f).flatMap(g)", "A.flatMap(x => f(x).flatMap(g))"),
        ];
        for (left, right) in laws {
            let (left, right) = (run(&grammar, left, &input, mode), run(&grammar, right, &input, mode));
            if left.status() != Status::Limit && right.status() != Status::Limit {
                prop_assert_eq!(left.status(), right.status());
                prop_assert!(left.status() != Status::Ok || pairs(&left) == pairs(&right));
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn a_state_depends_on_its_step_alone(grammar in grammar(), input in "[ab]{0,3}", mode in mode()) {
        let run = run(&grammar, "A", &input, mode);
        let (graph, steps) = (&run.graph, walk(&run));
        for (index, cursor) in steps.iter().enumerate() {
            prop_assert_eq!(Cursor::at(graph, (index + 1).into()), Some(cursor.clone()));
            let mut back = cursor.clone();
            prop_assert_eq!(back.advance(graph, Direction::Backward), index > 0);
            prop_assert_eq!(&back, &steps[index.saturating_sub(1)]);
            for direction in [Direction::Forward, Direction::Backward] {
                for jump in [Cursor::over, Cursor::out] {
                    let mut landed = cursor.clone();
                    jump(&mut landed, graph, direction);
                    prop_assert_eq!(Cursor::at(graph, landed.number().clone()), Some(landed));
                }
            }
        }
        prop_assert_eq!(Cursor::last(graph), Cursor::at(graph, graph.steps()));
    }

    #[test]
    fn seeking_finds_the_nearest_step(grammar in grammar(), input in "[ab]{0,3}", mode in mode()) {
        let run = run(&grammar, "A", &input, mode);
        let (graph, steps) = (&run.graph, walk(&run));
        let wanted = |step: Step| step.kind == StepKind::Fails && graph[step.call].at == 1;
        let is_wanted = |cursor: &&Cursor| wanted(cursor.step(graph));
        for (index, cursor) in steps.iter().enumerate().step_by(3) {
            let sought = |direction| Some(cursor.clone()).and_then(|mut moved| moved.seek(graph, direction, wanted).then_some(moved));
            prop_assert_eq!(sought(Direction::Backward), steps[..index].iter().rfind(is_wanted).cloned());
            let ahead = sought(Direction::Forward).filter(|found| *found.number() <= MOST_STEPS.into());
            prop_assert_eq!(ahead, steps[index + 1..].iter().find(is_wanted).cloned());
        }
    }

    #[test]
    fn every_step_can_be_told_and_drawn(grammar in grammar(), input in "[ab]{0,3}", mode in mode()) {
        let run = run(&grammar, "A", &input, mode);
        for cursor in walk(&run).iter().take(150) {
            let path = cursor.path();
            prop_assert!(sentence(&run, path, 20).ends_with('.'));
            for lane in lanes(&run, path, path.running_rule(&run)) {
                for look in [Look::Pairs, Look::Derivation] {
                    let options = Options { look, path: Some(path), most_nodes: 40, ..Options::default() };
                    let tree = Tree::new(&run, Subject::of_lane(&run, path, lane), options);
                    let lines = Diagram::top_down(&tree).lines().concat();
                    prop_assert!(tree.nodes.iter().all(|node| lines.contains(&node.label)));
                }
            }
        }
    }
}

fn in_brackets(depth: usize) -> String {
    format!("{}1{}", "(".repeat(depth), ")".repeat(depth))
}

#[test]
fn any_of_a_quadrillion_steps_can_be_reached() {
    let run = example_run("calculator", &in_brackets(20), Mode::Set);
    let far = BigUint::from(10u8).pow(15);
    assert_eq!(pairs(&run), ["(1, \"\")"]);
    assert!(run.graph.steps() > far && run.graph.calls().len() < 1000);

    let mut cursor = Cursor::at(&run.graph, far.clone()).unwrap();
    cursor.advance(&run.graph, Direction::Forward);
    assert_eq!(Some(cursor), Cursor::at(&run.graph, far + 1u8));
}

#[test]
fn the_spine_leads_to_the_same_steps() {
    for (input, mode) in [("1+".repeat(200) + "1", Mode::First), (in_brackets(60), Mode::Set)] {
        let run = example_run("calculator", &input, mode);
        let (graph, spine) = (&run.graph, Spine::new(&run.graph));
        for number in (1..=400u32)
            .flat_map(|share| [graph.steps() * share / 400u32, graph.steps() - share * 7])
        {
            assert_eq!(Cursor::along(graph, &spine, number.clone()), Cursor::at(graph, number));
        }
    }
}

#[test]
fn ten_thousand_brackets_need_no_native_stack() {
    let small_stack = std::thread::Builder::new().stack_size(1 << 20);
    let walker = small_stack.spawn(|| {
        let run = example_run("calculator", &in_brackets(10_000), Mode::Set);
        let innermost = Cursor::find(&run.graph, |step| run.graph[step.call].at == 10_000).unwrap();
        let middle = Cursor::at(&run.graph, innermost.number().clone()).unwrap();
        let tree = Tree::new(
            &run,
            Subject::Pair(run.pairs()[0]),
            Options { most_nodes: usize::MAX, open_actions: usize::MAX, ..Options::default() },
        );
        (pairs(&run), middle.path().stack().len() > 10_000, tree.nodes.len() > 10_000)
    });
    assert_eq!(walker.unwrap().join().unwrap(), (vec!["(1, \"\")".to_owned()], true, true));
}

#[test]
fn a_lazy_list_stops_at_the_first_complete_parse() {
    let grammar =
        Arc::clone(&run("lazy val S = p\"a\" || p\"ab\" || S", "S", "", Mode::First).grammar);
    let run = Run::new(
        grammar,
        Request { demand: Demand::FirstComplete, ..Request::new("ab", Mode::List) },
        &Watch::default(),
    );
    assert_eq!((run.status(), pairs(&run).len()), (Status::Ok, 2));
    let last = Cursor::last(&run.graph).unwrap();
    assert_eq!(lanes(&run, last.path(), 0)[2].state, crate::timeline::LaneState::NeverDemanded);
}

#[test]
fn an_endless_lazy_list_is_a_loop() {
    let run = run("lazy val S = p\"\" || S", "S", "a", Mode::List);
    assert_eq!(run.status(), Status::Loops);
    assert!(run.pairs().len() > 1);
}

#[test]
fn an_abandoned_run_stops() {
    let grammar = Arc::clone(&example_run("calculator", "", Mode::Set).grammar);
    let watch = Watch::default();
    watch.abandon();
    assert_eq!(
        Run::new(grammar, Request::new("1", Mode::Set), &watch).halt,
        Some(crate::lang::Halt::Abandoned)
    );
}
