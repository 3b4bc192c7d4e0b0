//! Plays an asset over time. This module knows nothing of files, games or renderers.

mod actor;
mod alfred;
mod appearance;
mod clock;
mod composite;
mod event;
mod extent;
mod look;
mod paint;
mod player;
mod pose;
mod progress;
mod queue;
mod reverse;
mod saving;
mod timeline;

pub use actor::Actor;
pub use appearance::Appearance;
pub use clock::Speed;
pub use event::{Event, EventKind, Repeat};
pub use player::Player;
pub use pose::Joint;
