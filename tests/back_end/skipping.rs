//! A pass of a back end can be skipped, or else the compiler says why not.

use crate::support::Folder;
use splc::Target;
use splc_passes::{Level, words};

const CELLS: &str = "main() { var list = 1 : 2 : []; print(list); }";
const OBJECTS: &str = "(program (import std std.math)
    (fun grow (x n) (if (== n 0) x (grow (+ (sin x) 1.5) (- n 1))))
    (println (cons (grow 0.5 10) 2)))";

#[test]
fn each_skipped_pass_changes_nothing_or_is_asked_for() {
    let folder = Folder::with(&[("cells.spl", CELLS), ("objects.spiral", OBJECTS)]);
    let mut needed = Vec::new();
    for file in ["cells.spl", "objects.spiral"] {
        for &target in Target::ALL {
            let command = format!("run {file} --target {target}");
            let expected = folder.splc(&command);
            assert_eq!(expected.status, 0, "{expected:?}");
            let passes = [words::pipeline(), target.back_end(Level::O2)].concat();
            for pass in passes.iter().filter(|pass| pass.input() == pass.output()) {
                let run = folder.splc(&format!("{command} --skip-pass {}", pass.name()));
                if run.stderr.contains(&format!("the pass `{}` is needed", pass.name())) {
                    assert_eq!(run.status, 1);
                    needed.push(format!("{file} {target} {}", pass.name()));
                } else {
                    assert_eq!(
                        (run.status, &run.stdout),
                        (0, &expected.stdout),
                        "{pass:?} {run:?}"
                    );
                }
            }
        }
    }
    let expected = [
        "cells.spl ssm link-collector",
        "cells.spl native link-collector",
        "objects.spiral ssm link-collector",
        "objects.spiral ssm delegate-reals",
        "objects.spiral ssm expose-heap",
        "objects.spiral native link-collector",
        "objects.spiral native delegate-rare-reals",
        "objects.spiral native unbox-reals",
    ];
    assert_eq!(needed, expected);
}
