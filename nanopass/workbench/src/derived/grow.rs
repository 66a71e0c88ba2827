//! Grows a program by random changes.

use super::shapes::{Catalogue, Production, Shape};
use super::valid;
use super::value::{Value, role};
use nanopass::__private::Role;
use nanopass::{Ending, Grammar, Input, IrKind, Name, Outcome, Term, TermKind};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;

/// The most changes that are tried on one program, and the most nodes that it gets.
const MOST_ATTEMPTS: usize = 400;
const MOST_NODES: usize = 120;

/// How often the children of a new node are drawn before it is given up. Few suit an operator such as
/// `-`, so without this it would hardly ever occur.
const MOST_DRAWS: usize = 16;

/// How many small nodes are tried in the place of one, to see whether the outcome depends on it.
const PROBES: usize = 4;

/// The steps within which a program must end.
const BUDGET: u64 = 5_000;

/// A valid program, unless even the smallest are refused.
pub(super) fn grow(ir: IrKind, random: &mut TestRunner) -> Option<Term> {
    let Grammar::Tree(nonterminals) = ir.info().grammar else { return None };
    let catalogue = &Catalogue::of(nonterminals);
    let mut grower = Grower { ir, catalogue, random, names: Vec::new(), graft: None };

    let mut seeds = (0..MOST_ATTEMPTS).map(|attempt| grower.node(0, attempt / 20));
    let mut best = seeds.find_map(|seed| Trial::of(ir, seed))?;
    let may_fault = grower.below(8) == 0;
    let attempts = MOST_ATTEMPTS / 8 + grower.below(MOST_ATTEMPTS * 7 / 8);
    for attempt in 0..attempts {
        if best.program.size() >= MOST_NODES {
            break;
        }
        best = grower.change(&best, may_fault && attempt + 10 >= attempts).unwrap_or(best);
    }
    // This spells each form as its language does.
    ir.build(&best.program.term())?.as_tree()
}

/// A valid program, and what it does if its IR can be run.
struct Trial {
    program: Value,
    outcome: Option<Outcome>,
}

impl Trial {
    fn of(ir: IrKind, program: Value) -> Option<Trial> {
        let built = valid(ir, &program.term()).filter(|_| !program.binds_twice())?;
        Some(Trial { program, outcome: built.run(&Input::with_budget(BUDGET)) })
    }

    fn ends_well(&self, may_fault: bool) -> bool {
        self.outcome.as_ref().is_none_or(|it| {
            it.ending == Ending::Finished || may_fault && matches!(it.ending, Ending::Fault(_))
        })
    }
}

struct Grower<'a> {
    ir: IrKind,
    catalogue: &'a Catalogue,
    random: &'a mut TestRunner,
    /// The names that are bound on the way to the change, which are the likely ones to be in scope.
    names: Vec<Term>,
    /// The node that is being replaced. The new one may take it as a child.
    graft: Option<Value>,
}

impl Grower<'_> {
    /// Puts a larger node in the place of some node of `old`, unless that turns out badly.
    fn change(&mut self, old: &Trial, may_fault: bool) -> Option<Trial> {
        let size = old.program.size();
        let position = self.below(size);
        let mut sketch: Option<Value> = None;
        let (new, kept) = (0..MOST_DRAWS).find_map(|_| {
            let mut program = old.program.clone();
            let (node, nonterminal) = self.visit(&mut program, position);
            let replaced = node.term();
            self.graft = Some(node.clone());
            *node = match sketch.take() {
                Some(sketch) => self.redraw(sketch),
                None => self.node(nonterminal, 2),
            };
            sketch = Some(node.clone());
            let kept = position + node.position_of(&replaced).unwrap_or(0);
            let new = (program.size() > size).then(|| Trial::of(self.ir, program))??;
            new.ends_well(may_fault).then_some((new, kept))
        })?;

        // Code tests little if nothing depends on it, or only whether it is true. So the new node, or
        // what it has kept of the old one, should show in the outcome.
        let odds = match self.outcomes_by(&new, kept) {
            None | Some(3..) => 1,
            Some(2) => 3,
            Some(_) if new.outcome == old.outcome => 30,
            Some(_) => return None,
        };
        (self.below(odds) == 0).then_some(new)
    }

    /// How many outcomes a few replacements of the node at `position` lead to, the present one included.
    fn outcomes_by(&mut self, trial: &Trial, position: usize) -> Option<usize> {
        let mut outcomes = vec![trial.outcome.clone()?];
        for _ in 0..PROBES {
            let mut probe = trial.program.clone();
            let (node, nonterminal) = self.visit(&mut probe, position);
            *node = self.node(nonterminal, 0);
            let outcome = Trial::of(self.ir, probe).and_then(|probe| probe.outcome);
            outcomes.extend(outcome.filter(|outcome| !outcomes.contains(outcome)));
        }
        Some(outcomes.len())
    }

    /// Turns to the node at `position`, and gives it with its nonterminal.
    fn visit<'v>(&mut self, program: &'v mut Value, position: usize) -> (&'v mut Value, usize) {
        (self.names, self.graft) = (Vec::new(), None);
        let node = program.node_at(position, &mut self.names);
        let Value::Node { nonterminal, .. } = *node else { unreachable!("it is a node") };
        (node, nonterminal)
    }

    /// A node with the form and the operator of `sketch`, and all else new.
    fn redraw(&mut self, mut sketch: Value) -> Value {
        if let Value::Node { nonterminal, form, fields } = &mut sketch {
            let mut productions = self.catalogue.productions[*nonterminal].iter();
            let production = productions.find(|it| std::ptr::eq(it.form, *form));
            let shapes = production.into_iter().flat_map(|it| &it.fields);
            for ((value, shape), field) in fields.iter_mut().zip(shapes).zip(form.fields) {
                if role(field) != Role::Holds || !matches!(shape, Shape::Leaf(_)) {
                    *value = self.value(shape, role(field), 1);
                }
            }
        }
        sketch
    }

    /// A node of at most this height, or else a lowest one. Taller forms are more likely.
    fn node(&mut self, nonterminal: usize, height: usize) -> Value {
        let catalogue = self.catalogue;
        let height = height.max(catalogue.least(&Shape::Node(nonterminal)).unwrap_or(0));
        let weight = |production: &Production| {
            let uses = production.form.fields.iter().any(|field| role(field) == Role::Uses);
            match catalogue.height(production).filter(|&least| least <= height) {
                None => 0,
                Some(_) if uses => 2 * self.names.len().min(3),
                // A form with an operator stands for many, if there is room for its operands.
                Some(_) if let Some(count @ 2..) = operator_count(production) => {
                    if height > 1 {
                        2 * count
                    } else {
                        1
                    }
                }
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
        let roles = form.fields.iter().map(role);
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

/// How many operators a form such as `(primitive operator operands...)` can have.
fn operator_count(Production { form, fields }: &Production) -> Option<usize> {
    match &fields[..] {
        [Shape::Leaf(examples), _, ..] if role(&form.fields[0]) == Role::Holds => {
            Some(examples.len())
        }
        _ => None,
    }
}
