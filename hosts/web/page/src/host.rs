//! The viewer's `Host` in a browser.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};

use js_sys::Uint8Array;
use retrocel::export::Encoded;
use retrocel::viewer::{Host, Launch, Pick, SaveTarget, ShareText, Watched};
use retrocel::{Game, Input};
use wasm_bindgen::prelude::*;
use zip::ZipWriter;
use zip::result::ZipResult;
use zip::write::SimpleFileOptions;

#[wasm_bindgen]
extern "C" {
    /// The services that only the page can provide to the worker.
    #[derive(Clone)]
    #[wasm_bindgen(typescript_type = "Page")]
    pub type Page;

    #[wasm_bindgen(method, getter)]
    fn address(this: &Page) -> String;

    #[wasm_bindgen(method)]
    fn pick(this: &Page, wants_folder: bool);

    #[wasm_bindgen(method)]
    fn download(this: &Page, name: &str, bytes: Uint8Array);
}

type Work = Box<dyn FnOnce() + Send>;
type Reply = Box<dyn FnOnce(Vec<Input>) + Send>;

pub struct Browser {
    page: Page,
    /// The background jobs, which run between display frames because threads would need special
    /// headers from the server.
    queue: RefCell<VecDeque<Work>>,
    pending_reply: Cell<Option<Reply>>,
}

impl Browser {
    pub fn new(page: Page) -> Self {
        Self {
            page,
            queue: RefCell::default(),
            pending_reply: Cell::default(),
        }
    }

    pub fn has_work(&self) -> bool {
        !self.queue.borrow().is_empty()
    }

    pub fn work(&self) -> bool {
        let work = self.queue.borrow_mut().pop_front();
        work.map(|work| work()).is_some()
    }

    pub fn take_pending_reply(&self) -> Option<Reply> {
        self.pending_reply.take()
    }
}

impl Host for Browser {
    fn spawn(&self, work: Work) {
        self.queue.borrow_mut().push_back(work);
    }

    /// Opens a chooser. A page cannot see a file's neighbours, so the user may always choose
    /// several files.
    fn pick(&self, _: String, what: Pick, reply: Reply) {
        self.pending_reply.set(Some(reply));
        self.page.pick(what == Pick::Folder);
    }

    fn takes_drops(&self) -> bool {
        true
    }

    fn owns_window(&self) -> bool {
        false
    }

    fn watch(&self, _: Vec<PathBuf>) {}

    fn watched(&self) -> Option<Watched> {
        None
    }

    fn output_folder(&self) -> Option<PathBuf> {
        None
    }

    fn save_target(&self, _: Option<&Path>, _: Vec<PathBuf>) -> Box<dyn SaveTarget> {
        Box::new(Downloads(self.page.clone()))
    }

    fn share_text(&self, launch: &Launch, game: &Game) -> ShareText {
        let link = launch.link(game);
        ShareText {
            kind: "link",
            tooltip: "It restores this item, its edits and the tick. It holds nothing of the game",
            text: format!("{}#{link}", self.page.address()),
        }
    }
}

struct Downloads(Page);

impl SaveTarget for Downloads {
    /// Returns the name unchanged, because the browser adds a number to a name that is taken.
    fn free_path(&self, stem: &str, extensions: &[&str]) -> PathBuf {
        Path::new(stem).with_extension(extensions[0])
    }

    /// Downloads the export. Several files are zipped together, because a browser may refuse a
    /// second download, or rename a file that another refers to.
    fn save(&self, encoded: &Encoded) -> retrocel::Result<PathBuf> {
        let (main, files) = (encoded.path(), encoded.files());
        let (name, bytes) = match files {
            [(name, bytes)] if name == main => (name.clone(), Uint8Array::from(&bytes[..])),
            _ => {
                let zip =
                    zipped(files).expect("our own files, within the limits, fit a zip in memory");
                (main.with_extension("zip"), Uint8Array::from(&zip[..]))
            }
        };
        self.0.download(&name.to_string_lossy(), bytes);
        Ok(name)
    }
}

fn zipped(files: &[(PathBuf, Vec<u8>)]) -> ZipResult<Vec<u8>> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (path, bytes) in files {
        zip.start_file_from_path(path, stored)?;
        zip.write_all(bytes)?;
    }
    Ok(zip.finish()?.into_inner())
}
