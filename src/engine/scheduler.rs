//! Decides which call runs next. The three modes differ only in [`Scheduler::deliver`].

use std::task::Poll;

use rustc_hash::FxHashMap;

use super::combinator::{Made, Progress};
use super::graph::{CallId, Ending, Event, Graph, Origin, PairId, Role, SegmentId};
use super::memo::Memo;
use super::recorder::{Open, Recorder};
use super::{Demand, Input, atom};
use crate::lang::{Atom, Halt, Kind, Machine, Mode, Parser, ParserNode, Value};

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
}

const SMALL_SET: usize = 8;
/// What one move costs, in the units of an evaluated expression.
const MOVE_WORK: u64 = 4;
const MOVES_PER_AUDIT: u32 = 256;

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
        recorder: Recorder::default(),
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
    };
    let top = scheduler.recorder.open_top();
    let halt = scheduler.read_result(parser, demand).err();
    scheduler.unwind();
    scheduler.recorder.close(top, Ending::Interrupted);
    scheduler.machine.budget.release(scheduler.reserved);
    (scheduler.recorder.finish(), halt)
}

impl Scheduler<'_> {
    fn read_result(&mut self, parser: Parser, demand: Demand) -> Result<(), Halt> {
        let mut reader = Reader::new(parser, 0, Role::Inner);
        let stops_early = demand == Demand::FirstComplete && self.mode == Mode::List;
        let mut moves = 0;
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
            while let Some(depth) = self.stack.len().checked_sub(1) {
                self.advance(depth)?;
                moves += 1;
                if moves % MOVES_PER_AUDIT == 0 {
                    self.account_for_memory();
                }
            }
        }
    }

    /// Gives the innermost call its turn.
    fn advance(&mut self, depth: usize) -> Result<(), Halt> {
        let Running { open, mut progress } = self.stack[depth];
        let id = self.recorder.graph[open.segment].call;
        let call = self.recorder.graph[id];
        let ending = match self.poll(call.parser, call.at, &mut progress)? {
            Poll::Pending => None,
            Poll::Ready(Some(made)) => self.deliver(open, made),
            Poll::Ready(None) => Some(Ending::Returns),
        };
        match ending {
            None => self.stack[depth].progress = progress,
            Some(ending) => {
                self.stack.pop();
                self.forget_members(open);
                self.recorder.close(open, ending);
                if ending == Ending::Suspends {
                    self.suspended.insert(id, progress);
                }
            }
        }
        Ok(())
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
    pub(super) fn read(&mut self, reader: &mut Reader) -> Result<Poll<Option<PairId>>, Halt> {
        loop {
            self.machine.spend(MOVE_WORK)?;
            let graph = &self.recorder.graph;
            let depth = self.stack.len();
            let segment = match &mut reader.place {
                Place::Before { parser, at } => self.enter(*parser, *at, reader.role)?,
                Place::Within { segment, taken } => {
                    if let Some(&pair) = graph.pairs_in(*segment).get(*taken as usize) {
                        *taken += 1;
                        return Ok(Poll::Ready(Some(pair)));
                    }
                    match (graph[*segment].ending, graph[*segment].next) {
                        (Ending::Suspends, Some(next)) => self.share(next, reader.role)?,
                        (Ending::Suspends, None) => self.resume(graph[*segment].call, reader.role),
                        _ => return Ok(Poll::Ready(None)),
                    }
                }
            };
            reader.place = Place::Within { segment, taken: 0 };
            if self.stack.len() > depth {
                return Ok(Poll::Pending);
            }
        }
    }

    fn enter(&mut self, operand: Parser, at: u32, role: Role) -> Result<SegmentId, Halt> {
        let deferred = matches!(self.node(operand).kind, Kind::Deferred(_));
        let parser = if deferred { self.machine.resolve(operand)? } else { operand };
        let node = *self.node(parser);
        // Any other operand starts where its one caller does, so it is met only once anyway.
        let may_recur = deferred
            || node.rule.is_some()
            || matches!(role, Role::After(_))
            || self.stack.is_empty();
        let remembered = match node.kind {
            Kind::Atom(atom) => matches!(atom, Atom::HandWritten { .. }),
            _ => may_recur,
        };
        if remembered && let Some(call) = self.memo.get(parser, at) {
            return self.share(self.recorder.graph[call].first, role);
        }
        let open = self.recorder.enter(parser, at, role);
        if remembered {
            self.memo.insert(parser, at, self.recorder.graph[open.segment].call);
        }
        match node.kind {
            Kind::Atom(atom) => self.run_atom(open, atom, &node, at)?,
            _ => self.stack.push(Running { open, progress: Progress::default() }),
        }
        Ok(open.segment)
    }

    fn resume(&mut self, call: CallId, role: Role) -> SegmentId {
        let open = self.recorder.resume(call, role);
        let progress = self.suspended.remove(&call).unwrap_or_default();
        self.stack.push(Running { open, progress });
        open.segment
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

    fn run_atom(&mut self, open: Open, atom: Atom, node: &ParserNode, at: u32) -> Result<(), Halt> {
        let mut matches = std::mem::take(&mut self.matches);
        if let Err(halt) = atom::run(self.machine, self.input, atom, node.site, at, &mut matches) {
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

    #[inline]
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

    fn account_for_memory(&mut self) {
        let tables =
            self.suspended.capacity() * (size_of::<Progress>() + 8) + self.members.capacity() * 20;
        let bytes = self.recorder.bytes() + self.memo.bytes() + size_of_val(&*self.stack) + tables;
        self.machine.budget.release(std::mem::replace(&mut self.reserved, bytes));
        self.machine.budget.reserve(bytes);
    }

    fn node(&self, parser: Parser) -> &ParserNode {
        self.machine.heap.parser(parser)
    }
}
