//! Choosing a method. Scala does it by static types; the values at hand tell almost as much.

use std::sync::Arc;

use super::eval::{Flow, Values};
use super::expect::SHOWN;
use super::{
    Combinator, Dialect, ExprKind, Halt, Lambda, Machine, Method, MethodCall, Mode, Program, Tag,
    Type, Value, View,
};
use crate::source::{Code, Diagnostic, Span};

/// `receiver.name(arguments)`, evaluated.
#[derive(Clone, Copy)]
pub(super) struct Message<'a> {
    pub receiver: Value,
    pub name: &'a str,
    pub arguments: &'a [Value],
    pub site: Span,
}

impl Machine {
    /// Calls a method by its Scala name: `+`, `<`, `==`, `::`, `++`, `length`, `map`, `toInt`, ….
    pub fn method(
        &mut self,
        receiver: Value,
        name: &str,
        arguments: &[Value],
        site: Span,
    ) -> Result<Value, Halt> {
        self.deeper(|machine| {
            let flow = machine.dispatch(Message { receiver, name, arguments, site }, None)?;
            machine.finish(flow)
        })
    }

    pub(super) fn dispatch(
        &mut self,
        message: Message<'_>,
        call: Option<&MethodCall>,
    ) -> Result<Flow, Halt> {
        self.spend(1)?;
        let Message { receiver, name, arguments, site } = message;
        let in_rule = call.is_some_and(|call| call.in_rule);
        if let Some(flow) = self.member(message, in_rule)? {
            return Ok(flow);
        }
        // In a rule, `'a' | 'b'` is a choice; but `"a".map(f)` is still the string's own method.
        let combines = in_rule
            && !name.starts_with(char::is_alphabetic)
            && Combinator::of_method(name, arguments.len()).is_some();
        let parser_first = combines || self.is_parser(receiver);
        if !parser_first && let Some(value) = self.built_in_method(message)? {
            return Ok(Flow::Value(value));
        }
        if parser_first
            && self.stands_for_parser(receiver)
            && let Some(flow) = self.parser_member(message, call)?
        {
            return Ok(flow);
        }
        let program = Arc::clone(&self.program);
        if let Some(flow) = self.extension(&program, message, in_rule, combines)? {
            return Ok(flow);
        }
        let offers = |to: &Type| !combines && program.offers(to, name);
        for conversion in self.conversions_of(&program, receiver, site, offers) {
            let place = call.map_or(site, |call| call.receiver.span);
            let receiver = self.apply_conversion(conversion, receiver, place)?;
            let message = Message { receiver, ..message };
            if let Some(flow) = self.member(message, in_rule)? {
                return Ok(flow);
            }
            if let Some(flow) = self.extension(&program, message, in_rule, false)? {
                return Ok(flow);
            }
        }
        let is_terminal = self.stands_for_parser(receiver) || self.is_literal_parser(receiver);
        if is_terminal && let Some(flow) = self.parser_member(message, call)? {
            return Ok(flow);
        }
        if parser_first && let Some(value) = self.built_in_method(message)? {
            return Ok(Flow::Value(value));
        }
        // `pairs.contains(a, b)` passes a tuple.
        if arguments.len() > 1 && matches!(name, "contains" | "indexOf" | "get" | "apply") {
            let tuple = [self.heap.tuple(arguments)];
            return self.dispatch(Message { arguments: &tuple, ..message }, None);
        }
        // `words.tail(0)` applies the result of a method that takes no arguments.
        if !arguments.is_empty()
            && name != "apply"
            && let Some(result) = self.built_in_method(Message { arguments: &[], ..message })?
        {
            return Ok(self.tail_call(result, None, arguments, site));
        }
        Err(self.no_such_method(message))
    }

    /// What the file adds to parsers, or else what is built in.
    fn parser_member(
        &mut self,
        message: Message<'_>,
        call: Option<&MethodCall>,
    ) -> Result<Option<Flow>, Halt> {
        let program = Arc::clone(&self.program);
        let own = program.extensions.iter().filter(|it| it.receiver.is("Parser"));
        if own.clone().any(|method| method.name == message.name) {
            let place = call.map_or(message.site, |call| call.receiver.span);
            let receiver = self.as_parser(message.receiver, place)?.into();
            if let Some(flow) = self.choose(own, Message { receiver, ..message }, true)? {
                return Ok(Some(flow));
            }
        }
        Ok(self.parser_method(message, call)?.map(Flow::Value))
    }

    /// A method or a field of the receiver's own class.
    fn member(&mut self, message: Message<'_>, in_rule: bool) -> Result<Option<Flow>, Halt> {
        let View::Compound(Tag::Constructor(id), parts) = self.heap.view(message.receiver) else {
            return Ok(None);
        };
        let class = self.program.constructor(id);
        if let Some((_, &field)) =
            class.fields.iter().zip(parts).find(|it| it.0.name == message.name)
        {
            let field = self.force(field, message.site)?;
            return Ok(Some(match message.arguments {
                [] => Flow::Value(field),
                arguments => self.tail_call(field, None, arguments, message.site),
            }));
        }
        if class.methods.is_empty() {
            return Ok(None);
        }
        let program = Arc::clone(&self.program);
        self.choose(program.constructor(id).methods.iter(), message, in_rule)
    }

    /// With `for_parser`, only one that builds a parser will do.
    fn extension(
        &mut self,
        program: &Program,
        message: Message<'_>,
        in_rule: bool,
        for_parser: bool,
    ) -> Result<Option<Flow>, Halt> {
        self.spend(program.extensions.len() as u64 / 4)?;
        let builds_parser =
            |it: &Method| program.lambda_of(it).is_some_and(|it| it.result.is("Parser"));
        let fits = |it: &&Method| {
            it.name == message.name
                && self.conforms(message.receiver, &it.receiver)
                && (!for_parser || builds_parser(it))
        };
        let mut candidates: Vec<_> = program.extensions.iter().filter(fits).collect();
        candidates.sort_by_key(|it| {
            (it.receiver == Type::Unknown, program.distance(it.function, message.site))
        });
        self.choose(candidates.into_iter(), message, in_rule)
    }

    /// Calls the best of some methods, if any has the message's name and takes its arguments.
    fn choose<'p>(
        &mut self,
        methods: impl Iterator<Item = &'p Method>,
        message: Message<'_>,
        in_rule: bool,
    ) -> Result<Option<Flow>, Halt> {
        let Message { receiver, name, arguments, site } = message;
        let program = Arc::clone(&self.program);
        let named = methods.filter(|method| method.name == name);
        let mut candidates: smallvec::SmallVec<[_; 2]> =
            named.filter_map(|it| Some((it.function, program.lambda_of(it)?))).collect();
        let takes = |lambda: &Lambda| lambda.parameters.len() - 1;
        narrow(&mut candidates, |(_, lambda)| takes(lambda) == arguments.len());
        narrow(&mut candidates, |(_, lambda)| lambda.result.is("Parser") == in_rule);
        let mut arguments = Values::from_slice(arguments);
        for (index, argument) in (1..).zip(&mut arguments) {
            let by_name = |it: &Lambda| it.parameters.get(index).is_some_and(|it| it.by_name);
            narrow(&mut candidates, |(_, lambda)| by_name(lambda) && self.is_thunk(*argument));
            if candidates.first().is_some_and(|(_, lambda)| !by_name(lambda)) {
                *argument = self.strictly(|machine| machine.force(*argument, site))?;
                narrow(&mut candidates, |(_, lambda)| {
                    let parameter = lambda.parameters.get(index);
                    parameter.is_some_and(|it| self.conforms(*argument, &it.declared))
                });
            }
        }
        let Some(&(function, lambda)) = candidates.first() else { return Ok(None) };
        let function = self.demand(function, site)?;
        Ok(match takes(lambda) {
            count if count == arguments.len() => {
                Some(self.tail_call(function, Some(receiver), &arguments, site))
            }
            0 => {
                let result = self.call(function, &[receiver], site)?;
                Some(self.tail_call(result, None, &arguments, site))
            }
            // The method itself, as a function.
            _ if arguments.is_empty() => {
                Some(Flow::Value(self.heap.compound(Tag::Partial, &[function, receiver])))
            }
            count if matches!(arguments[..], [tuple] if self.heap.parts(tuple).len() == count) => {
                let parts = Values::from_slice(self.heap.parts(arguments[0]));
                Some(self.tail_call(function, Some(receiver), &parts, site))
            }
            1 => {
                let tuple = self.heap.tuple(&arguments);
                Some(self.tail_call(function, Some(receiver), &[tuple], site))
            }
            _ => None,
        })
    }

    fn parser_method(
        &mut self,
        message: Message<'_>,
        call: Option<&MethodCall>,
    ) -> Result<Option<Value>, Halt> {
        let Message { receiver, name, arguments, site } = message;
        let place = |index: usize| match (call, index.checked_sub(1)) {
            (None, _) => site,
            (Some(call), None) => call.receiver.span,
            (Some(call), Some(index)) => call.arguments[index].span,
        };
        if let Some(combinator) = Combinator::of_method(name, arguments.len()) {
            let operands: Values = [receiver].iter().chain(arguments).copied().collect();
            return self.combine(combinator, &operands, place, site).map(Some);
        }
        let ("parse" | "apply" | "parse_all" | "parseAll", &[input]) = (name, arguments) else {
            return Ok(None);
        };
        let parser = self.as_parser(receiver, place(0))?;
        let pairs = self.parse_nested(parser, input)?;
        let mut results = self.items(pairs, site)?;
        if matches!(name, "parse_all" | "parseAll") {
            let heap = &self.heap;
            results.retain(|&pair| {
                let rest = heap.parts(pair)[1];
                rest == Value::NIL || heap.as_text(rest) == Some("")
            });
            results.iter_mut().for_each(|pair| *pair = heap.parts(*pair)[0]);
        }
        match self.mode {
            _ if self.program.parsers_give_lists => self.new_list(&results),
            _ if self.program.dialect == Dialect::OCaml => {
                Ok(self.new_option(results.first().copied()))
            }
            Mode::List => self.new_list(&results),
            Mode::Set | Mode::First => self.new_set(results),
        }
        .map(Some)
    }

    /// A call of something that is not a function: a collection, a parser, an object.
    pub(super) fn call_value(
        &mut self,
        receiver: Value,
        arguments: &[Value],
        site: Span,
    ) -> Result<Flow, Halt> {
        if self.program.dialect == Dialect::OCaml && receiver.as_parser().is_none() {
            return Err(self.mismatch("a function", receiver, site));
        }
        self.dispatch(Message { receiver, name: "apply", arguments, site }, None)
    }

    #[cold]
    fn no_such_method(&self, Message { receiver, name, arguments, site }: Message<'_>) -> Halt {
        if name == "apply" {
            return self.mismatch("a function", receiver, site);
        }
        if Combinator::of_method(name, arguments.len()).is_some() && name.contains(['~', '=']) {
            return self.not_a_parser(receiver, site);
        }
        let brief = |value: &Value| self.printer().brief(*value, SHOWN);
        let mut message = format!("`{name}` is not supported on {}", brief(&receiver));
        if !arguments.is_empty() {
            message += &format!(" with {}", Vec::from_iter(arguments.iter().map(brief)).join(", "));
        }
        Halt::Unreadable(Box::new(Diagnostic::error(Code::Unsupported, site, message)))
    }
}

/// Keeps the candidates that pass a test, unless none does.
fn narrow<T: smallvec::Array>(
    candidates: &mut smallvec::SmallVec<T>,
    test: impl Fn(&T::Item) -> bool,
) {
    if candidates.len() > 1 && candidates.iter().any(&test) {
        candidates.retain(|candidate| test(candidate));
    }
}

impl Program {
    pub(super) fn lambda_of(&self, method: &Method) -> Option<&Lambda> {
        match self.body(method.function)?.kind {
            ExprKind::Closure(function, _) => Some(&self.function(function).lambda),
            _ => None,
        }
    }
}
