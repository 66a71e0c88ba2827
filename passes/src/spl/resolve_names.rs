use super::notation::suggest;
use nanopass::{Diagnostic, Name, Span, Symbol, pass, translate};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::Scope;
use splc_irs::spl::resolved::*;
use splc_irs::spl::{Complaint, LIBRARY_PREFIX, Rules, desugared, resolved};

/// Looking for a similar name takes time, so only the first errors get a suggestion.
const MAX_SUGGESTIONS: usize = 50;

/// Finds the declaration that each name refers to.
///
/// A variable is in scope from after its declaration to the end of its block. Globals and
/// functions are in scope everywhere.
#[pass]
pub fn resolve_names(mut program: desugared::Program) -> resolved::Program {
    let builtins = program.dialect.builtins();
    let mut resolver = Resolver {
        rules: program.dialect.rules(),
        top_level: builtins.map(|(name, library)| (name, Meaning::Function(library))).collect(),
        locals: Scope::default(),
        depth: 0,
        unknown: FxHashSet::default(),
        errors: std::mem::take(&mut program.errors),
    };
    resolver.declare_top_level(&mut program);
    let program = resolver.program(program);
    Program { errors: resolver.errors, ..program }
}

struct Resolver {
    rules: &'static Rules,
    top_level: FxHashMap<Symbol, Meaning>,
    locals: Scope<Symbol, Local>,
    /// How many blocks surround this point.
    depth: usize,
    /// The names that have been reported in this function.
    unknown: FxHashSet<Symbol>,
    errors: Vec<Complaint>,
}

#[derive(Clone, Copy)]
enum Meaning {
    Global(Symbol),
    Function(Symbol),
}

#[derive(Clone)]
struct Local {
    name: Name,
    depth: usize,
    span: Span,
}

#[translate(desugared => resolved)]
impl Resolver {
    fn function(&mut self, function: desugared::Function) -> Function {
        self.unknown.clear();
        let function = self.default_function(function);
        self.locals = Scope::default();
        function
    }

    fn on_parameter(
        &mut self,
        name: Symbol,
        annotation: Option<Annotation>,
        span: Span,
    ) -> Parameter {
        Parameter::new(self.declare(name, span), annotation)
    }

    fn on_block(&mut self, statements: Vec<desugared::Statement>) -> Statement {
        let outer = self.locals.clone();
        self.depth += 1;
        let statements = statements.into_iter().map(|each| self.statement(each)).collect();
        self.depth -= 1;
        self.locals = outer;
        Statement::block(statements)
    }

    fn on_declare(
        &mut self,
        name: Symbol,
        annotation: Option<Annotation>,
        value: Expr,
        span: Span,
    ) -> Statement {
        Statement::declare(self.declare(name, span), annotation, value)
    }

    fn on_identifier(&mut self, name: Symbol, span: Span) -> Expr {
        if let Some(local) = self.locals.lookup(&name) {
            return Expr::local(local.name);
        }
        match self.top_level.get(&name) {
            Some(&Meaning::Global(name)) => Expr::read_global(name),
            Some(&Meaning::Function(name)) => Expr::reference(name),
            None => {
                self.report_unknown(name, span);
                Expr::invalid()
            }
        }
    }
}

impl Resolver {
    /// A second declaration of a name is renamed, so that it can still be checked.
    fn declare_top_level(&mut self, program: &mut desugared::Program) {
        let globals = (program.globals.iter_mut())
            .map(|global| (global.span, Meaning::Global(global.name), &mut global.name));
        let functions = (program.functions.iter_mut())
            .map(|function| (function.span, Meaning::Function(function.name), &mut function.name));
        let mut declarations: Vec<_> = globals.chain(functions).collect();
        declarations.sort_by_key(|&(span, ..)| (std::cmp::Reverse(span.file), span.start));

        let mut places = FxHashMap::default();
        for (position, (span, meaning, name)) in declarations.into_iter().enumerate() {
            if let Some(&first) = places.get(name) {
                self.errors.push(declared_twice(*name, span, first));
                *name = format!("{name}.{position}").into();
            } else if self.is_available(*name, span) {
                places.insert(*name, span);
                self.top_level.insert(*name, meaning);
            } else {
                *name = format!("{name}.{position}").into();
            }
        }
    }

    fn declare(&mut self, text: Symbol, span: Span) -> Name {
        let name = Name::fresh(text);
        // Of two parameters with one name, the last wins.
        if let Some(other) = self.locals.lookup(&text)
            && (other.depth == self.depth && self.depth > 0)
        {
            self.errors.push(declared_twice(text, span, other.span));
        }
        self.is_available(text, span);
        self.locals.bind(text, Local { name, depth: self.depth, span });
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

    fn report_unknown(&mut self, name: Symbol, span: Span) {
        if !self.unknown.insert(name) {
            return;
        }
        let mut error = Diagnostic::error(span, format!("`{name}` is not defined"));
        if self.errors.len() < MAX_SUGGESTIONS {
            let mut top_level: Vec<_> = self.top_level.keys().collect();
            top_level.sort();
            let names = self.locals.keys().chain(top_level).map(|each| each.as_str());
            let visible = names.filter(|each| !each.starts_with(LIBRARY_PREFIX));
            error = suggest(error, name.as_str(), visible.chain(["True", "False"]));
        }
        self.errors.push(error.into());
    }
}

fn declared_twice(name: Symbol, second: Span, first: Span) -> Complaint {
    let error = Diagnostic::error(second, format!("`{name}` is defined twice"));
    error.with_label(first, "the first definition is here").into()
}
