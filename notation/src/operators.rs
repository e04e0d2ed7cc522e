//! Operators and numerals. Both are spellings of *names*, as in the source, so a text that has them
//! says no less than one that has not: a symbol spells one name, and a name is one thing.

use std::cmp::Reverse;

use pml_certificate::{Associativity, Edition, Former, Operator};

use crate::Source;
use crate::names::{is_identifier, is_symbol};
use crate::printer::{Level, Printer, Text};

/// Enough for the 1,000 digits that a numeral may have.
const MAX_BITS: usize = 3_322;

/// Declarations, of which no two have one symbol or one name.
#[derive(Clone, Debug, Default)]
pub struct Operators(Vec<Operator>);

impl Operators {
    /// Every application looks through them, so only so many are kept.
    const MOST: usize = 200;

    /// Takes declarations, the latest first. One that a later one hides is passed over, and so is
    /// one that could be mistaken for other syntax.
    pub fn new<'o>(latest_first: impl IntoIterator<Item = &'o Operator>) -> Self {
        let mut kept: Vec<Operator> = Vec::new();
        for operator in latest_first {
            let Operator { symbol, name, .. } = operator;
            if kept.len() < Self::MOST
                && is_symbol(symbol)
                && name.len() < 64
                && is_identifier(name)
                && !kept.iter().any(|it| it.symbol == *symbol || it.name == *name)
            {
                kept.push(operator.clone());
            }
        }
        Self(kept)
    }

    /// The item that declares the operator at this position.
    pub fn declaration(&self, position: usize) -> Option<String> {
        let Operator { symbol, name, is_macro, priority, associativity } = self.0.get(position)?;
        let side = match associativity {
            Associativity::Left => "left",
            Associativity::Right => "right",
            Associativity::Non => "non",
        };
        let angles = if *is_macro { "⟨⟩" } else { "" };
        Some(format!("infix ({symbol}) = {name}{angles} priority {priority} {side} associative"))
    }
}

/// How tightly an operator holds its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Fixity {
    priority: Reverse<u32>,
    groups_left: bool,
    groups_right: bool,
}

impl Fixity {
    pub const LOOSEST: Self = Self::new(u32::MAX, Associativity::Non);
    /// Of `·`, and of `::` where it is not declared.
    pub const BUILT_IN: Self = Self::new(5, Associativity::Right);

    const fn new(priority: u32, associativity: Associativity) -> Self {
        Self {
            priority: Reverse(priority),
            groups_left: matches!(associativity, Associativity::Left),
            groups_right: matches!(associativity, Associativity::Right),
        }
    }

    pub fn join(self, left: Text, symbol: &str, right: Text) -> Text {
        let operand = |text: Text, groups: bool| match text.0 {
            Level::Operation(inner) if inner.priority > self.priority => text.1,
            Level::Operation(inner) if inner == self && groups => text.1,
            _ => text.at(Level::Application),
        };
        let (left, right) = (operand(left, self.groups_left), operand(right, self.groups_right));
        Text(Level::Operation(self), format!("{left}{symbol}{right}"))
    }
}

impl<'s, S: Source> Printer<'s, S> {
    /// The operator for a name, with its position.
    pub(crate) fn operator(&self, name: &str, is_macro: bool) -> Option<(usize, &'s Operator)> {
        self.operators()
            .iter()
            .enumerate()
            .find(|(_, it)| it.name == name && it.is_macro == is_macro)
    }

    pub(crate) fn is_declared(&self, symbol: &str) -> bool {
        self.operators().iter().any(|it| it.symbol == symbol)
    }

    fn operators(&self) -> &'s [Operator] {
        match (self.source.edition(), self.source.operators()) {
            (Edition::E2021, Some(operators)) => &operators.0,
            _ => &[],
        }
    }

    /// `left op right`, where `suffix` follows the symbol.
    pub(crate) fn operation(
        &mut self,
        (position, operator): (usize, &Operator),
        suffix: &str,
        [left, right]: [Text; 2],
    ) -> Text {
        self.printed.operators.push(position);
        let symbol = format!(" {}{suffix} ", operator.symbol);
        Fixity::new(operator.priority, operator.associativity).join(left, &symbol, right)
    }

    /// `a + b` for `add a b`, and `a +_r b` for `r.add a b`.
    pub(crate) fn infix_call(&mut self, function: S::Expr, right: S::Expr) -> Option<Text> {
        let source = self.source;
        let (Former::Apply, &[head, left]) = source.view(function)? else { return None };
        if self.operators().is_empty() {
            return None;
        }
        let (operator, suffix) = match source.view(head) {
            Some((Former::Project(label), &[record])) => {
                (self.operator(source.name(label), false)?, format!("_{}", self.name_of(record)?))
            }
            _ => {
                let name = self.name_of(head)?;
                (self.operator(&name, false)?, String::new())
            }
        };
        let operands = [self.text(left), self.text(right)];
        Some(self.operation(operator, &suffix, operands))
    }

    /// The identifier that an expression is printed as, if it is one. It counts as mentioned.
    fn name_of(&mut self, expr: S::Expr) -> Option<String> {
        let is_leaf = self.source.view(expr).is_none_or(|(_, parts)| parts.is_empty());
        is_leaf.then(|| self.text(expr).1).filter(|text| is_identifier(text))
    }

    fn is_constant(&self, expr: S::Expr, name: &str) -> bool {
        matches!(self.source.view(expr), Some((Former::Constant(_), _)))
            && self.source.atom(expr) == name
    }

    /// The constant and the argument of `name argument`.
    fn call_of(&self, expr: S::Expr, name: &str) -> Option<(S::Expr, S::Expr)> {
        let (Former::Apply, &[function, argument]) = self.source.view(expr)? else { return None };
        self.is_constant(function, name).then_some((function, argument))
    }

    /// Only the very term that the numeral expands to, over the constants that have those names.
    pub(crate) fn numeral(&mut self, mut expr: S::Expr) -> Option<Text> {
        if self.source.edition() != Edition::E2021 {
            return None;
        }
        let (mut bits, mut constants) = (Vec::<bool>::new(), Vec::new());
        while !self.is_constant(expr, "zero") {
            let odd = self.call_of(expr, "succ");
            let (dble, half) = self.call_of(odd.map_or(expr, |(_, even)| even), "dble")?;
            constants.extend(odd.map(|(succ, _)| succ).into_iter().chain([dble]));
            bits.push(odd.is_some());
            expr = half;
            (bits.len() <= MAX_BITS && self.spend(1)).then_some(())?;
        }
        // `dble zero` has a leading zero, which no numeral has.
        if bits.last() == Some(&false) {
            return None;
        }
        constants.into_iter().chain([expr]).for_each(|constant| drop(self.constant(constant)));
        self.spend(bits.len() * bits.len() / 64);
        Some(Text::atom(decimal(&bits)))
    }
}

/// The least significant bit is the first.
fn decimal(bits: &[bool]) -> String {
    let mut digits: Vec<u8> = vec![0];
    for &bit in bits.iter().rev() {
        let mut carry = u8::from(bit);
        for digit in &mut digits {
            (*digit, carry) = ((2 * *digit + carry) % 10, (2 * *digit + carry) / 10);
        }
        digits.extend((carry > 0).then_some(carry));
    }
    digits.iter().rev().map(|digit| char::from(b'0' + digit)).collect()
}
