//! Regular expressions, as Java reads them. Matching is paid for by the byte.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::pikevm::{self, PikeVM};
use regex_automata::nfa::thompson::{self, NFA};
use regex_automata::util::{start, syntax};
use regex_automata::{Anchored, Input};
use rustc_hash::FxHashMap;

use super::{Halt, Limit, Machine, Tag, Value, View, java_regex};
use crate::source::{Code, Diagnostic, Span};

const LONGEST_PATTERN: usize = 64 << 10;
const BIGGEST_AUTOMATON: usize = 4 << 20;
/// How many compiled patterns a program keeps from one run to the next.
const KEPT_PATTERNS: usize = 64;
/// Bytes matched between two payments.
const STRIDE: usize = 64;

#[derive(Debug)]
struct Compiled {
    prefix: DFA,
    groups: PikeVM,
}

#[derive(Debug, Default)]
pub(super) struct RegexCache(Mutex<FxHashMap<String, Arc<Compiled>>>);

/// What one run has learnt about each pattern.
#[derive(Default)]
pub(super) struct Matchers(FxHashMap<Value, Box<Matcher>>);

struct Matcher {
    compiled: Arc<Compiled>,
    states: Cache,
    threads: Option<pikevm::Cache>,
}

/// The whole match, then each group.
pub(super) type Groups = Vec<Option<Range<usize>>>;

impl Machine {
    /// The string in a regex, or a string itself.
    pub(super) fn expect_pattern(&self, value: Value, site: Span) -> Result<Value, Halt> {
        match self.heap.view(value) {
            View::Compound(Tag::Regex, &[pattern]) => Ok(pattern),
            View::Text(_) => Ok(value),
            _ => Err(self.mismatch("a regex", value, site)),
        }
    }

    /// The length in bytes of a pattern's match at the start of `text[at..]`; both are strings.
    pub fn match_regex(
        &mut self,
        pattern: Value,
        text: Value,
        at: usize,
        site: Span,
    ) -> Result<Option<usize>, Halt> {
        self.prepare(pattern, site)?;
        let length = self.expect_text(text, site)?.len();
        let (mut position, mut state, mut matched) = (at, None, None);
        loop {
            let Some(Matcher { compiled, states, .. }) =
                self.matchers.0.get_mut(&pattern).map(|it| &mut **it)
            else {
                return Ok(None);
            };
            let (dfa, known) = (&compiled.prefix, states.memory_usage());
            let bytes = self.heap.as_text(text).unwrap_or_default().as_bytes();
            let anchored = start::Config::new().anchored(Anchored::Yes);
            let mut current =
                state.map_or_else(|| dfa.start_state(states, &anchored).map_err(too_big), Ok)?;
            let (from, stop) = (position, position + STRIDE);
            // The automaton reports a match one byte late, and the end counts as a byte.
            while position < stop && position <= length && !current.is_dead() {
                current = match bytes.get(position) {
                    Some(&byte) => dfa.next_state(states, current, byte),
                    None => dfa.next_eoi_state(states, current),
                }
                .map_err(too_big)?;
                if current.is_match() {
                    matched = Some(position - at);
                }
                position += 1;
            }
            let learnt = states.memory_usage().saturating_sub(known);
            self.budget.reserve(states.memory_usage());
            self.budget.release(known);
            self.spend((1 + (position - from) / 4 + learnt) as u64)?;
            if position > length || current.is_dead() {
                return Ok(matched);
            }
            state = Some(current);
        }
    }

    /// Up to `most` matches that do not overlap, from the left.
    pub(super) fn search(
        &mut self,
        pattern: Value,
        text: Value,
        anchored: Anchored,
        most: usize,
        site: Span,
    ) -> Result<Vec<Groups>, Halt> {
        let states = self.prepare(pattern, site)?;
        let (mut found, mut at) = (Vec::<Groups>::new(), 0);
        let reach = match anchored {
            Anchored::No => self.expect_text(text, site)?.len(),
            _ => match self.match_regex(pattern, text, 0, site)? {
                Some(length) => length,
                None => return Ok(found),
            },
        };
        self.spend((reach as u64 + 1).saturating_mul(1 + states as u64 / 8))?;
        while found.len() < most && at <= reach {
            let Some(matcher) = self.matchers.0.get_mut(&pattern) else { break };
            let (vm, haystack) =
                (&matcher.compiled.groups, self.heap.as_text(text).unwrap_or_default());
            let mut captures = vm.create_captures();
            let threads = matcher.threads.get_or_insert_with(|| vm.create_cache());
            vm.search(
                threads,
                &Input::new(haystack).range(at..reach).anchored(anchored),
                &mut captures,
            );
            let Some(whole) = captures.get_match() else { break };
            let next = haystack[whole.end()..].chars().next().map_or(1, char::len_utf8);
            at = whole.end() + if whole.is_empty() { next } else { 0 };
            found.push(captures.iter().map(|group| Some(group?.range())).collect());
            // Any search may have read to the end before it settled for a shorter match.
            self.spend(8 + (reach - whole.end()) as u64 / 2)?;
            self.afford(found.len() * found[0].len() * size_of::<Groups>())?;
        }
        Ok(found)
    }

    /// Compiles a pattern if need be, and returns the number of its states.
    fn prepare(&mut self, pattern: Value, site: Span) -> Result<usize, Halt> {
        if let Some(matcher) = self.matchers.0.get(&pattern) {
            return Ok(matcher.compiled.prefix.get_nfa().states().len());
        }
        let compiled = self.program.regexes.get(self.expect_text(pattern, site)?, site)?;
        let (states, nfa) = (compiled.prefix.create_cache(), compiled.prefix.get_nfa());
        let (bytes, count) = (nfa.memory_usage(), nfa.states().len());
        self.budget.reserve(bytes + states.memory_usage());
        self.matchers.0.insert(pattern, Box::new(Matcher { compiled, states, threads: None }));
        self.spend(bytes as u64)?;
        Ok(count)
    }
}

impl RegexCache {
    fn get(&self, pattern: &str, site: Span) -> Result<Arc<Compiled>, Halt> {
        let mut cache = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(compiled) = cache.get(pattern) {
            return Ok(Arc::clone(compiled));
        }
        let compiled = Arc::new(compile(pattern, site)?);
        if cache.len() < KEPT_PATTERNS {
            cache.insert(pattern.to_owned(), Arc::clone(&compiled));
        }
        Ok(compiled)
    }
}

/// What is wrong with a pattern, for a reader to report before anything runs.
pub(crate) fn check_regex(pattern: &str, site: Span) -> Option<Diagnostic> {
    (pattern.len() <= LONGEST_PATTERN).then(|| parse(pattern, site).err())?.map(|error| *error)
}

fn parse(pattern: &str, site: Span) -> Result<regex_syntax::hir::Hir, Box<Diagnostic>> {
    let translated = java_regex::translate(pattern).map_err(|feature| {
        Diagnostic::error(Code::Unsupported, site, format!("{feature} is not supported in a regex"))
    })?;
    syntax::parse_with(&translated, &syntax::Config::new().crlf(true)).map_err(|error| {
        let fault = match &error {
            regex_syntax::Error::Parse(error) => error.kind().to_string(),
            regex_syntax::Error::Translate(error) => error.kind().to_string(),
            _ => error.to_string(),
        };
        Box::new(Diagnostic::error(Code::Syntax, site, format!("this regex is not valid: {fault}")))
    })
}

fn compile(pattern: &str, site: Span) -> Result<Compiled, Halt> {
    if pattern.len() > LONGEST_PATTERN {
        let limit = LONGEST_PATTERN >> 10;
        return Err(Limit::Other(format!("a regex is longer than the limit of {limit} KiB")).into());
    }
    let hir = parse(pattern, site).map_err(Halt::Unreadable)?;
    let config = thompson::Config::new().nfa_size_limit(Some(BIGGEST_AUTOMATON));
    let nfa = NFA::compiler().configure(config).build_from_hir(&hir).map_err(too_big)?;
    if nfa.states().len() * nfa.group_info().slot_len() > BIGGEST_AUTOMATON {
        return Err(too_big(()));
    }
    let config = DFA::config().skip_cache_capacity_check(true);
    let prefix = DFA::builder().configure(config).build_from_nfa(nfa.clone()).map_err(too_big)?;
    Ok(Compiled { prefix, groups: PikeVM::new_from_nfa(nfa).map_err(too_big)? })
}

fn too_big<E>(_: E) -> Halt {
    let limit = BIGGEST_AUTOMATON >> 20;
    Limit::Other(format!("a regex compiles to more than the limit of {limit} MiB")).into()
}
