//! Writes a sheet as a Lua table, since LÖVE cannot read JSON by itself.

use super::quoted;
use crate::export::SOFTWARE;
use crate::export::geometry::Bounds;
use crate::export::json::{Document, Frame};
use crate::export::tags::Tag;

pub(super) fn table(document: &Document) -> String {
    let (meta, origin) = (&document.meta, document.origin);
    let seconds =
        |ticks: u64| ticks as f64 * f64::from(meta.rate.seconds) / f64::from(meta.rate.ticks);
    let animation = |tag: &Tag| {
        let mut ticks = 0;
        let frame = |frame: &Frame| {
            let Bounds { corner, size } = frame.frame;
            ticks += frame.ticks;
            format!(
                "      {{ page = {}, x = {}, y = {}, w = {}, h = {}, ends = {} }},\n",
                frame.page + 1,
                corner.x,
                corner.y,
                size.w,
                size.h,
                seconds(ticks),
            )
        };
        let frames = String::from_iter(document.frames_of(tag).iter().map(frame));
        format!("    [{}] = {{\n{frames}    }},\n", quoted(&tag.name))
    };
    format!(
        "-- Written by {SOFTWARE}. A frame `ends` this many seconds after its animation began.\n\
         return {{\n  pages = {{ {} }},\n  origin = {{ x = {}, y = {} }},\n  animations = {{\n{}  }},\n}}\n",
        meta.pages
            .iter()
            .map(|page| quoted(&page.image))
            .collect::<Vec<_>>()
            .join(", "),
        origin.x,
        origin.y,
        String::from_iter(meta.frame_tags.iter().map(animation)),
    )
}
