//! Screenshots and exports, made in the background and handed to the host.

use std::path::PathBuf;

use super::action::Output;
use super::job::Job;
use super::stage::{Backdrop, Overlay};
use super::viewer::Viewer;
use crate::export::{self, Export, Format};
use crate::frontend::readable_file_stem;
use crate::viewer::host::SaveTarget;
use crate::viewer::wording::{file_name, in_window};
use crate::{DrawList, Limits, Player, Rect, Result, Shot, Warning};

/// Which part of the item a screenshot or an animation holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Area {
    /// It holds what the stage frames, which is all of an item that fits.
    Stage,
    Whole,
}

/// What the Export menu is set to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ExportChoices {
    pub area: Area,
    pub scale: u32,
    pub is_indexed: bool,
    pub trims: bool,
    pub every_frame: bool,
    pub page_size: Option<u32>,
    /// 0 is for ever.
    pub loops: u16,
}

impl Default for ExportChoices {
    fn default() -> Self {
        Self {
            area: Area::Stage,
            scale: 1,
            is_indexed: false,
            trims: true,
            every_frame: false,
            page_size: None,
            loops: 0,
        }
    }
}

impl ExportChoices {
    fn export(self, format: Format) -> Export {
        let export = Export::new(format).every_animation(true).zoomed(self.scale);
        let export = export
            .indexed(self.is_indexed)
            .trim(self.trims)
            .every_frame(self.every_frame)
            .loops(self.loops);
        self.page_size.into_iter().fold(export, Export::page_size)
    }
}

/// How the stage stood when a picture of it was asked for.
struct Still {
    view: Rect,
    zoom: u32,
    backdrop: Option<[u8; 3]>,
    outlines_hitboxes: bool,
    is_fine: bool,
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
        let whole = self.stage.subject(session.bounds);
        let still = Still {
            view: match self.export_choices.area {
                Area::Stage => self.stage.framed(session.bounds),
                Area::Whole => whole,
            },
            zoom: self.stage.framing(session.bounds).zoom.factor() as u32,
            backdrop: self.stage.backdrop().color(),
            is_fine: self.stage.is_fine,
            outlines_hitboxes: self.stage.shows(Overlay::Hitboxes),
        };
        let inputs = self.pending.watched.iter().cloned().collect();
        let target = self.host.save_target(self.output_folder.as_deref(), inputs);
        let (player, stem) = (session.player.clone(), self.stem_for(session.item()));
        let (choices, is_fine) = (self.export_choices, self.stage.is_fine);
        let backdrop = self.stage.chosen_backdrop.and_then(Backdrop::color);
        let part = Some(still.view).filter(|&view| view != session.bounds);
        let export = move |format: Format| {
            let export = choices.export(format).fine(is_fine);
            match format.has_tags() {
                true => export,
                false => part
                    .into_iter()
                    .fold(backdrop.into_iter().fold(export, Export::on), Export::view),
            }
        };
        let (game, item, edits) = (
            self.opened.game.clone(),
            session.item().to_owned(),
            session.setup.edits.clone(),
        );
        self.pending.save = Job::start(&*self.host, move || match output {
            Output::Patch | Output::PatchedFile => {
                let patch = game.patch(&item, &edits)?;
                let (path, bytes) = match output {
                    Output::Patch => (target.free_path(&stem, &["ips"]), patch.to_ips()?),
                    _ => (
                        target.free_path(&format!("{stem}-ALFRED"), &["1"]),
                        patch.to_file()?,
                    ),
                };
                Ok((
                    target.save(&path, &[(path.clone(), bytes)])?,
                    patch.warnings().to_vec(),
                ))
            }
            Output::Screenshot => {
                let path = target.free_path(&format!("{stem}-tick-{}", player.tick()), &["png"]);
                Ok((
                    target.save(&path, &[(path.clone(), still.png(&player)?)])?,
                    Vec::new(),
                ))
            }
            Output::Export(Format::Sheet) => write_export(
                &player,
                export(Format::Sheet),
                &*target,
                (&stem, &["json", "png"]),
            ),
            Output::Export(format) => write_export(
                &player,
                export(format),
                &*target,
                (&stem, &[format.extension()]),
            ),
            Output::SheetFor(engine) => {
                let extensions =
                    Vec::from_iter(engine.extension().into_iter().chain(["json", "png"]));
                write_export(
                    &player,
                    export(Format::Sheet).for_engine(engine),
                    &*target,
                    (&stem, &extensions),
                )
            }
        });
        self.notices.tell("Saving…");
    }

    /// A lone file's items are named alike whatever the file, so its own name goes first.
    fn stem_for(&self, item: &str) -> String {
        let (game, input) = (&self.opened.game, self.opened.source.input.as_ref());
        let file = input
            .filter(|_| game.default_item().is_some())
            .map(file_name);
        let file = file.map(|name| format!("{}/", name.rsplit_once('.').map_or(&*name, |it| it.0)));
        let name = format!("{}{item}", file.unwrap_or_default().to_lowercase());
        format!("retrocel-{}", readable_file_stem(&name))
    }

    pub(super) fn take_saved(&mut self) {
        match self.pending.save.finished() {
            Some(Ok((path, warnings))) => {
                let notes = warnings
                    .iter()
                    .map(|it| format!("\nNote: {}", in_window(it.message())));
                (self.notices).tell(format_args!(
                    "Saved {}{}",
                    path.display(),
                    String::from_iter(notes)
                ));
            }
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
        let shot = Shot::new(self.view)
            .zoomed(self.zoom.min(most_zoom).max(1))
            .fine(self.is_fine);
        export::png(&self.backdrop.into_iter().fold(shot, Shot::on).draw(&list)?)
    }
}

/// `extensions` are those of its files, the main one first.
fn write_export(
    player: &Player,
    export: Export,
    target: &dyn SaveTarget,
    (stem, extensions): (&str, &[&str]),
) -> Result<(PathBuf, Vec<Warning>)> {
    let path = target.free_path(stem, extensions);
    target.check(&export, &path)?;
    let encoded = export.encode(player, &path)?;
    Ok((
        target.save(&path, encoded.files())?,
        encoded.warnings().to_vec(),
    ))
}
