use nanopass::{Name, Span};
use splc_irs::cps::spine::{Binding, Continuation, Term};

/// The layers around a term that is still to come, the outermost first. The name is the Spiral paper's.
#[derive(Default)]
pub(super) struct Onion(Vec<Layer>);

enum Layer {
    Binding(Binding),
    Other(Box<dyn FnOnce(Term) -> Term>),
}

/// How many layers there were at some point.
pub(super) struct Mark(usize);

impl Onion {
    pub(super) fn mark(&self) -> Mark {
        Mark(self.0.len())
    }

    pub(super) fn bind(&mut self, binding: Binding) {
        self.0.push(Layer::Binding(binding));
    }

    pub(super) fn surround(&mut self, span: Span, layer: impl FnOnce(Term) -> Term + 'static) {
        self.0.push(Layer::Other(Box::new(move |rest| layer(rest).at(span))));
    }

    /// Runs `first`. What is to come is the body of the continuation `name`, beside the `others`.
    pub(super) fn continue_in(
        &mut self,
        name: Name,
        parameters: Vec<Name>,
        mut others: Vec<Continuation>,
        first: Term,
    ) {
        self.surround(first.span, move |rest| {
            others.push(Continuation::new(name, parameters, rest));
            Term::let_cont(others, first)
        });
    }

    /// Takes off the layers since `mark`, and puts them round `term`.
    pub(super) fn wrap(&mut self, mark: Mark, mut term: Term) -> Term {
        let mut bindings = Vec::new();
        for layer in self.0.drain(mark.0..).rev() {
            match layer {
                Layer::Binding(binding) => bindings.push(binding),
                Layer::Other(layer) => term = layer(let_reversed(&mut bindings, term)),
            }
        }
        let_reversed(&mut bindings, term)
    }
}

fn let_reversed(bindings: &mut Vec<Binding>, body: Term) -> Term {
    match bindings.last() {
        Some(&Binding { span, .. }) => {
            Term::let_(bindings.drain(..).rev().collect(), body).at(span)
        }
        None => body,
    }
}
