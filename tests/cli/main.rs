//! The program as users run it: text in, text out, and in a real terminal.

mod commands;
mod explaining;
mod methods;
mod reading;
mod run;
#[cfg(unix)]
mod terminal;
