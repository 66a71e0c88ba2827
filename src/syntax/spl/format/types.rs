//! Writes inferred types into the text.

use super::parse_alone;
use crate::Source;
use crate::syntax::spl::grammar::Grammar;
use crate::syntax::spl::lexer::{Token, tokens};
use nanopass::{Diagnostics, FileId, Span};
use rustc_hash::FxHashSet;
use splc_irs::spl::source::{Annotation, AnnotationForm, Function, Visit, walk_annotation};
use splc_irs::spl::{Dialect, inferred};
use splc_passes::spl::inferred_annotations;

/// The text of `source` with types for `var`, and signatures for the functions that have none.
/// `typed` is the program that it is the main file of.
pub(crate) fn with_types(
    dialect: Dialect,
    file: FileId,
    source: &Source,
    typed: &inferred::Program,
) -> Result<String, Diagnostics> {
    let program = parse_alone(dialect, file, source)?;
    let functions =
        program.functions.iter().chain(program.classes.iter().flat_map(|class| &class.methods));
    let bare: FxHashSet<Span> =
        functions.filter(|function| is_bare(function)).map(|function| function.span).collect();
    let annotations = inferred_annotations(typed, |function| !bare.contains(&function));

    let text = source.text();
    let (mut output, mut copied) = (String::new(), 0);
    let mut replace = |bytes: std::ops::Range<usize>, new: &str| {
        output.extend([&text[copied..bytes.start], new]);
        copied = bytes.end;
    };
    let (mut var, mut signature) = (None, None);
    for (token, bytes) in
        tokens(text, Grammar::of(dialect)).filter(|(token, _)| *token != Token::Comment)
    {
        let span = Span::new(file, bytes.clone());
        match (token, var.take(), annotations.get(&span)) {
            (Token::Var, ..) => var = Some(bytes),
            (Token::Name, Some(var), Some(type_)) => replace(var, type_),
            (Token::Name, None, found) if bare.contains(&span) => signature = found,
            (Token::CloseParenthesis, ..) if let Some(type_) = signature.take() => {
                replace(bytes, &format!(") :: {type_} "))
            }
            _ => {}
        }
    }
    Ok(output + &text[copied..])
}

fn is_bare(function: &Function) -> bool {
    let mut parameters = function.parameters.iter();
    function.signature.is_none()
        && function.result.is_none()
        && parameters.all(|each| each.annotation.is_none())
        && !names_type_variable(function)
}

/// A new signature could give that name another meaning.
fn names_type_variable(function: &Function) -> bool {
    struct Finder(bool);

    impl Visit<'_> for Finder {
        fn visit_annotation(&mut self, annotation: &Annotation) {
            self.0 |= matches!(*annotation.form, AnnotationForm::TypeVariable { .. });
            walk_annotation(self, annotation);
        }
    }

    let mut finder = Finder(false);
    finder.visit_function(function);
    finder.0
}
