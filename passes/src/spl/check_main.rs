use nanopass::{Diagnostic, Span, pass};
use splc_irs::spl::inferred::{ExprForm, Function, Program};
use splc_irs::spl::names::MAIN;
use splc_irs::spl::{Constructor, Type};

/// Checks that `main` can be called. Only Splb insists that there is one.
#[pass]
pub(super) fn check_main(program: &mut Program) {
    let global = program.globals.iter().find(|global| global.name == MAIN);
    let main = program.functions.iter().find(|function| function.name == MAIN);
    let (span, problem) = match (global, main, program.dialect.rules().passes_unit) {
        // This stands for a function whose header has an error.
        (Some(global), ..) if matches!(*global.value.form, ExprForm::Invalid) => return,
        (Some(global), ..) => (global.span, "`main` must be a function"),
        (_, None, true) => (Span { end: 0, ..program.span }, "there is no function `main`"),
        (_, Some(main), true) if !takes_unit_gives_int(main) => {
            (main.span, "`main` must be declared `int main ()`")
        }
        (_, Some(main), false) if !main.parameters.is_empty() => {
            (main.span, "`main` cannot have parameters")
        }
        (_, Some(main), _) if matches!(constructors(main)[..], [Some(Constructor::Class(_))]) => {
            (main.span, "`main` cannot return an object")
        }
        _ => return,
    };
    program.errors.push(Diagnostic::error(span, problem).into());
}

fn takes_unit_gives_int(main: &Function) -> bool {
    matches!(constructors(main)[..], [None | Some(Constructor::Void), Some(Constructor::Int)])
}

/// Those of the parameters and the result.
fn constructors(function: &Function) -> Vec<Option<Constructor>> {
    function.scheme.type_.parts().iter().map(Type::constructor).collect()
}
