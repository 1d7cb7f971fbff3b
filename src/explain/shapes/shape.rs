//! The nesting and the types of a value.

use crate::lang::{CtorId, Dialect, Printer, Program, Tag, Type, Value, View};

/// A shape has at most this many parts, which also bounds every recursion over one.
const MOST_PARTS: usize = 120;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(in crate::explain) enum Shape {
    /// It agrees with everything.
    #[default]
    Unknown,
    /// By its Scala name: `Int`, `List[Char]`, `Any`, or a type of the file's own.
    Named(String, Vec<Shape>),
    Tuple(Vec<Shape>),
    /// Of alternatives that disagree.
    Mixed(Vec<Shape>),
    /// Whatever this rule returns.
    OfRule(String),
}

/// Shapes of different families never agree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::explain) enum Family {
    /// Too little is known to object to anything.
    Open,
    Text,
    Character,
    Number,
    Truth,
    Tuple,
    List,
    Option,
    Class,
}

impl Shape {
    fn named(name: &str) -> Self {
        Self::Named(name.to_owned(), Vec::new())
    }

    pub fn list(item: Self) -> Self {
        Self::Named("List".to_owned(), vec![item])
    }

    pub fn of_type(declared: &Type) -> Self {
        let parts = || declared.arguments().iter().map(Self::of_type).collect();
        match declared {
            Type::Unknown => Self::Unknown,
            Type::Function(..) => Self::named("function"),
            Type::Tuple(_) => Self::Tuple(parts()),
            _ if declared.is("Unit") => Self::Tuple(Vec::new()),
            Type::Named(name, _) => Self::Named(name.to_string(), parts()),
        }
        .bounded()
    }

    /// What a parser of this type returns.
    pub fn of_parser(declared: &Type) -> Self {
        let result = declared.arguments().last().filter(|_| declared.is("Parser"));
        result.map(Self::of_type).unwrap_or_default()
    }

    pub fn of_value(printer: Printer<'_>, value: Value) -> Self {
        Self::within(printer, value, &mut { MOST_PARTS })
    }

    fn within(printer: Printer<'_>, value: Value, room: &mut usize) -> Self {
        let Some(left) = room.checked_sub(1) else { return Self::Unknown };
        *room = left;
        let mut of = |part: Option<&Value>| {
            part.map(|&part| Self::within(printer, part, room)).unwrap_or_default()
        };
        match printer.heap.view(value) {
            View::Bool(_) => Self::named("Boolean"),
            View::Int(_) | View::BigInt(_) => Self::named("Int"),
            View::Float(_) => Self::named("Double"),
            View::Char(_) => Self::named("Char"),
            View::Text(_) => Self::named("String"),
            View::Nil => Self::list(Self::Unknown),
            View::Cons(head, _) => Self::list(of(Some(&head))),
            View::Compound(Tag::Tuple, parts) => {
                Self::Tuple(parts.iter().map(|part| of(Some(part))).collect())
            }
            View::Compound(Tag::Set, items) => Self::Named("Set".into(), vec![of(items.first())]),
            View::Compound(Tag::Map, _) => Self::Named("Map".into(), vec![Self::Unknown; 2]),
            View::Compound(Tag::Constructor(CtorId::NONE | CtorId::SOME), parts) => {
                Self::Named("Option".into(), vec![of(parts.first())])
            }
            View::Compound(Tag::Constructor(id), _) if id != CtorId::NULL => {
                // Another example could be a sibling, so only their common type is certain.
                let class = printer.program.constructor(id);
                // In OCaml a constructor without a type belongs to several.
                if class.supertypes.is_empty() && printer.program.dialect == Dialect::OCaml {
                    return Self::Unknown;
                }
                let mut supertypes = class.supertypes.iter().filter_map(Type::name);
                Self::named(supertypes.rfind(|name| !is_universal(name)).unwrap_or(&class.name))
            }
            View::Compound(Tag::Closure(_) | Tag::Partial, _) => Self::named("function"),
            _ => Self::Unknown,
        }
    }

    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Named(_, parts) | Self::Tuple(parts) | Self::Mixed(parts) => parts,
            Self::Unknown | Self::OfRule(_) => &[],
        }
    }

    fn count(&self, test: fn(&Self) -> bool) -> usize {
        usize::from(test(self)) + self.parts().iter().map(|part| part.count(test)).sum::<usize>()
    }

    pub fn bounded(self) -> Self {
        if self.count(|_| true) > MOST_PARTS { Self::Unknown } else { self }
    }

    /// How many of its parts are unknown.
    pub fn gaps(&self) -> usize {
        if *self == Self::Unknown { MOST_PARTS } else { self.count(|it| *it == Self::Unknown) }
    }

    /// Whether `Any` occurs in it.
    pub fn admits_anything(&self) -> bool {
        self.count(|it| matches!(it, Self::Named(name, _) if is_universal(name))) > 0
    }

    pub fn is_fractional(&self) -> bool {
        matches!(self, Self::Named(name, _) if name == "Double" || name == "Float")
    }

    pub fn family(&self, program: &Program) -> Family {
        match self {
            Self::Tuple(_) => Family::Tuple,
            Self::Named(name, _) => match name.as_str() {
                "String" => Family::Text,
                "Char" => Family::Character,
                "Int" | "Long" | "BigInt" | "Short" | "Byte" | "Double" | "Float" => Family::Number,
                "Boolean" => Family::Truth,
                "Option" => Family::Option,
                "Iterable" => Family::Open,
                name if Type::is_sequence(name) => Family::List,
                name if is_universal(name) => Family::Open,
                name if program.constructors().any(|class| class.is_a(name)) => Family::Class,
                _ => Family::Open,
            },
            _ => Family::Open,
        }
    }

    /// Whether one type could cover both.
    pub fn agrees(&self, other: &Self, program: &Program) -> bool {
        let parts = || self.parts().iter().zip(other.parts()).all(|(a, b)| a.agrees(b, program));
        match (self.family(program), other.family(program), self, other) {
            (Family::Open, ..) | (_, Family::Open, ..) => true,
            (Family::Class, Family::Class, Self::Named(one, _), Self::Named(other, _)) => {
                common_supertype(one, other, program).is_some()
            }
            (Family::Tuple, Family::Tuple, ..) => {
                self.parts().len() == other.parts().len() && parts()
            }
            (one, other, ..) => one == other && parts(),
        }
    }

    /// The shape of a choice among these.
    pub fn either(alternatives: impl Iterator<Item = Self>, program: &Program) -> Self {
        let mut kinds: Vec<Self> = Vec::new();
        for shape in alternatives.filter(|shape| *shape != Self::Unknown) {
            // Where nothing is typed, a rule's name is worth keeping apart.
            let untyped = program.dialect == Dialect::Bnf;
            let fits = |kind: &Self| match untyped {
                true => kind.filled_from(&shape) == shape.filled_from(kind),
                false => kind.agrees(&shape, program),
            };
            match kinds.iter().position(fits) {
                Some(index) => kinds[index] = kinds[index].widened(&shape, program),
                None if kinds.len() > MOST_PARTS => return Self::Unknown,
                None => kinds.push(shape),
            }
        }
        if kinds.len() > 1 { Self::Mixed(kinds) } else { kinds.pop().unwrap_or_default() }
    }

    fn widened(&self, other: &Self, program: &Program) -> Self {
        match (self, other) {
            (Self::Unknown, _) => other.clone(),
            (_, Self::Named(name, _)) if is_universal(name) || other.is_fractional() => {
                other.clone()
            }
            (Self::Named(one, _), Self::Named(other, _)) if one != other => {
                common_supertype(one, other, program).map_or_else(|| self.clone(), Self::named)
            }
            _ => self.zip(other, |one, other| one.widened(other, program)).unwrap_or(self.clone()),
        }
    }

    /// With its unknown parts taken from another.
    pub fn filled_from(&self, other: &Self) -> Self {
        match self {
            Self::Unknown => other.clone(),
            _ => self.zip(other, Self::filled_from).unwrap_or_else(|| self.clone()),
        }
    }

    /// What two uses of one expression share.
    pub fn common(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Unknown, known) | (known, Self::Unknown) => known.clone(),
            _ if self == other => self.clone(),
            _ => self.zip(other, Self::common).unwrap_or(Self::OfRule("?".to_owned())),
        }
    }

    /// `None` unless the two are alike on the outside.
    fn zip(&self, other: &Self, combine: impl Fn(&Self, &Self) -> Self) -> Option<Self> {
        let parts = || self.parts().iter().zip(other.parts()).map(|(a, b)| combine(a, b)).collect();
        match (self, other) {
            _ if self.parts().len() != other.parts().len() => None,
            (Self::Tuple(_), Self::Tuple(_)) => Some(Self::Tuple(parts())),
            (Self::Named(one, _), Self::Named(other, _)) if one == other => {
                Some(Self::Named(one.clone(), parts()))
            }
            _ => None,
        }
    }

    /// As a type in the file's language.
    pub fn written(&self, dialect: Dialect) -> String {
        let ocaml = dialect == Dialect::OCaml;
        let part = |part: &Self| match part {
            Self::Mixed(_) if !matches!(self, Self::Named(..)) || ocaml => {
                format!("({})", part.written(dialect))
            }
            Self::Tuple(parts) if ocaml && !parts.is_empty() => {
                format!("({})", part.written(dialect))
            }
            _ => part.written(dialect),
        };
        let parts = |gap| Vec::from_iter(self.parts().iter().map(part)).join(gap);
        match self {
            Self::Unknown => "?".to_owned(),
            Self::OfRule(name) => name.clone(),
            Self::Mixed(_) => parts(" | "),
            Self::Tuple(none) if none.is_empty() => if ocaml { "unit" } else { "Unit" }.to_owned(),
            Self::Tuple(_) if ocaml => parts(" * "),
            Self::Tuple(_) => format!("({})", parts(", ")),
            Self::Named(name, arguments) => match (ocaml, arguments.len()) {
                (false, 0) => name.clone(),
                (false, _) => format!("{name}[{}]", parts(", ")),
                (true, 0) => in_ocaml(name),
                (true, 1) => format!("{} {}", parts(""), in_ocaml(name)),
                (true, _) => format!("({}) {}", parts(", "), in_ocaml(name)),
            },
        }
    }
}

fn in_ocaml(name: &str) -> String {
    match name {
        "Boolean" => "bool".to_owned(),
        "Double" => "float".to_owned(),
        "Int" | "Char" | "String" | "List" | "Option" => name.to_lowercase(),
        _ => name.to_owned(),
    }
}

fn is_universal(name: &str) -> bool {
    matches!(
        name,
        "Any" | "AnyRef" | "AnyVal" | "Object" | "Product" | "Serializable" | "Matchable"
    )
}

fn common_supertype<'p>(one: &str, other: &str, program: &'p Program) -> Option<&'p str> {
    let covers = |general: &str, name: &str| {
        program.constructors().any(|class| class.is_a(name) && class.is_a(general))
    };
    let classes = program.constructors().filter(|class| class.is_a(one));
    let mut names = classes.flat_map(|class| {
        class.supertypes.iter().rev().filter_map(Type::name).chain([class.name.as_str()])
    });
    names.find(|name| !is_universal(name) && covers(name, other))
}
