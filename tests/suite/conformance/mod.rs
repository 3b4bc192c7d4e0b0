//! Runs the command on the cases in `tests/conformance/`, whose README describes them.

mod expectation;

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde::Deserialize;
use tempfile::TempDir;
use walkdir::WalkDir;

use crate::cli::shell::binary;
use expectation::Expectation;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/conformance");
const PICTURE: &str = "drawn.png";

#[derive(Deserialize)]
struct Cases {
    cases: Vec<Case>,
}

#[derive(Deserialize)]
struct Case {
    name: String,
    args: Vec<String>,
    #[serde(flatten)]
    expectation: Expectation,
}

impl Case {
    #[cfg(feature = "gpu")]
    fn draws(&self) -> bool {
        self.args[0] == "render"
    }

    fn run(&self, folder: &Path, backend: &str) -> Result<(), String> {
        let mut command = Command::new(binary());
        command.current_dir(folder).args(&self.args);
        match &*self.args[0] {
            "render" => _ = command.args(["-o", PICTURE, "--backend", backend]),
            "list" => _ = command.arg("--json"),
            _ => {}
        }
        // The previous case's picture must not be mistaken for this one's.
        fs::remove_file(folder.join(PICTURE)).ok();
        let output = command.output().expect("the command starts");
        self.expectation.check(&self.args, folder, &output)
    }
}

/// Returns a copy of a folder of cases, in which each `NAME.gz` is unpacked to `NAME`.
fn unpacked(source: &Path) -> TempDir {
    let files = WalkDir::new(source).into_iter().map(Result::unwrap);
    let unpack = |file: walkdir::DirEntry| {
        let (name, stored) = (
            file.path().strip_prefix(source).unwrap().to_str().unwrap(),
            fs::read(file.path()).unwrap(),
        );
        let Some(name) = name.strip_suffix(".gz") else {
            return (name.to_owned(), stored);
        };
        let mut bytes = Vec::new();
        let mut decoder = flate2::read::GzDecoder::new(&stored[..]);
        decoder.read_to_end(&mut bytes).unwrap();
        (name.to_owned(), bytes)
    };
    let files = files.filter(|file| file.file_type().is_file()).map(unpack);
    let copy = TempDir::new().unwrap();
    retrocel_fixtures::write_files(copy.path(), &files.collect::<Vec<_>>()).unwrap();
    copy
}

fn folders() -> impl Iterator<Item = PathBuf> {
    let entries = fs::read_dir(ROOT).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    paths.filter(|path| path.is_dir())
}

fn assert_conforms(backend: &str, is_wanted: fn(&Case) -> bool) {
    let (mut passed, mut failures) = (0, Vec::new());
    for source in folders() {
        let folder = unpacked(&source);
        let listed = fs::read(source.join("cases.json")).unwrap();
        let Cases { cases } = serde_json::from_slice(&listed).unwrap();
        for case in cases.iter().filter(|case| is_wanted(case)) {
            match case.run(folder.path(), backend) {
                Ok(()) => passed += 1,
                Err(mismatch) => failures.push(format!(
                    "{}/{}: {mismatch}\n    retrocel {}",
                    source.file_name().unwrap().display(),
                    case.name,
                    case.args.join(" ")
                )),
            }
        }
    }
    println!("{passed} cases passed, {} failed", failures.len());
    assert!(passed > 0 && failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn every_case_holds_on_the_cpu() {
    assert_conforms("cpu", |_| true);
}

#[test]
#[cfg(feature = "gpu")]
fn every_picture_holds_on_the_gpu() {
    match retrocel::gpu::Headless::new() {
        Ok(_) => assert_conforms("gpu", Case::draws),
        Err(error) => crate::support::skip(&error.to_string()),
    }
}

#[test]
fn a_case_fails_with_the_expectation_of_another() {
    let source = Path::new(ROOT).join("alfred");
    let folder = unpacked(&source);
    let read = || {
        let listed = fs::read(source.join("cases.json")).unwrap();
        serde_json::from_slice::<Cases>(&listed).unwrap().cases
    };
    let mut others = read();
    others.rotate_left(1);
    for (case, other) in read().into_iter().zip(others) {
        let crossed = Case {
            expectation: other.expectation,
            ..case
        };
        let outcome = crossed.run(folder.path(), "cpu");
        assert!(outcome.is_err(), "{} as {}", crossed.name, other.name);
    }
}
