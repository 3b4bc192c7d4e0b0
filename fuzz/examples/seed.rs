//! Writes each target's first corpus from the project's generators.

use std::fs;
use std::path::Path;

use retrocel_fixtures::seeds::GROUPS;
use retrocel_fuzz::bundle;

fn main() -> std::io::Result<()> {
    for (target, generate) in GROUPS {
        let corpus = Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("corpus")
            .join(target);
        fs::create_dir_all(&corpus)?;
        for (number, mut files) in (0..4).flat_map(generate).enumerate() {
            files.retain(|(_, bytes)| !bytes.is_empty());
            let packed = bundle::pack(&files);
            assert!(
                bundle::unpack(&packed) == files,
                "{target} seed {number} does not fit a bundle"
            );
            fs::write(
                corpus.join(format!("seed-{number}")),
                [&[number as u8], &packed[..]].concat(),
            )?;
        }
    }
    Ok(())
}
