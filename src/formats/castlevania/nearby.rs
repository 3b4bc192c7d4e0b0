//! Finds the pages, palettes and skeletons that lie near a loose sprite.

use super::detect::{is_page, is_palette, is_skeleton};
use super::options::SKELETON;
use super::stored::SpriteFile;
use crate::options::{GFX, GameOption, PALETTE};
use crate::source::{Folder, Source, Unopened};

/// The folders in which the games keep art, beside the sprites' folder `so`.
const FOLDERS: [&str; 3] = ["sc", "sc2", "jnt"];

/// Returns two lists: the files that are named like `sprite`, in page order, and all the others.
/// The search covers `home` and the art folders of an unpacked `game`.
pub(super) fn files(
    sprite: &str,
    home: Option<Folder>,
    game: Option<&Folder>,
) -> [Vec<Unopened>; 2] {
    let inner = FOLDERS.iter().filter_map(|name| game?.folder(name));
    let folders = Vec::from_iter(home.into_iter().chain(inner));
    let sprite = sprite.to_lowercase();
    let files = folders.iter().flat_map(|folder| folder.named_files());
    let (mut matching, unrelated): (Vec<_>, Vec<_>) =
        files.partition(|(name, _)| is_named_after(name, &sprite));
    // Sort by length first, so that page 10 follows page 9.
    matching.sort_by_key(|&(name, _)| (name.len(), name));
    [matching, unrelated].map(|files| files.into_iter().map(|(_, it)| it.clone()).collect())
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

/// Returns whether `name` is based on `sprite`, as `f_bat0.dat` and `bat.pal` are on `p_bat.dat`.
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
