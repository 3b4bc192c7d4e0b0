//! Turns a user's playback choices into a player at tick 0.

use crate::error::{Error, ErrorKind, Result};
use crate::message::{Hint, message};
use crate::{
    AnimationIndex, Asset, Edit, FrameIndex, MovementBits, Player, TickRate, VariantIndex,
};

/// A user's choices of how an item plays.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Setup {
    pub anim: Option<AnimationIndex>,
    /// The name of the animation to play, which overrides `anim`.
    pub anim_name: Option<String>,
    /// The id of the animation to play, which overrides `anim`. A negative id mirrors the
    /// animation.
    pub anim_id: Option<i32>,
    pub frame: Option<FrameIndex>,
    pub variant: Option<VariantIndex>,
    pub mirror: bool,
    pub rate: Option<TickRate>,
    pub edits: Vec<Edit>,
    pub movement_bits: MovementBits,
}

impl Setup {
    pub fn player(&self, asset: &Asset) -> Result<Player> {
        let mut player = Player::new(asset);
        player.set_movement_bits(self.movement_bits);
        player.set_rate(self.rate.unwrap_or(asset.rate()));
        player.set_mirrored(self.mirror != self.anim_id.is_some_and(i32::is_negative));
        player.set_variant(self.variant.unwrap_or_default())?;
        // Choosing a sequence resets fields, so the edits come after it.
        if let Some(animation) = self.animation(asset)? {
            player.play(animation)?;
        }
        for &edit in &self.edits {
            player.edit(edit)?;
        }
        if let Some(frame) = self.frame {
            player.show_frame(frame)?;
        }
        Ok(player)
    }

    /// Returns whether an animation or a frame was chosen.
    pub fn chooses_what_plays(&self) -> bool {
        self.anim.is_some()
            || self.anim_name.is_some()
            || self.anim_id.is_some()
            || self.frame.is_some()
    }

    /// Chooses the asset's featured animation or frame, unless something was chosen already.
    pub fn or_featured(mut self, asset: &Asset) -> Self {
        if !self.chooses_what_plays() {
            let featured = Player::featured(asset);
            self.frame = featured.still();
            self.anim = featured
                .animation()
                .filter(|&it| Some(it) != Player::new(asset).animation());
        }
        self
    }

    /// Returns the animation that was chosen, if there is one.
    pub fn animation(&self, asset: &Asset) -> Result<Option<AnimationIndex>> {
        let Some(id) = self.anim_id.map(i32::unsigned_abs) else {
            let named = self
                .anim_name
                .as_ref()
                .map(|it| asset.require_animation(it));
            return Ok(named.transpose()?.or(self.anim));
        };
        let found = u16::try_from(id)
            .ok()
            .and_then(|id| asset.animation_with_id(id));
        found.map(Some).ok_or_else(|| {
            Error::new(
                ErrorKind::NotFound,
                format_args!("there is no animation with id {id}"),
            )
            .remedy(message!(Hint::AnimationList, " shows this item's ids"))
        })
    }
}
