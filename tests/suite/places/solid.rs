//! Tests solid 7z files and compressed tars, of which only a part is needed.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use retrocel::{Limits, Options, ReadAt};
use retrocel_fixtures::Rng;
use retrocel_fixtures::archives::{bzip2, gzip, seven_zip, tar, xz, zstandard};

use super::*;
use crate::probe::{assert_warns, file};

const MIB: usize = 1 << 20;

fn solid_forms(files: &Files) -> [Vec<u8>; 2] {
    [seven_zip(files, true), gzip(&tar(files))]
}

fn limited(change: impl FnOnce(&mut Limits)) -> Options {
    let mut limits = Limits::default();
    change(&mut limits);
    Options::new().limits(limits)
}

/// An archive that counts the bytes read of it.
struct Counted(Vec<u8>, Arc<AtomicU64>);

impl ReadAt for Counted {
    fn size(&self) -> u64 {
        self.0.len() as u64
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> std::io::Result<()> {
        self.1.fetch_add(buffer.len() as u64, Relaxed);
        buffer.copy_from_slice(&self.0[offset as usize..][..buffer.len()]);
        Ok(())
    }
}

/// Returns how many times over `read` goes through the archive.
fn passes(archive: Vec<u8>, read: impl FnOnce(Input)) -> f64 {
    let (len, count) = (archive.len(), Arc::default());
    read(Input::ranged("a", Counted(archive, Arc::clone(&count))));
    count.load(Relaxed) as f64 / len as f64
}

#[test]
fn memory_follows_what_is_read_and_not_what_is_passed_over() {
    let small = (0..100).map(|n| (format!("M{n}.OGG"), vec![n; MIB]));
    let others: Files = small.chain(holding("A.BIN", vec![0; 60 * MIB])).collect();
    for game in [disgaea::samples::install(1), rom()] {
        let expected = clean(&game);
        for archive in
            solid_forms(&[others.clone(), game, holding("Z.BIN", vec![0; 9 * MIB])].concat())
        {
            let spent = allocation_counter::measure(|| {
                let passes = passes(archive, |input| assert!(contents(input) == expected));
                assert!(passes < 4.0, "{passes}");
            });
            assert!(spent.bytes_max < 60 * MIB as u64, "{spent:?}");
        }
    }
}

#[test]
fn many_files_in_the_worst_order_take_few_passes() {
    let padded = |n: u32| {
        (
            format!("{:03}.mif", 999 - n),
            [tile_set(1), vec![0; MIB / 2]].concat(),
        )
    };
    let files: Files = (0..200).map(padded).collect();
    for archive in solid_forms(&files) {
        let passes = passes(archive, |input| {
            assert_eq!(Game::open(input).unwrap().items().len() % 200, 0);
        });
        assert!(passes < 9.0, "{passes}");
    }
}

#[test]
fn the_work_of_passing_over_has_a_limit_that_is_met_before_that_work() {
    let files = [
        holding("a", vec![0; 40 * MIB]),
        holding("b.mif", tile_set(1)),
    ]
    .concat();
    for archive in solid_forms(&files) {
        let small_members = limited(|limits| limits.member_bytes = 4 << 20);
        assert!(Game::open_with(file(archive.clone()), small_members).is_ok());
        let opened = Game::open_with(
            file(archive),
            limited(|limits| limits.decoded_bytes = 9 << 20),
        );
        assert_fails(
            opened,
            ErrorKind::Limit,
            &["limit of 9 MiB", "all that is decoded"],
        );
    }
}

#[test]
fn a_member_that_was_only_glanced_at_is_checked_before_it_is_used() {
    let noise = Rng::new(1).bytes(3 * MIB);
    let mut archive = seven_zip(&holding("a.mif", [tile_set(1), noise].concat()), true);
    archive[5 * MIB / 2] ^= 1;
    assert_fails(
        Game::open(file(archive)),
        ErrorKind::Invalid,
        &["7z", "download it again"],
    );
}

#[test]
fn zeros_after_the_last_stream_are_passed_over() {
    let files = holding("a.mif", tile_set(1));
    for pack in [gzip, bzip2, xz, zstandard] {
        for inner in [tar(&files), tile_set(1)] {
            let mut padded = pack(&inner);
            padded.resize(padded.len().next_multiple_of(10240), 0);
            assert!(contents(file(padded.clone())) == clean(&files));
            padded.extend(b"junk after all");
            assert_fails(
                Game::open(file(padded)),
                ErrorKind::Invalid,
                &["download it again"],
            );
        }
    }
}

#[test]
fn of_two_members_with_one_name_the_later_is_used_with_a_warning() {
    let twins = [holding("a.mif", tile_set(1)), holding("a.mif", tile_set(2))].concat();
    let mut zip = retrocel_fixtures::zipped(
        &[holding("a.mif", tile_set(1)), holding("b.mif", tile_set(2))].concat(),
        false,
    );
    while let Some(at) = zip.windows(5).position(|name| name == b"b.mif") {
        zip[at] = b'a';
    }
    for archive in [zip, tar(&twins)].into_iter().chain(solid_forms(&twins)) {
        assert!(contents(file(archive.clone())) == contents(file(tile_set(2))));
        assert_warns(
            &Game::open(file(archive.clone())).unwrap().warnings(),
            &["a.mif more than once"],
        );
        let on_top = Game::open_with(file(tile_set(3)), Options::new().gfx(file(archive.clone())));
        assert_warns(
            &on_top.unwrap().warnings(),
            &["a.mif more than once", "lies on top of all its tiles"],
        );
        let unused = [
            holding("old", archive),
            holding("z.zip", retrocel_fixtures::zipped(&rom(), true)),
        ];
        assert_warns(
            &Game::open(Input::files("a", unused.concat()))
                .unwrap()
                .warnings(),
            &[],
        );
    }
}
