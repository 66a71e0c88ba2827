//! Input, output and files.

use std::cell::RefCell;
use std::io::{self, BufReader, Read, Write};

use splc_machines::ssm::{Config, Ending, Fault, FaultKind, Machine, Streams};

use super::{image, run};

fn ending(source: &str, input: &str) -> Ending {
    run(&image(source), Config::default(), input.as_bytes()).outcome.ending
}

/// Instructions that push a file's name.
fn push_name(path: &std::path::Path) -> String {
    let characters = path.to_str().unwrap().chars().chain(['\0']).rev();
    characters.map(|character| format!("ldc {} |", u32::from(character))).collect()
}

#[test]
fn lines_of_input_may_end_in_any_way() {
    let run = run(&image("trap 10 | trap 10 | add | trap 0"), Config::default(), b"+40\r\n2");
    assert_eq!(run.output, "Please enter an integer: Please enter an integer: 42");
}

#[test]
fn unusable_input_is_a_fault() {
    let fault = |kind| Ending::Fault(Fault { pc: 0, kind });
    assert_eq!(ending("trap 12", ""), fault(FaultKind::EndOfInput));
    let message = r#"expected a 32-bit integer in the input, but read "1 2""#;
    assert_eq!(ending("trap 10", "1 2\n"), fault(FaultKind::Io(message.into())));
    let message = r#"expected a character in the input, but read """#;
    assert_eq!(ending("trap 11", "\n"), fault(FaultKind::Io(message.into())));
}

#[test]
fn surrogates_print_only_in_pairs() {
    let source = "ldc 55357 | trap 1 | ldc 1 | trap 0 | ldc 55357 | trap 1 | ldc 55357 | trap 1 \
                  | ldc 56832 | trap 1 | ldc 55357 | trap 1";
    assert_eq!(run(&image(source), Config::default(), b"").output, "?1?😀?");
}

#[test]
fn output_is_flushed_before_input_is_read() {
    /// A user who answers with the number of bytes seen so far.
    struct User<'a>(&'a RefCell<Vec<u8>>);
    impl Write for User<'_> {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.0.borrow_mut().write(bytes)
        }
        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    impl Read for User<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            format!("{}\n", self.0.borrow().len()).as_bytes().read(buffer)
        }
    }

    let screen = RefCell::default();
    let (mut input, mut output) = (BufReader::new(User(&screen)), User(&screen));
    let streams = Streams { input: &mut input, output: &mut output, errors: &mut io::sink() };
    let image = image("ldc 1 | trap 0 | trap 10 | trap 0");
    Machine::new(&image, &Config::default(), streams).unwrap().run();
    assert_eq!(screen.take(), b"1Please enter an integer: 26");
}

#[test]
fn a_closed_output_ends_the_run() {
    for source in ["ldc 123 | trap 0", "l: ldc 1 | trap 0 | bra l"] {
        let mut full: &mut [u8] = &mut [0; 2];
        let streams =
            Streams { input: &mut io::empty(), output: &mut full, errors: &mut io::sink() };
        let outcome = Machine::new(&image(source), &Config::default(), streams).unwrap().run();
        assert_eq!(outcome.ending, Ending::OutputClosed(io::ErrorKind::WriteZero));
    }
}

#[test]
fn a_file_left_open_is_saved_if_files_are_allowed() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.txt");
    let image = image(&format!("{} trap 21 | ldc 955 | trap 23", push_name(&path)));

    let refused = run(&image, Config { allow_files: false, ..Config::default() }, b"");
    let notices =
        format!("\nError: file {} not found\n\nError: invalid file pointer.\n", path.display());
    assert_eq!((refused.output, path.exists()), (notices, false));

    run(&image, Config::default(), b"");
    assert_eq!(std::fs::read_to_string(path).unwrap(), "λ");
}

#[test]
fn a_file_works_in_one_direction() {
    let folder = tempfile::tempdir().unwrap();
    let source = format!("{} trap 21 | trap 22", push_name(&folder.path().join("a.txt")));
    let Ending::Fault(fault) = ending(&source, "") else { panic!("the read succeeded") };
    assert_eq!(fault.kind.to_string(), "cannot read a file that is open for writing");
}
