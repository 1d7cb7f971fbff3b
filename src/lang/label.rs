//! Parsers as short text, in the file's own language.

use super::{Atom, Dialect, Keep, Kind, Machine, Parser, ParserNode, RuleName, Value};

#[derive(Clone, Copy)]
pub(crate) struct Labeller<'a>(pub &'a Machine);

/// How tightly a label holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Grip {
    Choice,
    Sequence,
    Application,
    Word,
}

/// Beyond this nesting a label says `…`, which also bounds the recursion.
const DEEPEST: usize = 48;

impl Labeller<'_> {
    /// A rule's name and arguments, or the expression of any other parser. Actions are left out.
    pub fn name(self, parser: Parser, width: usize) -> String {
        cut(self.operand(parser, Grip::Choice, width, 0), width)
    }

    /// As [`name`](Self::name), but a map differs from its operand, as it must on a stack of calls.
    pub fn call(self, parser: Parser, width: usize) -> String {
        match self.0.heap.parser(parser) {
            ParserNode { kind: Kind::Map { .. }, rule: None, .. } => {
                cut(format!("map of {}", self.name(parser, width)), width)
            }
            _ => self.name(parser, width),
        }
    }

    /// The expression of a parser, even if it is a rule.
    pub fn body(self, parser: Parser, width: usize) -> String {
        cut(self.expression(self.0.heap.parser(self.0.resolved(parser)), width, 0).0, width)
    }

    /// What a failed atom would have accepted.
    pub fn wanted(self, parser: Parser, width: usize) -> String {
        let node = self.0.heap.parser(parser);
        match node.kind {
            Kind::Atom(Atom::End) => "the end".to_owned(),
            Kind::Atom(Atom::Any) => "any item".to_owned(),
            Kind::Atom(Atom::Literal(_) | Atom::Exactly(_)) => self.body(parser, width),
            _ => self.name(parser, width),
        }
    }

    fn operand(self, parser: Parser, needed: Grip, width: usize, depth: usize) -> String {
        let node = self.0.heap.parser(self.0.resolved(parser));
        let (text, grip) = match node.rule {
            Some(rule) => self.rule(rule, width),
            None => self.expression(node, width, depth),
        };
        if grip < needed { format!("({text})") } else { text }
    }

    fn rule(self, rule: RuleName, width: usize) -> (String, Grip) {
        let name = &self.0.program.definition(rule.definition).name;
        let argument = |&value: &Value| match value.as_parser() {
            Some(parser) if width > 4 => {
                cut(self.operand(parser, Grip::Application, width / 2, DEEPEST - 4), width / 2)
            }
            _ => self.0.printer().brief(value, (width / 2).clamp(4, 24)),
        };
        let arguments: Vec<_> = self.0.heap.parts(rule.arguments).iter().map(argument).collect();
        match self.0.program.dialect {
            _ if arguments.is_empty() => (name.clone(), Grip::Word),
            Dialect::OCaml => {
                let bracketed =
                    |text: String| if is_word(&text) { text } else { format!("({text})") };
                let words: Vec<_> = arguments.into_iter().map(bracketed).collect();
                (format!("{name} {}", words.join(" ")), Grip::Application)
            }
            _ => (format!("{name}({})", arguments.join(", ")), Grip::Word),
        }
    }

    fn expression(self, node: &ParserNode, width: usize, depth: usize) -> (String, Grip) {
        if depth > DEEPEST || width == 0 {
            return ("…".to_owned(), Grip::Word);
        }
        let dialect = self.0.program.dialect;
        let operand = |parser, grip, width| self.operand(parser, grip, width, depth + 1);
        let repeat = |item, scala: &str, bnf: &str| match dialect {
            Dialect::Scala => {
                (format!("{scala}({})", operand(item, Grip::Choice, width)), Grip::Word)
            }
            Dialect::OCaml => {
                (format!("{scala} {}", operand(item, Grip::Word, width)), Grip::Application)
            }
            Dialect::Bnf => (format!("{}{bnf}", operand(item, Grip::Word, width)), Grip::Word),
        };
        match node.kind {
            Kind::Atom(atom) => self.atom(atom, node, width),
            Kind::Many(item) => repeat(item, "many", "*"),
            Kind::Sequence { left, keep: Keep::Cons, .. } => repeat(left, "many1", "+"),
            Kind::Sequence { left, right, keep } => {
                let left = operand(left, Grip::Sequence, width);
                let right =
                    operand(right, Grip::Application, width.saturating_sub(left.chars().count()));
                let operator = sequence_operator(dialect, keep);
                let gap =
                    if dialect == Dialect::Bnf { " ".to_owned() } else { format!(" {operator} ") };
                (format!("{left}{gap}{right}"), Grip::Sequence)
            }
            Kind::Choice(choice) => {
                let bar = match dialect {
                    Dialect::Scala if self.0.program.sources.text(node.site).contains("||") => {
                        " || "
                    }
                    Dialect::Scala | Dialect::Bnf => " | ",
                    Dialect::OCaml => " <|> ",
                };
                let grip =
                    if dialect == Dialect::OCaml { Grip::Application } else { Grip::Sequence };
                let (mut parts, mut left) = (Vec::new(), width);
                for alternative in self.0.heap.alternatives(choice) {
                    parts.push(operand(alternative, grip, left));
                    if left == 0 {
                        break;
                    }
                    left = left
                        .saturating_sub(parts.last().map_or(0, |part| part.chars().count() + 1));
                }
                (parts.join(bar), Grip::Choice)
            }
            Kind::Map { inner, .. } => match self.0.heap.parser(self.0.resolved(inner)) {
                ParserNode { rule: Some(rule), .. } => self.rule(*rule, width),
                inner => self.expression(inner, width, depth + 1),
            },
            Kind::Filter { inner, .. } => {
                (format!("{}.filter(…)", operand(inner, Grip::Word, width)), Grip::Word)
            }
            Kind::Bind { inner, .. } => self.written(node, width).unwrap_or_else(|| {
                let inner = operand(inner, Grip::Application, width);
                (format!("{inner} {} …", bind_operator(dialect)), Grip::Choice)
            }),
            Kind::Deferred(_) => self.written(node, width).unwrap_or(("…".to_owned(), Grip::Word)),
        }
    }

    fn atom(self, atom: Atom, node: &ParserNode, width: usize) -> (String, Grip) {
        let (printer, dialect) = (self.0.printer(), self.0.program.dialect);
        let written = |otherwise: &str| {
            self.written(node, width).unwrap_or((otherwise.to_owned(), Grip::Word))
        };
        match atom {
            Atom::Literal(text)
                if dialect == Dialect::Bnf && self.0.heap.as_text(text) == Some("") =>
            {
                ("ε".to_owned(), Grip::Word)
            }
            Atom::Literal(value) | Atom::Exactly(value) => {
                (printer.brief(value, width), Grip::Word)
            }
            Atom::Regex(pattern) => (
                format!(
                    "/{}/",
                    visible_pattern(self.0.heap.as_text(pattern).unwrap_or("…"), width)
                ),
                Grip::Word,
            ),
            Atom::Success(value) => match (dialect, printer.brief(value, width)) {
                (Dialect::OCaml, value) if is_word(&value) => {
                    (format!("return {value}"), Grip::Application)
                }
                (Dialect::OCaml, value) => (format!("return ({value})"), Grip::Application),
                (Dialect::Scala, value) => (format!("success({value})"), Grip::Word),
                (Dialect::Bnf, _) => ("ε".to_owned(), Grip::Word),
            },
            Atom::Any => written("any item"),
            Atom::End => written("end of input"),
            Atom::Failure => written("failure"),
            Atom::Satisfying(_) | Atom::Through(_) | Atom::HandWritten { .. } => {
                written("a matching item")
            }
        }
    }

    /// The source text, if the user wrote it.
    fn written(self, node: &ParserNode, width: usize) -> Option<(String, Grip)> {
        let sources = &self.0.program.sources;
        let text = one_line(sources.text(node.site), width.saturating_add(1));
        let grip = if is_word(&text) {
            Grip::Word
        } else if matches!(node.kind, Kind::Atom(_)) {
            Grip::Application
        } else {
            Grip::Choice
        };
        (!sources[node.site.file].built_in && !text.is_empty()).then_some((text, grip))
    }
}

pub(crate) fn sequence_operator(dialect: Dialect, keep: Keep) -> &'static str {
    match (dialect, keep) {
        (_, Keep::Both) => "~",
        (_, Keep::Cons) => "::",
        (Dialect::OCaml, Keep::Left) => "<<",
        (Dialect::OCaml, Keep::Right) => ">>",
        (_, Keep::Left) => "<~",
        (_, Keep::Right) => "~>",
    }
}

pub(crate) fn bind_operator(dialect: Dialect) -> &'static str {
    if dialect == Dialect::OCaml { ">>=" } else { "flatMap" }
}

fn visible_pattern(pattern: &str, width: usize) -> String {
    let escaped = |character: char| {
        if character.is_control() {
            character.escape_default().to_string()
        } else {
            character.to_string()
        }
    };
    cut(pattern.chars().take(width.saturating_add(1)).map(escaped).collect(), width)
}

/// Whether it needs no brackets as an argument.
fn is_word(text: &str) -> bool {
    !text.contains(' ')
        || text.starts_with(['"', '\'', '['])
        || text.starts_with('(') && text.ends_with(')')
}

/// Source text on one line, cut with `…` to at most `width` characters.
pub(crate) fn one_line(text: &str, width: usize) -> String {
    let text = &text[..text.floor_char_boundary(width.saturating_mul(16))];
    let (mut line, mut in_quotes) = (String::new(), false);
    for part in text.lines().map(str::trim).filter(|part| !part.is_empty()) {
        // Lines that each bind a name are the generators of for-notation.
        line += if line.is_empty() {
            ""
        } else if part.contains(" <- ") && !line.ends_with(['{', ';']) {
            "; "
        } else {
            " "
        };
        for character in
            part.chars().map(|character| if character.is_control() { ' ' } else { character })
        {
            in_quotes ^= character == '"';
            if character != ' ' || in_quotes || !line.ends_with(' ') {
                line.push(character);
            }
        }
    }
    cut(line, width)
}

/// Cuts with `…` to at most `width` characters.
pub(crate) fn cut(mut text: String, width: usize) -> String {
    if let Some((end, _)) = text.char_indices().nth(width) {
        text.truncate(end);
        text.pop();
        text.push('…');
    }
    text
}
