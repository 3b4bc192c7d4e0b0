//! Makes the checksums of headers right again, since no mutation would get past them.

use retrocel_fixtures::archives::crc32;

const TAR_BLOCK: usize = 512;

pub fn mend(file: &mut [u8]) {
    if file.starts_with(b"7z\xBC\xAF") {
        mend_seven(file);
    } else if file.get(257..262) == Some(b"ustar") {
        let headers = file.as_chunks_mut().0.iter_mut();
        (headers.filter(|block| block[257..262] == *b"ustar")).for_each(mend_tar);
    }
}

fn mend_seven(file: &mut [u8]) -> Option<()> {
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

fn mend_tar(header: &mut [u8; TAR_BLOCK]) {
    header[148..156].fill(b' ');
    let sum: u32 = header.iter().copied().map(u32::from).sum();
    header[148..156].copy_from_slice(format!("{sum:06o}\0 ").as_bytes());
}
