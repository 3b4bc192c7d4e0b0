//! The properties that the 2D and the 3D sprite have in common.

/// Declares a sprite's class, with its own fields after the common ones.
macro_rules! sprite_class {
    ($(#[doc = $help:tt])* struct $class:ident: $base:ident { $($own:tt)* }) => {
        $(#[doc = $help])*
        #[derive(GodotClass)]
        #[class(tool, init, base = $base)]
        pub struct $class {
            /// Where the item comes from. The node follows when it opens another source.
            #[export]
            #[var(set)]
            game: Option<Gd<RetrocelGame>>,

            /// One of the game's `get_items`. Changing it while another shows resets the choices that belong to an item.
            #[export]
            #[var(set)]
            item: GString,

            /// A position among `get_animation_names`, or -1 for what the item is best known by. A new value
            /// starts from tick 0 and empties the queue. It changes when a queued animation starts.
            #[export]
            #[var(set)]
            #[init(val = -1)]
            animation: i32,

            /// The same choice by name, in any letter case. Key this one in an `AnimationPlayer`, since a number
            /// would be blended. An unknown name changes nothing, and `get_error_message` gives the nearest.
            #[var(get, set, usage_flags = [EDITOR])]
            animation_name: PhantomVar<StringName>,

            /// A stored frame to show in place of the animation, or -1.
            #[export(range = (-1.0, 255.0, or_greater))]
            #[var(set)]
            #[init(val = -1)]
            still_frame: i32,

            /// Whether time passes for it. In the editor, this plays the preview.
            #[export]
            #[var(set)]
            #[init(val = true)]
            playing: bool,

            /// If it is off, the animation stops on its last picture, and `animation_finished` is emitted. A queued
            /// animation brings its own value.
            #[export]
            #[var(set)]
            #[init(val = true)]
            looping: bool,

            /// Scales the game's own rate. A negative value plays backwards.
            #[export(range = (-8.0, 8.0, 0.01, or_greater, or_less))]
            #[var(set)]
            #[init(val = 1.0)]
            speed_scale: f64,

            /// Plays backwards from the current tick. While it is on, an animation starts at its last tick.
            #[export]
            #[var(set)]
            reversed: bool,

            /// Mirrors the picture and the hitboxes about the origin.
            #[export]
            #[var(set)]
            flip_h: bool,

            /// Turns the picture and the hitboxes upside down, about the origin.
            #[export]
            #[var(set)]
            flip_v: bool,

            /// Shifts the picture and the hitboxes, in pixels. In 3D its y points up.
            #[export]
            #[var(set)]
            offset: Vector2,

            /// Which of the item's sets of colours it wears.
            #[export]
            #[var(set)]
            variant: i32,

            /// Every colour is mixed towards this one, as far as its alpha says. Unlike `modulate`, it can flash white.
            #[export]
            #[var(set)]
            #[init(val = Color::TRANSPARENT_WHITE)]
            tint: Color,

            /// Disgaea: a weapon's sprite id, and perhaps its colour row, as in `9203:4`. Dawn of Sorrow: the N of
            /// `weapon/N`. A change keeps the tick.
            #[export]
            #[var(set)]
            weapon: GString,

            /// Further options for loading the item, named as the command's flags are: `{"rotate": 1}` turns a city.
            #[export]
            #[var(set)]
            options: VarDictionary,

            /// Alfred Pelrock: fields to write at the start, as in `{"movement.0": 0x1B}`, or in a room
            /// `{"sprite.2.x": 100}`. `set_field` changes one as it plays.
            #[export]
            #[var(set)]
            fields: VarDictionary,

            /// Alfred Pelrock: a lone sprite's movement moves the node, and its picture stays at the origin.
            #[export]
            #[var(set)]
            moves_node: bool,

            /// The ticks since the animation began. Setting it seeks, so an `AnimationPlayer` can key it while
            /// `playing` is off. The editor stores it only then.
            #[var(get, set, usage_flags = [EDITOR])]
            tick: PhantomVar<i64>,

            /// The step of the animation that shows. Setting it seeks to the start of that step.
            #[var(get, set, usage_flags = [EDITOR])]
            frame: PhantomVar<i64>,

            /// How much of that step is over, from 0 to 1, in whole ticks.
            #[var(get, set)]
            frame_progress: PhantomVar<f64>,

            /// What `play_named` was given as its `custom_speed`, for the same two as `_state`.
            #[var(get = _get_speed, set = _set_speed, usage_flags = [STORAGE])]
            _speed: PhantomVar<f64>,

            /// What `save_state` gives, so that `duplicate` and `PackedScene.pack` keep it.
            #[var(get = _get_state, set = _set_state, usage_flags = [STORAGE])]
            _state: PhantomVar<PackedByteArray>,

            #[init(val = 1.0)]
            custom_speed: f64,
            /// `None` until it is needed, so that a scene can set the properties in any order.
            live: Option<Outcome<Rc<RefCell<Live>>>>,
            /// The name that `animation` was chosen by, which counts when another game is opened.
            chosen_name: Option<String>,
            /// Where to go on from once it has loaded.
            resume: Option<Resume>,
            /// The text of `options` and of `fields` when each was last set. A script can change them in place.
            applied: [String; 2],
            /// Why the last call that returns an error failed.
            refusal: String,
            /// Godot's own answer is still yes while the node is told that it leaves.
            is_in_tree: bool,
            base: Base<$base>,
            $($own)*
        }
    };
}

/// The `godot` crate looks a property's accessors up in this table, but enters only those of the primary `impl`.
macro_rules! secondary_accessors {
    ($table:ident: $($name:ident)*) => {
        #[allow(non_upper_case_globals)]
        impl super::$table {
            $(pub const $name: &str = stringify!($name);)*
        }
    };
    ($($name:ident)*) => {
        secondary_accessors!(__godot_RetrocelSprite2D_Funcs: $($name)*);
        secondary_accessors!(__godot_RetrocelSprite3D_Funcs: $($name)*);
    };
}

pub(super) use {secondary_accessors, sprite_class};
