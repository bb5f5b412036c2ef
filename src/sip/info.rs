//! The mcptt-info body (TS 24.379 F.1), and its twins mcvideo-info and mcdata-info.

use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use roxmltree::{Document, Node};

use super::terms::{RequestType, SessionType};
use super::uri;
use crate::xml;

/// An element that is present. `false` cancels, so neither absence nor encryption may pass for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Indication {
    Set,
    Cancelled,
    Encrypted,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Indications {
    pub emergency: Option<Indication>,
    pub imminent_peril: Option<Indication>,
    pub alert: Option<Indication>,
    /// The alert is to an ad hoc group, as the railway emergency alert of FRMCS is.
    pub is_adhoc_alert: bool,
}

impl Indication {
    pub fn as_bool(self) -> Option<bool> {
        match self {
            Self::Set => Some(true),
            Self::Cancelled => Some(false),
            Self::Encrypted => None,
        }
    }
}

/// An element for an identity. That it is there tells who sent the body, even if it is encrypted.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) enum Named {
    #[default]
    Absent,
    Hidden,
    Uri(Arc<str>),
}

impl Named {
    pub fn is_present(&self) -> bool {
        *self != Self::Absent
    }

    pub fn uri(&self) -> Option<Arc<str>> {
        if let Self::Uri(uri) = self { Some(uri.clone()) } else { None }
    }

    fn of(uri: Option<&str>) -> Self {
        uri.and_then(uri::identity).map_or(Self::Hidden, Self::Uri)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Info {
    pub session_type: Option<SessionType>,
    pub request_type: Option<RequestType>,
    pub request_uri: Named,
    pub calling_user: Named,
    pub calling_group: Named,
    pub functional_alias: Named,
    /// Whom the access token was issued to. The token itself is not kept.
    pub token_holder: Named,
    pub indications: Indications,
    pub has_encrypted: bool,
}

impl Info {
    pub fn read(document: &Document<'_>) -> Self {
        let mut info = Self::default();
        let elements = document.descendants().filter(Node::is_element);
        for element in elements.filter(|element| !xml::is_extension(*element)) {
            let name = element.tag_name().name();
            let prefixes = ["mcptt-", "mcvideo-", "mcdata-"];
            let name = prefixes.iter().find_map(|it| name.strip_prefix(it)).unwrap_or(name);
            let encrypted = is_encrypted(element);
            info.has_encrypted |= encrypted;
            let text = || xml::text(element).filter(|_| !encrypted);
            let indication = || match text() {
                Some("true" | "1") => Some(Indication::Set),
                Some("false" | "0") => Some(Indication::Cancelled),
                _ => encrypted.then_some(Indication::Encrypted),
            };
            // Some senders write every element, and leave empty those that do not apply.
            let named = || match text() {
                None if !encrypted => Named::Absent,
                text => Named::of(text),
            };
            match name {
                "session-type" => info.session_type = text().and_then(SessionType::parse),
                "request-type" => info.request_type = text().and_then(RequestType::parse),
                "request-uri" => info.request_uri = named(),
                "calling-user-id" => info.calling_user = named(),
                "calling-group-id" => info.calling_group = named(),
                "functional-alias-URI" => info.functional_alias = named(),
                "access-token" => info.token_holder = Named::of(text().and_then(holder).as_deref()),
                "emergency-ind" | "adhoc-emergency-ind" => {
                    info.indications.emergency = either(info.indications.emergency, indication());
                }
                "imminentperil-ind" => info.indications.imminent_peril = indication(),
                "alert-ind" | "adhoc-alert-ind" => {
                    let alert = either(info.indications.alert, indication());
                    if alert != info.indications.alert {
                        info.indications.is_adhoc_alert = name == "adhoc-alert-ind";
                    }
                    info.indications.alert = alert;
                }
                _ => {}
            }
        }
        info
    }

    /// Whether a request with no session type is an alert or data for a group.
    pub fn is_to_group(&self) -> bool {
        self.indications.alert.is_some() || self.request_type.is_some_and(RequestType::is_group)
    }
}

/// Of an indication and its ad hoc twin, one that is set counts.
fn either(first: Option<Indication>, second: Option<Indication>) -> Option<Indication> {
    if first == Some(Indication::Set) { first } else { second.or(first) }
}

pub(super) fn is_encrypted(element: Node<'_, '_>) -> bool {
    xml::attribute(element, "type").is_some_and(|kind| kind.eq_ignore_ascii_case("Encrypted"))
        || element.children().any(|child| child.tag_name().name() == "EncryptedData")
}

/// The identity that a JSON Web Token claims (RFC 7519).
fn holder(token: &str) -> Option<String> {
    let claims = URL_SAFE_NO_PAD.decode(token.split('.').nth(1)?.trim_end_matches('=')).ok()?;
    let claims: serde_json::Value = serde_json::from_slice(&claims).ok()?;
    let id = ["mcptt_id", "mcvideo_id", "mcdata_id"].iter().find_map(|name| claims.get(name));
    Some(id?.as_str()?.into())
}
