//! Interned values: equal values have equal handles, and nothing is freed before the run is.

use std::hash::{BuildHasher, Hash, Hasher};
use std::num::NonZeroU32;
use std::ops::Range;

use hashbrown::HashTable;
use indexmap::IndexSet;
use num_bigint::BigInt;
use rustc_hash::{FxBuildHasher, FxHasher};

use super::value::{NODE, PARSER, SMALL_INT, SMALL_INTS};
use super::{Kind, Parser, ParserNode, RuleName, Tag, Value, View};

#[derive(Clone, Copy, Debug)]
enum Data {
    Int(i64),
    BigInt(u32),
    Float(u64),
    Text { start: u32, end: u32 },
    Cons { head: Value, tail: Value, length: u32 },
    Compound { tag: Tag, start: u32, end: u32 },
}

#[derive(Clone, Copy, Debug)]
struct Node {
    data: Data,
    weight: u32,
    /// The first list or compound whose newest part this is; see [`Heap::intern`].
    first_user: Option<NonZeroU32>,
}

#[derive(Clone, Debug)]
pub(crate) struct Heap {
    nodes: Vec<Node>,
    /// Each node's hash beside its index, so that growing the table reads no node.
    table: HashTable<(u32, u32)>,
    items: Vec<Value>,
    /// All strings, end to end. A substring shares its bytes, so a rest costs nothing to make.
    text: String,
    /// Long strings can share a hash, and telling them apart is work that a run must pay for.
    bytes_compared: u64,
    big_ints: Vec<BigInt>,
    big_int_bytes: usize,
    parsers: IndexSet<ParserNode, FxBuildHasher>,
}

impl Default for Heap {
    fn default() -> Self {
        let mut heap = Self {
            nodes: Vec::new(),
            table: HashTable::new(),
            items: Vec::new(),
            text: String::new(),
            bytes_compared: 0,
            big_ints: Vec::new(),
            big_int_bytes: 0,
            parsers: IndexSet::default(),
        };
        heap.tuple(&[]);
        heap
    }
}

impl Heap {
    #[inline]
    pub fn view(&self, value: Value) -> View<'_> {
        let payload = value.0 >> 2;
        match value.0 & 3 {
            NODE => match self.nodes[payload as usize].data {
                Data::Int(int) => View::Int(int),
                Data::BigInt(index) => View::BigInt(&self.big_ints[index as usize]),
                Data::Float(bits) => View::Float(f64::from_bits(bits)),
                Data::Text { start, end } => View::Text(&self.text[start as usize..end as usize]),
                Data::Cons { head, tail, .. } => View::Cons(head, tail),
                Data::Compound { tag, start, end } => {
                    View::Compound(tag, &self.items[start as usize..end as usize])
                }
            },
            SMALL_INT => View::Int(i64::from(value.0 as i32 >> 2)),
            PARSER => View::Parser(Parser(payload)),
            _ => match char::from_u32(payload) {
                Some(character) => View::Char(character),
                None if value == Value::NIL => View::Nil,
                None => View::Bool(value == Value::TRUE),
            },
        }
    }

    #[inline]
    fn node(&self, value: Value) -> Option<&Node> {
        (value.0 & 3 == NODE).then(|| &self.nodes[(value.0 >> 2) as usize])
    }

    /// Roughly how many characters the value prints as. Sharing can make that far more than it holds.
    pub fn weight(&self, value: Value) -> u32 {
        self.node(value).map_or(3, |node| node.weight)
    }

    pub fn bytes(&self) -> usize {
        self.nodes.len() * size_of::<Node>()
            + self.table.capacity() * 10
            + self.items.len() * size_of::<Value>()
            + self.text.len()
            + self.big_int_bytes
            + self.parsers.len() * (size_of::<ParserNode>() + 24)
    }

    fn find(&self, hash: u32, mut same: impl FnMut(View<'_>) -> bool) -> Option<Value> {
        let handle = |index| Value::pack(index, NODE);
        let found = self
            .table
            .find(spread(hash), |&(other, index)| other == hash && same(self.view(handle(index))));
        found.map(|&(_, index)| handle(index))
    }

    fn add(&mut self, hash: u32, data: Data, weight: u32) -> Value {
        let index = self.nodes.len() as u32;
        self.nodes.push(Node { data, weight, first_user: None });
        self.table.insert_unique(spread(hash), (hash, index), |&(hash, _)| spread(hash));
        Value::pack(index, NODE)
    }

    /// Finds or makes a value that has parts. Most are the first to be made from their newest part,
    /// which then points to them, so that they never touch the table and its cache misses.
    #[inline]
    fn intern(
        &mut self,
        parts: &[Value],
        hash: u32,
        same: impl Fn(View<'_>) -> bool,
        make: impl FnOnce(&mut Self) -> Data,
    ) -> Value {
        let newest =
            parts.iter().filter(|part| part.0 & 3 == NODE).max().map(|part| (part.0 >> 2) as usize);
        let known = match newest.map(|newest| (newest, self.nodes[newest].first_user)) {
            Some((newest, None)) => {
                let (index, data) = (self.nodes.len() as u32, make(self));
                self.nodes[newest].first_user = NonZeroU32::new(index);
                self.nodes.push(Node { data, weight: self.weight_of(parts), first_user: None });
                return Value::pack(index, NODE);
            }
            Some((_, Some(user))) => {
                Some(Value::pack(user.get(), NODE)).filter(|&user| same(self.view(user)))
            }
            None => None,
        };
        known.or_else(|| self.find(hash, same)).unwrap_or_else(|| {
            let data = make(self);
            self.add(hash, data, self.weight_of(parts))
        })
    }

    pub fn int(&mut self, int: i64) -> Value {
        if SMALL_INTS.contains(&int) {
            return Value::pack(int as u32, SMALL_INT);
        }
        let hash = hash_of(int);
        self.find(hash, |view| matches!(view, View::Int(other) if other == int))
            .unwrap_or_else(|| self.add(hash, Data::Int(int), 20))
    }

    pub fn big_int(&mut self, int: BigInt) -> Value {
        if let Ok(small) = i64::try_from(&int) {
            return self.int(small);
        }
        let hash = hash_of(&int);
        self.find(hash, |view| matches!(view, View::BigInt(other) if *other == int)).unwrap_or_else(
            || {
                let digits = u32::try_from(int.bits() / 3).unwrap_or(u32::MAX);
                self.big_int_bytes += size_of::<BigInt>() + int.bits() as usize / 8;
                self.big_ints.push(int);
                self.add(hash, Data::BigInt(self.big_ints.len() as u32 - 1), digits)
            },
        )
    }

    pub fn float(&mut self, float: f64) -> Value {
        let bits = float.to_bits();
        let hash = hash_of(bits);
        self.find(hash, |view| matches!(view, View::Float(other) if other.to_bits() == bits))
            .unwrap_or_else(|| self.add(hash, Data::Float(bits), 20))
    }

    pub fn text(&mut self, text: &str) -> Value {
        let hash = hash_text(text);
        let (found, compared) = self.find_text(hash, text);
        self.bytes_compared += compared as u64;
        found.unwrap_or_else(|| {
            let start = self.text.len();
            self.text.push_str(text);
            self.add_text(hash, start..self.text.len())
        })
    }

    /// A range of bytes of a string, without copying. The range must lie on character boundaries.
    pub fn substring(&mut self, text: Value, range: Range<usize>) -> Value {
        let Some(&Node { data: Data::Text { start, .. }, .. }) = self.node(text) else {
            return text;
        };
        let range = start as usize + range.start..start as usize + range.end;
        let part = &self.text[range.clone()];
        let hash = hash_text(part);
        let (found, compared) = self.find_text(hash, part);
        self.bytes_compared += compared as u64;
        found.unwrap_or_else(|| self.add_text(hash, range))
    }

    /// Also returns how many bytes it compared.
    fn find_text(&self, hash: u32, text: &str) -> (Option<Value>, usize) {
        let mut compared = 0;
        let found = self.find(hash, |view| {
            let View::Text(other) = view else { return false };
            std::ptr::eq(other, text) || {
                compared += text.len();
                other == text
            }
        });
        (found, compared)
    }

    pub(super) fn take_bytes_compared(&mut self) -> u64 {
        std::mem::take(&mut self.bytes_compared)
    }

    fn add_text(&mut self, hash: u32, range: Range<usize>) -> Value {
        let data = Data::Text { start: range.start as u32, end: range.end as u32 };
        self.add(hash, data, range.len() as u32 + 2)
    }

    #[inline]
    pub fn as_text(&self, value: Value) -> Option<&str> {
        match self.node(value)?.data {
            Data::Text { start, end } => Some(&self.text[start as usize..end as usize]),
            _ => None,
        }
    }

    /// `tail` must be a list.
    pub fn cons(&mut self, head: Value, tail: Value) -> Value {
        let same = |view: View<'_>| matches!(view, View::Cons(h, t) if (h, t) == (head, tail));
        self.intern(&[head, tail], hash_of((head, tail)), same, |heap| Data::Cons {
            head,
            tail,
            length: heap.list_length(tail).unwrap_or(0) as u32 + 1,
        })
    }

    pub fn list(&mut self, items: &[Value]) -> Value {
        items.iter().rfold(Value::NIL, |tail, &head| self.cons(head, tail))
    }

    /// `None` for what is not a list.
    pub fn list_length(&self, value: Value) -> Option<usize> {
        match self.node(value) {
            Some(&Node { data: Data::Cons { length, .. }, .. }) => Some(length as usize),
            _ => (value == Value::NIL).then_some(0),
        }
    }

    pub fn list_items(&self, mut list: Value) -> impl Iterator<Item = Value> + '_ {
        std::iter::from_fn(move || {
            let View::Cons(head, tail) = self.view(list) else { return None };
            list = tail;
            Some(head)
        })
    }

    pub fn compound(&mut self, tag: Tag, parts: &[Value]) -> Value {
        let same = |view: View<'_>| matches!(view, View::Compound(t, p) if t == tag && p == parts);
        self.intern(parts, hash_of((tag, parts)), same, |heap| {
            let start = heap.items.len() as u32;
            heap.items.extend_from_slice(parts);
            Data::Compound { tag, start, end: heap.items.len() as u32 }
        })
    }

    pub fn tuple(&mut self, parts: &[Value]) -> Value {
        self.compound(Tag::Tuple, parts)
    }

    /// The parts of a tuple or another compound; none for any other value.
    #[inline]
    pub fn parts(&self, value: Value) -> &[Value] {
        match self.node(value) {
            Some(&Node { data: Data::Compound { start, end, .. }, .. }) => {
                &self.items[start as usize..end as usize]
            }
            _ => &[],
        }
    }

    fn weight_of(&self, parts: &[Value]) -> u32 {
        parts.iter().fold(4, |sum, &part| sum.saturating_add(self.weight(part)))
    }

    pub fn add_parser(&mut self, node: ParserNode) -> Parser {
        Parser(self.parsers.insert_full(node).0 as u32)
    }

    #[inline]
    pub fn parser(&self, parser: Parser) -> &ParserNode {
        &self.parsers[parser.index()]
    }

    /// The operands of a [`Kind::Choice`].
    pub fn alternatives(&self, choice: Value) -> impl ExactSizeIterator<Item = Parser> + '_ {
        self.parts(choice).iter().map(|operand| Parser(operand.0 >> 2))
    }

    /// The parsers that a parser is made of. What a bind builds is not among them.
    pub fn operands(&self, parser: Parser) -> Vec<Parser> {
        match self.parser(parser).kind {
            Kind::Sequence { left, right, .. } => vec![left, right],
            Kind::Choice(choice) => self.alternatives(choice).collect(),
            Kind::Map { inner, .. }
            | Kind::Filter { inner, .. }
            | Kind::Bind { inner, .. }
            | Kind::Many(inner) => vec![inner],
            Kind::Atom(_) | Kind::Deferred(_) => Vec::new(),
        }
    }

    /// `body` as a rule. A second name for a rule is a choice with that rule as its one alternative.
    pub fn name_parser(
        &mut self,
        body: Parser,
        name: RuleName,
        site: crate::source::Span,
    ) -> Parser {
        let node = *self.parser(body);
        let rule = Some(name);
        let named = match node.rule {
            None => ParserNode { rule, ..node },
            Some(_) => ParserNode { kind: Kind::Choice(self.tuple(&[body.into()])), site, rule },
        };
        self.add_parser(named)
    }
}

fn hash_of(key: impl Hash) -> u32 {
    (FxBuildHasher.hash_one(key) >> 16) as u32
}

/// The table reads both the top and the bottom bits of a hash.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

/// Long strings are sampled, so that interning the rest of a long input takes constant time.
fn hash_text(text: &str) -> u32 {
    const SAMPLE: usize = 32;
    const SAMPLES: usize = 16;
    let bytes = text.as_bytes();
    if bytes.len() <= SAMPLE * SAMPLES {
        return hash_of(bytes);
    }
    let mut hasher = FxHasher::default();
    hasher.write_usize(bytes.len());
    for sample in 0..SAMPLES {
        let start = (bytes.len() - SAMPLE) * sample / (SAMPLES - 1);
        hasher.write(&bytes[start..start + SAMPLE]);
    }
    (hasher.finish() >> 16) as u32
}
