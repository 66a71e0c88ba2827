//! One page that shows what every pass does to a program.
//!
//! Give a [`Recorder`] to [`Pipeline::run`](nanopass::Pipeline::run), and then take
//! [its page](Recorder::into_page).

mod record;

pub use record::Recorder;

const TEMPLATE: &str = include_str!("page/index.html");
const STYLE: &str = concat!(include_str!("page/theme.css"), include_str!("page/style.css"));

/// Each comes after those that it imports.
const MODULES: [&str; 9] = [
    include_str!("page/data.js"),
    include_str!("page/dom.js"),
    include_str!("page/highlight.js"),
    include_str!("page/source.js"),
    include_str!("page/diff.js"),
    include_str!("page/layout.js"),
    include_str!("page/graph.js"),
    include_str!("page/views.js"),
    include_str!("page/main.js"),
];

/// The page that shows what a [`Recorder`] has gathered.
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
