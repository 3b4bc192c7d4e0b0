//! Where Godot comes in.
#![allow(unsafe_code)]

use godot::prelude::*;

struct Retrocel;

#[gdextension]
// SAFETY: this is Godot's C boundary, and nothing else in the library is unsafe.
unsafe impl ExtensionLibrary for Retrocel {}
