//! Timing, and the lines that are printed.

use std::time::Instant;

#[derive(Clone, Copy)]
pub enum Target {
    AtMost(f64),
    AtLeast(f64),
}

/// `figures` are the two measurements that the ratio is of.
pub fn ratio(what: &str, figures: &str, ratio: f64, target: Target) {
    let (met, target) = match target {
        Target::AtMost(most) => (ratio <= most, format!("≤ {most}")),
        Target::AtLeast(least) => (ratio >= least, format!("≥ {least}")),
    };
    println!(
        "  {what:<50} {figures:<30} {ratio:>10.2}×  {target:<7} {}",
        if met { "met" } else { "MISSED" }
    );
}

/// Both times are in milliseconds.
pub fn times(what: &str, one: f64, other: f64, target: Target) {
    ratio(what, &format!("{one:.3} ms / {other:.3} ms"), one / other, target);
}

pub fn percentile(mut samples: Vec<f64>, share: f64) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[((samples.len() as f64 * share).ceil() as usize).max(1) - 1]
}

/// The median of some runs, in milliseconds.
pub fn time<T>(runs: usize, mut work: impl FnMut() -> T) -> f64 {
    let once = |_| {
        let started = Instant::now();
        std::hint::black_box(work());
        started.elapsed().as_secs_f64() * 1e3
    };
    percentile((0..runs).map(once).collect(), 0.5)
}

/// The median of `measure(subject, round)` for each subject. They take turns, so that a busy spell
/// slows all of them.
pub fn medians_in_turns(
    subjects: usize,
    rounds: usize,
    mut measure: impl FnMut(usize, usize) -> f64,
) -> Vec<f64> {
    let mut samples = vec![Vec::new(); subjects];
    for round in 0..rounds {
        for (subject, samples) in samples.iter_mut().enumerate() {
            samples.push(measure(subject, round));
        }
    }
    samples.into_iter().map(|samples| percentile(samples, 0.5)).collect()
}
