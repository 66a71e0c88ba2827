//! The invariants of all three IRs:
//!
//! - a block's label is its position, and every jump goes to a block other than the first;
//! - every function and global that is named exists, and gets the right number of operands;
//! - only what has a result is used as a value, and returns and tail calls keep their promise of one.
//!
//! Before [`slots`], an assignment has distinct targets and a value for each, and every variable
//! that is read is assigned somewhere. In [`slots`], every path brings a block the height that it
//! declares, no slot is used that the frame lacks, and the return address is left alone.

use super::{Label, Place, slots, trees, variables};
use crate::Operation;
use crate::symbols::Symbols;
use nanopass::{Diagnostic, Span, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

type Checked<T = ()> = Result<T, String>;

/// The most variables or slots that a function may have. Passes make tables of that size.
const MOST_WORDS: u32 = 1 << 24;

/// Checks what `$ir` has in common with the others, and has `$check` do the rest of each function.
macro_rules! verifier {
    ($ir:ident, $check:ident) => {
        pub(super) fn $ir(program: &$ir::Program) -> Result<(), Diagnostic> {
            let error = |message| Diagnostic::error(Span::NONE, message);
            let functions = || program.functions.iter();
            let arities = functions().map(|each| (each.name, each.arity as usize));
            let globals = Globals {
                symbols: Symbols::collect(&program.statics, arities).map_err(error)?,
                results: functions().map(|each| (each.name, each.has_result)).collect(),
            };

            /// Tells whether the tree has a result.
            fn check_tree(tree: &$ir::Expr, globals: &Globals) -> Checked<bool> {
                match (tree.operation(), tree.operands()) {
                    (Some(Operation::Call), operands) => check_call(operands, globals),
                    (Some(operation), operands) => {
                        globals.check_operation(operation, operands.len())?;
                        check_values(operands, globals).map(|()| operation.has_result())
                    }
                    (None, _) => tree.as_address().map_or(Ok(true), |name| globals.escaping(name)),
                }
            }

            fn check_call(operands: &[$ir::Expr], globals: &Globals) -> Checked<bool> {
                let (function, arguments) =
                    operands.split_last().ok_or("a call has no function")?;
                let Some(name) = function.as_address() else {
                    return check_values(operands, globals).map(|()| true);
                };
                globals.symbols.check_call(name, arguments.len())?;
                check_values(arguments, globals).map(|()| globals.results[&name])
            }

            fn check_values(values: &[$ir::Expr], globals: &Globals) -> Checked {
                values.iter().try_for_each(|value| {
                    ensure(check_tree(value, globals)?, || format!("`{value}` has no result"))
                })
            }

            let check_block = |function: &$ir::Function, block: &$ir::Block| {
                for statement in &block.statements {
                    match &*statement.form {
                        $ir::StatementForm::Perform { effect } => _ = check_tree(effect, &globals)?,
                        _ => check_values(statement.values(), &globals)?,
                    }
                }
                let has_result = match &*block.exit.form {
                    $ir::ExitForm::TailCall { operands } => check_call(operands, &globals)?,
                    $ir::ExitForm::Return { value } => {
                        check_values(value.as_slice(), &globals).map(|()| value.is_some())?
                    }
                    _ => {
                        check_values(block.exit.values(), &globals).map(|()| function.has_result)?
                    }
                };
                ensure(has_result == function.has_result, || {
                    format!("{} disagrees on whether there is a result", block.label)
                })
            };
            for function in functions() {
                let blocks = || function.blocks.iter();
                let labels: Vec<_> = blocks().map(|block| block.label).collect();
                check_labels(&labels, blocks().flat_map(|block| block.exit.targets()))
                    .and_then(|()| blocks().try_for_each(|block| check_block(function, block)))
                    .and_then(|()| $check(function))
                    .map_err(|message| error(format!("in `{}`: {message}", function.name)))?;
            }
            Ok(())
        }
    };
}

verifier!(trees, check_variables);
verifier!(slots, check_heights);

pub(super) fn variables(program: &variables::Program) -> Result<(), Diagnostic> {
    trees(&program.clone().into())
}

struct Globals {
    symbols: Symbols,
    /// Whether each function has a result.
    results: FxHashMap<Symbol, bool>,
}

impl Globals {
    fn check_operation(&self, operation: Operation, operands: usize) -> Checked {
        use Operation::*;
        self.symbols.check_operation(operation, operands)?;
        match operation {
            AllocateBlock | Element | Bits | SetElement | Real(_) | Code(_) => {
                Err(format!("a stack machine cannot do `{operation}`"))
            }
            Allocate if operands != 2 => Err("a cell must have two fields".to_owned()),
            Allocate => self.symbols.check_call(crate::words::REFILL.into(), 0),
            _ => Ok(()),
        }
    }

    fn escaping(&self, name: Symbol) -> Checked<bool> {
        let complaint = || format!("`{name}` is used as a value, but is no function with a result");
        ensure(self.results.get(&name) == Some(&true), complaint).map(|()| true)
    }
}

fn ensure(holds: bool, complaint: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { Err(complaint()) }
}

fn check_labels(labels: &[Label], mut targets: impl Iterator<Item = Label>) -> Checked {
    ensure(!labels.is_empty(), || "there are no blocks".to_owned())?;
    for (position, label) in labels.iter().enumerate() {
        ensure(label.index() == position, || format!("{label} stands in place {position}"))?;
    }
    targets.try_for_each(|target| {
        ensure((1..labels.len()).contains(&target.index()), || {
            format!("nothing may jump to {target}")
        })
    })
}

fn check_variables(function: &trees::Function) -> Checked {
    ensure(function.variable_count() <= MOST_WORDS as usize, || "too many variables".to_owned())?;
    let mut assigned = FxHashSet::default();
    for statement in function.blocks.iter().flat_map(|block| &block.statements) {
        if let trees::StatementForm::Assign { targets, values } = &*statement.form {
            let distinct: FxHashSet<_> = targets.iter().copied().collect();
            ensure(distinct.len() == targets.len() && targets.len() == values.len(), || {
                format!("`{statement}` needs one target of its own for each value")
            })?;
            assigned.extend(distinct);
        }
    }
    let is_unknown = |node: &trees::Expr| {
        node.as_local().is_some_and(|local| local.0 >= function.arity && !assigned.contains(&local))
    };
    function.blocks.iter().flat_map(trees::Block::values).try_for_each(|value| {
        ensure(!value.any(&is_unknown), || format!("`{value}` reads a variable that has no value"))
    })
}

fn check_heights(function: &slots::Function) -> Checked {
    let arrive = |target: Label, height| {
        let expected = function.blocks[target.index()].height;
        ensure(height == expected, || {
            format!("{target} expects {expected} slots, but gets {height}")
        })
    };
    arrive(Label(0), function.arity.saturating_add(1))?;
    for block in &function.blocks {
        ensure(function.arity < block.height && block.height <= MOST_WORDS, || {
            format!("{} cannot have {} slots", block.label, block.height)
        })?;
        let mut frame = Frame { height: block.height, arity: function.arity };
        block.statements.iter().try_for_each(|statement| frame.execute(statement))?;
        let after_exit = frame.evaluate_all(block.exit.values())?;
        block.exit.targets().into_iter().try_for_each(|target| arrive(target, after_exit))?;
    }
    Ok(())
}

/// The height of a frame, while a block is followed.
struct Frame {
    height: u32,
    arity: u32,
}

impl Frame {
    fn execute(&mut self, statement: &slots::Statement) -> Checked {
        match *statement.form {
            slots::StatementForm::Push { .. } => {
                self.height = self.evaluate_all(statement.values())? + 1
            }
            slots::StatementForm::Perform { .. } => {
                self.height = self.evaluate_all(statement.values())?
            }
            slots::StatementForm::Resize { height } => self.height = height,
            slots::StatementForm::Pop { place } => {
                self.height -= 1;
                self.check_place(place, self.height)?;
            }
        }
        ensure(self.height <= MOST_WORDS, || format!("`{statement}` makes too many slots"))?;
        ensure(self.height > self.arity, || format!("`{statement}` removes the return address"))
    }

    /// Gives the height that is left below the values.
    fn evaluate_all(&self, values: &[slots::Expr]) -> Checked<u32> {
        let base = self.height.saturating_sub(values.iter().map(slots::Expr::taken).sum());
        ensure(base > self.arity, || "the return address is taken".to_owned())?;
        let mut intact = self.height;
        (base..).zip(values).try_for_each(|(at, value)| self.evaluate(value, at, &mut intact))?;
        Ok(base)
    }

    /// The result goes to slot `at`. The slots below `intact` still hold what they did before.
    fn evaluate(&self, tree: &slots::Expr, at: u32, intact: &mut u32) -> Checked {
        match *tree.form {
            slots::ExprForm::Take { slot } => {
                return ensure(slot == at && slot < *intact, || {
                    format!("`{tree}` is out of place")
                });
            }
            slots::ExprForm::Local { place } => self.check_place(place, *intact)?,
            _ => (at..)
                .zip(tree.operands())
                .try_for_each(|(at, each)| self.evaluate(each, at, intact))?,
        }
        let is_early = tree.operation().is_none() && at < *intact;
        *intact = at.min(*intact);
        ensure(!is_early, || format!("`{tree}` is pushed before a slot is taken"))
    }

    fn check_place(&self, place: Place, height: u32) -> Checked {
        let exists = match place {
            Place::Slot(slot) => slot < height && slot != self.arity,
            Place::Mp => true,
        };
        ensure(exists, || format!("{place} is used where the frame has no such slot"))
    }
}
