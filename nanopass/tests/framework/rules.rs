//! Inherited arguments, extra results, splicing, and several methods for one nonterminal.

use crate::languages::parse;
use nanopass::{AnyIr, Context, Diagnostic, FileId, Node, Span, Symbol, build, pass, translate};
use std::collections::BTreeSet;

mod from {
    nanopass::language! {
        nested;
        use nanopass::Symbol;
        struct Program { body: Vec<Statement> }
        enum Statement { Show { value: Expr }, Both { first: Statement, second: Statement }, When { test: Expr, then: Statement }, Block { body: Vec<Statement> }, Skip }
        enum Expr { #[bare] Number { value: i32 }, #[bare] Variable { name: Symbol }, Sum { terms: Vec<Expr> }, Do { effect: Statement, value: Expr }, Lambda { name: Symbol, body: Expr } }
    }
}

mod flat {
    nanopass::language! {
        flat extends super::from;
        Statement -= Both, Skip;
    }
}

mod lifted {
    nanopass::language! {
        lifted extends super::from;
        Program += functions: Vec<Function>;
        struct Function { name: Symbol, free: Vec<Symbol>, body: Expr }
        Expr -= Lambda;
    }
}

/// Splices pairs into their lists, and drops what does nothing.
#[pass(from => flat)]
impl Flatten {
    fn on_both(first: Vec<flat::Statement>, second: Vec<flat::Statement>) -> Vec<flat::Statement> {
        [first, second].concat()
    }

    fn on_skip() -> Option<flat::Statement> {
        None
    }

    fn join_statement(statements: Vec<flat::Statement>) -> flat::Statement {
        flat::Statement::block(statements)
    }
}

#[test]
fn several_nodes_are_spliced_into_a_list_and_joined_elsewhere() {
    let before = "(program (both (show 1) (both (skip) (show 2))) (when 1 (both (show 3) (show 4))) (when 2 (both (skip) (show 5))))";
    let after = "(program (show 1) (show 2) (when 1 (block (show 3) (show 4))) (when 2 (show 5)))";
    assert_eq!(flatten(parse(before)), parse(after));
}

struct Step(i32);

/// Adds to each number a step for each sum round it.
#[pass(from => flat, error = Diagnostic)]
impl AddDepth {
    fn program(&mut self, program: from::Program, step: &Step)
    -> Result<flat::Program, Diagnostic>;
    fn expr(&mut self, expr: from::Expr, step: &Step, depth: i32)
    -> Result<flat::Expr, Diagnostic>;

    fn on_sum(
        &mut self,
        terms: Vec<from::Expr>,
        step: &Step,
        depth: i32,
    ) -> Result<flat::Expr, Diagnostic> {
        let terms = terms.into_iter().map(|term| self.expr(term, step, depth + step.0));
        Ok(flat::Expr::sum(terms.collect::<Result<_, _>>()?))
    }

    #[rule(Number(value) if *value >= 0 || depth == 0)]
    fn on_small(value: i32, depth: i32) -> flat::Expr {
        flat::Expr::number(value + depth)
    }

    #[rule(Both(..) | Skip)]
    fn on_other(span: Span) -> Result<flat::Statement, Diagnostic> {
        Err(Diagnostic::error(span, "flatten first"))
    }
}

#[test]
fn an_argument_passes_through_nonterminals_that_do_not_mention_it() {
    let run = |text| {
        let result = ADD_DEPTH
            .run(AnyIr::new(parse::<from::Program>(text)), &Context::default().with(Step(10)));
        result.map_or_else(|error| error.to_string(), |program| program.to_string())
    };
    let before = "(program (show 1) (show (sum -1 2 (do (block (show (sum 3))) 4))))";
    assert_eq!(
        run(before),
        "(program (show 1) (show (sum -1 12 (do (block (show (sum 23))) 14))))"
    );
    assert_eq!(run("(program (show (do (skip) 1)))"), "flatten first");
}

type Free = BTreeSet<Symbol>;

/// Moves lambdas to the top, with their free variables. It has two extra results.
#[pass(from => lifted)]
impl Lift {
    fn on_variable(name: Symbol) -> (lifted::Expr, Free) {
        (lifted::Expr::variable(name), Free::from([name]))
    }

    fn on_lambda(
        name: Symbol,
        body: lifted::Expr,
        mut free: Free,
    ) -> (lifted::Expr, Free, Vec<lifted::Function>) {
        free.remove(&name);
        let function = build!(lifted::Function(name, [..free.clone()], body));
        (lifted::Expr::variable(name), free, vec![function])
    }

    fn on_program(
        body: Vec<lifted::Statement>,
        functions: Vec<lifted::Function>,
        free: Free,
    ) -> lifted::Program {
        let shown = free.into_iter().map(|name| build!(lifted::Show(name)));
        build!(lifted::Program([..body, ..shown], functions))
    }
}

#[test]
fn extra_results_are_combined_in_order() {
    let before =
        "(program (show (lambda f (sum b (do (show (lambda g (sum g a f))) 1)))) (show c))";
    let functions = "[(function g [a f] (sum g a f)) (function f [a b] (sum b (do (show g) 1)))]";
    let after = format!("(program [(show f) (show c) (show a) (show b) (show c)] {functions})");
    assert_eq!(lift(parse(before)), parse(&after));
}

#[translate(from => flat, entry = Expr)]
impl Evaluate {
    fn value(&mut self, expr: from::Expr) -> i32;

    fn on_value_number(value: i32) -> i32 {
        value
    }

    fn on_sum(terms: Vec<i32>) -> i32 {
        terms.into_iter().sum()
    }

    #[rule(expr)]
    fn on_value_of_others(expr: from::Expr) -> i32 {
        -(expr.to_string().len() as i32)
    }

    fn expr(&mut self, expr: from::Expr) -> flat::Expr {
        flat::Expr::number(self.value(expr))
    }
}

#[test]
fn a_method_may_give_something_that_is_no_node() {
    let expr = from::Expr::from_text("(sum 10 (sum 20 abc))", FileId(0)).unwrap();
    assert_eq!(Evaluate.expr(expr), flat::Expr::number(27));
}
