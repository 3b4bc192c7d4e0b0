//! Makes the checksums of headers right again, since no mutation would get past them.

use retrocel_fixtures::archives::crc32;

const TAR_BLOCK: usize = 512;

pub fn repair(file: &mut [u8]) {
    if file.starts_with(b"7z\xBC\xAF") {
        repair_7z(file);
    } else if file.starts_with(b"\x89PNG") {
        repair_png(file);
    } else if file.get(257..262) == Some(b"ustar") {
        let headers = file.as_chunks_mut().0.iter_mut();
        (headers.filter(|block| block[257..262] == *b"ustar")).for_each(repair_tar);
    }
}

fn repair_7z(file: &mut [u8]) -> Option<()> {
    let (header, rest) = file.split_first_chunk_mut::<32>()?;
    let long = |at: usize| usize::try_from(u64::from_le_bytes(*header[at..].first_chunk()?)).ok();
    let directory = rest.get(long(12)?..).zip(long(20));
    if let Some(directory) = directory.and_then(|(tail, len)| tail.get(..len)) {
        header[28..].copy_from_slice(&crc32(directory));
    }
    let sum = crc32(&header[12..]);
    header[8..12].copy_from_slice(&sum);
    Some(())
}

fn repair_png(file: &mut [u8]) -> Option<()> {
    let mut rest = file.get_mut(8..)?;
    loop {
        let (len, chunk) = rest.split_first_chunk_mut::<4>()?;
        let (body, after) = chunk.split_at_mut_checked(u32::from_be_bytes(*len) as usize + 4)?;
        let (sum, after) = after.split_first_chunk_mut::<4>()?;
        *sum = u32::from_le_bytes(crc32(body)).to_be_bytes();
        rest = after;
    }
}

fn repair_tar(header: &mut [u8; TAR_BLOCK]) {
    header[148..156].fill(b' ');
    let sum: u32 = header.iter().copied().map(u32::from).sum();
    header[148..156].copy_from_slice(format!("{sum:06o}\0 ").as_bytes());
}
