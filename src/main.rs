//! The `splc` command.

/// Passes allocate and free a node at a time, which this allocator does much faster than libc's.
#[cfg(feature = "mimalloc")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    splc::main()
}
