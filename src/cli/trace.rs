//! `parsescope trace`: prints the steps as a stream, or the state at one of them.

use std::io::{self, BufWriter, Write};

use num_bigint::BigUint;
use serde_json::json;

use super::arguments::RunArguments;
use super::report::{self, Exit, Failure};
use crate::engine::Run;
use crate::lang::Style;
use crate::timeline::{Cursor, Direction, Frame, counted, sentence};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    target: RunArguments,
    /// Print the state at this step, counted from 1
    #[arg(long, value_name = "N")]
    at: Option<BigUint>,
    /// Print one JSON object for each step, each on a line
    #[arg(long)]
    json: bool,
}

const VALUE_WIDTH: usize = 60;
const DEEPEST_INDENT: usize = 60;
/// How much of each open call's pairs the state shows.
const PAIRS_SHOWN: usize = 100;
const PAIR_BYTES: usize = 1 << 16;

pub(super) fn execute(arguments: &Arguments) -> Result<Exit, Failure> {
    let run = arguments.target.run()?;
    let mut out = BufWriter::new(io::stdout().lock());
    let written = match &arguments.at {
        Some(_) if run.graph.is_empty() => Ok(()),
        Some(number) => {
            let missing = || {
                Failure::Wrong(format!(
                    "there is no step {number}: the steps go from 1 to {}",
                    run.graph.steps()
                ))
            };
            let cursor = Cursor::at(&run.graph, number.clone()).ok_or_else(missing)?;
            if arguments.json {
                state_as_json(&mut out, &run, &cursor)
            } else {
                state(&mut out, &run, &cursor)
            }
        }
        None => steps(&mut out, &run, arguments.json),
    };
    report::unless_unread(written.and_then(|()| out.flush()))?;
    report::complain_of_halt(&run);
    Ok(Exit::of(&run, arguments.target.wanted_pairs(&run).next().is_some()))
}

fn steps(out: &mut impl Write, run: &Run, as_json: bool) -> io::Result<()> {
    let Some(mut cursor) = Cursor::first(&run.graph) else { return Ok(()) };
    let digits = run.graph.steps().to_string().len().min(9);
    loop {
        if as_json {
            writeln!(out, "{}", step_as_json(run, &cursor))?;
        } else {
            let depth = cursor.path().stack().len().saturating_sub(1);
            let indent = "  ".repeat(depth.min(DEEPEST_INDENT));
            let deeper = if depth > DEEPEST_INDENT { format!("[{depth}] ") } else { String::new() };
            writeln!(
                out,
                "{:>digits$}  {indent}{deeper}{}",
                cursor.number(),
                sentence(run, cursor.path(), VALUE_WIDTH)
            )?;
        }
        if !cursor.advance(&run.graph, Direction::Forward) {
            return Ok(());
        }
    }
}

fn step_as_json(run: &Run, cursor: &Cursor) -> serde_json::Value {
    let step = cursor.step(&run.graph);
    let call = run.graph[step.call];
    json!({
        "step": cursor.number().to_string(),
        "kind": step.kind.name(),
        "depth": cursor.path().stack().len().saturating_sub(1),
        "parser": run.labeller().call(call.parser, VALUE_WIDTH),
        "position": run.position(call.at),
        "sentence": sentence(run, cursor.path(), VALUE_WIDTH),
    })
}

fn state(out: &mut impl Write, run: &Run, cursor: &Cursor) -> io::Result<()> {
    writeln!(out, "step {} of {}", cursor.number(), run.graph.steps())?;
    writeln!(out, "{}\n", sentence(run, cursor.path(), VALUE_WIDTH))?;
    for frame in cursor.path().stack() {
        let (call, pairs) = (run.graph[frame.call(&run.graph)], frame.pairs(&run.graph));
        let name = run.labeller().call(call.parser, VALUE_WIDTH);
        writeln!(
            out,
            "{name} on {}: {}",
            run.brief_rest(call.at, VALUE_WIDTH),
            counted(pairs.len(), "pair")
        )?;
        for &pair in pairs.iter().take(PAIRS_SHOWN) {
            writeln!(out, "    {}", run.brief_pair(pair, VALUE_WIDTH))?;
        }
        if pairs.len() > PAIRS_SHOWN {
            writeln!(out, "    and {} more", pairs.len() - PAIRS_SHOWN)?;
        }
    }
    Ok(())
}

fn state_as_json(out: &mut impl Write, run: &Run, cursor: &Cursor) -> io::Result<()> {
    let mut head = step_as_json(run, cursor);
    head["steps"] = run.graph.steps().to_string().into();
    let head = head.to_string();
    write!(out, "{},\"stack\":[", &head[..head.len() - 1])?;
    for (depth, &frame) in cursor.path().stack().iter().enumerate() {
        write!(out, "{}{}", if depth == 0 { "" } else { "," }, frame_as_json(run, frame))?;
    }
    writeln!(out, "]}}")
}

/// `count` is the number of pairs; `pairs` has the first of them.
fn frame_as_json(run: &Run, frame: Frame) -> String {
    let (call, pairs) = (run.graph[frame.call(&run.graph)], frame.pairs(&run.graph));
    let written = pairs.iter().take(PAIRS_SHOWN).map_while(|&pair| {
        let mut text = String::new();
        run.write_pair(&mut text, pair, Style::Json, PAIR_BYTES).then_some(text)
    });
    let (name, position) =
        (json!(run.labeller().call(call.parser, VALUE_WIDTH)), run.position(call.at));
    let written = written.collect::<Vec<_>>().join(",");
    format!(
        "{{\"parser\":{name},\"position\":{position},\"count\":{},\"pairs\":[{written}]}}",
        pairs.len()
    )
}
