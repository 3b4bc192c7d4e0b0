//! What a player's actors are doing at this tick.

use glam::{DAffine2, IVec2, IVec3};

use super::composite;
use super::player::{Player, StateRef};
use super::pose::{Joint, Pose};
use super::timeline::Cursor;
use crate::asset::{
    AnimationIndex, Attachment, Content, Frame, FrameIndex, Hitbox, Palette, SpriteRecord, Step,
    StepIndex, SwingActor,
};
use crate::time::Ticks;

/// The state of one of the independently animated things in a player.
///
/// Most items have one actor. A room has its sprites and then Alfred, a composite has its layers,
/// and a swing has the character and the weapon.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Actor {
    /// The actor's animation, as an index into [`Asset::animations`](crate::Asset::animations).
    ///
    /// In a room or a swing, this is the actor's own sequence or animation instead, and in a
    /// composite it is 0. In those three cases the asset does not list the steps.
    pub animation: AnimationIndex,
    /// The actor's step within that animation or sequence.
    pub step: StepIndex,
    /// The stored frame that the step shows, or `None` if there is none, as for a skeleton.
    pub frame: Option<FrameIndex>,
    /// The position in the game's own terms, which ignores the player's position and mirroring. It
    /// is a step's offset, or a sprite's position on the game's screen and its depth.
    pub position: IVec3,
    /// Whether the actor is shown. This is false for a hidden sprite.
    pub visible: bool,
    /// The position of the frame's origin in the world.
    pub origin: IVec2,
    /// The fields of an Alfred Pelrock sprite.
    pub record: Option<SpriteRecord>,
}

impl Actor {
    /// Returns how far the actor has moved since the previous tick, when it was at `earlier`.
    #[cfg(feature = "export")]
    pub(crate) fn step_from(&self, earlier: IVec3) -> IVec3 {
        let step = self.position.wrapping_sub(earlier);
        if self.record.is_none() {
            return step;
        }
        // Hiding and the wake timer both set the depth, which does not count as movement.
        let stays_visible = self.visible && earlier.z != i32::from(SpriteRecord::HIDDEN);
        let depth = if stays_visible { step.z as i8 } else { 0 };
        // A record's position wraps at 16 bits, and its depth at 8.
        IVec3::new((step.x as i16).into(), (step.y as i16).into(), depth.into())
    }
}

impl Player {
    /// Returns the state of each actor, in stored order.
    pub fn actors(&self) -> impl ExactSizeIterator<Item = Actor> {
        let count = match self.state() {
            StateRef::Timeline(_) => self.swing_actors().map_or(1, |actors| actors.len()),
            StateRef::Room(layout, room) => self.view(layout, room).actor_count(),
            StateRef::Composite(_, cursors) => cursors.len(),
        };
        (0..count).map(|position| self.actor(position))
    }

    pub(super) fn swing_actors(&self) -> Option<&[SwingActor; 2]> {
        let Content::Swing(swing) = self.asset.content() else {
            return None;
        };
        Some(&swing.actors[self.cursor.animation().get()][self.cursor.step()?.get()])
    }

    /// Returns the derived frame that is drawn over the step's own frame at this tick.
    #[inline]
    pub(super) fn step_picture(&self) -> Option<&Frame> {
        let pictures = self.asset.content().step_pictures()?;
        let spent = usize::from(self.step()?.ticks - self.cursor.left);
        let pictures = &pictures[self.cursor.animation().get()][self.cursor.step()?.get()];
        Some(
            self.asset
                .derived_frame(*pictures.get(spent).or(pictures.last())?),
        )
    }

    /// Returns the animation's current step, unless a still frame is shown instead.
    #[inline]
    fn step(&self) -> Option<&Step> {
        let step = self.cursor.step().filter(|_| self.still().is_none())?;
        Some(&self.asset.animations()[self.cursor.animation().get()].steps()[step.get()])
    }

    fn actor(&self, position: usize) -> Actor {
        if let Some(actor) = self.swing_actors().map(|actors| actors[position]) {
            return Actor {
                animation: actor.animation,
                step: actor.step,
                frame: None,
                position: actor.position.extend(0),
                visible: actor.is_visible,
                origin: self.point_to_world(actor.position),
                record: None,
            };
        }
        match self.state() {
            StateRef::Timeline(cursor) => {
                let (frame, offset) = self.single_frame().unzip();
                let offset = offset.or(self.step().map(Step::offset)).unwrap_or_default();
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
            StateRef::Composite(it, cursors) => {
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
            StateRef::Room(layout, room) => self.view(layout, room).actor(position),
        }
    }

    /// Returns the hitboxes that apply now, in world space and in stored order.
    pub fn hitboxes(&self) -> impl Iterator<Item = Hitbox> {
        let stored = self
            .single_frame()
            .filter(|_| self.step().is_none_or(|step| step.has_hitboxes));
        let stored = stored.map(|(frame, offset)| (self.frame(frame), offset));
        let frame = stored.or_else(|| Some((self.step_picture()?, IVec2::ZERO)));
        let of_frame = frame.into_iter().flat_map(|(frame, offset)| {
            let moved = move |hitbox: &Hitbox| Hitbox {
                rect: hitbox.rect.translated(offset),
                ..*hitbox
            };
            frame.hitboxes().iter().map(moved)
        });
        let of_pose = flatten_option(self.pose().map(Pose::hitboxes));
        of_frame.chain(of_pose).map(|hitbox| Hitbox {
            rect: self.rect_to_world(hitbox.rect),
            ..hitbox
        })
    }

    /// Returns the skeleton's joints, in world space and in stored order. An item without a
    /// skeleton has none.
    #[doc(alias = "bones")]
    pub fn joints(&self) -> impl Iterator<Item = Joint> {
        let to_world = self.to_world();
        flatten_option(self.pose().map(Pose::joints)).map(move |(transform, parent)| {
            let transform = (to_world * transform).as_affine2();
            Joint {
                position: transform.translation,
                parent,
                transform,
            }
        })
    }

    /// Returns the points to which things can be attached, in world space and in stored order.
    ///
    /// These are a skeleton's points, or the pivots at which the current frame of a Disgaea sprite
    /// holds each type of weapon.
    pub fn attachments(&self) -> impl Iterator<Item = Attachment> {
        let of_frame = self.single_frame().into_iter().flat_map(|(frame, offset)| {
            let shift = DAffine2::from_translation(offset.as_dvec2());
            let stored = self.frame(frame).attachments.iter();
            stored.map(move |it| (it.kind, shift * it.transform.as_daffine2()))
        });
        let (of_pose, to_world) = (
            flatten_option(self.pose().map(Pose::points)),
            self.to_world(),
        );
        of_frame
            .chain(of_pose)
            .map(move |(kind, transform)| Attachment {
                kind,
                transform: (to_world * transform).as_affine2(),
            })
    }

    /// Returns every palette of the asset, in the current variant and at the current tick.
    pub fn palettes(&self) -> impl Iterator<Item = &Palette> {
        self.asset.palettes(self.variant(), self.palette_tick())
    }

    #[inline]
    pub(crate) fn palette_tick(&self) -> Ticks {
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

    /// Returns the stored frame and its offset, if a single stored frame is the whole picture.
    #[inline]
    pub(super) fn single_frame(&self) -> Option<(FrameIndex, IVec2)> {
        let cursor = match (self.still(), self.state()) {
            (Some(frame), _) => return Some((frame, IVec2::ZERO)),
            (None, StateRef::Room(..) | StateRef::Composite(..)) => return None,
            (None, StateRef::Timeline(cursor)) => cursor,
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

    #[inline]
    pub(super) fn pose(&self) -> Option<Pose<'_>> {
        match (self.still(), self.state()) {
            (None, StateRef::Timeline(cursor)) => self.pose_at(cursor),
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

/// Flattens an optional iterator. `Iterator::flatten` would reserve room for three copies of it,
/// and a pose's iterator holds all of its joints.
fn flatten_option<T>(mut items: Option<impl Iterator<Item = T>>) -> impl Iterator<Item = T> {
    std::iter::from_fn(move || items.as_mut()?.next())
}
