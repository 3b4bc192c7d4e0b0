//! Tests how a browser will play an APNG or a GIF.

use super::decode;
use crate::cli::shell::Shell;

fn after<'a>(bytes: &'a [u8], mark: &[u8]) -> Option<&'a [u8]> {
    let at = bytes
        .windows(mark.len())
        .position(|window| window == mark)?;
    Some(&bytes[at + mark.len()..])
}

#[test]
fn loops_count_plays_although_a_gif_stores_repeats() {
    let shell = Shell::new();
    for (loops, repeats) in [(0, Some(0)), (1, None), (3, Some(2))] {
        for name in ["a.apng", "a.gif"] {
            shell.ok(&format!("export --anim 1 --loops {loops} -o {name}"));
        }
        assert_eq!(
            after(&shell.read("a.apng"), b"acTL").unwrap()[4..8],
            [0, 0, 0, loops]
        );
        assert_eq!(
            after(&shell.read("a.gif"), b"NETSCAPE2.0\x03\x01").map(|count| count[0]),
            repeats
        );
    }
}

#[test]
fn no_frame_of_an_apng_is_so_short_that_a_browser_would_stretch_it() {
    let shell = Shell::new();
    for (hertz, ticks) in [(120, 80), (120, 41), (100, 33), (1000, 80)] {
        shell.ok(&format!(
            "export --item castlevania/golem --anim 1 --rate {hertz} --ticks {ticks} -o a.apng"
        ));
        let lengths: Vec<_> = decode::apng(&shell.read("a.apng"))
            .iter()
            .map(|it| it.milliseconds)
            .collect();
        assert!(lengths.iter().all(|&length| length > 10.0), "{lengths:?}");
        let due = f64::from(ticks) * 1000.0 / f64::from(hertz);
        assert!(
            (lengths.iter().sum::<f64>() - due).abs() <= 0.5,
            "{lengths:?}"
        );
    }
}
