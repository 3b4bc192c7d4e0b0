//! The functions of `include/retrocel.h`, built on the public Rust API alone.
//!
//! Handles and results cross the boundary as `Option`s of references and boxes, which C sees as
//! pointers that may be null. So only strings and buffers need `unsafe`. Numbers that stand for a
//! choice arrive as plain integers, since C may pass any value.
//!
//! The doc comments here become those of the header. To rewrite it:
//! `UPDATE_HEADER=1 cargo test --test suite capi::header`.
//!
//! # Safety
//!
//! For every `unsafe` function: a string is null or ends in a zero byte, and a buffer is null or
//! has the stated length and is used by nothing else during the call.

#![allow(unsafe_code, reason = "this is the C boundary")]

mod boundary;

// The header follows the order of these, which the blank lines keep from being sorted.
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
