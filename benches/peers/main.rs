//! parsescope beside its peers, as ratios within one run: `cargo bench [-- SECTION…]`.
//! `docs/performance.md` gives the method. It needs Linux; a peer that is missing is skipped.

mod limits;
#[path = "../../tests/product/pty.rs"]
mod pty;
mod report;
mod screen;
mod tracers;
mod workload;

fn main() {
    let arguments: Vec<_> =
        std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    if let [role, who, grammar, size] = &arguments[..]
        && role == tracers::CHILD
    {
        return tracers::measure_as_child(who, grammar, size.parse().expect("a size in bytes"));
    }
    let sections: [(&str, fn()); 9] = [
        ("pest", tracers::against_pest),
        ("ohm", tracers::against_ohm),
        ("scala", tracers::against_scala),
        ("scale", tracers::ten_times_the_input),
        ("goto", screen::going_to_a_step),
        ("scroll", screen::scrolling),
        ("typing", screen::typing),
        ("idle", screen::idling),
        ("limits", limits::under_a_memory_cap),
    ];
    for (name, measure) in sections {
        if arguments.is_empty() || arguments.iter().any(|argument| argument == name) {
            println!("\n{name}");
            measure();
        }
    }
}
