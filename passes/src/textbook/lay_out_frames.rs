use nanopass::{Name, Symbol, pass};
use splc_irs::Author;
use splc_irs::textbook::{FIRST_LOCAL, LAST_ARGUMENT, framed as to, imperative as from};
use to::{Expr, Function, Slot, Statement};

/// The variables that some code declares, in order.
type Locals = Vec<Name>;

/// Gives each variable a word of its function's stack frame.
///
/// ```text
/// f(x, y) { var a = ..; var b = ..; }
///
///     | x | y | return address | caller's MP | a | b | operands ...
///      -3  -2        -1             MP        +1  +2
/// ```
#[pass(from => to)]
impl LayOutFrames {
    fn on_declare(name: Name, value: Expr, mut locals: Locals) -> (Statement, Locals) {
        locals.push(name);
        (Statement::declare(name, value), locals)
    }

    fn on_function(
        name: Symbol,
        author: Author,
        parameters: Vec<Name>,
        body: Statement,
        locals: Locals,
    ) -> Function {
        let first_argument = LAST_ARGUMENT + 1 - parameters.len() as i32;
        let below = parameters.iter().copied().zip(first_argument..);
        let above = locals.into_iter().zip(FIRST_LOCAL..);
        let frame = below.chain(above).map(|(name, offset)| Slot::new(name, offset)).collect();
        Function::new(name, author, parameters, frame, body)
    }
}
