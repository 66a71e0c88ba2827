use crate::shared::reachable;
use nanopass::{Symbol, pass};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::ssa::{Operand, Program};
use splc_irs::{ENTRY, Operation};

/// Removes the functions, records and globals that nothing reachable mentions.
///
/// Areas all stay, since removing one would move those after it.
#[pass]
pub(super) fn remove_dead_functions(program: &mut Program) {
    let live = live_names(program);
    program.functions.retain(|name, _| live.contains(name));
    program.statics.records.retain(|record| live.contains(&record.name));
    program.statics.globals.retain(|global| live.contains(global));
}

fn live_names(program: &Program) -> FxHashSet<Symbol> {
    let records: FxHashMap<_, _> =
        program.statics.records.iter().map(|each| (each.name, each)).collect();
    reachable(program.statics.exports.iter().copied().chain([ENTRY.into()]), |name, pending| {
        if let Some(function) = program.functions.get(&name) {
            pending.extend(function.operands().filter_map(Operand::address));
            pending.extend(function.instructions().filter_map(|(_, each)| match each.operation {
                Operation::ReadGlobal(global) | Operation::WriteGlobal(global) => Some(global),
                _ => None,
            }));
        }
        for field in records.get(&name).into_iter().flat_map(|record| &record.fields) {
            pending.extend(Operand::from(field).address());
        }
    })
}
