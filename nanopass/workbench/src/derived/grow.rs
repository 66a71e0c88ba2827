//! Grows a program by random changes.

use super::shapes::{Catalogue, Production, Shape};
use super::valid;
use nanopass::__private::{Form, Role};
use nanopass::{Ending, Grammar, Input, IrKind, Name, Outcome, Term, TermKind};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;

/// The most changes that are tried on one program, and the most nodes that it gets.
const MOST_ATTEMPTS: usize = 400;
const MOST_NODES: usize = 120;

/// The steps within which a program must end.
const BUDGET: u64 = 5_000;

/// A value of some [`Shape`]. Unlike a term, it says which nonterminal each node belongs to.
#[derive(Clone)]
enum Value {
    Node { nonterminal: usize, form: &'static Form, fields: Vec<Value> },
    Leaf(Term),
    Items(Vec<Value>),
}

/// A valid program, unless even the smallest are refused.
pub(super) fn grow(ir: IrKind, random: &mut TestRunner) -> Option<Term> {
    let Grammar::Tree(nonterminals) = ir.info().grammar else { return None };
    let catalogue = &Catalogue::of(nonterminals);
    let mut grower = Grower { catalogue, random, names: Vec::new(), graft: None };
    let trial =
        |program: &Value| valid(ir, &program.term()).map(|it| it.run(&Input::with_budget(BUDGET)));

    let seeds = (0..MOST_ATTEMPTS).map(|attempt| grower.node(0, attempt / 20));
    let (mut program, mut outcome) =
        seeds.filter_map(|seed| trial(&seed).map(|it| (seed, it))).next()?;
    let may_fault = grower.below(8) == 0;
    let attempts = MOST_ATTEMPTS / 8 + grower.below(MOST_ATTEMPTS * 7 / 8);
    for attempt in 0..attempts {
        let mut changed = program.clone();
        let count = changed.nodes();
        let position = grower.below(count);
        grower.names.clear();
        grower.change(&mut changed, &mut Some(position));
        let Some(new) = trial(&changed).filter(|_| changed.nodes() > count) else { continue };
        // A change that shows in the outcome is one in code that runs, so it is preferred.
        let is_wanted = new != outcome || grower.below(3) == 0;
        if is_wanted && ends_well(new.as_ref(), may_fault && attempt + 10 >= attempts) {
            (program, outcome) = (changed, new);
        }
        if count >= MOST_NODES {
            break;
        }
    }
    // This spells each form as its language does.
    ir.build(&program.term())?.as_tree()
}

fn ends_well(outcome: Option<&Outcome>, may_fault: bool) -> bool {
    outcome.is_none_or(|it| {
        it.ending == Ending::Finished || may_fault && matches!(it.ending, Ending::Fault(_))
    })
}

struct Grower<'a> {
    catalogue: &'a Catalogue,
    random: &'a mut TestRunner,
    /// The names that are bound on the way to the change, which are the likely ones to be in scope.
    names: Vec<Term>,
    /// The node that is being replaced. The new one may take it as a child.
    graft: Option<Value>,
}

impl Grower<'_> {
    /// Replaces the node that is `remaining` places further on in preorder.
    fn change(&mut self, value: &mut Value, remaining: &mut Option<usize>) {
        match (&mut *value, *remaining) {
            (_, None) | (Value::Leaf(_), _) => {}
            (Value::Items(items), _) => items.iter_mut().for_each(|it| self.change(it, remaining)),
            (&mut Value::Node { nonterminal, .. }, Some(0)) => {
                self.graft = Some(value.clone());
                (*value, *remaining) = (self.node(nonterminal, 2), None);
            }
            (Value::Node { form, fields, .. }, Some(count)) => {
                *remaining = Some(count - 1);
                let outer = self.names.len();
                for (field, value) in form.fields.iter().zip(&*fields) {
                    if field.scoping.is_some_and(|scoping| scoping.role == Role::Binds) {
                        value.binders(&mut self.names);
                    }
                }
                fields.iter_mut().for_each(|field| self.change(field, remaining));
                self.names.truncate(outer);
            }
        }
    }

    /// A node of at most this height, or else a lowest one. Taller forms are more likely.
    fn node(&mut self, nonterminal: usize, height: usize) -> Value {
        let catalogue = self.catalogue;
        let height = height.max(catalogue.least(&Shape::Node(nonterminal)).unwrap_or(0));
        let weight = |production: &Production| {
            let uses = |it: &nanopass::__private::Field| {
                it.scoping.is_some_and(|it| it.role == Role::Uses)
            };
            match catalogue.height(production).filter(|&least| least <= height) {
                None => 0,
                Some(_) if production.form.fields.iter().any(uses) => 2 * self.names.len().min(3),
                Some(1) if production.form.bare => 3,
                Some(least) => 2 * least - 1,
            }
        };
        let productions = &catalogue.productions[nonterminal];
        let mut weighted: Vec<_> =
            productions.iter().flat_map(|it| std::iter::repeat_n(it, weight(it))).collect();
        if weighted.is_empty() {
            weighted.extend(
                productions.iter().filter(|it| catalogue.height(it).is_some_and(|it| it <= height)),
            );
        }
        let Production { form, fields } = weighted[self.below(weighted.len())];
        let roles = form.fields.iter().map(|field| field.scoping.map_or(Role::Holds, |it| it.role));
        let fields =
            fields.iter().zip(roles).map(|(shape, role)| self.value(shape, role, height - 1));
        Value::Node { nonterminal, form, fields: fields.collect() }
    }

    fn value(&mut self, shape: &Shape, role: Role, height: usize) -> Value {
        let fits = |item: &Shape| self.catalogue.least(item).is_some_and(|least| least <= height);
        match shape {
            Shape::Node(wanted) => {
                let is_taken = self.below(2) == 0;
                let fits = |it: &mut Value| matches!(it, Value::Node { nonterminal, .. } if nonterminal == wanted);
                self.graft
                    .take_if(|it| is_taken && fits(it))
                    .unwrap_or_else(|| self.node(*wanted, height))
            }
            Shape::Leaf(examples) => Value::Leaf(self.leaf(examples, role)),
            Shape::List(item) => {
                let length = if fits(item) { [0, 1, 1, 1, 2, 2, 2, 3][self.below(8)] } else { 0 };
                Value::Items((0..length).map(|_| self.value(item, role, height)).collect())
            }
            Shape::Optional(item) if fits(item) && self.below(3) > 0 => {
                self.value(item, role, height)
            }
            Shape::Optional(_) => Value::Leaf(TermKind::Absent.into()),
            Shape::Tuple(items) => {
                let roles = std::iter::once(role).chain(std::iter::repeat(Role::Holds));
                Value::Items(
                    items
                        .iter()
                        .zip(roles)
                        .map(|(it, role)| self.value(it, role, height))
                        .collect(),
                )
            }
        }
    }

    fn leaf(&mut self, examples: &[Term], role: Role) -> Term {
        let example = examples[self.below(examples.len())].clone();
        match (role, &example.kind) {
            (Role::Uses | Role::Assigns, _) if !self.names.is_empty() => {
                let position = self.below(self.names.len());
                self.names[position].clone()
            }
            (Role::Binds, kind) => {
                // Symbols are few, so that they hide each other. A name is always new.
                let name = match kind {
                    TermKind::Name(name) => TermKind::Name(Name::fresh(name.text())).into(),
                    _ => example,
                };
                self.names.push(name.clone());
                name
            }
            _ => example,
        }
    }

    fn below(&mut self, bound: usize) -> usize {
        (0..bound).new_tree(self.random).expect("a range always has a value").current()
    }
}

impl Value {
    /// Every form is written with its name, which the parser accepts even for a bare one.
    fn term(&self) -> Term {
        match self {
            Value::Leaf(term) => term.clone(),
            Value::Items(items) => TermKind::List(items.iter().map(Value::term).collect()).into(),
            Value::Node { form, fields, .. } if form.is_transparent() => fields[0].term(),
            Value::Node { form, fields, .. } => {
                let mut terms = Vec::new();
                for (field, value) in form.fields.iter().zip(fields) {
                    match value {
                        Value::Items(items) if field.is_spliced() => {
                            terms.extend(items.iter().map(Value::term))
                        }
                        _ => terms.push(value.term()),
                    }
                }
                TermKind::Form(form.name.into(), terms).into()
            }
        }
    }

    fn nodes(&self) -> usize {
        match self {
            Value::Leaf(_) => 0,
            Value::Items(items) => items.iter().map(Value::nodes).sum(),
            Value::Node { fields, .. } => 1 + fields.iter().map(Value::nodes).sum::<usize>(),
        }
    }

    /// Adds the names that a binding field has, or gets from the nodes in it.
    fn binders(&self, names: &mut Vec<Term>) {
        match self {
            Value::Leaf(term) if matches!(term.kind, TermKind::Symbol(_) | TermKind::Name(_)) => {
                names.push(term.clone())
            }
            Value::Leaf(_) => {}
            Value::Items(items) => items.iter().for_each(|item| item.binders(names)),
            Value::Node { form, fields, .. } => {
                let fields = form.fields.iter().zip(fields);
                let passed_out =
                    fields.filter(|(field, _)| field.scoping.is_some_and(|it| it.binds_outside));
                passed_out.for_each(|(_, value)| value.binders(names));
            }
        }
    }
}
