use nanopass::{Name, Node, Symbol, pass, translate};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::spl::located::{Expr, Function, Global, Place, Statement};
use splc_irs::spl::objectless::{ExprForm, PlaceForm};
use splc_irs::spl::{located, names, objectless};
use splc_irs::{Binary, Operation};

/// Moves each variable whose address is taken to an area. All others stay variables.
#[pass]
pub(super) fn locate_variables(program: objectless::Program) -> located::Program {
    let mut locator = Locator::default();
    program.walk(|expr: &objectless::Expr| match *expr.form {
        ExprForm::LocalAddress { name } => {
            _ = locator.slots.entry(name).or_insert_with(|| Name::fresh(name.text()))
        }
        ExprForm::GlobalAddress { name } => _ = locator.globals.insert(name),
        _ => {}
    });
    locator.program(program)
}

#[derive(Default)]
struct Locator {
    /// For each local whose address is taken, the variable that holds the address.
    slots: FxHashMap<Name, Name>,
    globals: FxHashSet<Symbol>,
}

#[translate(objectless => located)]
impl Locator {
    fn global(&mut self, global: objectless::Global) -> Global {
        let mut global = self.default_global(global);
        if let Some(address) = self.global_address(global.name) {
            global.value = poke(global.value, address);
        }
        global
    }

    fn function(&mut self, function: objectless::Function) -> Function {
        let mut function = self.default_function(function);
        let in_memory =
            function.parameters.iter().filter_map(|name| Some((*name, *self.slots.get(name)?)));
        let mut statements: Vec<_> =
            in_memory.flat_map(|(name, slot)| fill(slot, Expr::local(name))).collect();
        if !statements.is_empty() {
            statements.push(function.body);
            function.body = Statement::block(statements);
        }
        function
    }

    #[rule(Declare(name, value) if self.slots.contains_key(name))]
    fn on_declare_in_memory(&self, name: Name, value: Expr) -> [Statement; 2] {
        fill(self.slots[&name], value)
    }

    fn join_statement(statements: Vec<Statement>) -> Statement {
        Statement::block(statements)
    }

    fn on_assign(&mut self, target: objectless::Place, value: Expr) -> Statement {
        let address = match *target.form {
            PlaceForm::LocalPlace { name } => match self.slots.get(&name) {
                Some(&slot) => Expr::local(slot),
                None => return Statement::assign(Place::local_place(name), value),
            },
            PlaceForm::GlobalPlace { name } => match self.global_address(name) {
                Some(address) => address,
                None => return Statement::assign(Place::global_place(name), value),
            },
            PlaceForm::FieldPlace { record, field } => {
                return Statement::assign(Place::field_place(self.expr(record), field), value);
            }
            PlaceForm::MemoryPlace { pointer, offset } => plus(self.expr(pointer), offset),
        };
        Statement::evaluate(poke(value, address))
    }

    fn on_local(&mut self, name: Name) -> Expr {
        self.slots.get(&name).map_or_else(|| Expr::local(name), |&slot| peek(Expr::local(slot)))
    }

    fn on_read_global(&mut self, name: Symbol) -> Expr {
        self.global_address(name).map_or_else(|| Expr::read_global(name), peek)
    }

    fn on_local_address(&mut self, name: Name) -> Expr {
        Expr::local(self.slots[&name])
    }

    fn on_global_address(name: Symbol) -> Expr {
        Expr::area_address(names::cell(name))
    }

    fn on_load(pointer: Expr, offset: u32) -> Expr {
        peek(plus(pointer, offset))
    }

    fn global_address(&self, name: Symbol) -> Option<Expr> {
        self.globals.contains(&name).then(|| Locator::on_global_address(name))
    }
}

fn fill(slot: Name, value: Expr) -> [Statement; 2] {
    [Statement::slot(slot, 1), Statement::evaluate(poke(value, Expr::local(slot)))]
}

fn plus(pointer: Expr, offset: u32) -> Expr {
    match offset {
        0 => pointer,
        _ => Expr::primitive(Binary::Add.into(), vec![pointer, Expr::word(offset.cast_signed())]),
    }
}

fn peek(address: Expr) -> Expr {
    Expr::primitive(Operation::Peek, vec![address])
}

fn poke(value: Expr, address: Expr) -> Expr {
    Expr::primitive(Operation::Poke, vec![value, address])
}
