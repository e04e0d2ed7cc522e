//! All that differs between the hosts: their syntax and their files.
//!
//! Every name of ours starts with a capital, and no name of the user's is written unless it is an
//! identifier of PML, which starts with a small letter. So the two never collide.

use std::collections::{BTreeSet, HashSet};
use std::str::FromStr;

use super::Export;
use crate::Verified;
use crate::statements::module_name;

/// A proof checker that shares no code with ours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Host {
    /// `dk check`, or `kocheck`.
    Dedukti,
    /// `coqc`
    Coq,
}

impl FromStr for Host {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name {
            "dedukti" => Ok(Self::Dedukti),
            "coq" => Ok(Self::Coq),
            _ => Err("the hosts are `dedukti` and `coq`"),
        }
    }
}

/// How a Dedukti file says which modules it uses. No one form is read by every checker.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Imports {
    /// It does not, which kocheck needs.
    #[default]
    Unstated,
    /// `#REQUIRE m.`
    Directive,
    /// `require m.`
    Standard,
}

/// A line of shell, after which `coqc` runs under Rocq 9 too.
pub(super) const FIND_COQC: &str = r#"command -v coqc >/dev/null || coqc() { rocq compile "$@"; }"#;

/// The words of either host, and the name of the theory.
pub(super) const RESERVED: &[&str] = &[
    "as",
    "assert",
    "at",
    "by",
    "cofix",
    "def",
    "defac",
    "defacu",
    "discriminated",
    "else",
    "end",
    "exists",
    "exists2",
    "fix",
    "for",
    "forall",
    "fun",
    "if",
    "in",
    "injective",
    "is",
    "lazymatch",
    "let",
    "match",
    "mod",
    "multimatch",
    "of",
    "pml",
    "private",
    "require",
    "return",
    "then",
    "thm",
    "using",
    "where",
    "with",
];

/// Whether a name of the user's can be written as it is.
pub fn is_usable(name: &str) -> bool {
    name.len() <= 100
        && name.starts_with(|first: char| first.is_ascii_lowercase())
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || matches!(letter, '_' | '\''))
        && !RESERVED.contains(&name)
}

/// A name for each module that is also a file's name on any system.
pub fn module_names(verified: &Verified<'_>) -> Vec<String> {
    let mut taken: HashSet<String> = HashSet::new();
    let name = |(position, sealed): (usize, &pml_certificate::SealedModule)| {
        let letters = sealed.module().name.chars().take(60);
        let mut name: String = letters
            .map(|it| if it.is_ascii_alphanumeric() { it.to_ascii_lowercase() } else { '_' })
            .collect();
        while !is_usable(&name) || !taken.insert(name.clone()) {
            name = format!("m{position}_{}", name.get(..name.len().min(60)).unwrap_or_default());
        }
        name
    };
    verified.certificate.modules.iter().enumerate().map(name).collect()
}

/// What a name is declared as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// It unfolds, and its type is inferred.
    Definition,
    Theorem,
    /// An opaque constant, or its type.
    Opaque,
    /// A hole, or a fact that is assumed.
    Axiom,
}

/// The parts of a declaration, in the host's syntax.
pub struct Declaration<'d> {
    pub role: Role,
    pub name: &'d str,
    /// Each name with its type.
    pub parameters: &'d [(String, String)],
    pub ty: &'d str,
    pub body: &'d str,
}

impl Host {
    pub(super) fn theory(self) -> (String, String) {
        match self {
            Self::Dedukti => ("pml.dk".into(), include_str!("pml.dk").into()),
            Self::Coq => ("Theory.v".into(), include_str!("Theory.v").into()),
        }
    }

    pub(super) fn theory_prefix(self) -> &'static str {
        if self == Self::Dedukti { "pml." } else { "" }
    }

    /// What opens and what closes the type of the proofs of a claim.
    pub(super) fn proof_type(self) -> (&'static str, &'static str) {
        if self == Self::Dedukti { ("pml.Prf (", ")") } else { ("", "") }
    }

    pub(super) fn binder(self, name: &str, ty: Option<&str>) -> String {
        let keyword = if self == Self::Coq { "fun " } else { "" };
        match ty {
            Some(ty) => format!("{keyword}{name} : {ty} => "),
            None => format!("{keyword}{name} => "),
        }
    }

    /// Nothing in the text can end the comment, open another, or start one of Coq's strings.
    pub(super) fn comment(self, text: &str) -> String {
        let safe = |letter: char| match letter {
            '"' => '”',
            '*' => '∗',
            _ if letter.is_control() => ' ',
            _ => letter,
        };
        let text = text
            .chars()
            .take(2_000)
            .map(safe)
            .collect::<String>()
            .replace("(;", "( ;")
            .replace(";)", "; )");
        if self == Self::Dedukti {
            format!("\n(; {text} ;)\n")
        } else {
            format!("\n(* {text} *)\n")
        }
    }

    pub(super) fn declaration(self, declaration: &Declaration<'_>) -> String {
        let Declaration { role, name, parameters, ty, body } = *declaration;
        let each = |form: &dyn Fn(&str, &str) -> String| -> String {
            parameters.iter().map(|(name, ty)| form(name, ty)).collect()
        };
        if self == Self::Coq {
            let parameters = each(&|name, ty| format!(" ({name} : {ty})"));
            let general = if parameters.is_empty() {
                ty.to_owned()
            } else {
                format!("forall{parameters}, {ty}")
            };
            return match role {
                Role::Definition => format!("Definition {name}{parameters} := {body}.\n"),
                Role::Theorem => {
                    format!("Theorem {name}{parameters} : {ty}.\nProof. exact ({body}). Qed.\n")
                }
                Role::Opaque => format!("Parameter {name} : {general}.\n"),
                Role::Axiom => format!("Axiom {name} : {general}.\n"),
            };
        }
        let product = || each(&|name, ty| format!("{name} : {ty} -> "));
        match role {
            Role::Definition => {
                format!("def {name} := {}{body}.\n", each(&|name, ty| self.binder(name, Some(ty))))
            }
            Role::Theorem => format!(
                "thm {name} : {}{ty} :=\n  {}{body}.\n",
                product(),
                each(&|name, _| self.binder(name, None))
            ),
            Role::Opaque | Role::Axiom => format!("{name} : {}{ty}.\n", product()),
        }
    }

    /// In Coq a module is a functor over the theory and the modules before it, which together are
    /// the `Context` of the previous file.
    pub(super) fn module(
        self,
        names: &[String],
        position: usize,
        source_name: &str,
        imports: Imports,
        (body, used): (String, BTreeSet<usize>),
    ) -> (String, String) {
        let name = names.get(position).map_or("", String::as_str);
        let title =
            self.comment(&format!("The module {}, exported by pml.", module_name(source_name)));
        let title = title.trim_start();
        if self == Self::Dedukti {
            let used = used.into_iter().filter_map(|it| names.get(it).map(String::as_str));
            let line = |name: &str| match imports {
                Imports::Unstated => String::new(),
                Imports::Directive => format!("#REQUIRE {name}.\n"),
                Imports::Standard => format!("require {name}.\n"),
            };
            let required: String = ["pml"].into_iter().chain(used).map(line).collect();
            return (format!("{name}.dk"), format!("{title}{required}{body}"));
        }
        let previous = position.checked_sub(1).and_then(|it| names.get(it));
        let previous = previous.map_or("Theory".into(), |name| format!("M_{name}"));
        let text = format!(
            "{title}From Pml Require {previous}.\n\nModule Make (Import C : {previous}.Context).\nModule {name}.\n\
             {body}\nEnd {name}.\nEnd Make.\n\nModule Type Context := {previous}.Context <+ Make.\n"
        );
        (format!("M_{name}.v"), text)
    }

    /// Adds what else the folder needs to the theory and the modules, which are in order.
    pub(super) fn complete(self, mut files: Vec<(String, String)>, imports: Imports) -> Export {
        let names: Vec<String> = files.iter().map(|file| file.0.clone()).collect();
        let all = names.join(" ");
        let (checker, commands) = match (self, imports) {
            (Self::Dedukti, Imports::Unstated) => (
                "dk or else kocheck",
                format!(
                    "set -- {all}\nif command -v dk >/dev/null; then dk check -e \"$@\"; else kocheck \"$@\"; fi"
                ),
            ),
            (Self::Dedukti, _) => ("dk", format!("dk check -e {all}")),
            (Self::Coq, _) => {
                files.push(("_CoqProject".into(), format!("-Q . Pml\n{}\n", names.join("\n"))));
                let each = format!("for file in {all}; do coqc -Q . Pml \"$file\"; done");
                ("coqc or else rocq", format!("{FIND_COQC}\n{each}"))
            }
        };
        let script = format!(
            "#!/bin/sh\n# Checks this export, with {checker}.\nset -e\ncd \"$(dirname \"$0\")\"\n{commands}\n"
        );
        files.push(("check.sh".into(), script));
        Export { files, command: "sh check.sh".into() }
    }
}
