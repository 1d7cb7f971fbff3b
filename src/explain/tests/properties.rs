//! Random grammars, against a recogniser and against counting step by step.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigUint;
use proptest::prelude::*;

use super::{load, run};
use crate::engine::{Run, Status};
use crate::explain::network::Network;
use crate::explain::{Ambiguity, Cost, Modes, Presence, Review, rewrite};
use crate::lang::{Mode, Watch};
use crate::source::Code;
use crate::timeline::{Cursor, Direction, StepKind};
use crate::tree::NodeKind;

const RULES: usize = 3;

#[derive(Clone, Debug)]
enum Form {
    Text(&'static str),
    Rule(usize),
    Sequence(Vec<Form>),
    Choice(Vec<Form>),
    Many(Box<Form>),
}

fn grammar() -> impl Strategy<Value = Vec<Form>> {
    let text = prop::sample::select(vec!["a", "b", "a", "b", "ab", ""]).prop_map(Form::Text);
    let leaf = prop_oneof![text, (0..RULES).prop_map(Form::Rule)];
    let group = prop::collection::vec(leaf.clone(), 2).prop_map(Form::Choice);
    let many = leaf.clone().prop_map(|item| Form::Many(Box::new(item)));
    let part = prop_oneof![10 => leaf, 1 => group, 1 => many];
    let alternative = prop::collection::vec(part, 1..4).prop_map(Form::Sequence);
    prop::collection::vec(prop::collection::vec(alternative, 1..4).prop_map(Form::Choice), RULES)
}

impl Form {
    fn written(&self) -> String {
        let all = |forms: &[Self], gap| Vec::from_iter(forms.iter().map(Self::written)).join(gap);
        match self {
            Self::Text(text) => format!("{text:?}"),
            Self::Rule(rule) => format!("R{rule}"),
            Self::Sequence(parts) => all(parts, " "),
            Self::Choice(parts) => format!("({})", all(parts, " | ")),
            Self::Many(item) => format!("({})*", item.written()),
        }
    }

    /// Its strings that are short enough, given those of each rule.
    fn strings(&self, rules: &[BTreeSet<String>]) -> BTreeSet<String> {
        let then = |starts: &BTreeSet<String>, form: &Self| {
            let ends = form.strings(rules);
            let joined =
                starts.iter().flat_map(|start| ends.iter().map(move |end| format!("{start}{end}")));
            joined.filter(|text| text.len() <= LONGEST).collect::<BTreeSet<_>>()
        };
        let empty = BTreeSet::from([String::new()]);
        match self {
            Self::Text(text) => [text.to_string()].into(),
            Self::Rule(rule) => rules[*rule].clone(),
            Self::Sequence(parts) => parts.iter().fold(empty, |starts, part| then(&starts, part)),
            Self::Choice(parts) => parts.iter().flat_map(|part| part.strings(rules)).collect(),
            Self::Many(item) => (0..LONGEST).fold(empty, |known, _| &known | &then(&known, item)),
        }
    }
}

const LONGEST: usize = 4;

/// The language of the first rule, as the least solution of the rules' equations.
fn language(rules: &[Form]) -> BTreeSet<String> {
    let mut known = vec![BTreeSet::new(); RULES];
    loop {
        let next: Vec<_> = rules.iter().map(|rule| rule.strings(&known)).collect();
        if next == std::mem::replace(&mut known, next.clone()) {
            return known.swap_remove(0);
        }
    }
}

fn written(rules: &[Form]) -> String {
    let lines =
        rules.iter().enumerate().map(|(index, rule)| format!("R{index} ::= {}\n", rule.written()));
    format!("# parsescope: rule=R0\n{}quoted ::= \"q\"", String::from_iter(lines))
}

fn inputs() -> impl Iterator<Item = String> {
    let spelled = |bits: usize| format!("{bits:b}")[1..].replace('0', "a").replace('1', "b");
    (1..2 << LONGEST).map(spelled)
}

/// A run that ends well, in few enough steps to walk them all.
fn short_run(rules: &[Form], input: &str, mode: Mode) -> Option<Run> {
    let run = run(&load("g.bnf", &written(rules)), input, mode);
    (run.status() == Status::Ok && run.graph.steps() < 20_000u32.into()).then_some(run)
}

/// Without a loop, which most random grammars have.
fn guarded() -> impl Strategy<Value = Vec<Form>> {
    fn guard(form: &mut Form, rule: usize) {
        match form {
            Form::Rule(other) if *other <= rule => {
                *form = Form::Sequence(vec![Form::Text("a"), form.clone()]);
            }
            Form::Many(item) => **item = Form::Text("a"),
            Form::Sequence(parts) | Form::Choice(parts) => {
                parts.iter_mut().for_each(|it| guard(it, rule))
            }
            _ => {}
        }
    }
    grammar().prop_map(|mut rules| {
        rules.iter_mut().enumerate().for_each(|(index, rule)| guard(rule, index));
        rules
    })
}

proptest! {
    #![proptest_config(crate::testing::seeded(200))]

    #[test]
    fn the_grammar_without_left_recursion_accepts_the_same_strings(rules in grammar()) {
        let (watch, accepted) = (Watch::default(), language(&rules));
        let mut network = Network::new(&load("g.bnf", &written(&rules)), &watch);
        let start = network.start.unwrap();
        let text = match rewrite::without_left_recursion(&mut network, start) {
            Ok(rewriting) => rewriting.source().text,
            Err(reason) => {
                prop_assume!(!reason.contains("too big"));
                prop_assert!(accepted.is_empty() && reason.contains("accepts nothing"), "{}", reason);
                return Ok(());
            }
        };
        let rewritten = load("rewritten.bnf", &text);
        prop_assert!(Review::new(&rewritten, Mode::Set, &watch).findings.is_empty(), "{}", text);
        for input in inputs() {
            let mut request = crate::engine::Request::new(&input, Mode::Set);
            request.limits.work = 300_000;
            let run = Run::new(rewritten.clone(), request, &watch);
            let parses = run.pairs().iter().any(|&pair| run.is_complete(pair));
            // Some have so many different trees that their sets outgrow a quick test.
            if run.status() == Status::Limit && !parses {
                break;
            }
            prop_assert_ne!(run.status(), Status::Loops);
            prop_assert_eq!(parses, accepted.contains(&input), "{:?} in\n{}", input, text);
        }
    }

    #[test]
    fn every_loop_is_foreseen(rules in grammar(), input in "[ab]{0,4}") {
        let grammar = load("g.bnf", &written(&rules));
        let findings = Review::new(&grammar, Mode::Set, &Watch::default()).findings;
        let is_loop = |code| matches!(code, Code::LeftRecursion | Code::EmptyRepetition);
        let foreseen = findings.iter().any(|it| it.is_near && is_loop(it.diagnostic.code));
        prop_assert!(foreseen || run(&grammar, &input, Mode::Set).status() == Status::Ok);
    }

    #[test]
    fn a_set_has_as_many_derivations_as_the_list_has_pairs(rules in guarded(), input in "[ab]{0,2}a{0,3}") {
        let Some(list) = short_run(&rules, &input, Mode::List) else { return Ok(()) };
        let set = run(&list.grammar, &input, Mode::Set);
        let ambiguity = Ambiguity::of(&set, &Watch::default()).unwrap();
        let mut listed = BTreeMap::<_, BigUint>::new();
        for &pair in list.pairs() {
            *listed.entry(list.brief_pair(pair, 9999)).or_default() += 1u8;
        }
        let counted = set.pairs().iter().map(|&it| (set.brief_pair(it, 9999), ambiguity.count(it).clone()));
        prop_assert_eq!(BTreeMap::from_iter(counted), listed);
        if let Some(row) = ambiguity.first_ambiguous(&set.graph) {
            let total = u32::try_from(ambiguity.total(&set.graph, row)).unwrap();
            for number in 0..total.min(20) {
                let comparison = ambiguity.compare(&set, row, &number.into());
                for tree in comparison.sides.iter().flat_map(|side| &side.trees).filter(|it| !it.cut) {
                    let marked = tree.nodes.iter().filter(|node| node.kind == NodeKind::Running);
                    prop_assert_eq!(marked.count(), 1);
                }
                let parting = comparison.parting.unwrap();
                prop_assert!(!parting.contains("gives"), "only a choice or a repetition parts: {}", parting);
            }
        }
    }

    #[test]
    fn evaluations_are_those_that_stepping_meets(rules in guarded(), input in "[ab]{0,4}", mode in 0..3usize) {
        let Some(run) = short_run(&rules, &input, Mode::ALL[mode]) else { return Ok(()) };
        let (graph, mut met) = (&run.graph, BTreeMap::<_, BigUint>::new());
        let mut cursor = Cursor::first(graph).unwrap();
        loop {
            let step = cursor.step(graph);
            let begins = matches!(step.kind, StepKind::Enters | StepKind::Matches | StepKind::Fails);
            if let Some(name) = run.rule_name(step.call).filter(|_| begins) {
                *met.entry((name.to_owned(), graph[step.call].at)).or_default() += 1u8;
            }
            if !cursor.advance(graph, Direction::Forward) {
                break;
            }
        }
        let cost = Cost::of(&run, &Watch::default()).unwrap();
        prop_assert!(BigUint::from(cost.memoised_steps) <= cost.steps);
        let counted = cost.rules.iter().flat_map(|rule| {
            rule.by_place.iter().map(|(&at, it)| ((rule.name.clone(), at), it.textbook.clone()))
        });
        prop_assert_eq!(BTreeMap::from_iter(counted), met);
    }

    #[test]
    fn each_lost_pair_is_blamed_on_a_step_of_first_mode(rules in guarded(), input in "[ab]{0,2}a{0,3}") {
        let Some(set) = short_run(&rules, &input, Mode::Set) else { return Ok(()) };
        let first = run(&set.grammar, &input, Mode::First);
        let modes = Modes::of(&set, &Watch::default());
        for row in modes.rows.iter().filter(|row| row.presence[2] == Presence::Lost) {
            let step = row.story.sight.find(&first).unwrap().step(&first.graph);
            let expected = if matches!(step.kind, StepKind::Skips(_)) { "commits" } else { "never gives it back" };
            prop_assert!(row.story.sentence.contains(expected), "{}", row.story.sentence);
        }
    }
}
