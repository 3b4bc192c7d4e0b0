//! Alfred Pelrock's state machine: each sprite's counters and movement, and the room that holds them.

mod room;
mod sprite;

pub(super) use room::RoomState;
