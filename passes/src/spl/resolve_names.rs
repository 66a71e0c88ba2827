use super::support::foreign_words::{foreign_name, foreign_type};
use super::support::notation::{BASIC_TYPES, defined_twice, suggest};
use indexmap::IndexSet;
use nanopass::{Diagnostic, Name, Span, Symbol, pass, translate};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::spl::names::LIBRARY_PREFIX;
use splc_irs::spl::resolved::*;
use splc_irs::spl::{Complaint, Constructor, Dialect, Rules, lifted, resolved};
use splc_irs::{Author, Scope};

/// Looking for a similar name takes time, so only the first errors get a suggestion.
const MAX_SUGGESTIONS: usize = 50;

/// Finds the declaration that each name refers to.
///
/// A variable is in scope from after its declaration to the end of its block. Globals and
/// functions are in scope everywhere.
#[pass]
pub(super) fn resolve_names(mut program: lifted::Program) -> resolved::Program {
    let builtins = program.dialect.builtins();
    let mut resolver = Resolver {
        dialect: program.dialect,
        rules: program.dialect.rules(),
        top_level: builtins.map(|(name, library)| (name, Meaning::Function(library))).collect(),
        classes: program.classes.iter().map(|class| class.name).collect(),
        unknown: FxHashSet::default(),
        declared: FxHashMap::default(),
        errors: std::mem::take(&mut program.errors),
    };
    resolver.declare_top_level(&mut program);
    let program = resolver.program(program);
    Program { errors: resolver.errors, ..program }
}

struct Resolver {
    dialect: Dialect,
    rules: &'static Rules,
    top_level: FxHashMap<Symbol, Meaning>,
    classes: IndexSet<Symbol>,
    /// The names that have been reported in this function.
    unknown: FxHashSet<Symbol>,
    /// Where each name was last declared in this function, even if its scope has ended.
    declared: FxHashMap<Symbol, Span>,
    errors: Vec<Complaint>,
}

#[derive(Clone, Copy)]
enum Meaning {
    Global(Symbol),
    Function(Symbol),
}

/// The variables at one point of a function.
#[derive(Default)]
struct Locals {
    names: Scope<Symbol, Local>,
    /// How many blocks surround it.
    depth: usize,
}

impl Locals {
    fn nested(&self) -> Locals {
        Locals { names: self.names.clone(), depth: self.depth + 1 }
    }
}

#[derive(Clone)]
struct Local {
    name: Name,
    depth: usize,
    span: Span,
}

#[translate(lifted => resolved)]
impl Resolver {
    fn function(&mut self, function: lifted::Function, locals: &mut Locals) -> Function {
        self.unknown.clear();
        let function = self.default_function(function, locals);
        self.declared = FxHashMap::default();
        function
    }

    fn on_block(&mut self, statements: Vec<lifted::Statement>, locals: &mut Locals) -> Statement {
        let inner = &mut locals.nested();
        Statement::block(statements.into_iter().map(|each| self.statement(each, inner)).collect())
    }

    fn on_let(
        &mut self,
        name: Symbol,
        value: Expr,
        body: lifted::Expr,
        span: Span,
        locals: &mut Locals,
    ) -> Expr {
        let inner = &mut locals.nested();
        Expr::let_(self.declare(name, span, inner), value, self.expr(body, inner))
    }

    fn on_parameter(
        &mut self,
        name: Symbol,
        annotation: Option<Annotation>,
        span: Span,
        locals: &mut Locals,
    ) -> Parameter {
        Parameter::new(self.declare(name, span, locals), annotation)
    }

    fn on_reserve(
        &mut self,
        name: Symbol,
        annotation: Option<Annotation>,
        span: Span,
        locals: &mut Locals,
    ) -> Statement {
        Statement::reserve(self.declare(name, span, locals), annotation)
    }

    fn on_construct(&mut self, class: Symbol, arguments: Vec<Expr>, span: Span) -> Expr {
        if self.is_class(class, span) { Expr::construct(class, arguments) } else { Expr::invalid() }
    }

    #[rule(Constructed(Constructor::Class(class), parts))]
    fn on_class_type(&mut self, class: Symbol, parts: Vec<Annotation>, span: Span) -> Annotation {
        let exists = self.is_class(class, span);
        Annotation::constructed(
            if exists { Constructor::Class(class) } else { Constructor::Invalid },
            parts,
        )
    }

    fn on_declare(
        &mut self,
        name: Symbol,
        annotation: Option<Annotation>,
        value: Expr,
        span: Span,
        locals: &mut Locals,
    ) -> Statement {
        Statement::declare(self.declare(name, span, locals), annotation, value)
    }

    fn on_assign(
        &mut self,
        target: lifted::Expr,
        value: lifted::Expr,
        locals: &mut Locals,
    ) -> Statement {
        if let lifted::ExprForm::Identifier { name } = *target.form
            && locals.names.lookup(&name).is_none()
            && !self.top_level.contains_key(&name)
        {
            let advice = match self.dialect {
                Dialect::Splb => format!("declare it at the head of a block, as in `int {name};`"),
                _ => format!("declare it with `var`, as in `var {name} = ...;`"),
            };
            self.report_unknown(name, target.span, locals, Some(&advice));
        }
        Statement::assign(self.expr(target, locals), self.expr(value, locals))
    }

    fn on_identifier(&mut self, name: Symbol, span: Span, locals: &Locals) -> Expr {
        if let Some(local) = locals.names.lookup(&name) {
            return Expr::local(local.name);
        }
        match self.top_level.get(&name) {
            Some(&Meaning::Global(name)) => Expr::read_global(name),
            Some(&Meaning::Function(name)) => Expr::reference(name),
            None => {
                self.report_unknown(name, span, locals, foreign_name(name, self.dialect));
                Expr::invalid()
            }
        }
    }
}

impl Resolver {
    /// A second declaration of a name is renamed, so that it can still be checked.
    fn declare_top_level(&mut self, program: &mut lifted::Program) {
        // A program may have its own `max`. The library itself never calls such functions.
        let own = program.functions.iter().filter(|function| function.author == Author::User);
        let own: FxHashSet<Symbol> = own
            .map(|function| function.name)
            .chain(program.globals.iter().map(|global| global.name))
            .collect();
        program
            .functions
            .retain(|function| function.author == Author::User || !own.contains(&function.name));

        let globals = (program.globals.iter_mut())
            .map(|global| (global.span, Meaning::Global(global.name), &mut global.name));
        let functions = (program.functions.iter_mut())
            .map(|function| (function.span, Meaning::Function(function.name), &mut function.name));
        let mut declarations: Vec<_> = globals.chain(functions).collect();
        declarations.sort_by_key(|&(span, ..)| (std::cmp::Reverse(span.file), span.start));

        let mut places = FxHashMap::default();
        for (position, (span, meaning, name)) in declarations.into_iter().enumerate() {
            if let Some(&first) = places.get(name) {
                self.errors.push(defined_twice(*name, span, first));
                *name = format!("{name}.{position}").into();
            } else if self.is_available(*name, span) {
                places.insert(*name, span);
                self.top_level.insert(*name, meaning);
            } else {
                *name = format!("{name}.{position}").into();
            }
        }
    }

    fn declare(&mut self, text: Symbol, span: Span, locals: &mut Locals) -> Name {
        let name = Name::fresh(text);
        if let Some(other) = locals.names.lookup(&text)
            && other.depth == locals.depth
            && !(locals.depth == 0 && self.rules.repeats_parameters)
        {
            self.errors.push(defined_twice(text, span, other.span));
        }
        self.is_available(text, span);
        self.declared.insert(text, span);
        locals.names.bind(text, Local { name, depth: locals.depth, span });
        name
    }

    /// Reports a name that is reserved.
    fn is_available(&mut self, name: Symbol, span: Span) -> bool {
        let is_reserved = self.rules.reserved.contains(&name.as_str());
        if is_reserved {
            let message = format!("`{name}` is built in, so nothing else can have that name");
            self.errors.push(Diagnostic::error(span, message).into());
        }
        !is_reserved
    }

    /// Reports a class that does not exist.
    fn is_class(&mut self, name: Symbol, span: Span) -> bool {
        let exists = self.classes.contains(&name);
        if !exists && self.unknown.insert(name) {
            let error = Diagnostic::error(span, format!("there is no class `{name}`"));
            let most = if self.errors.len() < MAX_SUGGESTIONS { usize::MAX } else { 0 };
            let classes = self.classes.iter().take(most).map(|class| class.as_str());
            let error = match foreign_type(name, self.dialect) {
                Some((_, advice)) => error.with_remark(advice),
                None => suggest(error, name.as_str(), classes.chain(BASIC_TYPES)),
            };
            self.errors.push(error.into());
        }
        exists
    }

    fn report_unknown(&mut self, name: Symbol, span: Span, locals: &Locals, advice: Option<&str>) {
        if !self.unknown.insert(name) {
            return;
        }
        let mut error = Diagnostic::error(span, format!("`{name}` is not defined"));
        if let Some(&earlier) = self.declared.get(&name) {
            error = error.with_label(earlier, "this one lasts only to the end of its block");
        } else if self.errors.len() < MAX_SUGGESTIONS {
            let mut top_level: Vec<_> = self.top_level.keys().collect();
            if advice.is_some() {
                top_level.retain(|name| !self.rules.builtins.contains(&name.as_str()));
            }
            top_level.sort();
            let names = locals.names.keys().chain(top_level).map(|each| each.as_str());
            let truths = if self.rules.passes_unit { ["true", "false"] } else { ["True", "False"] };
            let visible = names.filter(|each| !each.starts_with(LIBRARY_PREFIX));
            error = suggest(error, name.as_str(), visible.chain(truths));
        }
        error.notes.extend(advice.map(str::to_owned));
        self.errors.push(error.into());
    }
}
