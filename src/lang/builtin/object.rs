//! Methods of options, tuples, booleans and functions, and those that every value has.

use std::cmp::Ordering;

use super::Reply;
use crate::lang::dispatch::Message;
use crate::lang::{CtorId, FnId, Halt, Machine, Tag, Value, View};

pub(super) fn comparison(name: &str) -> Option<fn(Ordering) -> bool> {
    Some(match name {
        "<" => Ordering::is_lt,
        "<=" => Ordering::is_le,
        ">" => Ordering::is_gt,
        ">=" => Ordering::is_ge,
        _ => return None,
    })
}

pub(super) fn common_methods(m: &mut Machine, message: Message<'_>) -> Reply {
    let Message { receiver: this, name, arguments, site } = message;
    Ok(Some(match (name, arguments) {
        ("==" | "equals" | "eq", &[other]) => m.equal(this, other).into(),
        ("!=" | "ne", &[other]) => (!m.equal(this, other)).into(),
        ("toString", []) => m.concatenate(&[this], site)?,
        ("->", &[other]) => m.heap.tuple(&[this, other]),
        ("+", &[other])
            if m.heap.as_text(other).is_some()
                && m.program.extensions.iter().all(|it| it.name != "+") =>
        {
            m.concatenate(&[this, other], site)?
        }
        // Sequences and maps are partial functions too.
        ("applyOrElse", &[argument, otherwise]) => {
            let is_defined = m.method(this, "isDefinedAt", &[argument], site)? == Value::TRUE;
            m.call(if is_defined { this } else { otherwise }, &[argument], site)?
        }
        ("compare" | "compareTo", &[other]) => {
            let order = m.compare(this, other, site)?;
            m.heap.int(order as i64)
        }
        // Other values have no order in Scala, but an extension may give them one.
        ("<" | "<=" | ">" | ">=", &[other])
            if m.heap.as_text(this).is_some()
                || m.program.extensions.iter().all(|it| it.name != name) =>
        {
            let order = m.compare(this, other, site)?;
            comparison(name).is_some_and(|test| test(order)).into()
        }
        _ => return Ok(None),
    }))
}

pub(super) fn option_methods(m: &mut Machine, message: Message<'_>) -> Reply {
    let Message { receiver: this, name, arguments, site } = message;
    let content = m.heap.parts(this).first().copied();
    Ok(Some(match (name, arguments, content) {
        ("isDefined", [], _) => content.is_some().into(),
        ("get", [], None) => return Err(Halt::error(site, "`get` of None")),
        ("get", [], Some(content)) | ("getOrElse", [_], Some(content)) => content,
        ("orElse", [_], Some(_)) => this,
        ("getOrElse" | "orElse" | "fold", &[otherwise, ..], None) => m.force(otherwise, site)?,
        ("fold", &[_, function], Some(content)) => m.call(function, &[content], site)?,
        ("toRight", [_], Some(content)) => {
            m.heap.compound(Tag::Constructor(CtorId::RIGHT), &[content])
        }
        ("toRight", [_], None) => m.heap.compound(Tag::Constructor(CtorId::LEFT), arguments),
        _ => return Ok(None),
    }))
}

pub(super) fn methods(m: &mut Machine, message: Message<'_>) -> Reply {
    let Message { receiver: this, name, arguments, site } = message;
    Ok(Some(match (m.heap.view(this), name, arguments) {
        (View::Bool(truth), "unary_!", []) => (!truth).into(),
        (View::Bool(true), "||" | "|", [_]) | (View::Bool(false), "&&" | "&", [_]) => this,
        (View::Bool(_), "||" | "|" | "&&" | "&", &[other]) => m.force(other, site)?,
        (View::Bool(_), "^", &[other]) => (this != other).into(),
        (View::Compound(Tag::Tuple, &[left, right]), "swap", []) => m.heap.tuple(&[right, left]),
        (View::Compound(Tag::Tuple | Tag::Constructor(_), parts), _, [])
            if name.starts_with('_') =>
        {
            let index = name[1..].parse::<usize>().ok().and_then(|index| index.checked_sub(1));
            return Ok(index.and_then(|index| parts.get(index).copied()));
        }
        (View::Compound(Tag::Constructor(id), parts), "copy", _) => {
            // The reader gives each argument as a pair: the field's name or index, and its value.
            let mut parts = parts.to_vec();
            for &argument in arguments {
                let (key, value) = m.expect_pair(argument, site)?;
                let mut fields = m.program.constructor(id).fields.iter().enumerate();
                let is_key = |(index, field): (usize, &crate::lang::Field)| {
                    m.heap.as_text(key) == Some(&field.name)
                        || matches!(m.heap.view(key), View::Int(it) if it == index as i64)
                };
                parts[fields.position(is_key).ok_or_else(|| m.mismatch("a field", key, site))?] =
                    value;
            }
            m.new_compound(Tag::Constructor(id), &parts)?
        }
        (View::Compound(Tag::Constructor(id), _), "productPrefix", []) => {
            m.heap.text(m.program.constructor_name(id))
        }
        (View::Compound(Tag::Constructor(CtorId::STRING_CONTEXT), &[parts]), "s" | "raw", _) => {
            let holes = arguments.iter().copied().map(Some).chain([None]);
            let mut pieces = Vec::new();
            for (part, hole) in m.items(parts, site)?.into_iter().zip(holes) {
                let written = m.expect_text(part, site)?;
                let part = match name {
                    "s" => super::unescape(written).map_err(|fault| Halt::error(site, fault))?,
                    _ => written.to_owned(),
                };
                pieces.extend([m.new_text(&part)?].into_iter().chain(hole));
            }
            m.concatenate(&pieces, site)?
        }
        (
            View::Compound(
                Tag::Constructor(
                    id @ (CtorId::LEFT | CtorId::RIGHT | CtorId::SUCCESS | CtorId::FAILURE),
                ),
                &[content],
            ),
            ..,
        ) => {
            return outcome_methods(m, message, id, content);
        }
        _ if m.is_function(this) => return function_methods(m, message),
        _ => return Ok(None),
    }))
}

/// `Either` and `Try`.
fn outcome_methods(m: &mut Machine, message: Message<'_>, id: CtorId, content: Value) -> Reply {
    let Message { receiver: this, name, arguments, site } = message;
    let is_good = matches!(id, CtorId::RIGHT | CtorId::SUCCESS);
    Ok(Some(match (name, arguments, is_good) {
        ("isRight" | "isSuccess", [], _) => is_good.into(),
        ("isLeft" | "isFailure", [], _) => (!is_good).into(),
        ("toOption", [], _) => m.new_option(is_good.then_some(content)),
        ("get", [], true) | ("getOrElse", [_], true) => content,
        ("get", [], false) => return Err(m.throw(content, site)),
        ("orElse", [_], true) | ("map" | "flatMap", [_], false) => this,
        ("getOrElse" | "orElse", &[otherwise], false) => m.force(otherwise, site)?,
        ("flatMap", &[function], true)
        | ("fold", &[function, _], false)
        | ("fold", &[_, function], true) => m.call(function, &[content], site)?,
        ("map", &[function], true) => {
            let content = m.call(function, &[content], site)?;
            m.heap.compound(Tag::Constructor(id), &[content])
        }
        _ => return Ok(None),
    }))
}

fn function_methods(m: &mut Machine, message: Message<'_>) -> Reply {
    let Message { receiver: this, name, arguments, site } = message;
    Ok(Some(match (name, arguments) {
        ("apply", [_, ..]) => m.call(this, arguments, site)?,
        ("apply" | "tupled", []) => this,
        ("andThen", &[next]) => m.heap.compound(Tag::Closure(FnId::AND_THEN), &[next, this]),
        ("compose", &[first]) => m.heap.compound(Tag::Closure(FnId::AND_THEN), &[this, first]),
        ("isDefinedAt", &[argument]) => m.call_if_defined(this, argument, site)?.is_some().into(),
        ("lift", &[argument]) => {
            let result = m.call_if_defined(this, argument, site)?;
            m.new_option(result)
        }
        _ => return Ok(None),
    }))
}
