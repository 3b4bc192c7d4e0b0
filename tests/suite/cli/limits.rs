//! Tests small files that describe huge things, under a cap on memory and processor time.
#![cfg(target_os = "linux")]

use retrocel_fixtures::disgaea::{Imy, Layer, Packed, pack};
use retrocel_fixtures::{Rng, disgaea, patch, sc2k, zipped};

use super::shell::Shell;

fn huge_picture() -> Vec<u8> {
    let shape = sc2k::Shape {
        width: u16::MAX,
        height: u16::MAX,
        ..sc2k::Shape::solid(1001, 1, 1, 9)
    };
    sc2k::Archive {
        shapes: vec![shape],
        gap: 0,
    }
    .encode()
}

fn endless_packing() -> Vec<u8> {
    let vast = Imy {
        stride: u16::MAX,
        lines: u16::MAX,
        ..Imy::default()
    };
    Packed::encode_chunks(1 << 26, &vec![vast; 99])
}

/// Returns a zip whose directory claims to hold another zip of 3 GiB.
fn endless_zip() -> Vec<u8> {
    let head = [&b"PK\x03\x04"[..], &[0; 1 << 17]].concat();
    let mut zip = zipped(&[("a.zip".to_owned(), head)], true);
    let entry = zip.windows(4).rposition(|mark| mark == b"PK\x01\x02");
    patch(&mut zip, entry.unwrap() + 24, &(3_u32 << 30).to_le_bytes());
    zip
}

fn shared_cutouts() -> Vec<u8> {
    let mut file = disgaea::samples::small_sprite(&mut Rng::new(1));
    file.layers[0].cutouts = vec![file.layers[0].cutouts[0]; 4000];
    let sharing = Layer {
        first_cutout: Some(0),
        cutout_count: Some(4000),
        ..Layer::default()
    };
    file.layers.resize(9000, sharing);
    file.encode()
}

fn nested(wrap: impl Fn(Vec<u8>) -> Vec<u8>) -> Vec<u8> {
    let sprite = disgaea::samples::small_sprite(&mut Rng::new(1)).encode();
    (0..20).fold(sprite, |bytes, _| wrap(bytes))
}

#[test]
fn each_is_refused_at_once_with_the_limit_named() {
    let shell = Shell::new();
    for (bytes, limit) in [
        (huge_picture(), "8192 pixels for a side"),
        (endless_packing(), "512 MiB for one unpacked member"),
        (endless_zip(), "512 MiB for one unpacked member"),
        (shared_cutouts(), "512 MiB for one decoded item"),
        (nested(|bytes| pack(&bytes)), "8 inside one another"),
        (
            nested(|bytes| zipped(&[("a".to_owned(), bytes)], true)),
            "8 inside one another",
        ),
    ] {
        assert!(bytes.len() < 1 << 20);
        shell.write("small", bytes);
        shell
            .exits_after(
                "ulimit -v 200000 && ulimit -t 5",
                1,
                "render small -o a.png",
            )
            .says(&format!("limit of {limit}"));
    }
}
