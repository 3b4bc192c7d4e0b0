//! Tests the C API by calling it from Rust. `.ci/examples` calls it from C and C++.

#![allow(unsafe_code, reason = "this is the C boundary")]

mod arguments;
mod art;
mod chains;
mod city;
mod drawing;
mod header;
mod kinds;
mod look;
mod opening;
mod playing;
mod saving;

use std::ffi::{CStr, c_char};
use std::mem::MaybeUninit;

use retrocel::capi::*;
use retrocel::{Game, Player};

type Out<'a, T> = Option<&'a mut MaybeUninit<T>>;

const KNIGHT: &CStr = c"castlevania/knight";
const GOLEM: &CStr = c"castlevania/golem";
const FIGHTER: &CStr = c"disgaea/fighter";
const ROOM: &CStr = c"alfred/room";
const WALKER: &CStr = c"alfred/walker";
const HARBOUR: &CStr = c"sc2k/harbour";
const EVERY_KIND: [&CStr; 6] = [KNIGHT, GOLEM, FIGHTER, ROOM, WALKER, HARBOUR];

/// Copies a C string. The pointer must come from the library, and its handle must still be alive.
fn string(pointer: *const c_char) -> String {
    // SAFETY: the library's strings end in a zero byte.
    let string = unsafe { CStr::from_ptr(pointer) };
    string.to_str().unwrap().to_owned()
}

fn message() -> String {
    string(retrocel_last_error())
}

#[track_caller]
fn ok(status: RetrocelStatus) {
    assert_eq!(status, RetrocelStatus::Ok, "{}", message());
}

#[track_caller]
fn refused(status: RetrocelStatus, expected: RetrocelStatus, words: &str) {
    assert_eq!(status, expected, "{}", message());
    assert!(message().contains(words), "{}", message());
}

fn attempt<T>(call: impl FnOnce(Out<T>) -> RetrocelStatus) -> Result<T, RetrocelStatus> {
    let mut out = MaybeUninit::uninit();
    match call(Some(&mut out)) {
        // SAFETY: a call that succeeds has written its result.
        RetrocelStatus::Ok => Ok(unsafe { out.assume_init() }),
        status => Err(status),
    }
}

fn status<T>(call: impl FnOnce(Out<T>) -> RetrocelStatus) -> RetrocelStatus {
    attempt(call).err().unwrap_or(RetrocelStatus::Ok)
}

#[track_caller]
fn get<T>(call: impl FnOnce(Out<T>) -> RetrocelStatus) -> T {
    attempt(call).unwrap_or_else(|status| panic!("{status:?}: {}", message()))
}

fn all<T>(mut call: impl FnMut(usize, Out<T>) -> RetrocelStatus) -> Vec<T> {
    let entries = (0..).map_while(|index| match attempt(|out| call(index, out)) {
        Err(RetrocelStatus::End) => None,
        entry => Some(entry.unwrap()),
    });
    entries.collect()
}

fn demo() -> Box<RetrocelGame> {
    get(|out| retrocel_game_demo(out)).unwrap()
}

fn load(
    game: &RetrocelGame,
    item: &CStr,
    options: Option<&RetrocelOptions>,
) -> Result<Box<RetrocelAsset>, RetrocelStatus> {
    // SAFETY: `item` is a C string.
    attempt(|out| unsafe { retrocel_asset_load(Some(game), item.as_ptr(), options, out) })
        .map(Option::unwrap)
}

fn player_of(asset: &RetrocelAsset) -> Box<RetrocelPlayer> {
    get(|out| retrocel_player_new(Some(asset), out)).unwrap()
}

/// Returns a player of the C API, whose game and asset are already freed, and an equal Rust player.
fn twins(item: &CStr) -> (Box<RetrocelPlayer>, Player) {
    let game = demo();
    let asset = load(&game, item, None).unwrap();
    retrocel_game_free(Some(game));
    let player = player_of(&asset);
    retrocel_asset_free(Some(asset));
    let twin = Game::demo().load(item.to_str().unwrap()).unwrap();
    (player, Player::new(&twin))
}

fn bytes_of(player: &RetrocelPlayer) -> Vec<u8> {
    let write = |bytes: *mut u8, length| {
        // SAFETY: `bytes` is null, or has this length.
        get(|out| unsafe { retrocel_player_to_bytes(Some(player), bytes.cast(), length, out) })
    };
    let mut bytes = vec![0; write(std::ptr::null_mut(), 0)];
    assert_eq!(write(bytes.as_mut_ptr(), bytes.len()), bytes.len());
    bytes
}

fn list_of(player: &RetrocelPlayer) -> Box<RetrocelList> {
    let mut list = get(|out| retrocel_list_new(out)).unwrap();
    ok(retrocel_list_add(Some(&mut list), Some(player)));
    list
}

fn canvas(pixels: &mut [u8], width: u32, height: u32) -> RetrocelCanvas {
    RetrocelCanvas {
        pixels: pixels.as_mut_ptr().cast(),
        length: pixels.len(),
        width,
        height,
        stride: 0,
        order: RetrocelPixelOrder::Rgba as u32,
    }
}
