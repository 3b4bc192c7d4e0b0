//! All that the viewer knows and can do. Panels read a [`Viewer`], and change it only through
//! [`Viewer::apply`].

mod action;
mod adjust;
mod alfred;
mod apply;
mod drops;
mod film;
mod gallery;
mod job;
pub mod lab;
mod library;
mod lifecycle;
mod links;
mod loading;
mod notices;
mod pending;
mod save;
mod session;
mod stage;
#[cfg(test)]
pub mod tests;
mod thumbnails;
mod timeline;
mod transport;
mod viewer;

pub use action::{Action, Adjustment, Change, Dialog, Files, Jump, Output, Target};
pub use film::Film;
pub use gallery::Gallery;
pub use library::{Section, caption};
pub use save::ExportChoices;
pub use session::Session;
pub use stage::{Backdrop, Framing, Overlay};
pub use thumbnails::{Sight, Thumbnails};
pub use timeline::{Block, Timeline};
pub use transport::Pace;
pub use viewer::Viewer;
