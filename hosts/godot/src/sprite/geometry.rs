//! Hitboxes, joints, attachments and picking, in the node's own coordinates.

use duplicate::duplicate_item;
use godot::prelude::*;
use retrocel::glam::{Affine2, Vec2};
use retrocel::{Attachment, AttachmentKind, Hitbox, Joint};

use super::{RetrocelSprite2D, RetrocelSprite3D};

#[duplicate_item(Sprite; [RetrocelSprite2D]; [RetrocelSprite3D])]
#[godot_api(secondary)]
impl Sprite {
    /// Returns the rectangle that the current picture covers, in the node's own coordinates.
    #[func]
    fn get_rect(&mut self) -> Rect2 {
        let bounds = self.player().map(|player| player.bounds());
        bounds
            .map(|it| self.placement().rect(it))
            .unwrap_or_default()
    }

    /// Returns the current hitboxes. Each has `deals_damage`, `takes_damage` and a `rect` in the
    /// node's own coordinates. Where the game does not record a hitbox's kind, both flags are true.
    /// `RetrocelHitboxes2D` turns hitboxes into collision shapes.
    #[func]
    fn get_hitboxes(&mut self) -> Array<VarDictionary> {
        let placement = self.placement();
        let described = |hitbox: Hitbox| {
            vdict! {
                "rect" => placement.rect(hitbox.rect()),
                "deals_damage" => hitbox.deals_damage().unwrap_or(true),
                "takes_damage" => hitbox.takes_damage().unwrap_or(true),
            }
        };
        let player = self.player();
        let hitboxes = player.iter().flat_map(|player| player.hitboxes());
        hitboxes.map(described).collect()
    }

    /// Returns the joints of the item's skeleton, if it has one. Each has a `transform` in the
    /// node's own coordinates, and a `parent`, which is an index into this array or -1.
    #[func]
    fn get_joints(&mut self) -> Array<VarDictionary> {
        let to_node = self.placement().transform();
        let described = |joint: Joint| {
            vdict! {
                "transform" => to_node * transform2d(joint.transform),
                "parent" => joint.parent.map_or(-1, |parent| parent as i64),
            }
        };
        let player = self.player();
        let joints = player.iter().flat_map(|player| player.joints());
        joints.map(described).collect()
    }

    /// Returns the places where other things can be attached. To attach a child of this node, give
    /// it an attachment's `transform`.
    ///
    /// If `kind` is `point`, `joint` is the joint that the attachment follows. If `kind` is
    /// `weapon`, `weapon_type` is Disgaea's type: 1 is a fist, 2 a sword, 3 a spear, 4 a bow, 5 a
    /// gun, 6 an axe and 7 a staff. A number that does not apply is -1.
    #[func]
    fn get_attachments(&mut self) -> Array<VarDictionary> {
        let to_node = self.placement().transform();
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
                "transform" => to_node * transform2d(attachment.transform),
            }
        };
        let player = self.player();
        let attachments = player.iter().flat_map(|player| player.attachments());
        attachments.map(described).collect()
    }

    /// Returns the index of the topmost actor at a point in the node's own coordinates, such as
    /// `get_local_mouse_position()`. The result is -1 on a transparent pixel or a room's
    /// background.
    #[func]
    fn get_actor_at(&mut self, point: Vector2) -> i64 {
        let point = self.placement().transform().affine_inverse() * point;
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
