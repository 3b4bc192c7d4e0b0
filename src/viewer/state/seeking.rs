//! Moves the item on the stage through time.

use std::time::Duration;

use super::action::Jump;
use super::session::Session;
use super::transport::Transport;
use crate::frontend::Moment;
use crate::{Animation, EventKind, Player, Repeat, Ticks};

/// No frame of an Alfred Pelrock sprite lasts longer than this.
const MAX_DELAY_TICKS: u64 = 256;
/// After a stall, the search for the end of a pass looks at most this far ahead.
const MAX_PASS_TICKS: u64 = 1 << 16;

impl Session {
    pub(super) fn go(&mut self, jump: Jump) {
        match jump {
            Jump::Ticks(ticks) => self.seek(self.tick().saturating_add_signed(ticks)),
            Jump::Step { forwards } => self.go_to_neighboring_step(forwards),
            Jump::ToTick(tick) => self.seek(tick),
            Jump::Scrub(place) => self.scrub(place),
        }
    }

    /// Returns the player as it was, or will be, at a tick.
    pub fn at(&self, tick: u64) -> Player {
        let (mut player, tick) = (self.start.clone(), Ticks(tick));
        Moment {
            tick,
            ..self.moment()
        }
        .seek(&mut player);
        player
    }

    /// Goes to a tick. Seeking to before a release undoes that release.
    pub fn seek(&mut self, tick: u64) {
        self.player = self.at(tick);
        self.releases.retain(|release| release.0 <= tick);
    }

    pub fn rewind(&mut self) {
        self.releases.clear();
        self.seek(0);
    }

    pub fn release(&mut self) {
        if self.player.is_waiting() {
            self.player.release();
            self.releases.push(self.player.tick());
        }
    }

    /// Returns whether the item changes as time passes.
    pub(super) fn is_running(&self, transport: Transport) -> bool {
        self.setup.frame.is_none() && !self.is_over(transport)
    }

    /// Returns whether the item is set to play once, and is on the last tick of a pass.
    pub(super) fn is_over(&self, transport: Transport) -> bool {
        transport.repeat == Repeat::Once && self.last_tick_of_pass(&self.player, 1).is_some()
    }

    /// Returns the last tick of the current pass, if it lies within `ticks` of `player`. Playing
    /// once only stops the clock, so the picture at a tick is the same as when looping.
    fn last_tick_of_pass(&self, player: &Player, ticks: u64) -> Option<u64> {
        let has_steps = self.animation().is_some_and(|it| it.steps().len() > 1);
        if !has_steps || self.record().is_some() {
            let (now, length) = (player.tick().0, self.loop_ticks.max(1));
            let left = length - 1 - now % length;
            return (left < ticks).then_some(now.saturating_add(left));
        }
        let mut end = player.has_ended().then_some(player.tick().0);
        player
            .clone()
            .advance_with(ticks.min(MAX_PASS_TICKS), |event| {
                if matches!(event.kind, EventKind::Looped | EventKind::Ended) {
                    end.get_or_insert(event.tick.0 - 1);
                }
            });
        end
    }

    pub(super) fn elapse(&mut self, elapsed: Duration, transport: Transport) {
        let was_gone = self.is_lone_sprite() && self.player.actors().all(|it| !it.visible);
        let before = self.player.clone();
        self.player.set_speed(transport.speed.factor());
        let Ticks(due) = self.player.elapse(elapsed);
        if transport.repeat == Repeat::Once {
            (self.last_tick_of_pass(&before, due).into_iter()).for_each(|last| self.seek(last));
        } else if was_gone && due > 0 && self.starts_visible() {
            // A lone sprite that walks off would leave the stage empty for good.
            self.rewind();
        }
    }

    /// Goes to the start of the next frame, or of the last frame that began before this tick. If
    /// only colours change, it moves by one tick.
    fn go_to_neighboring_step(&mut self, forwards: bool) {
        let now = self.tick();
        let steps = self.animation().map_or(&[][..], Animation::steps);
        let reach = steps
            .iter()
            .map(|step| step.duration().0)
            .fold(MAX_DELAY_TICKS, u64::max);
        let look = |tick: u64| {
            self.actor_of(&self.at(tick))
                .map(|actor| (actor.animation, actor.step, actor.visible))
        };
        let is_start = |&tick: &u64| tick > 0 && look(tick - 1) != look(tick);
        let ahead = (now.saturating_add(1)..=now.saturating_add(reach)).find(is_start);
        let tick = match forwards {
            true => ahead.unwrap_or(now.saturating_add(1)),
            false => {
                let behind = (now.saturating_sub(reach)..now).rfind(is_start);
                let first = (now <= reach && (ahead.is_some() || is_start(&now))).then_some(0);
                behind.or(first).unwrap_or(now.saturating_sub(1))
            }
        };
        self.seek(tick);
    }
}
