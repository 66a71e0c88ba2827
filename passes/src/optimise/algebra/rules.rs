//! The equations, and the search that uses them.

use super::node::{Folding, Node, Steps};
use egg::{CostFunction, Extractor, Language, Pattern, RecExpr, Rewrite, Runner, SimpleScheduler};
use nanopass::Diagnostic;
use splc_irs::Binary;
use std::cell::LazyCell;
use std::time::Duration;

/// An equation between two patterns, such as `("(sub ?a ?a)", "0")`, used from left to right.
///
/// Operators are spelt as in IR text. It must hold for all words, and may divide only by a constant.
pub type Rule = (&'static str, &'static str);

const BUILT_IN: &[Rule] = &[
    // Regrouping, which brings constants and repeated operands together.
    ("(add ?a ?b)", "(add ?b ?a)"),
    ("(mul ?a ?b)", "(mul ?b ?a)"),
    ("(and ?a ?b)", "(and ?b ?a)"),
    ("(or ?a ?b)", "(or ?b ?a)"),
    ("(xor ?a ?b)", "(xor ?b ?a)"),
    ("(eq ?a ?b)", "(eq ?b ?a)"),
    ("(ne ?a ?b)", "(ne ?b ?a)"),
    ("(add (add ?a ?b) ?c)", "(add ?a (add ?b ?c))"),
    ("(add (sub ?a ?b) ?c)", "(sub (add ?a ?c) ?b)"),
    ("(add (sub ?a ?b) ?c)", "(add ?a (sub ?c ?b))"),
    ("(sub (add ?a ?b) ?c)", "(add ?a (sub ?b ?c))"),
    ("(sub (sub ?a ?b) ?c)", "(sub ?a (add ?b ?c))"),
    ("(sub ?a (add ?b ?c))", "(sub (sub ?a ?b) ?c)"),
    ("(sub ?a (sub ?b ?c))", "(add (sub ?a ?b) ?c)"),
    ("(mul (mul ?a ?b) ?c)", "(mul ?a (mul ?b ?c))"),
    ("(and (and ?a ?b) ?c)", "(and ?a (and ?b ?c))"),
    ("(or (or ?a ?b) ?c)", "(or ?a (or ?b ?c))"),
    ("(xor (xor ?a ?b) ?c)", "(xor ?a (xor ?b ?c))"),
    // Factoring.
    ("(add (mul ?a ?b) (mul ?a ?c))", "(mul ?a (add ?b ?c))"),
    ("(sub (mul ?a ?b) (mul ?a ?c))", "(mul ?a (sub ?b ?c))"),
    ("(add (mul ?a ?b) ?a)", "(mul ?a (add ?b 1))"),
    ("(sub (mul ?a ?b) ?a)", "(mul ?a (sub ?b 1))"),
    // Identities.
    ("(add ?a 0)", "?a"),
    ("(sub ?a 0)", "?a"),
    ("(sub 0 ?a)", "(neg ?a)"),
    ("(sub ?a ?a)", "0"),
    ("(mul ?a 0)", "0"),
    ("(mul ?a 1)", "?a"),
    ("(mul ?a -1)", "(neg ?a)"),
    ("(div ?a 1)", "?a"),
    ("(div ?a -1)", "(neg ?a)"),
    ("(rem ?a 1)", "0"),
    ("(rem ?a -1)", "0"),
    ("(and ?a 0)", "0"),
    ("(and ?a -1)", "?a"),
    ("(and ?a ?a)", "?a"),
    ("(or ?a 0)", "?a"),
    ("(or ?a -1)", "-1"),
    ("(or ?a ?a)", "?a"),
    ("(xor ?a 0)", "?a"),
    ("(xor ?a -1)", "(not ?a)"),
    ("(xor ?a ?a)", "0"),
    ("(shl ?a 0)", "?a"),
    ("(shr ?a 0)", "?a"),
    // Negation.
    ("(neg (neg ?a))", "?a"),
    ("(not (not ?a))", "?a"),
    ("(neg (sub ?a ?b))", "(sub ?b ?a)"),
    ("(add ?a (neg ?b))", "(sub ?a ?b)"),
    ("(sub ?a (neg ?b))", "(add ?a ?b)"),
    ("(mul (neg ?a) ?b)", "(mul ?a (neg ?b))"),
    // Comparisons. Only equality survives wrapping when a term changes sides.
    ("(eq ?a ?a)", "-1"),
    ("(le ?a ?a)", "-1"),
    ("(ge ?a ?a)", "-1"),
    ("(ne ?a ?a)", "0"),
    ("(lt ?a ?a)", "0"),
    ("(gt ?a ?a)", "0"),
    ("(eq (add ?a ?b) ?c)", "(eq ?a (sub ?c ?b))"),
    ("(ne (add ?a ?b) ?c)", "(ne ?a (sub ?c ?b))"),
    ("(eq (sub ?a ?b) ?c)", "(eq ?a (add ?c ?b))"),
    ("(ne (sub ?a ?b) ?c)", "(ne ?a (add ?c ?b))"),
    ("(not (eq ?a ?b))", "(ne ?a ?b)"),
    ("(not (ne ?a ?b))", "(eq ?a ?b)"),
    ("(not (lt ?a ?b))", "(ge ?a ?b)"),
    ("(not (le ?a ?b))", "(gt ?a ?b)"),
    ("(not (gt ?a ?b))", "(le ?a ?b)"),
    ("(not (ge ?a ?b))", "(lt ?a ?b)"),
    ("(eq (eq ?a ?b) 0)", "(ne ?a ?b)"),
    ("(eq (ne ?a ?b) 0)", "(eq ?a ?b)"),
    ("(eq (lt ?a ?b) 0)", "(ge ?a ?b)"),
    ("(eq (le ?a ?b) 0)", "(gt ?a ?b)"),
    ("(eq (gt ?a ?b) 0)", "(le ?a ?b)"),
    ("(eq (ge ?a ?b) 0)", "(lt ?a ?b)"),
];

type Rewrites = Vec<Rewrite<Node, Folding>>;

/// The rules of `simplify-algebra`, which finds them in the context. The default is ours alone.
pub struct Rules {
    /// Many programs have no tree worth a search, and then these are never compiled.
    built_in: LazyCell<Rewrites>,
    added: Rewrites,
}

impl Default for Rules {
    fn default() -> Rules {
        let compile_all = || BUILT_IN.iter().map(|&rule| compile(rule).expect("tested")).collect();
        Rules { built_in: LazyCell::new(compile_all), added: Vec::new() }
    }
}

impl Rules {
    /// Our rules and `more`. It fails if one of those does not parse.
    pub fn with(more: &[Rule]) -> Result<Rules, Diagnostic> {
        let added = more.iter().map(|&rule| compile(rule)).collect::<Result<_, _>>()?;
        Ok(Rules { added, ..Rules::default() })
    }

    pub(super) fn has_added(&self) -> bool {
        !self.added.is_empty()
    }

    /// A quick guess. Nothing is known of what added rules look for, so they always get a try.
    pub(super) fn may_improve(&self, tree: &RecExpr<Node>) -> bool {
        self.has_added() || shows_opening(tree)
    }

    /// A cheaper tree that is equal to `tree`.
    pub(super) fn improve(&self, tree: &RecExpr<Node>) -> Option<RecExpr<Node>> {
        // A rule cannot match an operator that never appears, and asking it costs more than this.
        let applicable = self.built_in.iter().filter(|rewrite| could_match(rewrite, tree));
        // A time limit would make the output depend on the machine's load.
        let runner = Runner::<Node, Folding>::default()
            .with_time_limit(Duration::MAX)
            .with_iter_limit(4)
            .with_node_limit(60)
            .with_scheduler(SimpleScheduler)
            .with_expr(tree)
            .run(applicable.chain(&self.added));
        let (cost, best) = Extractor::new(&runner.egraph, Steps).find_best(runner.roots[0]);
        (cost < Steps.cost_rec(tree)).then_some(best)
    }
}

fn compile((left, right): Rule) -> Result<Rewrite<Node, Folding>, Diagnostic> {
    let name = format!("{left} => {right}");
    let invalid =
        |reason: String| Diagnostic::bug(format!("the rule `{name}` is invalid: {reason}"));
    let pattern =
        |text: &str| text.parse::<Pattern<Node>>().map_err(|error| invalid(error.to_string()));
    Rewrite::new(&name, pattern(left)?, pattern(right)?).map_err(invalid)
}

/// Whether the operators on the left of `rewrite` are in `tree`. Rules make sums and negations.
fn could_match(rewrite: &Rewrite<Node, Folding>, tree: &RecExpr<Node>) -> bool {
    let pattern = rewrite.searcher.get_pattern_ast().into_iter().flatten();
    { pattern }.all(|part| match part {
        egg::ENodeOrVar::ENode(Node::Binary(Binary::Add | Binary::Subtract, _)) => true,
        egg::ENodeOrVar::ENode(wanted @ Node::Binary(..)) => {
            tree.iter().any(|node| node.matches(wanted))
        }
        _ => true,
    })
}

/// Whether `tree` has something that the built-in rules can cancel or fold.
fn shows_opening(tree: &RecExpr<Node>) -> bool {
    let mut added_constants = 0;
    let mut leaves = Vec::new();
    tree.iter().any(|node| match *node {
        Node::Word(_) => false,
        Node::Unary(..) => tree.len() > 2 || matches!(tree[0.into()], Node::Word(_)),
        Node::Leaf(number) => {
            leaves.push(number);
            leaves.iter().filter(|&&other| other == number).count() > 1
        }
        Node::Binary(operator, [left, right]) => match (&tree[left], &tree[right]) {
            (Node::Word(_), Node::Word(_)) => true,
            (&Node::Word(word), other) | (other, &Node::Word(word)) => {
                let is_additive = matches!(
                    operator,
                    Binary::Add | Binary::Subtract | Binary::Equal | Binary::NotEqual
                );
                added_constants += usize::from(is_additive);
                let is_special = word == 0 || (word.unsigned_abs() == 1 && !is_additive);
                let is_ordering = operator.is_comparison() && !is_additive;
                (is_special && !is_ordering)
                    || added_constants > 1
                    || (!is_additive && node.matches(other))
            }
            _ => false,
        },
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use egg::{ENodeOrVar, Id, PatternAst};
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed, TestRunner};

    fn evaluate(pattern: &PatternAst<Node>, id: Id, [a, b, c]: [i32; 3]) -> Option<i32> {
        match &pattern[id] {
            ENodeOrVar::ENode(node) => node.evaluate(|child| evaluate(pattern, child, [a, b, c])),
            ENodeOrVar::Var(name) => ["?a", "?b", "?c"]
                .iter()
                .position(|it| *it == name.to_string())
                .map(|at| [a, b, c][at]),
        }
    }

    fn holds((left, right): Rule) -> bool {
        let sides = [left, right].map(|text| text.parse::<PatternAst<Node>>().unwrap());
        let word =
            prop_oneof![any::<i32>(), -2..=2, i32::MIN..=i32::MIN + 1, i32::MAX - 1..=i32::MAX];
        let config = Config {
            rng_seed: RngSeed::Fixed(1),
            cases: 500,
            failure_persistence: None,
            ..Config::default()
        };
        let result = TestRunner::new(config).run(&proptest::array::uniform3(word), |words| {
            let [left, right] = sides.each_ref().map(|side| evaluate(side, side.root(), words));
            prop_assert!(left.is_some() && left == right);
            Ok(())
        });
        result.is_ok()
    }

    #[test]
    fn every_rule_compiles_and_holds_for_all_words() {
        for &rule in BUILT_IN {
            assert!(compile(rule).is_ok() && holds(rule), "{rule:?}");
        }
    }

    #[test]
    fn rules_that_ignore_wrapping_rounding_or_faults_are_caught() {
        assert!(!holds(("(lt (add ?a 1) ?b)", "(lt ?a (sub ?b 1))")));
        assert!(!holds(("(div ?a 2)", "(shr ?a 1)")));
        assert!(!holds(("(div ?a ?a)", "1")));
    }
}
