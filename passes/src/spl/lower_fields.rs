use nanopass::{Name, Symbol, Syntax, pass, translate};
use splc_irs::spl::fieldless::{Expr, ExprForm, Place, Statement};
use splc_irs::spl::{Field, cells, fieldless};
use splc_irs::{Binary, Operation, fault};

/// Turns `.hd`, `.tl`, `.fst` and `.snd` into loads and stores. A list must not be empty.
#[pass]
pub(super) fn lower_fields(program: cells::Program) -> fieldless::Program {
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

    #[rule(Assign(target @ FieldPlace(..), value))]
    fn on_store(&mut self, target: cells::Place, value: Expr) -> Statement {
        let cells::PlaceForm::FieldPlace { record, field } = *target.form else {
            unreachable!("the rule matches only a field")
        };
        let record = self.expr(record);
        let mut record = self.checked(record, field);
        record.inherit_span(target.span);
        Statement::evaluate(Expr::primitive(Operation::Store(field.index()), vec![value, record]))
    }

    fn on_field_place() -> Place {
        unreachable!("a place stands only in an assignment")
    }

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
