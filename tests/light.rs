//! The build without native code: `cargo test --no-default-features --test light`.

#![cfg(not(feature = "native"))]

#[expect(dead_code, reason = "the main tests use the rest")]
mod support;

use splc::{Compiler, Language, Sources, Target, read};
use support::{Folder, files_in};

#[test]
fn every_example_runs_on_the_vm() {
    let examples = files_in("examples", &["spl", "splb", "spiral", "l0"]);
    let with_output = examples.iter().filter(|path| path.with_extension("out").is_file());
    let mut dynamic = 0;
    for path in with_output {
        let run = Folder::with(&[]).splc_with(&["run", "--stats", path.to_str().unwrap()], "");
        assert_eq!(run.stdout, std::fs::read_to_string(path.with_extension("out")).unwrap());
        assert!(run.stderr.contains("steps="), "{run:?}");
        dynamic += usize::from(Language::of_file(path, "").is_dynamic());
    }
    assert!(dynamic >= 2);
}

#[test]
fn the_native_target_explains_itself() {
    let folder = Folder::with(&[("one.spl", "main() { print(1); }")]);
    for command in ["run one.spl", "one.spl -o one", "verify one.spl"] {
        let run = folder.splc(&format!("{command} --target native"));
        assert_eq!(run.status, 2);
        assert!(run.stderr.contains("build it with the cargo feature `native`"), "{run:?}");
    }
    assert!(!folder.path("one").exists());
}

#[test]
fn so_does_its_pipeline() {
    let mut sources = Sources::default();
    let program =
        read(Language::Spl, sources.add("one.spl", "main() { print(1); }"), &mut sources).unwrap();
    let compiler = Compiler::targeting(Target::Native, Language::Spl, Default::default());
    let failure = compiler.compile(program, &mut ()).unwrap_err();
    assert!(failure.to_string().contains("built without native code"), "{failure}");
}
