//! The target for `cargo fuzz`. The variable `SPLC_PARSER` says which parser gets the text.

#![no_main]

#[path = "../checks.rs"]
mod checks;

use nanopass::IrKind;
use splc::Language;
use std::sync::LazyLock;

const SPL_FAMILY: [Language; 4] =
    [Language::Spl, Language::MySpl, Language::AndSpl, Language::Splb];

static PARSER: LazyLock<String> =
    LazyLock::new(|| std::env::var("SPLC_PARSER").expect("SPLC_PARSER names a parser"));

static IRS: LazyLock<Vec<IrKind>> =
    LazyLock::new(|| checks::ir_samples().iter().map(|program| program.kind()).collect());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = &*String::from_utf8_lossy(bytes);
    nanopass::with_deep_stack(|| match PARSER.as_str() {
        "spl" => SPL_FAMILY.iter().for_each(|&dialect| checks::compile(dialect, text)),
        "spiral" => checks::compile(Language::Spiral, text),
        "lang0" => checks::compile(Language::Lang0, text),
        "ssm" => checks::assemble(text.len(), text),
        // As in a dump, the text names its own IR.
        "ir" => (IRS.iter().filter(|ir| text.contains(&format!("ir={} ", ir.name()))))
            .for_each(|&ir| checks::parse_ir(ir, text)),
        other => panic!("there is no parser `{other}`"),
    })
});
