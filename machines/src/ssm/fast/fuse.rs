//! Gathers pushes, actions and sinks into as few operations as the table of forms allows.

use super::block::{Operand, Operation, Position};
use super::execute::handler;
use super::form::{Action, Form, Sink, Source};

/// Builds the operations of a block. Each method takes the depth of the stack before its part.
#[derive(Default)]
pub(super) struct Fuser {
    operations: Vec<Operation>,
    /// The form of the last operation, while more can join it.
    open: Option<Form>,
}

impl Fuser {
    pub(super) fn push(&mut self, depth: i16, source: Source, operand: Operand) {
        let first = Form { pushes: [source, Source::Absent], ..Form::EMPTY };
        let second = self.open.and_then(|form| match form {
            Form { pushes: [earlier, Source::Absent], action: Action::Nothing, .. } => {
                Some(Form { pushes: [earlier, source], ..form })
            }
            _ => None,
        });
        self.add(depth, second, first).pushed[usize::from(second.is_some())] = operand;
    }

    /// Adds an action, and returns its operation for the caller to fill in.
    pub(super) fn act(&mut self, at: Position, action: Action) -> &mut Operation {
        let joined = self.open.filter(|form| form.action == Action::Nothing);
        let joined = joined.map(|form| Form { action, ..form });
        let operation = self.add(at.depth, joined, Form { action, ..Form::EMPTY });
        operation.retreat = at;
        operation
    }

    /// Adds a sink, and returns its operation for the caller to fill in.
    pub(super) fn sink(&mut self, depth: i16, sink: Sink) -> &mut Operation {
        let joined = self.open.map(|form| Form { sink, ..form });
        self.add(depth, joined, Form { sink, ..Form::EMPTY })
    }

    /// Lets nothing more join the last operation, because SP has moved behind its back.
    pub(super) fn seal(&mut self) {
        self.open = None;
    }

    pub(super) fn finish(self) -> Box<[Operation]> {
        self.operations.into()
    }

    /// Gives the last operation the form `joined` if that exists, or starts one of form `alone`.
    fn add(&mut self, depth: i16, joined: Option<Form>, alone: Form) -> &mut Operation {
        let joined = joined.and_then(|form| Some((form, handler(form)?)));
        let (form, handler) = joined.unwrap_or_else(|| {
            let handler = handler(alone).expect("every part has a form of its own");
            self.operations.push(Operation::new(handler, depth));
            (alone, handler)
        });
        self.open = (form.sink == Sink::Keep).then_some(form);
        let operation = self.operations.last_mut().expect("an operation is open or new");
        operation.handler = handler;
        operation
    }
}
