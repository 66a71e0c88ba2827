//! The self-check: a few tiny programs that tell a difference in convention from a bug.

use super::judge::{Defect, Kind, Verdict};
use super::reference::{Behaviour, Case, Reference};
use super::{Harness, Origin, Trial, extension};
use crate::Language;
use crate::generate::{Feature, Features};
use nanopass::Diagnostic;

/// How the other compiler differs from ours without being wrong.
#[derive(Clone, Default)]
pub(crate) struct Conventions {
    pub ignores_white_space: bool,
    /// What it prints before and after what the program does, without white space.
    prefix: Vec<u8>,
    suffix: Vec<u8>,
    /// The features whose meaning it does not share.
    pub(super) differences: Features,
    /// A sentence on each difference that was found.
    pub notes: Vec<String>,
}

/// The headings of `main` and of `say`, in one edition's notation for types.
struct Notation {
    feature: Feature,
    main: &'static str,
    say: &'static str,
}

const NOTATIONS: [Notation; 3] = [
    Notation {
        feature: Feature::Signatures,
        main: "main() :: -> Void",
        say: "say(x) :: Int -> Int",
    },
    Notation { feature: Feature::InlineTypes, main: "main() : Void", say: "say(x : Int) : Int" },
    Notation { feature: Feature::Inference, main: "main()", say: "say(x)" },
];

/// A question that the course leaves open.
struct Probe {
    feature: Feature,
    /// What a compiler with another answer does.
    difference: &'static str,
    /// The body of `main`. It may call `say`, which prints its argument and gives it back.
    body: &'static str,
    /// The only other output that is a convention, if not just any is.
    alternative: Option<&'static str>,
}

const PROBES: [Probe; 6] = [
    Probe {
        feature: Feature::EvaluationOrder,
        difference: "evaluates operands or arguments in another order",
        body: "var t = (say(1), say(2)); var xs = say(3) : say(4) : []; \
               print(second(say(5) + say(6), say(7))); print(second(0, t.fst + xs.hd));",
        alternative: None,
    },
    Probe {
        feature: Feature::EvaluationOrder,
        difference: "evaluates both operands of `&&` or `||`",
        body: "if (say(1) > 5 && say(2) > 5) { print(3); } if (say(4) < 5 || say(5) < 5) { print(6); }",
        alternative: None,
    },
    Probe {
        feature: Feature::NegativeDivision,
        difference: "rounds the division of negative numbers otherwise",
        body: "Int n = -7; print(n / 2); print(n % 2); print(-7 / 2); print(-7 % 2); print(7 % (-2));",
        alternative: None,
    },
    Probe {
        feature: Feature::Overflow,
        difference: "does not wrap at 32 bits",
        body: "Int n = 2147483647; print(n + 1); if (2147483647 + 1 > 0) { print(1); }",
        alternative: None,
    },
    Probe {
        feature: Feature::Overloading,
        difference: "prints truths, lists or tuples in another form",
        body: "print(True); print(1 : 2 : []); print((3, 'c')); print('a' : 'b' : []);",
        alternative: None,
    },
    Probe {
        feature: Feature::Mutation,
        difference: "copies tuples instead of sharing them",
        body: "(Int, Int) t = (1, 2); (Int, Int) u = t; u.fst = 3; print(t.fst); print(u.fst);",
        alternative: Some("13"),
    },
];

impl Conventions {
    /// Whether `output` is what a program with this `behaviour` should print.
    pub(super) fn agree(&self, behaviour: &Behaviour, output: &[u8]) -> bool {
        let tidy =
            |bytes: &[u8]| if self.ignores_white_space { squeezed(bytes) } else { bytes.to_vec() };
        let (expected, found) =
            ([&self.prefix[..], &tidy(&behaviour.output)].concat(), tidy(output));
        found.strip_prefix(&*expected).is_some_and(|rest| behaviour.faults || rest == self.suffix)
    }
}

impl Harness<'_> {
    /// Learns the conventions, and leaves the features that differ out of generated programs. Gives the
    /// trial of the simplest program, if even that fails. Files may use any feature, so if there are
    /// any, all are probed.
    pub(crate) fn check_conventions(
        &mut self,
        has_files: bool,
    ) -> Result<Option<Trial>, Diagnostic> {
        let reference = Reference::new(self.splc);
        let is_spl = matches!(self.language, Language::Spl | Language::MySpl);
        let mut notations = Vec::from_iter(&NOTATIONS[..if is_spl { NOTATIONS.len() } else { 1 }]);
        // The one that is asked for comes first.
        let wanted = notations.iter().position(|notation| self.features.has(notation.feature));
        notations[..=wanted.unwrap_or(0)].rotate_right(1);

        let mut first_failure = None;
        for (position, notation) in notations.iter().enumerate() {
            let case = self.case(simplest(self.language, notation));
            let verdict = self.try_case(&reference, &case)?;
            let is_refused = verdict.defect().is_some_and(|defect| defect.kind == Kind::Refused);
            if verdict.defect().is_none_or(|defect| self.learn_layout(defect)) {
                self.learn_notation(&notations[..position], notation);
                if is_spl {
                    self.probe(&reference, notation, has_files)?;
                }
                return Ok(None);
            }
            let trial = Trial { origin: Origin::File(case.clone()), case, verdict };
            if !is_refused {
                return Ok(Some(trial));
            }
            first_failure.get_or_insert(trial);
        }
        Ok(first_failure)
    }

    /// Gives whether all that is wrong with the simplest program is what stands around its numbers.
    fn learn_layout(&mut self, defect: &Defect) -> bool {
        let (Kind::WrongOutput, Some((ours, theirs))) = (defect.kind, &defect.outputs) else {
            return false;
        };
        let (ours, theirs) = (squeezed(ours), squeezed(theirs));
        let Some(start) = theirs.windows(ours.len()).position(|it| it == ours) else {
            return false;
        };
        let conventions = &mut self.conventions;
        (conventions.prefix, conventions.suffix) =
            (theirs[..start].into(), theirs[start + ours.len()..].into());
        for (extra, place) in [(&conventions.prefix, "before"), (&conventions.suffix, "after")] {
            let extra = String::from_utf8_lossy(extra);
            let note = format!(
                "it prints {extra:?} {place} the program's own output, so that is expected"
            );
            conventions.notes.extend((!extra.is_empty()).then_some(note));
        }
        if !std::mem::replace(&mut conventions.ignores_white_space, true) {
            conventions
                .notes
                .push("it lays out its output otherwise, so white space is ignored".into());
        }
        true
    }

    fn learn_notation(&mut self, refused: &[&Notation], taken: &Notation) {
        for Notation { feature, main, .. } in refused {
            self.features = self.features.without(*feature).with(taken.feature);
            let note =
                format!("it refuses `{main}`, so programs are written as in `{}`", taken.say);
            self.conventions.notes.push(note);
        }
    }

    fn probe(
        &mut self,
        reference: &Reference,
        notation: &Notation,
        all: bool,
    ) -> Result<(), Diagnostic> {
        let Notation { main, say, .. } = notation;
        let wanted = self.features;
        for probe in PROBES.iter().filter(|probe| all || wanted.has(probe.feature)) {
            let Probe { feature, difference, body, alternative } = probe;
            let helpers = [
                ("say(", format!("{say} {{ print(x); return x; }}\n")),
                ("second(", "second(x, y) { return y; }\n".to_owned()),
            ];
            let helpers =
                helpers.into_iter().filter(|(call, _)| body.contains(call)).map(|it| it.1);
            let case =
                self.case(format!("{}{main} {{ {body} return; }}\n", String::from_iter(helpers)));
            let verdict = self.try_case(reference, &case)?;
            let Some(Defect { kind: Kind::WrongOutput, outputs: Some((_, theirs)), .. }) =
                verdict.defect()
            else {
                continue;
            };
            let Conventions { prefix, suffix, differences, notes, .. } = &mut self.conventions;
            if alternative
                .is_none_or(|it| squeezed(theirs) == [prefix, it.as_bytes(), suffix].concat())
            {
                (*differences, self.features) =
                    (differences.with(*feature), self.features.without(*feature));
                notes.push(format!("it {difference}, so the feature `{feature}` is left out"));
            }
        }
        Ok(())
    }

    fn case(&self, text: String) -> Case {
        let path = format!("self-check.{}", extension(self.language)).into();
        Case { language: self.language, path, is_saved: false, text, input: Vec::new() }
    }

    fn try_case(&self, reference: &Reference, case: &Case) -> Result<Verdict, Diagnostic> {
        self.judge(case, &reference.expect(case, u64::MAX)?)
    }
}

/// A program that prints two numbers, which are unlikely to be printed by accident.
fn simplest(language: Language, notation: &Notation) -> String {
    let printing = "    print(4071);\n    print(5938);\n";
    match language {
        Language::Splb => format!("int main() {{\n{printing}    return 0;\n}}\n"),
        Language::Spiral => "(program (import std) (println 4071) (println 5938))\n".to_owned(),
        Language::Lang0 => printing.replace(' ', ""),
        _ => format!("{} {{\n{printing}    return;\n}}\n", notation.main),
    }
}

fn squeezed(bytes: &[u8]) -> Vec<u8> {
    bytes.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).collect()
}
