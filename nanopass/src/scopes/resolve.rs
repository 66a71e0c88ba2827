//! Finds the binding of each use, in one walk that follows the grammar's [`Scoping`].
//!
//! The names in scope form a stack. Before a field is visited, the names of the fields that it sees
//! are pushed, and afterwards they are popped. In `(let x 1 (f x))`, the body sees the name `x`.

use super::{Binding, Scopes, Use};
use crate::grammar::{Role, Scoping};
use crate::stack::one_level;
use crate::tree::{Items, Part, Tree, View, address};
use crate::{AnyName, Syntax};
use rustc_hash::{FxHashMap, FxHashSet};
use std::any::Any;

/// Says whether the free variables of a node are wanted.
pub(super) type Choose<'a> = &'a mut dyn FnMut(&dyn Any) -> bool;

/// Also gives the free variables of the chosen nodes.
pub(super) fn resolve<'tree>(
    tree: &'tree dyn Part,
    choose: Option<Choose>,
) -> (Scopes<'tree>, Vec<Vec<AnyName>>) {
    let mut resolver = Resolver { choose, ..Resolver::default() };
    resolver.nodes_in(tree);
    (resolver.scopes, resolver.free)
}

type Key = (&'static str, AnyName);

#[derive(Default)]
struct Resolver<'tree, 'choose> {
    scopes: Scopes<'tree>,
    /// The position of each binding, by the address of its name.
    known: FxHashMap<usize, usize>,
    stack: Vec<Entry>,
    /// Where each name is on the stack, if it is there.
    innermost: FxHashMap<Key, usize>,
    /// The entries below this height are hidden by a `sees_only`.
    floor: usize,
    choose: Option<Choose<'choose>>,
    /// The chosen nodes round this point.
    open: Vec<Chosen>,
    free: Vec<Vec<AnyName>>,
}

struct Entry {
    key: Key,
    binding: Option<usize>,
    /// The entry of the same name that this one hides.
    hidden: Option<usize>,
}

struct Chosen {
    /// Its position in [`Resolver::free`].
    index: usize,
    /// The height of the stack where it starts. What lies lower is bound outside it.
    height: usize,
    seen: FxHashSet<AnyName>,
}

/// The field that is being visited.
#[derive(Clone, Copy)]
struct Site<'tree> {
    node: &'tree dyn Tree,
    scoping: &'static Scoping,
    /// Whether the names in it are assigned to, by its own attribute or by that of its node's field.
    is_target: bool,
}

impl<'tree> Resolver<'tree, '_> {
    fn nodes_in(&mut self, part: &'tree dyn Part) {
        match part.look() {
            View::Terminal => {}
            View::Node(node) => self.node(node, false),
            View::List(items) | View::Tuple(items) => items.iter().for_each(|it| self.nodes_in(it)),
        }
    }

    fn node(&mut self, node: &'tree dyn Tree, is_target: bool) {
        let is_chosen = self.choose.as_mut().is_some_and(|choose| choose(node));
        if is_chosen {
            let (index, height) = (self.free.len(), self.stack.len());
            self.open.push(Chosen { index, height, seen: FxHashSet::default() });
            self.free.push(Vec::new());
        }
        let fields = || node.form().fields.iter().enumerate();
        let mut binds = false;
        for (index, scoping) in fields().filter_map(|(index, it)| Some((index, it.scoping?))) {
            let is_target =
                scoping.role == Role::Assigns || is_target && scoping.role == Role::Uses;
            binds |= scoping.role == Role::Binds;
            one_level(|| self.field(node.field(index), Site { node, scoping, is_target }));
        }
        // Names that no field has seen come last, as if the scope after them were empty.
        for (index, field) in binds.then(fields).into_iter().flatten() {
            if field.scoping.is_some_and(|scoping| scoping.role == Role::Binds) {
                self.register_field(node, index);
            }
        }
        if is_chosen {
            self.open.pop();
        }
    }

    fn field(&mut self, value: &'tree dyn Part, site: Site<'tree>) {
        let Scoping { binds_later, sees, parts_see, sees_only, .. } = *site.scoping;
        if !binds_later && sees.is_empty() && parts_see.is_empty() && sees_only.is_none() {
            return self.part(value, site, true);
        }
        let (height, floor) = (self.stack.len(), self.floor);
        if let Some(captures) = sees_only {
            self.fence(site.node, captures);
        }
        sees.iter().for_each(|&binder| self.bring_in_field(site.node, binder));
        match value.look() {
            View::List(items) if binds_later => {
                for item in items.iter() {
                    self.part(item, site, true);
                    self.bring_in(item, site.node, site.scoping, site.node);
                }
            }
            View::List(items) if !parts_see.is_empty() => self.by_column(items, site),
            _ => self.part(value, site, true),
        }
        self.pop_to(height);
        self.floor = floor;
    }

    /// Visits the first items of some tuples, then the second, each in a scope of their own.
    fn by_column(&mut self, tuples: &'tree dyn Items, site: Site<'tree>) {
        for column in 0..3 {
            let height = self.stack.len();
            for &(_, binder) in site.scoping.parts_see.iter().filter(|(at, _)| *at == column) {
                self.bring_in_field(site.node, binder);
            }
            for tuple in tuples.iter() {
                match tuple.look() {
                    View::Tuple(items) if column < items.count() => {
                        self.part(items.item(column), site, column == 0);
                    }
                    _ => {}
                }
            }
            self.pop_to(height);
        }
    }

    /// Only the first item of a tuple `is_subject` to the attributes of its field.
    fn part(&mut self, part: &'tree dyn Part, site: Site<'tree>, is_subject: bool) {
        match part.look() {
            View::Terminal
                if is_subject && matches!(site.scoping.role, Role::Uses | Role::Assigns) =>
            {
                self.mention(part, site);
            }
            View::Terminal => {}
            View::Node(node) => self.node(node, is_subject && site.is_target),
            View::List(items) => items.iter().for_each(|item| self.part(item, site, is_subject)),
            View::Tuple(items) => {
                for (position, item) in items.iter().enumerate() {
                    self.part(item, site, is_subject && position == 0);
                }
            }
        }
    }

    fn mention(&mut self, terminal: &dyn Part, site: Site) {
        let Some(name) = name_in(terminal) else { return };
        let namespace = site.scoping.namespace;
        let height = self.look_up((namespace, name));
        let binding = height.and_then(|height| self.stack[height].binding);
        if let Some(binding) = binding.map(|index| &mut self.scopes.bindings[index]) {
            binding.is_assigned |= site.is_target;
            binding.is_read |= !site.is_target;
        }
        // A node that has the name already has passed it on to those round it.
        for chosen in self.open.iter_mut().rev().filter(|_| namespace.is_empty()) {
            if height >= Some(chosen.height) || !chosen.seen.insert(name) {
                break;
            }
            self.free[chosen.index].push(name);
        }
        let (span, is_assignment, address) =
            (site.node.origin(), site.is_target, address(terminal));
        self.scopes.uses.push(Use { name, namespace, span, is_assignment, binding, address });
    }

    fn look_up(&self, key: Key) -> Option<usize> {
        self.innermost.get(&key).copied().filter(|&height| height >= self.floor)
    }

    /// Hides every name but those that the fields at `captures` use.
    fn fence(&mut self, node: &'tree dyn Tree, captures: &[usize]) {
        let mut kept = Vec::new();
        for &index in captures {
            let namespace = scoping_of(node, index).namespace;
            each_subject(node.field(index), &mut |part| {
                kept.extend(name_in(part).map(|name| (namespace, name)));
            });
        }
        let binding = |key| self.look_up(key).and_then(|height| self.stack[height].binding);
        let kept: Vec<_> = kept.into_iter().map(|key| (key, binding(key))).collect();
        self.floor = self.stack.len();
        kept.into_iter().for_each(|(key, binding)| self.push(key, binding));
    }

    fn bring_in_field(&mut self, node: &'tree dyn Tree, index: usize) {
        self.bring_in(node.field(index), node, scoping_of(node, index), node);
    }

    /// Pushes the names that `part` binds, whose scope is within `owner`.
    fn bring_in(
        &mut self,
        part: &'tree dyn Part,
        holder: &'tree dyn Tree,
        scoping: &'static Scoping,
        owner: &'tree dyn Tree,
    ) {
        each_binder(part, holder, scoping, &mut |terminal, holder, scoping| {
            if let Some(index) = self.register(terminal, holder, scoping) {
                let binding = &mut self.scopes.bindings[index];
                binding.owner = Some(owner);
                let key = (binding.namespace, binding.name);
                self.push(key, Some(index));
            }
        });
    }

    fn register_field(&mut self, node: &'tree dyn Tree, index: usize) {
        let scoping = scoping_of(node, index);
        each_binder(node.field(index), node, scoping, &mut |terminal, holder, inner| {
            if let Some(index) = self.register(terminal, holder, inner) {
                let owner = &mut self.scopes.bindings[index].owner;
                *owner = owner.or((!scoping.binds_outside).then_some(node));
                // A name that is passed outside has a scope only if the field there takes it.
                if scoping.binds_outside && owner.is_some_and(|it| std::ptr::addr_eq(it, node)) {
                    *owner = None;
                }
            }
        });
    }

    fn register(
        &mut self,
        terminal: &dyn Part,
        holder: &'tree dyn Tree,
        scoping: &'static Scoping,
    ) -> Option<usize> {
        let (address, bindings) = (address(terminal), &mut self.scopes.bindings);
        if let Some(&index) = self.known.get(&address) {
            return Some(index);
        }
        let (name, namespace) = (name_in(terminal)?, scoping.namespace);
        let (is_read, is_assigned, owner) = (false, false, None);
        bindings.push(Binding { name, namespace, is_read, is_assigned, holder, owner, address });
        self.known.insert(address, bindings.len() - 1);
        Some(bindings.len() - 1)
    }

    fn push(&mut self, key: Key, binding: Option<usize>) {
        let hidden = self.innermost.insert(key, self.stack.len());
        self.stack.push(Entry { key, binding, hidden });
    }

    fn pop_to(&mut self, height: usize) {
        if self.stack.len() == height {
            return;
        }
        for Entry { key, hidden, .. } in self.stack.drain(height..).rev() {
            match hidden {
                Some(hidden) => self.innermost.insert(key, hidden),
                None => self.innermost.remove(&key),
            };
        }
    }
}

fn name_in(terminal: &dyn Part) -> Option<AnyName> {
    AnyName::try_from_term(&terminal.term())
}

fn scoping_of(node: &dyn Tree, field: usize) -> &'static Scoping {
    node.form().fields[field].scoping.unwrap_or(&Scoping::PLAIN)
}

/// Calls `action` on the terminals and nodes that a field's attributes concern.
fn each_subject<'tree>(part: &'tree dyn Part, action: &mut dyn FnMut(&'tree dyn Part)) {
    match part.look() {
        View::List(items) => items.iter().for_each(|item| each_subject(item, action)),
        View::Tuple(items) => each_subject(items.item(0), action),
        View::Terminal | View::Node(_) => action(part),
    }
}

type Found<'a, 'tree> = &'a mut dyn FnMut(&'tree dyn Part, &'tree dyn Tree, &'static Scoping);

/// Finds the names in `part`, and those that its nodes bind outside themselves.
fn each_binder<'tree>(
    part: &'tree dyn Part,
    holder: &'tree dyn Tree,
    scoping: &'static Scoping,
    found: Found<'_, 'tree>,
) {
    each_subject(part, &mut |subject| {
        let View::Node(node) = subject.look() else { return found(subject, holder, scoping) };
        for (index, field) in node.form().fields.iter().enumerate() {
            if let Some(inner) = field.scoping.filter(|inner| inner.binds_outside) {
                one_level(|| each_binder(node.field(index), node, inner, found));
            }
        }
    });
}
