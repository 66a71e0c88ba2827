use crate::Options;
use crate::runtime::compile_part;
use nanopass::{Context, Diagnostic, Diagnostics, Symbol, pass};
use splc_irs::ssa::{Definition, Function, Operand, Program};
use splc_irs::words::{COLLECTOR_PREFIX, REFILL};
use splc_irs::{ENTRY, Heap, Operation};

/// Adds the garbage collector, if the program still allocates.
#[pass]
pub(super) fn link_collector(
    program: &mut Program,
    options: &Options,
    context: &Context,
) -> Result<(), Diagnostics> {
    if !lacks_collector(program) {
        return Ok(());
    }
    let (file, eager) = match program.statics.heap() {
        Heap::Cells => ("collector.spl", "refillOneCell"),
        Heap::Objects => ("dynamic/collector.spl", "refillExactly"),
    };
    let export = if options.collect_always { eager } else { "refill" };
    let collector: Program = compile_part(context, file, &[export])?;
    let has_data = !collector.statics.areas.is_empty() || !collector.statics.records.is_empty();
    if has_data || collector.functions.values().any(allocates) {
        return Err(Diagnostic::bug("the collector may use nothing but words").into());
    }

    let rename = |name: Symbol| {
        Symbol::from(if name == export {
            REFILL.to_owned()
        } else {
            format!("{COLLECTOR_PREFIX}own.{name}")
        })
    };
    program.statics.globals.extend(collector.statics.globals.into_iter().map(rename));
    program.statics.exports.push(REFILL.into());
    for (name, mut function) in collector.functions.into_iter().filter(|&(name, _)| name != ENTRY) {
        rename_mentions(&mut function, rename);
        program.functions.insert(rename(name), function);
    }
    Ok(())
}

/// Whether the program allocates, and the collector has yet to be linked in.
pub(super) fn lacks_collector(program: &Program) -> bool {
    !program.functions.contains_key(&Symbol::new(REFILL))
        && program.functions.values().any(allocates)
}

/// A back end may have to box any double.
fn allocates(function: &Function) -> bool {
    function
        .instructions()
        .any(|(_, each)| each.operation.allocates() || matches!(each.operation, Operation::Real(_)))
}

fn rename_mentions(function: &mut Function, rename: impl Fn(Symbol) -> Symbol) {
    function.change_operands(|operand| {
        if let Operand::Address(name) = operand {
            *name = rename(*name);
        }
    });
    for definition in function.values.values_mut() {
        if let Definition::Instruction(instruction) = definition
            && let Operation::ReadGlobal(name) | Operation::WriteGlobal(name) =
                &mut instruction.operation
        {
            *name = rename(*name);
        }
    }
}
