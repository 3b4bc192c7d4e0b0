//! The pages, palettes and skeletons that could go with a loose sprite.

use super::detect::{is_page, is_palette, is_skeleton};
use super::options::SKELETON;
use super::stored::SpriteFile;
use crate::formats::{Companions, DropRole, Offer};
use crate::options::{GFX, GameOption, Options, PALETTE};
use crate::source::{Input, Located, Node, Source};

/// Where the games keep these, beside the sprites' `so`.
const FOLDERS: [&str; 3] = ["sc", "sc2", "jnt"];
/// How many files are looked at that are not named like the sprite. A game has thousands.
const MOST_STRANGERS: usize = 200;

pub(super) struct Surroundings(pub Located);

impl Companions for Surroundings {
    fn offers(&self) -> Vec<Offer> {
        let mut above = self.0.folders();
        let (home, game) = (above.next(), above.next());
        let siblings = FOLDERS
            .iter()
            .filter_map(|name| game.as_ref()?.folder(name));
        let folders: Vec<_> = home.into_iter().chain(siblings).collect();
        let own_name = self.0.base_name().to_lowercase();
        let files = (folders.iter()).flat_map(|folder| folder.named_files());
        let (mut namesakes, strangers): (Vec<_>, Vec<_>) =
            files.partition(|(name, _)| is_named_after(name, &own_name));
        // So that page 10 follows page 9.
        namesakes.sort_by_key(|&(name, _)| (name.len(), name));
        let count = namesakes.len();
        let files = (namesakes.into_iter()).chain(strangers.into_iter().take(MOST_STRANGERS));
        let offer = |(position, (_, unopened)): (usize, (_, &crate::source::Unopened))| {
            let file = unopened.open().ok()?;
            Some(Offer {
                option: option_for(&file)?,
                input: Input::of(Node::File(Located::alone(file))),
                is_namesake: position < count,
            })
        };
        files.enumerate().filter_map(offer).collect()
    }

    fn classify_drop(&self, brought: Node, _: &Options) -> Option<DropRole> {
        match brought {
            Node::File(file) => option_for(&file).map(DropRole::AsOption),
            Node::Folder(_) => None,
        }
    }
}

fn option_for(file: &Source) -> Option<GameOption> {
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
