use nanopass::{Name, Syntax, build, pass, translate};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::spl::names::UNASSIGNED_FAULT;
use splc_irs::spl::returning::*;
use splc_irs::spl::{assigned, returning};
use splc_irs::{FALSE, Operation, TRUE};

/// Makes it a fault to read a variable of Splb that has not been assigned.
///
/// Only a read that some path reaches without an assignment is checked, and only a variable with
/// such a read has a flag.
#[pass]
pub(super) fn flag_unassigned(mut program: returning::Program) -> assigned::Program {
    let mut checker = Checker::default();
    checker.visit_program(&mut program);
    Flagger { flags: checker.flags }.program(program)
}

/// Definite-assignment analysis. It goes through the code in the order of execution, and guards each
/// read of a variable that may have no value yet.
#[derive(Default)]
struct Checker {
    /// The variables that may have no value at this point.
    maybe_unassigned: FxHashSet<Name>,
    /// Those that have left that set, in order, so that a branch can be undone.
    settled: Vec<Name>,
    has_returned: bool,
    flags: FxHashMap<Name, Name>,
}

impl VisitMut for Checker {
    fn visit_function(&mut self, function: &mut Function) {
        self.has_returned = false;
        walk_function_mut(self, function);
    }

    fn visit_statement(&mut self, statement: &mut Statement) {
        match &mut *statement.form {
            StatementForm::Reserve { name } => _ = self.maybe_unassigned.insert(*name),
            StatementForm::Assign { target, value } => {
                self.visit_expr(value);
                match *target.form {
                    PlaceForm::LocalPlace { name } => _ = self.settle(name),
                    _ => self.visit_place(target),
                }
            }
            StatementForm::If { test, then, otherwise } => {
                self.visit_expr(test);
                let (then, otherwise) = (self.branch(then), self.branch(otherwise));
                self.join(then, otherwise);
            }
            StatementForm::While { test, body } => {
                self.visit_expr(test);
                self.branch(body);
            }
            StatementForm::Return { value } => {
                self.visit_expr(value);
                self.has_returned = true;
            }
            _ => walk_statement_mut(self, statement),
        }
    }

    fn visit_expr(&mut self, expr: &mut Expr) {
        match *expr.form {
            // After the check the variable is certain, since a fault ends the program.
            ExprForm::Local { name } if !self.has_returned && self.settle(name) => {
                let flag = *self.flags.entry(name).or_insert_with(|| Name::fresh("assigned"));
                let check = Operation::Require(UNASSIGNED_FAULT.into());
                let mut guarded = build!(Do([Evaluate(Primitive(check, [flag]))], name));
                guarded.inherit_span(expr.span);
                *expr = guarded;
            }
            _ => walk_expr_mut(self, expr),
        }
    }
}

impl Checker {
    /// Notes that `name` has a value, and says whether that is news.
    fn settle(&mut self, name: Name) -> bool {
        let was_doubtful = self.maybe_unassigned.remove(&name);
        self.settled.extend(was_doubtful.then_some(name));
        was_doubtful
    }

    /// Visits code that may not run. Gives the variables that it settles, unless it returns.
    fn branch(&mut self, statement: &mut Statement) -> Option<Vec<Name>> {
        let (start, had_returned) = (self.settled.len(), self.has_returned);
        self.visit_statement(statement);
        let settled = self.settled.split_off(start);
        self.maybe_unassigned.extend(&settled);
        (!std::mem::replace(&mut self.has_returned, had_returned)).then_some(settled)
    }

    fn join(&mut self, then: Option<Vec<Name>>, otherwise: Option<Vec<Name>>) {
        let settled = match (then, otherwise) {
            (Some(mut then), Some(otherwise)) => {
                let otherwise: FxHashSet<Name> = otherwise.into_iter().collect();
                then.retain(|name| otherwise.contains(name));
                then
            }
            (Some(only), None) | (None, Some(only)) => only,
            (None, None) => return self.has_returned = true,
        };
        settled.into_iter().for_each(|name| _ = self.settle(name));
    }
}

/// Declares and sets the flags.
struct Flagger {
    flags: FxHashMap<Name, Name>,
}

#[translate(returning => assigned)]
impl Flagger {
    fn on_reserve(&self, name: Name) -> Vec<assigned::Statement> {
        let flag = self.flags.get(&name).map(|&flag| build!(assigned::Declare(flag, FALSE)));
        build!([..flag, assigned::Declare(name, 0)])
    }

    #[rule(Assign(LocalPlace(name), value) if self.flags.contains_key(name))]
    fn on_flagged(&self, name: Name, value: assigned::Expr) -> assigned::Statement {
        build!(assigned::Block([Assign(name, value), Assign(self.flags[&name], TRUE)]))
    }

    fn join_statement(statements: Vec<assigned::Statement>) -> assigned::Statement {
        assigned::Statement::block(statements)
    }
}
