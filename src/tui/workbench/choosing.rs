//! Changes of mode, rule and sample input.

use super::{Effect, Wanted, Workbench};
use crate::lang::{Mode, brief_text, one_line};
use crate::notation::Sample;
use crate::tui::command::Command;
use crate::tui::dialog::{Choice, Dialog};
use crate::tui::field::Field;

impl Workbench {
    pub(super) fn choice_command(&mut self, command: &Command) -> Option<Effect> {
        Some(match command {
            Command::NextMode => {
                let (mode, meaning) = match self.mode() {
                    Mode::Set => (
                        Mode::List,
                        "A lazy list: pairs come in order, each only when it is demanded.",
                    ),
                    Mode::List => {
                        (Mode::First, "First only: a choice commits to its first success.")
                    }
                    Mode::First => (
                        Mode::Set,
                        "A set of pairs: every alternative runs, and equal pairs merge.",
                    ),
                };
                self.mode = Some(mode);
                self.rerun();
                Effect::Notice(meaning.to_owned())
            }
            Command::NextWanted => {
                let (wanted, meaning) = match self.wanted {
                    Wanted::Parse => {
                        (Wanted::ParseAll, "parse_all: only the pairs with an empty rest.")
                    }
                    Wanted::ParseAll => (
                        Wanted::FirstComplete,
                        "The first complete parse: a lazy list stops there.",
                    ),
                    Wanted::FirstComplete => {
                        (Wanted::Parse, "parse: every pair, whatever its rest.")
                    }
                };
                self.wanted = wanted;
                self.rerun();
                Effect::Notice(meaning.to_owned())
            }
            Command::AskRule => Effect::ask(self.rule_dialog()),
            Command::SetRule(rule) => {
                self.rule_before_lexer = None;
                self.set_rule(Some(rule.trim().to_owned()).filter(|rule| !rule.is_empty()));
                Effect::None
            }
            Command::AskSample => self.sample_dialog()?,
            Command::UseSample(Sample { rule, input }) => {
                self.replace_input(input);
                self.input_is_sample = true;
                self.set_rule(rule.clone().or(self.choices.rule.clone()));
                Effect::None
            }
            Command::ToggleLexer => self.toggle_lexer()?,
            _ => return None,
        })
    }

    /// In a way that can be undone.
    fn replace_input(&mut self, text: &str) {
        if self.input_is_sample {
            self.input = Field::at_end(text);
        } else {
            self.input.clear();
            self.input.paste(text);
        }
    }

    fn set_rule(&mut self, rule: Option<String>) {
        self.choices.rule = rule;
        self.reload();
    }

    fn toggle_lexer(&mut self) -> Option<Effect> {
        if let Some(rule) = self.rule_before_lexer.take() {
            self.set_rule(rule);
            return Some(Effect::None);
        }
        let Some(lexer) = self.grammar.as_ref()?.lexer_rule.clone() else {
            return Some(Effect::Notice(
                "This grammar has no lexer written with combinators.".to_owned(),
            ));
        };
        self.rule_before_lexer = Some(self.choices.rule.clone());
        self.set_rule(Some(lexer));
        Some(Effect::Notice(
            "The lexer, on the text. L goes back to the rule that reads its tokens.".to_owned(),
        ))
    }

    /// A lexer always runs in `first` mode, so it is shown in it.
    pub(super) fn chosen_mode(&self) -> Option<Mode> {
        if self.rule_before_lexer.is_some() { Some(Mode::First) } else { self.mode }
    }

    fn rule_dialog(&self) -> Dialog {
        let rules = self
            .grammar
            .iter()
            .flat_map(|grammar| grammar.rules.iter().map(move |rule| (grammar, rule)));
        let choices = rules.map(|(grammar, rule)| {
            let written = grammar.program.sources.text(grammar.program.definition(rule.entry).span);
            let body = ["::=", "->", "→", "="]
                .iter()
                .filter_map(|sign| written.split_once(sign))
                .min_by_key(|(head, _)| head.len());
            Choice::new(
                &rule.name,
                one_line(body.map_or("", |(_, body)| body), 80),
                Command::SetRule(rule.name.clone()),
            )
        });
        let current = self.grammar.as_ref().and_then(|grammar| {
            grammar.rules.iter().position(|rule| rule.name == grammar.start.name)
        });
        Dialog::choose("Rule", choices.collect())
            .or_typed(Command::SetRule)
            .with_note("Choose one, or type any parser expression.")
            .selecting(current)
    }

    fn sample_dialog(&self) -> Option<Effect> {
        let samples = &self.grammar.as_ref()?.samples;
        if samples.is_empty() {
            return Some(Effect::Notice(
                "The file has no sample calls, such as rule.parse_all(\"…\").".to_owned(),
            ));
        }
        let choice = |sample: &Sample| {
            Choice::new(
                brief_text(&sample.input, 50),
                sample.rule.clone().unwrap_or_default(),
                Command::UseSample(sample.clone()),
            )
        };
        let current = samples.iter().position(|sample| sample.input == self.input.text());
        Some(Effect::ask(
            Dialog::choose("Sample input", samples.iter().map(choice).collect()).selecting(current),
        ))
    }
}
