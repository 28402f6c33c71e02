// Each test file uses its own share of these.
#![allow(dead_code)]

use std::path::PathBuf;
use std::process::Command;

/// A scratch folder in which to run `drape`, with no display.
pub struct Folder(tempfile::TempDir);

pub struct Output {
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| std::fs::write(folder.path(name), text).unwrap());
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_drape"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET");
        command
    }

    #[track_caller]
    pub fn run(&self, arguments: &str, status: i32) -> Output {
        let output = self.command(arguments).output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(status), "drape {arguments}\n{stdout}{stderr}");
        Output { stdout, stderr }
    }

    #[track_caller]
    pub fn refuses(&self, arguments: &str, naming: &[&str]) {
        let message = self.run(arguments, 2).stderr;
        assert!(naming.iter().all(|word| message.contains(word)), "drape {arguments}\n{message}");
    }
}
