use nanopass::pass;
use splc_irs::words::Program;

/// Has the host do the operations on doubles that not every processor has an instruction for.
#[pass]
pub fn delegate_rare_reals(program: &mut Program) {
    program.delegate_reals(|real| !real.is_basic());
}
