//! The properties that the 2D and the 3D sprite have in common.

/// Declares a sprite's class, with its own fields after the common ones.
macro_rules! sprite_class {
    ($(#[doc = $help:tt])* struct $class:ident: $base:ident { $($own:tt)* }) => {
        $(#[doc = $help])*
        #[derive(GodotClass)]
        #[class(tool, init, base = $base)]
        pub struct $class {
            /// The game that supplies the item. The node reloads when the game opens another
            /// source.
            #[export]
            #[var(set)]
            game: Option<Gd<RetrocelGame>>,

            /// The name of an item from the game's `get_items`. Changing it while another item
            /// shows resets `animation`, `still_frame`, `variant`, `weapon` and `fields`.
            #[export]
            #[var(set)]
            item: GString,

            /// The animation's index in `get_animation_names`, or -1 for what the item is best
            /// known by. A new value starts from tick 0 and empties the queue. The value also
            /// changes when a queued animation starts.
            #[export]
            #[var(set)]
            #[init(val = -1)]
            animation: i32,

            /// The animation's name, in any letter case. Key this property in an `AnimationPlayer`,
            /// which would interpolate the number in `animation`. An unknown name changes nothing,
            /// and `get_error_message` then suggests the nearest names.
            #[var(get, set, usage_flags = [EDITOR])]
            animation_name: PhantomVar<StringName>,

            /// The index of a stored frame to show instead of the animation, or -1 for none.
            #[export(range = (-1.0, 255.0, or_greater))]
            #[var(set)]
            #[init(val = -1)]
            still_frame: i32,

            /// Whether time passes for the sprite. In the editor, this plays the preview.
            #[export]
            #[var(set)]
            #[init(val = true)]
            playing: bool,

            /// Whether the animation loops. If not, it stops on its last picture, and
            /// `animation_finished` is emitted. A queued animation sets this property when it
            /// starts.
            #[export]
            #[var(set)]
            #[init(val = true)]
            looping: bool,

            /// Scales the game's own tick rate. A negative value plays backwards.
            #[export(range = (-8.0, 8.0, 0.01, or_greater, or_less))]
            #[var(set)]
            #[init(val = 1.0)]
            speed_scale: f64,

            /// Plays backwards from the current tick. While this is on, an animation starts at its
            /// last tick.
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

            /// Shifts the picture and the hitboxes, in pixels. In 3D, positive y points up.
            #[export]
            #[var(set)]
            offset: Vector2,

            /// The index of the set of colours that the item is drawn with.
            #[export]
            #[var(set)]
            variant: i32,

            /// The colour that every pixel is mixed towards. Its alpha is the strength of the mix.
            /// Unlike `modulate`, a tint can flash the sprite white.
            #[export]
            #[var(set)]
            #[init(val = Color::TRANSPARENT_WHITE)]
            tint: Color,

            /// The weapon that the character holds. In Disgaea, give a weapon's sprite id and
            /// optionally its colour row, as in `9203:4`. In Dawn of Sorrow, give the N of
            /// `weapon/N`. Changing the weapon keeps the current tick.
            #[export]
            #[var(set)]
            weapon: GString,

            /// Further options for loading the item, named like the command's flags. For example,
            /// `{"rotate": 1}` turns a city.
            #[export]
            #[var(set)]
            options: VarDictionary,

            /// The fields to write to an Alfred Pelrock sprite when it starts, such as
            /// `{"movement.0": 0x1B}`, or `{"sprite.2.x": 100}` in a room. Use `set_field` to
            /// change a field during playback.
            #[export]
            #[var(set)]
            fields: VarDictionary,

            /// Whether a lone Alfred Pelrock sprite's movement moves the node, while its picture
            /// stays at the origin.
            #[export]
            #[var(set)]
            moves_node: bool,

            /// The number of ticks since the animation began. Setting it seeks, so an
            /// `AnimationPlayer` can key it while `playing` is off. The editor stores the tick only
            /// while `playing` is off.
            #[var(get, set, usage_flags = [EDITOR])]
            tick: PhantomVar<i64>,

            /// The index of the animation's current step. Setting it seeks to the start of that
            /// step.
            #[var(get, set, usage_flags = [EDITOR])]
            frame: PhantomVar<i64>,

            /// The progress through the current step, from 0 to 1, measured in whole ticks.
            #[var(get, set)]
            frame_progress: PhantomVar<f64>,

            /// The `custom_speed` that `play_named` was given, stored so that `duplicate` and
            /// `PackedScene.pack` keep it.
            #[var(get = _get_speed, set = _set_speed, usage_flags = [STORAGE])]
            _speed: PhantomVar<f64>,

            /// The bytes from `save_state`, stored so that `duplicate` and `PackedScene.pack` keep
            /// them.
            #[var(get = _get_state, set = _set_state, usage_flags = [STORAGE])]
            _state: PhantomVar<PackedByteArray>,

            #[init(val = 1.0)]
            custom_speed: f64,
            /// The item, which is loaded on first use so that a scene can set the properties in any
            /// order.
            playback: Option<Outcome<Rc<RefCell<Playback>>>>,
            /// The name that `animation` was chosen by, which takes precedence over the index when
            /// another game is opened.
            chosen_name: Option<String>,
            /// The point to resume from once the item has loaded.
            resume: Option<Resume>,
            /// The text of `options` and of `fields` when each was last set. A copy is needed
            /// because a script can change a dictionary in place.
            applied: [String; 2],
            /// The message of the last call that returns an error code, if that call failed.
            last_error: String,
            /// Whether the node is in the tree. Godot's `is_inside_tree` is still true during the
            /// notification that the node is leaving.
            is_in_tree: bool,
            base: Base<$base>,
            $($own)*
        }
    };
}

/// Registers accessors that are defined in a secondary `impl`. The `godot` crate looks up a
/// property's accessors in a hidden table, but fills that only from the primary `impl`.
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
