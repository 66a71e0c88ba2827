use super::support::union_find::singletons;
use nanopass::{Symbol, pass};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::Operation;
use splc_irs::stack::trees::{ExitForm, Expr, Function, Program, Statement, StatementForm};

/// Has a function return nothing if no caller looks at its result.
///
/// Functions that reach each other by tail calls must agree, and so must all that are called
/// through an address.
#[pass]
pub(super) fn drop_results(program: &mut Program) {
    let names = program.functions.iter().map(|function| function.name);
    let indices: FxHashMap<Symbol, usize> = names.zip(0..).collect();
    // One more member stands for all the callers that want a result.
    let wanted = indices.len();
    let mut groups = singletons(wanted + 1);
    for (index, function) in program.functions.iter().enumerate() {
        for name in wanted_results(function) {
            groups.union(indices[&name], wanted);
        }
        for block in &function.blocks {
            if let ExitForm::TailCall { operands } = &*block.exit.form {
                let callee = operands.last().and_then(Expr::as_address);
                groups.union(index, callee.map_or(wanted, |name| indices[&name]));
            }
        }
    }
    for (index, function) in program.functions.iter_mut().enumerate() {
        if !groups.unioned(index, wanted) {
            return_nothing(function);
        }
    }
}

/// Every function that is mentioned, other than in a call whose result is ignored or passed on.
fn wanted_results(function: &Function) -> FxHashSet<Symbol> {
    let mut wanted = FxHashSet::default();
    let mut mention = |values: &[Expr]| {
        values
            .iter()
            .for_each(|value| value.for_each(&mut |node| wanted.extend(node.as_address())));
    };
    for block in &function.blocks {
        for statement in &block.statements {
            mention(match &*statement.form {
                StatementForm::Perform { effect }
                    if effect.operation() == Some(Operation::Call) =>
                {
                    without_callee(effect.operands())
                }
                _ => statement.values(),
            });
        }
        mention(match &*block.exit.form {
            ExitForm::TailCall { operands } => without_callee(operands),
            _ => block.exit.values(),
        });
    }
    wanted
}

fn without_callee(operands: &[Expr]) -> &[Expr] {
    match operands {
        [arguments @ .., callee] if callee.as_address().is_some() => arguments,
        _ => operands,
    }
}

fn return_nothing(function: &mut Function) {
    function.has_result = false;
    for block in &mut function.blocks {
        if let ExitForm::Return { value } = &mut *block.exit.form {
            let needed = value.take().filter(|value| !value.effects().is_removable());
            block.statements.extend(needed.map(Statement::perform));
        }
    }
}
