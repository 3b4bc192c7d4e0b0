//! Loading an item, and reading its animations.

use std::ffi::{CString, c_char};
use std::mem::MaybeUninit;

use super::boundary::{Failure, answer, create, given, text};
use super::game::{RetrocelGame, RetrocelWarning, Warnings};
use super::last_error::c_string;
use super::options::RetrocelOptions;
use super::status::RetrocelStatus;
use crate::{Animation, Asset, AssetKind, FrameIndex, Image, Mark};

/// One loaded item: its images, palettes, frames and animations. It never changes.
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

/// What an asset is. Later versions may add kinds.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RetrocelAssetKind {
    /// Each step of its animations shows one stored frame.
    Sprite = 0,
    /// Its animations pose a skeleton, whose joints show its frames.
    Skeleton = 1,
    /// It is a room of Alfred Pelrock: a background, and an actor for each sprite.
    Room = 2,
    /// It is one of those sprites alone. Its animations are the sprite's sequences.
    RoomSprite = 3,
    /// Several actors play their own animations over a background, as in Alfred Pelrock's ending.
    Composite = 4,
    /// It is a city of SimCity 2000, as one picture.
    City = 5,
    /// A Castlevania player swings a weapon. They are its two actors, and it has no stored frames.
    Swing = 6,
}

/// What an asset holds.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RetrocelAssetInfo {
    /// Its game ticks exactly this many times...
    pub rate_ticks: u32,
    /// ...in this many seconds.
    pub rate_seconds: u32,
    /// Its animations. Without any, a player holds the first frame.
    pub animation_count: u32,
    /// The animation to show first, where number 0 is only a placard.
    pub featured_animation: u32,
    /// Its stored frames.
    pub frame_count: u32,
    /// The images that its frames are cut from.
    pub image_count: u32,
    /// Its sets of colours; at least one.
    pub variant_count: u32,
}

/// A list of steps.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct RetrocelAnimation {
    /// The ticks from its start until it first jumps back.
    pub duration: u64,
    /// What it shows, such as "walk left"; empty where that is not known.
    pub name: *const c_char,
    /// The number by which the game asks for it, or -1 where that is its position.
    pub id: i32,
    /// Its steps, those of 0 ticks included.
    pub step_count: u32,
    /// The step to which that first jump goes.
    pub loop_start: u32,
}

/// What a step does to the order of play.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RetrocelMark {
    /// Nothing.
    None = 0,
    /// Later jumps come back here.
    LoopStart = 1,
    /// After this step, play jumps back.
    LoopEnd = 2,
    /// After this step, play jumps back until retrocel_player_release().
    Wait = 3,
}

/// One frame of an animation, and how long it shows.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RetrocelStep {
    /// Its ticks. A step of 0 is never seen.
    pub duration: u64,
    /// The stored frame, or -1 if it shows nothing or is a key of a skeleton.
    pub frame: i32,
    /// How far it shifts its frame to the right.
    pub offset_x: i32,
    /// How far it shifts its frame down.
    pub offset_y: i32,
    /// What it does to the order of play.
    pub mark: RetrocelMark,
}

/// A picture of 8-bit palette indices. retrocel_list_part_mask() tells which pixels are holes.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RetrocelImage {
    /// A key for a texture cache: no other image or palette of this process ever has it.
    pub id: u64,
    /// Pixels in a row.
    pub width: u32,
    /// Rows.
    pub height: u32,
    /// A byte for each pixel, in rows from the top with no gaps.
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

/// Loads the item with this name. `options` may be NULL, for those that the game was opened with;
/// otherwise they take their place.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_asset_load(
    game: Option<&RetrocelGame>,
    item: *const c_char,
    options: Option<&RetrocelOptions>,
    out: Option<&mut MaybeUninit<Option<Box<RetrocelAsset>>>>,
) -> RetrocelStatus {
    create(out, || {
        let game = &given(game, "game")?.game;
        // SAFETY: the caller's promise about strings.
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

/// Says what an asset is.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_asset_kind(
    asset: Option<&RetrocelAsset>,
    out: Option<&mut MaybeUninit<RetrocelAssetKind>>,
) -> RetrocelStatus {
    answer(out, || {
        Ok(match given(asset, "asset")?.asset.kind() {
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

/// Says what an asset holds.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_asset_info(
    asset: Option<&RetrocelAsset>,
    out: Option<&mut MaybeUninit<RetrocelAssetInfo>>,
) -> RetrocelStatus {
    answer(out, || {
        let asset = &given(asset, "asset")?.asset;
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

/// Lists what was skipped or guessed in loading an asset.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_asset_warning(
    asset: Option<&RetrocelAsset>,
    index: usize,
    out: Option<&mut MaybeUninit<RetrocelWarning>>,
) -> RetrocelStatus {
    answer(out, || given(asset, "asset")?.warnings.get(index))
}

/// Lists an asset's animations.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_asset_animation(
    asset: Option<&RetrocelAsset>,
    index: usize,
    out: Option<&mut MaybeUninit<RetrocelAnimation>>,
) -> RetrocelStatus {
    answer(out, || {
        let handle = given(asset, "asset")?;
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

/// Finds the position of the first animation that the game asks for by this `id`.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_asset_find_animation(
    asset: Option<&RetrocelAsset>,
    id: u32,
    out: Option<&mut MaybeUninit<u32>>,
) -> RetrocelStatus {
    answer(out, || {
        let asset = &given(asset, "asset")?.asset;
        let found = id
            .try_into()
            .ok()
            .and_then(|id| asset.animation_with_id(id));
        let absent = || Failure::not_found(format_args!("no animation has the id {id}"));
        Ok(found.ok_or_else(absent)?.0)
    })
}

/// Finds the position of the first animation with this name, in any letter case.
/// If there is none, the message gives the nearest names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_asset_animation_named(
    asset: Option<&RetrocelAsset>,
    name: *const c_char,
    out: Option<&mut MaybeUninit<u32>>,
) -> RetrocelStatus {
    answer(out, || {
        let asset = &given(asset, "asset")?.asset;
        // SAFETY: the caller's promise about strings.
        let name = unsafe { text(name, "name") }?;
        Ok(asset.require_animation(&name)?.0)
    })
}

/// Lists the steps of the animation at position `animation`.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_asset_step(
    asset: Option<&RetrocelAsset>,
    animation: u32,
    index: usize,
    out: Option<&mut MaybeUninit<RetrocelStep>>,
) -> RetrocelStatus {
    answer(out, || {
        let animations = given(asset, "asset")?.asset.animations();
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

/// Lists an asset's images, so that a host can tell which of its textures to drop with it.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_asset_image(
    asset: Option<&RetrocelAsset>,
    index: usize,
    out: Option<&mut MaybeUninit<RetrocelImage>>,
) -> RetrocelStatus {
    answer(out, || {
        let images = given(asset, "asset")?.asset.images();
        Ok(images.get(index).ok_or(Failure::End)?.into())
    })
}
