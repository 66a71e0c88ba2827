//! A grammar, in the form that a generator wants.

use nanopass::__private::{Form, Nonterminal};
use nanopass::Term;

/// The type of a field.
#[derive(Clone)]
pub(super) enum Shape {
    /// The nonterminal at this position.
    Node(usize),
    /// A terminal, by its examples.
    Leaf(Vec<Term>),
    List(Box<Shape>),
    Optional(Box<Shape>),
    Tuple(Vec<Shape>),
}

pub(super) struct Production {
    pub(super) form: &'static Form,
    pub(super) fields: Vec<Shape>,
}

/// The forms of each nonterminal. The root comes first.
pub(super) struct Catalogue {
    pub(super) productions: Vec<Vec<Production>>,
    /// The height of the lowest tree of each nonterminal, if one can be made at all.
    heights: Vec<Option<usize>>,
}

impl Catalogue {
    pub(super) fn of(nonterminals: &'static [Nonterminal]) -> Catalogue {
        let forms_of = |owner: &'static Nonterminal| {
            let shape = |mut text| parse(&mut text, owner, nonterminals);
            let fields =
                |form: &'static Form| form.fields.iter().map(|it| shape(it.shape)).collect();
            owner.forms.iter().map(|form| Production { form, fields: fields(form) }).collect()
        };
        let productions: Vec<_> = nonterminals.iter().map(forms_of).collect();
        let mut catalogue = Catalogue { heights: vec![None; productions.len()], productions };
        // Each round settles at least one more nonterminal.
        for _ in nonterminals {
            let lowest =
                |forms: &Vec<Production>| forms.iter().filter_map(|it| catalogue.height(it)).min();
            catalogue.heights = catalogue.productions.iter().map(lowest).collect();
        }
        catalogue
    }

    pub(super) fn has_programs(&self) -> bool {
        self.heights[0].is_some()
    }

    /// The height of the lowest tree that has this form at its top.
    pub(super) fn height(&self, production: &Production) -> Option<usize> {
        Some(1 + self.tallest(&production.fields)?)
    }

    /// The least height of a value of this shape.
    pub(super) fn least(&self, shape: &Shape) -> Option<usize> {
        match shape {
            Shape::Node(nonterminal) => self.heights[*nonterminal],
            Shape::Leaf(examples) => (!examples.is_empty()).then_some(0),
            Shape::List(_) | Shape::Optional(_) => Some(0),
            Shape::Tuple(items) => self.tallest(items),
        }
    }

    fn tallest(&self, shapes: &[Shape]) -> Option<usize> {
        shapes.iter().try_fold(0, |tallest, shape| Some(tallest.max(self.least(shape)?)))
    }
}

/// Reads one shape off the front of `text`, which is written as in `[[Name Expr]]`, `Expr?` or `Expr...`.
fn parse(text: &mut &str, owner: &Nonterminal, all: &[Nonterminal]) -> Shape {
    let eat =
        |text: &mut &str, mark: &str| text.strip_prefix(mark).map(|rest| *text = rest).is_some();
    let mut shape = if eat(text, "[") {
        let mut items = vec![parse(text, owner, all)];
        while eat(text, " ") {
            items.push(parse(text, owner, all));
        }
        eat(text, "]");
        if items.len() == 1 { Shape::List(Box::new(items.remove(0))) } else { Shape::Tuple(items) }
    } else {
        let name;
        (name, *text) = text.split_at(text.find([' ', ']', '?', '.']).unwrap_or(text.len()));
        let examples =
            || owner.terminals.iter().find(|it| it.name == name).map(|it| (it.examples)());
        let position = all.iter().position(|each| each.name == name);
        position.map_or_else(|| Shape::Leaf(examples().unwrap_or_default()), Shape::Node)
    };
    while eat(text, "?") {
        shape = Shape::Optional(Box::new(shape));
    }
    if eat(text, "...") { Shape::List(Box::new(shape)) } else { shape }
}
