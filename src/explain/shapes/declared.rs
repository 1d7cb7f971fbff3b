//! The types that the file declares for its parsers.

use rustc_hash::FxHashMap;

use super::Shape;
use crate::explain::code::lambda_of;
use crate::lang::{DefId, ExprKind, Kind, Machine, Parser, Program, Type};
use crate::source::Span;

pub(in crate::explain) struct Declarations {
    /// `p.map[T](f)` and `p: Parser[T]`.
    by_site: FxHashMap<Span, Shape>,
    /// `object X extends Parser[T]`.
    by_class: FxHashMap<DefId, Shape>,
}

impl Declarations {
    pub fn new(program: &Program) -> Self {
        let bodies = program.definitions().filter_map(|(id, _)| program.body(id));
        let by_site = bodies.flat_map(|body| program.walk(body)).filter_map(|expr| {
            let (site, shape) = match &expr.kind {
                ExprKind::Method(call) => (expr.span, Shape::of_type(&call.type_argument)),
                ExprKind::Ascribe(inner, declared) | ExprKind::Convert(inner, declared) => {
                    (inner.span, Shape::of_parser(declared))
                }
                _ => return None,
            };
            (shape != Shape::Unknown).then_some((site, shape))
        });
        let by_class = program.constructors().filter_map(|class| {
            let parser = class.supertypes.iter().find(|supertype| supertype.is("Parser"))?;
            Some((class.definition?, Shape::of_parser(parser)))
        });
        Self { by_site: by_site.collect(), by_class: by_class.collect() }
    }

    pub fn of(&self, machine: &Machine, parser: Parser) -> Shape {
        let node = machine.heap.parser(parser);
        let of_rule = node.rule.map(|rule| match self.by_class.get(&rule.definition) {
            Some(shape) => shape.clone(),
            None => Shape::of_parser(declared_result(&machine.program, rule.definition)),
        });
        let of_action = match node.kind {
            Kind::Map { action, .. } => lambda_of(machine, action).map(|lambda| {
                let mut result = &lambda.body;
                loop {
                    result = match &result.kind {
                        ExprKind::Match(_, cases) if !cases.is_empty() => &cases[0].body,
                        ExprKind::Block(_, result) => result,
                        ExprKind::Ascribe(_, declared) | ExprKind::Convert(_, declared) => {
                            break Shape::of_type(declared);
                        }
                        _ => break Shape::of_type(&lambda.result),
                    };
                }
            }),
            _ => None,
        };
        let all = [of_rule, self.by_site.get(&node.site).cloned(), of_action];
        all.into_iter().flatten().find(|shape| *shape != Shape::Unknown).unwrap_or_default()
    }
}

/// The type of a definition's value, or of its result if it is a function.
pub(in crate::explain) fn declared_result(program: &Program, id: DefId) -> &Type {
    let (mut declared, mut body) = (&program.definition(id).declared, program.body(id));
    while let (Type::Unknown, Some(ExprKind::Closure(function, _))) =
        (declared, body.map(|body| &body.kind))
    {
        let lambda = &program.function(*function).lambda;
        (declared, body) = (&lambda.result, Some(&lambda.body));
    }
    while let Type::Function(_, result) = declared {
        declared = result;
    }
    declared
}
