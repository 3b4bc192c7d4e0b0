//! Finds the tables of an unlisted build by searching for their structure.

use super::assets::path_in;
use super::build::Build;
use super::program::Program;
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::formats::castlevania::memory::{is_address, words};
use crate::formats::castlevania::title::Title;
use crate::options::Address;

/// How many consecutive records must name files for them to be taken as the asset list.
const MIN_ASSET_RECORDS: usize = 3;

/// Fills in the tables of `build`, and returns warnings that say what was found.
pub(super) fn locate_tables(build: &mut Build, program: &Program) -> Result<Vec<Warning>> {
    let (assets, count) = asset_list(program, build.assets.stride as usize).ok_or_else(|| {
        let problem = "this build is not listed, and no asset list was found in its main program";
        Error::new(ErrorKind::Unsupported, problem)
            .remedy("the program may be compressed, so use an American or Japanese ROM")
    })?;
    (build.assets.start, build.assets.count) = (Some(assets), count);
    if build.title != Title::OrderOfEcclesia {
        let start = assets.0.checked_sub(4 * (build.enemy_loads.count + 1));
        build.enemy_loads.start = start.map(Address);
    }
    build.enemies.start = enemy_table(program, build);
    let guessed = Warning::guessed(format_args!(
        "this build is not listed, so only enemies and assets are offered; a search found {count} assets at {assets}"
    ));
    let enemies = match build.enemies.start {
        Some(start) => Warning::guessed(format_args!("a search found the enemy table at {start}")),
        None => Warning::skipped("the enemy table was not found"),
    };
    Ok(vec![guessed, enemies])
}

fn asset_list(program: &Program, stride: usize) -> Option<(Address, u32)> {
    let names_a_file =
        |record: &&[u8]| record.get(6) == Some(&b'/') && program.storage.has_file(&path_in(record));
    program.main.aligned().find_map(|(start, bytes)| {
        let count = bytes.chunks_exact(stride).take_while(names_a_file).count();
        (count >= MIN_ASSET_RECORDS).then_some((start, count as u32))
    })
}

fn enemy_table(program: &Program, build: &Build) -> Option<Address> {
    let (count, stride) = (build.enemies.count as usize, build.enemies.stride as usize);
    let has_two_routines = |record: &[u8]| words(record).take(2).all(is_address);
    program.main.aligned().find_map(|(start, bytes)| {
        let mut records = bytes.get(..count * stride)?.chunks_exact(stride);
        records.all(has_two_routines).then_some(start)
    })
}
