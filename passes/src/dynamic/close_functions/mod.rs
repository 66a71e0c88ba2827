mod local_functions;

use crate::shared::FreshSymbols;
use indexmap::IndexSet;
use local_functions::LocalFunctions;
use nanopass::{Name, Symbol, pass, translate};
use rustc_hash::{FxBuildHasher, FxHashMap};
use splc_irs::dynamic::{closed as to, named as from};
use splc_irs::{Author, ENTRY};
use std::rc::Rc;
use to::{Closure, Expr, ExprForm, Function};

/// The most variables that are passed to a function to save it a closure.
const MAX_PASSED: usize = 16;

/// Moves every local function to the top level, and makes calls of known functions direct.
///
/// A function that is only ever called is passed the variables that it needs, so a loop allocates
/// nothing. Any other reads them from a closure.
#[pass]
pub(super) fn close_functions(program: from::Program) -> to::Program {
    let names = program.functions.iter().map(|function| function.name);
    let names = names.chain(program.globals.iter().copied());
    let mut closer = Closer {
        locals: LocalFunctions::of(&program),
        symbols: FreshSymbols::avoiding(&Default::default(), names),
        arities: program.functions.iter().map(|it| (it.name, it.parameters.len())).collect(),
        known: FxHashMap::default(),
        outer: (ENTRY.into(), Author::User),
        moved: Vec::new(),
    };
    let mut program = closer.program(program);
    program.functions.append(&mut closer.moved);
    program
}

type Variables = IndexSet<Name, FxBuildHasher>;

/// Where a function finds each variable from outside.
type Outside = FxHashMap<Name, Expr>;

struct Closer {
    locals: LocalFunctions,
    symbols: FreshSymbols,
    /// The number of parameters of each function that was at the top level already.
    arities: FxHashMap<Symbol, usize>,
    known: FxHashMap<Name, Known>,
    /// The top-level function that is being translated.
    outer: (Symbol, Author),
    moved: Vec<Function>,
}

/// How to call a local function.
#[derive(Clone)]
struct Known {
    code: Symbol,
    arity: usize,
    /// What goes before the arguments: the variables that it needs, or else its closure.
    passed: Rc<Variables>,
}

#[translate(from => to)]
impl Closer {
    fn expr(&mut self, expr: from::Expr, outside: &Outside) -> Expr;

    fn function(&mut self, function: from::Function) -> Function {
        let outer = std::mem::replace(&mut self.outer, (function.name, function.author));
        let function = self.default_function(function);
        self.outer = outer;
        function
    }

    fn on_local(name: Name, outside: &Outside) -> Expr {
        outside.get(&name).cloned().unwrap_or_else(|| Expr::local(name))
    }

    fn on_call(&mut self, function: from::Expr, arguments: Vec<Expr>, outside: &Outside) -> Expr {
        let count = arguments.len();
        match *function.form {
            from::ExprForm::Global { name } if self.arities.get(&name) == Some(&count) => {
                Expr::invoke(name, arguments)
            }
            from::ExprForm::Local { name }
                if let Some(known) = self.known.get(&name).filter(|it| it.arity == count) =>
            {
                let passed = known.passed.iter().map(|&name| Self::on_local(name, outside));
                Expr::invoke(known.code, passed.chain(arguments).collect())
            }
            _ => Expr::call(self.expr(function, outside), arguments),
        }
    }

    fn on_block(&mut self, items: Vec<from::Expr>, outside: &Outside) -> Expr {
        let mut translated = Vec::new();
        let ends_in_group =
            items.last().is_some_and(|it| matches!(*it.form, from::ExprForm::Group { .. }));
        for item in items {
            match *item.form {
                from::ExprForm::Group { functions } => {
                    let items = self.group(functions, outside);
                    translated.extend(items.into_iter().map(|it| it.at(item.span)));
                }
                _ => translated.push(self.expr(item, outside)),
            }
        }
        translated.extend(ends_in_group.then(|| Expr::boolean(false)));
        Expr::block(translated)
    }

    fn on_group(&mut self, functions: Vec<from::LocalFunction>, outside: &Outside) -> Expr {
        Expr::block(self.group(functions, outside))
    }

    /// Moves the functions out, and gives the items that make their closures.
    fn group(&mut self, functions: Vec<from::LocalFunction>, outside: &Outside) -> Vec<Expr> {
        let names = functions.iter().map(|function| function.name);
        let mut lifted: Variables = names.filter(|it| !self.locals.escaping.contains(it)).collect();
        let mut shared = self.needs(lifted.iter().copied());
        shared.retain(|name| !lifted.contains(name));
        if shared.len() > MAX_PASSED {
            lifted.clear();
        }
        let shared = Rc::new(shared);
        for function in &functions {
            let code = self.symbols.fresh(format!("{}.{}", self.outer.0, function.name.text()));
            let passed = match lifted.contains(&function.name) {
                true => shared.clone(),
                false => Rc::new(Variables::from_iter([function.name])),
            };
            self.known
                .insert(function.name, Known { code, arity: function.parameters.len(), passed });
        }

        let (mut items, mut closures) = (Vec::new(), Vec::new());
        for function in functions {
            let (name, code) = (function.name, self.known[&function.name].code);
            let mut captures = Variables::default();
            if !lifted.contains(&name) {
                captures = self.needs([name]);
                captures.shift_remove(&name);
                let variables =
                    captures.iter().map(|&it| Self::in_variable(it, outside, &mut items));
                closures.push(Closure::new(name, code, variables.collect()));
            }
            self.move_out(function, &captures);
        }
        items.extend((!closures.is_empty()).then(|| Expr::closures(closures)));
        items
    }

    /// The variables from outside that these functions use, or pass on to those that they call.
    fn needs(&self, functions: impl IntoIterator<Item = Name>) -> Variables {
        let mut needs = Variables::default();
        for &name in functions.into_iter().flat_map(|function| &self.locals.free[&function]) {
            match self.known.get(&name) {
                Some(known) => needs.extend(known.passed.iter()),
                None => _ = needs.insert(name),
            }
        }
        needs
    }

    fn in_variable(name: Name, outside: &Outside, items: &mut Vec<Expr>) -> Name {
        let value = Self::on_local(name, outside);
        if let ExprForm::Local { name } = *value.form {
            return name;
        }
        let copy = Name::fresh(name.text());
        items.push(Expr::declare(copy, value));
        copy
    }

    fn move_out(&mut self, function: from::LocalFunction, captures: &Variables) {
        let Known { code, passed, .. } = self.known[&function.name].clone();
        let mut parameters: Vec<_> = passed.iter().map(|name| Name::fresh(name.text())).collect();
        let as_parameters = passed.iter().copied().zip(parameters.iter().copied().map(Expr::local));
        let as_captures = captures.iter().zip(0..);
        let as_captures =
            as_captures.map(|(&it, at)| (it, Expr::captured(parameters[0], code, at)));
        let body = self.expr(function.body, &as_parameters.chain(as_captures).collect());
        parameters.extend(function.parameters);
        self.moved.push(Function::new(code, self.outer.1, parameters, body).at(function.span));
    }
}
