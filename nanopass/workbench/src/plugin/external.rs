//! Passes that run in another process, as `--plugin` asks.

use super::process::{Mishap, exchange};
use super::protocol::{self, Expectation, Offer, Refusal, excerpt};
use super::{Place, spans};
use crate::Driver;
use crate::blame::blame_pass;
use crate::dump::{self, Header, Moment, Version};
use nanopass::{AnyIr, Context, Diagnostic, IrKind, Pass, Pipeline, Span};
use std::path::Path;
use std::process::Command;
use std::sync::Arc;
use std::time::Duration;

/// Shakes hands with the plug-in that `spec` names, as `[PLACE=]COMMAND`, and gives its pass.
/// The IRs that it may take and give are those of the `known` passes.
pub(crate) fn load(
    driver: &Arc<dyn Driver>,
    spec: &str,
    limit: Duration,
    known: Vec<Pass>,
) -> Result<(Place, Pass), Diagnostic> {
    let tool = driver.name();
    let placed = spec.split_once('=').and_then(|(place, rest)| Some((Place::parse(place)?, rest)));
    let (chosen_place, command) = placed.map_or((None, spec), |(place, rest)| (Some(place), rest));
    let unusable = |why| Diagnostic::error(Span::NONE, format!("the plug-in `{command}` {why}"));
    let broken = |why| Diagnostic::bug(format!("the plug-in `{command}` {why}"));

    let words = words(command).ok_or_else(|| unusable("is not a command".to_owned()))?;
    let executable =
        Executable { driver: Arc::clone(driver), command: command.to_owned(), words, limit };
    let answer =
        executable.ask(protocol::request(tool, protocol::DESCRIBE)).map_err(|why| match why {
            Mishap::Start(_) => unusable(why.to_string()),
            _ => broken(why.to_string()).with_note("this was in the handshake"),
        })?;
    let offer = Offer::parse(tool, &answer).map_err(|refusal| match refusal {
        Refusal::Version(theirs) => unusable(format!(
            "speaks version {theirs} of the protocol, but this {tool} speaks version {}",
            protocol::VERSION
        )),
        Refusal::Garbled(why) => broken(format!("gave a handshake that {why}")),
    })?;

    let irs = Pipeline::new(known).irs();
    let input = agree(tool, &offer.takes, &irs).map_err(unusable)?;
    let output = agree(tool, &offer.gives, &irs).map_err(unusable)?;
    let place = chosen_place.or(offer.place).ok_or_else(|| {
        unusable(format!("names no place; choose one, as in `--plugin after:PASS={command}`"))
    })?;
    let name = offer.name.clone();
    let body = move |program, context: &_| Ok(executable.run(&name, program, output, context)?);
    Ok((place, Pass::new(offer.name, offer.description, (input, output), body)))
}

/// The program and its arguments. Quotes group words, but no shell is involved.
fn words(command: &str) -> Option<Vec<String>> {
    if Path::new(command).is_file() {
        // A name with no folder would be looked for on the `PATH`.
        return Some(vec![Path::new(".").join(command).to_str()?.to_owned()]);
    }
    shlex::split(command).filter(|words| !words.is_empty())
}

/// The IR that is expected, if we have it with all the productions that are expected.
fn agree(tool: &str, expected: &Expectation, irs: &[IrKind]) -> Result<IrKind, String> {
    let name = excerpt(&expected.ir);
    let ir = irs.iter().find(|ir| ir.name() == expected.ir);
    let ir =
        *ir.ok_or_else(|| format!("needs the IR `{name}`, which this {tool} does not have"))?;
    let ours = ir.info().grammar.productions();
    match expected.productions.iter().find(|&theirs| !ours.iter().any(|it| it.trim() == theirs)) {
        None => Ok(ir),
        Some(missing) => Err(format!(
            "was written for another grammar: `{tool} irs {name}` has no `{}`",
            excerpt(missing)
        )),
    }
}

struct Executable {
    driver: Arc<dyn Driver>,
    /// As the user wrote it.
    command: String,
    words: Vec<String>,
    limit: Duration,
}

impl Executable {
    fn ask(&self, request: String) -> Result<String, Mishap> {
        let mut command = Command::new(&self.words[0]);
        command.args(&self.words[1..]);
        exchange(command, request, self.limit)
    }

    fn run(
        &self,
        pass: &str,
        program: AnyIr,
        output: IrKind,
        context: &Context,
    ) -> Result<AnyIr, Diagnostic> {
        // Whoever reports a bug puts the name of the pass in front.
        let broken = |why| Diagnostic::bug(format!("of the plug-in `{}` {why}", self.command));
        let (tool, text) = (self.driver.name(), format!("{program:#}"));
        let moment = Moment::Before(pass.to_owned());
        let header = Header::of(&program, Some(moment), self.driver.settings(context));
        let dump = header.above_text(tool, Version::Plain, &text);
        let request = protocol::request(tool, protocol::RUN) + &dump;
        let answer = self.ask(request).map_err(|mishap| broken(mishap.to_string()))?;

        if let Some(reasons) = answer.strip_prefix(protocol::REJECT) {
            let notes = reasons.lines().skip(1).take(20).map(excerpt);
            let source = format!("from the pass `{pass}` of the plug-in `{}`", self.command);
            let error = Diagnostic::error(Span::NONE, excerpt(reasons));
            return Err(notes.chain([source]).fold(error, Diagnostic::with_note));
        }
        let answer = dump::without_header(tool, &answer);
        if answer.trim() == text.trim() && output == program.kind() {
            return Ok(program);
        }
        // The answer is not among the sources, so its spans must not seem to point into those.
        let result = output.parse(answer, Span::NONE.file).map_err(|error| {
            let why = format!("gives text that is not `{output:?}`: {}", excerpt(&error.message));
            quote(broken(why), error.span(), answer)
        })?;
        result
            .verify()
            .map_err(blame_pass)
            .map_err(|error| quote(broken(error.message.clone()), error.span(), answer))?;
        let restored = self.driver.restore_spans(&program, &result);
        Ok(restored.or_else(|| spans::in_tree(&program, &result)).unwrap_or(result))
    }
}

/// Adds a note that shows `span` of `answer`.
fn quote(diagnostic: Diagnostic, span: Span, answer: &str) -> Diagnostic {
    match answer.split_at_checked(span.bytes().start) {
        Some((before, rest)) if span != Span::NONE && !rest.is_empty() => {
            let line = before.matches('\n').count() + 1;
            diagnostic.with_note(format!(
                "on line {line} of the program that it gave, at: {}",
                excerpt(rest)
            ))
        }
        _ => diagnostic,
    }
}
