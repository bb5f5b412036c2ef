//! Rows of CSV (RFC 4180) whose cells stay text in a spreadsheet.

use csv::{Terminator, WriterBuilder};

use crate::text::push_escaped;

/// Appends one row, or the header. A cell may be raw text from a capture.
pub(crate) fn push_row(out: &mut String, cells: impl IntoIterator<Item = impl AsRef<str>>) {
    let mut writer = WriterBuilder::new()
        .terminator(Terminator::CRLF)
        .buffer_capacity(256)
        .from_writer(Vec::new());
    let mut safe = String::new();
    // Writing to memory cannot fail.
    for cell in cells {
        safe.clear();
        // Where the comma is the decimal sign, a spreadsheet splits a row at its semicolons.
        for piece in cell.as_ref().split_inclusive(';') {
            if looks_like_formula(piece) {
                safe.push('\'');
            }
            push_escaped(&mut safe, piece.as_bytes());
        }
        let _ = writer.write_field(&safe);
    }
    let _ = writer.write_record(None::<&[u8]>);
    out.push_str(&String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()));
}

/// Some spreadsheets trim a cell or drop its quotes first, and some take the full-width signs for the usual ones.
fn looks_like_formula(cell: &str) -> bool {
    let is_negative_number = cell.strip_prefix('-').is_some_and(|digits| {
        digits.bytes().all(|octet| octet.is_ascii_digit() || octet == b'.')
            && digits.parse::<f64>().is_ok()
    });
    let signs = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
    let trimmed = cell.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
    cell.starts_with(['\t', '\r']) || trimmed.starts_with(signs) && !is_negative_number
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(cells: &[&str]) -> String {
        let mut out = String::new();
        push_row(&mut out, cells);
        out
    }

    #[test]
    fn quotes_only_what_needs_it() {
        assert_eq!(row(&["a b", "", "c,d", "say \"x\""]), "a b,,\"c,d\",\"say \"\"x\"\"\"\r\n");
        assert_eq!(row(&[""]), "\"\"\r\n");
    }

    #[test]
    fn a_formula_becomes_text_and_a_negative_number_stays_one() {
        assert_eq!(row(&["=1", "+49", "-1+2", "@A1", " =1"]), "'=1,'+49,'-1+2,'@A1,' =1\r\n");
        assert_eq!(row(&["-33.8", "-", "\t=1", "a\n=1"]), "-33.8,'-,'\\x09=1,a\\x0a=1\r\n");
        assert_eq!(row(&["a;=1;b; @c", ";\"=1"]), "a;'=1;b;' @c,\";'\"\"=1\"\r\n");
    }
}
