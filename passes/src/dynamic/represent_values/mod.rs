//! `splc_irs::dynamic::layout` says what the words are. Each of this module's files deals with some
//! of the forms or primitives.

mod checks;
mod functions;
mod numbers;
mod objects;
mod routines;
mod statics;
mod words;

use crate::shared::FreshSymbols;
use checks::{Steps, Value};
use indexmap::IndexSet;
use nanopass::{Context, Diagnostic, Diagnostics, Symbol, pass};
use routines::Routine;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use splc_irs::dynamic::kinded::{self, Expr, ExprForm};
use splc_irs::dynamic::numbers::INTEGERS;
use splc_irs::dynamic::{Kinds, layout};
use splc_irs::middle::core::{self, Area, Statics};
use splc_irs::{Author, ENTRY, Operation, truth};
use statics::{Objects, Static};
use words::Word;

/// Turns values into tagged words, and primitives into checks and operations on those.
///
/// Only the checks that may fail are made, and only the functions that may run are translated.
#[pass]
pub(super) fn represent_values(
    program: kinded::Program,
    context: &Context,
) -> Result<core::Program, Diagnostics> {
    let names = program.functions.iter().map(|it| it.name).chain(program.globals.iter().copied());
    let mut lowerer = Lowerer {
        symbols: FreshSymbols::avoiding(&Statics::default(), names),
        sources: program.functions.iter().map(|function| (function.name, function)).collect(),
        ..Lowerer::default()
    };
    let body = lowerer.value(&program.body).0;
    lowerer.functions.push(core::Function::new(ENTRY.into(), Author::User, Vec::new(), body));
    let mut done = 0;
    while let Some(name) = lowerer.needed.get_index(done) {
        let kinded::Function { name, author, parameters, body, span } = lowerer.sources[name];
        let body = match splc_irs::dynamic::calls_c(*name, *author) {
            true => {
                lowerer.routine(Routine::CallExtern).call(parameters.iter().map(|&it| it.into()))
            }
            false => lowerer.value(body),
        };
        let function = core::Function::new(*name, *author, parameters.clone(), body.0);
        lowerer.functions.push(function.at(*span));
        done += 1;
    }
    lowerer.link_routines(context)?;
    let areas = vec![Area::new(layout::BOOLEANS.into(), 4)];
    let records = lowerer.objects.records;
    let statics =
        Statics { globals: program.globals.clone(), areas, records, ..Statics::default() };
    lowerer
        .error
        .map_or(Ok(core::Program::new(statics, lowerer.functions)), |error| Err(error.into()))
}

#[derive(Default)]
struct Lowerer<'a> {
    sources: FxHashMap<Symbol, &'a kinded::Function>,
    /// The functions that the code so far mentions.
    needed: IndexSet<Symbol, FxBuildHasher>,
    functions: Vec<core::Function>,
    symbols: FreshSymbols,
    objects: Objects,
    /// The functions that have been made up, by the name that they were asked for under.
    made_up: FxHashMap<Symbol, Symbol>,
    /// The captures that are stored after their closure has been made.
    patched: FxHashSet<(Symbol, u32)>,
    /// The functions that are needed from the run-time.
    routines: IndexSet<Routine, FxBuildHasher>,
    error: Option<Diagnostic>,
}

/// What a form has become.
enum Lowered {
    Value(Word),
    /// A word that is zero for `false`, and anything else for `true`.
    Test(Word),
    /// Something that gives `false`.
    Effect(Word),
}

/// What is wanted of an expression.
#[derive(Clone, Copy)]
enum Goal {
    Value,
    /// A word that is zero exactly if the value, which is of these kinds, is `false`.
    Test(Kinds),
    Effect,
}

impl Lowerer<'_> {
    fn value(&mut self, expr: &Expr) -> Word {
        self.whole(expr, Goal::Value)
    }

    fn whole(&mut self, expr: &Expr, goal: Goal) -> Word {
        let mut steps = Steps::default();
        let result = self.expr(expr, goal, &mut steps);
        steps.then(result)
    }

    /// Evaluates `expr` after `steps`, and gives a value that can be repeated.
    fn operand(&mut self, expr: &Expr, steps: &mut Steps) -> Value {
        let word = self.expr(expr, Goal::Value, steps);
        Value { word: steps.bind(word), kinds: expr.kinds() }
    }

    /// Adds what comes first to `steps`, and gives the rest.
    fn expr(&mut self, expr: &Expr, goal: Goal, steps: &mut Steps) -> Word {
        let outer = steps.locate(expr.span);
        let result = match (&*expr.form, goal) {
            (ExprForm::Known { kinds, value }, Goal::Test(_)) => {
                self.expr(value, Goal::Test(*kinds), steps)
            }
            (ExprForm::Known { value, .. }, _) => self.expr(value, goal, steps),
            (ExprForm::Block { items }, _) if let Some((last, others)) = items.split_last() => {
                for item in others {
                    let effect = self.expr(item, Goal::Effect, steps);
                    steps.push(effect);
                }
                self.expr(last, goal, steps)
            }
            (ExprForm::If { test, then, otherwise }, _) => {
                let holds = self.expr(test, Goal::Test(Kinds::ANY), steps);
                match holds.constant() {
                    Some(holds) => {
                        self.expr(if holds == 0 { otherwise } else { then }, goal, steps)
                    }
                    None => holds.choose(self.whole(then, goal), self.whole(otherwise, goal)),
                }
            }
            (_, Goal::Test(kinds)) => {
                self.form(expr, steps).to(Goal::Test(kinds.and(expr.kinds())), steps)
            }
            _ => self.form(expr, steps).to(goal, steps),
        };
        steps.restore(outer);
        result.at(expr.span.or(outer))
    }

    fn form(&mut self, expr: &Expr, steps: &mut Steps) -> Lowered {
        use ExprForm::*;
        Lowered::Value(match &*expr.form {
            Integer { value } if INTEGERS.contains(value) => (2 * value).into(),
            Integer { value } => self.object(Static::Wide(*value)),
            Boolean { value } => return Lowered::Test(truth(*value).into()),
            Double { value } => self.object(Static::Double(value.0.to_bits())),
            Text { bytes } => self.object(Static::String(bytes.clone())),
            Quote { name } => self.object(Static::Symbol(*name)),
            Local { name } => (*name).into(),
            Global { name } if self.sources.contains_key(name) => {
                self.function_object(*name, expr.span)
            }
            Global { name } => Word::apply(Operation::ReadGlobal(*name), []),
            SetGlobal { name, value } => {
                let value = self.expr(value, Goal::Value, steps);
                return Lowered::Effect(Word::apply(Operation::WriteGlobal(*name), [value]));
            }
            Declare { name, value } => {
                let value = self.expr(value, Goal::Value, steps);
                steps.declare(*name, value);
                layout::FALSE.into()
            }
            Closures { closures } => self.closures(closures, steps),
            Captured { closure, code, index } => self.captured(*closure, *code, *index),
            Invoke { function, arguments } => self
                .code(*function)
                .call(self.operands(arguments, steps).into_iter().map(|it| it.word)),
            Call { function, arguments } => {
                let function = self.operand(function, steps);
                let arguments = self.operands(arguments, steps);
                self.call(&function, arguments, expr.span, steps)
            }
            Primitive { primitive, operands } => {
                let operands = self.operands(operands, steps);
                return self.primitive(*primitive, &operands, steps);
            }
            // Only an empty block gets here.
            Block { .. } | If { .. } | Known { .. } => layout::FALSE.into(),
        })
    }

    fn operands(&mut self, exprs: &[Expr], steps: &mut Steps) -> Vec<Value> {
        exprs.iter().map(|expr| self.operand(expr, steps)).collect()
    }

    fn object(&mut self, object: Static) -> Word {
        self.objects.address(object, &mut self.symbols)
    }
}

impl Lowered {
    fn to(self, goal: Goal, steps: &mut Steps) -> Word {
        let (effect, result) = match (self, goal) {
            (Lowered::Value(word) | Lowered::Test(word) | Lowered::Effect(word), Goal::Effect)
            | (Lowered::Value(word), Goal::Value) => return word,
            (Lowered::Test(word), Goal::Value) => return word.choose(layout::TRUE, layout::FALSE),
            (Lowered::Test(word), Goal::Test(_)) => return word,
            (Lowered::Value(word), Goal::Test(Kinds::FALSE)) => (word, 0),
            (Lowered::Value(word), Goal::Test(kinds)) if !kinds.meets(Kinds::FALSE) => {
                (word, truth(true))
            }
            (Lowered::Value(word), Goal::Test(_)) => return word.differs_from(layout::FALSE),
            (Lowered::Effect(word), Goal::Value) => (word, layout::FALSE),
            (Lowered::Effect(word), Goal::Test(_)) => (word, 0),
        };
        steps.push(effect);
        result.into()
    }
}
