//! A notation for `core` expressions, so that `(a >> 1) * b` builds one.

use nanopass::{Name, Span, Syntax};
use splc_irs::middle::core::{Expr, ExprForm};
use splc_irs::{Binary, Operation};
use std::ops;

/// An expression of `core`.
#[derive(Clone)]
pub struct Word(pub Expr);

impl Word {
    pub fn apply(
        operation: impl Into<Operation>,
        operands: impl IntoIterator<Item = Word>,
    ) -> Word {
        Word(Expr::primitive(operation.into(), exprs(operands)))
    }

    pub fn call(self, arguments: impl IntoIterator<Item = Word>) -> Word {
        Word(Expr::call(self.0, exprs(arguments)))
    }

    /// Puts the parts that have no source yet down to `span`.
    pub fn at(mut self, span: Span) -> Word {
        if !span.is_none() {
            self.0.inherit_span(span);
        }
        self
    }

    pub fn constant(&self) -> Option<i32> {
        match *self.0.form {
            ExprForm::Word { value } => Some(value),
            _ => None,
        }
    }

    /// Whether it can be repeated, or moved, for nothing.
    pub fn is_atom(&self) -> bool {
        matches!(
            *self.0.form,
            ExprForm::Word { .. } | ExprForm::Local { .. } | ExprForm::Address { .. }
        )
    }

    pub fn binary(&self, operator: Binary, right: impl Into<Word>) -> Word {
        Word::apply(operator, [self.clone(), right.into()])
    }

    pub fn equals(&self, other: impl Into<Word>) -> Word {
        self.binary(Binary::Equal, other)
    }

    pub fn differs_from(&self, other: impl Into<Word>) -> Word {
        self.binary(Binary::NotEqual, other)
    }

    pub fn field(&self, index: u32) -> Word {
        Word::apply(Operation::Field(index), [self.clone()])
    }

    pub fn load(&self, index: u32) -> Word {
        Word::apply(Operation::Load(index), [self.clone()])
    }

    pub fn store(&self, index: u32, value: impl Into<Word>) -> Word {
        Word::apply(Operation::Store(index), [value.into(), self.clone()])
    }

    /// `then` if this is not zero, and else `otherwise`.
    pub fn choose(self, then: impl Into<Word>, otherwise: impl Into<Word>) -> Word {
        match self.constant() {
            Some(0) => otherwise.into(),
            Some(_) => then.into(),
            None => Word(Expr::if_(self.0, then.into().0, otherwise.into().0)),
        }
    }
}

fn exprs(words: impl IntoIterator<Item = Word>) -> Vec<Expr> {
    words.into_iter().map(|word| word.0).collect()
}

impl From<i32> for Word {
    fn from(value: i32) -> Word {
        Word(Expr::word(value))
    }
}

impl From<Name> for Word {
    fn from(name: Name) -> Word {
        Word(Expr::local(name))
    }
}

impl From<&Word> for Word {
    fn from(word: &Word) -> Word {
        word.clone()
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $operator:ident;)*) => {$(
        impl<Right: Into<Word>> ops::$trait<Right> for &Word {
            type Output = Word;

            fn $method(self, right: Right) -> Word {
                self.binary(Binary::$operator, right)
            }
        }

        impl<Right: Into<Word>> ops::$trait<Right> for Word {
            type Output = Word;

            fn $method(self, right: Right) -> Word {
                self.binary(Binary::$operator, right)
            }
        }
    )*};
}

operators! {
    Add add Add;
    Sub sub Subtract;
    Mul mul Multiply;
    Div div Divide;
    BitAnd bitand And;
    BitOr bitor Or;
    BitXor bitxor Xor;
    Shl shl ShiftLeft;
    Shr shr ShiftRight;
}
