//! The viewer in a browser. It runs in a worker, where files can be read by range and where long
//! work does not hold up the page. `worker.ts` drives it.

mod controls;
mod glyphs;
mod host;
mod input;
mod screen;

use std::rc::Rc;
use std::time::Duration;

use egui::OutputCommand;
use retrocel::viewer::{App, Launch, Shown, Textures};
use retrocel_web_files::Entry;
use serde::Serialize;
use wasm_bindgen::prelude::*;

use controls::Control;
use host::{Browser, Page};
use input::Inputs;
use screen::Screen;

/// The delay before drawing again after a surface has refused a display frame.
const RETRY: Duration = Duration::from_millis(50);

#[wasm_bindgen]
pub struct Viewer {
    app: App,
    host: Rc<Browser>,
    inputs: Inputs,
    textures: Textures,
    screen: Option<Screen>,
    /// The controls that were last sent to the page.
    controls: Vec<Control>,
}

/// The work that a display frame leaves for the page to do. This matches `FrameOutput` in
/// `messages.ts`.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct FrameOutput {
    title: String,
    cursor: &'static str,
    copied: Option<String>,
    link: Option<String>,
    message: Option<String>,
    /// The viewer's controls, or `None` if they have not changed.
    controls: Option<Vec<Control>>,
    /// The position of the text cursor, for a phone's keyboard.
    caret: Option<[f32; 2]>,
    wait_ms: Option<f64>,
    /// The reason that this screen can show no more display frames.
    fault: Option<String>,
}

#[wasm_bindgen]
impl Viewer {
    /// Creates a viewer that shows the demo.
    #[wasm_bindgen(constructor)]
    pub fn new(page: Page) -> Result<Self, JsError> {
        let host = Rc::new(Browser::new(page));
        let app = App::new(Launch::default(), host.clone())?;
        app.context().add_glyph_rasterizer(glyphs::from_browser());
        app.context().enable_accesskit();
        // The browser zooms the page itself.
        (app.context()).options_mut(|options| options.zoom_with_keyboard = false);
        Ok(Self {
            app,
            host,
            inputs: Inputs::default(),
            textures: Textures::default(),
            screen: None,
            controls: Vec::new(),
        })
    }

    pub fn attach(&mut self, mut screen: Screen) {
        match screen.gpu() {
            Some(gpu) => self.textures.fill(&mut gpu.painter),
            None => self.app.note_cpu_renderer(),
        }
        self.screen = Some(screen);
    }

    pub fn input(&mut self, input: input::JsInput) -> Result<(), JsError> {
        self.inputs
            .handle(serde_wasm_bindgen::from_value(input.into())?);
        Ok(())
    }

    /// Receives files that were chosen or dropped. An empty list means that a dialog was cancelled.
    pub fn receive(&mut self, entries: Vec<Entry>, is_answer: bool) {
        let inputs: Vec<_> = entries.into_iter().map(Entry::into_input).collect();
        match is_answer.then(|| self.host.take_pending_reply()).flatten() {
            Some(reply) => reply(inputs),
            None if inputs.is_empty() => {}
            None => self.app.receive(inputs),
        }
    }

    pub fn follow(&mut self, link: &str) {
        self.app.follow(link);
    }

    pub fn tell(&mut self, news: String) {
        self.app.set_status(news);
    }

    /// Runs the oldest waiting job, and returns whether there was one.
    pub fn work(&self) -> bool {
        self.host.work()
    }

    #[wasm_bindgen(getter, js_name = hasWork)]
    pub fn has_work(&self) -> bool {
        self.host.has_work()
    }

    /// Draws a display frame. Returns `undefined` while there is no screen, or its size is zero.
    #[wasm_bindgen(unchecked_return_type = "FrameOutput | undefined")]
    pub fn frame(&mut self, now_ms: f64) -> Result<JsValue, JsError> {
        let size = self.inputs.size();
        let Some(screen) = self.screen.as_mut().filter(|_| size.min_element() > 0) else {
            return Ok(JsValue::UNDEFINED);
        };
        let now = Duration::from_secs_f64(now_ms / 1000.0);
        let output = self.app.run_frame(self.inputs.next_frame(now), now, size);
        let (wait, fault) = match screen.show(&output.frame, output.textures, &mut self.textures) {
            Ok(Shown::Yes) => (output.wait, None),
            Ok(Shown::TryAgain) => (Some(RETRY), None),
            Err(fault) => (None, Some(fault.to_string())),
        };
        self.screen.take_if(|_| fault.is_some());
        let scale = self.inputs.css_pixels_per_point();
        let controls =
            (output.platform.accesskit_update.as_ref()).map(|tree| controls::of(tree, scale));
        let controls = controls.filter(|controls| *controls != self.controls);
        controls.iter().for_each(|it| self.controls.clone_from(it));
        let copied = output
            .platform
            .commands
            .into_iter()
            .find_map(|command| match command {
                OutputCommand::CopyText(text) => Some(text),
                _ => None,
            });
        Ok(serde_wasm_bindgen::to_value(&FrameOutput {
            title: self.app.title(),
            cursor: css_name(output.platform.cursor_icon),
            copied,
            link: self.app.address().map(|link| link.to_string()),
            message: self.app.message().map(str::to_owned),
            controls,
            caret: output
                .platform
                .ime
                .map(|field| (field.cursor_rect.min * scale).into()),
            wait_ms: wait.map(|wait| wait.as_secs_f64() * 1000.0),
            fault,
        })?)
    }
}

fn css_name(cursor: egui::CursorIcon) -> &'static str {
    use egui::CursorIcon::*;
    match cursor {
        Text => "text",
        PointingHand => "pointer",
        Grab => "grab",
        Grabbing => "grabbing",
        ResizeHorizontal | ResizeColumn | ResizeEast | ResizeWest => "ew-resize",
        _ => "default",
    }
}

/// Throws each panic's message, which would otherwise not reach the page.
#[wasm_bindgen(start)]
fn report_panics() {
    std::panic::set_hook(Box::new(|panic| {
        wasm_bindgen::throw_str(&panic.to_string())
    }));
}

#[wasm_bindgen(typescript_custom_section)]
const IMPORTS: &str =
    r#"import type { Input, Page, FrameOutput } from "../../page/scripts/messages.ts";"#;
