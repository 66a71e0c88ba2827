//! What a program would take of the machine.

use super::support::bounds::Bounds;
use crate::Level;
use nanopass::{AnyIr, Context, IrKind, Pipeline};
use splc_irs::ssm;
use splc_irs::stack::slots;

pub(crate) struct Needs {
    /// The code and the statics.
    pub words: i64,
    /// The most words of stack, if there is a bound.
    pub stack: Option<u32>,
    /// Whether it has a collector.
    pub collects: bool,
}

/// Compiles `words` to find out. Gives nothing if a pass fails.
pub(crate) fn measure(words: AnyIr, context: &Context) -> Option<Needs> {
    let mut early = super::pipeline(Level::O2);
    let selection = early.iter().position(|pass| pass.output() == IrKind::of::<ssm::Program>())?;
    let mut late = early.split_off(selection);
    late.retain(|pass| pass.output() == IrKind::of::<ssm::Program>());

    let slots = Pipeline::new(early).run(words, context, &mut ()).ok()?;
    let Bounds { stack, cells } = Bounds::of(slots.downcast_ref::<slots::Program>()?);
    let code = Pipeline::new(late).run(slots, context, &mut ()).ok()?;
    let footprint = code.downcast_ref::<ssm::Program>()?.footprint();
    let collects = cells.is_none_or(|cells| cells > super::select::MOST_FIXED_CELLS);
    Some(Needs { words: (footprint.code + footprint.statics).cast_signed(), stack, collects })
}
