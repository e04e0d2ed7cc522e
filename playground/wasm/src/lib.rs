//! What the playground's worker can ask of pml. `src/protocol.ts` has the types of the JSON answers.
//! An error is thrown as a string. Anything else that is thrown is a trap, after which the module
//! must not be used again.

mod advice;
mod certificates;
mod editing;
mod running;

use std::path::PathBuf;

use pml_driver::{Failure, Memory, Settings, Sources};
use pml_verifier::Accepted;
use wasm_bindgen::prelude::wasm_bindgen;

/// The name of the one file, and so of its module in a certificate.
const FILE: &str = "main.pml";

/// What went wrong, in words.
pub struct Refusal(String);

impl<Cause: Into<Failure>> From<Cause> for Refusal {
    fn from(cause: Cause) -> Self {
        Self(advice::without_flags(&cause.into().message))
    }
}

impl From<Refusal> for wasm_bindgen::JsValue {
    fn from(refusal: Refusal) -> Self {
        refusal.0.into()
    }
}

/// Without this, a panic would be a trap with no message.
#[wasm_bindgen(start)]
pub fn start() {
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
}

fn project(text: &str) -> (Memory, [PathBuf; 1]) {
    (Memory::with(FILE, text), [FILE.into()])
}

fn load(text: &str) -> Result<Sources, Failure> {
    let (files, paths) = project(text);
    Sources::load(&files, &paths, &Settings::default())
}

/// A program that the kernel has accepted, or its first error.
fn build(text: &str) -> Result<(Sources, Accepted), Refusal> {
    let sources = load(text)?;
    let built = sources.build(&())?;
    let Some(accepted) = built.accepted else {
        let error = built.diagnostics.iter().find(|it| it.kind.is_error());
        return Err(Refusal(
            error.map(|it| sources.render(&advice::for_the_page(it), false)).unwrap_or_default(),
        ));
    };
    Ok((sources, accepted))
}
