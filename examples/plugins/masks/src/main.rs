//! The whole command line of splc, with the plug-in built in.

fn main() -> std::process::ExitCode {
    masks::plugin().main()
}
