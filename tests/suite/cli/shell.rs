//! A scratch folder to run the command in.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::{Command, Output};
use std::{env, fs};

use serde_json::Value;
use tempfile::TempDir;

/// Returns the command under test. `RETROCEL` names another build, such as a release's.
pub fn binary() -> OsString {
    env::var_os("RETROCEL").unwrap_or_else(|| env!("CARGO_BIN_EXE_retrocel").into())
}

pub struct Shell(TempDir);

pub struct RunOutput {
    pub out: String,
    pub err: String,
}

impl Shell {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn with(files: &[(String, Vec<u8>)]) -> Self {
        let shell = Self::new();
        retrocel_fixtures::write_files(shell.0.path(), files).unwrap();
        shell
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// Returns the names in a folder, sorted.
    pub fn names(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder))
            .into_iter()
            .flatten()
            .flatten();
        let mut names: Vec<_> = entries
            .map(|entry| entry.file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// Prepares the command with the arguments in `line`, which is split at spaces.
    pub fn command(&self, line: &str) -> Command {
        self.with_line(Command::new(binary()), line)
    }

    fn with_line(&self, mut command: Command, line: &str) -> Command {
        command
            .args(line.split_whitespace())
            .current_dir(self.0.path());
        command
    }

    /// Prepares the command so that it can be interrupted. Tests that a script has put in the
    /// background ignore interrupts, and the command would otherwise inherit that.
    #[cfg(unix)]
    pub fn interruptible(&self, line: &str) -> Command {
        let mut command = Command::new("env");
        command
            .args(cfg!(target_os = "linux").then_some("--default-signal"))
            .arg(binary());
        self.with_line(command, line)
    }

    pub fn exits(&self, status: i32, line: &str) -> RunOutput {
        RunOutput::expect(status, line, self.command(line).output().unwrap())
    }

    /// Runs the command after a shell command such as `ulimit -f 8`, and asserts its exit status.
    #[cfg(unix)]
    pub fn exits_after(&self, setup: &str, status: i32, line: &str) -> RunOutput {
        let mut command = Command::new("sh");
        command
            .args(["-c", &format!("{setup} && exec \"$0\" {line}")])
            .arg(binary());
        RunOutput::expect(
            status,
            line,
            command.current_dir(self.0.path()).output().unwrap(),
        )
    }

    pub fn ok(&self, line: &str) -> RunOutput {
        self.exits(0, line)
    }

    pub fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.ok(line).out).unwrap()
    }
}

impl RunOutput {
    fn expect(status: i32, line: &str, output: Output) -> Self {
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(status), "retrocel {line}\n{err}");
        Self { out, err }
    }

    /// Asserts that standard error contains `words`.
    #[track_caller]
    pub fn says(&self, words: &str) -> &Self {
        assert!(self.err.contains(words), "no \"{words}\" in: {}", self.err);
        self
    }

    /// Asserts that standard output contains `words`.
    #[track_caller]
    pub fn prints(&self, words: &str) -> &Self {
        assert!(self.out.contains(words), "no \"{words}\" in: {}", self.out);
        self
    }

    pub fn json_lines(&self) -> Vec<Value> {
        self.out
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }
}
