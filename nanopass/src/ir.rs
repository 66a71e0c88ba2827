mod outline;
mod tree_outline;

pub use outline::{BlockText, GraphBlock, Section, TextLine};

use crate::tree::{self, Tree};
use crate::{Diagnostic, FileId, Grammar, Input, Outcome, Term, with_deep_stack};
use std::any::Any;
use std::fmt;

/// A whole program in some intermediate representation. `Display` gives its text.
///
/// If that text has annotations for people to read, such as the names of variables beside their
/// numbers, the alternate format `{:#}` should leave them out. That is what plug-ins are given.
///
/// [`language!`](crate::language) implements this for trees. Other IRs implement it by hand.
pub trait Ir: Clone + fmt::Display + 'static {
    /// The IR's name and grammar.
    const INFO: &'static IrInfo;

    /// Reads what `Display` writes. Spans, in the result and in errors, point into `file`.
    fn parse(text: &str, file: FileId) -> Result<Self, Diagnostic>;

    /// How many nodes or instructions there are.
    fn size(&self) -> usize;

    /// Whether `other` is plainly the same program, so that it need not be checked again. Programs
    /// that print alike may be told apart, but never the reverse.
    fn is_identical(&self, other: &Self) -> bool {
        self.size() == other.size() && self.to_string() == other.to_string()
    }

    /// Whether `other` has the same text without annotations. Override it only for speed.
    fn prints_like(&self, other: &Self) -> bool {
        self.size() == other.size() && format!("{self:#}") == format!("{other:#}")
    }

    #[doc(hidden)]
    fn root(&self) -> Option<&dyn Tree> {
        None
    }

    /// Checks the invariants that the types cannot hold.
    fn verify(&self) -> Result<(), Diagnostic> {
        Ok(())
    }

    /// The program as an untyped tree, with its spans, if the IR is a tree.
    fn as_tree(&self) -> Option<Term> {
        None
    }

    /// The inverse of [`Ir::as_tree`].
    fn from_tree(_tree: &Term) -> Option<Self> {
        None
    }

    /// The text cut into functions, each with its control-flow graph and the source of its lines.
    ///
    /// An IR that is written by hand is one section, unless it overrides this. For a tree, the names
    /// in the grammar decide:
    ///
    /// - A function is a `struct`, or a form `Function`, that starts with a `name` or a `label` and has
    ///   `parameters` or an `arity`. It is a library's if it has an `author` that prints as `library`.
    /// - A basic block is a form whose name ends in `Block`, with a label first, and a list of
    ///   statements and an exit last. In a plain list of statements, one starts at each `Label` and
    ///   after each form that has `Jump`, `Goto`, `Branch`, `Return` or `Tail` in its name.
    fn outline(&self) -> Vec<Section> {
        match (self.as_tree(), Self::INFO.grammar) {
            (Some(tree), Grammar::Tree(grammar)) => tree_outline::outline(tree, grammar),
            _ => vec![Section::plain(&self.to_string())],
        }
    }

    /// Runs the program, unless the IR has no interpreter.
    fn run(&self, _input: &Input) -> Option<Outcome> {
        None
    }
}

/// The description of an IR.
#[derive(Debug)]
pub struct IrInfo {
    /// The name, as in `lambda-lifted`. No two IRs in a compiler may share one.
    pub name: &'static str,
    /// Its doc comment.
    pub description: &'static str,
    /// The IR that this one is a change to.
    pub parent: Option<&'static IrInfo>,
    /// The grammar of its text.
    pub grammar: Grammar,
}

/// An IR's type, as a value.
#[derive(Clone, Copy)]
pub struct IrKind {
    info: &'static IrInfo,
    parse: fn(&str, FileId) -> Result<AnyIr, Diagnostic>,
    from_tree: fn(&Term) -> Option<AnyIr>,
}

impl IrKind {
    /// The kind of `T`.
    pub const fn of<T: Ir>() -> IrKind {
        IrKind {
            info: T::INFO,
            parse: |text, file| T::parse(text, file).map(AnyIr::new),
            from_tree: |tree| T::from_tree(tree).map(AnyIr::new),
        }
    }

    /// The IR's description.
    pub fn info(self) -> &'static IrInfo {
        self.info
    }

    /// The IR's name.
    pub fn name(self) -> &'static str {
        self.info.name
    }

    /// See [`Ir::from_tree`].
    pub fn build(self, tree: &Term) -> Option<AnyIr> {
        (self.from_tree)(tree)
    }

    /// See [`Ir::parse`].
    pub fn parse(self, text: &str, file: FileId) -> Result<AnyIr, Diagnostic> {
        with_deep_stack(|| (self.parse)(text, file))
    }
}

impl PartialEq for IrKind {
    fn eq(&self, other: &IrKind) -> bool {
        self.name() == other.name()
    }
}

impl fmt::Debug for IrKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A program in an IR that is known only at run time.
pub struct AnyIr(Box<dyn Erased>);

impl AnyIr {
    /// Hides the type of `program`.
    pub fn new<T: Ir>(program: T) -> AnyIr {
        AnyIr(Box::new(program))
    }

    /// Which IR it is in.
    pub fn kind(&self) -> IrKind {
        self.0.kind()
    }

    /// The program, if it is a `T`.
    pub fn downcast_ref<T: Ir>(&self) -> Option<&T> {
        (&*self.0 as &dyn Any).downcast_ref()
    }

    /// The program, which must be a `T`.
    pub fn downcast<T: Ir>(self) -> Result<T, Diagnostic> {
        let (expected, found) = (T::INFO.name, self.kind().name());
        let program = (self.0 as Box<dyn Any>).downcast();
        program.map(|boxed| *boxed).map_err(|_| {
            Diagnostic::bug(format!("expected the IR `{expected}`, but found `{found}`"))
        })
    }

    /// See [`Ir::size`].
    pub fn size(&self) -> usize {
        self.0.size()
    }

    /// See [`Ir::is_identical`]. Programs in different IRs never are.
    pub fn is_identical(&self, other: &AnyIr) -> bool {
        self.0.is_identical(other)
    }

    /// See [`Ir::prints_like`]. The two may be in different IRs.
    pub fn prints_like(&self, other: &AnyIr) -> bool {
        match (self.0.root(), other.0.root()) {
            (Some(ours), Some(theirs)) => tree::print_alike(ours, theirs),
            (None, None) => self.0.prints_like(other),
            _ => false,
        }
    }

    /// Runs `work`, in which verifying and running this program [share](crate::widen_once) what
    /// they can.
    pub fn examined<T>(&self, work: impl FnOnce() -> T) -> T {
        tree::examining(&*self.0, work)
    }

    /// See [`Ir::verify`].
    pub fn verify(&self) -> Result<(), Diagnostic> {
        self.0.verify()
    }

    /// See [`Ir::as_tree`].
    pub fn as_tree(&self) -> Option<Term> {
        self.0.as_tree()
    }

    /// See [`Ir::outline`].
    pub fn outline(&self) -> Vec<Section> {
        with_deep_stack(|| self.0.outline())
    }

    /// See [`Ir::run`].
    pub fn run(&self, input: &Input) -> Option<Outcome> {
        with_deep_stack(|| self.0.run(input))
    }
}

impl Clone for AnyIr {
    fn clone(&self) -> AnyIr {
        self.0.duplicate()
    }
}

impl fmt::Display for AnyIr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for AnyIr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The part of [`Ir`] that works behind a pointer.
trait Erased: Any + fmt::Display {
    fn kind(&self) -> IrKind;
    fn duplicate(&self) -> AnyIr;
    fn size(&self) -> usize;
    fn is_identical(&self, other: &AnyIr) -> bool;
    fn prints_like(&self, other: &AnyIr) -> bool;
    fn root(&self) -> Option<&dyn Tree>;
    fn verify(&self) -> Result<(), Diagnostic>;
    fn as_tree(&self) -> Option<Term>;
    fn outline(&self) -> Vec<Section>;
    fn run(&self, input: &Input) -> Option<Outcome>;
}

impl<T: Ir> Erased for T {
    fn kind(&self) -> IrKind {
        IrKind::of::<T>()
    }

    fn duplicate(&self) -> AnyIr {
        AnyIr::new(self.clone())
    }

    fn size(&self) -> usize {
        Ir::size(self)
    }

    fn is_identical(&self, other: &AnyIr) -> bool {
        other.downcast_ref().is_some_and(|other| Ir::is_identical(self, other))
    }

    fn prints_like(&self, other: &AnyIr) -> bool {
        match other.downcast_ref() {
            Some(other) => Ir::prints_like(self, other),
            None => Ir::size(self) == other.size() && format!("{self:#}") == format!("{other:#}"),
        }
    }

    fn root(&self) -> Option<&dyn Tree> {
        Ir::root(self)
    }

    fn verify(&self) -> Result<(), Diagnostic> {
        Ir::verify(self)
    }

    fn as_tree(&self) -> Option<Term> {
        Ir::as_tree(self)
    }

    fn outline(&self) -> Vec<Section> {
        Ir::outline(self)
    }

    fn run(&self, input: &Input) -> Option<Outcome> {
        Ir::run(self, input)
    }
}
