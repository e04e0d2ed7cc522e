//! A script, as text that can be pasted in the place of `auto`.

use pml_certificate::Former;

use super::printer::Printer;
use crate::auto::build::{Arm, Found, Lemma, Script, SuchThat};
use crate::auto::scope::Scope;
use crate::core::Expr;
use crate::fill::Explanation;
use crate::proof::Context;
use crate::resolve::Site;
use crate::stack::deep;
use crate::syntax::Span;

/// Steps that are shorter than this together share a line.
const SHORT: usize = 60;

pub fn explain(cx: &mut Context<'_>, site: &Site, found: &Found) -> Explanation {
    let (scope, is_roomy) = (Scope::new(cx, site), has_room_for_any_term(cx, site.span));
    let mut printer = Printer::new(cx, Some(scope), &found.names);
    let mut text = printer.script(&found.script);
    if text.contains(' ') && !is_roomy {
        text = format!("({text})");
    }
    let hidden: Vec<String> =
        printer.hidden.clone().into_iter().map(|it| format!("`{}`", printer.text(it))).collect();
    let cause = match hidden.is_empty() {
        true => printer.is_cut_short.then(|| "it is too long to be shown whole".to_owned()),
        false => Some(format!("no name there leads to the {} that it means", hidden.join(", "))),
    };
    let comment = cause.as_ref().map(|it| format!("// This cannot be pasted: {it}.\n"));
    let text = comment.unwrap_or_default() + &text;
    Explanation { span: site.span, text, is_pasteable: cause.is_none() }
}

/// Whether the `auto` is a whole item, a whole arm, or the end of a block.
fn has_room_for_any_term(cx: &Context<'_>, span: Span) -> bool {
    let (text, item) = (cx.program.source(cx.module).text(), cx.item.span);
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

fn indented(text: &str) -> String {
    text.replace('\n', "\n  ")
}

fn block(opening: &str, body: &str) -> String {
    match body.contains('\n') {
        true => format!("{opening} {{\n  {}\n}}", indented(body)),
        false => format!("{opening} {{ {body} }}"),
    }
}

impl Printer<'_, '_> {
    fn script(&mut self, script: &Script) -> String {
        deep(|| match script {
            Script::Steps(steps, last) => {
                let mut steps: Vec<String> = steps.iter().map(|&it| self.enclosed(it)).collect();
                let is_unit = *last == self.cx.exprs.unit();
                steps.push(if is_unit { "qed".into() } else { self.enclosed(*last) });
                let is_short = steps.iter().map(|it| it.chars().count()).sum::<usize>() < SHORT;
                steps.join(if is_short { "; " } else { ";\n" })
            }
            Script::Function(parameters, body) => {
                block(&format!("fun {}", self.binders(parameters).join(" ")), &self.script(body))
            }
            Script::Let(lemma, rest) => {
                let keyword = if lemma.is_recursive { "let rec" } else { "let" };
                let (name, statement) = (self.text(lemma.variable), self.statement(lemma));
                let proof = match &lemma.proof {
                    function @ Script::Function(..) => self.script(function),
                    other => format!("({})", self.script(other)),
                };
                format!(
                    "{keyword} {name} : {statement} =\n  {};\n{}",
                    indented(&proof),
                    self.script(rest)
                )
            }
            Script::SuchThat(SuchThat { variables, subject, ty }, rest) => {
                let (names, subject) = (self.texts(variables).join(", "), self.text(*subject));
                format!(
                    "let {names} such that {subject} : {};\n{}",
                    self.text(*ty),
                    self.script(rest)
                )
            }
            Script::Case(subject, arms) => self.case(*subject, arms),
        })
    }

    fn texts(&mut self, exprs: &[Expr]) -> Vec<String> {
        exprs.iter().map(|&it| self.text(it)).collect()
    }

    fn binders(&mut self, variables: &[Option<Expr>]) -> Vec<String> {
        variables.iter().map(|it| it.map_or("_".into(), |it| self.text(it))).collect()
    }

    fn statement(&mut self, Lemma { type_variables, parameters, literals, .. }: &Lemma) -> String {
        let mut text = String::new();
        if !type_variables.is_empty() {
            text += &format!("∀{}, ", self.texts(type_variables).join(" "));
        }
        for group in parameters.chunk_by(|a, b| a.1 == b.1) {
            let names: Vec<String> = group.iter().map(|it| self.text(it.0)).collect();
            let (range, is_arrow) =
                (self.text(group[0].1), self.cx.exprs.is(group[0].1, Former::Arrow));
            let range = if is_arrow { format!("({range})") } else { range };
            text += &format!("∀{}∈{range}, ", names.join(" "));
        }
        text + &self.texts(literals).join(" ⇒ ")
    }

    fn case(&mut self, subject: Expr, arms: &[Arm]) -> String {
        let subject = self.text(subject);
        let subject = if subject.contains(['{', ';']) { format!("({subject})") } else { subject };
        let mut lines: Vec<String> = Vec::new();
        for Arm { shape, fields, body } in arms {
            let (names, body) = (self.binders(fields), self.script(body));
            let pattern = match shape.is_cons(&self.cx.exprs) {
                true => names.join(" :: "),
                false if shape.label.is_none() && names.is_empty() => "_".into(),
                false => self.constructed(*shape, names),
            };
            if shape.label.is_none() {
                return format!("let {pattern} = {subject};\n{body}");
            }
            // Within a `case`, `[]` after a term would be its argument.
            let bar = if pattern == "[]" && !lines.is_empty() { "| " } else { "" };
            let gap = if body.contains('\n') { "\n" } else { " " };
            lines.push(indented(&format!("{bar}{pattern} →{gap}{body}")));
        }
        block(&format!("case {subject}"), &lines.join("\n"))
    }
}
