use super::support::pieces::{call, followed_by};
use nanopass::{Name, Span, Symbol, Syntax, pass};
use splc_irs::spl::assigned::{ExprForm as Form, PlaceForm};
use splc_irs::spl::names::{ALLOCATE, Hook};
use splc_irs::spl::objectless::{Expr, Function, Place, Statement};
use splc_irs::spl::{Constructor, Type, assigned, objectless};

#[derive(Default)]
struct LowerObjects {
    /// The objects that are alive, oldest first.
    alive: Vec<Alive>,
    /// How many scopes surround this point.
    depth: usize,
    /// The parameter that says where to build the function's result.
    result: Option<Name>,
}

struct Alive {
    class: Symbol,
    address: Name,
    depth: usize,
}

/// Gives each object a slot, and spells out its construction, its copying and its destruction.
///
/// An object is built where it is to stay. A block destructs its objects oldest first, and a
/// `return` does so for each block that it leaves. The caller destructs the arguments.
#[pass(assigned => objectless)]
impl LowerObjects {
    fn function(&mut self, mut function: assigned::Function) -> Function {
        let result = function.scheme.type_.parts().last().and_then(Type::constructor);
        self.result = matches!(result, Some(Constructor::Class(_))).then(|| Name::fresh("result"));
        function.parameters.splice(..0, self.result);
        self.default_function(function)
    }

    fn on_block(&mut self, statements: Vec<assigned::Statement>) -> Statement {
        self.depth += 1;
        let mut block = self.sequence(statements);
        block.extend(self.leave_scope());
        Statement::block(block)
    }

    fn on_do(&mut self, statements: Vec<assigned::Statement>, value: assigned::Expr) -> Expr {
        self.depth += 1;
        let (statements, value) = (self.sequence(statements), self.expr(value));
        Expr::do_(statements, followed_by!(value, self.leave_scope()))
    }

    fn on_evaluate(&mut self, value: assigned::Expr) -> Statement {
        match *value.form {
            Form::Object { .. } => {
                self.on_block(vec![assigned::Statement::declare(Name::fresh("object"), value)])
            }
            _ => Statement::evaluate(self.expr(value)),
        }
    }

    fn on_assign(&mut self, target: assigned::Place, value: assigned::Expr) -> Statement {
        let Form::Object { class, value: object, .. } = &*value.form else {
            return Statement::assign(self.place(target), self.expr(value));
        };
        let target = match *target.form {
            PlaceForm::LocalPlace { name } => assigned::Expr::local(name),
            PlaceForm::MemoryPlace { pointer, .. } => pointer,
            _ => unreachable!("`mark-objects` allows no other place"),
        };
        // A new object is copied as an argument would be, and destructed afterwards.
        let source = address_of_existing(object).cloned().unwrap_or(value.clone());
        let assign = assigned::Expr::reference(Hook::Assign.of(*class), Vec::new());
        Statement::evaluate(self.call_with(assign, None, vec![target, source]))
    }

    fn on_return(&mut self, value: assigned::Expr) -> Statement {
        let value = match self.result {
            Some(result) => self.initialise(result, value),
            None => self.expr(value),
        };
        let scopes = self.alive.chunk_by(|one, other| one.depth == other.depth);
        Statement::return_(followed_by!(value, scopes.rev().flatten().map(destroy).collect()))
    }

    fn on_call(&mut self, function: assigned::Expr, arguments: Vec<assigned::Expr>) -> Expr {
        self.call_with(function, None, arguments)
    }

    fn on_new(&mut self, value: assigned::Expr) -> Expr {
        let size = if let Form::Object { size, .. } = *value.form { size } else { 1 };
        let address = Name::fresh("new");
        let allocate =
            Statement::declare(address, call!(ALLOCATE, [Expr::word(size.cast_signed())]));
        let initialise = Statement::evaluate(self.initialise(address, value));
        Expr::do_(vec![allocate, initialise], Expr::local(address))
    }

    fn on_object(span: Span) -> Expr {
        unreachable!("`mark-objects` allows no object at {span:?}")
    }

    fn on_construct(span: Span) -> Expr {
        unreachable!("the construction at {span:?} is not marked as an object")
    }
}

impl LowerObjects {
    fn sequence(&mut self, statements: Vec<assigned::Statement>) -> Vec<Statement> {
        let mut lowered = Vec::with_capacity(statements.len());
        for statement in statements {
            match *statement.form {
                assigned::StatementForm::Declare { name, value }
                    if let Form::Object { class, size, .. } = *value.form =>
                {
                    lowered.push(Statement::slot(name, size).at(statement.span));
                    lowered.push(Statement::evaluate(self.initialise(name, value)));
                    self.alive.push(Alive { class, address: name, depth: self.depth });
                }
                _ => lowered.push(self.statement(statement)),
            }
        }
        lowered
    }

    /// The destructors of the innermost scope.
    fn leave_scope(&mut self) -> Vec<Statement> {
        self.depth -= 1;
        let outer = self.alive.partition_point(|object| object.depth <= self.depth);
        self.alive.split_off(outer).iter().map(destroy).collect()
    }

    /// Builds the value of `expr` in the new memory at `address`.
    fn initialise(&mut self, address: Name, expr: assigned::Expr) -> Expr {
        let (span, here) = (expr.span, Expr::local(address));
        let Form::Object { class, value, .. } = *expr.form else {
            let store = Statement::assign(Place::memory_place(here, 0), self.expr(expr));
            return Expr::do_(vec![store], Expr::word(0));
        };
        let mut built = match *value.form {
            Form::Call { function, arguments } => self.call_with(function, Some(here), arguments),
            Form::Construct { initialiser, arguments } => {
                let prepare = Statement::evaluate(call!(Hook::Prepare.of(class), [here.clone()]));
                self.call_with(initialiser, Some(Expr::do_(vec![prepare], here)), arguments)
            }
            Form::Load { pointer, .. } => call!(Hook::Clone.of(class), [here, self.expr(pointer)]),
            _ => call!(Hook::Clone.of(class), [here, self.expr(value)]),
        };
        built.inherit_span(span);
        built
    }

    /// A call that has `first` before its arguments, and a slot for each that is an object.
    fn call_with(
        &mut self,
        function: assigned::Expr,
        first: Option<Expr>,
        arguments: Vec<assigned::Expr>,
    ) -> Expr {
        let (mut slots, mut destructors) = (Vec::new(), Vec::new());
        let mut lowered = Vec::with_capacity(arguments.len());
        lowered.extend(first);
        for argument in arguments {
            lowered.push(match *argument.form {
                Form::Object { class, size, .. } => {
                    let address = Name::fresh("argument");
                    slots.push(Statement::slot(address, size));
                    destructors.push(destroy(&Alive { class, address, depth: self.depth }));
                    let build = Statement::evaluate(self.initialise(address, argument));
                    Expr::do_(vec![build], Expr::local(address))
                }
                _ => self.expr(argument),
            });
        }
        let call = Expr::call(self.expr(function), lowered);
        if slots.is_empty() { call } else { Expr::do_(slots, followed_by!(call, destructors)) }
    }
}

/// The address of the object that `expr` names, unless it makes a new one.
fn address_of_existing(expr: &assigned::Expr) -> Option<&assigned::Expr> {
    match &*expr.form {
        Form::Local { .. } => Some(expr),
        Form::Load { pointer, .. } => Some(pointer),
        _ => None,
    }
}

fn destroy(object: &Alive) -> Statement {
    Statement::evaluate(call!(Hook::Destroy.of(object.class), [Expr::local(object.address)]))
}
