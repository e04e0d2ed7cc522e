//! Substitution. It keeps expressions β-normal, and skips the parts that it cannot change.

use pml_certificate::Former;

use super::expressions::{Expr, Expressions};
use super::refusal::{Checked, Refusal, entry};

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

/// An expression under so many binders, to take apart or to put together again.
#[derive(Debug)]
enum Task {
    Enter(Expr, u32),
    Rebuild(Expr, u32),
}

/// The last result for an expression, so that a shared part is rebuilt once.
#[derive(Clone, Copy, Debug, Default)]
struct Rebuilt {
    pass: u64,
    depth: u32,
    result: Option<Expr>,
}

/// Explicit stacks, so that the depth of an expression never reaches the native stack.
#[derive(Debug, Default)]
pub(super) struct Scratch {
    tasks: Vec<Task>,
    results: Vec<Expr>,
    parts: Vec<Expr>,
    rebuilt: Vec<Rebuilt>,
    passes: u64,
}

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
    pub(super) fn substitute(&mut self, body: Expr, arguments: &[Expr]) -> Checked<Expr> {
        self.change(body, Change::Instantiate(arguments))
    }

    /// The expression with `mode` for the mode parameter.
    pub fn at_mode(&mut self, expr: Expr, mode: Expr) -> Checked<Expr> {
        match self.former(mode)? {
            Former::ModeParameter => Ok(expr),
            _ => self.change(expr, Change::SetMode(mode)),
        }
    }

    fn change(&mut self, root: Expr, change: Change) -> Checked<Expr> {
        self.scratch.passes += 1;
        let pass = self.scratch.passes;
        // A substitution that this one starts works above it on the same stacks.
        let floor = self.scratch.tasks.len();
        self.scratch.tasks.push(Task::Enter(root, 0));
        while self.scratch.tasks.len() > floor {
            self.budget.spend(1)?;
            let result = match self.scratch.tasks.pop().ok_or(Refusal::BadIndex)? {
                Task::Enter(expr, depth) => match self.at_once(expr, depth, change, pass)? {
                    Some(result) => result,
                    None => {
                        self.schedule(expr, depth, change)?;
                        continue;
                    }
                },
                Task::Rebuild(expr, depth) => self.rebuild(expr, depth, pass)?,
            };
            self.scratch.results.push(result);
        }
        self.scratch.results.pop().ok_or(Refusal::BadIndex)
    }

    /// The result, when there is no need to look at the parts.
    fn at_once(
        &mut self,
        expr: Expr,
        depth: u32,
        change: Change,
        pass: u64,
    ) -> Checked<Option<Expr>> {
        let mentions = self.mentions(expr)?;
        let untouched = match change {
            Change::Instantiate(_) | Change::Shift(_) => mentions.loose <= depth,
            Change::SetMode(_) => mentions.variables == 0,
        };
        if untouched {
            return Ok(Some(expr));
        }
        Ok(match (self.former(expr)?, change) {
            (Former::Bound(index, sort), Change::Instantiate(arguments)) => {
                Some(match arguments.iter().nth_back((index - depth) as usize) {
                    Some(&argument) if self.loose(argument)? == 0 => argument,
                    Some(&argument) => self.change(argument, Change::Shift(depth))?,
                    None => self.make(Former::Bound(index - arguments.len() as u32, sort), &[])?,
                })
            }
            (Former::Bound(index, sort), Change::Shift(amount)) => {
                Some(self.make(Former::Bound(index.saturating_add(amount), sort), &[])?)
            }
            (Former::ModeParameter, Change::SetMode(mode)) => Some(mode),
            _ => {
                let known = self.scratch.rebuilt.get(expr.index());
                known.filter(|it| it.pass == pass && it.depth == depth).and_then(|it| it.result)
            }
        })
    }

    fn schedule(&mut self, expr: Expr, depth: u32, change: Change) -> Checked<()> {
        let (former, parts) = self.view(expr)?;
        // Binders mean nothing to a mode, so a part that is shared at many depths is rebuilt once.
        let counts_binders = !matches!(change, Change::SetMode(_));
        let inner = depth + u32::from(counts_binders && matches!(former, Former::Abstraction(_)));
        let count = parts.len();
        self.scratch.tasks.push(Task::Rebuild(expr, depth));
        for position in (0..count).rev() {
            let part = self.part(expr, position)?;
            self.scratch.tasks.push(Task::Enter(part, inner));
        }
        Ok(())
    }

    fn rebuild(&mut self, expr: Expr, depth: u32, pass: u64) -> Checked<Expr> {
        let (former, old_parts) = self.view(expr)?;
        let first = self.scratch.results.len().saturating_sub(old_parts.len());
        let mut parts = std::mem::take(&mut self.scratch.parts);
        parts.clear();
        parts.extend(self.scratch.results.drain(first..));
        let result = match former {
            // The head may have become an abstraction.
            Former::Instance => self.instantiate(*entry(&parts, 0)?, *entry(&parts, 1)?)?,
            _ => self.make(former, &parts)?,
        };
        self.scratch.parts = parts;
        let rebuilt = &mut self.scratch.rebuilt;
        rebuilt.resize(rebuilt.len().max(expr.index() + 1), Rebuilt::default());
        *rebuilt.get_mut(expr.index()).ok_or(Refusal::BadIndex)? =
            Rebuilt { pass, depth, result: Some(result) };
        Ok(result)
    }
}
