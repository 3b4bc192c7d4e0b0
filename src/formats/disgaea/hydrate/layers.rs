//! Turns layers into frames, and their cutouts into parts.

use std::sync::Arc;

use glam::{BVec2, DAffine2, DVec2};

use super::Equipped;
use crate::asset::{
    self, AssetBuilder, Attachment, AttachmentKind, Blend, FramePart, Opacity, Placement, Rgba,
};
use crate::error::{Result, Warning};
use crate::formats::disgaea::art::{Art, Region};
use crate::formats::disgaea::sheet_file::{ColorTable, Cutout, SheetFile};
use crate::formats::disgaea::weapons::WeaponType;
use crate::formats::palette_file::Rgb;
use crate::geometry::{Rect, Turns};

/// Adds one frame for each layer, in order.
pub(super) fn add(
    builder: &mut AssetBuilder,
    file: &SheetFile,
    weapon: Option<&Equipped>,
    recoloring: &[Rgb],
) -> Result<()> {
    // Layers may share cutouts, so there may be far more parts than cutouts.
    let counts = file.layers.iter().map(|layer| file.cutouts_of(layer).len());
    builder.reserve_records("layers", file.layers.len() as u64)?;
    builder.reserve_records("cutouts", counts.map(|count| count as u64).sum())?;

    let used = used_cutouts(file);
    if used.iter().any(|(_, cutout)| cutout.weapon_type != 0) {
        builder.set_holds_weapons();
    }
    let mut parts = vec![None; file.cutouts.len()];
    let colors = ArtSource::own(file, recoloring).make_parts(builder, &used, &mut parts)?;
    builder.set_color_table(asset::ColorTable::Stored(colors));
    if let Some(weapon) = weapon {
        ArtSource::weapon(weapon, file).make_parts(builder, &used, &mut parts)?;
    }
    for (number, layer) in file.layers.iter().enumerate() {
        let cutouts = file.cutouts_of(layer);
        if cutouts.len() < layer.cutout_count.into() {
            let message = format_args!("layer {number} runs past the end of the cutout table");
            builder.warn(Warning::skipped(message));
        }
        let slots = file.cutouts[cutouts.clone()].iter().filter_map(weapon_slot);
        let parts = parts[cutouts].iter().flatten().copied().collect();
        let frame = builder.add_frame(parts, Vec::new());
        builder.attach(frame, slots.collect());
    }
    Ok(())
}

/// Returns the cutouts that are in at least one layer, with their numbers.
fn used_cutouts(file: &SheetFile) -> Vec<(usize, &Cutout)> {
    let mut is_used = vec![false; file.cutouts.len()];
    for layer in &file.layers {
        is_used[file.cutouts_of(layer)].fill(true);
    }
    let cutouts = file.cutouts.iter().enumerate();
    cutouts.filter(|&(number, _)| is_used[number]).collect()
}

/// A file that supplies the pixels and colours of the cutouts of one weapon type, or of the cutouts
/// that are not weapons.
struct ArtSource<'a> {
    file: &'a SheetFile,
    kind: Option<WeaponType>,
    first_row: u8,
    tables: &'a [ColorTable],
    recoloring: &'a [Rgb],
    /// The number of variants of the item being loaded.
    variant_count: usize,
}

impl<'a> ArtSource<'a> {
    fn own(file: &'a SheetFile, recoloring: &'a [Rgb]) -> Self {
        Self {
            file,
            kind: None,
            first_row: 0,
            tables: &file.color_tables,
            recoloring,
            variant_count: file.color_tables.len(),
        }
    }

    fn weapon(weapon: &'a Equipped, holder: &SheetFile) -> Self {
        Self {
            file: &weapon.file,
            kind: Some(weapon.kind),
            first_row: weapon.row,
            tables: &weapon.file.color_tables[..1],
            recoloring: &[],
            variant_count: holder.color_tables.len(),
        }
    }

    /// Makes a part for each of `cutouts` that this file supplies, and stores it in `parts` at the
    /// cutout's number. Returns the file's colours.
    fn make_parts(
        &self,
        builder: &mut AssetBuilder,
        cutouts: &[(usize, &Cutout)],
        parts: &mut [Option<FramePart>],
    ) -> Result<Vec<Arc<[Rgba]>>> {
        let (drawn, regions): (Vec<_>, Vec<_>) = cutouts
            .iter()
            .filter(|(_, cutout)| WeaponType::new(cutout.weapon_type) == self.kind)
            .filter_map(|&(number, cutout)| {
                Some(((number, cutout), self.region(builder, number, cutout)?))
            })
            .unzip();
        let colors = (self.tables, self.recoloring);
        let art = Art::add(builder, self.file, colors, self.variant_count, &regions)
            .map_err(|error| error.in_file(self.file.source.name()))?;
        for ((number, cutout), region) in drawn.into_iter().zip(regions) {
            warn_of_guesses(builder, cutout);
            parts[number] = Some(part(&art, cutout, region));
        }
        Ok(art.colors)
    }

    /// Returns the region that a cutout draws, or `None` if it draws nothing.
    fn region(&self, builder: &mut AssetBuilder, number: usize, cutout: &Cutout) -> Option<Region> {
        let (corner, size) = (cutout.source.as_ivec2(), cutout.size);
        if size.min_element() == 0 || cutout.scale_percent.abs().min_element() == 0 {
            return None;
        }
        let sheet = usize::from(cutout.sheet);
        let stored = self.file.sheets.get(sheet);
        if stored.is_none_or(|stored| stored.size.min_element() == 0) {
            let owner = self.kind.map_or("the sprite", |_| "the weapon");
            builder.warn(Warning::skipped(format_args!(
                "cutout {number} is not drawn, as {owner} has no pixels in sheet {sheet}"
            )));
            return None;
        }
        Some(Region {
            sheet,
            color_row: u16::from(self.first_row) + u16::from(cutout.color_row),
            rect: Rect::new(corner.x, corner.y, size.x, size.y),
        })
    }
}

/// Returns the transform from the cutout's pivot to the item's coordinates.
fn pivot(cutout: &Cutout) -> DAffine2 {
    DAffine2::from_translation(cutout.offset.as_dvec2())
        * Turns(f64::from(cutout.degrees) / 360.0).rotation()
        * DAffine2::from_scale(cutout.scale_percent.as_dvec2() / 100.0)
}

/// Returns the attachment of a weapon cutout, or `None` for any other cutout. A flip mirrors the
/// weapon within its rectangle, and moves the point by which it is held too.
fn weapon_slot(cutout: &Cutout) -> Option<Attachment> {
    WeaponType::new(cutout.weapon_type)?;
    let middle = cutout.anchor.as_dvec2() + cutout.size.as_dvec2() / 2.0;
    let flips = BVec2::new(cutout.flips_left_right(), cutout.flips_top_bottom());
    let flip = DAffine2::from_translation(middle)
        * DAffine2::from_scale(DVec2::select(flips, DVec2::NEG_ONE, DVec2::ONE))
        * DAffine2::from_translation(-middle);
    Some(Attachment {
        kind: AttachmentKind::Weapon(cutout.weapon_type),
        transform: (pivot(cutout) * flip).as_affine2(),
    })
}

fn part(art: &Art, cutout: &Cutout, region: Region) -> FramePart {
    let (image, palette, source) = art.lookup(region);
    let transform = pivot(cutout) * DAffine2::from_translation(cutout.anchor.as_dvec2());
    let placement = Placement::transformed(source, transform)
        .flipped(cutout.flips_left_right(), cutout.flips_top_bottom());
    FramePart {
        opacity: Opacity::from_256ths(u16::from(cutout.opacity) * (256 / u16::from(Cutout::SOLID))),
        blend: if cutout.is_additive() {
            Blend::Additive
        } else {
            Blend::Normal
        },
        ..FramePart::solid(image, palette, placement)
    }
}

fn warn_of_guesses(builder: &mut AssetBuilder, cutout: &Cutout) {
    let guesses = [
        (
            cutout.scale_percent.min_element() < 0,
            "a negative scale is taken to mirror its cutout",
        ),
        (
            cutout.opacity > Cutout::SOLID,
            "an opacity over 128 is taken as solid",
        ),
        (
            cutout.has_unknown_flags(),
            "cutout flags other than 0x04, 0x08 and 0x10 are taken to mean nothing",
        ),
    ];
    for (_, guess) in guesses.into_iter().filter(|&(applies, _)| applies) {
        builder.warn(Warning::guessed(guess));
    }
}
