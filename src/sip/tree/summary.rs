//! What a SIP message is about, in the words of the list of transactions.

use super::builder::Builder;
use crate::protocol::schema::{Item, Privacy, item};
use crate::sip::codes::Warning;
use crate::sip::parsed::SipMessage;
use crate::sip::terms::Service;
use crate::text::escaped;

static SUMMARY: Item = item("summary", "Summary");

pub(super) fn add(builder: &mut Builder<'_>, parsed: Option<&SipMessage>) {
    if let Some(words) = parsed.map(words).filter(|words| !words.is_empty()) {
        builder.add_text(&SUMMARY, &words).privacy = Privacy::Sentence;
    }
}

fn words(sip: &SipMessage) -> String {
    if sip.status.is_some() {
        return format!("to {}{}", sip.method.name(), warning(sip).unwrap_or_default());
    }
    if let Some(words) = sip.request_in_words() {
        return words;
    }
    let ends = [("from", &sip.from), ("to", &sip.to)].into_iter();
    let ends = ends.filter_map(|(word, uri)| Some(format!("{word} {}", escaped(uri.as_ref()?))));
    ends.collect::<Vec<_>>().join(" ")
}

/// Each service has its own table of codes, and a response seldom shows which service it is of.
fn warning(sip: &SipMessage) -> Option<String> {
    let (code, service) = (sip.warning?, sip.service.unwrap_or(Service::Mcptt));
    Some(match (Warning { code, service }.meaning(), sip.service) {
        (Some(meaning), Some(_)) => format!(": {meaning} ({code})"),
        (Some(meaning), None) => format!(": warning {code} (in MCPTT, {meaning})"),
        (None, _) => format!(": warning {code}"),
    })
}
