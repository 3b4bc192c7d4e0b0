//! Places to which a host fastens something else.

use std::mem::MaybeUninit;

use super::boundary::Failure;
use super::look::RetrocelTransform;
use super::player::RetrocelPlayer;
use super::state::read;
use super::status::RetrocelStatus;
use crate::AttachmentKind;

/// What an attachment is for. Later versions may add kinds.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RetrocelAttachmentKind {
    /// It is a point of a skeleton, which follows the joint `value`.
    Point = 0,
    /// It is the pivot of a Disgaea weapon of the type `value`, whether or not one is held: 1 is a
    /// fist, 2 a sword, 3 a spear, 4 a bow, 5 a gun, 6 an axe and 7 a staff.
    Weapon = 1,
}

/// A place that moves with an animation, for a host to fasten something to.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RetrocelAttachment {
    /// The way into the world for something that is drawn about its own origin.
    /// Its last two terms are the position.
    pub transform: RetrocelTransform,
    /// What the file keeps it for.
    pub kind: RetrocelAttachmentKind,
    /// The index of its joint, or its type of weapon.
    pub value: u32,
}

/// Lists the attachments that a player has now, in stored order.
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

/// Lists each joint's way into the world, in the order of retrocel_player_joint().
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
