//! Taking values apart and putting them together, with messages for values of the wrong kind.

use std::cmp::Ordering;

use super::{CtorId, Halt, Machine, Tag, Value, View};
use crate::source::Span;

/// How much of a value a message shows.
pub(super) const SHOWN: usize = 60;

impl Machine {
    /// `wanted` comes with its article: "a string".
    pub fn mismatch(&self, wanted: &str, found: Value, site: Span) -> Halt {
        let found = self.printer().brief(found, SHOWN);
        Halt::error(site, format!("{wanted} is needed here, but the value is {found}"))
    }

    pub fn expect_bool(&self, value: Value, site: Span) -> Result<bool, Halt> {
        match value {
            Value::TRUE => Ok(true),
            Value::FALSE => Ok(false),
            _ => Err(self.mismatch("true or false", value, site)),
        }
    }

    pub fn expect_int(&self, value: Value, site: Span) -> Result<i64, Halt> {
        match self.heap.view(value) {
            View::Int(int) => Ok(int),
            View::Char(character) => Ok(character as i64),
            View::BigInt(_) => Err(self.mismatch("a smaller integer", value, site)),
            _ => Err(self.mismatch("an integer", value, site)),
        }
    }

    pub fn expect_char(&self, value: Value, site: Span) -> Result<char, Halt> {
        match self.heap.view(value) {
            View::Char(character) => Ok(character),
            _ => Err(self.mismatch("a character", value, site)),
        }
    }

    pub fn expect_text(&self, value: Value, site: Span) -> Result<&str, Halt> {
        self.heap.as_text(value).ok_or_else(|| self.mismatch("a string", value, site))
    }

    pub fn expect_pair(&self, value: Value, site: Span) -> Result<(Value, Value), Halt> {
        match self.heap.view(value) {
            View::Compound(Tag::Tuple, &[left, right]) => Ok((left, right)),
            _ => Err(self.mismatch("a pair", value, site)),
        }
    }

    pub fn new_compound(&mut self, tag: Tag, parts: &[Value]) -> Result<Value, Halt> {
        self.spend(super::budget::INTERNING + parts.len() as u64 / 4)?;
        Ok(self.heap.compound(tag, parts))
    }

    pub fn new_list(&mut self, items: &[Value]) -> Result<Value, Halt> {
        self.prepend(items, Value::NIL)
    }

    /// `tail` must be a list.
    pub fn prepend(&mut self, items: &[Value], tail: Value) -> Result<Value, Halt> {
        items.iter().try_rfold(tail, |tail, &head| {
            self.spend(super::budget::INTERNING)?;
            Ok(self.heap.cons(head, tail))
        })
    }

    pub fn new_text(&mut self, text: &str) -> Result<Value, Halt> {
        self.afford(text.len())?;
        self.spend_on_bytes(text.len())?;
        Ok(self.heap.text(text))
    }

    pub fn new_option(&mut self, content: Option<Value>) -> Value {
        let constructor = if content.is_some() { CtorId::SOME } else { CtorId::NONE };
        self.heap.compound(Tag::Constructor(constructor), content.as_slice())
    }

    /// Orders numbers, characters and strings naturally, and other values part by part.
    pub fn compare(&mut self, left: Value, right: Value, site: Span) -> Result<Ordering, Halt> {
        let mut pending = Vec::new();
        let mut next = Some((left, right));
        while let Some((left, right)) = next.take().or_else(|| pending.pop()) {
            let mut bytes = 0;
            let order = match (self.heap.view(left), self.heap.view(right)) {
                _ if left == right => Ordering::Equal,
                (View::Bool(a), View::Bool(b)) => a.cmp(&b),
                (View::Text(a), View::Text(b)) => {
                    bytes = a.len().min(b.len());
                    a.cmp(b)
                }
                (View::Nil, View::Cons(..)) => Ordering::Less,
                (View::Cons(..), View::Nil) => Ordering::Greater,
                (View::Cons(a, a_tail), View::Cons(b, b_tail)) => {
                    pending.extend([(a_tail, b_tail), (a, b)]);
                    Ordering::Equal
                }
                // Constructors without fields come first, as in OCaml.
                (
                    View::Compound(Tag::Constructor(a), xs),
                    View::Compound(Tag::Constructor(b), ys),
                ) if a != b => (!xs.is_empty(), a).cmp(&(!ys.is_empty(), b)),
                (
                    View::Compound(a @ (Tag::Tuple | Tag::Constructor(_)), xs),
                    View::Compound(b, ys),
                ) if a == b && xs.len() == ys.len() => {
                    pending.extend(xs.iter().copied().zip(ys.iter().copied()).rev());
                    Ordering::Equal
                }
                (a, b) => super::builtin::compare_numbers(a, b).ok_or_else(|| {
                    let [left, right] = [left, right].map(|it| self.printer().brief(it, SHOWN));
                    Halt::error(site, format!("{left} and {right} cannot be put in order"))
                })?,
            };
            self.spend_on_bytes(bytes)?;
            if order.is_ne() {
                return Ok(order);
            }
        }
        Ok(Ordering::Equal)
    }
}
