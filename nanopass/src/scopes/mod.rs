//! What follows from a grammar's binders: scope checks, free variables and renaming.

mod rename;
mod resolve;

pub(crate) use rename::{are_equivalent, rename, renamed_term};

use crate::tree::{Part, Tree};
use crate::{AnyName, Diagnostic, Node, Span, Syntax, Term};
use resolve::{Choose, resolve};
use rustc_hash::FxHashSet;
use std::any::Any;

/// The variables of a tree: where each is bound, and which binding each use refers to.
#[derive(Default)]
#[non_exhaustive]
pub struct Scopes<'tree> {
    /// In the order in which they come into scope.
    pub bindings: Vec<Binding<'tree>>,
    /// In the order of the text.
    pub uses: Vec<Use>,
}

/// A place where a name is bound.
pub struct Binding<'tree> {
    /// The name.
    pub name: AnyName,
    /// Its namespace, which is empty for a variable.
    pub namespace: &'static str,
    /// Whether any use reads it.
    pub is_read: bool,
    /// Whether any use assigns to it.
    pub is_assigned: bool,
    holder: &'tree dyn Tree,
    owner: Option<&'tree dyn Tree>,
    address: usize,
}

/// A place where a name is read or assigned to.
#[non_exhaustive]
pub struct Use {
    /// The name.
    pub name: AnyName,
    /// Its namespace, which is empty for a variable.
    pub namespace: &'static str,
    /// The span of the node that holds it.
    pub span: Span,
    /// Whether it is assigned to.
    pub is_assignment: bool,
    /// Its position in [`Scopes::bindings`], unless it is free.
    pub binding: Option<usize>,
    address: usize,
}

impl<'tree> Binding<'tree> {
    /// The span of the node that holds the name.
    pub fn span(&self) -> Span {
        self.holder.origin()
    }

    /// The node that holds the name, such as a declaration, if that is an `N`.
    pub fn holder<N: Node>(&self) -> Option<&'tree N> {
        (self.holder as &dyn Any).downcast_ref()
    }

    /// The node in which the name is seen, such as the block round a declaration, if that is an `N`.
    pub fn owner<N: Node>(&self) -> Option<&'tree N> {
        (self.owner? as &dyn Any).downcast_ref()
    }
}

impl<'tree> Scopes<'tree> {
    /// Resolves the names in `tree`, which may also be a list of nodes.
    pub fn of(tree: &'tree impl Syntax) -> Scopes<'tree> {
        resolve(tree, None).0
    }

    /// The uses that refer to no binding in the tree.
    pub fn free(&self) -> impl Iterator<Item = &Use> {
        self.uses.iter().filter(|each| each.binding.is_none())
    }

    /// The variables that are assigned to anywhere, which tells most if names are unique.
    pub fn assigned<V: Syntax, Set: FromIterator<V>>(&self) -> Set {
        let assignments = self.uses.iter().filter(|each| each.is_assignment);
        assignments.filter_map(|each| V::try_from_term(&each.name.to_term())).collect()
    }

    /// The bindings that no use reads.
    pub fn unread(&self) -> impl Iterator<Item = &Binding<'tree>> {
        self.bindings.iter().filter(|binding| !binding.is_read)
    }

    /// Checks that each use is in the scope of a binding, and that each binding has a scope.
    pub fn check_bound(&self) -> Result<(), Diagnostic> {
        if let Some(stray) = self.bindings.iter().find(|binding| binding.owner.is_none()) {
            let message = format!("{} is declared outside a scope", quoted(stray.name));
            return Err(Diagnostic::error(stray.span(), message));
        }
        self.free().next().map_or(Ok(()), |free| {
            Err(Diagnostic::error(free.span, format!("{} is not in scope", quoted(free.name))))
        })
    }

    /// Checks that no name is bound twice.
    pub fn check_unique(&self) -> Result<(), Diagnostic> {
        let mut seen = FxHashSet::default();
        let again = self.bindings.iter().find(|each| !seen.insert((each.namespace, each.name)));
        again.map_or(Ok(()), |again| {
            Err(Diagnostic::error(again.span(), format!("{} is bound twice", quoted(again.name))))
        })
    }
}

/// A verifier, for `verify with`: each name is used only in the scope of a binding.
pub fn verify_scopes(tree: &impl Syntax) -> Result<(), Diagnostic> {
    Scopes::of(tree).check_bound()
}

/// [`verify_scopes`], and besides no name is bound twice.
pub fn verify_unique_names(tree: &impl Syntax) -> Result<(), Diagnostic> {
    let scopes = Scopes::of(tree);
    scopes.check_unique().and(scopes.check_bound())
}

/// See [`Nonterminal::is_well_scoped`](crate::grammar::Nonterminal::is_well_scoped).
pub fn is_well_scoped<N: Syntax>(term: &Term) -> bool {
    N::from_term(term).is_ok_and(|node| is_bound(&node))
}

fn is_bound(tree: &dyn Part) -> bool {
    resolve(tree, None).0.check_bound().is_ok()
}

pub(crate) fn free_variables<V: Syntax>(tree: &dyn Part) -> Vec<V> {
    let (scopes, mut seen) = (resolve(tree, None).0, FxHashSet::default());
    let free = scopes.free().filter(|each| each.namespace.is_empty() && seen.insert(each.name));
    typed(&free.map(|each| each.name).collect::<Vec<_>>())
}

/// The free variables of each node that is chosen, parents before their children.
pub(crate) fn free_in_each(tree: &dyn Part, choose: Choose) -> Vec<Vec<AnyName>> {
    resolve(tree, Some(choose)).1
}

pub(crate) fn typed<V: Syntax>(names: &[AnyName]) -> Vec<V> {
    names.iter().filter_map(|name| V::try_from_term(&name.to_term())).collect()
}

/// A name's number sets it off from the words round it. A symbol needs quotes.
fn quoted(name: AnyName) -> String {
    match name {
        AnyName::Written(text) => format!("`{text}`"),
        AnyName::Unique(name) => name.to_string(),
    }
}
