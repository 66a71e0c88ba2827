//! Closures and calls.

use super::Lowerer;
use super::checks::{Steps, Value};
use super::statics::Static;
use super::words::Word;
use nanopass::{Diagnostic, Name, Span, Symbol};
use rustc_hash::FxHashSet;
use splc_irs::dynamic::fault::expected_function;
use splc_irs::dynamic::kinded::Closure;
use splc_irs::dynamic::{Kinds, layout};
use splc_irs::middle::core::{Expr, Function};
use splc_irs::{Author, Operation};

/// Where a closure's captures start, after its header and its code.
const CAPTURES: u32 = 2;

impl Lowerer<'_> {
    /// The address of a function of the program.
    pub(super) fn code(&mut self, name: Symbol) -> Word {
        self.needed.insert(name);
        Word(Expr::address(name))
    }

    /// A function of the program as a value. Its code passes on all arguments but the closure.
    pub(super) fn function_object(&mut self, name: Symbol, span: Span) -> Word {
        let arity = self.sources[&name].parameters.len();
        self.limit(arity, layout::MAX_ARITY, "parameters", span);
        let own = self.sources[&name].parameters.iter().map(|parameter| parameter.text());
        let names = ["closure".into()].into_iter().chain(own).collect();
        let code = self.make_up(format!("{name}.closure"), names, |this, parameters| {
            this.code(name).call(parameters[1..].to_vec())
        });
        self.object(Static::Function { code, arity })
    }

    /// A capture of a closure that comes later is stored once that exists.
    pub(super) fn closures(&mut self, closures: &[Closure], steps: &mut Steps) -> Word {
        let mut missing: FxHashSet<Name> = closures.iter().map(|closure| closure.name).collect();
        let mut patches = Vec::new();
        for Closure { name, code, captures, .. } in closures {
            let (source, size) = (self.sources[code], CAPTURES as usize + captures.len());
            let arity = source.parameters.len() - 1;
            self.limit(arity, layout::MAX_ARITY, "parameters", source.span);
            self.limit(
                captures.len(),
                layout::MAX_SIZE - CAPTURES as usize,
                "outer variables",
                source.span,
            );
            let mut fields = vec![layout::function_header(arity, size).into(), self.code(*code)];
            for (&capture, index) in captures.iter().zip(0..) {
                if missing.contains(&capture) {
                    self.patched.insert((*code, index));
                    patches.push(Word::from(*name).store(CAPTURES + index, capture));
                }
                fields.push(if missing.contains(&capture) { 0.into() } else { capture.into() });
            }
            steps.declare(*name, Word::apply(Operation::Allocate, fields));
            missing.remove(name);
        }
        patches.into_iter().for_each(|patch| steps.push(patch));
        layout::FALSE.into()
    }

    /// Code is translated only after the making of its closure, so `patched` is complete for it.
    pub(super) fn captured(&self, closure: Name, code: Symbol, index: u32) -> Word {
        let read = if self.patched.contains(&(code, index)) { Word::load } else { Word::field };
        read(&closure.into(), CAPTURES + index)
    }

    pub(super) fn call(
        &mut self,
        function: &Value,
        arguments: Vec<Value>,
        span: Span,
        steps: &mut Steps,
    ) -> Word {
        self.limit(arguments.len(), layout::MAX_ARITY, "parameters", span);
        let (message, closure) = (expected_function(arguments.len()), &function.word);
        if function.kinds.meets(Kinds::INTEGER) {
            steps.require(function.is_object(), &message);
        }
        let header = steps.bind_as("header", closure.field(0));
        let found = steps.bind_as("kind-and-arity", header & ((1 << layout::SIZE_SHIFT) - 1));
        let fits = steps.bind_as("fits", found.equals(layout::function_header(arguments.len(), 0)));
        steps.require(fits, &message);
        let code = Word::apply(Operation::Code(arguments.len() as u32), [closure.clone()]);
        let code = steps.bind_as("code", code);
        let arguments = arguments.into_iter().map(|argument| argument.word);
        code.call([closure.clone()].into_iter().chain(arguments))
    }

    /// A function that no source has. `body` is asked for only the first time.
    pub(super) fn make_up(
        &mut self,
        wanted: String,
        parameters: Vec<Symbol>,
        body: impl FnOnce(&mut Self, &[Word]) -> Word,
    ) -> Symbol {
        let wanted = Symbol::from(wanted);
        if let Some(&name) = self.made_up.get(&wanted) {
            return name;
        }
        let name = self.symbols.fresh(wanted);
        let parameters: Vec<_> = parameters.into_iter().map(Name::fresh).collect();
        let body = body(self, &parameters.iter().map(|&it| it.into()).collect::<Vec<_>>());
        self.functions.push(Function::new(name, Author::Library, parameters, body.0));
        *self.made_up.entry(wanted).or_insert(name)
    }

    pub(super) fn limit(&mut self, count: usize, most: usize, things: &str, span: Span) {
        if count > most {
            let message =
                format!("an object can have {most} {things} at most, but this needs {count}");
            self.error.get_or_insert(Diagnostic::error(span, message));
        }
    }
}
