//! What each combinator does, written once for all three modes as a source of pairs.
//!
//! A combinator is polled for its next pair. When an operand cannot run at once it answers
//! `Pending`, and is polled again afterwards, so the depth of a parse needs no native stack.

use std::task::Poll;

use super::graph::{Event, Origin, PairId, Role};
use super::scheduler::{Reader, Scheduler};
use crate::lang::{Halt, Keep, Kind, Parser, ParserNode, Value};
use crate::source::Span;

/// How far a combinator has got with its operands.
#[derive(Clone, Copy, Default)]
pub(super) struct Progress {
    first: Option<Reader>,
    /// The operand that runs on the rest of a pair of the first.
    second: Option<Reader>,
    /// Alternatives that are exhausted. `many` has two: one more item, and the empty list.
    tried: u32,
}

pub(super) struct Made {
    pub value: Value,
    pub rest: u32,
    pub origin: Origin,
}

type Polled<T> = Result<Poll<Option<T>>, Halt>;

macro_rules! ready {
    ($polled:expr) => {
        match $polled? {
            Poll::Ready(found) => found,
            Poll::Pending => return Ok(Poll::Pending),
        }
    };
}

macro_rules! next_or_finish {
    ($polled:expr) => {
        match ready!($polled) {
            Some(found) => found,
            None => return Ok(Poll::Ready(None)),
        }
    };
}

impl Scheduler<'_> {
    #[inline(always)]
    pub(super) fn poll(
        &mut self,
        parser: Parser,
        at: u32,
        progress: &mut Progress,
    ) -> Polled<Made> {
        let ParserNode { kind, site, rule } = *self.machine.heap.parser(parser);
        let (value, last, origin) = match kind {
            Kind::Choice(alternatives) => loop {
                let index = progress.tried;
                let alternative = self.machine.heap.parts(alternatives).get(index as usize);
                let Some(alternative) = alternative.and_then(|value| value.as_parser()) else {
                    return Ok(Poll::Ready(None));
                };
                let reader = progress.first.get_or_insert(Reader::new(
                    alternative,
                    at,
                    Role::Alternative(index),
                ));
                if let Some(pair) = ready!(self.read(reader)) {
                    break (self.value(pair), pair, Origin::Alternative(index, pair));
                }
                (progress.first, progress.tried) = (None, index + 1);
            },
            Kind::Sequence { left, right, keep } => {
                let (one, other) =
                    next_or_finish!(self.read_both(left, at, progress, |_, _| Ok(right)));
                (self.combine(keep, one, other), other, Origin::Both(one, other))
            }
            Kind::Bind { inner, build } => {
                let build = |this: &mut Self, pair| this.build(build, pair, site);
                let (one, other) = next_or_finish!(self.read_both(inner, at, progress, build));
                (self.value(other), other, Origin::Both(one, other))
            }
            Kind::Many(_) if progress.tried > 0 => return Ok(Poll::Ready(None)),
            Kind::Many(item) => {
                // Without the rule's name: the repetitions are not further calls of the rule.
                let again = |this: &mut Self, _| {
                    Ok(if rule.is_none() {
                        parser
                    } else {
                        this.machine.heap.add_parser(ParserNode { kind, site, rule: None })
                    })
                };
                let Some((one, others)) = ready!(self.read_both(item, at, progress, again)) else {
                    progress.tried = 1;
                    return Ok(Poll::Ready(Some(Made {
                        value: Value::NIL,
                        rest: at,
                        origin: Origin::Nothing,
                    })));
                };
                (self.combine(Keep::Cons, one, others), others, Origin::Both(one, others))
            }
            Kind::Map { inner, action } => {
                let pair = next_or_finish!(self.read_first(inner, at, progress));
                (self.machine.apply(action, self.value(pair), site)?, pair, Origin::Inner(pair))
            }
            Kind::Filter { inner, test } => loop {
                let pair = next_or_finish!(self.read_first(inner, at, progress));
                let value = self.value(pair);
                if super::atom::passes(self.machine, test, value, site)? {
                    break (value, pair, Origin::Inner(pair));
                }
                self.recorder.event(Event::Rejects(pair));
                self.pay()?;
            },
            Kind::Atom(_) | Kind::Deferred(_) => {
                unreachable!("the scheduler runs atoms, and builds deferred parsers")
            }
        };
        Ok(Poll::Ready(Some(Made { value, rest: self.recorder.graph[last].rest, origin })))
    }

    #[inline(always)]
    fn read_first(&mut self, operand: Parser, at: u32, progress: &mut Progress) -> Polled<PairId> {
        self.read(progress.first.get_or_insert(Reader::new(operand, at, Role::Inner)))
    }

    /// Each pair of `left`, with each pair of the parser that runs on its rest.
    #[inline(always)]
    fn read_both(
        &mut self,
        left: Parser,
        at: u32,
        progress: &mut Progress,
        right: impl Fn(&mut Self, PairId) -> Result<Parser, Halt>,
    ) -> Polled<(PairId, PairId)> {
        loop {
            if let Some(reader) = &mut progress.second
                && let Role::After(one) = reader.role
                && let Some(other) = ready!(self.read(reader))
            {
                return Ok(Poll::Ready(Some((one, other))));
            }
            progress.second = None;
            let one = next_or_finish!(self.read_first(left, at, progress));
            progress.second = Some(Reader::new(
                right(self, one)?,
                self.recorder.graph[one].rest,
                Role::After(one),
            ));
        }
    }

    fn build(&mut self, function: Value, pair: PairId, site: Span) -> Result<Parser, Halt> {
        let built = self.machine.apply(function, self.value(pair), site)?;
        let parser = self.machine.as_parser(built, site)?;
        self.recorder.event(Event::Builds(pair, parser));
        Ok(parser)
    }

    fn combine(&mut self, keep: Keep, left: PairId, right: PairId) -> Value {
        let (left, right) = (self.value(left), self.value(right));
        match keep {
            Keep::Both => self.machine.heap.tuple(&[left, right]),
            Keep::Left => left,
            Keep::Right => right,
            Keep::Cons => self.machine.heap.cons(left, right),
        }
    }

    fn value(&self, pair: PairId) -> Value {
        self.recorder.graph[pair].value
    }
}
