//! Shrinks a program on which the other compiler fails.
//!
//! The smaller program must be as fair a test as the first. Otherwise a bug would shrink into a mere
//! difference, such as `-1 / 2`, or into syntax that their parser never claimed to know.

use super::judge::Defect;
use super::reference::{Case, Expected, Reference};
use super::{Harness, Kind, Origin, Sample, samples};
use crate::generate::Features;
use nanopass::Diagnostic;
use nanopass_workbench::check::{reduce, simplest, tokens};
use rustc_hash::FxHashSet;
use std::time::{Duration, Instant};

/// Many edits make a loop endless, so a smaller program gets little more than the steps of the first.
const SPARE_STEPS: u64 = 10_000;

/// While a hang is being shrunk, a compilation gets no longer than this.
const BRIEF_TIMEOUT: Duration = Duration::from_secs(2);

/// The [kinds](kind) of token that stand for many.
pub(super) const NAME: &str = "x";
pub(super) const LITERAL: &str = "0";

/// The words that are not names, at least in some dialect.
const KEYWORDS: [&str; 15] = [
    "if", "else", "while", "return", "var", "let", "in", "class", "new", "delete", "hd", "tl",
    "fst", "snd", "true",
];

/// A program that shows a failure.
pub(crate) struct Specimen {
    pub case: Case,
    pub defect: Defect,
    /// Whether more time might have made it smaller.
    pub is_unfinished: bool,
}

impl Harness<'_> {
    /// The smallest program with the same symptom that can be found in time.
    pub(super) fn shrink(
        &self,
        reference: &Reference,
        origin: &Origin,
        defect: &Defect,
    ) -> Result<Specimen, Diagnostic> {
        let Sample { case, expected, tree } = self.sample(reference, origin)?;
        let (started, symptom) = (Instant::now(), defect.symptom());
        let mut hasty = self.clone();
        if defect.kind == Kind::Hung {
            hasty.contender.timeout = self.contender.timeout.min(BRIEF_TIMEOUT);
        }
        let standard = Standard::of(&case, &expected, self.features);
        let failure = |harness: &Harness, text: &str| {
            let smaller = case.with_text(text);
            let expected = reference.expect(&smaller, standard.max_steps).ok()?;
            let verdict =
                standard.admits(&expected).then(|| harness.judge(&smaller, &expected))?.ok()?;
            verdict.defect().filter(|it| it.symptom() == symptom).map(|it| (smaller, it.clone()))
        };
        let has_time = || started.elapsed() < self.shrink_time;
        let still_fails = |text: &str| has_time() && failure(&hasty, text).is_some();

        let mut best =
            tree.map_or(case.text.clone(), |it| simplest(it, |it| still_fails(&it.text)).text);
        let known = &neighbours(&case.text) | &neighbours(&best);
        let text = reduce(&best.clone(), |text| {
            // There is always time for a better layout.
            let passes = match has_time() {
                true => neighbours(text).is_subset(&known) && still_fails(text),
                false => tokens(text).eq(tokens(&best)),
            };
            if passes {
                text.clone_into(&mut best);
            }
            passes
        });
        let is_unfinished = !has_time();
        let (case, defect) = failure(self, &text).unwrap_or((case.clone(), defect.clone()));
        Ok(Specimen { case, defect, is_unfinished })
    }
}

/// What a smaller program must share with the first.
struct Standard<'a> {
    expected: &'a Expected,
    /// What it may rely on.
    features: Features,
    max_steps: u64,
}

impl<'a> Standard<'a> {
    fn of(case: &Case, expected: &'a Expected, features: Features) -> Standard<'a> {
        let features = samples::allowances(case.language, features);
        let Expected::Run(behaviour) = expected else {
            return Standard { expected, features, max_steps: 0 };
        };
        let features = behaviour.relies_on(features).fold(features, Features::with);
        Standard { expected, features, max_steps: 2 * behaviour.steps + SPARE_STEPS }
    }

    fn admits(&self, smaller: &Expected) -> bool {
        match (self.expected, smaller) {
            (Expected::Run(old), Expected::Run(new)) => {
                (old.faults || !new.faults) && new.relies_on(self.features).next().is_none()
            }
            (Expected::Refusal(old), Expected::Refusal(new)) => old == new,
            _ => false,
        }
    }
}

/// The kinds of token that stand next to each other in `text`, apart from those that every grammar
/// allows. An edit that makes no new such pair hardly ever leaves the grammar that the text keeps to.
fn neighbours(text: &str) -> FxHashSet<[String; 2]> {
    let is_operator = |kind: &str| kind.starts_with(|it| "+-*/%^<>=!&|:".contains(it));
    let is_usual = |[left, right]: &[String; 2]| {
        let wants_operand = is_operator(left) || matches!(&**left, "(" | "," | "return");
        let follows_operand = is_operator(right) || matches!(&**right, ")" | "," | ";");
        wants_operand && matches!(&**right, NAME | LITERAL | "(")
            || follows_operand && matches!(&**left, NAME | LITERAL | ")")
            || matches!((&**left, &**right), ("{" | ";" | "}", NAME | "return"))
    };
    let kinds = Vec::from_iter(tokens(text).map(kind));
    kinds.array_windows().filter(|pair| !is_usual(pair)).cloned().collect()
}

/// A keyword or a symbol is a kind of its own.
pub(super) fn kind(token: String) -> String {
    match token.chars().next() {
        _ if KEYWORDS.contains(&&*token) => token,
        Some('0'..='9' | '\'') => LITERAL.to_owned(),
        Some(first) if first.is_alphabetic() || first == '_' => NAME.to_owned(),
        _ => token,
    }
}

#[cfg(test)]
mod tests {
    use super::neighbours;

    #[test]
    fn an_edit_may_simplify_operands_but_bring_no_new_syntax() {
        let known = neighbours("f() { [Int] x = g(y) % (2) : []; if (x.hd > 0) { g(1); } }");
        let is_allowed = |body| neighbours(&format!("f() {{ {body} }}")).is_subset(&known);
        assert!(is_allowed("[Int] x = 1 % y : [];"));
        for body in ["[Int] x = [0];", "if (x) g(1);", "x = g(y).hd;", ""] {
            assert!(!is_allowed(body), "{body}");
        }
    }
}
