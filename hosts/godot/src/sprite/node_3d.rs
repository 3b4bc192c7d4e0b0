//! The behaviour that is specific to `RetrocelSprite3D`.

use godot::classes::node::InternalMode;
use godot::classes::notify::Node3DNotification as Notification;
use godot::prelude::*;
use godot::register::info::PropertyInfo;

use super::RetrocelSprite3D;
use super::class::secondary_accessors;
use super::playback::Surface;
use super::quad::Quad;
use crate::placement::Placement;
use crate::render::instance_of;

#[godot_api]
impl INode3D for RetrocelSprite3D {
    fn on_notification(&mut self, what: Notification) {
        match what {
            Notification::ENTER_TREE => self.set_in_tree(true),
            Notification::EXIT_TREE => self.set_in_tree(false),
            Notification::VISIBILITY_CHANGED => self.redraw(),
            // The debugger's suspend and resume notifications arrive as `Unknown`.
            Notification::PAUSED
            | Notification::UNPAUSED
            | Notification::DISABLED
            | Notification::ENABLED
            | Notification::Unknown(_) => self.sync_clock(),
            _ => {}
        }
    }

    fn on_validate_property(&self, property: &mut PropertyInfo) {
        self.describe(property);
    }

    fn get_configuration_warnings(&self) -> PackedStringArray {
        self.load_failure()
    }
}

/// Declares setters that forward each property to the `Sprite3D`'s property of the same name.
macro_rules! forwarded_properties {
    ($($setter:ident($property:ident: $type:ty),)*) => {
        secondary_accessors!(__godot_RetrocelSprite3D_Funcs: $($setter)*);

        #[godot_api(secondary)]
        impl RetrocelSprite3D {
            $(
                #[func]
                pub(super) fn $setter(&mut self, value: $type) {
                    self.$property = value;
                    if let Some(child) = &mut self.sprite_3d {
                        child.set(stringify!($property), &value.to_variant());
                        self.redraw();
                    }
                }
            )*
        }

        impl RetrocelSprite3D {
            fn forward_properties_to(&self, child: &mut Gd<Node3D>) {
                $(child.set(stringify!($property), &self.$property.to_variant());)*
            }
        }
    };
}

forwarded_properties! {
    set_modulate(modulate: Color),
    set_pixel_size(pixel_size: f32),
    set_axis(axis: i32),
    set_billboard(billboard: i32),
    set_transparent(transparent: bool),
    set_shaded(shaded: bool),
    set_double_sided(double_sided: bool),
    set_no_depth_test(no_depth_test: bool),
    set_fixed_size(fixed_size: bool),
    set_alpha_cut(alpha_cut: i32),
    set_alpha_scissor_threshold(alpha_scissor_threshold: f32),
    set_texture_filter(texture_filter: i32),
    set_render_priority(render_priority: i32),
    set_cast_shadow(cast_shadow: i32),
    set_layers(layers: u32),
}

#[godot_api(secondary)]
impl RetrocelSprite3D {
    /// Returns the internal `Sprite3D` that shows the picture. Use it for a setting that this node
    /// lacks, such as `material_override`. Its `texture` changes with the picture, and a scene does
    /// not store the child.
    #[func]
    fn get_sprite_3d(&mut self) -> Gd<Node3D> {
        if let Some(child) = self.sprite_3d.clone() {
            return child;
        }
        let mut child: Gd<Node3D> = instance_of("Sprite3D");
        child.set("centered", &false.to_variant());
        self.forward_properties_to(&mut child);
        self.sprite_3d = Some(child.clone());
        self.base_mut()
            .add_child_ex(&child)
            .internal(InternalMode::FRONT)
            .done();
        child
    }
}

impl RetrocelSprite3D {
    pub(super) fn placement(&self) -> Placement {
        Placement {
            is_upside_down: self.flip_v,
            offset: Vector2::new(self.offset.x, -self.offset.y),
        }
    }

    pub(super) fn surface(&mut self) -> Surface {
        let child = self.get_sprite_3d();
        Surface::Quad(Quad::new(self.base().clone(), child))
    }

    pub(super) fn redraw(&mut self) {
        match (self.playback_if_loaded().cloned(), &mut self.sprite_3d) {
            (Some(playback), _) => playback.borrow_mut().draw(),
            (None, Some(child)) => child.set("texture", &Variant::nil()),
            (None, None) => {}
        }
    }
}
