use nanopass::{Span, pass};
use splc_irs::ssa::{BlockId, Edge, Flow, Function, Instruction, Operand, Terminator};
use splc_irs::words::Program;
use splc_irs::{Binary, Effects, Heap};

/// How many instructions an arm may have. Both arms will always run.
const MAX_ARM: usize = 3;
/// How many values the arms may disagree on.
const MAX_CHOSEN: usize = 2;

/// Computes both arms of a small `if` and chooses the result with a mask, so that there is no branch
/// to mispredict.
#[pass]
pub fn flatten_choices(program: &mut Program) {
    let has_objects = program.0.statics.heap() == Heap::Objects;
    for function in program.0.functions.values_mut() {
        let flow = Flow::of(function);
        function.remove_unreachable(&flow);
        for &block in flow.order() {
            // An arm is gone by the time that its turn comes.
            if let Some(Terminator::Branch(condition, edges)) =
                function.blocks.get(block).map(|it| &it.terminator)
                && let [then, otherwise] =
                    edges.each_ref().map(|edge| Arm::along(edge, function, &flow))
                && then.meets(&otherwise)
                && !(has_objects && then.may_choose_object(&otherwise, function))
            {
                flatten(function, block, *condition, [then, otherwise]);
            }
        }
    }
}

/// One way from a branch: through a block that is safe and cheap to run anyway, or straight on.
struct Arm {
    through: Option<BlockId>,
    exit: Edge,
}

impl Arm {
    fn along(edge: &Edge, function: &Function, flow: &Flow) -> Arm {
        let block = &function.blocks[edge.target];
        let is_small = block.parameters.is_empty()
            && flow.predecessors(edge.target).len() == 1
            && block.instructions.len() <= MAX_ARM
            && function.instructions_in(edge.target).all(|(_, each)| is_cheap(each));
        match &block.terminator {
            Terminator::Jump(exit) if is_small => {
                Arm { through: Some(edge.target), exit: exit.clone() }
            }
            _ => Arm { through: None, exit: edge.clone() },
        }
    }

    /// The address of an object that can move must not come out of arithmetic.
    fn may_choose_object(&self, other: &Arm, function: &Function) -> bool {
        let may_be_object = |&operand: &Operand| {
            operand.value().is_some()
                && function.defining(operand).and_then(Instruction::as_binary).is_none()
        };
        let mut pairs = self.exit.arguments.iter().zip(&other.exit.arguments);
        pairs.any(|(one, other)| one != other && (may_be_object(one) || may_be_object(other)))
    }

    fn meets(&self, other: &Arm) -> bool {
        let pairs = self.exit.arguments.iter().zip(&other.exit.arguments);
        self.exit.target == other.exit.target
            && pairs.filter(|(one, other)| one != other).count() <= MAX_CHOSEN
    }
}

fn is_cheap(instruction: &Instruction) -> bool {
    match instruction.as_binary() {
        Some((operator, _, divisor)) if operator.divides() => {
            matches!(divisor, Operand::Word(divisor @ 1..) if divisor.count_ones() == 1)
        }
        _ => instruction.effects() == Effects::PURE,
    }
}

fn flatten(function: &mut Function, block: BlockId, condition: Operand, arms: [Arm; 2]) {
    for arm in arms.iter().filter_map(|arm| arm.through) {
        let instructions = function.blocks.remove(arm).into_iter().flat_map(|arm| arm.instructions);
        function.blocks[block].instructions.extend(instructions);
    }
    let tested = function.defining(condition).and_then(Instruction::as_binary);
    let is_mask = tested.is_some_and(|(operator, ..)| operator.is_comparison());
    let mut append = |operator: Binary, left, right| {
        Operand::from(function.append(block, operator, &[left, right], Span::NONE))
    };
    let mask =
        if is_mask { condition } else { append(Binary::NotEqual, condition, Operand::Word(0)) };
    let [then, otherwise] = arms.map(|arm| arm.exit);
    let choose = |(&chosen, &other): (&Operand, &Operand)| {
        if chosen == other {
            return chosen;
        }
        let difference = append(Binary::Xor, chosen, other);
        let change = append(Binary::And, mask, difference);
        append(Binary::Xor, other, change)
    };
    let arguments = then.arguments.iter().zip(&otherwise.arguments).map(choose).collect();
    function.blocks[block].terminator = Terminator::jump(then.target, arguments);
}
