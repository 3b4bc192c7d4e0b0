//! Alfred Pelrock's sprites, which count through their sequences and move by themselves.

mod movement;
mod record;
mod room;
mod scene;

pub use movement::{MovementBits, MovementWord};
pub(crate) use record::SEQUENCES;
pub use record::{Edit, Field, SpriteRecord};
pub(crate) use room::{RoomLayout, RoomSprite, WakeTimer};
pub(crate) use scene::{Hero, HeroPose, Scene, Speaker};
