//! From a file and the user's choices to a grammar that can run.

use std::path::Path;
use std::sync::Arc;

use super::detect::{self, detect};
use super::directives::Directives;
use super::feed::{Feeds, LEXER_NAMES};
use super::highlight::is_combinator;
use super::reader::{Candidate, LexerForm, Reader, Reading, Request};
use super::uses::{self, Hole, MAX_ERRORS, Uses};
use super::{Choices, Feed, Grammar, Rule, Unreadable, bnf, ocaml, scala};
use crate::lang::Dialect;
use crate::source::{self, Code, Diagnostic, FileId, Severity, Source, Sources};

/// The name of the source that holds a chosen rule.
const CHOSEN_RULE: &str = "--rule";

pub(crate) fn is_of_chosen_rule(diagnostic: &Diagnostic, sources: &Sources) -> bool {
    diagnostic.span.is_some_and(|span| sources[span.file].name == CHOSEN_RULE)
}

/// Room to recurse over the deepest tree that the readers accept. Only what is used is touched.
const STACK_BYTES: usize = 64 << 20;

/// Reads a file in the notation that its name or its content shows. If the source is empty,
/// [`Choices::rule`] is the whole grammar.
pub(crate) fn load(source: Source, choices: &Choices) -> Result<Grammar, Unreadable> {
    let (source, dialect, rule) = match choices.rule.as_deref() {
        Some(text)
            if source.text.trim().is_empty() && detect::by_extension(&source.name).is_none() =>
        {
            let dialect = detect::by_content(text);
            if detect::defines_rules(text) {
                (Source::new(source.name, text), dialect, None)
            } else {
                (source, dialect, Some(text))
            }
        }
        rule => {
            let dialect = detect(&source);
            (source, dialect, rule)
        }
    };
    let mut sources = Sources::new(source);
    match Plan::new(&mut sources, dialect, rule, choices) {
        Ok(plan) => stacker::grow(STACK_BYTES, || plan.load(sources)),
        Err(error) => Err(Unreadable { sources, errors: vec![error] }),
    }
}

/// What the user and the file's comments ask for.
struct Plan {
    dialect: Dialect,
    directives: Directives,
    rule: Option<String>,
    lexer_name: Option<String>,
    lexer_file: Option<FileId>,
    tokens: Option<FileId>,
}

/// What to run, or why nothing can be.
type Chosen = Result<(Rule, Feed, Option<String>), Vec<Diagnostic>>;

impl Plan {
    fn new(
        sources: &mut Sources,
        dialect: Dialect,
        rule: Option<&str>,
        choices: &Choices,
    ) -> Result<Self, Diagnostic> {
        let error = |code, message: String| Diagnostic::error(code, None, message);
        let main = &sources[FileId::MAIN];
        if main.text.len() > source::MAX_SOURCE_BYTES {
            let cause = source::Cause::TooBig(source::MAX_SOURCE_BYTES);
            return Err(error(Code::Limit, format!("cannot read {}: {cause}", main.name)));
        }
        let mut directives = Directives::read(&main.text, dialect)?;
        let rule = rule.map(|rule| rule.trim().to_owned()).or(directives.rule.take());
        // A path in a comment is relative to the file that holds the comment.
        let folder =
            main.path.as_deref().and_then(Path::parent).filter(|_| choices.lexer.is_none());
        let mut lexer_name = choices.lexer.clone().or(directives.lexer.take());
        if dialect == Dialect::Bnf && (lexer_name.is_some() || choices.tokens.is_some()) {
            return Err(error(
                Code::Unsupported,
                "a BNF grammar reads characters, so it takes no lexer or tokens".into(),
            ));
        }
        let path = lexer_name
            .take_if(|name| detect::by_extension(name).is_some() || name.contains(['/', '\\']));
        let lexer_file = match path.map(|path| folder.unwrap_or(Path::new("")).join(path)) {
            None => None,
            Some(path) => {
                let (lexer, _) = source::read(&path)
                    .map_err(|why| error(Code::UndefinedName, why.to_string()))?;
                if detect(&lexer) != dialect {
                    return Err(error(
                        Code::Unsupported,
                        format!("{} is not in the grammar's notation", lexer.name),
                    ));
                }
                Some(sources.add(lexer))
            }
        };
        let tokens =
            choices.tokens.as_ref().map(|tokens| sources.add(Source::new("--tokens", tokens)));
        Ok(Self { dialect, directives, rule, lexer_name, lexer_file, tokens })
    }

    /// The rule's expression, if there is one, comes last among the reading's.
    fn read(&self, mut sources: Sources, rule: Option<&str>) -> Reading {
        let origin = if sources[FileId::MAIN].text.is_empty() {
            &sources[FileId::MAIN].name
        } else {
            CHOSEN_RULE
        };
        let rule = rule.map(|rule| Source::new(origin, rule)).map(|rule| sources.add(rule));
        let expressions = self.tokens.into_iter().chain(rule).collect();
        let reader: Reader = match self.dialect {
            Dialect::Scala => scala::read,
            Dialect::OCaml => ocaml::read,
            Dialect::Bnf => bnf::read,
        };
        reader(Request { sources, lexer_file: self.lexer_file, expressions })
    }

    fn load(self, sources: Sources) -> Result<Grammar, Unreadable> {
        let mut reading = self.read(sources.clone(), self.rule.as_deref());
        let mut chosen = self.choose(&reading, self.rule.as_deref());
        // The file may run only an expression, such as `many(digit)`, and no rule by its name.
        let sampled: Vec<_> =
            reading.samples.iter().filter_map(|sample| sample.rule.as_deref()).collect();
        if let (None, Some(&expression)) = (&self.rule, sampled.first())
            && sampled.iter().all(|rule| reading.find(rule).is_none())
        {
            let again = self.read(sources, Some(expression));
            if let runs @ Ok(_) = self.choose(&again, Some(expression)) {
                (reading, chosen) = (again, runs);
            }
        }
        let Reading { program, rules, mode, samples, mut diagnostics, understood, .. } = reading;
        let (start, feed, lexer_rule) = match chosen {
            Ok(chosen) => chosen,
            Err(errors) => return Err(Unreadable { sources: program.sources, errors }),
        };
        // A rule that was chosen by its name may make no sense as an expression.
        diagnostics.retain(|it| {
            !is_of_chosen_rule(it, &program.sources) || it.severity != Severity::Error
        });
        uses::drop_consequences(&program, &mut diagnostics);
        diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        Ok(Grammar {
            mode: self.directives.mode.unwrap_or(mode),
            rules: rules.into_iter().map(|candidate| candidate.rule).collect(),
            samples: self.directives.samples.into_iter().chain(samples).collect(),
            program: Arc::new(program),
            start,
            feed,
            lexer_rule,
            diagnostics,
            understood,
        })
    }

    fn choose(&self, reading: &Reading, asked: Option<&str>) -> Chosen {
        let uses = Uses::new(&reading.program);
        let causes = |error| broken_or(reading, error);
        let feeds = Feeds::new(reading, &uses, self.lexer_name.as_deref(), self.lexer_file)
            .map_err(causes)?;
        let (start, candidate) = match (asked, reading.expressions.last()) {
            (Some(name), Some(&entry)) => match reading.find(name) {
                Some(candidate) => (candidate.rule.clone(), Some(candidate)),
                None => (Rule { name: name.to_owned(), entry }, None),
            },
            _ => default_rule(reading, &uses, &feeds)
                .map(|candidate| (candidate.rule.clone(), Some(candidate)))?,
        };
        let feed = match self.tokens {
            Some(_) => Feed::Tokens(reading.expressions[0]),
            None => feeds.of(&start, candidate).map_err(causes)?,
        };
        let supplier = match feed {
            Feed::Text => None,
            Feed::LexerParser(entry) | Feed::LexerFunction(entry) | Feed::Tokens(entry) => {
                Some(entry)
            }
        };
        let needed = uses.reach(supplier.into_iter().chain([start.entry]));
        // Had the lexer been readable, it would have changed what the rule reads.
        let lexer_names: &[_] =
            if feeds.lexer.is_none() && self.tokens.is_none() { &LEXER_NAMES } else { &[] };
        let errors = uses::errors_in(&reading.program, &reading.diagnostics, &needed, lexer_names);
        if !errors.is_empty() {
            return Err(errors);
        }
        let steppable = feeds.lexer.filter(|lexer| lexer.form == LexerForm::Parser);
        Ok((start, feed, steppable.map(|lexer| lexer.name)))
    }
}

fn syntax_errors(reading: &Reading) -> impl Iterator<Item = &Diagnostic> {
    let unread = |error: &&Diagnostic| matches!(error.code, Code::Syntax | Code::Limit);
    reading.diagnostics.iter().filter(unread).take(MAX_ERRORS)
}

/// What is missing from a broken file may be missing only because it is broken.
fn broken_or(reading: &Reading, error: Diagnostic) -> Vec<Diagnostic> {
    let errors: Vec<_> = syntax_errors(reading).cloned().collect();
    if errors.is_empty() { vec![error] } else { errors }
}

/// Of the rules that the file runs, or else of all, the one that reaches the most others.
fn default_rule<'a>(
    reading: &'a Reading,
    uses: &Uses,
    feeds: &Feeds,
) -> Result<&'a Candidate, Vec<Diagnostic>> {
    let program = &reading.program;
    // A broken definition that could be a rule could be the one that the author wants.
    let could_be_rule = |error: &&Diagnostic| {
        let Some(place) = error.span.filter(|_| program.dialect != Dialect::Bnf) else {
            return true;
        };
        let telling = |word: &&str| {
            is_combinator(word, program.dialect)
                || ["Parser", "p"].contains(word)
                || reading.find(word).is_some()
        };
        error.code == Code::Limit || Hole::around(program, place).words.iter().any(telling)
    };
    let broken: Vec<_> = syntax_errors(reading).filter(could_be_rule).cloned().collect();
    if !broken.is_empty() {
        return Err(broken);
    }
    let subject = |candidate: &Candidate| uses.subject(program, &candidate.rule);
    let in_main =
        |candidate: &&Candidate| program.definition(candidate.rule.entry).span.file == FileId::MAIN;
    let parses = |candidate: &&Candidate| !feeds.serves_lexer(&candidate.rule);
    let sampled = reading
        .samples
        .iter()
        .take(uses::MAX_WEIGHED)
        .filter_map(|sample| reading.find(sample.rule.as_deref()?));
    let mut run: Vec<_> = reading.rules.iter().filter(|candidate| candidate.runs > 0).collect();
    run.sort_by_key(|candidate| std::cmp::Reverse(candidate.runs));
    let preferences: [Vec<_>; 3] = [
        run.into_iter().chain(sampled).filter(parses).map(subject).collect(),
        reading.rules.iter().filter(parses).filter(in_main).map(subject).collect(),
        reading.rules.iter().map(subject).collect(),
    ];
    let all = reading.rules.iter().map(subject).collect();
    let widest = preferences.iter().find_map(|choices| uses.widest(choices, &all));
    let chosen = reading.rules.iter().find(|candidate| Some(subject(candidate)) == widest);
    // `Stmt` and `Stmts` reach each other, and a program is the second.
    let plural = chosen.filter(|_| program.dialect == Dialect::Scala && preferences[0].is_empty());
    let plural = plural.and_then(|one| {
        reading
            .find(&format!("{}s", one.rule.name))
            .filter(|many| uses.direct(subject(many)).contains(&subject(one)))
    });
    plural.or(chosen).ok_or_else(|| {
        let example = match program.dialect {
            Dialect::Scala => r#"lazy val S = p"a" ~ S || p"""#,
            Dialect::OCaml => "let s = char 'a' >> many digit",
            Dialect::Bnf => "S ::= a S | ε",
        };
        let message = format!(
            "{} defines no parser that can run by itself",
            program.sources[FileId::MAIN].name
        );
        let help =
            format!("a rule looks like `{example}`; --rule gives arguments to one with parameters");
        broken_or(reading, Diagnostic::error(Code::UndefinedName, None, message).with_help(help))
    })
}
