use nanopass::pass;
use splc_irs::words::Program;

/// Has the host do every operation on doubles.
#[pass]
pub(crate) fn delegate_reals(program: &mut Program) {
    program.delegate_reals(|_| true);
}
