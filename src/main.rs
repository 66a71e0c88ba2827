//! The `splc` command.

#[cfg(feature = "mimalloc")]
mod allocator;

fn main() -> std::process::ExitCode {
    #[cfg(feature = "mimalloc")]
    allocator::reserve_little_at_a_time();
    splc::main()
}
