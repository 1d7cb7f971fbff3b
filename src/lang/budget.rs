//! How much a run may do, and the ways in which it can stop early.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use crate::source::{Diagnostic, Span};

/// The work and memory that one run may use, actions included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Limits {
    /// One unit is a move of the engine or an expression evaluated.
    pub work: u64,
    /// In bytes.
    pub memory: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { work: 200_000_000, memory: 1 << 30 }
    }
}

/// The limit that was reached, with its size.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Limit {
    #[error("the work limit of {} million units ran out; --max-work raises it", .0.div_ceil(1_000_000))]
    Work(u64),
    #[error("the memory limit of {} MiB ran out; --max-memory raises it", .0 >> 20)]
    Memory(usize),
    /// A fixed limit, in a sentence that names it.
    #[error("{0}")]
    Other(String),
}

/// Why evaluation stopped before its end. Boxed, so that results stay two words wide.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    /// The textbook evaluation provably never ends.
    Loops(Box<Diagnostic>),
    Limit(Box<Limit>),
    /// An action or the lexer failed.
    Error(Box<Diagnostic>),
    /// Evaluation reached something that the reader could not lower.
    Unreadable(Box<Diagnostic>),
    /// Nobody wants the answer any more.
    Abandoned,
}

impl Halt {
    pub fn error(span: impl Into<Option<Span>>, message: impl Into<String>) -> Self {
        Self::Error(Box::new(Diagnostic::error(crate::source::Code::Runtime, span, message)))
    }
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Self {
        Self::Limit(Box::new(limit))
    }
}

/// Lets another thread see how far a run is, and abandon it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Watch(Arc<(AtomicBool, AtomicU64)>);

impl Watch {
    pub fn abandon(&self) {
        self.0.0.store(true, Relaxed);
    }

    pub fn is_abandoned(&self) -> bool {
        self.0.0.load(Relaxed)
    }

    pub fn work_done(&self) -> u64 {
        self.0.1.load(Relaxed)
    }
}

/// What is left of the [`Limits`].
#[derive(Clone, Debug)]
pub(crate) struct Budget {
    limits: Limits,
    watch: Watch,
    work: u64,
    next_audit: u64,
    /// Bytes held outside the heap of values: the graph of calls, and stacks.
    reserved: usize,
}

/// The work of making a value, which on a big heap misses the cache.
pub(super) const INTERNING: u64 = 10;

/// Work between two looks at memory and at the [`Watch`].
const AUDIT_INTERVAL: u64 = 2048;

impl Budget {
    pub fn new(limits: Limits, watch: Watch) -> Self {
        Self { limits, watch, work: 0, next_audit: 0, reserved: 0 }
    }

    pub fn spent(&self) -> u64 {
        self.work
    }

    /// Moves the work limit, so that just this much more may be done.
    pub fn allow(&mut self, work: u64) {
        (self.limits.work, self.next_audit) = (self.work.saturating_add(work), 0);
    }

    /// Counts work, and says whether an [`audit`](Self::audit) is due.
    #[inline]
    pub(super) fn count(&mut self, work: u64) -> bool {
        self.work = self.work.saturating_add(work);
        self.work >= self.next_audit
    }

    #[cold]
    pub(super) fn audit(&mut self, heap_bytes: usize) -> Result<(), Halt> {
        self.watch.0.1.store(self.work, Relaxed);
        if self.watch.is_abandoned() {
            return Err(Halt::Abandoned);
        }
        if self.work > self.limits.work {
            return Err(Limit::Work(self.limits.work).into());
        }
        self.hold(heap_bytes)?;
        self.next_audit = (self.work + AUDIT_INTERVAL).min(self.limits.work.saturating_add(1));
        Ok(())
    }

    pub(super) fn hold(&self, heap_bytes: usize) -> Result<(), Halt> {
        // Places in the heap are 32 bits wide.
        let limit = self.limits.memory;
        if heap_bytes > u32::MAX as usize && limit > u32::MAX as usize {
            return Err(Limit::Other("values outgrew the fixed limit of 4 GiB".into()).into());
        }
        if heap_bytes.saturating_add(self.reserved) > limit {
            return Err(Limit::Memory(limit).into());
        }
        Ok(())
    }

    #[inline]
    pub fn reserve(&mut self, bytes: usize) {
        self.reserved += bytes;
    }

    #[inline]
    pub fn release(&mut self, bytes: usize) {
        self.reserved -= bytes;
    }
}
