//! Follows every value of a program to where it may go.

use super::facts::facts;
use super::graph::{Graph, Node, Transfer};
use nanopass::{Name, Symbol};
use rustc_hash::FxHashMap;
use splc_irs::dynamic::closed::{Closure, Expr, ExprForm, Program};
use splc_irs::dynamic::{Builtin, Kind, Kinds, Primitive, calls_c};

/// The graph of a program, and the node of each of its expressions, parents before children.
pub(super) fn constraints(program: &Program) -> (Graph, Vec<Node>) {
    let mut builder = Builder {
        arities: program.functions.iter().map(|it| (it.name, it.parameters.len())).collect(),
        ..Builder::default()
    };
    for function in &program.functions {
        for (position, &parameter) in function.parameters.iter().enumerate() {
            let node = builder.junction(Junction::Parameter(function.name, position));
            builder.variables.insert(parameter, node);
        }
        let mut result = builder.expr(&function.body);
        if calls_c(function.name, function.author) {
            let others = Kinds::of(Kind::String).or(Kinds::of(Kind::Boolean));
            result = builder.graph.node(Kinds::NUMBER.or(others));
        }
        builder.store(result, Junction::Result(function.name));
    }
    builder.expr(&program.body);
    (builder.graph, builder.nodes.into_iter().flatten().collect())
}

/// Where values from many parts of a program meet.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Junction {
    Global(Symbol),
    Parameter(Symbol, usize),
    Result(Symbol),
    Capture(Symbol, u32),
    /// One field of all records of a kind. All fields of tuples and arrays count as the first.
    Field(Kind, u32),
    /// The argument at a position, in all calls of unknown functions with so many.
    Argument {
        count: usize,
        position: usize,
    },
    /// The result of those calls.
    Reply {
        count: usize,
    },
}

#[derive(Default)]
struct Builder {
    graph: Graph,
    nodes: Vec<Option<Node>>,
    arities: FxHashMap<Symbol, usize>,
    junctions: FxHashMap<Junction, Node>,
    /// What each variable can be here, given the tests and checks that it has passed.
    variables: FxHashMap<Name, Node>,
    /// What they could be before each of those.
    trail: Vec<(Name, Node)>,
}

impl Builder {
    fn expr(&mut self, expr: &Expr) -> Node {
        let position = self.nodes.len();
        self.nodes.push(None);
        let node = self.form(&expr.form);
        *self.nodes[position].insert(node)
    }

    fn exprs(&mut self, exprs: &[Expr]) -> Vec<Node> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    fn form(&mut self, form: &ExprForm) -> Node {
        use ExprForm::*;
        let kinds = match form {
            Integer { value } => Kinds::of_integer(*value),
            Boolean { value } => Kinds::of_boolean(*value),
            Double { .. } => Kinds::DOUBLE,
            Text { .. } => Kinds::of(Kind::String),
            Quote { .. } => {
                let name = self.graph.node(Kinds::of(Kind::String));
                self.store(name, Junction::Field(Kind::Symbol, 0));
                Kinds::of(Kind::Symbol)
            }
            Local { name } => return self.variables[name],
            Captured { code, index, .. } => return self.junction(Junction::Capture(*code, *index)),
            Global { name } if self.arities.contains_key(name) => self.escape(*name, 0),
            Global { name } => return self.junction(Junction::Global(*name)),
            SetGlobal { name, value } => {
                let value = self.expr(value);
                self.store(value, Junction::Global(*name));
                Kinds::FALSE
            }
            Declare { name, value } => {
                let value = self.expr(value);
                self.variables.insert(*name, value);
                Kinds::FALSE
            }
            Closures { closures } => self.closures(closures),
            Block { items } => match self.exprs(items).pop() {
                Some(last) => return last,
                None => Kinds::FALSE,
            },
            If { test, then, otherwise } => return self.branch(test, [then, otherwise]),
            Invoke { function, arguments } => {
                for (position, argument) in self.exprs(arguments).into_iter().enumerate() {
                    self.store(argument, Junction::Parameter(*function, position));
                }
                return self.junction(Junction::Result(*function));
            }
            Call { function, arguments } => {
                let count = arguments.len();
                self.expr(function);
                for (position, argument) in self.exprs(arguments).into_iter().enumerate() {
                    self.store(argument, Junction::Argument { count, position });
                }
                self.narrow_operand(function, Kinds::of(Kind::Function));
                return self.junction(Junction::Reply { count });
            }
            Primitive { primitive, operands } => {
                let nodes = self.exprs(operands);
                for (position, operand) in operands.iter().enumerate() {
                    self.narrow_operand(operand, primitive.expects(position));
                }
                return self.primitive(*primitive, &nodes);
            }
        };
        self.graph.node(kinds)
    }

    fn primitive(&mut self, primitive: Primitive, operands: &[Node]) -> Node {
        use Builtin::*;
        let elements = Junction::Field(Kind::Array, 0);
        match primitive {
            Primitive::Get(kind, index) => return self.junction(Junction::Field(kind, index)),
            Primitive::Builtin(TupleGet) => return self.junction(Junction::Field(Kind::Tuple, 0)),
            Primitive::Builtin(ArrayGet | ArrayPop) => return self.junction(elements),
            Primitive::Builtin(Add | Subtract | Multiply) => {
                let result = self.graph.node(Kinds::NONE);
                operands.iter().for_each(|&it| self.graph.edge(it, result, Transfer::Arithmetic));
                return result;
            }
            Primitive::Make(kind) => {
                for (&field, index) in operands.iter().zip(0..) {
                    self.store(
                        field,
                        Junction::Field(kind, if kind == Kind::Tuple { 0 } else { index }),
                    );
                }
            }
            Primitive::Set(kind, index) => self.store(operands[1], Junction::Field(kind, index)),
            Primitive::Builtin(ArraySet | ArrayPush) => {
                self.store(operands[operands.len() - 1], elements)
            }
            Primitive::Builtin(NewArray) => {
                let zero = self.graph.node(Kinds::INTEGER);
                self.store(zero, elements);
            }
            _ => {}
        }
        self.graph.node(primitive.gives())
    }

    fn branch(&mut self, test: &Expr, arms: [&Expr; 2]) -> Node {
        self.expr(test);
        let result = self.graph.node(Kinds::NONE);
        for (arm, passes) in arms.into_iter().zip([true, false]) {
            let mark = self.trail.len();
            facts(test, passes).into_iter().for_each(|(name, kinds)| self.narrow(name, kinds));
            let value = self.expr(arm);
            self.graph.flow(value, result);
            self.variables.extend(self.trail.drain(mark..).rev());
        }
        result
    }

    fn closures(&mut self, closures: &[Closure]) -> Kinds {
        for closure in closures {
            let kinds = self.escape(closure.code, 1);
            let node = self.graph.node(kinds);
            self.store(node, Junction::Parameter(closure.code, 0));
            self.variables.insert(closure.name, node);
        }
        for closure in closures {
            for (capture, index) in closure.captures.iter().zip(0..) {
                self.store(self.variables[capture], Junction::Capture(closure.code, index));
            }
        }
        Kinds::FALSE
    }

    /// Lets any call of an unknown function reach `function`, with its arguments from `first` on.
    fn escape(&mut self, function: Symbol, first: usize) -> Kinds {
        let count = self.arities[&function] - first;
        for position in 0..count {
            let argument = self.junction(Junction::Argument { count, position });
            self.store(argument, Junction::Parameter(function, first + position));
        }
        let result = self.junction(Junction::Result(function));
        self.store(result, Junction::Reply { count });
        Kinds::of(Kind::Function)
    }

    fn narrow_operand(&mut self, operand: &Expr, kinds: Kinds) {
        match *operand.form {
            ExprForm::Local { name } if kinds != Kinds::ANY => self.narrow(name, kinds),
            _ => {}
        }
    }

    fn narrow(&mut self, name: Name, kinds: Kinds) {
        let (before, after) = (self.variables[&name], self.graph.node(Kinds::NONE));
        self.graph.edge(before, after, Transfer::Only(kinds));
        self.variables.insert(name, after);
        self.trail.push((name, before));
    }

    fn junction(&mut self, junction: Junction) -> Node {
        *self.junctions.entry(junction).or_insert_with(|| self.graph.node(Kinds::NONE))
    }

    fn store(&mut self, value: Node, junction: Junction) {
        let junction = self.junction(junction);
        self.graph.flow(value, junction);
    }
}
