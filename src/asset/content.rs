//! The kinds of asset, and the data that each kind needs for playback.

use std::sync::Weak;

use glam::IVec2;

use super::alfred::RoomLayout;
use super::animation::Animation;
use super::frame::DerivedFrame;
use super::index::{AnimationIndex, FrameIndex, StepIndex};
use super::skeleton::Skeleton;

/// The kind of an [`Asset`](crate::Asset), which decides how it plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AssetKind {
    /// A sprite, in which each step of an animation shows one stored frame.
    Sprite,
    /// A skeleton whose joints show the asset's frames. The animations pose the joints.
    Skeleton,
    /// An Alfred Pelrock room, which has a background and an actor for each sprite.
    Room,
    /// One sprite of an Alfred Pelrock room, on its own. The animations are the sprite's sequences.
    RoomSprite,
    /// Several actors that play their own animations over a background, as in Alfred Pelrock's
    /// ending.
    Composite,
    /// A SimCity 2000 city, as one picture.
    City,
    /// A Castlevania player character who swings a weapon. The character and the weapon are the two
    /// actors, and there are no stored frames.
    Swing,
}

impl AssetKind {
    /// Returns the kind's name in lowercase, such as `room_sprite`.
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

/// The data that an asset has besides its frames and animations.
#[derive(Clone, Debug)]
pub(crate) enum Content {
    Sprite,
    /// A city. The handle stays alive for as long as the [`City`](crate::City) that made this asset
    /// may share its images with a later one.
    #[cfg_attr(not(feature = "gpu"), expect(dead_code))]
    City(Weak<()>),
    /// A skeleton. The steps of the asset's animations need no frames.
    Skeleton(Skeleton),
    /// A room or a lone room sprite. The sprites' records drive playback, and the animations only
    /// describe them. A lone sprite has one animation for each sequence, and a room has one
    /// animation without steps.
    Room(RoomLayout),
    /// Layers over a background. The asset's one animation needs no steps.
    Composite(Composite),
    /// A sprite with after-images, which are drawn over its frames.
    AfterImages(StepPictures),
    /// A weapon swing. The steps of the asset's animations need no frames.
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
    /// The layers in paint order, each with the position of its frames' origin.
    pub layers: Vec<(IVec2, Animation)>,
}

/// Derived frames, indexed by animation, step and tick within the step. If a step lasts longer than
/// its list, the last frame is held.
pub(crate) type StepPictures = Vec<Vec<Vec<DerivedFrame>>>;

#[derive(Clone, Debug)]
pub(crate) struct Swing {
    pub pictures: StepPictures,
    /// The character and then the weapon, indexed by animation and step.
    pub actors: Vec<Vec<[SwingActor; 2]>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SwingActor {
    /// The animation within the actor's own sprite. `step` is a step of this animation.
    pub animation: AnimationIndex,
    pub step: StepIndex,
    pub position: IVec2,
    pub is_visible: bool,
    /// The number of parts in the actor's frame. In each picture, the character's parts come before
    /// the weapon's.
    pub part_count: usize,
}
