use super::machine_code::Trap;
use super::{Cranelift, MachineCode, Settings};
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::{ExternalName, Function, SourceLoc};
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_codegen::{CompiledCode, Context, FinalizedRelocTarget};
use nanopass::{Diagnostic, Span, pass};

/// Functions start on a cache line, so that their speed does not depend on their neighbours.
pub const ALIGNMENT: u32 = 64;

/// Has Cranelift select instructions and allocate registers, and joins the functions into one text.
///
/// The text refers to nothing outside itself, so it runs wherever it is put.
#[pass]
pub fn generate_code(program: Cranelift) -> Result<MachineCode, Diagnostic> {
    generate(program)
}

/// The pass, as a function that can be shared.
pub fn generate(source: Cranelift) -> Result<MachineCode, Diagnostic> {
    let mut text = source.isa.text_section_builder(source.functions.len());
    let (mut offsets, mut traps) = (Vec::new(), Vec::new());
    let (mut context, mut control) = (Context::new(), ControlPlane::default());
    for function in &source.functions {
        let failed =
            |reason| Diagnostic::bug(format!("cannot compile `{}`: {reason}", function.name));
        context.clear();
        context.func.clone_from(&function.body);
        let code = context.compile(&*source.isa, &mut control);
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
        offsets.push(start as u32);
        traps.extend(traps_in(code, start as u32));
    }
    Ok(MachineCode {
        text: text.finish(&mut control),
        offsets,
        traps,
        source,
        arguments: Vec::new(),
    })
}

/// The kind of processor that this process runs on. Its optional features are left out, so that an
/// executable also runs on others.
pub fn host_isa(settings: Settings) -> Result<OwnedTargetIsa, Diagnostic> {
    let unsupported = |reason: String| {
        Diagnostic::error(Span::NONE, format!("there is no native target here: {reason}"))
    };
    let mut flags = settings::builder();
    for (name, value) in [
        ("opt_level", if settings.optimises { "speed" } else { "none" }),
        // `Ir::verify` does this on demand.
        ("enable_verifier", "false"),
        // It holds the base of the program's memory.
        ("enable_pinned_reg", "true"),
        // Tail calls need them.
        ("preserve_frame_pointers", "true"),
        // A large frame must not jump over the guard at the end of the stack.
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
        ("probestack_size_log2", "16"),
        ("unwind_info", "false"),
    ] {
        flags.set(name, value).map_err(|error| unsupported(error.to_string()))?;
    }
    let isa =
        cranelift_native::builder_with_options(false).map_err(|why| unsupported(why.into()))?;
    isa.finish(settings::Flags::new(flags)).map_err(|error| unsupported(error.to_string()))
}

fn position_of(target: &FinalizedRelocTarget, caller: &Function) -> Option<usize> {
    let FinalizedRelocTarget::ExternalName(ExternalName::User(name)) = *target else { return None };
    Some(caller.params.user_named_funcs()[name].index as usize)
}

fn traps_in(code: &CompiledCode, start: u32) -> impl Iterator<Item = Trap> {
    let ranges = code.buffer.get_srclocs_sorted();
    code.buffer.traps().iter().map(move |trap| {
        let range = ranges.get(ranges.partition_point(|range| range.end <= trap.offset));
        let range = range.filter(|range| range.start <= trap.offset);
        let place = range.map_or(SourceLoc::default(), |range| range.loc);
        Trap { offset: start + trap.offset, code: trap.code, place }
    })
}
