//! Draws a proof as a tree, from its conclusion down, with the facts that the kernel computed.

use std::collections::{HashMap, HashSet};

use pml_certificate::{Claim, Former, Position, Purity, Step, StepId};
use pml_notation::{Abbreviation, Source};

use super::{ProofLine, Reader, Role};
use crate::VerifiedItem;
use crate::kernel::{Checked, Derivation, Expr, Refusal, Relation};
use crate::replayed::premises;

/// What is still to be drawn, and how deep.
enum Task {
    Step(StepId, usize),
    /// One link of an equational chain.
    Link(StepId, usize),
    /// An `intro` or a `let`, where it refines its goal.
    Refinement(StepId, usize),
    /// The end of what stands under a scope's closing step.
    Leave(StepId),
}

struct Drawing<'d, 'v> {
    reader: &'d mut Reader<'v>,
    steps: &'d [Step],
    derivation: Derivation,
    abbreviations: Vec<Abbreviation<Expr>>,
    /// The opening step of each closing step, and the closing step of each opening one.
    partners: HashMap<StepId, StepId>,
    /// The `intro` and `let` steps of each `goal` step.
    refinements: HashMap<StepId, Vec<StepId>>,
    positions: HashMap<StepId, Position>,
    /// The steps that have a line with their number, and so can be cited.
    drawn: HashSet<StepId>,
    /// The `trans` steps that have been taken apart into the links of some chain.
    flattened: HashSet<StepId>,
    /// The closing steps above the line that is being drawn.
    above: HashSet<StepId>,
    tasks: Vec<Task>,
    lines: Vec<ProofLine>,
}

/// The name of a step's rule: `MuIntro` is `mu-intro`.
fn rule(step: &Step) -> String {
    let debug = format!("{step:?}");
    let letters = debug.chars().take_while(char::is_ascii_alphabetic).enumerate();
    let dashed = |(index, letter): (usize, char)| {
        (index > 0 && letter.is_uppercase()).then_some('-').into_iter().chain([letter])
    };
    let name = letters.flat_map(dashed).collect::<String>().to_lowercase();
    match step {
        Step::Assume { reason, .. } => format!("{name} {}", reason.word()),
        Step::Prove { .. } => "cycle".into(),
        _ => name,
    }
}

/// The step that calls name a cycle by, given the one that opens it. Any other is its own.
fn announcer(steps: &[Step], opener: StepId) -> StepId {
    match steps.get(opener.index()) {
        Some(&Step::Prove { cycle }) => cycle,
        _ => opener,
    }
}

impl Reader<'_> {
    /// The typing tree of an item, with its cycles and equational chains.
    pub fn proof(&mut self, item: &VerifiedItem<'_>) -> Checked<String> {
        Ok(self.proof_lines(item)?.iter().map(|line| format!("{line}\n")).collect())
    }

    /// The lines of [`Self::proof`].
    pub fn proof_lines(&mut self, item: &VerifiedItem<'_>) -> Checked<Vec<ProofLine>> {
        let derivation = self.kernel.check(item.number).map_err(|stopped| stopped.refusal)?;
        let is_classical =
            matches!(item.item.claim, Claim::Value { purity: Purity::Classical, .. });
        self.edition = item.module.notes.edition;
        self.plain_mode = if is_classical { Former::Classical } else { Former::ModeParameter };
        let mode = self.kernel.exprs.make(self.plain_mode, &[])?;
        let mut abbreviations = self.glossary.abbreviations.clone();
        for abbreviation in &mut abbreviations {
            abbreviation.expr = self.kernel.exprs.at_mode(abbreviation.expr, mode)?;
        }
        if let Ok(declaration) = self.kernel.declaration(item.number) {
            abbreviations
                .push(Abbreviation {
                    name: format!("‹{}›", item.name()), expr: declaration.term
                });
        }
        let steps = item.item.proof.as_slice();
        let (mut partners, mut open) = (HashMap::new(), Vec::new());
        let mut refinements: HashMap<StepId, Vec<StepId>> = HashMap::new();
        for (step, id) in steps.iter().zip((0..).map(StepId)) {
            match (step, open.last()) {
                _ if step.opens_scope() => open.push(id),
                (Step::Intro | Step::Let { .. }, Some(&goal)) => {
                    refinements.entry(goal).or_default().push(id)
                }
                (Step::Close { .. }, Some(&opener)) => {
                    partners.extend([(id, opener), (announcer(steps, opener), id)]);
                    open.pop();
                }
                _ => {}
            }
        }
        let positions = item.item.positions.iter().copied().collect();
        let tasks = vec![Task::Step(StepId(steps.len() as u32 - 1), 0)];
        let (drawn, flattened, above, lines) = Default::default();
        let lines = Drawing {
            reader: self,
            steps,
            derivation,
            abbreviations,
            partners,
            refinements,
            positions,
            drawn,
            flattened,
            above,
            tasks,
            lines,
        }
        .draw();
        self.plain_mode = Former::ModeParameter;
        lines
    }
}

impl<'d> Drawing<'d, '_> {
    fn draw(mut self) -> Checked<Vec<ProofLine>> {
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Step(id, depth) => self.step(id, depth)?,
                Task::Link(id, depth) => self.link(id, depth)?,
                Task::Refinement(id, depth) => self.refinement(id, depth)?,
                Task::Leave(id) => _ = self.above.remove(&id),
            }
        }
        Ok(self.lines)
    }

    fn get(&self, id: StepId) -> Checked<&'d Step> {
        self.steps.get(id.index()).ok_or(Refusal::BadIndex)
    }

    fn partner(&self, id: StepId) -> Checked<StepId> {
        self.partners.get(&id).copied().ok_or(Refusal::BadIndex)
    }

    fn fact(&self, id: StepId) -> Option<Expr> {
        *self.derivation.facts.get(id.index())?
    }

    fn print(&mut self, expr: Expr) -> Checked<String> {
        let printed = pml_notation::print(self.reader, &self.abbreviations, expr);
        let mut text = self.reader.pay(printed)?.text;
        if let Some((end, _)) = text.char_indices().nth(300) {
            // The end of a typing is its type, which matters more than the middle of its term.
            let tail = text.floor_char_boundary(text.len() - 150).max(end.min(text.len()) / 2);
            text.replace_range(
                text.floor_char_boundary(end / 2).min(tail)..text.floor_char_boundary(tail),
                " … ",
            );
        }
        Ok(text)
    }

    /// The line of a step, with its fact and its place in the source.
    fn line(&mut self, id: StepId, depth: usize, rule: &str) -> Checked<ProofLine> {
        let note = self.positions.get(&id).map(|it| format!("@{}:{}", it.line, it.column));
        let line = ProofLine::new(depth, format!("#{} {rule}", id.0), self.fact_text(id)?);
        Ok(ProofLine { number: Some(id), note: note.unwrap_or_default(), ..line })
    }

    fn fact_text(&mut self, id: StepId) -> Checked<String> {
        Ok(self.fact(id).map(|fact| self.print(fact)).transpose()?.unwrap_or_default())
    }

    fn step(&mut self, id: StepId, depth: usize) -> Checked<()> {
        let step = self.get(id)?;
        let line = match *step {
            _ if step.opens_scope() || matches!(step, Step::Intro | Step::Let { .. }) => {
                ProofLine::new(depth, "assumed".into(), self.fact_text(id)?)
            }
            _ if !self.drawn.insert(id) => {
                let line = ProofLine::new(depth, format!("by #{}", id.0), self.fact_text(id)?);
                ProofLine { target: Some(id), ..line }
            }
            Step::Close { proof } => self.scope(id, proof, depth)?,
            Step::Call { cycle, .. } => self.call(id, cycle, depth)?,
            Step::Hole { .. } | Step::Assume { .. } => {
                ProofLine { role: Role::Gap, ..self.line(id, depth, &rule(step))? }
            }
            Step::Trans { .. } | Step::Congruence { .. } | Step::Reduce { .. } => {
                self.chain(id, depth)?
            }
            _ => {
                let brings = self.variables(id, "obtains")?;
                self.tasks
                    .extend(premises(step).into_iter().rev().map(|it| Task::Step(it, depth + 1)));
                self.line(id, depth, &(rule(step) + &brings))?
            }
        };
        self.lines.push(line);
        Ok(())
    }

    fn scope(&mut self, closer: StepId, proof: StepId, depth: usize) -> Checked<ProofLine> {
        let opener = self.partner(closer)?;
        let (name, brings) = (rule(self.get(opener)?), self.variables(opener, "for")?);
        self.above.insert(closer);
        self.tasks.extend([Task::Leave(closer), Task::Step(proof, depth + 1)]);
        let refinements = self.refinements.remove(&opener).unwrap_or_default();
        self.tasks.extend(refinements.into_iter().rev().map(|it| Task::Refinement(it, depth + 1)));
        let line = self.line(closer, depth, &format!("{name}{brings}"))?;
        if self.fact(closer).is_some() {
            return Ok(line);
        }
        let cycle = announcer(self.steps, opener);
        let rule = format!("#{} {name}{brings}", cycle.0);
        Ok(ProofLine { number: Some(cycle), rule, role: Role::Cycle, ..line })
    }

    fn call(&mut self, id: StepId, cycle: StepId, depth: usize) -> Checked<ProofLine> {
        let closer = self.partner(cycle)?;
        let (role, kind) = match self.above.contains(&closer) {
            true => (Role::BackEdge, "back edge to"),
            false => (Role::Plain, "call of"),
        };
        self.tasks.extend((!self.drawn.contains(&closer)).then_some(Task::Step(closer, depth + 1)));
        let rule = format!("{kind} cycle #{}{}", cycle.0, self.sizes(id)?);
        Ok(ProofLine { target: Some(cycle), role, ..self.line(id, depth, &rule)? })
    }

    fn refinement(&mut self, id: StepId, depth: usize) -> Checked<()> {
        let (step, brings) = (self.get(id)?, self.variables(id, "for")?);
        let line = self.line(id, depth, &(rule(step) + &brings))?;
        self.lines.push(line);
        self.tasks.extend(premises(step).into_iter().map(|it| Task::Step(it, depth + 1)));
        Ok(())
    }

    /// The variables that a step makes, with the bounds of ordinals.
    fn variables(&mut self, id: StepId, verb: &str) -> Checked<String> {
        let mut texts: Vec<String> = Vec::new();
        for variable in self.derivation.made_by(id).collect::<Vec<Expr>>() {
            let bound = self
                .derivation
                .bounds
                .get(&variable)
                .copied()
                .map(|it| self.print(it))
                .transpose()?;
            texts.push(
                self.reader.atom(variable)
                    + &bound.map(|it| format!(" < {it}")).unwrap_or_default(),
            );
        }
        Ok(if texts.is_empty() { String::new() } else { format!(" {verb} {}", texts.join(", ")) })
    }

    /// What the kernel derived of a call's ordinals.
    fn sizes(&mut self, id: StepId) -> Checked<String> {
        let mut groups = self.derivation.groups.iter();
        let found = groups.find_map(|group| {
            let call =
                group.calls.get(group.calls.binary_search_by_key(&id, |it| it.step).ok()?)?;
            let (before, after) =
                (&group.cycles.get(call.edge.from)?.1, &group.cycles.get(call.edge.to)?.1);
            Some((before.clone(), after.clone(), call.arguments.clone(), call.edge.matrix.clone()))
        });
        let Some((before, after, arguments, matrix)) = found else { return Ok(String::new()) };
        let mut texts: Vec<String> = Vec::new();
        for ((parameter, argument), row) in after.into_iter().zip(arguments).zip(matrix) {
            let mut text = format!("{} := {}", self.reader.atom(parameter), self.print(argument)?);
            for (&ordinal, relation) in
                before.iter().zip(row).filter(|it| it.1 != Relation::Unknown)
            {
                text += &format!(
                    " {} {}",
                    if relation == Relation::Less { '<' } else { '≤' },
                    self.reader.atom(ordinal)
                );
            }
            texts.push(text);
        }
        Ok(format!(" [{}]", texts.join("; ")))
    }

    fn chain(&mut self, id: StepId, depth: usize) -> Checked<ProofLine> {
        let [start, _] = self.kernel_sides(id)?;
        let line = ProofLine::new(depth, format!("#{} chain", id.0), self.print(start)?);
        // The links, last first, which is the order in which to push them.
        let mut pending = vec![id];
        while let Some(link) = pending.pop() {
            let is_new =
                link == id || !(self.drawn.contains(&link) || self.flattened.contains(&link));
            match *self.get(link)? {
                Step::Refl { .. } => {}
                Step::Trans { first, second } if is_new => {
                    self.flattened.insert(link);
                    pending.extend([first, second]);
                }
                Step::Congruence { chain, .. } | Step::Reduce { chain, .. } if is_new => {
                    self.drawn.insert(link);
                    self.tasks.push(Task::Link(link, depth + 1));
                    pending.push(chain);
                }
                _ => self.tasks.extend([Task::Step(link, depth + 2), Task::Link(link, depth + 1)]),
            }
        }
        Ok(ProofLine { number: Some(id), ..line })
    }

    fn link(&mut self, id: StepId, depth: usize) -> Checked<()> {
        let [_, end] = self.kernel_sides(id)?;
        let (end, step) = (self.print(end)?, self.get(id)?);
        let is_cited = matches!(self.tasks.last(), Some(&Task::Step(next, _)) if next == id);
        let line = ProofLine::new(depth, String::new(), format!("≡ {end}"));
        let note = format!("(#{} {})", id.0, rule(step));
        self.lines.push(if is_cited { line } else { ProofLine { number: Some(id), note, ..line } });
        if let (
            &Step::Congruence { equation, .. } | &Step::Reduce { head: Some(equation), .. },
            false,
        ) = (step, is_cited)
        {
            self.tasks.push(Task::Step(equation, depth + 1));
        }
        Ok(())
    }

    fn kernel_sides(&self, id: StepId) -> Checked<[Expr; 2]> {
        self.reader.kernel.exprs.parts_of(self.fact(id).ok_or(Refusal::BadIndex)?, Former::Equal)
    }
}
