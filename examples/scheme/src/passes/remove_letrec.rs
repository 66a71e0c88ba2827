use crate::irs::{shrunk as from, unknotted as to, unknotted::Expr};
use nanopass::{Name, build, pass};

/// Writes `letrec` as `let` and `set!`.
#[pass(from => to)]
impl RemoveLetrec {
    fn on_letrec(bindings: Vec<(Name, Expr)>, body: Expr) -> Expr {
        let names: Vec<Name> = bindings.iter().map(|&(name, _)| name).collect();
        let assign = |rest, (name, value)| Expr::begin(Expr::set(name, value), rest);
        let body = bindings.into_iter().rfold(body, assign);
        names.into_iter().rfold(body, |body, name| build!(to::Let(name, Void, body)))
    }
}
