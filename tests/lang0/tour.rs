//! Makes `docs/tour.md` from real dumps. To refresh it: `UPDATE_EXPECT=1 cargo test lang0::tour`.

use nanopass::{AnyIr, Diagnostics, IrKind, Observer, Pass};
use splc::{Compiler, Language, Sources};
use splc_irs::runtime::objects;
use splc_passes::{Level, Options, Route};
use std::fmt::Write;
use std::time::Duration;

const FUNCTION: &str = "foldl";

const SOURCE: &str = "\
function foldl(step, total, items)
  if (items)
    let next = step(total, head(items)) in
    return foldl(step, next, tail(items))
  else total
";

/// Lets the function escape, so that the optimiser keeps a copy that works for any arguments.
const USE: &str = "print([foldl; foldl(fun(a, b) a + b, 0, [1; 2; 3])])";

const INTRODUCTION: &str = "\
# A tour of the pipeline

This page follows one [lang0](lang0.md) function through every IR, at `-O2`. Each section names the
passes that lead to an IR, says what holds in it, and shows the function if it has changed. A pass
that stays within an IR is named only if it changes the function. Variables are numbered afresh.
The program uses `foldl` as a value, so once it is inlined, the page follows the code of its closure.

From `core` on, values are words. lang0's nil is then the address 20250625, which this page writes as
`nil`. A pair has its head and tail in the fields 1 and 2, and field 0 of any object is a header that
tells its kind. [The last section](#the-loop-in-cps-and-in-ssa) sets the loop's CPS beside its SSA.

`splc FILE --dump-after=all` prints the same for any program. The page is made from such dumps by
`UPDATE_EXPECT=1 cargo test lang0::tour`.
";

const COMPARISON: &str = "
## The loop in CPS and in SSA

This is the function under [`--route cps`](cps.md) at `-O1`: on the left in `spine`, and on the right in
`ssa`. A continuation is a block, its parameters are the block's, and `cont` is a jump. The call that
passes `return` on is a tail call, which `loop-tail-calls` has turned into the jump back. Scopes on the
left say what dominance says on the right: where a value may be used.
";

#[test]
fn the_tour_is_up_to_date() {
    let page = tour(&format!("{SOURCE}{USE}"), Options::default()).page() + &loop_side_by_side();
    expect_test::expect_file!["../../docs/tour.md"].assert_eq(&page);
}

fn tour(source: &str, options: Options) -> Tour {
    let mut sources = Sources::default();
    let file = sources.add("tour.l0", source);
    let program = splc::read(Language::Lang0, file, &mut sources).unwrap();
    let mut tour =
        Tour(vec![Stop { ir: program.kind(), passes: Vec::new(), code: excerpt(&program) }]);
    Compiler::new(Language::Lang0, options).compile(program, &mut tour).unwrap();
    tour
}

fn loop_side_by_side() -> String {
    let mut options = Options::default();
    (options.route, options.level) = (Route::Cps, Level::O1);
    let stops = tour(&format!("{SOURCE}{USE}"), options).0;
    let [cps, ssa] = ["spine", "ssa"].map(|ir| {
        let code =
            stops.iter().find(|stop| stop.ir.name() == ir).and_then(|stop| stop.code.as_ref());
        code.unwrap().lines().collect::<Vec<_>>()
    });
    let width = cps.iter().map(|line| line.len()).max().unwrap();
    let row = |number: usize| {
        let [left, right] =
            [&cps, &ssa].map(|lines| lines.get(number).copied().unwrap_or_default());
        format!("{left:width$}  | {right}").trim_end().to_owned() + "\n"
    };
    format!("{COMPARISON}\n```\n{}```\n", String::from_iter((0..cps.len().max(ssa.len())).map(row)))
}

struct Tour(Vec<Stop>);

/// An IR, and the function as it leaves that.
struct Stop {
    ir: IrKind,
    passes: Vec<Pass>,
    code: Option<String>,
}

impl Observer for Tour {
    fn after(&mut self, pass: &Pass, program: &AnyIr, _: Duration) -> Result<(), Diagnostics> {
        let code = excerpt(program);
        match self.0.last_mut().filter(|stop| stop.ir == program.kind()) {
            None => self.0.push(Stop { ir: program.kind(), passes: vec![pass.clone()], code }),
            Some(stop) if stop.code == code => {}
            Some(stop) => {
                let is_new = stop.passes.iter().all(|other| other.name() != pass.name());
                stop.passes.extend(is_new.then(|| pass.clone()));
                stop.code = code;
            }
        }
        Ok(())
    }
}

impl Tour {
    fn page(&self) -> String {
        let mut page = format!("{INTRODUCTION}\n```\n{SOURCE}```\n");
        let mut shown = None;
        for Stop { ir, passes, code } in &self.0 {
            let code = code.as_ref().unwrap_or_else(|| panic!("`{ir:?}` has no `{FUNCTION}`"));
            _ = writeln!(page, "\n## `{}`\n", ir.name());
            for pass in passes {
                _ = writeln!(page, "- `{}`: {}", pass.name(), summary(pass.description()));
            }
            let gap = if passes.is_empty() { "" } else { "\n" };
            _ = writeln!(page, "{gap}{}", summary(ir.info().description));
            if shown.replace(code) != Some(code) {
                _ = writeln!(page, "\n```\n{code}\n```");
            }
        }
        page
    }
}

fn summary(description: &str) -> String {
    let lines = description.trim().lines().map(str::trim).take_while(|line| !line.is_empty());
    lines.collect::<Vec<_>>().join(" ")
}

/// The function's part of the text of `program`, or that of its closure once it is inlined there.
///
/// In a tree that is the lines indented under its head. Other IRs leave a blank line after it.
fn excerpt(program: &AnyIr) -> Option<String> {
    let text = program.to_string().replace(&objects::FALSE.to_string(), "nil");
    let indentation = |line: &str| line.len() - line.trim_start().len();
    let names = text.lines().filter_map(name_at).filter(|name| name.starts_with(FUNCTION));
    let name = names.min_by_key(|name| name.len())?;
    let mut lines = text.lines().skip_while(|line| name_at(line) != Some(name));
    let head = lines.next()?;
    let margin = indentation(head);
    let rest =
        lines.take_while(|line| !line.is_empty() && (margin == 0 || indentation(line) > margin));
    // The first function of a list follows its bracket.
    let column = margin + usize::from(head[margin..].starts_with('['));
    let code = [head].into_iter().chain(rest).map(|line| &line[column..]);
    let code = code.collect::<Vec<_>>().join("\n");
    Some(if margin == 0 { code } else { one_term(&code) })
}

/// The name of the function that starts on `line`.
fn name_at(line: &str) -> Option<&str> {
    let mut words =
        line.split(['(', '[', ' ']).filter(|word| !["", "user", "library"].contains(word));
    match words.next() {
        Some("define" | "function") => words.next(),
        _ => line.strip_suffix(':'),
    }
}

/// Cuts off the brackets that belong to the program, and numbers the variables from one.
fn one_term(code: &str) -> String {
    let mut depth = 0;
    let end = code.find(|character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth == 0
    });
    let (mut numbers, mut pieces) = (Vec::new(), code[..=end.unwrap()].split('#'));
    let mut term = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let rest = piece.trim_start_matches(|it: char| it.is_ascii_digit());
        let number = &piece[..piece.len() - rest.len()];
        if !number.is_empty() && !numbers.contains(&number) {
            numbers.push(number);
        }
        let index = numbers.iter().position(|&each| each == number);
        _ = write!(term, "#{}{rest}", index.map_or(String::new(), |it| (it + 1).to_string()));
    }
    term
}
