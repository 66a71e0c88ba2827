//! Uniform ways into the nodes of [`trees`] and [`slots`].

use super::{Label, Variable, slots, trees};
use crate::{Effects, Operation};
use nanopass::Symbol;
use smallvec::{SmallVec, smallvec};
use std::slice;

/// The methods that are the same for both IRs.
macro_rules! common_methods {
    ($ir:ident) => {
        impl $ir::Exit {
            /// The blocks that it can go to.
            pub fn targets(&self) -> SmallVec<[Label; 2]> {
                match *self.form {
                    $ir::ExitForm::Jump { target } => smallvec![target],
                    $ir::ExitForm::Branch { then, otherwise, .. } => smallvec![then, otherwise],
                    _ => SmallVec::new(),
                }
            }

            /// The blocks that it can go to, to change them.
            pub fn targets_mut(&mut self) -> SmallVec<[&mut Label; 2]> {
                match &mut *self.form {
                    $ir::ExitForm::Jump { target } => smallvec![target],
                    $ir::ExitForm::Branch { then, otherwise, .. } => smallvec![then, otherwise],
                    _ => SmallVec::new(),
                }
            }

            /// What it evaluates, in order.
            pub fn values(&self) -> &[$ir::Expr] {
                match &*self.form {
                    $ir::ExitForm::Branch { test, .. } => slice::from_ref(test),
                    $ir::ExitForm::Return { value } => value.as_slice(),
                    $ir::ExitForm::TailCall { operands } => operands,
                    $ir::ExitForm::Jump { .. } | $ir::ExitForm::Unreachable => &[],
                }
            }

            /// What it evaluates, to change that.
            pub fn values_mut(&mut self) -> &mut [$ir::Expr] {
                match &mut *self.form {
                    $ir::ExitForm::Branch { test, .. } => slice::from_mut(test),
                    $ir::ExitForm::Return { value } => value.as_mut_slice(),
                    $ir::ExitForm::TailCall { operands } => operands,
                    $ir::ExitForm::Jump { .. } | $ir::ExitForm::Unreachable => &mut [],
                }
            }
        }

        impl $ir::Block {
            /// The trees of the statements, then those of the exit.
            pub fn values(&self) -> impl Iterator<Item = &$ir::Expr> {
                self.statements.iter().flat_map($ir::Statement::values).chain(self.exit.values())
            }

            /// How many statements and nodes of trees it has.
            pub fn size(&self) -> usize {
                let mut size = self.statements.len();
                self.values().for_each(|value| value.for_each(&mut |_| size += 1));
                size
            }
        }

        impl $ir::Expr {
            /// The operation at the root, unless this is a leaf.
            pub fn operation(&self) -> Option<Operation> {
                match *self.form {
                    $ir::ExprForm::Apply { operation, .. } => Some(operation),
                    _ => None,
                }
            }

            /// The operands of that operation.
            pub fn operands(&self) -> &[$ir::Expr] {
                match &*self.form {
                    $ir::ExprForm::Apply { operands, .. } => operands,
                    _ => &[],
                }
            }

            /// The operands of that operation, to change them.
            pub fn operands_mut(&mut self) -> &mut [$ir::Expr] {
                match &mut *self.form {
                    $ir::ExprForm::Apply { operands, .. } => operands,
                    _ => &mut [],
                }
            }

            /// The number, if this is one.
            pub fn as_word(&self) -> Option<i32> {
                match *self.form {
                    $ir::ExprForm::Word { value } => Some(value),
                    _ => None,
                }
            }

            /// The function, if this is the address of one.
            pub fn as_address(&self) -> Option<Symbol> {
                match *self.form {
                    $ir::ExprForm::Address { name } => Some(name),
                    _ => None,
                }
            }

            /// Shows every node to `visit`, in the order of evaluation.
            pub fn for_each<'a>(&'a self, visit: &mut impl FnMut(&'a $ir::Expr)) {
                self.operands().iter().for_each(|operand| operand.for_each(visit));
                visit(self);
            }

            /// Lets `change` rewrite every node, in the order of evaluation.
            pub fn for_each_mut(&mut self, change: &mut impl FnMut(&mut $ir::Expr)) {
                self.operands_mut().iter_mut().for_each(|operand| operand.for_each_mut(change));
                change(self);
            }

            /// Whether `holds` is true of any node.
            pub fn any(&self, holds: &impl Fn(&$ir::Expr) -> bool) -> bool {
                holds(self) || self.operands().iter().any(|operand| operand.any(holds))
            }

            /// The effects of all its operations.
            pub fn effects(&self) -> Effects {
                let own = self.operation().map_or(Effects::PURE, Operation::effects);
                self.operands().iter().fold(own, |all, operand| all | operand.effects())
            }

            /// Exchanges the two operands of a binary operation, if that changes nothing that can
            /// be observed, and tells whether it did.
            pub fn commute(&mut self) -> bool {
                if let $ir::ExprForm::Apply { operation: Operation::Binary(operator), operands } =
                    &mut *self.form
                    && let Some(mirrored) = operator.mirrored()
                    && operands[0].effects().commutes_with(operands[1].effects())
                {
                    *operator = mirrored;
                    operands.swap(0, 1);
                    return true;
                }
                false
            }
        }
    };
}

common_methods!(trees);
common_methods!(slots);

impl trees::Expr {
    /// The variable, if this is one.
    pub fn as_local(&self) -> Option<Variable> {
        match *self.form {
            trees::ExprForm::Local { variable } => Some(variable),
            _ => None,
        }
    }

    /// Shows each variable that it reads to `visit`, in order.
    pub fn for_each_local(&self, mut visit: impl FnMut(Variable)) {
        self.for_each(&mut |node| node.as_local().into_iter().for_each(&mut visit));
    }

    /// Whether it reads `variable` anywhere.
    pub fn reads(&self, variable: Variable) -> bool {
        self.any(&|node| node.as_local() == Some(variable))
    }
}

impl trees::Statement {
    /// The variables that it changes.
    pub fn targets(&self) -> &[Variable] {
        match &*self.form {
            trees::StatementForm::Assign { targets, .. } => targets,
            trees::StatementForm::Perform { .. } => &[],
        }
    }

    /// What it evaluates, in order.
    pub fn values(&self) -> &[trees::Expr] {
        match &*self.form {
            trees::StatementForm::Assign { values, .. } => values,
            trees::StatementForm::Perform { effect } => slice::from_ref(effect),
        }
    }

    /// What it evaluates, to change that.
    pub fn values_mut(&mut self) -> &mut [trees::Expr] {
        match &mut *self.form {
            trees::StatementForm::Assign { values, .. } => values,
            trees::StatementForm::Perform { effect } => slice::from_mut(effect),
        }
    }

    /// Whether it reads `variable` anywhere.
    pub fn reads(&self, variable: Variable) -> bool {
        self.values().iter().any(|value| value.reads(variable))
    }

    /// The effects of all that it evaluates.
    pub fn effects(&self) -> Effects {
        self.values().iter().fold(Effects::PURE, |all, value| all | value.effects())
    }
}

impl trees::Block {
    /// The targets and the values of each statement, and then of the exit, which has no targets.
    pub fn steps(&self) -> impl Iterator<Item = (&[Variable], &[trees::Expr])> {
        let statements = self.statements.iter().map(|each| (each.targets(), each.values()));
        statements.chain([(&[][..], self.exit.values())])
    }
}

impl trees::Function {
    /// One more than the number of its highest variable.
    pub fn variable_count(&self) -> usize {
        let statements = self.blocks.iter().flat_map(|block| &block.statements);
        let targets = statements.flat_map(trees::Statement::targets);
        targets.map(|target| target.index() + 1).fold(self.arity as usize, usize::max)
    }
}

impl slots::Expr {
    /// How many slots it uses up.
    pub fn taken(&self) -> u32 {
        let own = u32::from(matches!(*self.form, slots::ExprForm::Take { .. }));
        own + self.operands().iter().map(slots::Expr::taken).sum::<u32>()
    }
}

impl slots::Statement {
    /// What it evaluates.
    pub fn values(&self) -> &[slots::Expr] {
        match &*self.form {
            slots::StatementForm::Push { value }
            | slots::StatementForm::Perform { effect: value } => slice::from_ref(value),
            slots::StatementForm::Pop { .. } | slots::StatementForm::Resize { .. } => &[],
        }
    }
}
