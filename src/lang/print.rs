//! Values as text, in the file's own language or as JSON.

use std::fmt::Write;

use super::{CtorId, Heap, Program, Tag, Value, View};

/// The language in which a grammar's values and parsers are written back to its author.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    Scala,
    OCaml,
    Bnf,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    /// As source code: `List("a", "b")`, `["a"; "b"]`.
    Source,
    /// As Scala's `toString`: `List(a, b)`.
    Plain,
    Json,
}

#[derive(Clone, Copy)]
pub(crate) struct Printer<'a> {
    pub heap: &'a Heap,
    pub program: &'a Program,
}

/// What remains to be written. An explicit stack, because values nest as deeply as inputs do.
enum Task<'a> {
    Value(Value),
    Word(&'a str),
    /// Each item follows a separator.
    Items(&'a [Value], &'static str),
    Tail(Value, &'static str),
    /// A pair in a map.
    Entry(Value),
}

impl<'a> Printer<'a> {
    /// The value as source code, cut with `…` to at most `width` characters.
    pub fn brief(self, value: Value, width: usize) -> String {
        let mut text = String::new();
        self.write(&mut text, value, Style::Source, width.saturating_mul(4).saturating_add(4));
        super::cut(text, width)
    }

    /// Appends the value, or gives up with `false` soon after `out` has grown past `most` bytes.
    pub fn write(self, out: &mut String, value: Value, style: Style, most: usize) -> bool {
        let mut tasks = vec![Task::Value(value)];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Word(word) => out.push_str(word),
                Task::Items([], _) => {}
                Task::Items([next, others @ ..], gap) => {
                    tasks.extend([Task::Items(others, gap), Task::Value(*next), Task::Word(gap)]);
                }
                Task::Tail(list, gap) => {
                    if let View::Cons(head, tail) = self.heap.view(list) {
                        tasks.extend([Task::Tail(tail, gap), Task::Value(head), Task::Word(gap)]);
                    }
                }
                Task::Entry(pair) => {
                    if let &[key, value] = self.heap.parts(pair) {
                        tasks.extend([Task::Value(value), Task::Word(" -> "), Task::Value(key)]);
                    }
                }
                Task::Value(value) => self.open(out, value, style, most, &mut tasks),
            }
            if out.len() > most {
                return false;
            }
        }
        true
    }

    /// Writes the start of a value, and leaves its parts on the stack.
    fn open(
        self,
        out: &mut String,
        value: Value,
        style: Style,
        most: usize,
        tasks: &mut Vec<Task<'a>>,
    ) {
        let ocaml = style == Style::Source && self.program.dialect == Dialect::OCaml;
        let (list_open, list_gap, list_close) = match (style, self.program.dialect) {
            (Style::Json, _) | (Style::Source, Dialect::Bnf) => ("[", ", ", "]"),
            (Style::Source, Dialect::OCaml) => ("[", "; ", "]"),
            _ => ("List(", ", ", ")"),
        };
        match self.heap.view(value) {
            View::Bool(truth) => push(out, truth),
            View::Int(int) => push(out, int),
            View::BigInt(int) => write_big_int(out, int, most),
            View::Float(float) => write_float(out, float, style, ocaml),
            View::Char(character) => match style {
                Style::Source => quote(out, character.encode_utf8(&mut [0; 4]), '\''),
                Style::Plain => out.push(character),
                Style::Json => {
                    push(out, format_args!("{{\"char\": {}}}", json(character.to_string())))
                }
            },
            View::Text(text) => {
                let text = &text[..text.ceil_char_boundary(most.saturating_add(1))];
                match style {
                    Style::Source => quote(out, text, '"'),
                    Style::Plain => out.push_str(text),
                    Style::Json => push(out, json(text)),
                }
            }
            View::Nil => out.extend([list_open, list_close]),
            View::Cons(head, tail) => {
                out.push_str(list_open);
                tasks.extend([
                    Task::Word(list_close),
                    Task::Tail(tail, list_gap),
                    Task::Value(head),
                ]);
            }
            View::Compound(Tag::Regex, &[pattern]) => {
                tasks.extend((style == Style::Source).then_some(Task::Word(".r")));
                tasks.push(Task::Value(pattern));
            }
            View::Compound(
                Tag::Closure(_) | Tag::Partial | Tag::Suspended | Tag::Variable | Tag::RegexMatch,
                _,
            )
            | View::Parser(_) => self.code(out, value, style, tasks),
            View::Compound(Tag::Constructor(id), parts) if ocaml && self.is_record(id) => {
                out.push('{');
                tasks.push(Task::Word("}"));
                for (index, (field, &part)) in
                    self.program.constructor(id).fields.iter().zip(parts).enumerate().rev()
                {
                    tasks.extend([Task::Value(part), Task::Word(" = "), Task::Word(&field.name)]);
                    tasks.extend((index > 0).then_some(Task::Word("; ")));
                }
            }
            View::Compound(tag, mut parts) => {
                // OCaml writes a constructor of one tuple as it writes one of several fields.
                if let (Tag::Constructor(id), Dialect::OCaml, &[only]) =
                    (tag, self.program.dialect, parts)
                    && let View::Compound(Tag::Tuple, spread @ [_, ..]) = self.heap.view(only)
                    && id != CtorId::SOME
                {
                    parts = spread;
                }
                if let (Tag::Constructor(id), Dialect::Scala) = (tag, self.program.dialect) {
                    parts = &parts[..parts.len().min(self.program.constructor(id).fields.len())];
                }
                let close = self.open_compound(out, tag, parts, style, ocaml);
                tasks.push(Task::Word(close));
                if let [first, others @ ..] = parts {
                    let gap = if style == Style::Plain && !matches!(tag, Tag::Set | Tag::Map) {
                        ","
                    } else {
                        ", "
                    };
                    let item = |item| {
                        if tag == Tag::Map && style != Style::Json {
                            Task::Entry(item)
                        } else {
                            Task::Value(item)
                        }
                    };
                    match tag {
                        Tag::Map => tasks.extend(
                            others.iter().rev().flat_map(|&it| [item(it), Task::Word(gap)]),
                        ),
                        _ => tasks.push(Task::Items(others, gap)),
                    }
                    tasks.push(item(*first));
                }
            }
        }
    }

    /// An OCaml variant has no names for its fields.
    fn is_record(self, id: CtorId) -> bool {
        id > CtorId::FAILURE
            && self.program.constructor(id).fields.iter().any(|field| !field.name.is_empty())
    }

    /// A parser or a function: its name, or else the code that made it.
    fn code(self, out: &mut String, value: Value, style: Style, tasks: &mut Vec<Task<'a>>) {
        const LONGEST: usize = 40;
        let (name, arguments, span, kind) = match self.heap.view(value) {
            View::Parser(parser) => {
                let node = self.heap.parser(parser);
                let arguments = node.rule.map_or(&[][..], |rule| self.heap.parts(rule.arguments));
                (node.rule.map(|rule| rule.definition), arguments, Some(node.site), "<parser>")
            }
            View::Compound(Tag::Closure(id), _) => {
                let lambda = &self.program.function(id).lambda;
                (lambda.name, &[][..], Some(lambda.span), "<function>")
            }
            View::Compound(Tag::RegexMatch, _) => (None, &[][..], None, "<match>"),
            _ => (None, &[][..], None, "<function>"),
        };
        let sources = &self.program.sources;
        let text =
            span.filter(|span| !sources[span.file].built_in).map_or("", |span| sources.text(span));
        match name {
            _ if style == Style::Json => push(out, json(kind)),
            Some(name) => {
                out.push_str(&self.program.definition(name).name);
                if let [first, others @ ..] = arguments {
                    out.push('(');
                    tasks.extend([Task::Word(")"), Task::Items(others, ", "), Task::Value(*first)]);
                }
            }
            None if text.is_empty() || text.len() > LONGEST || text.contains(char::is_control) => {
                out.push_str(kind)
            }
            None => out.push_str(text),
        }
    }

    /// Returns the text that closes it.
    fn open_compound(
        self,
        out: &mut String,
        tag: Tag,
        parts: &[Value],
        style: Style,
        ocaml: bool,
    ) -> &'static str {
        let (open, close) = match tag {
            Tag::Tuple if style == Style::Json => ("{\"tuple\": [", "]}"),
            Tag::Set if style == Style::Json => ("{\"ctor\": \"Set\", \"args\": [", "]}"),
            Tag::Map if style == Style::Json => ("{\"ctor\": \"Map\", \"args\": [", "]}"),
            Tag::Set => ("Set(", ")"),
            Tag::Map => ("Map(", ")"),
            Tag::Constructor(id) if style == Style::Json => {
                push(out, format_args!("{{\"ctor\": {}", json(self.program.constructor_name(id))));
                (", \"args\": [", "]}")
            }
            Tag::Constructor(id) => {
                out.push_str(self.program.constructor_name(id));
                match parts {
                    [] => ("", ""),
                    [only] if ocaml && !self.needs_brackets(*only) => (" ", ""),
                    _ if ocaml => (" (", ")"),
                    _ => ("(", ")"),
                }
            }
            _ => ("(", ")"),
        };
        out.push_str(open);
        close
    }

    /// As the argument of an OCaml constructor.
    fn needs_brackets(self, value: Value) -> bool {
        match self.heap.view(value) {
            View::Compound(Tag::Constructor(id), parts) => !parts.is_empty() && !self.is_record(id),
            View::Int(int) => int < 0,
            View::BigInt(int) => int.sign() == num_bigint::Sign::Minus,
            View::Float(float) => float.is_sign_negative(),
            _ => false,
        }
    }
}

/// A string as source code, cut with `…` to at most `width` characters.
pub(crate) fn brief_text(text: &str, width: usize) -> String {
    let mut quoted = String::new();
    quote(&mut quoted, &text[..text.ceil_char_boundary(width.saturating_mul(4))], '"');
    super::cut(quoted, width)
}

fn push(out: &mut String, text: impl std::fmt::Display) {
    // Writing to a string cannot fail.
    let _ = write!(out, "{text}");
}

fn json(text: impl Into<String>) -> serde_json::Value {
    serde_json::Value::String(text.into())
}

fn write_big_int(out: &mut String, int: &num_bigint::BigInt, most: usize) {
    // Decimal conversion is quadratic, so a glance at a huge number does not pay for it.
    const CHEAP_BITS: u64 = 1 << 14;
    let digits = (int.bits() as f64 * std::f64::consts::LOG10_2) as usize;
    if int.bits() > CHEAP_BITS && digits > most {
        push(out, format_args!("<about {digits} digits>{}", " ".repeat(most)));
    } else {
        push(out, int);
    }
}

fn write_float(out: &mut String, float: f64, style: Style, ocaml: bool) {
    let text = match float {
        _ if float.is_nan() => "NaN".to_owned(),
        f64::INFINITY => "Infinity".to_owned(),
        f64::NEG_INFINITY => "-Infinity".to_owned(),
        // Java's way.
        _ if style == Style::Plain && float != 0.0 && !(1e-3..1e7).contains(&float.abs()) => {
            let text = format!("{float:E}");
            if text.contains('.') { text } else { text.replace('E', ".0E") }
        }
        _ => format!("{float:?}"),
    };
    match style {
        Style::Json if !float.is_finite() => push(out, json(text)),
        _ if ocaml && text.ends_with(".0") => out.push_str(&text[..text.len() - 1]),
        _ => out.push_str(&text),
    }
}

/// Control characters are escaped, so that printed text can never act on a terminal.
fn quote(out: &mut String, text: &str, mark: char) {
    out.push(mark);
    for character in text.chars() {
        match character {
            '\n' => out.push_str("\\n"),
            '\t' => out.push_str("\\t"),
            '\r' => out.push_str("\\r"),
            _ if character == mark || character == '\\' => out.extend(['\\', character]),
            _ if character.is_control() => push(out, format_args!("\\u{:04x}", character as u32)),
            _ => out.push(character),
        }
    }
    out.push(mark);
}
