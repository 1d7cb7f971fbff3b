//! Made-up values, for where a parser has no example of its own.

use regex_syntax::hir::{Class, Hir, HirKind};

use super::Network;
use crate::explain::shapes::{Family, Shape};
use crate::lang::{CtorId, Tag, Value};

/// Stands for a value of unknown shape. An action can pass it on, but not compute with it.
pub(super) const OPAQUE: Tag = Tag::Constructor(CtorId::NULL);
pub(super) const SOME: Tag = Tag::Constructor(CtorId::SOME);

impl Network {
    pub(super) fn placeholder(&mut self, shape: &Shape) -> Value {
        let class = match shape {
            Shape::Named(name, _) if shape.family(self.program()) == Family::Class => {
                self.program().constructors().position(|class| class.is_a(name))
            }
            _ => None,
        };
        match class {
            Some(class) => self.instance(CtorId(class as u32)),
            None => self.plain_placeholder(shape),
        }
    }

    pub(super) fn instance(&mut self, class: CtorId) -> Value {
        let fields = &self.program().constructor(class).fields;
        let shapes: Vec<_> = fields.iter().map(|field| Shape::of_type(&field.declared)).collect();
        let parts: Vec<_> = shapes.iter().map(|shape| self.plain_placeholder(shape)).collect();
        self.machine.heap.compound(Tag::Constructor(class), &parts)
    }

    /// Classes may contain themselves, so here they stay opaque.
    fn plain_placeholder(&mut self, shape: &Shape) -> Value {
        let parts: Vec<_> = shape.parts().iter().map(|part| self.plain_placeholder(part)).collect();
        let family = shape.family(self.program());
        let heap = &mut self.machine.heap;
        match family {
            Family::Text => heap.text("1"),
            Family::Character => '1'.into(),
            Family::Number if shape.is_fractional() => heap.float(1.0),
            Family::Number => heap.int(1),
            Family::Truth => Value::TRUE,
            Family::Tuple => heap.tuple(&parts),
            Family::List => heap.list(&parts),
            Family::Option if parts.len() == 1 => heap.compound(SOME, &parts),
            _ => self.opaque(),
        }
    }
}

/// A short text that a pattern is likely to match.
pub(super) fn text_matching(pattern: &str) -> String {
    const MOST_PIECES: usize = 200;
    let Ok(whole) = regex_syntax::parse(pattern) else { return "1".to_owned() };
    let (mut text, mut pending): (_, Vec<&Hir>) = (String::new(), vec![&whole]);
    for _ in 0..MOST_PIECES {
        match pending.pop().map(Hir::kind) {
            None => break,
            Some(HirKind::Literal(literal)) => text += &String::from_utf8_lossy(&literal.0),
            Some(HirKind::Class(Class::Unicode(class))) => {
                let holds = |c: &char| class.iter().any(|it| (it.start()..=it.end()).contains(c));
                text.extend("1a ".chars().find(holds).or(class.iter().next().map(|it| it.start())));
            }
            Some(HirKind::Repetition(repetition)) => {
                let times = (repetition.min as usize).clamp(1, MOST_PIECES);
                pending.extend(std::iter::repeat_n(&*repetition.sub, times));
            }
            Some(HirKind::Capture(group)) => pending.push(&group.sub),
            Some(HirKind::Concat(parts)) => pending.extend(parts.iter().rev()),
            Some(HirKind::Alternation(parts)) => pending.extend(parts.first()),
            Some(_) => {}
        }
    }
    text
}
