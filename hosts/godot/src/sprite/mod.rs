//! The `RetrocelSprite2D` and `RetrocelSprite3D` nodes.
//!
//! The two play in the same way, so most modules here implement both under the name `Sprite`.
//! [`node_2d`] and [`node_3d`] hold what is specific to each, and [`canvas`] and [`quad`] draw
//! them.

mod canvas;
mod class;
mod clock;
mod controls;
mod geometry;
mod inspector;
mod lifecycle;
mod methods;
mod names;
mod node_2d;
mod node_3d;
mod playback;
mod properties;
mod quad;
mod queue;
mod saving;
mod seeking;
mod signals;

use std::cell::RefCell;
use std::rc::Rc;

use godot::prelude::*;

use crate::failure::Outcome;
use crate::game::RetrocelGame;
use class::sprite_class;
use lifecycle::Resume;
use playback::Playback;

sprite_class! {
    /// Plays a sprite, a room or a city from the user's own copy of a game.
    ///
    /// This node works like `AnimatedSprite2D`, but keeps the game's own tick rate at any frame
    /// rate. The node's position is the item's origin. Pixels stay indexed, and nodes that show the
    /// same item share its textures. When a material, a fade or a mask requires it, the node is
    /// drawn from a full-colour picture instead.
    struct RetrocelSprite2D: Node2D {}
}

sprite_class! {
    /// Plays a sprite from the user's own copy of a game in a 3D scene.
    ///
    /// This node has the members of `RetrocelSprite2D`, and is drawn like an `AnimatedSprite3D`.
    /// The node's position is the item's origin. Rectangles and joints are measured in pixels from
    /// that origin, with y down.
    struct RetrocelSprite3D: Node3D {
        /// Multiplies the sprite's colours.
        #[export]
        #[var(set)]
        #[init(val = Color::WHITE)]
        modulate: Color,

        /// The side of one pixel in the world.
        #[export(range = (0.0001, 128.0, 0.0001, suffix = "m"))]
        #[var(set)]
        #[init(val = 0.01)]
        pixel_size: f32,

        /// The axis that the sprite's front faces.
        #[export(enum = (X, Y, Z))]
        #[var(set)]
        #[init(val = 2)]
        axis: i32,

        /// Whether the sprite rotates about its origin to face the camera.
        #[export(enum = (Disabled, Enabled, YBillboard))]
        #[var(set)]
        billboard: i32,

        /// Whether transparent pixels show what is behind the sprite.
        #[export]
        #[var(set)]
        #[init(val = true)]
        transparent: bool,

        /// Whether lights affect the sprite.
        #[export]
        #[var(set)]
        shaded: bool,

        /// Whether the sprite can be seen from behind.
        #[export]
        #[var(set)]
        #[init(val = true)]
        double_sided: bool,

        /// Draws the sprite on top of objects that are in front of it.
        #[export]
        #[var(set)]
        no_depth_test: bool,

        /// Keeps the sprite the same size on the screen at any distance.
        #[export]
        #[var(set)]
        fixed_size: bool,

        /// How the sprite's alpha is written to the depth buffer. The sprite casts no shadow while
        /// this is disabled.
        #[export(enum = (Disabled, Discard, OpaquePrePass, AlphaHash))]
        #[var(set)]
        alpha_cut: i32,

        /// The alpha below which a pixel is discarded.
        #[export(range = (0.0, 1.0, 0.001))]
        #[var(set)]
        #[init(val = 0.5)]
        alpha_scissor_threshold: f32,

        /// How the texture is filtered. Unlike in `Sprite3D`, the default is nearest, which keeps
        /// pixels crisp.
        #[export(enum = (Nearest, Linear, NearestMipmap, LinearMipmap, NearestMipmapAnisotropic, LinearMipmapAnisotropic))]
        #[var(set)]
        texture_filter: i32,

        /// The drawing order among translucent objects. An object with a higher priority is drawn
        /// later.
        #[export(range = (-128.0, 127.0))]
        #[var(set)]
        render_priority: i32,

        /// How the sprite casts shadows.
        #[export(enum = (Off, On, DoubleSided, ShadowsOnly))]
        #[var(set)]
        #[init(val = 1)]
        cast_shadow: i32,

        /// The render layers that the sprite is on.
        #[export(flags_3d_render)]
        #[var(set)]
        #[init(val = 1)]
        layers: u32,

        /// The internal `Sprite3D` child that shows the picture.
        sprite_3d: Option<Gd<Node3D>>,
    }
}
