//! What an asset is, which decides how it plays.

use glam::IVec2;

use super::alfred::RoomLayout;
use super::animation::Animation;
use super::index::FrameIndex;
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
        }
    }
}

/// What an asset has besides its frames and animations.
#[derive(Clone, Debug)]
pub(crate) enum Content {
    Sprite,
    City,
    /// The animations' steps need no frames.
    Skeleton(Skeleton),
    /// The sprites' records drive playback, and the animations only describe them: one for each
    /// sequence of a lone sprite, or one without steps for a room.
    Room(RoomLayout),
    /// The asset's one animation needs no steps.
    Composite(Composite),
}

impl Content {
    pub(super) fn kind(&self) -> AssetKind {
        match self {
            Self::Sprite => AssetKind::Sprite,
            Self::City => AssetKind::City,
            Self::Skeleton(_) => AssetKind::Skeleton,
            Self::Room(room) if room.background.is_some() => AssetKind::Room,
            Self::Room(_) => AssetKind::RoomSprite,
            Self::Composite(_) => AssetKind::Composite,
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
