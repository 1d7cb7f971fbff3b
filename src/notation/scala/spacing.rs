//! Blanking what Scala allows and the syntax tree's parser trips over. No offset changes.

use std::ops::Range;

use crate::lang::Dialect;
use crate::notation::outline::{Outline, is_among};
use crate::notation::scan::{Class, Lexeme, scan};

fn code_of(text: &str) -> Vec<Lexeme<'_>> {
    scan(text, Dialect::Scala).filter(|it| it.is_code() || it.unclosed).collect()
}

fn join(text: &mut String, gap: Range<usize>) {
    text.replace_range(gap.clone(), &" ".repeat(gap.len()));
}

fn blanks(text: &str) -> impl Iterator<Item = char> {
    text.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' })
}

/// The text without comments, lone operators and the type in `p map[T] f`.
pub(in crate::notation) fn simplify(text: &str) -> String {
    let mut simple = String::with_capacity(text.len());
    for lexeme in scan(text, Dialect::Scala) {
        if lexeme.class == Class::Comment && !lexeme.unclosed && !lexeme.text.starts_with("//>") {
            simple.extend(blanks(lexeme.text));
        } else {
            simple.push_str(lexeme.text);
        }
    }
    let code = code_of(text);
    for pair in code.windows(2).filter(|pair| (pair[0].text, pair[1].text) == ("@", "import")) {
        join(&mut simple, pair[0].range());
    }
    for (index, window) in code.windows(3).enumerate() {
        let [before, operator, after] = window else { continue };
        let gaps = [before.range().end..operator.start, operator.range().end..after.start];
        let ends_operand = matches!(before.class, Class::Close | Class::Quoted | Class::Word);
        if ends_operand
            && before.text != "def"
            && is_among(operator.text, "map flatMap ==>")
            && after.text == "["
            && !text[gaps[0].clone()].contains('\n')
            && let Some(end) = end_of_type(&code[index + 2..])
        {
            join(&mut simple, after.start..end);
        } else if gaps.iter().all(|gap| text[gap.clone()].contains('\n')) {
            match operator.text {
                // Ammonite's mark between two stages of a script.
                "@" => join(&mut simple, operator.range()),
                "=" | "=>" | "???" | ":" => {}
                _ if operator.class == Class::Operator => join(&mut simple, gaps[1].clone()),
                _ => {}
            }
        }
    }
    join_unindented_bodies(&mut simple);
    simple
}

/// A body that is no deeper than its `val` is one expression, and starts no indented block.
fn join_unindented_bodies(text: &mut String) {
    let outline = Outline::new(text, Dialect::Scala);
    let (mut gaps, mut line, mut definition) = (Vec::new(), 0, 0);
    for index in 0..outline.code.len() {
        let Some(indent) = outline.indent(index) else { continue };
        if outline.starts_definition(index) {
            definition = indent;
        } else if index > 0 && outline.word(index - 1) == "=" && indent <= line.min(definition) {
            gaps.push(outline.code[index - 1].range().end..outline.code[index].start);
        }
        line = indent;
    }
    gaps.into_iter().for_each(|gap| join(text, gap));
}

/// Where the bracket that starts `code` is closed.
fn end_of_type(code: &[Lexeme<'_>]) -> Option<usize> {
    const LONGEST: usize = 64;
    let mut depth = 0;
    let closes = |it: &&Lexeme| {
        depth += i32::from(it.text == "[") - i32::from(it.text == "]");
        depth == 0
    };
    code.iter().take(LONGEST).find(closes).map(|it| it.range().end)
}

/// Joins the lines of a definition that can only continue each other, however they are indented.
/// Says whether there were any.
pub(in crate::notation) fn join_continuations(text: &mut String, definition: Range<usize>) -> bool {
    let part = &text[definition.clone()];
    let continues = |pair: &&[Lexeme]| {
        is_among(pair[1].text, "else yield catch finally extends with")
            || (pair[1].text == "{" && is_among(pair[0].text, "match catch"))
    };
    let code = code_of(part);
    let gaps = code.windows(2).filter(continues).map(|pair| pair[0].range().end..pair[1].start);
    let gaps: Vec<_> = gaps.filter(|gap| part[gap.clone()].contains('\n')).collect();
    for gap in &gaps {
        join(text, definition.start + gap.start..definition.start + gap.end);
    }
    !gaps.is_empty()
}

/// For a file that can only be Scala 2, where indentation means nothing: the text with none, and
/// with only the line breaks that can end a statement.
pub(in crate::notation) fn without_layout(text: &str) -> Option<String> {
    let code = code_of(text);
    let words = || code.windows(2).map(|pair| (pair[0].text, pair[1].text));
    let is_old = |pair| matches!(pair, ("new", "{") | ("<%" | "reflectiveCalls", _));
    let is_new = |(word, next): (&str, &str)| {
        is_among(word, "extension given enum then using") || (word == "match" && next != "{")
    };
    if !words().any(is_old) || words().any(is_new) {
        return None;
    }
    let mut flat = text.to_owned();
    // Each open bracket, and whether it is the head of an `if` or a loop.
    let mut open = Vec::new();
    for (index, pair) in code.windows(2).enumerate() {
        let (last, next) = (&pair[0], &pair[1]);
        let mut ends_head = false;
        match last.class {
            Class::Open => {
                let keyword = index.checked_sub(1).map_or("", |at| code[at].text);
                let ends_do = keyword == "while" && index > 1 && code[index - 2].text == "}";
                open.push((last.text, is_among(keyword, "if while for") && !ends_do));
            }
            Class::Close => ends_head = open.pop().is_some_and(|(_, is_head)| is_head),
            _ => {}
        }
        let gap = last.range().end..next.start;
        let breaks = text[gap.clone()].matches('\n').count();
        if breaks == 0 || text[gap.clone()].contains("//>") {
            continue;
        }
        let goes_on = ends_head
            || open.last().is_some_and(|(bracket, _)| *bracket != "{")
            || is_among(
                last.text,
                "= => <- , . : else yield match try catch finally do new extends with",
            )
            || is_among(
                next.text,
                "= => . , else yield match catch finally extends with | || && ~ ==>",
            );
        let kept = if goes_on { 0 } else { breaks.min(2) };
        flat.replace_range(gap.clone(), &(" ".repeat(gap.len() - kept) + &"\n".repeat(kept)));
    }
    Some(flat)
}

/// Only the lines of comments that try a rule out, or that name a value for such a line.
pub(super) fn commented_trials(text: &str) -> String {
    let mut kept = String::with_capacity(text.len());
    for lexeme in scan(text, Dialect::Scala) {
        for line in lexeme.text.split_inclusive('\n') {
            let code = line.trim_start_matches([' ', '\t', '/', '*']);
            let is_kept = lexeme.class == Class::Comment && is_trial(code);
            let start = if is_kept { line.len() - code.len() } else { line.len() };
            kept.extend(blanks(&line[..start]).chain(line[start..].chars()));
        }
    }
    kept
}

fn is_trial(line: &str) -> bool {
    if !line.contains('(') || !(line.contains(".parse") || line.starts_with("val ")) {
        return false;
    }
    let code = code_of(line);
    let count = |class| code.iter().filter(|it| it.class == class).count();
    let is_prose = code.windows(2).any(|words| {
        words.iter().all(|it| it.class == Class::Word) && !is_among(words[0].text, "val new case")
    });
    count(Class::Open) == count(Class::Close) && !is_prose
}
