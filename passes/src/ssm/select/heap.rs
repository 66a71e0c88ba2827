//! Allocation, and what the collector needs from this machine.
//!
//! The heap lies right below the stack. No frame holds an address in the stack, so the heap can
//! grow by sliding the whole stack up.

use super::{Callee, Selector, collector};
use crate::Options;
use crate::ssm::support::bounds::Bounds;
use nanopass::Symbol;
use splc_irs::ssm::Opcode::{self, *};
use splc_irs::ssm::Program;
use splc_irs::ssm::Register::{self, Hp, Mp, R6, R7, Sp};
use splc_irs::{Intrinsic, words};

/// The end of the free run that starts at `HP`.
const LIMIT: Register = Register::R5;

/// How many words the heap always leaves to the stack, so that the collector itself can run.
pub(super) const STACK_RESERVE: i32 = 48;

/// A program that never allocates more cells than this is smaller without a collector.
pub(crate) const MOST_FIXED_CELLS: u32 = 250;

/// What provides the heap.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum HeapPlan {
    /// Room for all the cells that a run can allocate, and no collector.
    Fixed { cells: u32 },
    /// `collector.ssm`, and the bound on the stack if there is one.
    Compact { refill: &'static str, stack: Option<u32> },
    /// The functions that `link-collector` has added.
    Linked,
}

impl HeapPlan {
    /// For a heap of cells, with our own run-time.
    pub(super) fn choose(Bounds { stack, cells }: Bounds, options: &Options) -> HeapPlan {
        let stack = stack.filter(|&words| words < options.memory / 2);
        match cells {
            Some(cells @ ..=MOST_FIXED_CELLS) if cells == 0 || !options.collect_always => {
                HeapPlan::Fixed { cells }
            }
            _ if !options.favours_size() => HeapPlan::Linked,
            _ if options.collect_always => {
                HeapPlan::Compact { refill: collector::REFILL_ONE_CELL, stack }
            }
            _ => HeapPlan::Compact { refill: collector::REFILL, stack },
        }
    }

    /// The words that it needs after the statics.
    pub(super) fn words(self, memory: u32) -> i32 {
        match self {
            HeapPlan::Fixed { cells } => 2 * cells.cast_signed(),
            HeapPlan::Compact { .. } => collector::bitmap_words(memory),
            HeapPlan::Linked => 0,
        }
    }
}

/// The labels of the routines that have turned out to be needed.
#[derive(Default)]
pub(super) struct Routines {
    allocate: Option<Symbol>,
    allocate_keeping_mp: Option<Symbol>,
    refill: Option<Symbol>,
    extend: Option<Symbol>,
}

impl Selector {
    /// Replaces the top two words by the address of a cell that holds them, `cells` times over.
    pub(super) fn allocate(&mut self, cells: i32) {
        if matches!(self.plan, HeapPlan::Fixed { .. }) {
            return (0..cells).for_each(|_| self.bump());
        }
        if self.is_cold {
            return self.allocate_by_calls(cells);
        }
        let has_room = self.code.fresh_label(self.current.as_str());
        self.code.emit(Ldr, &[Hp.into()]);
        self.code.emit(Ldaa, &[(2 * (cells - 1)).into()]);
        self.code.emit(Ldr, &[LIMIT.into()]);
        self.code.emit(Lt, &[]);
        self.code.emit(Brt, &[has_room.into()]);
        if cells == 1 {
            let label = *self.heap.refill.get_or_insert_with(|| self.code.fresh_label("refill"));
            self.call_saving(
                Callee { label, has_result: false },
                self.is_mp_live.then_some(Mp).as_slice(),
            );
            self.code.label(has_room);
            self.bump();
        } else {
            // A new run may be no longer than one cell.
            let done = self.code.fresh_label(self.current.as_str());
            self.allocate_by_calls(cells);
            self.code.emit(Bra, &[done.into()]);
            self.code.label(has_room);
            (0..cells).for_each(|_| self.bump());
            self.code.label(done);
        }
    }

    fn bump(&mut self) {
        self.code.emit(Stmh, &[2.into()]);
        self.code.emit(Ldaa, &[self.program_address(-1)]);
    }

    fn allocate_by_calls(&mut self, cells: i32) {
        let (known, name) = match self.is_mp_live {
            false => (&mut self.heap.allocate, "allocate"),
            true => (&mut self.heap.allocate_keeping_mp, "allocate_keeping_mp"),
        };
        let routine = *known.get_or_insert_with(|| self.code.fresh_label(name));
        (0..cells).for_each(|_| self.code.emit(Bsr, &[routine.into()]));
    }

    pub(super) fn intrinsic(&mut self, intrinsic: Intrinsic) {
        match intrinsic {
            Intrinsic::StackStart => {
                self.heap_size(Lda);
                self.code.emit(Ldaa, &[self.layout.end().into()]);
            }
            Intrinsic::StackEnd => self.code.emit(Ldsa, &[self.program_address(1)]),
            Intrinsic::SpareMemory => {
                let memory = i32::try_from(self.memory).unwrap_or(i32::MAX);
                self.code.emit(Ldc, &[(memory - STACK_RESERVE).into()]);
                self.code.emit(Ldr, &[Sp.into()]);
                self.code.emit(Sub, &[]);
            }
            Intrinsic::ExtendHeap => {
                let routine =
                    *self.heap.extend.get_or_insert_with(|| self.code.fresh_label("extend_heap"));
                self.code.emit(Bsr, &[routine.into()]);
            }
            Intrinsic::AllocateFrom => {
                for register in [LIMIT, Hp] {
                    self.code.emit(Ldaa, &[self.machine_address(0)]);
                    self.code.emit(Str, &[register.into()]);
                }
            }
            _ => unreachable!("earlier passes replace `{intrinsic}`"),
        }
    }

    pub(super) fn heap_routines(&mut self) {
        self.heap.allocate.inspect(|&label| self.allocate_routine(label, false));
        self.heap.allocate_keeping_mp.inspect(|&label| self.allocate_routine(label, true));
        self.heap.refill.inspect(|&label| self.refill_routine(label));
        self.heap.extend.inspect(|&label| self.extend_routine(label));
    }

    fn heap_size(&mut self, access: Opcode) {
        self.code.emit(Ldc, &[Program::HEAP_SIZE.into()]);
        self.access(access, 0);
    }

    fn allocate_routine(&mut self, label: Symbol, keeps_mp: bool) {
        self.code.routine(label);
        (self.current, self.is_cold, self.is_mp_live) = (label, false, keeps_mp);
        self.code.emit(Ldms, &[(-2).into(), 2.into()]);
        self.allocate(1);
        self.code.emit(Sts, &[(-3).into()]);
        self.code.emit(Sts, &[(-1).into()]);
        self.code.emit(Ret, &[]);
    }

    fn refill_routine(&mut self, label: Symbol) {
        let HeapPlan::Compact { refill, stack } = self.plan else {
            return self.saving_routine(label, self.functions[&words::REFILL.into()]);
        };
        let [saving, collect] = ["collect", collector::COLLECT].map(|it| self.code.fresh_label(it));
        self.saving_routine(saving, Callee { label: collect, has_result: false });
        self.add_collector(
            [(refill, label), (collector::COLLECT, collect)],
            saving,
            stack.is_some(),
        );
    }

    fn saving_routine(&mut self, label: Symbol, collector: Callee) {
        let globals: Vec<_> = self.registers.iter().map(|&(_, register)| register).collect();
        self.code.routine(label);
        self.call_saving(collector, &globals);
        self.code.emit(Ret, &[]);
    }

    /// Pushing the registers both preserves them and makes them roots.
    fn call_saving(&mut self, callee: Callee, registers: &[Register]) {
        registers.iter().for_each(|&register| self.code.emit(Ldr, &[register.into()]));
        self.code.emit(Bsr, &[callee.label.into()]);
        self.code.emit(Ajs, &[(-i32::from(callee.has_result)).into()]);
        registers.iter().rev().for_each(|&register| self.code.emit(Str, &[register.into()]));
    }

    /// Moves the stack up, top word first, by the number that is its argument. It runs only within
    /// the collector, so the registers of the globals have been saved.
    fn extend_routine(&mut self, label: Symbol) {
        let (distance, source) = (R6.into(), R7.into());
        let next_word = self.code.fresh_label(label.as_str());
        self.code.routine(label);
        self.code.emit(Swp, &[]);
        self.code.emit(Str, &[distance]);
        self.code.emit(Ldrr, &[source, Sp.into()]);
        self.code.emit(Ldr, &[Sp.into()]);
        self.code.emit(Ldr, &[distance]);
        self.code.emit(Add, &[]);
        self.code.emit(Str, &[Sp.into()]);

        self.code.label(next_word);
        self.code.emit(Ldr, &[source]);
        self.code.emit(Lda, &[0.into()]);
        self.code.emit(Ldr, &[source]);
        self.code.emit(Ldr, &[distance]);
        self.code.emit(Add, &[]);
        self.code.emit(Sta, &[0.into()]);
        self.code.emit(Ldr, &[source]);
        self.code.emit(Ldaa, &[(-1).into()]);
        self.code.emit(Str, &[source]);
        self.code.emit(Ldr, &[source]);
        self.heap_size(Lda);
        self.code.emit(Ldaa, &[self.machine_address(self.layout.end())]);
        self.code.emit(Ge, &[]);
        self.code.emit(Brt, &[next_word.into()]);

        self.heap_size(Lda);
        self.code.emit(Ldr, &[distance]);
        self.code.emit(Add, &[]);
        self.heap_size(Sta);
        self.code.emit(Ret, &[]);
    }
}
