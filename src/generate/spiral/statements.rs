//! Definitions and effects.

use super::{Recipe, Scope, Type, name_in, type_in};

impl Scope {
    /// The statements of `recipes`. What they define is added to this scope.
    pub(super) fn statements(&mut self, recipes: &[Recipe]) -> Vec<String> {
        recipes.iter().map(|recipe| self.statement(recipe)).collect()
    }

    /// Statements, and then an expression.
    pub(super) fn body(&self, recipe: &Recipe, type_: Type) -> String {
        let mut inner = self.clone();
        let mut items = inner.statements(recipe.parts.get(2..).unwrap_or_default());
        items.push(inner.expr(recipe.part(0), type_));
        items.join(" ")
    }

    /// Walks a lazy list that remembers its tails, so a root that outlives its first cell keeps all.
    pub(super) fn stream(&self, recipe: &Recipe, length: u32) -> String {
        let first = self.expr(recipe.part(0), Type::Integer);
        format!(
            "(fun from (n) (var memo (ref-new false)) (cons n (lambda () \
             (or (ref-get memo) (begin (ref-set! memo (from (+ n 1))) (ref-get memo))))))\n  \
             (fun walk (s n) (if (== n 0) (car s) (walk ((cdr s)) (- n 1))))\n  \
             (println (walk (from {first}) {length}))"
        )
    }

    fn statement(&mut self, recipe: &Recipe) -> String {
        let name = name_in(recipe);
        let (text, type_) = match recipe.form % 16 {
            0..=5 => return format!("(println {})", self.expr(recipe.part(0), Type::Any)),
            6..=9 => {
                let type_ = type_in(recipe.part(1));
                (format!("(var {name} {})", self.expr(recipe.part(0), type_)), type_)
            }
            // A run of `fun`s is one group. Ending it keeps a function from seeing later ones.
            10 | 11 => {
                let parameter = name_in(recipe.part(1));
                let inner = self.without(name).with(parameter, Type::Integer);
                let body = inner.body(recipe, Type::Integer);
                (format!("(fun {name} ({parameter}) {body}) (println ({name} 1))"), Type::Function)
            }
            12 => (self.recursive_group(recipe, name), Type::Function),
            _ => return self.effect(recipe),
        };
        *self = self.with(name, type_);
        text
    }

    /// Two functions that call each other while a count runs down, and a function that starts them.
    fn recursive_group(&self, recipe: &Recipe, name: &str) -> String {
        let inner = self.with("count", Type::Integer).with("sum", Type::Integer);
        let [first, second, third] = [0, 1, 2].map(|at| inner.expr(recipe.part(at), Type::Integer));
        let turn = match recipe.part(3).detail % 2 {
            0 => format!("(ping (- count 1) {third})"),
            _ => format!("(+ (ping (- count 1) sum) {third})"),
        };
        format!(
            "(fun ping (count sum) (if (<= count 0) {first} (pong (- count 1) {second}))) \
             (fun pong (count sum) (if (<= count 0) sum {turn})) \
             (var {name} (lambda (start) (ping {} start)))",
            recipe.part(3).form % 6,
        )
    }

    fn effect(&self, recipe: &Recipe) -> String {
        let part = |index, type_| self.expr(recipe.part(index), type_);
        let (array, number) = (|| part(0, Type::Array), || part(1, Type::Integer));
        match recipe.detail % 32 {
            0..=7 => format!("(ref-set! {} {})", part(0, Type::Cell), number()),
            8..=13 => format!("(array-push! {} {})", array(), number()),
            14..=19 => format!("(array-set! {} 0 {})", array(), number()),
            20..=24 => {
                format!("(when {} {})", part(1, Type::Boolean), self.body(recipe, Type::Any))
            }
            25..=29 => {
                format!("(unless {} {})", part(1, Type::Boolean), self.body(recipe, Type::Any))
            }
            _ => self.risk(recipe),
        }
    }

    /// Something that is likely to fault.
    fn risk(&self, recipe: &Recipe) -> String {
        let part = |index, type_| self.expr(recipe.part(index), type_);
        match recipe.part(2).detail % 7 {
            0 => format!("(panic {})", part(0, Type::Text)),
            1 => format!("(car {})", part(0, Type::Any)),
            2 => format!("(+ {} {})", part(0, Type::Any), part(1, Type::Any)),
            3 => format!("(div {} {})", part(0, Type::Number), part(1, Type::Integer)),
            4 => format!("(array-get {} {})", part(0, Type::Array), part(1, Type::Integer)),
            5 => format!("({} 1 {})", part(0, Type::Function), part(1, Type::Any)),
            _ => format!("({} 1)", part(0, Type::Any)),
        }
    }
}
