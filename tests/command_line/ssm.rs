//! For people who run the output of a compiler of their own.

use crate::support::Folder;

fn folder(assembly: &str) -> Folder {
    Folder::with(&[("a.ssm", assembly)])
}

#[test]
fn the_stand_in_gives_the_java_machine_s_trailer_and_status() {
    let outcome = |assembly, flags| {
        let run = folder(assembly).splc(&format!("ssm --cli --file a.ssm {flags}"));
        (run.status, run.stdout)
    };
    let reads_outside = "ldc 5000\nlda 0\ntrap 0\n";
    assert_eq!(outcome(reads_outside, ""), (0, "0\nmachine halted\n".into()));
    assert_eq!(outcome(reads_outside, "--haltonerror"), (1, "".into()));
    assert_eq!(outcome("ldc 1\ntrap 0\nldc 2\ntrap 0\n", "--clisteps 2"), (0, "1".into()));
    assert_eq!(outcome("ldc 1\nldc 0\ndiv\n", ""), (1, "".into()));
    assert_eq!(outcome("bra nowhere\n", ""), (1, "\nunresolved labels [nowhere]\n".into()));
    assert_eq!(folder("").splc("ssm --cli --file missing.ssm").status, 1);
    let piped = folder("").splc_with(&["ssm", "--cli", "--stdin"], "ldc 3\ntrap 0\n");
    assert_eq!(piped.stdout, "3\nmachine halted\n");
}

#[test]
fn errors_and_faults_are_located() {
    let run = folder("ldc 1\n  frob 2\n").splc("run a.ssm");
    assert!(run.status == 1 && run.stderr.contains("a.ssm:2:3"), "{run:?}");
    let run = folder("ldc 7\ntrap 0\nldc -1\n  lda 0\n").splc("run a.ssm");
    assert!(run.status == 3 && run.stdout == "7" && run.stderr.contains("a.ssm:4:3"), "{run:?}");
}

#[test]
fn what_the_java_machine_hides_earns_a_warning() {
    let run = folder("x: nop\nx: nop\n").splc("run a.ssm");
    assert!(
        run.status == 0 && run.stderr.contains("warning") && run.stderr.contains("a.ssm:2:1"),
        "{run:?}"
    );
    let run = folder("ldc 1\nsth\najs 1990\nldc 1\n").splc("run a.ssm");
    assert!(run.status == 0 && run.stderr.contains("the stack and the heap met"), "{run:?}");
}

#[test]
fn a_run_can_be_traced_and_profiled() {
    let counting = folder("ldc 3\nagain: ldc 1\nsub\nlds 0\nbrt again\n");
    assert_eq!(counting.splc("run a.ssm --trace").stderr.matches("sub").count(), 3);
    let profile = counting.splc("run a.ssm --profile").stderr;
    assert!(profile.lines().any(|line| line.contains("again") && line.contains("13")), "{profile}");
}

#[test]
fn each_version_of_the_machine_has_its_own_ways() {
    // The output on Utrecht, Radboud 2.3 and Radboud 2.4, where `$` is the trailer.
    let programs = [
        ("ldc 1\ntrap 0\nldr HP\ntrap 0", ["1\n2000\n$", "12000\n$", "16000\n$"]),
        ("ldc 0\nldc 105\nldc 104\ntrap 2", ["$", "\n$", "hi\n$"]),
        (
            "ldc 7\nldc 9999\nsta 0",
            ["attempt to access location 0000270f outside memory [0(7)..0x1387]\n$", "\n$", "\n$"],
        ),
        (
            "ldc 0xff\ntrap 0",
            ["unresolved labels [0xff]\n2147483647\n$", "\nunresolved labels [0xff]\n", "255\n$"],
        ),
        (
            "nop\nldc a'\na: nop",
            [
                "Line 2: did not expect `''\n$",
                "\nLine 2: did not expect `''\n",
                "\nunresolved labels [a']\n",
            ],
        ),
        (
            "bra 100",
            [
                "illegal instruction code 00000000\n$",
                "\nillegal instruction code 00000000\n\n$",
                "\nillegal instruction code 00000000\n\n$",
            ],
        ),
    ];
    for (assembly, outputs) in programs {
        for (machine, output) in ["utrecht", "radboud-2.3", "radboud-2.4"].iter().zip(outputs) {
            let run = folder(assembly).splc(&format!("ssm --cli --file a.ssm --machine {machine}"));
            let expected =
                (i32::from(!output.ends_with('$')), output.replace('$', "machine halted\n"));
            assert_eq!((run.status, run.stdout), expected, "{assembly} on {machine}");
        }
    }
    assert_eq!(folder("").splc("ssm --cli --file a.ssm --machine utrecht --haltonerror").status, 1);
    let lost = folder("x: frob\nldc x\ntrap 0").splc("ssm --cli --file a.ssm --machine utrecht");
    assert!(lost.stdout.ends_with("labels [x]\n2147483647\nmachine halted\n"), "{lost:?}");
    assert_eq!(folder("ldc 1\ntrap 0").splc("run a.ssm --machine utrecht").stdout, "1\n");
}

#[test]
fn a_program_prints_the_same_on_the_machine_that_it_is_compiled_for() {
    let folder = Folder::with(&[("a.spl", "main() { print(2 : -3 : []); }")]);
    for machine in ["utrecht", "radboud-2.3", "radboud-2.4"] {
        assert_eq!(folder.splc(&format!("a.spl --machine {machine}")).status, 0);
        for file in ["a.spl", "a.ssm"] {
            let run = folder.splc(&format!("run {file} --machine {machine}"));
            assert_eq!((&*run.stdout, &*run.stderr), ("[2,-3]", ""), "{file} on {machine}");
        }
    }
}

#[test]
fn the_stand_in_takes_the_java_machine_s_flags() {
    let folder = folder("ldc 1\ntrap 0\n");
    let run = folder
        .splc("ssm --cli --cli --file b.ssm --file a.ssm --guidelay 5 --clisteps 1 --clisteps 9");
    assert_eq!((run.status, &*run.stdout), (0, "1\nmachine halted\n"));
    for wrong in ["--frob", "--clisteps x", "--file", "--file a.ssm --stdin", "a.ssm", ""] {
        assert_eq!(folder.splc(&format!("ssm --cli {wrong}")).status, 1, "{wrong}");
    }
    assert_eq!(folder.splc("run --frob ssm").status, 2);
    assert_eq!(folder.splc("ssm --version").stdout, "2.3.0\n");
    assert_eq!(folder.splc("ssm --version --machine radboud-2.4").stdout, "2.4.0\n");
}

#[test]
fn a_file_that_the_java_machine_would_refuse_earns_a_warning() {
    let folder = folder("\u{FEFF}ldc 1\ntrap 0\n");
    folder.write(
        "wide.ssm",
        "ldc 1\ntrap 0\n".encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    );
    let piped = folder.splc_with(&["ssm", "--cli", "--stdin"], &folder.read("a.ssm"));
    let commands = ["ssm --cli --file a.ssm", "ssm --cli --file wide.ssm", "run a.ssm"];
    for run in commands.iter().map(|command| folder.splc(command)).chain([piped]) {
        assert!(
            run.status == 0 && run.stdout.starts_with('1') && run.stderr.contains("would refuse"),
            "{run:?}"
        );
    }
}

#[test]
fn a_trap_that_the_machine_ignores_earns_one_warning() {
    let folder = folder("ldc 0\ntrap 2\nldc 0\ntrap 2\n");
    let run = folder.splc("run a.ssm");
    assert_eq!((run.status, run.stderr.matches("`trap 2` does nothing").count()), (0, 1));
    assert!(run.stderr.contains("--machine radboud-2.4"), "{run:?}");
    assert_eq!(folder.splc("run a.ssm --machine radboud-2.4").stderr, "");
}
