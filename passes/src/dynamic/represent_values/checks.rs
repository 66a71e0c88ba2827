//! Straight-line code, and the tests and checks of kinds in it.

use super::words::Word;
use nanopass::{Name, Span};
use splc_irs::dynamic::fault::{OUT_OF_RANGE, expected};
use splc_irs::dynamic::{Kind, Kinds, layout};
use splc_irs::middle::core::Expr;
use splc_irs::{Binary, Operation, TRUE, truth};

/// A value that can be repeated, and the kinds that it can have.
#[derive(Clone)]
pub(super) struct Value {
    pub word: Word,
    pub kinds: Kinds,
}

/// What is evaluated before the expression that is being built.
#[derive(Default)]
pub(super) struct Steps {
    items: Vec<Expr>,
    /// The source of the steps that are being added.
    span: Span,
}

impl Value {
    pub(super) fn is_object(&self) -> Word {
        &self.word & 1
    }

    /// The cheapest test that passes exactly if the value is among `wanted`, which is one kind.
    pub(super) fn is(&self, wanted: Kinds) -> Word {
        let [first, second] = self.tests(wanted);
        if second.constant() == Some(TRUE) { first } else { first.choose(second, 0) }
    }

    /// Two tests that must both pass. The second is safe only after the first.
    fn tests(&self, wanted: Kinds) -> [Word; 2] {
        let (passing, failing) = (self.kinds.and(wanted), self.kinds.without(wanted));
        let only = |test: Word| [test, TRUE.into()];
        let Some(kind) = passing.iter().next().filter(|_| failing != Kinds::NONE) else {
            return only(truth(failing == Kinds::NONE).into());
        };
        match (passing, failing) {
            (Kinds::INTEGER, _) => only(self.is_object().equals(0)),
            (_, Kinds::INTEGER) => only(self.is_object()),
            (Kinds::FALSE, _) => only(self.word.equals(layout::FALSE)),
            (_, Kinds::FALSE) => only(self.word.differs_from(layout::FALSE)),
            _ if failing.meets(Kinds::INTEGER) => [self.is_object(), self.has_header(kind)],
            _ => only(self.has_header(kind)),
        }
    }

    fn has_header(&self, kind: Kind) -> Word {
        match layout::fixed_header(kind) {
            Some(header) => self.word.field(0).equals(header),
            None => (self.word.field(0) & layout::KIND_MASK).equals(layout::header(kind, 0)),
        }
    }

    /// The same value, where it is known to be among `kinds`.
    pub(super) fn among(&self, kinds: Kinds) -> Value {
        Value { word: self.word.clone(), kinds: self.kinds.and(kinds) }
    }
}

impl Steps {
    /// Puts later steps down to `span`, and gives what to [restore](Self::restore) after them.
    pub(super) fn locate(&mut self, span: Span) -> Span {
        let span = span.or(self.span);
        std::mem::replace(&mut self.span, span)
    }

    pub(super) fn span(&self) -> Span {
        self.span
    }

    pub(super) fn restore(&mut self, span: Span) {
        self.span = span;
    }

    pub(super) fn push(&mut self, step: Word) {
        if !step.is_atom() {
            self.items.push(step.at(self.span).0);
        }
    }

    pub(super) fn declare(&mut self, name: Name, value: Word) {
        self.push(Word(Expr::declare(name, value.0)));
    }

    /// Evaluates `word` now, and gives what stands for its result.
    pub(super) fn bind(&mut self, word: Word) -> Word {
        self.bind_as("t", word)
    }

    /// The same, with a name for the reader of a dump.
    pub(super) fn bind_as(&mut self, name: &str, word: Word) -> Word {
        if word.is_atom() {
            return word;
        }
        let name = Name::fresh(name);
        self.declare(name, word);
        name.into()
    }

    pub(super) fn require(&mut self, test: Word, message: &str) {
        if test.constant().is_none_or(|constant| constant == 0) {
            self.push(Word::apply(Operation::Require(message.into()), [test]));
        }
    }

    /// Faults unless `value` is among `wanted`: one kind, any value, or integers and more.
    pub(super) fn check(&mut self, value: &Value, wanted: Kinds) -> Value {
        let message =
            if value.kinds.within(wanted) { return value.clone() } else { expected(wanted) };
        let objects = value.among(wanted.without(Kinds::INTEGER)).kinds;
        if wanted.meets(Kinds::INTEGER) && objects != Kinds::NONE {
            let object = value.among(Kinds::ANY.without(Kinds::INTEGER));
            let tests = objects.iter().map(|kind| object.is(objects.and(Kinds::of(kind))));
            let mut steps = Steps::default();
            steps.require(tests.reduce(|one, other| one | other).unwrap_or(0.into()), &message);
            self.push(value.is_object().choose(steps.then(0), 0));
        } else {
            value.tests(wanted).into_iter().for_each(|test| self.require(test, &message));
        }
        value.among(wanted)
    }

    /// Faults unless `low <= high`.
    pub(super) fn check_order(&mut self, low: impl Into<Word>, high: impl Into<Word>) {
        self.require(low.into().binary(Binary::LessOrEqual, high), OUT_OF_RANGE);
    }

    pub(super) fn check_index(&mut self, index: &Word, length: Word) {
        self.check_order(0, index);
        self.require(index.binary(Binary::Less, length), OUT_OF_RANGE);
    }

    /// These steps, and then `result`.
    pub(super) fn then(mut self, result: impl Into<Word>) -> Word {
        if self.items.is_empty() {
            return result.into();
        }
        self.items.push(result.into().0);
        Word(Expr::block(self.items))
    }
}
