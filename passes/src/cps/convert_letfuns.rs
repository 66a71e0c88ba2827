use crate::shared::FreshSymbols;
use nanopass::{Name, Node, Span, Symbol, pass};
use splc_irs::Operation::{Allocate, Field};
use splc_irs::cps::{closed_spine as to, spine as from};
use splc_irs::middle::core::{Constant, Record};
use splc_irs::{Author, Operation};
use to::{Atom, Binding, Continuation, Function, Term};

#[derive(Default)]
struct ConvertLetfuns {
    symbols: FreshSymbols,
    /// The top-level function at hand.
    outer: Option<(Symbol, Author)>,
    lifted: Vec<Function>,
    records: Vec<Record>,
}

/// Makes each closure a record, and its code a top-level function that takes that record first.
///
/// The records are those of `convert-closures`: `(code, (a, (b, c)))`, or static if they capture nothing.
#[pass(from => to)]
impl ConvertLetfuns {
    fn program(&mut self, program: from::Program) -> to::Program {
        let functions = program.functions.iter().map(|function| function.name);
        self.symbols = FreshSymbols::avoiding(&program.statics, functions);
        let mut program = self.default_program(program);
        program.functions.append(&mut self.lifted);
        program.statics.records.append(&mut self.records);
        program
    }

    fn function(&mut self, function: from::Function) -> Function {
        self.outer = Some((function.name, function.author));
        self.default_function(function)
    }

    #[expect(clippy::too_many_arguments, reason = "they are the fields of the form")]
    fn on_let_fun(
        &mut self,
        span: Span,
        name: Name,
        returns: Name,
        captures: Vec<Name>,
        parameters: Vec<Name>,
        code: Term,
        body: Term,
    ) -> Term {
        let (outer, author) = self.outer.expect("a term stands in a function");
        let address = self.symbols.fresh(format!("{outer}.{}", name.text()));
        let code =
            if captures.is_empty() { code } else { Term::let_(unpack(name, &captures), code) };
        let parameters = [&[name], &parameters[..]].concat();
        let lifted = self
            .lifted
            .push_mut(Function::new(address, author, returns, parameters, code).at(span));
        lifted.rename_uniquely();

        if !captures.is_empty() {
            return Term::let_(pack(name, address, &captures, span), body);
        }
        let record = self.symbols.fresh(format!("{address}.closure"));
        self.records.push(Record::new(record, vec![Constant::address_of(address)]));
        // Only a continuation can give a name to an atom.
        let made = Name::fresh("made");
        let jump = Term::cont(made, vec![Atom::address(record)]);
        Term::let_cont(vec![Continuation::new(made, vec![name], body)], jump)
    }

    fn on_apply(span: Span, closure: Atom, continuation: Name, mut arguments: Vec<Atom>) -> Term {
        let code = Name::fresh("code");
        arguments.insert(0, closure.clone());
        let call = Term::call(Atom::local(code), continuation, arguments).at(span);
        Term::let_(vec![Binding::new(Some(code), Field(0), vec![closure]).at(span)], call)
    }
}

/// Binds `closure` to its record.
fn pack(closure: Name, code: Symbol, captures: &[Name], span: Span) -> Vec<Binding> {
    let mut fields: Vec<_> = [Atom::address(code)]
        .into_iter()
        .chain(captures.iter().copied().map(Atom::local))
        .collect();
    let mut bindings = Vec::new();
    while fields.len() > 1 {
        let pair = fields.split_off(fields.len() - 2);
        let name = if fields.is_empty() { closure } else { Name::fresh("captured") };
        bindings.push(Binding::new(Some(name), Allocate, pair).at(span));
        fields.push(Atom::local(name));
    }
    bindings
}

/// Binds each capture, from what [`pack`] made.
fn unpack(closure: Name, captures: &[Name]) -> Vec<Binding> {
    let read =
        |name, field: Operation, record| Binding::new(Some(name), field, vec![Atom::local(record)]);
    let Some((&last, others)) = captures.split_last() else { return Vec::new() };
    let (mut bindings, mut record) = (Vec::new(), closure);
    for &capture in others {
        let rest = Name::fresh("captured");
        bindings.extend([read(rest, Field(1), record), read(capture, Field(0), rest)]);
        record = rest;
    }
    bindings.push(read(last, Field(1), record));
    bindings
}
