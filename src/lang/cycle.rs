//! Calls that demand themselves.
//!
//! Code is pure, so a call that meets itself with the same arguments never ends, and from then on
//! the stack of calls repeats. Each new call is compared with just one open call, whose depth
//! doubles (Brent's method). That finds every cycle at the price of one comparison.

use super::call::Activation;
use super::eval::Values;
use super::{Expr, ExprKind, Halt, Kind, Limit, Machine, ParserNode, Tag, Value};
use crate::source::{Code, Diagnostic, Span};

/// How many rules with parameters a left recursion may pass through and still be stepped into.
const LONGEST_DEFERRED_CYCLE: usize = 64;
const NAMES_SHOWN: usize = 8;

/// The same method for tail calls, which leave nothing on the stack.
#[derive(Default)]
pub(super) struct Chain {
    length: u64,
    marked: Option<(Value, Values, u32)>,
}

impl Chain {
    pub fn repeats(&mut self, callee: Value, arguments: &[Value], writes: u32) -> bool {
        let repeats = (self.marked.as_ref()).is_some_and(|marked| {
            (marked.0, &marked.1[..], marked.2) == (callee, arguments, writes)
        });
        self.length += 1;
        if self.length.is_power_of_two() {
            self.marked = Some((callee, Values::from_slice(arguments), writes));
        }
        repeats
    }
}

impl Machine {
    /// For a call about to be made on the top of the stack. Gives a parser to use in its place.
    #[inline]
    pub(super) fn check_for_cycle(
        &mut self,
        callee: Value,
        frame: usize,
        site: Span,
    ) -> Result<Option<Value>, Halt> {
        let Some(magnitude) = self.calls.len().checked_ilog2() else { return Ok(None) };
        let same = |open: &Activation| {
            open.callee == callee
                && open.context.writes == self.context.writes
                && self.stack[open.frame..open.frame + open.arity] == self.stack[frame..]
        };
        let mut near = self.calls.iter().rev().take(LONGEST_DEFERRED_CYCLE);
        if self.context.receivers > 0 && near.any(|open| same(open) && self.can_wait(open)) {
            let call: Values = [callee].iter().chain(&self.stack[frame..]).copied().collect();
            let thunk = self.heap.compound(Tag::Suspended, &call);
            return Ok(Some(self.deferred(thunk, site)));
        }
        let marked = (1 << magnitude) - 1;
        if same(&self.calls[marked]) { Err(self.endless(marked, site)) } else { Ok(None) }
    }

    /// For a thunk that is demanded while it is running as the call at `open`.
    pub(super) fn meet_again(
        &mut self,
        open: usize,
        thunk: Value,
        site: Span,
    ) -> Result<Value, Halt> {
        match self.calls.get(open) {
            Some(activation) if self.can_wait(activation) => Ok(self.deferred(thunk, site)),
            _ => Err(self.endless(open, site)),
        }
    }

    /// Whether only receivers of combinators lie between an open call and here. Then the cycle is
    /// plain left recursion, which is left for the engine to meet, where the user can step into it.
    fn can_wait(&self, open: &Activation) -> bool {
        open.context.strict == self.context.strict
            && open.context.receivers < self.context.receivers
    }

    fn deferred(&mut self, thunk: Value, site: Span) -> Value {
        self.heap.add_parser(ParserNode { kind: Kind::Deferred(thunk), site, rule: None }).into()
    }

    /// The cycle runs through the open calls from `first` on.
    #[cold]
    pub(super) fn endless(&self, first: usize, site: Span) -> Halt {
        let calls = self.calls.iter().skip(first).take(LONGEST_DEFERRED_CYCLE);
        let cycle = calls.filter_map(|open| Some(&self.function_of(open.callee)?.lambda));
        let mut names = Vec::new();
        for definition in cycle.clone().filter_map(|lambda| lambda.name) {
            let name = format!("`{}`", self.program.definition(definition).name);
            if !names.contains(&name) && names.len() < NAMES_SHOWN {
                names.push(name);
            }
        }
        let subject = names.first().map_or("this code", String::as_str);
        let path = match names.len() {
            0 | 1 => String::new(),
            _ => format!(" ({} → {subject})", names.join(" → ")),
        };
        let error = |message| Diagnostic::error(Code::LeftRecursion, site, message);
        let code = || cycle.clone().flat_map(|lambda| self.program.walk(&lambda.body));
        let parses =
            |expr: &Expr| matches!(&expr.kind, ExprKind::Method(call) if &*call.name == "parse");
        if self.calls.get(first).is_some_and(|open| open.context.runs < self.context.runs)
            || code().any(parses)
        {
            let message = format!("{subject} parses the same input again, so it never ends{path}");
            return Halt::Loops(Box::new(error(message)));
        }
        let builds_parsers = cycle.clone().any(|lambda| lambda.result.is("Parser"))
            || code().any(|expr| match &expr.kind {
                ExprKind::Method(call) => call.in_rule,
                kind => matches!(kind, ExprKind::Combinator(..)),
            });
        if self.context.in_action && !builds_parsers {
            let fault = format!("{subject} calls itself with the same arguments{path}");
            return Limit::Other(format!("{fault}, so it would outlast any work limit")).into();
        }
        if !builds_parsers {
            let message = format!("{subject} can never be built: it needs its own value{path}");
            return Halt::Loops(Box::new(error(message)));
        }
        let message = format!(
            "{subject} can never be built: operands are evaluated eagerly, \
             so building it starts to build it again{path}"
        );
        let help = match self.program.dialect {
            super::Dialect::OCaml => {
                "put the recursive call under a `fun`, as in `p >>= fun _ -> …`"
            }
            _ => {
                "wrap the recursive use in `defer(…)`, or take the parameter by name (`p: => Parser`)"
            }
        };
        Halt::Loops(Box::new(error(message).with_help(help)))
    }
}
