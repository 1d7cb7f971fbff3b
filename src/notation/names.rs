//! Messages about names.

use crate::source::{Code, Diagnostic, Span};

/// A suggestion costs a look at every name, so a text full of mistakes gets only so many.
pub(super) const MAX_SUGGESTIONS: usize = 50;

/// The error for a name that nothing defines, with the nearest of the `known` ones.
pub(super) fn undefined<'a>(
    name: &str,
    span: Span,
    known: impl IntoIterator<Item = &'a str>,
) -> Diagnostic {
    let error = Diagnostic::error(Code::UndefinedName, span, format!("`{name}` is not defined"));
    match nearest(name, known) {
        Some(other) => error.with_help(format!("did you mean `{other}`?")),
        None => error,
    }
}

/// The known name that `name` is most likely a slip for.
pub(crate) fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 64;
    let length = Some(name.chars().count()).filter(|&length| length <= LONGEST)?;
    let (slips, lower) = ((length + 1) / 4 + usize::from(length == 2), name.to_lowercase());
    let close = known.into_iter().filter(|other| *other != name && other.len() <= LONGEST);
    let scored = close.map(|other| (strsim::osa_distance(&lower, &other.to_lowercase()), other));
    scored.filter(|(distance, _)| *distance <= slips).min().map(|(_, other)| other)
}
