//! Reads and sets the playback position, by tick and by step.

use duplicate::duplicate_item;
use godot::prelude::*;
use retrocel::Player;

use super::class::secondary_accessors;
use super::lifecycle::Resume;
use super::{RetrocelSprite2D, RetrocelSprite3D};

secondary_accessors!(get_tick set_tick get_frame set_frame get_frame_progress set_frame_progress);

#[duplicate_item(Sprite; [RetrocelSprite2D]; [RetrocelSprite3D])]
#[godot_api(secondary)]
impl Sprite {
    /// Jumps to any tick at once, without emitting signals.
    #[func]
    pub(super) fn seek(&mut self, tick: i64) {
        self.jump(|player| player.seek(tick.max(0).cast_unsigned()));
    }

    #[func]
    pub(super) fn get_tick(&self) -> i64 {
        self.read(|player| player.tick().0.cast_signed())
    }

    #[func]
    pub(super) fn set_tick(&mut self, tick: i64) {
        let tick = tick.max(0).cast_unsigned();
        if matches!(self.resume, Some(Resume::State(_))) {
            self.ensure_loaded();
        }
        if self.playback_if_loaded().is_none() {
            self.resume = Some(Resume::Tick(tick));
        } else if self.get_tick().cast_unsigned() != tick {
            self.jump_and_notify(|player| player.seek(tick));
        }
    }

    #[func]
    pub(super) fn get_frame(&self) -> i64 {
        let actor = self.read(|player| player.actors().next());
        actor.map_or(0, |actor| actor.step.0.into())
    }

    #[func]
    pub(super) fn set_frame(&mut self, frame: i64) {
        self.set_frame_and_progress(frame, f64::from(self.is_backwards()));
    }

    #[func]
    pub(super) fn get_frame_progress(&self) -> f64 {
        self.read(Player::step_progress)
    }

    #[func]
    pub(super) fn set_frame_progress(&mut self, progress: f64) {
        let frame = self.get_frame();
        self.set_frame_and_progress(frame, progress);
    }

    /// Sets `frame` and `frame_progress` together, for example when a walking character changes
    /// direction.
    #[func]
    fn set_frame_and_progress(&mut self, frame: i64, progress: f64) {
        let step = u32::try_from(frame.max(0)).unwrap_or(u32::MAX);
        self.jump_and_notify(|player| player.seek_step(step, progress));
    }

    /// Returns the number of steps in the current animation.
    #[func]
    fn get_frame_count(&mut self) -> u32 {
        let count = self.player().and_then(|player| {
            Some(
                player.asset().animations()[player.animation()?.get()]
                    .steps()
                    .len(),
            )
        });
        count.unwrap_or_default() as u32
    }
}

#[duplicate_item(Sprite; [RetrocelSprite2D]; [RetrocelSprite3D])]
impl Sprite {
    fn jump_and_notify(&mut self, jump: impl FnOnce(&mut Player)) {
        self.ensure_loaded();
        let before = self.get_frame();
        self.jump(jump);
        if self.get_frame() != before {
            self.base_mut().emit_signal("frame_changed", &[]);
        }
    }
}
