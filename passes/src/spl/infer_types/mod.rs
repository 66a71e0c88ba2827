//! Hindley-Milner inference. This file goes through the groups of declarations; the others hold
//! the rules for what is in them, the table of types, and the wording of errors.

mod annotations;
mod calls;
mod classes;
mod export;
mod expressions;
mod mismatch;
mod operators;
mod pointers;
mod recursion;
mod regroup;
mod statements;
mod table;

use super::support::groups::MemberUses;
use annotations::TypeVariables;
use classes::Class;
use export::placeholder;
use mismatch::Role;
use nanopass::{Diagnostic, Name, Span, Symbol, pass};
use recursion::Recursion;
use rustc_hash::FxHashMap;
use splc_irs::Author;
use splc_irs::spl::{Complaint, Constructor, Dialect, MustReturn, Rules, Type, grouped, inferred};
use table::{Key, Scheme, Table};

/// The most constructors and variables that one type may have.
const MAX_TYPE_SIZE: usize = 250_000;

/// The most nodes that all uses of polymorphic functions may copy between them.
const MAX_COPIES: usize = 5_000_000;

/// Infers the most general type of each function, and checks the annotations.
///
/// Only functions are polymorphic. A global has one type, which any of its uses may settle.
#[pass]
pub(super) fn infer_types(program: grouped::Program) -> inferred::Program {
    if program.classes.is_empty() {
        recursion::infer_with_signatures(program)
    } else {
        regroup::infer_with_classes(program)
    }
}

/// What one attempt at inference has learnt that may call for another.
#[derive(Default)]
struct Findings {
    member_uses: MemberUses,
    /// Whether polymorphic recursion may have left a type open.
    has_loose_recursion: bool,
}

fn infer(program: grouped::Program, polymorphic_recursion: bool) -> (inferred::Program, Findings) {
    let grouped::Program { span, dialect, errors, classes, globals, functions, groups } = program;
    let mut inferrer = Inferrer::new(dialect, polymorphic_recursion, errors);
    classes.iter().for_each(|class| inferrer.declare_class(class));
    globals.iter().for_each(|global| inferrer.declare_global(global));

    let global_names: Vec<_> = globals.iter().map(|global| global.name).collect();
    let function_names: Vec<_> = functions.iter().map(|function| function.name).collect();
    let mut globals: FxHashMap<_, _> = globals.into_iter().map(|each| (each.name, each)).collect();
    let mut functions: FxHashMap<_, _> =
        functions.into_iter().map(|each| (each.name, each)).collect();
    for grouped::Group { members, .. } in groups {
        inferrer.infer_group(
            &members,
            members.iter().filter_map(|name| globals.remove(name)).collect(),
            members.iter().filter_map(|name| functions.remove(name)).collect(),
        );
    }

    let Inferrer {
        mut table,
        errors,
        mut typed_globals,
        mut typed_functions,
        is_too_large,
        findings,
        ..
    } = inferrer;
    let globals = global_names.iter().filter_map(|name| typed_globals.remove(name)).collect();
    let functions = function_names.iter().filter_map(|name| typed_functions.remove(name)).collect();
    let layout =
        |class: &grouped::Class| inferred::Class::new(class.name, class.members.len() as u32 + 1);
    let (classes, areas) = (classes.iter().map(layout).collect(), Vec::new());
    let mut program =
        inferred::Program { span, dialect, errors, classes, areas, globals, functions };
    if let (Err(error), false) = (export::fill_in(&mut program, &mut table), is_too_large) {
        program.errors.push(error.into());
    }
    (program, findings)
}

struct Inferrer {
    dialect: Dialect,
    polymorphic_recursion: bool,
    table: Table,
    errors: Vec<Complaint>,
    is_too_large: bool,
    /// The type of each global, and of each function that has been reached.
    schemes: FxHashMap<Symbol, Scheme>,
    classes: FxHashMap<Symbol, Class>,
    findings: Findings,
    locals: FxHashMap<Name, Scheme>,
    current: Current,
    recursion: Recursion,
    /// How many parameters each function has that has been reached.
    arities: FxHashMap<Symbol, usize>,
    /// For each call with too few arguments, by its span: the function, and how many it gets.
    partial_calls: FxHashMap<Span, (Symbol, usize)>,
    typed_globals: FxHashMap<Symbol, inferred::Global>,
    typed_functions: FxHashMap<Symbol, inferred::Function>,
}

/// What is known of the declaration that is being inferred.
#[derive(Default)]
struct Current {
    function: Option<Symbol>,
    global: Option<Symbol>,
    is_library: bool,
    type_variables: TypeVariables,
    result: Option<Key>,
    locals: Vec<(Name, Type)>,
}

impl Inferrer {
    fn new(dialect: Dialect, polymorphic_recursion: bool, errors: Vec<Complaint>) -> Inferrer {
        Inferrer {
            dialect,
            polymorphic_recursion,
            table: Table::default(),
            errors,
            is_too_large: false,
            schemes: FxHashMap::default(),
            classes: FxHashMap::default(),
            findings: Findings::default(),
            locals: FxHashMap::default(),
            current: Current::default(),
            recursion: Recursion::default(),
            arities: FxHashMap::default(),
            partial_calls: FxHashMap::default(),
            typed_globals: FxHashMap::default(),
            typed_functions: FxHashMap::default(),
        }
    }

    /// The `names` of a group include those of its classes.
    fn infer_group(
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

    fn declare_global(&mut self, global: &grouped::Global) {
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
            None if !statements::has_return(&function.body) => {
                self.construct(Constructor::Void, &[], function.span)
            }
            annotation => declared(self, annotation),
        };
        // `void main() { }` can only be an error, and its missing `return` would be a poor one.
        let must_return = self.rules().must_return != MustReturn::Objects;
        let is_misspelt = must_return
            && !statements::has_return(&function.body)
            && self.report_foreign_type(result);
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

    fn rules(&self) -> &'static Rules {
        self.dialect.rules()
    }

    /// A type that comes from `span`. Messages do not point into the library.
    fn construct(&mut self, constructor: Constructor, parts: &[Key], span: Span) -> Key {
        let origin = if self.current.is_library { Span::NONE } else { span };
        self.table.construct(constructor, parts, origin)
    }

    fn invalid(&mut self) -> Key {
        self.construct(Constructor::Invalid, &[], Span::NONE)
    }

    /// Stands in for a type that has grown too large. Only the first is reported.
    fn give_up(&mut self, span: Span) -> Key {
        if !std::mem::replace(&mut self.is_too_large, true) {
            self.report(too_large(span));
        }
        self.invalid()
    }

    fn report(&mut self, error: Diagnostic) {
        self.errors.push(error.into());
    }
}

fn too_large(span: Span) -> Diagnostic {
    Diagnostic::error(span, "the types here grow too large")
        .with_note(format!("a type may have up to {MAX_TYPE_SIZE} parts"))
}
