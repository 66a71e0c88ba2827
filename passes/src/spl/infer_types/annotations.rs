//! The types that the user has written, and the checks that they promise no more than is true.

use super::table::{Key, Shape};
use super::{Inferrer, Role};
use crate::spl::support::foreign_words::foreign_type;
use crate::spl::support::notation::{BASIC_TYPES, suggest};
use indexmap::IndexMap;
use nanopass::{Diagnostic, Span, Symbol};
use rustc_hash::FxHashMap;
use splc_irs::spl::grouped::{self, Annotation, AnnotationForm};
use splc_irs::spl::{Constructor, inferred};

/// The variables of an annotation, each with the place where it is first written.
pub(super) type TypeVariables = IndexMap<Symbol, (Key, Span)>;

impl Inferrer {
    /// The type that `annotation` stands for. Its new variables are rigid if they have an `owner`.
    pub(super) fn annotation(
        &mut self,
        annotation: &Annotation,
        variables: &mut TypeVariables,
        owner: Option<Symbol>,
    ) -> Key {
        let span = annotation.span;
        match &*annotation.form {
            &AnnotationForm::TypeVariable { name } => {
                let outer = self
                    .current
                    .type_variables
                    .get(&name)
                    .filter(|_| self.rules().scoped_type_variables);
                if let Some(&(key, _)) = outer.or(variables.get(&name)) {
                    return key;
                }
                let shape = owner.map_or(Shape::Unknown, |owner| Shape::Rigid { name, owner });
                let key = self.table.variable(shape, span);
                variables.insert(name, (key, span));
                key
            }
            AnnotationForm::Constructed { constructor, parts } => {
                let parts: Vec<_> =
                    parts.iter().map(|part| self.annotation(part, variables, owner)).collect();
                match (constructor, parts.as_slice()) {
                    (Constructor::Function, [parameters @ .., result]) => {
                        self.function_type(parameters, *result, span)
                    }
                    _ => self.construct(*constructor, &parts, span),
                }
            }
        }
    }

    /// Infers the value of a variable, and gives the variable's type.
    ///
    /// The annotation's own type variables must fit the value as they are. Later uses may still
    /// settle them, so `[a] none = [];` can become a list of integers.
    pub(super) fn initialiser(
        &mut self,
        annotation: Option<&Annotation>,
        value: grouped::Expr,
    ) -> (inferred::Expr, Key) {
        let (value, found) = self.expr(value);
        let Some(annotation) = annotation else { return (value, found) };
        let mut variables = TypeVariables::new();
        let declared = self.annotation(annotation, &mut variables, None);
        if !self.expect(declared, found, value.span, Role::Initialiser) {
            return (value, declared);
        }
        for (name, &(key, span)) in &variables {
            if let Shape::Constructed(constructor, _) = self.table.shape(key)
                && constructor != Constructor::Invalid
            {
                if let Some((message, advice)) = foreign_type(*name, self.dialect) {
                    self.report(Diagnostic::error(span, message).with_remark(advice));
                    continue;
                }
                let [actual] = self.describe([key]);
                let message =
                    format!("`{name}` stands for any type, but here it must be `{actual}`");
                let error = Diagnostic::error(span, message)
                    .with_label(value.span, "because of this value");
                self.report(suggest(error, name.as_str(), BASIC_TYPES));
            }
        }
        self.check_distinct(&variables);
        (value, declared)
    }

    /// The type of a variable that has no initial value. Its type variables are fixed in the function.
    pub(super) fn reserved(&mut self, annotation: Option<&Annotation>) -> Key {
        let Some(annotation) = annotation else { return self.table.unknown() };
        let mut variables = TypeVariables::new();
        let type_ = self.annotation(annotation, &mut variables, self.current.function);
        self.current.type_variables.extend(variables);
        type_
    }

    /// Checks that the variables of a signature have stayed free, now that its group is inferred.
    pub(super) fn check_generality(
        &mut self,
        variables: &TypeVariables,
        rank: u32,
        function: Symbol,
    ) {
        for (name, &(key, span)) in variables {
            if self.table.rank(key) < rank {
                let message =
                    format!("the signature of `{function}` is more general than its body");
                let remark = format!("`{name}` is part of the type of a global, so it cannot vary");
                self.report(Diagnostic::error(span, message).with_remark(remark));
            }
        }
        self.check_distinct(variables);
    }

    fn check_distinct(&mut self, variables: &TypeVariables) {
        let mut seen = FxHashMap::default();
        for (name, &(key, span)) in variables {
            if let Some(other) = seen.insert(self.table.root(key), name)
                && !matches!(self.table.shape(key), Shape::Constructed(..))
            {
                let remark = format!("`{name}` must be the same type as `{other}`");
                self.report(
                    Diagnostic::error(span, "this annotation is too general").with_remark(remark),
                );
            }
        }
    }
}
