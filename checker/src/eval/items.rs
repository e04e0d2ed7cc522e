//! Runs the items of a program in order. The stack of an item goes on with the items after it, so
//! a jump to an earlier one binds their constants again, while functions made before the jump keep
//! the old values. Only an item that saves a stack, or names one that does, can change in that way:
//! closures capture those constants like variables, and all others are known to the compiler.

use std::io::Write;

use pml_certificate::ConstantId;

use super::code::{Capture, END_ITEM};
use super::compiler::{Compiler, Constant};
use super::heap::{Kind, Shape, Value};
use super::limits::{Halted, Meter, RunError, RunLimit, RunLimits};
use super::machine::{Halt, Machine};
use crate::core::Expr;
use crate::program::{Claim, ModuleId, Program};
use crate::stack::deep;
use crate::syntax::Span;

struct Scheduled {
    constant: ConstantId,
    term: Expr,
    span: Span,
}

struct Run<'p, 'o> {
    items: Vec<Scheduled>,
    compiler: Compiler<'p>,
    machine: Machine<'p, 'o>,
    allowance: u64,
    /// The positions of the items whose value may change, in order.
    changeable: Vec<usize>,
}

impl Program {
    /// Runs the items of some modules in order, as one program. An included module runs once, where
    /// it is first included. Past the default [`RunLimits`] it fails with an error of output.
    pub fn run(&self, roots: &[ModuleId], output: &mut dyn Write) -> Result<(), RunError> {
        self.run_within(roots, output, RunLimits::default()).map_err(|halted| match halted {
            Halted::Failed(error) => error,
            Halted::Limit(_, limit) => RunError::Output(std::io::Error::other(limit.to_string())),
        })
    }

    /// As [`Self::run`], for a program that may not end.
    pub fn run_within(
        &self,
        roots: &[ModuleId],
        output: &mut dyn Write,
        limits: RunLimits<'_>,
    ) -> Result<(), Halted> {
        let (mut items, mut has_run) = (Vec::new(), vec![false; self.modules.len()]);
        roots.iter().for_each(|&root| self.schedule(root, &mut has_run, &mut items));
        let mut run = Run {
            items,
            compiler: Compiler::new(&self.exprs),
            machine: Machine::new(&self.exprs, output, Meter::new(limits)),
            allowance: self.bounds.expressions,
            changeable: Vec::new(),
        };
        let (mut position, mut history) = (0, Value::NOTHING);
        while let Some(&Scheduled { span, .. }) = run.items.get(position) {
            (position, history) = run.item(position, history).map_err(|halt| match halt {
                Halt::Stuck => Halted::Failed(RunError::Stuck(span)),
                Halt::Output(cause) => Halted::Failed(RunError::Output(cause)),
                Halt::Limit(limit) => Halted::Limit(span, limit),
            })?;
        }
        Ok(())
    }

    fn schedule(&self, id: ModuleId, has_run: &mut [bool], items: &mut Vec<Scheduled>) {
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
                items.push(Scheduled { constant, term: self.exprs.erased(term), span: item.span });
            }
        }
    }
}

impl Run<'_, '_> {
    /// Starts an item, and gives the next one, which follows whichever item has ended. A history
    /// lists the values of the changeable items before one, the last first.
    fn item(&mut self, position: usize, history: Value) -> Result<(usize, Value), Halt> {
        let too_large = Halt::Limit(RunLimit::Expressions(self.allowance));
        let compiled = self.compiler.item(self.items[position].term, self.allowance);
        let (function, machine) = (compiled.or(Err(too_large))?, &mut self.machine);
        let captured = |capture: &Capture| match *capture {
            Capture::Constant(position) => machine.constants[position as usize],
            Capture::Variable(_) => unreachable!("an item is closed"),
        };
        let captures = &self.compiler.code.functions[function].captures;
        let captures: Vec<Value> = captures.iter().map(captured).collect();
        let term = match Shape::closure(function) {
            shape if captures.is_empty() => shape.alone(),
            shape => machine.heap.allocate(shape, [], &captures),
        };
        let resumes_at = Value::from_number(END_ITEM as usize);
        let bottom = [resumes_at, Value::NOTHING, Value::from_number(position), history];
        let stack = machine.heap.allocate(Shape::counted(Kind::Frame, bottom.len()), bottom, &[]);

        (machine.has_saved, machine.history) = (false, history);
        let [ended, history, value] = machine.run(&mut self.compiler.code, term, stack)?;
        let ended = ended.number();
        if ended == machine.constants.len() {
            let is_fixed = captures.is_empty() && !machine.has_saved;
            let shape = is_fixed.then(|| machine.heap.shape(value));
            let constant = Constant { position: ended as u32, shape };
            self.compiler.constants.insert(self.items[ended].constant, constant);
            self.changeable.extend((!is_fixed).then_some(ended));
            machine.constants.push(value);
        }
        machine.constants[ended] = value;
        let Ok(earlier) = self.changeable.binary_search(&ended) else {
            return Ok((ended + 1, history));
        };
        if history != machine.history {
            self.recall(history, earlier);
        }
        let link = Shape::counted(Kind::Link, 2);
        Ok((ended + 1, self.machine.heap.allocate(link, [value, history], &[])))
    }

    /// Gives the first `count` changeable items the values that they have in a history.
    fn recall(&mut self, mut history: Value, count: usize) {
        for &position in self.changeable[..count].iter().rev() {
            self.machine.constants[position] = self.machine.heap.part(history, 0);
            history = self.machine.heap.part(history, 1);
        }
    }
}
