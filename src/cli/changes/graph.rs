//! The control-flow graph of one function, read off its text.

use nanopass::{Term, TermKind};
use rustc_hash::FxHashMap;

/// A basic block.
pub struct Block {
    /// Its heading, then its instructions.
    pub text: String,
    /// Where it starts in its function's text, if it is a run of lines of that.
    pub first_line: Option<usize>,
    /// The blocks that it can go to. Of two, the first is taken if the test passes.
    pub successors: Vec<usize>,
}

/// A block starts at a line that ends in `:`, and its last line names its successors.
pub fn of_ssa(text: &str) -> Vec<Block> {
    let lines: Vec<_> = text.lines().enumerate().skip(1).filter(|&(_, line)| line != "}").collect();
    let runs: Vec<_> = lines.chunk_by(|_, (_, next)| !next.ends_with(':')).collect();
    let labels = number(runs.iter().map(|run| words(run[0].1).next().unwrap_or("")));
    let block = |run: &&[(usize, &str)]| {
        let exit = words(run[run.len() - 1].1);
        of_lines(run, exit.filter_map(|word| labels.get(word).copied()).collect())
    };
    runs.iter().map(block).collect()
}

/// A block of SSM code starts at a label or after a jump, and may run on into the next.
pub fn of_assembly(text: &str) -> Vec<Block> {
    let ends_block = |line: &str| {
        let words: Vec<_> = words(line).collect();
        matches!(words[..], ["bra" | "brt" | "brf", _] | ["ret" | "halt"] | ["str", "PC"])
    };
    let lines: Vec<_> = text.lines().enumerate().collect();
    let runs: Vec<_> =
        lines.chunk_by(|(_, line), (_, next)| !ends_block(line) && !next.ends_with(':')).collect();
    let labels = number(runs.iter().map(|run| run[0].1.strip_suffix(':').unwrap_or("")));
    let block = |(index, run): (usize, &&[(usize, &str)])| {
        let (last, next) = (run[run.len() - 1].1, Some(index + 1).filter(|&it| it < runs.len()));
        let target = |label: &str| labels.get(label).copied();
        let successors = match words(last).collect::<Vec<_>>()[..] {
            ["bra", label] => [target(label), None],
            ["brt", label] => [target(label), next],
            ["brf", label] => [next, target(label)],
            _ => [next.filter(|_| !ends_block(last)), None],
        };
        of_lines(run, successors.into_iter().flatten().collect())
    };
    runs.iter().enumerate().map(block).collect()
}

/// A block is a `block` or `basic-block` form with a label first, then statements and an exit.
pub fn of_tree(function: &Term) -> Vec<Block> {
    let holders = function.children().iter().chain([function]);
    let blocks: Vec<_> = holders.flat_map(Term::children).filter_map(block_parts).collect();
    let labels = number(blocks.iter().map(|(label, ..)| label.to_string()));
    let block = |(label, statements, exit): &(&Term, &[Term], &Term)| {
        let lines = statements.iter().chain([*exit]).map(|term| format!("\n{term}"));
        let atoms = exit.children().iter().filter(|field| field.children().is_empty());
        Block {
            text: format!("{label}:{}", lines.collect::<String>().replace('\n', "\n  ")),
            first_line: None,
            successors: atoms.filter_map(|atom| labels.get(&atom.to_string()).copied()).collect(),
        }
    };
    blocks.iter().map(block).collect()
}

fn block_parts(term: &Term) -> Option<(&Term, &[Term], &Term)> {
    let TermKind::Form(head, fields) = &term.kind else { return None };
    let [label, .., Term { kind: TermKind::List(statements), .. }, exit] = &fields[..] else {
        return None;
    };
    head.as_str().ends_with("block").then_some((label, statements, exit))
}

fn of_lines(run: &[(usize, &str)], successors: Vec<usize>) -> Block {
    let lines: Vec<_> = run.iter().map(|&(_, line)| line).collect();
    Block { text: lines.join("\n"), first_line: Some(run[0].0), successors }
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split([' ', ',', ':', '(', ')']).filter(|word| !word.is_empty())
}

fn number<T: Eq + std::hash::Hash>(labels: impl Iterator<Item = T>) -> FxHashMap<T, usize> {
    labels.zip(0..).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn successors(blocks: Vec<Block>) -> Vec<Vec<usize>> {
        blocks.into_iter().map(|block| block.successors).collect()
    }

    #[test]
    fn one_loop_reads_alike_in_every_kind_of_text() {
        let expected = [vec![1], vec![1, 2], vec![]];
        let ssa = "user function f {\nb0:\n jump b1(0)\nb1(%0):\n branch %0, b1(1), b2\nb2:\n return 0\n}";
        assert_eq!(successors(of_ssa(ssa)), expected);
        assert_eq!(successors(of_assembly("f:\n ldc 0\nagain:\n brt again\n ret")), expected);
        let tree = "(function f user [] (graph (basic-block a#1 [] (jump b#2))
            (basic-block b#2 [] (branch x#4 b#2 c#3)) (basic-block c#3 [] (return 0))))";
        assert_eq!(successors(of_tree(&Term::parse(tree, Default::default()).unwrap())), expected);
    }
}
