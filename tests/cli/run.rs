//! Runs the program in a scratch folder.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

pub(crate) const PROGRAM: &str = env!("CARGO_BIN_EXE_ll1-tui");

pub(crate) fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

#[derive(Debug)]
pub(crate) struct Ran {
    pub(crate) code: i32,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl Ran {
    /// Everything, for a snapshot.
    pub(crate) fn all(&self) -> String {
        format!("{}{}exit {}", self.err, self.out, self.code)
    }
}

pub(crate) struct Folder(tempfile::TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn feed(&self, args: &[&str], input: &str) -> Ran {
        let mut command = Command::new(PROGRAM);
        command
            .args(args)
            .current_dir(&self.0)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        child
            .stdin
            .take()
            .unwrap()
            .write_all(input.as_bytes())
            .unwrap();
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran {
            code: output.status.code().unwrap(),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }

    pub(crate) fn run(&self, args: &[&str]) -> Ran {
        self.feed(args, "")
    }

    /// The JSON answer, with the exit code under `"exit"`.
    pub(crate) fn ask(&self, args: &[&str]) -> Value {
        let ran = self.run(&[args, &["--format", "json"]].concat());
        assert_eq!(ran.err, "");
        let mut answer: Value = serde_json::from_str(&ran.out).unwrap();
        assert_eq!(answer["format"], 1);
        answer["exit"] = ran.code.into();
        answer
    }
}

pub(crate) fn run(args: &[&str]) -> Ran {
    Folder::new().run(args)
}

pub(crate) fn ask(args: &[&str]) -> Value {
    Folder::new().ask(args)
}

/// Each built-in grammar with each of its inputs.
pub(crate) fn examples() -> Vec<(String, String)> {
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let all = ask(&["examples"]);
    let pairs = |example: &Value| {
        example["samples"]
            .as_array()
            .unwrap()
            .iter()
            .map(|sample| (text(&example["name"]), text(sample)))
            .collect::<Vec<_>>()
    };
    all["examples"]
        .as_array()
        .unwrap()
        .iter()
        .flat_map(pairs)
        .collect()
}
