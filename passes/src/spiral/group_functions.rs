use nanopass::{Symbol, pass};
use splc_irs::spiral::{fun_groups as to, spiral_source as from};
use splc_irs::spl::Complaint;
use to::{Statement, StatementForm};

/// Makes each unbroken run of `fun`s one recursive group.
#[pass(from => to)]
impl GroupFunctions {
    fn on_fun(function: to::Function) -> Statement {
        Statement::group(vec![function])
    }

    fn on_begin(body: Vec<Statement>) -> to::Expr {
        to::Expr::begin(merge_groups(body))
    }

    fn on_module(name: Symbol, body: Vec<Statement>) -> to::Module {
        to::Module::new(name, merge_groups(body))
    }

    fn on_program(
        errors: Vec<Complaint>,
        homes: Vec<(Symbol, Symbol)>,
        modules: Vec<to::Module>,
        body: Vec<Statement>,
    ) -> to::Program {
        to::Program::new(errors, homes, modules, merge_groups(body))
    }
}

fn merge_groups(mut body: Vec<Statement>) -> Vec<Statement> {
    body.dedup_by(|later, earlier| match (&mut *earlier.form, &mut *later.form) {
        (StatementForm::Group { functions }, StatementForm::Group { functions: more }) => {
            functions.append(more);
            true
        }
        _ => false,
    });
    body
}
