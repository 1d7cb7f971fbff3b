//! The message for a call that demands its own result.

use crate::lang::{Halt, Kind, Labeller, Machine, Parser};
use crate::source::{Code, Diagnostic};

/// `cycle` is the stack from the call that was demanded again to the one that demanded it.
pub(super) fn report(machine: &Machine, cycle: &[Parser]) -> Halt {
    const WIDTH: usize = 40;
    let labeller = Labeller(machine);
    let nodes = || cycle.iter().map(|&parser| (parser, machine.heap.parser(parser)));
    let site = nodes()
        .rev()
        .map(|(_, node)| node.site)
        .find(|site| !machine.program.sources[site.file].built_in);

    if let [only] = cycle
        && let Kind::Many(body) = machine.heap.parser(*only).kind
    {
        let body = labeller.name(body, WIDTH);
        let message =
            format!("{body} succeeds without consuming anything, so repeating it never ends");
        let diagnostic = Diagnostic::error(Code::EmptyRepetition, site, message);
        return Halt::Loops(Box::new(
            diagnostic.with_help("repeat only parsers that consume something"),
        ));
    }

    let named = nodes()
        .filter(|(_, node)| node.rule.is_some())
        .map(|(parser, _)| labeller.name(parser, WIDTH));
    let mut names: Vec<_> = named.take(12).collect();
    let first = names.first().cloned().unwrap_or_else(|| labeller.name(cycle[0], WIDTH));
    let route = if names.len() > 1 {
        names.push(first.clone());
        format!(" ({})", names.join(" → "))
    } else {
        String::new()
    };
    let message = format!(
        "{first} needs its own result before it has consumed anything{route}, so it never ends"
    );
    let diagnostic = Diagnostic::error(Code::LeftRecursion, site, message);
    Halt::Loops(Box::new(
        diagnostic
            .with_help("this is left recursion: parse something before the rule calls itself"),
    ))
}
