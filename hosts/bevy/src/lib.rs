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
//! App::new().add_plugins((DefaultPlugins, RetrocelPlugin::default())).add_systems(Startup, setup).run();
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

/// The library, in the version that this API uses.
pub use retrocel;

pub use asset::RetrocelAsset;
pub use event::RetrocelEvent;
pub use hitbox::WorldHitbox;
pub use sprite::RetrocelSprite;

/// Loads, plays and draws [`RetrocelSprite`]s. Add it after `DefaultPlugins`.
///
/// On a server, `MinimalPlugins` and `AssetPlugin` are enough: sprites then play without being drawn.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RetrocelPlugin {}

impl Plugin for RetrocelPlugin {
    fn build(&self, app: &mut App) {
        app.init_asset::<RetrocelAsset>()
            .add_message::<RetrocelEvent>()
            .add_plugins((loader::plugin, render::plugin))
            // Time passes before the game's systems, so they see the tick that this frame will show.
            .add_systems(
                PreUpdate,
                (playback::advance, playback::follow_assets)
                    .chain()
                    .after(AssetTrackingSystems),
            )
            // A sprite whose asset is already there shows in the frame that spawns it.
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
