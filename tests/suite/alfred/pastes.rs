//! Tests dumps in the layouts of many tools, with whatever people paste around them.

use proptest::prelude::*;
use retrocel_fixtures::Rng;
use retrocel_fixtures::alfred::dumps::{hex, layouts, lines, more_layouts};
use retrocel_fixtures::alfred::samples;

use super::dumps::{assert_reads, assert_refused};
use super::records::record_in;
use super::*;
use crate::probe::file;

fn records(seed: u64) -> [Vec<u8>; 3] {
    let rng = &mut Rng::new(seed);
    let record = Record {
        pointer: rng.range(0..=u32::MAX),
        object: rng.range(0..=u16::MAX),
        ..samples::sprite(rng, 100, 1).record
    };
    [
        record.encode_short_dump(),
        record.encode_long_dump(),
        record.encode_x_first(),
    ]
}

#[test]
fn every_tools_layout_gives_the_record_that_its_bytes_do() {
    for bytes in (0..40).flat_map(records) {
        more_layouts(&bytes)
            .into_iter()
            .for_each(|dump| assert_reads(dump, &bytes));
    }
}

#[test]
fn a_record_laid_out_field_by_field_is_read() {
    let bytes = documented_record().encode_long_dump();
    let (head, tail) = bytes.split_at(10);
    let fields = lines(tail, 2, |at, field| {
        format!("{}  # at {at}", hex(field, 2, ""))
    });
    assert_reads(format!("{}\n{fields}", hex(head, 1, " ")), &bytes);
}

#[test]
fn what_could_be_read_two_ways_is_refused_by_its_line() {
    let bytes = documented_record().encode_short_dump();
    let rows = lines(&bytes, 16, |_, row| hex(row, 1, " "));
    assert_refused(
        &format!("{rows}\n01 02 03 04 05 06"),
        &["line 5", "may be no part"],
    );
    assert_reads(format!("{rows}deadbeefcafe"), &bytes);
    let between = format!("a0 0a\n{}\n00 a0 00 00", hex(&bytes, 1, " "));
    assert_refused(&between, &["line 2", "may be no part"]);
    let closed_up = format!(
        "0000: {}\n{}",
        hex(&bytes[..10], 1, " "),
        lines(&bytes[10..], 16, |at, row| format!(
            "{:04x}: {}",
            at + 16,
            hex(row, 1, " ")
        ))
    );
    assert_refused(&closed_up, &["line 2", "offset is 0x10"]);
}

/// Generates the text around a pasted dump: prose, prompts, numbers and scraps of other dumps. It
/// avoids six bytes spelled exactly like a dump's last row, which no reader could tell from a
/// longer record. Other lengths do occur.
fn surroundings() -> impl Strategy<Value = String> {
    let line = prop_oneof![
        "[ -~]{0,60}",
        "(Room|ALFRED.1|face|dec|\\$|C:\\\\>|#|//|/\\*|\\*/|\\*|```|b'|0x10:|[0-9]{1,4}|[0-9a-f]{2}| ){1,6}",
        "([0-9a-f]{4,8}:? )?([0-9a-f]{2} ){1,2}",
        "([0-9a-f]{4,8}:? )?([0-9a-f]{2} ){7,20}",
    ];
    prop::collection::vec(line, 0..3).prop_map(|lines| lines.join("\n"))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, failure_persistence: None, rng_seed: prop::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn whatever_surrounds_a_dump_it_is_the_right_record_or_an_error(
        seed in 0..1000_u64,
        framing in 0..3_usize,
        layout: prop::sample::Index,
        above in surroundings(),
        below in surroundings(),
    ) {
        let bytes = &records(seed)[framing];
        let dumps = [layouts(bytes), more_layouts(bytes)].concat();
        let text = format!("{above}\n{}\n{below}", layout.get(&dumps));
        if let Ok(game) = Game::open(file(text.clone().into())) {
            prop_assert_eq!(record_in(&game), record_in(&open(bytes.clone())), "{}", text);
        }
    }
}
