//! SSA names every value, but a stack machine can leave an operand on the stack until it is used:
//!
//! ```text
//! v2 = v0 * 2
//! v3 = v2 + v1      =>      return v0 * 2 + v1
//! return v3
//! ```

use nanopass::pass;
use splc_irs::stack::trees::{Block, Expr, Function, Statement, StatementForm};
use splc_irs::stack::{Variable, trees, variables};
use splc_irs::{Effects, Operation};

/// How many statements a value may be moved past. The limit keeps the pass linear.
const REACH: usize = 24;

/// How deep a tree may get. Each level can hold a word on the machine's stack, so a long list
/// would otherwise need as much stack as heap.
const MAX_DEPTH: u32 = 24;

/// Moves each value that has one use, in its own block, to the place of that use.
///
/// Operands are taken from right to left, each from as near the end of the earlier statements as
/// it is found, and only if it commutes with those that it passes.
#[pass]
pub(super) fn build_trees(program: variables::Program) -> trees::Program {
    let mut program = trees::Program::from(program);
    for function in &mut program.functions {
        let mut builder = Builder { counts: count_mentions(function), earlier: Vec::new() };
        function.blocks.iter_mut().for_each(|block| builder.rebuild(block));
    }
    program
}

#[derive(Clone, Copy, Default)]
struct Count {
    reads: u32,
    writes: u32,
}

fn count_mentions(function: &Function) -> Vec<Count> {
    let mut counts = vec![Count::default(); function.variable_count()];
    counts[..function.arity as usize].fill(Count { reads: 0, writes: 1 });
    for (targets, values) in function.blocks.iter().flat_map(Block::steps) {
        targets.iter().for_each(|target| counts[target.index()].writes += 1);
        for value in values {
            value.for_each_local(|variable| counts[variable.index()].reads += 1);
        }
    }
    counts
}

struct Builder {
    counts: Vec<Count>,
    /// The statements of the block so far, less those that have become operands.
    earlier: Vec<Earlier>,
}

struct Earlier {
    statement: Statement,
    shape: Shape,
    /// The variable that it defines, if that is all it does.
    defines: Option<Variable>,
}

/// What is worth remembering of a tree.
#[derive(Clone, Copy, Default)]
struct Shape {
    effects: Effects,
    depth: u32,
}

impl Builder {
    fn rebuild(&mut self, block: &mut Block) {
        for mut statement in block.statements.drain(..) {
            let shape = self.fill_all(statement.values_mut());
            let defines = match *statement.targets() {
                [target] if self.counts[target.index()].writes == 1 => Some(target),
                _ => None,
            };
            self.earlier.push(Earlier { statement, shape, defines });
        }
        self.fill_all(block.exit.values_mut());
        block.statements.extend(self.earlier.drain(..).map(|earlier| earlier.statement));
    }

    fn fill_all(&mut self, values: &mut [Expr]) -> Shape {
        values.iter_mut().rev().fold(Shape::default(), |all, value| {
            let Shape { effects, depth } = self.fill(value);
            Shape { effects: all.effects | effects, depth: all.depth.max(depth) }
        })
    }

    fn fill(&mut self, expr: &mut Expr) -> Shape {
        if let Some(operation) = expr.operation() {
            if matches!(operation, Operation::Binary(_)) && self.is_backwards(expr.operands()) {
                expr.commute();
            }
            let Shape { effects, depth } = self.fill_all(expr.operands_mut());
            return Shape { effects: effects | operation.effects(), depth: depth + 1 };
        }
        let Some(position) = self.definition(expr).filter(|&at| self.can_move(at)) else {
            return Shape::default();
        };
        let Earlier { statement, shape, .. } = self.earlier.remove(position);
        if let StatementForm::Assign { mut values, .. } = *statement.form {
            *expr = values.swap_remove(0);
        }
        shape
    }

    /// Whether two operands are better exchanged: a constant belongs on the right, and otherwise
    /// what is computed first belongs on the left.
    fn is_backwards(&self, operands: &[Expr]) -> bool {
        match [&operands[0], &operands[1]].map(|operand| self.definition(operand)) {
            [Some(left), Some(right)] => right < left,
            _ => operands[0].as_word().is_some(),
        }
    }

    /// The statement within reach that computes `operand` for this use alone.
    fn definition(&self, operand: &Expr) -> Option<usize> {
        let variable = operand.as_local().filter(|local| self.counts[local.index()].reads == 1)?;
        let mut within_reach = (0..self.earlier.len()).rev().take(REACH);
        within_reach.find(|&position| self.earlier[position].defines == Some(variable))
    }

    fn can_move(&self, position: usize) -> bool {
        let Shape { effects, depth } = self.earlier[position].shape;
        depth < MAX_DEPTH
            && self.earlier[position + 1..].iter().all(|passed| {
                let reassigns = passed.defines.is_none() && !passed.statement.targets().is_empty();
                !reassigns && can_follow(effects, passed.shape.effects)
            })
    }
}

/// Whether something with the effects `moved` can be put off until after `passed`.
/// A check that it relies on is then still before it, so being guarded is no obstacle.
pub(super) fn can_follow(moved: Effects, passed: Effects) -> bool {
    let obstacles = [Effects::READS, Effects::WRITES, Effects::FAULTS, Effects::IO];
    obstacles.into_iter().all(|effect| !moved.intersects(effect) || effect.commutes_with(passed))
}
