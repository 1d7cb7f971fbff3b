//! Trees, screens and lessons as files for slides and handouts. Users' text stays text in each.

mod cells;
mod dot;
mod figure;
pub(crate) mod html;
mod latex;
pub(crate) mod markdown;
pub(crate) mod screen;
mod svg;
#[cfg(test)]
mod tests;

pub(crate) use cells::Palette;
pub(crate) use figure::{Figure, Format};

/// Without the characters that a terminal would obey, or that XML has no way to write.
fn printable(text: &str) -> String {
    text.replace(|it: char| it.is_control() || matches!(it, '\u{fffe}' | '\u{ffff}'), "\u{fffd}")
}

/// One line as the content or an attribute of an XML or HTML element.
fn xml(text: &str) -> String {
    let entities = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;")];
    entities.iter().fold(printable(text), |text, (mark, entity)| text.replace(*mark, entity))
}

const MONOSPACE: &str = "'DejaVu Sans Mono', Menlo, Consolas, 'Liberation Mono', monospace";
