//! Writes each target's first corpus from the project's generators, into the folder that is named.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

// An instrumented build has to link what the instrumentation calls.
use libfuzzer_sys as _;
use retrocel_fixtures::Files;
use retrocel_fixtures::seeds::GROUPS;
use retrocel_fuzz::{bundle, exports, saves, texts};

fn main() -> io::Result<()> {
    let usual = || Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus");
    let corpora = env::args_os().nth(1).map_or_else(usual, PathBuf::from);
    let write = |target: &str, kind: &str, seeds: &[Vec<u8>]| {
        fs::create_dir_all(corpora.join(target))?;
        let path = |number| corpora.join(format!("{target}/{kind}-{number}"));
        (seeds.iter().enumerate()).try_for_each(|(number, seed)| fs::write(path(number), seed))
    };
    for (group, generate) in GROUPS {
        let seeds: Vec<_> = (0..=u8::MAX)
            .zip((0..3).flat_map(generate).chain(exports::seeds(group)))
            .map(packed)
            .collect();
        write(group, "seed", &seeds)?;
        // A game's deep target starts from all of its groups.
        if let Some((game, _)) = group.split_once('_').filter(|_| group != "palette_file") {
            write(&format!("play_{game}"), group, &seeds)?;
        }
    }
    write("rom_options", "seed", &texts::rom_options_seeds())?;
    write("saved_player", "seed", &saves::seeds())?;
    write("link", "seed", &texts::link_seeds())
}

fn packed((choices, mut files): (u8, Files)) -> Vec<u8> {
    files.retain(|(_, bytes)| !bytes.is_empty());
    let packed = bundle::pack(&files);
    assert!(
        bundle::unpack(&packed) == files,
        "a seed does not fit a bundle"
    );
    [&[choices], &packed[..]].concat()
}
