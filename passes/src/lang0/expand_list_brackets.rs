use nanopass::{Symbol, pass};
use splc_irs::dynamic::{Kind, Primitive};
use splc_irs::lang0::{builtin_name, listless, listless::Expr, operatorless};

/// Nested calls keep every item alive until the last is known, so they suit only short lists.
const LONGEST_NEST: usize = 16;

/// Writes `[a; b]` as `cons(a, cons(b, []))`.
///
/// The items of a long list are gathered in a balanced tree, which the library then folds.
#[pass(operatorless => listless)]
impl ExpandListBrackets {
    fn on_list(items: Vec<Expr>) -> Expr {
        list("cons".into(), items)
    }

    fn on_builtin_list(items: Vec<Expr>) -> Expr {
        list(builtin_name("cons".into()), items)
    }
}

fn list(cons: Symbol, items: Vec<Expr>) -> Expr {
    let count = items.len();
    if count <= LONGEST_NEST {
        let prepend = |rest, item| Expr::call(Expr::variable(cons), vec![item, rest]);
        return items.into_iter().rfold(Expr::nil(), prepend);
    }
    let tree = balanced(&mut items.into_iter(), count);
    let arguments = vec![Expr::variable(cons), tree, Expr::number(count as i32), Expr::nil()];
    Expr::call(Expr::variable(builtin_name("fold_tree".into())), arguments)
}

fn balanced(items: &mut impl Iterator<Item = Expr>, count: usize) -> Expr {
    if count == 1 {
        return items.next().expect("the items have been counted");
    }
    let halves = vec![balanced(items, count / 2), balanced(items, count - count / 2)];
    Expr::primitive(Primitive::Make(Kind::Pair), halves)
}
