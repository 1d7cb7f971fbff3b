//! Matching values against patterns.

use super::expect::SHOWN;
use super::{Case, Expr, Halt, Machine, Pattern, PatternKind, Tag, Value, View};
use crate::source::Span;

impl Machine {
    /// The body of the first case that fits, with its variables bound.
    pub(super) fn select<'p>(
        &mut self,
        cases: &'p [Case],
        subject: Value,
        frame: usize,
    ) -> Result<Option<&'p Expr>, Halt> {
        for Case { pattern, guard, body } in cases {
            if self.matches(pattern, subject, frame)? {
                let Some(guard) = guard else { return Ok(Some(body)) };
                let truth = self.eval(guard, frame)?;
                if self.expect_bool(truth, guard.span)? {
                    return Ok(Some(body));
                }
            }
        }
        Ok(None)
    }

    #[cold]
    pub(super) fn unmatched(&self, value: Value, site: Span) -> Halt {
        Halt::error(site, format!("no pattern matches {}", self.printer().brief(value, SHOWN)))
    }

    /// Binds the pattern's variables in the frame.
    #[inline]
    pub(super) fn matches(
        &mut self,
        pattern: &Pattern,
        value: Value,
        frame: usize,
    ) -> Result<bool, Halt> {
        match pattern.kind {
            PatternKind::Wildcard => Ok(true),
            PatternKind::Variable(local) => {
                self.stack[frame + local.slot as usize] = value;
                Ok(true)
            }
            PatternKind::Construct(id, _) if !matches!(self.heap.view(value), View::Compound(Tag::Constructor(it), _) if it == id) => {
                self.spend(1).map(|()| false)
            }
            _ => self.deeper(|machine| machine.matches_inside(pattern, value, frame)),
        }
    }

    fn matches_inside(
        &mut self,
        pattern: &Pattern,
        value: Value,
        frame: usize,
    ) -> Result<bool, Halt> {
        self.spend(1)?;
        match &pattern.kind {
            PatternKind::Wildcard | PatternKind::Variable(_) => self.matches(pattern, value, frame),
            PatternKind::Equals(other) => {
                let other = self.eval(other, frame)?;
                Ok(self.equal(value, other))
            }
            PatternKind::Tuple(patterns) => match self.heap.view(value) {
                View::Compound(Tag::Tuple, parts) if parts.len() == patterns.len() => {
                    self.matches_parts(patterns, value, frame)
                }
                _ => Ok(false),
            },
            PatternKind::Construct(_, patterns) => self.matches_parts(patterns, value, frame),
            PatternKind::List(first, others) => {
                let mut list = value;
                for pattern in first {
                    let View::Cons(head, tail) = self.heap.view(list) else { return Ok(false) };
                    if !self.matches(pattern, head, frame)? {
                        return Ok(false);
                    }
                    list = tail;
                }
                others.as_ref().map_or(Ok(list == Value::NIL), |it| self.matches(it, list, frame))
            }
            PatternKind::Typed(wanted) => Ok(self.conforms(value, wanted)),
            PatternKind::All(patterns) | PatternKind::Any(patterns) => {
                let decisive = matches!(pattern.kind, PatternKind::Any(_));
                for pattern in patterns {
                    if self.matches(pattern, value, frame)? == decisive {
                        return Ok(decisive);
                    }
                }
                Ok(!decisive)
            }
            PatternKind::Through(function, inner) => {
                let function = self.eval(function, frame)?;
                let seen = self.call(function, &[value], pattern.span)?;
                self.matches(inner, seen, frame)
            }
        }
    }

    fn matches_parts(
        &mut self,
        patterns: &[Pattern],
        value: Value,
        frame: usize,
    ) -> Result<bool, Halt> {
        for (index, pattern) in patterns.iter().enumerate() {
            match self.heap.parts(value).get(index).copied() {
                Some(part) if self.matches(pattern, part, frame)? => {}
                _ => return Ok(false),
            }
        }
        Ok(true)
    }
}
