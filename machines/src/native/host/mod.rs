//! Runs machine code in this process, on the host that executables have too.

mod image;
mod state;

pub(super) use image::{ROOTS_START, image};
pub(super) use state::State;

use super::MachineCode;
use super::traps::Fault;
use memmap2::MmapMut;
use nanopass::Span;
use splc_irs::fault;
use std::{io, ptr, slice};

/// The files that an executable's host is compiled from.
pub(super) const SOURCES: [(&str, &str); 4] = [
    ("host.h", include_str!("host.h")),
    ("run.c", include_str!("run.c")),
    ("services.c", include_str!("services.c")),
    ("main.c", include_str!("main.c")),
];

/// Where a program reads and writes.
pub enum Streams<'a> {
    /// This process's standard input and output.
    Standard,
    /// Memory.
    Captured {
        /// All of the input.
        input: &'a [u8],
        /// Gets what the program prints.
        output: &'a mut Vec<u8>,
    },
}

/// Why a run stopped.
#[derive(Debug)]
#[non_exhaustive]
pub enum Ending {
    /// The program came to its end.
    Finished,
    /// It failed in a way that every target defines.
    Fault(Fault),
    /// It used up its steps.
    StepLimit,
    /// It reached code that a correct compiler proves unreachable.
    Stuck,
    /// Its output could not be written.
    OutputFailed(io::Error),
    /// The system refused it memory or a thread.
    CannotStart(io::Error),
}

/// The twin of `struct ending` in host.h.
#[repr(C)]
struct RawEnding {
    reason: u32,
    detail: u32,
}

#[expect(unsafe_code, reason = "the host is written in C")]
unsafe extern "C" {
    fn splc_run_here(code: *const u8, image: *const u32, steps: u64) -> RawEnding;
    fn splc_run_captured(
        code: *const u8,
        image: *const u32,
        steps: u64,
        input: *const u8,
        input_bytes: usize,
        output: &mut *mut u8,
        output_bytes: &mut usize,
    ) -> RawEnding;
}

/// Only code that counts its steps heeds `steps`.
pub(super) fn run(code: &MachineCode, streams: Streams, steps: u64) -> Ending {
    let ended = match call_host(code, streams, steps) {
        Ok(ended) => ended,
        Err(error) => return Ending::CannotStart(error),
    };
    let error = || io::Error::from_raw_os_error(ended.detail.cast_signed());
    match ended.reason {
        0 => Ending::Finished,
        1 => code.ending_at(ended.detail),
        2 => Ending::Fault(Fault { message: fault::STACK_OVERFLOW.into(), span: Span::NONE }),
        3 => Ending::OutputFailed(error()),
        _ => Ending::CannotStart(error()),
    }
}

#[expect(unsafe_code, reason = "running generated code is this module's purpose")]
fn call_host(code: &MachineCode, streams: Streams, steps: u64) -> io::Result<RawEnding> {
    let mut text = MmapMut::map_anon(code.text.len())?;
    text.copy_from_slice(&code.text);
    let (text, image) = (text.make_exec()?, image(code));
    let (text_start, image_start) = (text.as_ptr(), image.as_ptr());

    // SAFETY: only this crate can make `MachineCode`. Whatever the program, its code touches nothing
    // but the memory that the host maps for it, and calls only its own functions, with the right
    // arguments, and host calls. The text and the image outlive the run, and the host gives either
    // a null pointer or a block from `malloc` of the length that it says.
    Ok(unsafe {
        match streams {
            Streams::Standard => splc_run_here(text_start, image_start, steps),
            Streams::Captured { input, output } => {
                let (mut printed, mut length) = (ptr::null_mut(), 0);
                let ended = splc_run_captured(
                    text_start,
                    image_start,
                    steps,
                    input.as_ptr(),
                    input.len(),
                    &mut printed,
                    &mut length,
                );
                if !printed.is_null() {
                    output.extend_from_slice(slice::from_raw_parts(printed, length));
                    libc::free(printed.cast());
                }
                ended
            }
        }
    })
}
