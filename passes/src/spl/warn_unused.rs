use crate::Warnings;
use nanopass::{Node, case, pass};
use splc_irs::Author;
use splc_irs::spl::resolved::{self, Parameter, Program, Statement};

/// Warns of local variables that are never read.
///
/// One that holds a new object is exempt, since it may exist for its destructor.
#[pass]
pub(super) fn warn_unused(program: &mut Program, warnings: &Warnings) {
    for function in program.functions.iter().filter(|function| function.author == Author::User) {
        for binding in function.scopes().unread() {
            if binding.holder::<Parameter>().is_none() && !binding.holder().is_some_and(constructs)
            {
                warnings.unread(binding.name.text(), binding.span());
            }
        }
    }
}

fn constructs(declaration: &Statement) -> bool {
    case!(match declaration {
        resolved::Declare { value: Construct(..), .. } => true,
        _ => false,
    })
}
