use super::MOST_INLINED;
use crate::{Level, Options};
use nanopass::{Name, Node, Span, Symbol, pass};
use rustc_hash::FxHashMap;
use splc_irs::Author;
use splc_irs::dynamic::*;

/// The most nodes that a body may have, once its own calls are inlined.
const MAX_SIZE: usize = 24;

/// Replaces a call of a small function by its body.
///
/// For the library this happens at every level, so that `+` is a primitive. Each copy also gets
/// its own kinds inferred.
#[pass]
pub(super) fn inline_small_functions(program: &mut Program, options: &Options) {
    let names: Vec<_> = program.functions.iter().map(|function| function.name).collect();
    let mut inliner = Inliner {
        waiting: program.functions.drain(..).map(|function| (function.name, function)).collect(),
        done: FxHashMap::default(),
        inlines_user_code: options.level == Level::O2,
        inlined: 0,
    };
    inliner.visit_expr(&mut program.body);
    names.iter().for_each(|&name| inliner.prepare(name));
    program.functions.extend(names.iter().filter_map(|name| Some(inliner.done.remove(name)?.0)));
}

/// A function that is in neither table is being worked on, so a call of it is recursive and stays.
struct Inliner {
    waiting: FxHashMap<Symbol, Function>,
    /// Each function, and whether it is to be inlined.
    done: FxHashMap<Symbol, (Function, bool)>,
    inlines_user_code: bool,
    /// How many calls have been inlined in the body at hand.
    inlined: usize,
}

impl Inliner {
    fn prepare(&mut self, name: Symbol) {
        if let Some(mut function) = self.waiting.remove(&name) {
            self.body(&mut function.body);
            let is_allowed = self.inlines_user_code || function.author == Author::Library;
            let is_inlined = is_allowed && is_small(&function) && !calls_c(name, function.author);
            self.done.insert(name, (function, is_inlined));
        }
    }

    fn body(&mut self, body: &mut Expr) {
        let outer = std::mem::take(&mut self.inlined);
        self.visit_expr(body);
        self.inlined = outer;
    }
}

impl VisitMut for Inliner {
    fn visit_local_function(&mut self, function: &mut LocalFunction) {
        self.body(&mut function.body);
    }

    fn visit_expr(&mut self, expr: &mut Expr) {
        if let ExprForm::Lambda { body, .. } = &mut *expr.form {
            return self.body(body);
        }
        walk_expr_mut(self, expr);
        let ExprForm::Call { function, arguments } = &mut *expr.form else { return };
        let ExprForm::Global { name } = *function.form else { return };
        self.prepare(name);
        if let Some((callee, true)) = self.done.get(&name)
            && callee.parameters.len() == arguments.len()
            && self.inlined < MOST_INLINED
        {
            self.inlined += 1;
            *expr = instance(callee, std::mem::take(arguments), expr.span);
        }
    }
}

fn instance(callee: &Function, arguments: Vec<Expr>, call: Span) -> Expr {
    let mut copier = Copier { names: FxHashMap::default(), author: callee.author, call };
    let is_parameter = |(operand, &name): (&Expr, _)| *operand == Expr::local(name);
    if let ExprForm::Primitive { primitive, operands } = &*callee.body.form
        && operands.len() == arguments.len()
        && operands.iter().zip(&callee.parameters).all(is_parameter)
    {
        return Expr::primitive(*primitive, arguments).at(copier.place(callee.body.span));
    }
    let declare = |(&parameter, argument)| Expr::declare(copier.rename(parameter), argument);
    let mut items: Vec<_> = callee.parameters.iter().zip(arguments).map(declare).collect();
    let mut body = callee.body.clone();
    copier.visit_expr(&mut body);
    items.push(body);
    Expr::block(items).at(call)
}

/// Gives a copy of a body variables of its own, and spans that remember its call.
struct Copier {
    names: FxHashMap<Name, Name>,
    author: Author,
    call: Span,
}

impl Copier {
    /// A fault in the library is put at the user's call.
    fn place(&self, span: Span) -> Span {
        if self.author == Author::Library { self.call } else { span.inlined_at(self.call) }
    }

    fn rename(&mut self, name: Name) -> Name {
        *self.names.entry(name).or_insert_with(|| Name::fresh(name.text()))
    }
}

impl VisitMut for Copier {
    fn visit_expr(&mut self, expr: &mut Expr) {
        expr.span = self.place(expr.span);
        if let ExprForm::Local { name } | ExprForm::Declare { name, .. } = &mut *expr.form {
            *name = self.rename(*name);
        }
        walk_expr_mut(self, expr);
    }
}

/// A body that makes a function, or mentions its own, counts as too large.
fn is_small(function: &Function) -> bool {
    let mut nodes = 0;
    function.walk(|expr: &Expr| {
        nodes += match *expr.form {
            ExprForm::Lambda { .. } | ExprForm::Group { .. } => MAX_SIZE + 1,
            ExprForm::Global { name } if name == function.name => MAX_SIZE + 1,
            ExprForm::Block { ref items } if items.len() > 1 => 0,
            _ => 1,
        };
        nodes <= MAX_SIZE
    });
    nodes <= MAX_SIZE
}
