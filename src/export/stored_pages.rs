//! Encodes each of an item's stored images as a palette PNG with the game's own indices.

use std::path::Path;

use super::budget::{Budget, area};
use super::cel::enlarge;
use super::encode::Files;
use super::indexed::SharedPalette;
use super::names::stored_page_path;
use super::{Export, still};
use crate::asset::Holes;
use crate::{AssetKind, Error, ErrorKind, Image, Palette, Player, Result, Warning};

pub(super) fn encode(
    export: &Export,
    player: &Player,
    folder: &Path,
    budget: &mut Budget,
    warnings: &mut Vec<Warning>,
) -> Result<Files> {
    let pages = player.asset().colored_pages(player.variant());
    let drawn = || (pages.iter().enumerate()).filter(|(_, (image, _))| !image.rect().is_empty());
    for (_, (image, _)) in drawn() {
        export.check_view(image.rect())?;
        budget.spend_pixels(area(image.rect(), export.zoom))?;
    }
    if drawn().next().is_none() {
        return Err(Error::new(ErrorKind::NotFound, "it has no stored image"));
    }
    if player.asset().kind() == AssetKind::City {
        warnings.push(Warning::guessed(
            "a city stores no images, so these are the pieces that it is painted in",
        ));
    }
    if drawn().any(|(_, (image, _))| image.holes() == Holes::Mask) {
        warnings.push(Warning::skipped(
            "an image uses all 256 indices, so none is left for its holes and they show index 0",
        ));
    }
    let file = |(number, &(image, palette)): (usize, &(&Image, &Palette))| {
        let indices = enlarge(image.indices().to_vec(), image.size().x, export.zoom);
        let size = image.size() * export.zoom;
        let png = still::encode(size, Some(&colors_of(image, palette)), &indices)?;
        budget.spend_bytes(png.len())?;
        Ok((stored_page_path(folder, number, pages.len()), png))
    };
    drawn().map(file).collect()
}

/// Returns the PNG palette for `image`. The index of the image's holes is made clear, but keeps its
/// colour for an editor to show.
fn colors_of(image: &Image, palette: &Palette) -> SharedPalette {
    let (mut colors, mut backdrop) = (palette.stored_colors().to_vec(), 0);
    if let Holes::Key(key) = image.holes() {
        backdrop = key;
    }
    let needed = image.used().end().max(usize::from(backdrop) + 1);
    colors.resize(colors.len().max(needed), [0; 4]);
    if image.holes() == Holes::Key(backdrop) {
        colors[usize::from(backdrop)][3] = 0;
    }
    SharedPalette {
        colors,
        backdrop,
        gap: backdrop,
    }
}
