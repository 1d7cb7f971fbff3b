//! Recognising the combinator library where a file spells it out.
//!
//! A name alone proves nothing: `token` often means a parser that skips spaces, and `>>` can be
//! composition. What is not recognised runs as it is written, which gives the same pairs.

use super::Lowering;
use super::primitive::{self, Primitive};
use super::syntax::{Abstraction, Syntax};
use crate::lang::Mode;

/// No definition of a primitive is longer.
const LONGEST: usize = 600;

/// Other names that courses give the primitives.
const SYNONYMS: [(&str, &str); 9] = [
    (">>=", "bind let*"),
    ("<|>", "alt choice either or_else orelse plus mplus ++ +++ ||| <+>"),
    ("return", "result pure succeed success unit"),
    ("fail", "zero mzero empty failure"),
    ("any", "item"),
    ("eoi", "eof"),
    ("sat", "satisfy"),
    (">>", "*>"),
    ("<<", "<*"),
];

/// Definitions by other combinators, in [normal form](Lowering::normal_form).
const DERIVED: [(&str, &str); 13] = [
    (">>", "(>>= a (fun _ b))"),
    ("<<", "(>>= a (fun c (>> b (return c))))"),
    ("<<", "(>>= a (fun c (>>= b (fun _ (return c)))))"),
    ("many", "(<|> (many1 a) (return []))"),
    ("many", "(<|> (>>= a (fun b (>>= (many a) (fun c (return (:: b c)))))) (return []))"),
    ("many1", "(>>= a (fun b (>>= (many a) (fun c (return (:: b c))))))"),
    ("sat", "(token (fun b (if (a b) (Some b) None)))"),
    ("sat", "(>>= any (fun b (if (a b) (return b) fail)))"),
    ("token", "(>>= any (fun b (match (a b) (-> (Some c) (return c)) (-> None fail))))"),
    ("any", "(sat (fun _ true))"),
    ("char", "(sat (= a))"),
    ("char", "(sat (fun b (= b a)))"),
    ("char", "(sat (fun b (= a b)))"),
];

fn usual_name(name: &str) -> &str {
    let synonym = SYNONYMS.iter().find(|(_, others)| others.split(' ').any(|other| other == name));
    synonym.map_or(name, |(usual, _)| usual)
}

impl Lowering {
    /// The primitive that a top-level binding spells out.
    pub fn spelled_out(&mut self, binding: Syntax) -> Option<Primitive> {
        let name = usual_name(binding.field("pattern")?.variable()?);
        let primitive =
            primitive::named(name).filter(|it| matches!(it, Primitive::Combinator(..)))?;
        let mut abstraction =
            binding.abstraction().filter(|_| binding.text().len() <= LONGEST)?.flattened();
        if let Some(call) =
            abstraction.body.bare().application().filter(|call| self.is_wrapper(call.function))
        {
            abstraction = Abstraction { body: call.arguments[0], ..abstraction }.flattened();
        }
        let mut variables: Vec<_> = abstraction
            .parameters
            .iter()
            .map(|it| self.unwrapped(*it).variable().unwrap_or(""))
            .collect();
        let operands = primitive.arity();
        let arity =
            variables.len() + usize::from(abstraction.body.bare().kind() == "function_expression");
        // `let rec many p input = (…) input`
        let inner = abstraction.body.bare().application().filter(|call| {
            matches!((&call.arguments[..], variables.get(operands)), ([only], Some(input)) if only.is_variable(input))
        });
        if arity == operands || inner.is_some() {
            variables.truncate(operands);
            let form = self
                .normal_form(inner.map_or(abstraction.body, |call| call.function), &mut variables);
            return DERIVED.contains(&(name, &form)).then_some(primitive);
        }
        let form = self.normal_form(abstraction.body, &mut variables);
        if arity != operands + 1 || !works_on_input(name, &form) {
            return None;
        }
        if primitive.is_choice() && (form.starts_with("(@ ") || form.starts_with("(append ")) {
            self.mode = Mode::List;
        }
        Some(primitive)
    }

    /// Whether a binding only gives a primitive another name: `let (>>=) = bind`.
    pub fn alias(&mut self, binding: Syntax) -> Option<Primitive> {
        let Abstraction { parameters, body, .. } = binding.abstraction()?;
        let (function, arguments) =
            body.application().map_or((body, Vec::new()), |call| (call.function, call.arguments));
        let passed_on = parameters.len() == arguments.len()
            && parameters.iter().zip(arguments).all(|(one, other)| {
                one.variable()
                    .is_some_and(|name| other.is_variable(name) && !function.is_variable(name))
            });
        let is_operator = binding.field("pattern")?.kind() == "parenthesized_operator";
        self.primitive(function).filter(|primitive| {
            passed_on && (is_operator || matches!(primitive, Primitive::Combinator(_, 2)))
        })
    }

    fn unwrapped<'t>(&self, pattern: Syntax<'t>) -> Syntax<'t> {
        match pattern.bare().children()[..] {
            [constructor, inner] if self.is_wrapper(constructor) => inner,
            _ => pattern,
        }
    }

    /// An expression or a pattern in prefix form, with the variables named `a`, `b`, … as they are bound.
    fn normal_form<'t>(&self, node: Syntax<'t>, variables: &mut Vec<&'t str>) -> String {
        let node = node.bare();
        if node.kind() == "value_pattern" {
            variables.push(node.text());
        }
        let (head, parts) = match (node.application(), node.kind()) {
            // `parse p input`, where `parse` only takes the function out of its wrapper.
            (Some(call), _)
                if matches!(call.function.text(), "parse" | "run" | "run_parser" | "apply")
                    && call.arguments.len() == 2 =>
            {
                (None, call.arguments)
            }
            (Some(call), _) => (None, [vec![call.function], call.arguments].concat()),
            (_, "then_clause" | "else_clause") => {
                return self.normal_form(node.part("expression"), variables);
            }
            (_, "cons_expression" | "cons_pattern") => (Some("::"), node.children()),
            (_, "tuple_expression" | "tuple_pattern") => (Some(","), node.children()),
            (_, "list_expression") => (Some("list"), node.children()),
            (_, "match_case") => (Some("->"), node.children()),
            (_, "constructor_pattern") => (None, node.children()),
            (_, kind) if kind.ends_with("_expression") => (kind.split('_').next(), node.children()),
            (_, "value_definition" | "let_binding" | "guard") => {
                (Some(node.kind()), node.children())
            }
            _ => {
                let index = node
                    .variable()
                    .and_then(|name| variables.iter().rposition(|other| *other == name));
                return index.map_or_else(
                    || usual_name(node.name()).replace("==", "="),
                    |index| ((b'a' + index.min(25) as u8) as char).to_string(),
                );
            }
        };
        let parts = parts.into_iter().map(|part| self.normal_form(part, variables));
        format!(
            "({})",
            head.map(str::to_owned).into_iter().chain(parts).collect::<Vec<_>>().join(" ")
        )
    }
}

/// Whether a function whose last parameter is the input does what the primitive of that name does.
fn works_on_input(name: &str, form: &str) -> bool {
    let words: Vec<_> = form.split(['(', ')', ' ']).collect();
    let has = |wanted: &str| wanted.split(' ').any(|word| words.contains(&word));
    let only = |allowed: &str| {
        let plain = "fun function match -> , :: [] _ Some None list";
        let is_variable = |word: &str| word.len() <= 1 && word.chars().all(char::is_alphabetic);
        words.iter().all(|word| {
            is_variable(word)
                || plain.split(' ').chain(allowed.split(' ')).any(|other| other == *word)
        })
    };
    let both_run = form.contains("(a c)") && form.contains("(b c)");
    match name {
        ">>=" => {
            form.contains("(a c)") && has("b") && has("None Some >>= concat flatten concat_map")
        }
        "<|>" => both_run && !has("length compare_lengths"),
        ">>" => {
            form.contains("(a c)")
                && has("None")
                && only("")
                && form.contains("(Some (, _ ")
                && !form.contains("(b c)")
        }
        "return" => matches!(form, "(Some (, a b))" | "(list (, a b))"),
        "fail" => matches!(form, "None" | "[]"),
        "any" => has("::") && only(""),
        "eoi" => form.contains("(, () ") && only("if ="),
        "token" => has("::") && form.contains("(match (a ") && only(""),
        "sat" => {
            has("::")
                && (form.contains("(if (a ") || form.contains("(guard (a "))
                && only("if guard")
        }
        "char" => has("::") && has("=") && !form.contains("(, () ") && only("if guard ="),
        "many" => {
            form.contains("(a b)")
                && form.contains("(many a ")
                && form.contains("(, [] b)")
                && only("many let value_definition let_binding")
        }
        _ => false,
    }
}
