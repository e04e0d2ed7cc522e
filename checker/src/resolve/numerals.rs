//! A numeral is its binary expansion over whatever `zero`, `succ` and `dble` are in scope.

use pml_certificate::{Former, SortId};

use super::Problem;
use super::resolver::{Resolved, Resolver, fail};
use crate::core::Expr;
use crate::syntax::Span;

const MAX_DIGITS: usize = 1000;

impl Resolver<'_, '_> {
    pub fn numeral(&mut self, span: Span) -> Resolved<Expr> {
        let digits = self.text(span);
        if digits.len() > MAX_DIGITS {
            return fail(span, Problem::NumeralTooLong { limit: MAX_DIGITS });
        }
        let mut term = self.digit("zero", span)?;
        for is_set in bits(digits).into_iter().rev() {
            for name in ["dble", "succ"].into_iter().take(1 + usize::from(is_set)) {
                let function = self.digit(name, span)?;
                term = self.at(span, Former::Apply, &[function, term]);
            }
        }
        Ok(term)
    }

    fn digit(&mut self, name: &str, span: Span) -> Resolved<Expr> {
        let meaning = self.name(name, span, Some(SortId::TERM))?;
        self.at_sort(meaning, SortId::TERM, span, None)
    }
}

/// The bits of a decimal number, the least significant first, with no zero at the end.
fn bits(decimal: &str) -> Vec<bool> {
    let mut bits: Vec<bool> = Vec::new();
    for digit in decimal.bytes() {
        let mut carry = digit - b'0';
        for bit in &mut bits {
            carry += 10 * u8::from(*bit);
            (*bit, carry) = (carry % 2 == 1, carry / 2);
        }
        while carry > 0 {
            bits.push(carry % 2 == 1);
            carry /= 2;
        }
    }
    bits
}
