//! Joints, and the poses between which they move.

use glam::IVec2;

use super::frame::Frame;
use super::index::FrameIndex;
use crate::geometry::Turns;

/// A tree of joints. The builder checks every reference in it, so that posing cannot fail.
#[derive(Clone, Debug, Default)]
pub(crate) struct Skeleton {
    /// The position of the root joints.
    pub origin: IVec2,
    /// The joints, with parents before their children.
    pub joints: Vec<SkeletonJoint>,
    /// The state of each joint, indexed by pose and joint.
    pub poses: Vec<Vec<JointPose>>,
    /// The pose that each step moves *to*, indexed by animation and step.
    pub keys: Vec<Vec<u8>>,
    /// The indices of the joints in paint order.
    pub draw_order: Vec<u8>,
    pub hitboxes: Vec<JointBox>,
    pub points: Vec<JointPoint>,
    /// The pictures that joints show, each relative to its joint's origin.
    pub pictures: Vec<Frame>,
    /// The stored frame that each of `pictures` is made from.
    pub picture_frames: Vec<FrameIndex>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct SkeletonJoint {
    pub parent: Option<u8>,
    /// The angle to add to the parent's angle to get the direction from the parent to this joint.
    pub bearing: Turns,
    pub inherits_angle: bool,
    /// Whether the joint's picture is mirrored left to right, and whether top to bottom.
    pub mirror: [bool; 2],
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct JointPose {
    /// The joint's angle, in 65,536ths of a turn.
    pub angle: u16,
    pub distance: i8,
    /// An index into [`Skeleton::pictures`].
    pub picture: Option<usize>,
}

/// A point that follows a joint.
#[derive(Clone, Copy, Debug)]
pub(crate) struct JointPoint {
    pub joint: u8,
    /// The angle to add to the joint's angle to get the direction from the joint to the point.
    pub bearing: Turns,
    pub distance: u8,
}

/// A hitbox whose centre follows a joint.
#[derive(Clone, Copy, Debug)]
pub(crate) struct JointBox {
    pub centre: JointPoint,
    pub size: [u8; 2],
    pub deals_damage: bool,
    pub takes_damage: bool,
}

impl Skeleton {
    pub(crate) const MAX_JOINTS: usize = 256;

    /// Returns the stored frames that some joint shows in a pose of some animation.
    #[cfg(feature = "export")]
    pub(super) fn shown_frames(&self) -> impl Iterator<Item = FrameIndex> {
        let keyed: std::collections::BTreeSet<_> = self.keys.iter().flatten().collect();
        keyed.into_iter().flat_map(move |&pose| {
            let (pose, drawn) = (&self.poses[usize::from(pose)], self.draw_order.iter());
            let pictures = drawn.filter_map(move |&joint| pose[usize::from(joint)].picture);
            pictures.map(move |picture| self.picture_frames[picture])
        })
    }

    /// Returns whether every reference is in range, given the number of steps in each animation.
    pub(super) fn is_valid(&self, step_counts: impl Iterator<Item = usize>) -> bool {
        let is_joint = |joint: u8| usize::from(joint) < self.joints.len();
        let is_picture = |pose: &JointPose| pose.picture.is_none_or(|n| n < self.pictures.len());
        let follows_parent =
            |(n, joint): (usize, &SkeletonJoint)| joint.parent.is_none_or(|p| usize::from(p) < n);
        self.joints.len() <= Self::MAX_JOINTS
            && self.picture_frames.len() == self.pictures.len()
            && self.joints.iter().enumerate().all(follows_parent)
            && self
                .poses
                .iter()
                .all(|pose| pose.len() == self.joints.len() && pose.iter().all(is_picture))
            && self.keys.iter().map(Vec::len).eq(step_counts)
            && self
                .keys
                .iter()
                .flatten()
                .all(|&pose| usize::from(pose) < self.poses.len())
            && self.draw_order.iter().all(|&joint| is_joint(joint))
            && self
                .hitboxes
                .iter()
                .all(|hitbox| is_joint(hitbox.centre.joint))
            && self.points.iter().all(|point| is_joint(point.joint))
    }
}
