//! One rule: its two sides, and whether they agree.

use super::node::{Folding, Node, Operators};
use egg::{ENodeOrVar, Id, Pattern, PatternAst, Rewrite, Var};
use std::fmt;
use std::sync::OnceLock;

/// Words at which arithmetic wraps, changes sign, rounds, or runs out of bits. The plainest come
/// first, so that a counterexample is easy to follow.
#[rustfmt::skip]
pub(super) const EDGES: [i32; 20] = [
    0, 1, -1, 2, -2, 3, -3, 7, 31, 32, 33, 255, 46_341, 65_536, 0x5555_5555, 1 << 30,
    i32::MAX - 1, i32::MAX, i32::MIN + 1, i32::MIN,
];

/// The most combinations of words that one rule is tried on.
const MAX_TRIALS: u64 = 1 << 18;

pub(super) struct Equation {
    pub name: String,
    pub left: Side,
    pub right: Side,
    /// A program needs few of the rules, so each is compiled when a search first does.
    rewrite: OnceLock<Rewrite<Node, Folding>>,
}

pub(super) struct Side {
    pub pattern: PatternAst<Node>,
    pub operators: Operators,
}

/// Words for the variables, with which the sides differ.
pub(super) struct Counterexample {
    bindings: Vec<(Var, i32)>,
    left: i32,
    right: Option<i32>,
}

impl Equation {
    pub(super) fn parse(name: &str, left: &str, right: &str) -> Result<Equation, String> {
        let (left, right) = (Side::parse(left)?, Side::parse(right)?);
        if let Some(unbound) = right.variables().find(|&it| left.variables().all(|own| own != it)) {
            return Err(format!("`{unbound}` is not on the left side"));
        }
        Ok(Equation { name: name.to_owned(), left, right, rewrite: OnceLock::new() })
    }

    pub(super) fn rewrite(&self) -> &Rewrite<Node, Folding> {
        self.rewrite.get_or_init(|| {
            let [left, right] =
                [&self.left, &self.right].map(|it| Pattern::new(it.pattern.clone()));
            Rewrite::new(&self.name, left, right).expect("the left side binds every variable")
        })
    }

    /// Each variable, once.
    pub(super) fn variables(&self) -> Vec<Var> {
        let mut variables = Vec::new();
        for variable in self.left.variables() {
            if !variables.contains(&variable) {
                variables.push(variable);
            }
        }
        variables
    }

    /// Tries the [`EDGES`], and the rule's own constants with their neighbours. This finds the usual
    /// mistakes, but proves nothing.
    pub(super) fn try_on_edges(&self) -> Result<(), Counterexample> {
        let mut words = EDGES.to_vec();
        for part in self.left.pattern.iter().chain(&self.right.pattern) {
            if let &ENodeOrVar::ENode(Node::Word(word)) = part {
                let near = [word, word.wrapping_sub(1), word.wrapping_add(1), word.wrapping_neg()];
                words.extend(near.into_iter().filter(|it| !EDGES.contains(it)));
            }
        }
        self.try_on(&words, |node, child| node.evaluate(child))
    }

    /// Compares the sides with each combination of `words` for the variables, or with a fixed sample
    /// if there are too many. `meaning` gives the value of a node from those of its children.
    pub(super) fn try_on(&self, words: &[i32], meaning: Meaning) -> Result<(), Counterexample> {
        let mut bindings: Vec<_> = self.variables().into_iter().map(|it| (it, 0)).collect();
        let base = words.len() as u64;
        let combinations = base.saturating_pow(bindings.len() as u32);
        for trial in 0..combinations.min(MAX_TRIALS) {
            // The digits of a number in that base choose the words.
            let mut digits = trial;
            for (_, word) in &mut bindings {
                if combinations > MAX_TRIALS {
                    digits = scrambled(digits);
                }
                *word = words[(digits % base) as usize];
                digits /= base;
            }
            let [left, right] = [&self.left, &self.right]
                .map(|side| side.evaluate(side.pattern.root(), &bindings, meaning));
            // No tree divides by zero, so the rule is never used where its left side would.
            if let Some(left) = left.filter(|&left| Some(left) != right) {
                return Err(Counterexample { bindings, left, right });
            }
        }
        Ok(())
    }
}

pub(super) type Meaning = fn(&Node, &dyn Fn(Id) -> Option<i32>) -> Option<i32>;

/// The mixing step of the SplitMix64 generator.
fn scrambled(number: u64) -> u64 {
    let mixed = (number ^ (number >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    mixed ^ (mixed >> 31)
}

impl Side {
    fn parse(text: &str) -> Result<Side, String> {
        let pattern = text.parse::<PatternAst<Node>>().map_err(|error| error.to_string())?;
        let operators = pattern.iter().map(|part| node(part).operator()).collect();
        Ok(Side { pattern, operators })
    }

    /// The variables, as often as they occur.
    pub(super) fn variables(&self) -> impl Iterator<Item = Var> {
        self.pattern.iter().filter_map(|part| match part {
            ENodeOrVar::Var(variable) => Some(*variable),
            ENodeOrVar::ENode(_) => None,
        })
    }

    /// The part at `id`, with a leaf for a variable.
    pub(super) fn node(&self, id: Id) -> &Node {
        node(&self.pattern[id])
    }

    /// All parts, with leaves for the variables.
    pub(super) fn nodes(&self) -> impl Iterator<Item = &Node> {
        self.pattern.iter().map(node)
    }

    fn evaluate(&self, id: Id, bindings: &[(Var, i32)], meaning: Meaning) -> Option<i32> {
        match &self.pattern[id] {
            ENodeOrVar::ENode(node) => meaning(node, &|id| self.evaluate(id, bindings, meaning)),
            ENodeOrVar::Var(variable) => {
                bindings.iter().find(|it| it.0 == *variable).map(|it| it.1)
            }
        }
    }
}

fn node(part: &ENodeOrVar<Node>) -> &Node {
    match part {
        ENodeOrVar::ENode(node) => node,
        ENodeOrVar::Var(_) => &Node::Leaf(0),
    }
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, (variable, word)) in self.bindings.iter().enumerate() {
            write!(f, "{}{variable} = {word}, ", if index == 0 { "with " } else { "" })?;
        }
        write!(f, "the left side is {} and the right side ", self.left)?;
        match self.right {
            Some(word) => write!(f, "is {word}"),
            None => write!(f, "divides by zero"),
        }
    }
}
