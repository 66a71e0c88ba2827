//! Passes that run in another process, as `--plugin` asks.

use super::protocol::{self, Expectation, Offer, Refusal, excerpt};
use super::{Place, spans};
use crate::Driver;
use crate::blame::blame_pass;
use crate::dump::{self, Header, Moment, Version};
use crate::process::{CommandLine, Mishap, exchange};
use nanopass::{AnyIr, Context, Diagnostic, IrKind, Pass, Pipeline, Span};
use std::fmt;
use std::process::ExitStatus;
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

    let line = command.parse().map_err(|why| unusable(format!("is not a command: {why}")))?;
    let executable = Executable { driver: Arc::clone(driver), command: line, limit };
    let answer =
        executable.ask(protocol::request(tool, protocol::DESCRIBE)).map_err(|why| match why {
            Silence::Mishap(Mishap::Start(_)) => unusable(why.to_string()),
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
    command: CommandLine,
    limit: Duration,
}

/// Why there is no answer. It prints as what the plug-in did, as in "crashed".
enum Silence {
    Mishap(Mishap),
    Crash(ExitStatus),
    NotText,
}

impl Executable {
    fn ask(&self, request: String) -> Result<String, Silence> {
        let output = exchange(self.command.command(&[]), request.into_bytes(), self.limit);
        let output = output.map_err(Silence::Mishap)?;
        if !output.status.success() {
            return Err(Silence::Crash(output.status));
        }
        let answer = String::from_utf8(output.stdout).map_err(|_| Silence::NotText)?;
        // On Windows, `print` in most languages ends a line so. IR text escapes its own returns.
        Ok(answer.replace("\r\n", "\n"))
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
        let answer = self.ask(request).map_err(|why| broken(why.to_string()))?;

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

impl fmt::Display for Silence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Silence::Mishap(hang @ Mishap::Hang(_)) => {
                write!(f, "{hang}; `--plugin-timeout` allows more")
            }
            Silence::Mishap(other) => other.fmt(f),
            Silence::Crash(status) => write!(f, "crashed ({status})"),
            Silence::NotText => write!(f, "wrote something that is not UTF-8 text"),
        }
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
