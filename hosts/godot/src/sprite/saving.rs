//! The player's state as bytes.

use duplicate::duplicate_item;
use godot::classes::Engine;
use godot::global::Error as Code;
use godot::prelude::*;
use retrocel::glam::{Affine2, IVec2};
use retrocel::{AssetKind, Opacity, Player, Repeat, Speed};

use super::class::secondary_accessors;
use super::life::{Resume, tint_of};
use super::{RetrocelSprite2D, RetrocelSprite3D};

secondary_accessors!(_get_speed _set_speed _get_state _set_state);

#[duplicate_item(Sprite; [RetrocelSprite2D]; [RetrocelSprite3D])]
#[godot_api(secondary)]
impl Sprite {
    /// Its place in time to the fraction of a tick, its queue, its edited fields and how it is shown, for
    /// a save file. Every later release will read them. They are empty if the item has not loaded.
    #[func]
    fn save_state(&mut self) -> PackedByteArray {
        let bytes = self.player().map(|player| player.to_bytes());
        bytes.unwrap_or_default().into()
    }

    /// Goes on from what `save_state` gave for the same item, and emits no signals. It sets `animation`,
    /// `still_frame`, `looping`, `speed_scale`, `reversed`, `flip_h`, `variant` and `tint`. Bytes that are
    /// damaged, or another item's, change nothing.
    #[func]
    fn load_state(&mut self, state: PackedByteArray) -> Code {
        let restored =
            self.with_player(|player| Ok(Player::from_bytes(player.asset(), state.as_slice())?));
        let outcome = restored.map(|mut restored| {
            // Another host may have saved these, which here are the node's business.
            restored.set_position(IVec2::ZERO);
            restored.set_transform(Affine2::IDENTITY);
            restored.set_opacity(Opacity::SOLID);
            self.follow_restored(&restored);
            self.jump(|player| *player = restored);
        });
        self.answer(outcome)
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
        match (self.loaded_so_far(), &self.resume) {
            _ if Engine::singleton().is_editor_hint() => PackedByteArray::new(),
            (Some(live), _) => live.borrow().player.to_bytes().into(),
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
        // The player rounds these two, so a value that rounds to its own is kept.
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

/// An item without animations holds its first frame anyway, and the actors of a room or an ending do
/// not tell which frame stands in for them.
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
