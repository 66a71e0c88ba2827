//! Types while they are being inferred: a graph whose nodes are merged by unification.
//!
//! Every node has a *rank*. A new variable gets a higher rank than all before it, and no node ever
//! contains a variable of a higher rank than its own. That one invariant does two jobs:
//!
//! - the occurs check skips every node that ranks below the variable, which is nearly all of them;
//! - a variable can be generalised if it still ranks above all that existed before its function.

use ena::unify::{InPlaceUnificationTable, UnifyKey};
use nanopass::{Span, Symbol};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use splc_irs::spl::Constructor;

/// A node of the graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Key(pub u32);

impl UnifyKey for Key {
    type Value = ();

    fn index(&self) -> u32 {
        self.0
    }

    fn from_index(index: u32) -> Key {
        Key(index)
    }

    fn tag() -> &'static str {
        "Key"
    }
}

pub(super) type Parts = SmallVec<[Key; 4]>;

/// What is known of a type's outermost layer.
#[derive(Clone)]
pub(super) enum Shape {
    Unknown,
    /// A variable in the signature of the function `owner`, which must work whatever it stands for.
    Rigid {
        name: Symbol,
        owner: Symbol,
    },
    Constructed(Constructor, Parts),
}

/// Why two types cannot be made equal.
pub(super) enum Clash {
    /// These parts of them are different.
    Different { expected: Key, found: Key },
    /// This variable would have to contain itself.
    Infinite { variable: Key, within: Key },
}

/// A type that holds whatever its `variables` stand for.
#[derive(Clone)]
pub(super) struct Scheme {
    pub type_: Key,
    pub variables: Vec<Key>,
    /// No variable ranks lower.
    pub rank: u32,
}

impl Scheme {
    pub(super) fn monomorphic(type_: Key) -> Scheme {
        Scheme { type_, variables: Vec::new(), rank: u32::MAX }
    }
}

struct Node {
    shape: Shape,
    rank: u32,
    /// The last traversal that came by.
    visit: u32,
    /// What in the source gave the class this shape.
    origin: Span,
}

#[derive(Default)]
pub(super) struct Table {
    classes: InPlaceUnificationTable<Key>,
    /// A class is described by the node of its root.
    nodes: Vec<Node>,
    /// What gave each key its shape, if that is known. It outlasts a merge with an equal type.
    origins: Vec<Span>,
    last_rank: u32,
    visit: u32,
    /// How many nodes instantiation has made.
    pub copied: usize,
    /// How often `Invalid` has stood in for a type that has parts.
    excused: u32,
}

impl Table {
    /// A new variable, unknown or rigid.
    pub(super) fn variable(&mut self, shape: Shape, origin: Span) -> Key {
        self.last_rank += 1;
        self.add(shape, self.last_rank, origin)
    }

    pub(super) fn unknown(&mut self) -> Key {
        self.variable(Shape::Unknown, Span::NONE)
    }

    pub(super) fn construct(
        &mut self,
        constructor: Constructor,
        parts: &[Key],
        origin: Span,
    ) -> Key {
        let rank = parts.iter().map(|&part| self.rank(part)).max().unwrap_or(0);
        self.add(Shape::Constructed(constructor, parts.into()), rank, origin)
    }

    /// The rank of the next variable.
    pub(super) fn next_rank(&self) -> u32 {
        self.last_rank + 1
    }

    pub(super) fn root(&mut self, key: Key) -> Key {
        self.classes.find(key)
    }

    pub(super) fn shape(&mut self, key: Key) -> Shape {
        self.node(key).shape.clone()
    }

    pub(super) fn rank(&mut self, key: Key) -> u32 {
        self.node(key).rank
    }

    pub(super) fn origin(&mut self, key: Key) -> Span {
        self.origins[key.0 as usize].or(self.node(key).origin)
    }

    /// Makes two types equal.
    pub(super) fn unify(&mut self, expected: Key, found: Key) -> Result<(), Clash> {
        if self.root(expected) == self.root(found) {
            return Ok(());
        }
        use Shape::*;
        match (self.shape(expected), self.shape(found)) {
            (_, Unknown) => self.bind(found, expected),
            (Unknown, _) => self.bind(expected, found),
            (Constructed(Constructor::Invalid, _), other)
            | (other, Constructed(Constructor::Invalid, _)) => {
                self.excused +=
                    u32::from(matches!(other, Constructed(_, parts) if !parts.is_empty()));
                Ok(())
            }
            // Functions that call each other are not polymorphic in each other's bodies.
            (Rigid { owner, .. }, Rigid { owner: other, .. }) if owner != other => {
                self.bind(found, expected)
            }
            (Constructed(ours, our_parts), Constructed(theirs, their_parts))
                if ours == theirs && our_parts.len() == their_parts.len() =>
            {
                let excused = self.excused;
                our_parts
                    .iter()
                    .zip(&their_parts)
                    .try_for_each(|(&ours, &theirs)| self.unify(ours, theirs))?;
                // Merging keeps a shared part from being unified twice. Leaves keep their origins.
                if !our_parts.is_empty() {
                    self.merge(found, expected);
                }
                // One of the two may be a part of the other, and would now contain itself.
                if self.excused != excused {
                    self.node(expected).shape = Constructed(Constructor::Invalid, Parts::new());
                }
                Ok(())
            }
            _ => Err(Clash::Different { expected, found }),
        }
    }

    /// Generalises over the variables of `type_` that rank at least `rank`.
    /// Also gives the number of nodes that a copy of it may need.
    pub(super) fn generalise(&mut self, type_: Key, rank: u32) -> (Scheme, usize) {
        let (mut variables, mut size) = (Vec::new(), 0);
        self.visit += 1;
        self.rerank(type_, rank, &mut |key, node| {
            size += 1;
            variables.extend((!matches!(node.shape, Shape::Constructed(..))).then_some(key));
        });
        (Scheme { type_, variables, rank }, size)
    }

    /// A copy of the scheme's type, and the new variables in it.
    pub(super) fn instantiate(&mut self, scheme: &Scheme) -> (Key, Vec<Key>) {
        if scheme.variables.is_empty() {
            return (scheme.type_, Vec::new());
        }
        let fresh: Vec<Key> = scheme.variables.iter().map(|_| self.unknown()).collect();
        let originals = scheme.variables.iter().map(|&variable| self.classes.find(variable));
        let mut copies = originals.zip(fresh.iter().copied()).collect();
        (self.copy(scheme.type_, scheme.rank, &mut copies), fresh)
    }

    fn copy(&mut self, key: Key, rank: u32, copies: &mut FxHashMap<Key, Key>) -> Key {
        let (origin, key) = (self.origin(key), self.root(key));
        match (copies.get(&key), self.shape(key)) {
            (Some(&copy), _) => copy,
            (None, Shape::Constructed(constructor, parts)) if self.rank(key) >= rank => {
                let parts: Parts =
                    parts.iter().map(|&part| self.copy(part, rank, copies)).collect();
                let copy = self.construct(constructor, &parts, origin);
                self.copied += 1;
                copies.insert(key, copy);
                copy
            }
            _ => key,
        }
    }

    fn bind(&mut self, variable: Key, type_: Key) -> Result<(), Clash> {
        let (rank, root, mut occurs) = (self.rank(variable), self.root(variable), false);
        self.visit += 1;
        self.rerank(type_, rank, &mut |key, node| {
            occurs |= key == root;
            node.rank = rank;
        });
        if occurs {
            return Err(Clash::Infinite { variable, within: type_ });
        }
        if matches!(self.shape(type_), Shape::Constructed(..)) {
            self.origins[variable.0 as usize] = self.origin(type_);
        }
        self.merge(variable, type_);
        Ok(())
    }

    /// Calls `action` once on each node of `key` that ranks at least `least`. Then gives each
    /// constructor the rank of its parts, so that later traversals can stop sooner.
    fn rerank(&mut self, key: Key, least: u32, action: &mut impl FnMut(Key, &mut Node)) -> u32 {
        let (key, visit) = (self.root(key), self.visit);
        let node = self.node(key);
        if node.rank >= least && node.visit != visit {
            node.visit = visit;
            action(key, node);
            if let Shape::Constructed(_, parts) = node.shape.clone() {
                let highest = parts.iter().map(|&part| self.rerank(part, least, action)).max();
                self.node(key).rank = highest.unwrap_or(0);
            }
        }
        self.rank(key)
    }

    /// Joins two classes, which `kept` describes from now on.
    fn merge(&mut self, lost: Key, kept: Key) {
        let (lost, kept) = (self.root(lost), self.root(kept));
        self.classes.union(lost, kept);
        let root = self.root(kept);
        self.nodes.swap(root.0 as usize, kept.0 as usize);
    }

    fn add(&mut self, shape: Shape, rank: u32, origin: Span) -> Key {
        self.origins.push(if matches!(shape, Shape::Constructed(..)) {
            origin
        } else {
            Span::NONE
        });
        self.nodes.push(Node { shape, rank, visit: 0, origin });
        self.classes.new_key(())
    }

    fn node(&mut self, key: Key) -> &mut Node {
        &mut self.nodes[self.classes.find(key).0 as usize]
    }
}
