//! The object file that defines what main.c declares.

use super::generate::ALIGNMENT;
use super::host::image;
use super::reports::Reports;
use super::{LinkError, MachineCode};
use object::write::{MachOBuildVersion, Object, StandardSection, Symbol, SymbolSection};
use object::{
    Architecture, BinaryFormat, Endianness, SectionKind, SymbolFlags, SymbolKind, SymbolScope,
};

/// macOS 11.0, the first for both processors, as Mach-O writes versions.
const OLDEST_MACOS: u32 = 11 << 16;

pub(super) fn object_file(code: &MachineCode, reports: &Reports) -> Result<Vec<u8>, LinkError> {
    let ends = code.offsets.iter().copied().skip(1).chain([code.text.len() as u32]);
    let functions = code.source.functions.iter().zip(code.offsets.iter().zip(ends));
    let functions = functions.map(|(function, (&start, end))| (function.name.as_str(), start..end));
    let image = image(code);
    let tables = [
        ("splc_image", bytemuck::cast_slice(&image)),
        ("splc_reports", bytemuck::cast_slice(&reports.traps)),
        ("splc_places", bytemuck::cast_slice(&reports.places)),
        ("splc_chains", bytemuck::cast_slice(&reports.chains)),
        ("splc_texts", &reports.texts[..]),
    ];
    write(BinaryFormat::native_object(), &code.text, functions, &tables)
        .map_err(|error| LinkError::Failed(error.to_string()))
}

/// Each function gets a symbol, for debuggers and profilers. But calls between them have no
/// relocations, so the linker must keep the text whole: Mach-O's `subsections_via_symbols` stays off.
fn write<'a>(
    format: BinaryFormat,
    text: &[u8],
    functions: impl Iterator<Item = (&'a str, std::ops::Range<u32>)>,
    tables: &[(&str, &[u8])],
) -> object::write::Result<Vec<u8>> {
    let processor =
        if cfg!(target_arch = "aarch64") { Architecture::Aarch64 } else { Architecture::X86_64 };
    let mut object = Object::new(format, processor, Endianness::Little);
    if format == BinaryFormat::MachO {
        let mut version = MachOBuildVersion::default();
        (version.platform, version.minos) = (object::macho::PLATFORM_MACOS, OLDEST_MACOS);
        object.set_macho_build_version(version);
    } else {
        // Without this the linker makes the stack executable.
        object.add_section(Vec::new(), b".note.GNU-stack".to_vec(), SectionKind::Linker);
    }
    let symbol = |name: &str, kind, scope, section, value, size: usize| Symbol {
        name: name.replace('\0', "").into(),
        value,
        size: size as u64,
        kind,
        scope,
        weak: false,
        section: SymbolSection::Section(section),
        flags: SymbolFlags::None,
    };

    let code = object.section_id(StandardSection::Text);
    object.append_section_data(code, &[0; ALIGNMENT as usize], ALIGNMENT.into());
    object.add_symbol(symbol(
        "splc_before_code",
        SymbolKind::Text,
        SymbolScope::Linkage,
        code,
        0,
        0,
    ));
    let first = object.append_section_data(code, text, ALIGNMENT.into());
    for (name, bytes) in functions {
        let (start, scope) = (first + u64::from(bytes.start), SymbolScope::Compilation);
        object.add_symbol(symbol(name, SymbolKind::Text, scope, code, start, bytes.len()));
    }
    let data = object.section_id(StandardSection::ReadOnlyData);
    for &(name, bytes) in tables {
        let (start, scope) = (object.append_section_data(data, bytes, 4), SymbolScope::Linkage);
        object.add_symbol(symbol(name, SymbolKind::Data, scope, data, start, bytes.len()));
    }
    object.write()
}

#[cfg(test)]
mod tests {
    use super::*;
    use object::macho::{MH_MAGIC_64, MH_SUBSECTIONS_VIA_SYMBOLS};

    #[test]
    fn a_mach_o_linker_may_not_split_the_text() {
        let functions = [("f", 0..64), ("g", 64..128)].into_iter();
        let file = write(BinaryFormat::MachO, &[0; 128], functions, &[("t", &[1])]).unwrap();
        let header = |field: usize| u32::from_le_bytes(file.as_chunks().0[field]);
        assert_eq!((header(0), header(6) & MH_SUBSECTIONS_VIA_SYMBOLS), (MH_MAGIC_64, 0));
    }
}
