//! x
use crate::kernel::Checked;
/// x
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Host {
    /** x */
    Dedukti,
    /** x */
    Coq,
}
impl std::str::FromStr for Host {
    type Err = &'static str;
    fn from_str(_: &str) -> Result<Self, Self::Err> {
        Err("x")
    }
}
/// x
pub struct Export {
    /** x */
    pub files: Vec<(String, String)>,
    /** x */
    pub command: String,
}
/// x
pub fn export(_: &crate::Verified<'_>, _: Host) -> Checked<Export> {
    Err(crate::kernel::Refusal::BadIndex)
}
