//! 8-bit RGBA PNG and APNG.

use zune_inflate::DeflateDecoder;

use super::{Image, Shown, take};

pub fn png(bytes: &[u8]) -> Image {
    let chunks = chunks(bytes);
    let data = chunks
        .iter()
        .filter(|(name, _)| name == b"IDAT")
        .map(|(_, body)| *body);
    let header = chunks[0].1;
    unpack(
        number(&header[..4]),
        number(&header[4..8]),
        &data.collect::<Vec<_>>().concat(),
    )
}

/// It must loop for ever.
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
    let mut canvas = Image::clear(number(&chunks[0].1[..4]), number(&chunks[0].1[4..8]));
    frames
        .into_iter()
        .map(|(control, data)| compose(&mut canvas, control, &data))
        .collect()
}

fn compose(canvas: &mut Image, mut control: &[u8], data: &[u8]) -> Shown {
    let [
        width,
        height,
        left,
        top,
        numerator,
        denominator,
        disposal,
        blend,
    ] = [4, 4, 4, 4, 2, 2, 1, 1].map(|size| number(take(&mut control, size)));
    assert_eq!(disposal, 0, "this decoder keeps every frame");
    for (position, pixel) in unpack(width, height, data).pixels.into_iter().enumerate() {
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

fn chunks(mut bytes: &[u8]) -> Vec<(&[u8], &[u8])> {
    assert_eq!(take(&mut bytes, 8), b"\x89PNG\r\n\x1a\n");
    let mut chunks = Vec::new();
    while !bytes.is_empty() {
        let length = number(take(&mut bytes, 4));
        chunks.push((take(&mut bytes, 4), take(&mut bytes, length)));
        take(&mut bytes, 4);
    }
    assert_eq!(chunks[0].1[8..], [8, 6, 0, 0, 0], "not plain 8-bit RGBA");
    assert_eq!(chunks.last().unwrap().0, b"IEND");
    chunks
}

fn unpack(width: usize, height: usize, data: &[u8]) -> Image {
    let rows = DeflateDecoder::new(data).decode_zlib().unwrap();
    assert_eq!(rows.len(), (1 + width * 4) * height);
    let mut pixels = Vec::new();
    for row in rows.chunks(1 + width * 4) {
        assert_eq!(row[0], 0, "this decoder undoes no filter");
        pixels.extend_from_slice(row[1..].as_chunks().0);
    }
    Image {
        width,
        height,
        pixels,
    }
}

fn number(big_endian: &[u8]) -> usize {
    big_endian
        .iter()
        .fold(0, |number, &byte| number << 8 | usize::from(byte))
}
