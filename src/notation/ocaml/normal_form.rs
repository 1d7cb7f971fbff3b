//! One spelling for small functions that differ only in names, brackets and the order of cases.
//!
//! It is prefix notation, with the variables called `a`, `b`, … in the order that they are bound.
//! `(on result if_none if_some)` takes apart a parser's result, and `(split list if_empty if_not)`
//! a list; each binds two variables in its last part.

use super::Lowering;
use super::primitive;
use super::syntax::{Abstraction, Syntax};

pub(super) struct NormalForm<'l, 't> {
    lowering: &'l Lowering,
    /// The name by which the function calls itself.
    name: &'t str,
    variables: Vec<&'t str>,
}

fn letter(index: usize) -> String {
    char::from(b'a' + index.min(25) as u8).to_string()
}

fn bracket(parts: impl IntoIterator<Item = String>) -> String {
    format!("({})", parts.into_iter().collect::<Vec<_>>().join(" "))
}

impl<'l, 't> NormalForm<'l, 't> {
    /// The number of a function's parameters, and its body.
    pub fn of(
        lowering: &'l Lowering,
        name: &'t str,
        function: &Abstraction<'t>,
    ) -> (usize, String) {
        let variable = |parameter: &Syntax<'t>| match parameter.bare().children()[..] {
            [constructor, inner] if lowering.is_wrapper(constructor) => inner.variable(),
            _ => parameter.variable().or((parameter.text() == "_").then_some("_")),
        };
        let Some(variables) = function.parameters.iter().map(variable).collect() else {
            return (0, String::new());
        };
        let (mut form, body) = (Self { lowering, name, variables }, function.body.bare());
        let arity = form.variables.len();
        if body.kind() != "function_expression" {
            return (arity, form.write(body));
        }
        form.variables.push("_");
        (arity + 1, form.cases(letter(arity), body))
    }

    /// Variables that `node` binds stay in scope for what follows it.
    fn write(&mut self, node: Syntax<'t>) -> String {
        let (node, outer) = (node.bare(), self.variables.len());
        let (head, parts) = match node.kind() {
            _ if node.application().is_some() => return self.call(node),
            "match_expression" => {
                let subject = self.write(node.part("expression"));
                return self.cases(subject, node);
            }
            "let_expression" if node.binding_operator().is_some() => {
                return self.let_operator(node);
            }
            "then_clause" | "else_clause" => return self.write(node.part("expression")),
            "cons_expression" | "cons_pattern" => (Some("::"), node.children()),
            "tuple_expression" | "tuple_pattern" => (Some(","), node.children()),
            "match_case" => (Some("->"), node.children()),
            "constructor_pattern" => (None, node.children()),
            kind if kind.ends_with("_expression") => (kind.split('_').next(), node.children()),
            "value_definition" | "let_binding" | "guard" => (Some("with"), node.children()),
            _ => return self.word(node),
        };
        let parts: Vec<_> = parts.into_iter().map(|part| self.write(part)).collect();
        if matches!(head, Some("->" | "fun" | "let")) {
            self.variables.truncate(outer);
        }
        bracket(head.map(str::to_owned).into_iter().chain(parts))
    }

    fn word(&mut self, node: Syntax<'t>) -> String {
        if matches!(node.kind(), "value_pattern" | "value_name") {
            self.variables.push(node.text());
        }
        let bound = node
            .variable()
            .and_then(|name| self.variables.iter().rposition(|other| *other == name));
        match (bound, self.lowering.primitive(node).and_then(primitive::usual_name)) {
            (Some(index), _) => letter(index),
            _ if node.is_variable(self.name) => "itself".to_owned(),
            (_, Some(usual)) => usual.to_owned(),
            // The file's own `return` need not be the primitive.
            _ if primitive::is_primitive(node.name()) => format!("own-{}", node.name()),
            _ => node.name().replace("==", "="),
        }
    }

    fn call(&mut self, mut node: Syntax<'t>) -> String {
        let mut parts = Vec::new();
        while let Some(call) = node.bare().application() {
            parts.splice(..0, call.arguments);
            node = call.function;
            // `parse p input` only takes the function out of its wrapper.
            if matches!(node.text(), "parse" | "run" | "run_parser" | "apply") && parts.len() == 2 {
                node = parts.remove(0);
            }
        }
        let mut parts: Vec<_> =
            [node].into_iter().chain(parts).map(|part| self.write(part)).collect();
        if parts[0] == "=" {
            parts[1..].sort();
        }
        bracket(parts)
    }

    fn let_operator(&mut self, node: Syntax<'t>) -> String {
        let outer = self.variables.len();
        let [operator, binding] = node.children()[0].children()[..] else {
            return "let".to_owned();
        };
        let (Some(pattern), Some(value)) = (binding.field("pattern"), binding.field("body")) else {
            return "let".to_owned();
        };
        let [operator, value, pattern, body] =
            [operator, value, pattern, node.part("body")].map(|part| self.write(part));
        self.variables.truncate(outer);
        format!("({operator} {value} (fun {pattern} {body}))")
    }

    fn cases(&mut self, subject: String, node: Syntax<'t>) -> String {
        let cases = node.children_of_kind("match_case");
        let two_ways = match cases[..] {
            [first, second] => {
                self.two_ways(first, second, true).or_else(|| self.two_ways(second, first, false))
            }
            _ => None,
        };
        match two_ways {
            Some((head, parts)) => format!("({head} {subject} {parts})"),
            None => bracket(
                ["match".to_owned(), subject]
                    .into_iter()
                    .chain(cases.into_iter().map(|case| self.write(case))),
            ),
        }
    }

    /// `full` is the case for `Some` or `::`. Only the later of the two may catch all.
    fn two_ways(
        &mut self,
        full: Syntax<'t>,
        empty: Syntax<'t>,
        full_first: bool,
    ) -> Option<(&'static str, String)> {
        let (pattern, other) = (full.part("pattern").bare(), empty.part("pattern").bare().text());
        let (outer, body) = (self.variables.len(), full.part("body"));
        let inner = pattern
            .field("pattern")
            .map(Syntax::bare)
            .filter(|_| pattern.text().starts_with("Some"));
        let passes_on = pattern.text() == body.bare().text()
            || pattern.field("alias").is_some_and(|alias| body.is_variable(alias.text()));
        let (head, parts) = match (pattern.kind(), inner) {
            ("cons_pattern", _) => ("split", pattern.children()),
            (_, Some(pair)) if pair.kind() == "tuple_pattern" => ("on", pair.children()),
            ("any_pattern", _) if other == "[]" && !full_first => ("split", Vec::new()),
            _ if passes_on && (inner.is_some() || !full_first) => ("on", Vec::new()),
            _ => return None,
        };
        let is_empty = other == if head == "on" { "None" } else { "[]" };
        let guard = full.child("guard");
        let guard_falls_through = guard.is_none() || (full_first && other == "_");
        if !(is_empty || (full_first && other == "_"))
            || !guard_falls_through
            || empty.child("guard").is_some()
        {
            return None;
        }
        let names: Option<Vec<_>> = parts
            .iter()
            .map(|part| part.variable().or((part.text() == "_").then_some("_")))
            .collect();
        let names = names.filter(|names| matches!(names.len(), 0 | 2))?;
        let if_empty = self.write(empty.part("body"));
        let unnamed = names.is_empty();
        self.variables.extend(names.into_iter().chain(["_"; 2]).take(2));
        let mut if_full = match unnamed && head == "on" {
            true => format!("(Some (, {} {}))", letter(outer), letter(outer + 1)),
            false => self.write(body),
        };
        if let Some(guard) = guard {
            if_full = format!("(if {} {if_full} {if_empty})", self.write(guard.part("expression")));
        }
        self.variables.truncate(outer);
        Some((head, format!("{if_empty} {if_full}")))
    }
}
