//! A lowered file. A reader fills it in; from then on it is immutable, and shared by every run.

use rustc_hash::FxHashMap;

use super::regex::RegexCache;
use super::{Dialect, Expr, ExprKind, FnId, Function, Lambda, Local, Type};
use crate::source::{Sources, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct DefId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct CtorId(pub u32);

impl CtorId {
    pub const NONE: Self = Self(0);
    pub const SOME: Self = Self(1);
    pub const LEFT: Self = Self(2);
    pub const RIGHT: Self = Self(3);
    /// Every built-in kind of exception: its message, and the name of its class.
    pub const EXCEPTION: Self = Self(4);
    pub const SUCCESS: Self = Self(5);
    pub const FAILURE: Self = Self(6);
    /// What a file's own interpolator extends: the list of the parts around the holes.
    pub const STRING_CONTEXT: Self = Self(7);
    pub const NULL: Self = Self(8);
}

#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub name: String,
    pub name_span: Span,
    /// The whole definition.
    pub span: Span,
    /// The type of its value. A function's types are on its [`Lambda`].
    pub declared: Type,
    /// A Scala `val` without `lazy`. It is evaluated as if it had one.
    pub plain_val: bool,
    /// A function without parameters. A local definition has none: it only lends its name.
    pub body: Option<FnId>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Constructor {
    pub name: String,
    /// The fields that print. A value may hold more after them: what its class captured.
    pub fields: Vec<Field>,
    /// All of them, nearest first. For an OCaml variant, its type.
    pub supertypes: Vec<Type>,
    /// Inherited ones too, after its own.
    pub methods: Vec<Method>,
    /// The name that a value takes when it is used as a parser.
    pub definition: Option<DefId>,
}

impl Constructor {
    pub fn is_a(&self, name: &str) -> bool {
        self.name == name || self.supertypes.iter().any(|supertype| supertype.is(name))
    }

    /// `None` unless its values are hand-written parsers.
    pub fn parse_method(&self) -> Option<&Method> {
        self.methods.iter().find(|method| method.name == "parse" && self.is_a("Parser"))
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Field {
    pub name: String,
    pub declared: Type,
}

/// A definition whose value is a function that takes the receiver first.
#[derive(Clone, Debug)]
pub(crate) struct Method {
    pub name: String,
    pub function: DefId,
    /// Of an extension, the type that it extends.
    pub receiver: Type,
}

/// An implicit conversion or class.
#[derive(Clone, Debug)]
pub(crate) struct Conversion {
    pub from: Type,
    pub to: Type,
    pub function: DefId,
}

#[derive(Debug)]
pub(crate) struct Program {
    pub sources: Sources,
    pub dialect: Dialect,
    /// Methods added to types from outside.
    pub extensions: Vec<Method>,
    pub conversions: Vec<Conversion>,
    /// An OCaml parser that is applied to an input gives a list of pairs, and not an option.
    pub parsers_give_lists: bool,
    definitions: Vec<Definition>,
    constructors: Vec<Constructor>,
    constructor_names: FxHashMap<String, CtorId>,
    pub(super) functions: Vec<Function>,
    locals: u32,
    pub(super) regexes: RegexCache,
}

impl Program {
    pub fn new(sources: Sources, dialect: Dialect) -> Self {
        let built_in = [
            ("None", None, "Option"),
            ("Some", Some("value"), "Option"),
            ("Left", Some("value"), "Either"),
            ("Right", Some("value"), "Either"),
            ("Exception", Some("getMessage"), "Throwable"),
            ("Success", Some("value"), "Try"),
            ("Failure", Some("exception"), "Try"),
            ("StringContext", Some("parts"), "AnyRef"),
            ("null", None, "Null"),
        ];
        let constructors = built_in.map(|(name, field, supertype)| Constructor {
            name: name.into(),
            fields: Vec::from_iter(
                field.map(|name| Field { name: name.into(), ..Field::default() }),
            ),
            supertypes: vec![Type::named(supertype)],
            ..Constructor::default()
        });
        let mut program = Self {
            sources,
            dialect,
            extensions: Vec::new(),
            conversions: Vec::new(),
            parsers_give_lists: false,
            definitions: Vec::new(),
            constructors: constructors.into(),
            constructor_names: FxHashMap::default(),
            functions: Vec::new(),
            locals: 0,
            regexes: RegexCache::default(),
        };
        let nowhere = Span::default();
        program
            .wrap(1, nowhere, |value| Expr::new(ExprKind::Construct(CtorId::SOME, value), nowhere));
        let [first, second] = [(); 2].map(|()| Expr::local(program.local(), nowhere));
        program.wrap(1, nowhere, |value| second.call(vec![first.call(value, nowhere)], nowhere));
        program
    }

    pub fn declare(&mut self, name: &str, name_span: Span, span: Span) -> DefId {
        let (name, declared) = (name.to_owned(), Type::Unknown);
        let definition =
            Definition { name, name_span, span, declared, plain_val: false, body: None };
        self.definitions.push(definition);
        DefId(self.definitions.len() as u32 - 1)
    }

    /// For a definition with parameters, `value` is a [`lambda`](Self::lambda) that bears its name.
    pub fn define(&mut self, id: DefId, value: Expr) {
        let span = self.definition(id).span;
        self.define_as(id, Lambda::new(Vec::new(), value, span).named(id));
    }

    /// As [`define`](Self::define), but a parser does not take the definition's name: for an
    /// expression from the command line, or an entry such as `sum ()`.
    pub fn define_anonymous(&mut self, id: DefId, value: Expr) {
        let span = self.definition(id).span;
        self.define_as(id, Lambda::new(Vec::new(), value, span));
    }

    fn define_as(&mut self, id: DefId, lambda: Lambda) {
        self.definition_mut(id).body = Some(self.add_function(lambda, true).0);
    }

    pub fn definition(&self, id: DefId) -> &Definition {
        &self.definitions[id.0 as usize]
    }

    pub fn definition_mut(&mut self, id: DefId) -> &mut Definition {
        &mut self.definitions[id.0 as usize]
    }

    pub fn definitions(&self) -> impl ExactSizeIterator<Item = (DefId, &Definition)> {
        (0..self.definitions.len() as u32).map(DefId).zip(&self.definitions)
    }

    /// The expression that a definition was given.
    pub fn body(&self, id: DefId) -> Option<&Expr> {
        self.definition(id).body.map(|function| &self.function(function).lambda.body)
    }

    pub fn add_constructor(&mut self, constructor: Constructor) -> CtorId {
        let id = CtorId(self.constructors.len() as u32);
        self.constructor_names.insert(constructor.name.clone(), id);
        self.constructors.push(constructor);
        id
    }

    pub fn constructor(&self, id: CtorId) -> &Constructor {
        &self.constructors[id.0 as usize]
    }

    pub fn constructors(&self) -> impl Iterator<Item = &Constructor> {
        self.constructors.iter()
    }

    /// The latest of that name.
    pub fn constructor_named(&self, name: &str) -> Option<&Constructor> {
        self.constructor_names.get(name).map(|&id| self.constructor(id))
    }

    pub fn constructor_mut(&mut self, id: CtorId) -> &mut Constructor {
        &mut self.constructors[id.0 as usize]
    }

    pub fn constructor_name(&self, id: CtorId) -> &str {
        &self.constructor(id).name
    }

    #[inline]
    pub fn function(&self, id: FnId) -> &Function {
        &self.functions[id.0 as usize]
    }

    /// A new variable. The reader keeps track of its name; captures are worked out from its uses.
    pub fn local(&mut self) -> Local {
        self.locals += 1;
        Local { id: self.locals, slot: 0 }
    }
}
