//! Programs whose output and step counts were recorded on the Java machine.

use std::path::Path;
use std::{env, fs};

use splc_machines::ssm::{Config, Dialect, Ending, Image, Outcome, assemble};

use super::{run, run_with};

const CRATE: &str = env!("CARGO_MANIFEST_DIR");

fn load(path: &Path) -> (Image, String) {
    let image = assemble(&fs::read_to_string(path).unwrap()).unwrap();
    (image, fs::read_to_string(path.with_extension("out")).unwrap())
}

#[test]
fn every_case_prints_what_the_java_machine_does() {
    // One case writes a file in the current directory.
    env::set_current_dir(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let folder = fs::read_dir(Path::new(CRATE).join("tests/cases")).unwrap();
    let mut paths: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "ssm"));
    assert!(!paths.is_empty());
    for path in paths {
        let (image, expected) = load(&path);
        let input = fs::read(path.with_extension("in")).unwrap_or_default();
        for dialect in [Dialect::Splc, Dialect::Java { halt_on_error: true }] {
            let run = run(&image, Config { dialect, ..Config::default() }, &input);
            assert_eq!((run.outcome.ending, &run.output), (Ending::Halted, &expected), "{path:?}");
        }
    }
}

#[test]
fn the_benchmarks_take_as_many_steps_as_on_the_java_machine() {
    let benchmarks =
        [("loop", 24_000_011), ("calls", 24_961_187), ("list", 22_012_013), ("sieve", 23_919_413)];
    for (name, steps) in benchmarks {
        let (image, expected) = load(&Path::new(CRATE).join(format!("../benches/ssm/{name}.ssm")));
        let run = run_with(&image, Config::default(), b"", |machine| machine.run());
        assert_eq!(run.outcome, Outcome { steps, ending: Ending::Halted }, "{name}");
        assert_eq!(run.output, expected, "{name}");
    }
}
