//! The combinators as a textbook writes them, with no sharing, and a log of their steps.

use crate::lang::{Atom, Keep, Kind, Machine, Mode, Parser, ParserNode, Value};

/// A step as the tests compare it.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Logged {
    pub depth: usize,
    pub parser: String,
    pub at: usize,
    pub kind: &'static str,
    pub pair: Option<(String, usize)>,
}

/// The evaluation was still going after the steps that it was allowed.
#[derive(Debug)]
pub(super) struct OutOfSteps;

type Pair = (Value, usize);
type Done = Result<(), OutOfSteps>;
/// What receives each pair. In `list` mode it runs before the next pair is computed.
type Consumer<'k> = &'k mut dyn FnMut(&mut Textbook, Pair) -> Done;

pub(super) struct Textbook {
    pub machine: Machine,
    pub mode: Mode,
    pub input: String,
    pub log: Vec<Logged>,
    pub most_steps: usize,
}

#[derive(Clone, Copy)]
struct Call {
    depth: usize,
    parser: Parser,
    at: usize,
}

impl Textbook {
    pub fn parse(
        &mut self,
        parser: Parser,
        at: usize,
        depth: usize,
        consume: Consumer<'_>,
    ) -> Done {
        stacker::maybe_grow(1 << 18, 1 << 24, || {
            let call = Call { depth, parser: self.machine.resolve(parser).unwrap(), at };
            match self.machine.heap.parser(call.parser).kind {
                Kind::Atom(atom) => {
                    let found = self.atom(atom, call);
                    self.step(call, if found.is_some() { "match" } else { "fail" }, found)?;
                    found.map_or(Ok(()), |pair| consume(self, pair))
                }
                _ if self.mode == Mode::List => self.lazily(call, consume),
                _ => self.eagerly(call)?.into_iter().try_for_each(|pair| consume(self, pair)),
            }
        })
    }

    fn lazily(&mut self, call: Call, consume: Consumer<'_>) -> Done {
        self.step(call, "enter", None)?;
        self.combine(call, &mut |this, pair| {
            this.step(call, "join", Some(pair))?;
            this.step(call, "yield", Some(pair))?;
            consume(this, pair)?;
            this.step(call, "resume", None)
        })?;
        self.step(call, "return", None)
    }

    fn eagerly(&mut self, call: Call) -> Result<Vec<Pair>, OutOfSteps> {
        let mut pairs = Vec::new();
        self.step(call, "enter", None)?;
        self.combine(call, &mut |this, pair| {
            if pairs.contains(&pair) {
                return this.step(call, "merge", Some(pair));
            }
            pairs.push(pair);
            this.step(call, "join", Some(pair))
        })?;
        self.step(call, "return", None)?;
        Ok(pairs)
    }

    fn combine(&mut self, call: Call, give: Consumer<'_>) -> Done {
        let ParserNode { kind, site, .. } = *self.machine.heap.parser(call.parser);
        let (at, depth) = (call.at, call.depth + 1);
        match kind {
            Kind::Choice(choice) => {
                let alternatives: Vec<_> = self.machine.heap.alternatives(choice).collect();
                for (index, &alternative) in alternatives.iter().enumerate() {
                    let mut found = None;
                    self.parse(alternative, at, depth, &mut |this, pair| {
                        give(this, *found.insert(pair))
                    })?;
                    if found.is_some() && self.mode == Mode::First {
                        return if index + 1 < alternatives.len() {
                            self.step(call, "skip", found)
                        } else {
                            Ok(())
                        };
                    }
                }
                Ok(())
            }
            Kind::Sequence { left, right, keep } => {
                self.parse(left, at, depth, &mut |this, (one, middle)| {
                    this.parse(right, middle, depth, &mut |this, (other, rest)| {
                        let value = match keep {
                            Keep::Both => this.machine.heap.tuple(&[one, other]),
                            Keep::Left => one,
                            Keep::Right => other,
                            Keep::Cons => this.machine.heap.cons(one, other),
                        };
                        give(this, (value, rest))
                    })
                })
            }
            Kind::Many(item) => {
                let again = self.machine.heap.add_parser(ParserNode { kind, site, rule: None });
                let mut found = false;
                self.parse(item, at, depth, &mut |this, (head, middle)| {
                    found = true;
                    this.parse(again, middle, depth, &mut |this, (tail, rest)| {
                        let list = this.machine.heap.cons(head, tail);
                        give(this, (list, rest))
                    })
                })?;
                if found && self.mode == Mode::First {
                    Ok(())
                } else {
                    give(self, (Value::NIL, at))
                }
            }
            Kind::Map { inner, action } => {
                self.parse(inner, at, depth, &mut |this, (value, rest)| {
                    let value = this.machine.apply(action, value, site).unwrap();
                    give(this, (value, rest))
                })
            }
            Kind::Filter { inner, test } => self.parse(inner, at, depth, &mut |this, pair| {
                let passes = this.machine.apply(test, pair.0, site).unwrap() == Value::TRUE;
                if passes { give(this, pair) } else { this.step(call, "reject", Some(pair)) }
            }),
            Kind::Bind { inner, build } => self.parse(inner, at, depth, &mut |this, pair| {
                let built = this.machine.apply(build, pair.0, site).unwrap();
                let next = this.machine.as_parser(built, site).unwrap();
                this.step(call, "bind", Some(pair))?;
                this.parse(next, pair.1, depth, give)
            }),
            Kind::Atom(_) | Kind::Deferred(_) => unreachable!(),
        }
    }

    fn atom(&self, atom: Atom, Call { at, .. }: Call) -> Option<Pair> {
        let rest = &self.input[at..];
        let item = rest.chars().next().map(|first| (Value::from(first), at + first.len_utf8()));
        match atom {
            Atom::Literal(text) => Some((
                text,
                self.input.len() - rest.strip_prefix(self.machine.heap.as_text(text)?)?.len(),
            )),
            Atom::Any => item,
            Atom::Exactly(wanted) => item.filter(|&(found, _)| found == wanted),
            Atom::Success(value) => Some((value, at)),
            Atom::Failure => None,
            other => unreachable!("the generated grammars have no {other:?}"),
        }
    }

    fn step(
        &mut self,
        Call { depth, parser, at }: Call,
        kind: &'static str,
        pair: Option<Pair>,
    ) -> Done {
        if self.log.len() == self.most_steps {
            return Err(OutOfSteps);
        }
        self.log.push(Logged::new(&self.machine, depth, parser, at, kind, pair));
        Ok(())
    }
}

impl Logged {
    pub fn new(
        machine: &Machine,
        depth: usize,
        parser: Parser,
        at: usize,
        kind: &'static str,
        pair: Option<Pair>,
    ) -> Self {
        let ParserNode { site, rule, .. } = machine.heap.parser(parser);
        let parser = format!("{:?} {:?}", site.range(), rule.map(|rule| rule.definition));
        Self {
            depth,
            parser,
            at,
            kind,
            pair: pair.map(|(value, rest)| (machine.printer().brief(value, 200), rest)),
        }
    }
}
