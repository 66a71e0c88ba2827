use super::support::foreign_words::foreign_type;
use crate::Warnings;
use nanopass::{Diagnostic, Node, pass};
use rustc_hash::FxHashSet;
use splc_irs::spl::resolved::{Annotation, AnnotationForm, Program};

/// Warns of a type variable with a name such as `int`, which is a type in other languages.
#[pass]
pub(super) fn warn_foreign_types(program: &mut Program, warnings: &Warnings) {
    let mut seen = FxHashSet::default();
    program.walk(|annotation: &Annotation| {
        if let AnnotationForm::TypeVariable { name } = *annotation.form
            && let Some((message, advice)) = foreign_type(name, program.dialect)
            && seen.insert(name)
        {
            warnings.add(Diagnostic::warning(annotation.span, message).with_remark(advice));
        }
    });
}
