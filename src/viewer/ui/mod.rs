//! The panels. They show the state and respond with actions. Their own state is only what is open
//! or cached.

mod browser;
mod cards;
mod choices;
mod drawer;
mod export_menu;
mod field;
mod frames;
mod gallery;
mod hydration;
mod input;
mod key_help;
mod keys;
mod lab;
mod mod_changes;
mod options;
mod overlays;
mod palettes;
mod panels;
mod readout;
mod reduced;
mod search;
mod sheets;
mod sidebar;
mod source;
mod stage;
#[cfg(test)]
mod tests;
mod theme;
mod thumbnails;
mod timeline;
mod toolbar;
mod transport;
mod warnings;
mod widgets;

pub use panels::Panels;
