//! What a file offers to run: its rules, its lexers and the inputs that it tries.

use super::super::feed::LEXER_NAMES;
use super::super::reader::{Candidate, Lexer, LexerForm, Reads};
use super::super::{Rule, Sample};
use super::Lowering;
use super::literal::literal;
use super::primitive::Primitive;
use super::scope::{Entity, Space};
use super::sort::{Gives, Sort, Takes};
use super::stdlib::strings::EXPLODE;
use super::syntax::Syntax;
use crate::lang::{Combinator, CtorId, DefId, Expr, Literal};

impl Lowering {
    /// Files a top-level definition under what it can be used for.
    pub fn note_definition(&mut self, binding: Syntax, id: DefId, mut sort: Sort) {
        let definition = self.program.definition(id);
        let (short_name, span) = (definition.name.clone(), definition.name_span);
        let Some(abstraction) = binding.abstraction().map(|it| it.flattened()) else { return };
        if self.program.sources[span.file].built_in {
            return;
        }
        if self.parses_strings && sort.gives == Gives::Pair {
            sort.takes = Takes::List;
        }
        let name = [&self.module_path[..], std::slice::from_ref(&short_name)].concat().join(".");
        let dummy =
            abstraction.parameters.first().is_some_and(|first| first.bare().kind() == "unit");
        let is_lexer = LEXER_NAMES.contains(&short_name.as_str());
        let itself = Expr::global(id, span);
        if sort.applied(dummy.into()).is_parser() {
            let rule = match dummy {
                true => Rule {
                    name: format!("{name} ()"),
                    entry: self.entry(id, itself.call(vec![Expr::unit(span)], span)),
                },
                false => Rule { name, entry: id },
            };
            let reads = if binding.descendants().any(|node| self.shows_tokens(node, sort)) {
                Reads::Tokens
            } else {
                Reads::Unknown
            };
            if is_lexer
                || (reads != Reads::Tokens
                    && ["lex", "tok", "scan"].iter().any(|hint| short_name.contains(hint)))
            {
                self.lexers.push(Lexer {
                    name: rule.name.clone(),
                    entry: rule.entry,
                    form: LexerForm::Parser,
                });
            }
            self.rules.push(Candidate { rule, reads, runs: 0 });
        } else if is_lexer
            || (sort.arguments == 1 && sort.gives == Gives::List && sort.takes != Takes::Unknown)
        {
            let entry = match sort.takes {
                Takes::List => {
                    let on_text = self.program.wrap(1, span, |text| {
                        itself.call(vec![Expr::builtin(&EXPLODE, text, span)], span)
                    });
                    self.entry(id, on_text)
                }
                _ => id,
            };
            self.lexers.push(Lexer { name, entry, form: LexerForm::Function });
        } else if abstraction.parameters.is_empty() {
            self.find_samples(abstraction.body);
        }
    }

    /// A definition that makes another one ready to run.
    fn entry(&mut self, id: DefId, value: Expr) -> DefId {
        let definition = self.program.definition(id).clone();
        let entry = self.program.declare(&definition.name, definition.name_span, definition.span);
        self.program.define_anonymous(entry, value);
        entry
    }

    /// Whether a part of a parser takes an item of its input for a value of a variant type.
    fn shows_tokens(&self, node: Syntax, parser: Sort) -> bool {
        let is_variant = |node: Syntax| {
            let path = node.bare().descendants().find(|it| {
                !matches!(
                    it.kind(),
                    "constructor_pattern" | "or_pattern" | "application_expression"
                )
            });
            let found = path
                .filter(|path| path.kind() == "constructor_path")
                .and_then(|path| self.find(Space::Constructor, path));
            matches!(found, Some(Entity::Constructor(id)) if id > CtorId::FAILURE)
        };
        let tests_variant = |test: Syntax| match test.bare().application() {
            Some(call) => {
                call.function.name() == "=" && call.arguments.iter().any(|it| is_variant(*it))
            }
            None => test
                .bare()
                .children_of_kind("match_case")
                .iter()
                .any(|case| is_variant(case.part("pattern"))),
        };
        match node
            .application()
            .and_then(|call| Some((self.primitive(call.function)?, call.arguments[0].bare())))
        {
            Some((Primitive::Combinator(Combinator::Exactly, _), item)) => is_variant(item),
            Some((
                Primitive::Combinator(Combinator::Through | Combinator::Satisfying, _),
                test,
            )) => tests_variant(if test.kind() == "fun_expression" {
                test.part("body")
            } else {
                test
            }),
            _ => {
                parser.gives == Gives::Pair && node.kind() == "match_case" && {
                    let pattern = node.part("pattern").bare();
                    pattern.kind() == "cons_pattern" && is_variant(pattern.part("left"))
                }
            }
        }
    }

    /// Calls such as `test (e ()) "1+2"`, `e () (explode "1+2")` and `parse "1+2"`.
    pub fn find_samples(&mut self, node: Syntax) {
        let mut done = 0;
        for node in node.descendants() {
            let Some(call) = node.call().filter(|_| node.span().start >= done) else {
                continue;
            };
            let Some((last, others)) = call.arguments.split_last() else { continue };
            let inputs = texts_in(*last);
            if inputs.is_empty() {
                continue;
            }
            let sort = self.sort(call.function);
            let rule = if sort.applied(others.len()).is_parser() {
                Some(
                    [call.function]
                        .iter()
                        .chain(others)
                        .map(|part| part.text())
                        .collect::<Vec<_>>()
                        .join(" "),
                )
            } else if sort.gives == Gives::Parsed && sort.takes == Takes::List {
                // A combinator, whose strings are not inputs.
                continue;
            } else if let Some(parser) = others.iter().flat_map(|it| it.descendants()).find(|it| {
                it.kind().ends_with("_expression") | (it.kind() == "value_path")
                    && self.sort(*it).is_parser()
            }) {
                Some(parser.bare().text().to_owned())
            } else if sort.takes == Takes::Text
                && sort.gives != Gives::List
                && self.primitive(call.function).is_none()
                && !self.rules.is_empty()
            {
                None
            } else {
                continue;
            };
            done = node.span().end;
            let rule = rule.map(|rule| {
                rule.split_whitespace()
                    .collect::<Vec<_>>()
                    .join(" ")
                    .replace("()", " ()")
                    .replace("  ()", " ()")
            });
            self.samples
                .extend(inputs.into_iter().map(|input| Sample { rule: rule.clone(), input }));
        }
    }
}

/// The strings in `"a"`, `["a"; "b"]` or `lex (explode "a")`.
fn texts_in(node: Syntax) -> Vec<String> {
    let node = node.bare();
    match (literal(node), node.application()) {
        (Some(Ok(Literal::Text(text))), _) => vec![text.into()],
        (_, Some(call)) if call.arguments.len() == 1 && call.function.kind() == "value_path" => {
            texts_in(call.arguments[0])
        }
        _ if node.kind() == "list_expression" => node
            .children()
            .into_iter()
            .filter(|item| item.kind() == "string")
            .flat_map(texts_in)
            .collect(),
        _ => Vec::new(),
    }
}
