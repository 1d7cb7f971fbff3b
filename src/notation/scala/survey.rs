//! The last pass: which definitions are rules and lexers, and which inputs the file tries.

use rustc_hash::FxHashMap;

use super::function::{ItemId, Role};
use super::node::Node;
use super::{Lowering, literal};
use crate::lang::{DefId, Expr, Type};
use crate::notation::outline::is_among;
use crate::notation::reader::{Candidate, Lexer, LexerForm, Reading, Reads};
use crate::notation::{Rule, Sample};
use crate::source::FileId;

/// How many names and calls are followed from `parse(…)` to the string that it is given.
const LONGEST_TRAIL: usize = 8;

impl<'t> Lowering<'t> {
    pub(super) fn survey(mut self, expressions: Vec<DefId>) -> Reading {
        self.lower_items();
        let globals: Vec<_> = (0..self.items.len())
            .map(ItemId)
            .filter(|it| self.items[it.0].role == Role::Global)
            .collect();
        let parsers = self.parsers(&globals);
        let mut lexers: Vec<_> =
            globals.iter().filter_map(|&item| self.lexer_function(item)).collect();
        let (mut rules, scope) = (Vec::new(), self.scope_for_expressions());
        let usual_input =
            self.style.input.map_or(Type::Unknown, |ty| self.within(scope, |it| it.lower_type(ty)));
        for (rule, ty) in parsers {
            let reads = Self::reads(&ty, &usual_input);
            let output = ty.arguments().last().unwrap_or(&Type::Unknown);
            if let (true, Some(sure)) = (reads != Reads::Tokens, gives_list(output, &rule.name)) {
                lexers.push((
                    sure,
                    Lexer { name: rule.name.clone(), entry: rule.entry, form: LexerForm::Parser },
                ));
            }
            rules.push(Candidate { rule, reads });
        }
        // The driver offers the last ones.
        lexers.sort_by_key(|(sure, lexer)| (*sure, lexer.form == LexerForm::Function));
        let samples = self.samples(&rules);
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        self.diagnostics.dedup();
        Reading {
            program: self.program,
            expressions,
            rules,
            lexers: lexers.into_iter().map(|(_, lexer)| lexer).collect(),
            mode: self.style.mode,
            samples,
            diagnostics: self.diagnostics,
            understood: None,
        }
    }

    /// The values that are parsers, in the file's order; imported ones come first.
    fn parsers(&mut self, globals: &[ItemId]) -> Vec<(Rule, Type)> {
        let mut found = Vec::new();
        for &item in globals {
            let ty = self.type_of(item);
            if self.signature_of(item).lists.is_empty() {
                found.extend(
                    self.parser_type(&ty)
                        .map(|ty| (self.items[item.0].id, self.items[item.0].scope, ty)),
                );
            }
        }
        for class in &self.classes {
            let constructor = self.program.constructor(class.id);
            let entry = constructor.definition.filter(|&entry| self.program.body(entry).is_some());
            let ty = constructor.supertypes.iter().find(|ty| ty.is("Parser"));
            if let (Some(entry), Some(ty), Some(scope)) =
                (entry, ty, self.scopes[class.scope.0].parent)
            {
                found.push((entry, scope, ty.clone()));
            }
        }
        found.retain(|(_, scope, _)| self.scopes[scope.0].path.is_some());
        let definition = |entry| self.program.definition(entry);
        found.sort_by_key(|&(entry, ..)| {
            (definition(entry).span.file == FileId::MAIN, definition(entry).span)
        });
        let mut uses = FxHashMap::<&str, usize>::default();
        found
            .iter()
            .for_each(|&(entry, ..)| *uses.entry(&definition(entry).name).or_default() += 1);
        let rule = |(entry, scope, ty): (DefId, super::scope::ScopeId, Type)| {
            let name = &definition(entry).name;
            let path = self.scopes[scope.0].path.as_deref().filter(|_| uses[&name[..]] > 1);
            (Rule { name: format!("{}{name}", path.unwrap_or_default()), entry }, ty)
        };
        found.into_iter().map(rule).collect()
    }

    fn reads(parser: &Type, usual_input: &Type) -> Reads {
        let input = if let [input, _] = parser.arguments() { input } else { usual_input };
        match (input.name(), input.arguments()) {
            (Some("String"), _) => Reads::Text,
            (_, [item]) if item.is("Char") => Reads::Text,
            (Some(name), [item]) if Type::is_sequence(name) && *item != Type::Unknown => {
                Reads::Tokens
            }
            _ => Reads::Unknown,
        }
    }

    /// A function from a string to a list, and whether its types say so for sure.
    fn lexer_function(&mut self, item: ItemId) -> Option<(bool, Lexer)> {
        let (signature, ty) = (self.signature_of(item), self.type_of(item));
        let (id, name) = (self.items[item.0].id, self.items[item.0].name);
        let mut required = signature.explicit().filter(|parameter| parameter.default.is_none());
        let (input, output) = match (required.next(), required.next(), &ty) {
            (Some(only), None, _) if signature.parameters().count() == 1 => (&only.ty, &ty),
            (None, _, Type::Function(inputs, output)) if inputs.len() == 1 => {
                (&inputs[0], &**output)
            }
            _ => return None,
        };
        let sure =
            gives_list(output, name.name()).filter(|_| !self.items[item.0].node.has("implicit"))?;
        let entry = match input.arguments() {
            [] if input.is("String") => id,
            [item] if item.is("Char") => {
                let (span, whole) = (name.span(), self.program.definition(id).span);
                let entry = self.program.declare(name.name(), span, whole);
                let on_text = self.program.wrap(1, span, |mut text| {
                    Expr::global(id, span)
                        .call(vec![text.remove(0).method("toList", Vec::new(), span)], span)
                });
                self.program.define_anonymous(entry, on_text);
                entry
            }
            _ => return None,
        };
        Some((sure, Lexer { name: name.name().to_owned(), entry, form: LexerForm::Function }))
    }

    fn samples(&self, rules: &[Candidate]) -> Vec<Sample> {
        let Some(root) = self.files.root(FileId::MAIN) else { return Vec::new() };
        let mut values = FxHashMap::default();
        let names: rustc_hash::FxHashSet<_> =
            rules.iter().map(|it| it.rule.name.as_str()).collect();
        let mut samples = Vec::new();
        let is_value = |node: &Node| node.is("val_definition") || node.is("var_definition");
        // A function may use a value that is defined below it; otherwise the latest one counts.
        for node in root.walk().filter(is_value) {
            values.entry(node.defined_name()).or_insert(node);
        }
        for node in root.walk() {
            if is_value(&node) {
                values.insert(node.defined_name(), node);
            }
            let Some((rule, argument)) = self.trial(node, |name| names.contains(name)) else {
                continue;
            };
            let name =
                if names.contains(rule.text()) { rule.text() } else { rule.head_of_path().name() };
            let rule = if names.contains(name) {
                name
            } else if rule.is_name() {
                continue;
            } else {
                rule.text()
            };
            if let Some(input) = string_behind(argument, &values) {
                samples.push(Sample { rule: Some(rule.to_owned()), input });
            }
        }
        let mut seen = rustc_hash::FxHashSet::default();
        samples.retain(|sample| seen.insert((sample.rule.clone(), sample.input.clone())));
        samples
    }

    /// The rule and the input in `rule.parse(input)`, `rule(input)` or `test(rule, input)`.
    fn trial(
        &self,
        call: Node<'t>,
        is_rule: impl Fn(&str) -> bool,
    ) -> Option<(Node<'t>, Node<'t>)> {
        let function = call.is("call_expression").then(|| call.field("function"))??;
        let runs = |name: Node| {
            is_among(self.style.method_name(name.name()), "parse parse_all parseAll parse_single")
        };
        match (
            function.field("value"),
            function.field("field"),
            &call.field("arguments")?.children()[..],
        ) {
            (Some(rule), Some(name), &[input]) if runs(name) => Some((rule.bare(), input)),
            (None, _, &[input]) if is_rule(function.text()) => Some((function, input)),
            (None, _, &[rule, input])
                if is_rule(rule.text())
                    && input.is("string")
                    && function.text().starts_with(char::is_lowercase) =>
            {
                let says_so = ["test", "run", "parse", "check", "show"]
                    .iter()
                    .any(|verb| function.text().starts_with(verb));
                says_so.then_some((rule, input))
            }
            _ => None,
        }
    }
}

/// `None` if the type rules out a list, and otherwise whether it is known to be one.
fn gives_list(output: &Type, name: &str) -> Option<bool> {
    let sounds_like_lexer =
        ["lex", "token", "scan"].iter().any(|part| name.to_lowercase().contains(part));
    match output {
        Type::Unknown => Some(sounds_like_lexer),
        _ => output.name().is_some_and(Type::is_sequence).then_some(true),
    }
}

/// The string in `"…"`, `tokenise("…")`, `"…".toList`, or a name for one of those.
fn string_behind<'t>(mut node: Node<'t>, values: &FxHashMap<&str, Node<'t>>) -> Option<String> {
    let mut has_margin = false;
    for _ in 0..LONGEST_TRAIL {
        node = node.bare();
        node = match node.kind() {
            "string" => {
                let text = literal::string_in(node).ok()?;
                let without_margin = |line| {
                    str::trim_start(line).strip_prefix('|').filter(|_| has_margin).unwrap_or(line)
                };
                return Some(text.split_inclusive('\n').map(without_margin).collect());
            }
            "identifier" => values.get(node.name())?.field("value")?,
            "field_expression" => {
                let name = node.field("field")?.name();
                has_margin |= name == "stripMargin";
                is_among(name, "toList stripMargin").then(|| node.field("value"))??
            }
            "call_expression" => {
                let function = node.field("function")?;
                match function.head_of_path().name().to_lowercase() {
                    name if name.starts_with("filter") && function.is("field_expression") => {
                        function.field("value")?
                    }
                    name if name.contains("file") || name.contains("read") => return None,
                    _ => node.field("arguments")?.children().pop()?,
                }
            }
            _ => return None,
        };
    }
    None
}
