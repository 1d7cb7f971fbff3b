//! The last pass: which definitions are rules and lexers, and which inputs the file tries.

use rustc_hash::FxHashMap;

use super::Lowering;
use super::function::{ItemId, Role};
use crate::lang::{DefId, Expr, Type};
use crate::notation::Rule;
use crate::notation::feed::LEXER_NAMES;
use crate::notation::reader::{Candidate, Lexer, LexerForm, Reading, Reads};
use crate::source::{Code, Diagnostic, FileId, Severity};

/// How many of the file's own calls are searched for its way of lexing.
const MAX_TRIALS: usize = 32;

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
        let (mut rules, scope) = (Vec::new(), self.scope_for_expressions(FileId::MAIN));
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
            rules.push(Candidate { rule, reads, runs: 0 });
        }
        // The driver offers the last ones.
        lexers.sort_by_key(|(sure, lexer)| (*sure, lexer.form == LexerForm::Function));
        let mut lexers: Vec<_> = lexers.into_iter().map(|(_, lexer)| lexer).collect();
        let trials = self.trials(&rules);
        let mut runs = FxHashMap::<&str, usize>::default();
        trials.live().for_each(|call| *runs.entry(call.rule).or_default() += 1);
        rules.iter_mut().for_each(|it| it.runs = runs.get(&it.rule.name[..]).copied().unwrap_or(0));
        if !lexers.iter().any(Lexer::has_usual_name) {
            let on_tokens =
                |name| rules.iter().any(|it| it.rule.name == name && it.reads == Reads::Tokens);
            let mut calls =
                trials.calls.iter().filter(|call| on_tokens(call.rule)).take(MAX_TRIALS);
            let shown = calls.find_map(|call| self.lexer_in(call, &trials));
            lexers.extend(shown.or_else(|| self.only_lexer_in_chosen_file(&lexers)));
        }
        self.note_redefinitions(&rules);
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        self.diagnostics.dedup();
        Reading {
            program: self.program,
            expressions,
            rules,
            lexers,
            mode: self.style.mode,
            samples: trials.samples(),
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

    /// Only a REPL allows it, where the order of typing decides what a name means.
    fn note_redefinitions(&mut self, rules: &[Candidate]) {
        let mut seen = FxHashMap::default();
        for Candidate { rule, .. } in rules {
            let place = self.program.definition(rule.entry).name_span;
            if let Some(earlier) =
                seen.insert((&rule.name, place.file), place).filter(|it| *it != place)
            {
                let message =
                    format!("`{}` is defined again; each use takes the nearer one", rule.name);
                let note = Diagnostic::error(Code::Unsupported, place, message)
                    .with_label(earlier, "first defined here");
                self.diagnostics.push(note.with_severity(Severity::Note));
            }
        }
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

    /// `--lexer FILE` leaves no room for a name, and needs none if one function alone fits.
    fn only_lexer_in_chosen_file(&self, lexers: &[Lexer]) -> Option<Lexer> {
        let file = self.files.lexer?;
        let mut own =
            lexers.iter().filter(|it| self.program.definition(it.entry).span.file == file);
        let only = own.next().filter(|_| own.next().is_none())?;
        Some(Lexer { name: "lexer".into(), ..only.clone() })
    }

    /// A function from a string to a list, and whether its types say so for sure.
    fn lexer_function(&mut self, item: ItemId) -> Option<(bool, Lexer)> {
        let (signature, ty) = (self.signature_of(item), self.type_of(item));
        let (id, name) = (self.items[item.0].id, self.items[item.0].name);
        let node = self.items[item.0].node;
        let parses = |it: super::node::Node| {
            it.field("field").is_some_and(|name| name.text().starts_with("parse_"))
        };
        let takes_path = self.uses_files(item) && !LEXER_NAMES.contains(&name.name());
        if node.has("implicit") || takes_path || (ty == Type::Unknown && node.walk().any(parses)) {
            return None;
        }
        let mut required = signature.explicit().filter(|parameter| parameter.default.is_none());
        let (input, output) = match (required.next(), required.next(), &ty) {
            (Some(only), None, _) if signature.parameters().count() == 1 => (&only.ty, &ty),
            (None, _, Type::Function(inputs, output)) if inputs.len() == 1 => {
                (&inputs[0], &**output)
            }
            _ => return None,
        };
        let sure = gives_list(output, name.name())?;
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
