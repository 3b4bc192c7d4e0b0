//! Decodes GIF files that have a colour table in each frame.

use super::{Image, Shown, take};

/// Decodes each output frame of a GIF, and asserts that the file loops for ever.
pub fn gif(mut bytes: &[u8]) -> Vec<Shown> {
    let bytes = &mut bytes;
    assert_eq!(take(bytes, 6), b"GIF89a");
    let mut canvas = Image::clear(word(bytes), word(bytes));
    let flags = take(bytes, 3)[0];
    color_table(bytes, flags);
    let (mut frames, mut control, mut loops) = (Vec::new(), Vec::new(), false);
    loop {
        match take(bytes, 1)[0] {
            b'!' => match (take(bytes, 1)[0], blocks(bytes)) {
                (0xF9, body) => control = body,
                (_, body) => loops |= body == b"NETSCAPE2.0\x01\0\0",
            },
            b',' => frames.push(frame(bytes, &control, &mut canvas)),
            trailer => {
                assert!(trailer == b';' && bytes.is_empty() && loops);
                return frames;
            }
        }
    }
}

fn frame(bytes: &mut &[u8], control: &[u8], canvas: &mut Image) -> Shown {
    let [left, top, width, height] = [(); 4].map(|()| word(bytes));
    let flags = take(bytes, 1)[0];
    let colors = color_table(bytes, flags);
    let indices = expand(take(bytes, 1)[0].into(), &blocks(bytes));
    assert_eq!(indices.len(), width * height);
    let clear = (control[0] & 1 == 1).then_some(control[3]);
    let places =
        (0..indices.len()).map(|position| (left + position % width, top + position / width));
    for ((x, y), &index) in places
        .clone()
        .zip(&indices)
        .filter(|&(_, &index)| Some(index) != clear)
    {
        let [red, green, blue] = colors[usize::from(index)];
        *canvas.at(x, y) = [red, green, blue, 255];
    }
    let shown = Shown {
        image: canvas.clone(),
        milliseconds: word(&mut &control[1..]) as f64 * 10.0,
    };
    match control[0] >> 2 & 7 {
        2 => places.for_each(|(x, y)| *canvas.at(x, y) = [0; 4]),
        disposal => assert_eq!(disposal, 1),
    }
    shown
}

/// Decompresses LZW, keeping each table entry as a range of the output so far.
fn expand(root_bits: usize, data: &[u8]) -> Vec<u8> {
    let reset = 1 << root_bits;
    let (mut out, mut entries) = (Vec::new(), Vec::<std::ops::Range<usize>>::new());
    let (mut at, mut bits) = (0, root_bits + 1);
    loop {
        let code = (0..bits)
            .map(|bit| usize::from(data[(at + bit) / 8] >> ((at + bit) % 8) & 1) << bit)
            .sum::<usize>();
        at += bits;
        let start = out.len();
        match code.checked_sub(reset) {
            None => out.push(code as u8),
            Some(0) => {
                (entries, bits) = (Vec::new(), root_bits + 1);
                continue;
            }
            Some(1) => return out,
            Some(entry) => entries[entry - 2]
                .clone()
                .for_each(|position| out.push(out[position])),
        }
        entries.push(start..out.len() + 1);
        if reset + 2 + entries.len() > 1 << bits && bits < 12 {
            bits += 1;
        }
    }
}

fn color_table<'a>(bytes: &mut &'a [u8], flags: u8) -> &'a [[u8; 3]] {
    take(
        bytes,
        if flags & 0x80 == 0 {
            0
        } else {
            6 << (flags & 7)
        },
    )
    .as_chunks()
    .0
}

fn blocks(bytes: &mut &[u8]) -> Vec<u8> {
    let mut joined = Vec::new();
    while let length @ 1.. = take(bytes, 1)[0] {
        joined.extend(take(bytes, length.into()));
    }
    joined
}

fn word(bytes: &mut &[u8]) -> usize {
    let pair = take(bytes, 2);
    usize::from(pair[0]) | usize::from(pair[1]) << 8
}
