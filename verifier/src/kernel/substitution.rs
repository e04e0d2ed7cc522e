//! Substitution. It keeps expressions β-normal, and skips the parts that it cannot change.

use hashbrown::HashMap;
use pml_certificate::Former;

use super::expressions::{Expr, Expressions};
use super::limits::{Limit, within};
use super::refusal::{Checked, Refusal};

/// What to do to the variables of an expression.
#[derive(Clone, Copy)]
enum Change<'e> {
    /// Put these for the first loose indices, the last for 0, and lower the others.
    Instantiate(&'e [Expr]),
    /// Raise the loose indices by this much.
    Shift(u32),
    /// Put this for the mode parameter.
    SetMode(Expr),
}

/// An expression under so many binders, whose new parts are the results from `first` on.
#[derive(Clone, Copy, Debug)]
struct Frame {
    expr: Expr,
    depth: u32,
    first: usize,
}

/// Explicit stacks, so that the depth of an expression never reaches the native stack.
#[derive(Debug, Default)]
pub(super) struct Scratch {
    frames: Vec<Frame>,
    results: Vec<Expr>,
}

/// After this much work a substitution remembers its results, so that it rebuilds a shared part
/// once. Most end sooner.
const FORGETFUL_WORK: u64 = 1000;

impl Expressions<'_> {
    /// `f⟨e⟩`, in normal form. It recurses only to smaller sorts, so it ends.
    pub fn instantiate(&mut self, function: Expr, argument: Expr) -> Checked<Expr> {
        let Former::Abstraction(sort) = self.former(function)? else {
            return self.make(Former::Instance, &[function, argument]);
        };
        self.expect_sort(argument, self.sorts.split(sort)?.0)?;
        self.substitute(self.part(function, 0)?, &[argument])
    }

    /// Fills in the variables of a run of binders at once. Each argument must fit its binder.
    pub(crate) fn substitute(&mut self, body: Expr, arguments: &[Expr]) -> Checked<Expr> {
        self.change(body, Change::Instantiate(arguments))
    }

    /// The same expression under so many more binders.
    pub(crate) fn shift(&mut self, expr: Expr, amount: u32) -> Checked<Expr> {
        self.change(expr, Change::Shift(amount))
    }

    /// The expression with `mode` for the mode parameter.
    pub fn at_mode(&mut self, expr: Expr, mode: Expr) -> Checked<Expr> {
        match self.former(mode)? {
            Former::ModeParameter => Ok(expr),
            _ => self.change(expr, Change::SetMode(mode)),
        }
    }

    fn change(&mut self, root: Expr, change: Change) -> Checked<Expr> {
        if let Some(result) = self.at_once(root, 0, change)? {
            return Ok(result);
        }
        let Scratch { mut frames, mut results } = std::mem::take(&mut self.scratch);
        let (mut known, start) = (HashMap::new(), self.budget.spent);
        let mut top = Frame { expr: root, depth: 0, first: 0 };
        loop {
            self.budget.spend(1)?;
            let (former, parts) = self.view(top.expr)?;
            if let Some(&expr) = parts.get(results.len() - top.first) {
                // Binders mean nothing to a mode.
                let binds = matches!(former, Former::Abstraction(_))
                    && !matches!(change, Change::SetMode(_));
                let (depth, first) = (top.depth + u32::from(binds), results.len());
                match self
                    .at_once(expr, depth, change)?
                    .or_else(|| known.get(&(expr, depth)).copied())
                {
                    Some(result) => results.push(result),
                    None => frames.push(std::mem::replace(&mut top, Frame { expr, depth, first })),
                }
                continue;
            }
            let result = match (former, results.get(top.first..).ok_or(Refusal::BadIndex)?) {
                // The head may have become an abstraction.
                (Former::Instance, &[head, argument]) => self.instantiate(head, argument)?,
                (_, parts) => self.make(former, parts)?,
            };
            if self.budget.spent - start > FORGETFUL_WORK {
                known.insert((top.expr, top.depth), result);
                within(known.len(), self.budget.limits.expressions, Limit::Expressions)?;
            }
            results.truncate(top.first);
            let Some(outer) = frames.pop() else {
                self.scratch = Scratch { frames, results };
                return Ok(result);
            };
            results.push(result);
            top = outer;
        }
    }

    /// The result, when there is no need to look at the parts.
    #[inline(always)]
    fn at_once(&mut self, expr: Expr, depth: u32, change: Change) -> Checked<Option<Expr>> {
        let mentions = self.mentions(expr)?;
        let untouched = match change {
            Change::Instantiate(_) | Change::Shift(_) => mentions.loose <= depth,
            Change::SetMode(_) => mentions.variables == 0,
        };
        Ok(Some(match (self.former(expr)?, change) {
            _ if untouched => expr,
            (Former::Bound(index, sort), Change::Instantiate(arguments)) => {
                match arguments.iter().nth_back((index - depth) as usize) {
                    Some(&argument) if self.loose(argument)? == 0 => argument,
                    Some(&argument) => self.change(argument, Change::Shift(depth))?,
                    None => self.make(Former::Bound(index - arguments.len() as u32, sort), &[])?,
                }
            }
            (Former::Bound(index, sort), Change::Shift(amount)) => {
                self.make(Former::Bound(index.saturating_add(amount), sort), &[])?
            }
            (Former::ModeParameter, Change::SetMode(mode)) => mode,
            _ => return Ok(None),
        }))
    }
}
