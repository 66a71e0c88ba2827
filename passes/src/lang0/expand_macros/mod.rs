//! Macro expansion.
//!
//! A macro works on trees that live in the interpreter. A call in the source has its arguments
//! [encoded](encode) once. What the macro gives is [decoded](decode) from the outside in, and a
//! macro call met on the way gets its arguments as they are. So nested calls take linear time.

mod batches;
mod decode;
mod encode;
mod limits;
mod stage;

use limits::{Budget, Call, Limit, STEPS};
use nanopass::{Context, Diagnostic, Ending, Span, Symbol, pass, with_deep_stack};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::dynamic::Value;
use splc_irs::lang0::expanded::{Expr, ExprForm, Statement, StatementForm};
use splc_irs::lang0::expanded::{Visit, VisitMut, walk_expr, walk_expr_mut, walk_statement_mut};
use splc_irs::lang0::{expanded, unquoted};
use stage::Stage;

/// Replaces each macro call by the tree that the macro gives, and expands that in turn.
///
/// A macro runs in the interpreter of `dynamic`, once an inner pipeline has taken it there.
#[pass]
pub(super) fn expand_macros(program: unquoted::Program, context: &Context) -> expanded::Program {
    let unquoted::Program { span, mut statements } = program;
    if statements.iter().any(|statement| Mentions::of(statement).has_macro) {
        let is_builtin = |it: &Statement| matches!(*it.form, StatementForm::Builtin { .. });
        let mut expander = Expander::new(Stage::new(context.inner_observer()));
        expander.stage.unloaded.extend(statements.iter().filter(|it| is_builtin(it)).cloned());
        for statement in statements.iter_mut().filter(|statement| !is_builtin(statement)) {
            expander.visit_statement(statement);
        }
        statements.extend(expander.errors.into_iter().map(|error| Statement::error(error.into())));
    }
    expanded::Program { span, statements }
}

struct Expander {
    macros: FxHashMap<Symbol, Macro>,
    stage: Stage,
    budget: Budget,
    /// The macros that have passed a limit. Running them again would take as long, and tell no more.
    endless: FxHashSet<Symbol>,
    errors: Vec<Diagnostic>,
}

struct Macro {
    /// The function that runs it.
    function: Symbol,
    /// Where its name is.
    span: Span,
    /// Unknown if the definition is invalid.
    arity: Option<usize>,
    /// The symbols in its body, any of which it may define by lifting.
    symbols: Vec<Symbol>,
}

impl VisitMut for Expander {
    fn visit_statement(&mut self, statement: &mut Statement) {
        walk_statement_mut(self, statement);
        self.register(statement);
    }

    fn visit_expr(&mut self, expr: &mut Expr) {
        if let ExprForm::Call { function, arguments } = &*expr.form
            && let ExprForm::Variable { name } = *function.form
            && self.macros.contains_key(&name)
        {
            *expr = self.expand_source(Call { name, span: expr.span }, arguments);
        } else {
            self.budget.depth += 1;
            walk_expr_mut(self, expr);
            self.budget.depth -= 1;
        }
    }
}

impl Expander {
    fn new(stage: Stage) -> Expander {
        let (macros, budget, endless, errors) = Default::default();
        Expander { macros, stage, budget, endless, errors }
    }

    /// Makes a statement that has been expanded known to the macro calls after it.
    fn register(&mut self, statement: &mut Statement) {
        match &mut *statement.form {
            StatementForm::Define { name, value } => {
                self.macros.remove(&name.text());
                self.stage.add_definition(name, value);
            }
            StatementForm::Macro { name, parameters, body } => {
                let function = self.stage.add_macro(parameters, body);
                let is_valid = !matches!(*body.form, ExprForm::Invalid { .. });
                let (span, arity) = (name.span, is_valid.then_some(parameters.len()));
                let mut mentions = Mentions::default();
                mentions.visit_expr(body);
                self.macros.insert(
                    name.text(),
                    Macro { function, span, arity, symbols: mentions.symbols },
                );
            }
            _ => {}
        }
    }

    /// Expands a call that stands in the source, with a budget of its own.
    fn expand_source(&mut self, call: Call, arguments: &[Expr]) -> Expr {
        let (depth, errors) = (self.budget.depth, self.errors.len());
        self.budget = Budget::at_depth(depth);
        self.stage.interpreter.set_steps_left(STEPS);
        let trees: Result<Vec<_>, _> = arguments.iter().map(|it| self.stage.encode(it)).collect();
        let expansion = match trees {
            Ok(trees) => self.expand(call, &trees),
            Err(Ending::Fault(_)) => Ok(self.invalid(call)),
            Err(ending) => Err(ending.into()),
        };
        self.budget.depth = depth;
        let expansion = expansion.unwrap_or_else(|limit| {
            let (culprit, recurses) = self.budget.culprit().unwrap_or((call, false));
            self.errors.truncate(errors);
            if self.endless.is_empty() || limit != Limit::Memory {
                self.errors.push(limit.error(culprit, recurses));
            }
            self.endless.insert(culprit.name);
            self.invalid(call)
        });
        let ExprForm::Invalid { mut names } = *expansion.form else { return expansion };
        for argument in arguments {
            let mut mentions = Mentions::default();
            mentions.visit_expr(argument);
            names.extend(mentions.symbols.into_iter().chain(mentions.variables));
        }
        Expr::invalid(names).at(call.span)
    }

    /// The whole expansion of a call. A fault is reported, and leaves invalid code.
    fn expand(&mut self, call: Call, arguments: &[Value]) -> Result<Expr, Limit> {
        let Macro { function, span, arity, .. } = self.macros[&call.name];
        let (name, given) = (call.name, arguments.len());
        let Some(arity) = arity.filter(|_| !self.endless.contains(&name)) else {
            return Ok(self.invalid(call));
        };
        if arity != given {
            let plural = if arity == 1 { "" } else { "s" };
            let message = format!("the macro `{name}` takes {arity} argument{plural}, not {given}");
            let error = Diagnostic::error(call.span, message).with_label(span, "defined here");
            return Ok(self.fail(call, error));
        }
        self.budget.calls.push(call);
        let expansion = match with_deep_stack(|| self.stage.run(function, arguments)) {
            Ok(tree) => match self.stage.non_expression(tree) {
                None => self.decode(tree, call.span)?,
                Some(found) => self.fail(call, not_an_expression(call, found)),
            },
            Err(Ending::Fault(message)) if self.stage.follows_from_an_error(&message) => {
                self.invalid(call)
            }
            Err(Ending::Fault(message)) => {
                let message = format!("the macro `{name}` faults: {message}");
                let error = Diagnostic::error(call.span, message).with_remark("in this call");
                self.fail(call, error.with_label(self.stage.interpreter.last_span(), "the fault"))
            }
            Err(ending) => return Err(ending.into()),
        };
        self.budget.calls.pop();
        Ok(expansion)
    }

    fn fail(&mut self, call: Call, error: Diagnostic) -> Expr {
        if self.errors.last() != Some(&error) {
            self.errors.push(error);
        }
        self.invalid(call)
    }

    fn invalid(&mut self, call: Call) -> Expr {
        let symbols = self.macros.get_mut(&call.name).map(|it| std::mem::take(&mut it.symbols));
        Expr::invalid(symbols.unwrap_or_default()).at(call.span)
    }
}

fn not_an_expression(call: Call, found: &str) -> Diagnostic {
    let message = format!("the macro `{}` gives {found}, not the tree of an expression", call.name);
    let note =
        "a tree comes from a quasiquote, or from a constructor such as `macrolib.make_const`";
    Diagnostic::error(call.span, message).with_note(note)
}

#[derive(Default)]
struct Mentions {
    has_macro: bool,
    symbols: Vec<Symbol>,
    variables: Vec<Symbol>,
}

impl Mentions {
    fn of(statement: &Statement) -> Mentions {
        let mut mentions = Mentions::default();
        mentions.visit_statement(statement);
        mentions
    }
}

impl Visit<'_> for Mentions {
    fn visit_statement(&mut self, statement: &Statement) {
        self.has_macro |= matches!(*statement.form, StatementForm::Macro { .. });
        expanded::walk_statement(self, statement);
    }

    fn visit_identifier(&mut self, identifier: &expanded::Identifier) {
        self.variables.push(identifier.text());
    }

    fn visit_expr(&mut self, expr: &Expr) {
        match *expr.form {
            ExprForm::Quote { name } => self.symbols.push(name),
            ExprForm::Variable { name } => self.variables.push(name),
            ExprForm::Invalid { ref names } => self.variables.extend(names),
            _ => walk_expr(self, expr),
        }
    }
}
