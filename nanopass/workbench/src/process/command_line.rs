//! A command as a user writes it in a flag.

use std::ffi::{OsStr, OsString};
use std::fmt;
use std::path::Path;
use std::process::Command;
use std::str::FromStr;
use std::time::Duration;

/// A program and its arguments. Quotes group words, but no shell reads them.
/// It prints as it was written.
#[derive(Clone, Debug)]
pub struct CommandLine {
    text: String,
    /// There is at least one.
    words: Vec<String>,
}

impl CommandLine {
    /// Whether some word has this placeholder in it.
    pub fn mentions(&self, placeholder: &str) -> bool {
        self.words.iter().any(|word| word.contains(placeholder))
    }

    /// The command, with each placeholder replaced by its value. A value stays within its word, whatever
    /// characters it has.
    pub fn command(&self, values: &[(&str, &OsStr)]) -> Command {
        let mut command = Command::new(substitute(&self.words[0], values));
        command.args(self.words[1..].iter().map(|word| substitute(word, values)));
        command
    }
}

impl FromStr for CommandLine {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<CommandLine, &'static str> {
        let words = if Path::new(text).is_file() {
            // A name with no folder would be looked for on the `PATH`.
            vec![Path::new(".").join(text).to_string_lossy().into_owned()]
        } else {
            split(text, std::path::MAIN_SEPARATOR).ok_or("a quote is not closed")?
        };
        if words.is_empty() {
            return Err("it is empty");
        }
        Ok(CommandLine { text: text.to_owned(), words })
    }
}

impl fmt::Display for CommandLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

/// Reads the value of a flag that limits the time of a run.
pub fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.filter(|seconds| !seconds.is_zero()).ok_or("expected a positive number")
}

/// Splits as a POSIX shell does, except that what separates folders is never an escape.
fn split(text: &str, separator: char) -> Option<Vec<String>> {
    // No argument of a process can hold this character.
    const STAND_IN: &str = "\0";
    let words = shlex::split(&text.replace(separator, STAND_IN))?;
    Some(words.iter().map(|word| word.replace(STAND_IN, &separator.to_string())).collect())
}

fn substitute(mut word: &str, values: &[(&str, &OsStr)]) -> OsString {
    let mut result = OsString::new();
    loop {
        let found = values.iter().filter_map(|(name, value)| Some((word.find(name)?, name, value)));
        let Some((start, name, value)) = found.min() else { break };
        result.extend([word[..start].as_ref(), *value]);
        word = &word[start + name.len()..];
    }
    result.push(word);
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_backslash_is_an_escape_only_where_it_does_not_separate_folders() {
        let text = r#"C:\tools\py.exe "D:\my passes\" '\\host\a b'"#;
        let words = [r"C:\tools\py.exe", r"D:\my passes\", r"\\host\a b"];
        assert_eq!(split(text, '\\').unwrap(), words);
        assert_eq!(split(r"./my\ pass a/b", '/').unwrap(), ["./my pass", "a/b"]);
    }

    #[test]
    fn a_value_is_neither_split_nor_searched_for_placeholders() {
        let line: CommandLine = "cc {input} --out={output}.{output}".parse().unwrap();
        let command =
            line.command(&[("{input}", "a {output}".as_ref()), ("{output}", "b".as_ref())]);
        assert_eq!(Vec::from_iter(command.get_args()), ["a {output}", "--out=b.b"]);
    }
}
