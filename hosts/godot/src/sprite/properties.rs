//! The signals, and the properties' setters.

use duplicate::duplicate_item;
use godot::prelude::*;

use super::names::{animation_named, name_of};
// The glob import brings in the classes' hidden items, which the primary `impl` needs.
use super::*;

#[duplicate_item(Sprite; [RetrocelSprite2D]; [RetrocelSprite3D])]
#[godot_api(no_typed_signals)]
impl Sprite {
    /// Emitted when another step of the animation shows.
    #[signal]
    fn frame_changed();

    /// Emitted when the value of `animation` changes.
    #[signal]
    fn animation_changed();

    /// Emitted when one pass of the animation ends and the next begins.
    #[signal]
    fn animation_looped();

    /// Emitted when the animation stops on its last picture because `looping` is off.
    #[signal]
    fn animation_finished();

    /// Emitted when an animation from the queue starts, instead of `animation_looped` or
    /// `animation_finished`.
    #[signal]
    fn animation_started(animation: i64);

    /// Emitted when a waiting loop finishes a pass. The loop repeats until `release` is called.
    #[signal]
    fn waiting();

    /// Emitted when an Alfred Pelrock sprite moves on to another of its sequences.
    #[signal]
    fn sequence_changed(actor: i64, sequence: i64);

    /// Emitted when an Alfred Pelrock sprite leaves the screen, reaches depth 255, or finishes its
    /// single pass.
    #[signal]
    fn actor_hidden(actor: i64);

    /// Emitted when Alfred Pelrock's game clock wakes a passer-by.
    #[signal]
    fn actor_woken(actor: i64);

    /// Emitted before each signal that the passing of time causes. `event` is that signal's name.
    /// `tick` is the first tick that shows the result, which in a slow display frame is earlier
    /// than `get_tick`. `value` is the new step, sequence or animation, or -1.
    #[signal]
    fn event_occurred(event: StringName, tick: i64, actor: i64, value: i64);

    #[func]
    pub(super) fn set_game(&mut self, game: Option<Gd<RetrocelGame>>) {
        if game == self.game {
            return;
        }
        let follow = self.base().callable("_follow_game");
        RetrocelGame::follow(&mut self.game, game, &follow);
        self.reload();
    }

    #[func]
    fn _follow_game(&mut self) {
        self.reload();
    }

    #[func]
    pub(super) fn set_item(&mut self, item: GString) {
        if item != self.item {
            // These choices mean nothing for another item. They are kept if nothing has loaded yet,
            // as when an inherited scene overrides its base's item.
            if self.playback.is_some() && !self.item.is_empty() {
                (self.animation, self.still_frame, self.variant) = (-1, -1, 0);
                (self.weapon, self.fields, self.chosen_name) = Default::default();
                self.applied[1].clear();
            }
            self.item = item;
            self.reload();
        }
    }

    #[func]
    pub(super) fn set_animation(&mut self, animation: i32) {
        let was_named = self.chosen_name.take().is_some();
        if std::mem::replace(&mut self.animation, animation) != animation {
            self.restart();
            self.base_mut().emit_signal("animation_changed", &[]);
        } else if was_named && self.playback_if_loaded().is_none() {
            self.reload();
        }
    }

    #[func]
    pub(super) fn get_animation_name(&self) -> StringName {
        let known = self.read(|player| {
            let asset = player.asset();
            let chosen = self.chosen_animation(asset).ok()?;
            let number = chosen.unwrap_or(asset.featured_animation().0);
            Some(name_of(asset.animations().get(number as usize)?, number))
        });
        (&known.or(self.chosen_name.clone()).unwrap_or_default()).into()
    }

    #[func]
    pub(super) fn set_animation_name(&mut self, name: StringName) {
        let name = name.to_string();
        let Some(playback) = self.playback_if_loaded() else {
            (self.chosen_name, self.resume) = (Some(name).filter(|name| !name.is_empty()), None);
            return self.reload();
        };
        let player = playback.borrow().player.clone();
        let found = animation_named(player.asset(), &name).map(|animation| {
            match self.animation < 0 && player.animation() == Some(animation) {
                true => self.animation = animation.0.cast_signed(),
                false => self.set_animation(animation.0.cast_signed()),
            }
            // A listener may have chosen a different animation in the meantime.
            self.chosen_name = (self.animation == animation.0.cast_signed()).then_some(name);
        });
        self.record_outcome(found);
    }

    #[func]
    pub(super) fn set_still_frame(&mut self, frame: i32) {
        if std::mem::replace(&mut self.still_frame, frame) != frame {
            self.restart();
        }
    }

    #[func]
    pub(super) fn set_playing(&mut self, playing: bool) {
        self.playing = playing;
        self.sync_clock();
    }

    #[func]
    pub(super) fn set_looping(&mut self, looping: bool) {
        self.looping = looping;
        self.reapply_properties();
    }

    #[func]
    pub(super) fn set_speed_scale(&mut self, scale: f64) {
        self.speed_scale = scale;
        self.reapply_properties();
    }

    #[func]
    pub(super) fn set_reversed(&mut self, reversed: bool) {
        self.reversed = reversed;
        self.reapply_properties();
    }

    #[func]
    pub(super) fn set_tint(&mut self, tint: Color) {
        self.tint = tint;
        self.reapply_properties();
    }

    #[func]
    pub(super) fn set_flip_h(&mut self, flip: bool) {
        self.flip_h = flip;
        self.reapply_properties();
    }

    #[func]
    pub(super) fn set_flip_v(&mut self, flip: bool) {
        self.flip_v = flip;
        self.reapply_properties();
    }

    #[func]
    pub(super) fn set_offset(&mut self, offset: Vector2) {
        self.offset = offset;
        self.reapply_properties();
    }

    #[func]
    pub(super) fn set_variant(&mut self, variant: i32) {
        self.variant = variant;
        self.reapply_properties();
    }

    #[func]
    pub(super) fn set_weapon(&mut self, weapon: GString) {
        if std::mem::replace(&mut self.weapon, weapon) != self.weapon {
            self.reload_in_place();
        }
    }

    #[func]
    pub(super) fn set_options(&mut self, options: VarDictionary) {
        self.options = options;
        if is_new(&self.options, &mut self.applied[0]) {
            self.reload_in_place();
        }
    }

    #[func]
    pub(super) fn set_fields(&mut self, fields: VarDictionary) {
        self.fields = fields;
        if is_new(&self.fields, &mut self.applied[1]) {
            self.restart();
        }
    }

    #[func]
    pub(super) fn set_moves_node(&mut self, moves: bool) {
        self.moves_node = moves;
        self.reapply_properties();
    }
}

/// Returns whether the text of `entries` differs from `applied`, and stores it there.
fn is_new(entries: &VarDictionary, applied: &mut String) -> bool {
    let text = if entries.is_empty() {
        String::new()
    } else {
        entries.to_string()
    };
    std::mem::replace(applied, text) != *applied
}
