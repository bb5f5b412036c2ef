//! Key files, the keys that MIKEY-SAKKE delivers, and the ciphers that use them.

mod cipher;
mod data;
mod deliveries;
mod derive;
mod failure;
mod key_error;
mod key_file;
mod keyring;
mod kms;
mod mikey;
mod recovery;
pub(crate) mod sakke;
mod srtp;
mod store;
mod xml;

pub(crate) use failure::DecryptFailure;
pub use key_error::KeyFileError;
pub use keyring::Keys;
pub(crate) use keyring::Opened;
pub(crate) use mikey::IMessage;
pub(crate) use srtp::SrtpKeys;
pub(crate) use xml::{XmlKeys, is_encrypted_uri};
