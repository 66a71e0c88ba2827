use nanopass::{Name, Symbol, pass, translate};
use splc_irs::spl::fieldless::{Expr, ExprForm, Place, Statement};
use splc_irs::spl::{Field, cells, fieldless};
use splc_irs::{Binary, Operation, fault};

/// Turns `.hd`, `.tl`, `.fst` and `.snd` into loads and stores. A list must not be empty.
#[pass]
pub fn lower_fields(program: cells::Program) -> fieldless::Program {
    let rules = program.dialect.rules();
    let no_tuple = rules.has_pointers.then(|| fault::BAD_ADDRESS.into());
    Lowerer { empty_list: rules.empty_list_fault.into(), no_tuple }.program(program)
}

/// Holds the messages of the faults.
struct Lowerer {
    empty_list: Symbol,
    /// Only in a dialect whose variables can be zero whatever their type.
    no_tuple: Option<Symbol>,
}

#[translate(cells => fieldless)]
impl Lowerer {
    fn on_select(&mut self, record: Expr, field: Field) -> Expr {
        Expr::primitive(Operation::Load(field.index()), vec![self.checked(record, field)])
    }

    fn on_field_address(&mut self, record: Expr, field: Field) -> Expr {
        let index = Expr::word(field.index().cast_signed());
        Expr::primitive(Binary::Add.into(), vec![self.checked(record, field), index])
    }

    fn on_assign(&mut self, target: cells::Place, value: Expr) -> Statement {
        let place = match *target.form {
            cells::PlaceForm::LocalPlace { name } => Place::local_place(name),
            cells::PlaceForm::GlobalPlace { name } => Place::global_place(name),
            cells::PlaceForm::FieldPlace { record, field } => {
                let record = self.expr(record);
                let operands = vec![value, self.checked(record, field)];
                let store = Expr::primitive(Operation::Store(field.index()), operands);
                return Statement::evaluate(store);
            }
        };
        Statement::assign(place, value)
    }
}

impl Lowerer {
    /// The value of `record`, once it is known to have `field`.
    fn checked(&self, record: Expr, field: Field) -> Expr {
        let message = if field.is_of_list() { Some(self.empty_list) } else { self.no_tuple };
        let Some(message) = message else { return record };
        let mut statements = Vec::new();
        let name = match *record.form {
            ExprForm::Local { name } => name,
            _ => {
                let name = Name::fresh("cell");
                statements.push(Statement::declare(name, record));
                name
            }
        };
        let check = Expr::primitive(Operation::Require(message), vec![Expr::local(name)]);
        statements.push(Statement::evaluate(check));
        Expr::do_(statements, Expr::local(name))
    }
}
