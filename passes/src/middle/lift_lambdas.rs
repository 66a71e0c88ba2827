use nanopass::{Name, Span, Symbol, pass};
use splc_irs::middle::{closure_converted as from, lambda_lifted as to};
use to::{Expr, Function};

#[derive(Default)]
struct LiftLambdas {
    /// The code that was found in the function at hand.
    lifted: Vec<(Span, Symbol, Vec<Name>, Expr)>,
}

/// Moves the code of each closure to the top level, after the function that it stood in.
#[pass(from => to)]
impl LiftLambdas {
    fn on_program(&mut self, statics: to::Statics, functions: Vec<from::Function>) -> to::Program {
        let mut all = Vec::new();
        for function in functions {
            let author = function.author;
            all.push(self.function(function));
            for (span, name, parameters, body) in self.lifted.drain(..) {
                all.push(Function { span, name, author, parameters, body });
            }
        }
        to::Program::new(statics, all)
    }

    fn on_code(&mut self, span: Span, name: Symbol, parameters: Vec<Name>, body: Expr) -> Expr {
        self.lifted.push((span, name, parameters, body));
        Expr::address(name)
    }
}
