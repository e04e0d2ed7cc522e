//! The clauses that are still to prove, and which to try next. One that fails leaves conjectures,
//! and is tried again when one of them is proved, or else later and for longer.

use rustc_hash::FxHashMap;

use crate::world::World;
use crate::{Clause, Literal};

/// A task gets half the steps of one whose rank is lower by this much.
const HALVING: u32 = 6;
/// What a task counts as having spent before it has been tried, in thousands of steps.
const HEAD_START: u128 = 8;

/// A position in the agenda.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct TaskId(usize);

pub const GOAL: TaskId = TaskId(0);

pub struct Task {
    pub clause: Clause,
    /// How far it is from the goal, and how large. The lowest gets the most steps.
    pub rank: u32,
    pub spent: u64,
    /// The attempts that failed with steps to spare, and so the extra depth of the next.
    pub failures: u32,
    /// The open cases that it has been asked for conjectures about.
    pub examined: Vec<Vec<Literal>>,
    /// The number of lemmas when all of those were last asked.
    pub lemmas: usize,
    /// The number of lemmas with which it has been tried as far as it can be.
    pub exhausted_with: Option<usize>,
    children: Vec<TaskId>,
    /// Whether it is wanted for its own sake, and not only for that of its parents.
    is_root: bool,
    is_wanted: bool,
    is_proved: bool,
    /// Whether one of its children has been proved since it was tried.
    is_woken: bool,
}

#[derive(Default)]
pub struct Agenda {
    tasks: Vec<Task>,
    ids: FxHashMap<Clause, TaskId>,
}

impl Agenda {
    pub fn task(&mut self, id: TaskId) -> &mut Task {
        &mut self.tasks[id.0]
    }

    pub fn add(&mut self, clause: Clause, rank: u32, parent: Option<TaskId>) -> TaskId {
        let id = *self.ids.entry(clause.clone()).or_insert(TaskId(self.tasks.len()));
        if id.0 == self.tasks.len() {
            let (
                spent,
                failures,
                examined,
                lemmas,
                exhausted_with,
                children,
                is_root,
                is_wanted,
                is_proved,
                is_woken,
            ) = Default::default();
            self.tasks.push(Task {
                clause,
                rank,
                spent,
                failures,
                examined,
                lemmas,
                exhausted_with,
                children,
                is_root,
                is_wanted,
                is_proved,
                is_woken,
            });
        }
        let task = self.task(id);
        (task.rank, task.is_root, task.is_wanted) =
            (task.rank.min(rank), task.is_root || parent.is_none(), true);
        if let Some(parent) = parent.map(|it| self.task(it)).filter(|it| !it.children.contains(&id))
        {
            parent.children.push(id);
        }
        id
    }

    /// An unproved task of which this clause is an instance.
    pub fn more_general(&self, world: &World<'_>, clause: &Clause) -> Option<TaskId> {
        world.budget.spend(self.tasks.len());
        let covers = |it: &Task| it.is_wanted && it.clause.subsumes(clause, world.terms);
        self.tasks.iter().position(covers).map(TaskId)
    }

    pub fn has_untried_child(&self, id: TaskId) -> bool {
        self.tasks[id.0]
            .children
            .iter()
            .map(|it| &self.tasks[it.0])
            .any(|it| it.is_wanted && it.spent == 0)
    }

    pub fn wake(&mut self, id: TaskId) {
        self.task(id).is_woken = true;
    }

    /// The task to try, and whether it was woken.
    pub fn next(&mut self, world: &World<'_>, lemmas: usize) -> Option<(TaskId, bool)> {
        world.budget.spend(self.tasks.len() / 2);
        let ready = self
            .tasks
            .iter_mut()
            .zip(0..)
            .filter(|(it, _)| it.is_wanted && it.exhausted_with != Some(lemmas));
        let (task, id) = ready.min_by_key(|(it, _)| {
            let spent = u128::from(it.spent / 1000) + HEAD_START;
            (!it.is_woken, it.rank + spent.saturating_pow(HALVING).ilog2())
        })?;
        Some((TaskId(id), std::mem::take(&mut task.is_woken)))
    }

    /// Drops a task that is proved, and those that only it wanted. A new lemma wakes its parents.
    pub fn settle(&mut self, world: &World<'_>, id: TaskId, is_new: bool) {
        world.budget.spend(2 * self.tasks.len());
        self.task(id).is_proved = true;
        let mut pending: Vec<TaskId> = Vec::new();
        for (task, own) in self.tasks.iter_mut().zip((0..).map(TaskId)) {
            (task.is_woken, task.is_wanted) =
                (task.is_woken || is_new && task.children.contains(&id), false);
            pending.extend(task.is_root.then_some(own));
        }
        while let Some(task) = pending.pop().map(|it| self.task(it)) {
            if !task.is_proved && !std::mem::replace(&mut task.is_wanted, true) {
                pending.extend(&task.children);
            }
        }
    }
}
