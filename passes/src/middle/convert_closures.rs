use crate::shared::FreshSymbols;
use nanopass::{Name, Symbol, build, pass};
use splc_irs::Operation::{Allocate, Field};
use splc_irs::middle::{captured as from, closure_converted as to};
use to::{Constant, Expr, Record};

#[derive(Default)]
struct ConvertClosures {
    symbols: FreshSymbols,
    function: Option<Symbol>,
    records: Vec<Record>,
}

/// Makes each closure a record, and its code a function that takes that record first.
///
/// Heap records have two fields, so the closure of `a`, `b` and `c` is `(code, (a, (b, c)))`.
/// One that captures nothing is static.
#[pass(from => to)]
impl ConvertClosures {
    fn program(&mut self, program: from::Program) -> to::Program {
        let functions = program.functions.iter().map(|function| function.name);
        self.symbols = FreshSymbols::avoiding(&program.statics, functions);
        let mut program = self.default_program(program);
        program.statics.records.append(&mut self.records);
        program
    }

    fn function(&mut self, function: from::Function) -> to::Function {
        self.function = Some(function.name);
        self.default_function(function)
    }

    fn on_closure(
        &mut self,
        name: Name,
        captures: Vec<Name>,
        parameters: Vec<Name>,
        body: Expr,
    ) -> Expr {
        let outer = self.function.map_or("", Symbol::as_str);
        let code_name = self.symbols.fresh(format!("{outer}.{}", name.text()));
        let code = build!(to::Code(
            code_name,
            [name, ..parameters],
            Block([..unpack(name, &captures), body])
        ));
        match pack(&captures) {
            Some(captured) => Expr::primitive(Allocate, vec![code, captured]),
            None => {
                let record = self.symbols.fresh(format!("{code_name}.closure"));
                self.records.push(Record::new(record, vec![Constant::address_of(code_name)]));
                Expr::block(vec![code, Expr::address(record)])
            }
        }
    }

    fn on_apply(closure: Expr, arguments: Vec<Expr>) -> Expr {
        let name = Name::fresh("closure");
        build!(to::Block([Declare(name, closure), Call(field(name, 0), [name, ..arguments])]))
    }
}

fn pack(captures: &[Name]) -> Option<Expr> {
    let values = captures.iter().rev().map(|&capture| Expr::local(capture));
    values.reduce(|rest, value| Expr::primitive(Allocate, vec![value, rest]))
}

/// Declares each capture, from what [`pack`] made.
fn unpack(closure: Name, captures: &[Name]) -> Vec<Expr> {
    let Some((&last, others)) = captures.split_last() else { return Vec::new() };
    let mut declarations = Vec::new();
    let mut record = closure;
    for &capture in others {
        let rest = Name::fresh("captured");
        declarations.push(Expr::declare(rest, field(record, 1)));
        declarations.push(Expr::declare(capture, field(rest, 0)));
        record = rest;
    }
    declarations.push(Expr::declare(last, field(record, 1)));
    declarations
}

fn field(record: Name, index: u32) -> Expr {
    Expr::primitive(Field(index), vec![Expr::local(record)])
}
