//! A program while it grows.

use nanopass::__private::{Field, Form, Role};
use nanopass::{Term, TermKind};

/// A value of some [`Shape`](super::shapes::Shape). Unlike a term, it says which nonterminal each node belongs to.
#[derive(Clone)]
pub(super) enum Value {
    Node { nonterminal: usize, form: &'static Form, fields: Vec<Value> },
    Leaf(Term),
    Items(Vec<Value>),
}

impl Value {
    /// Every form is written with its name, which the parser accepts even for a bare one.
    pub(super) fn term(&self) -> Term {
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

    /// How many nodes there are.
    pub(super) fn size(&self) -> usize {
        usize::from(self.is_node()) + self.parts().iter().map(Value::size).sum::<usize>()
    }

    /// The node at `position`, counting each before its children. The names that are bound on the
    /// way there are added to `names`.
    pub(super) fn node_at(&mut self, mut position: usize, names: &mut Vec<Term>) -> &mut Value {
        if self.is_node() && position == 0 {
            return self;
        }
        if let Value::Node { form, fields, .. } = self {
            binders_of(form, fields, names);
            position -= 1;
        }
        let (Value::Node { fields: parts, .. } | Value::Items(parts)) = self else {
            unreachable!("a terminal has no nodes");
        };
        for part in parts {
            match position.checked_sub(part.size()) {
                Some(further) => position = further,
                None => return part.node_at(position, names),
            }
        }
        unreachable!("the position is less than the size");
    }

    /// The position of the first node that is written as `term`.
    pub(super) fn position_of(&self, term: &Term) -> Option<usize> {
        if self.is_node() && self.term() == *term {
            return Some(0);
        }
        let mut start = usize::from(self.is_node());
        self.parts().iter().find_map(|part| {
            let found = part.position_of(term).map(|position| start + position);
            start += part.size();
            found
        })
    }

    /// Whether one node binds a name twice, as in `(lambda [x x] x)`. Readers refuse that, so passes
    /// need not agree on what it means.
    pub(super) fn binds_twice(&self) -> bool {
        let mut names = Vec::new();
        if let Value::Node { form, fields, .. } = self {
            binders_of(form, fields, &mut names);
        }
        (1..names.len()).any(|at| names[..at].contains(&names[at]))
            || self.parts().iter().any(Value::binds_twice)
    }

    fn is_node(&self) -> bool {
        matches!(self, Value::Node { .. })
    }

    fn parts(&self) -> &[Value] {
        match self {
            Value::Leaf(_) => &[],
            Value::Items(parts) | Value::Node { fields: parts, .. } => parts,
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

/// What the names in `field` are.
pub(super) fn role(field: &Field) -> Role {
    field.scoping.map_or(Role::Holds, |scoping| scoping.role)
}

/// Adds the names that a node binds.
fn binders_of(form: &Form, fields: &[Value], names: &mut Vec<Term>) {
    let binding = form.fields.iter().zip(fields).filter(|(field, _)| role(field) == Role::Binds);
    binding.for_each(|(_, value)| value.binders(names));
}
