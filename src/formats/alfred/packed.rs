//! Run-length streams, which are pairs of a count and an index that end at the mark `BUDA`.

pub(super) const END_MARK: &[u8] = b"BUDA";

/// Returns the pairs before the end mark, and whether there is an end mark. The mark counts only
/// where a pair would begin.
fn split(stream: &[u8]) -> (&[[u8; 2]], bool) {
    let (pairs, _) = stream.as_chunks();
    let mark = pairs
        .windows(2)
        .position(|two| two.as_flattened() == END_MARK);
    (&pairs[..mark.unwrap_or(pairs.len())], mark.is_some())
}

/// Removes the first stream from `streams`, and returns it with its end mark.
pub(super) fn take_stream<'a>(streams: &mut &'a [u8]) -> &'a [u8] {
    let len = split(streams).0.as_flattened().len() + END_MARK.len();
    let stream;
    (stream, *streams) = streams.split_at(len.min(streams.len()));
    stream
}

fn total(pairs: &[[u8; 2]]) -> u64 {
    pairs.iter().map(|&[count, _]| u64::from(count)).sum()
}

/// Returns the sum of the counts, without the pixel that the end mark adds.
pub(super) fn stored_len(stream: &[u8]) -> u64 {
    total(split(stream).0)
}

/// Unpacks up to `max_pixels` pixels. The end mark repeats the last index once, which many retail
/// streams rely on.
pub(super) fn unpack(stream: &[u8], max_pixels: usize) -> Vec<u8> {
    /// Most runs are short. Always writing this many pixels takes one store, and the next run
    /// overwrites the excess.
    const SHORT_RUN: usize = 16;
    let (pairs, is_marked) = split(stream);
    let extra = pairs.last().filter(|_| is_marked);
    let len = (total(pairs) + u64::from(extra.is_some())).min(max_pixels as u64) as usize;
    let mut pixels = vec![0; len + usize::from(u8::MAX)];
    let mut written = 0;
    for &[count, index] in pairs {
        if written >= len {
            break;
        }
        match usize::from(count) {
            ..=SHORT_RUN => pixels[written..written + SHORT_RUN].fill(index),
            count => pixels[written..written + count].fill(index),
        }
        written += usize::from(count);
    }
    if let Some(&[_, index]) = extra.filter(|_| written < len) {
        pixels[written] = index;
    }
    pixels.truncate(len);
    pixels
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_end_mark_adds_a_pixel_and_what_follows_it_is_ignored() {
        assert_eq!(unpack(b"\x02a\x01bBUDA\x09z", 99), b"aabb");
        assert_eq!(stored_len(b"\x02a\x01bBUDA\x09z"), 3);
        assert_eq!(unpack(b"BUDA", 99), b"");
    }

    #[test]
    fn a_stream_without_a_mark_stops_at_its_last_whole_pair() {
        assert_eq!(unpack(b"\x02a\x00x\x01b\x07", 99), b"aab");
    }

    #[test]
    fn the_mark_at_an_odd_offset_is_pixels() {
        assert_eq!(stored_len(b"\x01BUDAx"), 1 + 85 + 65);
    }

    #[test]
    fn no_more_is_unpacked_than_is_wanted() {
        assert_eq!(unpack(b"\x01a\xFFb\xFFcBUDA", 2), b"ab");
    }
}
