//! What `--machine` does to the code.

use super::output;
use crate::support::Folder;

const NUMBERS: &str = "main() { print([0, 7, -10, 2147483647, -2147483648]); }";

fn compiled(flags: &str) -> String {
    Folder::with(&[("a.spl", NUMBERS)]).splc(&format!("a.spl -o - {flags}")).stdout
}

#[test]
fn for_utrecht_numbers_are_printed_digit_by_digit() {
    for way in ["-O0", "-O2", "--style textbook"] {
        assert!(compiled(way).contains("trap 0"));
        let flags = format!("--machine utrecht {way}");
        assert!(compiled(&flags).contains("trap 1") && !compiled(&flags).contains("trap 0"));
        assert_eq!(output(NUMBERS, &flags), "[0,7,-10,2147483647,-2147483648]");
    }
}

#[test]
fn the_code_is_for_the_memory_of_the_machine() {
    for (flags, memory) in [
        ("--machine utrecht", 5_000),
        ("--machine radboud-2.4", 10_000),
        ("--machine radboud-2.4 --memory 7000", 7_000),
    ] {
        assert!(compiled(flags).starts_with(&format!("; memory {memory}\n")), "{flags}");
    }
}

#[test]
fn a_dump_records_the_choices() {
    let folder = Folder::with(&[("a.spl", NUMBERS)]);
    let flags = "--style textbook --machine radboud-2.4 --ordering lexical";
    let dump = folder.splc(&format!("a.spl {flags} --dump-after lay-out-frames")).stdout;
    for setting in ["style=textbook", "machine=radboud-2.4", "ordering=lexical"] {
        assert!(dump.lines().next().unwrap().contains(setting), "{dump}");
    }
    folder.write("a.ir", dump);
    let code = folder.splc("opt a.ir --passes emit-code").stdout;
    assert!(code.contains("ldc 6000\n    str HP"), "{code}");
}
