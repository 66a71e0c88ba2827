//! Working within what the host allows.

use super::{Status, to_stderr};
use std::process::ExitCode;

/// Runs the whole of a command on a deep stack.
///
/// Under a cap on memory, such as `ulimit -v`, a full stack or heap then ends the process with a
/// message and [`Status::Usage`].
pub fn run_command(command: impl FnOnce() -> Status + Send) -> ExitCode {
    #[cfg(unix)]
    limits::catch();
    let command = || nanopass::with_deep_stack(command);
    if !cfg!(windows) {
        return command().into();
    }
    std::thread::scope(|scope| match nanopass::deep_thread().spawn_scoped(scope, command) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(error) => {
            to_stderr(&format!("error: the system refused a thread: {error}\n"));
            Status::Usage
        }
    })
    .into()
}

/// The most bytes that `ulimit -v` and `ulimit -d` allow this process, if either is set.
pub fn memory_cap() -> Option<u64> {
    #[cfg(unix)]
    return limits::memory_cap();
    #[cfg(not(unix))]
    None
}

#[cfg(unix)]
#[expect(unsafe_code, reason = "only a signal handler outlives a full stack or heap")]
mod limits {
    use super::Status;
    use libc::{SIGABRT, SIGBUS, SIGSEGV, SIGXFSZ, c_int};
    use rustix::process::{Resource, getrlimit};

    pub(super) fn catch() {
        // Under `ulimit -f` the write then fails, and the old file can be kept. Unlike ignoring the
        // signal, this is not inherited.
        handle(SIGXFSZ, carry_on);
        if memory_cap().is_some() {
            // Safe Rust raises these only when an allocation fails or the stack is full.
            [SIGABRT, SIGSEGV, SIGBUS].into_iter().for_each(|signal| handle(signal, give_up));
        }
    }

    pub(super) fn memory_cap() -> Option<u64> {
        [Resource::As, Resource::Data].into_iter().filter_map(|it| getrlimit(it).current).min()
    }

    fn handle(signal: c_int, handler: extern "C" fn(c_int)) {
        // SAFETY: zeros are a valid `sigaction`, and both handlers are safe in a signal.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            (action.sa_sigaction, action.sa_flags) = (handler as usize, libc::SA_ONSTACK);
            libc::sigaction(signal, &action, std::ptr::null_mut());
        }
    }

    extern "C" fn carry_on(_: c_int) {}

    extern "C" fn give_up(_: c_int) {
        const MESSAGE: &str = "error: the system refused more memory; `ulimit` may allow more\n";
        // SAFETY: the pointer and the length are those of a string.
        unsafe {
            libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
            libc::_exit(Status::Usage as c_int);
        }
    }
}
