//! Finding the rules and comments of a BNF text, line by line.

use std::ops::Range;

use super::super::scan::is_space;
use super::words::{self, BARS};

#[derive(Debug, Default)]
pub(super) struct Layout {
    pub rules: Vec<RuleText>,
    pub comments: Vec<Range<usize>>,
    /// Lines that belong to no rule, or that look like a rule with the wrong arrow.
    pub strays: Vec<Range<usize>>,
    /// The text with spaces in place of its comments.
    pub code: String,
}

#[derive(Debug)]
pub(super) struct RuleText {
    pub name: String,
    pub bracketed: bool,
    /// The name as it is written.
    pub head: Range<usize>,
    pub arrow: Range<usize>,
    pub body: Range<usize>,
}

impl Layout {
    pub fn new(text: &str) -> Self {
        let mut layout = Self::default();
        layout.blank_comments(text);
        let code = std::mem::take(&mut layout.code);
        let (mut next, mut after_gap) = (0, false);
        for line in code.split_inclusive('\n') {
            let indent = line.len() - line.trim_start_matches(is_space).len();
            let content = next + indent..next + line.trim_end_matches(is_space).len().max(indent);
            next += line.len();
            if !content.is_empty() {
                layout.add_line(&code, content.clone(), indent == 0 && after_gap);
            }
            after_gap = content.is_empty();
        }
        Self { code, ..layout }
    }

    fn blank_comments(&mut self, text: &str) {
        let blocks =
            [("(*", "*)"), ("/*", "*/")].map(|(open, close)| (open, close, text.rfind(close)));
        while self.code.len() < text.len() {
            let rest = &text[self.code.len()..];
            let line = rest.split_inclusive('\n').next().unwrap_or(rest);
            let content = line.trim_start_matches(is_space);
            let indent = line.len() - content.len();
            let block = |&(open, close, last_close): &(&str, &str, Option<usize>)| {
                let opens = content.starts_with(open) && last_close? > self.code.len();
                opens.then(|| Some(rest[indent..].find(close)? + close.len()))?
            };
            let length = match content.starts_with('#') || content.starts_with("//") {
                true => Some(content.trim_end().len()),
                false => blocks.iter().find_map(block),
            };
            let Some(length) = length else {
                self.code.push_str(line);
                continue;
            };
            let start = self.code.len() + indent;
            self.comments.push(start..start + length);
            self.code.extend(std::iter::repeat_n(' ', indent + length));
        }
    }

    fn add_line(&mut self, code: &str, line: Range<usize>, set_apart: bool) {
        let first_arrow = self.rules.first().map(|rule| &code[rule.arrow.clone()]);
        let Some(last) = self.rules.last_mut() else {
            return match head(code, line.clone()) {
                Some((rule, _)) => self.rules.push(rule),
                None => self.strays.push(line),
            };
        };
        let so_far = &code[last.body.start..last.body.end.max(last.body.start)];
        let expected = so_far.trim().is_empty()
            || so_far.ends_with(BARS)
            || code[line.clone()].starts_with(BARS);
        let indented = !code[..line.start].ends_with('\n');
        match head(code, line.clone()) {
            Some((rule, _)) if Some(&code[rule.arrow.clone()]) == first_arrow => {
                self.rules.push(rule)
            }
            Some((rule, true)) if !(expected && indented) => self.rules.push(rule),
            Some(_) if !expected && !indented => self.strays.push(line),
            _ if set_apart && !expected => self.strays.push(line),
            _ => last.body.end = line.end,
        }
    }
}

/// The rule that a line starts, and whether its arrow is a usual one, which may be on the next line.
fn head(code: &str, line: Range<usize>) -> Option<(RuleText, bool)> {
    let rest = &code[line.start..];
    let (name, length) = words::bracketed(rest).unwrap_or_else(|| {
        let length = words::name_length(rest);
        (&rest[..length], length)
    });
    let after = rest[length..].trim_start_matches(is_space);
    let (arrow, usual) = words::arrow(after).filter(|_| length > 0)?;
    let arrow = code.len() - after.len()..code.len() - after.len() + arrow.len();
    let rule = RuleText {
        name: words::canonical(name),
        bracketed: name.len() < length,
        head: line.start..line.start + length,
        body: arrow.end..line.end.max(arrow.end),
        arrow,
    };
    Some((rule, usual))
}
