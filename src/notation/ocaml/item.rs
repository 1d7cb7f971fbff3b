//! The definitions of a file or a module.

use super::Lowering;
use super::function::parts_of;
use super::names::{Lowered, unsupported};
use super::pattern::Variables;
use super::scope::{Entity, Space};
use super::sort::Sort;
use super::syntax::Syntax;
use crate::lang::{DefId, Expr, Statement};
use crate::source::{Code, Diagnostic, Severity, Span};

/// Enough for a rule to learn its sort through a short chain of others.
const SORT_PASSES: usize = 3;

impl Lowering {
    pub fn items(&mut self, structure: Syntax) {
        self.notice_mode(structure);
        for item in structure.children() {
            self.sorts.clear();
            let done = match item.kind() {
                "value_definition" => self.value_definition(item),
                "expression_item" => {
                    self.find_samples(item);
                    Ok(())
                }
                "toplevel_directive" => self.directive(item),
                _ => self.local_item(item),
            };
            self.diagnostics.extend(done.err());
        }
    }

    /// What can also follow `let` in an expression.
    pub fn local_item(&mut self, item: Syntax) -> Lowered<()> {
        match item.kind() {
            "type_definition" => self.type_definition(item),
            "exception_definition" => item
                .child("constructor_declaration")
                .into_iter()
                .for_each(|it| self.declare_variant("exn", it)),
            "module_definition" => item
                .children_of_kind("module_binding")
                .into_iter()
                .for_each(|it| self.module_binding(it)),
            "open_module" | "include_module" => {
                self.open(item.part("module"), item.kind() == "include_module")
            }
            "module_type_definition" | "floating_attribute" | "value_specification" | "shebang" => {
            }
            kind => return Err(unsupported(item, &format!("this {}", kind.replace('_', " ")))),
        }
        Ok(())
    }

    fn value_definition(&mut self, definition: Syntax) -> Lowered<()> {
        let recursive = definition.has_word("rec");
        let mut bindings = definition.children_of_kind("let_binding");
        let mut named = Vec::new();
        bindings.retain(|&binding| {
            let name = binding.field("pattern").and_then(Syntax::variable);
            let built_in = self
                .spelled_out(binding, recursive)
                .or_else(|| self.alias(binding).filter(|_| !recursive).map(Entity::Primitive));
            let is_own = built_in.is_none();
            named.extend(name.zip(built_in));
            is_own
        });
        if recursive {
            named.drain(..).for_each(|(name, entity)| self.scope.bind(Space::Value, name, entity));
        }
        let sorts = match recursive {
            true => self.group_sorts(&bindings, SORT_PASSES),
            false => bindings.iter().map(|binding| self.sort(*binding)).collect(),
        };
        let mut declared = Vec::new();
        for (index, (&binding, sort)) in bindings.iter().zip(sorts).enumerate() {
            let start = if index == 0 { definition.span().start } else { binding.span().start };
            let span = Span { start, ..binding.span() };
            let Some(pattern) = binding.field("pattern") else { continue };
            match pattern.variable() {
                Some(name) => {
                    let id = self.program.declare(name, pattern.bare().span(), span);
                    named.push((name, Entity::Global(id, sort)));
                    declared.push((binding, id, sort));
                }
                None => named.extend(self.destructure(binding, span)?),
            }
        }
        if recursive {
            named.drain(..).for_each(|(name, entity)| self.scope.bind(Space::Value, name, entity));
        }
        for (binding, id, sort) in declared {
            self.define(binding, id, sort, recursive);
        }
        named.into_iter().for_each(|(name, entity)| self.scope.bind(Space::Value, name, entity));
        Ok(())
    }

    fn define(&mut self, binding: Syntax, id: DefId, sort: Sort, recursive: bool) {
        let value = parts_of(binding).and_then(|(pattern, abstraction)| {
            // A parser runs once at each place, so state that outlives a call would go astray.
            let made =
                abstraction.body.bare().application().filter(|_| abstraction.parameters.is_empty());
            if made.is_some_and(|call| matches!(call.function.text(), "ref" | "Buffer.create")) {
                return Err(unsupported(abstraction.body, "mutable state at the top level"));
            }
            // What an operator builds is known by its operands, and is not a rule.
            let name = (pattern.bare().kind() == "value_name").then_some(id);
            Ok(self.function(abstraction, name))
        });
        let value = self.or_unreadable(value);
        self.program.define(id, value);
        self.note_definition(binding, id, sort);
        if recursive && sort.is_parser() {
            self.check_recursion(binding, id);
        }
    }

    /// It runs here all the same, since definitions are evaluated when they are needed.
    fn check_recursion(&mut self, binding: Syntax, id: DefId) {
        let Some(abstraction) = binding.abstraction().map(|it| it.flattened()) else { return };
        let is_value =
            abstraction.parameters.is_empty() && abstraction.body.bare().application().is_some();
        let first_of_group = self.program.definition(id).span.start < binding.span().start;
        let uses_group = |used: DefId| {
            used >= id || (!first_of_group && self.program.references(used).any(|back| back == id))
        };
        if is_value && self.program.references(id).any(uses_group) {
            let definition = self.program.definition(id);
            let message = format!(
                "OCaml rejects a `let rec` of `{}`, because it is not a function",
                definition.name
            );
            let help = format!(
                "define it as `{0} ()`, and write `{0} ()` wherever it is used",
                definition.name
            );
            let warning = Diagnostic::error(Code::NeedsLazy, definition.name_span, message);
            self.diagnostics.push(warning.with_severity(Severity::Warning).with_help(help));
        }
    }

    /// `let (a, b) = …` defines each of its variables; `let () = …` only tries things out.
    fn destructure<'t>(
        &mut self,
        binding: Syntax<'t>,
        span: Span,
    ) -> Lowered<Vec<(&'t str, Entity)>> {
        let (written, abstraction) = parts_of(binding)?;
        self.find_samples(abstraction.body);
        if written.bound_names().next().is_none() {
            return Ok(Vec::new());
        }
        let whole = self.program.declare(written.text(), written.span(), span);
        let value = self.function(abstraction, None);
        self.program.define_anonymous(whole, value);
        let mut variables = Variables::new();
        let pattern = self.pattern(written, &mut variables);
        let part = |(name, local)| {
            let id = self.program.declare(name, written.span(), span);
            let taken_apart = Statement::Let(pattern.clone(), Expr::global(whole, span));
            self.program.define(id, Expr::local(local, span).after(vec![taken_apart], span));
            (name, Entity::Global(id, Sort::default()))
        };
        Ok(variables.into_iter().map(part).collect())
    }
}
