//! Picks an entity's pieces out of the addresses that its creation routine holds.

use super::Rom;
use super::assets::AssetFile;
use super::find::Pieces;
use super::hints::Hint;
use crate::formats::castlevania::memory::{Memory, is_address, words};
use crate::formats::castlevania::place::Place;
use crate::formats::castlevania::stored::{Descriptor, PageList, PaletteList};
use crate::options::Address;

const SCANNED_WORDS: usize = 1000;

pub(super) fn is_gfx(memory: &Memory<'_>, address: Address) -> bool {
    let bytes = memory.tail(address);
    let leads_on = |list: PageList| memory.word(list.entries).is_some_and(is_address);
    Descriptor::is_plausible(bytes)
        || PageList::recognize(bytes).is_some_and(|list| list.is_plausible() && leads_on(list))
}

/// A 4-bit descriptor starts as a palette list of 16 rows does, so that is ruled out.
pub(super) fn is_palette(memory: &Memory<'_>, address: Address) -> bool {
    PaletteList::stored_len(memory.tail(address)).is_some() && !is_gfx(memory, address)
}

impl Rom {
    /// What the code from `start` on names, as far as it names the picks of `hint`.
    pub(super) fn scan(&self, memory: &Memory<'_>, start: Address, hint: &Hint) -> Pieces {
        // The low bits of a routine's address choose the instruction set.
        let code = words(memory.tail(Address(start.0 & !3))).take(SCANNED_WORDS);
        let addresses: Vec<_> = code.filter(|&word| is_address(word)).map(Address).collect();
        let pick = |position: usize, is_in_class: &dyn Fn(Address) -> bool| {
            let class = addresses.iter().filter(|&&address| is_in_class(address));
            class.copied().nth(position)
        };
        let sprite = pick(hint.sprite_pick, &|address| self.is_sprite(memory, address));
        let gfx = pick(hint.gfx_pick, &|address| is_gfx(memory, address));
        Pieces {
            sprite: sprite.map(Place::Address),
            gfx: Vec::from_iter(gfx.map(Place::Address)),
            palette: pick(hint.palette_pick, &|address| is_palette(memory, address)),
            skeleton: None,
        }
    }

    fn is_sprite(&self, memory: &Memory<'_>, address: Address) -> bool {
        let overlay = memory
            .segment_at(address)
            .and_then(|segment| segment.overlay);
        self.assets.at(address).is_some_and(AssetFile::is_sprite)
            || overlay.is_some_and(|id| self.build.sprite_overlays.contains(&id))
    }
}
