//! Turns the typed text into what the rule reads, and remembers where each token came from.

use std::ops::Range;

use super::graph::{Graph, PairId};
use super::run::parser_of;
use super::{Demand, Input, Run, scheduler};
use crate::lang::{DefId, Halt, Heap, Machine, Mode, Value, View};
use crate::notation::Feed;

pub(super) fn prepare_input(run: &mut Run) -> Result<(), Halt> {
    let text = run.input.whole();
    run.machine.mode = Mode::First;
    let (source, tokens) = match run.grammar.feed {
        Feed::Text => return Ok(()),
        Feed::Tokens(list) => (list, run.machine.global(list)?),
        Feed::LexerParser(lexer) => (lexer, lex_with_parser(run, lexer).map_err(with_way_round)?),
        Feed::LexerFunction(lexer) => {
            (lexer, lex_with_function(run, lexer, text).map_err(with_way_round)?)
        }
    };
    let heap = &run.machine.heap;
    let Some(mut input) = Input::new(heap, tokens).filter(|input| !input.is_text()) else {
        let message =
            format!("tokens must be a list, but this gives {}", run.printer().brief(tokens, 60));
        return Err(Halt::error(run.machine.program.definition(source).name_span, message));
    };
    input.reach(heap, input.end());
    if run.token_spans.len() != input.end() as usize && !matches!(run.grammar.feed, Feed::Tokens(_))
    {
        run.token_spans = spans_by_spelling(heap, tokens, &run.request.input);
    }
    run.input = input;
    Ok(())
}

/// A lexer that is outside the subset need not keep the grammar from running.
fn with_way_round(mut halt: Halt) -> Halt {
    if let Halt::Unreadable(error) = &mut halt {
        let help = error.help.take().map_or(String::new(), |help| help + "\n");
        error.help =
            Some(help + "choose another lexer with --lexer, or give the tokens with --tokens");
    }
    halt
}

fn lex_with_parser(run: &mut Run, lexer: DefId) -> Result<Value, Halt> {
    let parser = parser_of(&mut run.machine, lexer)?;
    let (graph, halt) =
        scheduler::evaluate(&mut run.machine, &mut run.input, parser, Mode::First, Demand::All);
    halt.map_or(Ok(()), Err)?;
    let stuck_at = match graph.pairs_of(Graph::ROOT).first() {
        Some(&pair) if graph[pair].rest == run.input.end() => {
            run.token_spans = spans_by_derivation(&run.machine.heap, &graph, pair);
            return Ok(graph[pair].value);
        }
        Some(&pair) => graph[pair].rest,
        None => graph[graph.culprit(Graph::ROOT)].at,
    };
    run.lexer_stuck_at = Some(stuck_at as usize);
    let site = run.machine.program.definition(lexer).name_span;
    Err(Halt::error(site, stuck_message(&run.request.input, stuck_at as usize)))
}

fn lex_with_function(run: &mut Run, lexer: DefId, text: Value) -> Result<Value, Halt> {
    let site = run.machine.program.definition(lexer).name_span;
    let function = run.machine.global(lexer)?;
    let lex = |machine: &mut Machine, end: usize| {
        let prefix = machine.heap.substring(text, 0..end);
        machine.apply(function, prefix, site)
    };
    let typed = &run.request.input;
    match lex(&mut run.machine, typed.len()) {
        Err(Halt::Error(mut diagnostic)) => {
            run.lexer_stuck_at =
                longest_accepted_prefix(typed, |end| match lex(&mut run.machine, end) {
                    Ok(_) => Some(true),
                    Err(Halt::Error(_)) => Some(false),
                    Err(_) => None,
                });
            let place = run
                .lexer_stuck_at
                .map_or("the lexer failed".to_owned(), |at| stuck_message(typed, at));
            diagnostic.message = format!("{place}: {}", diagnostic.message);
            Err(Halt::Error(diagnostic))
        }
        lexed => lexed,
    }
}

/// A function does not say where it failed, so its input is bisected. A prefix may end inside a
/// token, so each probe tries a few lengths. `None` if the budget runs out first.
fn longest_accepted_prefix(
    text: &str,
    mut accepts: impl FnMut(usize) -> Option<bool>,
) -> Option<usize> {
    const LONGEST_TOKEN: usize = 24;
    let (mut good, mut bad) = (0, text.len());
    while text.ceil_char_boundary(good + 1) < bad {
        let middle =
            text.floor_char_boundary(good.midpoint(bad)).max(text.ceil_char_boundary(good + 1));
        let ends = (middle..bad).filter(|&end| text.is_char_boundary(end)).take(LONGEST_TOKEN);
        let mut accepted = None;
        for end in ends {
            if accepts(end)? {
                accepted = Some(end);
                break;
            }
        }
        match accepted {
            Some(end) => good = end,
            None => bad = middle,
        }
    }
    Some(good)
}

fn stuck_message(text: &str, at: usize) -> String {
    let before = &text[..at];
    let column = before.rsplit('\n').next().map_or(0, |line| line.chars().count()) + 1;
    let place = match before.matches('\n').count() {
        0 => format!("column {column}"),
        newlines => format!("line {}, column {column}", newlines + 1),
    };
    match text[at..].chars().next() {
        Some(character) => {
            format!("the lexer cannot get past {character:?} at {place} of the input")
        }
        None => "the input ends in the middle of a token".to_owned(),
    }
}

/// Each token covers the innermost pair, in order, whose value it is. Fewer spans than tokens
/// mean that the lexer makes its tokens in some other way.
fn spans_by_derivation(heap: &Heap, graph: &Graph, result: PairId) -> Vec<Range<usize>> {
    let mut tokens = heap.list_items(graph[result].value).peekable();
    let mut spans: Vec<Range<usize>> = Vec::new();
    let mut pending = vec![(result, false)];
    while let Some((pair, parts_seen)) = pending.pop() {
        let extent = graph.extent(pair);
        let (start, end) = (extent.start as usize, extent.end as usize);
        if !parts_seen {
            pending.push((pair, true));
            pending.extend(graph[pair].origin.pairs().rev().map(|part| (part, false)));
        } else if start < end
            && spans.last().is_none_or(|last| last.end <= start)
            && tokens.next_if_eq(&graph[pair].value).is_some()
        {
            spans.push(start..end);
        }
    }
    spans
}

/// Looks for the text that each token carries, or else takes the next word. Only the screen's
/// highlighting depends on this.
fn spans_by_spelling(heap: &Heap, tokens: Value, text: &str) -> Vec<Range<usize>> {
    const LOOK_AHEAD: usize = 400;
    let mut at = 0;
    let span_of = |token| {
        let ahead = &text[at..text.floor_char_boundary(at + LOOK_AHEAD)];
        let spelled = spelling(heap, token)
            .and_then(|word| ahead.find(&word).map(|start| start..start + word.len()));
        let found = spelled.unwrap_or_else(|| next_word(ahead));
        let span = at + found.start..at + found.end;
        at = span.end;
        span
    };
    heap.list_items(tokens).map(span_of).collect()
}

fn spelling(heap: &Heap, token: Value) -> Option<String> {
    match heap.view(heap.parts(token).last().copied().unwrap_or(token)) {
        View::Text(text) => Some(text.to_owned()),
        View::Char(character) => Some(character.to_string()),
        View::Int(int) => Some(int.to_string()),
        _ => None,
    }
}

fn next_word(text: &str) -> Range<usize> {
    let word = text.trim_start();
    let start = text.len() - word.len();
    let letters = word.find(|character: char| !character.is_alphanumeric()).unwrap_or(word.len());
    start..start + letters.max(word.ceil_char_boundary(1))
}
