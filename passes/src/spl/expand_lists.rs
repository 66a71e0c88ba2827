use nanopass::{Name, pass};
use splc_irs::Operation;
use splc_irs::spl::cells::{Expr, ExprForm, Place, Statement};
use splc_irs::spl::{cells, stringless};

/// Up to this many items, a list is one nested expression, which holds them all on the stack.
const LONGEST_NESTED: usize = 16;

/// Allocates tuples and list cells. A long list is built in a variable, a cell at a time.
#[pass(stringless => cells)]
impl ExpandLists {
    fn on_tuple(first: Expr, second: Expr) -> Expr {
        allocate(first, second)
    }

    fn on_cons(heads: Vec<Expr>, tail: Expr) -> Expr {
        if heads.len() <= LONGEST_NESTED {
            heads.into_iter().rfold(tail, |tail, head| allocate(head, tail))
        } else if heads.iter().all(|head| matches!(*head.form, ExprForm::Word { .. })) {
            from_the_back(heads, tail)
        } else {
            from_the_front(heads, tail)
        }
    }
}

/// Evaluates the items in reverse, which only constants allow.
fn from_the_back(heads: Vec<Expr>, tail: Expr) -> Expr {
    let list = Name::fresh("list");
    let prepend =
        |head| Statement::assign(Place::local_place(list), allocate(head, Expr::local(list)));
    let mut statements = vec![Statement::declare(list, tail)];
    statements.extend(heads.into_iter().rev().map(prepend));
    Expr::do_(statements, Expr::local(list))
}

fn from_the_front(heads: Vec<Expr>, tail: Expr) -> Expr {
    let [first, last, next] = ["first", "last", "next"].map(Name::fresh);
    let append = |cell| {
        Statement::evaluate(Expr::primitive(Operation::Store(1), vec![cell, Expr::local(last)]))
    };
    let mut cells = heads.into_iter().map(|head| allocate(head, Expr::word(0)));
    let mut statements = Vec::from_iter(cells.next().map(|cell| Statement::declare(first, cell)));
    statements.extend([last, next].map(|name| Statement::declare(name, Expr::local(first))));
    for cell in cells {
        statements.extend([
            Statement::assign(Place::local_place(next), cell),
            append(Expr::local(next)),
            Statement::assign(Place::local_place(last), Expr::local(next)),
        ]);
    }
    statements.push(append(tail));
    Expr::do_(statements, Expr::local(first))
}

fn allocate(first: Expr, second: Expr) -> Expr {
    Expr::primitive(Operation::Allocate, vec![first, second])
}
