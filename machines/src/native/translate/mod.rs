//! From `words` to Cranelift's IR.
//!
//! A word is an `i32`, or an `i64` that extends it with zeros. The word at address `a` is at `base + 4 * a`, and a register is pinned to
//! `base`. A function that may collect takes one more parameter, last: its *frame*, which points at
//! the first free slot of the shadow stack.

mod addresses;
mod arithmetic;
mod blocks;
mod calls;
mod heap;
mod layout;
mod memory;
mod operands;
mod reals;
mod stubs;
mod switches;

use super::cranelift::Function;
use super::effort::Isas;
use super::recipe::Recipe;
use super::roots::{Calls, Frame, References};
use super::traps::Places;
use super::{Cranelift, Settings};
use addresses::Callees;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{self, AbiParam, Signature, UserFuncName};
use cranelift_codegen::isa::{CallConv, OwnedTargetIsa};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use nanopass::{Diagnostic, Symbol, pass};
use operands::Location;
use rustc_hash::FxHashMap;
use slotmap::SecondaryMap;
use splc_irs::ssa::{self, BlockId, Flow, Operand, Value};
use splc_irs::{HostCall, Layout, words};
use std::rc::Rc;

/// Spells out memory, allocation, calls and the collector's roots in Cranelift's IR.
#[pass]
pub(super) fn translate_to_cranelift(
    program: words::Program,
    settings: &Settings,
) -> Result<Cranelift, Diagnostic> {
    translate(Recipe { program: Rc::new(program), settings: *settings })
}

/// The pass, as a function that can be shared.
pub(super) fn translate(recipe: Recipe) -> Result<Cranelift, Diagnostic> {
    let (words, settings) = (Rc::clone(&recipe.program), recipe.settings);
    let program = &words.0;
    let (isas, calls) = (Isas::new(settings)?, Calls::of(program));
    let references = References::of(program, &calls);
    let isa = isas.usual.clone();
    let unit = Unit {
        program,
        settings,
        isa,
        layout: Layout::of(&program.statics),
        callees: Callees::of(program, &calls),
        calls,
    };
    let mut tables = Tables::default();
    let mut functions = Vec::new();
    for (position, (&name, source)) in program.functions.iter().enumerate() {
        let flow = Flow::of(source);
        let frame = Frame::of(source, &flow, &unit.calls, |value| references.contains(name, value));
        let signature = unit.signature(Operand::Address(name), source.parameters().len());
        let body = unit.build(position, signature, |builder| {
            Translator::new(&unit, &mut tables, source, &frame, builder).translate_blocks(&flow)
        })?;
        functions.push(Function { name, body, isa: isas.choose(source, &flow, &frame) });
    }
    functions.push(stubs::entry(&unit, &mut tables.places)?);
    functions.extend(stubs::refill(&unit)?);
    let (entry, callees) = (unit.entry_stub(), unit.callees.positions());
    let Tables { services, places, spilled_arguments, .. } = tables;
    Ok(Cranelift {
        recipe,
        isa: unit.isa,
        functions,
        entry,
        services,
        callees,
        places,
        spilled_arguments,
    })
}

/// What is known about the whole program.
struct Unit<'a> {
    program: &'a ssa::Program,
    settings: Settings,
    isa: OwnedTargetIsa,
    layout: Layout,
    calls: Calls,
    callees: Callees,
}

/// What the functions add to as they are translated.
#[derive(Default)]
struct Tables {
    services: Vec<HostCall>,
    places: Places,
    spilled_arguments: u32,
    /// How many blocks have been given a run for their cells, in all functions.
    cell_sites: usize,
}

/// Translates one function. Each of this module's files gives it some methods.
struct Translator<'a, 'builder> {
    unit: &'a Unit<'a>,
    tables: &'a mut Tables,
    source: &'a ssa::Function,
    frame: &'a Frame,
    builder: &'a mut FunctionBuilder<'builder>,
    blocks: SecondaryMap<BlockId, ir::Block>,
    imported: FxHashMap<usize, ir::FuncRef>,
    /// The parameter that points at the frame, if there is one.
    frame_start: Option<ir::Value>,
    /// See [`addresses::pointers`].
    pointers: SecondaryMap<Value, ()>,
    /// Where each value is now.
    locations: SecondaryMap<Value, Location>,
    /// The result of each comparison as a flag, before it is widened to a word.
    flags: SecondaryMap<Value, ir::Value>,
    /// The roots that this block has saved, slot by slot.
    saved: &'a [Value],
    /// A copy of the pinned register, made since the last call in this block.
    base: Option<ir::Value>,
    /// How many allocations have been translated.
    allocations: usize,
    /// Whether the block at hand has been given a run for its cells.
    has_run: bool,
}

impl Unit<'_> {
    fn position(&self, name: Symbol) -> Result<usize, Diagnostic> {
        let position = self.program.functions.get_index_of(&name);
        position.ok_or_else(|| Diagnostic::bug(format!("finds no function `{name}`")))
    }

    fn entry_stub(&self) -> usize {
        self.program.functions.len()
    }

    fn refill_stub(&self) -> usize {
        self.entry_stub() + 1
    }

    fn signature(&self, callee: Operand, arguments: usize) -> Signature {
        let mut params = vec![AbiParam::new(I32); arguments.min(calls::MOST_ARGUMENTS)];
        params.extend(self.calls.passes_frame(callee).then_some(AbiParam::new(I64)));
        Signature { params, returns: vec![AbiParam::new(I32)], call_conv: CallConv::Tail }
    }

    /// `fill` starts in the first block, which has the function's parameters.
    fn build(
        &self,
        position: usize,
        signature: Signature,
        fill: impl FnOnce(&mut FunctionBuilder) -> Result<(), Diagnostic>,
    ) -> Result<ir::Function, Diagnostic> {
        let name = UserFuncName::user(0, position as u32);
        let mut function = ir::Function::with_name_signature(name, signature);
        let mut context = FunctionBuilderContext::new();
        let mut builder = FunctionBuilder::new(&mut function, &mut context);
        let first = builder.create_block();
        builder.append_block_params_for_function_params(first);
        builder.switch_to_block(first);
        fill(&mut builder)?;
        builder.seal_all_blocks();
        builder.finalize(self.isa.frontend_config());
        Ok(function)
    }
}

impl<'a, 'builder> Translator<'a, 'builder> {
    fn new(
        unit: &'a Unit,
        tables: &'a mut Tables,
        source: &'a ssa::Function,
        frame: &'a Frame,
        builder: &'a mut FunctionBuilder<'builder>,
    ) -> Self {
        Translator {
            unit,
            tables,
            source,
            frame,
            builder,
            blocks: SecondaryMap::new(),
            imported: FxHashMap::default(),
            frame_start: None,
            pointers: addresses::pointers(source),
            locations: SecondaryMap::new(),
            flags: SecondaryMap::new(),
            saved: &[],
            base: None,
            allocations: 0,
            has_run: false,
        }
    }
}

/// The parameters of the block that is being filled.
fn parameters(builder: &FunctionBuilder) -> Vec<ir::Value> {
    builder.current_block().map_or(Vec::new(), |block| builder.block_params(block).to_vec())
}
