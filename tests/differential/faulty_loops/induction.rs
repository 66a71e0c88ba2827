//! Passes on induction variables.

use super::Care::{self, Careful, Careless};
use super::shape::{Counter, Shape, edge_mut};
use nanopass::Span;
use splc_irs::Binary;
use splc_irs::ssa::{Function, Operand, Substitution, Terminator, Value};

/// Keeps `i * c` in a variable of its own. The mistake: it takes all back edges to step alike.
pub(super) fn reduce_strength(function: &mut Function, shape: &Shape, care: Care) -> Option<()> {
    let (product, induction, factor) =
        products(function, shape).find_map(|(product, it, factor)| {
            Some((product, shape.induction(function, it)?, factor))
        })?;
    let reduced = function.add_parameter(shape.header).into();
    let start =
        shape.prepare(function, Binary::Multiply, &[induction.start, Operand::Word(factor)]);
    edge_mut(function, (shape.preheader, 0)).arguments.push(start);
    for (&back, &step) in shape.back_edges.iter().zip(&induction.steps) {
        let step = if care == Careful { step } else { induction.steps[0] };
        let operands = [reduced, Operand::Word(step.wrapping_mul(factor))];
        let next = function.append(back.0, Binary::Add, &operands, Span::NONE);
        edge_mut(function, back).arguments.push(next.into());
    }
    let mut substitution = Substitution::default();
    substitution.replace(product, reduced);
    substitution.apply(function);
    Some(())
}

/// Tests `i * c < n * c` for `i < n`, so that `i` can go. The mistake: the products may wrap.
pub(super) fn replace_test(function: &mut Function, shape: &Shape, care: Care) -> Option<()> {
    let counter = shape.counter(function)?;
    let (.., factor) = products(function, shape)
        .find(|&(_, it, factor)| it == counter.variable.into() && factor > 0)?;
    if care == Careful {
        let ((start, bound), step) = (counter.range()?, i64::from(counter.step));
        let fits = |word: i64| i32::try_from(word.saturating_mul(factor.into())).is_ok();
        (counter.comparison == Binary::Less && step > 0).then_some(())?;
        [start, bound, bound + step].into_iter().all(fits).then_some(())?;
    }
    let mut append = |operator: Binary, operands: [Operand; 2]| {
        Operand::from(function.append(shape.header, operator, &operands, Span::NONE))
    };
    let scaled = [counter.variable.into(), counter.bound]
        .map(|it| append(Binary::Multiply, [it, Operand::Word(factor)]));
    let new = append([counter.comparison, counter.comparison.negated()?][counter.stay], scaled);
    let Terminator::Branch(test, _) = &mut function.blocks[shape.header].terminator else {
        return None;
    };
    *test = new;
    Some(())
}

/// After `while (i < n)`, takes `i` to be `n`. The mistake: the loop may have another exit.
pub(super) fn final_value_despite_exits(
    function: &mut Function,
    shape: &Shape,
    care: Care,
) -> Option<()> {
    let counter = shape.counter(function)?;
    (starts_in_range(&counter) && (care == Careless || shape.exits.len() == 1))
        .then(|| use_final_value(function, shape, &counter))?
}

/// The same. The mistake: `i` may start beyond `n`.
pub(super) fn final_value_despite_start(
    function: &mut Function,
    shape: &Shape,
    care: Care,
) -> Option<()> {
    let counter = shape.counter(function)?;
    ((care == Careless || starts_in_range(&counter)) && shape.exits.len() == 1)
        .then(|| use_final_value(function, shape, &counter))?
}

fn starts_in_range(counter: &Counter) -> bool {
    counter.range().is_some_and(|(start, bound)| start <= bound)
}

fn use_final_value(function: &mut Function, shape: &Shape, counter: &Counter) -> Option<()> {
    let (Binary::Less, 1) = (counter.comparison, counter.step) else { return None };
    let outside = function.blocks.keys().filter(|block| !shape.blocks.contains(block));
    for block in outside.collect::<Vec<_>>() {
        function.change_operands_in(block, |operand| {
            if *operand == counter.variable.into() {
                *operand = counter.bound;
            }
        });
    }
    Some(())
}

/// The products with a constant, and their factors.
fn products<'a>(
    function: &'a Function,
    shape: &'a Shape,
) -> impl Iterator<Item = (Value, Operand, i32)> {
    shape.instructions(function).filter_map(|(value, it)| match it.as_binary()? {
        (Binary::Multiply, other, Operand::Word(factor))
        | (Binary::Multiply, Operand::Word(factor), other) => Some((value, other, factor)),
        _ => None,
    })
}
