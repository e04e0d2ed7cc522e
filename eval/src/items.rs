//! Runs the items of a program in order. The stack of an item goes on with the items after it, so
//! a jump to an earlier one binds their constants again, while functions made before the jump keep
//! the old values. Only an item that saves a stack, or names one that does, can change in that way:
//! closures capture those constants like variables, and all others are known to the compiler.

use std::io::Write;

use super::code::{Capture, END_ITEM};
use super::compiler::{Compiler, Constant};
use super::heap::{Kind, Shape, Value};
use super::limits::{Meter, RunLimit, RunLimits};
use super::machine::{Halt, Machine};
use super::script::Script;

/// Where and why a run stopped early.
#[derive(Debug)]
#[non_exhaustive]
pub struct Stop {
    /// The position of the item that was started last.
    pub item: usize,
    /// What stopped it.
    pub halt: Halt,
}

struct Run<'p, 'o> {
    script: &'p Script,
    compiler: Compiler<'p>,
    machine: Machine<'p, 'o>,
    allowance: u64,
    /// The positions of the items whose value may change, in order.
    changeable: Vec<usize>,
}

impl Script {
    /// Runs the items in order. Each may have `expressions` at most, counted without sharing.
    pub fn run(
        &self,
        output: &mut dyn Write,
        limits: RunLimits<'_>,
        expressions: u64,
    ) -> Result<(), Stop> {
        let mut run = Run {
            script: self,
            compiler: Compiler::new(self),
            machine: Machine::new(self, output, Meter::new(limits)),
            allowance: expressions,
            changeable: Vec::new(),
        };
        let (mut item, mut history) = (0, Value::NOTHING);
        while item < self.items.len() {
            (item, history) = run.item(item, history).map_err(|halt| Stop { item, halt })?;
        }
        Ok(())
    }
}

impl Run<'_, '_> {
    /// Starts an item, and gives the next one, which follows whichever item has ended. A history
    /// lists the values of the changeable items before one, the last first.
    fn item(&mut self, position: usize, history: Value) -> Result<(usize, Value), Halt> {
        let too_large = Halt::Limit(RunLimit::Expressions(self.allowance));
        let compiled = self.compiler.item(self.script.items[position].1, self.allowance);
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
            self.compiler.constants.insert(self.script.items[ended].0, constant);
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
