//! The order in which to infer the types of the declarations.

use crate::shared::components;
use indexmap::IndexSet;
use nanopass::{Contains, Node, Symbol};
use rustc_hash::{FxBuildHasher, FxHashMap};
use splc_irs::spl::grouped::{Group, Program};
use splc_irs::spl::names::method;
use splc_irs::spl::resolved::{Class, Expr, ExprForm};

/// Pairs of a declaration and a method or class that it uses after a `.` or `->`.
pub(crate) type MemberUses = IndexSet<(Symbol, Symbol), FxBuildHasher>;

/// The groups of declarations that use each other, each after those that it uses.
///
/// Without `known`, the `m` in `p->m` counts as a use of the `m` of every class. A member declared
/// `var` gets its type from the methods, so its class uses them all.
pub(crate) fn groups(program: &Program, known: Option<&MemberUses>) -> Vec<Group> {
    let mut uses = Uses::default();
    uses.names.extend(program.classes.iter().map(|class| class.name));
    uses.names.extend(program.globals.iter().map(|global| global.name));
    uses.names.extend(program.functions.iter().map(|function| function.name));
    for class in program.classes.iter().filter(|_| known.is_none()) {
        let open = class.members.iter().filter(|member| member.annotation.is_none());
        let members = open.map(|member| (member.name, class.name));
        let methods = class.methods.iter().map(|&name| (name, method(class.name, name.as_str())));
        for (name, declaration) in members.chain(methods) {
            uses.members.entry(name).or_default().extend(uses.names.get_index_of(&declaration));
        }
    }
    let classes = program.classes.iter().map(|class| uses.of_class(class));
    let globals = program.globals.iter().map(|global| uses.of_code(global));
    let functions = program.functions.iter().map(|function| uses.of_code(function));
    let mut edges: Vec<_> = classes.chain(globals).chain(functions).collect();
    for (user, used) in known.into_iter().flatten() {
        if let Some(user) = uses.names.get_index_of(user) {
            edges[user].extend(uses.names.get_index_of(used));
        }
    }
    let group =
        |members: Vec<usize>| Group::new(members.iter().map(|&each| uses.names[each]).collect());
    components(edges).into_iter().map(group).collect()
}

#[derive(Default)]
struct Uses {
    names: IndexSet<Symbol, FxBuildHasher>,
    /// The declarations that each name after a `.` or `->` may depend on.
    members: FxHashMap<Symbol, Vec<usize>>,
}

impl Uses {
    fn of_class(&self, class: &Class) -> Vec<usize> {
        let methods = class.methods.iter().map(|name| method(class.name, name.as_str()));
        methods.filter_map(|name| self.names.get_index_of(&name)).collect()
    }

    fn of_code(&self, code: &(impl Node + Contains<Expr>)) -> Vec<usize> {
        let (declaration, mut used) = (|name| self.names.get_index_of(&name), Vec::new());
        let members = |name| self.members.get(&name).into_iter().flatten();
        code.walk(|expr: &Expr| match *expr.form {
            ExprForm::ReadGlobal { name } | ExprForm::Reference { name } => {
                used.extend(declaration(name))
            }
            ExprForm::Construct { class, .. } => {
                used.extend(declaration(method(class, "__init__")))
            }
            ExprForm::Dot { member, .. } | ExprForm::Arrow { member, .. } => {
                used.extend(members(member))
            }
            ExprForm::Select { field, .. } if !self.members.is_empty() => {
                used.extend(members(field.keyword().into()))
            }
            _ => {}
        });
        used
    }
}
