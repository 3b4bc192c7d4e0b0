//! The items table: each item's name, and its exceptions to the usual search.

use std::collections::BTreeMap;
use std::sync::{LazyLock, OnceLock};

use super::build::Build;
use super::item::ItemName;
use crate::formats::castlevania::location::Location;
use crate::formats::table::{self, Row};
use crate::options::Address;

const ITEMS: &str = include_str!("../../../../data/castlevania-items.tsv");

pub(super) type Hints = BTreeMap<ItemName, Hint>;

/// Each build's rows, which are read when its first ROM is opened.
static BY_BUILD: LazyLock<BTreeMap<&str, OnceLock<Hints>>> = LazyLock::new(|| {
    let codes = table::rows(ITEMS).filter_map(|row| row.text("build"));
    codes.map(|code| (code, OnceLock::new())).collect()
});

/// One row of the items table. An item without a row has the default hint.
#[derive(Clone, Default)]
pub(super) struct Hint {
    pub label: Option<&'static str>,
    pub overlays: Vec<u32>,
    pub scan_from: Option<Address>,
    pub sprite: Option<Location>,
    pub gfx: Vec<Location>,
    pub palette: Option<Address>,
    pub sprite_pick: usize,
    pub gfx_pick: usize,
    pub palette_pick: usize,
    pub palette_offset: usize,
    pub has_no_sprite: bool,
    pub ignores_load_list: bool,
    pub is_tiled: bool,
    /// Whether the item needs addresses that are unknown for this build, so a scan would mislead.
    pub is_unmapped: bool,
    /// Whether this is another build's row, from which addresses have been removed.
    pub lost_addresses: bool,
}

/// Returns the hints for the build with this code. An unlisted build gets the American ones.
pub(super) fn hints_for(build: &Build, code: &str) -> &'static Hints {
    static NONE: Hints = Hints::new();
    let code = match build.is_listed {
        true => code,
        false => build.title.american_code(),
    };
    let read = || {
        let rows = table::rows(ITEMS).filter(|row| row.text("build") == Some(code));
        let entry = |row: Row| Some((ItemName::parse(row.text("item")?)?, Hint::read(&row)));
        rows.filter_map(entry).collect()
    };
    (BY_BUILD.get(code)).map_or(&NONE, |hints| hints.get_or_init(read))
}

impl Hint {
    fn read(row: &Row) -> Self {
        let locations = |column| {
            row.list(column)
                .filter_map(|text| Location::parse(text).ok())
        };
        let number = |column| row.number(column).unwrap_or(0);
        let has_flag = |wanted| row.list("flags").any(|flag| flag == wanted);
        Self {
            label: row.text("name"),
            overlays: row.numbers("overlays"),
            scan_from: row.number("scan_from").map(Address),
            sprite: locations("sprite").next(),
            gfx: locations("gfx").collect(),
            palette: row.number("palette").map(Address),
            sprite_pick: number("sprite_pick"),
            gfx_pick: number("gfx_pick"),
            palette_pick: number("palette_pick"),
            palette_offset: number("palette_offset"),
            has_no_sprite: has_flag("none"),
            ignores_load_list: has_flag("no-load-list"),
            is_tiled: has_flag("tiled"),
            is_unmapped: has_flag("unmapped"),
            lost_addresses: false,
        }
    }

    /// Returns the hint as it applies to `build`. Paths are valid in every build, but addresses
    /// only in a listed one.
    pub(super) fn adapted_to(mut self, build: &Build) -> Self {
        if build.is_listed {
            return self;
        }
        let is_address = |location: &Location| matches!(location, Location::Address(_));
        let sprite = self.sprite.take_if(|location| is_address(location));
        let gfx = self
            .gfx
            .extract_if(.., |location| is_address(location))
            .count();
        let other = self.scan_from.take().or(self.palette.take());
        self.lost_addresses = sprite.is_some() || gfx > 0 || other.is_some();
        for overlay in &mut self.overlays {
            *overlay = overlay.saturating_add_signed(build.overlay_shift);
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_cell_of_the_items_table_is_understood() {
        for row in table::rows(ITEMS) {
            let (name, hint) = (row.text("item").unwrap(), Hint::read(&row));
            assert_eq!(ItemName::parse(name).unwrap().to_string(), name);
            let flags = [
                hint.has_no_sprite,
                hint.ignores_load_list,
                hint.is_tiled,
                hint.is_unmapped,
            ];
            let understood = [
                ("overlays", hint.overlays.len()),
                ("scan_from", hint.scan_from.iter().len()),
                ("sprite", hint.sprite.iter().len()),
                ("gfx", hint.gfx.len()),
                ("palette", hint.palette.iter().len()),
                ("flags", flags.into_iter().filter(|&flag| flag).count()),
            ];
            for (column, count) in understood {
                assert_eq!(row.list(column).count(), count, "{column} of {name}");
            }
        }
    }
}
