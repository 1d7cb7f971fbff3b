//! Atoms as the terminals of BNF.

use indexmap::IndexSet;
use regex_syntax::hir::HirKind;

use super::{Alternative, Symbol};
use crate::explain::network::{Network, NodeId};
use crate::lang::{Atom, Kind, View};

/// The alternatives that an atom stands for.
pub(super) fn of(
    network: &mut Network,
    id: NodeId,
    caveats: &mut IndexSet<String>,
) -> Result<Vec<Alternative>, String> {
    let (node, heap) = (&network.nodes[id], &network.machine.heap);
    let Kind::Atom(atom) = node.kind else { return Ok(Vec::new()) };
    let (label, text) = (network.label(id), |value| heap.as_text(value).unwrap_or_default());
    let terminal = match atom {
        Atom::Failure => return Ok(Vec::new()),
        Atom::Success(_) | Atom::Literal(_) if node.empty.is_some() => return Ok(vec![Vec::new()]),
        Atom::Regex(pattern) if node.empty.is_some() && is_starred(text(pattern)) => {
            caveats.insert(format!("{label} may here match nothing where it could match more."));
            let stem = text(pattern).strip_suffix('*').unwrap_or_default();
            return Ok(vec![vec![Symbol::Terminal(regex(&format!("{stem}+")))], Vec::new()]);
        }
        _ if node.empty.is_some() => {
            return Err(format!("{label} is empty only before some rests, which BNF cannot say"));
        }
        Atom::Literal(literal) => quoted(text(literal)),
        Atom::Regex(pattern) => regex(text(pattern)),
        Atom::Any if node.reads_text => regex(r"[\s\S]"),
        Atom::Satisfying(_) | Atom::Through(_) if node.reads_text => {
            caveats.insert("Tests on characters are kept for ASCII only.".into());
            let accepts = |character: &char| network.try_item(id, (*character).into()).is_some();
            match &Vec::from_iter(('\0'..='\x7f').filter(accepts))[..] {
                [] => return Ok(Vec::new()),
                [only] => quoted(&only.to_string()),
                accepted => class(accepted),
            }
        }
        _ => {
            let arguments = node.rule.map_or(&[][..], |rule| heap.parts(rule.arguments));
            let spelled = match (atom, arguments) {
                (Atom::Exactly(item), _) | (_, &[.., item]) => {
                    Some(heap.parts(item).last().copied().unwrap_or(item))
                }
                _ => None,
            };
            if !(node.reads_text && matches!(atom, Atom::Exactly(_))) {
                caveats.insert("Tokens and hand-written atoms stand for their own names.".into());
            }
            quoted(&match spelled.map(|spelled| (spelled, heap.view(spelled))) {
                Some((_, View::Char(character))) => character.to_string(),
                Some((_, View::Text(text))) if !text.is_empty() => text.to_owned(),
                Some((item, _)) => network.machine.printer().brief(item, 40),
                None => label,
            })
        }
    };
    Ok(vec![vec![Symbol::Terminal(terminal)]])
}

fn is_starred(pattern: &str) -> bool {
    let repeats = |regex: regex_syntax::hir::Hir| match regex.kind() {
        HirKind::Repetition(it) => it.max.is_none() && it.sub.properties().minimum_len() > Some(0),
        _ => false,
    };
    pattern.ends_with('*') && regex_syntax::parse(pattern).is_ok_and(repeats)
}

fn quoted(text: &str) -> String {
    let is_odd = |character: char| character.is_control() && !"\n\t\r".contains(character);
    // Classical BNF reads `"\"` before a space as a backslash.
    let starts_oddly = text.strip_prefix('"').is_some_and(|it| it.starts_with(char::is_whitespace));
    if starts_oddly || text.contains(is_odd) {
        return regex(&regex_syntax::escape(text));
    }
    let escapes = [("\\", "\\\\"), ("\"", "\\\""), ("\n", "\\n"), ("\t", "\\t"), ("\r", "\\r")];
    let escaped = escapes.iter().fold(text.to_owned(), |text, (from, to)| text.replace(from, to));
    format!("\"{escaped}\"")
}

fn regex(pattern: &str) -> String {
    let (mut written, mut escaped) = (String::from("/"), false);
    for character in pattern.chars() {
        let mark = if escaped { "" } else { "\\" };
        match character {
            '/' => written += &format!("{mark}/"),
            _ if character.is_control() => written += &format!("{mark}x{:02x}", character as u32),
            _ => written.push(character),
        }
        escaped = !escaped && character == '\\';
    }
    written + "/"
}

/// `accepted` is in ascending order.
fn class(accepted: &[char]) -> String {
    let escaped = |character: &char| regex_syntax::escape(&character.to_string());
    let ranges =
        accepted.chunk_by(|one, next| *one as u32 + 1 == *next as u32).map(|run| match run {
            [first, _, .., last] => format!("{}-{}", escaped(first), escaped(last)),
            _ => run.iter().map(escaped).collect(),
        });
    regex(&format!("[{}]", String::from_iter(ranges)))
}
