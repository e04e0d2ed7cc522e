//! Values, and the heap that holds them: a vector of words, with a copying collector that does not
//! recurse.

use pml_certificate::{LabelsId, NameId};

use super::script::EMPTY_ROW;

/// An even word is twice an address. An odd one is a [`Shape`] with no parts, or a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Value(u32);

/// The first word of an object: its kind in three bits, and an index whose meaning depends on that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Shape(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The index is the constructor. Without a part, the payload is `{}`.
    Variant = 1,
    /// The index is the row, and the parts are the fields.
    Record = 3,
    /// The index is the function, and the parts are what it captures.
    Closure = 5,
    /// A function that waits for more arguments: how many, the function, and those that it has.
    Partial = 2,
    /// A saved stack: where it resumes, the stack below, and the registers.
    Frame = 4,
    /// The first of a list of values, and the others.
    Link = 6,
    /// `✂`, the empty stack and the empty list.
    Nothing = 7,
}

impl Shape {
    const fn new(kind: Kind, index: u32) -> Self {
        Self(index << 3 | kind as u32)
    }

    pub fn variant(constructor: NameId) -> Self {
        Self::new(Kind::Variant, constructor.0)
    }

    pub fn record(row: LabelsId) -> Self {
        Self::new(Kind::Record, row.0)
    }

    pub fn closure(function: usize) -> Self {
        Self::new(Kind::Closure, function as u32)
    }

    /// For the kinds whose index is their number of parts.
    pub fn counted(kind: Kind, parts: usize) -> Self {
        Self::new(kind, parts as u32)
    }

    pub fn is(self, kind: Kind) -> bool {
        self.0 & 7 == kind as u32
    }

    pub fn index(self) -> usize {
        (self.0 >> 3) as usize
    }

    /// A variant, a record or a closure that has no parts needs no object.
    pub const fn alone(self) -> Value {
        Value(self.0)
    }
}

impl Value {
    pub const UNIT: Self = Shape::new(Kind::Record, EMPTY_ROW.0).alone();
    pub const NOTHING: Self = Shape::new(Kind::Nothing, 0).alone();

    pub fn from_number(number: usize) -> Self {
        Self((number as u32) << 1 | 1)
    }

    pub fn number(self) -> usize {
        (self.0 >> 1) as usize
    }

    fn at(address: usize) -> Self {
        Self((address as u32) << 1)
    }

    fn address(self) -> Option<usize> {
        (self.0 & 1 == 0).then_some(self.number())
    }
}

#[derive(Default)]
pub struct Heap {
    words: Vec<Value>,
    /// The other half, kept so that its pages are not asked for again.
    spare: Vec<Value>,
}

/// Takes the place of the shape of an object that has been copied. Its first part says where to.
const MOVED: Value = Value(0);

impl Heap {
    pub fn words(&self) -> usize {
        self.words.len()
    }

    /// Never collects: that is for the machine to ask, when it knows its roots.
    #[inline(always)]
    pub fn allocate<const N: usize>(
        &mut self,
        shape: Shape,
        first: [Value; N],
        others: &[Value],
    ) -> Value {
        debug_assert!(N + others.len() > 0, "a moved object needs a part to say where to");
        let object = Value::at(self.words.len());
        self.words.push(Value(shape.0));
        first.iter().chain(others).for_each(|&part| self.words.push(part));
        object
    }

    #[inline(always)]
    pub fn variant(&mut self, shape: Shape, payload: Value) -> Value {
        let object = Value::at(self.words.len());
        self.words.extend_from_slice(&[Value(shape.0), payload]);
        object
    }

    #[inline]
    pub fn shape(&self, value: Value) -> Shape {
        Shape(value.address().map_or(value, |address| self.words[address]).0)
    }

    #[inline]
    pub fn part(&self, object: Value, position: usize) -> Value {
        self.words[object.number() + 1 + position]
    }

    #[inline]
    pub fn payload(&self, variant: Value) -> Value {
        variant.address().map_or(Value::UNIT, |address| self.words[address + 1])
    }

    /// The parts of an object whose shape counts them.
    pub fn counted_parts(&self, object: Value) -> &[Value] {
        &self.words[object.number() + 1..][..self.shape(object).index()]
    }

    /// Keeps only what the roots reach, by Cheney's algorithm, and updates them.
    pub fn collect<'r>(
        &mut self,
        roots: impl Iterator<Item = &'r mut Value>,
        count_parts: impl Fn(Shape) -> usize,
    ) {
        let (old, new) = (&mut self.words, &mut self.spare);
        new.clear();
        roots.for_each(|root| *root = moved(*root, old, new, &count_parts));
        let mut object = 0;
        while let Some(&Value(shape)) = new.get(object) {
            let next = object + 1 + count_parts(Shape(shape));
            for part in object + 1..next {
                new[part] = moved(new[part], old, new, &count_parts);
            }
            object = next;
        }
        std::mem::swap(old, new);
    }
}

/// Where a value is in the new half, to which it is copied if it is not there yet.
#[inline(always)]
fn moved(
    value: Value,
    old: &mut [Value],
    new: &mut Vec<Value>,
    count_parts: impl Fn(Shape) -> usize,
) -> Value {
    let Some(address) = value.address() else { return value };
    if old[address] != MOVED {
        let (copy, parts) = (Value::at(new.len()), count_parts(Shape(old[address].0)));
        old[address..address + 1 + parts].iter().for_each(|&word| new.push(word));
        (old[address], old[address + 1]) = (MOVED, copy);
    }
    old[address + 1]
}
