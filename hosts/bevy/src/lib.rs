//! Plays sprite animations in Bevy, straight from the data files of Castlevania (DS), Disgaea PC,
//! Alfred Pelrock and SimCity 2000, or from Aseprite's. The manual is `docs/bevy.md`.
//!
//! ```no_run
//! use bevy::prelude::*;
//! use retrocel_bevy::{RetrocelPlugin, RetrocelSprite};
//!
//! fn setup(mut commands: Commands, server: Res<AssetServer>) {
//!     commands.spawn(Camera2d);
//!     commands.spawn(RetrocelSprite::new(server.load("game.nds#enemy/0")));
//! }
//!
//! App::new()
//!     .add_plugins((DefaultPlugins, RetrocelPlugin::default()))
//!     .add_systems(Startup, setup)
//!     .run();
//! ```

mod asset;
mod event;
mod hitbox;
mod loader;
mod playback;
mod reload;
mod render;
mod sprite;

use bevy::asset::AssetTrackingSystems;
use bevy::camera::visibility::VisibilitySystems;
use bevy::prelude::*;

/// The `retrocel` library, in the version that this crate's API uses.
pub use retrocel;

pub use asset::RetrocelAsset;
pub use event::RetrocelEvent;
pub use hitbox::WorldHitbox;
pub use sprite::RetrocelSprite;

/// The plug-in that loads, plays and draws [`RetrocelSprite`]s. Add it after `DefaultPlugins`.
///
/// On a server, `MinimalPlugins` and `AssetPlugin` are enough, and sprites then play without being
/// drawn. [`RetrocelSprite`] has an example.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RetrocelPlugin {}

impl Plugin for RetrocelPlugin {
    fn build(&self, app: &mut App) {
        app.init_asset::<RetrocelAsset>()
            .add_message::<RetrocelEvent>()
            .add_plugins((loader::plugin, render::plugin))
            // Time passes before the game's systems run, so they see the tick that this display
            // frame will show.
            .add_systems(
                PreUpdate,
                (playback::advance, playback::follow_assets)
                    .chain()
                    .after(AssetTrackingSystems),
            )
            // This lets a sprite whose asset has already loaded show in the display frame that
            // spawns it.
            .add_systems(
                PostUpdate,
                playback::follow_assets.before(VisibilitySystems::CalculateBounds),
            );
    }
}

/// Compiles the manual's snippets as doc tests.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/bevy.md")]
struct Manual;
