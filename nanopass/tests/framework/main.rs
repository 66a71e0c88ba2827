//! The framework, used as a compiler writer would.

mod binders;
mod families;
mod grammars;
mod languages;
mod patterns;
mod pipelines;
mod rules;
mod text;
mod translations;

/// Mistakes in a language or a pass are compile errors that point at the user's code.
/// `TRYBUILD=overwrite cargo test -p nanopass-framework` refreshes the expected messages.
#[test]
fn mistakes_do_not_compile() {
    trybuild::TestCases::new().compile_fail("tests/rejected/*.rs");
}

/// The Rust blocks of the guide are one crate. It must compile without warnings, and pass its tests.
#[test]
fn the_guide_works() {
    let guide = include_str!("../../../docs/framework.md");
    let blocks = guide.split("```rust\n").skip(1).filter_map(|rest| rest.split("```").next());
    let code: String = blocks.collect();
    let tests = code.split("#[test]\nfn ").skip(1).filter_map(|rest| rest.split('(').next());
    let calls: Vec<String> = tests.map(|name| format!("{name}();")).collect();
    assert!(calls.len() > 5);
    let (code, calls) = (code.replace("#[test]\n", ""), calls.concat());
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/guide.rs");
    std::fs::write(path, format!("#![deny(warnings)]\n{code}fn main() {{ {calls} }}")).unwrap();
    trybuild::TestCases::new().pass(path);
}
