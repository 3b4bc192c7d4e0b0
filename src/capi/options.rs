//! Choices for opening a game and loading its items.

use std::ffi::{c_char, c_void};
use std::mem::MaybeUninit;

use super::boundary::{
    Outcome, bytes_input, call, chosen, create, given, narrow, path_input, text,
};
use super::status::RetrocelStatus;
use crate::{Address, Input, Limits, Options, Weapon};

/// Choices for opening a game and loading its items. Whatever takes them keeps its own copy.
#[derive(Default)]
pub struct RetrocelOptions {
    pub(super) options: Options,
    pub(super) limits: Limits,
}

impl RetrocelOptions {
    fn change(&mut self, change: impl FnOnce(Options) -> Options) {
        self.options = change(std::mem::take(&mut self.options));
    }
}

/// A number that retrocel_options_set() takes.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub enum RetrocelOption {
    /// Added to every Castlevania part's palette index.
    PaletteOffset = 0,
    /// The colours per palette index of loose 8-bit Castlevania pages: 16 or 256.
    PaletteStride = 1,
    /// If not 0, a Castlevania sprite is drawn as a weapon with a translucent trail.
    Fade = 2,
    /// If not 0, an item loads without its pages or palette, for its timing and hitboxes.
    ArtIsOptional = 3,
    /// The most bytes in a file or container. Default 4 GiB.
    MaxFileBytes = 4,
    /// The most bytes in one unpacked member of a container. Default 512 MiB.
    MaxMemberBytes = 5,
    /// The most bytes in one decoded item. Default 512 MiB.
    MaxItemBytes = 6,
    /// The most pixels along a side of an image. Default 8,192.
    MaxSide = 7,
    /// The most containers inside one another. Default 8.
    MaxNesting = 8,
    /// The most bytes decoded from 7z files and compressed tars, kept or not. Default 16 GiB.
    MaxDecodedBytes = 9,
}

/// What an extra file is for.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub enum RetrocelFile {
    /// The next Castlevania page, a Disgaea file of weapons, or SimCity 2000 art to lay on top.
    Gfx = 0,
    /// The colours.
    Palette = 1,
    /// A Castlevania .jnt file that poses the sprite.
    Skeleton = 2,
}

/// Makes the default options, which suit a whole game.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_options_new(
    out: Option<&mut MaybeUninit<Option<Box<RetrocelOptions>>>>,
) -> RetrocelStatus {
    create(out, || Ok(RetrocelOptions::default()))
}

/// Frees options.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_options_free(options: Option<Box<RetrocelOptions>>) {
    drop(options);
}

/// Sets the RetrocelOption `option`.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_options_set(
    options: Option<&mut RetrocelOptions>,
    option: u32,
    value: u64,
) -> RetrocelStatus {
    use RetrocelOption::*;
    call(|| {
        let handle = given(options, "options")?;
        let known = [
            PaletteOffset,
            PaletteStride,
            Fade,
            ArtIsOptional,
            MaxFileBytes,
            MaxMemberBytes,
            MaxItemBytes,
            MaxSide,
            MaxNesting,
            MaxDecodedBytes,
        ];
        let (mut options, limits) = (handle.options.clone(), &mut handle.limits);
        match chosen(option, "RetrocelOption", known.map(|it| (it as u32, it)))? {
            PaletteOffset => options = options.palette_offset(narrow(value, "value")?),
            PaletteStride => options = options.palette_stride(narrow(value, "value")?),
            Fade => options = options.fade(value != 0),
            ArtIsOptional => options = options.art_is_optional(value != 0),
            MaxFileBytes => limits.file_bytes = value,
            MaxMemberBytes => limits.member_bytes = value,
            MaxDecodedBytes => limits.decoded_bytes = value,
            MaxItemBytes => limits.item_bytes = value,
            MaxSide => limits.side = narrow(value, "value")?,
            MaxNesting => limits.nesting = narrow(value, "value")?,
        }
        handle.options = options.limits(*limits);
        Ok(())
    })
}

/// Sets any option that a game declares, from text: "rotate" to "1", or "fade" to "true". For one
/// that takes files, `value` is a path. The names are those of the command's flags.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_options_set_text(
    options: Option<&mut RetrocelOptions>,
    name: *const c_char,
    value: *const c_char,
) -> RetrocelStatus {
    call(|| {
        let handle = given(options, "options")?;
        // SAFETY: the caller's promise about strings.
        let (name, value) = unsafe { (text(name, "name")?, text(value, "value")?) };
        handle.options = handle.options.clone().set(&name, &value)?;
        Ok(())
    })
}

/// Equips a Disgaea character with the weapon of this sprite id, in this row of its colours.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_options_set_weapon(
    options: Option<&mut RetrocelOptions>,
    sprite: u32,
    row: u32,
) -> RetrocelStatus {
    call(|| {
        let weapon = Weapon::new(narrow(sprite, "sprite")?, narrow(row, "row")?);
        given(options, "options")?.change(|options| options.weapon(weapon));
        Ok(())
    })
}

/// Reads the file as a Castlevania overlay loaded at `base`, with a sprite's mini-header at `header`.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_options_set_linked(
    options: Option<&mut RetrocelOptions>,
    base: u32,
    header: u32,
) -> RetrocelStatus {
    call(|| {
        given(options, "options")?.change(|options| options.linked(Address(base), Address(header)));
        Ok(())
    })
}

/// Names an extra file for the RetrocelFile `role`. It is read on opening or loading.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_options_add_file(
    options: Option<&mut RetrocelOptions>,
    role: u32,
    path: *const c_char,
) -> RetrocelStatus {
    call(|| {
        let options = given(options, "options")?;
        // SAFETY: the caller's promise about strings.
        let input = unsafe { path_input(path) }?;
        add(options, role, input)
    })
}

/// Adds a copy of a file in memory for the RetrocelFile `role`. `name` is only for messages.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_options_add_bytes(
    options: Option<&mut RetrocelOptions>,
    role: u32,
    name: *const c_char,
    bytes: *const c_void,
    length: usize,
) -> RetrocelStatus {
    call(|| {
        let options = given(options, "options")?;
        // SAFETY: the caller's promise about strings and buffers.
        let input = unsafe { bytes_input(name, bytes, length, options.limits.file_bytes) }?;
        add(options, role, input)
    })
}

fn add(options: &mut RetrocelOptions, role: u32, input: Input) -> Outcome {
    type Adder = fn(Options, Input) -> Options;
    let adders: [(u32, Adder); 3] = [
        (RetrocelFile::Gfx as u32, Options::gfx),
        (RetrocelFile::Palette as u32, Options::palette),
        (RetrocelFile::Skeleton as u32, Options::skeleton),
    ];
    let add = chosen(role, "RetrocelFile", adders)?;
    options.change(|options| add(options, input));
    Ok(())
}
