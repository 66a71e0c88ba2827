//! Unions, and the inheriting of `verify with` and `run with`.

use crate::languages::parse;
use nanopass::{Diagnostic, Ending, Input, Ir, Outcome, Span, Syntax, widen};

fn show(text: String) -> Outcome {
    Outcome { output: text.into(), ending: Ending::Finished }
}

fn run<P: Ir>(text: &str) -> Option<String> {
    let outcome = parse::<P>(text).run(&Input::with_budget(0))?;
    Some(String::from_utf8(outcome.output).unwrap())
}

fn run_union(program: &any::Program, _: &Input) -> Outcome {
    show(format!("union {program}"))
}

fn run_generic(program: &impl Syntax, _: &Input) -> Outcome {
    show(format!("generic {}", program.to_term()))
}

fn run_exactly(program: &exact::Program, _: &Input) -> Outcome {
    show(format!("exact {program}"))
}

fn refuse_large(program: &impl Syntax) -> Result<(), Diagnostic> {
    if program.to_term().size() > 3 { Err(Diagnostic::error(Span::NONE, "large")) } else { Ok(()) }
}

macro_rules! languages {
    ($($name:ident { $($body:tt)* })*) => { $(mod $name { nanopass::language! { $name $($body)* } })* };
}

languages! {
    first {
        ;
        run with super::run_union in super::any;
        use nanopass::Symbol;
        struct Program { notes: Vec<String>, body: Expr }
        enum Expr {
            #[bare] Variable { name: Symbol },
            Call { function: Expr, arguments: Vec<Expr> },
            Wait { ticks: u8 },
        }
    }
    second {
        extends super::first;
        use nanopass::Name;
        struct Program { depth: u32, body: Expr }
        enum Atom { #[bare] Variable { name: Name } }
        enum Expr { ..Atom, Call { function: Name, arguments: Vec<Atom> }, Wait { ticks: String }, Stop }
    }
    any { unites super::{first, second}; }

    generic {
        ;
        verify with super::refuse_large;
        run with super::run_generic;
        struct Program { body: Expr }
        enum Expr { Nil, Not { operand: Expr } }
    }
    generic_child { extends super::generic; Expr += Stop; }
    generic_grandchild { extends super::generic_child; Expr -= Nil; }
    silent { extends super::generic; verify with none; run with none; }

    exact { extends super::generic; run with super::run_exactly; }
    exact_child { extends super::exact; Expr += Stop; }
}

#[test]
fn a_union_has_the_least_types_that_hold_its_members() {
    let expected = [
        "Program = (program notes:[String] body:Expr depth:u32?)",
        "Expr = name:AnyName",
        "Expr = (call function:Expr arguments:Expr...)",
        "Expr = (wait ticks:Term)",
        "Expr = (stop)",
    ];
    assert_eq!(any::Program::INFO.grammar.productions(), expected);
}

#[test]
fn every_member_runs_as_the_union() {
    let ran = run::<first::Program>(r#"(program ["a"] (call f (wait 1)))"#);
    assert_eq!(ran.unwrap(), r#"union (program ["a"] (call f (wait 1)) #none)"#);
    assert_eq!(
        run::<second::Program>("(program 3 (call f#1 x#2))").unwrap(),
        "union (program [] (call f#1 x#2) 3)"
    );
}

#[test]
fn widening_keeps_spans_and_drops_nothing() {
    let narrow: second::Program = parse("(program 3 (stop))");
    assert_eq!(widen::<any::Program>(&narrow).unwrap().body.span, narrow.body.span);
    assert!(widen::<first::Program>(&narrow).is_err());
}

#[test]
fn a_generic_function_serves_every_descendant() {
    assert_eq!(
        run::<generic_grandchild::Program>("(program (stop))").unwrap(),
        "generic (program (stop))"
    );
    let large = "(program (not (not (not (stop)))))";
    assert_eq!(parse::<generic_grandchild::Program>(large).verify().unwrap_err().message, "large");
    assert_eq!(run::<silent::Program>("(program (nil))"), None);
    assert_eq!(parse::<silent::Program>(&large.replace("stop", "nil")).verify(), Ok(()));
}

#[test]
fn a_function_of_one_language_serves_the_programs_that_are_in_it() {
    assert_eq!(run::<exact_child::Program>("(program (nil))").unwrap(), "exact (program (nil))");
    assert_eq!(run::<exact_child::Program>("(program (stop))"), None);
}
