//! Why the user's keys do not open a packet. The words name no key and no user.

use std::fmt;

/// How often SAKKE is run for one set of keys, and how often it may fail.
pub(super) const MAX_RECOVERIES: usize = 1_000;
pub(super) const MAX_FAILED_RECOVERIES: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum DecryptFailure {
    /// No key is for this MKI. It has the name of the kind of key, if the MKI gives it.
    Key(Option<&'static str>),
    /// The same for the key ID of XML or MCData.
    KeyById(Option<&'static str>),
    /// Protected MCData or XML is cut short, or has another algorithm.
    Layout,
    /// No key opens the XML with any identity that is known.
    McpttId,
    /// The key of the XML has opened other values.
    Tag,
    /// An I_MESSAGE that was not seen, in a capture whose signalling stayed encrypted.
    Hidden,
    /// The I_MESSAGE of a CSK.
    LogIn,
    /// That of any other key.
    IMessage,
    /// The I_MESSAGE is there, and none of the bare keys is the one that it delivers.
    RightKey,
    /// There is only a certificate.
    KeySet,
    /// A key set has no UserID, which takes the certificate to work out.
    Certificate,
    ServerKeySet,
    ReceiverKeySet,
    Period,
    Unwrapped,
    /// The key set is for the receiver, and does not open the message.
    RightKeySet,
    RightCertificate,
    SoundSakke,
    Allowance,
}

impl fmt::Display for DecryptFailure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Key(Some(kind)) => {
                return write!(
                    f,
                    "no key in the --keys file opens it; add the {kind} that the MKI names"
                );
            }
            Self::Key(None) => "no key in the --keys file opens it; add its key",
            Self::KeyById(kind) => {
                let kind = kind.unwrap_or("key");
                return write!(f, "to decrypt it, give the {kind} that it names with --keys FILE");
            }
            Self::Layout => "it is cut short, or its algorithm is not AES-128-GCM",
            Self::McpttId => {
                "its key is made from the CSK and the user's MCPTT ID, and no identity that is \
                 known fits; add a line 'user URI' to a key file, and check the CSK"
            }
            Self::Tag => "its key is known, but a value is damaged or is another sender's",
            Self::Hidden => {
                "the I_MESSAGE that delivered its key may be in the TLS or IPsec that stayed \
                 encrypted; give the key log or esp_sa with --keys too, or add a line 'mikey \
                 BASE64' to a key file"
            }
            Self::LogIn => {
                "the log-in was not captured, and its I_MESSAGE has the RAND that goes with this \
                 CSK; capture from before the client registers, or add a line 'mikey BASE64' to a \
                 key file"
            }
            Self::IMessage => {
                "the I_MESSAGE that delivered its key was not captured, and it has the RAND that \
                 goes with the key; capture from before the log-in, or add a line 'mikey BASE64' \
                 to a key file"
            }
            Self::RightKey => {
                "its I_MESSAGE is known, but none of the keys given opens it; a client makes a new \
                 key at each log-in, so give the one of this session"
            }
            Self::KeySet => {
                "only the KMS's certificate was given; add its KmsKeyProv response, which has the \
                 key sets"
            }
            Self::Certificate => {
                "a key set has no UserID, and working it out takes the KMS's certificate; add the \
                 KmsInit response"
            }
            Self::ServerKeySet => {
                "the key set given is the client's, and an uploaded CSK needs the server's; give \
                 that key set, or the CSK itself"
            }
            Self::ReceiverKeySet => {
                "no key set is for the identity and the period that its I_MESSAGE is addressed to; \
                 give the receiver's key set, or the key itself"
            }
            Self::Period => {
                "no key set is for this period: the receiver of its I_MESSAGE has one only for \
                 another; give the key set that was valid when the capture was made"
            }
            Self::Unwrapped => {
                "the keys in the KMS response are wrapped with a transport key; give a response in \
                 which UserDecryptKey is plain, or the key itself"
            }
            Self::RightKeySet => {
                "the receiver's key set does not open its I_MESSAGE: it is for another period or \
                 from another KMS, or the message was changed"
            }
            Self::RightCertificate => {
                "the key set and the certificate do not belong together; give the KmsInit response \
                 of the KMS that made the key set, or none"
            }
            Self::SoundSakke => {
                "the SAKKE payload of its I_MESSAGE is missing or malformed, so no key set can \
                 open it; give the key itself"
            }
            Self::Allowance => {
                return write!(
                    f,
                    "its key was not recovered: SAKKE is run at most {MAX_RECOVERIES} times, and \
                     no more after {MAX_FAILED_RECOVERIES} failures; give fewer key sets, or a \
                     shorter capture"
                );
            }
        })
    }
}
