//! The transitions of the machine: call by value, the argument before the function.

use std::io::{self, Write};

use pml_certificate::{ConstantId, Former};

use super::values::{Cell, Environment, Link, link};
use crate::core::{Expr, Exprs};
use crate::program::{Claim, EMPTY_ROW, ModuleId, Program};
use crate::stack::deep;
use crate::syntax::Span;

/// Why a run stops early.
#[derive(Debug)]
pub enum RunError {
    /// The item at this place needs a value that is not there. If the program has been verified,
    /// only a hole can cause this.
    Stuck(Span),
    /// The output cannot be written.
    Output(io::Error),
}

struct Machine<'p, 'o> {
    exprs: &'p Exprs<'p>,
    output: &'o mut dyn Write,
    /// The items, in the order in which they run.
    items: Vec<(ConstantId, Expr, Span)>,
    /// The place of each constant among them.
    positions: Vec<usize>,
    /// The values of the items that have ended, in each history.
    histories: Vec<Vec<Link>>,
    present: usize,
}

enum State {
    Evaluate(Expr, Environment),
    Return(Link),
}

impl Program {
    /// Runs the items of some modules in order, as one program. An included module runs once, where
    /// it is first included.
    pub fn run(&self, roots: &[ModuleId], output: &mut dyn Write) -> Result<(), RunError> {
        let (mut items, mut has_run) = (Vec::new(), vec![false; self.modules.len()]);
        roots.iter().for_each(|&root| self.schedule(root, &mut has_run, &mut items));
        let mut positions = vec![0; self.constants.len()];
        items.iter().enumerate().for_each(|(position, item)| positions[item.0.index()] = position);
        Machine {
            exprs: &self.exprs,
            output,
            items,
            positions,
            histories: vec![Vec::new()],
            present: 0,
        }
        .run()
    }

    fn schedule(
        &self,
        id: ModuleId,
        has_run: &mut [bool],
        items: &mut Vec<(ConstantId, Expr, Span)>,
    ) {
        if std::mem::replace(&mut has_run[id.0], true) {
            return;
        }
        let module = &self.modules[id.0];
        let mut includes = module.includes.iter().peekable();
        for position in 0..=module.items.len() {
            while let Some(&(_, included)) = includes.next_if(|include| include.0 == position) {
                deep(|| self.schedule(included, has_run, items));
            }
            if let Some(item) = module.items.get(position)
                && let Claim::Value { constant, term, .. } = item.claim
            {
                items.push((constant, self.exprs.erased(term), item.span));
            }
        }
    }
}

impl Machine<'_, '_> {
    fn run(&mut self) -> Result<(), RunError> {
        while let Some(&(_, term, span)) = self.items.get(self.histories[self.present].len()) {
            let history = self.present;
            let mut stack = link(Cell::Item { position: self.histories[history].len(), history });
            let mut state = Some(State::Evaluate(term, Environment { variables: None, history }));
            while let Some(now) = state {
                state = match now {
                    State::Evaluate(term, environment) => {
                        self.evaluate(term, environment, &mut stack)?.map(Some)
                    }
                    State::Return(value) => self.resume(value, &mut stack),
                }
                .ok_or(RunError::Stuck(span))?;
            }
        }
        Ok(())
    }

    /// None if the machine is stuck.
    fn evaluate(
        &mut self,
        term: Expr,
        environment: Environment,
        stack: &mut Link,
    ) -> Result<Option<State>, RunError> {
        let (exprs, parts) = (self.exprs, self.exprs.parts(term));
        Ok(match exprs.former(term) {
            Some(Former::Apply) if exprs.is_value(parts[1]) => {
                *stack = link(Cell::Argument(self.value(parts[1], &environment), stack.take()));
                Some(State::Evaluate(parts[0], environment))
            }
            Some(Former::Apply) => {
                *stack = link(Cell::Function(parts[0], environment.clone(), stack.take()));
                Some(State::Evaluate(parts[1], environment))
            }
            Some(Former::Project(label)) => match self.value(parts[0], &environment).as_deref() {
                Some(Cell::Record(row, fields)) => {
                    exprs.position(*row, label).map(|it| State::Return(fields[it].clone()))
                }
                _ => None,
            },
            Some(Former::Case(row)) => match self.value(parts[0], &environment).as_deref() {
                Some(Cell::Variant(label, payload)) => exprs
                    .position(row, *label)
                    .map(|arm| self.enter(parts[1 + arm], payload.clone(), environment)),
                _ => None,
            },
            Some(Former::Save) => Some(self.enter(parts[0], stack.clone(), environment)),
            Some(Former::Restore) => {
                *stack = self.value(parts[0], &environment);
                Some(State::Evaluate(parts[1], environment))
            }
            Some(Former::Print(text)) => {
                self.output.write_all(exprs.name(text).as_bytes()).map_err(RunError::Output)?;
                Some(State::Return(link(Cell::Record(EMPTY_ROW, Default::default()))))
            }
            _ => Some(State::Return(self.value(term, &environment))),
        })
    }

    fn enter(&self, binder: Expr, bound: Link, environment: Environment) -> State {
        State::Evaluate(self.exprs.part(binder, 0), environment.with(bound))
    }

    /// A value or a stack.
    fn value(&self, expr: Expr, environment: &Environment) -> Link {
        let parts = self.exprs.parts(expr);
        let part = |&part: &Expr| deep(|| self.value(part, environment));
        link(match self.exprs.former(expr)? {
            Former::Bound(index, _) => return environment.look_up(index),
            Former::Constant(id) => {
                return self.histories[environment.history][self.positions[id.index()]].clone();
            }
            Former::EmptyStack => return None,
            Former::Function | Former::Recursive => Cell::Closure(expr, environment.clone()),
            Former::Variant(label) => Cell::Variant(label, part(&parts[0])),
            Former::Record(row) => Cell::Record(row, parts.iter().map(part).collect()),
            Former::Push => Cell::Argument(part(&parts[0]), part(&parts[1])),
            Former::Frame => Cell::Function(parts[0], environment.clone(), part(&parts[1])),
            _ => Cell::Scissors,
        })
    }

    /// Hands a value to the stack. The inner none means that an item has ended.
    fn resume(&mut self, value: Link, stack: &mut Link) -> Option<Option<State>> {
        let top = stack.take()?;
        Some(match (&*top, value.as_deref()) {
            (Cell::Function(function, environment, rest), _) => {
                *stack = link(Cell::Argument(value, rest.clone()));
                Some(State::Evaluate(*function, environment.clone()))
            }
            (Cell::Argument(argument, rest), Some(Cell::Closure(function, environment))) => {
                *stack = rest.clone();
                let (mut binder, mut environment) =
                    (self.exprs.part(*function, 0), environment.clone());
                if self.exprs.is(*function, Former::Recursive) {
                    (binder, environment) = (self.exprs.part(binder, 0), environment.with(value));
                }
                Some(self.enter(binder, argument.clone(), environment))
            }
            (&Cell::Item { position, history }, _) => {
                self.bind_constant(position, history, value);
                None
            }
            _ => return None,
        })
    }

    fn bind_constant(&mut self, position: usize, mut history: usize, value: Link) {
        if self.histories[history].len() != position {
            self.histories.push(self.histories[history][..position].to_vec());
            history = self.histories.len() - 1;
        }
        self.histories[history].push(value);
        self.present = history;
    }
}
