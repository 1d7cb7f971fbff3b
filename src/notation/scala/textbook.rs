//! Recognising a file's own copy of the combinator library.
//!
//! The core primitives stay built in, so that each can be stepped through. A definition that has a
//! primitive's name but visibly does something else is the file's own, and runs as it is written.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowering;
use super::imports::Files;
use super::node::Node;
use super::scope::Term;
use crate::lang::{Combinator, Mode, RestForm, Type};
use crate::notation::outline::is_among;
use crate::source::Span;

/// All that the textbook's atoms on strings do.
const PLAIN_METHODS: &str = "head tail isEmpty nonEmpty length size startsWith splitAt take drop \
    substring charAt headOption stripPrefix findPrefixOf findPrefixMatchOf matched after end toString empty";
const PLAIN_FUNCTIONS: &str = "Set LazyList Stream List Seq Some Parser";

/// What a look over all the files shows, before any name is resolved.
pub(super) struct Style<'t> {
    pub mode: Mode,
    /// What the file's own `Parser` calls its `parse`.
    parse_name: &'t str,
    /// The type that it takes, unless that is a parameter.
    pub input: Option<Node<'t>>,
    /// Whether hand-written atoms get characters as a list, where their own types do not say.
    pub rest_is_list: bool,
    /// The classes that are read as objects.
    pub wrappers: FxHashMap<Span, &'t str>,
    classes: FxHashMap<&'t str, Node<'t>>,
    assigned: FxHashSet<&'t str>,
}

impl<'t> Style<'t> {
    pub fn of(files: &'t Files) -> Self {
        let (mut classes, mut assigned) = (FxHashMap::default(), FxHashSet::default());
        let (mut parses, mut lazy_list_signs, mut set_signs) = (Vec::new(), false, false);
        let wrappers = super::modules::wrappers(files);
        for node in files.roots().flat_map(Node::walk) {
            match node.kind() {
                "class_definition" | "trait_definition" if wrappers.contains_key(&node.span()) => {}
                "class_definition" | "trait_definition" | "type_definition" => {
                    classes.entry(node.defined_name()).or_insert(node);
                }
                "function_definition"
                    if node.defined_name() == "parse" && node.field("return_type").is_some() =>
                {
                    parses.push(node)
                }
                "assignment_expression" => {
                    assigned.extend(node.field("left").map(|it| it.head_of_path().name()))
                }
                "infix_expression"
                    if node
                        .field("operator")
                        .is_some_and(|it| super::operators::is_assignment(it.name())) =>
                {
                    assigned.extend(node.field("left").map(|it| it.head_of_path().name()));
                }
                "generic_type" if node.head().name() == "Parser" => {
                    let count = node.field("type_arguments").map_or(0, |it| it.children().len());
                    lazy_list_signs |= count == 1;
                    set_signs |= count == 2;
                }
                "call_expression" => {
                    lazy_list_signs |= node.field("function").is_some_and(|it| it.text() == "elem")
                }
                _ => {}
            }
        }
        let own = classes.get("Parser").and_then(|&class| own_parse(class));
        let mode_of = |result: Node| match result.head().name() {
            "Set" => Some(Mode::Set),
            "LazyList" | "Stream" | "List" | "Seq" | "Iterator" => Some(Mode::List),
            "Option" => Some(Mode::First),
            _ => None,
        };
        let returns_pairs = |result: &Node| result.walk().any(|it| it.is("tuple_type"));
        let of_atoms = parses.iter().filter_map(|it| it.field("return_type")).filter(returns_pairs);
        let mode = own.map(|(_, _, result)| result).into_iter().chain(of_atoms).find_map(mode_of);
        let is_parameter = |input: &Node| input.is("type_identifier") && input.text().len() < 3;
        let input = own.map(|(_, input, _)| input).filter(|input| !is_parameter(input));
        Self {
            mode: mode.unwrap_or(if lazy_list_signs { Mode::List } else { Mode::Set }),
            parse_name: own.map_or("parse", |(name, ..)| name),
            input,
            rest_is_list: input.map_or(!set_signs, |input| input.text() != "String"),
            wrappers,
            classes,
            assigned,
        }
    }

    pub fn method_name<'a>(&self, written: &'a str) -> &'a str {
        if written == self.parse_name { "parse" } else { written }
    }

    pub fn defines_class(&self, name: &str) -> bool {
        self.classes.contains_key(name) || self.wrappers.values().any(|it| *it == name)
    }

    pub fn is_assigned(&self, name: &str) -> bool {
        self.assigned.contains(name)
    }

    /// `declared` is the name of the type that a hand-written atom takes.
    pub fn rest_form(&self, declared: Option<&str>) -> RestForm {
        if declared.map_or(self.rest_is_list, Type::is_sequence) {
            RestForm::List
        } else {
            RestForm::Text
        }
    }

    /// For a method of parsers.
    pub fn is_core_method(&self, method: Node<'t>) -> bool {
        let name = method.defined_name();
        let lists = method.fields("parameters").into_iter().filter(|it| it.is("parameters"));
        let parameter = lists.flat_map(Node::children).next();
        let takes_function = parameter.is_some_and(|it| it.walk().any(|it| it.is("function_type")));
        match Combinator::of_method(name, 1) {
            Some(Combinator::Choice) => !self.is_selective(method),
            Some(Combinator::Sequence(_)) => !takes_function && !self.does_more_than_pair(method),
            Some(Combinator::Map) => takes_function && !self.builds_parser(parameter),
            Some(_) => takes_function,
            None => self.method_name(name) == "parse",
        }
    }

    /// Some libraries write bind as `==>`.
    fn builds_parser(&self, function: Option<Node<'t>>) -> bool {
        let result = function
            .and_then(|it| it.walk().find(|it| it.is("function_type"))?.field("return_type"));
        result.is_some_and(|result| result.head().name() == "Parser")
    }

    /// A definition, and the classes that it makes.
    fn with_classes(&self, node: Node<'t>) -> impl Iterator<Item = Node<'t>> {
        let body = node.field("body").into_iter().flat_map(Node::walk);
        let names = body.filter(|it| it.is_name() && !is_among(it.name(), "Parser ~"));
        let classes = names.filter_map(|name| self.classes.get(name.name()).copied());
        [node]
            .into_iter()
            .chain(classes.filter(|class| class.is("class_definition")))
            .flat_map(Node::walk)
    }

    /// Whether a choice tries its second parser only sometimes, unlike the textbook's.
    fn is_selective(&self, choice: Node<'t>) -> bool {
        let decides = |node: Node| {
            matches!(node.kind(), "if_expression" | "match_expression")
                || is_among(node.text(), "take headOption")
        };
        self.mode != Mode::First && self.with_classes(choice).any(decides)
    }

    /// Whether a sequence also skips spaces, say.
    fn does_more_than_pair(&self, sequence: Node<'t>) -> bool {
        let skips = |name: &str| {
            is_among(name, "trim strip stripLeading dropWhile ws")
                || ["space", "blank"].iter().any(|it| name.to_lowercase().contains(it))
        };
        self.with_classes(sequence).any(|node| node.is("identifier") && skips(node.name()))
    }

    pub fn spells_out_built_in(&self, node: Node<'t>) -> bool {
        let lists = node.fields("parameters").into_iter().chain(node.fields("class_parameters"));
        let parameters: Vec<_> =
            lists.filter(|it| !it.is("type_parameters")).take(1).flat_map(Node::children).collect();
        let reads_text = || {
            node.parents()
                .iter()
                .any(|(parent, _)| parent.text().replace(' ', "").starts_with("Parser[String,"))
        };
        let is_hand_written = || {
            let body = node.field("body").or(node.field("value")).map(Node::bare);
            body.is_some_and(|body| body.text().trim_start_matches("new ").starts_with("Parser"))
        };
        match (node.kind(), node.defined_name(), &parameters[..]) {
            ("class_definition" | "object_definition", "~", _) => true,
            ("class_definition", "AltParser", [_, _]) => !self.is_selective(node),
            ("class_definition", "SeqParser", [_, _]) => !self.does_more_than_pair(node),
            ("class_definition", "MapParser" | "FunParser", [_, _]) => true,
            (
                "class_definition",
                "CharParser" | "StrParser" | "StringParser" | "RegexParser",
                [only],
            ) => {
                let wanted = if node.defined_name().starts_with("Str") {
                    "String"
                } else {
                    node.defined_name().trim_end_matches("Parser")
                };
                only.field("type").is_some_and(|ty| ty.head().name() == wanted)
                    && reads_text()
                    && is_plain(node)
            }
            ("function_definition", "defer", [only]) => {
                only.walk().any(|it| it.is("lazy_parameter_type"))
            }
            ("function_definition", "success" | "unit", [_])
            | ("function_definition" | "val_definition", "failure", []) => {
                is_hand_written() && is_plain(node)
            }
            ("function_definition" | "val_definition", "item", []) => {
                is_hand_written()
                    && is_plain(node)
                    && node.walk().filter(|it| is_among(it.text(), ":: #:: tail")).count() == 1
                    && !node.walk().any(|it| it.is("guard") || it.is("case_class_pattern"))
            }
            _ => false,
        }
    }
}

/// The name, the input type and the result type of the function that is a parser's essence.
fn own_parse(class: Node<'_>) -> Option<(&str, Node<'_>, Node<'_>)> {
    let fields = class.fields("class_parameters").into_iter().flat_map(Node::children);
    let mut candidates =
        fields.chain(class.is("type_definition").then_some(class)).chain(class.members());
    candidates.find_map(|member| {
        let name = if member.is("type_definition") { "parse" } else { member.defined_name() };
        match member.kind() {
            "class_parameter" | "val_declaration" | "type_definition" => {
                let function = member.field("type")?;
                Some((
                    name,
                    function.field("parameter_types")?.first()?,
                    function.field("return_type")?,
                ))
            }
            "function_declaration" | "function_definition"
                if member.field("body").is_none() || name == "parse" =>
            {
                Some((
                    name,
                    member.field("parameters")?.first()?.field("type")?,
                    member.field("return_type")?,
                ))
            }
            _ => None,
        }
    })
}

/// Whether an atom uses only what the textbook's does, so that it cannot skip spaces or fold case.
fn is_plain(atom: Node<'_>) -> bool {
    atom.walk().all(|node| match node.kind() {
        "field_expression" => {
            node.field("field").is_some_and(|it| is_among(it.name(), PLAIN_METHODS))
        }
        "call_expression" => node
            .field("function")
            .is_some_and(|it| !it.is_name() || is_among(it.name(), PLAIN_FUNCTIONS)),
        "infix_expression" => {
            node.field("operator").is_some_and(|it| is_among(it.name(), "== != && > >= -> #::"))
        }
        "string" | "character_literal" | "integer_literal" => is_among(node.text(), "\"\" 0 1"),
        _ => true,
    })
}

impl<'t> Lowering<'t> {
    pub(super) fn declare_spelled_out(&mut self, node: Node<'t>) {
        let name = node.defined_name();
        self.bind(name, Term::Library(name.into()), node.span());
        if name == "~" {
            self.name_parts_of_pairs(node);
        } else if node.is("class_definition") {
            self.scopes[self.scope.0]
                .types
                .insert(name, super::scope::TypeTerm::Is(Type::named("Parser")));
        }
    }
}
