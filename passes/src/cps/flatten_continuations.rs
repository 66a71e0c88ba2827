use from::{Binding, Term, TermForm};
use nanopass::{Name, pass};
use rustc_hash::FxHashMap;
use splc_irs::cps::{closed_spine as from, grit as to};
use to::{Atom, BasicBlock, Exit, Expr, Graph, Statement};

/// Makes each continuation a block, and each jump to it an assignment of its parameters.
///
/// Going to the function's own continuation becomes a return, or a tail call.
#[pass]
pub(super) fn flatten_continuations(program: from::Program) -> to::Program {
    let flatten = |from::Function { span, name, author, returns, parameters, body }| {
        let mut flattener =
            Flattener { returns, parameters: FxHashMap::default(), blocks: Vec::new() };
        flattener.block(Name::fresh("entry"), Vec::new(), body);
        to::Function { span, name, author, parameters, body: Graph::new(flattener.blocks) }
    };
    let functions = program.functions.into_iter().map(flatten).collect();
    to::Program::new(program.statics, functions).at(program.span)
}

struct Flattener {
    returns: Name,
    /// Those of each continuation that has been met.
    parameters: FxHashMap<Name, Vec<Name>>,
    blocks: Vec<BasicBlock>,
}

impl Flattener {
    /// Adds the block that does `statements` and then `term`, and after it those of `term`'s continuations.
    fn block(&mut self, label: Name, mut statements: Vec<Statement>, term: Term) {
        let exit = match *term.form {
            TermForm::Let { bindings, body } => {
                statements.extend(bindings.into_iter().map(statement));
                return self.block(label, statements, body);
            }
            TermForm::LetCont { continuations, body } => {
                self.parameters
                    .extend(continuations.iter().map(|it| (it.name, it.parameters.clone())));
                self.block(label, statements, body);
                return continuations
                    .into_iter()
                    .for_each(|it| self.block(it.name, Vec::new(), it.body));
            }
            TermForm::Call { function, continuation, arguments }
                if continuation == self.returns =>
            {
                Exit::tail_call(function, arguments)
            }
            TermForm::Call { function, continuation, arguments } => {
                let (result, call) =
                    (self.parameters[&continuation][0], Expr::call(function, arguments));
                statements.push(Statement::assign(result, call).at(term.span));
                Exit::jump(continuation)
            }
            TermForm::Cont { continuation, mut arguments } if continuation == self.returns => {
                Exit::return_(arguments.pop().unwrap_or(Atom::word(0)))
            }
            TermForm::Cont { continuation, arguments } => {
                let variables = self.parameters[&continuation].clone();
                statements.extend(
                    (!variables.is_empty()).then(|| Statement::assign_all(variables, arguments)),
                );
                Exit::jump(continuation)
            }
            TermForm::Branch { test, then, otherwise } => Exit::branch(test, then, otherwise),
        };
        self.blocks.push(BasicBlock::new(label, statements, exit.at(term.span)));
    }
}

fn statement(Binding { span, name, operation, operands }: Binding) -> Statement {
    let value = Expr::primitive(operation, operands);
    match name {
        Some(name) => Statement::assign(name, value).at(span),
        None => Statement::do_(value).at(span),
    }
}
