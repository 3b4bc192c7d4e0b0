//! The functions of `include/retrocel.h`, built on the public Rust API alone.
//!
//! Handles and results cross the boundary as `Option`s of references and boxes, which C sees as
//! pointers that may be null. Only strings and buffers therefore need `unsafe`. Enum arguments
//! arrive as plain integers, because C may pass any value.
//!
//! The doc comments in this module's files become the header's comments. To regenerate the header,
//! run `UPDATE_HEADER=1 cargo test --test suite capi::header`.
//!
//! # Safety
//!
//! Every `unsafe` function has the same requirements. A string must be null or end in a zero byte.
//! A buffer must be null, or have the stated length and not be used elsewhere during the call.

#![allow(unsafe_code, reason = "this is the C boundary")]

mod boundary;

// The header follows the order of these modules. The blank lines stop rustfmt from sorting them.
mod status;

mod last_error;

mod game;
mod options;

mod asset;
mod player;

mod events;
mod state;

mod look;
mod queue;
mod saving;

mod attachments;

mod list;
mod render;

mod picking;

mod art;
mod city;

pub use art::*;
pub use asset::*;
pub use attachments::*;
pub use city::*;
pub use events::*;
pub use game::*;
pub use last_error::*;
pub use list::*;
pub use look::*;
pub use options::*;
pub use picking::*;
pub use player::*;
pub use queue::*;
pub use render::*;
pub use saving::*;
pub use state::*;
pub use status::*;
