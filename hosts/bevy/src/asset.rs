//! Wraps the library's asset as a Bevy asset.

use std::ops::Deref;
use std::sync::Arc;

use bevy::prelude::*;

/// One loaded item of a game, which dereferences to the library's [`Asset`](retrocel::Asset).
///
/// `AssetServer::load` creates one from a path such as `game.nds#enemy/0`. You can also convert any
/// of the library's assets, for `AssetServer::add_async` or `Assets::add`.
///
/// ```
/// use retrocel_bevy::RetrocelAsset;
/// use retrocel_bevy::retrocel::Game;
///
/// let knight = RetrocelAsset::from(Game::demo().load("castlevania/knight")?);
/// assert!(!knight.animations().is_empty());
/// # Ok::<(), retrocel_bevy::retrocel::Error>(())
/// ```
#[derive(Asset, Clone, Debug, TypePath)]
pub struct RetrocelAsset(pub(crate) Arc<retrocel::Asset>);

impl RetrocelAsset {
    /// Returns whether the two come from the same decoding of an item.
    pub(crate) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl From<retrocel::Asset> for RetrocelAsset {
    fn from(asset: retrocel::Asset) -> Self {
        Self(Arc::new(asset))
    }
}

impl Deref for RetrocelAsset {
    type Target = retrocel::Asset;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}
