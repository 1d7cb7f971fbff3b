//! Literals and interpolated strings.

use num_bigint::BigInt;

use super::node::Node;
use super::{Lowering, Typed, library};
use crate::lang::{Combinator, CtorId, Expr, ExprKind, Literal, functions, unescape};

/// Converting digits takes quadratic time.
const LONGEST_NUMBER: usize = 10_000;

/// The string that a string literal stands for.
pub(super) fn string_in(node: Node<'_>) -> Result<String, String> {
    let (inside, is_raw) = unquote(node.text());
    if is_raw { Ok(inside.to_owned()) } else { unescape(inside) }
}

/// Also says whether the quotes were triple.
fn unquote(text: &str) -> (&str, bool) {
    let width = if text.len() >= 6 && text.starts_with("\"\"\"") { 3 } else { 1 };
    (text.get(width..text.len().saturating_sub(width)).unwrap_or_default(), width == 3)
}

fn integer(text: &str) -> Option<BigInt> {
    let digits =
        text.trim_start_matches('-').trim_end_matches(['l', 'L']).replace('_', "").to_lowercase();
    let (digits, radix) = match digits.split_at_checked(2) {
        Some(("0x", digits)) => (digits, 16),
        Some(("0b", digits)) => (digits, 2),
        _ => (&digits[..], 10),
    };
    let magnitude = BigInt::parse_bytes(digits.as_bytes(), radix)?;
    Some(if text.starts_with('-') { -magnitude } else { magnitude })
}

impl<'t> Lowering<'t> {
    /// `None` if the node is no literal.
    pub(super) fn literal(&mut self, node: Node<'t>) -> Option<Typed> {
        let (text, span) = (node.text(), node.span());
        let invalid = || format!("`{text}` is not a valid literal");
        let (literal, ty) = match node.kind() {
            "integer_literal" if text.len() > LONGEST_NUMBER => {
                return Some(
                    self.unsupported(
                        &format!("a number of more than {LONGEST_NUMBER} digits"),
                        span,
                    ),
                );
            }
            "integer_literal" => (integer(text).map(Literal::from).ok_or_else(invalid), "Int"),
            "floating_point_literal" => {
                let digits = text.trim_end_matches(['d', 'D', 'f', 'F']).replace('_', "");
                (digits.parse().map(Literal::Float).map_err(|_| invalid()), "Double")
            }
            "boolean_literal" => (Ok(Literal::Bool(text == "true")), "Boolean"),
            "character_literal" => {
                let inside = unescape(unquote(text).0);
                (
                    inside.and_then(|inside| {
                        inside.parse().map(Literal::Char).map_err(|_| invalid())
                    }),
                    "Char",
                )
            }
            "string" => (string_in(node).map(|text| Literal::Text(text.into())), "String"),
            "null_literal" => {
                return Some(Expr::new(ExprKind::Construct(CtorId::NULL, Vec::new()), span).into());
            }
            "interpolated_string_expression" => return Some(self.interpolation(node)),
            _ => return None,
        };
        Some(match literal {
            Ok(literal) => Typed::named(Expr::literal(literal, span), ty),
            Err(message) => self.mistake(message, span),
        })
    }

    fn interpolation(&mut self, node: Node<'t>) -> Typed {
        let span = node.span();
        let (Some(name), Some(string)) =
            (node.field("interpolator"), node.child("interpolated_string"))
        else {
            return self.unsupported_node(node);
        };
        let holes: Vec<_> =
            string.children().into_iter().filter(|it| it.is("interpolation")).collect();
        let mut parts = parts_around(string, &holes);
        let holes: Vec<_> =
            holes.iter().map(|&hole| self.any(hole.first().unwrap_or(hole)).expr).collect();
        if let Some(&own) = self.methods.get(name.name()).and_then(|own| own.last()) {
            let parts = Expr::new(
                ExprKind::List(parts.iter().map(|part| Expr::text(part, span)).collect()),
                span,
            );
            let context = Expr::new(ExprKind::Construct(CtorId::STRING_CONTEXT, vec![parts]), span);
            let is_repeated =
                self.signature_of(own).parameters().any(|parameter| parameter.repeated);
            let holes =
                if is_repeated { vec![Expr::new(ExprKind::List(holes), span)] } else { holes };
            let (expr, ty) = (context.method(name.name(), holes, span), self.type_of(own));
            return match self.parser_type(&ty) {
                Some(ty) => {
                    Typed { expr: Expr::combinator(Combinator::Defer, vec![expr], span), ty }
                }
                None => Typed { expr, ty },
            };
        }
        if name.name() != "raw" {
            match parts.iter().map(|part| unescape(part)).collect() {
                Ok(unescaped) => parts = unescaped,
                Err(message) => return self.mistake(message, span),
            }
        }
        let text = if name.name() == "f" {
            let with_format = |part: &String| {
                if part.starts_with('%') && !part.starts_with("%%") {
                    part.clone()
                } else {
                    format!("%s{part}")
                }
            };
            let format = parts[0].clone() + &parts[1..].iter().map(with_format).collect::<String>();
            Expr::text(&format, span).method("format", holes, span)
        } else if holes.is_empty() {
            Expr::text(&parts[0], span)
        } else {
            let parts = parts.iter().map(|part| (!part.is_empty()).then(|| Expr::text(part, span)));
            let pieces = parts
                .zip(holes.into_iter().map(Some).chain([None]))
                .flat_map(|(part, hole)| [part, hole]);
            Expr::builtin(&functions::CONCATENATE, pieces.flatten().collect(), span)
        };
        match name.name() {
            "s" | "f" | "raw" => Typed::named(text, "String"),
            "p" => library::text_parser(Expr::combinator(Combinator::Literal, vec![text], span)),
            other => self.undefined(other, name.span()),
        }
    }
}

/// The text before, between and after the holes, with its escapes still in it.
fn parts_around<'t>(string: Node<'t>, holes: &[Node<'t>]) -> Vec<String> {
    let quotes = if unquote(string.text()).1 { 3 } else { 1 };
    let part = |index: usize| {
        let (before, after) =
            (index.checked_sub(1).map(|index| holes[index]), holes.get(index).copied());
        let text = string.text_between(before, after);
        let start = if before.is_none() { quotes } else { 0 };
        let end = text.len().saturating_sub(if after.is_none() { quotes } else { 0 });
        let pieces = text.get(start..end).unwrap_or_default().split("$$");
        pieces.map(|piece| piece.replace("$\"", "\"")).collect::<Vec<_>>().join("$")
    };
    (0..=holes.len()).map(part).collect()
}
