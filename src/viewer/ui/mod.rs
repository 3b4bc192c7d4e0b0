//! The panels. They show the state and answer with actions; all that they keep is what is open or cached.

mod browser;
mod cards;
mod changes;
mod choices;
mod drawer;
mod export_menu;
mod field;
mod frames;
mod gallery;
mod hydration;
mod input;
mod key_sheet;
mod keys;
mod lab;
mod options;
mod overlays;
mod palettes;
mod panels;
mod pictures;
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
mod timeline;
mod toolbar;
mod transport;
mod warnings;
mod widgets;

pub use panels::Panels;
