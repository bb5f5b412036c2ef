//! What `sip` writes.

mod records;
mod table;

pub(super) use records::time_to_grant;
pub(crate) use records::{Records, push_csv_header};
pub(crate) use table::push_table;
pub(super) use table::table;
