//! Functions that read the points to which a host can attach its own objects.

use std::mem::MaybeUninit;

use super::boundary::Failure;
use super::look::RetrocelTransform;
use super::player::RetrocelPlayer;
use super::state::read;
use super::status::RetrocelStatus;
use crate::AttachmentKind;

/// The kind of an attachment. Later versions may add kinds.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RetrocelAttachmentKind {
    /// A point of a skeleton, which follows the joint whose index is `value`.
    Point = 0,
    /// The pivot of a Disgaea weapon, whether or not one is held. `value` is the weapon's type: 1
    /// is a fist, 2 a sword, 3 a spear, 4 a bow, 5 a gun, 6 an axe and 7 a staff.
    Weapon = 1,
}

/// A point that moves with an animation, to which a host can attach its own object.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RetrocelAttachment {
    /// The transform from the attached object's own coordinates to the world. Its last two terms
    /// are the attachment's position.
    pub transform: RetrocelTransform,
    /// The kind of attachment, which decides what `value` means.
    pub kind: RetrocelAttachmentKind,
    /// The index of the joint, or the type of weapon.
    pub value: u32,
}

/// Gets one of the attachments that a player has at the current tick, which are in stored order.
/// Returns RETROCEL_STATUS_END if `index` is past the last attachment.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_attachment(
    player: Option<&RetrocelPlayer>,
    index: usize,
    out: Option<&mut MaybeUninit<RetrocelAttachment>>,
) -> RetrocelStatus {
    read(player, out, |player| {
        let attachment = player.attachments().nth(index).ok_or(Failure::End)?;
        let (kind, value) = match attachment.kind {
            AttachmentKind::Point(joint) => (RetrocelAttachmentKind::Point, joint as u32),
            AttachmentKind::Weapon(weapon) => (RetrocelAttachmentKind::Weapon, weapon.into()),
        };
        Ok(RetrocelAttachment {
            transform: attachment.transform.into(),
            kind,
            value,
        })
    })
}

/// Gets the transform from a joint's own coordinates to the world. Joints have the same indices as
/// in retrocel_player_joint().
/// Returns RETROCEL_STATUS_END if `index` is past the last joint.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_joint_transform(
    player: Option<&RetrocelPlayer>,
    index: usize,
    out: Option<&mut MaybeUninit<RetrocelTransform>>,
) -> RetrocelStatus {
    read(player, out, |player| {
        let joint = player.joints().nth(index).ok_or(Failure::End)?;
        Ok(joint.transform.into())
    })
}
