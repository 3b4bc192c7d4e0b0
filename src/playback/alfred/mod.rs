//! Alfred Pelrock's state machine: each sprite's counters and movement, and the room that holds the
//! sprites.

mod room;
mod sprite;
mod view;

pub(super) use room::RoomState;
pub(super) use view::RoomView;
