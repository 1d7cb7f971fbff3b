//! The names that a file may use without defining them: the combinators, and some of Scala's own.
//!
//! Each has a key: its name, after that of its module if it is in one (`math.pow`).

use super::arguments::{Arguments, split_types};
use super::types::item_of;
use super::{Lowering, Typed};
use crate::lang::{
    Case, Combinator, CtorId, Expr, ExprKind, Keep, Literal, Pattern, Type, functions,
};
use crate::notation::outline::is_among;
use crate::source::{Code, Diagnostic, Span};

const PARSERS: &str = "CharParser StrParser StringParser RegexParser NumParser NumParserInt item elem \
    success unit failure eoi many many1 optional defer Parser AltParser SeqParser MapParser FunParser";
const VALUES: &str = "NumParser NumParserInt item failure eoi Nil None ???";
const FUNCTIONS: &str = "~ :: Some Option Left Right Success Failure Try NonFatal Set Map BigInt Regex \
    Tuple2 identity locally universe.Literal universe.Constant println print printf assert require";
const PACKAGES: &str = "scala java lang util matching collection immutable control Predef";
const MODULES: &str = "math Math Integer Int Long Double Char Character String Console sys";
/// Real names, for what a grammar has no business with or what is not built in.
const OUTSIDE: &str = "os io System Thread Runtime Source StdIn File Files Paths Process readLine \
    readInt mutable StringBuilder ListBuffer ArrayBuffer HashMap HashSet Stack Queue Random BigDecimal \
    Ordering Numeric Function PartialFunction Either Float Short Byte Boolean Tuple3 \
    Symbol StringContext implicitly summon classOf ammonite pprint";

pub(super) fn parser_names<'a>() -> impl Iterator<Item = &'a str> {
    PARSERS.split(' ')
}

pub(super) fn is_exception(key: &str) -> bool {
    key.ends_with("Exception") || key.ends_with("Error") || key == "Throwable"
}

pub(super) fn knows(key: &str) -> bool {
    [PARSERS, VALUES, FUNCTIONS, PACKAGES, MODULES, OUTSIDE]
        .iter()
        .any(|names| is_among(key, names))
        || Type::is_sequence(key)
        || is_exception(key)
        || is_value(key)
        || as_method(key).is_some()
}

/// Whether `key.name` is a longer path, and not a method call.
pub(super) fn is_module(key: &str) -> bool {
    !is_value(key) && combinator(key).is_none()
}

fn is_value(key: &str) -> bool {
    is_among(key, VALUES) || constant(key).is_some() || key.ends_with(".empty")
}

/// Whether an import opens a part of the real library that could define any name.
pub(super) fn is_package(path: &str) -> bool {
    let (first, last) =
        (path.split('.').next().unwrap_or(path), path.rsplit('.').next().unwrap_or(path));
    [PACKAGES, OUTSIDE].iter().any(|names| is_among(first, names)) && !is_among(last, PACKAGES)
}

pub(super) fn member(owner: &str, name: &str) -> String {
    match owner {
        _ if owner.is_empty() || is_among(owner, PACKAGES) || owner == "Console" => name.to_owned(),
        _ if name == "apply" => owner.to_owned(),
        "Math" => format!("math.{name}"),
        _ => format!("{owner}.{name}"),
    }
}

pub(super) fn constructor(key: &str) -> Option<CtorId> {
    Some(match key {
        "Some" => CtorId::SOME,
        "Left" => CtorId::LEFT,
        "Right" => CtorId::RIGHT,
        "Success" => CtorId::SUCCESS,
        "Failure" => CtorId::FAILURE,
        _ => return None,
    })
}

fn constant(key: &str) -> Option<Literal> {
    Some(match key {
        "Int.MaxValue" | "Integer.MAX_VALUE" => Literal::Int(i32::MAX.into()),
        "Int.MinValue" | "Integer.MIN_VALUE" => Literal::Int(i32::MIN.into()),
        "Long.MaxValue" => Literal::Int(i64::MAX),
        "Long.MinValue" => Literal::Int(i64::MIN),
        "Char.MinValue" => Literal::Char('\0'),
        "Char.MaxValue" => Literal::Char('\u{ffff}'),
        "Double.NaN" => Literal::Float(f64::NAN),
        "Double.PositiveInfinity" => Literal::Float(f64::INFINITY),
        "math.Pi" | "math.PI" => Literal::Float(std::f64::consts::PI),
        "math.E" => Literal::Float(std::f64::consts::E),
        _ => return None,
    })
}

/// A function that is a method of its first argument, and how many arguments it takes.
fn as_method(key: &str) -> Option<(&str, usize)> {
    Some(match key.split_once('.').unwrap_or(("", key)) {
        ("math", name @ ("max" | "min" | "pow")) | ("Character", name @ "digit") => (name, 2),
        ("math", name)
            if is_among(name, "abs signum round floor ceil sqrt exp log log10 sin cos tan") =>
        {
            (name, 1)
        }
        ("Character", name) => (name, 1),
        ("Integer", name @ ("toString" | "toBinaryString" | "toHexString")) => (name, 1),
        ("String", "valueOf") => ("toString", 1),
        ("Double", "parseDouble") => ("toDouble", 1),
        ("", "Regex") => ("r", 1),
        _ => return None,
    })
}

fn combinator(key: &str) -> Option<(Combinator, usize)> {
    Some(match key {
        "item" => (Combinator::Any, 0),
        "failure" => (Combinator::Failure, 0),
        "eoi" => (Combinator::End, 0),
        "CharParser" => (Combinator::Exactly, 1),
        "StrParser" | "StringParser" => (Combinator::Literal, 1),
        "RegexParser" => (Combinator::Regex, 1),
        "elem" => (Combinator::Element, 1),
        "success" | "unit" => (Combinator::Success, 1),
        "many" => (Combinator::Many, 1),
        "many1" => (Combinator::Many1, 1),
        "optional" => (Combinator::Optional, 1),
        "defer" => (Combinator::Defer, 1),
        "AltParser" => (Combinator::Choice, 2),
        "SeqParser" => (Combinator::Sequence(Keep::Both), 2),
        "MapParser" | "FunParser" => (Combinator::Map, 2),
        _ => return None,
    })
}

pub(super) fn text_parser(expr: Expr) -> Typed {
    Typed { expr, ty: Type::Named("Parser".into(), vec![Type::named("String"), Type::Unknown]) }
}

pub(super) fn exception(class: &str, message: Option<Expr>, span: Span) -> Typed {
    let parts = vec![message.unwrap_or(Expr::text("", span)), Expr::text(class, span)];
    Expr::new(ExprKind::Construct(CtorId::EXCEPTION, parts), span).into()
}

impl<'t> Lowering<'t> {
    pub(super) fn library_call(
        &mut self,
        key: &str,
        lists: &[Arguments<'_, 't>],
        want: &Type,
        at: Span,
        span: Span,
    ) -> Typed {
        let (type_argument, lists) = split_types(lists);
        let item = match type_argument {
            Some(ty) if key != "Map" => self.lower_type(ty),
            // An expected `Any` says nothing of the items, which may still be widened.
            _ => Some(item_of(want)).filter(|item| !item.is("Any")).unwrap_or_default(),
        };
        if lists.is_empty() || (is_value(key) && key != "failure") {
            let value = self.library_value(key, at);
            return self.apply_value(value, &lists, span);
        }
        let (module, name) = key.split_once('.').unwrap_or((key, ""));
        let taken =
            if matches!(name, "fill" | "tabulate" | "when") { lists.len().min(2) } else { 1 };
        let given: Vec<_> = lists[..taken].iter().flat_map(|list| list.items()).collect();
        let call = match (module, name) {
            ("Set" | "Map", "") => {
                let items = self.packed(&given, &item, span).expr;
                Typed::named(items.method(&format!("to{module}"), Vec::new(), span), module)
            }
            (_, "") if Type::is_sequence(module) && module != "Range" => {
                self.packed(&given, &item, span)
            }
            _ => {
                let want = if matches!(key, "Some" | "Option") { item } else { Type::Unknown };
                let arguments =
                    given.iter().map(|&argument| self.argument(argument, &want)).collect();
                self.library_function(key, arguments, span).unwrap_or_else(|| self.misused(key, at))
            }
        };
        self.apply_value(call, &lists[taken..], span)
    }

    /// A constant, or a function that is passed by its name.
    fn library_value(&mut self, key: &str, span: Span) -> Typed {
        if is_value(key) {
            return self
                .library_function(key, Vec::new(), span)
                .unwrap_or_else(|| self.misused(key, span));
        }
        let arity = as_method(key).map(|it| it.1).or(combinator(key).map(|it| it.1));
        let locals: Vec<_> = (0..arity.unwrap_or(if matches!(key, "~" | "::") { 2 } else { 1 }))
            .map(|_| self.program.local())
            .collect();
        let arguments = locals.iter().map(|&local| Expr::local(local, span).into()).collect();
        let Some(Typed { expr, ty }) = self.library_function(key, arguments, span) else {
            return self.misused(key, span);
        };
        let nowhere = Span { end: span.start, ..span };
        let parameters =
            locals.iter().map(|&local| Pattern::variable(local, nowhere).into()).collect();
        let expr = self.program.lambda(crate::lang::Lambda::new(parameters, expr, span));
        Typed { expr, ty: Type::Function(Vec::new(), Box::new(ty)) }
    }

    fn misused(&mut self, key: &str, span: Span) -> Typed {
        let root = key.split('.').next().unwrap_or(key);
        if let Some((_, count)) = combinator(key) {
            return self.mistake(
                format!("`{key}` takes {count} argument{}", if count == 1 { "" } else { "s" }),
                span,
            );
        }
        let mut error =
            Diagnostic::error(Code::Unsupported, span, format!("`{key}` is not supported"));
        if is_among(
            root,
            "os io sys System Runtime Source StdIn File Files Paths Process readLine readInt net nio",
        ) {
            error = error.with_help("a grammar cannot reach files, processes or the network");
            self.file_uses.extend(is_among(root, "os io Source File Files nio").then_some(span));
        } else if super::buffer::content_of(key).is_some() {
            error.message += " here, but only as the whole value of a `val` inside a function";
        }
        self.fail(error)
    }

    fn parser_function(&mut self, key: &str, arguments: Vec<Typed>, span: Span) -> Option<Typed> {
        let (combinator, arity) = combinator(key)?;
        let input = arguments.iter().find_map(|it| self.parser_type(&it.ty));
        let mut operands = Vec::new();
        for (index, Typed { mut expr, .. }) in
            arguments.into_iter().enumerate().filter(|_| key != "failure")
        {
            if combinator != Combinator::Success {
                super::method::mark_as_rule(&mut expr);
            }
            // The textbook's classes take both their parsers by name.
            let by_name =
                key == "defer" || (arity == 2 && (index == 0 || combinator != Combinator::Map));
            operands.push(if by_name { self.program.delay(expr) } else { expr });
        }
        if combinator == Combinator::Success && operands.len() != 1 {
            operands = vec![Expr::new(ExprKind::Tuple(operands), span)];
        }
        let expr =
            (operands.len() == arity).then(|| Expr::combinator(combinator, operands, span))?;
        Some(match key {
            "CharParser" | "StrParser" | "StringParser" | "RegexParser" => text_parser(expr),
            _ => Typed { expr, ty: super::method::parser_on_input_of(input) },
        })
    }

    fn library_function(
        &mut self,
        key: &str,
        mut arguments: Vec<Typed>,
        span: Span,
    ) -> Option<Typed> {
        if combinator(key).is_some() {
            return self.parser_function(key, arguments, span);
        } else if let ("Parser", [_]) = (key, &arguments[..]) {
            return Some(self.hand_written(arguments.pop()?, span));
        }
        let mut arguments: Vec<_> = arguments.into_iter().map(|it| it.expr).collect();
        let new = |kind| Expr::new(kind, span);
        let int = |int| Expr::literal(Literal::Int(int), span);
        let throw = |class, message| {
            Expr::builtin(&functions::THROW, vec![exception(class, message, span).expr], span)
        };
        let count = arguments.len();
        if let Some((name, _)) = as_method(key).filter(|(_, arity)| *arity == count) {
            let receiver = arguments.remove(0);
            let receiver = if name == "pow" {
                receiver.method("toDouble", Vec::new(), span)
            } else {
                receiver
            };
            return Some(receiver.method(name, arguments, span).into());
        } else if let Some(id) = constructor(key) {
            let content =
                if count == 1 { arguments } else { vec![new(ExprKind::Tuple(arguments))] };
            return Some(new(ExprKind::Construct(id, content)).into());
        }
        let (module, name) = key.split_once('.').unwrap_or((key, ""));
        let expr = match (
            if Type::is_sequence(module) && key != "Range" { "List" } else { module },
            name,
            count,
        ) {
            ("NumParser", "", 0) | ("NumParserInt", "", 0) => {
                let digits =
                    Expr::combinator(Combinator::Regex, vec![Expr::text("[0-9]+", span)], span);
                let to_int = self
                    .program
                    .wrap(1, span, |mut text| text.remove(0).method("toInt", Vec::new(), span));
                let parser = if key == "NumParser" {
                    digits
                } else {
                    Expr::combinator(Combinator::Map, vec![digits, to_int], span)
                };
                return Some(text_parser(parser));
            }
            ("???", ..) => Expr::builtin(&functions::NOT_WRITTEN, Vec::new(), span),
            ("Nil", "", 0) | ("List", "empty", 0) | ("List", "", _) => {
                return Some(Typed::named(new(ExprKind::List(arguments)), "List"));
            }
            ("None", "", 0) | ("Option", "empty", 0) => {
                new(ExprKind::Construct(CtorId::NONE, arguments))
            }
            ("Option", "", 1) => {
                let null = new(ExprKind::Construct(CtorId::NULL, Vec::new()));
                let is_known = self.program.wrap(1, span, |it| null.method("!=", it, span));
                new(ExprKind::Construct(CtorId::SOME, arguments)).method(
                    "filter",
                    vec![is_known],
                    span,
                )
            }
            ("Option", "when", 2) => {
                let some = new(ExprKind::Construct(CtorId::SOME, arguments.split_off(1)));
                let none = new(ExprKind::Construct(CtorId::NONE, Vec::new()));
                Expr::conditional(arguments.pop()?, some, none, span)
            }
            // `LazyList.from(1)` would count for ever.
            (kind @ ("Set" | "Map" | "List"), "from", 1)
                if !is_among(module, "LazyList Stream Iterator") =>
            {
                arguments.pop()?.method(&format!("to{kind}"), Vec::new(), span)
            }
            ("universe", "Literal", 1) => Expr::builtin(&functions::QUOTE, arguments, span),
            ("Set", "empty" | "", _) => {
                new(ExprKind::List(arguments)).method("toSet", Vec::new(), span)
            }
            ("Map", "empty", 0) => new(ExprKind::List(arguments)).method("toMap", Vec::new(), span),
            ("~" | "Tuple2", "", 2) => new(ExprKind::Tuple(arguments)),
            ("::", "", 2) | ("List", "cons", 2) => arguments.pop()?.method("::", arguments, span),
            ("List", "range", 2 | 3) | ("Range", "", 2 | 3) => {
                arguments.remove(0).method("until", arguments, span)
            }
            ("List", "fill", 2) => {
                let item = arguments.pop()?;
                let each = self.program.wrap(1, span, |_| item);
                int(0).method("until", arguments, span).method("map", vec![each], span)
            }
            ("List", "tabulate", 2) => {
                let each = arguments.split_off(1);
                int(0).method("until", arguments, span).method("map", each, span)
            }
            ("List", "concat", _) => {
                new(ExprKind::List(arguments)).method("flatten", Vec::new(), span)
            }
            ("BigInt", "", 1 | 2)
            | ("Integer", "parseInt" | "valueOf", 1 | 2)
            | ("Long", "parseLong", 1 | 2) => {
                arguments.resize(2, int(10));
                Expr::builtin(&functions::INTEGER, arguments, span)
            }
            ("StringContext", "processEscapes" | "treatEscapes", 1) => {
                let parts = vec![new(ExprKind::List(arguments))];
                new(ExprKind::Construct(CtorId::STRING_CONTEXT, parts)).method(
                    "s",
                    Vec::new(),
                    span,
                )
            }
            ("String", "", 1) => arguments.pop()?.method("mkString", Vec::new(), span),
            ("String", "format", 1..) => arguments.remove(0).method("format", arguments, span),
            ("Regex", "quote", 1) => {
                let broken = vec![Expr::text("\\E", span), Expr::text("\\E\\\\E\\Q", span)];
                let quoted = arguments.pop()?.method("replace", broken, span);
                Expr::builtin(
                    &functions::CONCATENATE,
                    vec![Expr::text("\\Q", span), quoted, Expr::text("\\E", span)],
                    span,
                )
            }
            ("identity" | "locally", "", 1) | ("universe", "Constant", 1) => arguments.pop()?,
            // Nothing is printed, but an argument may still fail.
            ("println" | "print" | "printf", "", _) => Expr::unit(span)
                .after(arguments.into_iter().map(super::block::effect).collect(), span),
            ("assert" | "require", "", 1 | 2) => {
                let class =
                    if key == "assert" { "AssertionError" } else { "IllegalArgumentException" };
                Expr::conditional(
                    arguments.remove(0),
                    Expr::unit(span),
                    throw(class, arguments.pop()),
                    span,
                )
            }
            ("sys", "error", 1) => throw("RuntimeException", arguments.pop()),
            ("sys" | "System", "exit", _) => throw("Exit", None),
            ("Try", "", 1) => {
                let error = self.program.local();
                let body =
                    new(ExprKind::Construct(CtorId::FAILURE, vec![Expr::local(error, span)]));
                let handler = Case { pattern: Pattern::variable(error, span), guard: None, body };
                new(ExprKind::Try(
                    Box::new(new(ExprKind::Construct(CtorId::SUCCESS, arguments))),
                    vec![handler],
                ))
            }
            (_, "", _) if is_exception(key) => {
                return Some(exception(key, arguments.into_iter().next(), span));
            }
            _ => Expr::literal(constant(key)?, span),
        };
        Some(expr.into())
    }
}
