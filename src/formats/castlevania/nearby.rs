//! The pages, palettes and skeletons that lie near a loose sprite.

use super::detect::{is_page, is_palette, is_skeleton};
use super::options::SKELETON;
use super::stored::SpriteFile;
use crate::options::{GFX, GameOption, PALETTE};
use crate::source::{Folder, Source, Unopened};

/// Where the games keep these, beside the sprites' `so`.
const FOLDERS: [&str; 3] = ["sc", "sc2", "jnt"];

/// Returns the files that are named like `sprite`, in the order of pages, and then all the others.
/// They are those of `home`, and those where an unpacked `game` keeps its art.
pub(super) fn files(
    sprite: &str,
    home: Option<Folder>,
    game: Option<&Folder>,
) -> [Vec<Unopened>; 2] {
    let inner = FOLDERS.iter().filter_map(|name| game?.folder(name));
    let folders = Vec::from_iter(home.into_iter().chain(inner));
    let sprite = sprite.to_lowercase();
    let files = folders.iter().flat_map(|folder| folder.named_files());
    let (mut namesakes, strangers): (Vec<_>, Vec<_>) =
        files.partition(|(name, _)| is_named_after(name, &sprite));
    // So that page 10 follows page 9.
    namesakes.sort_by_key(|&(name, _)| (name.len(), name));
    [namesakes, strangers].map(|files| files.into_iter().map(|(_, it)| it.clone()).collect())
}

/// Returns the option that would take this file.
pub(super) fn option_for(file: &Source) -> Option<GameOption> {
    match file {
        _ if SpriteFile::has_signature(&file.peek(0, 4).ok()?) => None,
        _ if is_skeleton(file) => Some(SKELETON),
        _ if is_palette(file) => Some(PALETTE),
        _ => is_page(file).then_some(GFX),
    }
}

/// As `f_bat0.dat` and `bat.pal` are after `p_bat.dat`.
fn is_named_after(name: &str, sprite: &str) -> bool {
    fn stem(name: &str) -> &str {
        let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
        let is_kind = |(kind, _): &(&str, &str)| kind.len() == 1;
        stem.split_once('_')
            .filter(is_kind)
            .map_or(stem, |(_, rest)| rest)
    }
    let rest = stem(name).strip_prefix(stem(sprite));
    rest.is_some_and(|rest| rest.chars().all(|c| c.is_ascii_digit() || c == '_'))
}
