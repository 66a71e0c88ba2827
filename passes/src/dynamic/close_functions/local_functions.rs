//! What closure conversion has to know about local functions.

use nanopass::{Name, Node};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::dynamic::named::*;
use std::collections::HashMap;

pub(super) struct LocalFunctions {
    /// The variables that each one uses but does not bind, in the order of their first use.
    pub free: HashMap<Name, Vec<Name>>,
    /// Those that are mentioned other than in a call with the right number of arguments.
    pub escaping: FxHashSet<Name>,
}

impl LocalFunctions {
    pub(super) fn of(program: &Program) -> LocalFunctions {
        let (mut arities, mut escaping) = (FxHashMap::default(), FxHashSet::default());
        // A call is visited just before its function.
        let mut is_callee = false;
        program.walk(|expr: &Expr| match &*expr.form {
            ExprForm::Group { functions } => {
                arities.extend(functions.iter().map(|it| (it.name, it.parameters.len())))
            }
            ExprForm::Call { function, arguments }
                if let ExprForm::Local { name } = &*function.form =>
            {
                is_callee = arities.get(name) == Some(&arguments.len());
            }
            ExprForm::Local { name }
                if !std::mem::take(&mut is_callee) && arities.contains_key(name) =>
            {
                escaping.insert(*name);
            }
            _ => {}
        });
        LocalFunctions {
            free: program.free_variables_by(|it: &LocalFunction| Some(it.name)),
            escaping,
        }
    }
}
