//! The names that need no definition, and what a call of each becomes.

use super::super::outline::is_among;
use super::Lowering;
use super::scope::{Entity, Module, Scope, Space};
use super::sort::{Gives, Sort, Takes};
use super::stdlib::{self, characters};
use crate::lang::{Builtin, Combinator, CtorId, Expr, Keep, Literal};
use crate::source::Span;

#[derive(Clone, Copy, Debug)]
pub(super) enum Primitive {
    /// With the number of its operands.
    Combinator(Combinator, usize),
    /// One character that passes a test, whose other arguments are the operands.
    Class(&'static Builtin),
    Function(&'static Builtin),
    /// An operator that all notations share, by its method's name.
    Operator(&'static str),
    And,
    Or,
    /// `Printf.sprintf`, whose format decides how many arguments follow.
    Format,
    /// `Printf.printf`. Nothing is printed, so only the arguments count.
    Print,
}

const NAMED: &[(&str, Primitive)] = {
    use Combinator::{
        Any, End, Exactly, Failure, Many, Many1, Map, Optional, Satisfying, Sequence, Success,
        Through,
    };
    use Primitive::{Class, Combinator as Of, Operator};
    &[
        (">>= let*", Of(Combinator::Bind, 2)),
        ("<|>", Of(Combinator::Choice, 2)),
        (">> *>", Of(Sequence(Keep::Right), 2)),
        ("<< <*", Of(Sequence(Keep::Left), 2)),
        ("and* and+", Of(Sequence(Keep::Both), 2)),
        (">>| let+", Of(Map, 2)),
        ("many", Of(Many, 1)),
        ("many1", Of(Many1, 1)),
        ("optional", Of(Optional, 1)),
        ("return", Of(Success, 1)),
        ("fail", Of(Failure, 0)),
        ("any", Of(Any, 0)),
        ("eoi", Of(End, 0)),
        ("token", Of(Through, 1)),
        ("sat", Of(Satisfying, 1)),
        ("char", Of(Exactly, 1)),
        ("string", Of(Combinator::Literal, 1)),
        ("letter", Class(&characters::LETTER)),
        ("digit", Class(&characters::DIGIT)),
        ("space", Class(&characters::SPACE)),
        ("oneof", Class(&characters::ONE_OF)),
        ("noneof", Class(&characters::NONE_OF)),
        ("+ +. Int.add Float.add", Operator("+")),
        ("- -. Int.sub Float.sub", Operator("-")),
        ("* *. Int.mul Float.mul", Operator("*")),
        ("/. Float.div", Operator("/")),
        ("land", Operator("&")),
        ("lor", Operator("|")),
        ("lxor", Operator("^")),
        ("lsl", Operator("<<")),
        ("asr", Operator(">>")),
        ("&& &", Primitive::And),
        ("|| or", Primitive::Or),
        ("Printf.sprintf Format.sprintf", Primitive::Format),
        ("Printf.printf Printf.eprintf Format.printf", Primitive::Print),
    ]
};

/// Modules of the standard library of which nothing is built in.
const ABSENT_MODULES: &str = "Array Bytes Filename Hashtbl In_channel Int32 Int64 Lexing Map Queue Random \
    Scanf Set Stack Str Stream Sys Uchar Unix";
const EXCEPTIONS: [(&str, bool); 6] = [
    ("Failure", true),
    ("Invalid_argument", true),
    ("Not_found", false),
    ("Division_by_zero", false),
    ("Exit", false),
    ("End_of_file", false),
];

pub(super) fn is_primitive(name: &str) -> bool {
    NAMED.iter().any(|(names, _)| is_among(name, names))
}

pub(super) fn usual_name(primitive: Primitive) -> Option<&'static str> {
    let same = |other| matches!((primitive, other), (Primitive::Combinator(one, _), Primitive::Combinator(other, _)) if one == other);
    NAMED.iter().find(|(_, other)| same(*other))?.0.split(' ').next()
}

/// Everything that is built in, but for what the prelude defines.
pub(super) fn initial_scope() -> Scope {
    let functions = stdlib::all().map(|builtin| (builtin.name, Primitive::Function(builtin)));
    let mut paths: Vec<_> = (NAMED.iter().copied().chain(functions))
        .flat_map(|(names, primitive)| names.split(' ').map(move |path| (path, primitive)))
        .map(|(path, primitive)| {
            let qualified = path.split_once('.').filter(|_| path.starts_with(char::is_uppercase));
            (qualified.unwrap_or(("Stdlib", path)), primitive)
        })
        .collect();
    paths.sort_by_key(|((module, _), _)| *module);
    let mut scope = Scope::default();
    for members in paths.chunk_by(|one, other| one.0.0 == other.0.0) {
        let mark = scope.mark();
        members.iter().for_each(|((_, name), primitive)| {
            scope.bind(Space::Value, name, Entity::Primitive(*primitive))
        });
        let module = Module { partial: true, ..scope.close(mark) };
        if members[0].0.0 == "Stdlib" {
            scope.open(&module, true);
        }
        scope.bind(Space::Module, members[0].0.0, Entity::Module(module));
    }
    for name in ABSENT_MODULES.split_whitespace() {
        scope.bind(
            Space::Module,
            name,
            Entity::Module(Module { partial: true, ..Module::default() }),
        );
    }
    for (name, has_message) in EXCEPTIONS {
        scope.bind(Space::Constructor, name, Entity::Exception(name, has_message));
    }
    scope.bind(Space::Constructor, "None", Entity::Constructor(CtorId::NONE));
    scope.bind(Space::Constructor, "Some", Entity::Constructor(CtorId::SOME));
    scope
}

impl Primitive {
    pub fn arity(self) -> usize {
        match self {
            Self::Combinator(_, operands) => operands,
            Self::Class(test) => test.arity - 1,
            Self::Function(builtin) => builtin.arity,
            Self::Operator(_) | Self::And | Self::Or => 2,
            Self::Format | Self::Print => 1,
        }
    }

    pub fn sort(self) -> Sort {
        match self {
            Self::Combinator(..) | Self::Class(_) => Sort::combinator(self.arity()),
            Self::Function(builtin) => {
                let is = |names: &str| names.split(' ').any(|name| builtin.name.starts_with(name));
                let takes = if is("Strng.of_string String.split") {
                    Takes::Text
                } else if is("List.") {
                    Takes::List
                } else {
                    Takes::Unknown
                };
                let lists =
                    "Strng.of_string String.split List.rev List.map List.filter List.concat @";
                Sort::new(
                    builtin.arity,
                    takes,
                    if is(lists) { Gives::List } else { Gives::Unknown },
                )
            }
            _ => Sort::default(),
        }
    }

    /// How many of its first operands are parsers.
    pub fn leading_parsers(self) -> usize {
        use Combinator::{Bind, Choice, Many, Many1, Map, Optional, Sequence};
        match self {
            Self::Combinator(Sequence(_) | Choice, _) => 2,
            Self::Combinator(Bind | Map | Many | Many1 | Optional, _) => 1,
            _ => 0,
        }
    }

    pub fn is_choice(self) -> bool {
        matches!(self, Self::Combinator(Combinator::Choice, _))
    }
}

impl Lowering {
    pub fn call_primitive(
        &mut self,
        primitive: Primitive,
        arguments: Vec<Expr>,
        span: Span,
    ) -> Expr {
        if let Primitive::Format | Primitive::Print = primitive {
            return self.format(arguments, matches!(primitive, Primitive::Print), span);
        }
        // The test of a class is a function value, and only `self` can make one.
        let test = match primitive {
            Primitive::Class(test) => Some(self.program.builtin_value(test, span)),
            _ => None,
        };
        self.saturate(primitive.arity(), arguments, span, |mut arguments| match primitive {
            Primitive::Combinator(combinator, _) => Expr::combinator(combinator, arguments, span),
            Primitive::Function(builtin) => Expr::builtin(builtin, arguments, span),
            Primitive::Operator(name) => arguments.remove(0).method(name, arguments, span),
            Primitive::And | Primitive::Or => {
                let (left, right) = (arguments.remove(0), arguments.remove(0));
                match primitive {
                    Primitive::And => Expr::conditional(
                        left,
                        right,
                        Expr::literal(Literal::Bool(false), span),
                        span,
                    ),
                    _ => Expr::conditional(
                        left,
                        Expr::literal(Literal::Bool(true), span),
                        right,
                        span,
                    ),
                }
            }
            _ => {
                let test = test.map(|test| call(test, arguments, span));
                Expr::combinator(Combinator::Satisfying, Vec::from_iter(test), span)
            }
        })
    }

    /// A call of something that `build` makes from exactly `arity` arguments, with any number.
    pub fn saturate(
        &mut self,
        arity: usize,
        mut arguments: Vec<Expr>,
        span: Span,
        build: impl FnOnce(Vec<Expr>) -> Expr,
    ) -> Expr {
        if arguments.len() < arity {
            return call(self.program.wrap(arity, span, build), arguments, span);
        }
        let spare = arguments.split_off(arity);
        call(build(arguments), spare, span)
    }
}

pub(super) fn call(function: Expr, arguments: Vec<Expr>, span: Span) -> Expr {
    if arguments.is_empty() { function } else { function.call(arguments, span) }
}
