//! Passes: defaults, rules, overrides, state, failure and spans.

use crate::languages::{parse, plain, resolved, surface};
use nanopass::{Diagnostic, Span, Symbol, embed, pass, translate};

#[derive(Default)]
struct RemoveTwice;

/// Writes `twice` as a sum.
#[pass(surface => plain)]
impl RemoveTwice {
    fn on_twice(operand: plain::Expr) -> plain::Expr {
        plain::Expr::sum(vec![operand.clone(), operand, plain::Expr::number(0)])
    }
}

#[derive(Default)]
struct Resolve {
    scope: Vec<Symbol>,
}

/// Numbers the variables.
#[pass(plain => resolved, error = Diagnostic, drops(notes))]
impl Resolve {
    fn expr(&mut self, expr: plain::Expr) -> Result<resolved::Expr, Diagnostic> {
        let depth = self.scope.len();
        let result = self.default_expr(expr);
        self.scope.truncate(depth);
        result
    }

    /// Reached for the names in a `let` only, since the rule below asks for its name untranslated.
    fn on_symbol(&mut self, name: Symbol) -> u32 {
        self.scope.push(name);
        self.scope.len() as u32 - 1
    }

    fn on_variable(&self, name: plain::Symbol, span: Span) -> Result<resolved::Expr, Diagnostic> {
        let index = self.scope.iter().rposition(|&bound| bound == name);
        let index = index.ok_or_else(|| Diagnostic::error(span, format!("`{name}` is unbound")))?;
        Ok(resolved::Expr::slot(index as u32))
    }
}

pub(crate) const PASSES: [nanopass::Pass; 2] = [REMOVE_TWICE, RESOLVE];

#[test]
fn defaults_reach_through_every_shape() {
    let before = "(program [] (let [[x (twice 1)]] (stop (sum (twice x)) true)))";
    let after = "(program [] (let [[x (sum 1 1 0)]] (stop (sum (sum x x 0)) true)))";
    assert_eq!(remove_twice(parse(before)), parse(after));
}

#[test]
fn an_override_carries_state_round_the_default() {
    let before = "(program [] (sum (let [[x 1] [y x]] y) (let [[y 2]] y)))";
    let after = "(program (sum (let [[0 1] [1 (slot 0)]] (slot 1)) (let [[0 2]] (slot 0))))";
    assert_eq!(resolve(parse(before)), Ok(parse(after)));
}

#[test]
fn a_rule_fails_with_the_span_that_earlier_passes_kept() {
    let text = "(program [] (sum (let [[x 1]] x) (twice lost)))";
    let error = resolve(remove_twice(parse(text))).unwrap_err();
    assert_eq!((&*error.message, &text[error.span().bytes()]), ("`lost` is unbound", "lost"));
}

#[test]
fn new_nodes_get_the_span_of_the_node_that_they_replace() {
    struct Spans(Vec<Span>);

    impl plain::Visit<'_> for Spans {
        fn visit_expr(&mut self, expr: &plain::Expr) {
            self.0.push(expr.span);
            plain::walk_expr(self, expr);
        }
    }

    let text = "(program [] (twice 7))";
    let mut spans = Spans(Vec::new());
    plain::Visit::visit_program(&mut spans, &remove_twice(parse(text)));
    let sources: Vec<&str> = spans.0.iter().map(|span| &text[span.bytes()]).collect();
    assert_eq!(sources, ["(twice 7)", "7", "7", "(twice 7)"]);
}

#[test]
fn a_visitor_changes_a_tree_in_place() {
    struct Increment;

    impl plain::VisitMut for Increment {
        fn visit_expr(&mut self, expr: &mut plain::Expr) {
            match &mut *expr.form {
                plain::ExprForm::Number { value } => *value += 1,
                _ => plain::walk_expr_mut(self, expr),
            }
        }
    }

    let mut program = parse("(program [] (let [[x 1]] (stop 2 false)))");
    plain::VisitMut::visit_program(&mut Increment, &mut program);
    assert_eq!(program, parse("(program [] (let [[x 2]] (stop 3 false)))"));
}

#[test]
fn a_rule_reaches_a_nonterminal_that_both_languages_share() {
    struct Shout;

    #[translate(surface => plain)]
    impl Shout {
        fn on_note(text: String) -> plain::Note {
            surface::Note::new(text.to_uppercase(), Some('!'))
        }

        fn on_twice(operand: plain::Expr) -> plain::Expr {
            operand
        }
    }

    let shouted = Shout.program(parse(r#"(program [(note "hi" #none)] 1)"#));
    assert_eq!(shouted, parse(r#"(program [(note "HI" '!')] 1)"#));
}

#[test]
fn a_tree_embeds_in_a_language_that_has_its_forms() {
    let narrow: plain::Program = parse("(program [] (sum 1 x))");
    assert_eq!(embed::<surface::Program>(&narrow), Ok(parse("(program [] (sum 1 x))")));
    assert!(embed::<plain::Program>(&parse::<surface::Program>("(program [] (twice 1))")).is_err());
}

#[test]
fn a_very_deep_tree_goes_through_a_pass_and_prints_in_linear_space() {
    const DEPTH: usize = 100_000;
    let text = format!("(program [] {}1{})", "(sum ".repeat(DEPTH), ")".repeat(DEPTH));
    let printed = nanopass::with_deep_stack(|| remove_twice(parse(&text)).to_string());
    assert_eq!(printed.matches("(sum").count(), DEPTH);
    assert!(printed.len() < 100 * DEPTH);
}
