//! A program's text with the structure that tools show: functions, basic blocks and source positions.

use crate::Span;

/// A function of a program, or what lies outside its functions. See [`Ir::outline`](super::Ir::outline).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Section {
    /// The function's name, if it is one.
    pub name: Option<String>,
    /// Whether it comes from a library rather than from the user, if the IR says.
    pub is_library: Option<bool>,
    /// Its text.
    pub lines: Vec<TextLine>,
    /// Its control-flow graph, entry first, if the IR has jumps.
    pub graph: Vec<GraphBlock>,
}

/// A line of an IR's text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TextLine {
    /// The text, without a line break.
    pub text: String,
    /// The source that it comes from, or [`Span::NONE`].
    pub span: Span,
}

/// A basic block in the control-flow graph of a [`Section`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GraphBlock {
    /// What to show in it.
    pub text: BlockText,
    /// The positions of the blocks that it can go to. Of two, the first is taken if the test passes.
    pub successors: Vec<usize>,
}

/// The text of a [`GraphBlock`].
#[derive(Clone, Debug)]
pub enum BlockText {
    /// These lines of its section.
    Range(std::ops::Range<usize>),
    /// Lines of its own, for where the section's text does not break between blocks.
    Own(Vec<TextLine>),
}

impl Section {
    /// A section with no name and no graph, whose lines come from nowhere.
    pub fn plain(text: &str) -> Section {
        let lines = text.lines().map(|line| TextLine::new(line, Span::NONE)).collect();
        Section { lines, ..Section::default() }
    }
}

impl TextLine {
    /// A line that comes from `span`.
    pub fn new(text: impl Into<String>, span: Span) -> TextLine {
        TextLine { text: text.into(), span }
    }
}

impl GraphBlock {
    /// A block that can go to `successors`.
    pub fn new(text: BlockText, successors: Vec<usize>) -> GraphBlock {
        GraphBlock { text, successors }
    }
}
