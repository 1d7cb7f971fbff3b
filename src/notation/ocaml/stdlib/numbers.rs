//! Arithmetic beyond the shared operators, and numbers to and from text.

use num_bigint::BigInt;

use super::{Outcome, raise};
use crate::lang::{Builtin, Halt, Machine, Value, View};
use crate::source::Span;

pub(crate) static NEGATE: Builtin =
    Builtin::new("~-", 1, |m, a, at| m.method(a[0], "unary_-", &[], at));

pub(super) static ALL: &[Builtin] = &[
    Builtin::new("/ Int.div", 2, |m, a, at| divide(m, "/", a, at)),
    Builtin::new("mod Int.rem", 2, |m, a, at| divide(m, "%", a, at)),
    Builtin::new("** Float.pow", 2, |m, a, at| m.method(a[0], "pow", &[a[1]], at)),
    Builtin::new("~- ~-. Int.neg Float.neg", 1, |m, a, at| (NEGATE.run)(m, a, at)),
    Builtin::new("succ", 1, |m, a, at| step(m.heap.int(1), m, a[0], at)),
    Builtin::new("pred", 1, |m, a, at| step(m.heap.int(-1), m, a[0], at)),
    Builtin::new("abs abs_float Int.abs Float.abs", 1, |m, a, at| m.method(a[0], "abs", &[], at)),
    Builtin::new("float float_of_int Float.of_int Int.to_float", 1, |m, a, at| {
        m.method(a[0], "toDouble", &[], at)
    }),
    Builtin::new("int_of_float truncate Float.to_int Int.of_float", 1, |m, a, at| {
        m.method(a[0], "toInt", &[], at)
    }),
    Builtin::new("sqrt Float.sqrt", 1, |m, a, at| m.method(a[0], "sqrt", &[], at)),
    Builtin::new("exp", 1, |m, a, at| m.method(a[0], "exp", &[], at)),
    Builtin::new("log", 1, |m, a, at| m.method(a[0], "log", &[], at)),
    Builtin::new("sin", 1, |m, a, at| m.method(a[0], "sin", &[], at)),
    Builtin::new("cos", 1, |m, a, at| m.method(a[0], "cos", &[], at)),
    Builtin::new("tan", 1, |m, a, at| m.method(a[0], "tan", &[], at)),
    Builtin::new("log10", 1, |m, a, at| m.method(a[0], "log10", &[], at)),
    Builtin::new("floor Float.floor", 1, |m, a, at| m.method(a[0], "floor", &[], at)),
    Builtin::new("ceil Float.ceil", 1, |m, a, at| m.method(a[0], "ceil", &[], at)),
    Builtin::new("int_of_string", 1, |m, a, at| {
        read_int(m, a[0], at)?.ok_or_else(|| raise(m, "Failure", "int_of_string", at))
    }),
    Builtin::new("int_of_string_opt", 1, |m, a, at| {
        read_int(m, a[0], at).map(|int| m.new_option(int))
    }),
    Builtin::new("float_of_string Float.of_string", 1, |m, a, at| {
        read_float(m, a[0], at)?.ok_or_else(|| raise(m, "Failure", "float_of_string", at))
    }),
    Builtin::new("float_of_string_opt", 1, |m, a, at| {
        read_float(m, a[0], at).map(|float| m.new_option(float))
    }),
    Builtin::new("bool_of_string", 1, |m, a, at| {
        let truth = m.expect_text(a[0], at)?.parse::<bool>();
        truth.map(Value::from).map_err(|_| raise(m, "Invalid_argument", "bool_of_string", at))
    }),
    Builtin::new("string_of_int string_of_bool Int.to_string Bool.to_string", 1, |m, a, at| {
        m.concatenate(a, at)
    }),
    Builtin::new("string_of_float Float.to_string", 1, |m, a, at| {
        m.new_text(&write_float(expect_float(m, a[0], at)?))
    }),
];

fn step(by: Value, m: &mut Machine, int: Value, at: Span) -> Outcome {
    m.method(int, "+", &[by], at)
}

fn divide(m: &mut Machine, operator: &str, a: &[Value], at: Span) -> Outcome {
    match m.heap.view(a[1]) {
        View::Int(0) => Err(raise(m, "Division_by_zero", "", at)),
        _ => m.method(a[0], operator, &[a[1]], at),
    }
}

pub(super) fn expect_float(m: &Machine, value: Value, at: Span) -> Result<f64, Halt> {
    match m.heap.view(value) {
        View::Float(float) => Ok(float),
        _ => Err(m.mismatch("a float", value, at)),
    }
}

/// An integer's sign and digits without underscores, and its base.
fn digits(text: &str) -> Option<(String, u32)> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let (radix, digits) = match unsigned.split_at_checked(2) {
        Some(("0x" | "0X", digits)) => (16, digits),
        Some(("0o" | "0O", digits)) => (8, digits),
        Some(("0b" | "0B", digits)) => (2, digits),
        _ => (10, unsigned),
    };
    let sign = &text[..text.len() - unsigned.len()];
    digits
        .starts_with(|first: char| first.is_digit(radix))
        .then(|| (sign.to_owned() + &digits.replace('_', ""), radix))
}

/// A literal in the source, which is short because reading takes quadratic time.
pub(crate) fn parse_int(text: &str) -> Option<BigInt> {
    const LONGEST: usize = 10_000;
    let (digits, radix) = digits(text).filter(|_| text.len() <= LONGEST)?;
    BigInt::parse_bytes(digits.as_bytes(), radix)
}

fn read_int(m: &mut Machine, text: Value, at: Span) -> Result<Option<Value>, Halt> {
    let Some((digits, radix)) = digits(m.expect_text(text, at)?) else { return Ok(None) };
    let digits = m.new_text(&digits)?;
    m.parse_int(digits, radix, at)
}

fn read_float(m: &mut Machine, text: Value, at: Span) -> Result<Option<Value>, Halt> {
    let written = m.expect_text(text, at)?.replace('_', "");
    m.spend_on_bytes(written.len())?;
    Ok(written.trim_start().parse().ok().map(|float| m.heap.float(float)))
}

/// As C's `%.12g`, with a point after a whole number.
fn write_float(float: f64) -> String {
    let scientific = format!("{float:.11e}");
    let Some((mantissa, exponent)) = scientific.split_once('e') else {
        return scientific.to_lowercase();
    };
    match exponent.parse::<i32>().unwrap_or(0) {
        11 => format!("{float:.0}."),
        exponent @ -4..11 => {
            format!("{float:.*}", (11 - exponent) as usize).trim_end_matches('0').to_owned()
        }
        exponent => {
            format!("{}e{exponent:+03}", mantissa.trim_end_matches('0').trim_end_matches('.'))
        }
    }
}
