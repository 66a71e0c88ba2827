//! `splc generate`.

use crate::support::Folder;
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use splc::Language;
use splc::generate::{Features, programs_with};

fn generated(arguments: &str) -> Folder {
    let folder = Folder::with(&[]);
    let run = folder.splc(&format!("generate -o . {arguments}"));
    assert_eq!((run.status, &*run.stderr), (0, ""));
    folder
}

#[test]
fn programs_in_every_language_print_what_is_expected() {
    let languages = [
        ("spl", "spl"),
        ("myspl", "spl"),
        ("andspl", "spl"),
        ("splb", "splb"),
        ("spiral", "spiral"),
        ("lang0", "l0"),
    ];
    for (language, extension) in languages {
        let folder = generated(&format!("--lang {language} --seed 5 --count 2"));
        for name in ["seed-5", "seed-6"] {
            let run = folder.splc(&format!("run --lang {language} {name}.{extension}"));
            assert_eq!((run.status, run.stdout), (0, folder.read(&format!("{name}.out"))));
        }
    }
}

#[test]
fn common_programs_print_only_integers_and_fit_the_java_machine_without_a_collector() {
    let folder = generated("--count 25");
    for seed in 0..25 {
        let expected = folder.read(&format!("seed-{seed}.out"));
        assert!(
            !expected.is_empty() && expected.chars().all(|it| it == '-' || it.is_ascii_digit())
        );
        assert_eq!(folder.splc(&format!("seed-{seed}.spl --style textbook -o a.ssm")).status, 0);
        assert_eq!(
            folder.splc("ssm --cli --haltonerror --file a.ssm").stdout,
            expected + "\nmachine halted\n"
        );
    }
}

#[test]
fn input_and_faults_get_files_of_their_own() {
    let folder = generated("--features all --count 20");
    let has = |seed: &u64, extension| folder.path(&format!("seed-{seed}.{extension}")).exists();
    let (reading, faulting) =
        ((0..20).find(|it| has(it, "in")), (0..20).find(|it| has(it, "trap")));
    for seed in [reading.unwrap(), faulting.unwrap()] {
        let input =
            if has(&seed, "in") { folder.read(&format!("seed-{seed}.in")) } else { String::new() };
        let (status, extension) = if has(&seed, "trap") { (3, "trap") } else { (0, "out") };
        let run = folder.splc_with(&["run", &format!("seed-{seed}.spl")], &input);
        assert_eq!(
            (run.status, run.stdout),
            (status, folder.read(&format!("seed-{seed}.{extension}")))
        );
    }
}

#[test]
fn one_program_is_printed_with_its_output_in_a_comment() {
    let folder = generated("--seed 3 --count 2");
    let printed = folder.splc("generate --seed 4").stdout;
    let (program, output) = (folder.read("seed-4.spl"), folder.read("seed-4.out"));
    assert_eq!(printed, format!("{}\n\n// It prints:\n// {output}\n", program.trim_end()));
    assert_ne!(program, folder.read("seed-3.spl"));
}

#[test]
fn with_all_features_a_seed_names_the_program_of_fuzz() {
    let mut runner = TestRunner::new(Config { rng_seed: RngSeed::Fixed(9), ..Config::default() });
    let tree = programs_with(Language::AndSpl, Features::ALL).new_tree(&mut runner).unwrap();
    let folder = generated("--lang andspl --features all --seed 9");
    assert_eq!(folder.read("seed-9.spl"), tree.current().text);
}

#[test]
fn flags_that_cannot_be_obeyed_are_explained() {
    for (arguments, complaint) in [
        ("--count 2", "--output"),
        ("--features -tuple", "did you mean `tuples`?"),
        ("--features strings-and-things", "the features are lists, tuples"),
        ("--lang spiral --features -lists", "not among the features of `spiral`: faults, streams"),
    ] {
        let run = Folder::with(&[]).splc(&format!("generate {arguments}"));
        assert!(run.status == 2 && run.stderr.contains(complaint), "{run:?}");
    }
}
