use crate::Options;
use nanopass::pass;
use splc_irs::ssm;
use splc_irs::stack::ONCE;
use splc_irs::stack::slots::Program;

/// The size of a block that is worth copying to save a step.
const SMALL: usize = 20;

/// The size of one that is copied even where memory is scarce and the jump is in no loop.
const TINY: usize = 2;

/// Replaces a jump that does not fall through by a copy of its target, if that is small.
///
/// Most such targets are the test of a loop, or the few steps that end a function.
#[pass]
pub(super) fn duplicate_tails(program: &mut Program, options: &Options) {
    let is_roomy = ssm::Program::fixed_shift(options.memory).is_some();
    for function in &mut program.functions {
        let blocks = &mut function.blocks;
        let mut sizes: Vec<_> = blocks.iter().map(|block| block.size()).collect();
        let falls_into = |index: usize, target: usize| target == index + 1;
        for index in (0..blocks.len()).rev() {
            let [target] = blocks[index].exit.targets()[..] else { continue };
            let (weight, target) = (blocks[index].weight, target.index());
            let limit = if is_roomy || weight > ONCE { SMALL } else { TINY };
            // The copy of a block that falls through would need a jump just the same.
            let gains = !matches!(blocks[target].exit.targets()[..], [next] if falls_into(target, next.index()));
            if gains && !falls_into(index, target) && target != index && sizes[target] <= limit {
                let copy = blocks[target].clone();
                blocks[target].weight = copy.weight.saturating_sub(weight).max(1);
                blocks[index].statements.extend(copy.statements);
                blocks[index].exit = copy.exit;
                sizes[index] += sizes[target];
            }
        }
    }
}
