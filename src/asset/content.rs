//! What an asset is, which decides how it plays.

use std::sync::Weak;

use glam::IVec2;

use super::alfred::RoomLayout;
use super::animation::Animation;
use super::frame::DerivedFrame;
use super::index::{AnimationIndex, FrameIndex, StepIndex};
use super::skeleton::Skeleton;

/// What an [`Asset`](crate::Asset) is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AssetKind {
    /// Each step of its animations shows one stored frame.
    Sprite,
    /// Its animations pose a skeleton, whose joints show its frames.
    Skeleton,
    /// It is a room of Alfred Pelrock: a background, and an actor for each sprite.
    Room,
    /// It is one of those sprites alone. Its animations are the sprite's sequences.
    RoomSprite,
    /// Several actors play their own animations over a background, as in Alfred Pelrock's ending.
    Composite,
    /// It is a city of SimCity 2000, as one picture.
    City,
    /// A Castlevania player swings a weapon. They are its two actors, and it has no stored frames.
    Swing,
}

impl AssetKind {
    /// Returns its name in small letters, such as `room_sprite`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sprite => "sprite",
            Self::Skeleton => "skeleton",
            Self::Room => "room",
            Self::RoomSprite => "room_sprite",
            Self::Composite => "composite",
            Self::City => "city",
            Self::Swing => "swing",
        }
    }
}

/// What an asset has besides its frames and animations.
#[derive(Clone, Debug)]
pub(crate) enum Content {
    Sprite,
    /// The handle is alive while the [`City`](crate::City) that made it may share its images with a later asset.
    #[cfg_attr(not(feature = "gpu"), expect(dead_code))]
    City(Weak<()>),
    /// The animations' steps need no frames.
    Skeleton(Skeleton),
    /// The sprites' records drive playback, and the animations only describe them: one for each
    /// sequence of a lone sprite, or one without steps for a room.
    Room(RoomLayout),
    /// The asset's one animation needs no steps.
    Composite(Composite),
    /// It is a sprite, and these are drawn over its frames.
    AfterImages(StepPictures),
    /// The animations' steps need no frames.
    Swing(Swing),
}

impl Content {
    pub(super) fn kind(&self) -> AssetKind {
        match self {
            Self::Sprite | Self::AfterImages(_) => AssetKind::Sprite,
            Self::Swing(_) => AssetKind::Swing,
            Self::City(_) => AssetKind::City,
            Self::Skeleton(_) => AssetKind::Skeleton,
            Self::Room(room) if room.background.is_some() => AssetKind::Room,
            Self::Room(_) => AssetKind::RoomSprite,
            Self::Composite(_) => AssetKind::Composite,
        }
    }

    #[inline]
    pub(crate) fn step_pictures(&self) -> Option<&StepPictures> {
        match self {
            Self::AfterImages(pictures) | Self::Swing(Swing { pictures, .. }) => Some(pictures),
            _ => None,
        }
    }
}

/// Several animations that play at once over a background, each as an actor of its own.
#[derive(Clone, Debug)]
pub(crate) struct Composite {
    pub background: FrameIndex,
    /// In paint order, each with the place of its frames' origin.
    pub layers: Vec<(IVec2, Animation)>,
}

/// By animation and step, a picture for each of the step's first ticks. The last one stays.
pub(crate) type StepPictures = Vec<Vec<Vec<DerivedFrame>>>;

#[derive(Clone, Debug)]
pub(crate) struct Swing {
    pub pictures: StepPictures,
    /// By animation and step, the player and then the weapon.
    pub actors: Vec<Vec<[SwingActor; 2]>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SwingActor {
    /// These two count within the actor's own sprite.
    pub animation: AnimationIndex,
    pub step: StepIndex,
    pub position: IVec2,
    pub is_visible: bool,
    /// How many parts its frame has. The player's come first in each picture.
    pub part_count: usize,
}
