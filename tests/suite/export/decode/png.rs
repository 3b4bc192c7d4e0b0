//! Reads 8-bit PNG and APNG files, in RGBA or with a palette.
//!
//! `zune-png` decodes all pixels. The code here reads what that crate does not hand out or check:
//! the palette, the indices and the exact structure of an animation.

use retrocel_fixtures::archives::crc32;
use zune_inflate::DeflateDecoder;
use zune_png::PngDecoder;
use zune_png::zune_core::bytestream::ZCursor;
use zune_png::zune_core::options::DecoderOptions;

use super::{Image, Shown, take};

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
/// The offset of the colour type in the `IHDR` chunk.
const COLOR_TYPE_OFFSET: usize = 9;
const GRAYSCALE: u8 = 0;
const INDEXED: u8 = 3;
const RGBA: u8 = 6;

/// A chunk's name and body.
type Chunk<'a> = (&'a [u8], &'a [u8]);

/// Decodes a still PNG. A palette's fully transparent colours all become `[0; 4]`.
pub fn png(bytes: &[u8]) -> Image {
    let (chunks, palette) = (chunks(bytes), palette(bytes));
    let [width, height] = size(&chunks);

    // `zune-png` tolerates surplus image data, and indices past the end of the palette.
    let rows = DeflateDecoder::new(&image_data(&chunks))
        .decode_zlib()
        .unwrap();
    let bytes_per_pixel = if palette.is_some() { 1 } else { 4 };
    assert_eq!(rows.len(), (1 + width * bytes_per_pixel) * height);
    let mut pixels = decode_samples(bytes).as_chunks::<4>().0.to_vec();
    assert_eq!(pixels.len(), width * height);
    if let Some(colors) = palette {
        let largest = indices(bytes).into_iter().max().unwrap();
        assert!(usize::from(largest) < colors.len());
        for pixel in pixels.iter_mut().filter(|pixel| pixel[3] == 0) {
            *pixel = [0; 4];
        }
    }
    Image {
        width,
        height,
        pixels,
    }
}

/// Returns the palette's RGBA colours, or `None` if the file is not indexed.
pub fn palette(bytes: &[u8]) -> Option<Vec<[u8; 4]>> {
    let chunks = chunks(bytes);
    let body = |wanted: &[u8]| {
        chunks
            .iter()
            .find(|(name, _)| *name == wanted)
            .map(|(_, body)| *body)
    };
    assert_eq!(
        chunks[0].1[COLOR_TYPE_OFFSET] == INDEXED,
        body(b"PLTE").is_some()
    );
    let colors = body(b"PLTE")?.chunks(3).zip(body(b"tRNS").unwrap());
    Some(
        colors
            .map(|(rgb, &alpha)| [rgb[0], rgb[1], rgb[2], alpha])
            .collect(),
    )
}

/// Returns the indices of a palette PNG, in rows from the top.
pub fn indices(bytes: &[u8]) -> Vec<u8> {
    // `zune-png` always applies a palette, so it is given the same data as levels of grey.
    let chunks = chunks(bytes);
    let mut header = chunks[0].1.to_vec();
    assert_eq!(header[COLOR_TYPE_OFFSET], INDEXED);
    header[COLOR_TYPE_OFFSET] = GRAYSCALE;
    decode_samples(&still_png(&header, &[], &image_data(&chunks)))
}

/// Decodes each output frame of an APNG, and asserts that the file loops for ever.
pub fn apng(bytes: &[u8]) -> Vec<Shown> {
    let chunks = chunks(bytes);
    let (mut frames, mut sequence): (Vec<(&[u8], Vec<u8>)>, _) = (Vec::new(), 0..);
    for &(name, mut body) in &chunks {
        if matches!(name, b"fcTL" | b"fdAT") {
            assert_eq!(Some(number(take(&mut body, 4))), sequence.next());
        }
        match name {
            b"fcTL" => frames.push((body, Vec::new())),
            b"IDAT" | b"fdAT" => frames.last_mut().unwrap().1.extend(body),
            _ => {}
        }
    }
    let (_, control) = chunks.iter().find(|(name, _)| name == b"acTL").unwrap();
    assert_eq!(
        [number(&control[..4]), number(&control[4..])],
        [frames.len(), 0]
    );
    let [width, height] = size(&chunks);
    let mut canvas = Image::clear(width, height);
    frames
        .into_iter()
        .map(|(control, data)| compose(&mut canvas, &chunks, control, &data))
        .collect()
}

/// Draws one output frame on `canvas`, given the rest of its `fcTL` chunk and its image data.
fn compose(canvas: &mut Image, chunks: &[Chunk<'_>], mut control: &[u8], data: &[u8]) -> Shown {
    // The frame is decoded as a still PNG of its own size, with the animation's palette.
    let header = [&control[..8], &chunks[0].1[8..]].concat();
    let mut palette_chunks = chunks.to_vec();
    palette_chunks.retain(|(name, _)| matches!(*name, b"PLTE" | b"tRNS"));
    let image = png(&still_png(&header, &palette_chunks, data));

    let [
        width,
        _height,
        left,
        top,
        numerator,
        denominator,
        disposal,
        blend,
    ] = [4, 4, 4, 4, 2, 2, 1, 1].map(|size| number(take(&mut control, size)));
    assert_eq!(disposal, 0, "this decoder keeps every frame");
    for (position, pixel) in image.pixels.into_iter().enumerate() {
        match (blend, pixel[3]) {
            (0, _) | (_, 255) => {
                *canvas.at(left + position % width, top + position / width) = pixel
            }
            (_, alpha) => assert_eq!(alpha, 0, "this decoder does not blend"),
        }
    }
    Shown {
        image: canvas.clone(),
        milliseconds: numerator as f64 * 1000.0 / denominator as f64,
    }
}

/// Splits a file into its chunks, and confirms the checksum of each.
fn chunks(mut bytes: &[u8]) -> Vec<Chunk<'_>> {
    assert_eq!(take(&mut bytes, 8), SIGNATURE);
    let mut chunks = Vec::new();
    while !bytes.is_empty() {
        let length = number(take(&mut bytes, 4));
        let chunk = take(&mut bytes, 4 + length);
        assert_eq!(take(&mut bytes, 4), checksum(chunk), "wrong checksum");
        chunks.push(chunk.split_at(4));
    }
    assert!(
        matches!(chunks[0].1[8..], [8, INDEXED | RGBA, 0, 0, 0]),
        "not plain 8-bit"
    );
    assert_eq!(chunks.last().unwrap().0, b"IEND");
    chunks
}

fn size(chunks: &[Chunk<'_>]) -> [usize; 2] {
    let header = chunks[0].1;
    [number(&header[..4]), number(&header[4..8])]
}

fn image_data(chunks: &[Chunk<'_>]) -> Vec<u8> {
    let data = chunks.iter().filter(|(name, _)| name == b"IDAT");
    data.flat_map(|(_, body)| *body).copied().collect()
}

/// Assembles a PNG file around image data that is already compressed.
fn still_png(header: &[u8], palette_chunks: &[Chunk<'_>], data: &[u8]) -> Vec<u8> {
    let first: &[Chunk<'_>] = &[(b"IHDR", header)];
    let last: &[Chunk<'_>] = &[(b"IDAT", data), (b"IEND", &[])];
    let mut file = SIGNATURE.to_vec();
    for (name, body) in [first, palette_chunks, last].concat() {
        let chunk = [name, body].concat();
        file.extend(u32::try_from(body.len()).unwrap().to_be_bytes());
        file.extend(&chunk);
        file.extend(checksum(&chunk));
    }
    file
}

/// Decodes a file with `zune-png`, which is told to confirm both kinds of checksum.
fn decode_samples(bytes: &[u8]) -> Vec<u8> {
    let options = DecoderOptions::default()
        .png_set_confirm_crc(true)
        .inflate_set_confirm_adler(true)
        .set_max_width(usize::MAX)
        .set_max_height(usize::MAX);
    PngDecoder::new_with_options(ZCursor::new(bytes), options)
        .decode_raw()
        .unwrap()
}

fn checksum(name_and_body: &[u8]) -> [u8; 4] {
    u32::from_le_bytes(crc32(name_and_body)).to_be_bytes()
}

fn number(big_endian: &[u8]) -> usize {
    big_endian
        .iter()
        .fold(0, |number, &byte| number << 8 | usize::from(byte))
}
