//! The component that plays an item.

use std::fmt;
use std::sync::Arc;

use bevy::camera::visibility::{VisibilityClass, add_visibility_class};
use bevy::prelude::*;
use retrocel::{DrawList, Player};

use crate::{RetrocelAsset, WorldHitbox, reload};

type Setup = dyn Fn(&mut Player) -> retrocel::Result<()> + Send + Sync;

/// A component that plays an item on the `Time<Virtual>` clock. 2D cameras draw it, sorted by z
/// among Bevy's own sprites.
///
/// The item's origin lies at the entity's origin, and one pixel is one unit.
///
/// ```
/// use bevy::prelude::*;
/// use retrocel_bevy::retrocel::{AnimationIndex, Game};
/// use retrocel_bevy::{RetrocelAsset, RetrocelPlugin, RetrocelSprite};
///
/// let mut app = App::new();
/// app.add_plugins((MinimalPlugins, AssetPlugin::default(), RetrocelPlugin::default()));
/// let knight = RetrocelAsset::from(Game::demo().load("castlevania/knight")?);
/// let handle = app.world_mut().resource_mut::<Assets<RetrocelAsset>>().add(knight);
/// let sprite = RetrocelSprite::new(handle).with_setup(|player| player.play(2));
/// let entity = app.world_mut().spawn(sprite).id();
/// app.update();
/// let sprite = app.world().get::<RetrocelSprite>(entity).unwrap();
/// assert_eq!(sprite.player().unwrap().animation(), Some(AnimationIndex(2)));
/// # Ok::<(), retrocel_bevy::retrocel::Error>(())
/// ```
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
    /// Creates a sprite that starts playing when the asset has loaded. It starts on what the item
    /// is best known by, as [`Player::featured`] does.
    pub fn new(handle: Handle<RetrocelAsset>) -> Self {
        Self {
            handle,
            ..default()
        }
    }

    /// Sets a function that prepares the player before its first picture, as in
    /// `with_setup(|player| player.play(2))`. If the function fails, the error is logged and the
    /// sprite keeps playing.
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

    /// Returns the handle of the sprite's asset. To play another item, insert a new sprite.
    pub fn handle(&self) -> &Handle<RetrocelAsset> {
        &self.handle
    }

    /// Returns the sprite's player, or `None` until the asset has loaded.
    ///
    /// The player's coordinates are the entity's own, but with y down.
    pub fn player(&self) -> Option<&Player> {
        self.playing.as_ref().map(|(_, player)| player)
    }

    /// Returns the sprite's player, through which you choose animations, colours and speed. The
    /// result is `None` until the asset has loaded.
    #[doc(alias = "play", alias = "flip_x", alias = "color")]
    pub fn player_mut(&mut self) -> Option<&mut Player> {
        self.playing.as_mut().map(|(_, player)| player)
    }

    /// Returns the current hitboxes in world space, in stored order. `transform` is the entity's.
    pub fn hitboxes(&self, transform: &GlobalTransform) -> impl Iterator<Item = WorldHitbox> {
        let hitboxes = self.player().into_iter().flat_map(Player::hitboxes);
        hitboxes.map(|hitbox| WorldHitbox::new(hitbox, transform))
    }

    /// Returns a list of extra parts to draw over the player's picture, in the player's
    /// coordinates. The parts stay until you clear the list.
    pub fn overlay_mut(&mut self) -> &mut DrawList {
        self.overlay.get_or_insert_default()
    }

    pub(crate) fn overlay(&self) -> Option<&DrawList> {
        (self.overlay.as_deref()).filter(|list| list.get(0).is_some())
    }

    pub(crate) fn plays(&self, asset: &RetrocelAsset) -> bool {
        (self.playing.as_ref()).is_some_and(|(own, _)| own.is(asset))
    }

    /// Starts playing `asset`. After a reload, playback continues from the same moment.
    pub(crate) fn set_asset(&mut self, asset: &RetrocelAsset) -> retrocel::Result<()> {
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
