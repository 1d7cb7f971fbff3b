//! Making functions: which variables each captures, and where each variable lives in its frame.
//!
//! A closure holds its free variables and nothing else, so the same expression on the same values
//! is the same handle. The engine's memo table and its detection of loops depend on that.

use rustc_hash::FxHashMap;

use super::{
    Builtin, Case, Expr, ExprKind, FnId, Lambda, Local, Pattern, PatternKind, Program, Statement,
};
use crate::source::Span;

/// The stack for walking the most deeply nested body that a reader accepts.
const DEEPEST_WALK: usize = 8 << 20;

/// A frame starts with the arguments.
#[derive(Debug)]
pub(crate) struct Function {
    pub lambda: Lambda,
    /// It stands for its result, and is not a function to be called.
    pub is_thunk: bool,
    pub(super) frame_size: u32,
    /// The slot of each value in a closure.
    pub(super) captures: Vec<u32>,
    /// The members of its recursive group that it uses. All of them capture the same values.
    pub(super) siblings: Vec<(u32, FnId)>,
}

impl Program {
    pub fn lambda(&mut self, lambda: Lambda) -> Expr {
        self.closure(lambda, false)
    }

    /// A thunk: `value`, evaluated when it is first needed.
    pub fn delay(&mut self, value: Expr) -> Expr {
        match value.kind {
            // Passing a by-name parameter on must not wrap it, or recursion never meets itself.
            ExprKind::Force(thunk) if matches!(thunk.kind, ExprKind::Local(_)) => *thunk,
            _ => {
                let span = value.span;
                self.closure(Lambda::new(Vec::new(), value, span), true)
            }
        }
    }

    /// `(a, b, …) => body(a, b, …)`, to pass a constructor or a combinator as a function.
    pub fn wrap(&mut self, arity: usize, span: Span, body: impl FnOnce(Vec<Expr>) -> Expr) -> Expr {
        let locals: Vec<_> = (0..arity).map(|_| self.local()).collect();
        let nowhere = Span { end: span.start, ..span };
        let parameters = locals.iter().map(|&local| Pattern::variable(local, nowhere).into());
        let body = body(locals.iter().map(|&local| Expr::local(local, span)).collect());
        self.lambda(Lambda::new(parameters.collect(), body, span))
    }

    pub fn builtin_value(&mut self, builtin: &'static Builtin, span: Span) -> Expr {
        self.wrap(builtin.arity, span, |arguments| Expr::builtin(builtin, arguments, span))
    }

    /// Local definitions that may use each other. One without parameters is a thunk, so each use
    /// of its variable must be [forced](Expr::force).
    pub fn recursive(&mut self, group: Vec<(Local, Lambda)>) -> Statement {
        let ids = (self.functions.len() as u32..).map(FnId);
        let members: Vec<_> = group.iter().map(|(local, _)| *local).zip(ids).collect();
        let by_id: FxHashMap<_, _> = members.iter().map(|(local, id)| (local.id, *id)).collect();
        let mut laid_out = Vec::new();
        let mut captured = Vec::new();
        for (_, mut lambda) in group {
            let frame = Frame::of(&mut lambda);
            captured.extend(frame.free.iter().filter(|local| !by_id.contains_key(&local.id)));
            laid_out.push((lambda, frame));
        }
        captured.sort_by_key(|local: &Local| local.id);
        captured.dedup_by_key(|local| local.id);
        for (lambda, mut frame) in laid_out {
            let sibling = |local: &Local| Some((local.slot, *by_id.get(&local.id)?));
            let siblings = frame.free.iter().filter_map(sibling).collect();
            let captures = captured.iter().map(|local| frame.slot(local.id)).collect();
            let (is_thunk, frame_size) = (lambda.parameters.is_empty(), frame.size);
            self.functions.push(Function { lambda, is_thunk, frame_size, captures, siblings });
        }
        Statement::Recursive(members, captured)
    }

    fn closure(&mut self, lambda: Lambda, is_thunk: bool) -> Expr {
        let span = lambda.span;
        let (function, captured) = self.add_function(lambda, is_thunk);
        Expr::new(ExprKind::Closure(function, captured), span)
    }

    pub(super) fn add_function(
        &mut self,
        mut lambda: Lambda,
        is_thunk: bool,
    ) -> (FnId, Vec<Local>) {
        let Frame { free, size: frame_size, .. } = Frame::of(&mut lambda);
        let (captures, siblings) = (free.iter().map(|local| local.slot).collect(), Vec::new());
        self.functions.push(Function { lambda, is_thunk, frame_size, captures, siblings });
        (FnId(self.functions.len() as u32 - 1), free)
    }
}

#[derive(Default)]
struct Frame {
    slots: FxHashMap<u32, u32>,
    size: u32,
    /// The variables that are used before anything binds them.
    free: Vec<Local>,
}

impl Frame {
    fn of(lambda: &mut Lambda) -> Self {
        let mut frame = Self { size: lambda.parameters.len() as u32, ..Self::default() };
        for (slot, parameter) in (0..).zip(&mut lambda.parameters) {
            if let PatternKind::Variable(local) = parameter.pattern.kind {
                frame.slots.insert(local.id, slot);
            }
            frame.pattern(&mut parameter.pattern);
        }
        stacker::maybe_grow(DEEPEST_WALK, 2 * DEEPEST_WALK, || frame.expr(&mut lambda.body));
        frame
    }

    fn slot(&mut self, id: u32) -> u32 {
        *self.slots.entry(id).or_insert_with(|| {
            self.size += 1;
            self.size - 1
        })
    }

    fn mention(&mut self, local: &mut Local) {
        let is_free = !self.slots.contains_key(&local.id);
        local.slot = self.slot(local.id);
        if is_free {
            self.free.push(*local);
        }
    }

    fn exprs(&mut self, exprs: &mut [Expr]) {
        exprs.iter_mut().for_each(|expr| self.expr(expr));
    }

    fn expr(&mut self, expr: &mut Expr) {
        match &mut expr.kind {
            ExprKind::Literal(_) | ExprKind::Global(_) | ExprKind::Unreadable(_) => {}
            ExprKind::Local(local) => self.mention(local),
            ExprKind::Closure(_, captured) => captured.iter_mut().for_each(|it| self.mention(it)),
            ExprKind::Force(inner)
            | ExprKind::Ascribe(inner, _)
            | ExprKind::Convert(inner, _)
            | ExprKind::Named(_, inner) => self.expr(inner),
            ExprKind::Call(function, arguments) => {
                self.expr(function);
                self.exprs(arguments);
            }
            ExprKind::Method(call) => {
                self.expr(&mut call.receiver);
                self.exprs(&mut call.arguments);
            }
            ExprKind::Builtin(_, parts)
            | ExprKind::Combinator(_, parts)
            | ExprKind::Tuple(parts)
            | ExprKind::List(parts)
            | ExprKind::Construct(_, parts) => self.exprs(parts),
            ExprKind::If(parts) => self.exprs(&mut **parts),
            ExprKind::Match(subject, cases) | ExprKind::Try(subject, cases) => {
                self.expr(subject);
                for Case { pattern, guard, body } in cases {
                    self.pattern(pattern);
                    self.exprs(guard.as_mut_slice());
                    self.expr(body);
                }
            }
            ExprKind::Block(statements, result) => {
                statements.iter_mut().for_each(|statement| self.statement(statement));
                self.expr(result);
            }
        }
    }

    fn statement(&mut self, statement: &mut Statement) {
        match statement {
            Statement::Let(pattern, value) => {
                self.expr(value);
                self.pattern(pattern);
            }
            Statement::Recursive(members, captured) => {
                captured.iter_mut().for_each(|local| self.mention(local));
                members.iter_mut().for_each(|(local, _)| local.slot = self.slot(local.id));
            }
        }
    }

    fn pattern(&mut self, pattern: &mut Pattern) {
        match &mut pattern.kind {
            PatternKind::Wildcard | PatternKind::Typed(_) => {}
            PatternKind::Variable(local) => local.slot = self.slot(local.id),
            PatternKind::Equals(value) => self.expr(value),
            PatternKind::Tuple(parts)
            | PatternKind::Construct(_, parts)
            | PatternKind::All(parts)
            | PatternKind::Any(parts) => parts.iter_mut().for_each(|part| self.pattern(part)),
            PatternKind::List(first, others) => {
                first.iter_mut().chain(others.as_deref_mut()).for_each(|part| self.pattern(part));
            }
            PatternKind::Through(function, inner) => {
                self.expr(function);
                self.pattern(inner);
            }
        }
    }
}
