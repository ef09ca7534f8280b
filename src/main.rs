//! The `ll1-tui` program.

fn main() -> color_eyre::Result<std::process::ExitCode> {
    color_eyre::install()?;
    Ok(ll1_tui::run())
}
