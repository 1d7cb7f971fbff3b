//! Choosing the lexer, and which rules read its tokens.

use super::reader::{Candidate, Lexer, LexerForm, Reading, Reads};
use super::uses::{Definitions, Uses};
use super::{Feed, Rule, names};
use crate::lang::{DefId, Dialect};
use crate::source::{Code, Diagnostic, FileId, Severity};

/// The names that make a definition the lexer, in order of preference.
pub(super) const LEXER_NAMES: [&str; 3] = ["lexer", "tokenise", "tokenize"];

pub(super) struct Feeds<'a> {
    reading: &'a Reading,
    uses: &'a Uses,
    pub lexer: Option<Lexer>,
    /// What the lexer needs, which therefore reads text.
    lexing: Definitions,
}

impl<'a> Feeds<'a> {
    /// `name` and `file` are the two ways in which the user can choose a lexer.
    pub fn new(
        reading: &'a Reading,
        uses: &'a Uses,
        name: Option<&str>,
        file: Option<FileId>,
    ) -> Result<Self, Diagnostic> {
        let named = |wanted: &str| {
            let plain = |lexer: &'a Lexer| lexer.name.trim_end_matches("()").trim_end();
            let fits = |lexer: &&'a Lexer| {
                (lexer.name == wanted || plain(lexer).rsplit('.').next() == Some(wanted))
                    && file.is_none_or(|file| {
                        reading.program.definition(lexer.entry).span.file == file
                    })
            };
            reading.lexers.iter().rev().find(fits).cloned()
        };
        // The reader only guesses which parsers return a list, and the user knows better.
        let any_rule = |wanted: &str| {
            let Rule { name, entry } = reading.find(wanted)?.rule.clone();
            Some(Lexer { name, entry, form: LexerForm::Parser })
        };
        let lexer = match name {
            Some(name) => named(name).or_else(|| any_rule(name)),
            None => LEXER_NAMES.into_iter().find_map(named),
        };
        let lexing = uses.reach(lexer.as_ref().map(|lexer| lexer.entry));
        let feeds = Self { reading, uses, lexer, lexing };
        let missing = match (&feeds.lexer, name, file) {
            (None, Some(name), _) => format!("`{name}` is not a lexer in this file"),
            (None, _, Some(file)) => {
                format!("{} defines no `lexer`", reading.program.sources[file].name)
            }
            _ => return Ok(feeds),
        };
        let known = reading.lexers.iter().map(|lexer| lexer.name.as_str());
        let help = match name.and_then(|name| names::nearest(name, known)) {
            Some(other) => format!("did you mean `{other}`?"),
            None => format!(
                "a lexer is a parser that returns a list, or a function from a string to a list{}",
                feeds.offers()
            ),
        };
        Err(Diagnostic::error(Code::UndefinedName, None, missing).with_help(help))
    }

    fn offers(&self) -> String {
        const MOST: usize = 6;
        let offer = |lexer: &Lexer| format!("--lexer {}", lexer.name.trim_end_matches(" ()"));
        let offers: Vec<_> = self.reading.lexers.iter().rev().take(MOST).map(offer).collect();
        if offers.is_empty() {
            String::new()
        } else {
            format!("\nthese could fit: {}", offers.join(", "))
        }
    }

    pub fn serves_lexer(&self, rule: &Rule) -> bool {
        self.lexing.contains(&self.uses.subject(&self.reading.program, rule))
    }

    /// `candidate` is `None` for an expression.
    pub fn of(&self, rule: &Rule, candidate: Option<&Candidate>) -> Result<Feed, Diagnostic> {
        let reads = candidate.map_or(Reads::Unknown, |candidate| candidate.reads);
        let program = &self.reading.program;
        let own = |id: &&DefId| !program.sources[program.definition(**id).span.file].built_in;
        let mentioned: Vec<_> = self.uses.direct(rule.entry).iter().filter(own).collect();
        let made_of_lexer =
            !mentioned.is_empty() && mentioned.iter().all(|id| self.lexing.contains(id));
        if reads == Reads::Text || self.serves_lexer(rule) || (candidate.is_none() && made_of_lexer)
        {
            return Ok(Feed::Text);
        }
        match self.lexer {
            Some(Lexer { entry, form: LexerForm::Parser, .. }) => Ok(Feed::LexerParser(entry)),
            Some(Lexer { entry, form: LexerForm::Function, .. }) => Ok(Feed::LexerFunction(entry)),
            None => self.without_lexer(rule),
        }
    }

    fn without_lexer(&self, rule: &Rule) -> Result<Feed, Diagnostic> {
        let (program, needed) = (&self.reading.program, self.uses.reach([rule.entry]));
        let reads_tokens = |candidate: &Candidate| {
            candidate.reads == Reads::Tokens
                && needed.contains(&self.uses.subject(program, &candidate.rule))
        };
        if !self.reading.rules.iter().any(reads_tokens) {
            return Ok(Feed::Text);
        }
        let list = if program.dialect == Dialect::OCaml { "[…; …]" } else { "List(…)" };
        let message =
            format!("`{}` reads tokens, but the file has no `lexer` to make them", rule.name);
        let help = format!(
            "define `lexer`, choose one with --lexer NAME or --lexer FILE, or give the tokens with --tokens '{list}'{}",
            self.offers()
        );
        let place = program.definition(rule.entry).name_span;
        let mut error = Diagnostic::error(Code::UndefinedName, place, message).with_help(help);
        // The lexer may be in a file that could not be imported.
        let unread =
            |it: &&Diagnostic| it.code == Code::UndefinedName && it.severity == Severity::Warning;
        let imports = self.reading.diagnostics.iter().filter(unread);
        error.labels.extend(imports.filter_map(|it| Some((it.span?, it.message.clone()))));
        Err(error)
    }
}
