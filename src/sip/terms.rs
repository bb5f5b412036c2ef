//! The closed vocabularies of SIP and TS 24.379. Any other word in their place is never shown.

/// An enum whose values each have a word on the wire, which is matched in any case.
macro_rules! vocabulary {
    ($(#[$doc:meta])* $name:ident { $($value:ident = $word:literal),* $(,)? }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum $name {
            $($value),*
        }

        impl $name {
            pub(super) fn parse(word: &str) -> Option<Self> {
                let all = [$(Self::$value),*];
                all.into_iter().find(|value| value.name().eq_ignore_ascii_case(word))
            }

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$value => $word),*
                }
            }
        }
    };
}

vocabulary!(Method {
    Invite = "INVITE",
    Ack = "ACK",
    Bye = "BYE",
    Cancel = "CANCEL",
    Prack = "PRACK",
    Update = "UPDATE",
    Refer = "REFER",
    Register = "REGISTER",
    Publish = "PUBLISH",
    Subscribe = "SUBSCRIBE",
    Notify = "NOTIFY",
    Message = "MESSAGE",
    Info = "INFO",
    Options = "OPTIONS",
});

vocabulary!(Service { Mcptt = "MCPTT", Mcvideo = "MCVideo", Mcdata = "MCData" });

vocabulary!(
    /// Of the Event header (RFC 6665 8.2.1).
    Package {
        Presence = "presence",
        Settings = "poc-settings",
        Conference = "conference",
        Documents = "xcap-diff",
        Refer = "refer",
    }
);

vocabulary!(
    /// TS 24.379 F.1
    SessionType {
        Prearranged = "prearranged",
        Chat = "chat",
        Adhoc = "adhoc",
        Private = "private",
        FirstToAnswer = "first-to-answer",
        AmbientListening = "ambient-listening",
    }
);

vocabulary!(
    /// Of an affiliation or a functional alias.
    AffiliationStatus {
        Affiliating = "affiliating",
        Affiliated = "affiliated",
        Deaffiliating = "deaffiliating",
        Activating = "activating",
        Activated = "activated",
        Deactivating = "deactivating",
        TakeOverPossible = "take-over-possible",
    }
);

vocabulary!(
    /// The `request-type` of mcdata-info (TS 24.282 D.1), and one of mcptt-info.
    RequestType {
        OneToOneSds = "one-to-one-sds",
        GroupSds = "group-sds",
        AdhocGroupSds = "ad-hoc-group-sds",
        OneToOneFd = "one-to-one-fd",
        GroupFd = "group-fd",
        OneToOneSdsSession = "one-to-one-sds-session",
        GroupSdsSession = "group-sds-session",
        IpConnectivity = "one-to-one-ipconn",
        StorageDiscovery = "msf-disc-req",
        StorageAnswer = "msf-disc-res",
        Notify = "notify",
        AliasStatus = "functional-alias-status-determination",
    }
);

impl RequestType {
    pub fn is_group(self) -> bool {
        matches!(self, Self::GroupSds | Self::AdhocGroupSds | Self::GroupFd | Self::GroupSdsSession)
    }
}

impl SessionType {
    /// Whether the call is made to a group, and not to users.
    pub fn is_group(self) -> bool {
        matches!(self, Self::Prearranged | Self::Chat | Self::Adhoc)
    }
}
