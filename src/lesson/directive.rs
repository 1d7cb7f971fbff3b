//! The `key: value` lines of a `beat` fence.

use std::path::Path;

use clap::ValueEnum;

use super::claim::{Claim, Goal};
use super::part::Part;
use super::place::{Nth, Place};
use super::words::{Words, closer_of};
use super::{Beat, Listing, Pane, Written};
use crate::source::{self, Code, Diagnostic, Span};
use crate::{examples, notation};

/// In the order in which they take effect, whatever their order in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Key {
    Grammar,
    Rule,
    Lexer,
    Mode,
    Keep,
    Input,
    Type,
    Tokens,
    Panes,
    Tree,
    Point,
    Predict,
    RunTo,
    Select,
    Explain,
    Expect,
    Goal,
}

const KEYS: [(&str, Key); 17] = [
    ("grammar", Key::Grammar),
    ("rule", Key::Rule),
    ("lexer", Key::Lexer),
    ("mode", Key::Mode),
    ("keep", Key::Keep),
    ("input", Key::Input),
    ("type", Key::Type),
    ("tokens", Key::Tokens),
    ("panes", Key::Panes),
    ("tree", Key::Tree),
    ("point", Key::Point),
    ("predict", Key::Predict),
    ("run to", Key::RunTo),
    ("select", Key::Select),
    ("explain", Key::Explain),
    ("expect", Key::Expect),
    ("goal", Key::Goal),
];

const MOST_BYTES: usize = 1 << 16;
const MOST_KEYS_TYPED: usize = 200;

const PLACES: &str = "a place is like `the end`, `the third pair`, `the first failure`, \
    `alternative 2 of Sum fails` or `Sum starts on \"2+3\" for the second time`; never a step number";
const CLAIMS: &str = "a claim is like `(\"a\", \"bc\")`, `no pairs`, `4 pairs`, `parses to 7`, \
    `is accepted`, `is rejected`, `loops` or `takes at most 100 steps`";
const TEXTS: &str = "a quoted text ends with its quote, and its escapes are \
    \\\" \\\\ \\n \\t \\r and \\u0000";

pub(super) struct Directive {
    pub key: Key,
    pub value: String,
    pub span: Span,
}

pub(super) fn mistake(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::Syntax, span, message)
}

impl Key {
    pub fn name(self) -> &'static str {
        KEYS[self as usize].0
    }

    pub fn may_repeat(self) -> bool {
        matches!(self, Self::RunTo | Self::Expect | Self::Goal)
    }
}

impl Directive {
    pub fn read(line: &str, span: Span) -> Result<Self, Diagnostic> {
        let names = KEYS.map(|(name, _)| name);
        let all = || format!("the keys are {}", names.join(", "));
        if line.len() > MOST_BYTES {
            return Err(mistake(span, "a directive is longer than the limit of 64 KiB"));
        }
        let Some((name, value)) = line.split_once(':') else {
            return Err(mistake(span, "a directive has the form `key: value`").with_help(all()));
        };
        let name = name.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
        let Some(&(_, key)) = KEYS.iter().find(|(known, _)| *known == name) else {
            let nearest = notation::nearest(&name, names);
            let help = nearest.map_or_else(all, |other| format!("did you mean `{other}`?"));
            return Err(mistake(span, format!("`{name}` is not a directive")).with_help(help));
        };
        if value.trim().is_empty() && !matches!(key, Key::Input | Key::Predict) {
            return Err(mistake(span, format!("`{name}` needs a value")));
        }
        Ok(Self { key, value: value.trim().to_owned(), span })
    }

    /// Paths are relative to `folder`. A built-in lesson has none, and opens no file.
    pub fn apply(&self, beat: &mut Beat, folder: Option<&Path>) -> Result<(), Diagnostic> {
        let (scene, value) = (&mut beat.scene, self.value.as_str());
        match self.key {
            Key::Grammar => scene.set_grammar(self.listing(folder)?),
            Key::Rule => scene.choices.rule = Some(value.into()),
            Key::Lexer => {
                let file = folder.map(|folder| folder.join(value)).filter(|path| path.is_file());
                scene.choices.lexer =
                    Some(file.map_or(value.into(), |it| it.display().to_string()));
            }
            Key::Mode => scene.mode = Some(self.choice(value, "mode")?),
            Key::Keep => scene.wanted = self.choice(value, "choice of pairs")?,
            Key::Input => {
                (scene.input, scene.choices.tokens) = (self.text()?, None);
                beat.typed_from = Some(scene.input.len());
            }
            Key::Type => {
                let keys = self.text()?;
                if keys.chars().count() > MOST_KEYS_TYPED {
                    let message =
                        format!("`type` takes at most {MOST_KEYS_TYPED} keys, one a click");
                    return Err(
                        mistake(self.span, message).with_help("`input` sets any text at once")
                    );
                }
                // It goes on from this beat's own `input`, if there is one.
                scene.input.truncate(*beat.typed_from.get_or_insert(0));
                scene.input.push_str(&keys);
                scene.choices.tokens = None;
            }
            Key::Tokens => scene.choices.tokens = Some(value.into()),
            Key::Panes => {
                let mut words = Words::new(value);
                scene.has_least_panes = words.eat("at least");
                scene.panes = self.panes(words.rest())?;
            }
            Key::Tree => scene.look = self.choice(value, "kind of tree")?,
            Key::Point => {
                let help = "a part is a rule, `alternative 2 of Sum`, or source text in backticks";
                beat.point = Some(self.whole(Part::read, "a part of a grammar", help)?);
            }
            Key::Predict if value.is_empty() => {
                beat.question = Some("Which pairs come back?".into())
            }
            Key::Predict => beat.question = Some(value.into()),
            Key::RunTo => beat.places.push(self.whole(Place::read, "a place", PLACES)?),
            Key::Select => {
                let pair = |words: &mut Words<'_>| Nth::read(words).filter(|_| words.eat("pair"));
                let help = "a pair is like `the second pair` or `the last pair`";
                beat.selection = Some(self.whole(pair, "a pair", help)?);
            }
            Key::Explain => beat.explanation = Some(self.choice(value, "view")?),
            Key::Expect => self.add_claim(&mut beat.claims)?,
            Key::Goal => {
                let mut words = Words::new(value);
                let goal = words.quoted().zip(Claim::read(words));
                let help = format!(
                    "a goal is a quoted input and a claim: `\"1+2\" parses to 3`\n{CLAIMS}"
                );
                let (input, claim) = goal.ok_or_else(|| self.is_not("a goal", &help))?;
                beat.goals.push(Written { meaning: Goal { input, claim }, span: self.span });
            }
        }
        Ok(())
    }

    fn panes(&self, list: &str) -> Result<Option<Vec<Pane>>, Diagnostic> {
        let names = list.split(',').map(|name| self.choice(name.trim(), "pane"));
        match list.to_ascii_lowercase().as_str() {
            "auto" => Ok(None),
            "none" => Ok(Some(Vec::new())),
            _ => names.collect::<Result<_, _>>().map(Some),
        }
    }

    /// The pairs on several lines make one claim.
    fn add_claim(&self, claims: &mut Vec<Written<Claim>>) -> Result<(), Diagnostic> {
        let claim = Claim::read(Words::new(&self.value));
        match (claim.ok_or_else(|| self.is_not("a claim", CLAIMS))?, claims.last_mut()) {
            (Claim::Pairs(more), Some(Written { meaning: Claim::Pairs(pairs), span })) => {
                pairs.extend(more);
                span.end = self.span.end;
            }
            (meaning, _) => claims.push(Written { meaning, span: self.span }),
        }
        Ok(())
    }

    /// A file wins over a built-in example of the same name.
    fn listing(&self, folder: Option<&Path>) -> Result<Listing, Diagnostic> {
        let name = self.text()?;
        let path = folder.unwrap_or(Path::new("")).join(&name);
        let (source, encoding) = match examples::find(&name) {
            Some(example) if folder.is_none() || !path.is_file() => {
                (example.source(), Default::default())
            }
            // Reading a pipe or a device could wait for ever.
            _ if path.exists() && !path.is_file() => {
                return Err(mistake(self.span, format!("{} is not a file", path.display())));
            }
            _ => source::read(&path).map_err(|why| {
                mistake(self.span, why.to_string())
                    .with_help("name a built-in example, or a path from the lesson's own folder")
            })?,
        };
        Ok(Listing { source, encoding, span: self.span, is_fenced: false })
    }

    fn text(&self) -> Result<String, Diagnostic> {
        if self.value.chars().next().and_then(closer_of).is_none() {
            return Ok(self.value.clone());
        }
        Ok(self.whole(|words| words.quoted(), "one quoted text", TEXTS)?.meaning)
    }

    fn choice<T: ValueEnum>(&self, name: &str, kind: &str) -> Result<T, Diagnostic> {
        T::from_str(name, true).map_err(|_| {
            let names: Vec<_> = T::value_variants().iter().map(name_of).collect();
            mistake(self.span, format!("`{name}` is not a {kind}"))
                .with_help(format!("choose from {}", names.join(", ")))
        })
    }

    fn whole<T>(
        &self,
        read: impl FnOnce(&mut Words<'_>) -> Option<T>,
        kind: &str,
        help: &str,
    ) -> Result<Written<T>, Diagnostic> {
        let mut words = Words::new(&self.value);
        let meaning = read(&mut words).filter(|_| words.end().is_some());
        Ok(Written { meaning: meaning.ok_or_else(|| self.is_not(kind, help))?, span: self.span })
    }

    fn is_not(&self, kind: &str, help: &str) -> Diagnostic {
        mistake(self.span, format!("this is not {kind}")).with_help(help)
    }
}

pub(super) fn name_of(choice: &impl ValueEnum) -> String {
    choice.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}
