//! No text makes a reader panic, hang or overflow its stack.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use super::{read, render, with_rule};
use crate::examples;
use crate::lang::Dialect;
use crate::notation::{Choices, highlight};

const MORE: [(&str, &str); 9] = [
    ("g.ml", include_str!("../../../tests/cases/actions.ml")),
    ("g.ml", include_str!("../../../tests/cases/by_hand.ml")),
    ("g.ml", include_str!("../../../tests/cases/modules.ml")),
    ("g.ml", include_str!("../../../tests/cases/operators.ml")),
    ("g.ml", include_str!("../../../tests/cases/own_library.ml")),
    ("g.bnf", include_str!("../../../tests/cases/commands.bnf")),
    ("g.bnf", include_str!("../../../tests/cases/extended.ebnf")),
    ("g", include_str!("../../../tests/cases/primes.bnf")),
    ("g.sc", include_str!("../../../tests/cases/statements.sc")),
];

const SCRAPS: &str = "( ) [ ] { } \" ' “ ’ \\ \n \u{a0} é 👍 (* *) /* // # $ ${ | || ~ ∼ . .. … , ; ;; : :: = => -> ::= \
    _ () ε < > * ? 0 1e9 x X `X let rec and in fun function match with type of lazy val def case object parsescope:";

/// Each edit replaces some characters by a scrap, or by a piece from elsewhere in the text.
fn damaged() -> impl Strategy<Value = (&'static str, String)> {
    let files: Vec<_> =
        examples::ALL.iter().map(|it| (it.file_name, it.text)).chain(MORE).collect();
    let scraps: Vec<_> = SCRAPS.split(' ').chain([""; 12]).collect();
    let edit = (any::<Index>(), 0..12_usize, select(scraps), any::<Option<Index>>(), any::<bool>());
    (select(files), prop::collection::vec(edit, 1..4)).prop_map(|((name, text), edits)| {
        let mut text = text.to_owned();
        for (place, length, scrap, copy_from, whole_words) in edits {
            let at = |offset: usize| {
                let offset = text.floor_char_boundary(offset);
                if whole_words {
                    text[..offset].rfind(' ').map_or(0, |space| space + 1)
                } else {
                    offset
                }
            };
            let piece =
                |from: Index| at(from.index(text.len()))..at(from.index(text.len()) + length);
            let new =
                copy_from.map_or_else(|| format!("{scrap} "), |from| text[piece(from)].to_owned());
            text.replace_range(piece(place), &new);
        }
        (name, text)
    })
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_damaged_grammar_loads_or_says_why_not((name, text) in damaged()) {
        for choices in [Choices::default(), with_rule(text.lines().last().unwrap_or_default())] {
            match read(name, &text, &choices) {
                Ok(grammar) => drop(render(&grammar.diagnostics, &grammar.program.sources)),
                Err(errors) => prop_assert!(errors.starts_with("error"), "{errors}"),
            }
        }
        for dialect in [Dialect::Scala, Dialect::OCaml, Dialect::Bnf] {
            let mut end = 0;
            for (range, _) in highlight(&text, dialect) {
                prop_assert!(end <= range.start && text.get(range.clone()).is_some());
                end = range.end;
            }
        }
    }
}

/// A start, a part that is repeated, a middle, and a part that is repeated as often.
const NESTINGS: [(&str, [&str; 4]); 7] = [
    ("g.sc", ["val s = ", "(", "p\"a\"", ")"]),
    ("g.sc", ["val s = ", "", "p\"a\"", " ~ item"]),
    ("g.ml", ["let s = ", "(", "any", ")"]),
    ("g.ml", ["let s = ", "begin ", "any", " end"]),
    ("g.ml", ["let s = ", "", "any", " >> any"]),
    ("g.bnf", ["S ::= ", "(", "'a'", ")"]),
    ("g.bnf", ["S ::= ", "", "a", " S"]),
];

#[test]
fn nesting_is_read_up_to_the_limit_and_named_beyond() {
    for (name, [start, before, middle, after]) in NESTINGS {
        let nested =
            |depth| format!("{start}{}{middle}{}", before.repeat(depth), after.repeat(depth));
        assert!(read(name, &nested(1_900), &Choices::default()).is_ok(), "{}", nested(2));
        let errors = read(name, &nested(100_000), &Choices::default()).map(drop).unwrap_err();
        assert!(errors.starts_with("error[limit]: this is nested deeper"), "{}", nested(2));
    }
}
