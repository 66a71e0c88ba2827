use nanopass::{Name, Symbol, pass, translate};
use splc_irs::Operation;
use splc_irs::spl::fieldless::{Expr, ExprForm, Place, Statement};
use splc_irs::spl::{Field, cells, fieldless};

/// Turns `.hd`, `.tl`, `.fst` and `.snd` into loads and stores. A list must not be empty.
#[pass]
pub fn lower_fields(program: cells::Program) -> fieldless::Program {
    Lowerer { empty_list: program.dialect.rules().empty_list_fault.into() }.program(program)
}

struct Lowerer {
    empty_list: Symbol,
}

#[translate(cells => fieldless)]
impl Lowerer {
    fn on_select(&mut self, record: Expr, field: Field) -> Expr {
        Expr::primitive(Operation::Load(field.index()), vec![self.checked(record, field)])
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
        if !field.is_of_list() {
            return record;
        }
        let mut statements = Vec::new();
        let name = match *record.form {
            ExprForm::Local { name } => name,
            _ => {
                let name = Name::fresh("cell");
                statements.push(Statement::declare(name, record));
                name
            }
        };
        let check = Expr::primitive(Operation::Require(self.empty_list), vec![Expr::local(name)]);
        statements.push(Statement::evaluate(check));
        Expr::do_(statements, Expr::local(name))
    }
}
