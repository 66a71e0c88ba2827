use super::bind_names::{MOST_SUGGESTIONS, similar};
use from::{ImportSet, ImportSetForm};
use indexmap::IndexMap;
use nanopass::{Diagnostic, Symbol, pass};
use rustc_hash::{FxBuildHasher, FxHashMap};
use splc_irs::spiral::{Identifier, fun_groups as from, listed_imports as to};
use splc_irs::spl::Complaint;
use to::Statement;

#[derive(Default)]
struct ListImports {
    /// What each module so far offers.
    modules: FxHashMap<Symbol, Aliases>,
    /// The exports of the module at hand.
    exports: Vec<Symbol>,
    errors: Vec<Complaint>,
}

/// For each name that an import would bind, the module and the name that it has there.
type Aliases = IndexMap<Symbol, (Symbol, Symbol), FxBuildHasher>;

/// Works out `only`, `except` and `prefix`, so that each import lists the names that it binds.
#[pass(from => to)]
impl ListImports {
    fn program(&mut self, program: from::Program) -> to::Program {
        let mut program = self.default_program(program);
        program.errors.append(&mut self.errors);
        program
    }

    fn on_module(&mut self, name: Symbol, body: Vec<Statement>) -> to::Module {
        let offered = self.exports.drain(..).map(|export| (export, (name, export)));
        self.modules.insert(name, offered.collect());
        to::Module::new(name, body)
    }

    fn on_export(&mut self, names: Vec<Identifier>) -> Statement {
        self.exports.extend(names.iter().map(|name| name.text));
        Statement::export(names)
    }

    fn on_import(&mut self, sets: Vec<from::ImportSet>) -> Statement {
        let sets: Vec<_> = sets.iter().map(|set| self.aliases(set)).collect();
        let Some(sets) = sets.into_iter().collect::<Option<Vec<_>>>() else {
            return Statement::use_anything();
        };
        let aliases = sets.into_iter().flatten();
        Statement::use_(aliases.map(|(alias, (module, name))| (alias, module, name)).collect())
    }

    /// What `set` binds, unless an error hides that.
    fn aliases(&mut self, set: &ImportSet) -> Option<Aliases> {
        match &*set.form {
            ImportSetForm::All { module } => self.modules.get(module).cloned(),
            ImportSetForm::Only { set, names } => {
                let offered = self.aliases(set)?;
                let chosen: Vec<_> = names.iter().map(|name| self.find(*name, &offered)).collect();
                chosen.into_iter().collect()
            }
            ImportSetForm::Except { set, names } => {
                let mut offered = self.aliases(set)?;
                let unwanted: Aliases =
                    names.iter().filter_map(|name| self.find(*name, &offered)).collect();
                offered.retain(|name, _| !unwanted.contains_key(name));
                Some(offered)
            }
            ImportSetForm::Prefix { set, prefix } => {
                let prefixed = |(name, origin)| (format!("{prefix}{name}").into(), origin);
                Some(self.aliases(set)?.into_iter().map(prefixed).collect())
            }
            ImportSetForm::Unreadable => None,
        }
    }

    fn find(&mut self, name: Identifier, offered: &Aliases) -> Option<(Symbol, (Symbol, Symbol))> {
        if let Some(&origin) = offered.get(&name.text) {
            return Some((name.text, origin));
        }
        let message = format!("this import offers no `{}`", name.text);
        let mut error = Diagnostic::error(name.span, message);
        if self.errors.len() < MOST_SUGGESTIONS
            && let Some(meant) = similar(name.text, offered.keys().map(|name| name.as_str()))
        {
            error = error.with_remark(format!("did you mean `{meant}`?"));
        }
        self.errors.push(error.into());
        None
    }
}
