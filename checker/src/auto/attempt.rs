//! One `auto`: from the goal at its hole to the text of a proof, or to the reason why there is none.

use pml_induction::{Clause, Term};

use super::given::{hypotheses, lemmas};
use super::read::{Binder, Given, Reader, Statement, Unread};
use super::write::{Script, Writer};
use crate::core::{Expr, Flags};
use crate::program::Claim;
use crate::proof::Context;
use crate::report::{Diagnostic, Kind, Wording};
use crate::resolve::Site;
use crate::stack::roomy;
use crate::typing::{Hole, Remark};

/// The steps of testing before the search, which most false goals do not survive.
const FIRST_TESTS: u64 = 20_000;
/// The share of the budget that goes to tests when no proof is found.
const LAST_TESTS: u64 = 8;

pub type Attempted<T> = Result<T, Box<Diagnostic>>;

pub struct Attempt<'a, 'p> {
    pub cx: &'a mut Context<'p>,
    pub site: &'a Site,
}

/// The goal at a hole, in the user's own variables.
struct Question {
    statement: Statement,
    outer: Vec<Binder>,
    known: Vec<Expr>,
}

impl Attempt<'_, '_> {
    /// An arm may be checked once for each of several cases, or never.
    pub fn at_each(&mut self, visits: &[&Remark]) -> Attempted<String> {
        let mut texts: Vec<String> = Vec::new();
        for visit in visits {
            if let Remark::Hole(Hole { goal, variables, known, .. }) = visit {
                let question = self.question(*goal, variables, known)?;
                texts.push(roomy(|| self.settle(&question))?);
            }
        }
        texts.dedup();
        if texts.len() > 1 {
            texts = vec![self.at_all(visits).ok_or_else(|| {
                let error = self.error(
                    "this `auto` stands for several cases, which need different proofs".into(),
                );
                error.help("give each case an arm of its own")
            })?];
        }
        let text = texts.pop().unwrap_or_else(|| "✂".into());
        Ok(if !text.contains(' ') || self.has_room_for_any_term() {
            text
        } else {
            format!("({text})")
        })
    }

    /// One proof for several cases, from what is known in all of them.
    fn at_all(&mut self, visits: &[&Remark]) -> Option<String> {
        let Remark::Hole(Hole { goal, variables, known, .. }) = visits.first()? else {
            return None;
        };
        let (mut variables, mut known) = (variables.clone(), known.clone());
        for visit in visits {
            let Remark::Hole(Hole {
                goal: own_goal,
                variables: own_variables,
                known: own_known,
                ..
            }) = visit
            else {
                return None;
            };
            (own_goal == goal).then_some(())?;
            variables.retain(|it| own_variables.contains(it));
            known.retain(|it| own_known.contains(it));
        }
        let question = self.question(*goal, &variables, &known).ok()?;
        roomy(|| self.settle(&question)).ok()
    }

    /// Whether the `auto` is a whole item, a whole arm, or the end of a block.
    fn has_room_for_any_term(&self) -> bool {
        let (text, item, span) =
            (self.cx.program.source(self.site.module).text(), self.cx.item.span, self.site.span);
        let before = text[item.start as usize..span.start as usize].trim_end();
        let after = text[span.end as usize..item.end as usize].trim_start();
        let is_arm = before.ends_with('→') || before.ends_with("->");
        let starts_arm = after.starts_with(|it: char| it.is_ascii_uppercase() || it == '|');
        match after.chars().next() {
            None => before.ends_with(['=', ';']),
            Some('}') => is_arm || before.ends_with(['{', ';']),
            Some(_) => is_arm && starts_arm,
        }
    }

    fn error(&self, message: String) -> Diagnostic {
        Diagnostic::new(Kind::Type, self.site.span, message)
    }

    fn question(
        &mut self,
        goal: Expr,
        variables: &[(Expr, Expr)],
        known: &[Expr],
    ) -> Attempted<Question> {
        self.cx.exprs.allowance = self.cx.program.bounds.expressions;
        let mut wording = Wording::new(self.cx);
        let (goal, shown) = (wording.readable(goal), wording.only(goal));
        let known = known.iter().map(|&it| wording.readable(it)).collect();
        let variables: Vec<[Expr; 2]> =
            variables.iter().map(|&(name, ty)| [name, ty].map(|it| wording.readable(it))).collect();
        if self.cx.exprs.has(goal, Flags::UNKNOWN) {
            let error = self.error("the goal of this `auto` is not known".into());
            return Err(Box::new(error.help("state it: `show a ≡ b using auto`")));
        }
        let goal = match self.cx.item.claim {
            Claim::Value { ty, .. } if self.cx.exprs.erased(ty) == goal => ty,
            _ => goal,
        };
        let statement = Statement::open(self.cx, goal).ok_or_else(|| {
            let error = self.error(format!("`auto` cannot prove a goal of this form: `{shown}`"));
            error.note("it proves equations and disequations, under `∀` and `⇒`")
        })?;
        let is_value =
            |it: &&[Expr; 2]| self.cx.as_variable(it[0]).is_some() && self.cx.exprs.is_value(it[0]);
        let variables: Vec<[Expr; 2]> = variables.iter().filter(is_value).copied().collect();
        let outer =
            variables.into_iter().map(|[name, ty]| Binder::new(self.cx, name, ty)).collect();
        Ok(Question { statement, outer, known })
    }

    fn settle(&mut self, Question { statement, outer, known }: &Question) -> Attempted<String> {
        let (site, steps) = (self.site, self.cx.program.auto_steps);
        let error = self.error("`auto` found no proof".into());
        let mut writer = Writer::new(Reader::new(self.cx, Some(site)));
        let names = writer.name_binders(outer, &statement.binders);
        let hypotheses = hypotheses(&mut writer.reader, &names);
        let goal = writer
            .reader
            .goal(statement, outer, known)
            .map_err(|it| unreadable(&mut writer, site, it))?;
        let refuted = |writer: &mut Writer<'_, '_>, steps: u64| {
            let note = writer.counterexample(statement, &goal, steps)?;
            Some(Diagnostic::new(Kind::Type, site.span, "this goal is false").note(note))
        };
        if let Some(refuted) = refuted(&mut writer, FIRST_TESTS.min(steps)) {
            return Err(Box::new(refuted));
        }
        let (clauses, given): (Vec<Clause>, Vec<Given>) =
            lemmas(&mut writer.reader, site, &hypotheses)?.into_iter().unzip();

        let has_name =
            |it: &(&Term, &Expr)| names.iter().any(|(binder, _)| binder.variable == *it.1);
        let mut named: Vec<Term> = goal
            .clause
            .variables
            .iter()
            .zip(&goal.variables)
            .filter(has_name)
            .map(|it| *it.0)
            .collect();
        let rematches = writer.reader.rematches(&goal.clause, &mut named);
        let (clause, old) = writer.reader.simplified(&goal.clause, &named).ok_or_else(|| {
            error.clone().note("the goal has a variable that is hidden, or whose type is not given")
        })?;
        let Reader { theory, terms, .. } = &mut writer.reader;
        match pml_induction::prove(theory, terms, &clauses, &clause, steps - steps / LAST_TESTS) {
            Ok(proof) => {
                let script =
                    Script { statement, goal: &goal, rematches, clause, old, given, proof };
                Ok(writer.script(&script))
            }
            Err(stuck) => Err(Box::new(
                refuted(&mut writer, steps / LAST_TESTS)
                    .unwrap_or_else(|| writer.stuck(error, &goal, &old, &stuck)),
            )),
        }
    }
}

fn unreadable(writer: &mut Writer<'_, '_>, site: &Site, unread: Unread) -> Diagnostic {
    let message = match unread {
        Unread::Ambiguous(term) => {
            format!("`auto` cannot tell the type of `{}`", writer.shown(term))
        }
        Unread::Unsupported(term) => format!("`auto` cannot reason about `{}`", writer.shown(term)),
        Unread::Unreachable => "`auto` cannot reason about `✂`".into(),
    };
    Diagnostic::new(Kind::Type, site.span, message)
        .note("it reads pure, total functions on finite data, with types as in ML")
}
