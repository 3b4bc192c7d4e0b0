//! How the node loads, and follows its properties and the tree.

use std::cell::{Ref, RefCell, RefMut};
use std::rc::Rc;

use godot::classes::Engine;
use godot::classes::notify::CanvasItemNotification as Notice;
use godot::global::Error as Code;
use godot::prelude::*;
use godot::register::info::PropertyInfo;
use retrocel::glam::IVec2;
use retrocel::{Asset, Event, Player, Speed, Tint};

use super::live::{self, Live};
use super::queue::repeat_of;
use super::{RetrocelSprite2D, clock};
use crate::failure::{Failure, Outcome};

/// A script on the node would replace `_process` and `_draw`, so neither is used.
#[godot_api]
impl INode2D for RetrocelSprite2D {
    fn on_notification(&mut self, what: Notice) {
        match what {
            Notice::DRAW => self.live().into_iter().for_each(|mut live| live.draw()),
            Notice::ENTER_TREE => {
                self.is_in_tree = true;
                self.live();
                self.tell_clock();
            }
            Notice::EXIT_TREE => {
                self.is_in_tree = false;
                self.tell_clock();
            }
            // The debugger's suspending has no name here.
            Notice::PAUSED
            | Notice::UNPAUSED
            | Notice::DISABLED
            | Notice::ENABLED
            | Notice::Unknown(_) => self.tell_clock(),
            _ => {}
        }
    }

    fn on_validate_property(&self, property: &mut PropertyInfo) {
        self.describe(property);
    }

    fn get_configuration_warnings(&self) -> PackedStringArray {
        let failure = self.live.as_ref().and_then(|live| live.as_ref().err());
        failure
            .map(|failure| (&failure.message).into())
            .into_iter()
            .collect()
    }
}

impl RetrocelSprite2D {
    pub fn player(&mut self) -> Option<Ref<'_, Player>> {
        self.live();
        Some(Ref::map(self.loaded_so_far()?.borrow(), |live| {
            &live.player
        }))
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
            let is_running = self.playing && self.is_in_tree && self.base().can_process();
            clock::set_running(live, is_running.then(|| self.base().get_tree()));
        }
    }

    fn load(&self) -> Outcome<Live> {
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
        let player = self.start(&stock.asset)?;
        Ok(Live::new(self.base().clone(), stock, player))
    }

    /// A player at the start of its animation.
    pub(super) fn start(&self, asset: &Asset) -> Outcome<Player> {
        let chosen = u32::try_from(self.animation).ok();
        let mut player = match chosen {
            Some(_) => Player::new(asset),
            None => Player::featured(asset),
        };
        self.dress(&mut player)?;
        // Only `play` takes a reversed player to its last tick.
        let featured = player.animation().filter(|_| self.reversed);
        if let Some(animation) = chosen.or(featured.map(|it| it.0)) {
            player.play(animation)?;
        }
        for (field, value) in self.fields.iter_shared() {
            player.edit(format!("{field}={value}").parse()?)?;
        }
        if let Ok(frame) = u32::try_from(self.still_frame) {
            player.show_frame(frame)?;
        }
        Ok(player)
    }

    /// What can change while it plays.
    fn dress(&self, player: &mut Player) -> Outcome {
        player.set_repeat(repeat_of(self.looping));
        player.set_reversed(self.reversed);
        player.set_tint(tint_of(self.tint));
        player.set_speed(Speed::new(self.speed_scale));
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
        if let Some(earlier) = earlier {
            self.jump(|player| {
                player.seek(earlier.tick());
                for (animation, repeat) in earlier.queued() {
                    // With other options, the item may lack this animation.
                    let _ = player.queue(animation, repeat);
                }
            });
        }
    }

    pub(super) fn restart(&mut self) {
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
            (live.is_running, live.takes) = (false, live.takes + 1);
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
            live.moves_node = self.moves_node;
            live.recentre();
        }
        self.base_mut().queue_redraw();
    }
}

pub(super) fn tint_of(color: Color) -> Tint {
    let channels = [color.r, color.g, color.b].map(|it| (it * 255.0).round() as u8);
    Tint::new(channels, (color.a * 256.0).round() as u16)
}
