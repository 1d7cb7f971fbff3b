//! Types as a file declares them. Nothing checks them; they choose conversions and hint at shapes.

use std::fmt;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Type {
    /// Not declared, or a type parameter.
    #[default]
    Unknown,
    /// `Int`, `List[Token]`, `Parser[String, Int]`, with aliases expanded.
    Named(Box<str>, Vec<Type>),
    /// Also `A ~ B`.
    Tuple(Vec<Type>),
    Function(Vec<Type>, Box<Type>),
}

impl Type {
    pub fn named(name: &str) -> Self {
        Self::Named(name.into(), Vec::new())
    }

    pub fn name(&self) -> Option<&str> {
        match self {
            Self::Named(name, _) => Some(name),
            _ => None,
        }
    }

    pub fn is(&self, name: &str) -> bool {
        self.name() == Some(name)
    }

    /// Every kind of sequence is a list here.
    pub fn is_sequence(name: &str) -> bool {
        matches!(
            name,
            "List"
                | "Seq"
                | "Vector"
                | "Array"
                | "LazyList"
                | "Stream"
                | "IndexedSeq"
                | "Iterable"
                | "Iterator"
                | "Range"
        )
    }

    pub fn arguments(&self) -> &[Self] {
        match self {
            Self::Named(_, arguments) | Self::Tuple(arguments) => arguments,
            _ => &[],
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |all: &[Self]| all.iter().map(Self::to_string).collect::<Vec<_>>().join(", ");
        match self {
            Self::Unknown => write!(out, "?"),
            Self::Named(name, arguments) if arguments.is_empty() => write!(out, "{name}"),
            Self::Named(name, arguments) => write!(out, "{name}[{}]", list(arguments)),
            Self::Tuple(parts) => write!(out, "({})", list(parts)),
            Self::Function(parameters, result) => write!(out, "({}) => {result}", list(parameters)),
        }
    }
}
