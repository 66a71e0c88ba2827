use nanopass::{Diagnostic, Diagnostics, Span, pass};
use splc_irs::ssm::{Assembly, Footprint, Program};

/// A program that leaves fewer words than this for its stack can hardly start.
const LEAST_FREE: u64 = 32;

const TOO_LARGE: &str = "the program is too large for the machine";

/// Decides where the data goes, now that the size of the code is known, and checks that all fits.
#[pass]
pub(crate) fn place_data(program: Program) -> Result<Assembly, Diagnostic> {
    let Footprint { code, statics, free, .. } = program.footprint();
    if free < LEAST_FREE {
        let memory = program.memory;
        let message = format!("{TOO_LARGE}: it does not fit in `--memory {memory}`");
        return Err(Diagnostic::error(Span::NONE, message)
            .with_note(format!("the code takes {code} words and the static data {statics}; the stack and the heap need more"))
            .with_note("the Java machine has 5000 words, but `splc run` can supply any `--memory`"));
    }
    Ok(program.into_assembly())
}

/// Whether a compilation failed because the program does not fit its memory.
pub fn is_too_large(diagnostics: &Diagnostics) -> bool {
    diagnostics.0.iter().any(|diagnostic| diagnostic.message.starts_with(TOO_LARGE))
}
