//! Mistakes that a compiler must refuse.

use super::fragment::{Fragment, Role, fill, text};
use super::generator::Generator;
use super::types::Type;

/// Gives a wrong version of a fragment, if it is one to which this mistake applies.
type Mistake = fn(&mut Generator, &Fragment) -> Option<Fragment>;

const MISTAKES: &[(usize, Mistake)] = &[
    (12, Generator::wrong_type),
    (1, Generator::unknown_name),
    (2, Generator::extra_argument),
    (2, Generator::missing_result),
];

impl Generator {
    /// Makes one mistake in `program`. Its types may happen to allow that, so the caller has to check.
    pub(super) fn spoil(&mut self, program: &mut Fragment) {
        let mistake = self.random.weighted(MISTAKES);
        let parts = program.parts().enumerate();
        let choices: Vec<_> =
            parts.filter_map(|(at, part)| Some((at, mistake(self, part)?))).collect();
        if let Some(last) = choices.len().checked_sub(1) {
            let (position, wrong) = choices[self.random.within(0..=last)].clone();
            *program.part_mut(position).expect("it is one of the parts") = wrong;
        }
    }

    fn wrong_type(&mut self, part: &Fragment) -> Option<Fragment> {
        // Some compilers take a character for a number, so that is never the mistake.
        let other = match &part.role {
            Role::Expression(Type::Int | Type::Char) => Type::Bool,
            Role::Expression(type_) if type_.is_data() => Type::Int,
            _ => return None,
        };
        Some(other.simplest(self.dialect)?.with(Role::Fixed))
    }

    fn unknown_name(&mut self, part: &Fragment) -> Option<Fragment> {
        matches!(part.role, Role::Expression(_)).then(|| text("undeclared"))
    }

    fn extra_argument(&mut self, part: &Fragment) -> Option<Fragment> {
        part.has_template("$(@)").then(|| fill("$(@, 0)", part.holes.clone()))
    }

    fn missing_result(&mut self, part: &Fragment) -> Option<Fragment> {
        part.has_template("return @;\n").then(|| text("return;\n"))
    }
}
