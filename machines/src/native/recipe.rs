use super::Settings;
use nanopass::{Diagnostic, FileId, Ir, Span};
use splc_irs::words;
use std::fmt;
use std::rc::Rc;

const HEADING: &str = "\n; The above is made from these words";

/// All that the native IRs are made from. Their dumps end with it.
///
/// Code from outside could do anything to this process, so a dump is read back by following its
/// recipe again, and never by assembling its listing. That also lets a later release, whose code is
/// different, open it.
#[derive(Clone)]
pub(super) struct Recipe {
    pub program: Rc<words::Program>,
    pub settings: Settings,
}

impl Recipe {
    /// Writes a dump: the listing, and then this.
    pub(super) fn write_after(&self, listing: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Settings { memory, optimises }, sum) = (self.settings, checksum(listing));
        writeln!(f, "{listing}{HEADING} memory={memory} optimises={optimises} listing={sum}")?;
        fmt::Display::fmt(&self.program, f)
    }

    /// Reads the recipe in a dump. An edit of the listing would be lost, so it is refused.
    pub(super) fn read(text: &str, file: FileId) -> Result<Recipe, Diagnostic> {
        let error = |message| Diagnostic::error(Span::new(file, 0..0), message);
        let (listing, settings, sum) =
            split(text).ok_or_else(|| error("the dump does not end in `words`"))?;
        if checksum(listing) != sum {
            let advice = "edit the dump that `--dump-before=translate-to-cranelift` gives instead";
            return Err(error("this listing has been edited").with_note(advice));
        }
        // Blanks keep the spans right.
        let program =
            words::Program::parse(&(" ".repeat(listing.len()) + &text[listing.len()..]), file)?;
        program.verify()?;
        Ok(Recipe { program: Rc::new(program), settings })
    }
}

/// The listing, and the settings and the checksum that follow it.
fn split(text: &str) -> Option<(&str, Settings, u32)> {
    let (listing, rest) = text.split_once(HEADING)?;
    let (memory, rest) =
        rest.lines().next()?.strip_prefix(" memory=")?.split_once(" optimises=")?;
    let (optimises, sum) = rest.split_once(" listing=")?;
    let settings = Settings::new(memory.parse().ok()?, optimises.parse().ok()?);
    Some((listing, settings, sum.trim_end().parse().ok()?))
}

/// Comments and layout do not count.
fn checksum(listing: &str) -> u32 {
    let mut sum = crc32fast::Hasher::new();
    let code = listing.lines().map(str::trim).filter(|line| !line.starts_with(';'));
    code.for_each(|line| sum.update(line.as_bytes()));
    sum.finalize()
}
