//! Filling a draw list, and reading it for a renderer of the host's own.

use std::ffi::c_void;
use std::mem::MaybeUninit;

use super::asset::RetrocelImage;
use super::boundary::{Failure, Outcome, answer, buffer, call, create, fill, given};
use super::player::RetrocelPlayer;
use super::state::RetrocelRect;
use super::status::RetrocelStatus;
use crate::{Blend, DrawList, Part};

/// A draw list: parts in paint order, the last on top, from any number of players and games.
#[derive(Default)]
pub struct RetrocelList(pub(super) DrawList);

impl RetrocelList {
    fn part(&self, index: usize) -> Outcome<Part<'_>> {
        self.0.get(index).ok_or(Failure::End)
    }
}

/// A colour for each of the 256 indices. It never changes: palette cycling goes from one to another.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RetrocelPalette {
    /// A key for a texture cache: no other image or palette of this process ever has it.
    pub id: u64,
    /// 1,024 bytes: red, green, blue and straight alpha for each index.
    pub colors: *const u8,
}

/// How a part combines with what is behind it, on stored 8-bit values with no gamma step.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RetrocelBlend {
    /// It covers what is behind, as far as its alpha goes.
    Normal = 0,
    /// It adds its colour, weighted by alpha, and adds that alpha too.
    Additive = 1,
}

/// A rectangle of an image, its colours, and where and how it is painted.
/// Its pointers last until its list is cleared or freed.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RetrocelPart {
    /// The image it is cut from.
    pub image: RetrocelImage,
    /// Its colours.
    pub palette: RetrocelPalette,
    /// Its rectangle, which lies within the image.
    pub source: RetrocelRect,
    /// With these as t, the point (u, v) from the corner of `source` lands in the world at
    /// `(t[0] u + t[2] v + t[4], t[1] u + t[3] v + t[5])`. Flips are included.
    pub transform: [f32; 6],
    /// A rectangle of the world outside which it paints nothing.
    pub bounds: RetrocelRect,
    /// From 0, invisible, to 256, solid. It multiplies each colour's alpha.
    pub opacity: u32,
    /// How it combines with what is behind.
    pub blend: RetrocelBlend,
}

/// Makes an empty draw list.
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

/// Empties a draw list for the next frame, keeping its memory.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_list_clear(list: Option<&mut RetrocelList>) -> RetrocelStatus {
    call(|| given(list, "list").map(|list| list.0.clear()))
}

/// Adds a player's picture at this tick on top.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_list_add(
    list: Option<&mut RetrocelList>,
    player: Option<&RetrocelPlayer>,
) -> RetrocelStatus {
    call(|| {
        let (list, player) = (given(list, "list")?, given(player, "player")?);
        player.0.draw(&mut list.0);
        Ok(())
    })
}

/// Adds a red outline of each of a player's hitboxes on top.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_list_add_hitboxes(
    list: Option<&mut RetrocelList>,
    player: Option<&RetrocelPlayer>,
) -> RetrocelStatus {
    call(|| {
        let (list, player) = (given(list, "list")?, given(player, "player")?);
        player.0.draw_hitboxes(&mut list.0);
        Ok(())
    })
}

/// Counts the parts of a draw list.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_list_part_count(
    list: Option<&RetrocelList>,
    out: Option<&mut MaybeUninit<usize>>,
) -> RetrocelStatus {
    answer(out, || Ok(given(list, "list")?.0.parts().len()))
}

/// Lists the parts of a draw list, first painted first.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_list_part(
    list: Option<&RetrocelList>,
    index: usize,
    out: Option<&mut MaybeUninit<RetrocelPart>>,
) -> RetrocelStatus {
    answer(out, || {
        let part = given(list, "list")?.part(index)?;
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

/// Says whether a tint made a part's palette. The next frame may bring another in its place, so a
/// cache should keep it only for as long as it goes on being drawn.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_list_part_palette_is_transient(
    list: Option<&RetrocelList>,
    index: usize,
    out: Option<&mut MaybeUninit<bool>>,
) -> RetrocelStatus {
    answer(out, || {
        Ok(given(list, "list")?.part(index)?.palette().is_transient())
    })
}

/// Writes a byte for each pixel of a part's whole image: 0 for a hole, and 255 for one that is drawn.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_list_part_mask(
    list: Option<&RetrocelList>,
    index: usize,
    bytes: *mut c_void,
    length: usize,
) -> RetrocelStatus {
    call(|| {
        // SAFETY: the caller's promise about buffers.
        let bytes = unsafe { buffer(bytes, length, "bytes") }?;
        let mask = given(list, "list")?.part(index)?.image().mask();
        fill(
            bytes,
            mask.map(|drawn| u8::from(drawn) * u8::MAX),
            "an image",
        )
    })
}

/// Writes a part's whole image in its palette, for a texture: red, green, blue and straight alpha
/// for each pixel, with holes all zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_list_part_rgba(
    list: Option<&RetrocelList>,
    index: usize,
    bytes: *mut c_void,
    length: usize,
) -> RetrocelStatus {
    call(|| {
        // SAFETY: the caller's promise about buffers.
        let bytes = unsafe { buffer(bytes, length, "bytes") }?;
        let part = given(list, "list")?.part(index)?;
        let rgba = part.image().to_rgba(part.palette());
        fill(bytes, rgba.into_iter(), "an image")
    })
}
