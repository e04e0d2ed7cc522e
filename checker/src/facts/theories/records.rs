//! The fields of wide records, which are learnt only when a goal does not follow without them.
//! Otherwise a getter would cost as much as its record has fields.

use super::Theory;
use crate::facts::{Prover, Recall};

pub struct WideRecords;

impl<R: Recall> Theory<R> for WideRecords {
    fn name(&self) -> &'static str {
        "records"
    }

    fn propagate(&self, prover: &mut Prover<R>) -> bool {
        let record = prover.facts.take_up().filter(|_| prover.cx.spend());
        record.map(|record| prover.opener().open_record(record)).is_some()
    }
}
