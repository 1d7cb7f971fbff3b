//! How infix operators group, in expressions and patterns alike.

use super::arguments::Arguments;
use super::node::{Node, joined};
use super::{Lowering, Typed};
use crate::lang::Type;
use crate::source::Span;

pub(super) enum Grouped<'t> {
    Operand(Node<'t>),
    Operation(Box<Grouped<'t>>, Node<'t>, Box<Grouped<'t>>, Span),
}

impl<'t> Grouped<'t> {
    /// Regroups a chain by the language's own rule, whatever the syntax tree made of it.
    pub fn new(chain: Node<'t>) -> Self {
        let (mut operands, mut operators) = (Vec::new(), Vec::<Node<'t>>::new());
        let mut pending = vec![(chain, false)];
        while let Some((node, is_operator)) = pending.pop() {
            if is_operator {
                let binds_first = |earlier: &mut Node| {
                    let (left, right) = (precedence(earlier.name()), precedence(node.name()));
                    left > right || (left == right && !node.name().ends_with(':'))
                };
                while let Some(earlier) = operators.pop_if(binds_first) {
                    reduce(&mut operands, earlier);
                }
                operators.push(node);
            } else if node.kind() == chain.kind()
                && let [Some(left), Some(operator), Some(right)] =
                    ["left", "operator", "right"].map(|it| node.field(it))
            {
                pending.extend([(right, false), (operator, true), (left, false)]);
            } else {
                operands.push(Self::Operand(node));
            }
        }
        operators.into_iter().rev().for_each(|operator| reduce(&mut operands, operator));
        operands.pop().unwrap_or(Self::Operand(chain))
    }

    pub fn span(&self) -> Span {
        match self {
            Self::Operand(node) => node.span(),
            Self::Operation(.., span) => *span,
        }
    }
}

fn reduce<'t>(operands: &mut Vec<Grouped<'t>>, operator: Node<'t>) {
    if let (Some(right), Some(left)) = (operands.pop(), operands.pop()) {
        let span = joined(left.span(), right.span());
        operands.push(Grouped::Operation(Box::new(left), operator, Box::new(right), span));
    }
}

pub(super) fn is_assignment(operator: &str) -> bool {
    operator.ends_with('=') && !operator.starts_with('=') && !matches!(operator, "<=" | ">=" | "!=")
}

fn precedence(operator: &str) -> usize {
    const LEVELS: [&str; 8] = ["|", "^", "&", "=!", "<>", ":", "+-", "*/%"];
    match operator.chars().next().unwrap_or('_') {
        _ if is_assignment(operator) => 0,
        first if first.is_alphabetic() || matches!(first, '$' | '_') => 1,
        first => 2 + LEVELS.iter().position(|level| level.contains(first)).unwrap_or(LEVELS.len()),
    }
}

impl<'t> Lowering<'t> {
    pub(super) fn infix(&mut self, node: Node<'t>, want: &Type) -> Typed {
        match Grouped::new(node) {
            Grouped::Operand(_) => self.unsupported_node(node),
            grouped => self.grouped(&grouped, want),
        }
    }

    pub(super) fn grouped(&mut self, grouped: &Grouped<'t>, want: &Type) -> Typed {
        let (left, operator, right, span) = match grouped {
            Grouped::Operand(node) => return self.operand(*node, want),
            Grouped::Operation(left, operator, right, span) => {
                (&**left, *operator, &**right, *span)
            }
        };
        let name = operator.name();
        if let (true, &Grouped::Operand(target)) =
            (is_assignment(name) && name != ">>=" && !self.methods.contains_key(name), left)
            && !self.names_buffer(target)
        {
            return self.assignment(target, span, |it, _| {
                let (old, change) = (it.any(target).expr, it.grouped(right, &Type::Unknown).expr);
                old.method(&name[..name.len() - 1], vec![change], span).into()
            });
        }
        let (receiver, argument) = if name.ends_with(':') { (right, left) } else { (left, right) };
        let lists = [match *argument {
            // `text replace (old, new)`.
            Grouped::Operand(tuple) if tuple.is("tuple_expression") && precedence(name) == 1 => {
                Arguments::Written(tuple)
            }
            _ => Arguments::Operand(argument),
        }];
        if let Grouped::Operand(owner) = receiver
            && let Some(meanings) = self.static_member(*owner, operator).filter(|it| !it.is_empty())
        {
            return self.call_meanings(&meanings, name, operator.span(), &lists, want, span);
        }
        let keeps_type =
            matches!(name, "::" | ":::" | "++") && want.name().is_some_and(Type::is_sequence);
        let receiver =
            stacker::maybe_grow(super::expr::STACK_MARGIN, super::expr::STACK_SEGMENT, || {
                self.grouped(receiver, if keeps_type { want } else { &Type::Unknown })
            });
        let typed = operator.type_after().map(Arguments::TypeName);
        self.method_call(receiver, operator, &[typed.as_slice(), &lists].concat(), want, span)
    }
}
