//! What a parser reads: characters, or a list of tokens. A rest is an offset into it.

use crate::lang::{Heap, Printer, RestForm, Value, View};

#[derive(Debug)]
pub(crate) struct Input {
    /// A string or a list.
    whole: Value,
    is_text: bool,
    /// Known only of the typed text: its offsets count characters.
    is_ascii: bool,
    length: u32,
    /// The rest at each offset as a list, for as many offsets as have been needed.
    tails: Vec<Value>,
    /// For text that has been read as a list: the offset of the rest of each length.
    offsets: Vec<u32>,
}

impl Input {
    /// `None` if the value is neither a string nor a list.
    pub(super) fn new(heap: &Heap, whole: Value) -> Option<Self> {
        let text = heap.as_text(whole);
        let length = text.map(str::len).or_else(|| heap.list_length(whole))? as u32;
        let tails = if text.is_some() { Vec::new() } else { vec![whole] };
        Some(Self {
            whole,
            is_text: text.is_some(),
            is_ascii: false,
            length,
            tails,
            offsets: Vec::new(),
        })
    }

    pub(super) fn typed(heap: &mut Heap, text: &str) -> Self {
        let (whole, length) = (heap.text(text), text.len() as u32);
        Self {
            whole,
            is_text: true,
            is_ascii: text.is_ascii(),
            length,
            tails: Vec::new(),
            offsets: Vec::new(),
        }
    }

    pub fn end(&self) -> u32 {
        self.length
    }

    pub fn is_text(&self) -> bool {
        self.is_text
    }

    pub(super) fn whole(&self) -> Value {
        self.whole
    }

    /// `None` for tokens.
    #[inline]
    pub fn text<'h>(&self, heap: &'h Heap) -> Option<&'h str> {
        heap.as_text(self.whole)
    }

    pub(super) fn position(&self, heap: &Heap, at: u32) -> usize {
        match self.text(heap) {
            Some(text) if !self.is_ascii => text[..at as usize].chars().count(),
            _ => at as usize,
        }
    }

    /// Makes the items up to `at` readable.
    #[inline]
    pub(super) fn reach(&mut self, heap: &Heap, at: u32) {
        while !self.is_text && self.tails.len() <= at as usize {
            let Some(View::Cons(_, tail)) = self.tails.last().map(|&list| heap.view(list)) else {
                return;
            };
            self.tails.push(tail);
        }
    }

    /// The character or token at an offset, and the offset after it.
    pub fn item(&self, heap: &Heap, at: u32) -> Option<(Value, u32)> {
        if let Some(text) = self.text(heap) {
            let character = text.get(at as usize..)?.chars().next()?;
            return Some((character.into(), at + character.len_utf8() as u32));
        }
        let View::Cons(token, _) = heap.view(*self.tails.get(at as usize)?) else { return None };
        Some((token, at + 1))
    }

    /// The rest as the file's own code sees it.
    pub(super) fn rest(&mut self, heap: &mut Heap, at: u32, form: RestForm) -> Value {
        if self.is_text && form == RestForm::Text {
            return heap.substring(self.whole, at as usize..self.length as usize);
        }
        self.spell_out(heap);
        self.reach(heap, at);
        self.tails[at as usize]
    }

    fn spell_out(&mut self, heap: &mut Heap) {
        let Some(text) = self.text(heap).filter(|_| self.tails.is_empty()) else { return };
        let characters: Vec<_> = text.char_indices().collect();
        self.tails = vec![Value::NIL; self.length as usize + 1];
        self.offsets.push(self.length);
        let mut list = Value::NIL;
        for &(offset, character) in characters.iter().rev() {
            list = heap.cons(character.into(), list);
            self.tails[offset] = list;
            self.offsets.push(offset as u32);
        }
    }

    /// Where a rest begins, if it is a suffix of the input.
    pub(super) fn offset_of(&mut self, heap: &mut Heap, rest: Value) -> Option<u32> {
        let (at, form) = match (heap.as_text(rest), self.text(heap)) {
            (Some(rest), Some(text)) => {
                let at =
                    text.len().checked_sub(rest.len()).filter(|&at| text.is_char_boundary(at))?;
                (at as u32, RestForm::Text)
            }
            (None, Some(_)) => {
                self.spell_out(heap);
                (*self.offsets.get(heap.list_length(rest)?)?, RestForm::List)
            }
            (_, None) => (self.length.checked_sub(heap.list_length(rest)? as u32)?, RestForm::List),
        };
        (self.rest(heap, at, form) == rest).then_some(at)
    }

    /// The list of tokens from an offset on; `None` for text.
    pub fn tokens_from(&self, at: u32) -> Option<Value> {
        self.tails.get(at as usize).copied().filter(|_| !self.is_text)
    }

    /// The rest as source code, cut to at most `width` characters.
    pub fn brief_rest(&self, printer: Printer<'_>, at: u32, width: usize) -> String {
        match self.text(printer.heap) {
            Some(text) => crate::lang::brief_text(&text[at as usize..], width),
            None => printer.brief(self.tails[at as usize], width),
        }
    }
}
