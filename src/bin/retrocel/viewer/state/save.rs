//! Screenshots and exports, written in the background under names that are still free.

use std::path::{Path, PathBuf};

use retrocel::export::{self, Export, Format, Saver};
use retrocel::{DrawList, Player, Rect, Shot};

use super::job::Job;
use super::{Overlay, Viewer};
use crate::export::file_stem;
use crate::failure::Outcome;
use crate::interrupt;

/// The start of every name that the viewer saves under.
pub const PREFIX: &str = "retrocel-";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    /// This tick, as the stage shows it.
    Screenshot,
    /// One loop, unzoomed and on a transparent backdrop.
    Export(Format),
}

/// How the stage stood when a picture of it was asked for.
struct Still {
    view: Rect,
    zoom: u32,
    backdrop: Option<[u8; 3]>,
    outlines_hitboxes: bool,
}

impl Viewer {
    pub(super) fn save(&mut self, output: Output) {
        let Some(session) = self.session.as_ref().filter(|_| !self.saving.is_running()) else {
            return;
        };
        let still = Still {
            view: self.stage.subject(session.bounds),
            zoom: self.stage.framing(session.bounds).zoom,
            backdrop: self.stage.backdrop.color(),
            outlines_hitboxes: self.stage.shows(Overlay::Hitboxes),
        };
        let (player, saver) = (
            session.player.clone(),
            self.library.source.saver(Some(&self.library.game)),
        );
        let (folder, stem) = (self.output_folder.clone(), file_stem(&session.item));
        let write = move || match output {
            Output::Screenshot => {
                let path = free_path(&folder, &format!("{stem}-tick-{}", player.tick()), &["png"]);
                interrupt::save(&saver, &[(&path, &still.png(&player)?)])?;
                Ok(path)
            }
            Output::Export(format) => write_export(&player, format, &saver, &folder, &stem),
        };
        self.saving = Job::start(&self.wake, write);
        self.tell("Saving…");
    }

    pub(super) fn take_saved(&mut self) {
        match self.saving.finished() {
            Some(Ok(path)) => self.tell(format_args!("Saved {}", path.display())),
            Some(Err(failure)) => self.notices.complain(failure),
            None => {}
        }
    }
}

impl Still {
    fn png(&self, player: &Player) -> retrocel::Result<Vec<u8>> {
        let mut list = DrawList::new();
        player.draw(&mut list);
        if self.outlines_hitboxes {
            player.draw_hitboxes(&mut list);
        }
        let most_zoom = retrocel::Limits::default().side / self.view.size().max_element();
        let shot = Shot::new(self.view).zoomed(self.zoom.min(most_zoom).max(1));
        export::png(&self.backdrop.into_iter().fold(shot, Shot::on).draw(&list)?)
    }
}

fn write_export(
    player: &Player,
    format: Format,
    saver: &Saver,
    folder: &Path,
    stem: &str,
) -> Outcome<PathBuf> {
    let path = match format {
        Format::Sheet => free_path(folder, stem, &[format.extension(), "png"]),
        _ => free_path(folder, stem, &[format.extension()]),
    };
    let encoded = Export::new(format)
        .every_animation(true)
        .encode(player, &path)?;
    interrupt::save(saver, encoded.files())?;
    Ok(path)
}

/// A path with the first of `extensions`, numbered so that it is new with any of them.
fn free_path(folder: &Path, stem: &str, extensions: &[&str]) -> PathBuf {
    let path = |copy: u32, extension: &str| match copy {
        1 => folder.join(format!("{PREFIX}{stem}.{extension}")),
        _ => folder.join(format!("{PREFIX}{stem}-{copy}.{extension}")),
    };
    let is_free = |&copy: &u32| {
        extensions
            .iter()
            .all(|extension| !path(copy, extension).exists())
    };
    path(
        (1..u32::MAX).find(is_free).unwrap_or(u32::MAX),
        extensions[0],
    )
}
