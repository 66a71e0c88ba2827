//! *Contification*. A function that always returns to the same place needs no return continuation of
//! its own, so it can be a continuation itself, and its calls jumps:
//!
//! ```text
//! (function count r [n] ... (call @count r m) ...)      (letcont [(k [x] ...)
//! (letcont [(k [x] ...)] (call @count k 9))                       (count [n] ... (cont count m) ...)]
//!                                                         (cont count 9))
//! ```
//!
//! The function that moves is the *guest*, and the one that calls it the *host*. Only a loop or a
//! place where calls meet is moved. For any other that would be inlining, which `inline-calls` weighs.

use super::support::take;
use nanopass::{Name, Node, Span, Symbol, pass};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::cps::spine::{
    Atom, AtomForm, Binding, Continuation, Function, Program, Term, TermForm,
};
use splc_irs::middle::core::ConstantForm;
use splc_irs::{Author, ENTRY};

/// A guest may become a host's loop only after it has taken in guests of its own, as `even` does `odd`.
const ROUNDS: usize = 3;

/// The most terms and bindings that a host may grow to. Later passes are slower on a huge function.
const LARGEST_HOST: usize = 1_000;

/// Turns a function that always returns to the same continuation into a continuation.
#[pass]
pub(super) fn contify_functions(program: &mut Program) {
    for _ in 0..ROUNDS {
        let moves = choose_moves(program);
        if moves.is_empty() {
            return;
        }
        let mut functions: Vec<_> = program.functions.drain(..).map(Some).collect();
        for (position, site) in moves {
            if let (Some(guest), Some(host)) =
                (functions[position].take(), &mut functions[site.host])
            {
                adopt(host, guest, site);
            }
        }
        program.functions.extend(functions.into_iter().flatten());
    }
}

/// A direct call.
#[derive(Clone, Copy)]
struct Site {
    /// The position of the function that it stands in.
    host: usize,
    continuation: Name,
    span: Span,
}

/// The position of each guest, and a call of it. No function is both a guest and a host.
fn choose_moves(program: &Program) -> Vec<(usize, Site)> {
    let (functions, calls) = (&program.functions, direct_calls(program));
    let mut sizes: Vec<_> = functions.iter().map(size).collect();
    let (mut moves, mut guests, mut hosts) =
        (Vec::new(), FxHashSet::default(), FxHashSet::default());
    for (position, guest) in functions.iter().enumerate() {
        let calls = calls.get(&guest.name).map_or(&[][..], Vec::as_slice);
        if let Some(site) = common_site(position, calls, functions)
            && sizes[site.host] + sizes[position] <= LARGEST_HOST
            && !(hosts.contains(&position) || guests.contains(&site.host))
        {
            sizes[site.host] += sizes[position];
            guests.insert(position);
            hosts.insert(site.host);
            moves.push((position, site));
        }
    }
    moves
}

/// The calls of each function that is only ever called directly.
fn direct_calls(program: &Program) -> FxHashMap<Symbol, Vec<Site>> {
    let mut calls: FxHashMap<Symbol, Vec<Site>> = FxHashMap::default();
    let mut mentions: FxHashMap<Symbol, usize> = FxHashMap::default();
    let mut mention = |name| *mentions.entry(name).or_default() += 1;
    for (host, function) in program.functions.iter().enumerate() {
        function.walk(|atom: &Atom| address(atom).into_iter().for_each(&mut mention));
        function.walk(|term: &Term| {
            if let TermForm::Call { function, continuation, .. } = &*term.form
                && let Some(callee) = address(function)
            {
                let site = Site { host, continuation: *continuation, span: term.span };
                calls.entry(callee).or_default().push(site);
            }
        });
    }
    for field in program.statics.records.iter().flat_map(|record| &record.fields) {
        if let ConstantForm::AddressOf { name } = *field.form {
            mention(name);
        }
    }
    program.statics.exports.iter().copied().chain([ENTRY.into()]).for_each(mention);
    calls.retain(|callee, sites| mentions[callee] == sites.len());
    calls
}

/// Where the function at `position` always returns to, if it is worth moving there.
fn common_site(position: usize, calls: &[Site], functions: &[Function]) -> Option<Site> {
    let (own, others): (Vec<Site>, Vec<Site>) = calls.iter().partition(|it| it.host == position);
    let (guest, first) = (&functions[position], *others.first()?);
    let (host, is_shared) = (&functions[first.host], others.len() > 1);
    // A fault in the library is put down to the user's call, so there must be just one.
    let keeps_places = guest.author == host.author || guest.author == Author::Library && !is_shared;
    let returns_there = own.iter().all(|call| call.continuation == guest.returns)
        && others.iter().all(|it| (it.host, it.continuation) == (first.host, first.continuation));
    let is_tail_call = first.continuation == host.returns;
    let is_worth_it =
        is_shared || !own.is_empty() || is_tail_call && calls_by_tail(guest, host.name);
    let span = if is_shared || is_tail_call && guest.author == Author::User {
        Span::NONE
    } else {
        first.span
    };
    (keeps_places && returns_there && is_worth_it).then_some(Site { span, ..first })
}

fn calls_by_tail(caller: &Function, callee: Symbol) -> bool {
    caller.fold(false, |found, term: &Term| {
        found
            || matches!(&*term.form, TermForm::Call { function, continuation, .. }
                if address(function) == Some(callee) && *continuation == caller.returns)
    })
}

/// The guest goes beside the continuation that it returns to, since all its calls can see that.
fn adopt(host: &mut Function, mut guest: Function, site: Site) {
    guest.rename_uniquely();
    let Function { name, author, returns, parameters, mut body, .. } = guest;
    let label = Name::fresh(name);
    let place = |span: &mut Span| match author {
        Author::User if site.span.is_none() => {}
        Author::User if !span.is_none() => *span = span.inlined_at(site.span),
        _ => *span = site.span,
    };
    body.rewrite(|binding: &mut Binding| place(&mut binding.span));
    body.rewrite(|term: &mut Term| {
        place(&mut term.span);
        if let TermForm::Call { continuation, .. }
        | TermForm::Apply { continuation, .. }
        | TermForm::Cont { continuation, .. } = &mut *term.form
            && *continuation == returns
        {
            *continuation = site.continuation;
        }
    });

    let mut guest = Some(Continuation::new(label, parameters, body));
    let mut lodge_in =
        |body: &mut Term| *body = Term::let_cont(Vec::from_iter(guest.take()), take(body));
    if site.continuation == host.returns {
        lodge_in(&mut host.body);
    }
    host.body.rewrite(|term: &mut Term| match &mut *term.form {
        TermForm::LetFun { returns, code, .. } if *returns == site.continuation => lodge_in(code),
        _ => {}
    });
    host.body.rewrite(|term: &mut Term| {
        if let TermForm::LetCont { continuations, .. } = &mut *term.form
            && continuations.iter().any(|each| each.name == site.continuation)
        {
            continuations.splice(..0, guest.take());
        }
    });
    host.body.rewrite(|term: &mut Term| {
        if let TermForm::Call { function, arguments, .. } = &mut *term.form
            && address(function) == Some(name)
        {
            *term.form =
                TermForm::Cont { continuation: label, arguments: std::mem::take(arguments) };
        }
    });
}

fn address(atom: &Atom) -> Option<Symbol> {
    match *atom.form {
        AtomForm::Address { name } => Some(name),
        _ => None,
    }
}

fn size(function: &Function) -> usize {
    function.fold(0, |size, term: &Term| match &*term.form {
        TermForm::Let { bindings, .. } => size + bindings.len(),
        _ => size + 1,
    })
}
