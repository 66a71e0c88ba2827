//! What must hold of any text at all. The tests here and the fuzzer in `guided/` share these.

use nanopass::{AnyIr, Diagnostics, FileId, Input, IrKind, Observer, Pass};
use splc::{Compiler, Language, Sources, Target};
use splc_machines::ssm::{self, Config, Dialect, Machine, Streams};
use splc_passes::{Options, Route};
use std::io;
use std::time::Duration;

/// Whatever is wrong with `text` must be blamed on it, in a message that can be shown.
pub(crate) fn compile(language: Language, text: &str) {
    let mut sources = Sources::default();
    let file = sources.add("a", text);
    if let Ok(formatted) = splc::format(language, file, &sources) {
        let file = sources.add("b", &*formatted);
        assert_eq!(splc::format(language, file, &sources), Ok(formatted));
    }
    let compiler = Compiler::new(language, Default::default());
    let compiled = splc::read(language, file, &mut sources).and_then(|program| {
        compiler.compile(program, &mut ()).map_err(|failure| failure.diagnostics)
    });
    match compiled {
        Ok(program) => assert_eq!(program.verify(), Ok(())),
        Err(errors) => {
            assert!(!errors.0.is_empty() && !errors.has_bug(), "{errors}");
            errors.0.iter().for_each(|error| _ = splc::render(error, &sources, false));
        }
    }
}

/// What assembles is run, too. `choice` picks the way.
pub(crate) fn assemble(choice: usize, text: &str) {
    // Nothing here may open a file.
    let is_harmless = |text: &str| !text.to_lowercase().contains("trap");
    match ssm::assemble(text) {
        Err(errors) => assert!(errors.iter().all(|error| text.get(error.span.clone()).is_some())),
        Ok(_) if !is_harmless(&text.replace("trap 0\n", "").replace("trap 1\n", "")) => {}
        Ok(image) => {
            let java = Dialect::Java { halt_on_error: choice % 4 == 1 };
            let dialect = if choice.is_multiple_of(2) { Dialect::Splc } else { java };
            let config = Config { max_steps: Some(5_000), dialect, ..Config::default() };
            let streams = Streams {
                input: &mut io::empty(),
                output: &mut io::sink(),
                errors: &mut io::sink(),
            };
            if let Ok(mut machine) = Machine::new(&image, &config, streams) {
                assert!(machine.run().steps <= 5_000);
            }
        }
    }
}

/// What parses must print as the same program, and what is well formed must run.
pub(crate) fn parse_ir(kind: IrKind, text: &str) {
    let Ok(parsed) = kind.parse(text, FileId(0)) else { return };
    let printed = parsed.to_string();
    assert_eq!(kind.parse(&printed, FileId(0)).map(|it| it.to_string()), Ok(printed));
    if parsed.verify().is_ok() {
        parsed.run(&Input::with_budget(5_000));
    }
}

/// A program in each IR.
pub(crate) fn ir_samples() -> Vec<AnyIr> {
    struct FirstOfEachKind(Vec<AnyIr>);

    impl Observer for FirstOfEachKind {
        fn after(&mut self, _: &Pass, program: &AnyIr, _: Duration) -> Result<(), Diagnostics> {
            if !self.0.iter().any(|earlier| earlier.kind() == program.kind()) {
                self.0.push(program.clone());
            }
            Ok(())
        }
    }

    let spiral = "(program (import (only std.core + < println))
        (fun f (n) (do ((i 0 (+ i 1.5))) ((< n i) (lambda () i)) (when (or n i) (println \"a\"))))
        (let ((g (f 2))) (cond ((and g 1) (println (g))))))";
    let mut irs = FirstOfEachKind(Vec::new());
    for (language, target, text) in [
        (Language::Spl, Target::Ssm, include_str!("../../examples/sort.spl")),
        (Language::Spiral, Target::Ssm, spiral),
        (Language::Lang0, Target::Ssm, include_str!("../../examples/comprehensions.l0")),
        (Language::Spl, Target::Native, "main() { print(readInt()); }"),
    ] {
        let Ok(target) = target.require() else { continue };
        let mut sources = Sources::default();
        let source = splc::read(language, sources.add("a", text), &mut sources).unwrap();
        irs.0.extend(Some(source.clone()).filter(|_| target == Target::Ssm));
        let compiler = Compiler::targeting(target, language, Default::default());
        compiler.compile(source, &mut irs).unwrap();
    }
    let (mut sources, mut options) = (Sources::default(), Options::default());
    options.route = Route::Cps;
    let text = "f(a, b) { while (a < b) { a = a + 1; } return a; } main() { var g = f(1); print(g(2) + g(3)); }";
    let source = splc::read(Language::Spl, sources.add("a", text), &mut sources).unwrap();
    Compiler::new(Language::Spl, options).compile(source, &mut irs).unwrap();
    irs.0
}
