//! Decrypts the elements and URIs of an XML body (TS 33.180 9.3).

use std::ops::Range;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_PAD_INDIFFERENT;
use roxmltree::{Document, Node};

use super::derive::{self, Key};
use super::failure::DecryptFailure;
use super::keyring::Keys;
use super::mikey::KeyId;
use crate::ciphers::Aead;
use crate::recent_map::RecentMap;
use crate::xml;

/// The function code of the key for confidentiality (TS 33.180 F.1).
const CONFIDENTIALITY_KEY: u8 = 0x51;
const VECTOR: usize = 12;
/// Pairs of a key and an MCPTT ID that are tried for one value.
const MAX_PAIRS: usize = 65_536;

/// One encrypted value.
struct Sealed {
    key_id: KeyId,
    vector: Vec<u8>,
    /// With its tag.
    ciphertext: Vec<u8>,
}

impl Sealed {
    fn of_element(encrypted_data: Node<'_, '_>) -> Option<Self> {
        let child = |name| base64(xml::text(xml::named(encrypted_data, name).next()?)?);
        let value = child("CipherValue")?;
        let (vector, ciphertext) = value.split_at_checked(VECTOR)?;
        let key_id = child("KeyName")?.try_into().ok()?;
        Some(Self { key_id, vector: vector.into(), ciphertext: ciphertext.into() })
    }

    /// `sip:CIPHERTEXT;iv=…;key-id=…;alg=128-aes-gcm@HOST`
    fn of_uri(uri: &str) -> Option<Self> {
        let user = uri.split_once(':')?.1.split('@').next()?;
        let parameter = |name| base64(user.split(';').find_map(|it| it.strip_prefix(name))?);
        Some(Self {
            key_id: parameter("key-id=")?.try_into().ok()?,
            vector: parameter("iv=")?,
            ciphertext: base64(user.split(';').next()?)?,
        })
    }

    fn open(&self, key: &Key) -> Option<String> {
        let plain = Aead::aes_gcm(key)?.open(&self.vector, &[], &self.ciphertext)?;
        Some(String::from_utf8_lossy(&plain).into_owned())
    }
}

/// Wrapped or not, padded or not, and in either alphabet.
fn base64(text: &str) -> Option<Vec<u8>> {
    let text = text.replace(char::is_whitespace, "").replace('-', "+").replace('_', "/");
    STANDARD_PAD_INDIFFERENT.decode(text).ok()
}

/// Whether a URI stands for another that is encrypted. TS 23.003 26.2 has the first host, and
/// implementations the second.
pub(crate) fn is_encrypted_uri(uri: &str) -> bool {
    let mut hosts = memchr::memchr_iter(b'@', uri.as_bytes()).map(|at| &uri[at + 1..]);
    hosts.any(|host| {
        host.starts_with("mc1-encrypted.3gppnetwork.org")
            || host.starts_with("mc1-encryption.3gppnetwork.org")
    })
}

/// What is known of one key ID.
#[derive(Clone, Copy, Default)]
struct Known {
    /// What last opened a value.
    key: Option<Key>,
    /// Searches in a row that have failed.
    misses: u64,
}

pub(crate) struct XmlKeys {
    keys: Keys,
    known: RecentMap<KeyId, Known>,
    /// Why the latest value stayed encrypted.
    pub failure: Option<DecryptFailure>,
}

impl XmlKeys {
    pub fn new(keys: Keys) -> Self {
        Self { keys, known: RecentMap::default(), failure: None }
    }

    /// The document with the plain text in place of each value that opens. `None` if none does.
    ///
    /// The key depends on an MCPTT ID. `named` are the identities in the message itself, and
    /// `earlier` those that the capture has shown before.
    pub fn decrypt(
        &mut self,
        document: &Document<'_>,
        named: &[&str],
        earlier: &[&str],
    ) -> Option<String> {
        let mut edits: Vec<(Range<usize>, String)> = Vec::new();
        for element in document.descendants().filter(Node::is_element) {
            for attribute in element.attributes().filter(|it| is_encrypted_uri(it.value())) {
                let uri = self.open(Sealed::of_uri(attribute.value()), named, earlier);
                edits.extend(uri.map(|uri| (attribute.range(), written(attribute.name(), &uri))));
            }
            if element.tag_name().name() == "EncryptedData"
                && let Some(content) = self.open(Sealed::of_element(element), named, earlier)
            {
                edits.push((element.range(), content));
                let mut attributes = element.parent().into_iter().flat_map(|it| it.attributes());
                let mark = attributes.find(|it| it.value().eq_ignore_ascii_case("Encrypted"));
                edits.extend(mark.map(|mark| (mark.range(), String::new())));
            }
        }
        edits.sort_by_key(|(range, _)| range.start);
        let (sent, mut plain, mut done) = (document.input_text(), String::new(), 0);
        for (range, text) in edits {
            // An edit inside another is dropped.
            if let Some(before) = sent.get(done..range.start) {
                plain.extend([before, &text]);
                done = range.end;
            }
        }
        (done > 0).then(|| plain + &sent[done..])
    }

    fn open(&mut self, sealed: Option<Sealed>, named: &[&str], earlier: &[&str]) -> Option<String> {
        let opened = sealed.ok_or(DecryptFailure::Layout);
        let opened = opened.and_then(|sealed| self.find_key(&sealed, named, earlier));
        opened.map_err(|failure| self.failure = Some(failure)).ok()
    }

    fn find_key(
        &mut self,
        sealed: &Sealed,
        named: &[&str],
        earlier: &[&str],
    ) -> Result<String, DecryptFailure> {
        let id = sealed.key_id;
        let known = self.known.get(&id).copied().unwrap_or_default();
        if let Some(plain) = known.key.and_then(|key| sealed.open(&key)) {
            return Ok(plain);
        }
        let mut users = named.to_vec();
        // A long search that has failed will fail again, unless more has been captured since.
        if known.misses < 16 || known.misses.is_power_of_two() {
            let store = &self.keys.store;
            users.extend(store.users.iter().map(String::as_str));
            users.extend(store.kms.key_sets.iter().filter_map(|it| it.user_uri.as_deref()));
            users.extend(earlier);
        }
        let mut pairs = 0;
        let found = self.keys.find_by_id(id, |csk| {
            let allowed = &users[..users.len().min(MAX_PAIRS - pairs)];
            pairs += allowed.len();
            allowed.iter().find_map(|user| {
                let key = derive::kdf(csk, CONFIDENTIALITY_KEY, &[user.as_bytes(), &id]);
                Some((key, sealed.open(&key)?))
            })
        });
        if let Some((key, plain)) = found {
            self.known.insert(id, Known { key: Some(key), misses: 0 });
            return Ok(plain);
        }
        self.known.insert(id, Known { misses: known.misses + 1, ..known });
        Err(match known.key {
            Some(_) => DecryptFailure::Tag,
            None if self.keys.find_by_id(id, |_| Some(())).is_some() => DecryptFailure::McpttId,
            None => self.keys.failure_by_id(id),
        })
    }
}

/// An attribute as XML has it.
fn written(name: &str, value: &str) -> String {
    let value = value.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;");
    format!("{name}=\"{value}\"")
}
