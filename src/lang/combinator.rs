//! The ways in which code builds parsers.

use std::sync::Arc;

use super::budget::INTERNING;
use super::eval::Values;
use super::{
    Atom, Conversion, Dialect, FnId, Halt, Keep, Kind, Machine, Parser, ParserNode, RestForm, Tag,
    Type, Value, View,
};
use crate::source::Span;

/// The operands of each are named in its comment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Combinator {
    /// A string.
    Literal,
    /// A pattern, as a string or a regex.
    Regex,
    Any,
    /// A character or a token.
    Exactly,
    /// A test.
    Satisfying,
    /// A test or a value, whichever it turns out to be: Scala's `elem`.
    Element,
    /// A function to an option.
    Through,
    End,
    /// A value.
    Success,
    Failure,
    /// A function from the rest to pairs.
    HandWritten(RestForm),
    /// Two parsers.
    Sequence(Keep),
    /// Any number of parsers.
    Choice,
    /// A parser and a function.
    Map,
    /// A parser and a test.
    Filter,
    /// A parser and a function to a parser.
    Bind,
    /// A parser.
    Many,
    /// A parser.
    Many1,
    /// A parser.
    Optional,
    /// A thunk; or anything else that stands for a parser, which is then placed at this expression.
    Defer,
}

impl Combinator {
    /// What a method means on a parser. The receiver is the first operand.
    pub fn of_method(name: &str, arguments: usize) -> Option<Self> {
        Some(match (name, arguments) {
            ("~", 1) => Self::Sequence(Keep::Both),
            ("~>", 1) => Self::Sequence(Keep::Right),
            ("<~", 1) => Self::Sequence(Keep::Left),
            ("||" | "|", 1) => Self::Choice,
            ("map" | "==>" | "^^", 1) => Self::Map,
            ("filter" | "withFilter", 1) => Self::Filter,
            ("flatMap" | ">>=", 1) => Self::Bind,
            ("many", 0) => Self::Many,
            ("many1", 0) => Self::Many1,
            ("optional", 0) => Self::Optional,
            _ => return None,
        })
    }
}

impl Machine {
    /// `place` gives the span of each operand.
    pub(super) fn combine(
        &mut self,
        combinator: Combinator,
        operands: &[Value],
        place: impl Fn(usize) -> Span,
        site: Span,
    ) -> Result<Value, Halt> {
        self.spend(2 * INTERNING)?;
        let parser =
            |machine: &mut Self, index: usize| machine.as_parser(operands[index], place(index));
        let value = |machine: &mut Self, index: usize| machine.force(operands[index], place(index));
        let kind = match combinator {
            Combinator::Literal => {
                self.expect_text(operands[0], place(0))?;
                Kind::Atom(Atom::Literal(operands[0]))
            }
            Combinator::Regex => {
                Kind::Atom(Atom::Regex(self.expect_pattern(operands[0], place(0))?))
            }
            Combinator::Any => Kind::Atom(Atom::Any),
            Combinator::Element if self.is_test(operands[0]) => {
                Kind::Atom(Atom::Satisfying(operands[0]))
            }
            Combinator::Exactly | Combinator::Element => Kind::Atom(Atom::Exactly(operands[0])),
            Combinator::Satisfying => Kind::Atom(Atom::Satisfying(operands[0])),
            Combinator::Through => Kind::Atom(Atom::Through(operands[0])),
            Combinator::End => Kind::Atom(Atom::End),
            Combinator::Success => Kind::Atom(Atom::Success(value(self, 0)?)),
            Combinator::Failure => Kind::Atom(Atom::Failure),
            Combinator::HandWritten(rest) => {
                Kind::Atom(Atom::HandWritten { function: operands[0], rest })
            }
            Combinator::Sequence(keep) => {
                Kind::Sequence { left: parser(self, 0)?, right: parser(self, 1)?, keep }
            }
            Combinator::Choice => {
                let mut alternatives = Vec::new();
                for index in 0..operands.len() {
                    let operand = parser(self, index)?;
                    match *self.heap.parser(operand) {
                        ParserNode { kind: Kind::Choice(earlier), rule: None, .. }
                            if index == 0 =>
                        {
                            alternatives.extend(self.heap.parts(earlier));
                        }
                        _ => alternatives.push(operand.into()),
                    }
                }
                Kind::Choice(self.new_compound(Tag::Tuple, &alternatives)?)
            }
            Combinator::Map => Kind::Map { inner: parser(self, 0)?, action: value(self, 1)? },
            Combinator::Filter => Kind::Filter { inner: parser(self, 0)?, test: value(self, 1)? },
            Combinator::Bind => Kind::Bind { inner: parser(self, 0)?, build: value(self, 1)? },
            Combinator::Many => Kind::Many(parser(self, 0)?),
            Combinator::Many1 => {
                let left = parser(self, 0)?;
                Kind::Sequence { left, right: self.node(Kind::Many(left), site), keep: Keep::Cons }
            }
            Combinator::Optional => {
                let inner = parser(self, 0)?;
                let action = self.heap.compound(Tag::Closure(FnId::SOME), &[]);
                let none = self.new_option(None);
                let kinds = [Kind::Map { inner, action }, Kind::Atom(Atom::Success(none))];
                let alternatives = kinds.map(|kind| self.node(kind, site).into());
                Kind::Choice(self.heap.tuple(&alternatives))
            }
            Combinator::Defer if self.is_thunk(operands[0]) => Kind::Deferred(operands[0]),
            Combinator::Defer => {
                let parser = self.as_parser(operands[0], site)?;
                return Ok(self.placed(parser.into(), site));
            }
        };
        Ok(self.node(kind, site).into())
    }

    fn node(&mut self, kind: Kind, site: Span) -> Parser {
        self.heap.add_parser(ParserNode { kind, site, rule: None })
    }

    fn is_test(&self, value: Value) -> bool {
        self.is_function(value) || matches!(self.heap.view(value), View::Compound(Tag::Set, _))
    }

    /// The parser that a value stands for: itself, an object with a `parse` method, an OCaml
    /// function on the input, or whatever the file's conversions make of it.
    pub fn as_parser(&mut self, value: Value, site: Span) -> Result<Parser, Halt> {
        if let Some(parser) = value.as_parser() {
            return Ok(parser);
        }
        if self.is_thunk(value) {
            return Ok(self.node(Kind::Deferred(value), site));
        }
        let program = Arc::clone(&self.program);
        if let View::Compound(Tag::Constructor(id), parts) = self.heap.view(value)
            && let class = program.constructor(id)
            && let Some(parse) = class.parse_method()
        {
            let fields = parts.iter().take(class.fields.len()).copied().collect();
            let rule = class.definition.map(|definition| self.rule_name(definition, fields));
            let input = program.lambda_of(parse).and_then(|lambda| lambda.parameters.get(1));
            let wants_list = input.and_then(|it| it.declared.name()).is_some_and(Type::is_sequence);
            let rest = if wants_list { RestForm::List } else { RestForm::Text };
            let method = self.demand(parse.function, site)?;
            let function = self.heap.compound(Tag::Partial, &[method, value]);
            let kind = Kind::Atom(Atom::HandWritten { function, rest });
            return Ok(self.heap.add_parser(ParserNode { kind, site, rule }));
        }
        if let Some(conversion) =
            self.conversions_of(&program, value, site, |to| to.is("Parser")).first()
        {
            let converted = self.apply_conversion(conversion, value, site)?;
            return self.deeper(|machine| machine.as_parser(converted, site));
        }
        let (atom, rule) = match (program.dialect, self.heap.view(value)) {
            (Dialect::OCaml, View::Compound(tag @ (Tag::Closure(_) | Tag::Partial), parts)) => {
                let (function, given) = match (tag, parts) {
                    (Tag::Partial, [function, given @ ..]) => (*function, given.into()),
                    _ => (value, Values::new()),
                };
                let name = self.function_of(function).and_then(|function| function.lambda.name);
                let atom = Atom::HandWritten { function: value, rest: RestForm::List };
                (atom, name.map(|definition| self.rule_name(definition, given)))
            }
            (Dialect::OCaml, _) => return Err(self.mismatch("a parser", value, site)),
            (_, View::Text(_)) => (Atom::Literal(value), None),
            (_, View::Char(_)) => (Atom::Exactly(value), None),
            (_, View::Compound(Tag::Regex, &[pattern])) => (Atom::Regex(pattern), None),
            _ => return Err(self.not_a_parser(value, site)),
        };
        Ok(self.heap.add_parser(ParserNode { kind: Kind::Atom(atom), site, rule }))
    }

    pub(super) fn not_a_parser(&self, value: Value, site: Span) -> Halt {
        let mut halt = self.mismatch("a parser", value, site);
        if let (Halt::Error(error), View::Compound(Tag::Constructor(_), _)) =
            (&mut halt, self.heap.view(value))
        {
            error.help = Some(
                "to match a token, write `elem(…)` around it, or add an implicit conversion".into(),
            );
        }
        halt
    }

    pub(super) fn is_parser(&self, value: Value) -> bool {
        match self.heap.view(value) {
            View::Compound(Tag::Constructor(id), _) => {
                self.program.constructor(id).parse_method().is_some()
            }
            view => matches!(view, View::Parser(_)),
        }
    }

    /// Whether it is a parser, or the file converts it to one.
    pub(super) fn stands_for_parser(&self, value: Value) -> bool {
        let converts = |it: &Conversion| it.to.is("Parser") && self.conforms(value, &it.from);
        self.is_parser(value) || self.program.conversions.iter().any(converts)
    }

    /// Whether it is a parser where the file does not say otherwise.
    pub(super) fn is_literal_parser(&self, value: Value) -> bool {
        matches!(
            self.heap.view(value),
            View::Text(_) | View::Char(_) | View::Compound(Tag::Regex, _)
        )
    }
}
