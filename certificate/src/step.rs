//! Proof steps. `docs/kernel.md` gives each rule with the reason why it holds.

use serde::{Deserialize, Serialize};

use crate::{ExprId, StepId};

/// One use of a rule: earlier steps, and the expressions that cannot be inferred from them.
///
/// A step that *opens* a scope stands for the scope's assumption, and the matching `Close` for the
/// rule's conclusion. A `position` counts labels or parts from 0. `t ⊨ A` is `t :total A`.
///
/// The position of a variant is its tag in the format: add new ones at the end only.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[allow(missing_docs, reason = "each rule's comment covers its fields")]
pub enum Step {
    /// Ends the innermost scope with a proof of its goal.
    Close { proof: StepId },
    /// `false` gives any fact.
    Absurd { contradiction: StepId, goal: ExprId },
    /// `t ≡ u` and `F(t)` give `F(u)`.
    Rewrite { context: ExprId, equation: StepId, premise: StepId },
    /// `t ≡ u` and `u :m A` give `t :m A`.
    Convert { equation: StepId, typing: StepId },
    /// A constant has its declared type, at a mode it was proved for.
    Constant { constant: ExprId, mode: ExprId },
    /// Any fact, unproved.
    Hole { goal: ExprId },

    /// `t ⊨ A` gives `t :m A`.
    Return { typing: StepId, mode: ExprId },
    /// `v :m A` gives `v ⊨ A`.
    Value { typing: StepId },
    /// `t ⊨ A` obtains `x` with `t ≡ x`.
    Result { typing: StepId },
    /// Opens `[x; x ⊨ A ⊢ v x :m B]` for `v ⊨ A ⇒m B`.
    Function { value: ExprId, ty: ExprId },
    /// `t :m A ⇒m B` and `u :m A` give `t u :m B`.
    Apply { function: StepId, argument: StepId },
    /// Opens `[k; k ⊥ A ⊢ t :classical A]` for `save k {t} :classical A`.
    Save { term: ExprId, ty: ExprId },
    /// `π ⊥ A` and `t :classical A` give `restore π t :classical B`.
    Restore { stack: StepId, typing: StepId, ty: ExprId },
    /// `print s :classical {}`
    Print { term: ExprId },
    /// `v ⊨ A` and `π ⊥ B` give `v·π ⊥ A ⇒classical B`.
    Push { typing: StepId, stack: StepId },
    /// `t :classical A ⇒classical B` and `π ⊥ B` give `[t]π ⊥ A`.
    Frame { typing: StepId, stack: StepId },

    /// `v ⊨ Aᵢ` gives `Cᵢ[v] ⊨ [C₁ of A₁; …]`.
    Variant { payload: StepId, ty: ExprId, position: u32 },
    /// `t ⊨ [C₁ of A₁; …]` and `t ≡ Cᵢ[v]` give `v ⊨ Aᵢ`.
    Payload { typing: StepId, equation: StepId },
    /// Opens `[x; t ≡ Cᵢ[x] ⊢ F]` for the i-th branch of `t ⊨ [C₁ of A₁; …]`.
    Branch { typing: StepId, position: u32, goal: ExprId },
    /// `t ⊨ [C₁ of A₁; …]` and a branch to `F` for each constructor give `F`.
    Cases { typing: StepId, branches: Vec<StepId>, goal: ExprId },
    /// Each `vᵢ ⊨ Aᵢ` gives `{lᵢ = vᵢ} ⊨ {lᵢ : Aᵢ}`.
    Record { fields: Vec<StepId>, ty: ExprId },
    /// `t ⊨ {lᵢ : Aᵢ}` obtains `xᵢ` with `t ≡ {lᵢ = xᵢ}`.
    Fields { typing: StepId },
    /// `{lᵢ = vᵢ} ⊨ {⋯}`
    AnyRecord { value: ExprId },
    /// `v` in a record type and each `v.lᵢ ⊨ Aᵢ` give `v ⊨ {lᵢ : Aᵢ; ⋯}`.
    OpenRecord { record: StepId, fields: Vec<StepId>, ty: ExprId },
    /// `v` in a record type with `lᵢ : Aᵢ` gives `v.lᵢ ⊨ Aᵢ`.
    Project { typing: StepId, position: u32 },

    /// Opens `[x; x ⊨ A ⊢ x ⊨ B]` for `A ⊂ B`.
    Subtype { left: ExprId, right: ExprId },
    /// `t :m A` and `A ⊂ B` give `t :m B`.
    Subsume { typing: StepId, subtyping: StepId },
    /// Opens `[x ⊢ t ⊨ A(x)]` for `t ⊨ ∀x, A(x)`.
    ForallIntro { term: ExprId, ty: ExprId },
    /// `t :m ∀x, A(x)` gives `t :m A(e)`.
    ForallElim { typing: StepId, witness: ExprId },
    /// `t :m A(e)` gives `t :m ∃x, A(x)`.
    ExistsIntro { typing: StepId, ty: ExprId, witness: ExprId },
    /// `t ⊨ ∃x, A(x)` obtains `x` with `t ⊨ A(x)`.
    ExistsElim { typing: StepId },
    /// `t ⊨ A` and `t ≡ u` give `t ⊨ u∈A`.
    MemberIntro { typing: StepId, equation: StepId },
    /// `t :m u∈A` gives `t :m A`.
    MemberElim { typing: StepId },
    /// `t ⊨ u∈A` gives `t ≡ u`.
    MemberEquation { typing: StepId },
    /// `t :m A` and `c` give `t :m A | c`.
    RestrictIntro { typing: StepId, condition: StepId },
    /// `t :m A | c` gives `t :m A`.
    RestrictElim { typing: StepId },
    /// `t ⊨ A | c` gives `c`.
    RestrictCondition { typing: StepId },
    /// `t :m F(μ_p F)` gives `t :m μ_o F`, if `p < o` or `o` is `∞`.
    MuIntro { typing: StepId, ty: ExprId, size: ExprId },
    /// `t ⊨ μ_o F` obtains `p < o` with `t ⊨ F(μ_p F)`.
    MuElim { typing: StepId },
    /// Opens `[p < o ⊢ v ⊨ F(ν_p F)]` for `v ⊨ ν_o F`.
    NuIntro { value: ExprId, ty: ExprId },
    /// `t :m ν_o F` gives `t :m F(ν_p F)`, if `p < o` or `o` is `∞`.
    NuElim { typing: StepId, size: ExprId },

    /// Opens `[ō ⊢ F(ō)]`, where the statement is `ō ↦ F(ō)`.
    Cycle { statement: ExprId },
    /// A cycle, named by the step that opened it, gives `F(ē)`.
    Call { cycle: StepId, sizes: Vec<ExprId> },

    /// `t ≡ t`
    Refl { term: ExprId },
    /// `t ≡ u` gives `u ≡ t`.
    Sym { equation: StepId },
    /// `s ≡ t` and `t ≡ u` give `s ≡ u`.
    Trans { first: StepId, second: StepId },
    /// `s ≡ K(…t…)` and `t ≡ u` give `s ≡ K(…u…)`.
    Congruence { chain: StepId, position: u32, equation: StepId },
    /// `s ≡ t` gives `s ≡ u`, where `t` reduces to `u`. `head` equates `t`'s first part to a value.
    Reduce { chain: StepId, head: Option<StepId> },
    /// A transparent constant equals its definition.
    Unfold { constant: ExprId },
    /// Equal variants, or equal records, have equal parts.
    Inject { equation: StepId, position: u32 },
    /// Values of different shapes are not equal.
    Clash { equation: StepId },
    /// `v ≡ w` gives `false`, if the path leads through variants and records from `w` to `v`.
    Occurs { equation: StepId, path: Vec<u32> },
    /// Opens `[t ≡ u ⊢ false]` for `t ≠ u`.
    Differ { left: ExprId, right: ExprId },
    /// `t ≡ u` and `t ≠ u` give `false`.
    Contradiction { equation: StepId, disequation: StepId },

    // Version 2.
    /// Opens `[x ⊢ v x ≡ w x]` for `v ≡ w`, where each is a `fun` or a `rec`.
    Extensionality { left: ExprId, right: ExprId },
    /// Opens `[c ⊢ v ⊨ A]` for `v ⊨ A if c`.
    ImpliesIntro { value: ExprId, ty: ExprId },
    /// `t :m A if c` and `c` give `t :m A`.
    ImpliesElim { typing: StepId, condition: StepId },
    /// `t :partial A`, or `v ⊨ A ⇒partial B`.
    Unchecked { goal: ExprId },
    /// Any fact, taken on trust.
    Assume { goal: ExprId, reason: Assumption },
    /// `print s ⊨ {}`
    Output { term: ExprId },

    /// Opens a scope for `term :mode ty`, whose goal `Intro` and `Let` refine.
    Goal { term: ExprId, mode: ExprId, ty: ExprId },
    /// The goal `v :m ∀x, A(x)` becomes `v ⊨ A(x)`. The goal `fun x {t} :m A ⇒n B` becomes
    /// `t :n B`, assuming `x ⊨ A`; likewise for `rec`.
    Intro,
    /// Given `t :m A`, the goal `(fun x {u}) t :m B` becomes `u :m B`, assuming `x ⊨ A`.
    Let { typing: StepId },
    /// A run of `ForallElim` and `Apply`.
    Spine { typing: StepId, arguments: Vec<Argument> },

    /// Declares a cycle, so that those announced beside it can call it before its proof.
    Announce { statement: ExprId },
    /// Opens `[ō ⊢ F(ō)]` for the next announced cycle.
    Prove { cycle: StepId },
}

/// Why a fact is taken on trust.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Assumption {
    /// A recursion whose termination is not tested.
    Unsafe,
    /// A term whose jumps are said to stay inside it.
    Delim,
    /// A call at the top level that may loop.
    Partial,
}

impl Assumption {
    /// What reports call it.
    pub fn word(self) -> &'static str {
        match self {
            Self::Unsafe => "unsafe",
            Self::Delim => "delim",
            Self::Partial => "partial",
        }
    }
}

/// What a [`Step::Spine`] gives to a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Argument {
    /// An instance for a `∀`.
    Witness(ExprId),
    /// The typing of an argument, for an arrow.
    Value(StepId),
}

/// An index that a step holds.
#[derive(Debug)]
pub enum Reference<'a> {
    /// A premise, or the cycle of a call.
    Step(&'a mut StepId),
    /// An expression.
    Expr(&'a mut ExprId),
}

impl Step {
    /// Whether a later `Close` belongs to this step.
    pub fn opens_scope(&self) -> bool {
        use Step::*;
        matches!(
            self,
            Function { .. }
                | Save { .. }
                | Branch { .. }
                | Subtype { .. }
                | ForallIntro { .. }
                | NuIntro { .. }
                | Cycle { .. }
                | Differ { .. }
                | Extensionality { .. }
                | ImpliesIntro { .. }
                | Goal { .. }
                | Prove { .. }
        )
    }

    /// Hands each index of the step to `visit`, in the order of the fields.
    pub fn visit(&mut self, mut visit: impl FnMut(Reference<'_>)) {
        use Reference::{Expr as E, Step as S};
        use Step::*;
        match self {
            Intro => {}
            Close { proof: step }
            | Let { typing: step }
            | Prove { cycle: step }
            | Value { typing: step }
            | Result { typing: step }
            | Fields { typing: step }
            | Project { typing: step, .. }
            | ExistsElim { typing: step }
            | MemberElim { typing: step }
            | MemberEquation { typing: step }
            | RestrictElim { typing: step }
            | RestrictCondition { typing: step }
            | MuElim { typing: step }
            | Sym { equation: step }
            | Reduce { chain: step, head: None }
            | Inject { equation: step, .. }
            | Clash { equation: step }
            | Occurs { equation: step, .. } => visit(S(step)),
            Hole { goal: expr }
            | Unchecked { goal: expr }
            | Assume { goal: expr, .. }
            | Output { term: expr }
            | Announce { statement: expr }
            | Print { term: expr }
            | AnyRecord { value: expr }
            | Cycle { statement: expr }
            | Refl { term: expr }
            | Unfold { constant: expr } => visit(E(expr)),
            Convert { equation: a, typing: b }
            | Apply { function: a, argument: b }
            | Push { typing: a, stack: b }
            | Frame { typing: a, stack: b }
            | Payload { typing: a, equation: b }
            | Subsume { typing: a, subtyping: b }
            | MemberIntro { typing: a, equation: b }
            | RestrictIntro { typing: a, condition: b }
            | ImpliesElim { typing: a, condition: b }
            | Trans { first: a, second: b }
            | Congruence { chain: a, equation: b, .. }
            | Reduce { chain: a, head: Some(b) }
            | Contradiction { equation: a, disequation: b } => {
                [S(a), S(b)].into_iter().for_each(visit)
            }
            Constant { constant: a, mode: b }
            | Function { value: a, ty: b }
            | Save { term: a, ty: b }
            | Subtype { left: a, right: b }
            | ForallIntro { term: a, ty: b }
            | NuIntro { value: a, ty: b }
            | ImpliesIntro { value: a, ty: b }
            | Extensionality { left: a, right: b }
            | Differ { left: a, right: b } => [E(a), E(b)].into_iter().for_each(visit),
            Absurd { contradiction: step, goal: expr }
            | Return { typing: step, mode: expr }
            | Variant { payload: step, ty: expr, .. }
            | Branch { typing: step, goal: expr, .. }
            | ForallElim { typing: step, witness: expr }
            | NuElim { typing: step, size: expr } => [S(step), E(expr)].into_iter().for_each(visit),
            ExistsIntro { typing, ty, witness: expr } | MuIntro { typing, ty, size: expr } => {
                [S(typing), E(ty), E(expr)].into_iter().for_each(visit)
            }
            Rewrite { context, equation, premise } => {
                [E(context), S(equation), S(premise)].into_iter().for_each(visit)
            }
            Restore { stack, typing, ty } => {
                [S(stack), S(typing), E(ty)].into_iter().for_each(visit)
            }
            Cases { typing: first, branches: rest, goal: expr }
            | OpenRecord { record: first, fields: rest, ty: expr } => {
                [first].into_iter().chain(rest).map(S).chain([E(expr)]).for_each(visit)
            }
            Record { fields, ty } => fields.iter_mut().map(S).chain([E(ty)]).for_each(visit),
            Goal { term, mode, ty } => [E(term), E(mode), E(ty)].into_iter().for_each(visit),
            Spine { typing, arguments } => {
                let arguments = arguments.iter_mut().map(|argument| match argument {
                    Argument::Witness(witness) => E(witness),
                    Argument::Value(typing) => S(typing),
                });
                [S(typing)].into_iter().chain(arguments).for_each(visit)
            }
            Call { cycle, sizes } => {
                [S(cycle)].into_iter().chain(sizes.iter_mut().map(E)).for_each(visit)
            }
        }
    }
}
