use nanopass::{Span, pass};
use splc_irs::ssa::{BlockId, Function, Operand, Program};
use splc_irs::{Operation, TRUE};

/// The most blocks of a loop with nothing in it.
const LONGEST_EMPTY_LOOP: usize = 3;

/// Puts a check that cannot fail in each loop that has nothing left in it, so that `--max-steps` can
/// name its line. A `while` whose counter never changes ends up like that. The check takes no code.
#[pass]
pub(super) fn locate_empty_loops(program: &mut Program) {
    for function in program.functions.values_mut() {
        let is_empty_loop = |&block: &BlockId| idles_to(function, block, block, LONGEST_EMPTY_LOOP);
        let blocks: Vec<BlockId> = function.blocks.keys().filter(is_empty_loop).collect();
        let Some(span) = blocks.first().and_then(|_| emptied_loop(function)) else { continue };
        for block in blocks {
            function.append(block, Operation::Require("".into()), &[Operand::Word(TRUE)], span);
        }
    }
}

/// Whether a path of at most `reach` empty blocks leads from `block` to `goal`.
fn idles_to(function: &Function, block: BlockId, goal: BlockId, reach: usize) -> bool {
    let mut targets = function.blocks[block].terminator.edges().iter().map(|edge| edge.target);
    reach > 0
        && function.blocks[block].instructions.is_empty()
        && targets.any(|next| next == goal || idles_to(function, next, goal, reach - 1))
}

/// The first loop of the source from which no instruction comes.
fn emptied_loop(function: &Function) -> Option<Span> {
    let mut starts: Vec<_> =
        function.instructions().map(|(_, each)| (each.span.file, each.span.start)).collect();
    starts.sort_unstable();
    let is_emptied = |span: &Span| {
        let first_within = starts.partition_point(|&start| start < (span.file, span.start));
        starts.get(first_within).is_none_or(|&start| start >= (span.file, span.end))
    };
    function.loop_spans().filter(is_emptied).min_by_key(|span| span.start)
}
