//! The pass alone, as an executable for `splc --plugin`.

use splc::plugin::{Place, serve};

fn main() -> std::process::ExitCode {
    serve(Place::before("guard-divisions"), masks::MASK_REMAINDERS)
}
