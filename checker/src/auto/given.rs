//! Chooses the statements that a search may cite.

use pml_certificate::{ConstantId, Former, SortId};
use pml_induction::Clause;
use rustc_hash::FxHashMap;

use super::attempt::Attempted;
use super::index::relevant;
use super::read::{Binder, Given, Reader, Statement};
use crate::core::{self, Expr, Flags, Note};
use crate::fill::SearchHost;
use crate::program::Program;
use crate::report::{Diagnostic, Kind};
use crate::syntax::Span;

/// The steps of testing for a lemma that is not known to be proved.
const LEMMA_TESTS: u64 = 5_000;

/// The variables whose types are statements with a quantifier or an arrow. What they speak of
/// becomes rigid, so one that speaks of something that is not `usable` is left out.
pub fn hypotheses(reader: &mut Reader<'_, '_>, usable: &[Binder]) -> Vec<(Expr, Statement)> {
    let binders: FxHashMap<Expr, &Binder> = usable.iter().map(|it| (it.variable, it)).collect();
    let mut found: Vec<(Expr, Statement)> = Vec::new();
    for binder in usable {
        let fixed = reader.variables_of(binder.ty, SortId::TERM);
        let fixed: Option<Vec<&Binder>> = fixed.iter().map(|it| binders.get(it).copied()).collect();
        if let (Some(statement), Some(fixed)) = (Statement::open(reader.cx, binder.ty), fixed) {
            fixed.into_iter().for_each(|it| reader.make_rigid(it));
            found.push((binder.variable, statement));
        }
    }
    found
}

/// The hypotheses, the lemmas after `using`, and the earlier items that speak of the goal's functions.
pub fn lemmas(
    reader: &mut Reader<'_, '_>,
    using: &[(Span, Option<Expr>)],
    hypotheses: &[(Expr, Statement)],
    host: &dyn SearchHost,
) -> Attempted<Vec<(Clause, Given)>> {
    let program = reader.cx.program;
    let constant = |it: &(Span, Option<Expr>)| match reader.cx.exprs.former(it.1?)? {
        Former::Constant(id) => Some(id),
        _ => None,
    };
    let mut named: Vec<ConstantId> = using.iter().filter_map(constant).collect();
    named.sort_unstable();
    named.dedup();
    let mut wanted = hypotheses.to_vec();
    for &id in &named {
        wanted.extend(stated(reader, id, host)?);
    }
    let (mut lemmas, functions) = (Vec::<(Clause, Given)>::new(), reader.symbols.len());
    for (term, statement) in &wanted {
        lemmas.extend(reader.lemma(*term, statement, functions, true));
    }
    let is_unused = |it: &&(Span, Option<Expr>)| lemmas.iter().all(|own| Some(own.1.term) != it.1);
    if let Some(&(span, _)) = using.iter().find(is_unused) {
        let name = &program.source(reader.cx.module).text()[span.start as usize..span.end as usize];
        let error = Diagnostic::new(Kind::Type, span, format!("`auto` cannot use `{name}`"));
        let cause = "a lemma is pure, and states an equation or a disequation, under `∀` and `⇒`";
        return Err(error.note(cause).into());
    }
    reader.define_all();
    let (functions, mut found) = (reader.symbols.len(), Vec::<(Clause, Given)>::new());
    for id in relevant(reader.cx, &reader.constants()) {
        if !named.contains(&id)
            && reader.can_mention(id)
            && !is_assumed(program, id)
            && let Some((term, statement)) = stated(reader, id, host)?
        {
            found.extend(reader.lemma(term, &statement, functions, false));
        }
    }
    reader.define_all();
    // An earlier item may have been refused, and a false lemma would prove anything.
    found.retain(|(it, _)| {
        pml_induction::refute(&reader.theory, &mut reader.terms, it, LEMMA_TESTS).is_none()
    });
    lemmas.append(&mut found);
    Ok(lemmas)
}

/// A pure constant, with what it states. The functions in that are read, so they are filled first.
fn stated(
    reader: &mut Reader<'_, '_>,
    id: ConstantId,
    host: &dyn SearchHost,
) -> Attempted<Option<(Expr, Statement)>> {
    let (program, term) = (reader.cx.program, Given::constant(reader.cx, id));
    let constant = program.constant(id);
    program.fill_named(&program.exprs, &[constant.ty], host)?;
    let statement = constant.is_pure().then(|| Statement::open(reader.cx, constant.ty));
    Ok(statement.flatten().map(|it| (term, it)))
}

/// Whether a constant has a hole that nothing fills, or is left out for an error.
fn is_assumed(program: &Program, id: ConstantId) -> bool {
    let Some((module, position)) = program.place(id) else { return true };
    let (exprs, item, mut has_hole) = (&program.exprs, &program.items(module)[position], false);
    exprs.walk(item.claim.sides()[1], |part| {
        if exprs.kind(part) == core::Kind::Note(Note::Hole) {
            let span = exprs.origin(part).map(|it| it.span);
            has_hole |= item.places().all(|it| Some(it.span) != span);
        }
        exprs.has(part, Flags::HOLE)
    });
    has_hole
}
