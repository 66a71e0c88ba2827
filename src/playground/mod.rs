//! The compiler as the playground's page sees it: a request in JSON, and a reply in JSON.
//!
//! `playground/page/protocol.ts` describes both. Nothing here needs a file, a clock or a process.

mod host;
mod job;
mod message;

pub use host::Host;

use crate::debug::{Debugger, Picture, State};
use job::{Job, Program};
use message::Message;
use nanopass_workbench::cli::{Failure, Status};
use serde::{Deserialize, Serialize};

/// Answers requests. Only the debugger lasts from one to the next.
#[derive(Default)]
pub struct Playground {
    debugger: Option<Debugger>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
enum Request {
    Run { program: Program, max_steps: Option<u64> },
    Compile { program: Program },
    Explore { program: Program },
    Debug { program: Program },
    Command { line: String },
    Resume {},
    Interrupt {},
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
struct Reply {
    /// As the command would exit.
    status: u8,
    messages: Vec<Message>,
    /// The steps that a run has taken, and the last state before it went wrong.
    steps: Option<u64>,
    last_good_step: Option<u64>,
    /// Whether a run or a command has more steps to take.
    is_unfinished: bool,
    /// The assembly, or the explorer's page.
    text: Option<String>,
    picture: Option<Picture>,
}

impl Playground {
    /// The reply to `request`.
    pub fn answer(&mut self, request: &[u8], host: &dyn Host) -> String {
        let reply = match serde_json::from_slice(request) {
            Ok(request) => nanopass::with_deep_stack(|| self.carry_out(request, host)),
            Err(error) => Reply::refusal(format!("the request is not understood: {error}")),
        };
        serde_json::to_string(&reply).expect("a reply is plain data")
    }

    fn carry_out(&mut self, request: Request, host: &dyn Host) -> Reply {
        match request {
            Request::Run { program, max_steps } => {
                Job::reply(program, |job| job.run(max_steps, host))
            }
            Request::Compile { program } => Job::reply(program, Job::compile),
            Request::Explore { program } => Job::reply(program, |job| job.explore(host)),
            Request::Debug { program } => {
                self.debugger = None;
                let reply =
                    Job::reply(program, |job| job.debug().map(|it| self.debugger = Some(it)));
                Reply { picture: self.command(host, |_| State::Ready).picture, ..reply }
            }
            Request::Command { line } => self.command(host, |debugger| debugger.execute(&line)),
            Request::Resume {} => self.command(host, Debugger::resume),
            Request::Interrupt {} => self.command(host, |debugger| {
                debugger.interrupt();
                State::Ready
            }),
        }
    }

    fn command(&mut self, host: &dyn Host, action: impl FnOnce(&mut Debugger) -> State) -> Reply {
        let Some(debugger) = &mut self.debugger else {
            return Reply::refusal("no program is being debugged".into());
        };
        let is_unfinished = action(debugger) == State::Running;
        host.print(&debugger.take_output());
        Reply { is_unfinished, picture: Some(debugger.picture()), ..Reply::default() }
    }
}

impl Reply {
    fn refusal(reason: String) -> Reply {
        Reply::default().concluded(Vec::new(), Err(Failure::usage(reason)), &Default::default())
    }

    /// Warnings are dropped beside errors, which often cause them.
    fn concluded(
        self,
        mut diagnostics: Vec<nanopass::Diagnostic>,
        result: Result<(), Failure>,
        sources: &nanopass_workbench::Sources,
    ) -> Reply {
        let failure = result.err().unwrap_or(Failure::silent(Status::Success));
        diagnostics.retain(|_| failure.status != Status::Rejected);
        diagnostics.extend(failure.diagnostics.0);
        let messages = diagnostics.iter().map(|each| Message::of(each, sources)).collect();
        Reply { status: failure.status as u8, messages, ..self }
    }
}
