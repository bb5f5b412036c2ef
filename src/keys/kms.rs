//! The certificates and key sets in a KMS's responses (TS 33.180 D.3).

use base64::Engine;
use base64::engine::general_purpose::STANDARD_PAD_INDIFFERENT;
use roxmltree::Node;

use super::key_error::KeyFileError;
use super::sakke::Point;
use crate::xml::{self, XmlError};

#[derive(Clone)]
pub(super) struct Certificate {
    pub kms_uri: Option<String>,
    /// Z
    pub public_key: Point,
    /// In seconds.
    pub period: Option<u64>,
    pub offset: u64,
}

#[derive(Clone)]
pub(super) struct KeySet {
    pub kms_uri: Option<String>,
    pub user_uri: Option<String>,
    /// The identifier that the secret was made for.
    pub uid: Option<Vec<u8>>,
    pub period_number: Option<u64>,
    /// `None` if it is wrapped with a transport key.
    pub secret: Option<Point>,
}

#[derive(Clone, Default)]
pub(super) struct Kms {
    pub certificates: Vec<Certificate>,
    pub key_sets: Vec<KeySet>,
}

impl Kms {
    pub fn is_empty(&self) -> bool {
        self.certificates.is_empty() && self.key_sets.is_empty()
    }

    /// Adds one response, which starts at its first `<`.
    pub fn read(&mut self, text: &str) -> Result<(), KeyFileError> {
        let document = xml::parse(text).map_err(|error| match error {
            XmlError::TooComplex => KeyFileError::of_file("the XML is too intricate for a KMS's"),
            XmlError::Malformed { line: Some(line) } => {
                KeyFileError::at(line, "the XML is not well formed")
            }
            XmlError::Malformed { line: None } => {
                KeyFileError::of_file("the XML is cut short, or is not well formed")
            }
        })?;
        let (root, before) = (document.root(), self.certificates.len() + self.key_sets.len());
        for element in xml::named(root, "KmsCertificate") {
            self.certificates.push(certificate(element)?);
        }
        for element in xml::named(root, "KmsKeySet") {
            self.key_sets.push(key_set(element)?);
        }
        if self.certificates.len() + self.key_sets.len() > before {
            return Ok(());
        }
        Err(KeyFileError::of_file(match xml::named(root, "KmsError").next() {
            Some(_) => "the KMS answered with an error, and gave no key",
            None => "the XML has no KmsKeySet and no KmsCertificate, so it is no KMS response",
        }))
    }

    /// The certificates that may be those of the KMS that made a key set.
    pub fn certificates_of(&self, key_set: &KeySet) -> impl Iterator<Item = &Certificate> {
        /// A KMS changes its key rarely, and each costs a multiplication to try.
        const MAX_TRIED: usize = 4;
        let is_same = |certificate: &&Certificate| match (&certificate.kms_uri, &key_set.kms_uri) {
            (Some(a), Some(b)) => a.eq_ignore_ascii_case(b),
            _ => true,
        };
        self.certificates.iter().filter(is_same).take(MAX_TRIED)
    }
}

fn certificate(element: Node<'_, '_>) -> Result<Certificate, KeyFileError> {
    Ok(Certificate {
        kms_uri: text(element, "KmsUri"),
        public_key: point(required(element, "PubEncKey")?)?,
        period: number(element, "UserKeyPeriod")?.filter(|&period| period > 0),
        offset: number(element, "UserKeyOffset")?.unwrap_or(0),
    })
}

fn key_set(element: Node<'_, '_>) -> Result<KeySet, KeyFileError> {
    let secret = required(element, "UserDecryptKey")?;
    let is_wrapped = xml::named(secret, "CipherValue").next().is_some();
    let uid = xml::named(element, "UserID").find(|uid| xml::text(*uid).is_some());
    let key_set = KeySet {
        kms_uri: text(element, "KmsUri"),
        user_uri: text(element, "UserUri"),
        uid: uid.map(octets).transpose()?,
        period_number: number(element, "KeyPeriodNo")?,
        secret: if is_wrapped { None } else { Some(point(secret)?) },
    };
    if key_set.uid.is_none() && key_set.user_uri.is_none() {
        return Err(error(element, "has neither UserID nor UserUri"));
    }
    Ok(key_set)
}

/// `element` is one that was found by its name, which is therefore ours and not the file's.
fn error(element: Node<'_, '_>, what: &str) -> KeyFileError {
    let line = element.document().text_pos_at(element.range().start).row;
    KeyFileError::at(line as usize, format!("{} {what}", element.tag_name().name()))
}

fn required<'a, 'input>(
    parent: Node<'a, 'input>,
    name: &str,
) -> Result<Node<'a, 'input>, KeyFileError> {
    xml::named(parent, name).next().ok_or_else(|| error(parent, &format!("has no {name}")))
}

fn text(parent: Node<'_, '_>, name: &str) -> Option<String> {
    xml::named(parent, name).find_map(xml::text).map(String::from)
}

fn number(parent: Node<'_, '_>, name: &str) -> Result<Option<u64>, KeyFileError> {
    let Some(element) = xml::named(parent, name).next() else { return Ok(None) };
    let number = xml::text(element).map(str::parse).transpose();
    number.map_err(|_| error(element, "is not a number"))
}

fn octets(element: Node<'_, '_>) -> Result<Vec<u8>, KeyFileError> {
    let text: String = xml::text(element).unwrap_or_default().split_whitespace().collect();
    let octets = hex::decode(text.trim_start_matches("0x")).ok();
    let octets = octets.or_else(|| STANDARD_PAD_INDIFFERENT.decode(&text).ok());
    octets.ok_or_else(|| error(element, "is neither hex nor base64"))
}

fn point(element: Node<'_, '_>) -> Result<Point, KeyFileError> {
    let octets = octets(element)?;
    Point::parse(&octets).ok_or_else(|| match octets.len() {
        Point::OCTETS => error(element, "is not a point on SAKKE's curve"),
        _ => error(element, "is not a SAKKE point of 257 octets; is it cut short, or wrapped?"),
    })
}
