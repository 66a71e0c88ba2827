use crate::shared::components;
use indexmap::IndexSet;
use nanopass::{Contains, Node, Symbol, pass};
use rustc_hash::{FxBuildHasher, FxHashMap};
use splc_irs::spl::grouped::{self, Group};
use splc_irs::spl::names::method;
use splc_irs::spl::resolved::{self, Class, Expr, ExprForm};

/// Groups the declarations that use each other, so that each group can be generalised in turn.
///
/// Which class has the `m` in `p->m` is not known yet, so that counts as a use of every `m`.
/// A member declared `var` gets its type from the methods, so it uses them all.
#[pass]
pub fn group_declarations(program: resolved::Program) -> grouped::Program {
    let mut uses = Uses::default();
    uses.names.extend(program.classes.iter().map(|class| class.name));
    uses.names.extend(program.globals.iter().map(|global| global.name));
    uses.names.extend(program.functions.iter().map(|function| function.name));
    for class in &program.classes {
        let open = class.members.iter().filter(|member| member.annotation.is_none());
        let members = open.map(|member| (member.name, class.name));
        let methods = class.methods.iter().map(|&name| (name, method(class.name, name.as_str())));
        for (name, declaration) in members.chain(methods) {
            uses.members.entry(name).or_default().extend(uses.names.get_index_of(&declaration));
        }
    }
    let classes = program.classes.iter().map(|class| uses.of_class(class));
    let globals = program.globals.iter().map(|global| uses.of_code(global));
    let edges = classes.chain(globals).chain(program.functions.iter().map(|it| uses.of_code(it)));

    let group =
        |members: Vec<usize>| Group::new(members.iter().map(|&each| uses.names[each]).collect());
    let groups = components(edges.collect()).into_iter().map(group).collect();
    let resolved::Program { span, dialect, errors, classes, globals, functions } = program;
    grouped::Program { span, dialect, errors, classes, globals, functions, groups }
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
