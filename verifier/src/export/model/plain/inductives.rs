//! Writes a declaration as an `Inductive`, with its instance of `Data`. `coq/Use/Class.v` has the tactics.

use super::data::{Constructor, Declaration, Ty};
use super::{Plain, applied, each, list};
use crate::export::model::types::quoted;

/// What a declaration is called in Coq.
#[derive(Clone)]
pub(super) struct Inductive {
    pub name: String,
    pub constructors: Vec<String>,
    encoder: String,
    injectivity: String,
}

/// A declaration that is being written.
struct Writing {
    position: usize,
    declaration: Declaration,
    own: Inductive,
    /// The name of each parameter, and then the type itself.
    variables: Vec<String>,
}

/// `(a, (b, tt))`, in which a tactic takes its arguments.
fn nested(parts: impl IntoIterator<Item = String>) -> String {
    let parts: Vec<String> = parts.into_iter().map(|part| format!("({part}, ")).collect();
    format!("{}tt{}", parts.concat(), ")".repeat(parts.len()))
}

fn row(labels: &[String]) -> String {
    list(labels.iter().map(|label| quoted(label)))
}

/// Spells a type out in one of two ways, from how to spell a record, a variant and each argument.
fn body(
    constructors: &[Constructor],
    [record, variant]: [&str; 2],
    part: &dyn Fn(&Ty) -> Option<String>,
) -> Option<String> {
    let payload = |constructor: &Constructor| {
        let arguments = each(&constructor.arguments, part)?;
        Some(match &constructor.fields {
            Some(fields) => format!("({record} {} {})", row(fields), list(arguments)),
            None => arguments.concat(),
        })
    };
    let payloads = each(constructors, payload)?;
    Some(match each(constructors, |it| it.label.clone()) {
        Some(labels) => format!("({variant} {} {})", row(&labels), list(payloads)),
        None => payloads.concat(),
    })
}

impl Plain<'_, '_> {
    /// Writes each declaration that a type needs, unless it is there.
    pub fn require_type(&mut self, ty: &Ty) -> Option<()> {
        ty.parts().into_iter().try_for_each(|part| match part {
            Ty::Applied(position, _) if !self.inductives.contains_key(position) => {
                self.inductive(*position)
            }
            _ => Some(()),
        })
    }

    pub fn type_text(&self, ty: &Ty, variables: &[String]) -> Option<String> {
        match ty {
            Ty::Variable(index) => variables.get(*index).cloned(),
            Ty::Applied(position, arguments) => {
                let arguments = each(arguments, |it| self.type_text(it, variables))?;
                Some(applied(&self.inductives.get(position)?.name, arguments))
            }
            Ty::Unknown(_) => None,
        }
    }

    fn inductive(&mut self, position: usize) -> Option<()> {
        let declaration = self.types.declarations.get(position)?.clone();
        if let Some(builtin) = declaration.builtin {
            let own = Inductive {
                name: builtin.name.into(),
                constructors: builtin.constructors.iter().map(|&it| it.into()).collect(),
                encoder: format!("Data.encode_{}", builtin.stem),
                injectivity: format!("Data.{}_injective", builtin.stem),
            };
            self.inductives.insert(position, own);
            return Some(());
        }
        let mut arguments = declaration.constructors.iter().flat_map(|it| &it.arguments);
        arguments.try_for_each(|argument| self.require_type(argument))?;
        let own = self.name_inductive(&declaration);
        self.inductives.insert(position, own.clone());
        let [unfolding, instance] =
            ["Unfolding", "Data"].map(|it| self.names.claim(&format!("{it}_{}", own.name)));
        let mut variables = self.names.type_variables(declaration.parameters);
        variables.push(applied(&own.name, variables.clone()));
        let writing = Writing { position, declaration, own, variables };
        let parts = [
            self.definition(&writing)?,
            self.encoding(&writing, &unfolding)?,
            self.instance(&writing, &instance)?,
        ];
        self.text += &parts.concat();
        Some(())
    }

    fn name_inductive(&mut self, declaration: &Declaration) -> Inductive {
        let is_record = declaration.constructors.iter().any(|it| it.label.is_none());
        let name = self.names.claim(declaration.hint.as_deref().unwrap_or(if is_record {
            "record"
        } else {
            "variant"
        }));
        let constructor = |it: &Constructor| match &it.label {
            Some(label) if self.names.is_free(label) => self.names.claim(label),
            Some(label) => self.names.claim(&format!("{name}_{label}")),
            None => self.names.claim(&format!("Make_{name}")),
        };
        let constructors = declaration.constructors.iter().map(constructor).collect();
        let [encoder, injectivity] =
            ["Encode", "Injective"].map(|it| self.names.claim(&format!("{it}_{name}")));
        Inductive { name, constructors, encoder, injectivity }
    }

    fn definition(&self, Writing { declaration, own, variables, .. }: &Writing) -> Option<String> {
        let parameters = variables.get(..declaration.parameters)?;
        let bound: String = parameters.iter().map(|it| format!(" ({it} : Type)")).collect();
        let (mut text, mut implicit) =
            (format!("\nInductive {}{bound} : Type :=", own.name), String::new());
        for (constructor, name) in declaration.constructors.iter().zip(&own.constructors) {
            text += &format!("\n| {name}");
            for (index, argument) in constructor.arguments.iter().enumerate() {
                let field = constructor.fields.iter().flatten().nth(index);
                let field = field.filter(|it| self.names.is_free(it) && !parameters.contains(it));
                text += &format!(
                    " ({} : {})",
                    field.map_or("_", String::as_str),
                    self.type_text(argument, variables)?
                );
            }
            if !parameters.is_empty() {
                implicit += &format!("Arguments {name} {{{}}}.\n", parameters.join(" "));
            }
        }
        Some(format!("{text}.\n{implicit}"))
    }

    /// The encoder of a type, or the proof that it is injective, from those of the variables.
    fn composed(
        &self,
        ty: &Ty,
        field: &str,
        own: fn(&Inductive) -> &str,
        variables: &[String],
    ) -> Option<String> {
        match ty {
            Ty::Applied(position, arguments) if ty.variables().next().is_some() => {
                let arguments = each(arguments, |it| self.composed(it, field, own, variables))?;
                Some(applied(own(self.inductives.get(position)?), arguments))
            }
            Ty::Variable(index) => variables.get(*index).cloned(),
            _ => Some(format!("(@Class.{field} {} _)", self.type_text(ty, &[])?)),
        }
    }

    fn encoding(
        &self,
        Writing { declaration, own, variables, .. }: &Writing,
        unfolding: &str,
    ) -> Option<String> {
        let Inductive { encoder, injectivity, .. } = own;
        let (itself, parameters) = variables.split_last()?;
        let numbered = |letter: &str, last: &str| -> Vec<String> {
            (0..parameters.len())
                .map(|index| format!("_{letter}{index}"))
                .chain([last.to_owned()])
                .collect()
        };
        let encoding = applied(encoder, (0..parameters.len()).map(|index| format!("_f{index}")));
        let encode = |ty: &Ty, last: &str| {
            self.composed(ty, "encode", |it| &it.encoder, &numbered("f", last))
        };
        let (mut bound, mut assumed) = (String::new(), String::new());
        for (index, name) in parameters.iter().enumerate() {
            bound += &format!(" {{{name} : Type}} (_f{index} : {name} -> Machine.value)");
            assumed += &format!(
                " {{{name} : Type}} {{_f{index} : {name} -> Machine.value}} (_i{index} : Class.injective _f{index})"
            );
        }
        let (mut arms, mut proofs) = (String::new(), std::collections::BTreeSet::new());
        for (constructor, name) in declaration.constructors.iter().zip(&own.constructors) {
            let names: Vec<String> =
                (0..constructor.arguments.len()).map(|index| format!("_{index}")).collect();
            let mut parts: Vec<String> = Vec::new();
            for (ty, name) in constructor.arguments.iter().zip(&names) {
                parts.push(format!("({} {name})", encode(ty, "_self")?));
                proofs.insert(self.composed(
                    ty,
                    "encode_injective",
                    |it| &it.injectivity,
                    &numbered("i", "_self"),
                )?);
            }
            let payload = match &constructor.fields {
                Some(fields) => {
                    let fields = fields
                        .iter()
                        .zip(parts)
                        .map(|(label, part)| format!("({}, {part})", quoted(label)));
                    format!("(Machine.Record {})", list(fields))
                }
                None => parts.concat(),
            };
            let tag = constructor.label.iter().map(|it| format!("Machine.Variant {} ", quoted(it)));
            arms +=
                &format!("  | {} => {}{payload}\n", applied(name, names), tag.collect::<String>());
        }
        let is_recursive = declaration
            .constructors
            .iter()
            .flat_map(|it| &it.arguments)
            .flat_map(Ty::variables)
            .any(|it| it == parameters.len());
        let (head, induction) =
            if is_recursive { ("fix _self _x :=", "fix _self 1. ") } else { ("fun _x =>", "") };
        let image = |ty: &Ty| Some(format!("(Describe.image {})", encode(ty, &encoding)?));
        let shape =
            body(&declaration.constructors, ["Describe.all_of", "Describe.one_of"], &image)?;
        let makers = nested(
            own.constructors.iter().map(|it| applied(&format!("@{it}"), parameters.to_vec())),
        );
        Some(format!(
            "Definition {encoder}{bound} : {itself} -> Machine.value := {head} match _x with\n{arms}  end.\n\
             Lemma {unfolding}{bound} : Describe.Unfolds {encoding}\n  {shape}.\n\
             Proof. Unfolding {makers}. Qed.\n\
             Global Hint Resolve {unfolding} : unfoldings.\n\
             Lemma {injectivity}{assumed} : Class.injective {encoding}.\n\
             Proof. {induction}Injectivity {}. Defined.\n",
            nested(proofs)
        ))
    }

    fn instance(
        &self,
        Writing { position, own, variables, .. }: &Writing,
        name: &str,
    ) -> Option<String> {
        let (itself, parameters) = variables.split_last()?;
        let of_parameters = |head: &str, field: &str| {
            applied(head, parameters.iter().map(|it| format!("(@Class.{field} {it} _)")))
        };
        let arguments: Vec<Ty> = (0..parameters.len()).map(Ty::Variable).collect();
        Some(format!(
            "Global Instance {name}{} : Class.Data {itself}.\nProof.\n  Instance_from {} {}\n    {}.\nDefined.\n",
            super::data_binders(parameters),
            of_parameters(&own.encoder, "encode"),
            of_parameters(&own.injectivity, "encode_injective"),
            self.spelt_out(*position, &arguments, parameters, 0)?
        ))
    }

    /// A declaration as an `expr` under so many `μ`s, whose variables are numbered after the parameters.
    fn spelt_out(
        &self,
        position: usize,
        arguments: &[Ty],
        parameters: &[String],
        depth: usize,
    ) -> Option<String> {
        let declaration = self.types.declarations.get(position)?;
        let arguments = [arguments, &[Ty::Variable(parameters.len() + depth)]].concat();
        let depth = depth + usize::from(declaration.is_recursive);
        let part = |ty: &Ty| match ty.instance(&arguments)? {
            ty if ty.variables().all(|index| index < parameters.len()) => {
                Some(format!("(Class.type_of {})", self.type_text(&ty, parameters)?))
            }
            Ty::Variable(index) => {
                Some(format!("(Describe.type_variable {})", parameters.len() + depth - 1 - index))
            }
            Ty::Applied(position, arguments) => {
                self.spelt_out(position, &arguments, parameters, depth)
            }
            Ty::Unknown(_) => None,
        };
        let body =
            body(&declaration.constructors, ["Describe.record_of", "Describe.variant_of"], &part)?;
        Some(if declaration.is_recursive {
            format!("(Describe.recursive_type {body})")
        } else {
            body
        })
    }
}
