//! Arithmetic. Integers are unbounded, and a character counts as its code.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::{FromPrimitive, Signed, ToPrimitive, Zero};

use super::Reply;
use crate::lang::dispatch::Message;
use crate::lang::{Halt, Machine, Value, View};
use crate::source::Span;

fn small(view: View<'_>) -> Option<i64> {
    match view {
        View::Int(int) => Some(int),
        View::Char(character) => Some(character as i64),
        _ => None,
    }
}

fn big(view: View<'_>) -> Option<BigInt> {
    match view {
        View::BigInt(int) => Some(int.clone()),
        _ => small(view).map(BigInt::from),
    }
}

pub(super) fn float(view: View<'_>) -> Option<f64> {
    match view {
        View::Float(float) => Some(float),
        View::BigInt(int) => int.to_f64(),
        _ => small(view).map(|int| int as f64),
    }
}

pub(in crate::lang) fn compare_numbers(left: View<'_>, right: View<'_>) -> Option<Ordering> {
    match (left, right) {
        (View::Float(_), _) | (_, View::Float(_)) => float(left)?.partial_cmp(&float(right)?),
        (View::BigInt(left), View::BigInt(right)) => Some(left.cmp(right)),
        (View::BigInt(left), _) => Some(left.cmp(&small(right)?.into())),
        (_, View::BigInt(right)) => Some(BigInt::from(small(left)?).cmp(right)),
        _ => Some(small(left)?.cmp(&small(right)?)),
    }
}

impl Machine {
    /// Scala's `==`.
    pub fn equal(&self, left: Value, right: Value) -> bool {
        left == right
            || compare_numbers(self.heap.view(left), self.heap.view(right)) == Some(Ordering::Equal)
    }

    pub fn new_big_int(&mut self, int: BigInt) -> Result<Value, Halt> {
        self.spend(crate::lang::budget::INTERNING + int.bits() / 256)?;
        Ok(self.heap.big_int(int))
    }

    /// Pays in advance for multiplying, dividing or converting numbers of these sizes in bits.
    pub(super) fn spend_on_product(&mut self, left: u64, right: u64) -> Result<(), Halt> {
        self.afford(usize::try_from(left.saturating_add(right) / 8).unwrap_or(usize::MAX))?;
        self.spend((left / 64 + 1).saturating_mul(right / 64 + 1) / 16)
    }

    /// An integer in the given base, with an optional sign.
    pub fn parse_int(
        &mut self,
        text: Value,
        radix: u32,
        site: Span,
    ) -> Result<Option<Value>, Halt> {
        let written = self.expect_text(text, site)?;
        if !(2..=36).contains(&radix) {
            return Ok(None);
        }
        if let Ok(int) = i64::from_str_radix(written, radix) {
            return Ok(Some(self.heap.int(int)));
        }
        let (digits, bits) =
            (written.strip_prefix(['+', '-']).unwrap_or(written), written.len() as u64 * 4);
        if !digits.chars().all(|digit| digit.is_digit(radix)) {
            return self.spend(bits / 64).map(|()| None);
        }
        self.spend_on_product(bits, bits / 2)?;
        let int = BigInt::parse_bytes(self.expect_text(text, site)?.as_bytes(), radix);
        int.map(|int| self.new_big_int(int)).transpose()
    }

    pub(super) fn range(
        &mut self,
        from: i64,
        until: i64,
        step: i64,
        of_characters: bool,
        site: Span,
    ) -> Result<Value, Halt> {
        if step == 0 {
            return Err(Halt::error(site, "the step of a range cannot be 0"));
        }
        let (from, step) = (i128::from(from), i128::from(step));
        let count = ((i128::from(until) - from + step - step.signum()) / step).max(0);
        self.afford(usize::try_from(count * 16).unwrap_or(usize::MAX))?;
        (0..count).map(|index| (from + index * step) as i64).try_rfold(Value::NIL, |tail, int| {
            match (of_characters, char::from_u32(int as u32)) {
                (true, None) => Ok(tail),
                (true, Some(character)) => self.prepend(&[character.into()], tail),
                (false, _) => {
                    let head = self.heap.int(int);
                    self.prepend(&[head], tail)
                }
            }
        })
    }
}

pub(super) fn methods(m: &mut Machine, message: Message<'_>) -> Reply {
    let Message { receiver: this, name, arguments, site } = message;
    match (name, arguments) {
        (_, []) => unary(m, message),
        ("to" | "until", &[end] | &[end, _]) => {
            let step = arguments.get(1).map_or(Ok(1), |&step| m.expect_int(step, site))?;
            let until = m.expect_int(end, site)?.saturating_add(if name == "to" {
                step.signum()
            } else {
                0
            });
            let of_characters = matches!(m.heap.view(this), View::Char(_));
            m.range(m.expect_int(this, site)?, until, step, of_characters, site).map(Some)
        }
        (_, &[other]) => {
            let other = if name == "|" { m.force(other, site)? } else { other };
            let (left, right) = (m.heap.view(this), m.heap.view(other));
            if let Some(int) = small(left).zip(small(right)).and_then(|(a, b)| on_small(name, a, b))
            {
                return Ok(Some(m.heap.int(int)));
            }
            if let Some(test) = super::object::comparison(name) {
                return Ok(
                    float(right).map(|_| compare_numbers(left, right).is_some_and(test).into())
                );
            }
            match (name, big(left).zip(big(right)), float(left).zip(float(right))) {
                ("max" | "min", _, Some(_)) => {
                    let is_less = compare_numbers(left, right) == Some(Ordering::Less);
                    Ok(Some(if is_less == (name == "max") { other } else { this }))
                }
                (_, Some((left, right)), _) => on_big(m, name, left, right, site),
                (_, _, Some((left, right))) => {
                    Ok(on_floats(name, left, right).map(|it| m.heap.float(it)))
                }
                ("+", ..) if m.heap.as_text(other).is_some() => {
                    m.concatenate(&[this, other], site).map(Some)
                }
                _ => Ok(None),
            }
        }
        _ => Ok(None),
    }
}

/// `None` also where the answer needs more room or an error.
#[inline]
fn on_small(name: &str, left: i64, right: i64) -> Option<i64> {
    match name {
        "+" => left.checked_add(right),
        "-" => left.checked_sub(right),
        "*" => left.checked_mul(right),
        "/" => left.checked_div(right),
        "%" => left.checked_rem(right),
        _ => None,
    }
}

fn on_big(m: &mut Machine, name: &str, left: BigInt, right: BigInt, site: Span) -> Reply {
    let exponent = || right.to_u64().or(right.is_positive().then_some(u64::MAX));
    let negative =
        || Halt::error(site, format!("`{name}` cannot take the negative number {right}"));
    m.spend((left.bits() + right.bits()) / 256)?;
    if matches!(name, "*" | "/" | "%" | "mod" | "gcd") {
        m.spend_on_product(left.bits(), right.bits() * if name == "gcd" { 64 } else { 1 })?;
    }
    let result = match name {
        "/" | "%" | "mod" if right.is_zero() => return Err(Halt::error(site, "division by zero")),
        "+" => left + right,
        "-" => left - right,
        "*" => left * right,
        "/" => left / right,
        "%" => left % right,
        "mod" => (left % &right + &right) % right,
        "&" => left & right,
        "|" => left | right,
        "^" => left ^ right,
        "gcd" => {
            let (mut left, mut right) = (left.abs(), right.abs());
            while !right.is_zero() {
                (right, left) = (left % &right, right);
            }
            left
        }
        ">>" => left >> exponent().ok_or_else(negative)?.min(u32::MAX.into()),
        "<<" => {
            let shift = exponent().ok_or_else(negative)?;
            m.spend_on_product(left.bits().saturating_add(shift), 0)?;
            left << shift
        }
        "pow" => {
            let power = exponent().ok_or_else(negative)?;
            let half = left.bits().saturating_mul(power) / 2;
            if left.bits() > 1 {
                m.spend_on_product(half, half)?;
            }
            num_traits::Pow::pow(left, power)
        }
        _ => return Ok(None),
    };
    m.new_big_int(result).map(Some)
}

fn on_floats(name: &str, left: f64, right: f64) -> Option<f64> {
    Some(match name {
        "+" => left + right,
        "-" => left - right,
        "*" => left * right,
        "/" => left / right,
        "%" => left % right,
        "pow" => left.powf(right),
        _ => return None,
    })
}

fn unary(m: &mut Machine, Message { receiver: this, name, site, .. }: Message<'_>) -> Reply {
    let view = m.heap.view(this);
    let real = float(view).unwrap_or_default();
    let whole = |real: f64| BigInt::from_f64(real).unwrap_or_default();
    let function: Option<fn(f64) -> f64> = match (name, view) {
        ("toDouble" | "toFloat" | "doubleValue", _) => Some(|real| real),
        ("unary_-", View::Float(_)) => Some(|real| -real),
        ("abs", View::Float(_)) => Some(f64::abs),
        ("floor", _) => Some(f64::floor),
        ("ceil", _) => Some(f64::ceil),
        ("sqrt", _) => Some(f64::sqrt),
        ("exp", _) => Some(f64::exp),
        ("log", _) => Some(f64::ln),
        ("log10", _) => Some(f64::log10),
        ("sin", _) => Some(f64::sin),
        ("cos", _) => Some(f64::cos),
        ("tan", _) => Some(f64::tan),
        _ => None,
    };
    if let Some(function) = function {
        return Ok(Some(m.heap.float(function(real))));
    }
    let int = || big(view).unwrap_or_else(|| whole(real));
    let result = match name {
        "unary_+" if !matches!(view, View::Char(_)) => return Ok(Some(this)),
        "toInt" | "toLong" | "toBigInt" | "intValue" | "longValue" | "unary_+" => int(),
        "round" => big(view).unwrap_or_else(|| whole((real + 0.5).floor())),
        "unary_-" => -int(),
        "unary_~" => !int(),
        "abs" => int().abs(),
        "signum" | "sign" => BigInt::from(i8::from(real > 0.0) - i8::from(real < 0.0)),
        "isNaN" => return Ok(Some(real.is_nan().into())),
        "isWhole" => return Ok(Some((real.fract() == 0.0).into())),
        "isValidInt" => return Ok(Some((real.fract() == 0.0 && int().to_i32().is_some()).into())),
        "toChar" => {
            let character = int().to_u32().and_then(char::from_u32).map(Value::from);
            return character
                .ok_or_else(|| m.mismatch("the code of a character", this, site))
                .map(Some);
        }
        "toBinaryString" | "toOctalString" | "toHexString" => {
            let int = m.expect_int(this, site)?;
            let bits = i32::try_from(int).map_or(int as u64, |int| u64::from(int as u32));
            let text = match name {
                "toBinaryString" => format!("{bits:b}"),
                "toOctalString" => format!("{bits:o}"),
                _ => format!("{bits:x}"),
            };
            return m.new_text(&text).map(Some);
        }
        _ => return Ok(None),
    };
    m.new_big_int(result).map(Some)
}
