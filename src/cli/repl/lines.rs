//! Reads lines: with editing and history at a terminal, and plainly from a pipe.
//!
//! Invariant: the history file is a convenience, so no fault with it is ever reported.

use rustyline::error::ReadlineError;
use rustyline::{Cmd, Config, DefaultEditor, KeyCode, KeyEvent, Modifiers};
use std::io::{self, BufRead, ErrorKind, IsTerminal};
use std::path::PathBuf;
use std::{env, fs};

const HISTORY_SIZE: usize = 1000;

pub enum Line {
    Text(String),
    /// By Ctrl-C.
    Dropped,
    Undecodable,
    End,
}

pub struct Lines {
    editor: Option<DefaultEditor>,
    history: Option<PathBuf>,
}

impl Lines {
    pub fn open() -> Self {
        let history = history_file();
        let mut editor = io::stdin().is_terminal().then(new_editor).and_then(Result::ok);
        if let (Some(editor), Some(history)) = (&mut editor, &history) {
            let _ = editor.load_history(history);
        }
        Lines { editor, history }
    }

    pub fn is_terminal(&self) -> bool {
        self.editor.is_some()
    }

    pub fn next(&mut self, is_first: bool) -> Result<Line, String> {
        let Some(editor) = &mut self.editor else { return piped_line().map_err(unreadable) };
        match editor.readline(if is_first { "jl5> " } else { "...> " }) {
            Ok(line) => Ok(Line::Text(line)),
            Err(ReadlineError::Interrupted) => Ok(Line::Dropped),
            Err(ReadlineError::Eof) => Ok(Line::End),
            Err(ReadlineError::Io(error)) if error.kind() == ErrorKind::InvalidData => Ok(Line::Undecodable),
            Err(error) => Err(unreadable(error)),
        }
    }

    /// Saves at once, since the input may never end.
    pub fn remember(&mut self, input: &str) {
        if let Some(editor) = &mut self.editor
            && editor.add_history_entry(input).unwrap_or(false)
            && let Some(history) = &self.history
        {
            let _ = history.parent().map(fs::create_dir_all);
            let _ = editor.append_history(history);
        }
    }
}

fn new_editor() -> rustyline::Result<DefaultEditor> {
    let mut editor = DefaultEditor::with_config(Config::builder().max_history_size(HISTORY_SIZE)?.build())?;
    editor.bind_sequence(KeyEvent(KeyCode::Tab, Modifiers::NONE), Cmd::Insert(1, "    ".to_owned()));
    Ok(editor)
}

fn piped_line() -> io::Result<Line> {
    let mut bytes = Vec::new();
    if io::stdin().lock().read_until(b'\n', &mut bytes)? == 0 {
        return Ok(Line::End);
    }
    let trim = |line: String| line.trim_start_matches('\u{FEFF}').trim_end_matches(['\n', '\r']).to_owned();
    Ok(String::from_utf8(bytes).map_or(Line::Undecodable, |line| Line::Text(trim(line))))
}

fn unreadable(error: impl std::fmt::Display) -> String {
    format!("cannot read the input: {error}")
}

fn history_file() -> Option<PathBuf> {
    let chosen = env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|folder| folder.is_absolute());
    Some(chosen.or_else(|| Some(env::home_dir()?.join(".local/state")))?.join("jl5/history"))
}
