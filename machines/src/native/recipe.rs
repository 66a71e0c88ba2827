use super::Settings;
use nanopass::{Diagnostic, FileId, Ir, Span};
use splc_irs::words;
use std::fmt;
use std::rc::Rc;

const HEADING: &str = "\n; The above is made from these words";

/// All that the native IRs are made from. Their dumps end with it.
///
/// Code from outside could do anything to this process, so a dump is read back by following its
/// recipe again, and never by assembling its listing.
#[derive(Clone)]
pub struct Recipe {
    pub program: Rc<words::Program>,
    pub settings: Settings,
}

impl Recipe {
    /// Has `make` follow the recipe in `text`, and checks that the listing before it is the result.
    pub fn follow<T: Ir>(
        text: &str,
        file: FileId,
        make: impl FnOnce(Recipe) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let error = |message| Diagnostic::error(Span::new(file, 0..0), message);
        let (listing, settings) =
            split(text).ok_or_else(|| error("the dump does not end in `words`"))?;
        // Blanks keep the spans right.
        let program =
            words::Program::parse(&(" ".repeat(listing.len()) + &text[listing.len()..]), file)?;
        program.verify()?;
        let made = make(Recipe { program: Rc::new(program), settings })?;
        if split(&made.to_string()).is_some_and(|(own, _)| code_in(own).eq(code_in(listing))) {
            return Ok(made);
        }
        Err(error("this is not the code of the `words` at the end of the dump")
            .with_note("edit the dump that `--dump-before=translate-to-cranelift` gives instead"))
    }
}

impl fmt::Display for Recipe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Settings { memory, optimises } = self.settings;
        write!(f, "{HEADING} memory={memory} optimises={optimises}\n{}", self.program)
    }
}

/// The listing, and the settings that follow it.
fn split(text: &str) -> Option<(&str, Settings)> {
    let (listing, rest) = text.split_once(HEADING)?;
    let (memory, optimises) =
        rest.lines().next()?.strip_prefix(" memory=")?.split_once(" optimises=")?;
    Some((listing, Settings::new(memory.parse().ok()?, optimises.parse().ok()?)))
}

fn code_in(listing: &str) -> impl Iterator<Item = &str> {
    listing.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with(';'))
}
