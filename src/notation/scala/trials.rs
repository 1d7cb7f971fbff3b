//! The calls in which a file runs its own rules. They show the start rule, sample inputs, and how
//! text becomes tokens where no one function does that.

use rustc_hash::{FxHashMap, FxHashSet};

use super::function::ItemId;
use super::node::Node;
use super::scope::Term;
use super::{Lowering, literal};
use crate::lang::{Expr, Lambda, Pattern, Statement, Type};
use crate::notation::Sample;
use crate::notation::outline::is_among;
use crate::notation::reader::{Candidate, Lexer, LexerForm};
use crate::source::{Code, Diagnostic, FileId, Severity, Span};

/// How many names and calls are followed from `parse(…)` to the string that it is given.
const LONGEST_TRAIL: usize = 12;

pub(super) struct Trial<'t> {
    /// As `--rule` takes it.
    pub rule: &'t str,
    input: Node<'t>,
    /// One that is commented out, or in another file, shows only how to lex.
    is_live: bool,
}

pub(super) struct Trials<'t> {
    pub calls: Vec<Trial<'t>>,
    /// Every `val` of each file and name, in the file's order.
    values: FxHashMap<(FileId, &'t str), Vec<Node<'t>>>,
}

impl<'t> Trials<'t> {
    pub fn live(&self) -> impl Iterator<Item = &Trial<'t>> {
        self.calls.iter().filter(|it| it.is_live)
    }

    pub fn samples(&self) -> Vec<Sample> {
        let mut seen = FxHashSet::default();
        let found = self.live().filter_map(|it| Some((it.rule, self.string_behind(it.input)?)));
        let distinct = found.filter(|sample| seen.insert(sample.clone()));
        distinct.map(|(rule, input)| Sample { rule: Some(rule.to_owned()), input }).collect()
    }

    /// What the latest `val` of this name holds, or else one further down.
    fn value_of(&self, name: Node<'t>) -> Option<Node<'t>> {
        let all = self.values.get(&(name.span().file, name.name()))?;
        let earlier = all.partition_point(|it| it.span().start < name.span().start);
        all[earlier.saturating_sub(1)].field("value")
    }

    /// The string in `"…"`, `tokenise("…")`, `"…".toList`, or a name for one of those.
    fn string_behind(&self, mut node: Node<'t>) -> Option<String> {
        let mut has_margin = false;
        for _ in 0..LONGEST_TRAIL {
            node = node.bare();
            node = match node.kind() {
                "string" => {
                    let text = literal::string_in(node).ok()?;
                    let without_margin = |line| {
                        str::trim_start(line)
                            .strip_prefix('|')
                            .filter(|_| has_margin)
                            .unwrap_or(line)
                    };
                    return Some(text.split_inclusive('\n').map(without_margin).collect());
                }
                "identifier" => self.value_of(node)?,
                "field_expression" => {
                    let name = node.field("field")?.name();
                    has_margin |= name == "stripMargin";
                    is_among(name, "toList stripMargin").then(|| node.field("value"))??
                }
                "call_expression" => {
                    let function = node.field("function")?;
                    let name = function.head_of_path().name().to_lowercase();
                    match function.field("value") {
                        Some(tokens) if is_among(&name, "filter filternot collect") => tokens,
                        _ if ["file", "read", "replace"].iter().any(|it| name.contains(it)) => {
                            return None;
                        }
                        _ => node.field("arguments")?.children().pop()?,
                    }
                }
                _ => return None,
            };
        }
        None
    }
}

impl<'t> Lowering<'t> {
    pub(super) fn trials(&self, rules: &[Candidate]) -> Trials<'t> {
        let names: FxHashSet<_> = rules.iter().map(|it| it.rule.name.as_str()).collect();
        let mut trials = Trials { calls: Vec::new(), values: FxHashMap::default() };
        // Calls that are commented out come last, so that the others count for more.
        let code = self.files.roots().flat_map(Node::walk).map(|node| (true, node));
        let comments = self.files.comments().into_iter().flat_map(Node::walk);
        for (is_code, node) in code.chain(comments.map(|node| (false, node))) {
            let file = node.span().file;
            if node.is("val_definition") || node.is("var_definition") {
                let all = trials.values.entry((file, node.defined_name())).or_default();
                all.extend((is_code || all.is_empty()).then_some(node));
            }
            let is_live = is_code && file == FileId::MAIN;
            let Some((rule, input)) = self.trial(node, |name| names.contains(name)) else {
                continue;
            };
            let name =
                [rule.text(), rule.head_of_path().name()].into_iter().find(|it| names.contains(it));
            let rule = name.or((is_live && !rule.is_name()).then(|| rule.text()));
            trials.calls.extend(rule.map(|rule| Trial { rule, input, is_live }));
        }
        trials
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
        let tests = ["test", "run", "parse", "check", "show"]
            .iter()
            .any(|it| function.text().starts_with(it));
        match (
            function.field("value"),
            function.field("field"),
            &call.field("arguments")?.children()[..],
        ) {
            (Some(rule), Some(name), &[input]) if runs(name) => Some((rule.bare(), input)),
            (None, _, &[input]) if is_rule(function.text()) => Some((function, input)),
            (None, _, &[rule, input]) if tests && is_rule(rule.text()) && input.is("string") => {
                Some((rule, input))
            }
            _ => None,
        }
    }

    /// In `Rule.parse_all(env(lex(REGS, text)).filter(…))`, all that is done to `text`.
    pub(super) fn lexer_in(&mut self, trial: &Trial<'t>, trials: &Trials<'t>) -> Option<Lexer> {
        let scope = self.scope_for_expressions(trial.input.span().file);
        self.within(scope, |it| it.lexer_behind(trial.input, trials))
    }

    fn lexer_behind(&mut self, tokens: Node<'t>, trials: &Trials<'t>) -> Option<Lexer> {
        let stages = self.stages(tokens, trials)?;
        let (last, _) = *stages.first()?;
        let span = last.span();
        let text = self.program.local();
        let (mut value, mut statements) = (Expr::local(text, span), Vec::new());
        let known_errors = self.diagnostics.len();
        for (stage, hole) in stages.into_iter().rev() {
            let local = self.program.local();
            statements.push(Statement::Let(Pattern::variable(local, span), value));
            self.stand_in = Some((hole.span(), local));
            value = self.any(stage).expr;
        }
        self.stand_in = None;
        // The call may use names that are local to the function around it.
        if self.diagnostics.drain(known_errors..).count() > 0 {
            return None;
        }
        let lambda = Lambda::new(
            vec![Pattern::variable(text, span).into()],
            value.after(statements, span),
            span,
        );
        // With `--lexer FILE`, this is how that file's functions are put to use.
        let home = self.files.lexer.map_or(span, |file| Span::new(file, 0..0));
        let (entry, function) =
            (self.program.declare("lexer", span, home), self.program.lambda(lambda));
        self.program.define_anonymous(entry, function);
        let note = Diagnostic::error(
            Code::UndefinedName,
            span,
            "the file has no `tokenise`, so its input is lexed as it is here",
        );
        self.diagnostics.push(note.with_severity(Severity::Note));
        Some(Lexer { name: "lexer".into(), entry, form: LexerForm::Function })
    }

    pub(super) fn uses_files(&self, item: ItemId) -> bool {
        let definition = self.items[item.0].node.span();
        self.file_uses.iter().any(|&span| definition.contains(span))
    }

    /// From the tokens back to the text: expressions, each with the part that the next one gives.
    fn stages(
        &mut self,
        mut node: Node<'t>,
        trials: &Trials<'t>,
    ) -> Option<Vec<(Node<'t>, Node<'t>)>> {
        let (mut stages, mut stage) = (Vec::new(), node);
        for _ in 0..LONGEST_TRAIL {
            node = node.bare();
            if node.is_name() {
                stages.extend((stage.bare().span() != node.span()).then_some((stage, node)));
                stage = trials.value_of(node)?;
                node = stage;
                continue;
            }
            let function = node.field("function").unwrap_or(node);
            let Some(&[Term::Item(item), ..]) = self.meanings_of(function).as_deref() else {
                node = function.field("value")?;
                continue;
            };
            let (signature, arguments) =
                (self.signature_of(item), node.field("arguments")?.children());
            let is_text = |ty: &Type| ty.is("String") || ty.arguments() == [Type::named("Char")];
            let text = signature
                .parameters()
                .zip(&arguments)
                .find(|(parameter, _)| is_text(&parameter.ty));
            let Some((parameter, &text)) = text else {
                node = *arguments.last()?;
                continue;
            };
            let hole = if parameter.ty.is("String") { text } else { text.field("value")? };
            stages.push((stage, hole));
            // The string that such a function takes is a path, and not the text.
            return (!self.uses_files(item)).then_some(stages);
        }
        None
    }
}
