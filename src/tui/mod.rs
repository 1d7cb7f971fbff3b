//! The terminal interface. Events change the state; drawing only reads it.

mod app;
mod command;
mod dialog;
mod document;
#[cfg(test)]
mod driver;
mod explain;
mod export;
mod field;
mod help;
mod job;
mod keys;
mod layout;
mod lesson;
mod menu;
#[cfg(test)]
mod monkey;
mod panes;
mod terminal;
#[cfg(test)]
mod tests;
mod text;
mod theme;
mod watcher;
mod workbench;

pub(crate) use app::{App, Settings};
pub(crate) use document::Document;
pub(crate) use export::HANDOUT_SIZE;
pub(crate) use lesson::stills::Handout;
pub(crate) use terminal::run;
pub(crate) use theme::Appearance;
pub(crate) use workbench::{Setup, Wanted};
