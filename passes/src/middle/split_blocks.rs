use from::StatementForm;
use nanopass::{Name, pass};
use splc_irs::middle::{blocks as to, jumps as from};
use to::{Atom, BasicBlock, Exit, Graph, Statement};

/// Cuts each function into basic blocks, and drops what stands between an exit and the next label.
#[pass(from => to)]
impl SplitBlocks {
    fn body(&mut self, body: from::Body) -> Graph {
        split(body)
    }
}

fn split(body: from::Body) -> Graph {
    let mut blocks = Vec::new();
    let mut open = Some(Name::fresh("entry"));
    let mut statements = Vec::new();
    // Falling off the end gives zero.
    let end = from::Statement::return_(Atom::word(0));
    for from::Statement { span, form } in body.statements.into_iter().chain([end]) {
        let (exit, next) = match *form {
            StatementForm::Assign { name, value } => {
                statements.push(Statement::assign(name, value).at(span));
                continue;
            }
            StatementForm::Do { value } => {
                statements.push(Statement::do_(value).at(span));
                continue;
            }
            StatementForm::Label { label } => (Exit::jump(label), Some(label)),
            StatementForm::Jump { label } => (Exit::jump(label), None),
            StatementForm::Branch { test, then, otherwise } => {
                (Exit::branch(test, then, otherwise), None)
            }
            StatementForm::Return { value } => (Exit::return_(value), None),
            StatementForm::TailCall { function, arguments } => {
                (Exit::tail_call(function, arguments), None)
            }
        };
        let statements = std::mem::take(&mut statements);
        if let Some(label) = std::mem::replace(&mut open, next) {
            blocks.push(BasicBlock::new(label, statements, exit.at(span)));
        }
    }
    Graph::new(blocks)
}
