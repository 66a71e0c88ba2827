//! What a compiler and a plug-in's executable say to each other. `docs/plugins.md` describes it.

use super::Place;
use nanopass::{IrKind, Pass};

pub(super) const VERSION: &str = "1";

/// Starts every request, and the answer to [`DESCRIBE`].
pub(super) fn mark(tool: &str) -> String {
    format!("{tool}-plugin")
}

/// The request for an [`Offer`].
pub(super) const DESCRIBE: &str = "describe";

/// The request to run the pass on the dump that follows.
pub(super) const RUN: &str = "run";

/// Starts an answer that finds fault with the user's program.
pub(super) const REJECT: &str = "reject ";

/// The first line of a request.
pub(super) fn request(tool: &str, verb: &str) -> String {
    format!("{} {VERSION} {verb}\n", mark(tool))
}

/// What a plug-in says of itself in the handshake.
pub(super) struct Offer {
    pub name: String,
    pub description: String,
    pub place: Option<Place>,
    pub takes: Expectation,
    pub gives: Expectation,
}

/// An IR, with the productions of it that a plug-in relies on.
///
/// Naming these, where a checksum would be shorter, lets a plug-in outlive changes that do not
/// concern it, and lets an error say which change does.
pub(super) struct Expectation {
    pub ir: String,
    pub productions: Vec<String>,
}

/// Why an answer is not an [`Offer`].
pub(super) enum Refusal {
    Version(String),
    Garbled(String),
}

impl Offer {
    pub(super) fn of(pass: &Pass, place: Place) -> Offer {
        let expect = |ir: IrKind| Expectation {
            ir: ir.name().to_owned(),
            productions: ir.info().grammar.productions(),
        };
        Offer {
            name: pass.name().to_owned(),
            description: pass.description().to_owned(),
            place: Some(place),
            takes: expect(pass.input()),
            gives: expect(pass.output()),
        }
    }

    /// Skips the keys that it does not know, so that later versions can add some.
    pub(super) fn parse(tool: &str, text: &str) -> Result<Offer, Refusal> {
        let mark = mark(tool);
        let mut lines = text.lines().map(|line| line.split_once(' ').unwrap_or((line, "")));
        match lines.next().filter(|line| line.0 == mark) {
            Some((_, version)) if version.trim() == VERSION => {}
            Some((_, version)) => return Err(Refusal::Version(excerpt(version))),
            None => {
                let why = format!("starts with \"{}\", not `{mark} {VERSION}`", excerpt(text));
                return Err(Refusal::Garbled(why));
            }
        }
        let lines: Vec<_> = lines.map(|(key, value)| (key, value.trim())).collect();
        let all = |wanted: &str| -> Vec<String> {
            lines.iter().filter(|line| line.0 == wanted).map(|line| line.1.to_owned()).collect()
        };
        let one = |key| all(key).pop().ok_or(Refusal::Garbled(format!("has no line `{key} ...`")));
        let invalid = |key, value: &str| {
            Refusal::Garbled(format!("has the invalid {key} \"{}\"", excerpt(value)))
        };

        let name = one("pass")?;
        let is_allowed = |each: char| each.is_ascii_alphanumeric() || "-_".contains(each);
        if name.is_empty() || name == "all" || !name.chars().all(is_allowed) {
            return Err(invalid("name", &name));
        }
        let place = all("place").pop();
        let place = place.map(|text| Place::parse(&text).ok_or_else(|| invalid("place", &text)));
        let takes = Expectation { ir: one("takes")?, productions: all("reads") };
        let gives = Expectation { ir: one("gives")?, productions: all("writes") };
        let description = all("description").join("\n");
        Ok(Offer { name, description, place: place.transpose()?, takes, gives })
    }

    /// What [`Offer::parse`] reads.
    pub(super) fn text(&self, tool: &str) -> String {
        let mut lines = vec![format!("{} {VERSION}\npass {}", mark(tool), self.name)];
        lines.extend(self.description.lines().map(|line| format!("description {line}")));
        lines.extend(self.place.iter().map(|place| format!("place {}", place.spelling())));
        lines.push(format!("takes {}\ngives {}", self.takes.ir, self.gives.ir));
        lines.extend(self.takes.productions.iter().map(|line| format!("reads {line}")));
        lines.extend(self.gives.productions.iter().map(|line| format!("writes {line}")));
        lines.join("\n") + "\n"
    }
}

/// The start of the first line of a plug-in's `text`, with nothing that would upset a terminal.
pub(super) fn excerpt(text: &str) -> String {
    let start = text.lines().next().unwrap_or("").chars().take(200);
    start.map(|each| if each.is_control() { char::REPLACEMENT_CHARACTER } else { each }).collect()
}
