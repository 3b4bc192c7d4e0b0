//! Draws a contact sheet, which is a grid of small pictures with their names.

mod before_after;
mod grid;
mod text;

pub use before_after::BeforeAfter;

use std::fmt;
use std::path::Path;

use glam::UVec2;

use super::budget::Budget;
use super::cel::Cel;
use super::clip::Clip;
use super::encode::Files;
use super::names::check_png_name;
use super::{Encoded, Export};
use crate::render::reduce::{Downscaler, Zoom};
use crate::{Animation, DrawList, Error, ErrorKind, Player, Result};

/// A picture is reduced until it fits a square with this side, before the zoom.
const PICTURE_SIDE: u32 = 144;
/// This grey shows both black outlines and white highlights.
const BACKDROP: [u8; 3] = [0x58, 0x5C, 0x68];

/// One cell of a contact sheet, made by [`Export::contact_entry`]. The entry holds its own pixels,
/// so the asset can be dropped.
#[derive(Clone)]
pub struct ContactEntry {
    name: String,
    label: String,
    picture: Option<Cel>,
}

impl ContactEntry {
    /// Makes a cell for an item that cannot be shown.
    pub fn without_picture(name: &str, label: &str) -> Self {
        Self {
            name: name.to_owned(),
            label: label.to_owned(),
            picture: None,
        }
    }
}

impl fmt::Debug for ContactEntry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ContactEntry").field(&self.name).finish()
    }
}

impl Export {
    /// Draws the first visible picture of `player` as a cell for [`Export::encode_contact`]. A
    /// picture that is over 144 pixels on a side is reduced.
    ///
    /// # Errors
    /// Fails if [`Export::check`] does, or if the zoom would make a cell exceed a limit.
    #[doc(hidden)]
    pub fn contact_entry(&self, player: &Player, name: &str, label: &str) -> Result<ContactEntry> {
        /// Averaging more than this many pixels along a side shows no difference.
        const SAMPLES: u32 = 4;
        self.check()?;
        self.check_view(crate::Rect::new(0, 0, PICTURE_SIDE, PICTURE_SIDE))?;
        let (player, mut list) = (first_visible(player), DrawList::new());
        player.draw(&mut list);
        if self.hitboxes {
            player.draw_hitboxes(&mut list);
        }
        let drawn = match player.asset().natural_size() {
            Some(_) => player.natural_view(),
            None => list.bounds(),
        };
        let view = Some(self.view.unwrap_or(drawn)).filter(|view| !view.is_empty());
        let picture = view.map(|view| {
            let mut zoom = Zoom::fitting(view.size(), UVec2::splat(PICTURE_SIDE * self.zoom));
            zoom.times = zoom.times.min(self.zoom * zoom.per);
            let [red, green, blue] = self.background.unwrap_or(BACKDROP);
            let downscaler = Downscaler {
                zoom,
                max_samples: SAMPLES,
                backdrop: [red, green, blue, u8::MAX],
            };
            let size = zoom
                .of(view.size())
                .min(UVec2::splat(PICTURE_SIDE * self.zoom));
            let pixels = downscaler.draw(&list, view.min(), size);
            Cel { size, pixels }
        });
        Ok(ContactEntry {
            picture,
            ..ContactEntry::without_picture(name, label)
        })
    }

    /// Encodes `entries` as a contact sheet, whatever the export's format is. Page 2 of `a.png` is
    /// `a.2.png`.
    ///
    /// ```
    /// use retrocel::export::{Export, Format};
    /// use retrocel::{Game, Player};
    ///
    /// let (game, export, mut entries) = (Game::demo(), Export::new(Format::Contact), Vec::new());
    /// for item in game.items_matching("castlevania/*")? {
    ///     let player = Player::featured(&game.load(item.name())?);
    ///     entries.push(export.contact_entry(&player, item.name(), item.label())?);
    /// }
    /// assert_eq!(export.encode_contact(&entries, "all.png")?.files().len(), 1);
    /// # Ok::<(), retrocel::Error>(())
    /// ```
    ///
    /// # Errors
    /// Fails if [`Export::check`] does, if there are no entries, if the extension of `path` implies
    /// a format other than PNG, or if a cell does not fit on a page.
    #[doc(hidden)]
    pub fn encode_contact(
        &self,
        entries: &[ContactEntry],
        path: impl AsRef<Path>,
    ) -> Result<Encoded> {
        let path = path.as_ref();
        self.check()?;
        check_png_name(path)?;
        if entries.is_empty() {
            let problem = "there is nothing to put on the contact sheet";
            return Err(Error::new(ErrorKind::Argument, problem));
        }
        let files = grid::encode(self, entries, path)?;
        Ok(Encoded::new(super::Format::Contact, path, false, files))
    }
}

/// Makes the sheet of one item, with a cell for each clip.
pub(super) fn encode(
    export: &Export,
    clips: &[Clip],
    path: &Path,
    budget: &mut Budget,
) -> Result<Files> {
    let entry = |clip: &Clip| {
        let (name, label) = match clip.stored_frame {
            Some(frame) => (format!("frame {frame}"), ""),
            None => (
                format!("animation {}", clip.animation),
                clip.stored_animation().map_or("", Animation::name),
            ),
        };
        let entry = export.contact_entry(clip.player(), &name, label)?;
        let pixels = entry.picture.as_ref().map_or(0, |it| it.pixels.len());
        budget.spend_bytes(4 * pixels).map(|()| entry)
    };
    let entries = clips.iter().map(entry).collect::<Result<Vec<_>>>()?;
    grid::encode(export, &entries, path)
}

/// Returns a copy of `player` at the first tick that draws anything. If no tick does and the sprite
/// is hidden, the copy shows the first stored frame.
fn first_visible(player: &Player) -> Player {
    const TICKS_TRIED: u64 = 256;
    let mut player = player.clone();
    for tick in 0..player.loop_ticks().0.clamp(1, TICKS_TRIED) {
        player.seek(tick);
        if !player.bounds().is_empty() {
            return player;
        }
    }
    // Only a hidden sprite has more to show than its animation does.
    if player.actors().any(|actor| !actor.visible) {
        player.show_frame(0).ok();
    }
    player
}
