//! The `splc` command, as a user meets it.

mod compiling;
mod fault_places;
mod formatting;
mod host;
mod limits;
mod messages;
mod recovery;
mod running;
mod ssm;

const HELLO: (&str, &str) = ("hello.spl", "main() {\n    print(6 * 7);\n}\n");
