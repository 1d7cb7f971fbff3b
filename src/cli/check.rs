//! `parsescope check`: prints each rule's shape, and all that is worth a warning.

use std::sync::Arc;

use serde_json::json;
use unicode_width::UnicodeWidthStr;

use super::arguments::RunArguments;
use super::report::{self, Exit, Failure};
use crate::engine::Run;
use crate::explain::{self, Finding, Review};
use crate::lang::{Watch, cut};
use crate::notation::{self, Choices, Grammar, Unreadable};
use crate::source::{Severity, Sources};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    target: RunArguments,
    /// Print the shape of every sub-expression too
    #[arg(long)]
    shapes: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

const WIDTH: usize = 140;

/// What there is to say of a file, however much of it can be read.
struct Verdict {
    sources: Sources,
    review: Option<Review>,
    understood: Option<String>,
    findings: Vec<Finding>,
    /// Of the input, if one was given: each explanation under its name.
    explanations: Vec<(&'static str, String)>,
}

pub(super) fn execute(arguments: &Arguments) -> Result<Exit, Failure> {
    let verdict = judge(&arguments.target).inspect_err(|failure| {
        if arguments.json {
            let answer = json!({"rules": [], "diagnostics": [], "message": failure.to_string()});
            let _ = report::print(&format!("{answer}\n"));
        }
    })?;
    if arguments.json {
        report::print(&format!("{}\n", verdict.json()))?;
    } else {
        verdict.print(arguments.shapes)?;
    }
    Ok(match verdict.findings.iter().map(|finding| finding.diagnostic.severity).max() {
        Some(Severity::Error) => Exit::Wrong,
        Some(Severity::Warning) => Exit::Nothing,
        Some(Severity::Note) | None => Exit::Found,
    })
}

fn judge(target: &RunArguments) -> Result<Verdict, Failure> {
    let (source, _, choices) = target.grammar.source()?;
    let reviewed = |grammar: &Grammar| {
        let mode = target.grammar.mode.unwrap_or(grammar.mode);
        let review = Review::new(grammar, mode, &Watch::default());
        Verdict {
            sources: grammar.program.sources.clone(),
            understood: grammar.understood.clone().filter(|text| !text.is_empty()),
            findings: review.findings.clone(),
            review: Some(review),
            explanations: Vec::new(),
        }
    };
    let Unreadable { sources, errors } = match notation::load(source.clone(), &choices) {
        Err(unreadable) => unreadable,
        Ok(grammar) => {
            let mut verdict = reviewed(&grammar);
            if let Some(input) = target.input.given()?.or(choices.tokens.map(|_| String::new())) {
                verdict.explanations = explanations(&target.run_on(Arc::new(grammar), input));
            }
            return Ok(verdict);
        }
    };
    // An expression that needs no definition lets the rest of the file load.
    let rest = notation::load(source, &Choices { rule: Some("\"\"".to_owned()), ..choices }).ok();
    let rest = rest.and_then(|it| Some(Grammar { start: it.rules.first()?.clone(), ..it }));
    let (review, understood, findings, explanations) = Default::default();
    let mut verdict = match rest {
        Some(grammar) => Verdict { sources, ..reviewed(&grammar) },
        None => Verdict { sources, review, understood, findings, explanations },
    };
    let is_known = |finding: &Finding| errors.iter().any(|it| it.span == finding.diagnostic.span);
    verdict.findings.retain(|finding| !is_known(finding));
    verdict.findings.splice(..0, errors.into_iter().map(Finding::from));
    Ok(verdict)
}

fn explanations(run: &Run) -> Vec<(&'static str, String)> {
    let watch = Watch::default();
    let halt = run.problem().map(|it| format!("{}: {}\n", run.status().name(), it.message));
    let why = halt.or_else(|| explain::failure_report(run, &watch)).map(|text| ("why", text));
    let others = (!run.graph.is_empty()).then(|| explain::run_report(run, &watch));
    why.into_iter().chain(others.into_iter().flatten()).collect()
}

impl Verdict {
    fn json(&self) -> serde_json::Value {
        let rules = self.review.iter().flat_map(|review| review.shapes.rules());
        let rules = rules.map(|rule| json!({"name": rule.label, "shape": rule.shape}));
        let diagnostics = self.findings.iter().map(|Finding { diagnostic, rewriting, .. }| {
            let source =
                diagnostic.span.map(|span| (&self.sources[span.file], span.start as usize));
            let (line, column) = source.map(|(source, at)| source.line_and_column(at)).unzip();
            let mut object = json!({
                "severity": diagnostic.severity.name(),
                "code": diagnostic.code.name(),
                "message": diagnostic.message,
                "line": line,
                "column": column,
                "file": source.map(|(source, _)| &source.name),
                "help": diagnostic.help,
            });
            if let Some(Ok(rewriting)) = rewriting.as_deref() {
                object["rewritten"] = rewriting.source().text.into();
            }
            object
        });
        let mut answer =
            json!({"rules": Vec::from_iter(rules), "diagnostics": Vec::from_iter(diagnostics)});
        if let Some(understood) = &self.understood {
            answer["understood"] = understood.as_str().into();
        }
        for (name, text) in &self.explanations {
            answer["explanations"][name] = text.as_str().into();
        }
        answer
    }

    fn print(&self, with_parts: bool) -> std::io::Result<()> {
        let mut is_first = true;
        let mut paragraph = |text: &str| {
            let gap = if std::mem::take(&mut is_first) { "" } else { "\n" };
            report::print(&format!("{gap}{}\n", text.trim_end()))
        };
        let inert = report::inert;
        if let Some(understood) = &self.understood {
            paragraph(&inert(understood))?;
        }
        if let Some(review) = &self.review {
            paragraph(&inert(&shapes(review, with_parts)))?;
        }
        let (colour, mut shown) = (report::has_colour(&std::io::stdout()), Vec::new());
        for Finding { diagnostic, rewriting, .. } in &self.findings {
            if diagnostic.severity == Severity::Error {
                report::complain(diagnostic, &self.sources);
                continue;
            }
            paragraph(&diagnostic.render(&self.sources, colour, WIDTH))?;
            let Some(rewriting) = rewriting.as_ref().filter(|it| !shown.contains(it)) else {
                continue;
            };
            shown.push(rewriting);
            paragraph(&inert(&match &**rewriting {
                Err(reason) => format!("No grammar without left recursion is shown: {reason}."),
                Ok(rewriting) => {
                    let caveats = rewriting.caveats.iter().map(|caveat| format!("# {caveat}"));
                    let lines = rewriting.rules.lines().map(str::to_owned).chain(caveats);
                    let lines = String::from_iter(lines.map(|line| format!("\n    {line}")));
                    format!("{} without left recursion:{lines}", rewriting.start)
                }
            }))?;
        }
        self.explanations.iter().try_for_each(|(_, text)| paragraph(&inert(text)))
    }
}

fn shapes(review: &Review, with_parts: bool) -> String {
    let shown = review.shapes.outline.iter().filter(|shaped| with_parts || shaped.depth == 0);
    let rows = shown.map(|it| (cut("  ".repeat(it.depth.min(12)) + &it.label, 60), &it.shape));
    let rows: Vec<_> = rows.collect();
    let width = rows.iter().map(|(label, _)| label.width()).max().unwrap_or(0);
    let line = |(label, shape): &(String, _)| {
        format!("{label}{} : {shape}\n", " ".repeat(width - label.width()))
    };
    rows.iter().map(line).collect()
}
