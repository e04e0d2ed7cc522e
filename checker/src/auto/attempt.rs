//! One `auto`: from the visits of its hole to a term, or to the reason why there is none.

use pml_induction::{Cancelled, Clause, Problem, Term};

use super::build::{Builder, Found, Plan};
use super::given::{hypotheses, lemmas};
use super::question::Question;
use super::read::{Given, Goal, Reach, Reader, Room, Statement, Unread, with_room};
use super::scope::Scope;
use crate::core::{Expr, Flags};
use crate::fill::SearchHost;
use crate::program::Claim;
use crate::proof::Context;
use crate::report::{Diagnostic, Kind, Wording};
use crate::resolve::{Named, Site};
use crate::syntax::Span;
use crate::typing::Hole;

/// The steps of testing before the search, which most false goals do not survive.
const FIRST_TESTS: u64 = 20_000;
/// The share of the budget that goes to tests when no proof is found.
const LAST_TESTS: u64 = 8;

pub enum Stop {
    Failed(Box<Diagnostic>),
    Cancelled,
}

impl From<Diagnostic> for Stop {
    fn from(error: Diagnostic) -> Self {
        Self::Failed(Box::new(error))
    }
}

impl From<Cancelled> for Stop {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

pub type Attempted<T> = Result<T, Stop>;

pub struct Attempt<'a, 'p> {
    pub cx: &'a mut Context<'p>,
    pub site: &'a Site,
    pub using: &'a [(Span, Named)],
    pub host: &'a dyn SearchHost,
}

/// How a search ends, if a wider one could end otherwise.
enum Searched {
    Proved(Found),
    /// With the case that was left open.
    Open(Diagnostic),
    /// The goal has a variable that the proof cannot mention.
    OutOfReach,
}

impl Attempt<'_, '_> {
    /// An arm may be checked once for each of several cases, or never.
    pub fn at_each(&mut self, visits: &[&Hole]) -> Attempted<Found> {
        let questions: Vec<Question> = visits.iter().map(|it| Question::new(self.cx, it)).collect();
        let Some((first, others)) = questions.split_first() else {
            return Ok(Found::unreachable(self.cx));
        };
        let (found, mut are_alike) = (self.answer(first)?, true);
        for question in others {
            let own = self.answer(question)?.term;
            are_alike &= self.cx.exprs.erased(own) == self.cx.exprs.erased(found.term);
        }
        if are_alike {
            return Ok(found);
        }
        let shared = others.iter().try_fold(first.clone(), Question::shared_with);
        match shared.map(|it| self.answer(&it)) {
            Some(Err(Stop::Failed(_))) | None => {
                let error = "this `auto` stands for several cases, which need different proofs";
                Err(self.error(error).help("give each case an arm of its own").into())
            }
            Some(result) => result,
        }
    }

    fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Kind::Type, self.site.span, message.into())
    }

    /// A proof that could have been written here is tried first, so that it can be pasted. If nothing
    /// is hidden the second search is the same, and is remembered.
    fn answer(&mut self, question: &Question) -> Attempted<Found> {
        let mut open: Option<Diagnostic> = None;
        for reach in [Reach::Named, Reach::All] {
            let _span = tracing::debug_span!("auto", ?reach).entered();
            match with_room(|room| self.search(question, reach, room))? {
                Searched::Proved(found) => return Ok(found),
                Searched::Open(error) => _ = open.get_or_insert(error),
                Searched::OutOfReach => {}
            }
        }
        let cause = "the goal has a variable that no term can name, or whose type is not given";
        Err(open.unwrap_or_else(|| self.error("`auto` found no proof").note(cause)).into())
    }

    fn statement(&mut self, goal: Expr) -> Attempted<Statement> {
        if self.cx.exprs.has(goal, Flags::UNKNOWN) {
            let error = self.error("the goal of this `auto` is not known");
            return Err(error.help("state it: `show a ≡ b using auto`").into());
        }
        let annotated = match self.cx.claim {
            Claim::Value { ty, .. } if self.cx.exprs.erased(ty) == goal => ty,
            _ => goal,
        };
        Statement::open(self.cx, annotated).ok_or_else(|| {
            let shown = Wording::new(self.cx).only(goal);
            let error = self.error(format!("`auto` cannot prove a goal of this form: `{shown}`"));
            error.note("it proves equations and disequations, under `∀` and `⇒`").into()
        })
    }

    /// The result does not count if the room has proved too small.
    fn search(&mut self, question: &Question, reach: Reach, room: &Room) -> Attempted<Searched> {
        self.cx.exprs.allowance = self.cx.program.bounds.expressions;
        let (statement, outer) = (self.statement(question.goal)?, question.binders(self.cx));
        let mut accesses = question.accesses(self.cx, self.site);
        accesses.retain(|_, it| it.name.is_some() || reach == Reach::All);
        let own = statement.binders.iter().filter(|it| !it.is_proof(self.cx));
        let usable = outer.iter().filter(|it| accesses.contains_key(&it.variable)).chain(own);
        let usable: Vec<_> = usable.cloned().collect();

        let (program, host, span) = (self.cx.program, self.host, self.site.span);
        let (error, scope) = (self.error("`auto` found no proof"), Scope::new(self.cx, self.site));
        let mut reader = Reader::new(self.cx, Some((scope, reach)), room);
        let hypotheses = hypotheses(&mut reader, &usable);
        let goal = reader.goal(&statement, &outer, &question.known);
        let mut builder = Builder::new(reader, accesses);
        let goal = goal.map_err(|it| unreadable(&mut builder.reader, span, it))?;
        let refute = |builder: &mut Builder<'_, '_>, steps: u64| -> Attempted<()> {
            let Reader { theory, terms, .. } = &mut builder.reader;
            let mut problem = Problem::new(theory, terms, &[], &goal.clause, steps);
            let found = match steps {
                _ if !goal.is_exact => None,
                ..=FIRST_TESTS => problem.test(&|| false)?,
                _ => program.searches.test(problem, host)?,
            };
            match found.and_then(|it| builder.counterexample(&statement, &goal, &it)) {
                Some(note) => {
                    Err(Diagnostic::new(Kind::Type, span, "this goal is false").note(note).into())
                }
                None => Ok(()),
            }
        };
        let steps = program.auto_steps;
        refute(&mut builder, FIRST_TESTS.min(steps))?;
        let using = self.using.iter().map(|&(span, named)| match named {
            Named::Constant(id) => (span, Some(Given::constant(builder.reader.cx, id))),
            Named::Variable(position) => (span, question.parts.get(position).copied().flatten()),
            Named::Other => (span, None),
        });
        let using: Vec<(Span, Option<Expr>)> = using.collect();
        let (clauses, given): (Vec<Clause>, Vec<Given>) =
            lemmas(&mut builder.reader, &using, &hypotheses, host)?.into_iter().unzip();

        let mut named = mentionable(&builder, &statement, &goal);
        let rematches = builder.reader.rematches(&goal.clause, &mut named);
        let simplified = builder.reader.simplified(&goal.clause, &named);
        let Some((clause, old)) = simplified.filter(|_| !room.is_too_small()) else {
            return Ok(Searched::OutOfReach);
        };
        let Reader { theory, terms, .. } = &mut builder.reader;
        let (premises, functions) = (clause.premises.len(), theory.functions.len());
        tracing::debug!(premises, functions, lemmas = clauses.len(), "the goal is read");
        let problem = Problem::new(theory, terms, &clauses, &clause, steps - steps / LAST_TESTS);
        Ok(match program.searches.prove(problem, host)? {
            Ok(proof) => {
                let plan = Plan {
                    statement: &statement,
                    goal: &goal,
                    rematches,
                    clause,
                    old,
                    given,
                    proof,
                };
                builder.found(&plan).map_or(Searched::OutOfReach, Searched::Proved)
            }
            Err(stuck) => {
                if reach == Reach::Named {
                    refute(&mut builder, steps / LAST_TESTS)?;
                }
                Searched::Open(builder.stuck(error, &goal, &old, &stuck))
            }
        })
    }
}

/// The variables of a goal that a proof has, or takes.
fn mentionable(builder: &Builder<'_, '_>, statement: &Statement, goal: &Goal) -> Vec<Term> {
    let is_mentionable = |variable: Expr| {
        builder.has_access(variable) || statement.binders.iter().any(|it| it.variable == variable)
    };
    let variables = goal.clause.variables.iter().zip(&goal.variables);
    variables.filter(|it| is_mentionable(*it.1)).map(|it| *it.0).collect()
}

fn unreadable(reader: &mut Reader<'_, '_>, span: Span, unread: Unread) -> Diagnostic {
    let mut shown = |term: Expr| Wording::new(reader.cx).only(term);
    let message = match unread {
        Unread::Ambiguous(term) => format!("`auto` cannot tell the type of `{}`", shown(term)),
        Unread::Unsupported(term) => format!("`auto` cannot reason about `{}`", shown(term)),
        Unread::Unreachable => "`auto` cannot reason about `✂`".into(),
        Unread::TooLarge => {
            let error =
                Diagnostic::new(Kind::Type, span, "`auto` ran out of steps while reading its goal");
            return error
                .note("each use of a `let` or a macro counts in full")
                .help("raise --auto-steps");
        }
    };
    Diagnostic::new(Kind::Type, span, message)
        .note("it reads pure, total functions on finite data, with types as in ML")
}
