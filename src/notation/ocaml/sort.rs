//! As much of a type as it takes to tell parsers and lexers from other definitions.

use super::Lowering;
use super::scope::{Entity, Space};
use super::syntax::{Abstraction, Syntax};

/// How far into a function its parameter is looked for. Nested functions are each searched.
const NODES_SEARCHED: usize = 1_000;

/// A function of so many arguments. A parser is one of one argument, the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Sort {
    pub arguments: usize,
    /// What its last argument is.
    pub takes: Takes,
    pub gives: Gives,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Takes {
    #[default]
    Unknown,
    Text,
    List,
}

/// Of several branches, the later variant tells more.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gives {
    #[default]
    Unknown,
    List,
    /// A value and a rest, from a function that is written by hand.
    Pair,
    /// The same, from combinators.
    Parsed,
}

impl Sort {
    pub const fn new(arguments: usize, takes: Takes, gives: Gives) -> Self {
        Self { arguments, takes, gives }
    }

    /// Of what is a parser once it has some operands.
    pub const fn combinator(operands: usize) -> Self {
        Self::new(operands + 1, Takes::List, Gives::Parsed)
    }

    pub fn is_parser(self) -> bool {
        self.arguments == 1 && self.gives >= Gives::Pair && self.takes == Takes::List
    }

    pub fn applied(self, arguments: usize) -> Self {
        self.arguments
            .checked_sub(arguments)
            .map_or(Self::default(), |arguments| Self { arguments, ..self })
    }
}

impl Entity {
    pub fn sort(&self) -> Sort {
        match self {
            Self::Global(_, sort)
            | Self::Local(_, sort)
            | Self::Thunk(_, sort)
            | Self::Sorted(sort) => *sort,
            Self::Primitive(primitive) => primitive.sort(),
            _ => Sort::default(),
        }
    }
}

impl Lowering {
    /// Of an expression or a `let` binding.
    pub fn sort(&mut self, node: Syntax) -> Sort {
        if let Some(&known) = self.sorts.get(&node.id()) {
            return known;
        }
        let sort = self.scoped(|this| this.find_sort(node));
        self.sorts.insert(node.id(), sort);
        sort
    }

    /// Each pass tells the members of a `let rec` more about each other.
    pub fn group_sorts(&mut self, bindings: &[Syntax], passes: usize) -> Vec<Sort> {
        let mut sorts = vec![Sort::default(); bindings.len()];
        for _ in 0..passes {
            self.sorts.clear();
            self.scoped(|this| {
                bindings
                    .iter()
                    .zip(&sorts)
                    .for_each(|(binding, sort)| this.assume(*binding, *sort));
                for (binding, sort) in bindings.iter().zip(&mut sorts).rev() {
                    *sort = this.sort(*binding);
                    this.assume(*binding, *sort);
                }
            });
        }
        sorts
    }

    fn assume(&mut self, binding: Syntax, sort: Sort) {
        let pattern = binding.field("pattern").unwrap_or(binding);
        match pattern.variable() {
            Some(name) => self.scope.bind(Space::Value, name, Entity::Sorted(sort)),
            None => self.hide(pattern),
        }
    }

    fn hide(&mut self, pattern: Syntax) {
        for name in pattern.bound_names() {
            self.scope.bind(Space::Value, name.name(), Entity::Sorted(Sort::default()));
        }
    }

    /// Brings what a `let … in` defines into scope, as far as sorts go.
    pub fn assume_definitions(&mut self, expression: Syntax) {
        let Some(definition) = expression.children().into_iter().next() else { return };
        match definition.kind() {
            "value_definition" => {
                definition.children_of_kind("let_binding").into_iter().for_each(|binding| {
                    let sort = self.sort(binding);
                    self.assume(binding, sort);
                })
            }
            "open_module" => self.open_if_known(definition.part("module")),
            _ => {}
        }
    }

    fn find_sort(&mut self, node: Syntax) -> Sort {
        let value = |gives| Sort { gives, ..Sort::default() };
        if let Some(abstraction) = node.abstraction() {
            return self.abstraction_sort(abstraction);
        }
        if let Some(branches) = node.branches() {
            if node.kind() == "let_expression" {
                self.assume_definitions(node);
            }
            return self.best(branches);
        }
        if let Some(application) = node.application() {
            let is_pair = |argument: &Syntax| {
                argument.bare().kind() == "tuple_expression"
                    && argument.bare().children().len() == 2
            };
            return match (application.function.name(), &application.arguments[..]) {
                ("Some", [argument]) if is_pair(argument) => value(Gives::Pair),
                // A list of parsers folded into one.
                ("fold_left" | "fold_right", [join, _, _, input @ ..]) => {
                    self.sort(*join).applied(2 + input.len())
                }
                ("force", [inner]) => self.sort(*inner),
                (_, [inner]) if self.is_wrapper(application.function) => self.sort(*inner),
                (_, arguments) => self.sort(application.function).applied(arguments.len()),
            };
        }
        match node.kind() {
            "let_expression" => node
                .binding_operator()
                .map_or(Sort::default(), |operator| self.sort(operator).applied(2)),
            "lazy_expression" => self.sort(node.part("expression")),
            "local_open_expression" => {
                self.open_if_known(node.children()[0]);
                self.sort(node.part("expression"))
            }
            "list_expression" if matches!(node.children()[..], [only] if only.bare().kind() == "tuple_expression") => {
                value(Gives::Pair)
            }
            "list_expression" | "cons_expression" | "empty_list" => value(Gives::List),
            kind if kind == "value_path" || kind.ends_with("_operator") => {
                self.find(Space::Value, node).map_or(Sort::default(), |entity| entity.sort())
            }
            _ => Sort::default(),
        }
    }

    fn best(&mut self, branches: Vec<Syntax>) -> Sort {
        branches
            .into_iter()
            .map(|branch| self.sort(branch))
            .max_by_key(|sort| sort.gives)
            .unwrap_or_default()
    }

    fn abstraction_sort(&mut self, abstraction: Abstraction) -> Sort {
        let Abstraction { whole, parameters, body } = abstraction;
        if whole.kind() == "function_expression" {
            let on_list = whole
                .children_of_kind("match_case")
                .iter()
                .any(|case| case.part("pattern").is_list_pattern());
            let result = self.best(whole.case_bodies());
            let takes = if result.arguments == 0 && on_list { Takes::List } else { result.takes };
            return Sort { arguments: result.arguments + 1, takes, ..result };
        }
        parameters.iter().for_each(|parameter| self.hide(parameter.part("pattern")));
        let declared_parser = whole
            .field("type")
            .is_some_and(|it| it.kind() == "constructed_type" && it.text().ends_with("parser"));
        let result = match self.sort(body) {
            Sort { gives: Gives::Unknown, .. } if declared_parser => Sort::combinator(0),
            result => result,
        };
        let takes = match parameters.last() {
            Some(last) if result.arguments == 0 => self.takes(*last, body),
            _ => result.takes,
        };
        Sort { arguments: parameters.len() + result.arguments, takes, ..result }
    }

    /// What the uses of a parameter show it to be.
    fn takes(&mut self, parameter: Syntax, body: Syntax) -> Takes {
        let Some(name) = parameter.variable() else { return Takes::Unknown };
        match parameter.part("pattern").field("type").map(Syntax::text) {
            Some("string") => return Takes::Text,
            Some(declared) if declared.ends_with("list") => return Takes::List,
            _ => {}
        }
        let mut shown = body.descendants().take(NODES_SEARCHED).map(|node| {
            match (node.kind(), node.application()) {
                ("string_get_expression", _) if node.part("sequence").is_variable(name) => {
                    Takes::Text
                }
                ("match_expression", _) if node.part("expression").is_variable(name) => {
                    let cases = node.children_of_kind("match_case");
                    if cases.iter().any(|case| case.part("pattern").is_list_pattern()) {
                        Takes::List
                    } else {
                        Takes::Unknown
                    }
                }
                ("match_expression", _) if is_run_on(node, name) && !self.parses_strings => {
                    Takes::List
                }
                (_, Some(call))
                    if call.arguments.iter().any(|argument| argument.is_variable(name)) =>
                {
                    if call.function.text().starts_with("String.")
                        && call.arguments[0].is_variable(name)
                        && call.function.name() != "make"
                    {
                        return Takes::Text;
                    }
                    if self.sort(node) == Sort::combinator(0).applied(1)
                        && call.arguments.last().is_some_and(|last| last.is_variable(name))
                    {
                        return Takes::List;
                    }
                    let sort = self.sort(call.function);
                    let last = call.arguments.len() == sort.arguments
                        && call.arguments[sort.arguments - 1].is_variable(name);
                    let against_empty =
                        call.arguments.iter().any(|argument| argument.kind() == "empty_list");
                    if last {
                        sort.takes
                    } else if against_empty && call.function.text() == "=" {
                        Takes::List
                    } else {
                        Takes::Unknown
                    }
                }
                _ => Takes::Unknown,
            }
        });
        shown.find(|takes| *takes != Takes::Unknown).unwrap_or_default()
    }
}

/// `match p input with Some (x, rest) -> …`
fn is_run_on(matching: Syntax, input: &str) -> bool {
    let call = matching.part("expression").bare().application();
    let is_pair = |case: &Syntax| {
        let pattern = case.part("pattern").bare();
        pattern.text().starts_with("Some")
            && pattern.field("pattern").is_some_and(|inner| inner.bare().kind() == "tuple_pattern")
    };
    call.is_some_and(|call| call.arguments.last().is_some_and(|last| last.is_variable(input)))
        && matching.children_of_kind("match_case").iter().any(is_pair)
}
