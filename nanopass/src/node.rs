use crate::scopes::{self, Scopes};
use crate::tree::View;
use crate::{Diagnostic, FileId, Span, Syntax, Term};
use std::any::Any;
use std::collections::HashMap;
use std::hash::Hash;

/// What every nonterminal of a [`language!`](crate::language) can do.
///
/// The closures choose their nodes by the type of their parameter:
///
/// ```
/// # mod sums { nanopass::language! {
/// #     sums;
/// #     entry Expr;
/// #     enum Expr { #[bare] Number { value: i32 }, Sum { terms: Vec<Expr> } }
/// # } }
/// use nanopass::{FileId, Node};
/// use sums::{Expr, ExprForm};
///
/// # fn main() -> Result<(), nanopass::Diagnostic> {
/// let sum = Expr::from_text("(sum 1 (sum 2 3))", FileId(0))?;
/// let total = sum.fold(0, |total, expr: &Expr| match *expr.form {
///     ExprForm::Number { value } => total + value,
///     ExprForm::Sum { .. } => total,
/// });
/// assert_eq!(total, 6);
/// # Ok(()) }
/// ```
pub trait Node: Syntax + Clone + 'static {
    #[doc(hidden)]
    fn accept<'tree, N: Node>(&'tree self, walker: &mut Walker<'tree, '_, N>);

    #[doc(hidden)]
    fn accept_mut<N: Node>(&mut self, rewriter: &mut Rewriter<'_, N>);

    /// Reads what `Display` writes. [`Term::parse`] gives the limits.
    fn from_text(text: &str, file: FileId) -> Result<Self, Diagnostic> {
        Self::from_term(&Term::parse(text, file)?)
    }

    /// Calls `visit` on each `N` in the tree, parents before their children.
    ///
    /// `visit` may return a `bool`. The children of a node for which it is `false` are skipped.
    fn walk<'tree, N: Node, R: Descend>(&'tree self, mut visit: impl FnMut(&'tree N) -> R)
    where
        Self: Contains<N>,
    {
        self.accept(&mut Walker(&mut |node| visit(node).descends()));
    }

    /// Calls `change` on each `N` in the tree, children before their parents.
    ///
    /// The nodes that it makes get the span of the node that they replace.
    fn rewrite<N: Node>(&mut self, mut change: impl FnMut(&mut N))
    where
        Self: Contains<N>,
    {
        self.accept_mut(&mut Rewriter(&mut change));
    }

    /// Combines the `N`s of the tree with `step`, parents before their children.
    fn fold<'tree, N: Node, T>(&'tree self, start: T, mut step: impl FnMut(T, &'tree N) -> T) -> T
    where
        Self: Contains<N>,
    {
        let mut state = Some(start);
        self.walk(|node| state = state.take().map(|state| step(state, node)));
        state.expect("each step puts it back")
    }

    /// For a verifier: the first complaint that `check` has about an `N` in the tree, at that node.
    fn check_each<N: Node>(
        &self,
        mut check: impl FnMut(&N) -> Result<(), String>,
    ) -> Result<(), Diagnostic>
    where
        Self: Contains<N>,
    {
        self.fold(Ok(()), |result, node: &N| {
            let span =
                || if let View::Node(node) = node.view() { node.origin() } else { Span::NONE };
            result.and_then(|()| check(node).map_err(|message| Diagnostic::error(span(), message)))
        })
    }

    /// Every binding in the tree, and every use with the binding that it refers to.
    fn scopes(&self) -> Scopes<'_> {
        Scopes::of(self)
    }

    /// The variables that the tree uses and does not bind, in the order of their first use.
    ///
    /// `V` is their type in the grammar, such as [`Name`](crate::Name).
    fn free_variables<V: Syntax>(&self) -> Vec<V> {
        scopes::free_variables(self)
    }

    /// The [free variables](Node::free_variables) of each `N` in the tree that has a `key`.
    ///
    /// This goes through the tree once, however deep those nodes nest.
    fn free_variables_by<N: Node, K: Eq + Hash, V: Syntax>(
        &self,
        mut key: impl FnMut(&N) -> Option<K>,
    ) -> HashMap<K, Vec<V>>
    where
        Self: Contains<N>,
    {
        let mut keys = Vec::new();
        let mut is_chosen = |node: &dyn Any| {
            node.downcast_ref().and_then(&mut key).map(|key| keys.push(key)).is_some()
        };
        let variables = scopes::free_in_each(self, &mut is_chosen);
        keys.into_iter().zip(variables.iter().map(|names| scopes::typed(names))).collect()
    }

    /// Gives each binding a fresh name, and each use the name of its binding. Free variables stay.
    ///
    /// A [`Name`](crate::Name) gets a new number. A [`Symbol`](crate::Symbol) `x` becomes `x.7`.
    fn rename_uniquely(&mut self) {
        scopes::rename(self);
    }

    /// The tree in a language that differs only in having a [`Name`](crate::Name) for each variable,
    /// with a fresh one for each binding. A variable that is not bound is an error.
    fn renamed<Unique: Node>(&self) -> Result<Unique, Diagnostic> {
        Unique::from_term(&scopes::renamed_term(self)?)
    }

    /// Whether the trees differ at most in the names of their bound variables (α-equivalence).
    fn equals_up_to_renaming(&self, other: &Self) -> bool {
        scopes::are_equivalent(self, other)
    }
}

/// Says that a tree can have an `N` in it, or be one.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` never contains a `{N}`",
    note = "is the closure's parameter a node of another language?"
)]
pub trait Contains<N> {}

/// What the closure of [`Node::walk`] returns: nothing, or whether to visit the node's children.
pub trait Descend {
    /// Whether to visit the children.
    fn descends(self) -> bool;
}

impl Descend for () {
    fn descends(self) -> bool {
        true
    }
}

impl Descend for bool {
    fn descends(self) -> bool {
        self
    }
}

/// Each language implements its `Visit` for this.
pub struct Walker<'tree, 'visit, N>(&'visit mut dyn FnMut(&'tree N) -> bool);

impl<'tree, N: Node> Walker<'tree, '_, N> {
    /// Shows `node` to the closure if it is an `N`, and says whether to go on to its children.
    #[inline]
    pub fn enter(&mut self, node: &'tree impl Any) -> bool {
        (node as &dyn Any).downcast_ref().is_none_or(&mut *self.0)
    }
}

/// Each language implements its `VisitMut` for this.
pub struct Rewriter<'change, N>(&'change mut dyn FnMut(&mut N));

impl<N: Node> Rewriter<'_, N> {
    /// Hands `node`, which is at `span`, to the closure if it is an `N`.
    #[inline]
    pub fn leave(&mut self, span: Span, node: &mut impl Any) {
        if let Some(node) = (node as &mut dyn Any).downcast_mut::<N>() {
            self.0(node);
            node.inherit_span(span);
        }
    }
}
