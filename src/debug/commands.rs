//! The commands: their names, their help, and what each does.

use super::motion::Calls::{self, Enter, Pass};
use super::motion::Direction::{self, Backwards, Forwards};
use super::motion::Unit::{self, Instruction, Line};
use super::program::unknown;
use super::{Debugger, Reply};
use Action::{Number, Plain, Quit, Step, Text};

struct Command {
    /// Its name, and then others that stand for it. So does any start of a name that no other has.
    names: &'static [&'static str],
    argument: &'static str,
    help: &'static str,
    action: Action,
}

#[derive(Clone, Copy)]
enum Action {
    /// Takes nothing.
    Plain(fn(&mut Debugger) -> Reply),
    /// Takes a number, or nothing.
    Number(fn(&mut Debugger, Option<u64>) -> Reply),
    /// Takes any text.
    Text(fn(&mut Debugger, &str) -> Reply),
    Step(Direction, Unit, Calls),
    Quit,
}

const fn command(
    names: &'static [&'static str],
    argument: &'static str,
    help: &'static str,
    action: Action,
) -> Command {
    Command { names, argument, help, action }
}

#[rustfmt::skip]
const COMMANDS: &[Command] = &[
    command(&["break", "b"], "[PLACE]", "stop at a line, label, function or *address", Text(Debugger::add_breakpoint)),
    command(&["watch"], "EXPRESSION", "stop when a variable, word or register changes", Text(Debugger::add_watchpoint)),
    command(&["delete", "d"], "[N...]", "delete these breakpoints or watchpoints, or all", Text(Debugger::delete)),
    command(&["run", "r"], "", "continue from the start", Plain(|it| { it.restart(); it.run(Forwards) })),
    command(&["continue", "c"], "", "run until something stops the program", Plain(|it| it.run(Forwards))),
    command(&["step", "s"], "[N]", "run a line, into calls", Step(Forwards, Line, Enter)),
    command(&["next", "n"], "[N]", "run a line, over calls", Step(Forwards, Line, Pass)),
    command(&["stepi", "si"], "[N]", "run an instruction, into calls", Step(Forwards, Instruction, Enter)),
    command(&["nexti", "ni"], "[N]", "run an instruction, over calls", Step(Forwards, Instruction, Pass)),
    command(&["finish"], "", "run until the function returns", Plain(|it| it.finish(Forwards))),
    command(&["back", "reverse-step", "rs"], "[N]", "go back a line, into calls", Step(Backwards, Line, Enter)),
    command(&["reverse-next", "rn"], "[N]", "go back a line, over calls", Step(Backwards, Line, Pass)),
    command(&["reverse-stepi", "rsi"], "[N]", "go back an instruction", Step(Backwards, Instruction, Enter)),
    command(&["reverse-continue", "rc"], "", "go back until something stops the program", Plain(|it| it.run(Backwards))),
    command(&["reverse-finish"], "", "go back to the call of the function", Plain(|it| it.finish(Backwards))),
    command(&["goto"], "STEP", "go to where this many instructions have run", Number(|it, step| it.go_to(step.ok_or("give a step")?))),
    command(&["print", "p"], "EXPRESSION", "show a value, such as xs.tl, RR or [MP-2]", Text(Debugger::print)),
    command(&["x"], "[/N] ADDRESS", "show words of memory", Text(examine)),
    command(&["backtrace", "bt", "where"], "[N]", "show the calls", Number(Debugger::backtrace)),
    command(&["frame", "f"], "[N]", "look at the variables of another call", Number(|it, number| it.select(number.or(Some(it.selected as u64))))),
    command(&["up"], "[N]", "look at the caller", Number(|it, count| it.select((it.selected as u64).checked_add(count.unwrap_or(1))))),
    command(&["down"], "[N]", "look at the callee", Number(|it, count| it.select((it.selected as u64).checked_sub(count.unwrap_or(1))))),
    command(&["stack"], "[N]", "draw the innermost frames", Number(Debugger::draw_stack)),
    command(&["heap"], "[N]", "draw the newest cells", Number(Debugger::draw_heap)),
    command(&["list", "l"], "[PLACE]", "show the lines around a place", Text(Debugger::list)),
    command(&["info", "i"], "TOPIC", "show breakpoints, registers, args, locals or globals", Text(Debugger::info)),
    command(&["help", "h"], "[COMMAND]", "show this", Text(help)),
    command(&["quit", "q", "exit"], "", "leave", Quit),
];

/// Does the command on `line`, and tells whether the session goes on.
pub(super) fn execute(debugger: &mut Debugger, line: &str) -> Reply<bool> {
    let line = line.trim();
    if line.is_empty() || line.starts_with('#') {
        return Ok(true);
    }
    let (command, argument) = split(line)?;
    let number = || match argument {
        "" => Ok(None),
        _ => argument.parse().map(Some).map_err(|_| format!("expected a number, not `{argument}`")),
    };
    match command.action {
        Quit => return Ok(false),
        Plain(action) if argument.is_empty() => action(debugger),
        Plain(_) => Err(format!("`{}` takes no argument", command.names[0])),
        Number(action) => action(debugger, number()?),
        Text(action) => action(debugger, argument),
        Step(direction, unit, calls) => {
            debugger.step(direction, unit, calls, number()?.unwrap_or(1))
        }
    }
    .map(|()| true)
}

/// The command that a line starts with, and the rest.
fn split(line: &str) -> Reply<(&'static Command, &str)> {
    let end = line.find(|it: char| it.is_whitespace() || it == '/').filter(|&end| end > 0);
    let (name, argument) = line.split_at(end.unwrap_or(line.len()));
    let exact = COMMANDS.iter().find(|command| command.names.contains(&name));
    let started: Vec<_> =
        COMMANDS.iter().filter(|command| command.names[0].starts_with(name)).collect();
    match (exact, &started[..]) {
        (Some(command), _) | (None, &[command]) => Ok((command, argument.trim())),
        (None, []) => {
            let complaint =
                unknown("command", name, COMMANDS.iter().map(|command| command.names[0]));
            Err(format!("{complaint} (`help` lists them)"))
        }
        (None, several) => {
            let names: Vec<_> = several.iter().map(|command| command.names[0]).collect();
            Err(format!("`{name}` may be any of {}", names.join(", ")))
        }
    }
}

fn examine(debugger: &mut Debugger, argument: &str) -> Reply {
    let Some(rest) = argument.strip_prefix('/') else { return debugger.examine(argument, 1) };
    let (count, address) = rest.split_once(' ').unwrap_or((rest, ""));
    // gdb's letters for "decimal" and "word" are all that there is here.
    let count = count.trim_end_matches(['d', 'w']).parse().map_err(|_| "write it like `x/4 MP`")?;
    debugger.examine(address, count)
}

fn help(debugger: &mut Debugger, name: &str) -> Reply {
    let commands = if name.is_empty() { COMMANDS } else { std::slice::from_ref(split(name)?.0) };
    for Command { names, argument, help, .. } in commands {
        debugger.say(format!("{:<32} {help}", format!("{} {argument}", names.join(", "))));
    }
    Ok(())
}
