//! The paper's abstract machine, as plainly as it can be written, on the terms of a certificate.
//! It is what the real machine is compared with.

use std::rc::Rc;

use pml_certificate::{Claim, ExprId, Former, LabelsId, Module, NameId};

#[derive(Clone)]
enum Value {
    Closure(ExprId, Environment),
    Variant(NameId, Rc<Value>),
    Record(Vec<(NameId, Value)>),
    Stack(Stack),
    Scissors,
}

#[derive(Clone, Default)]
struct Environment {
    /// The innermost last.
    variables: Rc<Vec<Value>>,
    /// One for each earlier item.
    constants: Rc<Vec<Value>>,
}

/// The top last.
type Stack = Vec<Frame>;

#[derive(Clone)]
enum Frame {
    Argument(Value),
    Function(ExprId, Environment),
    /// The rest of the program, after these constants.
    Item(Rc<Vec<Value>>),
}

enum State {
    Evaluate(ExprId, Environment),
    Return(Value),
}

fn with(values: &[Value], last: Value) -> Rc<Vec<Value>> {
    Rc::new(values.iter().cloned().chain([last]).collect())
}

struct Machine<'m> {
    module: &'m Module,
    stack: Stack,
    output: String,
}

/// What a module with no imports prints, followed by `(stuck)` if it does not reach its end.
pub fn run(module: &Module) -> String {
    let mut machine = Machine { module, stack: Vec::new(), output: String::new() };
    let mut state = machine.start(Rc::default());
    while let Some(now) = state {
        state = match now {
            State::Evaluate(term, environment) => machine.evaluate(term, environment),
            State::Return(value) => machine.resume(value),
        };
    }
    machine.output
}

impl<'m> Machine<'m> {
    fn view(&self, expr: ExprId) -> (Former, &'m [ExprId]) {
        let expression = &self.module.expressions[expr.index()];
        (expression.former, &expression.parts)
    }

    fn labels(&self, row: LabelsId) -> impl Iterator<Item = NameId> + use<'m> {
        self.module.labels[row.index()].iter().copied()
    }

    fn stuck(&mut self) -> Option<State> {
        self.output.push_str("(stuck)");
        None
    }

    fn start(&mut self, constants: Rc<Vec<Value>>) -> Option<State> {
        let claim = self.module.items.get(constants.len())?.claim;
        self.stack = vec![Frame::Item(constants.clone())];
        Some(match claim {
            Claim::Value { term, .. } => {
                State::Evaluate(term, Environment { constants, ..Environment::default() })
            }
            Claim::Inclusion { .. } => State::Return(Value::Scissors),
        })
    }

    fn enter(&self, binder: ExprId, bound: Value, outer: Environment) -> (ExprId, Environment) {
        (self.view(binder).1[0], Environment { variables: with(&outer.variables, bound), ..outer })
    }

    fn evaluate(&mut self, term: ExprId, environment: Environment) -> Option<State> {
        let (former, parts) = self.view(term);
        let first = parts.first().map(|&part| self.value(part, &environment));
        let (term, environment) = match (former, first) {
            (Former::Apply, _) => {
                self.stack.push(Frame::Function(parts[0], environment.clone()));
                (parts[1], environment)
            }
            (Former::Project(label), Some(Value::Record(fields))) => {
                let field = fields.into_iter().find(|field| field.0 == label);
                return field.map(|field| State::Return(field.1)).or_else(|| self.stuck());
            }
            (Former::Case(row) | Former::CaseElse(row), Some(Value::Variant(label, payload))) => {
                match self.labels(row).position(|other| other == label) {
                    Some(arm) => self.enter(parts[1 + arm], (*payload).clone(), environment),
                    None if former == Former::CaseElse(row) => {
                        (parts[parts.len() - 1], environment)
                    }
                    None => return self.stuck(),
                }
            }
            (Former::Project(_) | Former::Case(_) | Former::CaseElse(_), _) => return self.stuck(),
            (Former::Save, _) => {
                self.enter(parts[0], Value::Stack(self.stack.clone()), environment)
            }
            (Former::Restore, Some(Value::Stack(stack))) => {
                self.stack = stack;
                (parts[1], environment)
            }
            (Former::Print(text), _) => {
                self.output.push_str(&self.module.names[text.index()]);
                return Some(State::Return(Value::Record(Vec::new())));
            }
            _ => return Some(State::Return(self.value(term, &environment))),
        };
        Some(State::Evaluate(term, environment))
    }

    fn value(&self, expr: ExprId, environment: &Environment) -> Value {
        let (former, parts) = self.view(expr);
        let part = |position: usize| self.value(parts[position], environment);
        let on_stack = |top: Frame| match part(1) {
            Value::Stack(below) => Value::Stack(below.into_iter().chain([top]).collect()),
            _ => unreachable!("sorts are checked"),
        };
        match former {
            Former::Bound(index, _) => {
                environment.variables.iter().rev().nth(index as usize).unwrap().clone()
            }
            Former::Constant(id) => {
                environment.constants[self.module.constants[id.index()].item as usize].clone()
            }
            Former::Function | Former::Recursive => Value::Closure(expr, environment.clone()),
            Former::Variant(label) => Value::Variant(label, Rc::new(part(0))),
            Former::Record(row) => Value::Record(self.labels(row).zip((0..).map(part)).collect()),
            Former::EmptyStack => Value::Stack(Vec::new()),
            Former::Push => on_stack(Frame::Argument(part(0))),
            Former::Frame => on_stack(Frame::Function(parts[0], environment.clone())),
            _ => Value::Scissors,
        }
    }

    fn resume(&mut self, value: Value) -> Option<State> {
        let (term, environment) = match (self.stack.pop(), value.clone()) {
            (Some(Frame::Function(function, environment)), _) => {
                self.stack.push(Frame::Argument(value));
                (function, environment)
            }
            (Some(Frame::Argument(argument)), Value::Closure(function, environment)) => {
                let (binder, environment) = match self.view(function) {
                    (Former::Recursive, parts) => self.enter(parts[0], value, environment),
                    (_, parts) => (parts[0], environment),
                };
                self.enter(binder, argument, environment)
            }
            (Some(Frame::Item(constants)), _) => return self.start(with(&constants, value)),
            _ => return self.stuck(),
        };
        Some(State::Evaluate(term, environment))
    }
}
