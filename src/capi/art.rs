//! Building an asset from a host's own pictures.

use std::ffi::{c_char, c_void};
use std::mem::MaybeUninit;

use super::asset::RetrocelAsset;
use super::boundary::{Failure, Outcome, answer, array, chosen, create, given, text};
use super::list::RetrocelBlend;
use super::options::RetrocelOptions;
use super::render::RetrocelColor;
use super::state::RetrocelRect;
use super::status::RetrocelStatus;
use crate::{ArtBuilder, ArtPart, Blend, FrameIndex, Image, Limits, Opacity, Palette};
use crate::{Rect, TickRate, Ticks};

/// Builds an asset from a host's own pictures. It keeps a copy of all that it is given, and
/// numbers its images, palettes, frames and animations from 0, in the order that they are added.
pub struct RetrocelArt {
    builder: ArtBuilder,
    images: Vec<Image>,
    palettes: Vec<Palette>,
    rate: TickRate,
    limits: Limits,
}

impl RetrocelArt {
    fn new(rate: TickRate, limits: Limits) -> Self {
        Self {
            builder: ArtBuilder::with_limits(rate, limits),
            images: Vec::new(),
            palettes: Vec::new(),
            rate,
            limits,
        }
    }

    fn part(&self, number: usize, part: &RetrocelArtPart) -> Outcome<ArtPart> {
        let absent = |what: &str, index: u32| {
            Failure::not_found(format_args!("part {number}: there is no {what} {index}"))
        };
        let image = self.images.get(part.image as usize);
        let image = image.ok_or_else(|| absent("image", part.image))?;
        let palette = self.palettes.get(part.palette as usize);
        let palette = palette.ok_or_else(|| absent("palette", part.palette))?;
        let blends = [
            (RetrocelBlend::Normal as u32, Blend::Normal),
            (RetrocelBlend::Additive as u32, Blend::Additive),
        ];
        Ok(ArtPart::new(image, palette)
            .source(rect(&part.source))
            .at([part.x, part.y])
            .flipped(part.flip_x != 0, part.flip_y != 0)
            .opacity(Opacity::from_256ths(part.opacity.min(256) as u16))
            .blend(chosen(part.blend, "RetrocelBlend", blends)?))
    }
}

/// A rectangle of an image in a palette, and its place in a frame.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct RetrocelArtPart {
    /// What retrocel_art_add_image() gave.
    pub image: u32,
    /// What retrocel_art_add_palette() gave.
    pub palette: u32,
    /// The rectangle of the image that shows.
    pub source: RetrocelRect,
    /// Its left edge, from the origin.
    pub x: i32,
    /// Its top edge, from the origin.
    pub y: i32,
    /// If not 0, it is flipped from left to right, without moving.
    pub flip_x: i32,
    /// If not 0, it is flipped from top to bottom, without moving.
    pub flip_y: i32,
    /// From 0, invisible, to 256, solid.
    pub opacity: u32,
    /// A RetrocelBlend.
    pub blend: u32,
}

/// A frame of an animation, and how long it shows.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct RetrocelArtStep {
    /// The frame's number.
    pub frame: u32,
    /// Its ticks, up to 65,535.
    pub duration: u32,
}

fn rect(rect: &RetrocelRect) -> Rect {
    Rect::new(rect.x, rect.y, rect.width, rect.height)
}

/// Starts an asset that ticks `rate_ticks` times in `rate_seconds`. `options` gives its limits,
/// and may be NULL. In the functions that add to it, an array of no entries may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_art_new(
    rate_ticks: u32,
    rate_seconds: u32,
    options: Option<&RetrocelOptions>,
    out: Option<&mut MaybeUninit<Option<Box<RetrocelArt>>>>,
) -> RetrocelStatus {
    create(out, || {
        let problem = format!("{rate_ticks} ticks in {rate_seconds} seconds is no rate");
        let rate = TickRate::new(rate_ticks, rate_seconds).ok_or(Failure::argument(problem))?;
        let limits = options.map_or_else(Limits::default, |handle| handle.limits);
        Ok(RetrocelArt::new(rate, limits))
    })
}

/// Frees a builder. The assets that it made stay usable.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_art_free(art: Option<Box<RetrocelArt>>) {
    drop(art);
}

/// Adds a picture of `length` palette indices, in rows from the top, and gives its number.
/// Pixels of the index `transparent` are holes; with -1 there are none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_art_add_image(
    art: Option<&mut RetrocelArt>,
    width: u32,
    height: u32,
    indices: *const c_void,
    length: usize,
    transparent: i32,
    out: Option<&mut MaybeUninit<u32>>,
) -> RetrocelStatus {
    answer(out, || {
        let art = given(art, "art")?;
        // SAFETY: the caller's promise about buffers.
        let indices = unsafe { array(indices.cast::<u8>(), length, "indices") }?;
        let no_index = |_| Failure::argument(format_args!("{transparent} is no palette index"));
        let transparent = (transparent != -1).then(|| u8::try_from(transparent));
        let transparent = transparent.transpose().map_err(no_index)?;
        let image = Image::new(width, height, indices, transparent)?;
        art.images.push(image);
        Ok(art.images.len() as u32 - 1)
    })
}

/// Adds a palette of up to 256 colours, and gives its number. Indices left over are transparent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_art_add_palette(
    art: Option<&mut RetrocelArt>,
    colors: *const RetrocelColor,
    count: usize,
    out: Option<&mut MaybeUninit<u32>>,
) -> RetrocelStatus {
    answer(out, || {
        let art = given(art, "art")?;
        if count > 256 {
            let problem = format_args!("a palette holds 256 colours, not {count}");
            return Err(Failure::argument(problem));
        }
        // SAFETY: the caller's promise about buffers.
        let colors = unsafe { array(colors, count, "colors") }?.iter();
        let colors = colors.map(|it| [it.red, it.green, it.blue, it.alpha]);
        art.palettes.push(Palette::new(colors));
        Ok(art.palettes.len() as u32 - 1)
    })
}

/// Adds a frame whose last part is on top, and gives its number. Hitboxes are measured from the origin.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_art_add_frame(
    art: Option<&mut RetrocelArt>,
    parts: *const RetrocelArtPart,
    part_count: usize,
    hitboxes: *const RetrocelRect,
    hitbox_count: usize,
    out: Option<&mut MaybeUninit<u32>>,
) -> RetrocelStatus {
    answer(out, || {
        let art = given(art, "art")?;
        // SAFETY: the caller's promise about buffers.
        let parts = unsafe { array(parts, part_count, "parts") }?;
        // SAFETY: the same promise.
        let hitboxes = unsafe { array(hitboxes, hitbox_count, "hitboxes") }?;
        let parts = (0..).zip(parts).map(|(number, it)| art.part(number, it));
        let parts: Vec<_> = parts.collect::<Outcome<_>>()?;
        let hitboxes = Vec::from_iter(hitboxes.iter().map(rect));
        Ok(art.builder.add_frame(&parts, &hitboxes)?.0)
    })
}

/// Adds a frame of `length` straight-alpha RGBA bytes that fill `bounds`, in rows from the top, and
/// gives its number. It is drawn exactly, however many colours it has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_art_add_rgba_frame(
    art: Option<&mut RetrocelArt>,
    bounds: Option<&RetrocelRect>,
    rgba: *const c_void,
    length: usize,
    hitboxes: *const RetrocelRect,
    hitbox_count: usize,
    out: Option<&mut MaybeUninit<u32>>,
) -> RetrocelStatus {
    answer(out, || {
        let (builder, bounds) = (&mut given(art, "art")?.builder, given(bounds, "bounds")?);
        // SAFETY: the caller's promise about buffers.
        let rgba = unsafe { array(rgba.cast::<u8>(), length, "rgba") }?;
        // SAFETY: the same promise.
        let hitboxes = unsafe { array(hitboxes, hitbox_count, "hitboxes") }?;
        let hitboxes = Vec::from_iter(hitboxes.iter().map(rect));
        let (size, position) = ([bounds.width, bounds.height], [bounds.x, bounds.y]);
        Ok(builder.add_rgba_frame(size, rgba, position, &hitboxes)?.0)
    })
}

/// Adds an animation, and gives its number. After its last step, play jumps back to the step
/// `loop_start`. If that is `step_count`, it ends instead and holds its picture.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_art_add_animation(
    art: Option<&mut RetrocelArt>,
    name: *const c_char,
    steps: *const RetrocelArtStep,
    step_count: usize,
    loop_start: u32,
    out: Option<&mut MaybeUninit<u32>>,
) -> RetrocelStatus {
    answer(out, || {
        let builder = &mut given(art, "art")?.builder;
        // SAFETY: the caller's promise about strings.
        let name = unsafe { text(name, "name") }?;
        // SAFETY: the caller's promise about buffers.
        let steps = unsafe { array(steps, step_count, "steps") }?.iter();
        let steps =
            Vec::from_iter(steps.map(|it| (FrameIndex(it.frame), Ticks(it.duration.into()))));
        Ok(builder.add_animation(&name, &steps, loop_start)?.0)
    })
}

/// Makes the asset, which needs a frame. The builder is then empty, and still has to be freed.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_art_finish(
    art: Option<&mut RetrocelArt>,
    out: Option<&mut MaybeUninit<Option<Box<RetrocelAsset>>>>,
) -> RetrocelStatus {
    create(out, || {
        let art = given(art, "art")?;
        let built = std::mem::replace(art, RetrocelArt::new(art.rate, art.limits));
        Ok(RetrocelAsset::new(built.builder.finish()?))
    })
}
