//! Chooses the statements that a search may cite.

use pml_certificate::{ConstantId, Purity, SortId};
use pml_induction::Clause;

use super::attempt::Attempted;
use super::read::{Binder, Given, Reader, Statement};
use crate::core::Flags;
use crate::program::{Claim, Program};
use crate::report::{Diagnostic, Kind};
use crate::resolve::Site;

/// The steps of testing for a lemma that is not known to be proved.
const LEMMA_TESTS: u64 = 5_000;

/// The variables whose types are statements with a quantifier or an arrow. What they speak of
/// becomes rigid, so one that speaks of something with no name is left out.
pub fn hypotheses(
    reader: &mut Reader<'_, '_>,
    names: &[(Binder, String)],
) -> Vec<(String, Statement)> {
    let mut found: Vec<(String, Statement)> = Vec::new();
    for (binder, name) in names {
        let fixed = reader.variables_of(binder.ty, SortId::TERM);
        let fixed: Option<Vec<&(Binder, String)>> =
            fixed.iter().map(|&it| names.iter().find(|own| own.0.variable == it)).collect();
        if let (Some(statement), Some(fixed)) = (Statement::open(reader.cx, binder.ty), fixed) {
            fixed.into_iter().for_each(|(binder, name)| reader.make_rigid(binder, name));
            found.push((name.clone(), statement));
        }
    }
    found
}

/// The hypotheses, the lemmas after `using`, and the items in scope that speak of the goal's functions.
pub fn lemmas(
    reader: &mut Reader<'_, '_>,
    site: &Site,
    hypotheses: &[(String, Statement)],
) -> Attempted<Vec<(Clause, Given)>> {
    let program = reader.cx.program;
    let text = program.source(site.module).text();
    let using: Vec<&str> =
        site.using.iter().map(|it| &text[it.start as usize..it.end as usize]).collect();
    let mut wanted = hypotheses.to_vec();
    let mut others: Vec<(ConstantId, Statement)> = Vec::new();
    for &id in &site.constants {
        let constant = program.constant(id);
        match Statement::open(reader.cx, constant.ty).filter(|_| constant.purity == Purity::Pure) {
            Some(it) if using.contains(&constant.name.as_str()) => {
                wanted.push((constant.name.clone(), it))
            }
            statement => others.extend(statement.map(|it| (id, it))),
        }
    }
    let mut lemmas: Vec<(Clause, Given)> = Vec::new();
    let functions = reader.symbols.len();
    for (name, statement) in &wanted {
        lemmas.extend(reader.lemma(name, statement, functions, true));
    }
    if let Some(unused) = using.iter().position(|&name| lemmas.iter().all(|it| it.1.name != name)) {
        let error = Diagnostic::new(
            Kind::Type,
            site.using[unused],
            format!("`auto` cannot use `{}`", using[unused]),
        );
        return Err(Box::new(
            error.note(
                "a lemma is pure, and states an equation or a disequation, under `∀` and `⇒`",
            ),
        ));
    }
    reader.define_all();
    let (functions, constants) = (reader.symbols.len(), reader.constants());
    others.retain(|(id, it)| reader.is_relevant(it, &constants) && !is_assumed(program, *id));
    let mut found: Vec<(Clause, Given)> = others
        .iter()
        .flat_map(|(id, it)| reader.lemma(&program.constant(*id).name, it, functions, false))
        .collect();
    reader.define_all();
    // An earlier item may have been refused, and a false lemma would prove anything.
    found.retain(|(it, _)| {
        pml_induction::refute(&reader.theory, &mut reader.terms, it, LEMMA_TESTS).is_none()
    });
    lemmas.append(&mut found);
    Ok(lemmas)
}

/// Whether a constant has a hole that is no `auto`, or is left out for an error.
fn is_assumed(program: &Program, id: ConstantId) -> bool {
    let module = program.constant(id).module;
    let own = program.items(module).iter().find_map(|item| match item.claim {
        Claim::Value { constant, term, .. } if constant == id => Some((item.span, term)),
        _ => None,
    });
    own.is_none_or(|(span, term)| {
        let mut sites = program
            .sites
            .iter()
            .filter(|it| it.module == module && span.contains(it.span))
            .peekable();
        program.exprs.has(term, Flags::HOLE)
            && (sites.peek().is_none() || sites.any(|it| !it.is_auto))
    })
}
