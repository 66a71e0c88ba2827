//! Compiles a formula of propositional logic to NAND gates, with `nanopass` and nothing of splc.
//!
//! ```text
//! cargo run -p logic -- '(program (implies (and p q) (or p r)))'
//! ```

use nanopass::{AnyIr, Context, Diagnostics, FileId, IrKind, Observer, Pass, Pipeline};
use nanopass::{build, pass};
use std::error::Error;
use std::time::Duration;

mod formulas {
    nanopass::language! {
        /// Formulas as people write them.
        formulas;
        use nanopass::Symbol;

        struct Program { formula: Formula }
        enum Formula {
            #[bare] Variable { name: Symbol },
            Not { operand: Formula },
            And { left: Formula, right: Formula },
            Or { left: Formula, right: Formula },
            Implies { left: Formula, right: Formula },
        }
    }
}

mod conjunctions {
    nanopass::language! {
        /// `and` is the only connective of two operands.
        conjunctions extends super::formulas;
        Formula -= Or, Implies;
    }
}

mod gates {
    nanopass::language! {
        /// There is one kind of gate, which is false only if all its inputs are true.
        gates extends super::conjunctions;
        Formula -= Not, And;
        Formula += Nand { inputs: Vec<Formula> };
    }
}

use conjunctions::Formula;
use gates::Formula as Gate;

/// Writes `or` and `implies` with `and` and `not`.
#[pass(formulas => conjunctions)]
impl RemoveDisjunctions {
    fn on_or(left: Formula, right: Formula) -> Formula {
        build!(conjunctions::Not(And(Not(left), Not(right))))
    }

    fn on_implies(left: Formula, right: Formula) -> Formula {
        build!(conjunctions::Not(And(left, Not(right))))
    }
}

/// Builds `not` and `and` of gates.
#[pass(conjunctions => gates)]
impl IntroduceGates {
    fn on_not(operand: Gate) -> Gate {
        Gate::nand(vec![operand])
    }

    fn on_and(left: Gate, right: Gate) -> Gate {
        build!(gates::Nand([Nand([left, right])]))
    }
}

/// Removes two gates of one input that follow each other.
#[pass(gates => gates)]
impl CancelInverters {
    #[rule(Nand([Nand([inner])]))]
    fn on_double_negation(inner: Gate) -> Gate {
        inner
    }
}

fn compile(text: &str, observer: &mut dyn Observer) -> Result<gates::Program, Box<dyn Error>> {
    let formula = IrKind::of::<formulas::Program>().parse(text, FileId(0))?;
    let pipeline = Pipeline::new([REMOVE_DISJUNCTIONS, INTRODUCE_GATES, CANCEL_INVERTERS]);
    Ok(pipeline.run(formula, &Context::default(), observer)?.downcast()?)
}

struct PrintEach;

impl Observer for PrintEach {
    fn after(&mut self, pass: &Pass, program: &AnyIr, _: Duration) -> Result<(), Diagnostics> {
        println!("; {}\n{program}", pass.name());
        Ok(())
    }
}

fn main() -> Result<(), String> {
    let text = std::env::args().nth(1).ok_or("expected a formula, such as '(program (or p q))'")?;
    compile(&text, &mut PrintEach).map(drop).map_err(|error| error.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;
    use gates::FormulaForm as GateForm;

    fn evaluate(gate: &Gate, p: bool, q: bool) -> bool {
        match &*gate.form {
            GateForm::Variable { name } => [q, p][usize::from(*name == "p")],
            GateForm::Nand { inputs } => !inputs.iter().all(|input| evaluate(input, p, q)),
        }
    }

    #[test]
    fn the_gates_have_the_formula_s_truth_table() {
        let xor = compile("(program (and (or p q) (implies p (not q))))", &mut ()).unwrap();
        for (p, q) in [(false, false), (false, true), (true, false), (true, true)] {
            assert_eq!(evaluate(&xor.formula, p, q), p != q);
        }
    }

    #[test]
    fn inverters_cancel() {
        let gates = compile("(program (implies p q))", &mut ()).unwrap();
        assert_eq!(gates.to_string(), "(program (nand p (nand q)))");
    }
}
