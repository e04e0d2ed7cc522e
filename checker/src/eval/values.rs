//! What the machine works on: values, environments and stacks, all made of one kind of cell.

use std::rc::Rc;

use pml_certificate::{LabelsId, NameId};
use smallvec::SmallVec;

use crate::core::Expr;

/// A value, or a list. None is the empty list.
pub type Link = Option<Rc<Cell>>;

/// What the variables and constants of a term stand for. A jump to an earlier item binds the
/// constants after it again, in a new history; functions made before the jump keep the old one.
#[derive(Clone)]
pub struct Environment {
    pub variables: Link,
    pub history: usize,
}

impl Environment {
    pub fn with(self, bound: Link) -> Self {
        Self { variables: link(Cell::Binding(bound, self.variables)), ..self }
    }

    pub fn look_up(&self, mut index: u32) -> Link {
        let mut variables = &self.variables;
        while let Some(Cell::Binding(value, rest)) = variables.as_deref() {
            if index == 0 {
                return value.clone();
            }
            (variables, index) = (rest, index - 1);
        }
        None
    }
}

pub enum Cell {
    /// A `fun` or a `rec`, and its environment.
    Closure(Expr, Environment),
    Variant(NameId, Link),
    Record(LabelsId, SmallVec<[Link; 2]>),
    Scissors,
    /// A value or a stack, and the rest of an environment.
    Binding(Link, Link),
    /// `v·π`
    Argument(Link, Link),
    /// `[t]π`, with the environment of `t`.
    Function(Expr, Environment, Link),
    /// The bottom of the stack of the item at this place in the run: it binds the constant, then
    /// runs the rest of the program.
    Item {
        position: usize,
        history: usize,
    },
}

impl Cell {
    fn take_links(&mut self, orphans: &mut Vec<Rc<Self>>) {
        let mut take =
            |link: &mut Link| orphans.extend(link.take().filter(|it| Rc::strong_count(it) == 1));
        match self {
            Self::Scissors | Self::Item { .. } => {}
            Self::Closure(_, Environment { variables: link, .. }) | Self::Variant(_, link) => {
                take(link)
            }
            Self::Record(_, links) => links.iter_mut().for_each(take),
            Self::Binding(first, second)
            | Self::Argument(first, second)
            | Self::Function(_, Environment { variables: first, .. }, second) => {
                take(first);
                take(second);
            }
        }
    }
}

/// A long list is freed in a loop, not by recursion.
impl Drop for Cell {
    fn drop(&mut self) {
        let mut orphans: Vec<Rc<Self>> = Vec::new();
        self.take_links(&mut orphans);
        while let Some(mut orphan) = orphans.pop() {
            if let Some(cell) = Rc::get_mut(&mut orphan) {
                cell.take_links(&mut orphans);
            }
        }
    }
}

pub fn link(cell: Cell) -> Link {
    Some(Rc::new(cell))
}
