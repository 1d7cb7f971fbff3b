//! Regular expressions, as Java reads them.

#[derive(Debug, Default)]
pub(super) struct RegexCache {}
