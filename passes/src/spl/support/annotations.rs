//! The types that inference found, as `splc fmt --types` writes them into the source.

use super::notation::Notation;
use nanopass::{Node, Span};
use rustc_hash::FxHashMap;
use splc_irs::spl::inferred::{Function, Program, Statement, StatementForm};
use splc_irs::spl::{Constructor, Dialect, Type, TypeKind};

/// The text of each declaration's type, by the span of its name.
///
/// A type that the dialect cannot write there is left out. `has_annotations` tells of a function
/// whether its author has named its type variables, which a new annotation could clash with.
pub fn inferred_annotations(
    program: &Program,
    has_annotations: impl Fn(Span) -> bool,
) -> FxHashMap<Span, String> {
    let mut found = FxHashMap::default();
    let dialect = program.dialect;
    for global in &program.globals {
        let mut writer = Writer { dialect, notation: Notation::new(dialect), variables: &[] };
        found.extend(writer.variable(&global.type_).map(|text| (global.span, text)));
    }
    for function in &program.functions {
        let mut writer = Writer {
            dialect,
            notation: Notation::new(dialect),
            variables: &function.scheme.variables,
        };
        let signature =
            writer.signature(&function.scheme.type_).filter(|_| !has_annotations(function.span));
        if signature.is_none() || !dialect.rules().scoped_type_variables {
            writer.variables = &[];
        }
        found.extend(signature.map(|text| (function.span, text)));
        found.extend(
            locals(function).filter_map(|(span, type_)| Some((span, writer.variable(type_)?))),
        );
    }
    found
}

fn locals(function: &Function) -> impl Iterator<Item = (Span, &Type)> {
    let mut spans = FxHashMap::default();
    function.walk(|statement: &Statement| {
        if let StatementForm::Declare { name, .. } = *statement.form {
            spans.insert(name, statement.span);
        }
    });
    function.locals.iter().filter_map(move |(name, type_)| Some((*spans.get(name)?, type_)))
}

struct Writer<'a> {
    dialect: Dialect,
    notation: Notation,
    /// The type variables that an annotation may mention.
    variables: &'a [u32],
}

impl Writer<'_> {
    fn signature(&mut self, type_: &Type) -> Option<String> {
        self.whole(type_).filter(|_| type_.parts().iter().all(|part| self.can_write(part)))
    }

    fn variable(&mut self, type_: &Type) -> Option<String> {
        let text = self.whole(type_).filter(|_| self.can_write(type_))?;
        Some(if type_.constructor() == Some(Constructor::Function) {
            format!("({text})")
        } else {
            text
        })
    }

    /// Messages cut a long type short, and put primes on its variables. Neither could be read back.
    fn whole(&mut self, type_: &Type) -> Option<String> {
        Some(self.notation.write(type_))
            .filter(|text| !text.ends_with("...") && !text.contains('\''))
    }

    fn can_write(&self, type_: &Type) -> bool {
        match type_.kind() {
            TypeKind::Variable(variable) => self.variables.contains(variable),
            TypeKind::Constructed(Constructor::Function, _) if !self.dialect.rules().is_curried => {
                false
            }
            TypeKind::Constructed(_, parts) => parts.iter().all(|part| self.can_write(part)),
        }
    }
}
