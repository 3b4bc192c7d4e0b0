//! Makes screenshots and exports in the background, and passes them to the host.

use super::action::Output;
use super::loaded::load_for_gallery;
use super::session::Session;
use super::stage::{Backdrop, Overlay};
use super::viewer::Viewer;
use crate::export::{self, ContactEntry, Encoded, Export, Format, Layout};
use crate::frontend::readable_file_stem;
use crate::viewer::host::SaveTarget;
use crate::viewer::wording::{file_name, in_window};
use crate::{DrawList, Limits, Player, Rect, Result, Shot, Warning};

/// Background work that names and encodes one output.
type Work = Box<dyn FnOnce(&dyn SaveTarget) -> Result<Encoded> + Send>;

/// The area of the item that a screenshot or an exported animation covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Area {
    /// The area that is visible on the stage. This is the whole item if it fits.
    Stage,
    Whole,
}

/// The settings of the Export menu.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ExportChoices {
    pub area: Area,
    pub scale: u32,
    pub is_indexed: bool,
    pub trims: bool,
    pub layout: Layout,
    pub padding: Option<u8>,
    pub extrusion: u8,
    pub has_power_of_two_sides: bool,
    pub every_frame: bool,
    pub releases_loops: bool,
    pub page_size: Option<u32>,
    /// The number of times that an animation plays. 0 means for ever.
    pub loops: u16,
}

impl Default for ExportChoices {
    fn default() -> Self {
        Self {
            area: Area::Stage,
            scale: 1,
            is_indexed: false,
            trims: true,
            layout: Layout::default(),
            padding: None,
            extrusion: 0,
            has_power_of_two_sides: false,
            every_frame: false,
            releases_loops: false,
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
            .release_loops(self.releases_loops)
            .layout(self.layout)
            .extrude(self.extrusion)
            .power_of_two(self.has_power_of_two_sides)
            .loops(self.loops);
        let export = self.padding.into_iter().fold(export, Export::padding);
        self.page_size.into_iter().fold(export, Export::page_size)
    }
}

/// The stage's settings at the time when a screenshot was requested.
struct ScreenshotSettings {
    view: Rect,
    zoom: u32,
    backdrop: Option<[u8; 3]>,
    outlines_hitboxes: bool,
    is_fine: bool,
}

impl Viewer {
    pub(super) fn save(&mut self, output: Output) {
        let work = match output {
            Output::Screenshot if self.gallery.is_open => Some(self.contact_sheet()),
            Output::ContactSheet => Some(self.contact_sheet()),
            _ => self.session.as_ref().map(|it| self.item_output(it, output)),
        };
        let Some(work) = work else { return };
        let inputs = self.pending.watched.iter().cloned().collect();
        let target = self.host.save_target(self.output_folder.as_deref(), inputs);
        self.pending.saves.push(&*self.host, move || {
            let encoded = work(&*target)?;
            Ok((target.save(&encoded)?, encoded.warnings().to_vec()))
        });
        self.notices.set_status(match self.pending.saves.count() {
            1 => "Saving…".to_owned(),
            count => format!("Saving {count} things, one after another…"),
        });
    }

    fn contact_sheet(&self) -> Work {
        let (game, listed) = (self.opened.game.clone(), self.opened.matches.clone());
        let (options, stem) = (self.shown_options().clone(), self.stem_for("items"));
        let backdrop = self.stage.chosen_backdrop.and_then(Backdrop::color);
        let export = self.export_choices.export(Format::Contact);
        let export = backdrop.into_iter().fold(export, Export::on);
        Box::new(move |target| {
            let entry = |position: usize| {
                let (name, label) = (
                    game.items()[position].name(),
                    game.items()[position].label(),
                );
                match load_for_gallery(&game, position, &options) {
                    Ok(asset) => export.contact_entry(&Player::featured(&asset), name, label),
                    Err(_) => Ok(ContactEntry::without_picture(name, label)),
                }
            };
            let entries = listed.into_iter().map(entry).collect::<Result<Vec<_>>>()?;
            export.encode_contact(&entries, target.free_path(&stem, &["png"]))
        })
    }

    fn item_output(&self, session: &Session, output: Output) -> Work {
        let whole = self.stage.fit_target(session.bounds);
        let screenshot = ScreenshotSettings {
            view: match self.export_choices.area {
                Area::Stage => self.stage.framed(session.bounds),
                Area::Whole => whole,
            },
            zoom: self.stage.framing(session.bounds).zoom.factor() as u32,
            backdrop: self.stage.backdrop().color(),
            is_fine: self.stage.is_fine,
            outlines_hitboxes: self.stage.shows(Overlay::Hitboxes),
        };
        let (player, stem) = (session.player.clone(), self.stem_for(session.item()));
        let (choices, is_fine) = (self.export_choices, self.stage.is_fine);
        let backdrop = self.stage.chosen_backdrop.and_then(Backdrop::color);
        let crop = Some(screenshot.view).filter(|&view| view != session.bounds);
        let (game, item) = (self.opened.game.clone(), session.item().to_owned());
        let edits = session.setup.edits.clone();
        Box::new(move |target| {
            let export = |format| choices.export(format).fine(is_fine);
            let on_backdrop = |format| backdrop.into_iter().fold(export(format), Export::on);
            let encode = |export: Export, suffix: &str, further: &[&str]| {
                let extensions = [&[export.extension()], further].concat();
                let path = target.free_path(&format!("{stem}{suffix}"), &extensions);
                target.check(&export, &path)?;
                export.encode(&player, &path)
            };
            let file = |suffix: &str, extension, bytes, warnings: &[Warning]| {
                let path = target.free_path(&format!("{stem}{suffix}"), &[extension]);
                Ok(Encoded::of_file(path, bytes, warnings.to_vec()))
            };
            match output {
                Output::Patch => {
                    let patch = game.patch(&item, &edits)?;
                    file("", "ips", patch.to_ips()?, patch.warnings())
                }
                Output::PatchedFile => {
                    let patch = game.patch(&item, &edits)?;
                    file("-ALFRED", "1", patch.to_file()?, patch.warnings())
                }
                Output::Screenshot | Output::ContactSheet => file(
                    &format!("-tick-{}", player.tick()),
                    "png",
                    screenshot.png(&player)?,
                    &[],
                ),
                Output::Export(format @ (Format::Apng | Format::Gif)) => encode(
                    crop.into_iter().fold(on_backdrop(format), Export::view),
                    "",
                    &[],
                ),
                Output::Export(Format::Sheet) => encode(export(Format::Sheet), "", &["png"]),
                Output::Export(Format::Pages) => encode(export(Format::Pages), "-pages", &[]),
                Output::Export(format) => encode(export(format), "", &[]),
                Output::EachAnimation(format) => {
                    let suffix = format!("-{}s", format.extension());
                    encode(on_backdrop(format).file_per_animation(true), &suffix, &[])
                }
                Output::SheetFor(engine) => {
                    let further = Vec::from_iter(engine.extension().into_iter().chain(["png"]));
                    encode(export(Format::Sheet).for_engine(engine), "", &further)
                }
            }
        })
    }

    /// Returns the stem of a saved file's name. A lone file's items have the same names whatever
    /// the file, so the file's name is put first.
    fn stem_for(&self, item: &str) -> String {
        let (game, input) = (&self.opened.game, self.opened.source.input.as_ref());
        let file = input
            .filter(|_| game.default_item().is_some())
            .map(file_name);
        let file = file.map(|name| format!("{}/", name.rsplit_once('.').map_or(&*name, |it| it.0)));
        let name = format!("{}{item}", file.unwrap_or_default().to_lowercase());
        format!("retrocel-{}", readable_file_stem(&name))
    }

    pub fn finish_saving(&mut self) -> Vec<Result<std::path::PathBuf>> {
        let saves = self.pending.saves.finish().into_iter();
        saves.map(|saved| saved.map(|(path, _)| path)).collect()
    }

    pub(super) fn take_saved(&mut self) {
        match self.pending.saves.finished(&*self.host) {
            Some(Ok((path, warnings))) => {
                let notes = warnings
                    .iter()
                    .map(|it| format!("\nNote: {}", in_window(it.message())));
                (self.notices).set_status(format_args!(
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

impl ScreenshotSettings {
    fn png(&self, player: &Player) -> Result<Vec<u8>> {
        let mut list = DrawList::new();
        player.draw(&mut list);
        if self.outlines_hitboxes {
            player.draw_hitboxes(&mut list);
        }
        let max_zoom = Limits::default().side / self.view.size().max_element();
        let shot = Shot::new(self.view)
            .zoomed(self.zoom.min(max_zoom).max(1))
            .fine(self.is_fine);
        export::png(&self.backdrop.into_iter().fold(shot, Shot::on).draw(&list)?)
    }
}
