//! The layout of each field in a sheet file's records, for showing and comparing them.

use crate::asset::Encoding::{Bits, I16, U8, U16};
use crate::asset::{AssetBuilder, FieldLayout as Field, StoredRecord, Subject};
use crate::error::Result;
use crate::formats::disgaea::sheet_file::{SheetFile, Table};

const LAYER: &[Field] = &[
    Field::new("first_cutout", 0, U16).uncompared(),
    Field::new("cutout_count", 2, U16).uncompared(),
];
const CUTOUT: &[Field] = &[
    Field::new("weapon_type", 0, U16).choosing_art(),
    Field::new("sheet", 2, U8).choosing_art(),
    Field::new("color_row", 3, U8).choosing_art(),
    Field::new("anchor_x", 4, I16),
    Field::new("anchor_y", 6, I16),
    Field::new("source_x", 8, U16).choosing_art(),
    Field::new("source_y", 10, U16).choosing_art(),
    Field::new("width", 12, U16).choosing_art(),
    Field::new("height", 14, U16).choosing_art(),
    Field::new("scale_x", 16, I16),
    Field::new("scale_y", 18, I16),
    Field::new("x", 20, I16),
    Field::new("y", 22, I16),
    Field::new("rotation", 24, I16),
    Field::new("opacity", 26, U8),
    Field::new("additive", 27, Bits(0x04)),
    Field::new("flip_x", 27, Bits(0x08)),
    Field::new("flip_y", 27, Bits(0x10)),
    Field::new("other_flags", 27, Bits(0xE3)),
];
const ANIMATION: &[Field] = &[
    Field::new("first_keyframe", 0, U16).uncompared(),
    Field::new("id", 2, U16),
];
const KEYFRAME: &[Field] = &[
    Field::new("frame", 0, U16),
    Field::new("delay", 2, U8),
    Field::new("type", 3, U8),
    Field::new("x", 4, I16),
    Field::new("y", 6, I16),
];

/// Gives the builder each layer with its cutouts, and each animation with its keyframes.
pub(super) fn store(builder: &mut AssetBuilder, file: &SheetFile) -> Result<()> {
    if !builder.keeps_records() {
        return Ok(());
    }
    let reader = |table: Table, layout: &'static [Field]| {
        table.bytes(&file.source).map(|bytes| {
            move |subject, number| {
                let [start, end] =
                    [number, number + 1].map(|it| table.offset_of(it) - table.offset);
                let record = &bytes[start as usize..end as usize];
                StoredRecord::new(subject, table.offset + start, record, layout)
            }
        })
    };
    let tables = &file.layout;
    let (layer, cutout) = (
        reader(tables.layers, LAYER)?,
        reader(tables.cutouts, CUTOUT)?,
    );
    for (number, stored) in file.layers.iter().enumerate() {
        let frame = Subject::new(Subject::FRAME, number);
        let parts = file.cutouts_of(stored).enumerate();
        builder.store([layer(frame, number)]);
        builder.store(parts.map(|(part, at)| cutout(frame.child(Subject::PART, part), at)));
    }
    let animation = reader(tables.animations, ANIMATION)?;
    let keyframe = reader(tables.keyframes, KEYFRAME)?;
    for number in 0..file.animations.len() {
        let subject = Subject::new(Subject::ANIMATION, number);
        let steps = file.keyframes_of(number).enumerate();
        builder.store([animation(subject, number)]);
        builder.store(steps.map(|(step, at)| keyframe(subject.child(Subject::STEP, step), at)));
    }
    Ok(())
}
