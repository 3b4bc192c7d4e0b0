//! The `RetrocelHitboxes2D` node.

use godot::classes::Engine;
use godot::classes::notify::CanvasItemNotification;
use godot::prelude::*;
use retrocel::Hitbox;

use crate::sprite::RetrocelSprite2D;
use crate::stock::instance_of;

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
/// Put it in an `Area2D` or a body, as you would a `CollisionShape2D`, and choose the sprite. In
/// each physics frame it gives its parent a rectangle for each hitbox, wherever the sprite is.
#[derive(GodotClass)]
#[class(tool, init, base = Node2D)]
pub struct RetrocelHitboxes2D {
    /// Whose hitboxes it follows.
    #[export]
    #[var(get, set)]
    sprite: PhantomVar<Option<Gd<RetrocelSprite2D>>>,

    /// 0 for all of them, 1 for those that deal damage, 2 for those that take it. Only a jointed
    /// enemy's hitboxes say which they are, and any other counts as both.
    #[export]
    kind: Kind,

    /// While this is on, it has no shapes.
    #[export]
    disabled: bool,

    /// The sprite may be freed at any time, so only its id is kept.
    sprite_id: Option<InstanceId>,
    /// One for each hitbox that there has been at once.
    shapes: Vec<Shape>,
    base: Base<Node2D>,
}

/// A rectangle that the parent has, under a shape owner of its own.
struct Shape {
    owner: i64,
    resource: Gd<Resource>,
    /// Its size and its centre in the parent, unless it is disabled.
    placed: Option<(Vector2, Transform2D)>,
}

#[godot_api]
impl INode2D for RetrocelHitboxes2D {
    fn on_notification(&mut self, what: CanvasItemNotification) {
        match what {
            CanvasItemNotification::ENTER_TREE => {
                // The editor warns of a body that has none.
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

    /// New ones are disabled.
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
                if let Some((size, centre)) = place {
                    shape.resource.set("size", &size.to_variant());
                    body.call("shape_owner_set_transform", vslice![shape.owner, centre]);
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
