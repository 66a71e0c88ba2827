//! `splc fuzz`.

use super::{fails, plugins, succeeds};
use crate::support::Folder;

/// A plug-in that prints numbers as characters. Shrinking starts it often, which Python makes slow.
const WRONG: &str = r#"after:construct-ssa=sh -c '
    read -r request
    case $request in
        *describe) printf "splc-plugin 1\npass mock\ntakes ssa\ngives ssa\n" ;;
        *) sed "s/ print-int / print-char /" ;;
    esac'"#;

/// The number of programs in the row of a pass or a rule.
fn programs(report: &str, name: &str) -> u64 {
    let rest = report.lines().find_map(|line| line.strip_prefix(&format!("{name} ")));
    rest.and_then(|rest| rest.split_whitespace().next()?.parse().ok()).expect(report)
}

#[test]
fn the_report_says_how_many_programs_each_pass_changed() {
    let idle = "python3 mock.py idle";
    let run = plugins::folder().splc_with(&["fuzz", "--count", "4", "--plugin", idle], "");
    let report = succeeds(run);
    assert_eq!(programs(&report, "construct-ssa"), 4);
    assert_eq!(programs(&report, "inline-calls"), 4);
    assert_eq!(programs(&report, "mock"), 0);
    assert!(programs(&report, "add-zero") > 0, "{report}");
    assert!(report.contains("\nno pass is wrong on 4 programs: 4 agree"), "{report}");
}

#[test]
fn a_seed_always_gives_the_same_programs() {
    let report = |seed| succeeds(Folder::with(&[]).splc(&format!("fuzz --count 1 --seed {seed}")));
    assert_eq!(report(7), report(7));
    assert_ne!(report(7), report(9));
}

#[test]
fn other_languages_have_programs_too() {
    for language in ["myspl", "andspl", "splb", "spiral", "lang0"] {
        let arguments = format!("fuzz --count 1 --seed 1 --target ssm --lang {language}");
        let report = succeeds(Folder::with(&[]).splc(&arguments));
        assert!(report.contains(": 1 agree"), "{report}");
    }
}

#[test]
fn a_wrong_plug_in_is_named_and_its_program_is_shrunk() {
    let folder = Folder::with(&[]);
    let run = folder.splc_with(&["fuzz", "--plugin", WRONG, "-o", "small.spl"], "");
    fails(run, 4, "the pass `mock` changes what the program does");
    let small = folder.read("small.spl");
    assert!(small.len() < 100 && small.contains("print"), "{small}");
    let again = folder.splc_with(&["verify", "small.spl", "--plugin", WRONG], "");
    assert!(again.status == 4 && again.stderr.contains("`mock`"), "{again:?}");
}

#[test]
fn inconclusive_programs_are_listed_by_their_seeds() {
    let report = succeeds(Folder::with(&[]).splc("fuzz --count 2 --seed 41 --max-steps 10"));
    for seed in [41, 42] {
        assert!(report.contains(&format!("\nseed {seed} is inconclusive: ")), "{report}");
    }
    assert!(report.contains(" 2 are inconclusive"), "{report}");
}

#[test]
fn to_check_nothing_is_no_success() {
    let arguments = ["fuzz", "--count", "2", "--plugin", "python3 mock.py reject"];
    fails(plugins::folder().splc_with(&arguments, ""), 2, "every program is rejected");
    fails(plugins::folder().splc("fuzz --count 0"), 2, "--count");
}
