//! Screenshots and exports, made in the background and handed to the host.

use std::path::PathBuf;

use super::action::Output;
use super::job::Job;
use super::stage::Overlay;
use super::viewer::Viewer;
use crate::export::{self, Export, Format};
use crate::frontend::file_stem;
use crate::viewer::host::Outlet;
use crate::{DrawList, Limits, Player, Rect, Result, Shot};

/// How the stage stood when a picture of it was asked for.
struct Still {
    view: Rect,
    zoom: u32,
    backdrop: Option<[u8; 3]>,
    outlines_hitboxes: bool,
}

impl Viewer {
    pub(super) fn save(&mut self, output: Output) {
        let Some(session) = self
            .session
            .as_ref()
            .filter(|_| !self.pending.save.is_running())
        else {
            return;
        };
        let still = Still {
            view: self.stage.subject(session.bounds),
            zoom: self.stage.framing(session.bounds).zoom.factor() as u32,
            backdrop: self.stage.backdrop.color(),
            outlines_hitboxes: self.stage.shows(Overlay::Hitboxes),
        };
        let inputs = self.pending.watched.iter().cloned().collect();
        let outlet = self.host.outlet(self.output_folder.as_deref(), inputs);
        let (player, stem) = (
            session.player.clone(),
            format!("retrocel-{}", file_stem(&session.item)),
        );
        self.pending.save = Job::start(&*self.host, move || match output {
            Output::Screenshot => {
                let path = outlet.free_path(&format!("{stem}-tick-{}", player.tick()), &["png"]);
                outlet.save(&path, &[(path.clone(), still.png(&player)?)])
            }
            Output::Export(format) => write_export(&player, format, &*outlet, &stem),
        });
        self.notices.tell("Saving…");
    }

    pub(super) fn take_saved(&mut self) {
        match self.pending.save.finished() {
            Some(Ok(path)) => self.notices.tell(format_args!("Saved {}", path.display())),
            Some(Err(error)) => self.notices.report(&error),
            None => {}
        }
    }
}

impl Still {
    fn png(&self, player: &Player) -> Result<Vec<u8>> {
        let mut list = DrawList::new();
        player.draw(&mut list);
        if self.outlines_hitboxes {
            player.draw_hitboxes(&mut list);
        }
        let most_zoom = Limits::default().side / self.view.size().max_element();
        let shot = Shot::new(self.view).zoomed(self.zoom.min(most_zoom).max(1));
        export::png(&self.backdrop.into_iter().fold(shot, Shot::on).draw(&list)?)
    }
}

fn write_export(
    player: &Player,
    format: Format,
    outlet: &dyn Outlet,
    stem: &str,
) -> Result<PathBuf> {
    let path = match format {
        Format::Sheet => outlet.free_path(stem, &[format.extension(), "png"]),
        _ => outlet.free_path(stem, &[format.extension()]),
    };
    let encoded = Export::new(format)
        .every_animation(true)
        .encode(player, &path)?;
    outlet.save(&path, encoded.files())
}
