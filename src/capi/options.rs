//! Functions that set the options for opening a game and loading its items.

use std::ffi::{c_char, c_void};
use std::mem::MaybeUninit;

use super::boundary::{
    Outcome, bytes_input, call, create, enum_value, narrow, non_null, path_input, text,
};
use super::status::RetrocelStatus;
use crate::{Address, Input, Limits, Options, Weapon};

/// Options for opening a game and loading its items. A function that takes them keeps its own copy.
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

/// A numeric option for retrocel_options_set().
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub enum RetrocelOption {
    /// The number that is added to every Castlevania part's palette index.
    PaletteOffset = 0,
    /// The number of colours per palette index in loose 8-bit Castlevania pages: 16 or 256.
    PaletteStride = 1,
    /// If not 0, a Castlevania sprite is drawn as a weapon with a translucent trail.
    Fade = 2,
    /// If not 0, an item loads even without its pages or palette, so that its timing and hitboxes
    /// can be used.
    ArtIsOptional = 3,
    /// The largest file or container, in bytes. The default is 4 GiB.
    MaxFileBytes = 4,
    /// The largest unpacked member of a container, in bytes. The default is 512 MiB.
    MaxMemberBytes = 5,
    /// The largest decoded item, in bytes. The default is 512 MiB.
    MaxItemBytes = 6,
    /// The longest side of an image, in pixels. The default is 8,192.
    MaxSide = 7,
    /// The deepest nesting of containers. The default is 8.
    MaxNesting = 8,
    /// The limit on the bytes that are decoded from 7z files and compressed tars, whether or not
    /// they are kept. The default is 16 GiB.
    MaxDecodedBytes = 9,
}

/// The role of an extra file.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub enum RetrocelFile {
    /// The file is the next Castlevania page, Disgaea's weapons, or SimCity 2000 art to lay over
    /// the game's own.
    Gfx = 0,
    /// The file holds the palette.
    Palette = 1,
    /// The file is a Castlevania .jnt skeleton that poses the sprite.
    Skeleton = 2,
}

/// Creates the default options, which suit a whole game.
/// Fails only if an argument is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_options_new(
    out: Option<&mut MaybeUninit<Option<Box<RetrocelOptions>>>>,
) -> RetrocelStatus {
    create(out, || Ok(RetrocelOptions::default()))
}

/// Frees a set of options.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_options_free(options: Option<Box<RetrocelOptions>>) {
    drop(options);
}

/// Sets a numeric option. `option` is a RetrocelOption.
/// Fails with RETROCEL_STATUS_ARGUMENT if the option is unknown or `value` is too large for it.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_options_set(
    options: Option<&mut RetrocelOptions>,
    option: u32,
    value: u64,
) -> RetrocelStatus {
    use RetrocelOption::*;
    call(|| {
        let handle = non_null(options, "options")?;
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
        match enum_value(option, "RetrocelOption", known.map(|it| (it as u32, it)))? {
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

/// Sets any of a game's options from text, such as "rotate" to "1" or "fade" to "true". The names
/// are those of the retrocel command's flags. For an option that takes files, `value` is a path.
/// Fails if no option has this name, or if `value` is not valid for it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_options_set_text(
    options: Option<&mut RetrocelOptions>,
    name: *const c_char,
    value: *const c_char,
) -> RetrocelStatus {
    call(|| {
        let handle = non_null(options, "options")?;
        // SAFETY: The caller guarantees that each string is null or ends in a zero byte.
        let (name, value) = unsafe { (text(name, "name")?, text(value, "value")?) };
        handle.options = handle.options.clone().set(&name, &value)?;
        Ok(())
    })
}

/// Equips a Disgaea character with the weapon that has this sprite id, in this row of its colours.
/// Fails with RETROCEL_STATUS_ARGUMENT if `sprite` is over 65,535 or `row` is over 255.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_options_set_weapon(
    options: Option<&mut RetrocelOptions>,
    sprite: u32,
    row: u32,
) -> RetrocelStatus {
    call(|| {
        let weapon = Weapon::new(narrow(sprite, "sprite")?, narrow(row, "row")?);
        non_null(options, "options")?.change(|options| options.weapon(weapon));
        Ok(())
    })
}

/// Makes the game's file be read as a Castlevania overlay that is loaded at the address `base`,
/// with a sprite's mini-header at the address `header`.
/// Fails only if an argument is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_options_set_linked(
    options: Option<&mut RetrocelOptions>,
    base: u32,
    header: u32,
) -> RetrocelStatus {
    call(|| {
        non_null(options, "options")?
            .change(|options| options.linked(Address(base), Address(header)));
        Ok(())
    })
}

/// Adds an extra file by path. `role` is a RetrocelFile. The file is not read until a game is
/// opened or an item is loaded.
/// Fails with RETROCEL_STATUS_ARGUMENT if the role is unknown.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_options_add_file(
    options: Option<&mut RetrocelOptions>,
    role: u32,
    path: *const c_char,
) -> RetrocelStatus {
    call(|| {
        let options = non_null(options, "options")?;
        // SAFETY: The caller guarantees that each string is null or ends in a zero byte.
        let input = unsafe { path_input(path) }?;
        add(options, role, input)
    })
}

/// Adds an extra file from memory, and copies its `length` bytes. `role` is a RetrocelFile, and
/// `name` is used only in messages.
/// Fails with RETROCEL_STATUS_ARGUMENT if the role is unknown, and with RETROCEL_STATUS_LIMIT if
/// the copy is too large.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_options_add_bytes(
    options: Option<&mut RetrocelOptions>,
    role: u32,
    name: *const c_char,
    bytes: *const c_void,
    length: usize,
) -> RetrocelStatus {
    call(|| {
        let options = non_null(options, "options")?;
        // SAFETY: The caller guarantees that the string and the buffer are null or valid.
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
    let add = enum_value(role, "RetrocelFile", adders)?;
    options.change(|options| add(options, input));
    Ok(())
}
