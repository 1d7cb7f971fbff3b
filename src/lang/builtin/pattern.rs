//! Methods of regexes and their matches, and those of strings that take a regex.

use regex_automata::Anchored;

use super::Reply;
use crate::lang::dispatch::Message;
use crate::lang::regex::Groups;
use crate::lang::{Halt, Machine, Tag, Value, View};
use crate::source::Span;

pub(super) fn text_methods(m: &mut Machine, message: Message<'_>) -> Reply {
    let Message { receiver: text, name, arguments, site } = message;
    let (name, pattern, others) = match (name, arguments) {
        ("matches" | "split", [pattern]) => (name, *pattern, None),
        ("split", &[pattern, limit]) => (name, pattern, Some(limit)),
        ("replaceAll", &[pattern, new]) => ("replaceAllIn", pattern, Some(new)),
        ("replaceFirst", &[pattern, new]) => ("replaceFirstIn", pattern, Some(new)),
        _ => return Ok(None),
    };
    let pattern = match m.heap.view(pattern) {
        View::Char(character) => m.new_text(&format!("\\Q{character}\\E"))?,
        _ => pattern,
    };
    let arguments = Vec::from_iter([text].into_iter().chain(others));
    methods(m, Message { receiver: pattern, name, arguments: &arguments, site })
}

pub(super) fn methods(m: &mut Machine, message: Message<'_>) -> Reply {
    let Message { receiver, name, arguments, site } = message;
    let pattern = m.expect_pattern(receiver, site)?;
    Ok(Some(match (name, arguments) {
        ("regex" | "toString", []) => pattern,
        ("findPrefixOf", &[text]) => {
            let length = m.match_regex(pattern, text, 0, site)?;
            let prefix = length.map(|length| m.heap.substring(text, 0..length));
            m.new_option(prefix)
        }
        (
            "findPrefixMatchOf" | "findFirstMatchIn" | "findFirstIn" | "findAllIn"
            | "findAllMatchIn",
            &[text],
        ) => {
            let anchored = if name == "findPrefixMatchOf" { Anchored::Yes } else { Anchored::No };
            let most = if name.starts_with("findAll") { usize::MAX } else { 1 };
            let mut found = Vec::new();
            for groups in m.search(pattern, text, anchored, most, site)? {
                let whole = new_match(m, text, &groups)?;
                found.push(if name.contains("Match") { whole } else { group(m, whole, 0, site)? });
            }
            if most == 1 { m.new_option(found.pop()) } else { m.new_list(&found)? }
        }
        ("matches" | "unapplySeq", &[text]) => {
            let whole = m.new_text(&format!("(?:{})\\z", m.expect_text(pattern, site)?))?;
            if name == "matches" {
                return Ok(Some(m.match_regex(whole, text, 0, site)?.is_some().into()));
            }
            let Some(groups) = m.search(whole, text, Anchored::Yes, 1, site)?.pop() else {
                return Ok(Some(m.new_option(None)));
            };
            let found = new_match(m, text, &groups)?;
            let groups = m.method(found, "subgroups", &[], site)?;
            m.new_option(Some(groups))
        }
        ("split", &[text] | &[text, _]) => {
            let limit = arguments.get(1).map_or(Ok(0), |&limit| m.expect_int(limit, site))?;
            let cuts = usize::try_from(limit.saturating_sub(1)).unwrap_or(usize::MAX);
            let (mut pieces, mut from) = (Vec::new(), 0);
            let found = m.search(pattern, text, Anchored::No, usize::MAX, site)?;
            for gap in found
                .into_iter()
                .filter_map(|groups| groups[0].clone())
                .filter(|gap| gap.end > 0)
                .take(cuts)
            {
                pieces.push(from..gap.start);
                from = gap.end;
            }
            pieces.push(from..m.expect_text(text, site)?.len());
            // Java drops the empty pieces at the end, if it split at all.
            while limit == 0
                && from > 0
                && pieces.pop_if(|piece| piece.start == piece.end).is_some()
            {}
            let pieces: Vec<_> =
                pieces.into_iter().map(|piece| m.heap.substring(text, piece)).collect();
            m.new_list(&pieces)?
        }
        ("replaceAllIn" | "replaceFirstIn", &[text, new]) => {
            let most = if name == "replaceAllIn" { usize::MAX } else { 1 };
            let (mut pieces, mut from) = (Vec::new(), 0);
            for groups in m.search(pattern, text, Anchored::No, most, site)? {
                let (found, old) =
                    (new_match(m, text, &groups)?, groups[0].clone().unwrap_or_default());
                pieces.push(m.heap.substring(text, from..old.start));
                let template = if m.is_function(new) { m.call(new, &[found], site)? } else { new };
                pieces.push(expand(m, template, found, site)?);
                from = old.end;
            }
            pieces.push(m.heap.substring(text, from..m.expect_text(text, site)?.len()));
            m.concatenate(&pieces, site)?
        }
        _ => return Ok(None),
    }))
}

/// A replacement, in which `$1` is a group and `\` takes the next character as it is.
fn expand(m: &mut Machine, template: Value, found: Value, site: Span) -> Result<Value, Halt> {
    let template = m.expect_text(template, site)?.to_owned();
    let (mut pieces, mut characters) = (Vec::new(), template.chars());
    while let Some(character) = characters.next() {
        let broken = || Halt::error(site, format!("the replacement has a stray `{character}`"));
        pieces.push(match character {
            '\\' => characters.next().ok_or_else(broken)?.into(),
            '$' => {
                let index =
                    characters.next().and_then(|digit| digit.to_digit(10)).ok_or_else(broken)?;
                group(m, found, index as usize, site)?
            }
            _ => character.into(),
        });
    }
    m.concatenate(&pieces, site)
}

fn new_match(m: &mut Machine, text: Value, groups: &Groups) -> Result<Value, Halt> {
    let ends = groups.iter().flat_map(|group| match group {
        Some(range) => [m.count(range.start), m.count(range.end)],
        None => [Value::UNIT; 2],
    });
    let parts: Vec<_> = [text].into_iter().chain(ends).collect();
    m.new_compound(Tag::RegexMatch, &parts)
}

/// A group that took no part in the match is the empty string.
fn group(m: &mut Machine, found: Value, index: usize, site: Span) -> Result<Value, Halt> {
    let parts = m.heap.parts(found);
    let Some(&[start, end]) = parts[1..].chunks(2).nth(index) else {
        return Err(Halt::error(site, format!("the regex has no group {index}")));
    };
    let [start, end] = [start, end].map(|at| m.expect_count(at, site).unwrap_or(0));
    Ok(m.heap.substring(parts[0], start..end))
}

pub(super) fn match_methods(m: &mut Machine, message: Message<'_>) -> Reply {
    let Message { receiver: this, name, arguments, site } = message;
    let &[text, start, end, ref others @ ..] = m.heap.parts(this) else { return Ok(None) };
    let (start, end, groups) =
        (m.expect_count(start, site)?, m.expect_count(end, site)?, others.len() / 2);
    Ok(Some(match (name, arguments) {
        ("matched" | "toString" | "group", []) => group(m, this, 0, site)?,
        ("group", &[index]) => group(m, this, m.expect_count(index, site)?, site)?,
        ("groupCount", []) => m.count(groups),
        ("source", []) => text,
        ("subgroups", []) => {
            let groups: Vec<_> =
                (1..=groups).map(|index| group(m, this, index, site)).collect::<Result<_, _>>()?;
            m.new_list(&groups)?
        }
        ("before", []) => m.heap.substring(text, 0..start),
        ("after", []) => m.heap.substring(text, end..m.expect_text(text, site)?.len()),
        ("start" | "end", []) => {
            let before = m.heap.substring(text, 0..if name == "start" { start } else { end });
            m.method(before, "length", &[], site)?
        }
        _ => return Ok(None),
    }))
}
