//! Compares the colours of two assets.

use std::collections::HashSet;

use super::pixels::PalettePair;
use super::{Change, Difference, Subject, Value};
use crate::asset::{Asset, ColorTable, Rgba};

const COLOR: &str = "color";

/// Returns the differences between the colours of two assets. If both have whole colour tables of
/// their own, those are compared. A palette that a game shares among its items is compared only at
/// the indices that their images use.
pub(super) fn compare(old: &Asset, new: &Asset, pairs: &[PalettePair]) -> Vec<Difference> {
    let subject = |variant: usize, index: usize| match old.variant_count().max(new.variant_count())
    {
        1 => Subject::new(COLOR, index),
        _ => Subject::new("variant", variant).child(COLOR, index),
    };
    let mut differences = Vec::new();
    if let (ColorTable::Stored(old), ColorTable::Stored(new)) =
        (old.color_storage(), new.color_storage())
    {
        for (variant, (old, new)) in old.iter().zip(new).enumerate() {
            for index in 0..old.len().max(new.len()) {
                let colors = [old, new].map(|table| table.get(index).copied());
                differences.extend(difference(subject(variant, index), "rgba", colors));
            }
        }
    }
    if !differences.is_empty() {
        return differences;
    }
    // Equal assets pair each palette once. Many more pairs mean that parts have changed palettes.
    let max_pairs = old.palette_count() + new.palette_count();
    let mut seen = HashSet::new();
    for &([old_slot, new_slot], used) in pairs.iter().take(max_pairs) {
        let variants = old
            .palette_variants(old_slot)
            .iter()
            .zip(new.palette_variants(new_slot));
        for (variant, (old, new)) in variants.enumerate() {
            for index in (0..=u8::MAX).filter(|&index| used.contains(index)) {
                let phases = old
                    .all()
                    .zip(new.all())
                    .map(|(a, b)| [a, b].map(|it| Some(it.color(index))));
                let subject = subject(variant, index.into());
                let first = phases.enumerate().find_map(|(phase, colors)| {
                    difference(
                        subject,
                        if phase == 0 { "rgba" } else { "cycled_rgba" },
                        colors,
                    )
                });
                differences.extend(first.filter(|_| seen.insert(subject)));
            }
        }
    }
    if differences.is_empty() && pairs.len() > max_pairs {
        differences.push(Difference::of(Subject::the("palette"), Change::Changed));
    }
    differences
}

fn difference(
    subject: Subject,
    field: &'static str,
    colors: [Option<Rgba>; 2],
) -> Option<Difference> {
    let text = |color: Rgba| Value::Text(format!("#{:08X}", u32::from_be_bytes(color)));
    let whole = |change, old, new| Difference {
        old,
        new,
        ..Difference::of(subject, change)
    };
    (colors[0] != colors[1]).then(|| match colors.map(|color| color.map(text)) {
        [None, new] => whole(Change::Added, None, new),
        [old, None] => whole(Change::Removed, old, None),
        [old, new] => Difference::in_field(subject, field, old, new),
    })
}
