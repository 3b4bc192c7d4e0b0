//! The Godot 4 add-on. The doc comments of its classes are their help in the editor.

mod art;
mod city;
mod entry;
mod failure;
mod files;
mod game;
mod hitboxes;
mod memory;
mod options;
mod placement;
mod render;
mod sprite;
