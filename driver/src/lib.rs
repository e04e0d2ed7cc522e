//! From source files to diagnostics or a certificate. The command line, the language server and the
//! playground are front ends to this crate. It does no I/O and reads no clock: files come through
//! [`Files`], and the cache and the progress of a build through [`Host`]. An editor keeps
//! a [`Session`].
//!
//! ```
//! use pml_driver::{Memory, Settings, Sources};
//!
//! let load = |text: &str| {
//!     let files = Memory::with("main.pml", text);
//!     Sources::load(&files, &["main.pml".into()], &Settings::default())
//! };
//!
//! let built = load("include lib.nat\nval sum : add one one ≡ two = {}")?.build(&())?;
//! let bytes = built.accepted.expect("no errors").certificate().encode();
//! assert!(bytes.starts_with(b"\x89PMLC"));
//!
//! let sources = load("include lib.nat\nval sum : add one one ≡ one = {}")?;
//! let built = sources.build(&())?;
//! assert!(built.accepted.is_none());
//! assert!(sources.render(&built.diagnostics[0], false).contains("main.pml:2:"));
//! # Ok::<(), pml_driver::Failure>(())
//! ```

mod answers;
mod building;
mod discovery;
pub mod editing;
mod files;
mod host;
pub mod library;
mod manifest;
mod parts;
mod project;
mod rendering;
mod session;
mod settings;
mod sources;
mod workers;

pub use building::Built;
pub use files::{Entry, Files, Memory};
pub use host::Host;
pub use manifest::UnreadKey;
pub use parts::{Compiled, link};
pub use pml_verifier::command::{Failure, Status};
pub use project::{MANIFEST, project_root, relative, sources_under};
pub use rendering::summary;
pub use session::{Checked, Session};
pub use settings::Settings;
pub use sources::{Module, Sources};
