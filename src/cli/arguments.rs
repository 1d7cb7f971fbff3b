//! The options that several commands share.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::report::{self, Failure};
use crate::engine::{Demand, Request, Run};
use crate::lang::{Limits, Mode, Watch};
use crate::notation::{self, Choices, Grammar};
use crate::source::{self, Encoding, Source};

#[derive(clap::Args)]
pub(super) struct GrammarArguments {
    /// A Scala, OCaml or BNF file, or the name of a built-in example
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub grammar: Option<PathBuf>,
    /// A parser with no file
    #[arg(short, long, value_name = "PARSER", conflicts_with = "grammar")]
    pub expression: Option<String>,
    /// A name, or any parser expression in the file's notation
    #[arg(long)]
    pub rule: Option<String>,
    /// Overrides the file's default
    #[arg(long)]
    pub mode: Option<Mode>,
    /// The name of the definition to use as the lexer, or a file that defines `lexer`
    #[arg(long, value_name = "NAME|FILE")]
    pub lexer: Option<String>,
    /// The input as a token list in the file's notation
    #[arg(long, value_name = "EXPR")]
    pub tokens: Option<String>,
    /// The work that a run may do, in millions of units
    #[arg(long, value_name = "MILLIONS", default_value_t = Limits::default().work / MILLION)]
    max_work: u64,
    /// The memory that a run may use, in MiB
    #[arg(long, value_name = "MIB", default_value_t = (Limits::default().memory >> 20) as u32, value_parser = clap::value_parser!(u32).range(1..=MOST_MIB))]
    max_memory: u32,
}

const MILLION: u64 = 1_000_000;
/// Calls and values are numbered in 32 bits, which this much memory cannot exhaust.
const MOST_MIB: i64 = 16 << 10;

impl GrammarArguments {
    pub fn limits(&self) -> Limits {
        Limits {
            work: self.max_work.saturating_mul(MILLION),
            memory: (self.max_memory as usize).saturating_mul(1 << 20),
        }
    }

    pub fn is_given(&self) -> bool {
        self.grammar.is_some() || self.expression.is_some()
    }

    pub fn source(&self) -> Result<(Source, Encoding, Choices), Failure> {
        let mut choices = Choices {
            rule: self.rule.clone(),
            lexer: self.lexer.clone(),
            tokens: self.tokens.clone(),
        };
        let (source, encoding) = match (&self.grammar, &self.expression) {
            (Some(path), _) => open(path)?,
            (None, Some(expression)) if is_definition(expression) => {
                (Source::new("-e", expression), Encoding::default())
            }
            (None, Some(expression)) => {
                choices.rule.get_or_insert_with(|| expression.clone());
                (Source::new("-e", ""), Encoding::default())
            }
            (None, None) => {
                return Err(Failure::wrong(
                    "name a grammar file or a built-in example, or give a parser with -e",
                ));
            }
        };
        Ok((source, encoding, choices))
    }

    pub fn load(&self) -> Result<Arc<Grammar>, Failure> {
        let (source, _, choices) = self.source()?;
        notation::load(source, &choices).map(Arc::new).map_err(Failure::Unreadable)
    }
}

/// `-e` also takes a whole grammar, such as `S ::= aSb | ε` or `val a = p"a"`.
fn is_definition(text: &str) -> bool {
    let mut words = text.split_whitespace();
    let (first, second) = (words.next().unwrap_or_default(), words.next().unwrap_or_default());
    let is_local = first == "let" && text.contains(" in ");
    let defines = matches!(first, "val" | "lazy" | "def" | "let") && !is_local;
    defines || matches!(second, "::=" | "->" | "→") || !first.contains('"') && first.contains("::=")
}

/// A file wins over a built-in example of the same name.
fn open(path: &Path) -> Result<(Source, Encoding), Failure> {
    match path.to_str().and_then(crate::examples::find) {
        Some(example) if !path.is_file() => Ok((example.source(), Encoding::default())),
        _ => source::read(path).map_err(|error| {
            let names: Vec<_> = crate::examples::ALL.iter().map(|example| example.name).collect();
            let meant_an_example = !path.exists() && path.extension().is_none();
            let hint = if meant_an_example {
                format!("\nthe built-in examples are: {}", names.join(", "))
            } else {
                String::new()
            };
            Failure::Wrong(format!("{error}{hint}"))
        }),
    }
}

#[derive(clap::Args)]
pub(super) struct InputArguments {
    /// The input; `run`, `trace` and `export` read standard input without it
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    input: Option<String>,
    /// Read the input from a file
    #[arg(long, value_name = "PATH", conflicts_with = "input")]
    input_file: Option<PathBuf>,
    /// Keep the final newline of a file or of standard input
    #[arg(long)]
    keep_newline: bool,
    /// Complete parses only (parse_all)
    #[arg(long)]
    pub all: bool,
    /// Stop at the first complete parse
    #[arg(long)]
    pub one: bool,
}

impl InputArguments {
    /// The input, if an option gives it.
    pub fn given(&self) -> Result<Option<String>, Failure> {
        match &self.input_file {
            Some(path) => Ok(Some(self.trimmed(source::read_text(path).map_err(Failure::wrong)?))),
            None => Ok(self.input.clone()),
        }
    }

    fn read_standard_input(&self) -> Result<String, Failure> {
        let stdin = std::io::stdin();
        if stdin.is_terminal() {
            report::say("Type the input and end it with Ctrl+D, or give it with --input.");
        }
        let read = source::read_stream(stdin, source::MAX_INPUT_BYTES);
        let (text, _) =
            read.map_err(|cause| Failure::Wrong(format!("cannot read standard input: {cause}")))?;
        Ok(self.trimmed(text))
    }

    fn trimmed(&self, mut text: String) -> String {
        if !self.keep_newline && text.ends_with('\n') {
            text.pop();
        }
        text
    }

    pub fn demand(&self) -> Demand {
        if self.one { Demand::FirstComplete } else { Demand::All }
    }
}

/// A grammar and an input to run it on.
#[derive(clap::Args)]
pub(super) struct RunArguments {
    #[command(flatten)]
    pub grammar: GrammarArguments,
    #[command(flatten)]
    pub input: InputArguments,
}

impl RunArguments {
    pub fn run(&self) -> Result<Run, Failure> {
        let grammar = self.grammar.load()?;
        let input = match self.input.given()? {
            Some(input) => input,
            None if self.grammar.tokens.is_some() => String::new(),
            None => self.input.read_standard_input()?,
        };
        Ok(self.run_on(grammar, input))
    }

    pub fn run_on(&self, grammar: Arc<Grammar>, input: String) -> Run {
        let mode = self.grammar.mode.unwrap_or(grammar.mode);
        let request =
            Request { input, mode, demand: self.input.demand(), limits: self.grammar.limits() };
        Run::new(grammar, request, &Watch::default())
    }

    /// The pairs that `--all` and `--one` leave.
    pub fn wanted_pairs<'r>(
        &self,
        run: &'r Run,
    ) -> impl Iterator<Item = crate::engine::PairId> + use<'r> {
        let (complete_only, most) =
            (self.input.all || self.input.one, if self.input.one { 1 } else { usize::MAX });
        run.pairs()
            .iter()
            .copied()
            .filter(move |&pair| !complete_only || run.is_complete(pair))
            .take(most)
    }
}
