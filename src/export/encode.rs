//! From a player to the bytes of its files.

use std::fmt;
use std::path::{Path, PathBuf};

use super::budget::Budget;
use super::clip::{self, Clip};
use super::own_indices::no_one_palette;
use super::reel::Reel;
use super::{Export, Format, apng, frames, gif, sheet};
use crate::message::{Hint, message};
use crate::{Player, Rect, Result, Warning};

pub(super) type Files = Vec<(PathBuf, Vec<u8>)>;

/// The files of one export, in memory.
#[derive(Clone)]
pub struct Encoded {
    files: Files,
    /// The folder that holds them, if it is a part of the export.
    pub(super) folder: Option<PathBuf>,
    warnings: Vec<Warning>,
}

impl Encoded {
    /// Each file's path and bytes. A sheet has its PNG pages, then the JSON, then any further files
    /// of its engine. [`Saver::save_export`](super::Saver::save_export) writes them.
    pub fn files(&self) -> &[(PathBuf, Vec<u8>)] {
        &self.files
    }

    /// What the format could not hold exactly.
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
    /// Finds out whether the settings would be refused whatever the item.
    ///
    /// # Errors
    /// If the ticks, the view or the zoom are zero or past a limit.
    pub fn check(&self) -> Result<()> {
        let budget = Budget::new(self.limits);
        self.ticks
            .into_iter()
            .try_for_each(|ticks| budget.admit_ticks(ticks))?;
        self.admit_view(self.view.unwrap_or(Rect::new(0, 0, 1, 1)))
    }

    /// Encodes what `player` shows from tick 0, whatever its own tick. Nothing is written: `path`
    /// only names the result, and a sheet's other files take the same name with their own endings.
    ///
    /// # Errors
    /// As for [`Export::check`], or if the export would pass one of the [`Limits`](crate::Limits),
    /// or if `path` cannot be the name of a sheet.
    pub fn encode(&self, player: &Player, path: impl AsRef<Path>) -> Result<Encoded> {
        self.encode_within(player, path.as_ref(), &mut Budget::new(self.limits))
    }

    /// As [`Export::encode`], with the pixels of work that the item called for, even in failing.
    /// What the settings added to that is left out.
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
        let clips = clip::plan(self, player, budget)?;
        let view = self.view.unwrap_or_else(|| Clip::view_of(&clips));
        self.admit_view(view)?;
        let mut warnings = Vec::from_iter(self.misleading_name(path));
        warnings.extend(clip::frames_left_out(self, player.asset()));
        let mut spans = clips.iter().flat_map(|clip| &clip.spans);
        if spans.all(|span| span.bounds.is_empty()) {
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
        let files = match self.format {
            Format::Apng => {
                let reel = Reel::new(self, &clips[0], view, budget)?;
                warnings.extend((self.is_indexed && reel.palette.is_none()).then(no_one_palette));
                vec![(path.to_owned(), apng::encode(&reel, budget)?)]
            }
            Format::Gif => {
                let reel = Reel::new(self, &clips[0], view, budget)?;
                vec![(path.to_owned(), gif::encode(&reel, budget, &mut warnings)?)]
            }
            Format::Sheet => sheet::encode(self, &clips, view, path, budget, &mut warnings)?,
            Format::Frames => frames::encode(self, &clips, view, path, budget, &mut warnings)?,
        };
        let folder = (self.format == Format::Frames).then(|| path.to_owned());
        Ok(Encoded {
            files,
            folder,
            warnings,
        })
    }

    fn admit_view(&self, view: Rect) -> Result<()> {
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
