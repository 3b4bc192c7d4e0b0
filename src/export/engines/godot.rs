//! Writes a sheet as a `SpriteFrames` resource, in Godot's text format.

use super::quoted;
use crate::export::SOFTWARE;
use crate::export::geometry::Point;
use crate::export::json::{Document, Frame};
use crate::export::tags::Tag;

pub(super) fn resource(document: &Document) -> String {
    let meta = &document.meta;
    let pages = meta.pages.iter().enumerate().map(|(number, page)| {
        format!(
            "[ext_resource type=\"Texture2D\" path={} id=\"{number}\"]\n",
            quoted(&page.image)
        )
    });
    let textures = (document.frames.iter().enumerate())
        .map(|(number, frame)| texture(number, frame, document.origin));
    // Durations are given in ticks, so the game's timing is kept to a float's precision.
    let hertz = f64::from(meta.rate.ticks) / f64::from(meta.rate.seconds);
    let animation = |tag: &Tag| {
        let frames = (tag.from..)
            .zip(document.frames_of(tag))
            .map(|(number, frame)| {
                format!(
                    "{{\"duration\": {}.0, \"texture\": SubResource(\"frame_{number}\")}}",
                    frame.ticks
                )
            });
        format!(
            "{{\n\"frames\": [\n{}\n],\n\"loop\": true,\n\"name\": &{},\n\"speed\": {hertz:?}\n}}",
            frames.collect::<Vec<_>>().join(",\n"),
            quoted(&tag.name),
        )
    };
    format!(
        "[gd_resource type=\"SpriteFrames\" format=3]\n; Written by {SOFTWARE}.\n\n{}\n{}[resource]\nanimations = [{}]\n",
        String::from_iter(pages),
        String::from_iter(textures),
        meta.frame_tags
            .iter()
            .map(animation)
            .collect::<Vec<_>>()
            .join(", "),
    )
}

/// Returns the `AtlasTexture` of one output frame. Its margins put the item's origin in the middle,
/// because a node centres and mirrors a texture about its middle.
fn texture(number: usize, frame: &Frame, origin: Point) -> String {
    let (Point { x, y }, size, trim) = (
        frame.frame.corner,
        frame.frame.size,
        frame.sprite_source_size.corner,
    );
    let margins = |origin: i64, canvas: u64, trim: i64, side: u64| {
        let half = origin.abs().max((canvas as i64 - origin).abs());
        (half - origin + trim, 2 * half - side as i64)
    };
    let (left, across) = margins(origin.x, frame.source_size.w, trim.x, size.w);
    let (top, down) = margins(origin.y, frame.source_size.h, trim.y, size.h);
    format!(
        "[sub_resource type=\"AtlasTexture\" id=\"frame_{number}\"]\natlas = ExtResource(\"{}\")\n\
         region = Rect2({x}, {y}, {}, {})\nmargin = Rect2({left}, {top}, {across}, {down})\n\n",
        frame.page, size.w, size.h,
    )
}
