//! One line of a drawn proof.

use std::fmt;

use pml_certificate::StepId;

/// Deeper lines are indented no further, and say how deep they are.
const MAX_INDENT: usize = 40;

/// A line of a proof's tree. Its premises are the lines after it that are one level deeper.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProofLine {
    /// How many lines it stands under.
    pub depth: usize,
    /// The number that other lines cite it by.
    pub number: Option<StepId>,
    /// The number of the step that it cites, or of the cycle that it calls. Some line has it.
    pub target: Option<StepId>,
    /// What sets it apart.
    pub role: Role,
    /// `#12 cases`, `by #12` or `assumed`. Empty for a link of a chain.
    pub rule: String,
    /// What it proves, if anything.
    pub fact: String,
    /// Its place in the source, or the rule of a link. It may be empty.
    pub note: String,
}

/// What sets a line apart from the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// Nothing.
    Plain,
    /// The start of a cycle.
    Cycle,
    /// A call of a cycle that it stands under.
    BackEdge,
    /// A hole or an assumption.
    Gap,
}

impl ProofLine {
    pub(super) fn new(depth: usize, rule: String, fact: String) -> Self {
        let (number, target, note) = Default::default();
        Self { depth, number, target, role: Role::Plain, rule, fact, note }
    }
}

impl fmt::Display for ProofLine {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&"│ ".repeat(self.depth.min(MAX_INDENT)))?;
        if self.depth > MAX_INDENT {
            write!(out, "({}) ", self.depth)?;
        }
        let parts = [self.rule.as_str(), &self.fact, &self.note];
        out.write_str(&parts.into_iter().filter(|it| !it.is_empty()).collect::<Vec<_>>().join("  "))
    }
}
