//! Finds the secrets that a value may hold, and the values that say nothing about anyone.

use std::ops::Range;

use memchr::memmem;

use crate::protocol::schema::Privacy;

/// What follows these is a token, a digest or a key.
const SECRET_PARAMETERS: [&[u8]; 10] = [
    b"pn-prid=",
    b"pn-tok=",
    b"bearer%20",
    b"d-ver=",
    b"response=\"",
    b"nonce=\"",
    b"rspauth=\"",
    b"ck=\"",
    b"ik=\"",
    b"inline:",
];
/// How every JSON Web Token starts: `{"` in base64.
const TOKEN_START: &[u8] = b"eyJ";
const SHORTEST_TOKEN: usize = 20;

/// The words of SIP's and 3GPP's own vocabularies, in lower case.
const COMMON_WORDS: &str = "\
    100rel 3gpp 7 ack activated activating active ad adhoc affiliated affiliating affiliation \
    alert ambient answer any application auto automatic base64 binary bye call cancel cause chat \
    closed command conference confirmed connected critical deactivated deactivating \
    deaffiliating deflate dialog diff disconnected emergency encrypted event eventlist expires \
    explicit false fd first floor full g giveup group gruu gzip handling header histinfo hoc \
    icsi id identity ims info init invite ipconn list listening lists location manual mbms \
    mcdata mcptt mcpttp mcpttq mcvideo message mikey mixed multipart multiple none \
    nonemergency norefersub noresource normal notify one open optional options outbound over \
    partial path payload pending pidf plain poc possible prack prearranged precondition presence \
    private probation publish q reason recipient ref refer refresher reg register rejected related \
    render replaces request require required resource sdp sds sec agree service session settings \
    signalling signed sip sipfrag subscribe take tdialog terminated text timeout timer to true \
    uac uas unconfirmed update urn usage user vnd xcap xml";

/// Where `text` has a password, a token, or the headers of a URI, which may hold a whole body.
pub(super) fn secrets(text: &[u8]) -> Vec<Range<usize>> {
    let lower = text.to_ascii_lowercase();
    let run = |start: usize, ends: &dyn Fn(u8) -> bool| {
        start..text[start..].iter().position(|&it| ends(it)).map_or(text.len(), |it| start + it)
    };
    let (mut found, mut at) = (Vec::new(), 0);
    while at < text.len() {
        let starts = |word: &&[u8]| lower[at..].starts_with(word);
        if let Some(name) = SECRET_PARAMETERS.into_iter().find(starts) {
            let value = run(at + name.len(), &|octet| b";,> \r\n".contains(&octet));
            at = value.end;
            found.push(value);
        } else if text[at..].starts_with(TOKEN_START) {
            let token =
                run(at, &|octet| !octet.is_ascii_alphanumeric() && !b"-_.".contains(&octet));
            at = token.end;
            found.extend(Some(token).filter(|token| token.len() >= SHORTEST_TOKEN));
        } else if let Some(scheme) = [&b"sip:"[..], b"sips:", b"://"].into_iter().find(starts) {
            at += scheme.len();
            // A colon ends each search, so that no octet is searched twice.
            let user = run(at, &|octet| b":@?<> ".contains(&octet));
            if text.get(user.end) == Some(&b':') {
                let password = run(user.end + 1, &|octet| b":@?<> ;".contains(&octet));
                found.extend(Some(password).filter(|it| text.get(it.end) == Some(&b'@')));
            }
        } else {
            at += 1;
        }
    }
    let uri = [&b"sip:"[..], b"sips:", b"tel:", b"://"].map(|it| memmem::find(&lower, it));
    if let Some(uri) = uri.into_iter().flatten().min()
        && let Some(mark) = memchr::memchr(b'?', &text[uri..])
    {
        let start = uri + mark + 1;
        let bracket = memchr::memrchr(b'>', &text[start..]).filter(|_| text[..uri].contains(&b'<'));
        found.push(start..bracket.map_or(text.len(), |end| start + end));
    }
    found.retain(|secret| !secret.is_empty());
    found.sort_by_key(|secret| secret.start);
    found
}

/// `text` with `[secret]` for each secret, and a space for each fold.
pub(super) fn shown(text: &[u8]) -> Vec<u8> {
    let (mut out, mut at) = (Vec::with_capacity(text.len()), 0);
    for secret in secrets(text) {
        if secret.start >= at {
            out.extend([&text[at..secret.start], b"[secret]"].concat());
        }
        at = at.max(secret.end);
    }
    out.extend(&text[at..]);
    if !out.contains(&b'\n') {
        return out;
    }
    out.split(|&octet| octet == b'\n').map(<[u8]>::trim_ascii).collect::<Vec<_>>().join(&b' ')
}

/// Public if the value has only common words, and at most two short numbers.
pub(super) fn of_words(value: &str) -> Privacy {
    let value = value.to_ascii_lowercase().replace("%3a", ":");
    let is_separator = |c: char| c.is_ascii() && !c.is_ascii_alphanumeric();
    let is_common = |word: &&str| word.is_empty() || COMMON_WORDS.split(' ').any(|it| it == *word);
    let mut others = value.split(is_separator).filter(|word| !is_common(word));
    let are_numbers = others.by_ref().take(2).all(|word| word.parse::<u16>().is_ok());
    if are_numbers && others.next().is_none() { Privacy::Public } else { Privacy::Personal }
}

/// Whether a name from the wire can be shown: no piece of a value looks like that.
pub(super) fn is_name(name: &str) -> bool {
    let is_allowed = |octet: u8| octet.is_ascii_alphanumeric() || b"-_.+/".contains(&octet);
    (1..=64).contains(&name.len()) && name.bytes().all(is_allowed)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_is_shown_without_its_secrets() {
        for (sent, expected) in [
            ("<sip:a:pass@b:5060>;tag=1", "<sip:a:[secret]@b:5060>;tag=1"),
            ("<sip:b:5060;maddr=a@b>", "<sip:b:5060;maddr=a@b>"),
            ("https://a:pass@b/c?d=e", "https://a:[secret]@b/c?[secret]"),
            ("<SIP:a@b?body=<x>y</x>>;p", "<SIP:a@b?[secret]>;p"),
            ("sip:a@b?body=<x>y z", "sip:a@b?[secret]"),
            ("<sip:a@b;pn-prid=AB:c>;q=1", "<sip:a@b;pn-prid=[secret]>;q=1"),
            ("x eyJhbGciOiJub25lIn0.e30. y eyJ", "x [secret] y eyJ"),
            ("Who?\r\n\t me", "Who? me"),
        ] {
            assert_eq!(shown(sent.as_bytes()), expected.as_bytes(), "{sent}");
        }
    }

    #[test]
    fn only_common_words_are_public() {
        for public in
            ["mcpttp.15", "urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt", "1800;refresher=uac"]
        {
            assert_eq!(of_words(public), Privacy::Public, "{public}");
        }
        for personal in ["timer, alice", "192.0.2.1", "15550100123", "timeré"] {
            assert_eq!(of_words(personal), Privacy::Personal, "{personal}");
        }
    }
}
