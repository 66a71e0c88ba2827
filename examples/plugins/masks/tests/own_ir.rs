//! A plug-in with an IR of its own, which extends one of splc's.

use crate::library::run;
use nanopass::pass;
use splc::plugin::Plugin;
use splc::plugin::irs::middle::core;
use splc::plugin::irs::{Binary, Operation};

mod doubling {
    nanopass::language! {
        /// Doubling is a form of its own.
        doubling extends splc::plugin::irs::middle::core;
        Expr += Double { value: Expr };
    }
}

/// Finds the multiplications by two.
#[pass(core => doubling)]
impl UncoverDoubling {
    fn on_primitive(operation: Operation, mut operands: Vec<doubling::Expr>) -> doubling::Expr {
        if operation == Binary::Multiply.into() && operands[1] == doubling::Expr::word(2) {
            return doubling::Expr::double(operands.remove(0));
        }
        doubling::Expr::primitive(operation, operands)
    }
}

/// Doubles by shifting.
#[pass(doubling => core)]
impl RemoveDoubling {
    fn on_double(value: core::Expr) -> core::Expr {
        core::Expr::primitive(Binary::ShiftLeft.into(), vec![value, core::Expr::word(1)])
    }
}

#[test]
fn the_program_goes_through_the_new_ir() {
    let plugin = Plugin::new().before("guard-divisions", [UNCOVER_DOUBLING, REMOVE_DOUBLING]);
    let (output, dumps) = run(plugin, "main() { var x = 21; print(x * 2); }").unwrap();
    assert_eq!(output.trim(), "42");
    assert!(dumps["uncover-doubling"].contains("(double x#"));
}

#[test]
fn the_irs_must_chain() {
    let error = run(Plugin::new().before("guard-divisions", [UNCOVER_DOUBLING]), "").unwrap_err();
    assert!(
        error.contains("takes the IR `core`, but `uncover-doubling` before it gives"),
        "{error}"
    );
}
