//! Encodes an Aseprite file with one layer, a tag for each animation, and slices.
//!
//! Aseprite counts time in milliseconds and has no lead-in before a loop. What it cannot represent
//! goes into user data, which `formats::aseprite` reads back.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::fmt::Display;

use aseprite::{
    AsepriteFile, Color, ColorMode, LayerOptions, LinkedCelOptions, LoopDirection, Pixels,
    SliceKey, UserData,
};
use glam::UVec2;

use super::budget::{Budget, too_large};
use super::cel::Cel;
use super::clip::Clip;
use super::geometry::Canvas;
use super::indexed::{PaletteBuilder, SharedPalette, no_shared_palette};
use super::sheet_frames::{self, SheetFrame, SheetFrames};
use super::tags::{self, Slice, Tag};
use super::timing::Timing;
use super::{Export, SOFTWARE};
use crate::{Error, Player, Rect, Result, Rgba, Warning};

/// The largest frame count, and the longest frame in milliseconds. The file stores both in 16 bits.
const MAX_U16: u64 = u16::MAX as u64;

pub(super) fn encode(
    export: &Export,
    clips: &[Clip],
    view: Rect,
    budget: &mut Budget,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<u8>> {
    let (player, size) = (clips[0].player(), view.size() * export.zoom);
    let mut sheet = sheet_frames::collect(export, clips, view, export.trims, budget)?;
    split_frames(clips, &mut sheet)?;
    // All the cels are in memory at once.
    let areas = (sheet.images.iter()).map(|it| it.size().x as usize * it.size().y as usize);
    budget.check_bytes(areas.fold(0, usize::saturating_add).saturating_mul(4))?;

    let (palette, is_background) = shared_palette(&sheet, size)?;
    warnings.extend((export.is_indexed && palette.is_none()).then(no_shared_palette));
    let mut file = empty_file(size, palette.as_ref(), player)?;
    let options = LayerOptions {
        background: is_background,
        lock_movement: is_background,
        ..LayerOptions::default()
    };
    let layer = file.add_layer_with("sprite", options);
    let (timing, mut first_uses) = (Timing::milliseconds(player.rate()), HashMap::new());
    for frame in sheet.frames.iter().flatten() {
        let number = file.add_frame(timing.delay(&frame.ticks).clamp(1, MAX_U16) as u16);
        // A link must repeat the position of its cel, or Aseprite would turn it into a copy.
        let [x, y] = frame.corner.to_array().map(|along| along as i16);
        match first_uses.entry((frame.image, frame.corner)) {
            Entry::Occupied(first) => {
                let options = LinkedCelOptions {
                    x,
                    y,
                    ..LinkedCelOptions::default()
                };
                file.set_linked_cel_with(layer, number, *first.get(), options)
            }
            Entry::Vacant(unused) => {
                unused.insert(number);
                let image = &sheet.images[frame.image];
                let data = match &palette {
                    Some(palette) => palette.bytes_of(&image.indices()?),
                    None => image.colors()?.pixels.into_flattened(),
                };
                budget.spend_bytes(data.len())?;
                let [width, height] = image.size().to_array().map(|side| side as u16);
                let pixels = Pixels {
                    data,
                    width,
                    height,
                };
                file.set_cel(layer, number, pixels, x, y)
            }
        }
        .map_err(encoding_error)?;
    }

    let frames = Vec::from_iter(sheet.frames.iter().flatten());
    for tag in tags::tags(clips, &sheet) {
        add_tag(&mut file, &tag, &frames[tag.from..=tag.to])?;
    }
    let canvas = Canvas::new(view, export.zoom);
    for slice in tags::slices(player.position(), &sheet, canvas) {
        file.add_slice(to_aseprite_slice(slice));
    }
    let mut bytes = Vec::new();
    file.write_to(&mut bytes).map_err(encoding_error)?;
    Ok(bytes)
}

/// Splits each output frame that is too long for the format, or within which its animation's loop
/// starts.
fn split_frames(clips: &[Clip], sheet: &mut SheetFrames<'_>) -> Result<()> {
    let rate = clips[0].player().rate();
    let longest = (MAX_U16 - 1) * u64::from(rate.ticks()) / (1000 * u64::from(rate.seconds()));
    if longest == 0 {
        return Err(encoding_error("a tick is longer than a frame can be"));
    }
    let mut count = 0;
    for (clip, frames) in clips.iter().zip(&mut sheet.frames) {
        let loop_tick = clip.lead_in();
        for frame in std::mem::take(frames) {
            let mut start = frame.ticks.start;
            while start < frame.ticks.end {
                let stop = frame.ticks.end.min(start + longest);
                let stop = if start < loop_tick {
                    stop.min(loop_tick)
                } else {
                    stop
                };
                frames.push(SheetFrame {
                    ticks: start..stop,
                    ..frame.clone()
                });
                (start, count) = (stop, count + 1);
                if count > MAX_U16 {
                    return Err(encoding_error(format_args!("it has over {MAX_U16} frames")));
                }
            }
        }
    }
    Ok(())
}

/// Returns the palette that all output frames can share, if there is one, and whether the layer is
/// then a background layer.
///
/// On any other kind of layer one index is transparent, so it must be an index that no pixel uses.
fn shared_palette(sheet: &SheetFrames<'_>, size: UVec2) -> Result<(Option<SharedPalette>, bool)> {
    let (mut palette, mut is_solid) = (PaletteBuilder::new(&sheet.first_drawn()), true);
    for image in &sheet.images {
        let colors = image.colors()?;
        is_solid &= colors.size == size && colors.is_opaque();
        palette.add(&colors, &image.indices()?);
    }
    if !is_solid {
        let nothing = Cel::clear(UVec2::ONE);
        palette.add(&nothing, &nothing);
    }
    let palette = palette.shared();
    let is_background = is_solid && palette.is_some();
    Ok((palette, is_background))
}

fn empty_file(
    size: UVec2,
    palette: Option<&SharedPalette>,
    player: &Player,
) -> Result<AsepriteFile> {
    // A cel's position is a signed 16-bit number.
    if size.max_element() > i16::MAX as u32 {
        return Err(encoding_error(format_args!(
            "a side is over {} pixels",
            i16::MAX
        )));
    }
    let (mode, colors) = match palette {
        Some(palette) => (ColorMode::Indexed, palette.colors.to_vec()),
        None => (
            ColorMode::Rgba,
            player.asset().color_table(player.variant()),
        ),
    };
    let color = |&[r, g, b, a]: &Rgba| Color {
        r,
        g,
        b,
        a,
        name: None,
    };
    let mut file = AsepriteFile::new(size.x as u16, size.y as u16, mode);
    let colors = Vec::from_iter(colors.iter().take(256).map(color));
    file.set_palette(&colors).map_err(encoding_error)?;
    file.set_transparent_index(palette.map_or(0, |palette| palette.backdrop));
    let (ticks, seconds) = (player.rate().ticks(), player.rate().seconds());
    file.set_sprite_user_data(user_data(format!(" ticks={ticks} seconds={seconds}")));
    Ok(file)
}

fn add_tag(file: &mut AsepriteFile, tag: &Tag, frames: &[&SheetFrame]) -> Result<()> {
    let before_loop = frames.partition_point(|frame| frame.ticks.end <= tag.loop_tick);
    let ends = before_loop == frames.len();
    let (range, repeat) = (tag.from..=tag.to, u16::from(ends));
    let number = file.add_tag_with(&tag.name, range, LoopDirection::Forward, repeat);
    let lead_in = (before_loop > 0 && !ends).then(|| format!(" lead-in={before_loop}"));
    let id = tag.id.map(|id| format!(" id={id}"));
    let (number, facts) = (
        number.map_err(encoding_error)?,
        String::from_iter(lead_in.into_iter().chain(id)),
    );
    if !facts.is_empty() {
        file.set_tag_user_data(number, user_data(facts));
    }
    Ok(())
}

fn user_data(facts: String) -> UserData {
    UserData {
        text: Some(format!("{SOFTWARE}{facts}")),
        ..UserData::default()
    }
}

fn to_aseprite_slice(slice: Slice) -> aseprite::Slice {
    let narrowed = |along: i64| along.clamp(i32::MIN.into(), i32::MAX.into()) as i32;
    let key = |key: &tags::Key| SliceKey {
        frame: key.frame as u32,
        x: narrowed(key.bounds.corner.x),
        y: narrowed(key.bounds.corner.y),
        width: key.bounds.size.w.try_into().unwrap_or(u32::MAX),
        height: key.bounds.size.h.try_into().unwrap_or(u32::MAX),
        nine_patch: None,
        pivot: key.pivot.map(|it| (narrowed(it.x), narrowed(it.y))),
    };
    aseprite::Slice {
        keys: slice.keys.iter().map(key).collect(),
        has_pivot: slice.keys.iter().any(|key| key.pivot.is_some()),
        name: slice.name,
        has_nine_patch: false,
        user_data: None,
    }
}

fn encoding_error(cause: impl Display) -> Error {
    too_large(format_args!("does not fit an Aseprite file: {cause}"))
}
