//! Picks an entity's pieces out of the addresses that its creation routine holds.

use super::Rom;
use super::assets::AssetFile;
use super::find::Pieces;
use super::hints::Hint;
use crate::formats::castlevania::location::Location;
use crate::formats::castlevania::memory::{Memory, is_address, words};
use crate::formats::castlevania::stored::{Descriptor, PageList, PaletteList};
use crate::options::Address;

const SCANNED_WORDS: usize = 1000;

pub(super) fn is_gfx(memory: &Memory<'_>, address: Address) -> bool {
    let bytes = memory.tail(address);
    let leads_on = |list: PageList| memory.word(list.entries).is_some_and(is_address);
    Descriptor::is_plausible(bytes)
        || PageList::recognize(bytes).is_some_and(|list| list.is_plausible() && leads_on(list))
}

/// Returns whether `address` seems to hold a palette list. A 4-bit page's descriptor starts with
/// the same bytes as a list of 16 rows, so descriptors are ruled out.
pub(super) fn is_palette(memory: &Memory<'_>, address: Address) -> bool {
    PaletteList::stored_len(memory.tail(address)).is_some() && !is_gfx(memory, address)
}

impl Rom {
    /// Scans the code at `start` for addresses of pieces. `hint` says which match of each kind to
    /// use.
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
            sprite: sprite.map(Location::Address),
            gfx: Vec::from_iter(gfx.map(Location::Address)),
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
