//! Every finding in a single message: its code, severity, clause and explanation.

use super::definition::{Clause, Definition, Severity};

macro_rules! catalogue {
    ($(
        $variant:ident $name:literal $severity:ident $document:literal $number:literal
        $title:literal $explanation:literal
    )*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) enum Code {
            $($variant,)*
            /// A finding across messages, which its rule defines.
            Across(&'static Definition),
        }

        impl Code {
            pub const IN_MESSAGES: &[Code] = &[$(Code::$variant),*];

            fn definition(self) -> &'static Definition {
                match self {
                    $(Code::$variant => &Definition {
                        name: $name,
                        severity: Severity::$severity,
                        clause: Clause { document: $document, number: $number },
                        title: $title,
                        explanation: $explanation,
                        lists_frames: false,
                    },)*
                    Code::Across(definition) => definition,
                }
            }
        }
    };
}

impl Code {
    pub fn name(self) -> &'static str {
        self.definition().name
    }

    pub fn severity(self) -> Severity {
        self.definition().severity
    }

    pub fn clause(self) -> Clause {
        self.definition().clause
    }

    pub fn lists_frames(self) -> bool {
        self.definition().lists_frames
    }

    pub fn title(self) -> &'static str {
        self.definition().title
    }

    pub fn explanation(self) -> &'static str {
        self.definition().explanation
    }

    pub fn spans_messages(self) -> bool {
        matches!(self, Self::Across(_))
    }
}

catalogue! {
    // The packet
    BadVersion "bad-version" Error "TS 24.380" "8.1.2"
    "The RTCP version is not 2"
    "The top two bits of the first octet must be 10. An RTCP stack discards any other version \
     before floor control sees the packet. The message is recognised by its packet type and name, \
     and decoded as usual."

    PaddingBitSet "padding-bit-set" Warning "TS 24.380" "8.1.2"
    "The RTCP padding bit is set"
    "Control messages pad each field, so P must be 0. If the last octet is a plausible count, that \
     many octets are read as RTCP padding. Otherwise the fields run to the end of the message."

    LengthOverrun "length-overrun" Error "TS 24.380" "8.1.2"
    "The RTCP length reaches past the message"
    "The length counts 32-bit words and leaves out the first, so a 20-octet message has length 4. \
     The usual slips are to count octets, or to count the first word too; the finding says when \
     one of them fits. The octets that are there are decoded."

    LengthTooShort "length-too-short" Error "TS 24.380" "8.1.2"
    "The RTCP length stops before the message does"
    "The length does not cover the header, or well-formed fields of this message follow the place \
     where it ends. A conforming receiver never sees those fields. They are decoded here, as the \
     sender meant them."

    TrailingBytes "trailing-bytes" Warning "TS 24.380" "8.1.1"
    "Stray octets follow the message"
    "The UDP payload goes on after the message with octets that are neither RTCP, nor fields, nor \
     an SRTCP trailer. A sender that transmits its whole buffer does this. Link padding and frame \
     check sequences lie outside the UDP length and never count."

    CompoundPacket "compound-packet" Warning "TS 24.380" "8.1.1"
    "The message is part of a compound RTCP packet"
    "A control message may share a datagram with other control messages, but not with reports, \
     SDES or any other RTCP. A receiver that looks only at the first packet misses the message."

    AckBitNotAllowed "ack-bit-not-allowed" Error "TS 24.380" "8.2.2.1"
    "The acknowledgement bit is set on a message that has none"
    "Only some messages may ask for an acknowledgement with the first bit of the subtype. On any \
     other, that bit makes an unknown subtype, and a conforming receiver ignores the message \
     (8.1.4). It is decoded here by the other four bits."

    WrongName "wrong-name" Error "TS 24.380" "8.3.1"
    "Call control is sent under the name MCPT"
    "Connect, Disconnect and Acknowledge carry the name MCPC. Under MCPT a receiver takes them for \
     Floor Request, Floor Granted and Floor Taken. An early table of conformance test defaults \
     has this mistake. The message is decoded as MCPC."

    Ns3Encoding "ns3-encoding" Error "TS 24.380" "8.1.2"
    "The message has the layout of NIST's ns-3 simulator"
    "The simulator counts the length in octets, does not pad fields, sends identities as 32-bit \
     numbers and ends each message with eight zero octets. In off-network call control it also has \
     its own order, times and SDP. No real receiver reads that. All of it \
     is decoded under this one finding, and the values are still checked. To work with simulator \
     captures, use --allow ns3-encoding."

    UnknownSubtype "unknown-subtype" Note "TS 24.380" "8.1.4"
    "The subtype is not known"
    "No message of this protocol has this subtype. It may come from a later release. Receivers \
     ignore such a message; its fields are still shown."

    CaptureTruncated "capture-truncated" Note "RFC 768" "Length"
    "The capture cut the datagram short"
    "The IP and UDP lengths show that more was sent than was captured, so the sender is not at \
     fault. Nothing that the cut could explain is reported. Capture again with no snap length \
     (tcpdump -s 0)."

    UdpLength "udp-length" Error "RFC 768" "Length"
    "The UDP length disagrees with the IP packet"
    "The IP packet was captured whole, and its UDP header states another length than it holds. A \
     receiver drops a datagram whose UDP length is too great, and cuts one whose length is too \
     small. A sender that writes its own headers, or a device that rewrites the payload, does this. \
     The messages are decoded from what the IP packet holds."

    Encrypted "encrypted" Note "TS 24.380" "13"
    "The message is SRTCP, and no key opens it"
    "SRTCP hides everything after the SSRC, including the name, so the packet is recognised by its \
     trailer alone and could belong to another application. Give --keys FILE with the key alone on \
     a line, or with the KMS's responses; the capture must then have the I_MESSAGE that delivered \
     the key, which for a CSK is in the log-in. The finding says what is lacking."

    AuthenticationFailed "authentication-failed" Error "RFC 3711" "3.4"
    "The SRTCP tag does not verify"
    "The key for this MKI was given or recovered, and the tag does not verify with it. If every \
     packet fails, suspect the key, its RAND or its CS-ID, or a sender that derives session keys \
     in another way. If only some fail, they were changed on the way. No field is shown."

    // SIP
    SipLength "sip-length" Error "RFC 3261" "20.14"
    "Content-Length disagrees with the body"
    "The message was captured whole, and its body has another size than Content-Length states. \
     Over UDP a receiver discards a message whose body is too short, and cuts one that is too long. \
     Over TCP it loses the start of the next message as well. The length counts octets, not \
     characters, with two for each line ending."

    InvalidXml "invalid-xml" Error "TS 24.379" "F.1"
    "An XML body is not well-formed"
    "The body was captured whole, and an XML parser refuses it, so the receiver learns nothing \
     from it. The usual slips are an element that is not closed, an & that is not escaped, and a \
     prefix with no namespace. None of its values is shown, since any of them could be a token."

    // The fields
    FieldOverrun "field-overrun" Error "TS 24.380" "8.1.3"
    "A field reaches past the end of the message"
    "The field's length is more than what is left of the message. The fields before it are \
     decoded, and the rest is kept as octets. Fields with an ID of 192 or more have two length \
     octets, and all others have one."

    FieldLength "field-length" Error "TS 24.380" "8.1.3"
    "A field has the wrong length"
    "The length does not fit the field's coding. It counts the value with its spare octets, and \
     not the ID, the length itself or the padding. The value is shown if it is still plain; \
     otherwise its octets are kept."

    PaddingNotZero "padding-not-zero" Warning "TS 24.380" "8.1.3"
    "Padding is not zero"
    "Each field is filled to a multiple of four octets with zeros. Receivers should ignore the \
     padding, but some look for a zero to find the end of a text, and the octets may be leftovers \
     from the sender's memory."

    PaddingMissing "padding-missing" Error "TS 24.380" "8.1.3"
    "A field is not padded"
    "The next field starts, or the message ends, where the padding should be. A conforming \
     receiver skips to the next multiple of four octets and misreads all that follows. The rest \
     is decoded as the sender meant it, and the mistake is reported once for each message."

    PaddingInLength "padding-in-length" Warning "TS 24.380" "8.1.3"
    "The length of a text counts zero octets"
    "The length must leave out the padding, and texts have no terminator. A receiver that compares \
     identities octet by octet finds no match. The value is shown without the zeros."

    PaddingExcess "padding-excess" Warning "TS 24.380" "8.1.3"
    "A word of zeros stands where a field should start"
    "Padding is at most three octets. A sender that adds four to a field that needs none produces \
     this. A receiver reads the zeros as field 0 with length 0."

    SpareNotZero "spare-not-zero" Warning "TS 24.380" "8.2.3"
    "Spare or reserved bits are not zero"
    "The sender must clear them, since a later release may give them a meaning. A value in the \
     spare octet often means that an 8-bit number was written as 16 bits."

    ReservedValue "reserved-value" Warning "TS 24.380" "8.2.3"
    "A code has no meaning"
    "The value is not in the table for this field. Floor Deny and Floor Revoke have different \
     tables of causes. A value such as 256 or 512 suggests that the two octets were swapped. \
     A port above 65535 and a Message Type that no message can have are reported here too."

    InvalidText "invalid-text" Warning "TS 24.380" "8.2.3"
    "A text is not UTF-8, or has control characters"
    "Texts are UTF-8 without control characters, and a Participant Type is not empty. Text views \
     show the offending octets as escapes. \
     In JSON, octets that are not UTF-8 become U+FFFD, and the message's hex has the originals."

    InvalidUri "invalid-uri" Warning "TS 24.380" "8.2.3.8"
    "An identity is not a URI"
    "An identity needs a scheme such as sip: or tel:, and that of a session is a SIP URI. Spaces, \
     angle brackets, braces and letters beyond ASCII must be written as % and two hex digits. The \
     anonymous identities that the specification itself spells out are accepted."

    InvalidMikey "invalid-mikey" Warning "TS 24.380" "8.3.3.10"
    "The MIKEY message does not parse to its end"
    "The I_MESSAGE is cut short, has an unknown payload, or goes on after its last payload. The \
     payloads before that place are shown, and the other fields are not affected."

    CountMismatch "count-mismatch" Error "TS 24.380" "8.2.3"
    "A count disagrees with what it counts"
    "A list announces another number of entries than it holds, Floor Taken lists more or fewer \
     SSRCs or locations than granted users, or Queue Size differs from the number of \
     queued participants that follow it."

    DuplicateField "duplicate-field" Warning "TS 24.380" "8.1.3"
    "A field is sent twice"
    "The message has room for one such field, and receivers differ in which they take. The first \
     counts here; in JSON the repeat is under 'other'."

    MissingField "missing-field" Error "TS 24.380" "8.2"
    "A necessary field is absent"
    "The message means nothing without it: Reject Cause in Floor Deny and Floor Revoke, Queue Info \
     in Floor Queue Position Info, Source and Message Type in Floor Ack, the session identity in \
     Connect, Reason Code in Acknowledge, all three fields of Map Group To Bearer and of a queued \
     participant, and TMGI in Bearer Announcement. It is not reported when a broken field may hide \
     the missing one."

    FieldOmitted "field-omitted" Note "TS 24.380" "8.2"
    "A usual field is absent"
    "The procedures normally send this field, such as Duration in Floor Granted or Message \
     Sequence Number in Floor Idle. The coding does not demand it, and real servers leave it out."

    UnknownField "unknown-field" Note "TS 24.380" "8.1.4"
    "The field ID is not known"
    "The field may come from a later release or be the vendor's own. Receivers skip it by its \
     length. Its octets are kept, and shown as text too when they are printable."

    UnexpectedField "unexpected-field" Note "TS 24.380" "8.1.4"
    "The message does not list this field"
    "The field is known, but is not in the table of this message. Receivers ignore it. It is \
     decoded all the same."

    LegacyEncoding "legacy-encoding" Note "TS 24.380" "8.1.3"
    "An older or contested coding"
    "The sender follows an early Release 13 text, a draft, or a figure that contradicts the text \
     around it. It is no fault, but a receiver built on another reading will disagree, so look \
     here first when two products do not understand each other. Reported once for each message."
}
