//! Built-in functions that are not methods. Those of arity 0 take any number of arguments.

use super::Builtin;
use crate::lang::{CtorId, Halt, Machine, Tag, Value, View};
use crate::source::Span;

/// The values as `toString` gives them, end to end.
pub(crate) static CONCATENATE: Builtin = Builtin::new("s", 0, Machine::concatenate);

/// The list of its arguments, which become `Double`s if all are numbers: `List(1, 2.5)`.
pub(crate) static WIDENED: Builtin = Builtin::new("List", 0, |m, items, _| {
    let floats: Option<Vec<_>> =
        items.iter().map(|&it| super::number::float(m.heap.view(it))).collect();
    let floats = floats.map(|floats| Vec::from_iter(floats.into_iter().map(|it| m.heap.float(it))));
    m.new_list(floats.as_deref().unwrap_or(items))
});

/// A receiver, the name of a method, and a list of its arguments: `f(xs: _*)`.
pub(crate) static SPREAD: Builtin = Builtin::new("_*", 3, |m, arguments, site| {
    let name = m.expect_text(arguments[1], site)?.to_owned();
    let spread = m.items(arguments[2], site)?;
    m.method(arguments[0], &name, &spread, site)
});

/// A string or a number, and the base of a string.
pub(crate) static INTEGER: Builtin = Builtin::new("BigInt", 2, |m, arguments, site| {
    if m.heap.as_text(arguments[0]).is_none() {
        return m.method(arguments[0], "toInt", &[], site);
    }
    let radix = u32::try_from(m.expect_int(arguments[1], site)?).unwrap_or(0);
    let int = m.parse_int(arguments[0], radix, site)?;
    int.ok_or_else(|| m.not_a("an integer", arguments[0], site))
});

/// A string as Scala's reflection prints it: in quotes, with escapes.
pub(crate) static QUOTE: Builtin = Builtin::new("Literal", 1, |m, arguments, site| {
    let mut quoted = String::from('"');
    for character in m.expect_text(arguments[0], site)?.chars() {
        match "\u{8}\t\n\u{c}\r\"'\\".find(character) {
            Some(index) => quoted.extend(["\\", &"btnfr\"'\\"[index..=index]]),
            None if character.is_control() => quoted += &format!("\\u{:04X}", character as u32),
            None => quoted.push(character),
        }
    }
    m.new_text(&(quoted + "\""))
});

pub(crate) static THROW: Builtin =
    Builtin::new("throw", 1, |m, arguments, site| Err(m.throw(arguments[0], site)));

pub(crate) static NOT_WRITTEN: Builtin = Builtin::new("???", 0, |m, _, site| {
    let around = m.program.definitions().filter(|(_, definition)| definition.span.contains(site));
    let innermost = around.min_by_key(|(_, definition)| definition.span.range().len());
    let subject =
        innermost.map_or("this".into(), |(_, definition)| format!("`{}`", definition.name));
    Err(Halt::error(site, format!("{subject} is not written yet: it is still `???`")))
});

/// A new variable with its first content.
pub(crate) static VARIABLE: Builtin = Builtin::new("var", 1, |m, arguments, _| {
    let number = m.count(m.variables.len());
    m.memo.impurities += 1;
    m.variables.push(arguments[0]);
    m.new_compound(Tag::Variable, &[number])
});

pub(crate) static READ: Builtin =
    Builtin::new("read", 1, |m, arguments, site| Ok(*content(m, arguments[0], site)?));

pub(crate) static ASSIGN: Builtin = Builtin::new("=", 2, |m, arguments, site| {
    let old = std::mem::replace(content(m, arguments[0], site)?, arguments[1]);
    m.context.writes = m.context.writes.wrapping_add(u32::from(old != arguments[1]));
    Ok(Value::UNIT)
});

fn content(m: &mut Machine, variable: Value, site: Span) -> Result<&mut Value, Halt> {
    let View::Compound(Tag::Variable, &[number]) = m.heap.view(variable) else {
        return Err(m.mismatch("a variable", variable, site));
    };
    let number = m.expect_count(number, site)?;
    m.memo.impurities += 1;
    Ok(&mut m.variables[number])
}

impl Machine {
    pub fn throw(&mut self, exception: Value, site: Span) -> Halt {
        const LONGEST: usize = 200;
        let mut message = format!("{} was thrown", self.printer().brief(exception, LONGEST));
        if let View::Compound(Tag::Constructor(CtorId::EXCEPTION), &[text, class]) =
            self.heap.view(exception)
        {
            let class = self.heap.as_text(class).unwrap_or("Exception");
            message = match self.heap.as_text(text) {
                Some("") => format!("{class} was thrown"),
                _ => format!("{class} was thrown: {}", self.printer().brief(text, LONGEST)),
            };
        }
        let halt = Halt::error(site, message);
        self.thrown = Some((exception, halt.clone()));
        halt
    }
}
