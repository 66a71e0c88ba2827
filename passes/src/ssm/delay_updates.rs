//! On the left, `i` and `next` are live at once, so they interfere and the copy must stay. On the
//! right they do not, and `coalesce-variables` can make them one:
//!
//! ```text
//! next = i + 1              print(i)
//! print(i)          =>      next = i + 1
//! i = next                  i = next
//! ```

use super::build_trees::can_follow;
use nanopass::pass;
use rustc_hash::FxHashMap;
use splc_irs::stack::Variable;
use splc_irs::stack::trees::{Block, Function, Program, Statement};

/// How many statements another may be moved past. The limit keeps the pass linear.
const REACH: usize = 16;

/// Computes the next value of a loop's variable only after the last use of its present one.
///
/// The two can then be one variable.
#[pass]
pub(super) fn delay_updates(program: &mut Program) {
    for function in &mut program.functions {
        let replaced = copy_targets(function);
        for block in &mut function.blocks {
            for position in (0..block.statements.len()).rev() {
                if let [next] = block.statements[position].targets()
                    && let Some(&present) = replaced.get(next)
                    && let Some(distance) = distance_to_move(&block.statements[position..], present)
                {
                    block.statements[position..=position + distance].rotate_left(1);
                }
            }
        }
    }
}

/// For each variable that is copied, where to.
fn copy_targets(function: &Function) -> FxHashMap<Variable, Variable> {
    let steps = function.blocks.iter().flat_map(Block::steps);
    let pairs = steps.flat_map(|(targets, values)| targets.iter().zip(values));
    pairs.filter_map(|(&target, value)| Some((value.as_local()?, target))).collect()
}

/// How far the first statement must go to pass the last that reads `present`, if it can.
fn distance_to_move(statements: &[Statement], present: Variable) -> Option<usize> {
    let (moved, later) = statements.split_first()?;
    let last = later.iter().take(REACH).rposition(|each| each.reads(present))?;
    let depends = |reader: &Statement, writer: &Statement| {
        writer
            .targets()
            .iter()
            .any(|&target| reader.reads(target) || reader.targets().contains(&target))
    };
    let effects = moved.effects();
    let can_pass = |passed: &Statement| {
        !depends(passed, moved) && !depends(moved, passed) && can_follow(effects, passed.effects())
    };
    later[..=last].iter().all(can_pass).then_some(last + 1)
}
