//! Recognising the combinator library where a file spells it out.
//!
//! A name alone proves nothing: `token` often means a parser that skips spaces, and `>>` can be
//! composition. So the code decides, in its [normal form](super::normal_form). What is not
//! recognised runs as it is written, which gives the same pairs in fewer or other steps.

use super::super::outline::is_among;
use super::Lowering;
use super::normal_form::NormalForm;
use super::primitive::Primitive;
use super::scope::{Entity, Space};
use super::sort::Sort;
use super::syntax::{Abstraction, Syntax};
use crate::lang::Mode;

/// No definition of a primitive is longer.
const LONGEST: usize = 600;

/// Primitives as functions on the input, which is the variable after their operands. These count
/// under any name. `…` stands for a branch that is never taken.
const ON_INPUT: &[(&str, &str)] = &[
    (">>=", "(on (a c) None (b d e))"),
    ("<|>", "(on (a c) (b c) (Some (, d e)))"),
    (">>", "(on (a c) None (b e))"),
    (">>", "(on (a c) None (on (b e) None (Some (, f g))))"),
    ("<<", "(on (a c) None (on (b e) None (Some (, d g))))"),
    ("and*", "(on (a c) None (on (b e) None (Some (, (, d f) g))))"),
    (">>|", "(on (a c) None (Some (, (b d) e)))"),
    ("<$>", "(on (b c) None (Some (, (a d) e)))"),
    ("<*>", "(on (a c) None (on (b e) None (Some (, (d f) g))))"),
    ("many", "(on (a b) (Some (, [] b)) (on (itself a d) … (Some (, (:: c e) f))))"),
    ("many1", "(on (a b) None (on (many a d) … (Some (, (:: c e) f))))"),
    ("return", "(Some (, a b))"),
    ("token", "(split b None (match (a c) (-> None None) (-> (Some e) (Some (, e d)))))"),
    ("token", "(split b None (match (a c) (-> (Some e) (Some (, e d))) (-> None None)))"),
    ("sat", "(split b None (if (a c) (Some (, c d)) None))"),
    ("char", "(split b None (if (= a c) (Some (, c d)) None))"),
];

/// These count only under a name that a library would give them; otherwise they are rules.
const NAMED: &[(&str, &str, &str)] = &[
    ("return", "return result pure succeed", "(list (, a b))"),
    ("fail", "fail zero mzero empty", "None"),
    ("fail", "fail zero mzero empty", "[]"),
    ("any", "any item read", "(split a None (Some (, b c)))"),
    ("any", "any item read", "(split a [] (list (, b c)))"),
    ("eoi", "eoi eof", "(split a (Some (, () [])) None)"),
    ("eoi", "eoi eof", "(if (= [] a) (Some (, () [])) None)"),
];

/// Primitives made of other ones. These count under the primitive's name, or as any operator.
const DERIVED: &[(&str, &str)] = &[
    (">>", "(>>= a (fun _ b))"),
    ("<<", "(>>= a (fun c (>> b (return c))))"),
    ("<<", "(>>= a (fun c (>>= b (fun _ (return c)))))"),
    (">>|", "(>>= a (fun c (return (b c))))"),
    ("many", "(<|> (many1 a) (return []))"),
    ("many", "(<|> (>>= a (fun b (>>= (itself a) (fun c (return (:: b c)))))) (return []))"),
    ("many1", "(>>= a (fun b (>>= (many a) (fun c (return (:: b c))))))"),
    ("sat", "(token (fun b (if (a b) (Some b) None)))"),
    ("sat", "(>>= any (fun b (if (a b) (return b) fail)))"),
    ("token", "(>>= any (fun b (match (a b) (-> (Some c) (return c)) (-> None fail))))"),
    ("any", "(sat (fun _ true))"),
    ("any", "(token (fun a (Some a)))"),
    ("char", "(sat (= a))"),
    ("char", "(sat (fun b (= a b)))"),
];

const CHOICES: &str = "<|> ++ +++ alt plus mplus";
const APPENDING: [&str; 2] = ["(@ (a c) (b c))", "(append (a c) (b c))"];

fn fits(template: &str, form: &str) -> bool {
    match template.split_once('…') {
        Some((start, end)) => form.strip_prefix(start).is_some_and(|rest| rest.ends_with(end)),
        None => template == form,
    }
}

impl Lowering {
    /// The built-in combinator that a top-level binding spells out.
    pub fn spelled_out(&mut self, binding: Syntax, recursive: bool) -> Option<Entity> {
        let (pattern, abstraction) = (binding.field("pattern")?, self.unwrapped(binding)?);
        let name = pattern.variable()?;
        let itself = if recursive { name } else { "" };
        let (arity, form) = NormalForm::of(self, itself, &abstraction);
        let built_in = self.built_in.clone();
        let with = |usual, operands| {
            built_in
                .get(Space::Value, usual)
                .filter(|it| it.sort() == Sort::combinator(operands))
                .cloned()
        };
        let is_operator = pattern.kind() == "parenthesized_operator";
        let derived = |operands: usize, form: &str| {
            let named = |usual| is_operator || name == usual || (usual, name) == ("sat", "satisfy");
            let found = DERIVED.iter().find(|(usual, template)| *template == form && named(*usual));
            with(found?.0, operands)
        };
        if let Some(primitive) = derived(arity, &form) {
            return Some(primitive);
        }
        let operands = arity.checked_sub(1)?;
        // `let rec many p input = (…) input`
        if let Some(call) = abstraction.body.bare().application()
            && matches!(call.arguments[..], [only] if abstraction.parameters.last()?.variable().is_some_and(|input| only.is_variable(input)))
        {
            let parameters = abstraction.parameters[..operands].to_vec();
            let (_, form) = NormalForm::of(
                self,
                itself,
                &Abstraction { parameters, body: call.function, ..abstraction },
            );
            return derived(operands, &form);
        }
        let named = NAMED.iter().filter(|(_, names, _)| is_among(name, names));
        let mut templates =
            ON_INPUT.iter().copied().chain(named.map(|(usual, _, template)| (*usual, *template)));
        let exact = templates
            .find_map(|(usual, template)| with(usual, operands).filter(|_| fits(template, &form)));
        self.program.parsers_give_lists |= exact.is_some() && form == "(list (, a b))";
        exact.or_else(|| with(self.monadic(name, &form)?, operands))
    }

    /// Bind and choice are spelled in too many ways to list, over options, lists and results. Their
    /// names are trusted if they run their operands on the input.
    fn monadic(&self, name: &str, form: &str) -> Option<&'static str> {
        if is_among(name, ">>= bind let*") && form.contains("(a c)") {
            return Some(">>=");
        }
        let chooses = is_among(name, CHOICES) && form.contains("(a c)") && form.contains("(b c)");
        // Only one kind of choice can be the primitive: the one that the mode stands for.
        let as_in_mode = APPENDING.contains(&form) == (self.mode == Mode::List);
        (chooses && as_in_mode && !form.contains("length")).then_some("<|>")
    }

    /// A choice that appends both lists of results sets the mode, wherever it is defined.
    pub fn notice_mode(&mut self, structure: Syntax) {
        let definitions = structure.children_of_kind("value_definition");
        for binding in definitions.iter().flat_map(|it| it.children_of_kind("let_binding")) {
            if binding
                .field("pattern")
                .and_then(Syntax::variable)
                .is_some_and(|name| is_among(name, CHOICES))
                && let Some(abstraction) = self.unwrapped(binding)
                && APPENDING.contains(&NormalForm::of(self, "", &abstraction).1.as_str())
            {
                (self.mode, self.program.parsers_give_lists) = (Mode::List, true);
            }
        }
    }

    /// A short binding as one function, without the constructor that may wrap it.
    fn unwrapped<'t>(&self, binding: Syntax<'t>) -> Option<Abstraction<'t>> {
        let abstraction =
            binding.abstraction().filter(|_| binding.text().len() <= LONGEST)?.flattened();
        Some(
            match abstraction
                .body
                .bare()
                .application()
                .filter(|call| self.is_wrapper(call.function))
            {
                Some(call) => Abstraction { body: call.arguments[0], ..abstraction }.flattened(),
                None => abstraction,
            },
        )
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
            passed_on && (is_operator || matches!(primitive, Primitive::Combinator(_, 1..)))
        })
    }
}
