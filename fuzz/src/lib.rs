//! What the targets share. Files are recognised by content, so the targets differ only in the
//! seeds they start from, which `examples/seed.rs` writes.

pub mod bundle;
pub mod calls;
#[path = "../../tests/suite/damage/exercise.rs"]
mod exercise;

/// The first byte makes the choices, and the rest is a [`bundle`].
pub fn run(input: &[u8]) {
    if let Some((&choices, rest)) = input.split_first() {
        exercise::exercise(bundle::unpack(rest), choices.into());
    }
}
