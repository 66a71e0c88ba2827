//! Items of release 0.1 that splc now re-exports from the workbench. `cargo-semver-checks` does not
//! look into another crate, so this names each of them, with its fields and methods.

use nanopass::{AnyIr, Diagnostic, Diagnostics, Outcome, Span};
use splc::check::{Doubt, Finding, Problem, Summary, Text, Verdict, reduce};
use splc::plugin::Place;
use splc::{Location, Source, Sources};
use std::panic::{RefUnwindSafe, UnwindSafe};

fn is_plain_data<T: Clone + std::fmt::Debug + Eq + Send + Sync + UnwindSafe + RefUnwindSafe>() {}

fn describe(verdict: &Verdict) -> String {
    match verdict {
        Verdict::Agreed(Summary { program, outcome, passes, runs, .. }) => {
            let _: (&AnyIr, &Option<Outcome>, &usize, &usize) = (program, outcome, passes, runs);
        }
        Verdict::Inconclusive(_, Doubt::CutShort { pass, reason }) => {
            let _: (&Option<String>, &String) = (pass, reason);
        }
        Verdict::Inconclusive(_, doubt) => assert_eq!(*doubt, Doubt::NotRunnable),
        Verdict::Rejected(_) => {}
        Verdict::Failed(finding) => {
            let Finding { pass, position, problem, also_suspect, before, after, .. } = &**finding;
            let _: (&String, &usize, &Problem) = (pass, position, problem);
            let _: (&Vec<String>, &AnyIr, &Option<AnyIr>) = (also_suspect, before, after);
            let _: (String, Vec<String>) = (finding.headline(), finding.details());
            let _: (String, bool) = (finding.change(), finding.resembles(finding));
        }
    }
    verdict.to_string()
}

#[test]
fn the_checker_s_types_are_as_they_were() {
    is_plain_data::<(Doubt, Problem, Text, Place, Location)>();
    let _: fn(Diagnostics) -> Problem = Problem::Crashed;
    let _: [fn(Diagnostic) -> Problem; 2] = [Problem::IllFormed, Problem::Unreadable];
    let _: fn(Outcome) -> Problem = Problem::Stuck;
    let _ = |expected, found| Problem::Differs { expected, found };
    let _ = |expected, found| Problem::Endless { expected, found };
    assert_ne!(Text::Trust, Text::RoundTrip);
    let rejected = Verdict::Rejected(Diagnostic::error(Span::NONE, "no").into());
    assert_eq!(describe(&rejected), "the program is rejected: no");
    assert_eq!(reduce("a b", |text| text.contains('b')), "b\n");
}

#[test]
fn sources_and_places_are_as_they_were() {
    let mut sources = Sources::default();
    let file = sources.add("a.spl", "one\n  two\n");
    let (source, span): (&Source, _) = (&sources[file], Span::new(file, 6..9));
    assert_eq!((source.line_of(span), source.line(2)), (Some(2), Some(6..9)));
    assert_eq!((source.text().len(), source.is_library()), (10, false));
    let Location { path, line, column, .. } = sources.locate(span).unwrap();
    assert_eq!((path, line, column), (source.path(), 2, 3));
    let places = [Place::before, Place::after, Place::instead_of].map(|it| it("x").to_string());
    assert_eq!(places, ["before `x`", "after `x`", "instead of `x`"]);
}
