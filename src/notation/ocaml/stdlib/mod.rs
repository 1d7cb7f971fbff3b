//! The everyday part of OCaml's standard library. A function's name lists each path that it has.
//!
//! In these tables `m` is the machine, `a` holds the arguments, and `at` is the place of the call.

pub(super) mod characters;
pub(super) mod lists;
pub(super) mod numbers;
pub(super) mod printf;
pub(super) mod strings;

use crate::lang::functions::{ASSIGN, READ, THROW, VARIABLE};
use crate::lang::{Builtin, CtorId, Halt, Machine, Tag, Value, View};
use crate::source::Span;

type Outcome = Result<Value, Halt>;

pub(super) fn all() -> impl Iterator<Item = &'static Builtin> {
    let tables = [GENERAL, characters::ALL, lists::ALL, numbers::ALL, strings::ALL];
    tables.into_iter().flatten().chain([&lists::CONS, &strings::GET, &strings::EXPLODE])
}

pub(super) static ASSERT: Builtin =
    Builtin::new("assert", 1, |m, a, at| match m.expect_bool(a[0], at)? {
        true => Ok(Value::UNIT),
        false => Err(raise(m, "Assert_failure", "", at)),
    });

/// The two ends of a range pattern, and a value.
pub(super) static WITHIN: Builtin = Builtin::new("..", 3, |m, a, at| {
    let comparable = matches!(m.heap.view(a[2]), View::Char(_));
    Ok((comparable && m.compare(a[0], a[2], at)?.is_le() && m.compare(a[2], a[1], at)?.is_le())
        .into())
});

static GENERAL: &[Builtin] = &[
    Builtin::new("= == Char.equal String.equal Int.equal", 2, |_, a, _| Ok((a[0] == a[1]).into())),
    Builtin::new("<> !=", 2, |_, a, _| Ok((a[0] != a[1]).into())),
    Builtin::new("<", 2, |m, a, at| Ok(m.compare(a[0], a[1], at)?.is_lt().into())),
    Builtin::new("<=", 2, |m, a, at| Ok(m.compare(a[0], a[1], at)?.is_le().into())),
    Builtin::new(">", 2, |m, a, at| Ok(m.compare(a[0], a[1], at)?.is_gt().into())),
    Builtin::new(">=", 2, |m, a, at| Ok(m.compare(a[0], a[1], at)?.is_ge().into())),
    Builtin::new("compare String.compare Int.compare", 2, |m, a, at| {
        m.compare(a[0], a[1], at).map(|order| m.heap.int(order as i64))
    }),
    Builtin::new("min Int.min Float.min", 2, |m, a, at| {
        Ok(a[usize::from(m.compare(a[0], a[1], at)?.is_gt())])
    }),
    Builtin::new("max Int.max Float.max", 2, |m, a, at| {
        Ok(a[usize::from(m.compare(a[0], a[1], at)?.is_lt())])
    }),
    Builtin::new("not", 1, |m, a, at| Ok((!m.expect_bool(a[0], at)?).into())),
    Builtin::new("fst", 1, |m, a, at| Ok(m.expect_pair(a[0], at)?.0)),
    Builtin::new("snd", 1, |m, a, at| Ok(m.expect_pair(a[0], at)?.1)),
    // A sequence is a list here.
    Builtin::new("Fun.id Lazy.from_val List.to_seq List.of_seq", 1, |_, a, _| Ok(a[0])),
    Builtin::new("Lazy.force", 1, |m, a, at| m.force(a[0], at)),
    Builtin::new("Fun.const", 2, |_, a, _| Ok(a[0])),
    Builtin::new("Fun.flip", 3, |m, a, at| m.call(a[0], &[a[2], a[1]], at)),
    Builtin::new("Fun.negate", 2, |m, a, at| Ok((!passes(m, a[0], a[1], at)?).into())),
    Builtin::new(
        "ignore print_string print_endline print_int print_char print_float print_newline prerr_string prerr_endline",
        1,
        |_, _, _| Ok(Value::UNIT),
    ),
    Builtin::new("raise raise_notrace", 1, |m, a, at| (THROW.run)(m, a, at)),
    Builtin::new("failwith", 1, |m, a, at| Err(throw(m, "Failure", a[0], at))),
    Builtin::new("invalid_arg", 1, |m, a, at| Err(throw(m, "Invalid_argument", a[0], at))),
    Builtin::new("ref", 1, |m, a, at| (VARIABLE.run)(m, a, at)),
    Builtin::new("! Buffer.contents", 1, |m, a, at| (READ.run)(m, a, at)),
    Builtin::new(":=", 2, |m, a, at| (ASSIGN.run)(m, a, at)),
    Builtin::new("incr", 1, |m, a, at| add_to(m.heap.int(1), m, a[0], at)),
    Builtin::new("decr", 1, |m, a, at| add_to(m.heap.int(-1), m, a[0], at)),
    Builtin::new("Buffer.create", 1, |m, _, at| {
        m.new_text("").and_then(|empty| (VARIABLE.run)(m, &[empty], at))
    }),
    Builtin::new("Buffer.add_char Buffer.add_string", 2, |m, a, at| add_to(a[1], m, a[0], at)),
    Builtin::new("Option.some", 1, |m, a, _| Ok(m.new_option(Some(a[0])))),
    Builtin::new("Option.is_some", 1, |m, a, at| Ok(content(m, a[0], at)?.is_some().into())),
    Builtin::new("Option.is_none", 1, |m, a, at| Ok(content(m, a[0], at)?.is_none().into())),
    Builtin::new("Option.value", 2, |m, a, at| Ok(content(m, a[0], at)?.unwrap_or(a[1]))),
    Builtin::new("Option.to_list", 1, |m, a, at| m.new_list(content(m, a[0], at)?.as_slice())),
    Builtin::new("Option.get", 1, |m, a, at| {
        content(m, a[0], at)?.ok_or_else(|| raise(m, "Invalid_argument", "option is None", at))
    }),
    Builtin::new("Option.bind", 2, |m, a, at| {
        content(m, a[0], at)?.map_or(Ok(a[0]), |value| m.call(a[1], &[value], at))
    }),
    Builtin::new("Option.map", 2, |m, a, at| {
        let mapped = content(m, a[1], at)?.map(|value| m.call(a[0], &[value], at)).transpose()?;
        Ok(m.new_option(mapped))
    }),
];

/// One of the standard exceptions, which a handler can tell by its name.
fn raise(m: &mut Machine, name: &str, message: &str, at: Span) -> Halt {
    let message = m.heap.text(message);
    throw(m, name, message, at)
}

fn throw(m: &mut Machine, name: &str, message: Value, at: Span) -> Halt {
    let name = m.heap.text(name);
    let exception = m.heap.compound(Tag::Constructor(CtorId::EXCEPTION), &[message, name]);
    m.throw(exception, at)
}

fn passes(m: &mut Machine, test: Value, item: Value, at: Span) -> Result<bool, Halt> {
    let truth = m.call(test, &[item], at)?;
    m.expect_bool(truth, at)
}

fn content(m: &Machine, option: Value, at: Span) -> Result<Option<Value>, Halt> {
    match m.heap.view(option) {
        View::Compound(Tag::Constructor(CtorId::NONE | CtorId::SOME), parts) => {
            Ok(parts.first().copied())
        }
        _ => Err(m.mismatch("an option", option, at)),
    }
}

fn add_to(more: Value, m: &mut Machine, variable: Value, at: Span) -> Outcome {
    let old = (READ.run)(m, &[variable], at)?;
    let new = m.method(old, "+", &[more], at)?;
    (ASSIGN.run)(m, &[variable, new], at)
}
