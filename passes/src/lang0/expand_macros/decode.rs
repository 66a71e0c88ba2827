//! From the trees that macros give back to code, with the macro calls in them expanded.
//!
//! The constructors check their arguments, so every tree is well formed.

use super::Expander;
use super::limits::{Call, Limit};
use super::stage::{Stage, original};
use nanopass::{Span, Symbol};
use splc_irs::dynamic::{Kind, Value};
use splc_irs::lang0::TRUTH;
use splc_irs::lang0::expanded::{Expr, Identifier, Statement};

/// A tree that has been taken apart.
struct Node {
    kind: Symbol,
    /// Filled up with nil.
    parts: [Value; 3],
    span: Span,
}

impl Expander {
    /// The expansion of `tree`. What a macro made itself is placed `around` its call.
    pub(super) fn decode(&mut self, tree: Value, around: Span) -> Result<Expr, Limit> {
        self.budget.spend_node()?;
        self.budget.depth += 1;
        let node = self.stage.open(tree, around)?;
        let expr = match self.macro_called(&node)? {
            Some(call) => self.expand(call, &self.stage.items(node.parts[1]))?,
            None => self.decode_form(&node, around)?.at(node.span),
        };
        self.budget.depth -= 1;
        Ok(expr)
    }

    fn macro_called(&mut self, node: &Node) -> Result<Option<Call>, Limit> {
        if node.kind != "apply" {
            return Ok(None);
        }
        let function = self.stage.open(node.parts[0], node.span)?;
        if function.kind != "var" {
            return Ok(None);
        }
        let name = self.stage.name(function.parts[0])?;
        Ok(self.macros.contains_key(&name).then_some(Call { name, span: node.span }))
    }

    fn decode_form(&mut self, node: &Node, around: Span) -> Result<Expr, Limit> {
        let [first, second, third] = node.parts;
        Ok(match (node.kind.as_str(), first) {
            ("number", Value::Integer(value)) => Expr::number(value),
            ("string", _) => Expr::text(self.stage.text(first)),
            ("symbol", _) => Expr::quote(self.stage.name(first)?),
            ("nil", _) => Expr::nil(),
            ("var", _) => Expr::variable(self.stage.name(first)?),
            ("apply", _) => {
                Expr::call(self.decode(first, around)?, self.decode_all(second, around)?)
            }
            ("apply2", _) => {
                let operator = self.stage.name(first)?;
                Expr::operate(operator, self.decode(second, around)?, self.decode(third, around)?)
            }
            ("lambda", _) => {
                Expr::lambda(self.parameters(first, node.span)?, self.decode(second, around)?)
            }
            ("seq", _) => Expr::block(self.decode_all(first, around)?),
            ("if3", _) => {
                let (test, then) = (self.decode(first, around)?, self.decode(second, around)?);
                Expr::if_(test, then, self.decode(third, around)?)
            }
            ("if2", _) => Expr::if_then(self.decode(first, around)?, self.decode(second, around)?),
            ("let", _) => Expr::let_(self.bindings(node, around)?, self.decode(second, around)?),
            ("mklist", _) => Expr::list(self.decode_all(first, around)?),
            ("$list", _) => Expr::builtin_list(self.decode_all(first, around)?),
            ("toplift", _) => Expr::lift(self.lifted(node, around)?),
            (other, _) => return Err(Limit::Bug(format!("gives a tree of the kind `{other}`"))),
        })
    }

    fn lifted(&mut self, lift: &Node, around: Span) -> Result<Statement, Limit> {
        let Node { kind, parts: [first, second, _], span } =
            self.stage.open(lift.parts[0], lift.span)?;
        let mut statement = match kind.as_str() {
            "define" => {
                Statement::define(self.identifier(first, span)?, self.decode(second, around)?)
            }
            "defmacro" => {
                let [parameters, body, _] = self.stage.open(second, span)?.parts;
                let (name, parameters) =
                    (self.identifier(first, span)?, self.parameters(parameters, span)?);
                Statement::macro_(name, parameters, self.decode(body, around)?)
            }
            _ => Statement::evaluate(self.decode(first, around)?),
        };
        self.register(&mut statement);
        Ok(statement.at(span))
    }

    fn bindings(&mut self, let_: &Node, around: Span) -> Result<Vec<(Identifier, Expr)>, Limit> {
        let pairs = self.stage.items(let_.parts[0]).into_iter().map(|pair| {
            let Node { parts: [name, value, _], span, .. } = self.stage.open(pair, let_.span)?;
            Ok((self.identifier(name, span)?, self.decode(value, around)?))
        });
        pairs.collect()
    }

    fn decode_all(&mut self, list: Value, around: Span) -> Result<Vec<Expr>, Limit> {
        self.stage.items(list).into_iter().map(|tree| self.decode(tree, around)).collect()
    }

    fn parameters(&mut self, list: Value, span: Span) -> Result<Vec<Identifier>, Limit> {
        self.stage.items(list).into_iter().map(|name| self.identifier(name, span)).collect()
    }

    fn identifier(&mut self, symbol: Value, span: Span) -> Result<Identifier, Limit> {
        self.budget.spend_node()?;
        Ok(Identifier::word(self.stage.name(symbol)?).at(span))
    }
}

impl Stage {
    /// What `value` is, unless it is the tree of an expression.
    pub(super) fn non_expression(&self, value: Value) -> Option<&'static str> {
        Some(match (value.kind(), self.interpreter.fields(value)) {
            (Kind::Tree, &[kind, ..]) => match self.spelling(kind).as_str() {
                "define" | "defmacro" | "expr" => "the tree of a statement",
                "letpair" => "the tree of a pair of `let`",
                _ => return None,
            },
            _ if value == Value::FALSE => "nil",
            (Kind::Boolean | Kind::Symbol, _) => "a symbol",
            (Kind::String, _) => "a string",
            (Kind::Pair, _) => "a pair",
            (Kind::Function, _) => "a function",
            (Kind::Ref, _) => "a reference",
            _ => "a number",
        })
    }

    fn open(&self, tree: Value, around: Span) -> Result<Node, Limit> {
        let &[kind, parts, mark] = self.interpreter.fields(tree) else {
            return Err(Limit::Bug("gives a malformed tree".to_owned()));
        };
        let span = match mark {
            Value::Integer(index @ 0..) => self.origins[index as usize],
            _ => around,
        };
        let parts = self.items(parts);
        let parts = std::array::from_fn(|index| parts.get(index).copied().unwrap_or(Value::FALSE));
        Ok(Node { kind: self.spelling(kind), parts, span })
    }

    fn items(&self, mut list: Value) -> Vec<Value> {
        let mut items = Vec::new();
        while let &[item, rest] = self.interpreter.fields(list) {
            items.push(item);
            list = rest;
        }
        items
    }

    /// The identifier that a symbol stands for. One from `gensym` gets one that no user can write.
    fn name(&mut self, symbol: Value) -> Result<Symbol, Limit> {
        let spelling = self.spelling(symbol);
        let Value::Object(_, number) = symbol else { return Ok(spelling) };
        if self.interpreter.symbol(spelling)? == symbol {
            return Ok(spelling);
        }
        let next = self.generated.len() + 1;
        let name = *self.generated.entry(number).or_insert_with(|| format!("g${next}").into());
        self.interpreter.set_global(original(name), symbol);
        Ok(name)
    }

    fn spelling(&self, symbol: Value) -> Symbol {
        match self.interpreter.fields(symbol) {
            &[text] => self.text(text).into(),
            _ => TRUTH.into(),
        }
    }

    fn text(&self, string: Value) -> String {
        String::from_utf8_lossy(self.interpreter.bytes(string)).into_owned()
    }
}
