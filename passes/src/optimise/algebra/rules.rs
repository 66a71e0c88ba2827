//! A set of rules, and the search that uses them.

use super::built_in::BUILT_IN;
use super::equation::Equation;
use super::filter::Filter;
use super::node::{Folding, Node, Operators, Steps};
use egg::{CostFunction, Extractor, Language, RecExpr, Runner, SimpleScheduler, Symbol};
use nanopass::Diagnostic;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::RefCell;
use std::sync::LazyLock;

/// An equation between two patterns, such as `("(sub ?a ?a)", "0")`, used from left to right.
///
/// Operators are spelt as in IR text. It must hold for all words with which its left side does not
/// divide by zero. Only a division by a constant is ever matched.
pub type Rule = (&'static str, &'static str);

/// A search stops after so many rounds of all the rules, or once its e-graph has so many nodes.
const MAX_ROUNDS: usize = 4;
const MAX_NODES: usize = 60;

pub(super) static EQUATIONS: LazyLock<Vec<Equation>> = LazyLock::new(|| {
    let parse = |&(name, left, right)| Equation::parse(name, left, right).expect("they are tested");
    BUILT_IN.iter().map(parse).collect()
});

static FILTER: LazyLock<Filter> = LazyLock::new(|| Filter::of(&EQUATIONS));

/// The rules of `simplify-algebra`, which finds them in the context. The default is ours alone.
#[derive(Default)]
pub struct Rules {
    added: Vec<Equation>,
    fired: RefCell<FxHashMap<Symbol, u64>>,
}

impl Rules {
    /// Our rules and `more`, which are named `LEFT => RIGHT`. It fails if one of those does not
    /// parse, or if its sides differ on edge values such as 0, -1 and the greatest word.
    ///
    /// ```
    /// # use splc_passes::optimise::Rules;
    /// assert!(Rules::with(&[("(mul ?a 2)", "(shl ?a 1)")]).is_ok());
    /// let error = Rules::with(&[("(div ?a 2)", "(shr ?a 1)")]).err().unwrap().to_string();
    /// assert!(error.contains("with ?a = -1, the left side is 0 and the right side is -1"));
    /// ```
    pub fn with(more: &[Rule]) -> Result<Rules, Diagnostic> {
        let load = |&(left, right): &Rule| {
            let name = format!("{left} => {right}");
            let refuse = |why: String| Diagnostic::bug(format!("the rule `{name}` is {why}"));
            let equation = Equation::parse(&name, left, right)
                .map_err(|error| refuse(format!("invalid: {error}")))?;
            equation.try_on_edges().map_err(|example| refuse(format!("wrong: {example}")))?;
            Ok(equation)
        };
        let added = more.iter().map(load).collect::<Result<_, Diagnostic>>()?;
        Ok(Rules { added, ..Rules::default() })
    }

    /// The name of every rule, and how often it has fired so far: in how many of the searches that
    /// found a cheaper tree it added to the e-graph.
    pub fn fired(&self) -> Vec<(&str, u64)> {
        let count = |name: &str| self.fired.borrow().get(&name.into()).copied().unwrap_or(0);
        self.equations().map(|equation| (&*equation.name, count(&equation.name))).collect()
    }

    /// The operators that a rule may need to see together with others.
    pub(super) fn combined_operators(&self) -> Operators {
        let is_nested = |it: &&Equation| it.left.nodes().filter(|it| !it.is_leaf()).count() > 1;
        EQUATIONS.iter().filter(is_nested).chain(&self.added).map(|it| it.left.operators).collect()
    }

    /// A quick guess. An added rule may pay in ways that the filter does not foresee, so it gets a
    /// try wherever its operators could appear.
    pub(super) fn may_improve(&self, tree: &RecExpr<Node>) -> bool {
        let could_match = |it: &Equation| self.reachable(tree).includes(it.left.operators);
        FILTER.passes(tree) || self.added.iter().any(could_match)
    }

    /// A cheaper tree that is equal to `tree`.
    pub(super) fn improve(&self, tree: &RecExpr<Node>) -> Option<RecExpr<Node>> {
        let reachable = self.reachable(tree);
        let applicable = self.equations().filter(|it| reachable.includes(it.left.operators));
        // `egg` gets a clock that stands still. With a real one its time limit would make the output
        // depend on the machine's load, and calibrating that clock can take 200 ms.
        let runner = quanta::with_clock(&quanta::Clock::mock().0, || {
            Runner::<Node, Folding>::default()
                .with_iter_limit(MAX_ROUNDS)
                .with_node_limit(MAX_NODES)
                .with_scheduler(SimpleScheduler)
                .with_expr(tree)
                .run(applicable.map(Equation::rewrite))
        });
        let (cost, best) = Extractor::new(&runner.egraph, Steps).find_best(runner.roots[0]);
        (cost < Steps.cost_rec(tree)).then(|| {
            let applied = runner.iterations.iter().flat_map(|round| round.applied.keys());
            for &name in applied.collect::<FxHashSet<_>>() {
                *self.fired.borrow_mut().entry(name).or_default() += 1;
            }
            best
        })
    }

    fn equations(&self) -> impl Iterator<Item = &Equation> {
        EQUATIONS.iter().chain(&self.added)
    }

    /// The operators that are in `tree`, or that the rules could bring into it.
    fn reachable(&self, tree: &RecExpr<Node>) -> Operators {
        let mut known: Operators = tree.iter().map(Node::operator).collect();
        loop {
            let applicable = self.equations().filter(|it| known.includes(it.left.operators));
            let more = applicable.map(|it| it.right.operators).chain([known]).collect();
            if std::mem::replace(&mut known, more) == more {
                return known;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use egg::{ENodeOrVar, PatternAst};
    use proptest::prelude::*;
    use proptest::sample::select;
    use proptest::strategy::ValueTree;
    use proptest::test_runner::TestRunner;

    /// Variables become leaves.
    fn tree(text: &str) -> RecExpr<Node> {
        let node = |part: &ENodeOrVar<Node>| match part {
            ENodeOrVar::ENode(node) => node.clone(),
            ENodeOrVar::Var(name) => Node::Leaf(usize::from(name.to_string().as_bytes()[1] - b'a')),
        };
        text.parse::<PatternAst<Node>>().unwrap().iter().map(node).collect()
    }

    fn refusal(rule: Rule) -> String {
        Rules::with(&[rule]).err().expect("the rule is refused").to_string()
    }

    #[test]
    fn a_wrong_rule_is_refused_with_a_counterexample() {
        for (rule, expected) in [
            (("(add ?a 1)", "?a"), "with ?a = 0, the left side is 1 and the right side is 0"),
            (("(lt ?a (add ?a 1))", "-1"), "with ?a = 2147483647, the left side is 0"),
            (("(shl (shl ?a ?b) ?c)", "(shl ?a (add ?b ?c))"), "is wrong: with ?a = 1,"),
            (("(mul ?a ?b)", "(div (mul ?a ?b) (ne ?b 0))"), "the right side divides by zero"),
            (("(eq ?a 123456)", "0"), "with ?a = 123456,"),
            (("(add 2 2)", "5"), "is wrong: the left side is 4 and the right side is 5"),
            (("(add (add (add ?a ?b) (add ?c ?d)) (mul 0 (add ?e ?f)))", "(mul 0 ?f)"), "is wrong"),
            (("(add (mul 0 (add (add ?a ?b) (add ?c ?d))) (add ?e ?f))", "?e"), "is wrong"),
            (("(add ?a 0)", "?b"), "is invalid: `?b` is not on the left side"),
            (("(plus ?a 0)", "?a"), "is invalid"),
            (("(add ?a", "?a"), "is invalid"),
            (("", "0"), "is invalid"),
        ] {
            assert!(refusal(rule).contains(expected), "{}", refusal(rule));
        }
    }

    #[test]
    fn an_added_rule_is_used_after_regrouping_and_is_counted() {
        let rules = Rules::with(&[("(sub ?a (mul (div ?a ?b) ?b))", "(rem ?a ?b)")]).unwrap();
        let before = tree("(sub (add ?b ?a) (mul (div ?a 8) 8))");
        assert!(rules.may_improve(&before) && !rules.may_improve(&tree("(add ?a ?b)")));
        assert!(rules.improve(&before).unwrap().to_string().contains("(rem x0 8)"));
        let fired = rules.fired();
        assert_eq!(fired.last(), Some(&("(sub ?a (mul (div ?a ?b) ?b)) => (rem ?a ?b)", 1)));
        assert!(fired.contains(&("regroup-add-sub", 1)) && fired.contains(&("add-zero", 0)));
    }

    #[test]
    fn names_are_distinct() {
        let names: FxHashSet<_> = BUILT_IN.iter().map(|rule| rule.0).collect();
        assert_eq!(names.len(), BUILT_IN.len());
    }

    #[test]
    fn the_filter_skips_everyday_arithmetic() {
        for text in ["(add ?a 1)", "(lt ?a 0)", "(add (mul ?a 3) 1)", "(eq (add ?a ?b) 1)"] {
            assert!(!FILTER.passes(&tree(text)), "{text}");
        }
    }

    #[test]
    fn the_filter_follows_a_new_rule() {
        let (doubled, rule) = (tree("(mul 2 ?a)"), ("double", "(mul ?a 2)", "(shl ?a 1)"));
        let parse = |&(name, left, right)| Equation::parse(name, left, right).unwrap();
        let more: Vec<_> = BUILT_IN.iter().chain([&rule]).map(parse).collect();
        assert!(!FILTER.passes(&doubled) && Filter::of(&more).passes(&doubled));
    }

    #[test]
    fn the_filter_passes_nearly_all_that_a_search_improves() {
        let leaf = select(&["?a", "?b", "?c", "?d", "?e", "0", "1", "-1", "5", "7"]);
        let texts = leaf.prop_map(String::from).prop_recursive(3, 8, 2, |part| {
            let binary = select(&["add", "add", "sub", "sub", "mul", "and", "xor", "eq", "lt"]);
            prop_oneof![
                1 => (select(&["neg", "not"]), part.clone()).prop_map(|(f, x)| format!("({f} {x})")),
                6 => (binary, part.clone(), part).prop_map(|(f, x, y)| format!("({f} {x} {y})")),
            ]
        });
        let (rules, mut runner) = (Rules::default(), TestRunner::deterministic());
        let trees = (0..3_000).map(|_| tree(&texts.new_tree(&mut runner).unwrap().current()));
        let improved: Vec<_> = trees.filter(|tree| rules.improve(tree).is_some()).collect();
        let missed = improved.iter().filter(|tree| !FILTER.passes(tree));
        let missed: Vec<_> = missed.map(RecExpr::to_string).collect();
        println!("{} of {} are missed: {missed:#?}", missed.len(), improved.len());
        assert!(improved.len() > 500 && missed.len() * 100 <= improved.len());
    }
}
