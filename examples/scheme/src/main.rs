//! The `scheme` command: `run`, dumps, `verify`, `fuzz`, `explore` and the rest of the workbench.

use nanopass_workbench::Workbench;

fn main() -> std::process::ExitCode {
    Workbench::new("scheme", scheme::read, scheme::passes::pipeline()).main()
}
