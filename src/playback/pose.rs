//! Interpolates a skeleton between one pose and the next.

use glam::{Affine2, DAffine2, DVec2, Vec2};

use crate::asset::{
    Animation, AttachmentKind, Frame, Hitbox, JointBox, JointPoint, JointPose, Skeleton,
};
use crate::geometry::{Rect, Turns};

use super::timeline::Cursor;

const FULL_TURN: f64 = 65536.0;

/// The position and angle of each joint. This is an array so that drawing does not allocate.
type Places = [(DVec2, Turns); Skeleton::MAX_JOINTS];

/// A joint of a posed skeleton, in world space.
#[doc(alias = "Bone")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Joint {
    /// The joint's position in the world, including fractions of a pixel.
    pub position: Vec2,
    /// The parent's index in [`Player::joints`](crate::Player::joints), or `None` for a root.
    pub parent: Option<usize>,
    /// The transform from the joint's own coordinates to the world. The joint's picture is drawn in
    /// those coordinates.
    pub transform: Affine2,
}

#[derive(Clone, Copy)]
pub(super) struct Pose<'a> {
    skeleton: &'a Skeleton,
    from: &'a [JointPose],
    to: &'a [JointPose],
    /// The progress between `from` and `to`, from 0 to 1.
    progress: f64,
}

impl<'a> Pose<'a> {
    /// Returns the pose at `cursor`. Each step moves *to* its own pose. The first step starts from
    /// the last step's pose, so the loop is seamless.
    pub(super) fn new(
        skeleton: &'a Skeleton,
        animation: &Animation,
        cursor: Cursor,
    ) -> Option<Self> {
        let keys = &skeleton.keys[cursor.animation().get()];
        let step = cursor.step()?.get();
        let pose_of = |step: usize| &skeleton.poses[usize::from(keys[step % keys.len()])][..];
        let ticks = animation.steps()[step].ticks;
        let to = pose_of(step);
        let from = if cursor.left == 0 {
            to
        } else {
            pose_of(step + keys.len() - 1)
        };
        Some(Self {
            skeleton,
            from,
            to,
            progress: f64::from(ticks - cursor.left) / f64::from(ticks),
        })
    }

    /// Returns every joint's position and angle. One pass is enough, because parents come before
    /// their children.
    fn places(&self) -> Places {
        let mut places = [(DVec2::ZERO, Turns(0.0)); Skeleton::MAX_JOINTS];
        for (joint, stored) in self.skeleton.joints.iter().enumerate() {
            let (from, to) = (self.from[joint], self.to[joint]);
            let turned = shortest_turn(from.angle, to.angle) * self.progress;
            let own_angle = Turns((f64::from(from.angle) + turned) / FULL_TURN);
            let Some(parent) = stored.parent else {
                places[joint] = (self.skeleton.origin.as_dvec2(), own_angle);
                continue;
            };
            let (anchor, parent_angle) = places[usize::from(parent)];
            let distance = f64::from(from.distance)
                + (f64::from(to.distance) - f64::from(from.distance)) * self.progress;
            let position = anchor + (parent_angle + stored.bearing).direction() * distance;
            places[joint] = match stored.inherits_angle {
                true => (position, own_angle + parent_angle),
                false => (position, own_angle),
            };
        }
        places
    }

    /// Returns the transform from a joint's coordinates to the item's.
    fn transform(&self, places: &Places, joint: usize) -> DAffine2 {
        let (position, angle) = places[joint];
        let mirror = self.skeleton.joints[joint].mirror;
        let signs = mirror.map(|mirrored| if mirrored { -1.0 } else { 1.0 });
        DAffine2::from_translation(position)
            * (angle.rotation() * DAffine2::from_scale(signs.into()))
    }

    /// Returns each joint's transform and its parent.
    pub(super) fn joints(self) -> impl Iterator<Item = (DAffine2, Option<usize>)> {
        let (places, joints) = (self.places(), self.skeleton.joints.iter().enumerate());
        joints.map(move |(joint, stored)| {
            (
                self.transform(&places, joint),
                stored.parent.map(usize::from),
            )
        })
    }

    /// Returns each point's transform, whose x axis points away from its joint.
    pub(super) fn points(self) -> impl Iterator<Item = (AttachmentKind, DAffine2)> {
        let places = self.places();
        self.skeleton.points.iter().map(move |point| {
            let (position, angle) = place_of(point, &places);
            (
                AttachmentKind::Point(point.joint.into()),
                DAffine2::from_translation(position) * angle.rotation(),
            )
        })
    }

    /// Returns each joint's picture in paint order, with the transform from its coordinates to the
    /// item's.
    pub(super) fn pictures(self) -> impl Iterator<Item = (&'a Frame, DAffine2)> {
        let places = self.places();
        self.skeleton
            .draw_order
            .iter()
            .map(|&joint| usize::from(joint))
            .filter_map(move |joint| {
                let picture = &self.skeleton.pictures[self.from[joint].picture?];
                Some((picture, self.transform(&places, joint)))
            })
    }

    pub(super) fn bounds(self) -> Rect {
        let around = |(picture, transform): (&Frame, DAffine2)| {
            let bounds = picture.bounds();
            let corner = DAffine2::from_translation(bounds.min().as_dvec2());
            Rect::covered_by(bounds.size().as_dvec2(), transform * corner)
        };
        let drawn = self
            .pictures()
            .filter(|(picture, _)| picture.part_count() > 0);
        drawn.map(around).fold(Rect::default(), Rect::union)
    }

    /// Returns the hitboxes, which follow their joints but do not rotate. Corners are rounded to
    /// the nearest pixel.
    pub(super) fn hitboxes(self) -> impl Iterator<Item = Hitbox> {
        let places = self.places();
        self.skeleton.hitboxes.iter().map(move |stored: &JointBox| {
            let (centre, _) = place_of(&stored.centre, &places);
            let corner = (centre - DVec2::from(stored.size.map(f64::from)) / 2.0 + 0.5)
                .floor()
                .as_ivec2();
            let rect = Rect::new(
                corner.x,
                corner.y,
                stored.size[0].into(),
                stored.size[1].into(),
            );
            Hitbox {
                rect,
                roles: Some((stored.deals_damage, stored.takes_damage)),
                actor: 0,
            }
        })
    }
}

fn place_of(point: &JointPoint, places: &Places) -> (DVec2, Turns) {
    let (position, angle) = places[usize::from(point.joint)];
    let angle = angle + point.bearing;
    (
        position + angle.direction() * f64::from(point.distance),
        angle,
    )
}

/// Returns the shortest rotation from one angle to another. Exactly half a turn goes through 0.
fn shortest_turn(from: u16, to: u16) -> f64 {
    let change = f64::from(to) - f64::from(from);
    if change.abs() >= FULL_TURN / 2.0 {
        change - FULL_TURN.copysign(change)
    } else {
        change
    }
}
