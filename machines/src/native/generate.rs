use super::machine_code::{Site, Trap};
use super::{Cranelift, MachineCode};
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::{ExternalName, Function, SourceLoc};
use cranelift_codegen::{CompiledCode, Context, FinalizedRelocTarget};
use nanopass::{Diagnostic, pass};

/// Functions start on a cache line, so that their speed does not depend on their neighbours.
pub(super) const ALIGNMENT: u32 = 64;

/// Has Cranelift select instructions and allocate registers, and joins the functions into one text.
///
/// The text refers to nothing outside itself, so it runs wherever it is put.
#[pass]
pub(super) fn generate_code(program: Cranelift) -> Result<MachineCode, Diagnostic> {
    generate(program)
}

/// The pass, as a function that can be shared.
pub(super) fn generate(source: Cranelift) -> Result<MachineCode, Diagnostic> {
    let mut text = source.isa.text_section_builder(source.functions.len());
    let (mut offsets, mut traps, mut sites) = (Vec::new(), Vec::new(), Vec::new());
    let (mut context, mut control) = (Context::new(), ControlPlane::default());
    for function in &source.functions {
        let failed =
            |reason| Diagnostic::bug(format!("cannot compile `{}`: {reason}", function.name));
        context.clear();
        context.func.clone_from(&function.body);
        let code = context.compile(&*function.isa, &mut control);
        let code = code.map_err(|error| failed(error.inner.to_string()))?;
        let start = text.append(true, code.code_buffer(), ALIGNMENT, &mut control);
        for call in code.buffer.relocs() {
            let at = start + u64::from(call.offset);
            let callee = position_of(&call.target, &function.body);
            if !callee.is_some_and(|callee| text.resolve_reloc(at, call.kind, call.addend, callee))
            {
                return Err(failed(format!("it refers to {}", call.target.display(None))));
            }
        }
        let start = start as u32;
        offsets.push(start);
        let mut add_site = |offset, place| {
            sites.push(Site { offset: start + offset, span: source.places.span(place) });
        };
        for trap in code.buffer.traps() {
            let place = place_at(code, trap.offset);
            traps.push(Trap { offset: start + trap.offset, code: trap.code, place });
            add_site(trap.offset, place);
        }
        for last_byte in code.buffer.call_sites().map(|call| call.ret_addr - 1) {
            add_site(last_byte, place_at(code, last_byte));
        }
    }
    sites.retain(|site| !site.span.is_none());
    sites.sort_by_key(|site| site.offset);
    let text = text.finish(&mut control);
    Ok(MachineCode { text, offsets, traps, sites, source, arguments: Vec::new() })
}

fn position_of(target: &FinalizedRelocTarget, caller: &Function) -> Option<usize> {
    let FinalizedRelocTarget::ExternalName(ExternalName::User(name)) = *target else { return None };
    Some(caller.params.user_named_funcs()[name].index as usize)
}

fn place_at(code: &CompiledCode, offset: u32) -> SourceLoc {
    let ranges = code.buffer.get_srclocs_sorted();
    let range = ranges.get(ranges.partition_point(|range| range.end <= offset));
    range.filter(|range| range.start <= offset).map_or(SourceLoc::default(), |range| range.loc)
}
