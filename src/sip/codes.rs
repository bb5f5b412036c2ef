//! The numbers in a response. Their words are ours: the sender's text is never shown.

use super::terms::Service;

/// The number at the start of a Warning's text (TS 24.379 4.4).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Warning {
    pub(super) code: u16,
    pub(super) service: Service,
}

impl Warning {
    pub fn code(self) -> u16 {
        self.code
    }

    /// `None` for a code that is not assigned, and for MCVideo, which has a table of its own.
    pub fn meaning(self) -> Option<&'static str> {
        look_up(WARNINGS, self.code).filter(|_| self.service == Service::Mcptt)
    }
}

/// The usual reason phrase of a final status.
pub(super) fn phrase(status: u16) -> Option<&'static str> {
    look_up(PHRASES, status)
}

fn look_up(table: &[(u16, &'static str)], code: u16) -> Option<&'static str> {
    table.iter().find(|(number, _)| *number == code).map(|&(_, words)| words)
}

const PHRASES: &[(u16, &str)] = &[
    (200, "OK"),
    (202, "Accepted"),
    (204, "No Notification"),
    (300, "Multiple Choices"),
    (301, "Moved Permanently"),
    (302, "Moved Temporarily"),
    (380, "Alternative Service"),
    (400, "Bad Request"),
    (401, "Unauthorized"),
    (403, "Forbidden"),
    (404, "Not Found"),
    (405, "Method Not Allowed"),
    (406, "Not Acceptable"),
    (407, "Proxy Authentication Required"),
    (408, "Request Timeout"),
    (410, "Gone"),
    (412, "Conditional Request Failed"),
    (413, "Request Entity Too Large"),
    (415, "Unsupported Media Type"),
    (417, "Unknown Resource-Priority"),
    (420, "Bad Extension"),
    (421, "Extension Required"),
    (422, "Session Interval Too Small"),
    (423, "Interval Too Brief"),
    (480, "Temporarily Unavailable"),
    (481, "Call/Transaction Does Not Exist"),
    (482, "Loop Detected"),
    (483, "Too Many Hops"),
    (484, "Address Incomplete"),
    (486, "Busy Here"),
    (487, "Request Terminated"),
    (488, "Not Acceptable Here"),
    (489, "Bad Event"),
    (491, "Request Pending"),
    (494, "Security Agreement Required"),
    (500, "Server Internal Error"),
    (501, "Not Implemented"),
    (502, "Bad Gateway"),
    (503, "Service Unavailable"),
    (504, "Server Time-out"),
    (513, "Message Too Large"),
    (580, "Precondition Failure"),
    (600, "Busy Everywhere"),
    (603, "Decline"),
    (604, "Does Not Exist Anywhere"),
    (606, "Not Acceptable"),
];

/// As of Release 19.
const WARNINGS: &[(u16, &str)] = &[
    (100, "not allowed"),
    (101, "service authorisation failed"),
    (102, "the user is affiliated to too many groups"),
    (103, "the user is in too many group calls at once"),
    (104, "no controlling function is assigned"),
    (105, "a broadcast call cannot be subscribed to"),
    (106, "the user may not join this chat group"),
    (107, "the user may not make private calls"),
    (108, "the user may not make chat calls"),
    (109, "the user may not make prearranged calls"),
    (110, "the callee declined"),
    (111, "the call went ahead without a required member"),
    (112, "abandoned, as a required member did not join"),
    (113, "the group has no group document"),
    (114, "the group document could not be fetched"),
    (115, "the group is disabled"),
    (116, "the user is not a member of the group"),
    (117, "wrong type of call: the group is prearranged"),
    (118, "wrong type of call: the group is a chat group"),
    (119, "the user may not start this group's call"),
    (120, "the user is not affiliated to the group"),
    (121, "the user may not join this call"),
    (122, "the call is full"),
    (123, "joined a call that was already running"),
    (124, "the user is in too many private calls"),
    (125, "the user may not ask for automatic answer"),
    (126, "the user may not ask for manual answer"),
    (127, "the callee may not take private calls"),
    (128, "a controlling function is already assigned"),
    (136, "the I_MESSAGE failed authentication"),
    (137, "there is no such call"),
    (138, "conference events may not be subscribed to"),
    (139, "the XML signature is wrong"),
    (140, "the XML could not be decrypted"),
    (141, "the server does not know the user: no service authorisation"),
    (142, "the controlling function was not found"),
    (143, "the user may not force automatic answer"),
    (144, "the user may not call this user"),
    (145, "the callee cannot be determined"),
    (146, "the callee's service settings are unknown"),
    (147, "the user may start a temporary group call"),
    (148, "the group has been regrouped"),
    (149, "an INFO will follow"),
    (150, "values in the body contradict each other"),
    (151, "the user may not ask for a call-back"),
    (152, "the user may not cancel a call-back"),
    (153, "the user may call nobody on the first-to-answer list"),
    (154, "the user may not use ambient listening"),
    (155, "the user may not change another's selected group"),
    (156, "the user may not make first-to-answer calls"),
    (157, "the user may not start a group call remotely"),
    (158, "the user may not start a private call remotely"),
    (159, "the callee may not be called by this user"),
    (160, "the user may not create a regroup"),
    (161, "the user may not remove a regroup"),
    (162, "abandoned, as a required member is not affiliated"),
    (163, "there is no such group"),
    (164, "the user has too many service authorisations"),
    (165, "the regroup's ID is in use"),
    (166, "a constituent group is in emergency"),
    (167, "a preconfigured group takes no calls"),
    (168, "a preconfigured group takes no alerts"),
    (169, "the user may not remove a regroup that is in emergency"),
    (170, "the user may not transfer a private call"),
    (171, "this alias may not call that alias"),
    (172, "that alias may not be called by this one"),
    (173, "the user may not forward a private call"),
    (174, "the call was forwarded too often"),
    (175, "the call is being forwarded"),
    (176, "the user may not bind an alias to groups"),
    (177, "the alias or the group to bind is unclear"),
    (178, "the group is bound to another alias"),
    (179, "not authorised with the partner system"),
    (180, "not authorised by the partner system"),
    (181, "the callee needs floor control"),
    (182, "the callee needs a call without floor control"),
    (183, "the MCPTT codec is missing"),
    (184, "the user may not make ad hoc calls"),
    (185, "the user may not start this ad hoc call"),
    (186, "ad hoc calls are not supported"),
    (187, "the ad hoc participants are unclear"),
    (188, "the user may not take part in ad hoc calls"),
    (189, "there are too many ad hoc participants"),
    (190, "the user may not change the ad hoc participants"),
    (191, "forwarded, as the user has migrated"),
    (192, "the location request has a bad list of targets"),
    (193, "the user may not ask for locations"),
    (194, "the user may not change location settings"),
    (195, "the ad hoc group is unclear"),
    (196, "the user is already in the call through another constituent group"),
    (197, "that emergency group call is not running"),
    (198, "that emergency private call is not running"),
    (199, "the remote user is not in emergency"),
    (200, "the user may not trigger a remote emergency floor request"),
    (201, "the user may not change the status of the alias"),
];
