use nanopass::pass;
use smallvec::{SmallVec, smallvec};
use splc_irs::ssm::Opcode::{self, *};
use splc_irs::ssm::Operand::{self, Number, PlusShift};
use splc_irs::ssm::{Instruction, Line, Program, Register};

/// The most instructions that a rule looks at.
const WINDOW: usize = 5;

/// The most words that are pushed only to be stored together.
const LONGEST_RUN: i32 = 16;

const MP: Operand = Operand::Register(Register::Mp);

/// Replaces short runs of instructions by fewer.
///
/// Each instruction is added to those before it, and the end is rewritten until no rule applies.
/// Nothing looks past a label.
#[pass]
pub(super) fn peephole(program: &mut Program) {
    let mut lines = Vec::with_capacity(program.lines.len());
    let mut run = Run::default();
    for line in program.lines.drain(..) {
        if let Line::Instruction(instruction) = line {
            run.push(instruction);
        } else {
            lines.extend(run.finish());
            lines.push(line);
        }
    }
    lines.extend(run.finish());
    program.lines = lines;
}

/// An opcode and its two operands, in a form that is easy to match.
type Code = (Opcode, Operand, Operand);

/// The instructions since the last label.
#[derive(Default)]
struct Run {
    codes: Vec<Code>,
    spans: Vec<nanopass::Span>,
}

impl Run {
    fn push(&mut self, Instruction { opcode, operands: [first, second], span }: Instruction) {
        self.codes.push((opcode, first, second));
        self.spans.push(span);
        if let Some((count, replacement)) = improve(&self.codes) {
            let kept = self.codes.len() - count;
            self.codes.truncate(kept);
            let span = self.spans.drain(kept..).rfold(nanopass::Span::NONE, nanopass::Span::or);
            for (opcode, first, second) in replacement {
                self.push(Instruction { opcode, operands: [first, second], span });
            }
        }
    }

    fn finish(&mut self) -> impl Iterator<Item = Line> {
        self.codes.drain(..).zip(self.spans.drain(..)).map(|((opcode, first, second), span)| {
            Line::Instruction(Instruction { opcode, operands: [first, second], span })
        })
    }
}

/// How many instructions to remove from the end, and what to put there.
type Rewrite = (usize, SmallVec<[Code; 3]>);

fn improve(codes: &[Code]) -> Option<Rewrite> {
    let codes = &codes[codes.len().saturating_sub(WINDOW)..];
    control(codes)
        .or_else(|| arithmetic(codes))
        .or_else(|| addressing(codes))
        .or_else(|| multiple_words(codes))
}

fn one(opcode: Opcode, operand: impl Into<Operand>) -> Code {
    (opcode, operand.into(), Number(0))
}

fn control(codes: &[Code]) -> Option<Rewrite> {
    let inverse = |branch| if branch == Brt { Brf } else { Brt };
    Some(match *codes {
        [.., (Bra | Ret | Halt, ..), _] | [.., (Ajs, Number(0), _)] => (1, smallvec![]),
        [.., (Ajs, Number(a), _), (Ajs, Number(b), _)] => {
            (2, smallvec![one(Ajs, a.checked_add(b)?)])
        }
        [.., (Ldc, Number(test), _), (branch @ (Brt | Brf), target, _)] => {
            let is_taken = (test != 0) == (branch == Brt);
            (2, is_taken.then_some(one(Bra, target)).into_iter().collect())
        }
        [.., (Ldc, Number(n), _), (test @ (Eq | Ne), ..), (branch @ (Brt | Brf), target, _)] => {
            let branch = if test == Eq { inverse(branch) } else { branch };
            (3, smallvec![one(Ldaa, n.wrapping_neg()), one(branch, target)])
        }
        // The word that has just failed a test is zero already.
        [
            ..,
            (Lds, Number(tested), _),
            (Brt, ..),
            (Ldc, Number(0), _),
            (Sts, Number(stored), _),
        ] if stored == tested - 1 => (2, smallvec![]),
        [.., (Eq | Ne | Lt | Le | Gt | Ge, ..), (Not, ..), (branch @ (Brt | Brf), target, _)] => {
            (2, smallvec![one(inverse(branch), target)])
        }
        _ => return None,
    })
}

fn arithmetic(codes: &[Code]) -> Option<Rewrite> {
    Some(match *codes {
        [.., (Ldaa, Number(0), _)] => (1, smallvec![]),
        [.., (Ldc, Number(n), _), (Add, ..)] => (2, smallvec![one(Ldaa, n)]),
        [.., (Ldc, Number(n), _), (Sub, ..)] => (2, smallvec![one(Ldaa, n.wrapping_neg())]),
        [.., (Ldaa, Number(n), _), (next @ (Ldaa | Lda | Ldma | Sta), offset, count)] => {
            (2, smallvec![(next, plus(offset, n)?, count)])
        }
        [.., (first @ (Ldc | Ldla), offset, _), (Ldaa, Number(n), _)] => {
            (2, smallvec![one(first, plus(offset, n)?)])
        }
        _ => return None,
    })
}

fn addressing(codes: &[Code]) -> Option<Rewrite> {
    let base = match *codes {
        [.., (Ldr, MP, _), _] => 0,
        [.., (Ldla, Number(offset), _), _] => offset,
        _ => return None,
    };
    let &(opcode, offset, count) = codes.last()?;
    let from_mp = match opcode {
        Lda => Ldl,
        Sta => Stl,
        Ldaa => Ldla,
        _ => return None,
    };
    Some((2, smallvec![(from_mp, plus(offset, base)?, count)]))
}

fn multiple_words(codes: &[Code]) -> Option<Rewrite> {
    let count = |(opcode, _, count): Code| match count {
        Number(count) if opcode.operand_count() == 2 => count,
        _ => 1,
    };
    let follows = |earlier: Code, later| plus(earlier.1, count(earlier)) == Some(later);
    let longer = |opcode, earlier: Code| (opcode, earlier.1, Number(count(earlier) + 1));
    Some(match *codes {
        [.., (Ldr, from, _), (Str, to, _)] => (2, smallvec![(Ldrr, to, from)]),
        // The stack has moved by as much as the source, so the offsets are equal.
        [.., first @ (Lds | Ldms, Number(a), _), (Lds, Number(b), _)]
            if a == b && a + count(first) <= 0 =>
        {
            (2, smallvec![longer(Ldms, first)])
        }
        [.., first @ (Sts | Stms, Number(a), _), (Sts, Number(b), _)]
            if b == a + count(first) - 1 && b < -count(first) =>
        {
            (2, smallvec![(Stms, Number(a - 1), Number(count(first) + 1))])
        }
        [.., first @ (Ldl | Ldml, ..), (Ldl, offset, _)] if follows(first, offset) => {
            (2, smallvec![longer(Ldml, first)])
        }
        [.., (Lds, Number(a), _), first @ (Lda, ..), (Lds, Number(b), _), (Lda, offset, _)]
            if b == a - 1 && follows(first, offset) =>
        {
            (3, smallvec![longer(Ldma, first)])
        }
        // This is how static records are filled in.
        [
            ..,
            (Ldc, Number(a), _),
            first @ (Sta | Stma, ..),
            value @ (Ldc, ..),
            (Ldc, Number(b), _),
            (Sta, offset, _),
        ] if count(first) < LONGEST_RUN && follows(first, plus(offset, b.wrapping_sub(a))?) => {
            (5, smallvec![value, one(Ldc, a), longer(Stma, first)])
        }
        _ => return None,
    })
}

fn plus(operand: Operand, amount: i32) -> Option<Operand> {
    match operand {
        Number(number) => Some(Number(number.wrapping_add(amount))),
        PlusShift(number) => Some(PlusShift(number.wrapping_add(amount))),
        _ => None,
    }
}
