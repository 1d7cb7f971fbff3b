//! The parsers that take one step.

use super::input::Input;
use crate::lang::{Atom, CtorId, Halt, Machine, Tag, Value, View};
use crate::source::Span;

/// An atom's `(parsed, rest)` pairs, in order.
pub(super) type Matches = Vec<(Value, u32)>;

#[inline]
pub(super) fn run(
    machine: &mut Machine,
    input: &mut Input,
    atom: Atom,
    site: Span,
    at: u32,
    matches: &mut Matches,
) -> Result<(), Halt> {
    input.reach(&machine.heap, at);
    let item = |machine: &Machine| input.item(&machine.heap, at);
    let found = match atom {
        Atom::Literal(literal) => {
            machine.spend(u64::from(machine.heap.weight(literal)) / 16)?;
            match_literal(machine, input, literal, site, at)?.map(|rest| (literal, rest))
        }
        Atom::Regex(_) if !input.is_text() => return Err(text_atom_on_tokens(machine, site)),
        Atom::Regex(pattern) => {
            machine.match_regex(pattern, input.whole(), at as usize, site)?.map(|length| {
                let rest = at + length as u32;
                (machine.heap.substring(input.whole(), at as usize..rest as usize), rest)
            })
        }
        Atom::Any => item(machine),
        Atom::Exactly(wanted) => item(machine).filter(|&(found, _)| found == wanted),
        Atom::Satisfying(test) => match item(machine) {
            Some(found) if passes(machine, test, found.0, site)? => Some(found),
            _ => None,
        },
        Atom::Through(function) => match item(machine) {
            Some((found, rest)) => {
                through(machine, function, found, site)?.map(|value| (value, rest))
            }
            None => None,
        },
        Atom::End => (at == input.end()).then_some((Value::UNIT, at)),
        Atom::Success(value) => Some((value, at)),
        Atom::Failure => None,
        Atom::HandWritten { function, rest } => {
            let argument = input.rest(&mut machine.heap, at, rest);
            let result = machine.apply(function, argument, site)?;
            for (value, rest) in machine.pairs_in(result, site)? {
                let offset =
                    input.offset_of(&mut machine.heap, rest).filter(|&offset| offset >= at);
                matches.push((value, offset.ok_or_else(|| not_a_suffix(machine, rest, site))?));
            }
            None
        }
    };
    matches.extend(found);
    Ok(())
}

pub(super) fn passes(
    machine: &mut Machine,
    test: Value,
    value: Value,
    site: Span,
) -> Result<bool, Halt> {
    match machine.apply(test, value, site)? {
        Value::TRUE => Ok(true),
        Value::FALSE => Ok(false),
        other => Err(wrong_answer(machine, other, "true or false", site)),
    }
}

fn through(
    machine: &mut Machine,
    function: Value,
    item: Value,
    site: Span,
) -> Result<Option<Value>, Halt> {
    let answer = machine.apply(function, item, site)?;
    match machine.heap.view(answer) {
        View::Compound(Tag::Constructor(CtorId::SOME), &[value]) => Ok(Some(value)),
        View::Compound(Tag::Constructor(CtorId::NONE), _) => Ok(None),
        _ => Err(wrong_answer(machine, answer, "Some or None", site)),
    }
}

fn match_literal(
    machine: &Machine,
    input: &mut Input,
    literal: Value,
    site: Span,
    at: u32,
) -> Result<Option<u32>, Halt> {
    let heap = &machine.heap;
    let Some(wanted) = heap.as_text(literal) else {
        return Err(wrong_answer(machine, literal, "a string", site));
    };
    if let Some(text) = input.text(heap) {
        // Literals are short, and most differ at once.
        let rest = &text.as_bytes()[at as usize..];
        let matches = rest.len() >= wanted.len()
            && wanted.bytes().zip(rest).all(|(wanted, &found)| wanted == found);
        return Ok(matches.then_some(at + wanted.len() as u32));
    }
    let mut rest = at;
    for character in wanted.chars() {
        input.reach(heap, rest);
        match input.item(heap, rest).map(|(item, _)| heap.view(item)) {
            Some(View::Char(found)) if found == character => rest += 1,
            Some(View::Char(_)) | None => return Ok(None),
            Some(_) => return Err(text_atom_on_tokens(machine, site)),
        }
    }
    Ok(Some(rest))
}

fn text_atom_on_tokens(machine: &Machine, site: Span) -> Halt {
    let atom = crate::lang::one_line(machine.program.sources.text(site), 40);
    Halt::error(site, format!("{atom} matches text, but this rule is reading tokens"))
}

fn wrong_answer(machine: &Machine, found: Value, wanted: &str, site: Span) -> Halt {
    Halt::error(
        site,
        format!("this needs {wanted}, but got {}", machine.printer().brief(found, 60)),
    )
}

fn not_a_suffix(machine: &Machine, rest: Value, site: Span) -> Halt {
    let rest = machine.printer().brief(rest, 60);
    Halt::error(
        site,
        format!(
            "this parser returned the rest {rest}, which is not the end of the input that it was given"
        ),
    )
}
