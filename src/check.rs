//! Checks a pipeline by running a program after every pass.
//!
//! This is [`nanopass_workbench::check`] for a [`Compiler`], with [`execute`] to run programs.
//! [`check`] finds the pass at fault, and [`reduce_finding`] shrinks the program that shows it.

pub use nanopass_workbench::check::{Doubt, Finding, Problem, Summary, Text, Verdict, reduce};

use crate::{Compiler, execute};
use nanopass::{AnyIr, Context, Ending, Input};
use nanopass_workbench::check::{Check, Machine, Shortage};
use splc_irs::fault;
use splc_passes::Options;

/// Takes `program` through the compiler's pipeline. After each pass that changes it, verifies it,
/// runs it on `input`, and compares the outcome with that of the earlier runs. See [`Check::run`].
pub fn check(compiler: &Compiler, program: AnyIr, input: &Input, text: Text) -> Verdict {
    check_of(compiler, input, text).run(program)
}

/// Shrinks `source`, on which `check` comes to `finding`, to a text on which the same pass goes
/// wrong in the same way. `read` takes a text to its first IR, unless it has errors.
pub fn reduce_finding(
    compiler: &mut Compiler,
    source: &str,
    read: impl Fn(&str) -> Option<AnyIr>,
    input: &Input,
    finding: &Finding,
) -> String {
    check_of(compiler, input, Text::Trust).reduce_source(source, read, finding)
}

fn check_of<'a>(compiler: &'a Compiler, input: &'a Input, text: Text) -> Check<'a> {
    let Compiler { pipeline, context, .. } = compiler;
    Check { pipeline, context, machine: machine(context), input, text }
}

pub(crate) fn machine(context: &Context) -> Machine {
    let options = context.get::<Options>().cloned().unwrap_or_default();
    Machine {
        execute,
        shortage: |reason| match reason {
            fault::OUT_OF_MEMORY | fault::STACK_OVERFLOW => Shortage::Room,
            _ if Ending::Exhausted(reason.to_owned()) == fault::step_limit() => Shortage::Steps,
            _ => Shortage::NoStart,
        },
        memory: options.memory.into(),
        has_unbounded_overhead: options.collect_always,
    }
}
