//! The entry point through which Godot loads the add-on.
#![allow(unsafe_code)]

use godot::prelude::*;

struct Retrocel;

#[gdextension]
// SAFETY: this is Godot's C boundary, and nothing else in the library is unsafe.
unsafe impl ExtensionLibrary for Retrocel {}
