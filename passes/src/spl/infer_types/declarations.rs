//! The typing rules of globals and functions.

use super::annotations::TypeVariables;
use super::export::placeholder;
use super::statements::has_return;
use super::table::Scheme;
use super::{Current, Inferrer, MAX_TYPE_SIZE, Role};
use nanopass::{Span, Symbol};
use splc_irs::Author;
use splc_irs::spl::{Constructor, MustReturn, grouped, inferred};

impl Inferrer {
    /// Infers declarations that use each other. Each function first gets a type with unknowns, then
    /// the bodies constrain those, and what is still unknown at the end is generalised.
    ///
    /// The `names` of a group include those of its classes.
    pub(super) fn infer_group(
        &mut self,
        names: &[Symbol],
        globals: Vec<grouped::Global>,
        functions: Vec<grouped::Function>,
    ) {
        let rank = self.table.next_rank();
        names.iter().for_each(|&name| self.open_members(name));
        let headers: Vec<Current> =
            functions.iter().map(|each| self.declare_function(each, rank)).collect();
        for global in globals {
            self.current = Current { global: Some(global.name), ..Current::default() };
            self.infer_global(global);
        }
        let mut bodies = Vec::new();
        for (function, header) in functions.into_iter().zip(headers) {
            let grouped::Function { span, name, author, parameters, body, .. } = function;
            self.current = header;
            let body = self.statement(body);
            let parameters = parameters.iter().map(|parameter| parameter.name).collect();
            bodies.push((span, name, author, parameters, body, std::mem::take(&mut self.current)));
        }
        self.end_recursion(bodies.len());
        for (span, name, author, parameters, body, Current { type_variables, locals, .. }) in bodies
        {
            self.check_generality(&type_variables, rank, name);
            let scheme = self.generalise(name, rank, span);
            let function =
                inferred::Function { span, name, author, scheme, locals, parameters, body };
            self.typed_functions.insert(name, function);
        }
        names.iter().for_each(|&name| self.close_members(name, rank));
    }

    pub(super) fn declare_global(&mut self, global: &grouped::Global) {
        let type_ = match &global.annotation {
            Some(annotation) => self.annotation(annotation, &mut TypeVariables::new(), None),
            None => self.table.unknown(),
        };
        self.schemes.insert(global.name, Scheme::monomorphic(type_));
    }

    fn infer_global(&mut self, global: grouped::Global) {
        let grouped::Global { span, name, annotation, value } = global;
        let (value, found) = self.initialiser(annotation.as_ref(), value);
        let type_ = self.schemes[&name].type_;
        self.expect(type_, found, value.span, Role::Initialiser);
        self.typed_globals
            .insert(name, inferred::Global { span, name, type_: placeholder(type_), value });
    }

    /// Gives a function the type that its annotations call for, which is open where it has none.
    fn declare_function(&mut self, function: &grouped::Function, rank: u32) -> Current {
        let is_library = function.author == Author::Library;
        self.current = Current { function: Some(function.name), is_library, ..Current::default() };
        let mut type_variables = TypeVariables::new();
        let mut declared =
            |this: &mut Self, annotation: &Option<grouped::Annotation>| match annotation {
                Some(annotation) => {
                    this.annotation(annotation, &mut type_variables, Some(function.name))
                }
                None => this.table.unknown(),
            };
        let mut parameters = Vec::new();
        for parameter in &function.parameters {
            let type_ = declared(self, &parameter.annotation);
            self.locals.insert(parameter.name, Scheme::monomorphic(type_));
            parameters.push(type_);
        }
        let result = match &function.result {
            None if !has_return(&function.body) => {
                self.construct(Constructor::Void, &[], function.span)
            }
            annotation => declared(self, annotation),
        };
        // `void main() { }` can only be an error, and its missing `return` would be a poor one.
        let must_return = self.rules().must_return != MustReturn::Objects;
        let is_misspelt =
            must_return && !has_return(&function.body) && self.report_foreign_type(result);
        let result = if is_misspelt { self.invalid() } else { result };
        let type_ = self.function_type(&parameters, result, function.span);
        let is_annotated = function.result.is_some()
            && function.parameters.iter().all(|each| each.annotation.is_some());
        if is_annotated && !type_variables.is_empty() {
            self.recursion.generic.insert(function.name);
        }
        self.arities.insert(function.name, function.parameters.len());
        let scheme = match is_annotated && self.polymorphic_recursion {
            true => self.table.generalise(type_, rank).0,
            false => Scheme::monomorphic(type_),
        };
        self.schemes.insert(function.name, scheme);
        Current { type_variables, result: Some(result), ..std::mem::take(&mut self.current) }
    }

    fn generalise(&mut self, name: Symbol, rank: u32, span: Span) -> inferred::Scheme {
        let declared = self.schemes[&name].clone();
        let scheme = match self.table.generalise(declared.type_, rank) {
            // Its uses so far have their types in the order of these variables.
            _ if !declared.variables.is_empty() => declared,
            (_, size) if size > MAX_TYPE_SIZE => Scheme::monomorphic(self.give_up(span)),
            (scheme, _) => scheme,
        };
        let variables = scheme.variables.iter().map(|key| key.0).collect();
        let written = inferred::Scheme::new(variables, Vec::new(), placeholder(scheme.type_));
        self.schemes.insert(name, scheme);
        written
    }
}
