//! Cut and damaged files of every format end in a picture or an error.

mod exercise;

use std::panic::catch_unwind;

use exercise::Effort;
use retrocel_fixtures::seeds::GROUPS;
use retrocel_fixtures::{Files, Rng};

/// A file up to this long is cut at every length; a longer one at this many.
const CUTS: usize = 12_000;

const THOROUGH: Effort = Effort {
    tries: 3,
    hydrated_one_in: 1,
    patched_one_in: 2,
    item_bytes: 4 << 20,
};

fn seeds(group: &str) -> Vec<Files> {
    GROUPS.iter().find(|(name, _)| *name == group).unwrap().1(1)
}

/// Returns how many items loaded.
fn exercise(files: Files, choices: u64) -> usize {
    let rng = &mut Rng::new(choices);
    let assets = exercise::hydrate(files, THOROUGH, rng);
    assets
        .iter()
        .for_each(|asset| exercise::play(asset, THOROUGH, rng));
    assets.len()
}

fn survive(files: Files, choices: u64, what: std::fmt::Arguments<'_>) -> usize {
    catch_unwind(|| exercise(files, choices)).unwrap_or_else(|_| panic!("it panicked on {what}"))
}

fn check_cuts(group: &str, most_cuts: usize) {
    let mut cut_before = Vec::new();
    for (number, seed) in seeds(group).iter().enumerate() {
        assert!(
            (0..4).any(|choices| exercise(seed.clone(), choices) > 0),
            "{group} seed {number} does not load"
        );
        for (file, (name, bytes)) in seed.iter().enumerate() {
            if cut_before.contains(bytes) {
                continue;
            }
            cut_before.push(bytes.clone());
            for len in (0..bytes.len()).step_by(bytes.len().div_ceil(most_cuts).max(1)) {
                let mut files = seed.clone();
                files[file].1.truncate(len);
                survive(
                    files,
                    len as u64,
                    format_args!("{group} seed {number} with {name} cut to {len}"),
                );
            }
        }
    }
}

fn check_damage(group: &str, rounds: u64) {
    let (seeds, mut loaded) = (seeds(group), 0);
    for round in 0..rounds {
        let mut rng = Rng::new(round);
        let mut files = seeds[rng.below(seeds.len())].clone();
        for _ in 0..rng.range(1..=6) {
            let file = rng.below(files.len());
            damage(&mut files[file].1, &mut rng);
        }
        loaded += survive(files, round, format_args!("{group} in round {round}")).min(1) as u64;
    }
    // Nearly any stray byte spoils a text, or a PNG's checksum.
    let one_in = match group {
        "alfred_record" => 20,
        "aseprite_sheet" => 400,
        _ => 10,
    };
    assert!(
        loaded * one_in > rounds,
        "only {loaded} of {rounds} damaged inputs got as far as playing"
    );
}

/// Overwrites a few bytes near some that are in use, more often at the start, where headers are.
fn damage(bytes: &mut [u8], rng: &mut Rng) {
    let reach = if rng.one_in(2) {
        bytes.len().min(256)
    } else {
        bytes.len()
    };
    let from = rng.below(reach.max(1));
    let used = bytes
        .iter()
        .skip(from)
        .position(|&byte| byte != 0)
        .unwrap_or(0);
    let (start, random) = (
        (from + used).saturating_sub(rng.below(4)),
        rng.next_u64() as u32,
    );
    let value = rng.pick(&[
        0,
        1,
        0x7F,
        0x80,
        0x7FFF,
        0x8000,
        u32::MAX,
        u32::MAX >> 1,
        random,
    ]);
    bytes
        .iter_mut()
        .skip(start)
        .zip(value.to_le_bytes())
        .take(rng.pick(&[1, 2, 4]))
        .for_each(|(old, new)| *old = new);
}

macro_rules! groups {
    ($($group:ident: $cuts:expr, $rounds:expr;)*) => {$(
        mod $group {
            #[test]
            fn cut_anywhere_ends_in_a_picture_or_an_error() {
                super::check_cuts(stringify!($group), $cuts);
            }

            #[test]
            fn damaged_at_random_ends_in_a_picture_or_an_error() {
                super::check_damage(stringify!($group), $rounds);
            }
        }
    )*};
}

groups! {
    castlevania_sprite: super::CUTS, 2000;
    castlevania_rom: 60, 400;
    disgaea_sheet: super::CUTS, 2000;
    disgaea_container: super::CUTS, 2000;
    alfred_game: super::CUTS, 1000;
    alfred_extras: 60, 200;
    alfred_record: super::CUTS, 2000;
    sc2k_windows: super::CUTS, 2000;
    sc2k_dos: 1500, 2000;
    sc2k_city: 200, 400;
    palette_file: 1000, 2000;
    zip: super::CUTS, 2000;
    archive: 1000, 3000;
}

#[cfg(feature = "aseprite")]
groups! {
    aseprite_file: super::CUTS, 4000;
    aseprite_sheet: super::CUTS, 4000;
}
