//! Numbers, characters and strings as OCaml writes them.

use num_bigint::BigInt;

use super::Lowering;
use super::names::{Lowered, unsupported};
use super::stdlib::numbers::parse_int;
use super::stdlib::printf;
use super::syntax::Syntax;
use crate::lang::{Expr, ExprKind, Literal};
use crate::source::{Code, Diagnostic, Span};

/// `None` for a node of any other kind.
pub(super) fn literal(node: Syntax) -> Option<Lowered<Literal>> {
    let text = node.text();
    let invalid =
        || Diagnostic::error(Code::Syntax, node.span(), format!("`{text}` is not a valid literal"));
    let inside = || unescape(text.get(1..text.len() - 1)?);
    Some(match node.kind() {
        "boolean" => Ok(Literal::Bool(text == "true")),
        "number" | "signed_number" => {
            number(text).ok_or_else(|| unsupported(node, &format!("the number `{text}`")))
        }
        "character" => {
            inside().and_then(|text| text.parse().ok()).map(Literal::Char).ok_or_else(invalid)
        }
        "string" => inside().map(|text| Literal::Text(text.into())).ok_or_else(invalid),
        "quoted_string" => {
            let content = text.split_once('|').and_then(|(_, rest)| rest.rsplit_once('|'));
            content.map(|(content, _)| Literal::Text(content.into())).ok_or_else(invalid)
        }
        _ => return None,
    })
}

fn number(text: &str) -> Option<Literal> {
    let text = text.replace([' ', '_'], "");
    let int = parse_int(&text).map(<Literal as From<BigInt>>::from);
    int.or_else(|| text.parse().ok().filter(|_| text.contains(['.', 'e', 'E'])).map(Literal::Float))
}

/// Numeric escapes stand for bytes, which together may be UTF-8.
fn unescape(mut text: &str) -> Option<String> {
    let mut bytes = Vec::new();
    while let Some((before, after)) = text.split_once('\\') {
        bytes.extend(before.bytes());
        let code = |digits: Option<&str>, radix| u8::from_str_radix(digits?, radix).ok();
        let (byte, length) = match *after.as_bytes().first()? {
            b'n' => (b'\n', 1),
            b't' => (b'\t', 1),
            b'r' => (b'\r', 1),
            b'b' => (8, 1),
            b'x' => (code(after.get(1..3), 16)?, 3),
            b'o' => (code(after.get(1..4), 8)?, 4),
            b'0'..=b'9' => (code(after.get(..3), 10)?, 3),
            same @ (b'\\' | b'"' | b'\'' | b' ') => (same, 1),
            b'\n' => {
                text = after[1..].trim_start_matches([' ', '\t']);
                continue;
            }
            b'u' if after.starts_with("u{") => {
                let (digits, rest) = after[2..].split_once('}')?;
                bytes.extend(
                    char::from_u32(u32::from_str_radix(digits, 16).ok()?)?.to_string().bytes(),
                );
                text = rest;
                continue;
            }
            _ => (b'\\', 0),
        };
        bytes.push(byte);
        text = &after[length..];
    }
    bytes.extend(text.bytes());
    Some(
        String::from_utf8(bytes).unwrap_or_else(|error| {
            error.as_bytes().iter().map(|&byte| char::from(byte)).collect()
        }),
    )
}

impl Lowering {
    /// `sprintf` or `printf`, whose first argument is the format.
    pub fn format(&mut self, arguments: Vec<Expr>, prints: bool, span: Span) -> Expr {
        let holes = match arguments.first().map(|format| &format.kind) {
            Some(ExprKind::Literal(Literal::Text(format))) => printf::count_holes(format),
            _ => None,
        };
        let Some(holes) = holes else {
            let message =
                "a format is read only as a literal with %s, %S, %d, %x, %c, %C, %b and %f";
            return self.or_unreadable(Err(Diagnostic::error(Code::Unsupported, span, message)));
        };
        self.saturate(holes + 1, arguments, span, |arguments| match prints {
            true => Expr::unit(span),
            false => Expr::builtin(
                &printf::FORMAT,
                vec![Expr::new(ExprKind::List(arguments), span)],
                span,
            ),
        })
    }
}
