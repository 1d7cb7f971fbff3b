//! Calling functions and forcing thunks.

use std::sync::Arc;

use super::eval::{Flow, Values};
use super::machine::Context;
use super::memo::Recall;
use super::{DefId, Dialect, ExprKind, Function, Halt, Machine, RuleName, Tag, Value, View};
use crate::source::Span;

/// How many functions in a chain of tail calls stay open, to give their names to a parser.
const KEPT_TAIL_CALLS: usize = 8;

/// An open call. Its arguments stay where its frame starts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Activation {
    pub callee: Value,
    pub frame: usize,
    pub arity: usize,
    pub context: Context,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Thunk {
    /// Its place among the open calls.
    Running(usize),
    Done(Value),
}

impl Machine {
    /// The value of a definition, computed once.
    pub fn global(&mut self, definition: DefId) -> Result<Value, Halt> {
        self.demand(definition, self.program.definition(definition).name_span)
    }

    #[inline]
    pub(super) fn demand(&mut self, definition: DefId, site: Span) -> Result<Value, Halt> {
        match self.globals.get(definition.0 as usize) {
            Some(&Some(value)) => Ok(value),
            _ => self.compute(definition, site),
        }
    }

    fn compute(&mut self, id: DefId, site: Span) -> Result<Value, Halt> {
        let definition = self.program.definition(id);
        let missing = || Halt::error(site, format!("`{}` has no value", definition.name));
        let thunk = self.heap.compound(Tag::Closure(definition.body.ok_or_else(missing)?), &[]);
        let value = self.force(thunk, site)?;
        if let Some(Thunk::Done(_)) = self.thunks.get(&thunk) {
            self.globals.resize(self.globals.len().max(id.0 as usize + 1), None);
            self.globals[id.0 as usize] = Some(value);
        }
        Ok(value)
    }

    pub(super) fn function_of(&self, value: Value) -> Option<&Function> {
        match self.heap.view(value) {
            View::Compound(Tag::Closure(id), _) => Some(self.program.function(id)),
            _ => None,
        }
    }

    pub(super) fn is_thunk(&self, value: Value) -> bool {
        match self.heap.view(value) {
            View::Compound(Tag::Closure(id), _) => self.program.function(id).is_thunk,
            View::Compound(tag, _) => tag == Tag::Suspended,
            _ => false,
        }
    }

    pub(super) fn is_function(&self, value: Value) -> bool {
        matches!(self.heap.view(value), View::Compound(Tag::Closure(_) | Tag::Partial, _))
    }

    /// The value of a thunk, computed once. Any other value stands for itself.
    pub fn force(&mut self, thunk: Value, site: Span) -> Result<Value, Halt> {
        if !self.is_thunk(thunk) {
            return Ok(thunk);
        }
        if let View::Compound(Tag::Suspended, [callee, arguments @ ..]) = self.heap.view(thunk) {
            return self.call(*callee, &Values::from_slice(arguments), site);
        }
        match self.thunks.get(&thunk) {
            Some(&Thunk::Done(value)) => return Ok(value),
            Some(&Thunk::Running(open)) => return self.meet_again(open, thunk, site),
            None => self.thunks.insert(thunk, Thunk::Running(self.calls.len())),
        };
        let impurities = self.memo.impurities;
        let result =
            self.spend(super::budget::INTERNING).and_then(|()| self.call(thunk, &[], site));
        // A thunk that reads a `var` from outside may give something else the next time.
        let is_closed = self.heap.parts(thunk).is_empty();
        match result {
            Ok(value) if is_closed || self.memo.impurities == impurities => {
                self.thunks.insert(thunk, Thunk::Done(value))
            }
            _ => self.thunks.remove(&thunk),
        };
        result
    }

    /// Calls a function. In OCaml too few arguments give a function, and spare ones go to the
    /// result; a parser applied to an input gives an option of a pair.
    #[inline]
    pub fn call(
        &mut self,
        function: Value,
        arguments: &[Value],
        site: Span,
    ) -> Result<Value, Halt> {
        let flow = self.tail_call(function, None, arguments, site);
        self.deeper(|machine| machine.finish(flow))
    }

    #[inline]
    pub(super) fn tail_call(
        &mut self,
        callee: Value,
        receiver: Option<Value>,
        arguments: &[Value],
        site: Span,
    ) -> Flow {
        let base = self.stack.len();
        self.stack.extend(receiver);
        self.stack.extend_from_slice(arguments);
        Flow::Call { callee, base, site }
    }

    /// Calls a partial function; `None` if none of its cases fits.
    pub(super) fn call_if_defined(
        &mut self,
        callee: Value,
        argument: Value,
        site: Span,
    ) -> Result<Option<Value>, Halt> {
        let program = Arc::clone(&self.program);
        let function = match self.heap.view(callee) {
            View::Compound(Tag::Closure(id), _) => program.function(id),
            View::Compound(Tag::Map, _) => return Ok(self.look_up(callee, argument)),
            _ => return self.call(callee, &[argument], site).map(Some),
        };
        let (ExprKind::Match(subject, cases), [_]) =
            (&function.lambda.body.kind, &function.lambda.parameters[..])
        else {
            return self.call(callee, &[argument], site).map(Some);
        };
        let frame = self.stack.len();
        self.stack.push(argument);
        let result = self.deeper(|machine| {
            machine.open_frame(function, callee, frame)?;
            let subject = machine.eval(subject, frame)?;
            let body = machine.select(cases, subject, frame)?;
            body.map(|body| machine.eval(body, frame)).transpose()
        });
        self.stack.truncate(frame);
        result
    }

    /// Calls a function on the top of the stack, from `base` on, and takes that off.
    pub(super) fn invoke(&mut self, callee: Value, base: usize, site: Span) -> Result<Value, Halt> {
        let pending = match self.recall(callee, base) {
            Recall::Unknown(pending) => pending,
            Recall::Known(result) => {
                self.stack.truncate(base);
                return self.spend(4).map(|()| result);
            }
        };
        let first = self.calls.len();
        let mut result = self.run(callee, base, site);
        if let Ok(value) = &mut result
            && value.as_parser().is_some()
        {
            *value = (first..self.calls.len()).rfold(*value, |value, open| self.name(value, open));
        }
        if let (Some(call), Ok(value)) = (pending, &result) {
            self.remember(call, *value);
        }
        self.calls.truncate(first);
        self.stack.truncate(base);
        result
    }

    /// Makes a parser the rule that an open call stands for.
    fn name(&mut self, value: Value, open: usize) -> Value {
        let Activation { callee, frame, arity, .. } = self.calls[open];
        let lambda = self.function_of(callee).map(|function| &function.lambda);
        let name = lambda.and_then(|lambda| Some((lambda.name?, lambda.body.span)));
        let (Some(parser), Some((definition, site))) = (value.as_parser(), name) else {
            return value;
        };
        let arguments = Values::from_slice(&self.stack[frame..frame + arity]);
        let name = self.rule_name(definition, arguments);
        self.heap.name_parser(parser, name, site).into()
    }

    pub(super) fn rule_name(&mut self, definition: DefId, mut arguments: Values) -> RuleName {
        arguments.retain(|argument| *argument != Value::UNIT);
        RuleName { definition, arguments: self.heap.tuple(&arguments) }
    }

    fn run(&mut self, mut callee: Value, mut frame: usize, mut site: Span) -> Result<Value, Halt> {
        let program = Arc::clone(&self.program);
        let first = self.calls.len();
        let mut chain = super::cycle::Chain::default();
        loop {
            let arity = self.stack.len() - frame;
            let function = match self.heap.view(callee) {
                View::Compound(Tag::Closure(id), _) => Some(program.function(id)),
                _ => None,
            };
            let flow = match function.filter(|it| it.lambda.parameters.len() == arity) {
                None => self.adapt(callee, frame, site)?,
                Some(function) => {
                    if let Some(deferred) = self.check_for_cycle(callee, frame, site)? {
                        return Ok(deferred);
                    }
                    self.calls.push(Activation { callee, frame, arity, context: self.context });
                    self.open_frame(function, callee, frame)?;
                    self.eval_tail(&function.lambda.body, frame)?
                }
            };
            let base;
            (callee, base, site) = match flow {
                Flow::Value(value) => return Ok(value),
                Flow::Call { callee, base, site } => (callee, base, site),
            };
            if self.calls.len() - first <= KEPT_TAIL_CALLS {
                frame = base;
            } else if let Some(finished) = self.calls.pop() {
                frame = finished.frame;
                self.stack.drain(frame..base);
                if chain.repeats(callee, &self.stack[frame..], self.context.writes) {
                    return Err(self.endless(first, site));
                }
            }
        }
    }

    #[inline]
    fn open_frame(&mut self, function: &Function, callee: Value, frame: usize) -> Result<(), Halt> {
        self.spend(2 + u64::from(function.frame_size) / 4)?;
        self.stack.resize(frame + function.frame_size as usize, Value::UNIT);
        for (&slot, &value) in function.captures.iter().zip(self.heap.parts(callee)) {
            self.stack[frame + slot as usize] = value;
        }
        for &(slot, sibling) in &function.siblings {
            let captured = Values::from_slice(self.heap.parts(callee));
            self.stack[frame + slot as usize] =
                self.new_compound(Tag::Closure(sibling), &captured)?;
        }
        for (slot, parameter) in (frame..).zip(&function.lambda.parameters) {
            let argument = self.stack[slot];
            if !self.matches(&parameter.pattern, argument, frame)? {
                return Err(self.unmatched(argument, parameter.pattern.span));
            }
        }
        Ok(())
    }

    /// A call of anything but a closure on just as many arguments as it has parameters.
    fn adapt(&mut self, callee: Value, base: usize, site: Span) -> Result<Flow, Halt> {
        self.spend(2)?;
        let mut arguments: Values = self.stack.drain(base..).collect();
        if let View::Compound(Tag::Partial, [function, earlier @ ..]) = self.heap.view(callee) {
            arguments.insert_from_slice(0, earlier);
            return Ok(self.tail_call(*function, None, &arguments, site));
        }
        if self.is_thunk(callee) {
            let callee = self.force(callee, site)?;
            return Ok(self.tail_call(callee, None, &arguments, site));
        }
        let Some(arity) = self.function_of(callee).map(|it| it.lambda.parameters.len()) else {
            return self.call_value(callee, &arguments, site);
        };
        if self.program.dialect == Dialect::OCaml {
            let Some((now, later)) = arguments.split_at_checked(arity) else {
                arguments.insert(0, callee);
                return self.new_compound(Tag::Partial, &arguments).map(Flow::Value);
            };
            let result = self.call(callee, now, site)?;
            return Ok(self.tail_call(result, None, later, site));
        }
        // Scala passes several arguments as a tuple, and a tuple as several, as the function needs.
        let arguments = match (arity, &arguments[..]) {
            (1, _) => Values::from_slice(&[self.heap.tuple(&arguments)]),
            (_, &[only]) if matches!(self.heap.view(only), View::Compound(Tag::Tuple, parts) if parts.len() == arity) => {
                Values::from_slice(self.heap.parts(only))
            }
            (_, given) => {
                let given = given.len();
                let message = format!("this function takes {arity} arguments, but gets {given}");
                return Err(Halt::error(site, message));
            }
        };
        Ok(self.tail_call(callee, None, &arguments, site))
    }
}
