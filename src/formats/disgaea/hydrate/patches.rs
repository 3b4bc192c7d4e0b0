//! Reports what each stored pointer and index leads to.

use std::ops::Range;

use crate::asset::{AssetBuilder, Patch};
use crate::formats::disgaea::sheet_file::{Cutout, Layout, SheetFile};
use crate::formats::disgaea::weapons::WeaponType;

pub(super) fn report(builder: &mut AssetBuilder, file: &SheetFile) {
    report_pointers(builder, file);
    report_runs(builder, file);
    report_art(builder, file);
    report_indices(builder, file);
}

fn report_pointers(builder: &mut AssetBuilder, file: &SheetFile) {
    let layout = &file.layout;
    let pointers = [
        ("keyframe", layout.keyframes.offset, file.keyframes.len()),
        ("cutout", layout.cutouts.offset, file.cutouts.len()),
        (
            "colour table",
            layout.colors_offset,
            file.color_tables.len(),
        ),
        ("sheet", layout.pixels_offset, file.sheets.len()),
    ];
    for (offset, (kind, stored, count)) in (Layout::POINTERS_OFFSET..).step_by(4).zip(pointers) {
        let field = format_args!("{kind} pointer");
        builder.patch(|| Patch::new(field, offset, stored, run(kind, 0..count)));
    }
}

fn report_runs(builder: &mut AssetBuilder, file: &SheetFile) {
    for (number, animation) in file.animations.iter().enumerate() {
        builder.patch(|| {
            Patch::new(
                format_args!("animation {number} first keyframe"),
                file.layout.animations.offset_of(number),
                animation.first_keyframe.into(),
                run("keyframe", file.keyframes_of(number)),
            )
        });
    }
    for (number, layer) in file.layers.iter().enumerate() {
        builder.patch(|| {
            Patch::new(
                format_args!("layer {number} first cutout"),
                file.layout.layers.offset_of(number),
                layer.first_cutout.into(),
                run("cutout", file.cutouts_of(layer)),
            )
        });
    }
}

fn report_art(builder: &mut AssetBuilder, file: &SheetFile) {
    for (number, table) in file.color_tables.iter().enumerate() {
        builder.patch(|| {
            Patch::new(
                format_args!("colour table {number} rows"),
                file.layout.color_sizes.offset_of(number),
                table.rows.into(),
                format_args!("variant {number}, at {:#x}", table.offset),
            )
        });
    }
    for (number, sheet) in file.sheets.iter().enumerate() {
        builder.patch(|| {
            Patch::new(
                format_args!("sheet {number} pixels"),
                file.layout.sheets.offset_of(number),
                sheet.offset,
                format_args!("image {number}, {}x{}", sheet.size.x, sheet.size.y),
            )
        });
    }
}

fn report_indices(builder: &mut AssetBuilder, file: &SheetFile) {
    for (number, keyframe) in file.keyframes.iter().enumerate() {
        builder.patch(|| {
            Patch::new(
                format_args!("keyframe {number} layer"),
                file.layout.keyframes.offset_of(number),
                keyframe.layer.into(),
                one("frame", keyframe.layer.into(), file.layers.len()),
            )
        });
    }
    for (number, cutout) in file.cutouts.iter().enumerate() {
        builder.patch(|| {
            Patch::new(
                format_args!("cutout {number} sheet"),
                file.layout.cutouts.offset_of(number) + Cutout::SHEET_OFFSET,
                cutout.sheet.into(),
                match WeaponType::new(cutout.weapon_type) {
                    Some(kind) => format!("sheet {} of a weapon ({kind})", cutout.sheet),
                    None => one("image", cutout.sheet.into(), file.sheets.len()),
                },
            )
        });
    }
}

fn one(kind: &str, index: usize, count: usize) -> String {
    run(kind, index..count.min(index + 1))
}

fn run(kind: &str, range: Range<usize>) -> String {
    match range.len() {
        0 => "nothing".to_owned(),
        1 => format!("{kind} {}", range.start),
        _ => format!("{kind}s {} to {}", range.start, range.end - 1),
    }
}
