//! The cases in `compiled/`, which take too long to interpret or need the real environment.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

#[test]
fn every_case_prints_what_it_should() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/spiral/compiled");
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let programs: Vec<_> = paths.filter(|it| it.extension() == Some("spiral".as_ref())).collect();
    assert!(!programs.is_empty());
    for program in programs {
        let beside = |kind| fs::read_to_string(program.with_extension(kind)).unwrap_or_default();
        let mut command = Command::new(env!("CARGO_BIN_EXE_splc"));
        command.arg("run").arg(&program).arg("--").args(beside("args").lines());
        command.envs(beside("env").lines().filter_map(|line| line.split_once('=')));
        command
            .stdin(fs::File::open(program.with_extension("in")).map_or(Stdio::null(), Into::into));
        let run = command.output().unwrap();
        assert!(run.status.success(), "{}: {run:?}", program.display());
        assert_eq!(String::from_utf8_lossy(&run.stdout), beside("out"), "{}", program.display());
    }
}
