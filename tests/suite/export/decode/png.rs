//! 8-bit PNG and APNG, in RGBA or with a palette.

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
        palette(bytes).as_deref(),
    )
}

pub fn palette(bytes: &[u8]) -> Option<Vec<[u8; 4]>> {
    let chunks = chunks(bytes);
    let body = |wanted: &[u8]| {
        chunks
            .iter()
            .find(|(name, _)| *name == wanted)
            .map(|(_, body)| *body)
    };
    assert_eq!(chunks[0].1[9] == 3, body(b"PLTE").is_some());
    let colors = body(b"PLTE")?.chunks(3).zip(body(b"tRNS").unwrap());
    Some(
        colors
            .map(|(rgb, &alpha)| [rgb[0], rgb[1], rgb[2], alpha])
            .collect(),
    )
}

/// Those of a palette PNG, in rows from the top.
pub fn indices(bytes: &[u8]) -> Vec<u8> {
    let chunks = chunks(bytes);
    let data = chunks
        .iter()
        .filter(|(name, _)| name == b"IDAT")
        .flat_map(|(_, body)| body.to_vec());
    let rows = DeflateDecoder::new(&data.collect::<Vec<_>>())
        .decode_zlib()
        .unwrap();
    rows.chunks(1 + number(&chunks[0].1[..4]))
        .flat_map(|row| row[1..].to_vec())
        .collect()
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
        .map(|(control, data)| compose(&mut canvas, control, &data, palette(bytes).as_deref()))
        .collect()
}

fn compose(
    canvas: &mut Image,
    mut control: &[u8],
    data: &[u8],
    palette: Option<&[[u8; 4]]>,
) -> Shown {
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
    for (position, pixel) in unpack(width, height, data, palette)
        .pixels
        .into_iter()
        .enumerate()
    {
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
    assert!(
        matches!(chunks[0].1[8..], [8, 3 | 6, 0, 0, 0]),
        "not plain 8-bit"
    );
    assert_eq!(chunks.last().unwrap().0, b"IEND");
    chunks
}

fn unpack(width: usize, height: usize, data: &[u8], palette: Option<&[[u8; 4]]>) -> Image {
    let rows = DeflateDecoder::new(data).decode_zlib().unwrap();
    let stride = 1 + width * palette.map_or(4, |_| 1);
    assert_eq!(rows.len(), stride * height);
    let mut pixels = Vec::new();
    for row in rows.chunks(stride) {
        assert_eq!(row[0], 0, "this decoder undoes no filter");
        match palette {
            Some(colors) => {
                let colors = row[1..].iter().map(|&index| colors[usize::from(index)]);
                pixels.extend(colors.map(|color| if color[3] == 0 { [0; 4] } else { color }));
            }
            None => pixels.extend_from_slice(row[1..].as_chunks().0),
        }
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
