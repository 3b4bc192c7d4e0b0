//! Encodes what a player shows into the bytes of an export's files.

use std::fmt;
use std::path::{Path, PathBuf};

use super::budget::Budget;
use super::clip::{self, Clip};
use super::format::Target;
use super::{
    Export, Format, animation_files, aseprite, contact, frames, palettes, sheet, stored_pages,
};
use crate::message::{Hint, message};
use crate::{Player, Rect, Result, Warning};

pub(super) type Files = Vec<(PathBuf, Vec<u8>)>;

/// The files of one export, in memory.
///
/// [`Export::encode`] makes them, and [`Saver::save_export`](super::Saver::save_export) writes them
/// to disk.
///
/// ```
/// use retrocel::export::{Export, Format};
/// use retrocel::{Game, Player};
///
/// let player = Player::new(&Game::demo().load("castlevania/knight")?);
/// let encoded = Export::new(Format::Sheet).encode(&player, "knight.json")?;
/// let [(png_path, png), (json_path, _)] = encoded.files() else {
///     panic!("a small sheet is one page and its JSON");
/// };
/// assert!(png_path.ends_with("knight.png") && png.starts_with(b"\x89PNG"));
/// assert!(json_path.ends_with("knight.json"));
/// # Ok::<(), retrocel::Error>(())
/// ```
#[derive(Clone)]
pub struct Encoded {
    files: Files,
    /// The path that the caller gave, which names one of the files or their folder.
    path: PathBuf,
    pub(super) is_folder: bool,
    /// Whether a JSON among the files lists the others.
    pub(super) has_manifest: bool,
    warnings: Vec<Warning>,
}

impl Encoded {
    pub(super) fn new(format: Format, path: &Path, is_folder: bool, files: Files) -> Self {
        Self {
            files,
            path: path.to_owned(),
            is_folder,
            has_manifest: format.has_manifest(),
            warnings: Vec::new(),
        }
    }

    /// Wraps one file of any kind, so that it can be saved like an export.
    #[doc(hidden)]
    pub fn of_file(path: PathBuf, bytes: Vec<u8>, warnings: Vec<Warning>) -> Self {
        Self {
            files: vec![(path.clone(), bytes)],
            path,
            is_folder: false,
            has_manifest: false,
            warnings,
        }
    }

    /// Wraps a folder's files of any kind, so that they can be saved like an export.
    #[doc(hidden)]
    pub fn of_folder(path: PathBuf, files: Vec<(PathBuf, Vec<u8>)>) -> Self {
        Self {
            files,
            path,
            is_folder: true,
            has_manifest: false,
            warnings: Vec::new(),
        }
    }

    /// Returns the path that the export was encoded for, which may be the folder of its files.
    #[doc(hidden)]
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Returns each file's path and bytes. For a sheet, the PNG pages come first, then the JSON,
    /// then any further files that its engine needs.
    /// [`Saver::save_export`](super::Saver::save_export) writes them all.
    pub fn files(&self) -> &[(PathBuf, Vec<u8>)] {
        &self.files
    }

    /// Returns warnings about whatever the export left out or could not store exactly.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

impl fmt::Debug for Encoded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sizes = self.files.iter().map(|(path, bytes)| (path, bytes.len()));
        f.debug_map().entries(sizes).finish()
    }
}

impl Export {
    /// Checks the settings for problems that would make the export of any item fail.
    ///
    /// # Errors
    /// Fails if the number of ticks or the zoom is zero, if the view is empty, or if any of them
    /// exceeds a limit.
    pub fn check(&self) -> Result<()> {
        let budget = Budget::new(self.limits);
        self.ticks
            .into_iter()
            .try_for_each(|ticks| budget.check_ticks(ticks))?;
        self.check_view(self.view.unwrap_or(Rect::new(0, 0, 1, 1)))
    }

    /// Encodes what `player` shows, starting from tick 0 whatever tick the player is at.
    ///
    /// Nothing is written to disk, and `path` only names the result. A sheet's other files get the
    /// same name with their own extensions.
    ///
    /// # Errors
    /// Fails if [`Export::check`] does, if the export would exceed one of the
    /// [`Limits`](crate::Limits) or what the format can store, or if `path` is not a suitable name
    /// for the format. [`Format::Pages`] also fails if the item has no stored image.
    pub fn encode(&self, player: &Player, path: impl AsRef<Path>) -> Result<Encoded> {
        self.encode_within(player, path.as_ref(), &mut Budget::new(self.limits))
    }

    /// Encodes as [`Export::encode`] does, and also returns the pixels of work that the item
    /// needed, even if encoding failed. Work that the settings added is not counted.
    #[cfg(feature = "cli")]
    pub(crate) fn encode_counting(&self, player: &Player, path: &Path) -> (Result<Encoded>, u64) {
        let mut budget = Budget::new(self.limits);
        let encoded = self.encode_within(player, path, &mut budget);
        let unzoomed = budget.pixels() / u64::from(self.zoom.max(1)).pow(2);
        let own = match (self.view, self.ticks) {
            (Some(_), _) => 0,
            (None, Some(_)) => unzoomed / budget.frames().max(1),
            (None, None) => unzoomed,
        };
        (encoded, own)
    }

    fn encode_within(&self, player: &Player, path: &Path, budget: &mut Budget) -> Result<Encoded> {
        self.check()?;
        self.check_name(path)?;
        let mut warnings = Vec::from_iter(self.misleading_name(path));
        let files = self.files(player, path, budget, &mut warnings)?;
        let mut encoded = Encoded::new(self.format, path, self.target() == Target::Folder, files);
        for warning in warnings {
            if !encoded.warnings.contains(&warning) {
                encoded.warnings.push(warning);
            }
        }
        Ok(encoded)
    }

    fn files(
        &self,
        player: &Player,
        path: &Path,
        budget: &mut Budget,
        warnings: &mut Vec<Warning>,
    ) -> Result<Files> {
        let one = |bytes| vec![(path.to_owned(), bytes)];
        let colors = || player.asset().color_table(player.variant());
        let clips = match self.format.takes(super::Setting::Playback) {
            true => self.planned(player, budget, warnings)?,
            false => Vec::new(),
        };
        let view = || self.view_of(&clips);
        Ok(match self.format {
            Format::Apng | Format::Gif => {
                animation_files::encode(self, &clips, path, budget, warnings)?
            }
            Format::Sheet => sheet::encode(self, &clips, view()?, path, budget, warnings)?,
            Format::Frames => frames::encode(self, &clips, view()?, path, budget, warnings)?,
            Format::Aseprite => one(aseprite::encode(self, &clips, view()?, budget, warnings)?),
            Format::Contact => contact::encode(self, &clips, path, budget)?,
            Format::Pages => stored_pages::encode(self, player, path, budget, warnings)?,
            Format::Gpl => one(palettes::gpl(&colors(), path)),
            Format::JascPal => one(palettes::jasc(&colors())),
            Format::Act => one(palettes::act(&colors(), warnings)),
        })
    }

    fn planned(
        &self,
        player: &Player,
        budget: &mut Budget,
        warnings: &mut Vec<Warning>,
    ) -> Result<Vec<Clip>> {
        let clips = clip::plan(self, player, budget)?;
        warnings.extend(clip::frames_left_out(self, player.asset()));
        let mut spans = clips.iter().flat_map(|clip| &clip.spans);
        // A contact sheet searches further for a picture, and marks the cells that have none.
        if self.format != Format::Contact && spans.all(|span| span.bounds.is_empty()) {
            let is_hidden = player.actors().any(|actor| !actor.visible);
            warnings.push(Warning::skipped(match is_hidden {
                true => message!(
                    "nothing is drawn, since the sprite is hidden; ",
                    Hint::option_set_to("set", "z=100"),
                    " wakes it"
                ),
                false => message!("nothing is drawn, so the picture is blank"),
            }));
        }
        Ok(clips)
    }

    pub(super) fn view_of(&self, clips: &[Clip]) -> Result<Rect> {
        let view = self.view.unwrap_or_else(|| Clip::view_of(clips));
        self.check_view(view).map(|()| view)
    }

    pub(super) fn check_view(&self, view: Rect) -> Result<()> {
        self.shot(view).zoomed(self.zoom).size().map(drop)
    }
}

#[cfg(all(test, feature = "cli"))]
mod tests {
    use super::*;

    #[test]
    fn what_the_settings_add_is_not_counted_against_the_item() {
        let player = Player::new(&crate::Game::demo().load("castlevania/golem").unwrap());
        let count = |export: Export| export.encode_counting(&player, Path::new("a")).1;
        let plain = Export::new(Format::Apng).ticks(2);
        assert!(count(plain) > 1000);
        for larger in [
            plain.zoomed(4),
            plain.ticks(20),
            plain.view(Rect::new(0, 0, 500, 500)),
        ] {
            assert!(count(larger) < 2 * count(plain));
        }
    }
}
