//! The catalogue of findings, for `explain`.

use super::style::{self, Look, Margin};
use super::table::{Align, Table};
use super::write::put;
use crate::finding::Code;

const PROSE_WIDTH: usize = 88;

pub(crate) fn push_all(out: &mut String, look: Look) {
    let columns = [
        ("Code", Align::Left),
        ("Severity", Align::Left),
        ("Meaning", Align::Prose),
        ("Clause", Align::Left),
    ];
    let row = |code: &Code| {
        [
            code.name().into(),
            code.severity().to_string(),
            code.title().into(),
            code.clause().to_string(),
        ]
    };
    Table::new("", columns, Code::ALL.iter().map(row)).push(out, look);
    out.push_str("'mcptt-dissect explain CODE' tells more about one.\n");
}

pub(crate) fn push_one(out: &mut String, code: Code, look: Look) {
    look.paint(
        out,
        style::of_severity(code.severity()),
        &format!("{}[{}]", code.severity(), code.name()),
    );
    put!(out, ": {}\n\n", code.title());
    let look = Look { width: Some(look.room(0).min(PROSE_WIDTH)), ..look };
    look.paragraph(out, &Margin::hanging("", ""), (style::PLAIN, 0), code.explanation());
    put!(out, "\nClause: {}\nSilence it with --allow {}\n", code.clause(), code.name());
}
