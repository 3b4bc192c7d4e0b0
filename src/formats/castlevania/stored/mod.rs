//! The records as the games store them. Nothing here builds an asset.

mod fields;
mod page;
mod palette;
mod skeleton;
mod sprite;
mod sprite_file;

pub(super) use page::{Depth, Descriptor, PageList, PageShape};
pub(super) use palette::PaletteList;
pub(super) use skeleton::{Joint, Reference, SkeletonFile};
pub(super) use sprite::{Frame, Part, Sprite};
pub(super) use sprite_file::SpriteFile;
