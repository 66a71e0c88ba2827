//! `scheme FILE` compiles a program and runs the result.

use nanopass::{AnyIr, Context, Ending, FileId, Input};
use std::error::Error;
use std::io::Write;

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1).ok_or("expected a file, such as programs/queens.scm")?;
    let program = AnyIr::new(scheme::read(&std::fs::read_to_string(path)?, FileId(0))?);
    let compiled = scheme::passes::pipeline().run(program, &Context::default(), &mut ())?;
    let outcome = compiled.run(&Input::with_budget(u64::MAX)).ok_or("it cannot be run")?;
    std::io::stdout().write_all(&outcome.output)?;
    if outcome.ending == Ending::Finished { Ok(()) } else { Err(outcome.ending.to_string().into()) }
}
