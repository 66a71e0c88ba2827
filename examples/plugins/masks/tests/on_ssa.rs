//! Plug-ins on SSA, which use the analyses and the passes of splc.

use crate::library::run;
use nanopass::{Span, Symbol, pass};
use splc::plugin::irs::ssa::{BlockId, Dominators, Flow, Function, Loops, Operand, Program};
use splc::plugin::irs::{Author, Binary, HostCall, Operation};
use splc::plugin::shared::{
    CallGraph, FreshSymbols, KnownRecords, ParameterUse, ParameterUses, Writes, inline_where,
};
use splc::plugin::{Plugin, pass_named};

/// Makes each of the user's loops print how many rounds it went, when it ends.
#[pass]
fn count_rounds(program: &mut Program) {
    let mut symbols = FreshSymbols::avoiding(&program.statics, program.functions.keys().copied());
    for function in program.functions.values_mut().filter(|each| each.author == Author::User) {
        let headers: Vec<_> =
            analyse(function).1.inner_first().iter().map(|it| it.header).collect();
        for header in headers {
            let counter = symbols.fresh("rounds");
            program.statics.globals.push(counter);
            count_rounds_of(function, header, counter);
        }
    }
}

fn analyse(function: &Function) -> (Flow, Loops) {
    let flow = Flow::of(function);
    let loops = Loops::of(&flow, &Dominators::of(&flow));
    (flow, loops)
}

fn count_rounds_of(function: &mut Function, header: BlockId, counter: Symbol) {
    // The blocks that were added for the last loop have made any earlier analysis stale.
    let (flow, loops) = analyse(function);
    let this = loops.around(header).expect("a header lies in its loop");
    let exits = loops.exits(this, function);
    let (read, write) = (Operation::ReadGlobal(counter), Operation::WriteGlobal(counter));

    let preheader = this.preheader(function, &flow);
    let preheader = preheader.unwrap_or_else(|| this.add_preheader(function, &flow));
    function.append(preheader, write, &[Operand::Word(0)], Span::NONE);
    for &latch in &this.latches {
        let edge = split_edge(function, latch, header);
        let old = function.append(edge, read, &[], Span::NONE);
        let new = function.append(edge, Binary::Add, &[old.into(), Operand::Word(1)], Span::NONE);
        function.append(edge, write, &[new.into()], Span::NONE);
    }
    for (source, target) in exits {
        let edge = split_edge(function, source, target);
        let rounds = function.append(edge, read, &[], Span::NONE);
        function.append(edge, Operation::Host(HostCall::PrintInt), &[rounds.into()], Span::NONE);
    }
}

fn split_edge(function: &mut Function, source: BlockId, target: BlockId) -> BlockId {
    let block = function.add_block_before(target);
    function.redirect(source, target, block);
    block
}

#[test]
fn a_plug_in_finds_preheaders_latches_and_exits() {
    let source = "main() {
        var i = 0; var j = 0;
        while (i < 3) { i = i + 1; j = 0; while (j < 2 * i) { j = j + 1; } }
    }";
    let (output, dumps) =
        run(Plugin::new().after("construct-ssa", [COUNT_ROUNDS]), source).unwrap();
    assert_eq!(output, "2463");
    assert!(dumps["count-rounds"].contains("rounds.2"), "each loop has a counter of its own");
}

/// Inlines the user's functions that write nothing and only read the fields of their first argument.
#[pass]
fn inline_readers(program: &mut Program) {
    let (graph, writes) = (CallGraph::of(program), Writes::of(program));
    let (uses, records) = (ParameterUses::of(program), KnownRecords::of(&program.statics));
    let is_reader = |name: Symbol, body: &Function| {
        body.author == Author::User
            && !graph.is_recursive(name)
            && writes.by_calling(Operand::Address(name)).is_empty()
            && uses.get(name, 0) != ParameterUse::Escapes
    };
    for name in graph.callees_first() {
        let mut caller = program.functions[&name].clone();
        inline_where(&mut caller, &records, |site| {
            program.functions.get(&site.callee).filter(|body| is_reader(site.callee, body))
        });
        program.functions[&name] = caller;
    }
}

#[test]
fn a_plug_in_inlines_by_our_analyses_and_cleans_up_with_our_passes() {
    let source = "var total = 0;
        ignore(n) { return 7; }
        note(n) { total = 1; return 8; }
        keep(n) { return (n, n); }
        main() { print(ignore(1)); print(note(2)); print(keep(3)); }";
    let passes = [INLINE_READERS, pass_named("remove-dead-functions").unwrap()];
    let (output, dumps) = run(Plugin::new().after("construct-ssa", passes), source).unwrap();
    assert_eq!(output, run(Plugin::new(), source).unwrap().0);
    let calls = |name: &str| dumps["inline-readers"].contains(&format!("call @{name}"));
    assert_eq!(["ignore", "note", "keep"].map(calls), [false, true, true]);
}

#[test]
fn an_unknown_pass_gets_a_suggestion() {
    let error = pass_named("remove-dead-cod").unwrap_err();
    assert!(error.message.contains("did you mean `remove-dead-code`?"), "{error:?}");
}
