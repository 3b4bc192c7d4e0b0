//! Tests that an export which is too large is refused before it is made.

use retrocel::export::{Export, Format};
use retrocel::{ErrorKind, Limits};

use super::demo;

#[cfg(target_os = "linux")]
#[test]
fn a_huge_request_names_its_limit_under_a_cap_on_memory_and_time() {
    let shell = super::with_sprite(&[&[(0, 1), (1, 1)]]);
    for (line, limit) in [
        ("render -o a.png --view 0,0,2000000000,2000000000", "8192"),
        ("render -o a.png --scale 4000000000", "8192"),
        ("export -o a.gif --view 0,0,9000,9", "8192"),
        ("export -o a.json --scale 1000", "8192"),
        (
            "export -o out --format frames --scale 256 --ticks 200",
            "2147483648 pixels",
        ),
        ("export -o a.apng --ticks 18446744073709551615", "1000000"),
        ("export -o a.json --ticks 1000000", "65536 frames"),
        (
            "export -o a.apng --view 0,0,8192,8192 --ticks 99",
            "2147483648 pixels",
        ),
        (
            "export -o a.gif --scale 300 --ticks 99",
            "2147483648 pixels",
        ),
        (
            "export -o a.gif --rate 1/1000000 --ticks 99",
            "65536 frames",
        ),
        (
            "export -o a.apng --rate 1/1000000 --ticks 9999",
            "65536 frames",
        ),
        ("export --all --format gif -o out --scale 9000", "8192"),
    ] {
        let line = format!("{line} {}", super::SPRITE);
        shell
            .exits_after("ulimit -v 400000 && ulimit -t 60", 1, &line)
            .says(&format!("limit of {limit}"));
    }
    assert_eq!(shell.names("."), ["f.dat", "p.dat", "p.pal"]);
}

#[test]
fn a_host_sets_each_limit_for_every_format() {
    let lowerings: [fn(&mut Limits); 5] = [
        |limits| limits.export_ticks = 9,
        |limits| limits.export_frames = 2,
        |limits| limits.drawn_pixels = 9000,
        |limits| limits.item_bytes = 900,
        |limits| limits.side = 9,
    ];
    let player = demo("castlevania/knight", 1);
    for format in [Format::Apng, Format::Gif, Format::Sheet, Format::Frames] {
        for lower in lowerings {
            let mut limits = Limits::default();
            lower(&mut limits);
            let error = Export::new(format)
                .limits(limits)
                .encode(&player, "a")
                .unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
        }
        let error = Export::new(format)
            .ticks(0)
            .encode(&player, "a")
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Argument);
    }
}
