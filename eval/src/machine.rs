//! The machine. The top of its stack is a vector of frames. `save` moves those to the heap, where
//! they are shared, and they come back one at a time: so a frame is copied once, however deep the
//! stack and however often it is saved.

use std::io::{self, Write};

use pml_certificate::LabelsId;

use super::code::{Address, CALL_AGAIN, Code, Operation, Projection, RETURN};
use super::heap::{Heap, Kind, Shape, Value};
use super::limits::{Meter, RunLimit};
use super::script::Script;

/// The words that may be allocated between two collections, at least.
const YOUNG_WORDS: usize = 1 << 17;

/// Why a run stops early.
#[derive(Debug)]
pub enum Halt {
    /// It needs a value that is not there.
    Stuck,
    /// The output cannot be written.
    Output(io::Error),
    /// It has met a limit.
    Limit(RunLimit),
}

impl From<RunLimit> for Halt {
    fn from(limit: RunLimit) -> Self {
        Self::Limit(limit)
    }
}

/// A frame that waits for a result: where it starts, and where it resumes.
#[derive(Clone, Copy)]
struct Caller {
    base: u32,
    next: Address,
}

/// Where the machine is: the start of its frame, and its next operation.
type Control = (usize, usize);

pub struct Machine<'p, 'o> {
    script: &'p Script,
    output: &'o mut dyn Write,
    meter: Meter<'o>,
    pub heap: Heap,
    /// The value of each item, by its position in the run.
    pub constants: Vec<Value>,
    /// The history that those values belong to.
    pub history: Value,
    /// Whether a `save` has run since this was last cleared.
    pub has_saved: bool,
    registers: Vec<Value>,
    callers: Vec<Caller>,
    /// The stack under the lowest frame.
    saved: Value,
    steps_left: u64,
    /// Past these, [`Self::make_room`] has work to do.
    most_words: usize,
    highest_base: usize,
}

impl<'p, 'o> Machine<'p, 'o> {
    pub fn new(script: &'p Script, output: &'o mut dyn Write, meter: Meter<'o>) -> Self {
        Self {
            script,
            output,
            meter,
            heap: Heap::default(),
            constants: Vec::new(),
            history: Value::NOTHING,
            has_saved: false,
            registers: Vec::new(),
            callers: Vec::new(),
            saved: Value::NOTHING,
            steps_left: 0,
            most_words: YOUNG_WORDS,
            highest_base: 0,
        }
    }

    /// Runs a delayed term against a stack, until the bottom of an item is reached. Gives the two
    /// registers of that frame, and the value that came to it.
    pub fn run(&mut self, code: &mut Code, term: Value, stack: Value) -> Result<[Value; 3], Halt> {
        self.grow_registers(code, 0);
        (self.registers[0], self.saved) = (term, stack);
        let (mut base, mut next) = self.apply(code, 0, 0)?;
        // The register of the last result.
        let mut returned = 0;
        loop {
            let operation = &code.operations[next];
            next += 1;
            let (frame, heap) = (&mut self.registers[base..], &mut self.heap);
            match *operation {
                Operation::Move { to, from } => frame[to as usize] = frame[from as usize],
                Operation::Immediate { to, value } => frame[to as usize] = value,
                Operation::Constant { to, position } => {
                    frame[to as usize] = self.constants[position as usize];
                }
                Operation::Captured { to, closure, position } => {
                    frame[to as usize] = heap.part(frame[closure as usize], position as usize);
                }
                Operation::Variant { to, shape, payload } => {
                    frame[to as usize] = heap.variant(shape, frame[payload as usize]);
                }
                Operation::Build { at, shape, parts } => {
                    let parts = &frame[at as usize..][..parts as usize];
                    frame[at as usize] = heap.allocate(shape, [], parts);
                }
                Operation::Project { to, record, projection } => {
                    let record = frame[record as usize];
                    let projection = &mut code.projections[projection as usize];
                    let position = locate(projection, heap.shape(record), self.script)?;
                    frame[to as usize] = heap.part(record, position);
                }
                Operation::Match { subject, shape, to, otherwise } => {
                    let subject = frame[subject as usize];
                    if heap.shape(subject) == shape {
                        frame[to as usize] = heap.payload(subject);
                    } else {
                        next = otherwise as usize;
                    }
                }
                Operation::Switch { subject, switch, otherwise } => {
                    let arms = &code.switches[switch as usize];
                    let shape = heap.shape(frame[subject as usize]);
                    let found = arms.binary_search_by_key(&shape, |arm| arm.0);
                    next = found.map_or(otherwise, |found| arms[found].1) as usize;
                }
                Operation::ExpectVariant(subject) => {
                    if !heap.shape(frame[subject as usize]).is(Kind::Variant) {
                        return Err(Halt::Stuck);
                    }
                }
                Operation::Jump(address) => next = address as usize,
                Operation::Call { at, count, entry, is_tail, ref moves } => {
                    let (at, count) = (at as usize, count as usize);
                    moves.apply(frame, at + count);
                    if is_tail {
                        (0..count + 1).for_each(|register| frame[register] = frame[at + register]);
                    } else {
                        self.callers.push(Caller { base: base as u32, next: next as Address });
                        base += at;
                    }
                    self.take_step(code, base, count)?;
                    (base, next) = match entry {
                        Some(entry) => (base, entry.get() as usize),
                        None => self.apply(code, base, count)?,
                    };
                }
                Operation::CallAgain => {
                    self.take_step(code, base, returned - base)?;
                    (base, next) = self.apply(code, base, returned - base)?;
                }
                Operation::Return(result) => {
                    frame[0] = frame[result as usize];
                    (returned, (base, next)) = self.leave(code, base)?;
                }
                Operation::ReturnVariant { shape, payload } => {
                    frame[0] = heap.variant(shape, frame[payload as usize]);
                    (returned, (base, next)) = self.leave(code, base)?;
                }
                Operation::Save { to } => {
                    self.save(base, to as usize);
                    (base, self.registers[to as usize]) = (0, self.saved);
                }
                Operation::Restore { stack, registers } => {
                    self.saved = frame[stack as usize];
                    self.callers.clear();
                    self.registers.copy_within(base..base + registers as usize, 0);
                    base = 0;
                }
                Operation::Print(text) => {
                    let text = self.script.name(text).as_bytes();
                    self.output.write_all(text).map_err(Halt::Output)?;
                }
                Operation::EndItem => return Ok([frame[0], frame[1], frame[2]]),
                Operation::Stuck => return Err(Halt::Stuck),
            }
        }
    }

    /// Enters whatever follows `count` arguments at `base`.
    #[inline(never)]
    fn apply(&mut self, code: &Code, base: usize, mut count: usize) -> Result<Control, Halt> {
        loop {
            let callee = self.registers[base + count];
            let shape = self.heap.shape(callee);
            if shape.is(Kind::Closure) && code.functions[shape.index()].arity as usize <= count {
                let function = &code.functions[shape.index()];
                let left_over = count - function.arity as usize;
                if left_over > 0 {
                    self.callers.push(Caller { base: base as u32, next: CALL_AGAIN });
                    self.take_step(code, base + left_over, count - left_over)?;
                }
                return Ok((base + left_over, function.entry.get() as usize));
            }
            let arity = match shape {
                _ if shape.is(Kind::Closure) => code.functions[shape.index()].arity as usize,
                _ if shape.is(Kind::Partial) => self.heap.part(callee, 0).number(),
                _ => return Err(Halt::Stuck),
            };
            if count < arity {
                let (shape, missing) =
                    (Shape::counted(Kind::Partial, 1 + count + 1), arity - count);
                let frame = &self.registers[base..=base + count];
                self.registers[base] =
                    self.heap.allocate(shape, [Value::from_number(missing)], frame);
                return Ok((base, RETURN as usize));
            }
            let earlier = &self.heap.counted_parts(callee)[1..];
            self.registers[base + count..][..earlier.len()].copy_from_slice(earlier);
            count += earlier.len() - 1;
        }
    }

    /// Hands the first register of the frame at `base` to the frame below. Also gives the register
    /// that has it there.
    #[inline(always)]
    fn leave(&mut self, code: &Code, base: usize) -> Result<(usize, Control), Halt> {
        match self.callers.pop() {
            Some(caller) => Ok((base, (caller.base as usize, caller.next as usize))),
            None => self.resume_saved(code, base),
        }
    }

    #[inline(never)]
    fn resume_saved(&mut self, code: &Code, base: usize) -> Result<(usize, Control), Halt> {
        if !self.heap.shape(self.saved).is(Kind::Frame) {
            return Err(Halt::Stuck);
        }
        let &[next, below, ref frame @ ..] = self.heap.counted_parts(self.saved) else {
            return Err(Halt::Stuck);
        };
        let returned = frame.len();
        self.registers[returned] = self.registers[base];
        self.registers[..returned].copy_from_slice(frame);
        self.saved = below;
        self.take_step(code, 0, returned)?;
        Ok((returned, (0, next.number())))
    }

    /// Moves all the frames below `base` to the heap, and the one at `base` to the bottom.
    #[inline(never)]
    fn save(&mut self, base: usize, registers: usize) {
        self.has_saved = true;
        let ends = self.callers.iter().skip(1).map(|it| it.base as usize).chain([base]);
        for (caller, end) in self.callers.iter().zip(ends) {
            let frame = &self.registers[caller.base as usize..end];
            let first = [Value::from_number(caller.next as usize), self.saved];
            let shape = Shape::counted(Kind::Frame, first.len() + frame.len());
            self.saved = self.heap.allocate(shape, first, frame);
        }
        self.callers.clear();
        self.registers.copy_within(base..base + registers, 0);
    }

    /// `last` is the last register of the frame at `base` that has a value.
    #[inline(always)]
    fn take_step(&mut self, code: &Code, base: usize, last: usize) -> Result<(), Halt> {
        if self.steps_left == 0 || self.heap.words() > self.most_words || base > self.highest_base {
            self.make_room(code, base, base + last + 1)?;
        }
        self.steps_left -= 1;
        Ok(())
    }

    #[cold]
    fn make_room(&mut self, code: &Code, base: usize, top: usize) -> Result<(), Halt> {
        if self.steps_left == 0 {
            // A program that prints and then loops is still heard.
            self.output.flush().map_err(Halt::Output)?;
            self.steps_left = self.meter.next_batch()?;
        }
        let stack_words = top + 2 * self.callers.len();
        if self.heap.words() > self.most_words {
            let roots = self.registers[..top].iter_mut().chain(&mut self.constants);
            self.heap.collect(roots.chain([&mut self.saved, &mut self.history]), |it| {
                count_parts(it, code, self.script)
            });
            self.meter.allow_words(self.heap.words() + stack_words)?;
            // The next collection is paid for by the allocations until then.
            let work = self.heap.words() + (top + self.constants.len()) / 2;
            let wanted = self.heap.words() + YOUNG_WORDS.max(2 * work);
            self.most_words = wanted.min(self.meter.most_words() / 4 * 5);
        }
        self.meter.allow_words(stack_words)?;
        self.grow_registers(code, base);
        Ok(())
    }

    /// Above any frame there is room for the largest, and for the arguments of a partial call.
    fn grow_registers(&mut self, code: &Code, base: usize) {
        let margin = 2 * code.registers as usize;
        if self.registers.len() < base + margin {
            self.registers.resize(base + base / 4 + margin, Value::NOTHING);
        }
        self.highest_base = self.registers.len() - margin;
    }
}

#[inline]
fn locate(projection: &mut Projection, shape: Shape, script: &Script) -> Result<usize, Halt> {
    match projection.last {
        Some((last, position)) if last == shape => Ok(position),
        _ if shape.is(Kind::Record) => {
            let row = LabelsId(shape.index() as u32);
            let position = script.position(row, projection.label).ok_or(Halt::Stuck)?;
            projection.last = Some((shape, position));
            Ok(position)
        }
        _ => Err(Halt::Stuck),
    }
}

#[inline]
fn count_parts(shape: Shape, code: &Code, script: &Script) -> usize {
    match shape.index() {
        _ if shape.is(Kind::Variant) => 1,
        row if shape.is(Kind::Record) => script.labels(LabelsId(row as u32)).len(),
        function if shape.is(Kind::Closure) => code.functions[function].captures.len(),
        count => count,
    }
}
