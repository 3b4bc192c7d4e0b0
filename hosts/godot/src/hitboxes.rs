//! The `RetrocelHitboxes2D` node.

use godot::classes::Engine;
use godot::classes::notify::CanvasItemNotification;
use godot::prelude::*;
use retrocel::Hitbox;

use crate::render::instance_of;
use crate::sprite::RetrocelSprite2D;

#[derive(GodotConvert, Var, Export, Clone, Copy, Default)]
#[godot(via = i64)]
pub enum Kind {
    #[default]
    All,
    DealingDamage,
    TakingDamage,
}

/// Collision shapes that follow a sprite's hitboxes.
///
/// Add this node to an `Area2D` or a physics body, as you would a `CollisionShape2D`, and set
/// `sprite`. In each physics frame, the node gives its parent a rectangle for each hitbox, wherever
/// the sprite is.
#[derive(GodotClass)]
#[class(tool, init, base = Node2D)]
pub struct RetrocelHitboxes2D {
    /// The sprite whose hitboxes are followed.
    #[export]
    #[var(get, set)]
    sprite: PhantomVar<Option<Gd<RetrocelSprite2D>>>,

    /// Which hitboxes get shapes: 0 for all, 1 for those that deal damage, and 2 for those that
    /// take damage. Only a jointed enemy's hitboxes record their kind. Any other hitbox counts as
    /// both.
    #[export]
    kind: Kind,

    /// Disables all of the node's shapes.
    #[export]
    disabled: bool,

    /// The sprite may be freed at any time, so only its id is kept.
    sprite_id: Option<InstanceId>,
    /// A pool of shapes, as large as the greatest number of hitboxes so far.
    shapes: Vec<Shape>,
    base: Base<Node2D>,
}

/// A rectangle shape in the parent, which has a shape owner to itself.
struct Shape {
    owner: i64,
    resource: Gd<Resource>,
    /// The shape's size and its centre in the parent, or `None` while it is disabled.
    placed: Option<(Vector2, Transform2D)>,
}

#[godot_api]
impl INode2D for RetrocelHitboxes2D {
    fn on_notification(&mut self, what: CanvasItemNotification) {
        match what {
            CanvasItemNotification::ENTER_TREE => {
                // The editor warns about a body that has no shape.
                self.make_shapes(1);
                (self.base_mut())
                    .set_physics_process_internal(!Engine::singleton().is_editor_hint());
            }
            CanvasItemNotification::INTERNAL_PHYSICS_PROCESS => self.follow(),
            CanvasItemNotification::EXIT_TREE => self.remove_shapes(),
            _ => {}
        }
    }

    fn get_configuration_warnings(&self) -> PackedStringArray {
        let warning = self
            .body()
            .is_none()
            .then(|| "It has to be a child of an Area2D or a physics body.".into());
        warning.into_iter().collect()
    }
}

#[godot_api]
impl RetrocelHitboxes2D {
    #[func]
    fn get_sprite(&self) -> Option<Gd<RetrocelSprite2D>> {
        Gd::try_from_instance_id(self.sprite_id?).ok()
    }

    #[func]
    fn set_sprite(&mut self, sprite: Option<Gd<RetrocelSprite2D>>) {
        self.sprite_id = sprite.map(|sprite| sprite.instance_id());
    }

    fn body(&self) -> Option<Gd<Node2D>> {
        let parent = self
            .base()
            .get_parent()
            .filter(|parent| parent.is_class("CollisionObject2D"));
        parent?.try_cast().ok()
    }

    /// Adds disabled shapes until there are at least `count`.
    fn make_shapes(&mut self, count: usize) {
        let Some(mut body) = self.body() else { return };
        while self.shapes.len() < count {
            let owner: i64 = body.call("create_shape_owner", vslice![self.to_gd()]).to();
            let resource: Gd<Resource> = instance_of("RectangleShape2D");
            body.call("shape_owner_set_disabled", vslice![owner, true]);
            body.call("shape_owner_add_shape", vslice![owner, resource]);
            self.shapes.push(Shape {
                owner,
                resource,
                placed: None,
            });
        }
    }

    fn follow(&mut self) {
        let Some(mut body) = self.body() else { return };
        let wanted = self.wanted(&body);
        self.make_shapes(wanted.len());
        for (position, shape) in self.shapes.iter_mut().enumerate() {
            let place = wanted.get(position).copied();
            if std::mem::replace(&mut shape.placed, place) != place {
                body.call(
                    "shape_owner_set_disabled",
                    vslice![shape.owner, place.is_none()],
                );
                if let Some((size, center)) = place {
                    shape.resource.set("size", &size.to_variant());
                    body.call("shape_owner_set_transform", vslice![shape.owner, center]);
                }
            }
        }
    }

    fn wanted(&self, body: &Gd<Node2D>) -> Vec<(Vector2, Transform2D)> {
        let Some(mut sprite) = self
            .get_sprite()
            .filter(|it| !self.disabled && it.is_inside_tree())
        else {
            return Vec::new();
        };
        let to_body = body.get_global_transform().affine_inverse() * sprite.get_global_transform();
        let is_wanted = |hitbox: &Hitbox| {
            let answer = match self.kind {
                Kind::All => None,
                Kind::DealingDamage => hitbox.deals_damage(),
                Kind::TakingDamage => hitbox.takes_damage(),
            };
            answer != Some(false) && !hitbox.rect().is_empty()
        };
        let mut sprite = sprite.bind_mut();
        let (placement, player) = (sprite.placement(), sprite.player());
        let hitboxes = player.iter().flat_map(|player| player.hitboxes());
        let rects = hitboxes
            .filter(is_wanted)
            .map(|hitbox| placement.rect(hitbox.rect()));
        rects
            .map(|rect| (rect.size, to_body.translated_local(rect.center())))
            .collect()
    }

    fn remove_shapes(&mut self) {
        let Some(mut body) = self.body() else { return };
        for shape in std::mem::take(&mut self.shapes) {
            body.call("remove_shape_owner", vslice![shape.owner]);
        }
    }
}
