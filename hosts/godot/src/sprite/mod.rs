//! The `RetrocelSprite2D` and `RetrocelSprite3D` nodes.
//!
//! They play alike, so most modules here serve both under the name `Sprite`. [`flat`] and [`spatial`] hold
//! what each has to itself, and [`canvas`] and [`quad`] draw them.

mod canvas;
mod class;
mod clock;
mod flat;
mod inspector;
mod life;
mod live;
mod methods;
mod names;
mod places;
mod playing;
mod properties;
mod quad;
mod queue;
mod saving;
mod seeking;
mod signals;
mod spatial;

use std::cell::RefCell;
use std::rc::Rc;

use godot::prelude::*;

use crate::failure::Outcome;
use crate::game::RetrocelGame;
use class::sprite_class;
use life::Resume;
use live::Live;

sprite_class! {
    /// Plays a sprite, a room or a city from a player's own game.
    ///
    /// It works like `AnimatedSprite2D`, but keeps the game's own tick rate at any frame rate. The
    /// node's position is the item's origin. Pixels stay indexed, and nodes that show the same item
    /// share its textures. For a material, a fade or a mask, it is drawn from a picture in colour.
    struct RetrocelSprite2D: Node2D {}
}

sprite_class! {
    /// Plays a sprite from a player's own game in a 3D scene.
    ///
    /// It has the members of `RetrocelSprite2D`, and is drawn as an `AnimatedSprite3D` is. The node's
    /// position is the item's origin. Rectangles and joints are in pixels from there, with y down.
    struct RetrocelSprite3D: Node3D {
        /// Multiplies its colours.
        #[export]
        #[var(set)]
        #[init(val = Color::WHITE)]
        modulate: Color,

        /// The side of one pixel in the world.
        #[export(range = (0.0001, 128.0, 0.0001, suffix = "m"))]
        #[var(set)]
        #[init(val = 0.01)]
        pixel_size: f32,

        /// The direction that its front faces.
        #[export(enum = (X, Y, Z))]
        #[var(set)]
        #[init(val = 2)]
        axis: i32,

        /// Whether it turns to face the camera, about its origin.
        #[export(enum = (Disabled, Enabled, YBillboard))]
        #[var(set)]
        billboard: i32,

        /// Whether clear pixels show what is behind.
        #[export]
        #[var(set)]
        #[init(val = true)]
        transparent: bool,

        /// Whether lights affect it.
        #[export]
        #[var(set)]
        shaded: bool,

        /// Whether it can be seen from behind.
        #[export]
        #[var(set)]
        #[init(val = true)]
        double_sided: bool,

        /// Draws it over whatever is in front.
        #[export]
        #[var(set)]
        no_depth_test: bool,

        /// Keeps its size on the screen at any distance.
        #[export]
        #[var(set)]
        fixed_size: bool,

        /// How its alpha is written to the depth buffer. A shadow needs one of these.
        #[export(enum = (Disabled, Discard, OpaquePrePass, AlphaHash))]
        #[var(set)]
        alpha_cut: i32,

        /// The alpha below which a pixel is discarded.
        #[export(range = (0.0, 1.0, 0.001))]
        #[var(set)]
        #[init(val = 0.5)]
        alpha_scissor_threshold: f32,

        /// Unlike a `Sprite3D`, it starts with crisp pixels.
        #[export(enum = (Nearest, Linear, NearestMipmap, LinearMipmap, NearestMipmapAnisotropic, LinearMipmapAnisotropic))]
        #[var(set)]
        texture_filter: i32,

        /// Translucent things with a higher one are drawn later.
        #[export(range = (-128.0, 127.0))]
        #[var(set)]
        render_priority: i32,

        /// How it casts shadows.
        #[export(enum = (Off, On, DoubleSided, ShadowsOnly))]
        #[var(set)]
        #[init(val = 1)]
        cast_shadow: i32,

        /// The render layers that it is on.
        #[export(flags_3d_render)]
        #[var(set)]
        #[init(val = 1)]
        layers: u32,

        /// The internal child that shows it.
        sprite_3d: Option<Gd<Node3D>>,
    }
}
