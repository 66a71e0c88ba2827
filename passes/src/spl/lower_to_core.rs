use indexmap::IndexSet;
use nanopass::{Name, Span, Symbol, pass, translate};
use rustc_hash::{FxBuildHasher, FxHashMap};
use splc_irs::middle::core::{self, Area, Expr, Function, Statics};
use splc_irs::spl::names::{MAIN, PRINT_RESULT};
use splc_irs::spl::saturated;
use splc_irs::{Author, ENTRY, Operation};

/// Makes every statement an expression, and adds the entry, which sets the globals and calls `main`.
///
/// All closures over one function and one number of arguments come from the same `lambda`.
#[pass]
pub(super) fn lower_to_core(program: saturated::Program) -> core::Program {
    Lowerer::default().program(program)
}

#[derive(Default)]
struct Lowerer {
    area_sizes: FxHashMap<Symbol, u32>,
    /// The closures that are made: a function, and how many of its arguments they hold.
    closures: IndexSet<(Symbol, usize), FxBuildHasher>,
}

#[translate(saturated => core, Statement => Expr, Routine => Function)]
impl Lowerer {
    fn program(&mut self, program: saturated::Program) -> core::Program {
        let saturated::Program { span, dialect, areas, globals, functions } = program;
        let arities: FxHashMap<_, _> =
            functions.iter().map(|each| (each.name, each.parameters.len())).collect();
        self.area_sizes = areas.iter().map(|area| (area.name, area.size)).collect();
        let mut statics = Statics {
            areas: areas.iter().map(|area| Area::new(area.name, area.size)).collect(),
            globals: globals.iter().map(|global| global.name).collect(),
            ..Statics::default()
        };

        let initialise = |global: saturated::Variable| {
            write(global.name, self.expr(global.value)).at(global.span)
        };
        let mut start: Vec<_> = globals.into_iter().map(initialise).collect();
        if dialect.rules().passes_unit {
            start.push(call(PRINT_RESULT.into(), vec![call(MAIN.into(), vec![Expr::word(0)])]));
        } else if arities.contains_key(&MAIN.into()) {
            start.push(call(MAIN.into(), Vec::new()));
        }

        let mut functions: Vec<_> = functions.into_iter().map(|each| self.routine(each)).collect();
        functions.push(Function::new(ENTRY.into(), Author::User, Vec::new(), Expr::block(start)));
        for &(function, held) in &self.closures {
            let mut maker = maker(function, held, arities[&function]);
            // Where functions can be compared, each must always be the same closure.
            if held == 0 && dialect.rules().has_pointers {
                let global = format!("{function}.closure").into();
                statics.globals.push(global);
                maker.body = only_once(maker.body, global);
            }
            functions.push(maker);
        }
        core::Program::new(statics, functions).at(span)
    }

    fn on_routine(name: Symbol, author: Author, parameters: Vec<Name>, body: Expr) -> Function {
        let closing_brace = Span { start: body.span.end.saturating_sub(1), ..body.span };
        let result = Expr::word(0).at(closing_brace);
        Function::new(name, author, parameters, Expr::block(vec![body, result]))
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

    fn on_area_address(name: Symbol) -> Expr {
        Expr::address(name)
    }

    fn on_area_size(&mut self, name: Symbol) -> Expr {
        Expr::word(self.area_sizes[&name].cast_signed())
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

/// Evaluates `value`, which is not zero, the first time, and keeps it in `global`.
fn only_once(value: Expr, global: Symbol) -> Expr {
    let kept = || Lowerer::on_read_global(global);
    Expr::block(vec![Expr::if_(kept(), Expr::word(0), write(global, value)), kept()])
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
