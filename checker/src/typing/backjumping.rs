//! A guess in a `let` is judged by the uses of its variable. When a later statement fails, the
//! search goes back to the `let`s that it rests on, gives those another style, and goes on from
//! there. The others keep theirs. This is conflict-directed backjumping (Prosser, "Hybrid algorithms
//! for the constraint satisfaction problem", 1993), which keeps a change only if it gets further.

use rustc_hash::FxHashMap;

use super::choices::{self, Basis};
use super::revision::Start;
use super::styles::{Doubts, Style};
use super::typer::Typer;
use crate::core::Expr;
use crate::facts::Recall;
use crate::proof::{Failure, Setbacks};

/// The start of a statement, and where its caller was then.
#[derive(Clone, Copy)]
pub struct Checkpoint<P> {
    pub index: usize,
    pub start: Start,
    pub position: P,
}

/// The furthest failure, with what is left to try against it.
struct Impasse<P> {
    progress: (usize, u32),
    failure: Box<Failure>,
    basis: Basis,
    /// Statements in order, and a style for them all. The last is tried first.
    remedies: Vec<(Vec<usize>, Style)>,
    /// The styles that the remedy on trial has replaced.
    replaced: Vec<(usize, Style)>,
    /// The earliest statement that a remedy has gone back to.
    restart: Option<Checkpoint<P>>,
}

/// The statements of one run of `let`s.
pub struct Statements<P> {
    mark: choices::Mark,
    inherited: Style,
    setbacks: Setbacks,
    styles: FxHashMap<usize, Style>,
    /// One for each `let` of the run that `Choices` has.
    checkpoints: Vec<Checkpoint<P>>,
    impasse: Option<Impasse<P>>,
}

impl<P: Copy> Statements<P> {
    pub fn new(typer: &Typer<impl Recall>) -> Self {
        let (styles, checkpoints, impasse) = Default::default();
        Self {
            mark: typer.choices.mark(),
            inherited: typer.choices.style,
            setbacks: typer.cx.setbacks,
            styles,
            checkpoints,
            impasse,
        }
    }

    pub fn style(&self, index: usize) -> Style {
        self.styles.get(&index).copied().unwrap_or(self.inherited)
    }

    /// Notes a `let` that has passed. One that is not `private` bears on all that follows it.
    pub fn passed(
        &mut self,
        typer: &mut Typer<impl Recall>,
        checkpoint: Checkpoint<P>,
        variable: Expr,
        is_private: bool,
    ) {
        // An impasse that has been left behind counts against nothing that follows.
        if self.impasse.as_ref().is_none_or(|it| it.progress.0 <= checkpoint.index) {
            typer.cx.setbacks = self.setbacks;
        }
        if typer.choices.has_grounds_since(checkpoint.start.choices) {
            let id = typer.choices.add_let(checkpoint.start.choices, Some(variable));
            self.checkpoints.push(checkpoint);
            (!is_private).then(|| typer.choices.rest_on(id));
        }
    }

    /// Notes that the last statement has passed.
    pub fn end(self, typer: &mut Typer<impl Recall>) {
        typer.choices.end_lets(self.mark, typer.choices.basis(self.mark));
    }

    /// Goes back to where the run is to go on from, or else ends it with its furthest failure.
    pub fn failed(
        &mut self,
        typer: &mut Typer<impl Recall>,
        checkpoint: Checkpoint<P>,
        failure: Box<Failure>,
    ) -> Result<Checkpoint<P>, Box<Failure>> {
        let progress = (checkpoint.index, failure.progress());
        let is_hopeless = checkpoint.start.is_hopeless(typer);
        let mut impasse = match self.impasse.take() {
            Some(mut impasse) if progress <= impasse.progress => {
                typer.cx.setbacks.add();
                self.styles.extend(impasse.replaced.drain(..));
                impasse
            }
            earlier => {
                let mut impasse = self.impasse(typer, checkpoint, progress, failure);
                // A function that is typed at its uses has only put off its own failure.
                if let Some(earlier) =
                    earlier.filter(|it| it.failure.span.start >= impasse.failure.span.start)
                {
                    impasse.failure = earlier.failure;
                }
                impasse
            }
        };
        let Some((statements, style)) = impasse.remedies.pop().filter(|_| !is_hopeless) else {
            typer.choices.end_lets(self.mark, impasse.basis);
            return Err(impasse.failure);
        };
        let restart = impasse.restart.filter(|it| it.index <= statements[0]).unwrap_or_else(|| {
            self.checkpoints[self.checkpoints.partition_point(|it| it.index < statements[0])]
        });
        for index in statements {
            impasse.replaced.push((index, self.style(index)));
            self.styles.insert(index, style);
        }
        restart.start.restore(typer);
        typer.choices.forget(restart.start.choices);
        self.checkpoints.truncate(restart.start.choices.lets.0 - self.mark.lets.0);
        self.impasse = Some(Impasse { restart: Some(restart), ..impasse });
        tracing::info!(at = typer.cx.shown_place(), statement = restart.index, ?style, "go back");
        Ok(restart)
    }

    fn impasse(
        &mut self,
        typer: &mut Typer<impl Recall>,
        checkpoint: Checkpoint<P>,
        progress: (usize, u32),
        mut failure: Box<Failure>,
    ) -> Impasse<P> {
        let own = typer.choices.add_let(checkpoint.start.choices, None);
        self.checkpoints.push(checkpoint);
        typer.choices.rest_on(own);
        let is_about_sizes = checkpoint.start.is_about_sizes(typer, &failure);
        let suspect = |&(id, doubts): &(choices::LetId, Doubts)| {
            let doubts = if is_about_sizes { doubts } else { doubts.without_sizes() };
            let index = self.checkpoints[id.0 - self.mark.lets.0].index;
            (doubts != Doubts::NONE && !typer.cx.setbacks.are_too_many()).then_some((index, doubts))
        };
        let suspects: Vec<_> =
            typer.choices.basis(self.mark).inner.iter().filter_map(suspect).collect();
        // The latest alone is likeliest, and changes least.
        let mut remedies = self.remedies(&suspects[suspects.len().saturating_sub(1)..]);
        if suspects.len() > 1 {
            remedies.extend(self.remedies(&suspects));
        }
        remedies.reverse();
        failure.resolve(typer.cx);
        let basis = typer.choices.widest_basis(self.mark);
        Impasse { progress, failure, basis, remedies, replaced: Vec::new(), restart: None }
    }

    /// Each style that would change what some of these statements do.
    fn remedies(&self, suspects: &[(usize, Doubts)]) -> Vec<(Vec<usize>, Style)> {
        let doubts = suspects.iter().fold(Doubts::NONE, |all, it| all.with(it.1));
        let mut styles: Vec<Style> = Vec::new();
        for style in self.inherited.and_others(doubts) {
            let changes = suspects.iter().any(|&(it, own)| !style.agrees_with(self.style(it), own));
            let is_new = styles.iter().all(|it| !it.agrees_with(style, doubts));
            styles.extend((changes && is_new).then_some(style));
        }
        styles.into_iter().map(|style| (suspects.iter().map(|it| it.0).collect(), style)).collect()
    }
}
