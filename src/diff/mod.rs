//! Lists an asset's contents field by field, and compares two assets by those fields.
//!
//! Nothing here depends on a particular game. The module is public only for this project's own
//! hosts, and may change in any release.
//!
//! | Module | Job |
//! |---|---|
//! | `record` | Lists an asset's records: as stored if its format says how, or else as hydrated |
//! | `lists` | Compares two such lists |
//! | `pixels`, `colors` | Compare what the parts of two assets show |
//! | `games` | Pairs the items of two games |
//!
//! Comparing takes time in proportion to the size of the two assets. Lists are aligned at their
//! ends and never searched, and the work on images that many parts share is bounded by the size of
//! those images.

mod colors;
mod difference;
mod games;
mod hydrated;
mod lists;
mod pixels;
mod record;

pub use crate::asset::{Origin, Subject};
pub use difference::{Change, Difference};
pub use games::{ItemPair, compare_loaded, pair_items};
pub use record::{Record, RecordField, Value, records, records_at};

use glam::IVec2;

use crate::asset::{Asset, Content, Frame};
use crate::error::Result;
use pixels::ArtComparison;

/// Returns how `new` differs from `old`. Load both with
/// [`Options::record_fields`](crate::Options::record_fields) to get the differences in terms of
/// their stored fields.
///
/// # Errors
/// Fails if either asset has too many records to compare.
pub fn compare(old: &Asset, new: &Asset) -> Result<Vec<Difference>> {
    let listed = |asset| Ok([vec![hydrated::summary(asset)], records(asset)?].concat());
    let [old_records, new_records]: [Result<_>; 2] = [old, new].map(listed);
    let (mut differences, edits) = lists::compare(&old_records?, &new_records?);
    let mut art = ArtComparison::new(old, new);
    for (number, frames) in old.frames().iter().zip(new.frames()).enumerate() {
        let frame = Subject::new(Subject::FRAME, number);
        differences.extend(art.compare(frame, frames, edits.get(&(number as u32)).copied()));
    }
    // Derived pictures are made from the frames, so they would only repeat any differences found.
    if differences.is_empty() {
        for (number, frames) in derived_pictures(old).zip(derived_pictures(new)).enumerate() {
            differences.extend(art.compare(Subject::new("picture", number), frames, None));
        }
    }
    differences.extend(colors::compare(old, new, art.palette_pairs()));
    if differences.is_empty() && !plays_alike(old, new) {
        differences.push(Difference::of(Subject::the("scene"), Change::Changed));
    }
    Ok(differences)
}

/// Returns the offset that aligns `old` with `new`. Two tiles are aligned at their ground lines.
pub fn ground_shift(old: &Asset, new: &Asset) -> IVec2 {
    let lines = old.ground_line().zip(new.ground_line());
    IVec2::new(0, lines.map_or(0, |(old, new)| new - old))
}

fn derived_pictures(asset: &Asset) -> impl Iterator<Item = &Frame> {
    let posed = asset.skeleton().into_iter().flat_map(|it| &it.pictures);
    asset.derived_frames().iter().chain(posed)
}

/// Returns whether the behaviour that a game's code adds to the records is the same in both assets.
fn plays_alike(old: &Asset, new: &Asset) -> bool {
    let has_same_pictures = derived_pictures(old).count() == derived_pictures(new).count()
        && old.content().step_pictures() == new.content().step_pictures();
    has_same_pictures
        && match (old.content(), new.content()) {
            (Content::Swing(old), Content::Swing(new)) => old.actors == new.actors,
            (Content::Room(old), Content::Room(new)) => old.scene == new.scene,
            _ => true,
        }
}
