//! The explanations of a run as plain text.

use num_bigint::BigUint;
use unicode_width::UnicodeWidthStr;

use super::words::{amount, magnitude, place, times};
use super::{Ambiguity, Comparison, Cost, Failure, Growth, Modes, Presence};
use crate::engine::Run;
use crate::lang::{Mode, Watch};
use crate::tree::Diagram;

const MOST_ROWS: usize = 12;
const WIDTH: usize = 100;

/// Why there is no complete parse, if there is none.
pub(crate) fn failure_report(run: &Run, watch: &Watch) -> Option<String> {
    let failure = Failure::of(run)?;
    let mut lines = Vec::from_iter(excerpt(run, failure.at).into_iter().flatten());
    let wanted =
        failure.wanted.iter().map(|it| vec![format!("wanted {}", it.label), it.rules.clone()]);
    lines.extend(table(wanted.collect(), &[]));
    lines.extend(failure.advice(run, watch));
    Some(section(&format!("no complete parse: {}", failure.headline), lines))
}

/// Ambiguity, modes and cost, each under its name.
pub(crate) fn run_report(run: &Run, watch: &Watch) -> [(&'static str, String); 3] {
    let too_big = || vec!["The counts are too big to hold.".to_owned()];
    let ambiguity = Ambiguity::of(run, watch).map_or_else(too_big, |it| ambiguity(run, &it));
    let cost =
        Cost::of(run, watch).map_or_else(too_big, |it| cost(run, &it, &Growth::of(run, watch)));
    [("ambiguity", ambiguity), ("modes", modes(&Modes::of(run, watch))), ("cost", cost)]
        .map(|(name, lines)| (name, section(&format!("{name}: {}", lines[0]), lines[1..].to_vec())))
}

fn section(heading: &str, lines: Vec<String>) -> String {
    let lines = lines.iter().map(|line| format!("  {line}").trim_end().to_owned() + "\n");
    format!("{heading}\n{}", String::from_iter(lines))
}

/// The line of the input around a place, and a mark under that place.
fn excerpt(run: &Run, at: u32) -> Option<[String; 2]> {
    const AROUND: usize = 36;
    let (before, after) = run.request.input.split_at(run.text_range(at..at).start);
    let (before, after) = (before.rsplit('\n').next()?, after.split('\n').next()?);
    let start = before.char_indices().nth_back(AROUND).map_or(0, |(start, _)| start);
    let before = format!("{}{}", if start > 0 { "…" } else { "" }, &before[start..]);
    let after = crate::lang::cut(after.chars().take(AROUND + 1).collect(), AROUND);
    let [before, after] = [before, after].map(|text| text.replace(char::is_control, " "));
    let has_text = run.input.is_text() || !run.token_spans.is_empty();
    has_text.then(|| [format!("| {before}{after}"), format!("| {}^", " ".repeat(before.width()))])
}

/// Rows with their columns lined up. Those of numbers are lined up on the right.
fn table(rows: Vec<Vec<String>>, numeric: &[usize]) -> Vec<String> {
    let width =
        |column: usize| rows.iter().filter_map(|row| row.get(column)).map(|it| it.width()).max();
    let widths: Vec<_> = (0..).map_while(width).collect();
    let cell = |(column, text): (usize, &String)| {
        let gap = " ".repeat(widths[column] - text.width());
        if numeric.contains(&column) { gap + text } else { format!("{text}{gap}") }
    };
    rows.iter().map(|row| Vec::from_iter(row.iter().enumerate().map(cell)).join("  ")).collect()
}

fn more(left_out: usize) -> Option<String> {
    (left_out > 0).then(|| format!("… and {left_out} more"))
}

fn ambiguity(run: &Run, ambiguity: &Ambiguity) -> Vec<String> {
    let ambiguous = ambiguity.first_ambiguous(&run.graph);
    let mut lines = vec![ambiguity.summary(run, ambiguous.unwrap_or(0))];
    let Some(row) = ambiguous else { return lines };
    let rows = ambiguity.rows.iter().take(MOST_ROWS);
    let rows =
        rows.map(|row| vec![amount(ambiguity.count(row.pair)), run.brief_pair(row.pair, 40)]);
    let heading = vec!["derivations".to_owned(), "pair".to_owned()];
    lines.extend(table([heading].into_iter().chain(rows).collect(), &[0]));
    lines.extend(more(ambiguity.rows.len().saturating_sub(MOST_ROWS)));
    let comparison = ambiguity.compare(run, row, &BigUint::ZERO);
    lines.push(String::new());
    lines.extend(side_by_side(&comparison));
    lines.extend(comparison.parting);
    lines
}

fn side_by_side(Comparison { sides, .. }: &Comparison) -> Vec<String> {
    let drawn = |zoom: usize| {
        let diagrams = sides
            .iter()
            .map(|side| (!side.trees[zoom].cut).then(|| Diagram::top_down(&side.trees[zoom])));
        let fits = |diagram: &Diagram| diagram.width < WIDTH / 2 && diagram.height <= 24;
        diagrams.map(|diagram| diagram.filter(fits)).collect::<Option<Vec<_>>>()
    };
    let Some(diagrams) = (0..sides[0].trees.len()).find_map(drawn) else { return Vec::new() };
    let columns: Vec<_> = diagrams.iter().map(Diagram::lines).collect();
    let height = columns.iter().map(Vec::len).max().unwrap_or(0);
    let row =
        |y: usize| columns.iter().map(|it| it.get(y).cloned().unwrap_or_default() + "  ").collect();
    let titles = sides.iter().map(|side| side.title.clone() + "  ").collect();
    table([titles].into_iter().chain((0..height).map(row)).collect(), &[])
}

fn modes(modes: &Modes) -> Vec<String> {
    let labelled = |cells: [String; 3], label: String| cells.into_iter().chain([label]).collect();
    let mut rows: Vec<Vec<_>> =
        vec![Mode::ALL.map(|mode| mode.name().to_owned()).into(), modes.results.to_vec()];
    let shown = &modes.rows[..modes.rows.len().min(MOST_ROWS)];
    rows.extend(shown.iter().map(|row| {
        labelled(row.presence.map(Presence::mark), format!("({}, {})", row.value, row.rest))
    }));
    let mut lines = vec![modes.summary.clone()];
    lines.extend(table(rows, &[]));
    lines.extend(more(modes.rows.len() - shown.len() + modes.left_out));
    let lost = shown.iter().filter(|row| row.presence[2] == Presence::Lost).take(3);
    lines.extend(
        lost.map(|row| format!("({}, {}) is lost. {}", row.value, row.rest, row.story.sentence)),
    );
    lines
}

fn cost(run: &Run, cost: &Cost, growth: &Growth) -> Vec<String> {
    const BAR: f64 = 30.0;
    let heading =
        |words: &[&str]| vec![words.iter().map(|&word| word.to_owned()).collect::<Vec<_>>()];
    let mut rules = heading(&["rule", "textbook", "memoised", "most often"]);
    rules.extend(cost.rules.iter().take(MOST_ROWS).map(|rule| {
        let most = times(&rule.by_place[&rule.hottest].textbook);
        let most = format!("{most} at {}", place(run, rule.hottest));
        vec![
            rule.name.clone(),
            amount(&rule.total.textbook),
            amount(&rule.total.memoised.into()),
            most,
        ]
    }));
    let mut lines = vec![cost.summary(run)];
    lines.extend(table(rules, &[1, 2]));
    lines.extend(more(cost.rules.len().saturating_sub(MOST_ROWS)));
    lines.extend(cost.repeats.iter().cloned());
    if growth.points.len() > 1 {
        let highest = growth.points.iter().map(|point| magnitude(&point.steps)).fold(1.0, f64::max);
        let mut points =
            heading(&[growth.unit, "textbook", "memoised", "textbook, on a log scale"]);
        points.extend(growth.points.iter().map(|point| {
            let bar = "#".repeat((magnitude(&point.steps) / highest * BAR).round() as usize);
            vec![
                point.length.to_string(),
                amount(&point.steps),
                amount(&point.memoised_steps.into()),
                bar,
            ]
        }));
        lines.push(String::new());
        lines.extend(table(points, &[0, 1, 2]));
    }
    lines
}
