//! Decides which call runs next. The three modes differ only in [`Scheduler::deliver`].

use std::task::Poll;

use rustc_hash::FxHashMap;

use super::combinator::{Made, Progress};
use super::graph::{Call, CallId, Ending, Event, Graph, Origin, PairId, Role, SegmentId};
use super::memo::Memo;
use super::recorder::{Open, Recorder};
use super::{Demand, Input, atom};
use crate::lang::{Atom, Halt, Kind, Machine, Mode, Parser, ParserNode, Value};
use crate::source::Span;

/// One consumer's place among the pairs of an operand.
#[derive(Clone, Copy)]
pub(super) struct Reader {
    pub role: Role,
    place: Place,
}

#[derive(Clone, Copy)]
enum Place {
    Before { parser: Parser, at: u32 },
    Within { segment: SegmentId, taken: u32 },
}

impl Reader {
    pub fn new(parser: Parser, at: u32, role: Role) -> Self {
        Self { role, place: Place::Before { parser, at } }
    }
}

#[derive(Clone, Copy)]
struct Running {
    open: Open,
    parser: Parser,
    at: u32,
    progress: Progress,
}

pub(super) struct Scheduler<'a> {
    pub machine: &'a mut Machine,
    pub recorder: Recorder,
    input: &'a mut Input,
    mode: Mode,
    memo: Memo,
    stack: Vec<Running>,
    /// Lazy lists that wait for their next demand.
    suspended: FxHashMap<CallId, Progress>,
    /// The members of the open sets that are too big to search.
    members: FxHashMap<(SegmentId, Value, u32), PairId>,
    /// How many more times a lazy list may read its own earlier pairs. With every pair demanded,
    /// the first time proves that it never ends; the others let the user see how it goes on.
    self_reads_left: u64,
    matches: atom::Matches,
    /// An atom has recorded the step at which the run stops.
    halted: bool,
    reserved: usize,
    moves: u32,
}

const SMALL_SET: usize = 8;
/// What one move costs, in the units of an evaluated expression.
const MOVE_WORK: u64 = 8;
const MOVES_PER_AUDIT: u32 = 256;
const NATIVE_LEVELS: usize = 16;

/// Runs `parser` on the whole input. The graph holds every step up to the halt, if there is one.
pub(super) fn evaluate(
    machine: &mut Machine,
    input: &mut Input,
    parser: Parser,
    mode: Mode,
    demand: Demand,
) -> (Graph, Option<Halt>) {
    let parser = match machine.resolve(parser) {
        Ok(parser) => parser,
        Err(halt) => return (Graph::default(), Some(halt)),
    };
    let self_reads_left =
        if demand == Demand::All { u64::from(input.end()) + 20 } else { u64::MAX };
    let mut scheduler = Scheduler {
        machine,
        recorder: Recorder::new(),
        input,
        mode,
        memo: Memo::default(),
        stack: Vec::new(),
        suspended: FxHashMap::default(),
        members: FxHashMap::default(),
        self_reads_left,
        matches: Vec::new(),
        halted: false,
        reserved: 0,
        moves: 0,
    };
    let top = scheduler.recorder.open_top();
    let halt = scheduler.read_result(parser, demand).err();
    let unpaid =
        scheduler.machine.spend(MOVE_WORK * u64::from(scheduler.moves % MOVES_PER_AUDIT + 1));
    scheduler.unwind();
    scheduler.recorder.close(top, Ending::Interrupted);
    scheduler.machine.budget.release(scheduler.reserved);
    (scheduler.recorder.finish(), halt.or(unpaid.err()))
}

impl Scheduler<'_> {
    fn read_result(&mut self, parser: Parser, demand: Demand) -> Result<(), Halt> {
        let mut reader = Reader::new(parser, 0, Role::Inner);
        let stops_early = demand == Demand::FirstComplete && self.mode == Mode::List;
        loop {
            match self.read(&mut reader)? {
                Poll::Ready(Some(pair))
                    if stops_early && self.recorder.graph[pair].rest == self.input.end() =>
                {
                    self.recorder.event(Event::Stops);
                    return Ok(());
                }
                Poll::Ready(None) => return Ok(()),
                Poll::Ready(Some(_)) | Poll::Pending => {}
            }
            while let Some(&innermost) = self.stack.last() {
                self.advance(innermost)?;
            }
        }
    }

    /// Runs the innermost call until its turn ends, or until an operand has to run first.
    fn advance(&mut self, Running { open, parser, at, mut progress }: Running) -> Result<(), Halt> {
        let depth = self.stack.len() - 1;
        let ending = loop {
            match self.poll(parser, at, &mut progress)? {
                Poll::Pending => {
                    self.stack[depth].progress = progress;
                    return Ok(());
                }
                Poll::Ready(None) => break Ending::Returns,
                Poll::Ready(Some(made)) => {
                    if let Some(ending) = self.deliver(open, made) {
                        break ending;
                    }
                    self.pay()?;
                }
            }
        };
        self.stack.truncate(depth);
        self.forget_members(open);
        self.recorder.close(open, ending);
        if ending == Ending::Suspends {
            self.suspended.insert(self.recorder.graph[open.segment].call, progress);
        }
        Ok(())
    }

    /// Puts a call on the stack and runs it at once, which spares its caller a second poll. At
    /// every so many levels it is left to the outer loop instead, which bounds the native stack.
    #[inline]
    fn start(&mut self, running: Running) -> Result<(), Halt> {
        self.stack.push(running);
        if self.stack.len().is_multiple_of(NATIVE_LEVELS) { Ok(()) } else { self.advance(running) }
    }

    #[inline]
    pub(super) fn pay(&mut self) -> Result<(), Halt> {
        self.moves = self.moves.wrapping_add(1);
        if self.moves.is_multiple_of(MOVES_PER_AUDIT) { self.audit() } else { Ok(()) }
    }

    /// Adds a pair to a call's result, and says how that ends its turn, if it does.
    fn deliver(&mut self, open: Open, Made { value, rest, origin }: Made) -> Option<Ending> {
        let made = self.recorder.make_pair(open, value, rest, origin);
        if let Some(into) = self.equal_member(open, value, rest) {
            self.recorder.event(Event::Merges { made, into });
            return None;
        }
        self.keep(open, made);
        self.recorder.event(Event::Joins(made));
        match self.mode {
            Mode::Set => None,
            Mode::List => Some(Ending::Suspends),
            Mode::First => {
                if let Origin::Alternative(index, _) = origin
                    && let Kind::Choice(choice) =
                        self.node(self.recorder.graph.call_of(made).parser).kind
                    && index as usize + 1 < self.machine.heap.parts(choice).len()
                {
                    self.recorder.event(Event::Skips(index + 1));
                }
                Some(Ending::Returns)
            }
        }
    }

    /// The operand's next pair. `Pending` means that a call is now on the stack to compute it.
    #[inline(always)]
    pub(super) fn read(&mut self, reader: &mut Reader) -> Result<Poll<Option<PairId>>, Halt> {
        loop {
            if let Place::Within { segment, taken } = &mut reader.place {
                let graph = &self.recorder.graph;
                if let Some(&pair) = graph.pairs_in(*segment).get(*taken as usize) {
                    *taken += 1;
                    return Ok(Poll::Ready(Some(pair)));
                } else if graph[*segment].ending != Ending::Suspends {
                    return Ok(Poll::Ready(None));
                }
            }
            let depth = self.stack.len();
            reader.place = Place::Within { segment: self.demand(reader)?, taken: 0 };
            if self.stack.len() > depth {
                return Ok(Poll::Pending);
            }
        }
    }

    /// The segment that a reader needs next.
    fn demand(&mut self, reader: &Reader) -> Result<SegmentId, Halt> {
        self.pay()?;
        match reader.place {
            Place::Before { parser, at } => self.enter(parser, at, reader.role),
            Place::Within { segment, .. } => match self.recorder.graph[segment].next {
                Some(next) => self.share(next, reader.role),
                None => self.resume(self.recorder.graph[segment].call, reader.role),
            },
        }
    }

    #[inline]
    fn enter(&mut self, operand: Parser, at: u32, role: Role) -> Result<SegmentId, Halt> {
        let deferred = matches!(self.node(operand).kind, Kind::Deferred(_));
        let parser = if deferred { self.machine.resolve(operand)? } else { operand };
        let node = self.node(parser);
        let atom = if let Kind::Atom(atom) = node.kind { Some((atom, node.site)) } else { None };
        // Any other operand starts where its one caller does, so it is met only once anyway.
        let may_recur = deferred
            || node.rule.is_some()
            || matches!(role, Role::After(_))
            || self.stack.is_empty();
        let remembered =
            atom.map_or(may_recur, |(atom, _)| matches!(atom, Atom::HandWritten { .. }));
        if remembered && let Some(call) = self.memo.get(parser, at) {
            return self.share(self.recorder.graph[call].first, role);
        }
        let open = self.recorder.enter(parser, at, role);
        if remembered {
            self.memo.insert(parser, at, self.recorder.graph[open.segment].call);
        }
        match atom {
            Some((atom, site)) => self.run_atom(open, atom, site, at)?,
            None => self.start(Running { open, parser, at, progress: Progress::default() })?,
        }
        Ok(open.segment)
    }

    fn resume(&mut self, call: CallId, role: Role) -> Result<SegmentId, Halt> {
        let open = self.recorder.resume(call, role);
        let Call { parser, at, .. } = self.recorder.graph[call];
        let progress = self.suspended.remove(&call).unwrap_or_default();
        self.start(Running { open, parser, at, progress })?;
        Ok(open.segment)
    }

    /// Replays a segment that another consumer computed. One that is still running is a loop.
    fn share(&mut self, segment: SegmentId, role: Role) -> Result<SegmentId, Halt> {
        let graph = &mut self.recorder.graph;
        let call = graph[segment].call;
        if graph[graph[call].last].ending == Ending::Running {
            if graph[call].last == segment || self.self_reads_left == 0 {
                graph.looping = Some(call);
                let calls = self.stack.iter().map(|running| graph[running.open.segment].call);
                let cycle: Vec<_> =
                    calls.skip_while(|&open| open != call).map(|open| graph[open].parser).collect();
                return Err(super::cycle::report(self.machine, &cycle));
            }
            self.self_reads_left -= 1;
        }
        self.recorder.event(Event::Runs(segment, role));
        Ok(segment)
    }

    fn run_atom(&mut self, open: Open, atom: Atom, site: Span, at: u32) -> Result<(), Halt> {
        let mut matches = std::mem::take(&mut self.matches);
        if let Err(halt) = atom::run(self.machine, self.input, atom, site, at, &mut matches) {
            self.recorder.close_atom(open, Ending::Halts);
            self.halted = true;
            return Err(halt);
        }
        if self.mode == Mode::First {
            matches.truncate(1);
        }
        for (value, rest) in matches.drain(..) {
            if self.equal_member(open, value, rest).is_none() {
                let pair = self.recorder.make_pair(open, value, rest, Origin::Nothing);
                self.keep(open, pair);
            }
        }
        self.matches = matches;
        self.forget_members(open);
        self.recorder.close_atom(open, Ending::Returns);
        Ok(())
    }

    #[inline(always)]
    fn equal_member(&self, open: Open, value: Value, rest: u32) -> Option<PairId> {
        if self.mode != Mode::Set {
            return None;
        }
        let (graph, kept) = (&self.recorder.graph, self.recorder.kept(open));
        let early = kept
            .iter()
            .take(SMALL_SET)
            .find(|&&pair| (graph[pair].value, graph[pair].rest) == (value, rest));
        let late =
            || self.members.get(&(open.segment, value, rest)).filter(|_| kept.len() > SMALL_SET);
        early.or_else(late).copied()
    }

    #[inline]
    fn keep(&mut self, open: Open, pair: PairId) {
        if self.recorder.kept(open).len() >= SMALL_SET {
            let made = self.recorder.graph[pair];
            self.members.insert((open.segment, made.value, made.rest), pair);
        }
        self.recorder.keep(pair);
    }

    #[inline]
    fn forget_members(&mut self, open: Open) {
        for &pair in self.recorder.kept(open).iter().skip(SMALL_SET) {
            let made = self.recorder.graph[pair];
            self.members.remove(&(open.segment, made.value, made.rest));
        }
    }

    /// Closes the calls that a halt left open, so that the steps up to it can be walked.
    fn unwind(&mut self) {
        while let Some(Running { open, .. }) = self.stack.pop() {
            let ending = if self.halted { Ending::Interrupted } else { Ending::Halts };
            self.recorder.close(open, ending);
            self.halted = true;
        }
    }

    #[cold]
    fn audit(&mut self) -> Result<(), Halt> {
        self.recorder.make_room();
        let tables =
            self.suspended.capacity() * (size_of::<Progress>() + 8) + self.members.capacity() * 20;
        let bytes = self.recorder.bytes() + self.memo.bytes() + size_of_val(&*self.stack) + tables;
        self.machine.budget.release(std::mem::replace(&mut self.reserved, bytes));
        self.machine.budget.reserve(bytes);
        self.machine.spend(MOVE_WORK * u64::from(MOVES_PER_AUDIT))
    }

    fn node(&self, parser: Parser) -> &ParserNode {
        self.machine.heap.parser(parser)
    }
}
