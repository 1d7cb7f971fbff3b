//! From BNF rules to parsers.

use rustc_hash::FxHashMap;

use super::super::Rule;
use super::super::reader::{Candidate, Reading, Reads, Request};
use super::parse::parse;
use super::syntax::{self, Form, NUMBER, Repeat};
use crate::lang::{Combinator, DefId, Dialect, Expr, Keep, Mode, Program};
use crate::source::{Diagnostic, Source, Span};

const NUMBER_PATTERN: &str = "[0-9]+";

pub(in crate::notation) fn read(request: Request) -> Reading {
    let parsed = parse(&request.sources, &request.expressions);
    let mut program = Program::new(request.sources, Dialect::Bnf);
    let mut names = FxHashMap::default();
    let mut rules = Vec::new();
    for rule in &parsed.rules {
        let entry = program.declare(&rule.name, rule.name_span, rule.span);
        names.insert(rule.name.as_str(), entry);
        rules.push(Candidate {
            rule: Rule { name: rule.name.clone(), entry },
            reads: Reads::Text,
            runs: 0,
        });
    }
    let mut lowering = Lowering { program, names, diagnostics: &parsed.diagnostics };
    for (rule, candidate) in parsed.rules.iter().zip(&rules) {
        let body = lowering.whole(&rule.body);
        lowering.program.define(candidate.rule.entry, body);
    }
    let expressions = request.expressions.iter().zip(&parsed.expressions).map(|(&file, expr)| {
        let source = &lowering.program.sources[file];
        let (name, span) = (source.text.clone(), Span::new(file, 0..source.text.len()));
        let entry = lowering.program.declare(&name, span, span);
        let body = lowering.parser(expr);
        lowering.program.define_anonymous(entry, body);
        entry
    });
    let expressions = expressions.collect();
    let mut understood = syntax::print(&parsed.rules);
    if lowering.names.len() > parsed.rules.len() {
        understood += &format!("# {NUMBER} is built in: /{NUMBER_PATTERN}/\n");
    }
    Reading {
        program: lowering.program,
        expressions,
        rules,
        lexers: Vec::new(),
        mode: Mode::Set,
        samples: Vec::new(),
        diagnostics: parsed.diagnostics,
        understood: Some(understood),
    }
}

struct Lowering<'a> {
    program: Program,
    names: FxHashMap<&'a str, DefId>,
    diagnostics: &'a [Diagnostic],
}

impl Lowering<'_> {
    /// A rule that is only another's name is a choice of one, so that `A ::= A` can be built.
    fn whole(&mut self, expr: &syntax::Expr) -> Expr {
        match expr.form {
            Form::Name(_) => {
                Expr::combinator(Combinator::Choice, vec![self.operand(expr)], expr.span)
            }
            _ => self.parser(expr),
        }
    }

    /// Rules are built when they are reached, so they may be recursive.
    fn operand(&mut self, expr: &syntax::Expr) -> Expr {
        let parser = self.parser(expr);
        if matches!(expr.form, Form::Name(_)) { self.program.delay(parser) } else { parser }
    }

    fn parser(&mut self, expr: &syntax::Expr) -> Expr {
        let span = expr.span;
        match &expr.form {
            Form::Terminal(text) => {
                Expr::combinator(Combinator::Literal, vec![Expr::text(text, span)], span)
            }
            Form::Regex(pattern) => regex(pattern, span),
            Form::Range(from, to) => {
                let [from, to] = [from, to].map(|end| regex_syntax::escape(&end.to_string()));
                regex(&format!("[{from}-{to}]"), span)
            }
            Form::Name(name) => {
                let definition = self.names.get(name.as_str()).copied();
                Expr::global(definition.unwrap_or_else(|| self.define_number()), span)
            }
            Form::Sequence(parts) => {
                let first = self.operand(&parts[0]);
                parts[1..].iter().fold(first, |left, right| {
                    let span = Span { end: right.span.end, ..parts[0].span };
                    Expr::combinator(
                        Combinator::Sequence(Keep::Both),
                        vec![left, self.operand(right)],
                        span,
                    )
                })
            }
            Form::Choice(parts) => {
                let alternatives = parts.iter().map(|part| self.operand(part)).collect();
                Expr::combinator(Combinator::Choice, alternatives, span)
            }
            Form::Repeat(inner, repeat) => {
                let combinator = match repeat {
                    Repeat::Many => Combinator::Many,
                    Repeat::AtLeastOnce => Combinator::Many1,
                    Repeat::Optional => Combinator::Optional,
                };
                Expr::combinator(combinator, vec![self.operand(inner)], span)
            }
            Form::Unreadable(index) => Expr::unreadable(self.diagnostics[*index].clone()),
        }
    }

    /// The only name that the parser lets pass without a rule.
    fn define_number(&mut self) -> DefId {
        let mut source = Source::new("built-in", format!("{NUMBER} ::= /{NUMBER_PATTERN}/"));
        source.built_in = true;
        let length = source.text.len();
        let span = Span::new(self.program.sources.add(source), 0..length);
        let definition = self.program.declare(NUMBER, Span::new(span.file, 0..NUMBER.len()), span);
        self.program.define(definition, regex(NUMBER_PATTERN, span));
        self.names.insert(NUMBER, definition);
        definition
    }
}

fn regex(pattern: &str, span: Span) -> Expr {
    Expr::combinator(Combinator::Regex, vec![Expr::text(pattern, span)], span)
}
