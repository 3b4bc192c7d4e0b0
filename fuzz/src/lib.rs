//! The code of the fuzzing programs. Files are recognised by content, so the targets for files share
//! two programs, [`quick`] and [`deep`], and differ in the seeds that `examples/seed.rs` writes.
//! `targets.tsv` gives each target's program.

pub mod art;
pub mod bundle;
pub mod calls;
mod checksums;
pub mod city;
#[path = "../../tests/suite/damage/exercise.rs"]
mod exercise;
pub mod exports;
pub mod saves;
pub mod texts;

use exercise::Effort;
use retrocel::Asset;
use retrocel_fixtures::Rng;

const BRIEF: Effort = Effort {
    tries: 1,
    hydrated_one_in: 4,
    patched_one_in: 4,
    item_bytes: 2 << 20,
};

/// Opens the files and hydrates one item. The first byte makes the choices, and the rest is a [`bundle`].
pub fn quick(input: &[u8]) {
    hydrate(input);
}

/// Does what [`quick`] does, and then ticks, seeks and draws.
pub fn deep(input: &[u8]) {
    if let Some((asset, mut rng)) = hydrate(input) {
        exercise::play(&asset, BRIEF, &mut rng);
    }
}

fn hydrate(input: &[u8]) -> Option<(Asset, Rng)> {
    let (&choices, packed) = input.split_first()?;
    let (mut files, mut rng) = (bundle::unpack(packed), Rng::new(choices.into()));
    if !rng.one_in(8) {
        files
            .iter_mut()
            .for_each(|(_, bytes)| checksums::repair(bytes));
    }
    Some((exercise::hydrate(files, BRIEF, &mut rng).pop()?, rng))
}
