//! The parts and codes of a MIKEY message (RFC 3830, 6043 and 6509).

use crate::protocol::schema::Holds::*;
use crate::protocol::schema::*;
use crate::rtcp::KEY_PURPOSES;

pub(crate) const MESSAGE: Item = item("mikey", "MIKEY").holds(Object(header::PARTS));
pub(crate) const SAKKE_DATA: u32 = 26;
pub(crate) const NEXT: Item = unkeyed("Next payload").holds(Code(TYPES)).quiet();
pub(crate) const LENGTH: Item = unkeyed("Length").quiet();

/// RFC 3830 6.1.
pub(crate) mod header {
    use super::*;

    parts! {
        VERSION = item("version", "Version").quiet();
        DATA_TYPE = item("data_type", "Data type")
            .holds(Code(some_codes(&[(SAKKE_DATA as u16, "SAKKE")])))
            .quiet();
        VERIFY = item("v", "Verification wanted").holds(Flag).quiet();
        PRF = item("prf", "PRF").holds(Code(PRFS)).quiet();
        PURPOSE = item("key_purpose", "Key purpose").holds(Code(some_codes(KEY_PURPOSES)));
        CSB_ID = item("csb_id", "CSB ID (key ID)").unit(Unit::Hex(8)).brief("ID ");
        SESSION_COUNT = unkeyed("Number of crypto sessions").quiet();
        MAP_TYPE = item("map_type", "CS ID map type").holds(Code(MAP_TYPES)).quiet();
        SESSIONS = item("crypto_sessions", "Crypto sessions").holds(List(&SESSION)).quiet();
        SESSION = unkeyed("Crypto session").holds(Object(session::PARTS));
        PAYLOADS = item("payloads", "Payloads").holds(List(&PAYLOAD)).quiet();
        PAYLOAD = unkeyed("Payload").holds(Object(payload::PARTS));
    }
}

/// An entry of either kind of map (RFC 3830 6.1.1, RFC 6043 6.1.1).
pub(crate) mod session {
    use super::*;

    parts! {
        POLICY = item("policy", "Policy number").brief("policy ");
        SSRC = item("ssrc", "SSRC").unit(Unit::Ssrc).brief("SSRC ");
        ROC = item("roc", "ROC").quiet();
        CS_ID = item("cs_id", "CS ID").brief("CS ID ");
        PROTOCOL = item("protocol", "Protocol").holds(Code(PROTOCOLS));
        STATEFUL = item("s", "ROC and sequence number present").holds(Flag).quiet();
        POLICY_COUNT = unkeyed("Number of policies").quiet();
        POLICIES = item("policies", "Policies").holds(List(&POLICY)).quiet();
        DATA = item("session_data", "Session data").holds(Octets).quiet();
        SPI = item("spi", "SPI (MKI)").holds(Octets).brief("MKI ");
    }
}

/// A payload of any type.
pub(crate) mod payload {
    use super::*;

    parts! {
        TYPE = item("type", "Type").holds(Code(TYPES));
        DATA = item("hex", "Data").holds(Octets).quiet();
        TIME_TYPE = item("time_type", "Timestamp type").holds(Code(TIME_TYPES)).quiet();
        TIME = item("time", "Time").holds(Time);
        COUNTER = item("counter", "Counter");
        ROLE = item("role", "Role").holds(Code(ROLES));
        ID_TYPE = item("id_type", "ID type").holds(Code(ID_TYPES)).quiet();
        IDENTITY = item("identity", "Identity").holds(Text);
        CERT_TYPE = item("cert_type", "Certificate type").holds(Code(CERT_TYPES));
        HASH = item("hash_function", "Hash function").holds(Code(HASHES));
        POLICY = session::POLICY;
        PROTOCOL = session::PROTOCOL;
        PARAMETERS = item("parameters", "Parameters").holds(List(&PARAMETER)).quiet();
        PARAMETER = unkeyed("Parameter").holds(Object(parameter::PARTS));
        EXTENSION_TYPE = item("extension_type", "Extension type").holds(Code(EXTENSION_TYPES));
        PARAMETER_SET = item("parameter_set", "Parameter set").quiet();
        ID_SCHEME = item("id_scheme", "ID scheme").holds(Code(ID_SCHEMES));
        SIGNATURE_TYPE = item("signature_type", "Signature type").holds(Code(SIGNATURE_TYPES));
    }
}

/// A parameter of a security policy (RFC 3830 6.10).
pub(crate) mod parameter {
    use super::*;

    parts! {
        TYPE = item("type", "Type").holds(Code(SRTP_PARAMETERS));
        VALUE = item("value", "Value");
        DATA = item("hex", "Data").holds(Octets).quiet();
    }
}

pub(crate) const END: u32 = 0;
pub(crate) const SIGN: u32 = 4;
pub(crate) const TIMESTAMP: u32 = 5;
pub(crate) const ID: u32 = 6;
pub(crate) const CERT: u32 = 7;
pub(crate) const CHASH: u32 = 8;
pub(crate) const POLICY: u32 = 10;
pub(crate) const RAND: u32 = 11;
pub(crate) const IDR: u32 = 14;
pub(crate) const EXTENSION: u32 = 21;
pub(crate) const SAKKE: u32 = 26;
/// The other payloads of RFC 3830 and RFC 6043. They serve other ways to carry a key, and are not
/// read.
pub(crate) const UNREAD_TYPES: &[u32] = &[1, 2, 3, 9, 12, 13, 15, 16, 17];
const TYPES: Codes = some_codes(&[
    (0, "Last payload"),
    (4, "SIGN"),
    (5, "T"),
    (6, "ID"),
    (7, "CERT"),
    (8, "CHASH"),
    (10, "SP"),
    (11, "RAND"),
    (14, "IDR"),
    (21, "General extension"),
    (26, "SAKKE"),
]);
const CERT_TYPES: Codes =
    some_codes(&[(0, "X.509v3"), (1, "X.509v3 URL"), (2, "X.509v3 Sign"), (3, "X.509v3 Encr")]);
const HASHES: Codes = some_codes(&[(0, "SHA-1"), (1, "MD5"), (2, "SHA-256")]);
/// The size of the digest of each of those.
pub(crate) const HASH_SIZES: [usize; 3] = [20, 16, 32];
const PRFS: Codes = some_codes(&[(0, "MIKEY-1"), (1, "PRF-HMAC-SHA-256")]);
const MAP_TYPES: Codes = some_codes(&[(0, "SRTP-ID"), (1, "Empty map"), (2, "GENERIC-ID")]);
const PROTOCOLS: Codes = some_codes(&[(0, "SRTP")]);
const TIME_TYPES: Codes =
    some_codes(&[(0, "NTP-UTC"), (1, "NTP"), (2, "COUNTER"), (3, "NTP-UTC-32")]);
const ID_TYPES: Codes = some_codes(&[(0, "NAI"), (1, "URI"), (2, "Byte string")]);
const EXTENSION_TYPES: Codes = some_codes(&[
    (0, "Vendor ID"),
    (1, "SDP IDs"),
    (6, "SAKKE-to-self"),
    (7, "3GPP key parameters"),
]);
const ID_SCHEMES: Codes = some_codes(&[(1, "tel URI with monthly keys"), (2, "3GPP hashed UID")]);
const SIGNATURE_TYPES: Codes = some_codes(&[(0, "RSA PKCS#1"), (1, "RSA-PSS"), (2, "ECCSI")]);
const ROLES: Codes = some_codes(&[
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
const SRTP_PARAMETERS: Codes = some_codes(&[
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
