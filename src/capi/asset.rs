//! Functions that load an item and read its animations.

use std::ffi::{CString, c_char};
use std::mem::MaybeUninit;

use super::boundary::{Failure, call_with_out, create, non_null, text};
use super::game::{RetrocelGame, RetrocelWarning, Warnings};
use super::last_error::c_string;
use super::options::RetrocelOptions;
use super::status::RetrocelStatus;
use crate::{Animation, Asset, AssetKind, FrameIndex, Image, Mark};

/// The loaded data of one item: its images, palettes, frames and animations. An asset never
/// changes.
pub struct RetrocelAsset {
    pub(super) asset: Asset,
    animation_names: Vec<CString>,
    warnings: Warnings,
}

impl RetrocelAsset {
    pub(super) fn new(asset: Asset) -> Self {
        let names = asset.animations().iter().map(Animation::name);
        Self {
            animation_names: names.map(c_string).collect(),
            warnings: Warnings::new(asset.warnings()),
            asset,
        }
    }
}

/// The kind of an asset. Later versions may add kinds.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RetrocelAssetKind {
    /// A sprite. Each step of its animations shows one stored frame.
    Sprite = 0,
    /// A skeleton. Its animations pose the joints, and the joints show its frames.
    Skeleton = 1,
    /// A room of Alfred Pelrock, which has a background and an actor for each sprite.
    Room = 2,
    /// One sprite of an Alfred Pelrock room. Its animations are the sprite's sequences.
    RoomSprite = 3,
    /// A scene in which several actors play their own animations over a background, such as Alfred
    /// Pelrock's ending.
    Composite = 4,
    /// A SimCity 2000 city, as one picture.
    City = 5,
    /// A Castlevania character swinging a weapon. The character and the weapon are its two actors.
    /// It has no stored frames.
    Swing = 6,
}

/// An asset's tick rate, and counts of what it holds.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RetrocelAssetInfo {
    /// The game ticks exactly `rate_ticks` times in `rate_seconds` seconds.
    pub rate_ticks: u32,
    /// The number of seconds that `rate_ticks` ticks take.
    pub rate_seconds: u32,
    /// The number of animations. If there are none, a player holds the first frame.
    pub animation_count: u32,
    /// The animation to show first. It differs from 0 where animation 0 is only a placard.
    pub featured_animation: u32,
    /// The number of stored frames.
    pub frame_count: u32,
    /// The number of images, from which the frames are cut.
    pub image_count: u32,
    /// The number of variants, which are alternative sets of colours. There is at least one.
    pub variant_count: u32,
}

/// An animation, which is a list of steps.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct RetrocelAnimation {
    /// The number of ticks from the animation's start until it first jumps back.
    pub duration: u64,
    /// The animation's name, such as "walk left". It is empty if the name is not known.
    pub name: *const c_char,
    /// The number by which the game asks for the animation, or -1 if the game uses its index.
    pub id: i32,
    /// The number of steps, including those of 0 ticks.
    pub step_count: u32,
    /// The step to which the animation first jumps back.
    pub loop_start: u32,
}

/// A step's effect on the order of play.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RetrocelMark {
    /// The step has no effect on the order.
    None = 0,
    /// Later jumps come back to this step.
    LoopStart = 1,
    /// After this step, play jumps back.
    LoopEnd = 2,
    /// After this step, play jumps back until retrocel_player_release().
    Wait = 3,
}

/// One entry of an animation: what shows, and for how long.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RetrocelStep {
    /// The step's length in ticks. A step of 0 ticks is never shown.
    pub duration: u64,
    /// The index of the stored frame, or -1 if the step shows nothing or is a skeleton's keyframe.
    pub frame: i32,
    /// The number of pixels by which the step shifts its frame to the right.
    pub offset_x: i32,
    /// The number of pixels by which the step shifts its frame down.
    pub offset_y: i32,
    /// The step's effect on the order of play.
    pub mark: RetrocelMark,
}

/// An image of 8-bit palette indices. retrocel_list_part_mask() tells which pixels are transparent.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RetrocelImage {
    /// A key for a texture cache. No other image or palette in this process ever has the same id.
    pub id: u64,
    /// The width in pixels.
    pub width: u32,
    /// The height in pixels.
    pub height: u32,
    /// One byte for each pixel, in rows from top to bottom with no padding.
    pub indices: *const u8,
}

impl From<&Image> for RetrocelImage {
    fn from(image: &Image) -> Self {
        Self {
            id: image.identity().into(),
            width: image.size().x,
            height: image.size().y,
            indices: image.indices().as_ptr(),
        }
    }
}

pub(super) fn frame_or_none(frame: Option<FrameIndex>) -> i32 {
    frame.map_or(-1, |frame| frame.0 as i32)
}

/// Loads the item with this name. If `options` is NULL, the options that the game was opened with
/// apply. Otherwise `options` replaces them.
/// Fails with RETROCEL_STATUS_NOT_FOUND if there is no such item. It also fails if the item is
/// damaged, lacks a file that it needs or exceeds a limit. Other items stay usable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_asset_load(
    game: Option<&RetrocelGame>,
    item: *const c_char,
    options: Option<&RetrocelOptions>,
    out: Option<&mut MaybeUninit<Option<Box<RetrocelAsset>>>>,
) -> RetrocelStatus {
    create(out, || {
        let game = &non_null(game, "game")?.game;
        // SAFETY: The caller guarantees that each string is null or ends in a zero byte.
        let item = unsafe { text(item, "item") }?;
        let options = options.map_or(game.options(), |handle| &handle.options);
        Ok(RetrocelAsset::new(game.load_with(&item, options)?))
    })
}

/// Frees an asset. Its players, and the lists that they drew into, stay usable.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_asset_free(asset: Option<Box<RetrocelAsset>>) {
    drop(asset);
}

/// Gets an asset's kind.
/// Fails only if an argument is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_asset_kind(
    asset: Option<&RetrocelAsset>,
    out: Option<&mut MaybeUninit<RetrocelAssetKind>>,
) -> RetrocelStatus {
    call_with_out(out, || {
        Ok(match non_null(asset, "asset")?.asset.kind() {
            AssetKind::Sprite => RetrocelAssetKind::Sprite,
            AssetKind::Skeleton => RetrocelAssetKind::Skeleton,
            AssetKind::Room => RetrocelAssetKind::Room,
            AssetKind::RoomSprite => RetrocelAssetKind::RoomSprite,
            AssetKind::Composite => RetrocelAssetKind::Composite,
            AssetKind::Swing => RetrocelAssetKind::Swing,
            AssetKind::City => RetrocelAssetKind::City,
        })
    })
}

/// Gets an asset's tick rate, and counts of what it holds.
/// Fails only if an argument is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_asset_info(
    asset: Option<&RetrocelAsset>,
    out: Option<&mut MaybeUninit<RetrocelAssetInfo>>,
) -> RetrocelStatus {
    call_with_out(out, || {
        let asset = &non_null(asset, "asset")?.asset;
        Ok(RetrocelAssetInfo {
            rate_ticks: asset.rate().ticks(),
            rate_seconds: asset.rate().seconds(),
            animation_count: asset.animations().len() as u32,
            featured_animation: asset.featured_animation().0,
            frame_count: asset.frames().len() as u32,
            image_count: asset.images().len() as u32,
            variant_count: asset.variant_count(),
        })
    })
}

/// Gets a warning about something that was skipped or guessed while the asset was loaded.
/// Returns RETROCEL_STATUS_END if `index` is past the last warning.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_asset_warning(
    asset: Option<&RetrocelAsset>,
    index: usize,
    out: Option<&mut MaybeUninit<RetrocelWarning>>,
) -> RetrocelStatus {
    call_with_out(out, || non_null(asset, "asset")?.warnings.get(index))
}

/// Gets one of an asset's animations.
/// Returns RETROCEL_STATUS_END if `index` is past the last animation.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_asset_animation(
    asset: Option<&RetrocelAsset>,
    index: usize,
    out: Option<&mut MaybeUninit<RetrocelAnimation>>,
) -> RetrocelStatus {
    call_with_out(out, || {
        let handle = non_null(asset, "asset")?;
        let animation = handle.asset.animations().get(index).ok_or(Failure::End)?;
        Ok(RetrocelAnimation {
            duration: animation.duration().0,
            name: handle.animation_names[index].as_ptr(),
            id: animation.id().map_or(-1, i32::from),
            step_count: animation.steps().len() as u32,
            loop_start: animation.loop_start().0,
        })
    })
}

/// Gets the index of the first animation that the game asks for by this `id`.
/// Fails with RETROCEL_STATUS_NOT_FOUND if no animation has the id.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_asset_find_animation(
    asset: Option<&RetrocelAsset>,
    id: u32,
    out: Option<&mut MaybeUninit<u32>>,
) -> RetrocelStatus {
    call_with_out(out, || {
        let asset = &non_null(asset, "asset")?.asset;
        let found = id
            .try_into()
            .ok()
            .and_then(|id| asset.animation_with_id(id));
        let absent = || Failure::not_found(format_args!("no animation has the id {id}"));
        Ok(found.ok_or_else(absent)?.0)
    })
}

/// Gets the index of the first animation with this name, ignoring letter case.
/// Fails with RETROCEL_STATUS_NOT_FOUND if there is none. The message then suggests similar names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_asset_animation_named(
    asset: Option<&RetrocelAsset>,
    name: *const c_char,
    out: Option<&mut MaybeUninit<u32>>,
) -> RetrocelStatus {
    call_with_out(out, || {
        let asset = &non_null(asset, "asset")?.asset;
        // SAFETY: The caller guarantees that each string is null or ends in a zero byte.
        let name = unsafe { text(name, "name") }?;
        Ok(asset.require_animation(&name)?.0)
    })
}

/// Gets one step of the animation whose index is `animation`.
/// Returns RETROCEL_STATUS_END if `index` is past the last step. Fails with
/// RETROCEL_STATUS_NOT_FOUND if there is no such animation.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_asset_step(
    asset: Option<&RetrocelAsset>,
    animation: u32,
    index: usize,
    out: Option<&mut MaybeUninit<RetrocelStep>>,
) -> RetrocelStatus {
    call_with_out(out, || {
        let animations = non_null(asset, "asset")?.asset.animations();
        let absent = || Failure::not_found(format_args!("there is no animation {animation}"));
        let animation = animations.get(animation as usize).ok_or_else(absent)?;
        let step = animation.steps().get(index).ok_or(Failure::End)?;
        Ok(RetrocelStep {
            duration: step.duration().0,
            frame: frame_or_none(step.frame()),
            offset_x: step.offset().x,
            offset_y: step.offset().y,
            mark: match step.mark() {
                None => RetrocelMark::None,
                Some(Mark::LoopStart) => RetrocelMark::LoopStart,
                Some(Mark::LoopEnd) => RetrocelMark::LoopEnd,
                Some(Mark::Wait) => RetrocelMark::Wait,
            },
        })
    })
}

/// Gets one of an asset's images. A host can list them to learn which textures to free along with
/// the asset.
/// Returns RETROCEL_STATUS_END if `index` is past the last image.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_asset_image(
    asset: Option<&RetrocelAsset>,
    index: usize,
    out: Option<&mut MaybeUninit<RetrocelImage>>,
) -> RetrocelStatus {
    call_with_out(out, || {
        let images = non_null(asset, "asset")?.asset.images();
        Ok(images.get(index).ok_or(Failure::End)?.into())
    })
}
