//! Everything that a key, a click or a dialog can ask for.

use std::path::PathBuf;

use super::explain::Topic;
use super::export::Export;
use super::layout::Pane;
use crate::examples::Example;
use crate::lesson::course::BuiltIn;
use crate::notation::Sample;
use crate::timeline::Direction;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Command {
    Move(Motion, Direction),
    AskStep,
    GoToStep(String),
    /// To this many thousandths of the way through the steps.
    Scrub(u16),
    ToggleCoarse,
    Play,
    Speed(Direction),
    ToggleRunningBreakpoint,
    AskBreakpoint,
    ToggleBreakpoint(String),

    Focus(Direction),
    FocusOn(Pane),
    /// Moves the selection in the focused pane by this many rows.
    Select(isize),
    SelectRow(Pane, usize),
    /// Chooses a row of a menu or a dialog.
    Pick(usize),
    /// Does the natural thing with the selection.
    Activate,
    /// Leaves text, or else drops the selection, the pin and the zoom.
    Escape,
    /// Brings a pane that the screen has no room for into the layout, or with `None` takes it out.
    Bring(Option<Pane>),
    Zoom,
    Pin,
    NextLook,
    ToggleOutline,

    NextMode,
    NextWanted,
    AskRule,
    SetRule(String),
    AskSample,
    UseSample(Sample),
    ToggleLexer,

    /// Opens an explanation, or closes it if it is open.
    Explain(Topic),
    /// To the neighbouring derivation, or place in the input.
    Along(Direction),
    ToggleRewritten,

    EditGrammar,
    NewLine,
    ClearInput,
    Undo,
    Redo,
    Save,
    AskSaveAs,
    SaveAs(String),
    Overwrite(PathBuf),
    Revert,

    /// What a presentation clicker sends, while a lesson is open.
    Click(Direction),
    BackToBeat,
    AskBeat,
    GoToBeat(usize),
    AskRecord,
    RecordTo(String),
    AskExport,
    Export(Export),
    AskExportPath(String),
    ExportTo(String),
    ExportOver(PathBuf),

    Help,
    OpenLesson(&'static BuiltIn),
    Menu,
    OpenExample(&'static Example),
    Quit,
    /// Gives up unsaved edits, and then does what they stood in the way of.
    Discarding(Box<Command>),
    Saving(Box<Command>),
    Nothing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Motion {
    Step,
    Over,
    Out,
    /// A pair of any rule.
    Pair,
    /// A pair of the rule that was asked for.
    Result,
    Failure,
    Breakpoint,
    End,
}
