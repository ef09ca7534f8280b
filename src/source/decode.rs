//! Bytes to text.

use std::sync::Arc;

use super::{Diagnostic, Source};

pub(crate) fn decode(name: &str, bytes: Vec<u8>) -> Result<Arc<Source>, Diagnostic> {
    let text = String::from_utf8(bytes)
        .map_err(|_| Diagnostic::error("encoding", format!("{name} is not UTF-8")))?;
    Ok(Source::new(name, text.replace("\r\n", "\n")))
}
