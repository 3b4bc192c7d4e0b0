//! The component that plays.

use std::fmt;
use std::sync::Arc;

use bevy::camera::visibility::{VisibilityClass, add_visibility_class};
use bevy::prelude::*;
use retrocel::{DrawList, Player};

use crate::{RetrocelAsset, WorldHitbox, reload};

type Setup = dyn Fn(&mut Player) -> retrocel::Result<()> + Send + Sync;

/// Plays an item by `Time<Virtual>`, and draws it for 2D cameras, sorted by z among Bevy's sprites.
///
/// The item's origin lies at the entity's, and one pixel is one unit.
#[derive(Clone, Component, Default)]
#[require(Transform, Visibility, VisibilityClass)]
#[component(on_add = add_visibility_class::<RetrocelSprite>)]
pub struct RetrocelSprite {
    handle: Handle<RetrocelAsset>,
    /// The asset that the player was made for, and the player.
    playing: Option<(RetrocelAsset, Player)>,
    setup: Option<Arc<Setup>>,
    overlay: Option<Box<DrawList>>,
}

impl RetrocelSprite {
    /// Returns a sprite that starts on what the item is best known by, once that has loaded.
    pub fn new(handle: Handle<RetrocelAsset>) -> Self {
        Self {
            handle,
            ..default()
        }
    }

    /// Has `setup` prepare the player before its first picture, as in
    /// `with_setup(|player| player.play(2))`. An error is logged, and the sprite plays on.
    #[must_use]
    pub fn with_setup(
        self,
        setup: impl Fn(&mut Player) -> retrocel::Result<()> + Send + Sync + 'static,
    ) -> Self {
        Self {
            setup: Some(Arc::new(setup)),
            ..self
        }
    }

    /// Returns the handle of what it plays. To play another item, insert a new sprite.
    pub fn handle(&self) -> &Handle<RetrocelAsset> {
        &self.handle
    }

    /// Returns its player, or `None` until the asset has loaded.
    ///
    /// The player's coordinates are the entity's own, but with y down.
    pub fn player(&self) -> Option<&Player> {
        self.playing.as_ref().map(|(_, player)| player)
    }

    /// Returns its player, to choose animations, colours and speed. It is `None` until the asset has loaded.
    #[doc(alias = "play", alias = "flip_x", alias = "color")]
    pub fn player_mut(&mut self) -> Option<&mut Player> {
        self.playing.as_mut().map(|(_, player)| player)
    }

    /// Returns the hitboxes of this tick in stored order, given the entity's transform.
    pub fn hitboxes(&self, transform: &GlobalTransform) -> impl Iterator<Item = WorldHitbox> {
        let hitboxes = self.player().into_iter().flat_map(Player::hitboxes);
        hitboxes.map(|hitbox| WorldHitbox::new(hitbox, transform))
    }

    /// Returns a list of parts that are drawn over the player's, in its coordinates, until they are cleared.
    pub fn overlay_mut(&mut self) -> &mut DrawList {
        self.overlay.get_or_insert_default()
    }

    pub(crate) fn overlay(&self) -> Option<&DrawList> {
        (self.overlay.as_deref()).filter(|list| list.get(0).is_some())
    }

    pub(crate) fn plays(&self, asset: &RetrocelAsset) -> bool {
        (self.playing.as_ref()).is_some_and(|(own, _)| own.is(asset))
    }

    /// Starts on `asset`, or after a reload goes on from the same moment.
    pub(crate) fn adopt(&mut self, asset: &RetrocelAsset) -> retrocel::Result<()> {
        let (mut player, mut outcome) = (Player::featured(asset), Ok(()));
        match (self.player(), &self.setup) {
            (Some(earlier), _) => player = reload::resumed(earlier, asset),
            (None, Some(setup)) => outcome = setup(&mut player),
            (None, None) => {}
        }
        self.playing = Some((asset.clone(), player));
        outcome
    }
}

impl fmt::Debug for RetrocelSprite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RetrocelSprite")
            .field("handle", &self.handle)
            .field("player", &self.player())
            .finish_non_exhaustive()
    }
}
