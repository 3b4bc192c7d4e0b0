//! Saves and restores the player's state as bytes.

use duplicate::duplicate_item;
use godot::classes::Engine;
use godot::global::Error as Code;
use godot::prelude::*;
use retrocel::glam::{Affine2, IVec2};
use retrocel::{AssetKind, Opacity, Player, Repeat, Speed};

use super::class::secondary_accessors;
use super::lifecycle::{Resume, tint_of};
use super::{RetrocelSprite2D, RetrocelSprite3D};

secondary_accessors!(_get_speed _set_speed _get_state _set_state);

#[duplicate_item(Sprite; [RetrocelSprite2D]; [RetrocelSprite3D])]
#[godot_api(secondary)]
impl Sprite {
    /// Returns the playback state as bytes for a save file: the time to a fraction of a tick, the
    /// queue, the edited fields and the display settings. Every later release will read these
    /// bytes. The array is empty if the item has not loaded.
    #[func]
    fn save_state(&mut self) -> PackedByteArray {
        let bytes = self.player().map(|player| player.to_bytes());
        bytes.unwrap_or_default().into()
    }

    /// Resumes from bytes that `save_state` returned for the same item, without emitting signals.
    /// This sets `animation`, `still_frame`, `looping`, `speed_scale`, `reversed`, `flip_h`,
    /// `variant` and `tint`. Bytes that are damaged, or that belong to another item, change
    /// nothing.
    #[func]
    fn load_state(&mut self, state: PackedByteArray) -> Code {
        let restored =
            self.with_player(|player| Ok(Player::from_bytes(player.asset(), state.as_slice())?));
        let outcome = restored.map(|mut restored| {
            // Another host may have saved these values, but in Godot they belong to the node.
            restored.set_position(IVec2::ZERO);
            restored.set_transform(Affine2::IDENTITY);
            restored.set_opacity(Opacity::SOLID);
            self.follow_restored(&restored);
            self.jump(|player| *player = restored);
        });
        self.record_outcome(outcome)
    }

    #[func]
    pub(super) fn _get_speed(&self) -> f64 {
        self.custom_speed
    }

    #[func]
    pub(super) fn _set_speed(&mut self, speed: f64) {
        self.custom_speed = speed;
    }

    /// A scene that is saved in the editor must not hold the preview's time.
    #[func]
    pub(super) fn _get_state(&self) -> PackedByteArray {
        match (self.playback_if_loaded(), &self.resume) {
            _ if Engine::singleton().is_editor_hint() => PackedByteArray::new(),
            (Some(playback), _) => playback.borrow().player.to_bytes().into(),
            (None, Some(Resume::State(state))) => state.as_slice().into(),
            (None, _) => PackedByteArray::new(),
        }
    }

    #[func]
    pub(super) fn _set_state(&mut self, state: PackedByteArray) {
        if !state.is_empty() {
            self.resume = Some(Resume::State(state.to_vec()));
            self.reload();
        }
    }
}

#[duplicate_item(Sprite; [RetrocelSprite2D]; [RetrocelSprite3D])]
impl Sprite {
    fn follow_restored(&mut self, player: &Player) {
        if let Some(animation) = player.animation() {
            (self.animation, self.chosen_name) = (animation.0.cast_signed(), None);
        }
        self.still_frame = still_frame(player).map_or(-1, u32::cast_signed);
        self.looping = player.repeat() == Repeat::Loop;
        self.flip_h = player.is_mirrored();
        self.variant = player.variant().0.cast_signed();
        // The player rounds the speed and the tint, so a property that rounds to the player's value
        // is kept.
        if Speed::new(self.signed_speed().abs()) != player.speed() {
            (self.speed_scale, self.custom_speed) = (player.speed().factor(), 1.0);
        }
        self.reversed = player.is_reversed() != (self.signed_speed() < 0.0);
        let tint = player.tint();
        if tint.amount() == 0 {
            self.tint.a = 0.0;
        } else if tint_of(self.tint) != tint {
            let [red, green, blue] = tint.color();
            self.tint =
                Color::from_rgba8(red, green, blue, 0).with_alpha(f32::from(tint.amount()) / 256.0);
        }
    }
}

/// Returns the still frame that a player was told to show, if any. An item without animations shows
/// its first frame anyway, so that frame does not count. The actors of a room or an ending do not
/// reveal which frame is shown in their place.
fn still_frame(player: &Player) -> Option<u32> {
    let asset = player.asset();
    let is_one_picture = matches!(
        asset.kind(),
        AssetKind::Sprite | AssetKind::Skeleton | AssetKind::City
    );
    let frame = player.actors().next()?.frame?.0;
    let is_chosen = player.animation().is_none() && (frame > 0 || !asset.animations().is_empty());
    (is_one_picture && is_chosen).then_some(frame)
}
