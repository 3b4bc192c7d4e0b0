//! The names of an export's files, and which names suit which format.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use super::clip::Clip;
use super::format::Target;
use super::{Engine, Export, Format};
use crate::message::{Hint, message};
use crate::{Animation, Error, ErrorKind, Result, Warning};

/// The name of the JSON in a folder of frames.
pub(super) const FRAMES_MANIFEST: &str = "frames.json";

/// The extensions of picture, video and document formats that retrocel does not write.
const FOREIGN_EXTENSIONS: &str = "ani avi avif bmp cur dds eps exr flc fli flv heic heif \
    icns ico iff j2k jfif jp2 jpe jpeg jpg jxl kra ktx ktx2 lbm m4v mkv mng mov mp4 mpeg mpg ogv ora \
    pam pbm pcx pdf pgm pnm ppm psd qoi sgi svg swf tga tif tiff webm webp wmv xbm xcf xpm";

pub(super) fn has_extension(path: &Path, wanted: &str) -> bool {
    (path.extension()).is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

fn is_foreign(path: &Path) -> bool {
    let mut foreign = FOREIGN_EXTENSIONS.split(' ');
    foreign.any(|extension| has_extension(path, extension))
}

/// Returns whether the extension of `path` belongs to any format that is known here.
fn implies_a_format(path: &Path) -> bool {
    let is_ours = Format::of_path(path).is_some() || Engine::of_path(path).is_some();
    is_ours || has_extension(path, "png") || is_foreign(path)
}

fn unsuitable(path: &Path, problem: &str) -> Error {
    Error::new(ErrorKind::Argument, problem).in_file(path.display())
}

/// Refuses a name whose extension implies a format that retrocel does not write, such as `a.bmp`.
#[doc(hidden)]
pub fn check_extension(path: &Path) -> Result<()> {
    match is_foreign(path) {
        true => Err(unsuitable(path, "retrocel does not write this format")
            .remedy("it writes .png for one picture, .apng, .gif or .json for animations, .aseprite for editing, and .gpl, .pal or .act for colours")),
        false => Ok(()),
    }
}

/// Refuses a name for a PNG whose extension implies another format.
#[doc(hidden)]
pub fn check_png_name(path: &Path) -> Result<()> {
    check_extension(path)?;
    match implies_a_format(path) && !has_extension(path, "png") {
        true => Err(unsuitable(path, "one picture is written as a PNG")
            .remedy("end the name in .png, or export an animation")),
        false => Ok(()),
    }
}

impl Export {
    /// Refuses a name that does not suit this export, whatever files are on disk.
    #[doc(hidden)]
    pub fn check_name(&self, path: &Path) -> Result<()> {
        let is_another_engines = |engine| Engine::of_path(path).is_some_and(|own| own != engine);
        let problem = match path.file_name().map(OsStr::to_str) {
            _ if self.format == Format::Contact => return check_png_name(path),
            _ if self.has_file_per_animation() && implies_a_format(path) && !path.is_dir() => {
                let problem = "each animation gets a file of its own, so the output is a folder";
                let format = Hint::option_set_to("format", self.format.extension());
                return Err(
                    unsuitable(path, problem).remedy(message!("name a folder, with ", format))
                );
            }
            _ if self.format != Format::Sheet => return Ok(()),
            None => "this is no name for a file",
            Some(None) => "a sheet's JSON cannot name its pictures unless the name is UTF-8",
            _ if has_extension(path, "png") => "a sheet's JSON and PNG cannot share a name",
            _ if self.engine.is_some_and(is_another_engines) => {
                "this names the file of another engine"
            }
            _ => return Ok(()),
        };
        Err(unsuitable(path, problem).remedy("give a name that ends in .json"))
    }

    /// Returns a warning if the extension of `path` implies a format other than the one written.
    pub(super) fn misleading_name(&self, path: &Path) -> Option<Warning> {
        let (suits, written) = match self.format {
            Format::Apng | Format::Contact => (has_extension(path, "png"), self.format.noun()),
            Format::Sheet => (self.json_path(path) != path, "a sheet's JSON"),
            format => (false, format.noun()),
        };
        let suits =
            suits || Format::of_path(path) == Some(self.format) || self.has_file_per_animation();
        (implies_a_format(path) && !suits).then(|| {
            Warning::guessed(message!(
                format_args!("{} is {written}, as ", path.display()),
                Hint::option("format"),
                " says, although its name promises another format"
            ))
        })
    }

    /// Returns where a sheet's JSON goes. `path` may name the engine's own file instead.
    pub(super) fn json_path(&self, path: &Path) -> PathBuf {
        match self.engine.is_some() && Engine::of_path(path) == self.engine {
            true => path.with_extension("json"),
            false => path.to_owned(),
        }
    }

    /// Returns the paths that the export writes for any item, with the JSON first if there is one.
    pub(super) fn fixed_paths(&self, path: &Path) -> Vec<PathBuf> {
        match self.format {
            Format::Frames => vec![path.join(FRAMES_MANIFEST), frame_path(path, 0, 1)],
            Format::Sheet => {
                let json = self.json_path(path);
                let picture = page_path(&json, 0, "png");
                Vec::from_iter([json, picture].into_iter().chain(self.engine_path(path)))
            }
            _ if self.target() == Target::Folder => Vec::new(),
            _ => vec![path.to_owned()],
        }
    }

    /// Returns the path of the sheet's `.tres` or `.lua` file, if it has one.
    pub(super) fn engine_path(&self, path: &Path) -> Option<PathBuf> {
        let extension = self.engine.and_then(Engine::extension)?;
        (self.format == Format::Sheet).then(|| page_path(&self.json_path(path), 0, extension))
    }
}

/// Returns the part of a sheet's name that its other files share. Only `.json` is removed, so that
/// the sheets `a.x1` and `a.x2` get different files.
fn base_name(json: &Path) -> &OsStr {
    match has_extension(json, "json") {
        true => json.file_stem(),
        false => json.file_name(),
    }
    .unwrap_or_default()
}

/// Returns the path of a sheet's page: `a.png` for the first, then `a.2.png` and so on. The
/// separator is a dot because `a-2.png` could be the name of another item's file.
pub(super) fn page_path(json: &Path, page: usize, extension: &str) -> PathBuf {
    let mut name = base_name(json).to_owned();
    name.push(match page {
        0 => format!(".{extension}"),
        _ => format!(".{}.{extension}", page + 1),
    });
    json.with_file_name(name)
}

/// Returns whether `path` is named like page 2 or a later one of this sheet.
pub(super) fn is_further_page(json: &Path, path: &Path) -> bool {
    let number = || path.with_extension("").extension()?.to_str()?.parse().ok();
    number().is_some_and(|number: usize| {
        let is_named = |extension| page_path(json, number - 1, extension) == path;
        number >= 2 && (is_named("png") || is_named("json"))
    })
}

/// Returns the path of a contact sheet's page: `a.png` for the first, then `a.2.png` and so on.
pub(super) fn contact_page_path(first: &Path, page: usize) -> PathBuf {
    let extension = format!("{}.png", page + 1);
    match page {
        0 => first.to_owned(),
        _ if has_extension(first, "png") => first.with_extension(extension),
        _ => first.with_added_extension(extension),
    }
}

/// Pads `number` with zeros to as many digits as `count - 1` has, so that names sort in order.
fn padded(number: usize, count: usize) -> String {
    let digits = count.saturating_sub(1).to_string().len();
    format!("{number:0digits$}")
}

pub(super) fn stored_page_path(folder: &Path, page: usize, count: usize) -> PathBuf {
    folder.join(format!("page-{}.png", padded(page, count)))
}

/// Returns a name like `03-walk.gif`, or `frame-12.gif` for a frame that is in no animation.
///
/// Only the letters and digits of the animation's name are kept. The leading number makes the name
/// unique, and keeps it from being one that Windows reserves.
pub(super) fn animation_path(folder: &Path, clip: &Clip, format: Format) -> PathBuf {
    /// The limit on the stem's length. File systems allow 255 bytes in a name.
    const MAX_STEM_BYTES: usize = 120;
    let asset = clip.player().asset();
    let mut stem = match clip.stored_frame {
        Some(frame) => format!("frame-{}", padded(frame.get(), asset.frames().len())),
        None => padded(clip.animation.get(), asset.animations().len()),
    };
    for word in words(clip.stored_animation().map_or("", Animation::name)) {
        stem.extend(["-", word]);
    }
    stem.truncate(stem.floor_char_boundary(MAX_STEM_BYTES));
    folder.join(stem).with_extension(format.extension())
}

/// Returns each run of letters and digits.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    let runs = text.split(|letter: char| !letter.is_alphanumeric());
    runs.filter(|word| !word.is_empty())
}

/// Returns the path of an output frame. All of a folder's frames have the same number of digits, so
/// that they sort in order.
pub(super) fn frame_path(folder: &Path, frame: usize, count: usize) -> PathBuf {
    let digits = (count - 1).to_string().len().max(4);
    folder.join(format!("{frame:0digits$}.png"))
}

/// Returns whether `path` is named like one of a folder's frames.
pub(super) fn is_frame(path: &Path) -> bool {
    let number = (path.file_name()).and_then(|name| name.to_str()?.strip_suffix(".png"));
    number.is_some_and(|it| it.len() >= 4 && it.bytes().all(|letter| letter.is_ascii_digit()))
}

/// Returns every name that the JSON of an export could have if `png` were one of its pictures.
pub(super) fn possible_manifests(png: &Path) -> Vec<PathBuf> {
    let spelling = |capitals: u8| -> String {
        let spell = |(place, letter): (usize, char)| match capitals >> place & 1 {
            0 => letter,
            _ => letter.to_ascii_uppercase(),
        };
        "json".chars().enumerate().map(spell).collect()
    };
    let first_of = png.with_extension("");
    let further_of = Some(first_of.with_extension("")).filter(|base| {
        let json = base.with_added_extension("json");
        is_further_page(&json, png)
    });
    let mut names = Vec::from_iter(is_frame(png).then(|| png.with_file_name(FRAMES_MANIFEST)));
    for base in [first_of].into_iter().chain(further_of) {
        names.extend((0..16).map(|capitals| base.with_added_extension(spelling(capitals))));
        names.push(base);
    }
    names
}
