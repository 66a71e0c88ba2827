//! Renaming, and equality up to it.

use super::resolve::resolve;
use super::{Binding, Scopes};
use crate::stack::one_level;
use crate::tree::{Part, ViewMut, address, term_with};
use crate::{AnyName, Diagnostic, Name, Symbol, Syntax, Term, TermKind};
use rustc_hash::{FxHashMap, FxHashSet};

/// What to write in place of each bound name, by its address.
struct Replacements<T>(FxHashMap<usize, T>);

impl<T: Copy> Replacements<T> {
    fn new(scopes: &Scopes, choose: impl FnMut(&Binding) -> T) -> Replacements<T> {
        let chosen: Vec<T> = scopes.bindings.iter().map(choose).collect();
        let bindings = scopes.bindings.iter().map(|it| it.address).zip(chosen.iter().copied());
        let uses = scopes.uses.iter().filter_map(|it| Some((it.address, chosen[it.binding?])));
        let mut replacements = FxHashMap::default();
        replacements.reserve(scopes.bindings.len() + scopes.uses.len());
        replacements.extend(bindings.chain(uses));
        Replacements(replacements)
    }

    fn term(&self, tree: &dyn Part, spell: impl Fn(T) -> TermKind) -> Term {
        term_with(tree, &mut |terminal| {
            let term = terminal.term();
            // A terminal without a size may share its address with a name.
            let is_name = AnyName::try_from_term(&term).is_some();
            match self.0.get(&address(terminal)).filter(|_| is_name) {
                Some(&replacement) => Term { kind: spell(replacement), ..term },
                None => term,
            }
        })
    }
}

pub(crate) fn rename(tree: &mut dyn Part) {
    let scopes = resolve(tree, None).0;
    let free: FxHashSet<AnyName> = scopes.free().map(|each| each.name).collect();
    let replacements = Replacements::new(&scopes, |binding| match binding.name {
        AnyName::Unique(name) => AnyName::Unique(Name::fresh(name.text())),
        AnyName::Written(text) => loop {
            let numbered = Symbol::from(format!("{text}.{}", Name::fresh(text).number()));
            if !free.contains(&AnyName::Written(numbered)) {
                break AnyName::Written(numbered);
            }
        },
    });
    replace(tree, &replacements);
}

fn replace(part: &mut dyn Part, replacements: &Replacements<AnyName>) {
    match part.look_mut() {
        ViewMut::Terminal => {
            if let Some(name) = replacements.0.get(&address(part)) {
                part.assign(&Term { span: part.term().span, ..name.to_term() });
            }
        }
        ViewMut::Items(items) => {
            (0..items.count()).for_each(|index| replace(items.item_mut(index), replacements));
        }
        ViewMut::Node(node) => {
            for (index, field) in node.form().fields.iter().enumerate() {
                if field.scoping.is_some() {
                    one_level(|| replace(node.field_mut(index), replacements));
                }
            }
        }
    }
}

pub(crate) fn renamed_term(tree: &dyn Part) -> Result<Term, Diagnostic> {
    let scopes = resolve(tree, None).0;
    scopes.check_bound()?;
    let fresh = Replacements::new(&scopes, |binding| Name::fresh(binding.name.text()));
    Ok(fresh.term(tree, TermKind::Name))
}

/// Bound names are replaced by the position of their binding, which no renaming changes.
pub(crate) fn are_equivalent(one: &dyn Part, other: &dyn Part) -> bool {
    let marker = Name::fresh("bound");
    let nameless = |tree| {
        let mut positions = 0..;
        let numbered = Replacements::new(&resolve(tree, None).0, |_| positions.next());
        numbered.term(tree, |position: Option<i64>| (marker, position).to_term().kind)
    };
    nameless(one) == nameless(other)
}
