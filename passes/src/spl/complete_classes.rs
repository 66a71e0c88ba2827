use nanopass::{Symbol, Syntax, pass};
use splc_irs::spl::desugared::*;
use splc_irs::spl::names::{self, ADOPT, Hook};
use splc_irs::spl::{Constructor, Infix, Prefix};
use splc_irs::{Author, Binary, Operation};

/// The first word of an object of the first class. It tells `delete` the class where the type is
/// not known. It is unlike any likely number, so an assignment can tell an object from raw memory.
const FIRST_TAG: i32 = 0x0B1E_C700;

/// Gives each class the special methods that it lacks, and the hooks that later passes call.
///
/// By default `__init__` takes no arguments, `__copy__` copies every member, and `__destruct__`
/// does nothing. A member starts at its initial value, or else at zero.
#[pass]
pub(super) fn complete_classes(program: &mut Program) {
    if !program.dialect.rules().has_pointers {
        return;
    }
    let adopts = program.functions.iter().any(|function| function.name == ADOPT);
    let mut dispatch = Vec::new();
    for (class, tag) in program.classes.iter_mut().zip(FIRST_TAG..) {
        let methods = Writer { class, tag, adopts }.methods();
        class.methods.extend(methods);
        let object = Expr::cast(pointer_to(Constructor::Class(class.name)), variable("self"));
        let destroy = Statement::return_(call(Hook::Destroy.of(class.name), [object]));
        dispatch.push(when(has_tag(tag), destroy));
    }
    program.functions.push(procedure("$destroy", Constructor::Void, &["self"], dispatch));
}

struct Writer<'a> {
    class: &'a Class,
    tag: i32,
    /// Whether the library has [`ADOPT`]. That in a stored dump may not.
    adopts: bool,
}

impl Writer<'_> {
    fn methods(&self) -> Vec<Function> {
        const ONE: &[&str] = &["self"];
        const TWO: &[&str] = &["self", "other"];
        let defines = |name: &str| self.class.methods.iter().find(|method| method.name == name);
        let invoke = |name: &str, parameters: &[&str]| {
            let arguments = parameters.iter().map(|&parameter| variable(parameter));
            let call = call(names::method(self.class.name, name), arguments);
            // A special method of the wrong type is blamed where it is defined.
            let mut statement = Statement::evaluate(call);
            statement.inherit_span(defines(name).map_or(self.class.span, |method| method.span));
            statement
        };
        let address = || Expr::cast(pointer_to(Constructor::Void), variable("self"));
        let set_tag =
            Expr::primitive(Operation::Poke, vec![Expr::integer(self.tag), variable("self")]);
        let mut set_tag = vec![Statement::evaluate(set_tag)];
        set_tag.extend(self.adopts.then(|| Statement::evaluate(call(ADOPT.into(), [address()]))));
        let set_tag = Statement::block(set_tag);

        let mut prepare = vec![set_tag.clone()];
        prepare.extend(self.set_members(|member| member.value.clone().unwrap_or_else(Expr::zero)));
        let copy = self.set_members(|member| Expr::arrow(variable("other"), member.name));
        // The user's `__copy__` may leave members out. The default one sets them all.
        let ready = match defines("__copy__") {
            Some(_) => invoke(Hook::Prepare.keyword(), ONE),
            None => set_tag,
        };
        let is_raw = Expr::unary(Prefix::Not, has_tag(self.tag));
        let is_null =
            Expr::primitive(Binary::Equal.into(), vec![variable("self"), Expr::integer(-1)]);
        let release = call("$release".into(), [address()]);
        let delete = vec![
            when(is_null, Statement::return_(Expr::unit())),
            invoke(Hook::Destroy.keyword(), ONE),
            Statement::evaluate(release),
        ];

        let methods = [
            ("__init__", ONE, Vec::new()),
            ("__copy__", TWO, copy.collect()),
            ("__destruct__", ONE, Vec::new()),
            (Hook::Prepare.keyword(), ONE, prepare),
            (Hook::Clone.keyword(), TWO, vec![ready.clone(), invoke("__copy__", TWO)]),
            (Hook::Assign.keyword(), TWO, vec![when(is_raw, ready), invoke("__copy__", TWO)]),
            (Hook::Destroy.keyword(), ONE, vec![invoke("__destruct__", ONE)]),
            (Hook::Delete.keyword(), ONE, delete),
        ];
        let missing = methods.into_iter().filter(|(name, ..)| defines(name).is_none());
        let write = |(name, parameters, body)| {
            let mut method = procedure(name, Constructor::Class(self.class.name), parameters, body);
            method.inherit_span(self.class.span);
            method
        };
        missing.map(write).collect()
    }

    fn set_members(&self, value: impl Fn(&Member) -> Expr) -> impl Iterator<Item = Statement> {
        self.class.members.iter().map(move |member| {
            let mut statement =
                Statement::assign(Expr::arrow(variable("self"), member.name), value(member));
            statement.inherit_span(member.span);
            statement
        })
    }
}

/// A function without a result, whose parameters all point to a `pointee`.
fn procedure(
    name: &str,
    pointee: Constructor,
    parameters: &[&str],
    body: Vec<Statement>,
) -> Function {
    let parameter = |&name: &&str| Parameter::new(hidden(name), Some(pointer_to(pointee)));
    let result = Annotation::constructed(Constructor::Void, Vec::new());
    let parameters = parameters.iter().map(parameter).collect();
    Function::new(name.into(), Author::Library, parameters, Some(result), Statement::block(body))
}

fn has_tag(tag: i32) -> Expr {
    let first_word = Expr::primitive(Operation::Peek, vec![variable("self")]);
    Expr::binary(Infix::Equal, Expr::integer(tag), first_word)
}

fn when(test: Expr, then: Statement) -> Statement {
    Statement::if_(test, then, Statement::block(Vec::new()))
}

fn call(function: Symbol, arguments: impl IntoIterator<Item = Expr>) -> Expr {
    Expr::call(Expr::identifier(function), arguments.into_iter().collect())
}

fn variable(name: &str) -> Expr {
    Expr::identifier(hidden(name))
}

/// A name that hides none that a member's initial value may use.
fn hidden(name: &str) -> Symbol {
    format!("{}{name}", names::LIBRARY_PREFIX).into()
}

fn pointer_to(pointee: Constructor) -> Annotation {
    Annotation::constructed(
        Constructor::Pointer,
        vec![Annotation::constructed(pointee, Vec::new())],
    )
}
