//! Loads a sprite, and keeps it in step with its properties and the scene tree.

use std::cell::{Ref, RefCell, RefMut};
use std::rc::Rc;

use duplicate::duplicate_item;
use godot::classes::Engine;
use godot::global::Error as Code;
use godot::prelude::*;
use retrocel::glam::IVec2;
use retrocel::{Asset, Event, Player, Speed, Tint};

use super::names::animation_named;
use super::playback::{self, Playback};
use super::queue::repeat_of;
use super::{RetrocelSprite2D, RetrocelSprite3D, clock};
use crate::failure::{Failure, Outcome};
use crate::options::text_of;
use crate::render::GpuAsset;

/// The point that a sprite resumes from once it has loaded.
pub enum Resume {
    Tick(u64),
    State(Vec<u8>),
}

#[duplicate_item(Sprite; [RetrocelSprite2D]; [RetrocelSprite3D])]
impl Sprite {
    pub(super) fn set_in_tree(&mut self, is_in_tree: bool) {
        self.is_in_tree = is_in_tree;
        if is_in_tree {
            self.ensure_loaded();
            self.show_change();
        }
        self.sync_clock();
    }

    pub(super) fn load_failure(&self) -> PackedStringArray {
        let failure = self
            .playback
            .as_ref()
            .and_then(|playback| playback.as_ref().err());
        failure.map(|it| (&it.message).into()).into_iter().collect()
    }

    pub(super) fn signed_speed(&self) -> f64 {
        self.speed_scale * self.custom_speed
    }

    pub(super) fn is_backwards(&self) -> bool {
        self.reversed != (self.signed_speed() < 0.0)
    }

    pub fn player(&mut self) -> Option<Ref<'_, Player>> {
        self.ensure_loaded();
        Some(Ref::map(self.playback_if_loaded()?.borrow(), |playback| {
            &playback.player
        }))
    }

    /// Reads from the player. Godot's getters cannot change the node, so a node that has not loaded
    /// yet uses a temporary player.
    pub(super) fn read<T: Default>(&self, read: impl FnOnce(&Player) -> T) -> T {
        match &self.playback {
            Some(Ok(playback)) => read(&playback.borrow().player),
            Some(Err(_)) => T::default(),
            None => (self.prepare()).map_or_else(|_| T::default(), |(_, player)| read(&player)),
        }
    }

    pub(super) fn ensure_loaded(&mut self) -> Option<RefMut<'_, Playback>> {
        if self.playback.is_none() {
            let loaded = self.load();
            self.store_playback(loaded.map(|playback| Rc::new(playback.into())));
        }
        self.playback_if_loaded()
            .map(|playback| playback.borrow_mut())
    }

    pub(super) fn playback_if_loaded(&self) -> Option<&Rc<RefCell<Playback>>> {
        self.playback.as_ref()?.as_ref().ok()
    }

    pub(super) fn sync_clock(&self) {
        if let Some(playback) = self.playback_if_loaded() {
            playback.borrow_mut().is_running =
                self.playing && self.is_in_tree && self.base().can_process();
            clock::set_tree(playback, self.is_in_tree.then(|| self.base().get_tree()));
        }
    }

    fn load(&mut self) -> Outcome<Playback> {
        let (gpu_asset, player) = self.prepare()?;
        if let Some(animation) = self.chosen_animation(&gpu_asset.asset)? {
            self.animation = animation.cast_signed();
        }
        self.resume = None;
        Ok(Playback::new(self.surface(), gpu_asset, player))
    }

    fn prepare(&self) -> Outcome<(Rc<GpuAsset>, Player)> {
        let unset = |what| {
            Failure::new(
                Code::ERR_UNCONFIGURED,
                format_args!("the sprite has no {what}"),
            )
        };
        let mut game = self.game.clone().ok_or_else(|| unset("game"))?;
        game.bind_mut().opened()?;
        if self.item.is_empty() {
            return Err(unset("item"));
        }
        let mut options = self.options.duplicate_shallow();
        if !self.weapon.is_empty() {
            options.set("weapon", &self.weapon);
        }
        let gpu_asset = game
            .bind_mut()
            .gpu_asset(&self.item.to_string(), &options)?;
        let mut player = self.start(&gpu_asset.asset)?;
        match &self.resume {
            Some(Resume::Tick(tick)) => player.seek(*tick),
            // A packed scene may be used with another edition of the game. If its state does not
            // fit, the sprite starts from the beginning.
            Some(Resume::State(state)) => {
                player = Player::from_bytes(&gpu_asset.asset, state).unwrap_or(player);
                self.apply_properties(&mut player)?;
            }
            None => {}
        }
        Ok((gpu_asset, player))
    }

    pub(super) fn chosen_animation(&self, asset: &Asset) -> Outcome<Option<u32>> {
        Ok(match &self.chosen_name {
            Some(name) => Some(animation_named(asset, name)?.0),
            None => u32::try_from(self.animation).ok(),
        })
    }

    /// Returns a player at the start of the chosen animation.
    pub(super) fn start(&self, asset: &Asset) -> Outcome<Player> {
        let chosen = self.chosen_animation(asset)?;
        let mut player = match chosen {
            Some(_) => Player::new(asset),
            None => Player::featured(asset),
        };
        self.apply_properties(&mut player)?;
        // Only `play` takes a reversed player to its last tick.
        let featured = player.animation().filter(|_| self.is_backwards());
        if let Some(animation) = chosen.or(featured.map(|it| it.0)) {
            player.play(animation)?;
        }
        for (field, value) in self.fields.iter_shared() {
            player.edit(format!("{field}={}", text_of(&value)).parse()?)?;
        }
        if let Ok(frame) = u32::try_from(self.still_frame) {
            player.show_frame(frame)?;
        }
        Ok(player)
    }

    /// Applies the properties that can change without restarting the animation.
    fn apply_properties(&self, player: &mut Player) -> Outcome {
        player.set_repeat(repeat_of(self.looping));
        let reverses_at_end = self.is_backwards() && !player.is_reversed() && player.has_ended();
        player.set_reversed(self.is_backwards());
        // The tick kept counting after the end. Restarting skips that time, which would otherwise
        // have to be played backwards first.
        if let Some(animation) = player.animation().filter(|_| reverses_at_end) {
            player.play(animation)?;
        }
        player.set_tint(tint_of(self.tint));
        player.set_speed(Speed::new(self.signed_speed().abs()));
        player.set_mirrored(self.flip_h);
        player.set_position(IVec2::ZERO);
        Ok(player.set_variant(self.variant.max(0).cast_unsigned())?)
    }

    pub(super) fn reload(&mut self) {
        // The old playback lives until the new one has loaded, so that anything they share is not
        // loaded again.
        let earlier = self.unload();
        if earlier.is_some() {
            self.ensure_loaded();
        }
    }

    pub(super) fn reload_in_place(&mut self) {
        let earlier = self
            .playback_if_loaded()
            .map(|it| it.borrow().player.clone());
        self.reload();
        if earlier.is_some() && self.playback_if_loaded().is_none() {
            self.fall_back_to_featured();
        } else if let Some(earlier) = earlier {
            self.jump(|player| {
                player.seek(earlier.tick());
                for (animation, repeat) in earlier.queued() {
                    // With other options, the item may lack this animation.
                    let _ = player.queue(animation, repeat);
                }
            });
        }
    }

    /// Reloads with the featured animation. New options can remove the chosen one: for example, a
    /// Castlevania player character with a weapon has only attacks.
    fn fall_back_to_featured(&mut self) {
        let chosen = (self.animation, self.chosen_name.take());
        self.animation = -1;
        self.reload();
        match self.playback_if_loaded() {
            Some(_) => _ = self.base_mut().emit_signal("animation_changed", &[]),
            None => (self.animation, self.chosen_name) = chosen,
        }
    }

    pub(super) fn restart(&mut self) {
        self.resume = None;
        self.change(|sprite, playback| {
            (playback.player, playback.generation) = (
                sprite.start(&playback.gpu_asset.asset)?,
                playback.generation + 1,
            );
            Ok(())
        });
    }

    pub(super) fn reapply_properties(&mut self) {
        self.change(|sprite, playback| sprite.apply_properties(&mut playback.player));
    }

    pub(super) fn jump(&mut self, jump: impl FnOnce(&mut Player)) {
        if let Some(mut playback) = self.ensure_loaded() {
            jump(&mut playback.player);
            playback.generation += 1;
        }
        self.show_change();
    }

    pub(super) fn run_player(&mut self, run: impl FnOnce(&mut Player, &mut Vec<Event>)) {
        self.ensure_loaded();
        if let Some(playback) = self.playback_if_loaded().cloned() {
            // While this guard is held, a listener may call back into the node.
            let _guard = self.base_mut();
            playback::run_player(&playback, |player, events| {
                run(player, events);
                true
            });
        }
    }

    fn change(&mut self, change: impl FnOnce(&Self, &mut Playback) -> Outcome) {
        let changed = self
            .playback_if_loaded()
            .map(|playback| change(self, &mut playback.borrow_mut()));
        match changed {
            Some(Ok(())) => self.show_change(),
            Some(Err(failure)) => self.store_playback(Err(failure)),
            // If loading has failed, this change may fix the cause.
            None => self.reload(),
        }
    }

    /// Stops the playback and takes it out of the node. The clock may still hold it, in the middle
    /// of emitting its events.
    fn unload(&mut self) -> Option<Outcome<Rc<RefCell<Playback>>>> {
        if let Some(playback) = self.playback_if_loaded() {
            let mut playback = playback.borrow_mut();
            (playback.is_running, playback.is_in_tree) = (false, false);
            playback.generation += 1;
        }
        self.playback.take()
    }

    fn store_playback(&mut self, playback: Outcome<Rc<RefCell<Playback>>>) {
        self.unload();
        self.playback = Some(playback);
        self.last_error.clear();
        self.sync_clock();
        self.show_change();
        if Engine::singleton().is_editor_hint() {
            // These calls are deferred because the editor responds by calling back into the node.
            self.base_mut()
                .call_deferred("update_configuration_warnings", &[]);
            self.base_mut()
                .call_deferred("notify_property_list_changed", &[]);
        }
    }

    /// Redraws after a change that must not move the node.
    pub(super) fn show_change(&mut self) {
        if let Some(mut playback) = self
            .playback_if_loaded()
            .map(|playback| playback.borrow_mut())
        {
            (playback.moves_node, playback.placement) = (self.moves_node, self.placement());
            playback.recenter();
        }
        self.redraw();
    }
}

pub(super) fn tint_of(color: Color) -> Tint {
    let channels = [color.r, color.g, color.b].map(|it| (it * 255.0).round() as u8);
    Tint::new(channels, (color.a * 256.0).round() as u16)
}
