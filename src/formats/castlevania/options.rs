//! The options that Castlevania reads.

use super::NAME;
use crate::options::{Address, GFX, GameOption, OptionKind, Options, PALETTE, WEAPON};
use crate::source::Input;

pub(super) const SKELETON: GameOption = GameOption::new("skeleton", OptionKind::File).described(
    NAME,
    "Skeleton",
    "Pose the sprite with this .jnt file",
);
pub(super) const PALETTE_OFFSET: GameOption = GameOption::new("palette-offset", OptionKind::Number)
    .described(
        NAME,
        "Palette offset",
        "Add N to every part's palette index",
    );
pub(super) const PALETTE_STRIDE: GameOption =
    GameOption::new("palette-stride", OptionKind::Choice(&["16", "256"])).described(
        NAME,
        "Palette stride",
        "Colours per palette index, for loose 8-bit pages; 16 unless given",
    );
pub(super) const FADE: GameOption = GameOption::new("fade", OptionKind::Switch).described(
    NAME,
    "Fading trail",
    "Draw a loose sprite as a weapon with a translucent trail",
);
pub(super) const TILED: GameOption = GameOption::new("tiled", OptionKind::Switch).described(
    NAME,
    "Tiled pages",
    "The pages hold 8x8 tiles, 16 to a row, as those of some menus do",
);
pub(super) const BASE: GameOption = GameOption::address("base")
    .with_partner("header")
    .read_on_opening()
    .described(
        NAME,
        "Load address",
        "The file is a bare overlay, loaded at this hexadecimal address",
    );
pub(super) const HEADER: GameOption = GameOption::address("header")
    .with_partner("base")
    .read_on_opening()
    .described(
        NAME,
        "Mini-header",
        "The hexadecimal address of the sprite's mini-header in that overlay",
    );

pub(super) const ALL: &[GameOption] = &[
    WEAPON.described(
        NAME,
        "Weapon",
        "A player of Dawn of Sorrow swings weapon/ID",
    ),
    GFX.described(
        NAME,
        "Pages",
        "The next page of pixels, or a folder with the art that is named like a loose sprite",
    ),
    PALETTE.described(NAME, "Palette", "A palette list, or an editor's palette"),
    SKELETON,
    PALETTE_OFFSET,
    PALETTE_STRIDE,
    FADE,
    TILED,
    BASE,
    HEADER,
];
/// The options of a player in a ROM. The last two of [`ALL`] apply only to a bare overlay.
pub(super) const ROM_PLAYER_OPTIONS: &[GameOption] = ALL.split_at(ALL.len() - 2).0;
pub(super) const ROM_OPTIONS: &[GameOption] = ROM_PLAYER_OPTIONS.split_at(1).1;
pub(super) const LOOSE_SPRITE_OPTIONS: &[GameOption] = ALL.split_at(1).1;

/// Returns the load address and the mini-header's address, if the options give both.
pub(super) fn linked(options: &Options) -> Option<(Address, Address)> {
    options.value(BASE).zip(options.value(HEADER))
}

/// Castlevania's options.
impl Options {
    /// Adds `rows` to every part's palette index.
    pub fn palette_offset(self, rows: u16) -> Self {
        self.with_value(PALETTE_OFFSET, Some(rows))
    }

    /// Sets the number of colours per palette index for loose 8-bit pages. The default is 16, and
    /// loading fails unless the value is 16 or 256.
    pub fn palette_stride(self, colors: u16) -> Self {
        self.with_value(PALETTE_STRIDE, Some(colors))
    }

    /// Sets whether a sprite is drawn as a weapon with a translucent trail.
    pub fn fade(self, fade: bool) -> Self {
        self.with_switch(FADE, fade)
    }

    /// Sets whether pages are read as 8x8 tiles, 16 to a row, instead of plain rows of pixels.
    pub fn tiled(self, tiled: bool) -> Self {
        self.with_switch(TILED, tiled)
    }

    /// Poses a sprite with this `.jnt` file.
    pub fn skeleton(self, input: impl Into<Input>) -> Self {
        self.with_file(SKELETON, input.into())
    }

    /// Reads the file as an overlay loaded at `base`, with a sprite's mini-header at `header`.
    pub fn linked(self, base: Address, header: Address) -> Self {
        self.with_value(BASE, Some(base))
            .with_value(HEADER, Some(header))
    }
}
