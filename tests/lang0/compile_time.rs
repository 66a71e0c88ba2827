//! The pipeline inside `expand-macros` can be watched like any other.

use crate::support::files_in;
use nanopass::{AnyIr, Diagnostic, Diagnostics, FileId, Observer, Pass, PassFailure};
use splc::{Compiler, Language, Sources, read};

/// Checks each inner program, and keeps its text.
#[derive(Default)]
struct Inspector {
    steps: Vec<(String, String)>,
    objects_to: Option<&'static str>,
}

impl Observer for Inspector {
    fn looks_inside(&self, _: &Pass) -> bool {
        true
    }

    fn inside(&mut self, outer: &Pass, inner: &Pass, program: &AnyIr) -> Result<(), Diagnostics> {
        let text = program.to_string();
        assert!(program.verify().is_ok(), "{}: {:?}", inner.name(), program.verify());
        assert_eq!(program.kind().parse(&text, FileId(0)).unwrap().to_string(), text);
        self.steps.push((format!("{}/{}", outer.name(), inner.name()), text));
        match self.objects_to == Some(inner.name()) {
            true => Err(Diagnostic::bug("I object").into()),
            false => Ok(()),
        }
    }
}

fn inspect(text: &str, inspector: &mut Inspector) -> Result<AnyIr, PassFailure> {
    let mut sources = Sources::default();
    let program = read(Language::Lang0, sources.add("test.l0", text), &mut sources).unwrap();
    Compiler::checker(Language::Lang0, Default::default()).compile(program, inspector)
}

#[test]
fn the_macros_of_all_cases_are_well_formed_at_every_step() {
    let mut inspector = Inspector::default();
    let cases = files_in("tests/cases/lang0", &["l0"]).into_iter();
    for path in cases.filter(|path| path.with_extension("out").is_file()) {
        let text = std::fs::read_to_string(path).unwrap();
        if text.contains("macro ") {
            inspect(&text, &mut inspector).unwrap();
        }
    }
    assert!(inspector.steps.len() > 50);
}

const TWO_BATCHES: &str = "
    function keep(tree) tree
    macro one(tree) keep(tree)
    print(one(1))
    macro two(tree) keep(tree)
    print(two(2))";

#[test]
fn a_later_batch_has_stand_ins_for_what_it_imports() {
    let mut inspector = Inspector::default();
    inspect(TWO_BATCHES, &mut inspector).unwrap();
    let resolved = inspector.steps.iter().filter(|(name, _)| name == "expand-macros/resolve-batch");
    let [(_, first), (_, second)] = resolved.collect::<Vec<_>>()[..] else { panic!("not two") };
    assert!(first.contains("(define keep (lambda"), "{first}");
    assert!(second.contains("(define keep (nil))"), "{second}");
}

#[test]
fn an_objection_ends_the_compilation() {
    let mut inspector = Inspector { objects_to: Some("drop-macros"), ..Inspector::default() };
    let failure = inspect(TWO_BATCHES, &mut inspector).unwrap_err();
    assert_eq!(failure.pass, "expand-macros");
    assert_eq!(inspector.steps.last().unwrap().0, "expand-macros/drop-macros");
}
