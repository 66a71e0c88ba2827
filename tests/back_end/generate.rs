//! Random programs in SSA text, with any shape of control flow, irreducible loops included.
//!
//! A word is either a number or the address of a cell that holds a number and another cell.
//! Addresses differ between targets, so they are never printed or compared.

use proptest::prelude::*;
use proptest::test_runner::TestRng;

/// How many calls and backward jumps a program makes before it stops itself.
const FUEL: u32 = 150;

const OPERATORS: [&str; 16] = [
    "add", "sub", "mul", "and", "or", "xor", "shl", "shr", "eq", "ne", "lt", "le", "gt", "ge",
    "add", "sub",
];

/// Awkward names for functions: registers, mnemonics, and those that the back end has a use for.
const NAMES: [&str; 6] = ["R5", "halt", "refill", "|two words|", "two_words", "halt_1"];

pub(super) fn programs() -> impl Strategy<Value = String> {
    Just(()).prop_perturb(|(), rng| Generator::new(rng).program())
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Number,
    Cell,
}

struct Signature {
    parameters: Vec<Kind>,
    /// Whether callers may use the result, which is a number.
    is_useful: bool,
}

struct Block {
    parameters: Vec<Kind>,
    /// The blocks that are to dominate it, ending with its parent.
    ancestors: Vec<usize>,
    /// The values that exist at its end.
    scope: Vec<(String, Kind)>,
}

struct Generator {
    rng: TestRng,
    text: String,
    signatures: Vec<Signature>,
    scope: Vec<(String, Kind)>,
    values: usize,
}

impl Generator {
    fn new(rng: TestRng) -> Generator {
        Generator { rng, text: String::new(), signatures: Vec::new(), scope: Vec::new(), values: 0 }
    }

    fn program(mut self) -> String {
        for _ in 0..=self.below(NAMES.len()) {
            let signature = Signature { parameters: self.kinds(), is_useful: self.below(3) > 0 };
            self.signatures.push(signature);
        }
        let escaping = self.signatures.iter().zip(NAMES).filter(|(each, _)| each.is_useful);
        let table: Vec<_> = escaping.map(|(_, name)| name).collect();
        self.text = format!(
            "(statics [fuel n0 n1 n2 n3 cell] [] [(record ring 7 ring) (record table {})] [])\n\
             user function $start {{\nentry:\n",
            table.join(" ")
        );
        self.line(format!("(write fuel) {FUEL}"));
        self.line("(write cell) @ring".to_owned());
        for _ in 0..4 {
            (0..4).for_each(|_| self.instruction());
            self.call(0);
        }
        self.line("return 0\n}".to_owned());
        (0..self.signatures.len()).for_each(|function| self.function(function));
        self.text
    }

    fn function(&mut self, function: usize) {
        let parameters = self.signatures[function].parameters.clone();
        let mut blocks = vec![Block { parameters, ancestors: Vec::new(), scope: Vec::new() }];
        for index in 1..=self.below(8) {
            let parent = index - 1 - self.below(index.min(3));
            let ancestors = [&blocks[parent].ancestors[..], &[parent]].concat();
            blocks.push(Block { parameters: self.kinds(), ancestors, scope: Vec::new() });
        }
        self.text += &format!("user function {} {{\n", NAMES[function]);
        for index in 0..blocks.len() {
            let parent = blocks[index].ancestors.last();
            self.scope = parent.map_or(Vec::new(), |&parent| blocks[parent].scope.clone());
            let parameters: Vec<_> =
                blocks[index].parameters.iter().map(|&kind| self.fresh(kind)).collect();
            self.text += &format!("{}:\n", with_arguments(index, &parameters));
            if index == 0 {
                self.burn_fuel();
            }
            (0..self.below(7)).for_each(|_| self.instruction());
            self.terminator(function, index, &blocks);
            blocks[index].scope = self.scope.clone();
        }
        self.text += "}\n";
    }

    fn terminator(&mut self, function: usize, from: usize, blocks: &[Block]) {
        let can_reach = |block: &Block| {
            block
                .ancestors
                .last()
                .is_some_and(|parent| *parent == from || blocks[from].ancestors.contains(parent))
        };
        let targets: Vec<_> = (0..blocks.len()).filter(|&to| can_reach(&blocks[to])).collect();
        let has_children = blocks.iter().any(|block| block.ancestors.last() == Some(&from));
        if targets.is_empty() || !has_children && self.below(2) == 0 {
            let callee = self.below(self.signatures.len());
            let agrees = self.signatures[callee].is_useful == self.signatures[function].is_useful;
            let text = match self.below(3) {
                0 if agrees => format!("tail-call {}", self.call_operands(callee)),
                _ => format!("return {}", self.operand(Kind::Number)),
            };
            return self.line(text);
        }
        let chosen: Vec<_> =
            (0..=self.below(4).min(1)).map(|_| targets[self.below(targets.len())]).collect();
        if chosen.iter().any(|&to| to <= from) {
            self.burn_fuel();
        }
        let edges: Vec<_> = chosen
            .iter()
            .map(|&to| with_arguments(to, &self.operands(&blocks[to].parameters)))
            .collect();
        let text = match &edges[..] {
            [then, otherwise] => format!("branch {}, {then}, {otherwise}", self.test()),
            _ => format!("jump {}", edges[0]),
        };
        self.line(text);
    }

    fn test(&mut self) -> String {
        let (left, right) = (self.operand(Kind::Number), self.operand(Kind::Number));
        let operator = ["eq", "ne", "lt", "and"][self.below(4)];
        self.define(Kind::Number, format!("{operator} {left}, {right}"))
    }

    fn instruction(&mut self) {
        let (number, other) = (self.operand(Kind::Number), self.operand(Kind::Number));
        let (cell, global) = (self.operand(Kind::Cell), self.below(4));
        let (kind, text) = match self.below(24) {
            0 => (Kind::Number, format!("{} {number}", ["neg", "not"][global % 2])),
            1 => (Kind::Number, format!("{} {number}, {}", ["div", "rem"][global % 2], 2 + global)),
            2..=4 => (Kind::Cell, format!("allocate {number}, {cell}")),
            5..=7 => (Kind::Number, format!("(load 0) {cell}")),
            8..=9 => (Kind::Cell, format!("(load 1) {cell}")),
            10 => (Kind::Number, format!("(read n{global})")),
            11 => (Kind::Cell, "(read cell)".to_owned()),
            12 => return self.line(format!("(write n{global}) {number}")),
            13 => return self.line(format!("(write cell) {cell}")),
            14 => return self.line(format!("(store 0) {number}, {cell}")),
            15 => {
                let tail = self.operand(Kind::Cell);
                return self.line(format!("(store 1) {tail}, {cell}"));
            }
            16..=17 => return self.line(format!("print-int {number}")),
            18 => {
                let callee = self.below(self.signatures.len());
                return self.call(callee);
            }
            _ => (
                Kind::Number,
                format!("{} {number}, {other}", OPERATORS[self.below(OPERATORS.len())]),
            ),
        };
        self.define(kind, text);
    }

    fn call(&mut self, callee: usize) {
        let text = format!("call {}", self.call_operands(callee));
        if self.signatures[callee].is_useful {
            self.define(Kind::Number, text);
        } else {
            self.line(text);
        }
    }

    fn call_operands(&mut self, callee: usize) -> String {
        let function = if self.signatures[callee].is_useful && self.below(3) == 0 {
            let index = self.signatures[..callee].iter().filter(|each| each.is_useful).count();
            self.hidden(format!("(field {index}) @table"))
        } else {
            format!("@{}", NAMES[callee])
        };
        let kinds = self.signatures[callee].parameters.clone();
        [vec![function], self.operands(&kinds)].concat().join(", ")
    }

    fn burn_fuel(&mut self) {
        let fuel = self.hidden("(read fuel)".to_owned());
        let rest = self.hidden(format!("sub {fuel}, 1"));
        self.line(format!("(write fuel) {rest}"));
        self.line(format!("(require \"out of fuel\") {rest}"));
    }

    fn operands(&mut self, kinds: &[Kind]) -> Vec<String> {
        kinds.iter().map(|&kind| self.operand(kind)).collect()
    }

    /// Recent values are the likeliest, so that trees form.
    fn operand(&mut self, kind: Kind) -> String {
        let age = [0, 0, 0, 1, 1, 2, 3, 5, 8, usize::MAX][self.below(10)];
        let found = self.scope.iter().rev().filter(|(_, each)| *each == kind).nth(age);
        match (found.cloned(), kind) {
            (Some((name, _)), _) => name,
            (None, Kind::Cell) => "@ring".to_owned(),
            (None, Kind::Number) => [0, 1, 2, 3, -1, 12, i32::MIN][self.below(7)].to_string(),
        }
    }

    fn kinds(&mut self) -> Vec<Kind> {
        (0..self.below(5))
            .map(|_| [Kind::Number, Kind::Number, Kind::Cell][self.below(3)])
            .collect()
    }

    fn define(&mut self, kind: Kind, text: String) -> String {
        let name = self.fresh(kind);
        self.line(format!("{name} = {text}"));
        name
    }

    /// Defines a value that nothing else will use.
    fn hidden(&mut self, text: String) -> String {
        let name = self.define(Kind::Number, text);
        self.scope.pop();
        name
    }

    fn fresh(&mut self, kind: Kind) -> String {
        self.values += 1;
        let name = format!("%{}", self.values);
        self.scope.push((name.clone(), kind));
        name
    }

    fn line(&mut self, text: String) {
        self.text += &format!("    {text}\n");
    }

    fn below(&mut self, bound: usize) -> usize {
        self.rng.next_u32() as usize % bound
    }
}

fn with_arguments(block: usize, arguments: &[String]) -> String {
    if arguments.is_empty() {
        format!("b{block}")
    } else {
        format!("b{block}({})", arguments.join(", "))
    }
}
