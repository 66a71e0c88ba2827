use super::generate::ALIGNMENT;
use super::host::{SOURCES, image};
use super::reports::Reports;
use super::{LinkError, MachineCode};
use cranelift_codegen::ir::Signature;
use cranelift_module::{DataDescription, Linkage, Module, default_libcall_names};
use cranelift_object::object::write;
use cranelift_object::object::{SymbolFlags, SymbolScope};
use cranelift_object::{ObjectBuilder, ObjectModule};
use nanopass::{Span, Symbol};
use std::error::Error;
use std::fs;
use std::process::{Command, Stdio};

/// Gives the bytes of an executable that needs nothing but libc, with the help of the system's `cc`.
///
/// When it ends in a fault it prints what `report` gives for the message, with what `place` gives
/// for the span as a second line.
pub fn link(
    code: &MachineCode,
    report: impl Fn(Symbol) -> String,
    place: impl Fn(Span) -> Option<String>,
) -> Result<Vec<u8>, LinkError> {
    let folder = tempfile::tempdir()?;
    let reports = Reports::of(code, report, place);
    let object =
        object_file(code, &reports).map_err(|error| LinkError::Failed(error.to_string()))?;
    fs::write(folder.path().join("program.o"), object)?;
    for (name, text) in SOURCES {
        fs::write(folder.path().join(name), text)?;
    }
    let output = Command::new("cc")
        .args(["-O2", "-fno-omit-frame-pointer", "-pthread", "-o", "program", "program.o"])
        .args(SOURCES.iter().map(|(name, _)| name).filter(|name| name.ends_with(".c")))
        .arg("-lm")
        .current_dir(&folder)
        .stdin(Stdio::null())
        .output()
        .map_err(LinkError::NoLinker)?;
    if !output.status.success() {
        let complaint = String::from_utf8_lossy(&output.stderr);
        return Err(LinkError::Failed(format!("`cc` ended with {}\n{complaint}", output.status)));
    }
    Ok(fs::read(folder.path().join("program"))?)
}

/// Defines what main.c declares.
fn object_file(code: &MachineCode, reports: &Reports) -> Result<Vec<u8>, Box<dyn Error>> {
    let isa = &code.source.isa;
    let builder = ObjectBuilder::new(isa.clone(), "program", default_libcall_names())?;
    let mut module = ObjectModule::new(builder);
    let signature = Signature::new(isa.default_call_conv());
    let text = module.declare_function("splc_code", Linkage::Hidden, &signature)?;
    module.define_function_bytes(text, ALIGNMENT.into(), &code.text, &[])?;

    for (name, bytes) in [
        ("splc_image", bytemuck::cast_slice(&image(code))),
        ("splc_reports", bytemuck::cast_slice(&reports.traps)),
        ("splc_places", bytemuck::cast_slice(&reports.places)),
        ("splc_texts", &reports.texts[..]),
    ] {
        let mut data = DataDescription::new();
        data.define(bytes.into());
        data.set_align(4);
        let id = module.declare_data(name, Linkage::Hidden, false, false)?;
        module.define_data(id, &data)?;
    }

    // Each function gets a symbol, for debuggers and profilers.
    let mut product = module.finish();
    let whole = product.function_symbol(text);
    product.object.symbol_mut(whole).size = 0;
    let &write::Symbol { value, kind, section, .. } = product.object.symbol(whole);
    let ends = code.offsets.iter().copied().skip(1).chain([code.text.len() as u32]);
    for ((function, &start), end) in code.source.functions.iter().zip(&code.offsets).zip(ends) {
        product.object.add_symbol(write::Symbol {
            name: function.name.as_str().replace('\0', "").into(),
            value: value + u64::from(start),
            size: (end - start).into(),
            kind,
            scope: SymbolScope::Compilation,
            weak: false,
            section,
            flags: SymbolFlags::None,
        });
    }
    Ok(product.emit()?)
}
