//! A C host that does anything that the header allows, sensible or not.

use std::ffi::{CStr, CString, c_void};
use std::mem::MaybeUninit;
use std::sync::LazyLock;

use arbitrary::Arbitrary;
use retrocel::capi::*;
use retrocel_fixtures::{Files, seeds};

use crate::art::{self, ArtCall};

/// The small files of the seeds, so that a call can name a valid one in a byte.
static FILES: LazyLock<Files> = LazyLock::new(|| {
    let seeds = seeds::GROUPS.iter().flat_map(|(_, generate)| generate(0));
    let mut small: Files = seeds
        .flatten()
        .filter(|(_, bytes)| bytes.len() < 100_000)
        .collect();
    // Most dumps are of one record, and most archives of one install.
    small.dedup_by(|(_, one), (_, other)| one.len().max(other.len()) < 600);
    small
});

/// Most arguments are only accepted when they are small.
#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum Number {
    Tiny(u8),
    Small(u8),
    Any(u64),
}

impl Number {
    fn wide(self) -> u64 {
        match self {
            Self::Tiny(number) => u64::from(number % 4),
            Self::Small(number) => number.into(),
            Self::Any(number) => number,
        }
    }

    pub(crate) fn word(self) -> u32 {
        self.wide() as u32
    }

    pub(crate) fn index(self) -> usize {
        self.wide() as usize
    }
}

#[derive(Arbitrary, Debug)]
pub enum Text {
    Known(u8),
    Any(CString),
}

impl Text {
    fn or_field(&self) -> &CStr {
        const FIELDS: [&CStr; 12] = [
            c"x",
            c"y",
            c"z",
            c"sequence",
            c"frame",
            c"movement.0",
            c"movement.1",
            c"frames.0",
            c"frames.3",
            c"loops.0",
            c"delay.0",
            c"delay.1",
        ];
        match self {
            Self::Known(number) => FIELDS[usize::from(*number) % FIELDS.len()],
            Self::Any(text) => text,
        }
    }
}

#[derive(Arbitrary, Debug)]
pub enum Call {
    /// Opens a game, loads an item and makes every handle, so that short inputs get far.
    Start(u8, u8),
    Open(u8),
    OpenBytes(Vec<u8>),
    Load(Text),
    /// Builds an asset from the host's own art.
    Build(Vec<ArtCall>),
    New(Handle),
    Free(Handle),
    SetOption(Number, Number),
    SetWeapon(Number, Number),
    SetLinked(u32, u32),
    SetText(u8, Number),
    AddFile(Number, u8),
    Play(Number),
    ShowFrame(Number),
    Advance(Number),
    Elapse(u64),
    Seek(Number),
    Release,
    SaveAndRestore,
    SetRepeat(Number),
    SetSpeed(f64),
    SetRate(Number, Number),
    SetPosition(i32, i32),
    SetMirrored(i32),
    SetVariant(Number),
    SetMovementBits(Number),
    SetField(Number, Text, Number),
    ReadGame(Number),
    ReadAsset(Number, Number),
    ReadPlayer(Number),
    ReadEvents(u8),
    ReadPart(Number, u16),
    Clear,
    Add,
    AddHitboxes,
    Render {
        size: [Number; 2],
        stride: Number,
        order: Number,
        camera: Option<(i32, i32, Number)>,
        background: Option<[u8; 4]>,
    },
    Featured,
    FindNamed(Text),
    Queue(Number, Number),
    ClearQueue,
    SetReversed(i32),
    SetOpacity(Number),
    SetTint([u8; 3], Number),
    SetTransform([f32; 6]),
    /// Saves into a buffer of this length, and goes on with the player that is read back.
    ThroughBytes(u16),
    FromBytes(Vec<u8>),
    Pick([i32; 2], Option<(i32, i32, Number)>),
}

#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum Handle {
    Options,
    Game,
    Asset,
    Player,
    Events,
    List,
}

/// One handle of each kind. Each starts null, and is null again once freed.
#[derive(Default)]
pub struct Host {
    options: Option<Box<RetrocelOptions>>,
    game: Option<Box<RetrocelGame>>,
    asset: Option<Box<RetrocelAsset>>,
    player: Option<Box<RetrocelPlayer>>,
    events: Option<Box<RetrocelEvents>>,
    list: Option<Box<RetrocelList>>,
}

pub(crate) fn check(status: RetrocelStatus) {
    // SAFETY: the message is a C string, and lasts until the next failure.
    let message = unsafe { CStr::from_ptr(retrocel_last_error()) };
    assert_ne!(status, RetrocelStatus::Internal, "{message:?}");
    let is_failure = !matches!(status, RetrocelStatus::Ok | RetrocelStatus::End);
    assert!(!(is_failure && message.is_empty()), "{status:?} is silent");
}

pub(crate) fn ask<T>(
    call: impl FnOnce(Option<&mut MaybeUninit<T>>) -> RetrocelStatus,
) -> Option<T> {
    let mut out = MaybeUninit::uninit();
    let status = call(Some(&mut out));
    check(status);
    // SAFETY: a call that succeeds has written its result.
    (status == RetrocelStatus::Ok).then(|| unsafe { out.assume_init() })
}

fn file(number: u8) -> (*const c_void, usize) {
    let bytes = &FILES[usize::from(number) % FILES.len()].1;
    (bytes.as_ptr().cast(), bytes.len())
}

fn camera_of((x, y, zoom): (i32, i32, Number)) -> RetrocelCamera {
    let zoom = zoom.word();
    RetrocelCamera { x, y, zoom }
}

impl Host {
    pub fn make(&mut self, call: Call) {
        let (options, list) = (self.options.as_deref_mut(), self.list.as_deref_mut());
        let (player, events) = (self.player.as_deref_mut(), self.events.as_deref_mut());
        check(match call {
            Call::Start(number, item) => return self.start(number, item),
            Call::Open(number) => return self.open(file(number)),
            Call::OpenBytes(bytes) => return self.open((bytes.as_ptr().cast(), bytes.len())),
            Call::Build(calls) => return self.asset = art::build(calls),
            Call::Load(item) => return self.load(&item),
            Call::New(handle) => return self.create(handle),
            Call::Free(handle) => return self.free(handle),
            Call::ReadGame(index) => return self.read_game(index.index()),
            Call::ReadAsset(number, index) => return self.read_asset(number.word(), index.index()),
            Call::ReadPlayer(index) => return self.read_player(index),
            Call::ReadEvents(count) => return self.read_events(count),
            Call::ReadPart(index, length) => return self.read_part(index.index(), length.into()),
            Call::SaveAndRestore => {
                let saved = ask(|out| retrocel_player_clone(player.as_deref(), out));
                return self.player = saved.flatten();
            }
            Call::Featured => {
                let featured = ask(|out| retrocel_player_featured(self.asset.as_deref(), out));
                return self.player = featured.flatten();
            }
            Call::FindNamed(name) => return self.find_named(name.or_field()),
            Call::ThroughBytes(length) => return self.through_bytes(length.into()),
            Call::FromBytes(bytes) => return self.restore(&bytes),
            Call::Pick(pixel, camera) => return self.pick(pixel, camera.map(camera_of)),
            Call::SetOption(option, to) => retrocel_options_set(options, option.word(), to.wide()),
            Call::SetWeapon(sprite, row) => {
                retrocel_options_set_weapon(options, sprite.word(), row.word())
            }
            Call::SetLinked(base, header) => retrocel_options_set_linked(options, base, header),
            Call::SetText(name, value) => {
                let names = [
                    c"rotate",
                    c"weapon",
                    c"base",
                    c"fade",
                    c"palette-stride",
                    c"",
                ];
                let name = names[usize::from(name) % names.len()].as_ptr();
                let value = std::ffi::CString::new(value.wide().to_string()).unwrap();
                // SAFETY: two C strings.
                unsafe { retrocel_options_set_text(options, name, value.as_ptr()) }
            }
            Call::AddFile(role, number) => {
                let (name, (bytes, length)) = (c"file".as_ptr(), file(number));
                // SAFETY: a C string, and a slice with its length.
                unsafe { retrocel_options_add_bytes(options, role.word(), name, bytes, length) }
            }
            Call::Play(animation) => retrocel_player_play(player, animation.word()),
            Call::ShowFrame(frame) => retrocel_player_show_frame(player, frame.word()),
            Call::Advance(ticks) => retrocel_player_advance(player, ticks.wide(), events),
            Call::Elapse(nanoseconds) => retrocel_player_elapse(player, nanoseconds, events),
            Call::Seek(tick) => retrocel_player_seek(player, tick.wide()),
            Call::Release => retrocel_player_release(player, events),
            Call::SetRepeat(repeat) => retrocel_player_set_repeat(player, repeat.word()),
            Call::SetSpeed(factor) => retrocel_player_set_speed(player, factor),
            Call::SetRate(ticks, seconds) => {
                retrocel_player_set_rate(player, ticks.word(), seconds.word())
            }
            Call::SetPosition(x, y) => retrocel_player_set_position(player, x, y),
            Call::SetMirrored(mirrored) => retrocel_player_set_mirrored(player, mirrored),
            Call::SetVariant(variant) => retrocel_player_set_variant(player, variant.word()),
            Call::SetMovementBits(bits) => retrocel_player_set_movement_bits(player, bits.word()),
            Call::SetField(actor, field, value) => {
                let (field, value) = (field.or_field().as_ptr(), value.word() as i32);
                // SAFETY: `field` is a C string.
                unsafe { retrocel_player_set_field(player, actor.word(), field, value) }
            }
            Call::Queue(animation, repeat) => {
                retrocel_player_queue(player, animation.word(), repeat.word())
            }
            Call::ClearQueue => retrocel_player_clear_queue(player),
            Call::SetReversed(reversed) => retrocel_player_set_reversed(player, reversed),
            Call::SetOpacity(opacity) => retrocel_player_set_opacity(player, opacity.word()),
            Call::SetTint([red, green, blue], amount) => {
                retrocel_player_set_tint(player, red, green, blue, amount.word())
            }
            Call::SetTransform(terms) => {
                retrocel_player_set_transform(player, Some(&RetrocelTransform { terms }))
            }
            Call::Clear => retrocel_list_clear(list),
            Call::Add => retrocel_list_add(list, player.as_deref()),
            Call::AddHitboxes => retrocel_list_add_hitboxes(list, player.as_deref()),
            Call::Render {
                size: [width, height],
                stride,
                order,
                camera,
                background,
            } => {
                let mut pixels = [0_u8; 1 << 15];
                let canvas = RetrocelCanvas {
                    pixels: pixels.as_mut_ptr().cast(),
                    length: pixels.len(),
                    width: width.word(),
                    height: height.word(),
                    stride: stride.index(),
                    order: order.word(),
                };
                let camera = camera.map(camera_of);
                let background = background.map(|[red, green, blue, alpha]| RetrocelColor {
                    red,
                    green,
                    blue,
                    alpha,
                });
                let (camera, background) = (camera.as_ref(), background.as_ref());
                // SAFETY: the canvas has the length of its pixels.
                unsafe { retrocel_list_render(list.as_deref(), Some(&canvas), camera, background) }
            }
        });
    }

    fn start(&mut self, number: u8, item: u8) {
        self.open(file(number));
        self.load(&Text::Known(item));
        for handle in [Handle::Player, Handle::Events, Handle::List] {
            self.create(handle);
        }
    }

    fn create(&mut self, handle: Handle) {
        match handle {
            Handle::Options => self.options = ask(|out| retrocel_options_new(out)).flatten(),
            Handle::Game => self.game = ask(|out| retrocel_game_demo(out)).flatten(),
            Handle::Asset => self.load(&Text::Known(0)),
            Handle::Player => {
                self.player = ask(|out| retrocel_player_new(self.asset.as_deref(), out)).flatten();
            }
            Handle::Events => self.events = ask(|out| retrocel_events_new(out)).flatten(),
            Handle::List => self.list = ask(|out| retrocel_list_new(out)).flatten(),
        }
    }

    fn free(&mut self, handle: Handle) {
        match handle {
            Handle::Options => retrocel_options_free(self.options.take()),
            Handle::Game => retrocel_game_free(self.game.take()),
            Handle::Asset => retrocel_asset_free(self.asset.take()),
            Handle::Player => retrocel_player_free(self.player.take()),
            Handle::Events => retrocel_events_free(self.events.take()),
            Handle::List => retrocel_list_free(self.list.take()),
        }
    }

    fn open(&mut self, (bytes, length): (*const c_void, usize)) {
        let (name, options) = (c"game".as_ptr(), self.options.as_deref());
        // SAFETY: a C string, and a slice with its length.
        let game =
            ask(|out| unsafe { retrocel_game_open_bytes(name, bytes, length, options, out) });
        self.game = game.flatten();
    }

    fn load(&mut self, item: &Text) {
        let (game, options) = (self.game.as_deref(), self.options.as_deref());
        let name = match item {
            Text::Any(name) => name.as_ptr(),
            Text::Known(number) => {
                let count = ask(|out| retrocel_game_item_count(game, out)).unwrap_or(0);
                let index = usize::from(*number) % count.max(1);
                let item = ask(|out| retrocel_game_item(game, index, out));
                item.map_or(std::ptr::null(), |item| item.name)
            }
        };
        // SAFETY: `name` is null, or a C string of ours or of the game's.
        self.asset = ask(|out| unsafe { retrocel_asset_load(game, name, options, out) }).flatten();
    }

    fn find_named(&self, name: &CStr) {
        let asset = self.asset.as_deref();
        // SAFETY: `name` is a C string.
        ask(|out| unsafe { retrocel_asset_animation_named(asset, name.as_ptr(), out) });
    }

    fn through_bytes(&mut self, length: usize) {
        let (player, mut buffer) = (self.player.as_deref(), vec![0_u8; length]);
        let start = buffer.as_mut_ptr().cast();
        // SAFETY: the buffer has this length.
        let written = ask(|out| unsafe { retrocel_player_to_bytes(player, start, length, out) });
        if let Some(written) = written {
            self.restore(&buffer[..written]);
        }
    }

    fn restore(&mut self, bytes: &[u8]) {
        let (asset, start) = (self.asset.as_deref(), bytes.as_ptr().cast());
        // SAFETY: a slice with its length.
        let player =
            ask(|out| unsafe { retrocel_player_from_bytes(asset, start, bytes.len(), out) });
        self.player = player.flatten().or(self.player.take());
    }

    fn pick(&self, [x, y]: [i32; 2], camera: Option<RetrocelCamera>) {
        let point = ask(|out| retrocel_camera_world_at(camera.as_ref(), x, y, out));
        let RetrocelPoint { x, y } = point.expect("every pixel has a place in the world");
        ask(|out| retrocel_player_actor_at(self.player.as_deref(), x, y, out));
    }

    fn read_game(&self, index: usize) {
        let game = self.game.as_deref();
        ask(|out| retrocel_game_info(game, out));
        ask(|out| retrocel_game_item(game, index, out));
        ask(|out| retrocel_game_item_group(game, index, out));
        ask(|out| retrocel_game_warning(game, index, out));
        ask(|out| retrocel_game_skipped(game, index, out));
    }

    fn read_asset(&self, number: u32, index: usize) {
        let asset = self.asset.as_deref();
        ask(|out| retrocel_asset_kind(asset, out));
        ask(|out| retrocel_asset_info(asset, out));
        ask(|out| retrocel_asset_warning(asset, index, out));
        ask(|out| retrocel_asset_animation(asset, index, out));
        ask(|out| retrocel_asset_find_animation(asset, number, out));
        ask(|out| retrocel_asset_step(asset, number, index, out));
        ask(|out| retrocel_asset_image(asset, index, out));
    }

    fn read_player(&self, index: Number) {
        let player = self.player.as_deref();
        ask(|out| retrocel_player_info(player, out));
        ask(|out| retrocel_player_actor(player, index.index(), out));
        ask(|out| retrocel_player_hitbox(player, index.index(), out));
        ask(|out| retrocel_player_joint(player, index.index(), out));
        ask(|out| retrocel_player_joint_transform(player, index.index(), out));
        ask(|out| retrocel_player_attachment(player, index.index(), out));
        ask(|out| retrocel_player_queued(player, index.index(), out));
        ask(|out| retrocel_player_animation(player, out));
        ask(|out| retrocel_player_is_reversed(player, out));
        ask(|out| retrocel_player_look(player, out));
        ask(|out| retrocel_player_bounds(player, out));
        ask(|out| retrocel_player_natural_view(player, out));
        // SAFETY: the field is a C string.
        ask(|out| unsafe { retrocel_player_field(player, index.word(), c"z".as_ptr(), out) });
    }

    fn read_events(&mut self, count: u8) {
        for _ in 0..count {
            ask(|out| retrocel_events_next(self.events.as_deref_mut(), out));
        }
    }

    fn read_part(&self, index: usize, length: usize) {
        let (list, mut buffer) = (self.list.as_deref(), vec![0_u8; length]);
        ask(|out| retrocel_list_part_count(list, out));
        ask(|out| retrocel_list_part_palette_is_transient(list, index, out));
        ask(|out| retrocel_list_part(list, index, out));
        for read in [retrocel_list_part_mask, retrocel_list_part_rgba] {
            // SAFETY: the buffer has this length.
            check(unsafe { read(list, index, buffer.as_mut_ptr().cast(), length) });
        }
    }
}
