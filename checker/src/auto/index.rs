//! Finds the lemmas about some functions, at a cost that does not grow with the others.
//!
//! A lemma is *relevant* to a goal if one of its sides calls functions, and only those that the goal
//! reaches. It is filed under the newest function of each side, which is the least widely used.

use std::sync::OnceLock;

use pml_certificate::{ConstantId, Former};
use rustc_hash::{FxHashMap, FxHashSet};

use super::read::Statement;
use crate::core::Expr;
use crate::program::{Claim, ModuleId, Program};
use crate::proof::Context;

/// Of one module. It is built when an `auto` first asks.
#[derive(Debug, Default)]
pub struct LemmaIndex(OnceLock<FxHashMap<ConstantId, Vec<Side>>>);

#[derive(Debug)]
struct Side {
    lemma: ConstantId,
    functions: Vec<ConstantId>,
}

/// The earlier lemmas of the item's module, and those of all the modules under it, that are relevant
/// to these constants. The oldest first.
pub fn relevant(cx: &Context<'_>, reached: &FxHashSet<ConstantId>) -> Vec<ConstantId> {
    let (program, Claim::Value { constant: own, .. }) = (cx.program, cx.claim) else {
        return Vec::new();
    };
    let mut lemmas: Vec<ConstantId> = Vec::new();
    for module in program.namespaces.reachable(cx.module) {
        let index = program.modules[module.0].lemmas.0.get_or_init(|| sides(program, module));
        for function in reached {
            let earlier = index.get(function).into_iter().flatten().take_while(|it| it.lemma < own);
            let fitting = earlier.filter(|it| it.functions.iter().all(|it| reached.contains(it)));
            lemmas.extend(fitting.map(|it| it.lemma));
        }
    }
    lemmas.sort_unstable();
    lemmas.dedup();
    lemmas
}

fn sides(program: &Program, module: ModuleId) -> FxHashMap<ConstantId, Vec<Side>> {
    let (mut index, items) = (FxHashMap::<ConstantId, Vec<Side>>::default(), program.items(module));
    let Some(cx) = &mut items.first().map(|it| Context::new(program, module, it)) else {
        return index;
    };
    for item in items {
        let Claim::Value { constant: lemma, .. } = item.claim else { continue };
        let constant = program.constant(lemma);
        cx.exprs.allowance = program.bounds.expressions;
        let statement = Statement::open(cx, constant.ty).filter(|_| constant.is_pure());
        for side in statement.iter().flat_map(Statement::literals).flat_map(|it| cx.exprs.parts(it))
        {
            let functions = functions(cx, *side);
            if let Some(&newest) = functions.iter().max() {
                index.entry(newest).or_default().push(Side { lemma, functions });
            }
        }
    }
    index
}

/// The constants in a term, but for those that only name data.
fn functions(cx: &Context<'_>, term: Expr) -> Vec<ConstantId> {
    let mut found: Vec<ConstantId> = Vec::new();
    cx.exprs.walk(term, |part| {
        if let Some(Former::Constant(id)) = cx.exprs.former(part)
            && cx.program.constant(id).written.is_none_or(|it| !cx.exprs.is_data(it))
        {
            found.push(id);
        }
        true
    });
    found
}
