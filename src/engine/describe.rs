//! A run's values, rests and positions, as people read them.

use std::ops::Range;

use super::{CallId, PairId, Run};
use crate::lang::{Atom, Kind, Labeller, Parser, Printer, Style, brief_text};

impl Run {
    /// Appends a whole pair, or gives up with `false` rather than grow `out` far past `most` bytes.
    pub fn write_pair(&self, out: &mut String, pair: PairId, style: Style, most: usize) -> bool {
        let (pair, printer) = (self.graph[pair], self.printer());
        let [open, gap, close] = if style == Style::Json {
            ["{\"value\": ", ", \"rest\": ", "}"]
        } else {
            ["(", ", ", ")"]
        };
        // The weight is an estimate, but it spares writing most of a value that cannot fit.
        if self.heap().weight(pair.value) as usize / 4 > most {
            return false;
        }
        out.push_str(open);
        let mut fits = printer.write(out, pair.value, style, most);
        out.push_str(gap);
        match (self.input.tokens_from(pair.rest), self.input.text(self.heap())) {
            (Some(tokens), _) => fits &= printer.write(out, tokens, style, most),
            (None, text) => {
                let rest = &text.unwrap_or_default()[pair.rest as usize..];
                out.push_str(&if style == Style::Json {
                    serde_json::Value::from(rest).to_string()
                } else {
                    brief_text(rest, usize::MAX)
                });
            }
        }
        out.push_str(close);
        fits && out.len() <= most
    }

    /// What a parser met where it failed: the next item, or as much text as a literal wanted.
    pub fn found_at(&self, parser: Parser, at: u32, width: usize) -> String {
        let Some((item, after)) = self.input.item(self.heap(), at) else {
            return "the end".to_owned();
        };
        let Some(text) = self.input.text(self.heap()) else {
            return self.printer().brief(item, width);
        };
        let (rest, first) = (&text[at as usize..], (after - at) as usize);
        match self.node(parser).kind {
            Kind::Atom(Atom::Literal(literal)) => {
                let wanted = self.heap().as_text(literal).unwrap_or_default();
                let agreeing = wanted
                    .bytes()
                    .zip(rest.bytes())
                    .take_while(|(wanted, found)| wanted == found)
                    .count();
                brief_text(&rest[..rest.ceil_char_boundary(agreeing + 1)], width)
            }
            Kind::Atom(Atom::Exactly(_) | Atom::Satisfying(_) | Atom::Through(_)) => {
                self.printer().brief(item, width)
            }
            _ => brief_text(&rest[..first], width),
        }
    }

    /// The name of the rule that a call is of, without its arguments.
    pub fn rule_name(&self, call: CallId) -> Option<&str> {
        let rule = self.node(self.graph[call].parser).rule?;
        Some(&self.machine.program.definition(rule.definition).name)
    }

    /// One for a call that is no choice.
    pub fn alternative_count(&self, call: CallId) -> usize {
        match self.node(self.graph[call].parser).kind {
            Kind::Choice(choice) => self.heap().parts(choice).len(),
            _ => 1,
        }
    }

    /// How many characters or tokens come before an offset.
    pub fn position(&self, at: u32) -> usize {
        self.input.position(self.heap(), at)
    }

    pub fn printer(&self) -> Printer<'_> {
        self.machine.printer()
    }

    pub fn labeller(&self) -> Labeller<'_> {
        Labeller(&self.machine)
    }

    pub fn brief_value(&self, pair: PairId, width: usize) -> String {
        self.printer().brief(self.graph[pair].value, width)
    }

    pub fn brief_rest(&self, at: u32, width: usize) -> String {
        self.input.brief_rest(self.printer(), at, width)
    }

    /// `(parsed, rest)`, each cut to at most `width` characters.
    pub fn brief_pair(&self, pair: PairId, width: usize) -> String {
        format!(
            "({}, {})",
            self.brief_value(pair, width),
            self.brief_rest(self.graph[pair].rest, width)
        )
    }

    /// The bytes of the typed text behind a range of the input.
    pub fn text_range(&self, range: Range<u32>) -> Range<usize> {
        if self.input.is_text() {
            return range.start as usize..range.end as usize;
        }
        let start_of = |token: u32| {
            self.token_spans.get(token as usize).map_or(self.request.input.len(), |span| span.start)
        };
        let last = range.clone().next_back().and_then(|token| self.token_spans.get(token as usize));
        start_of(range.start)..last.map_or(start_of(range.start), |span| span.end)
    }
}
