//! Converts Godot's paths to the library's inputs.

use std::io;

use godot::classes::file_access::ModeFlags;
use godot::classes::{ClassDb, Engine, FileAccess};
use godot::global::Error as Code;
use godot::prelude::*;
use retrocel::{Input, ReadAt};

use crate::failure::{Failure, Outcome};

const ROOT: &str = "res://";
/// The limits on depth and entries end a walk through a loop of links, or through a whole disk.
const MAX_DEPTH: usize = 16;
const MAX_ENTRIES: usize = 100_000;

/// Returns the input that a path names. A `res://` path is read through Godot, even in the editor,
/// so that a project behaves the same after it is exported.
pub fn input(path: &str) -> Outcome<Input> {
    if path.starts_with("user://") {
        return Ok(converted(path, "globalize_path").into());
    }
    if !path.starts_with(ROOT) {
        return Ok(path.into());
    }
    // The path may continue inside an archive.
    let ends = path
        .match_indices('/')
        .map(|(end, _)| end)
        .chain([path.len()]);
    let mut outer = ends.filter(|&end| end > ROOT.len()).map(|end| &path[..end]);
    if let Some(file) = outer.find(|outer| FileAccess::file_exists(*outer)) {
        let (folder, name) = file.split_at(file.rfind('/').map_or(0, |slash| slash + 1));
        // A file that cannot be listed, such as a hidden one, is still read.
        let mut files = files_under(folder, 0)?;
        files.retain(|(other, _)| other != name);
        files.extend(GodotFile::find(file).map(|file| (name.to_owned(), file)));
        let siblings = Input::ranged_files(&folder[..folder.len() - 1], files);
        return Ok(siblings.join(&path[folder.len()..]));
    }
    match files_under(path, MAX_DEPTH)? {
        files if files.is_empty() => Err(Failure::new(
            Code::ERR_FILE_NOT_FOUND,
            format_args!(
                "{path}: there is no such file (an export holds it only if its filter of non-resource files matches)"
            ),
        )),
        files => Ok(Input::ranged_files(path.trim_end_matches('/'), files)),
    }
}

/// Converts a path on the disk to a `res://` path, if it lies in the project.
pub fn localized(path: &str) -> String {
    let local = Some(converted(path, "localize_path"));
    let is_on_disk = std::path::Path::new(path).is_absolute();
    local
        .filter(|it| is_on_disk && it.starts_with(ROOT))
        .unwrap_or(path.to_owned())
}

fn converted(path: &str, method: &str) -> String {
    let settings = Engine::singleton().get_singleton("ProjectSettings");
    settings.map_or(path.to_owned(), |mut it| {
        it.call(method, vslice![path]).to_string()
    })
}

fn files_under(top: &str, max_depth: usize) -> Outcome<Vec<(String, GodotFile)>> {
    let top = if top.ends_with('/') {
        top.to_owned()
    } else {
        format!("{top}/")
    };
    let ask = |method: &str, prefix: &str| {
        ClassDb::singleton().class_call_static(
            "DirAccess",
            method,
            vslice![format!("{top}{prefix}")],
        )
    };
    let names = |method, prefix: &str| {
        let names = ask(method, prefix)
            .try_to::<PackedStringArray>()
            .unwrap_or_default();
        Vec::from_iter(
            names
                .as_slice()
                .iter()
                .map(|name| format!("{prefix}{name}")),
        )
    };
    let (mut files, mut entries) = (Vec::new(), 0);
    let mut folders = Vec::from_iter(
        ask("dir_exists_absolute", "")
            .booleanize()
            .then(String::new),
    );
    while let Some(prefix) = folders.pop() {
        let (own_files, own_folders) = (
            names("get_files_at", &prefix),
            names("get_directories_at", &prefix),
        );
        entries += own_files.len() + own_folders.len();
        if entries > MAX_ENTRIES {
            return Err(Failure::new(
                Code::ERR_OUT_OF_MEMORY,
                format_args!("{top}: it is past the limit of {MAX_ENTRIES} files"),
            ));
        }
        files.extend(
            own_files.into_iter().filter_map(|path| {
                GodotFile::find(&format!("{top}{path}")).map(|file| (path, file))
            }),
        );
        let deeper = own_folders
            .into_iter()
            .filter(|path| path.matches('/').count() < max_depth);
        folders.extend(deeper.map(|path| path + "/"));
    }
    Ok(files)
}

/// A file that is read through Godot, and so may lie in a `.pck`. The file is opened for each read,
/// because a handle belongs to one thread.
struct GodotFile {
    path: String,
    size: u64,
}

impl GodotFile {
    fn find(path: &str) -> Option<Self> {
        let size = FileAccess::open(path, ModeFlags::READ)?.get_length();
        Some(Self {
            path: path.to_owned(),
            size,
        })
    }
}

impl ReadAt for GodotFile {
    fn size(&self) -> u64 {
        self.size
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        let mut file =
            FileAccess::open(&self.path, ModeFlags::READ).ok_or(io::ErrorKind::NotFound)?;
        file.seek(offset);
        let bytes = file.get_buffer(buffer.len() as i64);
        io::Read::read_exact(&mut bytes.as_slice(), buffer)
    }
}
