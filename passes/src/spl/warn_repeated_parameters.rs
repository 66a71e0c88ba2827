use crate::Warnings;
use nanopass::{Diagnostic, pass};
use rustc_hash::FxHashMap;
use splc_irs::spl::resolved::Program;

/// Warns of a parameter that has the name of an earlier one, and so hides it.
#[pass]
pub(super) fn warn_repeated_parameters(program: &mut Program, warnings: &Warnings) {
    for function in &program.functions {
        let mut seen = FxHashMap::default();
        for parameter in &function.parameters {
            let name = parameter.name.text();
            if let Some(earlier) = seen.insert(name, parameter.span) {
                let message = format!("the parameter `{name}` is repeated");
                let warning = Diagnostic::warning(parameter.span, message);
                warnings.add(warning.with_label(earlier, "so this one cannot be used"));
            }
        }
    }
}
