//! The DOS edition: pairs of a header and a pixel file, in a container or loose in a folder.

mod container;
mod pair;

use std::ops::RangeInclusive;

use super::palette::Colors;
use super::shape::Layer;
use crate::error::{Error, ErrorKind, Result};
use crate::source::{Folder, Located, Source};
use container::Container;

const ARCHIVE: &str = "SC2000.DAT";
/// The names of the pairs, in the order in which the game loads them.
const PAIRS: &[&str] = &["LARGE", "SMALL", "OTHER"];
const MAIN_PALETTE: &str = "MINE.PAL";
/// Each palette file, with the index of its first colour and the indices that are taken from it.
/// The main palette holds only placeholders for the colours that cycle.
const PALETTES: [(&str, u8, &[RangeInclusive<u8>]); 3] = [
    (MAIN_PALETTE, 0, &[0..=154, 204..=223]),
    ("CULT1.RAW", 155, &[155..=203]),
    ("CULT2.RAW", 224, &[224..=231]),
];

/// Pairs of a header and a pixel file, and the container or folder that holds them.
pub(super) struct Files {
    storage: Storage,
    pairs: Vec<&'static str>,
}

enum Storage {
    Container(Container),
    Folder(Folder),
}

impl Storage {
    fn file(&self, name: &str) -> Option<Result<Source>> {
        match self {
            Self::Container(container) => container.member(name),
            Self::Folder(folder) => folder.file(name).transpose(),
        }
    }

    fn pair(&self, stem: &str) -> Option<[Result<Source>; 2]> {
        let [header, pixels] = ["HED", "DAT"].map(|end| self.file(&format!("{stem}.{end}")));
        Some([header?, pixels?])
    }
}

impl Files {
    /// Keeps the pairs among `stems` that are present. Returns `None` if there are none.
    fn among(storage: Storage, stems: &[&'static str]) -> Option<Self> {
        let present = stems.iter().filter(|stem| storage.pair(stem).is_some());
        let pairs: Vec<_> = present.copied().collect();
        (!pairs.is_empty()).then_some(Self { storage, pairs })
    }

    pub(super) fn is_tile_set(&self) -> bool {
        matches!(self.storage, Storage::Container(_)) && self.storage.file(MAIN_PALETTE).is_none()
    }

    pub(super) fn description(&self) -> &'static str {
        match self.storage {
            Storage::Folder(_) => "DOS sprite files",
            Storage::Container(_) if self.is_tile_set() => "DOS tile set",
            Storage::Container(_) => "DOS game archive",
        }
    }

    pub(super) fn layers(&self) -> impl Iterator<Item = Result<Layer>> {
        let pairs = self.pairs.iter().filter_map(|stem| self.storage.pair(stem));
        pairs.map(|[header, pixels]| pair::read(&header?, &pixels?, self.is_tile_set()))
    }

    pub(super) fn palette_file(&self) -> Option<String> {
        Some(self.storage.file(MAIN_PALETTE)?.ok()?.name().to_owned())
    }

    /// Returns the built-in colours, overridden by any palette files that are present.
    pub(super) fn colors(&self) -> Result<Colors> {
        let mut colors = Colors::retail();
        for (name, first, ranges) in PALETTES {
            let stored = match self.storage.file(name) {
                Some(Err(error)) if error.kind() != ErrorKind::Truncated => return Err(error),
                Some(Ok(file)) => file.peek(0, 3 * 256)?,
                _ => continue,
            };
            let color = |index: u8| {
                Some((
                    index,
                    *stored.as_chunks().0.get(usize::from(index - first))?,
                ))
            };
            let taken: Option<Vec<_>> = ranges.iter().cloned().flatten().map(color).collect();
            colors = colors.with_dos_colors(taken.into_iter().flatten());
        }
        Ok(colors)
    }
}

/// Finds the sprites of a container, or of a loose pair. Fails if the structure or name of `file`
/// marks it as the DOS edition's, but it has no sprites.
pub(super) fn find_in_file(file: &Located) -> Result<Option<Files>> {
    let name = file.base_name().to_ascii_uppercase();
    let (stem, extension) = name.rsplit_once('.').unwrap_or_default();
    let is_named_so = name == ARCHIVE || matches!(extension, "TIL" | "URK");
    let found = match Container::directory_len(file)? {
        Some(len) if is_named_so => in_container(file, len).map(Some),
        Some(len) if len <= file.len() && Container::starts_with_a_file_name(file)? => {
            in_container(file, len).map(Some)
        }
        _ if is_named_so => Err(Error::invalid(
            "the directory",
            0,
            "does not start with a name and an offset",
        )),
        _ => match PAIRS.iter().find(|&&known| known == stem) {
            Some(stem) => in_pair(file, stem, extension),
            None => Ok(None),
        },
    };
    found.map_err(|error| error.in_file(file.name()))
}

fn in_container(file: &Source, directory_len: u64) -> Result<Files> {
    let storage = Storage::Container(Container::read(file, directory_len)?);
    Files::among(storage, PAIRS).ok_or_else(|| {
        Error::new(
            ErrorKind::Unsupported,
            "this looks like a SimCity 2000 container with no sprites",
        )
        .remedy("give SC2000.DAT, a .TIL file or the install folder")
    })
}

fn in_pair(file: &Located, stem: &'static str, extension: &str) -> Result<Option<Files>> {
    /// The command with which a pixel file starts. Unlike a Windows archive, it has no table.
    const NEXT_ROW: u8 = 0x10;
    let (partner, is_surely_half) = match extension {
        "HED" => ("DAT", true),
        "DAT" => ("HED", file.peek(0, 1)? == [NEXT_ROW]),
        _ => return Ok(None),
    };
    let storage = file.folders().next().map(Storage::Folder);
    match storage.and_then(|storage| Files::among(storage, &[stem])) {
        None if is_surely_half => {
            let problem = format_args!(
                "this is half of a pair of SimCity 2000's DOS edition, and {stem}.{partner} is not beside it"
            );
            Err(Error::new(ErrorKind::Missing, problem)
                .remedy("keep the two together, or give SC2000.DAT"))
        }
        found => Ok(found),
    }
}

/// Returns whether a `.DAT` file in this folder has a header file beside it.
pub(super) fn has_header(folder: &Folder, pixel_file: &str) -> bool {
    !matches!(folder.file(&pixel_file.replace(".DAT", ".HED")), Ok(None))
}

pub(super) fn is_install(folder: &Folder) -> bool {
    let storage = Storage::Folder(folder.clone());
    storage.file(ARCHIVE).is_some() || Files::among(storage, PAIRS).is_some()
}

/// Finds the sprites of an install. `folder` must have passed [`is_install`].
pub(super) fn find_in_folder(folder: &Folder) -> Result<Files> {
    let found = match folder.file(ARCHIVE)? {
        Some(archive) => find_in_file(&Located::inside(folder, archive))?,
        None => Files::among(Storage::Folder(folder.clone()), PAIRS),
    };
    found.ok_or_else(|| Error::new(ErrorKind::Io, "the folder changed while it was open"))
}
