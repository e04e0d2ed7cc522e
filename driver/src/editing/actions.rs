//! The edits that are offered at a place.

use std::cell::LazyCell;
use std::ops::Range;

use pml_checker::{Diagnostic, Kind, ModuleId, Situation, Span, Variable};

use super::safety::Baseline;
use super::{Edit, words};
use crate::answers::NO_SEARCH;
use crate::{Sources, library};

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
    /// What can be done about a selection, given the diagnostics of the last check. An edit that
    /// would change the meaning of anything else is left out.
    pub fn actions(&self, selection: Span, diagnostics: &[Diagnostic]) -> Vec<Action> {
        let (module, mut actions) = (self.module_of(selection).id, Vec::new());
        let baseline = LazyCell::new(|| Baseline::new(self, self.only(module)));
        // In the 2017 edition, an include reaches the modules that include this one.
        let with_users = LazyCell::new(|| Baseline::new(self, self.with_users(self.only(module))));
        let mut offer = |title: String, is_fix: bool, edit: Option<Edit>| {
            actions.extend(edit.map(|edit| Action { title, is_fix, edit }));
        };
        for diagnostic in diagnostics.iter().filter(|it| touch(it.span, selection)) {
            if let Some(name) = &diagnostic.missing_name {
                for home in self.homes(module, name) {
                    let edit = with_users.first_safe(self.includes(home, diagnostic.span));
                    offer(format!("Add `include {home}`"), true, edit);
                }
            } else if diagnostic.kind == Kind::Type {
                let edit = self.missing_arms(module, diagnostic.span);
                offer(
                    "Add the missing arms".into(),
                    true,
                    edit.and_then(|it| baseline.first_safe([it])),
                );
            }
        }
        if let Some(hole) = self.hole(selection) {
            for variable in hole.variables.iter().rev() {
                let Some(case) = self.split(&hole, variable) else { continue };
                let edit = baseline.first_safe(self.replacements(hole.span, &case));
                offer(format!("Split `{}` into cases", variable.name), false, edit);
            }
        }
        let items = self.program.items(module).iter().filter(|it| touch(it.span, selection));
        let proofs = items.flat_map(|it| self.program.explain(module, it, &NO_SEARCH));
        for proof in proofs.filter(|it| it.is_pasteable && touch(it.span, selection)) {
            let edit = baseline.first_safe(self.replacements(proof.span, &proof.text));
            offer("Replace `auto` by its proof".into(), false, edit);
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

    fn split(&self, hole: &Situation, variable: &Variable) -> Option<String> {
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
        Some(format!("case {name} {{\n{}}}", arms.collect::<String>()))
    }

    /// Runs `auto` at a hole. The edit puts the proof there; the errors say why there is none.
    pub fn fill(&self, hole: Span) -> Result<Edit, Vec<Diagnostic>> {
        let module = self.module_of(hole).id;
        let proof = self.program.try_auto(module, hole)?;
        let edit =
            Baseline::new(self, self.only(module)).first_safe(self.replacements(hole, &proof));
        edit.ok_or_else(|| {
            let message = "this proof would change how the code around it is read";
            vec![Diagnostic::new(Kind::Syntax, hole, message).note(proof)]
        })
    }

    /// The ways to write a term at a place. Its further lines start as far in as its first.
    fn replacements(&self, span: Span, term: &str) -> [Edit; 2] {
        let line = self.line_before(span);
        let indentation = &line[..line.len() - line.trim_start().len()];
        let text = term.replace('\n', &format!("\n{indentation}"));
        let enclosed = format!("({text})");
        [text, enclosed].map(|text| Edit { span, text })
    }

    fn missing_arms(&self, module: ModuleId, case: Span) -> Option<Edit> {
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
        Some(Edit { span: Span { start, end: start, ..case }, text })
    }

    /// The modules that declare a name, and that a module can include.
    fn homes(&self, module: ModuleId, name: &str) -> Vec<&str> {
        let declares = |other: ModuleId| {
            self.program.index_of(other).declarations.iter().any(|it| self.text(it.name) == name)
        };
        let own = self.includable(module).filter(|it| declares(it.id)).map(|it| it.name.as_str());
        own.chain(library::homes(self.program.edition(module), name).iter().copied()).collect()
    }

    /// The ways to include a module: after the others, or before them, where it hides none of their names.
    fn includes(&self, home: &str, usage: Span) -> [Edit; 2] {
        let places = places_for_include(self.text(Span { start: 0, end: usage.start, ..usage }));
        [places.end, places.start].map(|it| Edit {
            span: Span { start: it as u32, end: it as u32, ..usage },
            text: format!("include {home}\n"),
        })
    }
}

fn touch(first: Span, second: Span) -> bool {
    first.file == second.file && first.start <= second.end && second.start <= first.end
}

/// The includes that a text opens with, or else the place after its edition or its opening comment.
fn places_for_include(text: &str) -> Range<usize> {
    let (mut offset, mut first, mut place) = (0, None, 0);
    for line in text.split_inclusive('\n').filter(|it| it.ends_with('\n')) {
        let start = offset;
        offset += line.len();
        match line.trim_start_matches('\u{FEFF}').split_whitespace().next() {
            Some("include") => (first, place) = (first.or(Some(start)), offset),
            Some("edition") => place = offset,
            None if place == 0 => place = offset,
            Some(word) if !word.starts_with("//") => break,
            _ => {}
        }
    }
    first.unwrap_or(place)..place
}
