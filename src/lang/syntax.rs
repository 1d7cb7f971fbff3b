//! The expressions and patterns of the one language. A plain tree, with a span on every node.

use num_bigint::BigInt;

use super::{Builtin, Combinator, CtorId, DefId, Type};
use crate::source::{Diagnostic, Span};

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum ExprKind {
    Literal(Literal),
    Local(Local),
    /// The value of a definition, computed once.
    Global(DefId),
    /// A function or a thunk, made by [`Program::lambda`](super::Program::lambda) or
    /// [`Program::delay`](super::Program::delay).
    Closure(FnId, Vec<Local>),
    /// The value of a thunk, computed once. Any other value stands for itself.
    Force(Box<Expr>),
    Call(Box<Expr>, Vec<Expr>),
    Builtin(&'static Builtin, Vec<Expr>),
    Method(Box<MethodCall>),
    /// An operand that is a thunk becomes a deferred parser.
    Combinator(Combinator, Vec<Expr>),
    /// The empty tuple is unit.
    Tuple(Vec<Expr>),
    List(Vec<Expr>),
    Construct(CtorId, Vec<Expr>),
    /// The test, then the two branches.
    If(Box<[Expr; 3]>),
    Match(Box<Expr>, Vec<Case>),
    Block(Vec<Statement>, Box<Expr>),
    /// The cases see the exception, if the expression fails.
    Try(Box<Expr>, Vec<Case>),
    /// A declared type. It has no effect on evaluation.
    Ascribe(Box<Expr>, Type),
    /// The value as one of this type, through the file's own conversions if need be.
    Convert(Box<Expr>, Type),
    /// A local definition's value, which takes its name if it is a parser.
    Named(DefId, Box<Expr>),
    /// What the reader could not lower. Evaluating it halts the run.
    Unreadable(Box<Diagnostic>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Literal {
    Bool(bool),
    Int(i64),
    BigInt(Box<BigInt>),
    Float(f64),
    Char(char),
    Text(Box<str>),
}

/// A variable, made by [`Program::local`](super::Program::local).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Local {
    /// Unique in the program.
    pub id: u32,
    /// Its place in the frame of the function that this mention is in.
    pub(super) slot: u32,
}

/// `receiver.name(arguments)`, chosen by the receiver's value: a member of its class, a built-in
/// method, or an extension. On a parser it is [`Combinator::of_method`].
#[derive(Clone, Debug)]
pub(crate) struct MethodCall {
    pub receiver: Expr,
    pub name: Box<str>,
    /// A thunk is forced unless the method takes it by name.
    pub arguments: Vec<Expr>,
    /// The `T` of `.map[T]`.
    pub type_argument: Type,
    /// Whether the text around it builds a parser, which decides what `"a" ~ "b"` means.
    pub in_rule: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Expr,
}

#[derive(Clone, Debug)]
pub(crate) enum Statement {
    Let(Pattern, Expr),
    /// Functions and thunks that see each other, and what they capture. Made by
    /// [`Program::recursive`](super::Program::recursive).
    Recursive(Vec<(Local, FnId)>, Vec<Local>),
}

#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum PatternKind {
    Wildcard,
    Variable(Local),
    /// A literal, or a name that stands for a value.
    Equals(Box<Expr>),
    Tuple(Vec<Pattern>),
    /// Fields beyond the patterns are not looked at.
    Construct(CtorId, Vec<Pattern>),
    /// The first items of a list, and a pattern for the others; without one there are no others.
    List(Vec<Pattern>, Option<Box<Pattern>>),
    /// Any value of a type.
    Typed(Type),
    /// `name @ pattern`, `name: Type`, `pattern as name`.
    All(Vec<Pattern>),
    /// Each alternative binds the same variables.
    Any(Vec<Pattern>),
    /// Matches what a function makes of the value: an extractor, a range.
    Through(Box<Expr>, Box<Pattern>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct FnId(pub(super) u32);

impl FnId {
    /// The action of `optional`.
    pub(super) const SOME: Self = Self(0);
    /// Captures the second function, then the first.
    pub(super) const AND_THEN: Self = Self(1);
}

/// A function as a reader describes it.
#[derive(Clone, Debug)]
pub(crate) struct Lambda {
    pub parameters: Vec<Parameter>,
    pub result: Type,
    pub body: Expr,
    pub span: Span,
    /// The definition that it is. A parser that it returns becomes a rule of that name.
    pub name: Option<DefId>,
}

#[derive(Clone, Debug)]
pub(crate) struct Parameter {
    pub pattern: Pattern,
    pub declared: Type,
    /// It holds a thunk, and each use is a [`ExprKind::Force`].
    pub by_name: bool,
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Self {
        Self { kind, span }
    }

    pub fn unit(span: Span) -> Self {
        Self::new(ExprKind::Tuple(Vec::new()), span)
    }

    pub fn literal(literal: Literal, span: Span) -> Self {
        Self::new(ExprKind::Literal(literal), span)
    }

    pub fn text(text: &str, span: Span) -> Self {
        Self::literal(Literal::Text(text.into()), span)
    }

    pub fn local(local: Local, span: Span) -> Self {
        Self::new(ExprKind::Local(local), span)
    }

    pub fn global(definition: DefId, span: Span) -> Self {
        Self::new(ExprKind::Global(definition), span)
    }

    pub fn builtin(builtin: &'static Builtin, arguments: Vec<Self>, span: Span) -> Self {
        Self::new(ExprKind::Builtin(builtin, arguments), span)
    }

    pub fn combinator(combinator: Combinator, operands: Vec<Self>, span: Span) -> Self {
        Self::new(ExprKind::Combinator(combinator, operands), span)
    }

    pub fn conditional(test: Self, yes: Self, no: Self, span: Span) -> Self {
        Self::new(ExprKind::If(Box::new([test, yes, no])), span)
    }

    pub fn unreadable(diagnostic: Diagnostic) -> Self {
        let span = diagnostic.span.unwrap_or_default();
        Self::new(ExprKind::Unreadable(Box::new(diagnostic)), span)
    }

    pub fn force(self) -> Self {
        let span = self.span;
        Self::new(ExprKind::Force(Box::new(self)), span)
    }

    pub fn call(self, arguments: Vec<Self>, span: Span) -> Self {
        Self::new(ExprKind::Call(Box::new(self), arguments), span)
    }

    pub fn method(self, name: &str, arguments: Vec<Self>, span: Span) -> Self {
        let (name, type_argument) = (name.into(), Type::Unknown);
        let call = MethodCall { receiver: self, name, arguments, type_argument, in_rule: false };
        Self::new(ExprKind::Method(Box::new(call)), span)
    }

    /// This expression as the result of a block.
    pub fn after(self, statements: Vec<Statement>, span: Span) -> Self {
        if statements.is_empty() {
            return self;
        }
        Self::new(ExprKind::Block(statements, Box::new(self)), span)
    }
}

impl From<BigInt> for Literal {
    fn from(int: BigInt) -> Self {
        i64::try_from(&int).map_or_else(|_| Self::BigInt(Box::new(int)), Self::Int)
    }
}

impl Pattern {
    pub fn new(kind: PatternKind, span: Span) -> Self {
        Self { kind, span }
    }

    pub fn variable(local: Local, span: Span) -> Self {
        Self::new(PatternKind::Variable(local), span)
    }

    pub fn equals(value: Expr) -> Self {
        let span = value.span;
        Self::new(PatternKind::Equals(Box::new(value)), span)
    }
}

impl From<Pattern> for Parameter {
    fn from(pattern: Pattern) -> Self {
        Self { pattern, declared: Type::Unknown, by_name: false }
    }
}

impl Lambda {
    pub fn new(parameters: Vec<Parameter>, body: Expr, span: Span) -> Self {
        Self { parameters, result: Type::Unknown, body, span, name: None }
    }

    pub fn named(self, definition: DefId) -> Self {
        Self { name: Some(definition), ..self }
    }
}
