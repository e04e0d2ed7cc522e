//! The edits that are offered at a place.

use pml_checker::{Diagnostic, Kind, ModuleId, Situation, Span, Variable};

use super::{Edit, words};
use crate::{Module, Sources, library};

const HOLE: &str = "{- -}";

/// An edit that the user may choose.
#[derive(Clone, Debug)]
pub struct Action {
    /// What it does, for a menu.
    pub title: String,
    /// Whether it mends an error.
    pub is_fix: bool,
    /// The edit.
    pub edit: Edit,
}

impl Sources {
    /// What can be done about a selection, given the diagnostics of the last check.
    pub fn actions(&self, selection: Span, diagnostics: &[Diagnostic]) -> Vec<Action> {
        let (module, mut actions) = (self.module_of(selection).id, Vec::new());
        for diagnostic in diagnostics.iter().filter(|it| touch(it.span, selection)) {
            if let Some(name) = &diagnostic.missing_name {
                actions.extend(self.includes(module, name, diagnostic.span));
            } else if diagnostic.kind == Kind::Type {
                actions.extend(self.missing_arms(module, diagnostic.span));
            }
        }
        if let Some(hole) = self.hole(selection) {
            actions.extend(hole.variables.iter().rev().filter_map(|it| self.split(&hole, it)));
        }
        for (span, proof) in self.program.found_proofs(module).filter(|it| touch(it.0, selection)) {
            let (title, edit) = ("Replace `auto` by its proof".into(), self.indented(span, proof));
            actions.push(Action { title, is_fix: false, edit });
        }
        actions
    }

    /// The hole that a selection starts in.
    pub fn hole(&self, selection: Span) -> Option<Situation> {
        let module = self.module_of(selection).id;
        // Editors ask at every move of the cursor, and most places are far from any hole.
        let items = self.program.items(module).iter().map(|it| it.span);
        items.filter(|&it| touch(it, selection)).find(|&it| self.text(it).contains("{-"))?;
        let situation = self.program.situation(module, selection.start)?;
        Some(situation).filter(|it| it.is_hole && self.text(it.span).starts_with("{-"))
    }

    fn split(&self, hole: &Situation, variable: &Variable) -> Option<Action> {
        let (name, module) = (variable.name.as_str(), self.module_of(hole.span).id);
        let item = self.program.items(module).iter().find(|it| it.span.contains(hole.span))?.span;
        // A variable that another hides is shown with primes, and cannot be named.
        words(self.text(Span { end: hole.span.start, ..item })).find(|&it| it == name)?;
        let mut values =
            hole.known.iter().filter_map(|it| it.strip_prefix(name)?.strip_prefix(" ≡ "));
        let is_constructed = |value: &str| {
            value.starts_with(|it: char| it.is_uppercase() || it == '[')
                || value.contains("::")
                || variable.cases.iter().any(|case| case == value)
        };
        if variable.cases.is_empty() || values.any(is_constructed) {
            return None;
        }
        let arms = variable.cases.iter().map(|case| format!("  {case} → {HOLE}\n"));
        let edit =
            self.indented(hole.span, &format!("case {name} {{\n{}}}", arms.collect::<String>()));
        Some(Action { title: format!("Split `{name}` into cases"), is_fix: false, edit })
    }

    /// Runs `auto` at a hole. The edit puts the proof there; the errors say why there is none.
    pub fn fill(&self, hole: Span) -> Result<Edit, Vec<Diagnostic>> {
        Ok(self.indented(hole, &self.program.try_auto(self.module_of(hole).id, hole)?))
    }

    /// An edit whose further lines start as far in as its first.
    fn indented(&self, span: Span, text: &str) -> Edit {
        let line = self.line_before(span);
        let indentation = &line[..line.len() - line.trim_start().len()];
        Edit { span, text: text.replace('\n', &format!("\n{indentation}")) }
    }

    fn missing_arms(&self, module: ModuleId, case: Span) -> Option<Action> {
        let inside = self.text(case).strip_prefix("case")?.strip_suffix('}')?;
        let arms = self.program.missing_arms(module, case.start);
        let arms = Some(arms).filter(|it| !it.is_empty())?;
        let brace = Span { start: case.end - 1, ..case };
        let line = self.line_before(brace);
        let (start, text) = if line.trim().is_empty() {
            let has_bars = inside.lines().any(|line| line.trim_start().starts_with("| "));
            let bar = if has_bars { "| " } else { "" };
            let arms = arms.iter().map(|arm| format!("{line}  {bar}{arm} → {HOLE}\n"));
            (brace.start - line.len() as u32, arms.collect())
        } else {
            let arms = arms.iter().map(|arm| format!("| {arm} → {HOLE} "));
            (brace.start, arms.collect())
        };
        let edit = Edit { span: Span { start, end: start, ..case }, text };
        Some(Action { title: "Add the missing arms".into(), is_fix: true, edit })
    }

    /// The other modules of its project that a module can include.
    pub(super) fn includable(&self, module: ModuleId) -> impl Iterator<Item = &Module> {
        let (dependents, manifest) = (self.dependents(module), &self.modules[module.0].manifest);
        self.modules.iter().filter(move |it| {
            manifest.is_some() && it.manifest == *manifest && !dependents[it.id.0]
        })
    }

    fn includes(&self, module: ModuleId, name: &str, usage: Span) -> Vec<Action> {
        let declares = |other: &&Module| {
            self.program.index_of(other.id).declarations.iter().any(|it| self.text(it.name) == name)
        };
        let own = self.includable(module).filter(declares).map(|it| it.name.as_str());
        let library = library::homes(self.program.edition(module), name).iter().copied();
        let offset = place_for_include(&self.whole_text(module)[..usage.start as usize]);
        let action = |home: &str| Action {
            title: format!("Add `include {home}`"),
            is_fix: true,
            edit: Edit {
                span: self.span(module, offset, offset),
                text: format!("include {home}\n"),
            },
        };
        own.chain(library).map(action).collect()
    }
}

fn touch(first: Span, second: Span) -> bool {
    first.file == second.file && first.start <= second.end && second.start <= first.end
}

/// After the includes that a text opens with, or else after its edition or its opening comment.
fn place_for_include(text: &str) -> usize {
    let (mut offset, mut place) = (0, 0);
    for line in text.split_inclusive('\n').filter(|it| it.ends_with('\n')) {
        offset += line.len();
        match line.split_whitespace().next() {
            Some("include" | "edition") => place = offset,
            None if place == 0 => place = offset,
            Some(word) if !word.starts_with("//") => break,
            _ => {}
        }
    }
    place
}
