use indexmap::{IndexMap, IndexSet};
use nanopass::{Name, Symbol, pass, translate};
use rustc_hash::FxBuildHasher;
use splc_irs::middle::core::{self, Expr, Function, Statics};
use splc_irs::spl::{MAIN, saturated};
use splc_irs::{Author, ENTRY, Operation};

/// Makes every statement an expression, and adds the entry, which sets the globals and calls `main`.
///
/// All closures over one function and one number of arguments come from the same `lambda`.
#[pass]
pub fn lower_to_core(program: saturated::Program) -> core::Program {
    Lowerer::default().program(program)
}

#[derive(Default)]
struct Lowerer {
    /// The closures that are made: a function, and how many of its arguments they hold.
    closures: IndexSet<(Symbol, usize), FxBuildHasher>,
}

#[translate(saturated => core, Statement => Expr, Routine => Function)]
impl Lowerer {
    fn program(&mut self, program: saturated::Program) -> core::Program {
        let arities: IndexMap<_, _, FxBuildHasher> =
            program.functions.iter().map(|each| (each.name, each.parameters.len())).collect();
        let globals = program.globals.iter().map(|global| global.name).collect();
        let mut start = Vec::new();
        for global in program.globals {
            start.push(write(global.name, self.expr(global.value)).at(global.span));
        }
        start.extend(
            arities.get_key_value(&Symbol::new(MAIN)).map(|(&main, _)| call(main, Vec::new())),
        );

        let mut functions: Vec<_> =
            program.functions.into_iter().map(|each| self.routine(each)).collect();
        functions.push(Function::new(ENTRY.into(), Author::User, Vec::new(), Expr::block(start)));
        let makers =
            self.closures.iter().map(|&(function, held)| maker(function, held, arities[&function]));
        functions.extend(makers);
        core::Program::new(Statics { globals, ..Statics::default() }, functions).at(program.span)
    }

    fn on_routine(name: Symbol, author: Author, parameters: Vec<Name>, body: Expr) -> Function {
        Function::new(name, author, parameters, Expr::block(vec![body, Expr::word(0)]))
    }

    fn on_block(statements: Vec<Expr>) -> Expr {
        Expr::block(statements)
    }

    fn on_assign(target: saturated::Place, value: Expr) -> Expr {
        match *target.form {
            saturated::PlaceForm::LocalPlace { name } => Expr::assign(name, value),
            saturated::PlaceForm::GlobalPlace { name } => write(name, value),
        }
    }

    fn on_evaluate(value: Expr) -> Expr {
        value
    }

    fn on_read_global(name: Symbol) -> Expr {
        Expr::primitive(Operation::ReadGlobal(name), Vec::new())
    }

    fn on_do(mut statements: Vec<Expr>, value: Expr) -> Expr {
        statements.push(value);
        Expr::block(statements)
    }

    fn on_invoke(function: Symbol, arguments: Vec<Expr>) -> Expr {
        call(function, arguments)
    }

    fn on_bind(&mut self, function: Symbol, arguments: Vec<Expr>) -> Expr {
        self.closures.insert((function, arguments.len()));
        call(maker_name(function, arguments.len()), arguments)
    }
}

/// The function that takes `held` arguments, and gives a closure that takes the rest.
fn maker(function: Symbol, held: usize, arity: usize) -> Function {
    let mut parameters: Vec<_> = (0..arity).map(|_| Name::fresh("argument")).collect();
    let body = call(function, parameters.iter().copied().map(Expr::local).collect());
    let closure = Expr::lambda(Name::fresh(function), parameters.split_off(held), body);
    Function::new(maker_name(function, held), Author::Library, parameters, closure)
}

fn maker_name(function: Symbol, held: usize) -> Symbol {
    format!("{function}.bind{held}").into()
}

fn call(function: Symbol, arguments: Vec<Expr>) -> Expr {
    Expr::call(Expr::address(function), arguments)
}

fn write(global: Symbol, value: Expr) -> Expr {
    Expr::primitive(Operation::WriteGlobal(global), vec![value])
}
