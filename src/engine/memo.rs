//! Finds the call of a parser at a position, if there has been one.

use rustc_hash::FxHashMap;

use super::graph::CallId;
use crate::lang::Parser;

/// A short chain for each position, because a parse stays near where it just was and a hash
/// table would not. Positions where many parsers meet spill into a table.
#[derive(Default)]
pub(super) struct Memo {
    chains: Vec<Chain>,
    links: Vec<Link>,
    spilled: FxHashMap<(Parser, u32), CallId>,
}

#[derive(Clone, Copy, Default)]
struct Chain {
    newest: u32,
    length: u32,
}

#[derive(Clone, Copy)]
struct Link {
    parser: Parser,
    call: CallId,
    older: u32,
}

const LONGEST_CHAIN: u32 = 12;

impl Memo {
    #[inline]
    pub fn get(&self, parser: Parser, at: u32) -> Option<CallId> {
        let chain = self.chains.get(at as usize)?;
        let mut next = chain.newest;
        for _ in 0..chain.length {
            let link = self.links[next as usize];
            if link.parser == parser {
                return Some(link.call);
            }
            next = link.older;
        }
        if chain.length == LONGEST_CHAIN { self.spilled.get(&(parser, at)).copied() } else { None }
    }

    #[inline]
    pub fn insert(&mut self, parser: Parser, at: u32, call: CallId) {
        if self.chains.len() <= at as usize {
            self.chains.resize(at as usize + 1, Chain::default());
        }
        let chain = &mut self.chains[at as usize];
        if chain.length == LONGEST_CHAIN {
            self.spilled.insert((parser, at), call);
        } else {
            self.links.push(Link { parser, call, older: chain.newest });
            *chain = Chain { newest: self.links.len() as u32 - 1, length: chain.length + 1 };
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.chains) + size_of_val(&*self.links) + self.spilled.capacity() * 16
    }
}
