//! From erased terms to code, in one pass. Evaluation is by value, the argument before the function.

use pml_certificate::{ConstantId, Former, LabelsId};
use rustc_hash::FxHashMap;

use super::code::{
    Address, CALL_AGAIN, Capture, Code, EVALUATE_FUNCTION, Entry, Function, Moves, Operation,
    Projection, Register,
};
use super::heap::{Kind, Shape, Value};
use super::script::{EMPTY_ROW, Script, Term};

/// A function of at most so many expressions is copied into its callers.
const SMALL: u64 = 12;
/// A `case` with more arms searches for the right one, rather than trying each.
const FEW_ARMS: usize = 4;

/// What is known of an item that has run.
#[derive(Clone, Copy, Debug)]
pub struct Constant {
    /// Its place in the run.
    pub position: u32,
    /// The shape of its value, unless a jump may give it another one.
    pub shape: Option<Shape>,
}

/// The item has more expressions than its allowance.
pub struct TooLarge;

type Compiled<T = ()> = Result<T, TooLarge>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Source {
    /// A `fun` or a `rec`.
    Function(Term),
    Delayed(Term),
}

/// Whether a term returns from its function, or leaves its value in the next register.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    Tail,
    Inner,
}

/// The function being compiled. Its jumps count from its own start.
#[derive(Default)]
struct Body {
    operations: Vec<Operation>,
    /// Also the register of its closure.
    arity: u32,
    /// Where each variable that it binds is, the innermost last.
    scope: Vec<Register>,
    captures: Vec<Capture>,
    capture_positions: FxHashMap<Capture, u32>,
    /// The next free register.
    top: Register,
}

pub struct Compiler<'p> {
    script: &'p Script,
    pub code: Code,
    pub constants: FxHashMap<ConstantId, Constant>,
    /// Code does not depend on where a function stands, so one that is shared is compiled once.
    compiled: FxHashMap<Source, usize>,
    body: Body,
    allowance: u64,
}

impl<'p> Compiler<'p> {
    pub fn new(script: &'p Script) -> Self {
        let (code, constants, compiled, body) = Default::default();
        Self { script, code, constants, compiled, body, allowance: 0 }
    }

    /// The function, with no argument, that runs the term of an item.
    pub fn item(&mut self, term: Term, allowance: u64) -> Compiled<usize> {
        self.allowance = allowance;
        self.function(Source::Delayed(term))
    }

    fn function(&mut self, source: Source) -> Compiled<usize> {
        if let Some(&known) = self.compiled.get(&source) {
            return Ok(known);
        }
        let (script, allowance) = (self.script, self.allowance);
        let (mut term, mut arity, is_recursive) = match source {
            Source::Delayed(term) => (term, 0, false),
            Source::Function(rec) if script.is(rec, Former::Recursive) => {
                (script.part(self.under(rec), 0), 1, true)
            }
            Source::Function(function) => (self.under(function), 1, false),
        };
        while arity > 0 && script.is(term, Former::Function) {
            (term, arity) = (self.under(term), arity + 1);
        }
        let scope = (0..arity + u32::from(is_recursive)).rev().collect();
        let outer = std::mem::replace(&mut self.body, Body { arity, scope, ..Body::default() });
        self.reserve_below(arity + 1);
        self.term(term, Position::Tail)?;
        debug_assert_eq!(self.body.scope.len() as u32, arity + u32::from(is_recursive));
        let Body { operations, captures, .. } = std::mem::replace(&mut self.body, outer);

        let is_small = allowance - self.allowance + u64::from(arity) <= SMALL;
        let inlined = match source {
            Source::Function(it) if is_small && !is_recursive && captures.is_empty() => Some(it),
            _ => None,
        };
        let entry = self.append(operations);
        self.code.functions.push(Function { entry, arity, captures, inlined });
        self.compiled.insert(source, self.code.functions.len() - 1);
        Ok(self.code.functions.len() - 1)
    }

    /// The body of a `fun` or a `save`.
    fn under(&self, binding: Term) -> Term {
        self.script.part(self.script.part(binding, 0), 0)
    }

    fn append(&mut self, mut operations: Vec<Operation>) -> Entry {
        let start = self.code.operations.len() as Address;
        let own = Entry::new(start).expect("the fixed operations come first");
        for operation in &mut operations {
            match operation {
                Operation::Jump(to) | Operation::Match { otherwise: to, .. } => *to += start,
                Operation::Switch { switch, otherwise, .. } => {
                    *otherwise += start;
                    self.code.switches[*switch as usize].iter_mut().for_each(|it| it.1 += start);
                }
                Operation::Call { entry: Some(entry @ Entry::MAX), .. } => *entry = own,
                _ => {}
            }
        }
        self.code.operations.extend(operations);
        own
    }

    fn emit(&mut self, operation: Operation) {
        self.body.operations.push(operation);
    }

    fn here(&self) -> Address {
        self.body.operations.len() as Address
    }

    fn reserve_below(&mut self, top: Register) {
        self.body.top = top;
        self.code.registers = self.code.registers.max(top);
    }

    /// Emits an operation that leaves a value in `to`, and frees the registers above.
    fn produce(&mut self, to: Register, operation: Operation) {
        self.emit(operation);
        self.reserve_below(to + 1);
    }

    /// Makes the value in `from` that of a term whose registers start at `to`.
    fn deliver(&mut self, from: Register, to: Register, position: Position) {
        match position {
            Position::Tail => self.emit(Operation::Return(from)),
            Position::Inner if from != to => self.emit(Operation::Move { to, from }),
            Position::Inner => {}
        }
        self.reserve_below(to + 1);
    }

    /// The register of a variable that this function binds.
    fn local(&self, term: Term) -> Option<Register> {
        let Former::Bound(index, _) = self.script.former(term) else { return None };
        Some(self.body.scope[self.body.scope.len().checked_sub(index as usize + 1)?])
    }

    /// A register that has the value of a term.
    fn operand(&mut self, term: Term) -> Compiled<Register> {
        let top = self.body.top;
        self.local(term).map_or_else(|| self.push(term).map(|()| top), Ok)
    }

    fn push(&mut self, term: Term) -> Compiled {
        self.term(term, Position::Inner)
    }

    fn term(&mut self, term: Term, position: Position) -> Compiled {
        self.allowance = self.allowance.checked_sub(1).ok_or(TooLarge)?;
        let (at, parts) = (self.body.top, self.script.parts(term));
        if let Some(register) = self.local(term) {
            self.deliver(register, at, position);
            return Ok(());
        }
        stacker::maybe_grow(512 << 10, 32 << 20, || match self.script.former(term) {
            Former::Apply => self.application(term, position),
            Former::Case(row) | Former::CaseElse(row) => self.case(row, parts, position),
            Former::Save if position == Position::Tail => {
                self.produce(at, Operation::Save { to: at });
                self.with_variables(&[at], self.under(term), at, position)
            }
            // A call gives it a frame of its own, above the stack that it names.
            Former::Save => {
                self.closure(Source::Delayed(term))?;
                self.call(at, None, position);
                Ok(())
            }
            Former::Restore => {
                let stack = self.operand(parts[0])?;
                self.emit(Operation::Restore { stack, registers: at });
                self.reserve_below(at);
                self.term(parts[1], Position::Tail)
            }
            Former::Variant(label) if position == Position::Tail && !self.is_unit(parts[0]) => {
                let payload = self.operand(parts[0])?;
                self.produce(
                    at,
                    Operation::ReturnVariant { shape: Shape::variant(label), payload },
                );
                Ok(())
            }
            _ => self.simple(term).map(|()| self.deliver(at, at, position)),
        })
    }

    /// Pushes the value of something that makes no call.
    fn simple(&mut self, term: Term) -> Compiled {
        let (to, parts) = (self.body.top, self.script.parts(term));
        match self.script.former(term) {
            Former::Bound(index, _) => self.load(Capture::Variable(index)),
            Former::Constant(id) => match self.constants.get(&id).copied() {
                Some(Constant { position, shape: None }) => self.load(Capture::Constant(position)),
                Some(Constant { position, .. }) => {
                    self.produce(to, Operation::Constant { to, position })
                }
                // Its item had an error.
                None => self.immediate(Value::NOTHING),
            },
            Former::Function | Former::Recursive => self.closure(Source::Function(term))?,
            Former::Variant(label) if self.is_unit(parts[0]) => {
                self.immediate(Shape::variant(label).alone());
            }
            Former::Variant(label) => {
                let payload = self.operand(parts[0])?;
                self.produce(to, Operation::Variant { to, shape: Shape::variant(label), payload });
            }
            Former::Record(row) => {
                parts.iter().try_for_each(|&field| self.push(field))?;
                self.build(to, Shape::record(row));
            }
            Former::Project(label) => {
                let record = self.operand(parts[0])?;
                let projection = self.code.projections.len() as u32;
                self.code.projections.push(Projection { label, last: None });
                self.produce(to, Operation::Project { to, record, projection });
            }
            Former::Print(text) => {
                self.emit(Operation::Print(text));
                self.immediate(Value::UNIT);
            }
            Former::Push => {
                self.saved_frame(CALL_AGAIN, parts[1], |it| it.push(parts[0]))?;
            }
            Former::Frame => {
                let delay = |it: &mut Self| it.closure(Source::Delayed(parts[0]));
                self.saved_frame(EVALUATE_FUNCTION, parts[1], delay)?;
            }
            _ => self.immediate(Value::NOTHING),
        }
        Ok(())
    }

    fn is_unit(&self, term: Term) -> bool {
        self.script.is(term, Former::Record(EMPTY_ROW))
    }

    fn immediate(&mut self, value: Value) {
        let to = self.body.top;
        self.produce(to, Operation::Immediate { to, value });
    }

    /// Makes an object of the registers from `at` on.
    fn build(&mut self, at: Register, shape: Shape) {
        match self.body.top - at {
            0 => self.immediate(shape.alone()),
            parts => self.produce(at, Operation::Build { at, shape, parts }),
        }
    }

    /// A stack that is written out: one frame, of one register.
    fn saved_frame(
        &mut self,
        resumes_at: Address,
        below: Term,
        register: impl FnOnce(&mut Self) -> Compiled,
    ) -> Compiled {
        let at = self.body.top;
        self.immediate(Value::from_number(resumes_at as usize));
        self.push(below)?;
        register(self)?;
        self.build(at, Shape::counted(Kind::Frame, 3));
        Ok(())
    }

    fn closure(&mut self, source: Source) -> Compiled {
        let (at, function) = (self.body.top, self.function(source)?);
        let captures = self.code.functions[function].captures.clone();
        self.allowance = self.allowance.checked_sub(captures.len() as u64).ok_or(TooLarge)?;
        captures.into_iter().for_each(|capture| self.load(capture));
        self.build(at, Shape::closure(function));
        Ok(())
    }

    /// Pushes something that is named here, from a register or else from the closure.
    fn load(&mut self, named: Capture) {
        let (to, body) = (self.body.top, &mut self.body);
        let bound = body.scope.len() as u32;
        let capture = match named {
            Capture::Variable(index) if index < bound => {
                let from = body.scope[(bound - 1 - index) as usize];
                return self.produce(to, Operation::Move { to, from });
            }
            Capture::Variable(index) => Capture::Variable(index - bound),
            Capture::Constant(_) => named,
        };
        let position = *body.capture_positions.entry(capture).or_insert_with(|| {
            body.captures.push(capture);
            body.captures.len() as u32 - 1
        });
        self.produce(to, Operation::Captured { to, closure: self.body.arity, position });
    }

    /// Compiles the scope of some variables, as part of a term whose registers start at `at`.
    fn with_variables(
        &mut self,
        variables: &[Register],
        body: Term,
        at: Register,
        position: Position,
    ) -> Compiled {
        let (outer, result) = (self.body.scope.len(), self.body.top);
        self.body.scope.extend(variables);
        self.term(body, position)?;
        self.body.scope.truncate(outer);
        match position {
            Position::Inner => self.deliver(result, at, position),
            Position::Tail => self.reserve_below(at + 1),
        }
        Ok(())
    }

    fn application(&mut self, term: Term, position: Position) -> Compiled {
        let (script, at) = (self.script, self.body.top);
        let (mut head, mut last_first) = (term, Vec::new());
        while script.is(head, Former::Apply) {
            last_first.push(script.part(head, 1));
            head = script.part(head, 0);
        }
        let count = last_first.len() as u32;
        self.allowance = self.allowance.checked_sub(count.into()).ok_or(TooLarge)?;
        let known = self.known_function(head);
        let entry = match known {
            Some(known) => (known.arity == count).then_some(known.entry),
            // The address of this very function is known only once it is compiled.
            None => (self.local(head) == Some(self.body.arity) && self.body.arity == count)
                .then_some(Entry::MAX),
        };

        // A `fun` that meets its arguments is a `let`.
        let mut body = known.filter(|_| entry.is_some()).and_then(|it| it.inlined).unwrap_or(head);
        let mut passed = last_first.len();
        while passed > 0 && script.is(body, Former::Function) {
            (body, passed) = (self.under(body), passed - 1);
        }
        last_first[..passed].iter().try_for_each(|&argument| self.push(argument))?;
        let callee = self.body.top;
        let bound = last_first[passed..].iter().map(|&argument| self.operand(argument));
        let mut variables = bound.collect::<Compiled<Vec<Register>>>()?;
        variables.reverse();
        if passed == 0 {
            return self.with_variables(&variables, body, at, position);
        }
        self.with_variables(&variables, body, callee, Position::Inner)?;
        self.call(at, entry, position);
        Ok(())
    }

    fn known_function(&self, head: Term) -> Option<&Function> {
        let Former::Constant(id) = self.script.former(head) else { return None };
        let shape = self.constants.get(&id)?.shape.filter(|it| it.is(Kind::Closure))?;
        Some(&self.code.functions[shape.index()])
    }

    /// Calls the last register on those before it, from `at`.
    fn call(&mut self, at: Register, entry: Option<Entry>, position: Position) {
        let (count, is_tail) = (self.body.top - at - 1, position == Position::Tail);
        // No jump lands among those moves: its target follows a jump, a call or a return.
        let moves = Moves::take(&mut self.body.operations, at + count);
        self.produce(at, Operation::Call { at, count, entry, is_tail, moves });
    }

    fn case(&mut self, row: LabelsId, parts: &[Term], position: Position) -> Compiled {
        let (script, at, labels) = (self.script, self.body.top, self.script.labels(row));
        let subject = self.operand(parts[0])?;
        // The jumps are written over `Stuck`, once their targets are known.
        let (to, first) = (self.body.top, self.here());
        if labels.len() > FEW_ARMS {
            self.emit(Operation::Stuck);
        }
        let (mut starts, mut exits) = (Vec::new(), Vec::new());
        let mut arm = |this: &mut Self, payload: &[Register], body: Term| {
            this.reserve_below(to + payload.len() as u32);
            this.with_variables(payload, body, at, position)?;
            if position == Position::Inner {
                exits.push(this.here());
                this.emit(Operation::Stuck);
            }
            Ok(())
        };
        for (&label, &binder) in labels.iter().zip(&parts[1..]) {
            let (shape, start) = (Shape::variant(label), self.here());
            starts.push((shape, start));
            self.emit(Operation::Stuck);
            arm(self, &[to], script.part(binder, 0))?;
            let test = Operation::Match { subject, shape, to, otherwise: self.here() };
            self.body.operations[start as usize] = test;
        }
        let unmatched = self.here();
        match parts.get(1 + labels.len()) {
            Some(&default) => {
                self.emit(Operation::ExpectVariant(subject));
                arm(self, &[], default)?;
            }
            None => self.emit(Operation::Stuck),
        }
        let end = Operation::Jump(self.here());
        exits.into_iter().for_each(|exit| self.body.operations[exit as usize] = end);
        if labels.len() > FEW_ARMS {
            starts.sort_unstable();
            let switch = self.code.switches.len();
            self.code.switches.push(starts);
            self.body.operations[first as usize] =
                Operation::Switch { subject, switch: switch as u32, otherwise: unmatched };
        }
        self.reserve_below(at + 1);
        Ok(())
    }
}
