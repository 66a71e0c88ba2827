use nanopass::{Node, Symbol, pass};
use rustc_hash::FxHashSet;
use splc_irs::middle::lambda_lifted::{ConstantForm, Expr, ExprForm, Program, Record};
use splc_irs::{ENTRY, Operation};

/// Makes each static record a global, which the program sets to a cell on the heap when it starts.
///
/// The assembler has no way to write data. Such a record is a function that is used as a value.
#[pass]
pub(super) fn allocate_records(program: &mut Program) {
    let records = std::mem::take(&mut program.statics.records);
    let names: FxHashSet<Symbol> = records.iter().map(|record| record.name).collect();
    program.statics.globals.extend(records.iter().map(|record| record.name));

    if let Some(entry) = program.functions.iter_mut().find(|function| function.name == ENTRY) {
        let body = std::mem::replace(&mut entry.body, Expr::word(0));
        entry.body = Expr::block(records.iter().map(initialise).chain([body]).collect());
    }
    program.rewrite(|expr: &mut Expr| match *expr.form {
        ExprForm::Address { name } if names.contains(&name) => {
            *expr = Expr::primitive(Operation::ReadGlobal(name), Vec::new()).at(expr.span);
        }
        _ => {}
    });
}

fn initialise(record: &Record) -> Expr {
    let fields = record.fields.iter().map(|field| match *field.form {
        ConstantForm::Number { value } => Expr::word(value),
        ConstantForm::AddressOf { name } => Expr::address(name),
    });
    let mut fields: Vec<Expr> = fields.collect();
    // A cell has two words.
    fields.resize(fields.len().max(2), Expr::word(0));
    let cell = Expr::primitive(Operation::Allocate, fields);
    Expr::primitive(Operation::WriteGlobal(record.name), vec![cell])
}
