//! Which types a value has, and the file's own conversions between them.

use std::sync::Arc;

use super::{
    Conversion, CtorId, DefId, Halt, Machine, ParserNode, Program, Tag, Type, Value, View,
};
use crate::source::Span;

impl Machine {
    /// A collection is judged by its first item.
    pub(super) fn conforms(&self, value: Value, wanted: &Type) -> bool {
        let (name, arguments) = match wanted {
            Type::Unknown => return true,
            Type::Function(..) => return self.is_function(value),
            Type::Named(name, arguments) => (&**name, arguments),
            Type::Tuple(types) => {
                let View::Compound(Tag::Tuple, parts) = self.heap.view(value) else { return false };
                return parts.len() == types.len()
                    && parts.iter().zip(types).all(|(part, wanted)| self.conforms(*part, wanted));
            }
        };
        let holds = |item: Option<&Value>| {
            item.zip(arguments.first()).is_none_or(|(item, wanted)| self.conforms(*item, wanted))
        };
        match (name, self.heap.view(value)) {
            ("Any" | "AnyRef" | "AnyVal" | "Object" | "Product" | "Serializable", _) => true,
            ("Parser", _) => self.is_parser(value),
            (_, View::Bool(_)) => name == "Boolean",
            (_, View::Int(_) | View::BigInt(_)) => {
                matches!(name, "Int" | "Long" | "BigInt" | "Integer" | "Short" | "Byte")
            }
            (_, View::Float(_)) => matches!(name, "Double" | "Float"),
            (_, View::Char(_)) => matches!(name, "Char" | "Character"),
            (_, View::Text(_)) => matches!(name, "String" | "CharSequence"),
            (_, View::Nil) => Type::is_sequence(name),
            (_, View::Cons(head, _)) => Type::is_sequence(name) && holds(Some(&head)),
            (_, View::Compound(Tag::Set, items)) => {
                matches!(name, "Set" | "Iterable") && holds(items.first())
            }
            (_, View::Compound(Tag::Map, _)) => matches!(name, "Map" | "Iterable"),
            (_, View::Compound(Tag::Regex, _)) => name == "Regex",
            (_, View::Compound(Tag::Tuple, [])) => name == "Unit",
            (_, View::Compound(Tag::Constructor(CtorId::EXCEPTION), &[_, class])) => {
                let class = self.heap.as_text(class).unwrap_or_default();
                match name {
                    "Throwable" => true,
                    "Exception" => !class.ends_with("Error") || class == "MatchError",
                    "RuntimeException" => {
                        class.ends_with("Exception") && class != "Exception"
                            || class == "MatchError"
                    }
                    _ => name == class || name.ends_with(class) && class.starts_with("Index"),
                }
            }
            (_, View::Compound(Tag::Constructor(id), _)) => self.program.constructor(id).is_a(name),
            _ => name == "PartialFunction" && self.is_function(value),
        }
    }

    /// A value that nothing converts stays as it is: types are not checked.
    pub(super) fn convert(
        &mut self,
        value: Value,
        wanted: &Type,
        site: Span,
    ) -> Result<Value, Halt> {
        match (wanted.name(), self.heap.view(value)) {
            (Some("Parser"), _) => return self.as_parser(value, site).map(Value::from),
            _ if self.conforms(value, wanted) => return Ok(value),
            (Some("Double" | "Float"), View::Int(_) | View::BigInt(_) | View::Char(_)) => {
                return self.method(value, "toDouble", &[], site);
            }
            (Some("Int" | "Long" | "BigInt"), View::Char(character)) => {
                return Ok(self.heap.int(character as i64));
            }
            _ => {}
        }
        let program = Arc::clone(&self.program);
        let gives = |to: &Type| wanted.name().is_some_and(|name| program.is_subtype(to, name));
        match self.conversions_of(&program, value, site, gives).first() {
            Some(conversion) => self.apply_conversion(conversion, value, site),
            None => Ok(value),
        }
    }

    /// Those that name the value's own class come first, and then the nearest to `site`.
    pub(super) fn conversions_of<'p>(
        &self,
        program: &'p Program,
        value: Value,
        site: Span,
        gives: impl Fn(&Type) -> bool,
    ) -> Vec<&'p Conversion> {
        let fits = |it: &&Conversion| gives(&it.to) && self.conforms(value, &it.from);
        let mut found: Vec<_> = program.conversions.iter().filter(fits).collect();
        found.sort_by_key(|conversion| program.distance(conversion.function, site));
        if let View::Compound(Tag::Constructor(id), _) = self.heap.view(value) {
            found.sort_by_key(|conversion| !conversion.from.is(program.constructor_name(id)));
        }
        found
    }

    pub(super) fn apply_conversion(
        &mut self,
        conversion: &Conversion,
        value: Value,
        site: Span,
    ) -> Result<Value, Halt> {
        let function = self.demand(conversion.function, site)?;
        let result = self.call(function, &[value], site)?;
        Ok(self.placed(result, site))
    }

    /// A parser that library code made for the expression at `site` is shown there.
    pub(super) fn placed(&mut self, value: Value, site: Span) -> Value {
        let Some(parser) = value.as_parser() else { return value };
        let node = *self.heap.parser(parser);
        let is_atom = matches!(node.kind, super::Kind::Atom(_));
        if node.rule.is_some() && !is_atom {
            return value;
        }
        self.heap.add_parser(ParserNode { site, ..node }).into()
    }
}

impl Program {
    /// Implicits are seen everywhere. Where two fit, the one in scope is the nearer as a rule.
    pub(super) fn distance(&self, definition: DefId, site: Span) -> impl Ord + use<> {
        let place = self.definition(definition).span;
        (place.file != site.file, place.start > site.start, place.start.abs_diff(site.start))
    }

    fn is_subtype(&self, own: &Type, wanted: &str) -> bool {
        own.is(wanted) || self.constructors().any(|class| own.is(&class.name) && class.is_a(wanted))
    }

    /// Whether a value of a type may have a member or an extension of this name.
    pub(super) fn offers(&self, own: &Type, member: &str) -> bool {
        let Some(name) = own.name() else { return false };
        let mut classes = self.constructors().filter(|class| class.is_a(name));
        let mut extensions = self.extensions.iter().filter(|method| method.name == member);
        extensions.any(|it| it.receiver.name().is_some_and(|it| self.is_subtype(own, it)))
            || classes.any(|class| {
                class.methods.iter().any(|method| method.name == member)
                    || class.fields.iter().any(|field| field.name == member)
            })
    }
}
