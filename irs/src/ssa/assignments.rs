//! Turns variables that are assigned many times into SSA values.
//!
//! This is Cytron's method: a variable gets a parameter in the iterated dominance frontier of its
//! assignments, and a walk over the dominator tree then finds the assignment that each use sees.

use super::{BlockId, Definition, Dominators, Flow, Function, Operand, TreeStep, Value};
use nanopass::Symbol;
use slotmap::SecondaryMap;
use smallvec::SmallVec;

/// Assignments to variables, noted beside a function that is not in SSA form for the moment.
///
/// Any [`Value`] can serve as a variable. It must be assigned on every path to each of its uses.
/// This builds SSA in the first place, and repairs it after a pass has copied blocks.
#[derive(Default)]
pub struct Assignments {
    by_block: SecondaryMap<BlockId, Vec<Assignment>>,
    variables: SecondaryMap<Value, Variable>,
}

#[derive(Clone, Copy)]
struct Assignment {
    /// How many instructions of the block come before it.
    position: usize,
    variable: Value,
    /// `None` where the variable is a value of the function, and this is its definition.
    operand: Option<Operand>,
}

#[derive(Default)]
struct Variable {
    assigned_in: SmallVec<[BlockId; 2]>,
    /// The nearest block that dominates all assignments and uses. The variable is dead outside it.
    region: Option<BlockId>,
    /// Whether it is a value of a copied block, so that each of its blocks assigns it before any use.
    is_copied: bool,
    /// Whether a use may see an assignment in another block. Otherwise it needs no parameter.
    crosses_blocks: bool,
    /// What the source calls it. Each value that it takes is named after it.
    name: Option<Symbol>,
}

impl Assignments {
    /// A variable that is nothing else.
    pub fn add_variable(&mut self, function: &mut Function) -> Value {
        let variable = function.values.insert(Definition::Parameter);
        self.variables.insert(variable, Variable::default());
        variable
    }

    /// [`Self::add_variable`], for one that the source calls `name`.
    pub fn add_named_variable(&mut self, function: &mut Function, name: Symbol) -> Value {
        let variable = self.add_variable(function);
        self.variables[variable].name = Some(name);
        variable
    }

    /// Assigns `operand`, which may be a variable too, after `position` instructions of `block`.
    pub fn assign(&mut self, block: BlockId, position: usize, variable: Value, operand: Operand) {
        self.add(block, Assignment { position, variable, operand: Some(operand) });
    }

    /// Adds a copy of `block`, with the same edges. Each value of the original becomes a variable,
    /// which both blocks assign. Until [`Self::resolve`], neither may gain or lose instructions,
    /// and the copy may not be copied in turn.
    pub fn copy_block(&mut self, function: &mut Function, block: BlockId) -> BlockId {
        let original = function.blocks[block].clone();
        let copy = function.blocks.insert(original.clone());
        let parameters = original.parameters.iter().map(|value| (value, 0));
        for (index, (&value, position)) in
            parameters.chain(original.instructions.iter().zip(1..)).enumerate()
        {
            let twin = function.values.insert(function.values[value].clone());
            match position {
                0 => function.blocks[copy].parameters[index] = twin,
                _ => function.blocks[copy].instructions[position - 1] = twin,
            }
            if !function.has_result(value) {
                continue;
            }
            if !self.variables.contains_key(value) {
                self.add(block, Assignment { position, variable: value, operand: None });
            }
            self.assign(copy, position, value, twin.into());
        }
        copy
    }

    /// Replaces each use of a variable by the value that it has there, and removes unreachable blocks.
    pub fn resolve(mut self, function: &mut Function) {
        if self.variables.is_empty() {
            return;
        }
        for (value, name) in function.named_values() {
            if let Some(variable) = self.variables.get_mut(value) {
                variable.name.get_or_insert(name);
            }
        }
        let flow = Flow::of(function);
        function.remove_unreachable(&flow);
        let dominators = Dominators::of(&flow);
        self.find_regions(function, &flow, &dominators);
        let merged = self.place_parameters(&flow, &dominators);
        self.rename(function, &dominators, &merged);
    }

    fn add(&mut self, block: BlockId, assignment: Assignment) {
        self.by_block.entry(block).expect("the block exists").or_default().push(assignment);
        let variable = self.variables.entry(assignment.variable).expect("the value exists");
        let variable = variable.or_default();
        variable.assigned_in.push(block);
        variable.is_copied |= assignment.operand.is_none();
    }

    fn find_regions(&mut self, function: &Function, flow: &Flow, dominators: &Dominators) {
        for &block in flow.order() {
            let assignments = self.by_block.get(block).into_iter().flatten();
            let in_assignments =
                assignments.flat_map(|each| [Some(each.variable.into()), each.operand]).flatten();
            function.operands_in(block).chain(in_assignments).for_each(|operand| {
                if let Some(variable) =
                    operand.value().and_then(|value| self.variables.get_mut(value))
                {
                    let mut above =
                        std::iter::successors(variable.region, |&at| dominators.parent(at));
                    variable.region =
                        above.find(|&at| dominators.dominates(at, block)).or(Some(block));
                    variable.crosses_blocks |=
                        !variable.is_copied || !variable.assigned_in.contains(&block);
                }
            });
        }
    }

    /// The variables that need a parameter in each block.
    fn place_parameters(
        &self,
        flow: &Flow,
        dominators: &Dominators,
    ) -> SecondaryMap<BlockId, Vec<Value>> {
        let frontiers = dominators.frontiers(flow);
        let mut merged: SecondaryMap<BlockId, Vec<Value>> = SecondaryMap::new();
        let mut pending = Vec::new();
        for (value, variable) in &self.variables {
            let Some(region) = variable.region.filter(|_| variable.crosses_blocks) else {
                continue;
            };
            pending.extend(variable.assigned_in.iter().filter(|&&block| block != region));
            while let Some(block) = pending.pop() {
                for &join in frontiers.get(block).into_iter().flatten() {
                    if join != region && dominators.dominates(region, join) {
                        let at_join = merged.entry(join).expect("the block exists").or_default();
                        if at_join.last() != Some(&value) {
                            at_join.push(value);
                            pending.push(join);
                        }
                    }
                }
            }
        }
        merged
    }

    fn rename(
        &mut self,
        function: &mut Function,
        dominators: &Dominators,
        merged: &SecondaryMap<BlockId, Vec<Value>>,
    ) {
        // A variable that nothing has assigned yet is only ever passed to a dead parameter.
        let unassigned = self.variables.keys().map(|variable| (variable, Operand::Word(0)));
        let mut current = Current { operands: unassigned.collect(), undo: Vec::new() };
        let mut marks = Vec::new();
        for &step in dominators.walk() {
            let TreeStep::Enter(block) = step else {
                current.restore(marks.pop().expect("each block is entered before it is left"));
                continue;
            };
            marks.push(current.undo.len());
            for &variable in merged.get(block).into_iter().flatten() {
                let parameter = function.add_parameter(block).into();
                self.pass_name_on(function, variable, parameter);
                current.set(variable, parameter);
            }
            let mut assignments = self.by_block.remove(block).unwrap_or_default();
            assignments.sort_by_key(|each| each.position);
            let mut assignments = assignments.into_iter().peekable();
            for position in 0..=function.blocks[block].instructions.len() {
                while let Some(Assignment { variable, operand, .. }) =
                    assignments.next_if(|next| next.position == position)
                {
                    let operand = operand.map_or(variable.into(), |it| current.get(it));
                    self.pass_name_on(function, variable, operand);
                    current.set(variable, operand);
                }
                if let Some(&value) = function.blocks[block].instructions.get(position) {
                    let operands = function.instruction_mut(value).operands.iter_mut();
                    operands.for_each(|operand| *operand = current.get(*operand));
                }
            }
            let terminator = &mut function.blocks[block].terminator;
            for edge in terminator.edges_mut() {
                edge.arguments.extend(
                    merged.get(edge.target).into_iter().flatten().map(|&it| Operand::from(it)),
                );
            }
            terminator.change_operands(|operand| *operand = current.get(*operand));
        }
    }

    fn pass_name_on(&self, function: &mut Function, variable: Value, operand: Operand) {
        if let (Some(name), Operand::Value(value)) = (self.variables[variable].name, operand)
            && value != variable
        {
            function.add_name(value, name);
        }
    }
}

/// What each variable holds at one point of the walk.
struct Current {
    operands: SecondaryMap<Value, Operand>,
    undo: Vec<(Value, Operand)>,
}

impl Current {
    fn get(&self, operand: Operand) -> Operand {
        operand.value().and_then(|value| self.operands.get(value).copied()).unwrap_or(operand)
    }

    fn set(&mut self, variable: Value, operand: Operand) {
        self.undo.push((variable, std::mem::replace(&mut self.operands[variable], operand)));
    }

    fn restore(&mut self, mark: usize) {
        for (variable, operand) in self.undo.drain(mark..).rev() {
            self.operands[variable] = operand;
        }
    }
}
