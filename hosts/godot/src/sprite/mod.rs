//! The `RetrocelSprite2D` node: here its properties and signals.

mod clock;
mod inspector;
mod life;
mod live;
mod methods;
mod places;
mod queue;
mod saving;
mod signals;

use std::cell::RefCell;
use std::rc::Rc;

use godot::prelude::*;

use crate::failure::Outcome;
use crate::game::RetrocelGame;
use live::Live;
pub use methods::rect2;

/// Plays a sprite, a room or a city from a player's own game.
///
/// It works like `AnimatedSprite2D`, but keeps the game's own tick rate at any frame rate. The
/// node's position is the item's origin. Pixels stay indexed, and nodes that show the same item
/// share its textures. It draws with a shader of its own, so it takes no material: for an effect,
/// put it in a `CanvasGroup`.
#[derive(GodotClass)]
#[class(tool, init, base = Node2D)]
pub struct RetrocelSprite2D {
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

    /// Scales the game's own rate. To play backwards, use `reversed`.
    #[export(range = (0.0, 8.0, 0.01, or_greater))]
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

    /// `None` until it is needed, so that a scene can set the properties in any order.
    live: Option<Outcome<Rc<RefCell<Live>>>>,
    /// Why the last call that returns an error failed.
    refusal: String,
    /// Godot's own answer is still yes while the node is told that it leaves.
    is_in_tree: bool,
    base: Base<Node2D>,
}

#[godot_api]
impl RetrocelSprite2D {
    /// Another step of the animation shows.
    #[signal]
    fn frame_changed();

    /// A pass ended, and the next began.
    #[signal]
    fn animation_looped();

    /// The animation stopped on its last picture, since `looping` is off.
    #[signal]
    fn animation_finished();

    /// An animation from the queue started. It comes in place of `animation_looped` or `animation_finished`.
    #[signal]
    fn animation_started(animation: i64);

    /// A waiting loop finished a pass. It goes round until `release` is called.
    #[signal]
    fn waiting();

    /// Alfred Pelrock: a sprite went on to another of its sequences.
    #[signal]
    fn sequence_changed(actor: i64, sequence: i64);

    /// Alfred Pelrock: a sprite left the screen, reached depth 255, or finished its single pass.
    #[signal]
    fn actor_hidden(actor: i64);

    /// Alfred Pelrock: the game's clock woke a passer-by.
    #[signal]
    fn actor_woken(actor: i64);

    /// Comes before each of the signals above, whose name is `event`. `tick` is the first that shows the
    /// result, which in a slow frame is earlier than `get_tick`. `value` is the new step, sequence or animation, or -1.
    #[signal]
    fn event_occurred(event: StringName, tick: i64, actor: i64, value: i64);

    #[func]
    fn set_game(&mut self, game: Option<Gd<RetrocelGame>>) {
        let follow = self.base().callable("_follow_game");
        RetrocelGame::follow(&mut self.game, game, &follow);
        self.reload();
    }

    #[func]
    fn _follow_game(&mut self) {
        self.reload();
    }

    #[func]
    fn set_item(&mut self, item: GString) {
        if item != self.item {
            // These mean nothing for another item. But a scene that overrides its base's item keeps them.
            if self.live.is_some() && !self.item.is_empty() {
                (self.animation, self.still_frame, self.variant) = (-1, -1, 0);
                (self.weapon, self.fields) = Default::default();
            }
            self.item = item;
            self.reload();
        }
    }

    #[func]
    fn set_animation(&mut self, animation: i32) {
        if std::mem::replace(&mut self.animation, animation) != animation {
            self.restart();
        }
    }

    #[func]
    fn set_still_frame(&mut self, frame: i32) {
        self.still_frame = frame;
        self.restart();
    }

    #[func]
    fn set_playing(&mut self, playing: bool) {
        self.playing = playing;
        self.tell_clock();
    }

    #[func]
    fn set_looping(&mut self, looping: bool) {
        self.looping = looping;
        self.redress();
    }

    #[func]
    fn set_speed_scale(&mut self, scale: f64) {
        self.speed_scale = scale;
        self.redress();
    }

    #[func]
    fn set_reversed(&mut self, reversed: bool) {
        self.reversed = reversed;
        self.redress();
    }

    #[func]
    fn set_tint(&mut self, tint: Color) {
        self.tint = tint;
        self.redress();
    }

    #[func]
    fn set_flip_h(&mut self, flip: bool) {
        self.flip_h = flip;
        self.redress();
    }

    #[func]
    fn set_variant(&mut self, variant: i32) {
        self.variant = variant;
        self.redress();
    }

    #[func]
    fn set_weapon(&mut self, weapon: GString) {
        self.weapon = weapon;
        self.reload_in_place();
    }

    #[func]
    fn set_options(&mut self, options: VarDictionary) {
        self.options = options;
        self.reload_in_place();
    }

    #[func]
    fn set_fields(&mut self, fields: VarDictionary) {
        self.fields = fields;
        self.restart();
    }

    #[func]
    fn set_moves_node(&mut self, moves: bool) {
        self.moves_node = moves;
        self.redress();
    }
}
