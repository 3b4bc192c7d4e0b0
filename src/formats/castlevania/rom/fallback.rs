//! Guesses a sprite's art as a last resort: first from the addresses stored near a reference to the
//! sprite, and then from file names.

use std::cmp::Reverse;

use super::Rom;
use super::assets::AssetFile;
use super::find::Found;
use super::scan::{is_gfx, is_palette};
use crate::error::Warning;
use crate::formats::castlevania::location::Location;
use crate::formats::castlevania::memory::{Memory, is_address};
use crate::message::message;
use crate::options::{Address, GFX, PALETTE};

/// How many words to search on each side of a reference to the sprite.
const SEARCH_RADIUS_WORDS: i32 = 8;
/// The most references to examine in a segment, which bounds the work if it is full of them.
const MAX_REFERENCES: usize = 256;

/// An address stored near a reference to the sprite. The nearest sorts first, and on a tie the one
/// that is stored later.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Neighbor {
    distance: u32,
    stored_at: Reverse<Address>,
    target: Address,
}

/// What was found for the pieces that are still missing, with one set of overlays loaded.
struct Neighbors<'a> {
    memory: Memory<'a>,
    gfx: Option<Neighbor>,
    palette: Option<Neighbor>,
    /// Whether the overlay that was loaded for this attempt has no reference to the sprite.
    lacks_reference: bool,
}

impl Neighbors<'_> {
    /// Returns a sort key that is lowest for the best result.
    fn rank(&self) -> impl Ord + use<> {
        let found = [self.gfx, self.palette].into_iter().flatten();
        let distance: u32 = found.clone().map(|neighbor| neighbor.distance).sum();
        (Reverse(found.count()), self.lacks_reference, distance)
    }
}

impl Rom {
    pub(super) fn fall_back<'a>(&'a self, found: &mut Found<'a>, is_asset: bool) {
        let Some(sprite) = &found.pieces.sprite else {
            return;
        };
        let file = self.asset_at(sprite);
        let address = match *sprite {
            Location::Address(address) => Some(address),
            Location::File(_) => file.and_then(|file| file.address),
        };
        let lacks_art = found.pieces.gfx.is_empty() || found.pieces.palette.is_none();
        if let Some(address) = address.filter(|_| lacks_art) {
            self.take_neighbors(found, address, is_asset);
        }
        if let Some(file) = file.filter(|_| found.pieces.gfx.is_empty()) {
            found.pieces.gfx = self.pages_named_after(file);
            found.gfx_guess = (!found.pieces.gfx.is_empty())
                .then(|| Warning::guessed("its pages are guessed from their file names"));
        }
        // Every sprite file is offered, so an asset plays even without pages.
        if is_asset && found.pieces.gfx.is_empty() {
            found.gfx_guess = Some(Warning::guessed(message!(
                "no pages were found, so its parts are drawn as blocks; ",
                GFX,
                " sets them"
            )));
        }
        if found.pieces.palette.is_none() {
            found.palette_guess = Some(Warning::guessed(message!(
                "no palette was found, so it is drawn in grey; ",
                PALETTE,
                " sets one"
            )));
        }
    }

    fn take_neighbors<'a>(
        &'a self,
        found: &mut Found<'a>,
        sprite: Address,
        tries_every_overlay: bool,
    ) {
        let mut best = self.neighbors(found, found.memory.clone(), sprite);
        let overlays = tries_every_overlay.then(|| self.program.other_overlays(None));
        for overlay in overlays.into_iter().flatten() {
            let other = Neighbors {
                lacks_reference: overlay.pointers_to(sprite).next().is_none(),
                ..self.neighbors(found, found.memory.clone().with(overlay), sprite)
            };
            if other.rank() < best.rank() {
                best = other;
            }
        }
        let guess = |piece: &str, address: Address| {
            let guess =
                format_args!("{piece} at {address} is a guess from a nearby mention of the sprite");
            Some(Warning::guessed(guess))
        };
        if let Some(Neighbor { target, .. }) = best.gfx {
            found.pieces.gfx = vec![Location::Address(target)];
            found.gfx_guess = guess("the gfx", target);
        }
        if let Some(Neighbor { target, .. }) = best.palette {
            found.pieces.palette = Some(target);
            found.palette_guess = guess("the palette", target);
        }
        found.memory = best.memory;
    }

    fn neighbors<'a>(
        &self,
        found: &Found<'_>,
        memory: Memory<'a>,
        sprite: Address,
    ) -> Neighbors<'a> {
        // Skip references in the asset list, whose neighbouring records describe other files.
        let references = memory
            .segments()
            .flat_map(|segment| segment.pointers_to(sprite).take(MAX_REFERENCES))
            .filter(|&reference| !self.build.assets.contains(reference));
        let around: Vec<_> = references
            .flat_map(|reference| addresses_around(&memory, reference))
            .collect();
        let nearest = |is_wanted: bool, is_in_class: fn(&Memory<'_>, Address) -> bool| {
            let class = around
                .iter()
                .filter(|near| is_wanted && is_in_class(&memory, near.target));
            class.min().copied()
        };
        Neighbors {
            gfx: nearest(found.pieces.gfx.is_empty(), is_gfx),
            palette: nearest(found.pieces.palette.is_none(), is_palette),
            lacks_reference: false,
            memory,
        }
    }

    /// Returns the pages that are named after a sprite. For `p_peep.dat` that includes
    /// `f_peep0.dat` and `t_peep.dat`, but not `f_peeper0.dat`.
    fn pages_named_after(&self, sprite: &AssetFile) -> Vec<Location> {
        let name = sprite.name().trim_end_matches(".dat");
        let stem = name.strip_prefix("p_").unwrap_or(name);
        let shares_the_stem = |page: &&AssetFile| {
            let name = page.name();
            let name = name.strip_prefix("f_").or(name.strip_prefix("t_"));
            name.and_then(|name| name.strip_prefix(stem))
                .is_some_and(|rest| {
                    let rest = rest.strip_prefix('_').unwrap_or(rest);
                    rest.starts_with(|next: char| next == '.' || next.is_ascii_digit())
                })
        };
        let pages = self.assets.files.iter().filter(|file| file.is_page());
        let mut pages: Vec<_> = pages.filter(shares_the_stem).collect();
        pages.sort_by_key(|page| page.name());
        pages.dedup_by_key(|page| page.name().to_owned());
        pages.into_iter().map(Location::from).collect()
    }
}

fn addresses_around(memory: &Memory<'_>, reference: Address) -> impl Iterator<Item = Neighbor> {
    (-SEARCH_RADIUS_WORDS..=SEARCH_RADIUS_WORDS).filter_map(move |words| {
        let stored_at = Address(reference.0.checked_add_signed(4 * words)?);
        Some(Neighbor {
            distance: words.unsigned_abs(),
            stored_at: Reverse(stored_at),
            target: Address(memory.word(stored_at).filter(|&word| is_address(word))?),
        })
    })
}
