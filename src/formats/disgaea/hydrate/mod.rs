//! Turns a sheet file's stored records into an asset.

mod animations;
mod fields;
mod layers;
mod patches;

use super::sheet_file::SheetFile;
use super::weapons::WeaponType;
use crate::asset::{Asset, AssetBuilder, Origin};
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::formats::palette_file::{self, Rgb};
use crate::message::message;
use crate::options::{GFX, Options, PALETTE, WEAPON};
use crate::time::TickRate;

/// The game advances by one tick for each display frame.
const RATE: TickRate = TickRate::new(60, 1).expect("neither term is 0");

/// The weapon that a character holds.
pub(super) struct Equipped {
    pub kind: WeaponType,
    /// The amount added to the colour row of each cutout that draws the weapon.
    pub row: u8,
    pub file: SheetFile,
}

pub(super) fn hydrate(
    file: &SheetFile,
    weapon: Option<&Equipped>,
    options: &Options,
) -> Result<Asset> {
    let mut builder = options.builder(RATE);
    if weapon.is_none() && options.has(GFX) {
        builder.warn(Warning::skipped(message!(
            GFX,
            " does nothing without ",
            WEAPON
        )));
    }
    builder.read_from(Origin::new("sprite", file.source.name()));
    if let Some(weapon) = weapon {
        builder.read_from(Origin::new("weapon", weapon.file.source.name()));
    }
    builder.set_variant_count(file.color_tables.len() as u32);
    animations::reserve(&mut builder, file)?;
    let recoloring = recoloring(&mut builder, options)?;
    layers::add(&mut builder, file, weapon, &recoloring)?;
    animations::add(&mut builder, file);
    patches::report(&mut builder, file);
    fields::store(&mut builder, file)?;
    builder.finish()
}

/// Returns the colours of the palette option, which replace the first colours in each of the
/// sprite's own tables.
fn recoloring(builder: &mut AssetBuilder, options: &Options) -> Result<Vec<Rgb>> {
    let Some(input) = options.input(PALETTE) else {
        return Ok(Vec::new());
    };
    let file = input.open_file(&options.access(), palette_file::is_palette_file)?;
    builder.read_from(Origin::new("palette", file.name()));
    palette_file::read(&file)?.ok_or_else(|| {
        Error::new(ErrorKind::Invalid, "this is no editor's palette")
            .remedy("give a .gpl, .pal or .act file, or a palette PNG")
            .in_file(file.name())
    })
}
