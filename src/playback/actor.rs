//! What a player's actors are doing at this tick.

use glam::{DAffine2, IVec2, IVec3};

use super::composite;
use super::player::{Motion, Player};
use super::pose::{Joint, Pose};
use super::timeline::Cursor;
use crate::asset::{
    AnimationIndex, Attachment, Frame, FrameIndex, Hitbox, Palette, SpriteRecord, StepIndex,
};
use crate::time::Ticks;

/// The state of one thing that animates. An item has one, except a room, which has its sprites,
/// and the ending of Alfred Pelrock, which has its moving parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Actor {
    /// Its position in [`Asset::animations`](crate::Asset::animations). In a room it is the sprite's
    /// own sequence instead, and in a composite it is 0; the asset lists the steps of neither.
    pub animation: AnimationIndex,
    /// Its step within that animation or sequence.
    pub step: StepIndex,
    /// The stored frame that goes with the step. `None` if there is none, as for a skeleton.
    pub frame: Option<FrameIndex>,
    /// The game's own values, whatever the player's position and mirroring: a step's offset, or a
    /// sprite's place on the game's screen and its depth.
    pub position: IVec3,
    /// False for a hidden sprite.
    pub visible: bool,
    /// Where that frame's origin is in the world.
    pub origin: IVec2,
    /// The fields of an Alfred Pelrock sprite.
    pub record: Option<SpriteRecord>,
}

impl Actor {
    /// Returns how far it has moved in the one tick since it stood at `earlier`.
    #[cfg(feature = "export")]
    pub(crate) fn step_from(&self, earlier: IVec3) -> IVec3 {
        let step = self.position.wrapping_sub(earlier);
        if self.record.is_none() {
            return step;
        }
        // Hiding and timer set the depth, which is no movement.
        let stays_visible = self.visible && earlier.z != i32::from(SpriteRecord::HIDDEN);
        let depth = if stays_visible { step.z as i8 } else { 0 };
        // A record's place wraps round at 16 bits, and its depth at 8.
        IVec3::new((step.x as i16).into(), (step.y as i16).into(), depth.into())
    }
}

impl Player {
    /// Its actors, in stored order.
    pub fn actors(&self) -> impl ExactSizeIterator<Item = Actor> {
        let count = match self.motion() {
            Motion::Timeline(_) => 1,
            Motion::Room(_, room) => room.sprites.len(),
            Motion::Composite(_, cursors) => cursors.len(),
        };
        (0..count).map(|position| self.actor(position))
    }

    fn actor(&self, position: usize) -> Actor {
        match self.motion() {
            Motion::Timeline(cursor) => {
                let (frame, offset) = self.single_frame().unzip();
                let offset = offset.unwrap_or(self.step_offset(cursor));
                Actor {
                    animation: cursor.animation(),
                    step: cursor.step().unwrap_or_default(),
                    frame,
                    position: offset.extend(0),
                    visible: true,
                    origin: self.point_to_world(offset),
                    record: None,
                }
            }
            Motion::Composite(it, cursors) => {
                let layer = composite::layers(it, cursors).nth(position);
                let (place, cursor, frame) = layer.expect("each actor is a layer");
                Actor {
                    animation: cursor.animation(),
                    step: cursor.step().unwrap_or_default(),
                    frame,
                    position: place.extend(0),
                    visible: true,
                    origin: self.point_to_world(place),
                    record: None,
                }
            }
            Motion::Room(layout, room) => {
                let sprite = &room.sprites[position];
                let record = sprite.now.record;
                Actor {
                    animation: AnimationIndex(record.sequence.into()),
                    step: StepIndex(record.frame.into()),
                    frame: sprite.frame(&layout.sprites[position]),
                    position: record.position().extend(record.z.into()),
                    visible: !sprite.now.is_hidden(),
                    origin: self.point_to_world(record.position() - room.origin(layout)),
                    record: Some(record),
                }
            }
        }
    }

    /// The hitboxes that apply now, in world space and stored order.
    pub fn hitboxes(&self) -> impl Iterator<Item = Hitbox> {
        let of_frame = self.single_frame().into_iter().flat_map(|(frame, offset)| {
            let moved = move |hitbox: &Hitbox| Hitbox {
                rect: hitbox.rect.translated(offset),
                ..*hitbox
            };
            self.frame(frame).hitboxes().iter().map(moved)
        });
        let of_pose = if_any(self.pose().map(Pose::hitboxes));
        of_frame.chain(of_pose).map(|hitbox| Hitbox {
            rect: self.rect_to_world(hitbox.rect),
            ..hitbox
        })
    }

    /// The joints of its skeleton, if it has one, in world space and stored order.
    pub fn joints(&self) -> impl Iterator<Item = Joint> {
        let to_world = self.to_world();
        if_any(self.pose().map(Pose::joints)).map(move |(transform, parent)| {
            let transform = (to_world * transform).as_affine2();
            Joint {
                position: transform.translation,
                parent,
                transform,
            }
        })
    }

    /// Returns the places to fasten things to, in world space and stored order: a skeleton's points,
    /// or where this frame of a Disgaea sprite holds each type of weapon.
    pub fn attachments(&self) -> impl Iterator<Item = Attachment> {
        let of_frame = self.single_frame().into_iter().flat_map(|(frame, offset)| {
            let shift = DAffine2::from_translation(offset.as_dvec2());
            let stored = self.frame(frame).attachments.iter();
            stored.map(move |it| (it.kind, shift * it.transform.as_daffine2()))
        });
        let (of_pose, to_world) = (if_any(self.pose().map(Pose::points)), self.to_world());
        of_frame
            .chain(of_pose)
            .map(move |(kind, transform)| Attachment {
                kind,
                transform: (to_world * transform).as_affine2(),
            })
    }

    /// Every palette of the asset, as it stands at this tick and in this variant.
    pub fn palettes(&self) -> impl Iterator<Item = &Palette> {
        self.asset.palettes(self.variant(), self.palette_tick())
    }

    #[inline]
    pub(super) fn palette_tick(&self) -> Ticks {
        if self.still().is_some() {
            Ticks(0)
        } else {
            self.tick
        }
    }

    #[inline]
    pub(super) fn frame(&self, frame: FrameIndex) -> &Frame {
        &self.asset.frames()[frame.get()]
    }

    /// The one stored frame that is the whole picture, and its offset, if there is such a frame.
    #[inline]
    pub(super) fn single_frame(&self) -> Option<(FrameIndex, IVec2)> {
        let cursor = match (self.still(), self.motion()) {
            (Some(frame), _) => return Some((frame, IVec2::ZERO)),
            (None, Motion::Room(..) | Motion::Composite(..)) => return None,
            (None, Motion::Timeline(cursor)) => cursor,
        };
        let Some(animation) = self.asset.animations().get(cursor.animation().get()) else {
            return self
                .asset
                .frames()
                .first()
                .map(|_| (FrameIndex(0), IVec2::ZERO));
        };
        let step = &animation.steps()[cursor.step()?.get()];
        Some((step.frame()?, step.offset()))
    }

    /// A step that names no frame keeps its offset.
    fn step_offset(&self, cursor: Cursor) -> IVec2 {
        cursor.step().map_or(IVec2::ZERO, |step| {
            self.asset.animations()[cursor.animation().get()].steps()[step.get()].offset()
        })
    }

    #[inline]
    pub(super) fn pose(&self) -> Option<Pose<'_>> {
        match (self.still(), self.motion()) {
            (None, Motion::Timeline(cursor)) => self.pose_at(cursor),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn pose_at(&self, cursor: Cursor) -> Option<Pose<'_>> {
        Pose::new(
            self.asset.skeleton()?,
            self.asset.animations().get(cursor.animation().get())?,
            cursor,
        )
    }
}

/// `flatten` would keep room for three of these iterators, and a pose's hold all of its joints.
fn if_any<T>(mut items: Option<impl Iterator<Item = T>>) -> impl Iterator<Item = T> {
    std::iter::from_fn(move || items.as_mut()?.next())
}
