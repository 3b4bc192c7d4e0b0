//! Functions that build an asset from a host's own pictures.

use std::ffi::{c_char, c_void};
use std::mem::MaybeUninit;

use super::asset::RetrocelAsset;
use super::boundary::{Failure, Outcome, array, call_with_out, create, enum_value, non_null, text};
use super::list::RetrocelBlend;
use super::options::RetrocelOptions;
use super::render::RetrocelColor;
use super::state::RetrocelRect;
use super::status::RetrocelStatus;
use crate::{ArtBuilder, ArtPart, Blend, FrameIndex, Image, Limits, Opacity, Palette};
use crate::{Rect, TickRate, Ticks};

/// A builder that makes an asset from a host's own pictures. It copies everything that it is given.
/// Images, palettes, frames and animations are each numbered from 0, in the order in which they are
/// added.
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
            .blend(enum_value(part.blend, "RetrocelBlend", blends)?))
    }
}

/// A rectangle of an image, with its palette and its placement in a frame.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct RetrocelArtPart {
    /// The image's number, from retrocel_art_add_image().
    pub image: u32,
    /// The palette's number, from retrocel_art_add_palette().
    pub palette: u32,
    /// The rectangle of the image that shows.
    pub source: RetrocelRect,
    /// The x of the part's left edge, relative to the item's origin.
    pub x: i32,
    /// The y of the part's top edge, relative to the item's origin.
    pub y: i32,
    /// If not 0, the part is flipped from left to right in place.
    pub flip_x: i32,
    /// If not 0, the part is flipped from top to bottom in place.
    pub flip_y: i32,
    /// The opacity, from 0 (invisible) to 256 (solid).
    pub opacity: u32,
    /// The blend mode, which is a RetrocelBlend.
    pub blend: u32,
}

/// One entry of an animation: a frame, and how long it shows.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct RetrocelArtStep {
    /// The frame's number.
    pub frame: u32,
    /// The step's length in ticks, up to 65,535.
    pub duration: u32,
}

fn rect(rect: &RetrocelRect) -> Rect {
    Rect::new(rect.x, rect.y, rect.width, rect.height)
}

/// Creates a builder for an asset that ticks `rate_ticks` times in `rate_seconds` seconds.
/// `options` supplies the limits, and may be NULL. In the functions that add to a builder, an empty
/// array may be NULL.
/// Fails with RETROCEL_STATUS_ARGUMENT if either number is 0, or if `rate_seconds` is over
/// 1,000,000.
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

/// Adds an image of `length` palette indices, in rows from top to bottom, and sets `out` to its
/// number. Pixels with the index `transparent` are not drawn. Pass -1 to draw them all.
/// Fails with RETROCEL_STATUS_ARGUMENT if `length` is not width * height or `transparent` is not
/// from -1 to 255. Fails with RETROCEL_STATUS_LIMIT if a side is over 65,535 or there are more than
/// 2^30 pixels.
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
    call_with_out(out, || {
        let art = non_null(art, "art")?;
        // SAFETY: The caller guarantees that each buffer is null or has its stated length.
        let indices = unsafe { array(indices.cast::<u8>(), length, "indices") }?;
        let no_index = |_| Failure::argument(format_args!("{transparent} is no palette index"));
        let transparent = (transparent != -1).then(|| u8::try_from(transparent));
        let transparent = transparent.transpose().map_err(no_index)?;
        let image = Image::new(width, height, indices, transparent)?;
        art.images.push(image);
        Ok(art.images.len() as u32 - 1)
    })
}

/// Adds a palette of `count` colours with straight alpha, and sets `out` to its number. The
/// remaining indices are transparent.
/// Fails with RETROCEL_STATUS_ARGUMENT if `count` is over 256.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_art_add_palette(
    art: Option<&mut RetrocelArt>,
    colors: *const RetrocelColor,
    count: usize,
    out: Option<&mut MaybeUninit<u32>>,
) -> RetrocelStatus {
    call_with_out(out, || {
        let art = non_null(art, "art")?;
        if count > 256 {
            let problem = format_args!("a palette holds 256 colours, not {count}");
            return Err(Failure::argument(problem));
        }
        // SAFETY: The caller guarantees that each buffer is null or has its stated length.
        let colors = unsafe { array(colors, count, "colors") }?.iter();
        let colors = colors.map(|it| [it.red, it.green, it.blue, it.alpha]);
        art.palettes.push(Palette::new(colors));
        Ok(art.palettes.len() as u32 - 1)
    })
}

/// Adds a frame of parts, with the last on top, and sets `out` to its number. Hitboxes are relative
/// to the item's origin.
/// Fails with RETROCEL_STATUS_NOT_FOUND if a part's image or palette has not been added, with
/// RETROCEL_STATUS_ARGUMENT if its source leaves the image or its blend is unknown, and with
/// RETROCEL_STATUS_LIMIT if a limit would be exceeded.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_art_add_frame(
    art: Option<&mut RetrocelArt>,
    parts: *const RetrocelArtPart,
    part_count: usize,
    hitboxes: *const RetrocelRect,
    hitbox_count: usize,
    out: Option<&mut MaybeUninit<u32>>,
) -> RetrocelStatus {
    call_with_out(out, || {
        let art = non_null(art, "art")?;
        // SAFETY: The caller guarantees that each buffer is null or has its stated length.
        let parts = unsafe { array(parts, part_count, "parts") }?;
        // SAFETY: The caller guarantees that each buffer is null or has its stated length.
        let hitboxes = unsafe { array(hitboxes, hitbox_count, "hitboxes") }?;
        let parts = (0..).zip(parts).map(|(number, it)| art.part(number, it));
        let parts: Vec<_> = parts.collect::<Outcome<_>>()?;
        let hitboxes = Vec::from_iter(hitboxes.iter().map(rect));
        Ok(art.builder.add_frame(&parts, &hitboxes)?.0)
    })
}

/// Adds a frame from straight-alpha RGBA pixels that fill `bounds`, in rows from top to bottom, and
/// sets `out` to its number. The frame is drawn exactly, however many colours it has.
/// Fails with RETROCEL_STATUS_ARGUMENT unless `length` is four bytes for each pixel, and with
/// RETROCEL_STATUS_LIMIT if a limit would be exceeded.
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
    call_with_out(out, || {
        let (builder, bounds) = (
            &mut non_null(art, "art")?.builder,
            non_null(bounds, "bounds")?,
        );
        // SAFETY: The caller guarantees that each buffer is null or has its stated length.
        let rgba = unsafe { array(rgba.cast::<u8>(), length, "rgba") }?;
        // SAFETY: The caller guarantees that each buffer is null or has its stated length.
        let hitboxes = unsafe { array(hitboxes, hitbox_count, "hitboxes") }?;
        let hitboxes = Vec::from_iter(hitboxes.iter().map(rect));
        let (size, position) = ([bounds.width, bounds.height], [bounds.x, bounds.y]);
        Ok(builder.add_rgba_frame(size, rgba, position, &hitboxes)?.0)
    })
}

/// Adds an animation, and sets `out` to its number. After the last step, play jumps back to the
/// step `loop_start`. If `loop_start` equals `step_count`, the animation ends instead and holds its
/// last picture.
/// Fails with RETROCEL_STATUS_NOT_FOUND if a step's frame has not been added, with
/// RETROCEL_STATUS_ARGUMENT if `loop_start` is over `step_count`, and with RETROCEL_STATUS_LIMIT if
/// a limit would be exceeded.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_art_add_animation(
    art: Option<&mut RetrocelArt>,
    name: *const c_char,
    steps: *const RetrocelArtStep,
    step_count: usize,
    loop_start: u32,
    out: Option<&mut MaybeUninit<u32>>,
) -> RetrocelStatus {
    call_with_out(out, || {
        let builder = &mut non_null(art, "art")?.builder;
        // SAFETY: The caller guarantees that each string is null or ends in a zero byte.
        let name = unsafe { text(name, "name") }?;
        // SAFETY: The caller guarantees that each buffer is null or has its stated length.
        let steps = unsafe { array(steps, step_count, "steps") }?.iter();
        let steps =
            Vec::from_iter(steps.map(|it| (FrameIndex(it.frame), Ticks(it.duration.into()))));
        Ok(builder.add_animation(&name, &steps, loop_start)?.0)
    })
}

/// Creates the asset. The builder is then empty, and must still be freed.
/// Fails with RETROCEL_STATUS_ARGUMENT if no frame has been added.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_art_finish(
    art: Option<&mut RetrocelArt>,
    out: Option<&mut MaybeUninit<Option<Box<RetrocelAsset>>>>,
) -> RetrocelStatus {
    create(out, || {
        let art = non_null(art, "art")?;
        let built = std::mem::replace(art, RetrocelArt::new(art.rate, art.limits));
        Ok(RetrocelAsset::new(built.builder.finish()?))
    })
}
