//! The Java dialect, against what `java -jar ssm.jar --cli` printed for the same programs.

use splc_machines::ssm::{Config, Dialect};

use super::{image, run};

/// Standard output, standard error and the exit code.
fn java(source: &str, halt_on_error: bool) -> (String, String, u8) {
    let config = Config { dialect: Dialect::Java { halt_on_error }, ..Config::default() };
    let run = run(&image(source), config, b"");
    let ending = run.outcome.ending;
    (run.output + ending.java_trailer(), run.errors, ending.java_exit_code())
}

#[test]
fn bad_accesses_stop_the_machine_only_on_request() {
    let source = "ldc 5000 | lda 0 | trap 0 | ldc 1 | ldc -1 | sta 0 | ldr 8 | str 9";
    let complaints = [
        "attempt to access location 00001388 outside memory [0(0x11)..0x1387]\n",
        "attempt to access location ffffffff outside memory [0(0x11)..0x1387]\n",
        "attempt to access nonexisting register 8\n",
        "attempt to access nonexisting register 9\n",
    ];
    assert_eq!(java(source, false), ("0\nmachine halted\n".into(), complaints.concat(), 0));
    assert_eq!(java(source, true), (String::new(), complaints[0].into(), 1));
}

#[test]
fn an_unknown_opcode_halts_unless_it_follows_an_operator() {
    let notice = "\nillegal instruction code 00000000\n";
    assert_eq!(java("bra 100", true), (format!("{notice}\nmachine halted\n"), String::new(), 0));
    let source = "ldc 0 | ldc x | sta 0 | ldc 0 | ldc y | sta 0 | ldc 7 | ldc 8 | ldc 9 | ldc 1 \
                  | add | x: nop | y: nop | trap 0";
    assert_eq!(java(source, true).0, format!("{notice}{notice}7\nmachine halted\n"));
}

#[test]
fn opcode_255_skips_five_words() {
    let source = "ldc 255 | ldc x | sta 0 | x: nop | ldc 1 | trap 0 | nop | ldc 3 | trap 0";
    let notice = "instr annote code=(00000006/000000ff) ninl=5 at 00000006 not (yet) implemented";
    assert_eq!(java(source, true).0, format!("\n{notice}\n3\nmachine halted\n"));
}

#[test]
fn the_private_trap_is_ignored() {
    assert_eq!(java("trap 100 | ldc 1 | trap 0", true).0, "1\nmachine halted\n");
}

#[test]
fn a_zero_divisor_keeps_the_output_and_loses_the_trailer() {
    let (output, _, code) = java("ldc 4 | trap 0 | ldc 1 | ldc 0 | div", false);
    assert_eq!((output.as_str(), code), ("4", 1));
}
