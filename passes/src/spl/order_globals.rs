use super::support::uses::Uses;
use crate::shared::components;
use nanopass::{Diagnostic, Span, Symbol, pass};
use splc_irs::spl::inferred::{Global, Program};

/// Puts each global after those that its initialiser uses, directly or through functions.
///
/// Apart from that they stay in source order. A cycle is an error.
#[pass]
pub(super) fn order_globals(program: &mut Program) {
    if program.globals.is_empty() {
        return;
    }
    let Uses { names, edges } = Uses::of(program);
    let successors = edges.iter().map(|row| row.iter().map(|&(used, _)| used).collect());
    let mut unordered: Vec<_> = program.globals.drain(..).map(Some).collect();
    for component in components(successors.collect()) {
        let first = component[0];
        let in_cycle = |&&(used, _): &&(usize, Span)| component.binary_search(&used).is_ok();
        if let (Some(Some(global)), Some(&(used, span))) =
            (unordered.get(first), edges[first].iter().find(in_cycle))
        {
            program.errors.push(cycle(global, names[used], span).into());
        }
        let globals = component.iter().filter_map(|&member| unordered.get_mut(member)?.take());
        program.globals.extend(globals);
    }
}

fn cycle(global: &Global, used: Symbol, span: Span) -> Diagnostic {
    let name = global.name;
    let remark = match used == name {
        true => format!("`{name}` has no value yet"),
        false => format!("`{used}` in turn depends on `{name}`"),
    };
    Diagnostic::error(global.span, format!("the value of `{name}` depends on itself"))
        .with_label(span, remark)
}
