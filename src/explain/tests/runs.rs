//! What is said of one run.

use insta::assert_snapshot;
use num_bigint::BigUint;

use super::{case, load, run};
use crate::explain::{Ambiguity, Cost, Failure, Modes, failure_report, run_report};
use crate::lang::{Mode, Watch};
use crate::timeline::StepKind;

#[test]
fn failures() {
    let failing = [
        ("calculator.sc", "Sum", "1 + 2"),
        ("calculator.sc", "Sum", "(1+"),
        ("calculator.sc", "Sum", "(1+x)"),
        ("calculator.sc", "Sum", "1\n"),
        ("statements.sc", "p\"while\"", "whi"),
        ("statements.sc", "p\"while\"", "whale"),
        ("atoms.sc", "ab", "abc"),
        ("atoms.sc", "wide", "日本語"),
        ("tags.sc", "conditional", "if 1 then 2 else 2"),
        ("tags.sc", "element", "<a>1</b>"),
        ("sums.sc", "nothing", "a"),
        ("basics.ml", "greedy", "aa"),
        ("formulas.ml", "formula", "(a & & b)"),
        ("coursework.sc", "Program", "x := 1;\ny :="),
    ];
    let report = |(name, rule, input)| {
        let grammar = case(name, rule);
        failure_report(&run(&grammar, input, grammar.mode), &Watch::default()).unwrap()
    };
    assert_snapshot!(failing.map(report).join("\n"));
}

#[test]
fn what_was_wanted_leads_to_the_step_that_wanted_it() {
    let run = run(&case("calculator.sc", "Sum"), "(1+x)", Mode::Set);
    let failure = Failure::of(&run).unwrap();
    assert_eq!(failure.wanted.len(), 2);
    for wanted in failure.wanted {
        let step = wanted.sight.find(&run).unwrap().step(&run.graph);
        assert_eq!((step.kind, run.graph[step.call].at), (StepKind::Fails, 3));
    }
}

#[test]
fn ambiguity_modes_and_cost() {
    let report = |name, rule, input| {
        let sections = run_report(&run(&case(name, rule), input, Mode::Set), &Watch::default());
        sections.map(|(_, text)| text).join("\n")
    };
    assert_snapshot!("dangling", report("ambiguous.sc", "Dangling", "iixex"));
    assert_snapshot!("ones", report("ambiguous.sc", "Ones", "111"));
    assert_snapshot!("brackets", report("calculator.sc", "Sum", "((1))"));
    assert_snapshot!("giving_back", report("sums.sc", "givesBack", "aa"));
    assert_snapshot!("looping", report("loops.sc", "BaseFirst", "ab"));
}

#[test]
fn derivations_are_counted_and_reached_without_listing_them() {
    let run = run(&case("ambiguous.sc", "Ones"), &"1".repeat(40), Mode::Set);
    let ambiguity = Ambiguity::of(&run, &Watch::default()).unwrap();
    let catalan: BigUint = "2622127042276492108820".parse().unwrap();
    assert_eq!(ambiguity.of_whole_input(&run), Some(catalan.clone()));
    let last = ambiguity.compare(&run, 0, &(catalan - 1u8));
    assert_eq!(last.sides[1].title, "Derivation 1 of 2.62e21");
}

#[test]
fn the_cost_of_brackets_is_a_power_of_six() {
    let input = format!("{}1{}", "(".repeat(30), ")".repeat(30));
    let run = run(&case("calculator.sc", "Sum"), &input, Mode::Set);
    let cost = Cost::of(&run, &Watch::default()).unwrap();
    let innermost = &cost.rules.iter().find(|rule| rule.name == "Sum").unwrap().by_place[&30];
    assert_eq!((&innermost.textbook, innermost.memoised), (&BigUint::from(6u8).pow(30), 1));
}

#[test]
fn deep_runs_need_no_deep_stack() {
    let grammar = load("g.bnf", "S ::= ( S ) | x | x");
    let input = format!("{}x{}", "(".repeat(10_000), ")".repeat(10_000));
    let (watch, whole) = (Watch::default(), run(&grammar, &input, Mode::Set));
    let comparison = Ambiguity::of(&whole, &watch).unwrap().compare(&whole, 0, &BigUint::ZERO);
    assert!(comparison.parting.unwrap().contains("column 10001"));
    assert_eq!(Cost::of(&whole, &watch).unwrap().rules[0].total.memoised, 10_001);
    assert_eq!(Modes::of(&whole, &watch).rows.len(), 1);
    assert_eq!(Failure::of(&run(&grammar, &input[..10_000], Mode::Set)).unwrap().at, 10_000);
}
