//! Prints results on standard output, and warnings and progress on standard error.

use std::cell::RefCell;
use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use retrocel::frontend::{Progress, observing_progress, printable};
pub use retrocel::frontend::{counted, hex};
use retrocel::{Rect, Warning};
use serde::Serialize;

use crate::failure::Outcome;
use crate::standard_output::{self, Stream};
use crate::wording::as_flags;

pub type Output = BufWriter<Stream>;

/// Calls `write` with buffered standard output, and fails unless everything was written.
pub fn print(write: impl FnOnce(&mut Output) -> io::Result<()>) -> Outcome {
    let mut out = BufWriter::with_capacity(1 << 16, standard_output::open()?);
    write(&mut out)?;
    Ok(out.flush()?)
}

pub fn json_line(out: &mut Output, value: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    out.write_all(b"\n")
}

/// Writes one line to standard error, with control characters replaced. The library's own text is
/// safe to print, but a path may not be.
pub fn tell(message: impl Display) {
    let line = printable(&message.to_string());
    // If standard error is closed there is nobody left to tell.
    writeln!(io::stderr(), "{line}").ok();
}

pub fn warn<'a>(warnings: impl IntoIterator<Item = &'a Warning>) {
    for warning in warnings {
        tell(format_args!("warning: {}", as_flags(warning.message())));
    }
}

/// Returns a progress bar that shows only on a terminal, and clears itself when it finishes.
pub fn progress(verb: &'static str, items: usize) -> ProgressBar {
    bar_of(verb, "{pos}/{len}, {eta} left", items as u64)
}

fn bar_of(verb: &'static str, figures: &str, len: u64) -> ProgressBar {
    let style = ProgressStyle::with_template(&format!("{{prefix}} {{wide_bar}} {figures}"));
    ProgressBar::new(len)
        .with_style(style.expect("the template is well formed"))
        .with_prefix(verb)
        .with_finish(ProgressFinish::AndClear)
}

/// Runs `work`, and shows a progress bar for each pass through an archive that takes noticeably
/// long.
pub fn with_unpacking_progress<T>(work: impl FnOnce() -> T) -> T {
    const NOTICEABLE: Duration = Duration::from_millis(250);
    let pass = RefCell::new(None::<(Instant, Option<ProgressBar>)>);
    let observer = move |reached: Option<Progress>| {
        let mut pass = pass.borrow_mut();
        let Some(Progress { done, total }) = reached else {
            return *pass = None;
        };
        let (start, bar) = pass.get_or_insert_with(|| (Instant::now(), None));
        if start.elapsed() >= NOTICEABLE {
            let new = || bar_of("Unpacking", "{percent}%", total);
            bar.get_or_insert_with(new).set_position(done);
        }
    };
    observing_progress(observer, work)
}

/// Returns a rectangle as x, y, width and height, which is the order that `--view` takes.
pub fn xywh(rect: Rect) -> [i64; 4] {
    let (corner, size) = (rect.min(), rect.size());
    [
        corner.x.into(),
        corner.y.into(),
        size.x.into(),
        size.y.into(),
    ]
}
