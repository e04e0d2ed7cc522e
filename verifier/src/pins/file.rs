//! A pins file of any version, and all that there is to say of a certificate that is held to it.

use std::collections::{HashMap, HashSet};

use pml_notation::identifier;

use super::changes::Changes;
use super::current::{self, Text};
use super::text::{Entry, Mistake, Role};
use super::{Breach, HEADER, Line, Pin, VERSION, breaches, by_name, decode, lines, older, version};
use super::{with_clipped_names, write};
use crate::kernel::{Checked, Refusal};
use crate::statements::Reader;
use crate::{Limits, Verified, VerifiedItem};

/// A pins file that is well formed, and pins something.
#[derive(Debug)]
pub struct PinsFile {
    pub(super) pins: Vec<Pin>,
    body: Body,
}

#[derive(Debug)]
enum Body {
    Checked(Text),
    /// The whole of a file of version 1 or 2.
    Commented(String),
}

/// How a certificate fares against a pins file.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Verdict {
    /// Why pins do not hold. There is none if all do.
    pub errors: Vec<String>,
    /// Lines of the file that say something which is not checked.
    pub warnings: Vec<(usize, String)>,
}

impl PinsFile {
    /// Reads a file of any version.
    pub fn parse(bytes: &[u8], limits: Limits) -> Result<Self, Mistake> {
        let text = decode(bytes);
        let lines: Vec<Line<'_>> = lines(&text).filter(|it| !it.is_comment()).collect();
        let none = Line { number: 1, indent: 0, text: "" };
        let (header, lines) = lines.split_first().unwrap_or((&none, &[]));
        let fail = |cause: String| Err(Mistake::new(header.number, cause));
        let placed = |mistake: Mistake| mistake.at(header.number);
        let (pins, body) = match version(header.text) {
            None => return fail(format!("a pins file starts with `{HEADER}` and a version")),
            Some(old @ (1 | 2)) => {
                let pins = lines.iter().map(|line| older::pin(line, old));
                (pins.collect::<Result<_, _>>()?, Body::Commented(text.clone()))
            }
            Some(VERSION) => {
                let (pins, text) = current::read(lines, header.indent, limits).map_err(placed)?;
                (pins, Body::Checked(text))
            }
            Some(other) => return fail(format!("this pml cannot read version {other}")),
        };
        match pins.is_empty() {
            true => fail("this file pins nothing, so any certificate would pass".into()),
            false => Ok(Self { pins, body }),
        }
    }

    /// The statements that it pins.
    pub fn pins(&self) -> &[Pin] {
        &self.pins
    }

    /// Holds a certificate to the file.
    pub fn check(&self, verified: &Verified<'_>) -> Checked<Verdict> {
        let (mut reader, mut verdict) = (Reader::new(verified)?, Verdict::default());
        let (mut by_name, comments) = (by_name(verified), &mut Text::default());
        let text = match &self.body {
            Body::Checked(text) => text,
            Body::Commented(whole) => {
                let lines: Vec<Line<'_>> = lines(whole).skip_while(Line::is_comment).collect();
                *comments = older::comments(&lines, &mut reader)?;
                by_name = with_clipped_names(verified, by_name);
                comments
            }
        };
        let breaches = breaches(&mut reader, &by_name, &self.pins)?;
        let mut check = Check { reader, by_name, text, pins: &self.pins };
        verdict.errors = check.explained(&breaches)?;
        match self.body {
            Body::Checked(_) => {
                verdict.errors.extend(check.misnamed(&breaches)?);
                verdict.warnings = check.unused();
            }
            Body::Commented(_) => verdict.warnings = check.stale_comments()?,
        }
        Ok(verdict)
    }
}

struct Check<'c, 'v> {
    reader: Reader<'v>,
    by_name: HashMap<String, Vec<&'v VerifiedItem<'v>>>,
    text: &'c Text,
    pins: &'c [Pin],
}

impl<'c, 'v> Check<'c, 'v> {
    fn named(&self, pin: &Pin) -> Option<&'v VerifiedItem<'v>> {
        self.by_name.get(&pin.name)?.last().copied()
    }

    /// Each pin, with the entry that states it, if any does.
    fn stated(&self) -> impl Iterator<Item = (&'c Pin, Option<usize>)> + use<'c> {
        self.pins.iter().zip(self.text.statements.iter().copied())
    }

    fn explained(&mut self, breaches: &[Option<Breach>]) -> Checked<Vec<String>> {
        let (document, mut changed) = (&self.text.document, Vec::new());
        // Each failure, with the entries of its statement in the file and among the changed ones.
        let mut failures = Vec::new();
        for ((pin, entry), breach) in self.stated().zip(breaches) {
            let Some(breach) = breach else { continue };
            let entry =
                entry.filter(|&it| document.stated(it).is_some_and(|it| it.digest == pin.digest));
            let item = self.named(pin).filter(|_| matches!(breach, Breach::Changed(_)));
            failures.push((pin, breach, entry.zip(item.map(|_| changed.len()))));
            changed.extend(entry.and(item));
        }
        let now = write::text(&mut self.reader, &changed, "")?;
        let now = match PinsFile::parse(now.as_bytes(), self.reader.verified.limits) {
            Ok(PinsFile { body: Body::Checked(text), .. }) => Some(text),
            _ => None,
        };
        let mut changes = now.as_ref().map(|now| Changes::new(document, &now.document));
        let word = |(pin, breach, entries): (&Pin, &Breach, Option<(usize, usize)>)| match changes
            .as_mut()
            .zip(entries)
        {
            Some((changes, (then, now))) => {
                format!("{} has changed{}", pin.name, changes.describe(then, now))
            }
            None => format!("{} {breach}", pin.name),
        };
        Ok(failures.into_iter().map(word).collect())
    }

    /// A digest has no names in it. But a theorem about `sort` must not become one about a copy of
    /// the old `sort`, so each `val` under a pin that holds must be the item that it is called.
    fn misnamed(&mut self, breaches: &[Option<Breach>]) -> Checked<Vec<String>> {
        let Text { document, modules, .. } = self.text;
        let held = self.stated().zip(breaches).filter(|it| it.1.is_none()).flat_map(|it| it.0.1);
        let entries = document.entries.iter().zip(modules).zip(document.under(held)).enumerate();
        let mut errors: Vec<String> = Vec::new();
        for (position, ((entry, module), _)) in entries.filter(|(_, (_, is_under))| *is_under) {
            for thing in &document.reading(position).ok_or(Refusal::BadIndex)?.things {
                let Some(own) = thing.own.as_deref().map(identifier) else { continue };
                let name = format!("{module}.{own}");
                let namesakes = self.by_name.get(&name).map_or(&[][..], Vec::as_slice);
                let tried = if thing.name == own { 1 } else { namesakes.len() };
                let digests =
                    namesakes.iter().rev().take(tried).map(|it| self.reader.constant_digest(it));
                if !digests.collect::<Checked<HashSet<_>>>()?.contains(&thing.digest) {
                    let what = if namesakes.is_empty() {
                        "in the certificate"
                    } else {
                        "what that line says"
                    };
                    errors.push(format!(
                        "{name}, of line {}, is not {what}; the statements that name it are now \
                         about another item",
                        entry.line
                    ));
                }
            }
        }
        Ok(errors)
    }

    fn unused(&self) -> Vec<(usize, String)> {
        let document = &self.text.document;
        let is_under = document.under(self.text.statements.iter().flatten().copied());
        let unused = document.entries.iter().zip(is_under).enumerate().filter(|it| !it.1.1);
        let warning = |(position, (entry, _)): (usize, (&Entry, bool))| {
            let name = &document.stated(position)?.name;
            Some((
                entry.line,
                format!("no pin rests on `{name}`, so its definition is not checked"),
            ))
        };
        unused.filter_map(warning).collect()
    }

    fn stale_comments(&mut self) -> Checked<Vec<(usize, String)>> {
        let (document, mut warnings) = (&self.text.document, Vec::new());
        for (pin, position) in self.stated() {
            let Some((position, entry)) =
                position.and_then(|it| Some((it, document.entries.get(it)?)))
            else {
                continue;
            };
            let is_its_own =
                |name: &str| pin.name.strip_suffix(name).is_some_and(|it| it.ends_with('.'));
            let doubt = match (document.stated(position), self.named(pin)) {
                (Some(it), _) if it.digest == pin.digest && is_its_own(&it.name) => continue,
                (Some(_), _) => "or a definition under it, is not what the digest stands for",
                // Its definitions may have been deleted, or its name cut.
                (None, Some(item)) if self.reads_as(item, pin, &entry.text, entry.role)? => {
                    continue;
                }
                (None, _) => "or a definition under it, cannot be read as a statement",
            };
            let advice = "`pml pins` writes a file whose text is checked";
            warnings.push((entry.line, format!("the comment on {}, {doubt}; {advice}", pin.name)));
        }
        Ok(warnings)
    }

    fn reads_as(
        &mut self,
        item: &VerifiedItem<'_>,
        pin: &Pin,
        text: &str,
        role: Role,
    ) -> Checked<bool> {
        let (statement, purity) = self.reader.claim(item, &item.name())?;
        let is_same = statement.text == text && matches!(role, Role::Statement(it) if it == purity);
        Ok(is_same && self.reader.digest(item)? == pin.digest)
    }
}
