//! The names of the parts and codes of a MIKEY message.

use crate::protocol::schema::{Codes, Item, Unit, item, some_codes};

pub(super) const MESSAGE: Item = item("mikey", "MIKEY");
pub(super) const VERSION: Item = item("version", "Version").quiet();
pub(super) const DATA_TYPE: Item = item("data_type", "Data type").quiet();
pub(super) const NEXT: Item = item("", "Next payload").quiet();
pub(super) const VERIFY: Item = item("v", "Verification wanted").quiet();
pub(super) const PRF: Item = item("prf", "PRF").quiet();
pub(super) const CSB_ID: Item = item("csb_id", "CSB ID (key ID)").unit(Unit::Hex(8)).brief("ID ");
pub(super) const PURPOSE: Item = item("key_purpose", "Key purpose");
pub(super) const SESSION_COUNT: Item = item("", "Number of crypto sessions").quiet();
pub(super) const MAP_TYPE: Item = item("map_type", "CS ID map type").quiet();
pub(super) const SESSIONS: Item = item("crypto_sessions", "Crypto sessions").quiet();
pub(super) const SESSION: Item = item("", "Crypto session");
pub(super) const CS_ID: Item = item("cs_id", "CS ID").brief("CS ID ");
pub(super) const PROTOCOL: Item = item("protocol", "Protocol");
pub(super) const STATEFUL: Item = item("s", "ROC and sequence number present").quiet();
pub(super) const POLICY_COUNT: Item = item("", "Number of policies").quiet();
pub(super) const POLICIES: Item = item("policies", "Policies").quiet();
pub(super) const POLICY: Item = item("policy", "Policy number").brief("policy ");
pub(super) const SSRC: Item = item("ssrc", "SSRC").unit(Unit::Hex(8)).brief("SSRC ");
pub(super) const ROC: Item = item("roc", "ROC").quiet();
pub(super) const SESSION_DATA: Item = item("session_data", "Session data").quiet();
pub(super) const SPI: Item = item("spi", "SPI (MKI)").brief("MKI ");
pub(super) const PAYLOADS: Item = item("payloads", "Payloads").quiet();
pub(super) const PAYLOAD: Item = item("", "Payload");
pub(super) const TYPE: Item = item("type", "Type");
pub(super) const LENGTH: Item = item("", "Length").quiet();
pub(super) const DATA: Item = item("hex", "Data").quiet();
pub(super) const TIME_TYPE: Item = item("time_type", "Timestamp type").quiet();
pub(super) const TIME: Item = item("time", "Time");
pub(super) const COUNTER: Item = item("counter", "Counter");
pub(super) const ROLE: Item = item("role", "Role");
pub(super) const ID_TYPE: Item = item("id_type", "ID type").quiet();
pub(super) const IDENTITY: Item = item("identity", "Identity");
pub(super) const PARAMETERS: Item = item("parameters", "Parameters").quiet();
pub(super) const PARAMETER: Item = item("", "Parameter");
pub(super) const VALUE: Item = item("value", "Value");
pub(super) const EXTENSION_TYPE: Item = item("extension_type", "Extension type");
pub(super) const PARAMETER_SET: Item = item("parameter_set", "Parameter set").quiet();
pub(super) const ID_SCHEME: Item = item("id_scheme", "ID scheme");
pub(super) const SIGNATURE_TYPE: Item = item("signature_type", "Signature type");

pub(super) const END: u32 = 0;
pub(super) const SIGN: u32 = 4;
pub(super) const TYPES: Codes = some_codes(&[
    (0, "Last payload"),
    (4, "SIGN"),
    (5, "T"),
    (6, "ID"),
    (10, "SP"),
    (11, "RAND"),
    (14, "IDR"),
    (21, "General extension"),
    (26, "SAKKE"),
]);
pub(super) const PRFS: Codes = some_codes(&[(0, "MIKEY-1"), (1, "PRF-HMAC-SHA-256")]);
pub(super) const MAP_TYPES: Codes =
    some_codes(&[(0, "SRTP-ID"), (1, "Empty map"), (2, "GENERIC-ID")]);
pub(super) const PROTOCOLS: Codes = some_codes(&[(0, "SRTP")]);
pub(super) const TIME_TYPES: Codes =
    some_codes(&[(0, "NTP-UTC"), (1, "NTP"), (2, "COUNTER"), (3, "NTP-UTC-32")]);
pub(super) const ID_TYPES: Codes = some_codes(&[(0, "NAI"), (1, "URI"), (2, "Byte string")]);
pub(super) const EXTENSION_TYPES: Codes = some_codes(&[
    (0, "Vendor ID"),
    (1, "SDP IDs"),
    (6, "SAKKE-to-self"),
    (7, "3GPP key parameters"),
]);
pub(super) const ID_SCHEMES: Codes =
    some_codes(&[(1, "tel URI with monthly keys"), (2, "3GPP hashed UID")]);
pub(super) const SIGNATURE_TYPES: Codes =
    some_codes(&[(0, "RSA PKCS#1"), (1, "RSA-PSS"), (2, "ECCSI")]);
pub(super) const ROLES: Codes = some_codes(&[
    (1, "Initiator"),
    (2, "Responder"),
    (3, "KMS"),
    (4, "Pre-shared key"),
    (5, "Application"),
    (6, "Initiator's KMS"),
    (7, "Responder's KMS"),
    (8, "Initiator's hashed UID"),
    (9, "Responder's hashed UID"),
]);
pub(super) const SRTP_PARAMETERS: Codes = some_codes(&[
    (0, "Encryption algorithm"),
    (1, "Encryption key length"),
    (2, "Authentication algorithm"),
    (3, "Authentication key length"),
    (4, "Salt length"),
    (5, "SRTP PRF"),
    (6, "Key derivation rate"),
    (7, "SRTP encryption"),
    (8, "SRTCP encryption"),
    (9, "FEC order"),
    (10, "SRTP authentication"),
    (11, "Authentication tag length"),
    (12, "SRTP prefix length"),
    (13, "ROC transmission rate"),
    (14, "SRTP authentication algorithm"),
    (15, "SRTCP authentication algorithm"),
    (16, "SRTP authentication key length"),
    (17, "SRTCP authentication key length"),
    (18, "SRTP authentication tag length"),
    (19, "SRTCP authentication tag length"),
    (20, "AEAD tag length"),
]);
