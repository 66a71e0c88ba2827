use crate::shared::FreshSymbols;
use from::StatementForm;
use nanopass::{Name, Symbol, pass};
use rustc_hash::FxHashMap;
use splc_irs::dynamic as to;
use splc_irs::spiral::ordered_calls as from;
use to::Expr;

#[derive(Default)]
struct HoistDefinitions {
    /// The top-level definitions so far.
    definitions: FxHashMap<Name, Definition>,
    symbols: FreshSymbols,
    globals: Vec<Symbol>,
    is_in_hoisted_function: bool,
}

#[derive(Clone, Copy)]
enum Definition {
    Function(Symbol),
    /// It has a global once a hoisted function has mentioned it.
    Variable(Option<Symbol>),
}

/// Makes top-level functions exist from the start, so that they need no closures and calls of
/// them are direct. A top-level variable is copied to a global if one of them needs it.
#[pass(from => to, Statement => Expr, Function => LocalFunction, drops(author))]
impl HoistDefinitions {
    fn on_program(&mut self, body: Vec<from::Statement>) -> to::Program {
        let (mut functions, mut items) = (Vec::new(), Vec::new());
        for statement in body {
            match *statement.form {
                StatementForm::Group { functions: group } => functions.extend(self.hoist(group)),
                StatementForm::Var { name, .. } => {
                    items.push(self.statement(statement));
                    self.definitions.insert(name, Definition::Variable(None));
                }
                StatementForm::Evaluate { .. } => items.push(self.statement(statement)),
            }
        }
        let items = items.into_iter().flat_map(|item| {
            let copy = self.copy_to_global(&item);
            std::iter::once(item).chain(copy)
        });
        let body = Expr::block(items.collect());
        to::Program::new(std::mem::take(&mut self.globals), functions, body)
    }

    fn hoist(&mut self, group: Vec<from::Function>) -> Vec<to::Function> {
        let symbols: Vec<_> =
            group.iter().map(|each| self.symbols.fresh(each.name.text())).collect();
        for (function, &symbol) in group.iter().zip(&symbols) {
            self.definitions.insert(function.name, Definition::Function(symbol));
        }
        self.is_in_hoisted_function = true;
        let hoisted = group.into_iter().zip(symbols).map(|(function, name)| {
            let from::Function { span, author, parameters, body, .. } = function;
            to::Function { span, name, author, parameters, body: self.expr(body) }
        });
        let hoisted = hoisted.collect();
        self.is_in_hoisted_function = false;
        hoisted
    }

    fn copy_to_global(&self, item: &Expr) -> Option<Expr> {
        let to::ExprForm::Declare { name, .. } = *item.form else { return None };
        let Definition::Variable(global) = self.definitions[&name] else { return None };
        Some(Expr::set_global(global?, Expr::local(name).at(item.span)).at(item.span))
    }

    fn on_variable(&mut self, name: Name) -> Expr {
        match self.definitions.get_mut(&name) {
            Some(Definition::Function(symbol)) => Expr::global(*symbol),
            Some(Definition::Variable(global)) if self.is_in_hoisted_function => {
                Expr::global(*global.get_or_insert_with(|| {
                    let symbol = self.symbols.fresh(name.text());
                    self.globals.push(symbol);
                    symbol
                }))
            }
            _ => Expr::local(name),
        }
    }

    fn on_call(&mut self, function: Name, arguments: Vec<Expr>) -> Expr {
        Expr::call(self.on_variable(function), arguments)
    }

    fn on_begin(body: Vec<Expr>) -> Expr {
        Expr::block(body)
    }

    fn on_var(name: Name, value: Expr) -> Expr {
        Expr::declare(name, value)
    }

    fn on_evaluate(value: Expr) -> Expr {
        value
    }
}
