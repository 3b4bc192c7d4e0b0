//! Functions that fill a draw list, and read it for the host's own renderer.

use std::ffi::c_void;
use std::mem::MaybeUninit;

use super::asset::RetrocelImage;
use super::boundary::{Failure, Outcome, buffer, call, call_with_out, create, fill, non_null};
use super::player::RetrocelPlayer;
use super::state::RetrocelRect;
use super::status::RetrocelStatus;
use crate::{Blend, DrawList, Part};

/// A list of parts in paint order, with the last on top. The parts may come from any number of
/// players and games.
#[derive(Default)]
pub struct RetrocelList(pub(super) DrawList);

impl RetrocelList {
    fn part(&self, index: usize) -> Outcome<Part<'_>> {
        self.0.get(index).ok_or(Failure::End)
    }
}

/// A colour for each of the 256 indices. A palette never changes: palette cycling switches from one
/// palette to another.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RetrocelPalette {
    /// A key for a texture cache. No other image or palette in this process ever has the same id.
    pub id: u64,
    /// The colours, as 1,024 bytes: red, green, blue and straight alpha for each index.
    pub colors: *const u8,
}

/// How a part is blended with what is behind it. Blending works on the stored 8-bit values, with no
/// gamma conversion.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RetrocelBlend {
    /// The part covers what is behind it, in proportion to its alpha.
    Normal = 0,
    /// The part's colour, weighted by its alpha, is added to what is behind it. The brightest
    /// channel of that is added to the alpha behind.
    Additive = 1,
}

/// A rectangle of an image, with its palette and placement. The pointers in a part stay valid until
/// its list is cleared or freed.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RetrocelPart {
    /// The image from which the part is cut.
    pub image: RetrocelImage,
    /// The part's palette.
    pub palette: RetrocelPalette,
    /// The part's rectangle within the image.
    pub source: RetrocelRect,
    /// The transform t, which includes any flips. The point (u, v), measured from the corner of
    /// `source`, lands in the world at `(t[0] u + t[2] v + t[4], t[1] u + t[3] v + t[5])`.
    pub transform: [f32; 6],
    /// A world rectangle outside which the part paints nothing.
    pub bounds: RetrocelRect,
    /// The opacity, from 0 (invisible) to 256 (solid). It scales each colour's alpha.
    pub opacity: u32,
    /// How the part is blended with what is behind it.
    pub blend: RetrocelBlend,
}

/// Creates an empty draw list.
/// Fails only if an argument is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_list_new(
    out: Option<&mut MaybeUninit<Option<Box<RetrocelList>>>>,
) -> RetrocelStatus {
    create(out, || Ok(RetrocelList::default()))
}

/// Frees a draw list.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_list_free(list: Option<Box<RetrocelList>>) {
    drop(list);
}

/// Empties a draw list, and keeps its memory for the next display frame.
/// Fails only if an argument is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_list_clear(list: Option<&mut RetrocelList>) -> RetrocelStatus {
    call(|| non_null(list, "list").map(|list| list.0.clear()))
}

/// Adds a player's picture at its current tick to the top of a draw list.
/// Fails only if an argument is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_list_add(
    list: Option<&mut RetrocelList>,
    player: Option<&RetrocelPlayer>,
) -> RetrocelStatus {
    call(|| {
        let (list, player) = (non_null(list, "list")?, non_null(player, "player")?);
        player.0.draw(&mut list.0);
        Ok(())
    })
}

/// Adds a red outline of each of a player's hitboxes to the top of a draw list.
/// Fails only if an argument is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_list_add_hitboxes(
    list: Option<&mut RetrocelList>,
    player: Option<&RetrocelPlayer>,
) -> RetrocelStatus {
    call(|| {
        let (list, player) = (non_null(list, "list")?, non_null(player, "player")?);
        player.0.draw_hitboxes(&mut list.0);
        Ok(())
    })
}

/// Gets the number of parts in a draw list.
/// Fails only if an argument is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_list_part_count(
    list: Option<&RetrocelList>,
    out: Option<&mut MaybeUninit<usize>>,
) -> RetrocelStatus {
    call_with_out(out, || Ok(non_null(list, "list")?.0.parts().len()))
}

/// Gets one part of a draw list. Index 0 is painted first.
/// Returns RETROCEL_STATUS_END if `index` is past the last part.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_list_part(
    list: Option<&RetrocelList>,
    index: usize,
    out: Option<&mut MaybeUninit<RetrocelPart>>,
) -> RetrocelStatus {
    call_with_out(out, || {
        let part = non_null(list, "list")?.part(index)?;
        Ok(RetrocelPart {
            image: part.image().into(),
            palette: RetrocelPalette {
                id: part.palette().identity().into(),
                colors: part.palette().colors().as_flattened().as_ptr(),
            },
            source: part.source().into(),
            transform: part.transform().to_cols_array(),
            bounds: part.bounds().into(),
            opacity: part.opacity().in_256ths().into(),
            blend: match part.blend() {
                Blend::Normal => RetrocelBlend::Normal,
                Blend::Additive => RetrocelBlend::Additive,
            },
        })
    })
}

/// Gets whether a part's palette was made by a tint. Such a palette may be replaced in the next
/// display frame, so a cache should keep it only while it continues to be drawn.
/// Returns RETROCEL_STATUS_END if `index` is past the last part.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_list_part_palette_is_transient(
    list: Option<&RetrocelList>,
    index: usize,
    out: Option<&mut MaybeUninit<bool>>,
) -> RetrocelStatus {
    call_with_out(out, || {
        Ok(non_null(list, "list")?
            .part(index)?
            .palette()
            .is_transient())
    })
}

/// Writes one byte for each pixel of a part's whole image: 0 if the pixel is transparent, and 255
/// if it is drawn.
/// Returns RETROCEL_STATUS_END if `index` is past the last part. Fails with
/// RETROCEL_STATUS_ARGUMENT if `length` is less than the image's width * height.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_list_part_mask(
    list: Option<&RetrocelList>,
    index: usize,
    bytes: *mut c_void,
    length: usize,
) -> RetrocelStatus {
    call(|| {
        // SAFETY: The caller guarantees that each buffer is null or has its stated length.
        let bytes = unsafe { buffer(bytes, length, "bytes") }?;
        let mask = non_null(list, "list")?.part(index)?.image().mask();
        fill(
            bytes,
            mask.map(|drawn| u8::from(drawn) * u8::MAX),
            "an image",
        )
    })
}

/// Writes a part's whole image in the colours of its palette, for use as a texture. Each pixel is
/// red, green, blue and straight alpha, and one that is not drawn is all zeros.
/// Returns RETROCEL_STATUS_END if `index` is past the last part. Fails with
/// RETROCEL_STATUS_ARGUMENT if `length` is less than the image's width * height * 4.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_list_part_rgba(
    list: Option<&RetrocelList>,
    index: usize,
    bytes: *mut c_void,
    length: usize,
) -> RetrocelStatus {
    call(|| {
        // SAFETY: The caller guarantees that each buffer is null or has its stated length.
        let bytes = unsafe { buffer(bytes, length, "bytes") }?;
        let part = non_null(list, "list")?.part(index)?;
        let rgba = part.image().to_rgba(part.palette());
        fill(bytes, rgba.into_iter(), "an image")
    })
}
