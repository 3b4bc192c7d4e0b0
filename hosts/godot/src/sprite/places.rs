//! Joints, attachments and picking, in the node's own coordinates.

use godot::prelude::*;
use retrocel::glam::{Affine2, Vec2};
use retrocel::{Attachment, AttachmentKind, Joint};

use super::RetrocelSprite2D;

#[godot_api(secondary)]
impl RetrocelSprite2D {
    /// The joints of its skeleton, if it has one. Each has a `transform` in the node's own coordinates,
    /// and the position of its `parent` in this array, or -1.
    #[func]
    fn get_joints(&mut self) -> Array<VarDictionary> {
        let described = |joint: Joint| {
            vdict! {
                "transform" => transform2d(joint.transform),
                "parent" => joint.parent.map_or(-1, |parent| parent as i64),
            }
        };
        let player = self.player();
        let joints = player.iter().flat_map(|player| player.joints());
        joints.map(described).collect()
    }

    /// The places to fasten things to. Give one's `transform` to a child of this node. Its `kind` is
    /// `point`, with the `joint` that it follows; or `weapon`, with Disgaea's `weapon_type`: 1 is a fist,
    /// 2 a sword, 3 a spear, 4 a bow, 5 a gun, 6 an axe and 7 a staff. A number that does not apply is -1.
    #[func]
    fn get_attachments(&mut self) -> Array<VarDictionary> {
        let described = |attachment: Attachment| {
            let (kind, joint, weapon_type) = match attachment.kind {
                AttachmentKind::Point(joint) => ("point", joint as i64, -1),
                AttachmentKind::Weapon(weapon_type) => ("weapon", -1, i64::from(weapon_type)),
                _ => ("other", -1, -1),
            };
            vdict! {
                "kind" => kind,
                "joint" => joint,
                "weapon_type" => weapon_type,
                "transform" => transform2d(attachment.transform),
            }
        };
        let player = self.player();
        let attachments = player.iter().flat_map(|player| player.attachments());
        attachments.map(described).collect()
    }

    /// The topmost actor that draws at a point in the node's own coordinates, such as
    /// `get_local_mouse_position()`. It is -1 on a clear pixel and on a room's background.
    #[func]
    fn get_actor_at(&mut self, point: Vector2) -> i64 {
        let pixel = Vec2::new(point.x, point.y).floor();
        self.player()
            .filter(|_| pixel.is_finite())
            .and_then(|player| player.actor_at(pixel.as_ivec2()))
            .map_or(-1, |actor| actor.0.into())
    }
}

fn transform2d(transform: Affine2) -> Transform2D {
    let [across, down, origin] = transform.to_cols_array_2d().map(Vector2::from_array);
    Transform2D::from_cols(across, down, origin)
}
