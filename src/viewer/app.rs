//! The viewer as a host holds it.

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

pub struct App {
    viewer: Viewer,
    panels: Panels,
}

/// What one frame comes to.
pub struct FrameOutput {
    pub frame: Frame,
    pub textures: TexturesDelta,
    /// The cursor, and text for the clipboard.
    pub platform: PlatformOutput,
    /// How long the host may sleep; `None` is until there is input or finished work.
    pub wait: Option<Duration>,
}

impl App {
    /// Opens the game and its first item at once, and fails if what `launch` names does not load.
    pub fn new(launch: Launch, host: Rc<dyn Host>) -> Result<Self> {
        let (viewer, panels) = (Viewer::launch(launch, host)?, Panels::new());
        Ok(Self { viewer, panels })
    }

    /// For the host's input, and its fonts.
    pub fn context(&self) -> &Context {
        self.panels.context()
    }

    /// `now` counts from any fixed moment, and `size` is in device pixels.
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

    pub fn title(&self) -> String {
        self.viewer.title()
    }

    /// Returns the message that shows, for a host that reads messages out.
    pub fn message(&self) -> Option<&str> {
        let notices = &self.viewer.notices;
        notices
            .problem
            .as_deref()
            .or(notices.news.as_ref().map(|(news, _)| &**news))
    }

    pub fn has_quit(&self) -> bool {
        self.viewer.has_quit
    }

    /// Finishes the saves that were asked for, and returns where each went. A host calls it before it ends.
    pub fn finish_saving(&mut self) -> Vec<crate::Result<std::path::PathBuf>> {
        self.viewer.finish_saving()
    }

    /// What would show the selected item again.
    pub fn launch(&self) -> Launch {
        self.viewer.as_launch()
    }

    /// Returns the link that a page's address should hold, unless the stage is about to change.
    pub fn address(&self) -> Option<crate::frontend::Link> {
        let viewer = &self.viewer;
        let is_settled =
            viewer.session.is_some() && viewer.awaited.is_none() && !viewer.is_loading();
        is_settled.then(|| viewer.as_lasting_launch().link(&viewer.opened.game))
    }

    /// Why the item is shown without its art, if it is.
    pub fn lack(&self) -> Option<&Error> {
        self.viewer.lack()
    }

    /// Takes in dropped files that have no paths.
    pub fn receive(&mut self, inputs: Vec<Input>) {
        self.viewer.apply(Action::Drop(Files(inputs)));
    }

    /// Goes where a [`Link`](crate::frontend::Link) leads, or says why not.
    pub fn follow(&mut self, link: &str) {
        match link.parse() {
            Ok(link) => self.viewer.follow(link),
            Err(error) => self.viewer.notices.report(&error),
        }
    }

    pub fn tell(&mut self, news: String) {
        self.viewer.notices.tell(news);
    }

    pub fn note_cpu_renderer(&mut self) {
        self.viewer.is_on_cpu = true;
    }
}
