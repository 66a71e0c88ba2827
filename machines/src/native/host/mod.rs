//! Runs machine code in this process, on the host that executables have too.

mod image;
mod state;

pub(super) use image::{ROOTS_START, image};
pub(super) use state::State;

use super::{Calls, Ending, Fault, MachineCode, Streams};
use memmap2::MmapMut;
use nanopass::{Span, Symbol};
use splc_irs::fault;
use std::ffi::{CString, c_char};
use std::{io, ptr, slice};

/// The files that an executable's host is compiled from.
pub(super) const SOURCES: [(&str, &str); 11] = [
    ("host.h", include_str!("host.h")),
    ("run.c", include_str!("run.c")),
    ("space.c", include_str!("space.c")),
    ("calls.c", include_str!("calls.c")),
    ("services.c", include_str!("services.c")),
    ("objects.c", include_str!("objects.c")),
    ("files.c", include_str!("files.c")),
    ("splc.h", super::HEADER),
    ("extern.c", include_str!("extern.c")),
    ("sip_hash.c", include_str!("sip_hash.c")),
    ("main.c", include_str!("main.c")),
];

/// The twin of `struct ending` in host.h.
#[repr(C)]
struct RawEnding {
    reason: u32,
    detail: u32,
    site: u32,
    caller_count: u32,
    /// Each is a site, and how many calls from it were running.
    callers: *mut [u32; 2],
    message: *mut u8,
    message_length: usize,
}

/// The twin of `struct world` in host.h.
#[repr(C)]
struct World {
    arguments: *const *const c_char,
    argument_count: u32,
    is_rehearsal: u32,
}

const _: () = assert!(
    size_of::<RawEnding>() == 40 && size_of::<World>() == 16,
    "run.c asserts the same of their twins"
);

/// What a [`RawEnding`] points at.
struct Remains {
    /// What the program failed with, if it made a message of its own.
    message: Option<Symbol>,
    callers: Vec<[u32; 2]>,
}

#[expect(unsafe_code, reason = "the host is written in C")]
unsafe extern "C" {
    fn splc_run_here(code: *const u8, image: *const u32, world: &World, steps: u64) -> RawEnding;
    fn splc_run_captured(
        code: *const u8,
        image: *const u32,
        world: &World,
        steps: u64,
        input: *const u8,
        input_bytes: usize,
        output: &mut *mut u8,
        output_bytes: &mut usize,
    ) -> RawEnding;
}

/// Only code that counts its steps heeds `steps`.
pub(super) fn run(
    code: &MachineCode,
    streams: Streams,
    arguments: &[String],
    steps: u64,
) -> (Ending, Calls) {
    let (ended, Remains { message, callers }) = match call_host(code, streams, arguments, steps) {
        Ok(ended) => ended,
        Err(error) => return (Ending::CannotStart(error), Calls::new()),
    };
    let error = || io::Error::from_raw_os_error(ended.detail.cast_signed());
    let locate = |[site, times]: [u32; 2]| {
        Some((code.sites.get(site.checked_sub(1)? as usize)?.span, u64::from(times)))
    };
    let calls: Calls = [[ended.site, 1]].into_iter().chain(callers).filter_map(locate).collect();
    let span = calls.first().map_or(Span::NONE, |&(span, _)| span.with_inlined_calls()[0]);
    let ending = match ended.reason {
        0 => Ending::Finished,
        1 => match (code.ending_at(ended.detail, span), message) {
            (Ending::Fault(fault), Some(message)) => Ending::Fault(Fault { message, ..fault }),
            (ending, _) => ending,
        },
        2 => Ending::Fault(Fault { message: fault::STACK_OVERFLOW.into(), span }),
        3 => Ending::OutputFailed(error()),
        4 => Ending::CannotStart(error()),
        5 => Ending::Fault(Fault { message: fault::BAD_ADDRESS.into(), span }),
        _ => Ending::Refused,
    };
    (ending, calls)
}

#[expect(unsafe_code, reason = "running generated code is this module's purpose")]
fn call_host(
    code: &MachineCode,
    streams: Streams,
    arguments: &[String],
    steps: u64,
) -> io::Result<(RawEnding, Remains)> {
    let arguments =
        arguments.iter().map(|it| CString::new(&**it)).collect::<Result<Vec<_>, _>>()?;
    let pointers: Vec<_> = arguments.iter().map(|argument| argument.as_ptr()).collect();
    let is_rehearsal = matches!(streams, Streams::Captured { .. }).into();
    let world =
        World { arguments: pointers.as_ptr(), argument_count: pointers.len() as u32, is_rehearsal };
    let mut text = MmapMut::map_anon(code.text.len())?;
    text.copy_from_slice(&code.text);
    let (text, image) = (text.make_exec()?, image(code));
    let (text_start, image_start) = (text.as_ptr(), image.as_ptr());

    // SAFETY: only this crate can make `MachineCode`. Whatever the program, its code touches nothing
    // but the memory that the host maps for it, and calls only its own functions, with the right
    // arguments, and host calls. The text, image and world outlive the run, and the host gives either
    // a null pointer or a block from `malloc` of the length that it says.
    Ok(unsafe {
        let ended = match streams {
            Streams::Standard => splc_run_here(text_start, image_start, &world, steps),
            Streams::Captured { input, output } => {
                let (mut printed, mut length) = (ptr::null_mut(), 0);
                let ended = splc_run_captured(
                    text_start,
                    image_start,
                    &world,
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
        };
        let bytes = (!ended.message.is_null())
            .then(|| slice::from_raw_parts(ended.message, ended.message_length));
        let message = bytes.map(|bytes| Symbol::new(&String::from_utf8_lossy(bytes)));
        libc::free(ended.message.cast());
        let mut callers = Vec::new();
        if !ended.callers.is_null() {
            callers.extend(slice::from_raw_parts(ended.callers, ended.caller_count as usize));
        }
        libc::free(ended.callers.cast());
        (ended, Remains { message, callers })
    })
}
