//! `splc explore`: one page that shows what every pass does to a program.

mod record;

use super::Session;
use super::failure::Failure;
use crate::render;
use record::Recorder;
use splc_passes::Options;
use std::path::PathBuf;

const TEMPLATE: &str = include_str!("page/index.html");
const STYLE: &str = include_str!("page/style.css");

/// Each comes after those that it imports.
const MODULES: [&str; 8] = [
    include_str!("page/data.js"),
    include_str!("page/dom.js"),
    include_str!("page/highlight.js"),
    include_str!("page/diff.js"),
    include_str!("page/layout.js"),
    include_str!("page/graph.js"),
    include_str!("page/views.js"),
    include_str!("page/main.js"),
];

#[derive(clap::Args)]
pub struct Exploring {
    /// The program
    file: PathBuf,

    /// Where to write the page; `-` is standard output [default: FILE with .html]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

/// If a pass fails, this writes the page up to that pass, and then fails.
pub fn explore(
    session: &mut Session,
    Exploring { file, output }: &Exploring,
) -> Result<(), Failure> {
    let (language, program) = session.read(file)?;
    let compiler = session.compiler(language, Options::PLENTY_OF_MEMORY)?;
    let mut recorder = Recorder::start(&compiler.pipeline, &session.sources, &program);
    let result = compiler.compile(program, &mut recorder).map(drop).map_err(Failure::from);
    if let Err(Failure { diagnostics, .. }) = &result {
        let messages = diagnostics.0.iter().map(|each| render(each, &session.sources, false));
        recorder.fail(messages.collect());
    }
    let default = if file == "-" { file.clone() } else { file.with_extension("html") };
    let page = page(&recorder.finish(&file.to_string_lossy()));
    session.write(output.as_ref().unwrap_or(&default), page.as_bytes())?;
    result
}

fn page(data: &serde_json::Value) -> String {
    // Joined into one, the modules have no need to import each other.
    let lines = MODULES.iter().flat_map(|module| module.split_inclusive('\n'));
    let script: String = lines.filter(|line| !line.starts_with("import ")).collect();
    // With no `<` in it, nothing in the data can end its element. It goes in last, so that nothing
    // in it is taken for a placeholder either.
    let data = data.to_string().replace('<', "\\u003c");
    TEMPLATE
        .replace("/* style */", STYLE)
        .replace("/* script */", &script)
        .replace("\"data\"</", &(data + "</"))
}
