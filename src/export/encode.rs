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
    warnings: Vec<Warning>,
}

impl Encoded {
    /// Each file's path and bytes, for [`Saver::save_together`](super::Saver::save_together), or
    /// [`Saver::save_frames`](super::Saver::save_frames). A sheet has its PNG pages, then the JSON,
    /// then any further files of its engine.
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
    /// As for [`Export::check`], or if the export would pass one of the [`Limits`](crate::Limits).
    pub fn encode(&self, player: &Player, path: impl AsRef<Path>) -> Result<Encoded> {
        self.check()?;
        let (path, mut budget) = (path.as_ref().to_owned(), Budget::new(self.limits));
        let clips = clip::plan(self, player, &mut budget)?;
        let view = self.view.unwrap_or_else(|| Clip::view_of(&clips));
        self.admit_view(view)?;
        let mut warnings = Vec::new();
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
                let reel = Reel::new(self, &clips[0], view, &mut budget)?;
                warnings.extend((self.is_indexed && reel.palette.is_none()).then(no_one_palette));
                vec![(path, apng::encode(&reel, &budget)?)]
            }
            Format::Gif => {
                let reel = Reel::new(self, &clips[0], view, &mut budget)?;
                vec![(path, gif::encode(&reel, &budget, &mut warnings)?)]
            }
            Format::Sheet => sheet::encode(self, &clips, view, &path, &mut budget, &mut warnings)?,
            Format::Frames => {
                frames::encode(self, &clips, view, &path, &mut budget, &mut warnings)?
            }
        };
        Ok(Encoded { files, warnings })
    }

    fn admit_view(&self, view: Rect) -> Result<()> {
        self.shot(view).zoomed(self.zoom).size().map(drop)
    }
}
