use from::StatementForm;
use nanopass::{Name, pass};
use splc_irs::middle::{jumps as to, statements as from};
use to::Statement;

#[derive(Default)]
struct IntroduceJumps {
    /// The statements of the function at hand, so far.
    done: Vec<Statement>,
}

/// Writes choices and loops with labels and jumps.
#[pass(from => to)]
impl IntroduceJumps {
    fn body(&mut self, body: from::Body) -> to::Body {
        self.append(body);
        to::Body::new(std::mem::take(&mut self.done))
    }

    fn append(&mut self, body: from::Body) {
        for from::Statement { span, form } in body.statements {
            let last = match *form {
                StatementForm::If { test, then, otherwise } => {
                    let [yes, no, end] = ["then", "else", "end"].map(Name::fresh);
                    self.done.extend([Statement::branch(test, yes, no), Statement::label(yes)]);
                    self.append(then);
                    self.done.extend([Statement::jump(end), Statement::label(no)]);
                    self.append(otherwise);
                    Statement::label(end)
                }
                StatementForm::Loop { prelude, test, body } => {
                    let [start, again, end] = ["loop", "body", "end"].map(Name::fresh);
                    self.done.push(Statement::label(start));
                    self.append(prelude);
                    self.done
                        .extend([Statement::branch(test, again, end), Statement::label(again)]);
                    self.append(body);
                    self.done.push(Statement::jump(start).at(span));
                    Statement::label(end)
                }
                StatementForm::Assign { name, value } => Statement::assign(name, value),
                StatementForm::Do { value } => Statement::do_(value),
                StatementForm::Return { value } => Statement::return_(value),
                StatementForm::TailCall { function, arguments } => {
                    Statement::tail_call(function, arguments)
                }
            };
            self.done.push(last.at(span));
        }
    }
}
