use crate::native::MachineCode;
use splc_irs::ORIGIN;

/// The address of the shadow stack. It lies beyond the largest heap, on a page boundary.
pub(crate) const ROOTS_START: u32 = 0x6543_0000;

/// The shadow stack must end among the positive addresses, for the collector compares them.
const MAX_ROOTS: u32 = 1 << 28;

/// The fields of a `struct image` that come before its callees.
const HEADER_WORDS: usize = 11;

/// Describes `code` to the host: the words of a `struct image` of host.h.
pub(crate) fn image(code: &MachineCode) -> Vec<u32> {
    let program = &code.source;
    let memory = program.recipe.settings.memory;
    let entry = code.offsets[program.entry];
    let mut words = vec![ORIGIN.cast_unsigned(), memory, ROOTS_START, memory.min(MAX_ROOTS)];
    words.extend([code.text.len() as u32, entry]);

    let sites_start = HEADER_WORDS + program.callees.len();
    let keywords_start = sites_start + code.sites.len();
    words.extend([4 * sites_start, code.sites.len(), 4 * keywords_start].map(|word| word as u32));
    words.extend([program.spilled_arguments, program.callees.len() as u32]);
    words.extend(program.callees.iter().map(|&position| code.offsets[position]));
    words.extend(code.sites.iter().map(|site| site.offset));

    let keywords = program.services.iter().flat_map(|call| call.keyword().bytes().chain([0]));
    let keywords: Vec<u8> = keywords.chain([0; 4]).collect();
    words.extend(keywords.as_chunks().0.iter().copied().map(u32::from_ne_bytes));
    words
}
