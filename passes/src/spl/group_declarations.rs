use crate::components::components;
use indexmap::IndexSet;
use nanopass::{Symbol, pass};
use rustc_hash::{FxBuildHasher, FxHashMap};
use splc_irs::spl::grouped::{self, Group};
use splc_irs::spl::names::method;
use splc_irs::spl::resolved::{self, Class, Expr, ExprForm, Function, Global, Visit};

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
    uses.visit_program(&program);

    let group =
        |members: Vec<usize>| Group::new(members.iter().map(|&each| uses.names[each]).collect());
    let groups = components(uses.edges).into_iter().map(group).collect();
    let resolved::Program { span, dialect, errors, classes, globals, functions } = program;
    grouped::Program { span, dialect, errors, classes, globals, functions, groups }
}

#[derive(Default)]
struct Uses {
    names: IndexSet<Symbol, FxBuildHasher>,
    /// The declarations that each name after a `.` or `->` may depend on.
    members: FxHashMap<Symbol, Vec<usize>>,
    /// A row for each declaration visited so far.
    edges: Vec<Vec<usize>>,
}

impl Uses {
    fn add(&mut self, name: Symbol) {
        self.edges
            .last_mut()
            .into_iter()
            .for_each(|row| row.extend(self.names.get_index_of(&name)));
    }

    fn add_member(&mut self, name: Symbol) {
        if let (Some(row), Some(declarations)) = (self.edges.last_mut(), self.members.get(&name)) {
            row.extend(declarations);
        }
    }
}

impl Visit<'_> for Uses {
    fn visit_class(&mut self, class: &Class) {
        self.edges.push(Vec::new());
        class.methods.iter().for_each(|name| self.add(method(class.name, name.as_str())));
    }

    fn visit_global(&mut self, global: &Global) {
        self.edges.push(Vec::new());
        self.visit_expr(&global.value);
    }

    fn visit_function(&mut self, function: &Function) {
        self.edges.push(Vec::new());
        self.visit_statement(&function.body);
    }

    fn visit_expr(&mut self, expr: &Expr) {
        match *expr.form {
            ExprForm::ReadGlobal { name } | ExprForm::Reference { name } => self.add(name),
            ExprForm::Construct { class, .. } => self.add(method(class, "__init__")),
            ExprForm::Dot { member, .. } | ExprForm::Arrow { member, .. } => {
                self.add_member(member)
            }
            ExprForm::Select { field, .. } if !self.members.is_empty() => {
                self.add_member(field.keyword().into())
            }
            _ => {}
        }
        resolved::walk_expr(self, expr);
    }
}
