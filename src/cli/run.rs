//! `parsescope run`: prints the pairs.

use serde_json::json;

use super::arguments::RunArguments;
use super::report::{self, Exit, Failure};
use crate::engine::{PairId, Run, Status};
use crate::explain;
use crate::lang::{Style, Watch};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    target: RunArguments,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

/// The pairs of a run that was stopped are only a sample, so less of them is printed.
const PARTIAL_OUTPUT: usize = 1 << 20;

pub(super) fn execute(arguments: &Arguments) -> Result<Exit, Failure> {
    let run = arguments.target.run().inspect_err(|failure| {
        if arguments.json {
            let answer = json!({"status": "error", "message": failure.to_string(), "steps": "0", "results": []});
            let _ = report::print(&format!("{answer}\n"));
        }
    })?;
    let room = if run.halt.is_some() { PARTIAL_OUTPUT } else { run.request.limits.memory / 4 };
    let style = if arguments.json { Style::Json } else { Style::Source };
    let listing = Listing::of(&run, arguments.target.wanted_pairs(&run), style, room);
    let overflow = (listing.left_out > 0).then(|| {
        let left_out = crate::timeline::counted(listing.left_out, "pair");
        let remedy = if run.halt.is_some() { "" } else { "; it is a quarter of --max-memory" };
        format!("the output limit of {} MiB leaves {left_out} unprinted{remedy}", room >> 20)
    });

    if arguments.json {
        print_json(&run, &listing, overflow.as_deref())?;
    } else {
        report::print(&listing.text)?;
        report::complain_of_halt(&run);
        if let Some(failure) = explain::failure_report(&run, &Watch::default()) {
            report::say(failure.trim_end());
        }
        if let Some(overflow) = &overflow {
            report::say(overflow);
        }
    }
    Ok(if overflow.is_some() && run.halt.is_none() {
        Exit::Halted
    } else {
        Exit::of(&run, listing.printed > 0)
    })
}

fn print_json(run: &Run, listing: &Listing, overflow: Option<&str>) -> std::io::Result<()> {
    let status =
        if overflow.is_some() && run.halt.is_none() { Status::Limit } else { run.status() };
    let mut head = json!({"status": status.name(), "mode": run.request.mode.name(), "steps": run.graph.steps().to_string()});
    let messages: Vec<_> = run
        .problem()
        .map(|problem| problem.message)
        .into_iter()
        .chain(overflow.map(str::to_owned))
        .collect();
    if !messages.is_empty() {
        head["message"] = messages.join("; ").into();
    }
    if let Some(failure) = explain::Failure::of(run) {
        head["why"] = failure.headline.into();
    }
    // Values nest too deeply for a JSON library's recursion, so the results are spliced in as text.
    let head = head.to_string();
    report::print(&format!("{},\"results\":[", &head[..head.len() - 1]))?;
    report::print(&listing.text)?;
    report::print("]}\n")
}

/// As many whole pairs as fit in the room.
struct Listing {
    text: String,
    printed: usize,
    left_out: usize,
}

impl Listing {
    fn of(run: &Run, mut pairs: impl Iterator<Item = PairId>, style: Style, room: usize) -> Self {
        let mut listing = Self { text: String::new(), printed: 0, left_out: 0 };
        for pair in pairs.by_ref() {
            let start = listing.text.len();
            if style == Style::Json && listing.printed > 0 {
                listing.text.push_str(", ");
            }
            if !run.write_pair(&mut listing.text, pair, style, room) {
                listing.text.truncate(start);
                listing.left_out = 1;
                break;
            }
            if style != Style::Json {
                listing.text.push('\n');
            }
            listing.printed += 1;
        }
        listing.left_out += pairs.count();
        listing
    }
}
