//! Functions that are made of maps and of other partial functions.

use super::{Lowering, Typed};
use crate::lang::{Case, Expr, ExprKind, Pattern, PatternKind};
use crate::source::Span;

impl Lowering<'_> {
    /// A map with a default can be applied to a key, and nothing else.
    pub(super) fn with_default(
        &mut self,
        map: Expr,
        default: Expr,
        is_function: bool,
        span: Span,
    ) -> Typed {
        let look_up = self.program.wrap(1, span, |key| {
            let default = if is_function { default.call(key.clone(), span) } else { default };
            let is_known = map.clone().method("contains", key.clone(), span);
            Expr::conditional(is_known, map.call(key, span), default, span)
        });
        look_up.into()
    }

    /// `f orElse g`, which is itself defined only where one of them is.
    pub(super) fn first_defined(&mut self, functions: [Expr; 2], span: Span) -> Expr {
        self.program.wrap(1, span, |mut argument| {
            let cases = functions.map(|function| Case {
                pattern: Pattern::new(PatternKind::Wildcard, span),
                guard: Some(function.clone().method("isDefinedAt", argument.clone(), span)),
                body: function.call(argument.clone(), span),
            });
            Expr::new(ExprKind::Match(Box::new(argument.remove(0)), cases.into()), span)
        })
    }
}
