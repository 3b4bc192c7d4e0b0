//! The viewer's state and actions. Panels read a [`Viewer`], and change it only through
//! [`Viewer::apply`].

mod action;
mod adjust;
mod alfred;
mod apply;
mod changes;
mod comparing;
mod gallery;
mod history;
mod job;
pub mod lab;
mod lifecycle;
mod loaded;
mod loading;
mod notices;
mod open_game;
mod opening;
mod pending;
mod receiving;
mod save;
mod save_queue;
mod seeking;
mod session;
mod stage;
#[cfg(test)]
pub mod tests;
mod thumbnail;
mod thumbnails;
mod timeline;
mod tour;
mod transport;
mod undo;
mod viewer;

pub use action::{Action, Adjustment, Change, Dialog, Files, Jump, Output, Target};
pub use gallery::Gallery;
pub use open_game::{Filter, Section, caption};
pub use save::{Area, ExportChoices};
pub use session::Session;
pub use stage::{Backdrop, Framing, Overlay};
pub use thumbnail::Thumbnail;
pub use thumbnails::{InView, Thumbnails};
pub use timeline::{Block, Timeline};
pub use tour::Tour;
pub use transport::SpeedStep;
pub use viewer::Viewer;
