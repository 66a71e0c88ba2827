//! What the cases in `tests/cases/spiral/library` cannot show.

use super::{interpret, lower, sources_of};
use nanopass::Ending;
use splc_irs::dynamic;
use splc_irs::spiral::spiral_source::{Program, StatementForm};
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

/// The name, without its extension, and the text of each Spiral file in a folder of the project.
fn files_in(folder: &str) -> Vec<(String, String)> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let files = entries.map(|entry| entry.unwrap().path()).filter_map(|path| {
        let name = path.file_name()?.to_str()?.strip_suffix(".spiral")?;
        Some((name.to_owned(), fs::read_to_string(&path).unwrap()))
    });
    files.collect()
}

fn public_modules() -> Vec<String> {
    let names = files_in("stdlib/spiral").into_iter().map(|(name, _)| name);
    names.filter(|name| name.starts_with("std")).collect()
}

fn exports_of(module: &str) -> Vec<&'static str> {
    let mut sources = sources_of(&format!("(program (import {module}))"));
    let program = splc::read(splc::Language::Spiral, nanopass::FileId(0), &mut sources).unwrap();
    let module = program.downcast::<Program>().unwrap().modules.pop().unwrap();
    let lists = module.body.into_iter().filter_map(|statement| match *statement.form {
        StatementForm::Export { names } => Some(names),
        _ => None,
    });
    lists.flatten().map(|name| name.text.as_str()).collect()
}

#[test]
fn every_export_is_used_in_a_case_that_imports_its_module() {
    let cases = files_in("tests/cases/spiral/library");
    let words = cases.iter().map(|(_, text)| text.split([' ', '\n', '(', ')']).collect());
    let words: Vec<BTreeSet<&str>> = words.collect();
    let modules = public_modules();
    assert_eq!(modules.len(), 21);
    // `std` only passes names on, so the case for their own module will do.
    let unused = |module: &String| {
        let imports = |case: &&BTreeSet<_>| module == "std" || case.contains(module.as_str());
        let mut names = exports_of(module);
        names.retain(|name| !words.iter().filter(imports).any(|case| case.contains(name)));
        names
    };
    assert_eq!(modules.iter().flat_map(unused).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn every_export_can_be_traced_to_a_module() {
    let names: BTreeSet<_> = public_modules().iter().flat_map(|it| exports_of(it)).collect();
    let text = format!("(program {})", Vec::from_iter(names.iter().copied()).join(" "));
    let errors = lower(&mut sources_of(&text)).unwrap_err().0;
    assert_eq!(errors.len(), names.len());
    for error in errors {
        assert!(error.labels[0].message.starts_with("it is in the module"), "{error}");
    }
}

#[test]
fn only_what_is_used_reaches_dynamic() {
    let text = "(program (import std) (var unshared (+ 1 1)) (fun twice (x) (+ x x)) (twice 1))";
    let program: dynamic::Program = lower(&mut sources_of(text)).unwrap().downcast().unwrap();
    let functions: Vec<_> = program.functions.iter().map(|it| it.name.as_str()).collect();
    assert_eq!(functions, ["+", "twice"]);
    assert!(program.globals.is_empty());
}

#[test]
fn misuse_is_a_fault() {
    let imports = "std std.array std.arrayheap std.cons std.hashmap std.heap std.map std.set \
                   (prefix std.redmap red-)";
    for misuse in [
        "(TRACE!!! 1 2)",
        "(list-len (cons 1 2))",
        "(list-tail (cons 1 null) 2)",
        "(list-get (cons 1 null) 1)",
        "(member-eqv 1 2)",
        "(map-get (map-new -) 1)",
        "(map-len (red-map-new -))",
        "(red-map-len (map-new -))",
        "(set-get-index (set-insert (set-new -) 1) 1)",
        "(set-get-index (set-insert (set-new -) 1) 0.0)",
        "(set-remove-index (set-insert (set-new -) 1) (neg 1))",
        "(set-len (heap-new -))",
        "(heap-minimum (heap-new -))",
        "(heap-remove-minimum (heap-new -))",
        "(heap-merge (heap-new -) (heap-new +))",
        "(arrayheap-minimum (arrayheap-new -))",
        "(arrayheap-remove-minimum! (arrayheap-new -))",
        "(arrayheap-len (array-new))",
        "(hashmap-get (hashmap-new neg ==) 1)",
        "(hashmap-len 1)",
    ] {
        let outcome = interpret(&format!("(program (import {imports}) {misuse})"));
        assert!(matches!(outcome.ending, Ending::Fault(_)), "{misuse} {outcome}");
    }
}

#[test]
fn validation_notices_an_order_that_has_changed() {
    for (module, kind, value) in [("map", "map", "0"), ("redmap", "map", "0"), ("set", "set", "")] {
        let add = if kind == "map" { "map-set" } else { "set-insert" };
        let outcome = interpret(&format!(
            "(program (import std std.{module})
               (var sign (ref-new 1))
               (var empty ({kind}-new (lambda (a b) (* (ref-get sign) (- a b)))))
               (var full ({add} ({add} empty 1 {value}) 2 {value}))
               (ref-set! sign (neg 1))
               (println ({kind}-validate full)))"
        ));
        assert!(outcome.output.starts_with(b"a key is too"), "{module} {outcome}");
    }
}
