//! Tests IMY chunks, through the pixels of a sheet that they hold.

use retrocel::{ErrorKind, Game};
use retrocel_fixtures::disgaea::{Imy, Packed, Sheet, samples};
use retrocel_fixtures::{Rng, patch};

use super::{archive, assert_error, dot, names, open, sketch_item, sprite, try_load};

fn sheet_of(pixels: Vec<u8>) -> Vec<u8> {
    let mut file = sprite(&[]);
    file.sheets = vec![Sheet {
        width: pixels.len() as u16,
        height: 1,
        depth: 8,
        pixels,
        ..Sheet::default()
    }];
    file.encode()
}

fn chunk(stride: u16, lines: u16, instructions: &[u8], literals: &[u16]) -> Imy {
    Imy {
        stride,
        lines,
        instructions: instructions.into(),
        literals: literals.into(),
        ..Imy::default()
    }
}

/// Returns a packed sheet file whose pixels are `chunks`, the first of which is chunk 1.
fn packed_pixels(chunks: &[Imy]) -> Vec<u8> {
    let size = chunks.iter().map(|c| usize::from(c.stride * c.lines)).sum();
    let file = sheet_of(vec![0; size]);
    let records = Imy::compress(&file[..file.len() - size], 2, &[]);
    Packed::encode_chunks(file.len() - size, &[&[records], chunks].concat())
}

fn unpacked(chunks: &[Imy]) -> retrocel::Result<Vec<u8>> {
    Ok(try_load(packed_pixels(chunks))?.images()[0]
        .indices()
        .into())
}

fn words(chunks: &[Imy]) -> Vec<u16> {
    let bytes = unpacked(chunks).unwrap();
    bytes
        .as_chunks()
        .0
        .iter()
        .map(|&pair| u16::from_le_bytes(pair))
        .collect()
}

#[test]
fn a_recall_counts_back_through_literals_and_not_through_output() {
    let chunk = chunk(16, 1, &[0x02, 0xC1, 0x11, 0x00, 0x13], &[1, 2, 3, 4]);
    assert_eq!(words(&[chunk]), [1, 2, 3, 3, 3, 2, 4, 1]);
}

#[test]
fn repeats_come_from_above_and_to_either_side_and_may_overlap() {
    let after_five = |byte| words(&[chunk(8, 3, &[0x04, byte], &[1, 2, 3, 4, 5])])[5..].to_vec();
    assert_eq!(after_five(0xCF), [5; 7]);
    assert_eq!(after_five(0xDF), [2, 3, 4, 5, 2, 3, 4]);
    assert_eq!(after_five(0xEF), [1, 2, 3, 4, 5, 1, 2]);
    assert_eq!(after_five(0xFF), [3, 4, 5, 3, 4, 5, 3]);
}

#[test]
fn an_odd_stride_counts_in_bytes() {
    let chunk = chunk(3, 3, &[0x01, 0xD2], &[0x0201, 0x0403]);
    assert_eq!(unpacked(&[chunk]).unwrap(), [1, 2, 3, 4, 2, 3, 4, 2, 3]);
}

#[test]
fn spare_instructions_are_padding_and_too_few_leave_zeros() {
    assert_eq!(words(&[chunk(4, 1, &[0x0F, 0xBF, 0x0F], &[1, 2])]), [1, 2]);
    let short = chunk(6, 1, &[0x00], &[1]);
    let chunks = [short, chunk(6, 0, &[], &[]), chunk(6, 1, &[0xD2], &[])];
    assert_eq!(words(&chunks), [1, 0, 0, 1, 0, 0]);
}

#[test]
fn a_repeat_may_reach_through_several_earlier_chunks() {
    let one = |word| chunk(2, 1, &[0x00], &[word]);
    let chunks = [one(1), one(2), one(3), one(4), chunk(6, 1, &[0xE2], &[])];
    assert_eq!(words(&chunks), [1, 2, 3, 4, 1, 2, 3]);
}

#[test]
fn a_chain_of_thousands_of_chunks_needs_no_recursion() {
    let mut chunks = vec![chunk(2, 1, &[0x00], &[0x0707])];
    chunks.resize(4000, chunk(2, 1, &[0xC0], &[]));
    assert_eq!(words(&chunks), [0x0707; 4000]);
}

#[test]
fn sample_archives_survive_any_stride_and_chunk_size_in_any_order() {
    for seed in 0..24 {
        let rng = &mut Rng::new(seed);
        let content = samples::archive(rng, &[1, 2, 3, 4]).encode();
        let stride = rng.pick(&[2, 4, 16, 30, 32, 34, 128, 1000]);
        let packed = Packed {
            content: content.clone(),
            chunk_size: usize::from(stride) * (100 / usize::from(stride) + 1 + rng.below(4)),
            stride,
            reach_back: seed % 3 > 0,
        };
        let (plain, packed) = (open(content).unwrap(), open(packed.encode()).unwrap());
        for item in ["sprite/3", "sprite/1", "sprite/4", "sprite/2"] {
            assert_eq!(
                contents(&packed, item),
                contents(&plain, item),
                "seed {seed}"
            );
        }
    }
}

fn contents(game: &Game, item: &str) -> (Vec<u8>, String) {
    let asset = game.load(item).unwrap();
    let pixels = asset.images().iter().flat_map(|image| image.indices());
    (pixels.copied().collect(), sketch_item(game, item))
}

#[test]
fn threads_share_one_packed_file() {
    let ids: Vec<u16> = (1..=100).collect();
    let content = samples::archive(&mut Rng::new(1), &ids).encode();
    let packed = Packed {
        content: content.clone(),
        chunk_size: 2048,
        reach_back: true,
        ..Packed::default()
    };
    let (plain, packed) = (&open(content).unwrap(), &open(packed.encode()).unwrap());
    std::thread::scope(|scope| {
        for part in ids.chunks(25) {
            scope.spawn(move || {
                for item in part.iter().rev().map(|id| format!("sprite/{id}")) {
                    assert_eq!(contents(packed, &item), contents(plain, &item));
                }
            });
        }
    });
}

#[test]
fn a_corrupt_first_chunk_does_not_open_and_the_error_gives_the_cause() {
    let alone = |chunk| open(Packed::encode_chunks(64, &[chunk]));
    let cases = [
        (
            chunk(8, 8, &[0x00, 0xD0], &[1]),
            "0x2f repeats from before the start",
        ),
        (
            chunk(2, 8, &[0x00, 0xF0], &[1]),
            "0x2f repeats from a distance of 0",
        ),
        (
            chunk(8, 8, &[0x00, 0x11], &[1]),
            "0x2f recalls a literal from before",
        ),
    ];
    for (chunk, cause) in cases {
        let words = format!("file.dat: chunk 0: IMY instruction at {cause}");
        assert_error(alone(chunk), ErrorKind::Invalid, &words);
    }
    let short = chunk(8, 8, &[0x0F], &[1]);
    assert_error(
        alone(short),
        ErrorKind::Truncated,
        "IMY literal at 0x2f runs past the end",
    );
    let font = Imy {
        method: 0x01,
        ..chunk(8, 8, &[], &[])
    };
    assert_error(
        alone(font),
        ErrorKind::Unsupported,
        "IMY method at 0x16 is 0x01",
    );
}

/// Returns three sprites, each in a chunk of its own, the second of which has lost its signature.
fn with_a_bad_chunk(reach_back: bool) -> Game {
    let padded = |index| [dot(index), vec![0; 512 - dot(index).len()]].concat();
    let mut members = archive(&[(1, padded(1)), (2, padded(2)), (3, padded(3))]);
    members.padding = 512 - 22;
    let packed = Packed {
        content: members.encode(),
        chunk_size: 512,
        stride: 128,
        reach_back,
    };
    let mut bytes = packed.encode();
    let offset = u32::from_le_bytes(bytes[16..20].try_into().unwrap());
    patch(&mut bytes, offset as usize, b"?");
    open(bytes).unwrap()
}

#[test]
fn a_bad_chunk_spoils_only_the_sprites_that_need_it() {
    let game = with_a_bad_chunk(false);
    assert_eq!(names(&game), ["sprite/1", "sprite/2", "sprite/3"]);
    assert_error(
        game.load("sprite/2"),
        ErrorKind::Invalid,
        "chunk 2: IMY signature",
    );
    assert_eq!(sketch_item(&game, "sprite/3"), "0,0 3");

    let game = with_a_bad_chunk(true);
    assert_eq!(sketch_item(&game, "sprite/1"), "0,0 1");
    assert_error(
        game.load("sprite/3"),
        ErrorKind::Invalid,
        "chunk 2: IMY signature",
    );
}
