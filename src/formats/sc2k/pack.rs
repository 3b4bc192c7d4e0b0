//! Reads one file or install, of either edition, as layers of sprites and perhaps a palette.

use super::archive::{self, Confidence};
use super::palette::Colors;
use super::shape::{FileKind, Layer};
use super::{SimCity2000, city, dos, tile_set};
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::formats::locate;
use crate::options::Options;
use crate::source::{Folder, Input, Located, Node, Source};

/// The Windows edition's archives, in the order in which the game loads them.
const WINDOWS_ARCHIVES: [&str; 3] = ["SPECIAL.DAT", "LARGE.DAT", "SMALLMED.DAT"];
const PALETTE_BESIDE: &str = "PAL_MSTR.BMP";
const PALETTE_OF_INSTALL: &str = "BITMAPS/PAL_MSTR.BMP";

pub(super) struct Pack {
    pub edition: &'static str,
    pub layers: Vec<Layer>,
    pub is_tile_set: bool,
    /// The colours of the palette file that was found with the pack, if any.
    pub colors: Option<Result<Colors>>,
    /// The name of that palette's file.
    pub palette_file: Option<String>,
    pub warnings: Vec<Warning>,
    /// The file or folder from which the pack can be opened again.
    pub node: Option<Node>,
}

impl Pack {
    pub(super) fn of_input(input: &Input, options: &Options) -> Result<Self> {
        match locate::resolve_archive(input.open(&options.access())?, &SimCity2000, options)? {
            Node::File(file) => Self::of_file(&file),
            Node::Folder(folder) if is_install(&folder)? => Self::of_install(&folder),
            Node::Folder(folder) => {
                let problem = "this folder is not a SimCity 2000 install";
                Err(Error::new(ErrorKind::Argument, problem)
                    .remedy("name the folder with DATA or SC2000.DAT in it, or a file inside it")
                    .in_file(folder.name()))
            }
        }
    }

    pub(super) fn of_file(file: &Located) -> Result<Self> {
        let pack = Self::read_file(file).map_err(|error| error.in_file(file.name()))?;
        let node = Some(Node::File(file.clone()));
        Ok(Self { node, ..pack })
    }

    fn read_file(file: &Located) -> Result<Self> {
        let confidence = archive::confidence(file)?;
        if tile_set::has_signature(file)? {
            return Ok(Self::of_windows_file(tile_set::read(file)?, file));
        }
        if confidence != Confidence::Full
            && let Some(files) = dos::find_in_file(file)?
        {
            return Self::of_dos_files(&files, files.description());
        }
        if confidence != Confidence::None {
            return Ok(Self::of_windows_file(archive::read(file)?, file));
        }
        let problem = match city::has_signature(file)? {
            true => "this is a city, and holds no art",
            false => "this is neither a SimCity 2000 tile set nor a sprite archive",
        };
        Err(Error::new(ErrorKind::Unrecognized, problem)
            .remedy("give an install, a .MIF or .TIL file, SC2000.DAT, LARGE.DAT, SMALLMED.DAT or SPECIAL.DAT"))
    }

    fn of_windows_file(layer: Layer, file: &Located) -> Self {
        let bitmap = palette_near(file);
        Self {
            edition: layer.file_kind.description(),
            is_tile_set: layer.file_kind != FileKind::Archive,
            layers: vec![layer],
            palette_file: name_of(&bitmap),
            colors: read_bitmap(bitmap),
            warnings: Vec::new(),
            node: None,
        }
    }

    fn of_dos_files(files: &dos::Files, edition: &'static str) -> Result<Self> {
        let (layers, warnings) = keep_readable(files.layers())?;
        Ok(Self {
            edition,
            layers,
            is_tile_set: files.is_tile_set(),
            colors: (!files.is_tile_set()).then(|| files.colors()),
            palette_file: files.palette_file(),
            warnings,
            node: None,
        })
    }

    /// Reads an install. `folder` must have passed [`is_install`].
    pub(super) fn of_install(folder: &Folder) -> Result<Self> {
        let node = Some(Node::Folder(folder.clone()));
        if !has_windows_archive(folder)? {
            let pack = Self::of_dos_files(&dos::find_in_folder(folder)?, "DOS install")?;
            return Ok(Self { node, ..pack });
        }
        let archives: Vec<_> = windows_archives(folder).collect();
        let read = |file: &Result<Located>| Ok(Self::of_file(&file.clone()?)?.layers);
        let (layers, warnings) = keep_readable(archives.iter().map(read))?;
        let in_data = format!("DATA/{PALETTE_BESIDE}");
        let bitmap = [PALETTE_OF_INSTALL, PALETTE_BESIDE, &in_data]
            .into_iter()
            .find_map(|path| folder.file(path).transpose())
            .or_else(|| palette_near(archives.iter().flatten().last()?));
        Ok(Self {
            edition: "Windows install",
            layers: layers.into_iter().flatten().collect(),
            is_tile_set: false,
            palette_file: name_of(&bitmap),
            colors: read_bitmap(bitmap),
            warnings,
            node,
        })
    }
}

/// Returns whether this folder itself is an install of either edition.
pub(super) fn is_install(folder: &Folder) -> Result<bool> {
    Ok(has_windows_archive(folder)? || dos::is_install(folder))
}

fn has_windows_archive(folder: &Folder) -> Result<bool> {
    for file in windows_archives(folder) {
        if archive::confidence(&*file?)? != Confidence::None {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Returns the Windows archives in a folder. The DOS edition has a `LARGE.DAT` too, which is told
/// apart by the header file beside it.
fn windows_archives(folder: &Folder) -> impl Iterator<Item = Result<Located>> {
    WINDOWS_ARCHIVES.into_iter().filter_map(|name| {
        let candidates = [folder.folder("DATA"), Some(folder.clone())];
        let mut candidates = (candidates.into_iter().flatten())
            .filter(|candidate| !dos::has_header(candidate, name));
        candidates.find_map(|candidate| {
            let file = candidate.file(name).transpose()?;
            Some(file.map(|file| Located::inside(&candidate, file)))
        })
    })
}

/// Keeps the successful reads and turns the failures into warnings. Fails if nothing is left.
fn keep_readable<T>(reads: impl Iterator<Item = Result<T>>) -> Result<(Vec<T>, Vec<Warning>)> {
    let (mut kept, mut failures) = (Vec::new(), Vec::new());
    for read in reads {
        match read {
            Ok(layer) => kept.push(layer),
            Err(error) => failures.push(error),
        }
    }
    match failures.first() {
        Some(error) if kept.is_empty() => Err(error.clone()),
        _ => Ok((kept, failures.iter().map(Warning::skipped).collect())),
    }
}

fn palette_near(file: &Located) -> Option<Result<Source>> {
    let mut places = [PALETTE_BESIDE, PALETTE_OF_INSTALL]
        .into_iter()
        .zip(file.folders());
    places.find_map(|(path, folder)| folder.file(path).transpose())
}

fn name_of(found: &Option<Result<Source>>) -> Option<String> {
    Some(found.as_ref()?.as_ref().ok()?.name().to_owned())
}

fn read_bitmap(found: Option<Result<Source>>) -> Option<Result<Colors>> {
    found.map(|file| Colors::retail().with_bitmap(&file?))
}
