//! The variables around the part that is being printed.

use std::collections::BTreeMap;

use crate::printer::Text;

/// What each de Bruijn index is printed as, and the names that a new binder must avoid.
#[derive(Default)]
pub(crate) struct Scope {
    /// The innermost is last.
    texts: Vec<Text>,
    /// How many times each name is held.
    held: BTreeMap<String, usize>,
}

impl Scope {
    pub fn len(&self) -> usize {
        self.texts.len()
    }

    pub fn get(&self, index: u32) -> Option<&Text> {
        self.texts.iter().nth_back(index as usize)
    }

    pub fn push(&mut self, text: Text) {
        self.hold(&text.1);
        self.texts.push(text);
    }

    /// Adds variables that nothing mentions.
    pub fn skip(&mut self, count: usize) {
        (0..count).for_each(|_| self.push(Text::atom("_")));
    }

    pub fn pop(&mut self) {
        if let Some(text) = self.texts.pop() {
            self.release(&text.1);
        }
    }

    pub fn truncate(&mut self, length: usize) {
        (length..self.len()).for_each(|_| self.pop());
    }

    /// Keeps binders off a name, until `release`.
    pub fn hold(&mut self, name: &str) {
        *self.held.entry(name.to_owned()).or_default() += 1;
    }

    pub fn release(&mut self, name: &str) {
        match self.held.get_mut(name) {
            Some(count @ 2..) => *count -= 1,
            _ => _ = self.held.remove(name),
        }
    }

    pub fn holds(&self, name: &str) -> bool {
        self.held.contains_key(name)
    }
}
