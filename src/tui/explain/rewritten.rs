//! Running the grammar without left recursion, and coming back from it.

use super::{Body, Content, Panel};
use crate::lang::Mode;
use crate::notation::Choices;
use crate::source::Encoding;
use crate::tui::Document;
use crate::tui::workbench::{Effect, Workbench};

pub(super) struct Original {
    document: Document,
    choices: Choices,
    mode: Option<Mode>,
}

impl Workbench {
    pub(super) fn toggle_rewritten(&mut self) -> Effect {
        if self.leave_rewritten() {
            return Effect::Notice(format!("Back in {}.", self.document.file_name()));
        }
        let selected = match &self.explaining.panel {
            Some(Panel { content: Some(Content { body: Body::Why(blocks), .. }), row, .. }) => {
                blocks.get(*row).and_then(|block| block.rewriting.as_deref())
            }
            _ => None,
        };
        let findings = self.outcome.iter().flat_map(|outcome| &outcome.review.findings);
        let (near, far): (Vec<_>, Vec<_>) = findings.partition(|finding| finding.is_near);
        let first = near.into_iter().chain(far).find_map(|finding| finding.rewriting.as_deref());
        let source = match selected.or(first) {
            Some(Ok(rewriting)) => rewriting.source(),
            Some(Err(reason)) => {
                return Effect::Notice(format!("It cannot be rewritten: {reason}."));
            }
            None => return Effect::Notice("There is no left recursion to rewrite.".to_owned()),
        };
        let notice = format!(
            "The same input, without left recursion. W goes back to {}.",
            self.document.file_name()
        );
        self.explaining.original = Some(Original {
            document: std::mem::replace(
                &mut self.document,
                Document::new(source, Encoding::default()),
            ),
            choices: std::mem::take(&mut self.choices),
            mode: self.mode.take(),
        });
        self.explain(None);
        self.reload();
        Effect::Notice(notice)
    }

    /// Returns whether there was a grammar to go back to.
    pub fn leave_rewritten(&mut self) -> bool {
        let Some(Original { document, choices, mode }) = self.explaining.original.take() else {
            return false;
        };
        (self.document, self.choices, self.mode) = (document, choices, mode);
        self.document.refresh();
        self.reload();
        true
    }

    /// The document that may hold the user's edits. The rewritten one cannot be edited.
    pub fn own_document(&self) -> &Document {
        self.explaining.original.as_ref().map_or(&self.document, |original| &original.document)
    }
}
