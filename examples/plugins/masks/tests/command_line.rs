//! The two executables.

use std::process::Command;

/// What `masks` prints, given the words of `arguments` and then `more`.
fn masks(arguments: &str, more: &[&str]) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_masks"));
    let output = command.args(arguments.split(' ')).args(more).output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(output.status.success(), "{text}");
    text
}

#[test]
fn the_pass_is_part_of_every_command() {
    assert!(masks("passes", &[]).contains("\nmask-remainders "));
    assert!(masks("parity.spl --dump-changes", &[]).contains("+++ after mask-remainders"));
    assert!(masks("explore parity.spl -o -", &[]).contains(r#""name":"mask-remainders""#));
    assert_ne!(
        masks("verify parity.spl", &[]),
        masks("verify parity.spl --skip-pass mask-remainders", &[])
    );
}

#[test]
fn only_the_test_for_zero_is_masked() {
    let dump = masks("parity.spl --dump-after mask-remainders", &[]);
    assert!(dump.contains("(primitive eq (primitive and n#") && dump.contains("(primitive rem n#"));
    assert_eq!(
        masks("run parity.spl", &[]),
        masks("run parity.spl --skip-pass mask-remainders", &[])
    );
}

#[test]
fn the_served_pass_does_what_the_built_in_one_does() {
    let served = format!("instead-of:mask-remainders={}", env!("CARGO_BIN_EXE_masks-plugin"));
    let arguments = "parity.spl --dump-after mask-remainders";
    assert_eq!(masks(arguments, &["--plugin", &served]), masks(arguments, &[]));
    // The comments in the assembly come from spans, so those have survived too.
    assert_eq!(masks("parity.spl -o -", &["--plugin", &served]), masks("parity.spl -o -", &[]));
}
