//! How the node loads, and follows its properties and the tree.

use std::cell::{Ref, RefCell, RefMut};
use std::rc::Rc;

use duplicate::duplicate_item;
use godot::classes::Engine;
use godot::global::Error as Code;
use godot::prelude::*;
use retrocel::glam::IVec2;
use retrocel::{Asset, Event, Player, Speed, Tint};

use super::live::{self, Live};
use super::names::animation_named;
use super::queue::repeat_of;
use super::{RetrocelSprite2D, RetrocelSprite3D, clock};
use crate::failure::{Failure, Outcome};
use crate::options::text_of;
use crate::stock::Stock;

/// Where a sprite that has yet to load goes on from.
pub enum Resume {
    Tick(u64),
    State(Vec<u8>),
}

#[duplicate_item(Sprite; [RetrocelSprite2D]; [RetrocelSprite3D])]
impl Sprite {
    pub(super) fn set_in_tree(&mut self, is_in_tree: bool) {
        self.is_in_tree = is_in_tree;
        if is_in_tree {
            self.live();
            self.show_change();
        }
        self.tell_clock();
    }

    pub(super) fn load_failure(&self) -> PackedStringArray {
        let failure = self.live.as_ref().and_then(|live| live.as_ref().err());
        failure.map(|it| (&it.message).into()).into_iter().collect()
    }

    pub(super) fn signed_speed(&self) -> f64 {
        self.speed_scale * self.custom_speed
    }

    pub(super) fn is_backwards(&self) -> bool {
        self.reversed != (self.signed_speed() < 0.0)
    }

    pub fn player(&mut self) -> Option<Ref<'_, Player>> {
        self.live();
        Some(Ref::map(self.loaded_so_far()?.borrow(), |live| {
            &live.player
        }))
    }

    /// Godot's getters cannot change the node, so one that has yet to load answers from a player that is not kept.
    pub(super) fn read<T: Default>(&self, read: impl FnOnce(&Player) -> T) -> T {
        match &self.live {
            Some(Ok(live)) => read(&live.borrow().player),
            Some(Err(_)) => T::default(),
            None => (self.prepare()).map_or_else(|_| T::default(), |(_, player)| read(&player)),
        }
    }

    pub(super) fn live(&mut self) -> Option<RefMut<'_, Live>> {
        if self.live.is_none() {
            let loaded = self.load();
            self.take(loaded.map(|live| Rc::new(live.into())));
        }
        self.loaded_so_far().map(|live| live.borrow_mut())
    }

    pub(super) fn loaded_so_far(&self) -> Option<&Rc<RefCell<Live>>> {
        self.live.as_ref()?.as_ref().ok()
    }

    pub(super) fn tell_clock(&self) {
        if let Some(live) = self.loaded_so_far() {
            live.borrow_mut().is_running =
                self.playing && self.is_in_tree && self.base().can_process();
            clock::set_tree(live, self.is_in_tree.then(|| self.base().get_tree()));
        }
    }

    fn load(&mut self) -> Outcome<Live> {
        let (stock, player) = self.prepare()?;
        if let Some(animation) = self.chosen_animation(&stock.asset)? {
            self.animation = animation.cast_signed();
        }
        self.resume = None;
        Ok(Live::new(self.surface(), stock, player))
    }

    fn prepare(&self) -> Outcome<(Rc<Stock>, Player)> {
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
        let stock = game.bind_mut().stock(&self.item.to_string(), &options)?;
        let mut player = self.start(&stock.asset)?;
        match &self.resume {
            Some(Resume::Tick(tick)) => player.seek(*tick),
            // A packed scene may meet another edition of the game, and then starts afresh.
            Some(Resume::State(state)) => {
                player = Player::from_bytes(&stock.asset, state).unwrap_or(player);
                self.dress(&mut player)?;
            }
            None => {}
        }
        Ok((stock, player))
    }

    pub(super) fn chosen_animation(&self, asset: &Asset) -> Outcome<Option<u32>> {
        Ok(match &self.chosen_name {
            Some(name) => Some(animation_named(asset, name)?.0),
            None => u32::try_from(self.animation).ok(),
        })
    }

    /// A player at the start of its animation.
    pub(super) fn start(&self, asset: &Asset) -> Outcome<Player> {
        let chosen = self.chosen_animation(asset)?;
        let mut player = match chosen {
            Some(_) => Player::new(asset),
            None => Player::featured(asset),
        };
        self.dress(&mut player)?;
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

    /// What can change while it plays.
    fn dress(&self, player: &mut Player) -> Outcome {
        player.set_repeat(repeat_of(self.looping));
        let turns_at_end = self.is_backwards() && !player.is_reversed() && player.has_ended();
        player.set_reversed(self.is_backwards());
        // The tick has gone on counting since the end, and that time is not to be waited through.
        if let Some(animation) = player.animation().filter(|_| turns_at_end) {
            player.play(animation)?;
        }
        player.set_tint(tint_of(self.tint));
        player.set_speed(Speed::new(self.signed_speed().abs()));
        player.set_mirrored(self.flip_h);
        player.set_position(IVec2::ZERO);
        Ok(player.set_variant(self.variant.max(0).cast_unsigned())?)
    }

    pub(super) fn reload(&mut self) {
        // It is kept until the next has loaded, so that what both use is not loaded again.
        let earlier = self.retire();
        if earlier.is_some() {
            self.live();
        }
    }

    pub(super) fn reload_in_place(&mut self) {
        let earlier = self.loaded_so_far().map(|it| it.borrow().player.clone());
        self.reload();
        if earlier.is_some() && self.loaded_so_far().is_none() {
            self.try_best_known();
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

    /// With other options an item may lack its animation, as a Castlevania player with a weapon has only attacks.
    fn try_best_known(&mut self) {
        let chosen = (self.animation, self.chosen_name.take());
        self.animation = -1;
        self.reload();
        match self.loaded_so_far() {
            Some(_) => _ = self.base_mut().emit_signal("animation_changed", &[]),
            None => (self.animation, self.chosen_name) = chosen,
        }
    }

    pub(super) fn restart(&mut self) {
        self.resume = None;
        self.change(|sprite, live| {
            (live.player, live.takes) = (sprite.start(&live.stock.asset)?, live.takes + 1);
            Ok(())
        });
    }

    pub(super) fn redress(&mut self) {
        self.change(|sprite, live| sprite.dress(&mut live.player));
    }

    pub(super) fn jump(&mut self, jump: impl FnOnce(&mut Player)) {
        if let Some(mut live) = self.live() {
            jump(&mut live.player);
            live.takes += 1;
        }
        self.show_change();
    }

    pub(super) fn go_on(&mut self, go: impl FnOnce(&mut Player, &mut Vec<Event>)) {
        self.live();
        if let Some(live) = self.loaded_so_far().cloned() {
            // While this is held, a listener may call the node.
            let _lent = self.base_mut();
            live::go_on(&live, |player, events| {
                go(player, events);
                true
            });
        }
    }

    fn change(&mut self, change: impl FnOnce(&Self, &mut Live) -> Outcome) {
        let changed = self
            .loaded_so_far()
            .map(|live| change(self, &mut live.borrow_mut()));
        match changed {
            Some(Ok(())) => self.show_change(),
            Some(Err(failure)) => self.take(Err(failure)),
            // If it has failed to load, the change may be the remedy.
            None => self.reload(),
        }
    }

    /// The clock may still hold it, in the middle of its events.
    fn retire(&mut self) -> Option<Outcome<Rc<RefCell<Live>>>> {
        if let Some(live) = self.loaded_so_far() {
            let mut live = live.borrow_mut();
            (live.is_running, live.is_in_tree) = (false, false);
            live.takes += 1;
        }
        self.live.take()
    }

    fn take(&mut self, live: Outcome<Rc<RefCell<Live>>>) {
        self.retire();
        self.live = Some(live);
        self.refusal.clear();
        self.tell_clock();
        self.show_change();
        if Engine::singleton().is_editor_hint() {
            // The editor answers these by calling back.
            self.base_mut()
                .call_deferred("update_configuration_warnings", &[]);
            self.base_mut()
                .call_deferred("notify_property_list_changed", &[]);
        }
    }

    /// After a change that moves no node.
    pub(super) fn show_change(&mut self) {
        if let Some(mut live) = self.loaded_so_far().map(|live| live.borrow_mut()) {
            (live.moves_node, live.placement) = (self.moves_node, self.placement());
            live.recentre();
        }
        self.redraw();
    }
}

pub(super) fn tint_of(color: Color) -> Tint {
    let channels = [color.r, color.g, color.b].map(|it| (it * 255.0).round() as u8);
    Tint::new(channels, (color.a * 256.0).round() as u16)
}
