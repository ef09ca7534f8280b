//! Shell completions and the man page, both made from the clap definition.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use super::args::Cli;

pub(crate) fn completions(shell: Shell, out: &mut dyn Write) -> io::Result<()> {
    // The generator panics if it cannot write, so it gets a buffer and not a pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "ll1-tui", &mut script);
    out.write_all(&script)
}

/// One page, with a section for each command.
pub(crate) fn man(out: &mut dyn Write) -> io::Result<()> {
    let mut program = Cli::command().disable_help_subcommand(true);
    program.build();
    Man::new(program.clone()).render(out)?;
    for command in program.get_subcommands() {
        let page = Man::new(command.clone());
        let mut text = Vec::new();
        page.render_synopsis_section(&mut text)?;
        page.render_description_section(&mut text)?;
        page.render_options_section(&mut text)?;
        writeln!(out, ".SH \"LL1-TUI {}\"", command.get_name().to_uppercase())?;
        out.write_all(
            String::from_utf8_lossy(&text)
                .replace("\n.SH ", "\n.SS ")
                .as_bytes(),
        )?;
    }
    Ok(())
}
