//! The viewer's interface to its host.

use std::rc::Rc;
use std::time::Duration;

use egui::{Context, PlatformOutput, RawInput, TexturesDelta};
use glam::UVec2;

use super::host::Host;
use super::launch::Launch;
use super::scene::Frame;
use super::state::{Action, Files, Viewer};
use super::ui::Panels;
use crate::{Error, Input, Result};

/// The viewer, as its state and its panels. The [module documentation](super) shows how a host runs
/// it.
pub struct App {
    viewer: Viewer,
    panels: Panels,
}

/// The result of running one display frame.
pub struct FrameOutput {
    pub frame: Frame,
    pub textures: TexturesDelta,
    /// Requests for the platform, such as the cursor's icon and text for the clipboard.
    pub platform: PlatformOutput,
    /// How long the host may sleep. `None` means until there is input or finished work.
    pub wait: Option<Duration>,
}

impl App {
    /// Opens the game and loads its first item before returning.
    ///
    /// # Errors
    ///
    /// Fails if the game or the item that `launch` names does not load, or if its setup does not
    /// suit the item.
    pub fn new(launch: Launch, host: Rc<dyn Host>) -> Result<Self> {
        let (viewer, panels) = (Viewer::launch(launch, host)?, Panels::new());
        Ok(Self { viewer, panels })
    }

    /// Returns the egui context, which the host needs to translate input and to add fonts.
    pub fn context(&self) -> &Context {
        self.panels.context()
    }

    /// Advances time, handles `input` and lays out one display frame.
    ///
    /// `now` is measured from any fixed moment, and `size` is in device pixels.
    pub fn run_frame(&mut self, input: RawInput, now: Duration, size: UVec2) -> FrameOutput {
        let (output, wait) = self.panels.run(&mut self.viewer, input, now);
        let pixels_per_point = output.pixels_per_point;
        let primitives = self.context().tessellate(output.shapes, pixels_per_point);
        FrameOutput {
            frame: Frame {
                primitives,
                size,
                pixels_per_point,
            },
            textures: output.textures_delta,
            platform: output.platform_output,
            wait,
        }
    }

    /// Returns the title for the window.
    pub fn title(&self) -> String {
        self.viewer.title()
    }

    /// Returns the message on screen, so that a host can pass it to a screen reader.
    pub fn message(&self) -> Option<&str> {
        let notices = &self.viewer.notices;
        notices
            .problem
            .as_deref()
            .or(notices.status.as_ref().map(|(status, _)| &**status))
    }

    /// Returns whether the user has asked to quit.
    pub fn has_quit(&self) -> bool {
        self.viewer.has_quit
    }

    /// Finishes all requested saves, and returns the path or the error of each. A host calls this
    /// before it exits.
    pub fn finish_saving(&mut self) -> Vec<crate::Result<std::path::PathBuf>> {
        self.viewer.finish_saving()
    }

    /// Returns the launch that would show the current item again.
    pub fn launch(&self) -> Launch {
        self.viewer.as_launch()
    }

    /// Returns the link for a web page's address bar, or `None` if the stage is empty or about to
    /// change.
    pub fn address(&self) -> Option<crate::frontend::Link> {
        let viewer = &self.viewer;
        let is_settled =
            viewer.session.is_some() && viewer.awaited_link.is_none() && !viewer.is_loading();
        is_settled.then(|| viewer.as_stable_launch().link(&viewer.opened.game))
    }

    /// Returns the error that explains why the item is shown without its art, if it is.
    pub fn missing_art(&self) -> Option<&Error> {
        self.viewer.missing_art()
    }

    /// Opens dropped files that have no paths, as in a browser.
    pub fn receive(&mut self, inputs: Vec<Input>) {
        self.viewer.apply(Action::Drop(Files(inputs)));
    }

    /// Follows a [`Link`](crate::frontend::Link), or shows why it cannot be followed.
    pub fn follow(&mut self, link: &str) {
        match link.parse() {
            Ok(link) => self.viewer.follow(link),
            Err(error) => self.viewer.notices.report(&error),
        }
    }

    /// Shows a status message for a few seconds.
    pub fn set_status(&mut self, status: String) {
        self.viewer.notices.set_status(status);
    }

    /// Makes the toolbar say that the CPU renderer is in use.
    pub fn note_cpu_renderer(&mut self) {
        self.viewer.is_on_cpu = true;
    }
}
