//! Phrases that several explanations use.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::engine::Run;
use crate::lang::group_thousands;
use crate::source::{Code, Diagnostic, Severity, Span};

/// The most characters of a parser or a value in a sentence.
pub(super) const LABEL: usize = 40;

pub(super) fn warning(code: Code, span: Span, message: String) -> Diagnostic {
    Diagnostic::error(code, span, message).with_severity(Severity::Warning)
}

/// `a, b or c`.
pub(super) fn listed(items: &[String], conjunction: &str) -> String {
    match items {
        [most @ .., last] if !most.is_empty() => {
            format!("{} {conjunction} {last}", most.join(", "))
        }
        _ => items.concat(),
    }
}

/// At most so many items, with `…` for those in the middle.
pub(super) fn elided(mut items: Vec<String>, most: usize) -> Vec<String> {
    if items.len() > most {
        items.splice(1..items.len() + 2 - most, ["…".to_owned()]);
    }
    items
}

/// Exact while that can be read at a glance: `1,234,567`, but `3.70e15`.
pub(crate) fn amount(number: &BigUint) -> String {
    amount_within(number, 12)
}

/// In scientific notation if it has more than `most_digits`.
pub(crate) fn amount_within(number: &BigUint, most_digits: usize) -> String {
    let power = magnitude(number) + 1e-13;
    if power >= most_digits as f64 {
        let digits = (10f64.powf(power.fract()) * 100.0 + 1e-6).floor() / 100.0;
        return format!("{digits:.2}e{}", power.trunc());
    }
    group_thousands(number.to_string())
}

/// `once`, `2 times`.
pub(crate) fn times(number: &BigUint) -> String {
    if number.to_u8() == Some(1) { "once".to_owned() } else { format!("{} times", amount(number)) }
}

pub(crate) fn derivations(count: &BigUint) -> String {
    format!("{} derivation{}", amount(count), if count.to_u8() == Some(1) { "" } else { "s" })
}

/// The logarithm to base 10; 0 for 0.
pub(crate) fn magnitude(number: &BigUint) -> f64 {
    let shift = number.bits().saturating_sub(53);
    let top = (number >> shift).to_f64().unwrap_or(1.0).max(1.0);
    top.log10() + shift as f64 * std::f64::consts::LOG10_2
}

/// `column 3`, `line 2, column 1`, or `token 4` where there is no text.
pub(crate) fn place(run: &Run, at: u32) -> String {
    if !run.input.is_text() && run.token_spans.is_empty() {
        return format!("token {}", at + 1);
    }
    let before = &run.request.input[..run.text_range(at..at).start];
    let column = before.rsplit('\n').next().map_or(0, |line| line.chars().count()) + 1;
    match before.matches('\n').count() {
        0 => format!("column {column}"),
        newlines => format!("line {}, column {column}", newlines + 1),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn amounts_are_exact_until_they_are_too_long() {
        let ten = BigUint::from(10u8);
        let shown =
            [0u32.into(), 1234u32.into(), ten.pow(12) - 1u8, ten.pow(15), ten.pow(400) * 37u8];
        assert_eq!(
            shown.map(|it| amount(&it)),
            ["0", "1,234", "999,999,999,999", "1.00e15", "3.70e401"]
        );
    }
}
