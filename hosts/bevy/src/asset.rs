//! The library's asset as one of Bevy's.

use std::ops::Deref;
use std::sync::Arc;

use bevy::prelude::*;

/// One loaded item of a game. It dereferences to the library's [`Asset`](retrocel::Asset).
///
/// `AssetServer::load` makes one from a path such as `game.nds#enemy/0`. Any other asset of the
/// library converts into one, for `AssetServer::add_async` or `Assets::add`.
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
