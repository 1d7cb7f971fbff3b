//! Evaluating expressions.

use super::budget::INTERNING;
use super::{
    Case, Combinator, CtorId, Expr, ExprKind, FnId, Halt, Literal, Local, Machine, MethodCall,
    RuleName, Statement, Tag, Value,
};
use crate::source::Span;

/// How an expression in tail position ends.
#[derive(Clone, Copy)]
pub(super) enum Flow {
    Value(Value),
    /// A call still to be made. Its arguments are the top of the stack, from `base` on.
    Call {
        callee: Value,
        base: usize,
        site: Span,
    },
}

/// The exception that Scala throws where a built-in fails with these words.
const ERROR_CLASSES: [(&str, &str); 8] = [
    ("no pattern matches", "MatchError"),
    ("is not an integer", "NumberFormatException"),
    ("is not a number", "NumberFormatException"),
    ("division by zero", "ArithmeticException"),
    ("is out of range", "IndexOutOfBoundsException"),
    ("of an empty collection", "NoSuchElementException"),
    ("`get` of None", "NoSuchElementException"),
    ("the map has no key", "NoSuchElementException"),
];

/// Evaluated arguments, which are seldom many.
pub(super) type Values = smallvec::SmallVec<[Value; 4]>;

impl Machine {
    /// `frame` is where the variables of the enclosing function start on the stack.
    #[inline]
    pub(super) fn eval(&mut self, expr: &Expr, frame: usize) -> Result<Value, Halt> {
        match expr.kind {
            ExprKind::Local(local) => Ok(self.stack[frame + local.slot as usize]),
            _ => self.eval_nested(expr, frame),
        }
    }

    fn eval_nested(&mut self, expr: &Expr, frame: usize) -> Result<Value, Halt> {
        self.deeper(|machine| {
            let flow = machine.eval_tail(expr, frame)?;
            machine.finish(flow)
        })
    }

    #[inline]
    pub(super) fn finish(&mut self, flow: Flow) -> Result<Value, Halt> {
        match flow {
            Flow::Value(value) => Ok(value),
            Flow::Call { callee, base, site } => self.invoke(callee, base, site),
        }
    }

    pub(super) fn eval_tail(&mut self, mut expr: &Expr, frame: usize) -> Result<Flow, Halt> {
        loop {
            self.spend(1)?;
            let site = expr.span;
            expr = match &expr.kind {
                ExprKind::Ascribe(inner, _) => inner,
                ExprKind::If(parts) => {
                    let [test, yes, no] = &**parts;
                    let truth = self.eval(test, frame)?;
                    if self.expect_bool(truth, test.span)? { yes } else { no }
                }
                ExprKind::Match(subject, cases) => {
                    let subject = self.strictly(|machine| machine.eval(subject, frame))?;
                    let body = self.select(cases, subject, frame)?;
                    body.ok_or_else(|| self.unmatched(subject, site))?
                }
                ExprKind::Block(statements, result) => {
                    self.strictly(|machine| {
                        statements.iter().try_for_each(|it| machine.execute(it, frame))
                    })?;
                    result
                }
                ExprKind::Call(function, arguments) => {
                    let callee = self.eval(function, frame)?;
                    let base = self.push_all(arguments, frame)?;
                    return Ok(Flow::Call { callee, base, site });
                }
                ExprKind::Method(call) => return self.eval_method(call, frame, site),
                _ => return self.eval_value(expr, frame).map(Flow::Value),
            };
        }
    }

    /// The expressions that have no part in tail position.
    fn eval_value(&mut self, expr: &Expr, frame: usize) -> Result<Value, Halt> {
        let site = expr.span;
        match &expr.kind {
            ExprKind::Literal(literal) => self.literal(literal),
            ExprKind::Global(definition) => self.demand(*definition, site),
            ExprKind::Closure(function, captured) => self.close(*function, captured, frame),
            ExprKind::Force(thunk) => {
                let thunk = self.eval(thunk, frame)?;
                self.force(thunk, site)
            }
            ExprKind::Builtin(builtin, arguments) => {
                let arguments = self.eval_all(arguments, frame)?;
                (builtin.run)(self, &arguments, site)
            }
            ExprKind::Combinator(combinator, operands) => {
                let values = self.eval_all(operands, frame)?;
                self.combine(*combinator, &values, |index| operands[index].span, site)
            }
            ExprKind::Tuple(parts) => self.eval_compound(Tag::Tuple, parts, frame),
            ExprKind::Construct(id, parts) => {
                self.eval_compound(Tag::Constructor(*id), parts, frame)
            }
            ExprKind::List(items) => {
                let items = self.eval_all(items, frame)?;
                self.new_list(&items)
            }
            ExprKind::Try(body, cases) => self.eval_try(body, cases, frame),
            ExprKind::Convert(inner, wanted) => {
                let value = self.eval(inner, frame)?;
                self.convert(value, wanted, site)
            }
            ExprKind::Named(definition, inner) => {
                let value = self.eval(inner, frame)?;
                let name = RuleName { definition: *definition, arguments: Value::UNIT };
                Ok(value
                    .as_parser()
                    .map_or(value, |it| self.heap.name_parser(it, name, site).into()))
            }
            ExprKind::Unreadable(diagnostic) => Err(Halt::Unreadable(diagnostic.clone())),
            _ => self.eval(expr, frame),
        }
    }

    fn literal(&mut self, literal: &Literal) -> Result<Value, Halt> {
        Ok(match literal {
            Literal::Bool(truth) => (*truth).into(),
            Literal::Int(int) => self.heap.int(*int),
            Literal::BigInt(int) => self.new_big_int((**int).clone())?,
            Literal::Float(float) => self.heap.float(*float),
            Literal::Char(character) => (*character).into(),
            Literal::Text(text) => {
                self.spend_on_bytes(text.len())?;
                self.heap.text(text)
            }
        })
    }

    /// Evaluates something that is needed now, as against the receiver of a combinator.
    #[inline]
    pub(super) fn strictly<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> T {
        self.context.strict += 1;
        let result = run(self);
        self.context.strict -= 1;
        result
    }

    /// Returns where on the stack the values start.
    fn push_all(&mut self, exprs: &[Expr], frame: usize) -> Result<usize, Halt> {
        let base = self.stack.len();
        self.strictly(|machine| {
            for expr in exprs {
                let value = machine.eval(expr, frame)?;
                machine.stack.push(value);
            }
            Ok(base)
        })
    }

    #[inline]
    fn eval_all(&mut self, exprs: &[Expr], frame: usize) -> Result<Values, Halt> {
        self.strictly(|machine| {
            let mut values = Values::new();
            for expr in exprs {
                values.push(machine.eval(expr, frame)?);
            }
            Ok(values)
        })
    }

    fn eval_compound(&mut self, tag: Tag, parts: &[Expr], frame: usize) -> Result<Value, Halt> {
        let parts = self.eval_all(parts, frame)?;
        self.new_compound(tag, &parts)
    }

    fn close(&mut self, function: FnId, captured: &[Local], frame: usize) -> Result<Value, Halt> {
        let values: Values =
            captured.iter().map(|it| self.stack[frame + it.slot as usize]).collect();
        self.new_compound(Tag::Closure(function), &values)
    }

    fn execute(&mut self, statement: &Statement, frame: usize) -> Result<(), Halt> {
        match statement {
            Statement::Let(pattern, value) => {
                let value = self.eval(value, frame)?;
                if !self.matches(pattern, value, frame)? {
                    return Err(self.unmatched(value, pattern.span));
                }
            }
            Statement::Recursive(members, captured) => {
                for (local, function) in members {
                    self.stack[frame + local.slot as usize] =
                        self.close(*function, captured, frame)?;
                }
            }
        }
        Ok(())
    }

    fn eval_method(&mut self, call: &MethodCall, frame: usize, site: Span) -> Result<Flow, Halt> {
        let combines =
            call.in_rule && Combinator::of_method(&call.name, call.arguments.len()).is_some();
        self.context.receivers += u32::from(combines);
        let receiver = self.eval(&call.receiver, frame);
        self.context.receivers -= u32::from(combines);
        let receiver = receiver?;
        let arguments = self.eval_all(&call.arguments, frame)?;
        let message =
            super::dispatch::Message { receiver, name: &call.name, arguments: &arguments, site };
        self.dispatch(message, Some(call))
    }

    fn eval_try(&mut self, body: &Expr, cases: &[Case], frame: usize) -> Result<Value, Halt> {
        let top = self.stack.len();
        let result = self.eval(body, frame);
        let Err(halt @ Halt::Error(error)) = &result else { return result };
        self.stack.truncate(top);
        self.spend(8 * INTERNING)?;
        let exception = match &self.thrown {
            Some((exception, cause)) if cause == halt => *exception,
            _ => {
                let class = ERROR_CLASSES.iter().find(|(words, _)| error.message.contains(words));
                let class = self.heap.text(class.map_or("RuntimeException", |(_, class)| class));
                let message = self.new_text(&error.message)?;
                self.heap.compound(Tag::Constructor(CtorId::EXCEPTION), &[message, class])
            }
        };
        match self.select(cases, exception, frame)? {
            Some(handler) => self.eval(handler, frame),
            None => result,
        }
    }
}
