//! The stepper in a pseudo-terminal of 120 by 40: from a key to the end of the frame that answers it.

mod common;

use std::io::{Read, Write};
use std::time::Instant;

use common::{MB, PROGRAM, median, save, time};
use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

/// Odd, so that the median is one of them.
const SAMPLES: usize = 9;
/// A frame is quick, so its time needs many samples.
const PRESSES: usize = 400;

/// Every frame ends by hiding the cursor.
const FRAME_END: &[u8] = b"\x1b[?25l";

struct Stepper {
    _master: Box<dyn MasterPty + Send>,
    child: Box<dyn Child + Send + Sync>,
    keys: Box<dyn Write + Send>,
    output: Box<dyn Read + Send>,
    screen: vt100::Parser,
}

impl Stepper {
    fn start(args: &[&str]) -> Self {
        let size = PtySize {
            rows: 40,
            cols: 120,
            ..PtySize::default()
        };
        let pty = native_pty_system()
            .openpty(size)
            .expect("a pseudo-terminal");
        let mut command = CommandBuilder::new(PROGRAM);
        command.args(args);
        let rows = size.rows.try_into().expect("not zero");
        let columns = size.cols.try_into().expect("not zero");
        Self {
            child: pty
                .slave
                .spawn_command(command)
                .expect("the program starts"),
            keys: pty.master.take_writer().expect("a writer"),
            output: pty.master.try_clone_reader().expect("a reader"),
            screen: vt100::Parser::new(rows, columns, 0),
            _master: pty.master,
        }
    }

    /// Sends `keys`, and gives the milliseconds until a frame shows `wanted`.
    fn until(&mut self, keys: &str, wanted: &str) -> f64 {
        let started = Instant::now();
        let mut buffer = vec![0; 1 << 16];
        let mut frame = Vec::new();
        self.keys
            .write_all(keys.as_bytes())
            .expect("the program listens");
        loop {
            let count = self
                .output
                .read(&mut buffer)
                .ok()
                .filter(|&count| count > 0)
                .expect("the program is running");
            frame.extend(&buffer[..count]);
            if frame.ends_with(FRAME_END) {
                let elapsed = started.elapsed().as_secs_f64() * 1000.0;
                self.screen.process(&std::mem::take(&mut frame));
                if self.screen.screen().contents().contains(wanted) {
                    return elapsed;
                }
            }
        }
    }

    /// The median over ten steps back and ten forward, again and again.
    fn key_to_frame(&mut self, [back, forward]: [&str; 2]) -> f64 {
        median(
            (0..PRESSES)
                .map(|press| self.until(if press % 20 < 10 { back } else { forward }, ""))
                .collect(),
        )
    }

    /// Linux only.
    fn peak_megabytes(&self) -> Option<f64> {
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", self.child.process_id()?)).ok()?;
        Some(
            status
                .split_once("VmHWM:")?
                .1
                .split_whitespace()
                .next()?
                .parse::<f64>()
                .ok()?
                * 1024.0
                / MB as f64,
        )
    }
}

impl Drop for Stepper {
    fn drop(&mut self) {
        let _ = self.keys.write_all(b"q").and_then(|()| self.child.wait());
    }
}

const STEPS: [&str; 2] = ["\x7f", " "];

fn main() {
    let mut small = Stepper::start(&["expr", "expr.txt"]);
    small.until("", "step 0/");
    small.until("G", "is accepted");
    let baseline = small.key_to_frame(STEPS);
    println!("expr.g: key to frame {baseline:.3} ms");
    let compared = |milliseconds: f64| {
        format!(
            "{milliseconds:.3} ms, {:.2} times expr.g",
            milliseconds / baseline
        )
    };

    let expression_grammar = save("stepper.g", &common::expression_grammar())
        .display()
        .to_string();
    let inputs = [
        ("JSON", "json", common::json(10 * MB)),
        (
            "JSON on one line",
            "json",
            common::json(10 * MB).replace('\n', " "),
        ),
        (
            "expressions",
            &expression_grammar,
            common::expressions(10 * MB),
        ),
    ];
    for (name, grammar, text) in inputs {
        let input = save("stepper.txt", &text).display().to_string();
        let plain = median(
            (0..SAMPLES)
                .map(|_| time(&[PROGRAM, "parse", grammar, &input]).seconds * 1000.0)
                .collect(),
        );
        let opened = || {
            let mut stepper = Stepper::start(&[grammar, &input]);
            (
                stepper.until("", "step 0/"),
                stepper.until("G", "is accepted"),
                stepper,
            )
        };
        let (first_frames, jumps): (Vec<_>, Vec<_>) = (0..SAMPLES)
            .map(|_| opened())
            .map(|(first_frame, jump, _)| (first_frame, jump))
            .unzip();
        let jump = median(jumps);
        let (_, _, mut stepper) = opened();
        println!(
            "10 MB of {name}: first frame {:.0} ms; to the end {jump:.0} ms, {:.2} times a plain parse",
            median(first_frames),
            jump / plain
        );
        println!(
            "  key to frame at the end: {}",
            compared(stepper.key_to_frame(STEPS))
        );
        let middles = (0..9).map(|place| 1_000_003 + place * 100_111).map(|step| {
            stepper.until(&format!(":{step}\r"), &format!("step {step}/"));
            stepper.key_to_frame(STEPS)
        });
        println!(
            "  key to frame at the worst of nine places: {}",
            compared(middles.fold(0.0, f64::max))
        );
        if let Some(peak) = stepper.peak_megabytes() {
            println!(
                "  peak memory {peak:.0} MB, {:.1} times the input",
                peak / 10.0
            );
        }
    }

    let mut middling = Stepper::start(&["pl0", "pl0.txt"]);
    middling.until("", "step 0/");
    for (keys, shown, stage) in [
        ("G", "is accepted", "Parse"),
        ("2G", "Nothing changed", "FIRST"),
        ("4G", "is marked synch", "Table"),
    ] {
        middling.until(keys, shown);
        let steps = if stage == "FIRST" { [",", "."] } else { STEPS };
        println!(
            "pl0.g: key to frame in {stage}: {}",
            compared(middling.key_to_frame(steps))
        );
    }

    for (name, levels) in [("wide", common::WIDE), ("ladder", common::LADDER)] {
        let grammar = save("stepper.g", &common::native(&common::language(levels)))
            .display()
            .to_string();
        let mut stepper = Stepper::start(&[
            &grammar,
            "-e",
            &"WORD900 NAME SIGN3 NAME END ".repeat(20),
            "--tokens",
        ]);
        println!(
            "10,000 productions, {name}: first frame {:.0} ms",
            stepper.until("", "step 0/")
        );
        for (keys, shown, stage, steps) in [
            ("G", "is accepted", "Parse", STEPS),
            ("2G", "Nothing changed", "FIRST", STEPS),
            ("3G", "Nothing changed", "FOLLOW", [",", "."]),
            ("4G", "is marked synch", "Table", STEPS),
        ] {
            stepper.until(keys, shown);
            println!(
                "  key to frame in {stage}: {}",
                compared(stepper.key_to_frame(steps))
            );
        }
    }
}
