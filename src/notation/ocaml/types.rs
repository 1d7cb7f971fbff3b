//! Variants, records and exceptions: declaring them, making them and taking them apart.

use super::Lowering;
use super::names::{Lowered, unsupported};
use super::scope::{Entity, Space};
use super::syntax::Syntax;
use crate::lang::{
    Case, Constructor, CtorId, Expr, ExprKind, Field, Pattern, PatternKind, Statement, Type,
};
use crate::source::{Code, Diagnostic, Span};

impl Lowering {
    pub fn type_definition(&mut self, definition: Syntax) {
        for binding in definition.children_of_kind("type_binding") {
            let (Some(name), Some(body)) = (binding.field("name"), binding.field("body")) else {
                continue;
            };
            let variants = body.children_of_kind("constructor_declaration");
            let names_parser = name.text().to_lowercase().contains("parser") || name.text() == "t";
            let function = body.descendants().find(|node| node.kind() == "function_type");
            let parsing =
                function.filter(|it| names_parser && variants.len() <= 1 && is_parsing(*it));
            self.parses_strings |=
                parsing.is_some_and(|function| function.part("domain").text() == "string");
            match &variants[..] {
                _ if body.kind() == "record_declaration" => self.declare_record(name.text(), body),
                [only] if parsing.is_some() => {
                    self.scope.bind(Space::Constructor, only.children()[0].text(), Entity::Wrapper)
                }
                _ => {
                    variants.iter().for_each(|variant| self.declare_variant(name.text(), *variant))
                }
            }
        }
    }

    pub fn declare_variant(&mut self, type_name: &str, variant: Syntax) {
        let mut parts = variant.children();
        let name = parts.remove(0).text();
        // In `Leaf : int -> tree` the last type is the result.
        parts.truncate(parts.len() - usize::from(variant.has_word(":")));
        if let Some(record) = variant.child("record_declaration") {
            self.declare_record(name, record);
        }
        let fields: Vec<_> = parts
            .into_iter()
            .map(|part| Field { name: String::new(), declared: convert(part) })
            .collect();
        // Types tell two constructors of one name apart. Without types, they can as well be one.
        let id = match self.variants.get(&(name.to_owned(), fields.len())) {
            Some(&id) => {
                let shared = self.program.constructor_mut(id);
                shared.supertypes.clear();
                shared.fields.fill(Field::default());
                id
            }
            None => self.add_variant(name, type_name, fields),
        };
        self.scope.bind(Space::Constructor, name, Entity::Constructor(id));
    }

    fn declare_record(&mut self, name: &str, record: Syntax) {
        let field = |field: &Syntax| Field {
            name: field.child("field_name").map_or("", Syntax::text).to_owned(),
            declared: convert(field.part("type")),
        };
        let fields: Vec<_> =
            record.children_of_kind("field_declaration").iter().map(field).collect();
        let id = self.add_constructor(name, name, fields.clone());
        fields
            .iter()
            .for_each(|field| self.scope.bind(Space::Field, &field.name, Entity::Constructor(id)));
    }

    fn add_constructor(&mut self, name: &str, type_name: &str, fields: Vec<Field>) -> CtorId {
        let supertypes = vec![Type::named(type_name)];
        self.program.add_constructor(Constructor {
            name: name.to_owned(),
            fields,
            supertypes,
            ..Constructor::default()
        })
    }

    /// A polymorphic variant, which needs no declaration.
    pub fn tag(&mut self, tag: Syntax, has_argument: bool) -> CtorId {
        let known = self.variants.get(&(tag.text().to_owned(), has_argument.into())).copied();
        known.unwrap_or_else(|| {
            self.add_variant(
                tag.text(),
                "variant",
                Vec::from_iter(has_argument.then(Field::default)),
            )
        })
    }

    fn add_variant(&mut self, name: &str, type_name: &str, fields: Vec<Field>) -> CtorId {
        let key = (name.to_owned(), fields.len());
        let id = self.add_constructor(name, type_name, fields);
        self.variants.insert(key, id);
        id
    }

    /// The latest constructor of a name that can take what follows it.
    pub fn resolve_constructor(
        &mut self,
        path: Syntax,
        argument: Option<Syntax>,
    ) -> Lowered<Entity> {
        let latest = self.resolve(Space::Constructor, path)?;
        let fits = |entity: &&Entity| match **entity {
            Entity::Constructor(id) => {
                self.constructor_arguments(id, argument, path.span()).is_ok()
            }
            _ => true,
        };
        let fitting =
            [&latest].into_iter().chain(self.scope.all(Space::Constructor, path.name())).find(fits);
        Ok(fitting.unwrap_or(&latest).clone())
    }

    /// The nodes that stand for a constructor's fields, given what follows its name.
    pub fn constructor_arguments<'t>(
        &self,
        id: CtorId,
        argument: Option<Syntax<'t>>,
        span: Span,
    ) -> Lowered<Vec<Syntax<'t>>> {
        let Constructor { name, fields, .. } = self.program.constructor(id);
        let given = match argument.map(|argument| (argument, argument.bare().kind())) {
            Some((_, "any_pattern")) => return Ok(Vec::new()),
            Some((tuple, "tuple_expression" | "tuple_pattern")) if fields.len() != 1 => {
                tuple.bare().children()
            }
            _ => Vec::from_iter(argument),
        };
        if given.len() == fields.len() {
            return Ok(given);
        }
        let wanted = match fields.len() {
            0 => "no argument".to_owned(),
            1 => "one argument".to_owned(),
            count => format!("{count} arguments in one pair of brackets"),
        };
        let error = Diagnostic::error(
            Code::ShapeMismatch,
            span,
            format!("`{name}` takes {wanted}, but has {}", given.len()),
        );
        Err(if given.is_empty() {
            error.with_help(format!("a constructor is not a function; write `fun x -> {name} x`"))
        } else {
            error
        })
    }

    /// The latest record type that has all of some fields, and where each is in it.
    pub fn record_with(
        &mut self,
        paths: &[Syntax],
        exactly: bool,
    ) -> Lowered<(CtorId, Vec<usize>)> {
        let first = self.resolve(Space::Field, paths[0])?;
        let fits = |entity: &Entity| {
            let Entity::Constructor(id) = *entity else { return None };
            let fields = &self.program.constructor(id).fields;
            let places =
                paths.iter().map(|path| fields.iter().position(|field| field.name == path.name()));
            let complete = |places: &Vec<_>| {
                !exactly || (0..fields.len()).all(|place| places.contains(&place))
            };
            Some((id, places.collect::<Option<_>>().filter(complete)?))
        };
        let found = [&first]
            .into_iter()
            .chain(self.scope.all(Space::Field, paths[0].name()))
            .find_map(fits);
        found.ok_or_else(|| {
            Diagnostic::error(
                Code::UndefinedName,
                paths[0].span(),
                "no record type has just these fields",
            )
        })
    }

    pub fn record(&mut self, node: Syntax) -> Lowered<Expr> {
        let (span, given) = (node.span(), node.children_of_kind("field_expression"));
        let paths: Vec<_> = given.iter().map(|field| field.children()[0]).collect();
        let original = node.field("record");
        let (id, places) = self.record_with(&paths, original.is_none())?;
        let kept: Vec<_> =
            (0..self.program.constructor(id).fields.len()).map(|_| self.program.local()).collect();
        let mut fields: Vec<_> = kept.iter().map(|&local| Expr::local(local, span)).collect();
        for ((field, path), place) in given.iter().zip(paths).zip(places) {
            fields[place] = match field.field("body") {
                Some(value) => self.expression(value),
                None => {
                    self.call_name(path.children().pop().unwrap_or(path), Vec::new(), path.span())?
                }
            };
        }
        let copy = original.map(|original| {
            let parts = kept.iter().map(|&local| Pattern::variable(local, span)).collect();
            Statement::Let(
                Pattern::new(PatternKind::Construct(id, parts), span),
                self.expression(original),
            )
        });
        Ok(Expr::new(ExprKind::Construct(id, fields), span).after(Vec::from_iter(copy), span))
    }

    /// Without types, any record that has a field of this name could be meant.
    pub fn field_of(&mut self, node: Syntax) -> Lowered<Expr> {
        let (span, path) = (node.span(), node.part("field"));
        let first = self.resolve(Space::Field, path)?;
        let local = self.program.local();
        let case = |entity: &Entity| {
            let Entity::Constructor(id) = *entity else { return None };
            let place = self
                .program
                .constructor(id)
                .fields
                .iter()
                .position(|field| field.name == path.name())?;
            let mut parts = vec![Pattern::new(PatternKind::Wildcard, span); place];
            parts.push(Pattern::variable(local, span));
            Some(Case {
                pattern: Pattern::new(PatternKind::Construct(id, parts), span),
                guard: None,
                body: Expr::local(local, span),
            })
        };
        let cases: Vec<_> = [&first]
            .into_iter()
            .chain(self.scope.all(Space::Field, path.name()))
            .filter_map(case)
            .collect();
        if cases.is_empty() {
            return Err(unsupported(node, "this field"));
        }
        Ok(Expr::new(ExprKind::Match(Box::new(self.expression(node.part("record"))), cases), span))
    }
}

/// `… -> (… * …) option`, or a list of such pairs.
fn is_parsing(function: Syntax) -> bool {
    let result = function.part("codomain").text();
    result.contains('*') && (result.ends_with("option") || result.ends_with("list"))
}

fn convert(node: Syntax) -> Type {
    let mut parts = node.children();
    match node.kind() {
        "parenthesized_type" => convert(parts[0]),
        "tuple_type" => Type::Tuple(parts.into_iter().map(convert).collect()),
        "type_constructor_path" if node.text() == "unit" => Type::Tuple(Vec::new()),
        "type_constructor_path" | "constructed_type" => {
            let name = match parts.pop().map_or("", Syntax::name) {
                "int" => "Int",
                "float" => "Double",
                "bool" => "Boolean",
                "char" => "Char",
                "string" => "String",
                "list" => "List",
                "option" => "Option",
                other => other,
            };
            parts.retain(|part| part.kind() != "extended_module_path");
            Type::Named(name.into(), parts.into_iter().map(convert).collect())
        }
        _ => Type::Unknown,
    }
}
