//! Writes a pins file of version 3.

use pml_certificate::{Edition, Purity};
use pml_notation::lay_out;

use super::{HEADER, VERSION, by_name, is_check};
use crate::kernel::{Checked, Refusal};
use crate::statements::{Reader, Statement, module_name};
use crate::{Verified, VerifiedItem};

/// For a reviewer who has never seen such a file.
const PREFACE: &str = "\
# What a certificate must prove. `pml verify --pins` checks every line that is not a comment,
# so a change to this file is a change to the specification.
";

/// A text, with the module and the edition that its next entry would be read in.
#[derive(Default)]
struct Page {
    text: String,
    module: Option<usize>,
    edition: Option<Edition>,
}

impl Page {
    fn entry(&mut self, item: Option<&VerifiedItem<'_>>, edition: Option<Edition>, text: &str) {
        let mut headings = String::new();
        if let Some(item) = item.filter(|it| self.module.replace(it.position) != Some(it.position))
        {
            headings += &format!("module {}\n", module_name(&item.module.name));
        }
        if let Some(edition) = edition.filter(|&it| self.edition.replace(it) != Some(it)) {
            headings += &format!("edition {}\n", edition.year());
        }
        let gap = if headings.is_empty() { "" } else { "\n" };
        self.text += &format!("{gap}{headings}\n{text}\n");
    }
}

/// The items to pin. One that a later item of its module hides is left out, since no name leads to it.
pub(crate) fn pinned<'v>(
    verified: &'v Verified<'_>,
    with_library: bool,
) -> Vec<&'v VerifiedItem<'v>> {
    let by_name = by_name(verified);
    let mut items: Vec<&VerifiedItem<'_>> = match with_library {
        true => verified.items.iter().collect(),
        false => verified.own_items().collect(),
    };
    items.retain(|item| {
        let last = by_name.get(&item.qualified_name()).and_then(|namesakes| namesakes.last());
        is_check(item) || last.is_some_and(|last| last.number == item.number)
    });
    items
}

/// The pins file for the user's own items, or for the library's too.
pub fn write(verified: &Verified<'_>, with_library: bool) -> Checked<String> {
    let items = pinned(verified, with_library);
    let preface = if items.is_empty() { "" } else { PREFACE };
    let note = if with_library { String::new() } else { verified.left_out("# ") };
    text(&mut Reader::new(verified)?, &items, &format!("{preface}{note}"))
}

pub(super) fn text(
    reader: &mut Reader<'_>,
    items: &[&VerifiedItem<'_>],
    note: &str,
) -> Checked<String> {
    let mut page = Page { text: format!("{HEADER} {VERSION}\n{note}"), ..Page::default() };
    let mut statements: Vec<Statement> = Vec::new();
    for item in items {
        let (statement, purity) = reader.claim(item, &item.name())?;
        let state =
            if item.gaps.is_empty() { "proved".into() } else { item.gaps.words().join("+") };
        let purity = if purity == Purity::Classical { " classical" } else { "" };
        let text = format!("{state}{purity} {}", statement.text);
        page.entry(Some(item), Some(item.module.notes.edition), &lay_out(&text));
        statements.push(statement);
    }
    let definitions = reader.explain(&statements, true)?;
    if !definitions.is_empty() {
        page.text += "\n# The definitions under these statements.\n";
        page.module = None;
    }
    for definition in definitions {
        let item = definition.constant.map(|it| reader.verified.items.get(it.index()));
        let item = item.map(|it| it.ok_or(Refusal::BadIndex)).transpose()?;
        let opaque = match item.filter(|_| definition.is_opaque).map(|it| reader.namesakes(it)) {
            None => String::new(),
            Some(0) => "opaque ".into(),
            Some(earlier) => format!("opaque {earlier} "),
        };
        let member = |(text, position): (&String, usize)| match position {
            0 => lay_out(&format!("{opaque}{text}")),
            _ => format!("\nand {}", lay_out(text)).replace('\n', "\n  "),
        };
        let text: String = definition.texts.iter().zip(0..).map(member).collect();
        page.entry(item, definition.edition, &text);
    }
    Ok(page.text)
}
