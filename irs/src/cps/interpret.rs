//! The meaning of Spine. No term has anything to come back to, so this is a loop.

use super::any::{Atom, AtomForm, Binding, Continuation, Program, Term, TermForm};
use crate::middle::variables::{Mark, Variables};
use crate::{ENTRY, FALSE, MAX_DEPTH, Machine, Operation, fault};
use nanopass::{Ending, Input, Name, Node, Outcome};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::ptr;
use std::rc::Rc;

pub(super) fn run(program: &Program, input: &Input) -> Outcome {
    let names = program.functions.iter().map(|function| function.name);
    Machine::run(&program.statics, names, input, |machine| {
        let functions = program.functions.iter().map(|function| {
            let mut continuations = FxHashMap::default();
            function.walk(|each: &Continuation| _ = continuations.insert(each.name, each));
            Callable {
                returns: function.returns,
                parameters: &function.parameters,
                body: &function.body,
                continuations: Rc::new(continuations),
                captured: Rc::default(),
            }
        });
        let mut interpreter = Interpreter {
            machine,
            functions: functions.collect(),
            closures: Vec::new(),
            calls: Vec::new(),
            variables: Variables::default(),
        };
        let entry = interpreter.function_at(interpreter.machine.address(ENTRY.into())?)?;
        let mut next = Some(interpreter.enter(entry, None, &[])?);
        while let Some(term) = next {
            next = interpreter.step(term)?;
        }
        Ok(())
    })
}

type Words = SmallVec<[i32; 4]>;

/// A function, or a closure with its copies of the variables around it.
#[derive(Clone)]
struct Callable<'a> {
    returns: Name,
    parameters: &'a [Name],
    body: &'a Term,
    /// Those of the top-level function that it stands in.
    continuations: Rc<FxHashMap<Name, &'a Continuation>>,
    captured: Rc<[(Name, i32)]>,
}

/// A call that is under way.
struct Call<'a> {
    callee: Callable<'a>,
    /// The caller's continuation that `returns` stands for. The first call has none.
    resumes: Option<Name>,
    mark: Mark,
}

struct Interpreter<'a, 'machine, 'input> {
    machine: &'machine mut Machine<'input>,
    functions: Vec<Callable<'a>>,
    /// Until closures are records, one is its position here, counted from one.
    closures: Vec<Callable<'a>>,
    calls: Vec<Call<'a>>,
    variables: Variables,
}

impl<'a> Interpreter<'a, '_, '_> {
    /// Gives the next term, unless the program has ended.
    fn step(&mut self, term: &'a Term) -> Result<Option<&'a Term>, Ending> {
        self.machine.step()?;
        match &*term.form {
            TermForm::Let { bindings, body } => {
                bindings.iter().try_for_each(|binding| self.bind(binding))?;
                Ok(Some(body))
            }
            TermForm::LetCont { body, .. } => Ok(Some(body)),
            TermForm::LetFun { name, returns, captures, parameters, code, body } => {
                self.variables.assign(*name, self.closures.len() as i32 + 1);
                let copies = captures.iter().chain([name]);
                let copies = copies.map(|&each| Ok((each, self.variables.read(each)?)));
                self.closures.push(Callable {
                    returns: *returns,
                    parameters,
                    body: code,
                    continuations: self.running().continuations.clone(),
                    captured: copies.collect::<Result<_, Ending>>()?,
                });
                Ok(Some(body))
            }
            TermForm::Call { function, continuation, arguments } => {
                self.call(self.function_at(self.word(function)?)?, *continuation, arguments)
            }
            TermForm::Apply { closure, continuation, arguments } => {
                let closure = self.closure(self.word(closure)?).cloned();
                let closure = closure.ok_or_else(|| stuck("what is applied is not a closure"))?;
                self.call(closure, *continuation, arguments)
            }
            TermForm::Cont { continuation, arguments } => {
                self.resume(*continuation, &self.words(arguments)?)
            }
            TermForm::Branch { test, then, otherwise } => {
                self.resume(if self.word(test)? != FALSE { *then } else { *otherwise }, &[])
            }
        }
    }

    fn bind(&mut self, binding: &Binding) -> Result<(), Ending> {
        self.machine.step()?;
        let operands = self.words(&binding.operands)?;
        let result = match (binding.operation, &operands[..]) {
            (Operation::Field(0), &[word]) if let Some(code) = self.code_of(word) => code,
            (operation, _) => self.machine.perform(operation, &operands)?,
        };
        binding.name.into_iter().for_each(|name| self.variables.assign(name, result));
        Ok(())
    }

    fn call(
        &mut self,
        callee: Callable<'a>,
        continuation: Name,
        arguments: &[Atom],
    ) -> Result<Option<&'a Term>, Ending> {
        let arguments = self.words(arguments)?;
        let resumes = self.leave_for(continuation);
        self.enter(callee, resumes, &arguments).map(Some)
    }

    fn enter(
        &mut self,
        callee: Callable<'a>,
        resumes: Option<Name>,
        arguments: &[i32],
    ) -> Result<&'a Term, Ending> {
        if self.calls.len() == MAX_DEPTH {
            return Err(fault::ending(fault::STACK_OVERFLOW));
        }
        let (mark, body) = (self.variables.enter_call(), callee.body);
        callee.captured.iter().for_each(|&(name, word)| self.variables.declare(name, word));
        self.pass(arguments, callee.parameters)?;
        self.calls.push(Call { callee, resumes, mark });
        Ok(body)
    }

    fn resume(&mut self, name: Name, arguments: &[i32]) -> Result<Option<&'a Term>, Ending> {
        let Some(name) = self.leave_for(name) else { return Ok(None) };
        let found = self.running().continuations.get(&name).copied();
        let continuation = found.ok_or_else(|| stuck("a continuation does not exist"))?;
        self.pass(arguments, &continuation.parameters)?;
        Ok(Some(&continuation.body))
    }

    /// If `continuation` is the running call's `returns`, this ends the call and gives what that
    /// stands for. So a tail call takes no stack.
    fn leave_for(&mut self, continuation: Name) -> Option<Name> {
        let Some(call) = self.calls.pop_if(|call| call.callee.returns == continuation) else {
            return Some(continuation);
        };
        self.variables.leave(call.mark);
        call.resumes
    }

    /// A loop may overwrite its parameters, for nothing can go back to an earlier turn.
    fn pass(&mut self, arguments: &[i32], parameters: &[Name]) -> Result<(), Ending> {
        if arguments.len() != parameters.len() {
            return Err(stuck("a call has the wrong number of arguments"));
        }
        parameters.iter().zip(arguments).for_each(|(&name, &it)| self.variables.assign(name, it));
        Ok(())
    }

    fn running(&self) -> &Callable<'a> {
        &self.calls.last().expect("every term runs in some call").callee
    }

    fn function_at(&self, address: i32) -> Result<Callable<'a>, Ending> {
        Ok(self.functions[self.machine.function_at(address)?].clone())
    }

    fn closure(&self, word: i32) -> Option<&Callable<'a>> {
        self.closures.get(word.wrapping_sub(1) as usize)
    }

    /// A number for the `letfun` behind `word`, if that is a closure and not yet a record.
    fn code_of(&self, word: i32) -> Option<i32> {
        let body = self.closure(word)?.body;
        self.closures.iter().position(|it| ptr::eq(it.body, body)).map(|at| at as i32 + 1)
    }

    fn word(&self, atom: &Atom) -> Result<i32, Ending> {
        match *atom.form {
            AtomForm::Word { value } => Ok(value),
            AtomForm::Local { name } => self.variables.read(name),
            AtomForm::Address { name } => self.machine.address(name),
        }
    }

    fn words(&self, atoms: &[Atom]) -> Result<Words, Ending> {
        atoms.iter().map(|atom| self.word(atom)).collect()
    }
}

fn stuck(reason: &str) -> Ending {
    Ending::Stuck(reason.to_owned())
}
