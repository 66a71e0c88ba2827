//! The names and types of the SPL family. `resolve-names` decides what a variable, function or class
//! is, and type inference what a member is. Both carry on after an error.

use super::{Names, advance};
use crate::Language;
use nanopass::{AnyIr, AnyName, Node, Span, Symbol};
use rustc_hash::FxHashMap;
use splc_irs::spl::Constructor;
use splc_irs::spl::grouped::{
    Annotation, AnnotationForm, Expr, ExprForm, Parameter, Program, Statement, StatementForm,
};
use splc_irs::spl::names::method;
use splc_passes::spl::survey;

pub(super) fn link(language: Language, program: AnyIr, names: &mut Names) -> Option<()> {
    let program: Program = advance(language, program)?;
    let survey = survey(program.clone());
    let mut linker = Linker { names, types: survey.types, definitions: FxHashMap::default() };
    linker.define_top_level(&program);
    linker.define_locals(&program);

    program.walk(|expr: &Expr| match *expr.form {
        ExprForm::Local { name } => linker.mention(expr.span, AnyName::Unique(name)),
        ExprForm::ReadGlobal { name } | ExprForm::Reference { name } => {
            linker.mention(expr.span, AnyName::Written(name));
        }
        ExprForm::Construct { class, .. } => linker.mention(expr.span, AnyName::Written(class)),
        _ => {}
    });
    program.walk(|annotation: &Annotation| {
        if let AnnotationForm::Constructed { constructor: Constructor::Class(class), .. } =
            *annotation.form
        {
            linker.mention(annotation.span, AnyName::Written(class));
        }
    });
    for (access, member) in survey.accesses {
        if let Some(&last) = linker.names.tokens.within(access).last() {
            linker.mention(last, AnyName::Written(member));
        }
    }
    Some(())
}

struct Linker<'a> {
    names: &'a mut Names,
    types: FxHashMap<AnyName, String>,
    definitions: FxHashMap<AnyName, Span>,
}

impl Linker<'_> {
    fn define_top_level(&mut self, program: &Program) {
        for class in &program.classes {
            self.define(class.span, AnyName::Written(class.name));
            for member in &class.members {
                let name = AnyName::Written(method(class.name, member.name.as_str()));
                self.define_variable(member.span, name, member.annotation.is_some());
            }
        }
        for global in &program.globals {
            self.define_variable(
                global.span,
                AnyName::Written(global.name),
                global.annotation.is_some(),
            );
        }
        for function in &program.functions {
            let Some(definition) = self.define(function.span, AnyName::Written(function.name))
            else {
                continue;
            };
            self.names.functions.insert(definition);
            let is_annotated = function.result.is_some()
                && function.parameters.iter().all(|it| it.annotation.is_some());
            // What stands for a body with a syntax error has the span of the function's name.
            if !is_annotated && function.body.span != function.span {
                self.hint(self.names.tokens.before(function.body.span), "::", definition);
            }
        }
    }

    fn define_locals(&mut self, program: &Program) {
        for binding in program.scopes().bindings {
            // The type of a parameter is in the hint of its function.
            let is_shown = binding.holder::<Parameter>().is_some()
                || binding.holder().is_some_and(has_annotation);
            self.define_variable(binding.span(), binding.name, is_shown);
        }
    }

    fn define_variable(&mut self, span: Span, name: AnyName, is_type_shown: bool) {
        if let Some(definition) = self.define(span, name).filter(|_| !is_type_shown) {
            self.hint(Some(definition), ":", definition);
        }
    }

    fn define(&mut self, span: Span, name: AnyName) -> Option<Span> {
        let definition = self.names.spellings(span, spelling(name.text())).next()?;
        self.definitions.insert(name, definition);
        self.names.link(Some(definition), Some(definition));
        self.names.types.extend(self.types.remove(&name).map(|type_| (definition, type_)));
        Some(definition)
    }

    /// Shows the type of `definition` after a token, unless an error has left it wholly unknown.
    fn hint(&mut self, token: Option<Span>, separator: &str, definition: Span) {
        let type_ = self.names.types.get(&definition).filter(|&type_| type_ != "_");
        self.names.hints.extend(token.zip(type_.map(|type_| format!("{separator} {type_}"))));
    }

    /// Links the token at the start of `span`, if it spells `name`.
    fn mention(&mut self, span: Span, name: AnyName) {
        let first = self.names.tokens.within(span).first();
        let mention = first.and_then(|&token| self.names.spelt(token, spelling(name.text())));
        self.names.link(mention, self.definitions.get(&name).copied());
    }
}

fn has_annotation(declaration: &Statement) -> bool {
    use StatementForm::*;
    matches!(
        *declaration.form,
        Declare { annotation: Some(_), .. } | Reserve { annotation: Some(_), .. }
    )
}

/// The `m` of `Class.m`, or else the whole name.
fn spelling(name: Symbol) -> &'static str {
    name.as_str().split_once('.').map_or(name.as_str(), |(_, member)| member)
}
