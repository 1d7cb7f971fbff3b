//! Remembering costly calls.
//!
//! Functions are pure and values interned, so a call can be looked up. A lexer that takes
//! derivatives asks the same questions at every character, and so becomes an automaton.

use rustc_hash::FxHashMap;

use super::{Machine, Tag, Value, View};

/// A call is remembered if it took this much work. Functions without such calls are never looked up.
const COSTLY: u64 = 96;
const MOST_ARGUMENTS: usize = 3;
const MOST_ENTRIES: usize = 1 << 19;

/// The function, how many arguments it got, and those.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key(Value, u32, [Value; MOST_ARGUMENTS]);

#[derive(Default)]
pub(super) struct Memo {
    results: FxHashMap<Key, Value>,
    /// By the index of a function.
    costly: Vec<bool>,
    /// Counts what makes a result depend on more than the arguments: a `var`, or the mode.
    pub impurities: u64,
}

/// A call that is under way.
pub(super) struct Pending {
    key: Key,
    function: usize,
    work: u64,
    impurities: u64,
}

pub(super) enum Recall {
    Known(Value),
    Unknown(Option<Pending>),
}

impl Machine {
    /// For a call on the top of the stack, from `base` on.
    #[inline]
    pub(super) fn recall(&self, callee: Value, base: usize) -> Recall {
        let arguments = &self.stack[base..];
        let (View::Compound(Tag::Closure(id), _), 1..=MOST_ARGUMENTS) =
            (self.heap.view(callee), arguments.len())
        else {
            return Recall::Unknown(None);
        };
        let padded =
            std::array::from_fn(|index| arguments.get(index).copied().unwrap_or(Value::UNIT));
        let (key, function) = (Key(callee, arguments.len() as u32, padded), id.0 as usize);
        if self.memo.costly.get(function) == Some(&true)
            && let Some(&result) = self.memo.results.get(&key)
        {
            return Recall::Known(result);
        }
        Recall::Unknown(Some(Pending {
            key,
            function,
            work: self.budget.spent(),
            impurities: self.memo.impurities,
        }))
    }

    #[inline]
    pub(super) fn remember(&mut self, call: Pending, result: Value) {
        let memo = &mut self.memo;
        if self.budget.spent() - call.work < COSTLY || memo.impurities != call.impurities {
            return;
        }
        if memo.results.len() == MOST_ENTRIES {
            memo.results.clear();
        }
        memo.results.insert(call.key, result);
        memo.costly.resize(memo.costly.len().max(call.function + 1), false);
        memo.costly[call.function] = true;
    }
}
