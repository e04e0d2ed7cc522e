//! Shares the steps between the goal, the conjectures that open cases suggest, and exploration. No
//! choice depends on the whole budget.

use super::agenda::{Agenda, GOAL, TaskId};
use super::prover::{Open, attempt, is_consequence};
use super::rules::Rule;
use super::tidying::tidy;
use super::{Cited, Lemma, Proof, Stuck, Tree};
use crate::Clause;
use crate::conjecture::{Conjecture, Explorer, Tester, outline};
use crate::world::World;

/// The steps of a first attempt. A later one has what its task has spent, if that is more.
const FIRST_ATTEMPT: u64 = 25_000;
const FIRST_AT_GOAL: u64 = 60_000;
/// A task that is woken needs a lemma, and not a long search.
const WOKEN_ATTEMPT: u64 = 100_000;
/// What follows from the lemmas in so few steps is not worth one of its own.
const OBVIOUS: u64 = 1_500;
const FIRST_DEPTH: u32 = 2;
const MAX_DEPTH: u32 = 8;
/// The steps that go by before exploration starts, and the part of the later ones that it gets.
const BEFORE_EXPLORATION: u64 = 100_000;
const EXPLORATION_SHARE: u64 = 3;
/// A task of a higher rank is first asked for conjectures only about its shallowest cases.
const NEAR: u32 = 14;
const EXPLORED_RANK: u32 = 6;
/// What it adds to the rank of a conjecture that a more general one is waiting too.
const INSTANCE_RANK: u32 = 6;
/// New lemmas wake the goal once this many times the steps of its last attempt have gone by.
const GOAL_PATIENCE: u64 = 5;

struct Search<'w> {
    world: World<'w>,
    tester: Tester,
    agenda: Agenda,
    rules: Vec<Rule>,
    lemmas: Vec<Lemma>,
    stuck: Option<Stuck>,
}

pub fn prove(mut world: World<'_>, given: &[Clause], goal: &Clause) -> Result<Proof, Stuck> {
    let rule = |(index, clause): (usize, &Clause)| {
        Rule::of_lemma(&mut world, Cited::Given(index), clause.clone())
    };
    let rules = given.iter().enumerate().map(rule).collect();
    let (tester, (agenda, lemmas, stuck)) = (Tester::new(world.theory), Default::default());
    let mut search = Search { world, tester, agenda, rules, lemmas, stuck };
    search.agenda.add(goal.clone(), 0, None);
    tracing::debug!(goal = goal.text(search.world.terms), given = given.len(), "search");
    let tree = search.run(goal);
    let (steps, lemmas) = (search.world.budget.spent(), search.lemmas.len());
    tracing::debug!(is_proved = tree.is_some(), steps, lemmas, "end of the search");
    match tree {
        Some(tree) => {
            let Search { mut world, lemmas, .. } = search;
            Ok(world.budget.unlimited(|| tidy(&mut world, given, lemmas, goal, tree)))
        }
        None => {
            let is_out_of_steps = search.world.budget.is_spent();
            let whole =
                Stuck { known: goal.premises.clone(), goal: goal.conclusion, is_out_of_steps };
            Err(Stuck { is_out_of_steps, ..search.stuck.unwrap_or(whole) })
        }
    }
}

impl Search<'_> {
    fn run(&mut self, goal: &Clause) -> Option<Tree> {
        let budget = self.world.budget;
        let outline = outline(&mut self.world, &mut self.tester, goal);
        let outline = outline.map(|it| self.agenda.add(it, 0, Some(GOAL)));
        // It goes first, since each attempt at the goal itself is dear.
        outline.into_iter().for_each(|it| self.agenda.wake(it));
        let mut explorer = Some(Explorer::new(&mut self.world, goal));
        let (mut exploration_due, mut goal_due, mut goal_lemmas) = (BEFORE_EXPLORATION, 0, 0);
        while !budget.is_spent() {
            let start = budget.spent();
            if self.lemmas.len() > goal_lemmas && start > goal_due {
                self.agenda.wake(GOAL);
            }
            let is_due = explorer.is_some() && start >= exploration_due;
            match (!is_due).then(|| self.agenda.next(&self.world, self.lemmas.len())).flatten() {
                Some((id, is_woken)) => match self.attempt(id, is_woken) {
                    Some(tree) if id == GOAL => return Some(tree),
                    // What is obvious of a small clause may not be of a large instance.
                    Some(tree) if Some(id) == outline => self.learn(id, tree),
                    Some(Tree::Leaf { .. }) if budget.spent() - start < OBVIOUS => {
                        self.agenda.settle(&self.world, id, false)
                    }
                    Some(tree) => self.learn(id, tree),
                    None if id == GOAL => {
                        goal_due = start + GOAL_PATIENCE * (budget.spent() - start);
                        goal_lemmas = self.lemmas.len();
                    }
                    None => {}
                },
                None => {
                    let own = explorer.as_mut()?;
                    let clause = budget
                        .within(FIRST_ATTEMPT, || own.next(&mut self.world, &mut self.tester));
                    explorer.take_if(|it| it.is_finished());
                    clause.into_iter().for_each(|it| self.consider(it));
                    exploration_due =
                        exploration_due.min(start) + EXPLORATION_SHARE * (budget.spent() - start);
                }
            }
        }
        None
    }

    /// Tries a law that exploration has found, unless it says nothing new.
    fn consider(&mut self, clause: Clause) {
        if self.agenda.more_general(&self.world, &clause).is_some()
            || is_consequence(&self.world, &self.rules, &clause)
            || !self.tester.confirms(&mut self.world, &clause)
        {
            return;
        }
        let rank = EXPLORED_RANK + clause.weight(self.world.terms);
        let id = self.agenda.add(clause.clone(), rank, None);
        let (world, rules) = (&mut self.world, &self.rules);
        let result =
            world.budget.within(FIRST_ATTEMPT / 2, || attempt(world, rules, &clause, FIRST_DEPTH));
        result.into_iter().for_each(|tree| self.learn(id, tree));
    }

    fn learn(&mut self, id: TaskId, tree: Tree) {
        let (clause, cited) =
            (self.agenda.task(id).clause.clone(), Cited::Lemma(self.lemmas.len()));
        tracing::debug!(
            clause = clause.text(self.world.terms),
            steps = self.world.budget.spent(),
            "lemma"
        );
        self.agenda.settle(&self.world, id, true);
        if self.rules.iter().all(|it| !it.clause.subsumes(&clause, self.world.terms)) {
            self.rules.retain(|it| !clause.subsumes(&it.clause, self.world.terms));
            self.rules.push(Rule::of_lemma(&mut self.world, cited, clause.clone()));
            self.lemmas.push(Lemma { clause, tree });
        }
    }

    fn attempt(&mut self, id: TaskId, is_woken: bool) -> Option<Tree> {
        let (world, task) = (&mut self.world, self.agenda.task(id));
        let (budget, failures) = (world.budget, task.failures);
        let first = if id == GOAL { FIRST_AT_GOAL } else { FIRST_ATTEMPT };
        let steps = task.spent.clamp(first, if is_woken { WOKEN_ATTEMPT } else { u64::MAX });
        let (start, depth) =
            (budget.spent(), MAX_DEPTH.min(FIRST_DEPTH + u32::from(id == GOAL) + failures));
        let result = budget.within(steps, || attempt(world, &self.rules, &task.clause, depth));
        let is_proved = result.is_ok();
        tracing::trace!(clause = task.clause.text(world.terms), depth, steps, is_proved, "attempt");
        let open = match result {
            Ok(tree) => return Some(tree),
            Err(open) => open,
        };
        let has_ended = budget.spent() - start < steps / 2;
        task.failures += u32::from(has_ended && (!is_woken || failures == 0));
        task.exhausted_with = (depth == MAX_DEPTH && has_ended).then_some(self.lemmas.len());
        let deepest = if task.spent == 0 && task.rank > NEAR {
            1
        } else {
            2 + u32::from(task.spent > 20 * first)
        };
        if id == GOAL
            && let Some(case) = open.iter().find(|it| it.depth == 1).or(open.first())
        {
            self.stuck = case.branch.stuck(world).or(self.stuck.take());
        }
        let has_new_lemmas = self.agenda.task(id).lemmas < self.lemmas.len();
        let is_waiting = is_woken && self.agenda.has_untried_child(id);
        for case in open
            .iter()
            .filter(|it| it.depth <= deepest && (it.depth > 0 || id == GOAL || open.len() == 1))
        {
            let examined = &mut self.agenda.task(id).examined;
            let is_new = !examined.contains(&case.branch.known);
            examined.extend(is_new.then(|| case.branch.known.clone()));
            if is_new || !is_waiting && has_new_lemmas {
                self.suggest(id, case);
            }
        }
        let task = self.agenda.task(id);
        task.spent += 1 + budget.spent() - start;
        task.lemmas = if is_waiting { task.lemmas } else { self.lemmas.len() };
        None
    }

    /// Adds the conjectures that an open case of a task suggests.
    fn suggest(&mut self, parent: TaskId, case: &Open) {
        let inherited = self.agenda.task(parent).rank * 2 / 3 + 3 * case.depth.saturating_sub(1);
        let (budget, tester) = (self.world.budget, &mut self.tester);
        let clauses =
            budget.within(20 * FIRST_ATTEMPT, || case.conjectures(&mut self.world, tester));
        for (Conjecture { clause, weight }, position) in clauses.into_iter().zip(0..) {
            let terms = &*self.world.terms;
            let covers = |it: &Clause| it.subsumes(&clause, terms);
            if covers(&self.agenda.task(parent).clause)
                || self.rules.iter().any(|it| covers(&it.clause))
            {
                continue;
            }
            let mut rank = inherited + weight + position;
            if let Some(general) = self.agenda.more_general(&self.world, &clause) {
                let general = self.agenda.task(general).clause.clone();
                self.agenda.add(general.clone(), rank, Some(parent));
                if clause.subsumes(&general, terms) {
                    continue;
                }
                rank += INSTANCE_RANK;
            }
            tracing::trace!(clause = clause.text(terms), rank, "conjecture");
            self.agenda.add(clause, rank, Some(parent));
        }
    }
}
