//! The one table of keys. Look-up, the help screen and the hint line all read it.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::command::Command::{self, *};
use super::command::Motion;
use super::explain::Topic;
use super::layout::Pane;
use crate::timeline::Direction::{Backward, Forward};

/// Where a key works. The app lists the scopes that are active, the most specific first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scope {
    /// While a lesson is open.
    Lesson,
    /// While a lesson is open, outside text.
    Presenting,
    Stepping,
    Looking,
    Choosing,
    /// These need no grammar.
    Files,
    Explaining,
    /// While any explanation is open.
    Explanation,
    /// While this explanation is open.
    About(Topic),
    /// Outside text, while this pane has the focus.
    In(Pane),
    /// While the input is being typed.
    Input,
    /// While the input or the grammar is being edited.
    Text,
    /// While the grammar is being edited.
    Editor,
    /// The help screen.
    Reading,
    /// The menu or the help screen, where nothing is typed.
    Ends,
    /// A menu, or a dialog with choices.
    List,
    /// A dialog that asks only for text.
    Prompt,
    /// A menu or a dialog with something behind it.
    Closable,
    /// Wherever no text is being typed.
    Elsewhere,
    Anywhere,
}

impl Scope {
    /// The heading under which the help screen lists its keys.
    pub fn heading(self) -> &'static str {
        match self {
            Self::Stepping => "Step (capitals go backwards)",
            Self::Looking | Self::In(_) => "Look",
            Self::Choosing | Self::Files => "Change",
            Self::Lesson | Self::Presenting => "In a lesson",
            Self::Explaining | Self::Explanation | Self::About(_) => "Explain",
            Self::Input | Self::Text | Self::Editor => "In text",
            Self::Reading | Self::Ends | Self::List | Self::Prompt | Self::Closable => "In menus",
            Self::Elsewhere | Self::Anywhere => "Anywhere",
        }
    }
}

pub(super) struct Binding {
    pub scope: Scope,
    pub keys: &'static [(&'static str, Command)],
    pub help: &'static str,
    pub hint: Option<Hint>,
}

/// A place on the hint line.
#[derive(Clone, Copy)]
pub(super) struct Hint {
    /// When the line is short of room, the highest ranks go first.
    pub rank: u8,
    /// How many of the binding's keys it shows.
    pub keys: usize,
    pub word: &'static str,
}

macro_rules! bindings {
    ($($scope:expr => { $([$($key:literal: $command:expr),+] $help:literal $(hint($rank:literal, $keys:literal, $word:literal))?;)+ })+) => {
        &[$($(Binding {
            scope: $scope,
            keys: &[$(($key, $command)),+],
            help: $help,
            hint: bindings!(@hint $($rank, $keys, $word)?),
        },)+)+]
    };
    (@hint) => { None };
    (@hint $rank:literal, $keys:literal, $word:literal) => { Some(Hint { rank: $rank, keys: $keys, word: $word }) };
}

const PAGE: isize = 10;

pub(super) static BINDINGS: &[Binding] = bindings! {
    Scope::Stepping => {
        ["←": Move(Motion::Step, Backward), "→": Move(Motion::Step, Forward), "h": Move(Motion::Step, Backward), "l": Move(Motion::Step, Forward)]
            "one step back, forward" hint(1, 2, "step");
        ["n": Move(Motion::Over, Forward), "N": Move(Motion::Over, Backward)] "over this call" hint(5, 1, "over");
        ["o": Move(Motion::Out, Forward), "O": Move(Motion::Out, Backward)] "out of this call" hint(8, 1, "out");
        ["p": Move(Motion::Pair, Forward), "P": Move(Motion::Pair, Backward)] "to a rule's next new pair" hint(2, 1, "pair");
        ["]": Move(Motion::Result, Forward), "[": Move(Motion::Result, Backward)] "to the result's next pair" hint(7, 2, "result");
        ["f": Move(Motion::Failure, Forward), "F": Move(Motion::Failure, Backward)] "to the next failure" hint(9, 1, "failure");
        ["c": Move(Motion::Breakpoint, Forward), "C": Move(Motion::Breakpoint, Backward)] "to the next breakpoint";
        ["b": ToggleRunningBreakpoint, "B": AskBreakpoint] "break at this or any rule";
        ["Home": Move(Motion::End, Backward), "End": Move(Motion::End, Forward)] "to the first, last step";
        ["g": AskStep] "go to a step number";
        [".": ToggleCoarse] "rules only, or every step";
        ["Space": Play] "play or pause" hint(4, 1, "play");
        ["+": Speed(Forward), "-": Speed(Backward), "=": Speed(Forward)] "play faster, slower";
    }
    Scope::Looking => {
        ["↑": Select(-1), "↓": Select(1), "k": Select(-1), "j": Select(1)] "select" hint(3, 2, "select");
        ["u": Select(-PAGE), "d": Select(PAGE)] "select ten rows up, down";
        ["1": Bring(None), "2": Bring(Some(Pane::Gallery)), "3": Bring(Some(Pane::Source)), "4": Bring(Some(Pane::Stack))]
            "main/gallery/source/stack" hint(4, 4, "views");
        ["z": Zoom] "zoom the focused pane" hint(11, 1, "zoom");
        ["t": NextLook] "tree of pairs, rules, value" hint(10, 1, "tree");
        ["T": ToggleOutline] "tree as an outline";
        ["K": Pin] "keep the lanes on this call";
        ["Esc": Escape] "drop selection, pin and zoom";
    }
    Scope::In(Pane::Pairs) => { ["Enter": Activate] "pair: the step that made it" hint(7, 1, "where from"); }
    Scope::In(Pane::Alternatives) => { ["Enter": Activate] "alternative: its first step" hint(2, 1, "go there"); }
    Scope::In(Pane::Gallery) => { ["Enter": Activate] "gallery: its first step"; }
    Scope::In(Pane::Tree) => { ["Enter": Activate] "tree: fold or unfold" hint(2, 1, "fold"); }
    Scope::In(Pane::Stack) => { ["Enter": Activate] "stack: pin the lanes there" hint(2, 1, "pin"); }
    Scope::In(Pane::Source) => { ["Enter": EditGrammar] "source: edit at this line" hint(2, 1, "edit"); }
    Scope::Choosing => {
        ["i": FocusOn(Pane::Input)] "edit the input" hint(1, 1, "input");
        ["s": AskSample] "choose a sample input" hint(12, 1, "samples");
        ["m": NextMode] "mode: set, list, first" hint(4, 1, "mode");
        ["r": AskRule] "choose the rule" hint(10, 1, "rule");
        ["a": NextWanted] "parse, parse_all, just one";
        ["L": ToggleLexer] "step through the lexer";
        ["e": EditGrammar] "edit the grammar" hint(10, 1, "edit");
        ["R": AskRecord] "add this to a lesson file";
    }
    Scope::Files => {
        ["E": AskExport] "export a tree, or the screen";
        ["x": Menu] "examples and lessons" hint(12, 1, "examples");
    }
    Scope::Lesson => {
        ["PgDn": Click(Forward), "PgUp": Click(Backward)] "go on, go back" hint(1, 2, "lesson");
        ["F5": BackToBeat] "return to the beat";
    }
    Scope::Presenting => {
        ["Backspace": BackToBeat] "the same, outside text";
        [";": AskBeat] "jump by the outline" hint(2, 1, "outline");
    }
    Scope::Explaining => {
        ["w": Explain(Topic::Why)] "why: failures and warnings" hint(11, 1, "why");
        ["A": Explain(Topic::Ambiguity)] "ambiguity: the derivations" hint(13, 1, "ambiguity");
        ["M": Explain(Topic::Modes)] "the modes side by side" hint(13, 1, "all modes");
        ["$": Explain(Topic::Cost)] "cost: what is repeated" hint(13, 1, "cost");
        [":": Explain(Topic::Shapes)] "shapes of the results" hint(13, 1, "shapes");
        ["W": ToggleRewritten] "without left recursion; back";
    }
    Scope::About(Topic::Ambiguity) => {
        ["←": Along(Backward), "→": Along(Forward), "h": Along(Backward), "l": Along(Forward)] "ambiguity: next derivation" hint(1, 2, "derivation");
    }
    Scope::About(Topic::Cost) => {
        ["←": Along(Backward), "→": Along(Forward), "h": Along(Backward), "l": Along(Forward)] "cost: along the input" hint(1, 2, "place");
        ["t": NextLook] "cost: source or chart" hint(2, 1, "source/chart");
    }
    Scope::Explanation => {
        ["↑": Select(-1), "↓": Select(1), "k": Select(-1), "j": Select(1)] "select in an explanation" hint(2, 2, "select");
        ["u": Select(-PAGE), "d": Select(PAGE)] "the same, by ten rows";
        ["Enter": Activate] "the step that shows it" hint(1, 1, "show the step");
        ["Esc": Escape] "close the explanation" hint(1, 1, "back");
    }
    Scope::Input => {
        ["Enter": Escape] "input: start stepping" hint(1, 1, "step through it");
        ["Alt+Enter": NewLine, "Ctrl+J": NewLine] "input: a line break";
        ["Ctrl+U": ClearInput] "input: clear it" hint(5, 1, "clear");
    }
    Scope::Editor => { ["Ctrl+S": Save] "save the grammar" hint(1, 1, "save"); }
    Scope::Text => {
        ["Esc": Escape] "leave the text" hint(4, 1, "leave");
        ["Ctrl+Z": Undo, "Ctrl+Y": Redo] "undo, redo" hint(6, 1, "undo");
    }
    Scope::Reading => {
        ["↑": Select(-1), "↓": Select(1), "PgUp": Select(-PAGE), "PgDn": Select(PAGE)] "help: scroll" hint(1, 2, "scroll");
        ["Esc": Escape, "Enter": Escape] "help: close" hint(1, 1, "close");
    }
    Scope::Ends => { ["Home": Select(isize::MIN), "End": Select(isize::MAX)] "first, last"; }
    Scope::List => {
        ["↑": Select(-1), "↓": Select(1), "PgUp": Select(-PAGE), "PgDn": Select(PAGE)] "select" hint(1, 2, "select");
        ["Enter": Activate] "choose" hint(1, 1, "choose");
    }
    Scope::Prompt => { ["Enter": Activate] "accept what is typed" hint(1, 1, "accept"); }
    Scope::Closable => { ["Esc": Escape] "go back" hint(1, 1, "back"); }
    Scope::Anywhere => {
        ["PgUp": Move(Motion::Step, Backward), "PgDn": Move(Motion::Step, Forward)] "one step back, forward";
        ["Tab": Focus(Forward), "Shift+Tab": Focus(Backward)] "focus the next pane";
        ["Ctrl+S": Save] "save the grammar";
        ["F1": Help] "this help" hint(0, 1, "help");
        ["Ctrl+C": Quit] "quit";
    }
    Scope::Elsewhere => {
        ["?": Help] "this help, outside text" hint(0, 1, "help");
        ["q": Quit] "quit, outside text" hint(9, 1, "quit");
    }
};

/// The character that a key types. Windows reports AltGr as Ctrl and Alt together.
pub(super) fn typed(key: KeyEvent) -> Option<char> {
    let KeyCode::Char(character) = key.code else { return None };
    let held = key.modifiers - KeyModifiers::SHIFT;
    (held.is_empty() || held == KeyModifiers::CONTROL | KeyModifiers::ALT).then_some(character)
}

/// As the table spells it.
fn name(key: KeyEvent) -> String {
    let base = match (key.code, typed(key)) {
        (_, Some(' ')) => return "Space".to_owned(),
        (_, Some(character)) => return character.to_string(),
        (KeyCode::Char(character), None) => character.to_uppercase().to_string(),
        (KeyCode::BackTab, _) => "Shift+Tab".to_owned(),
        (KeyCode::Left, _) => "←".to_owned(),
        (KeyCode::Right, _) => "→".to_owned(),
        (KeyCode::Up, _) => "↑".to_owned(),
        (KeyCode::Down, _) => "↓".to_owned(),
        (KeyCode::PageUp, _) => "PgUp".to_owned(),
        (KeyCode::PageDown, _) => "PgDn".to_owned(),
        (KeyCode::F(number), _) => format!("F{number}"),
        // Not `Display`, which names some keys differently on each system.
        (code, _) => format!("{code:?}"),
    };
    let held = |modifier, prefix| if key.modifiers.contains(modifier) { prefix } else { "" };
    format!("{}{}{base}", held(KeyModifiers::CONTROL, "Ctrl+"), held(KeyModifiers::ALT, "Alt+"))
}

fn active(scopes: &[Scope]) -> impl Iterator<Item = &'static Binding> {
    scopes.iter().flat_map(|&scope| BINDINGS.iter().filter(move |binding| binding.scope == scope))
}

pub(super) fn command(scopes: &[Scope], key: KeyEvent) -> Option<Command> {
    let pressed = name(key);
    active(scopes)
        .flat_map(|binding| binding.keys)
        .find(|(key, _)| *key == pressed)
        .map(|(_, command)| command.clone())
}

/// The first key that gives a command.
pub(super) fn key_for(wanted: &Command) -> &'static str {
    let mut keys = BINDINGS.iter().flat_map(|binding| binding.keys);
    keys.find(|(_, command)| command == wanted).map_or("", |(key, _)| key)
}

/// The keys and the word of each hint that applies, with its rank, in the order of the scopes.
pub(super) fn hints(scopes: &[Scope]) -> Vec<(u8, String, &'static str)> {
    let mut hints: Vec<(u8, String, &str)> = Vec::new();
    for binding in active(scopes) {
        let Some(Hint { rank, keys, word }) = binding.hint else { continue };
        let keys = match &binding.keys[..keys] {
            [(first, _), _, .., (last, _)] => format!("{first}-{last}"),
            few => few
                .iter()
                .map(|(key, _)| *key)
                .collect::<Vec<_>>()
                .join(if few[0].0.is_ascii() { "/" } else { "" }),
        };
        if !hints
            .iter()
            .any(|(_, other_keys, other_word)| *other_keys == keys || *other_word == word)
        {
            hints.push((rank, keys, word));
        }
    }
    hints.sort_by_key(|(rank, ..)| *rank == 0);
    hints
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_has_two_meanings_in_the_main_view() {
        let scopes = [
            Scope::Presenting,
            Scope::In(Pane::Pairs),
            Scope::Stepping,
            Scope::Looking,
            Scope::Choosing,
            Scope::Files,
            Scope::Explaining,
            Scope::Elsewhere,
            Scope::Anywhere,
        ];
        let mut keys: Vec<_> =
            active(&scopes).flat_map(|binding| binding.keys).map(|(key, _)| *key).collect();
        keys.sort_unstable();
        let repeated: Vec<_> = keys.windows(2).filter(|two| two[0] == two[1]).collect();
        assert!(repeated.is_empty(), "{repeated:?}");
    }

    #[test]
    fn the_manual_has_every_key() {
        let manual = include_str!("../../docs/screen.md");
        let keys = BINDINGS.iter().flat_map(|binding| binding.keys).map(|(key, _)| *key);
        let missing: Vec<_> = keys.filter(|key| !manual.contains(&format!("`{key}`"))).collect();
        assert!(missing.is_empty(), "{missing:?}");
    }

    #[test]
    fn alt_gr_types_text() {
        let alt_gr = KeyEvent::new(KeyCode::Char('{'), KeyModifiers::CONTROL | KeyModifiers::ALT);
        assert_eq!(typed(alt_gr), Some('{'));
        assert_eq!(typed(KeyEvent::new(KeyCode::Char('c'), KeyModifiers::CONTROL)), None);
    }
}
