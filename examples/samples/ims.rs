//! SIP as it is in an IMS, where From and To do not hold the MCPTT ID.

use std::net::SocketAddr;

const SERVICE: &str = "sip:mcptt@example.org";
const INFO: &str = "application/vnd.3gpp.mcptt-info+xml";

/// A client's request to the server, and what its responses repeat of it.
pub struct Request {
    pub method: &'static str,
    pub identity: &'static str,
    pub call_id: String,
    pub sequence: u32,
}

/// A content type and its content.
pub type Body = (&'static str, Vec<u8>);

impl Request {
    pub fn send(&self, headers: &str, bodies: &[Body]) -> Vec<u8> {
        let service = "P-Preferred-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt\r\n";
        let start = format!("{} {SERVICE} SIP/2.0", self.method);
        let in_dialog = matches!(self.method, "ACK" | "BYE");
        self.message(&start, in_dialog, &[service, headers].concat(), bodies)
    }

    pub fn answer(&self, status: &str, headers: &str, bodies: &[Body]) -> Vec<u8> {
        self.message(&format!("SIP/2.0 {status}"), true, headers, bodies)
    }

    fn message(&self, start: &str, has_tag: bool, headers: &str, bodies: &[Body]) -> Vec<u8> {
        let Self { method, identity, call_id, sequence } = self;
        let tag = if has_tag { ";tag=2" } else { "" };
        let (kind, body) = match bodies {
            [] => (String::new(), Vec::new()),
            [(kind, only)] => (format!("Content-Type: {kind}\r\n"), only.clone()),
            _ => ("Content-Type: multipart/mixed;boundary=part\r\n".into(), multipart(bodies)),
        };
        let head = format!(
            "{start}\r\nVia: SIP/2.0/UDP example.org;branch=z9hG4bK-{call_id}-{sequence}\r\n\
             From: <{identity}>;tag=1\r\nTo: <{SERVICE}>{tag}\r\nCall-ID: {call_id}\r\n\
             CSeq: {sequence} {method}\r\n{headers}{kind}Content-Length: {}\r\n\r\n",
            body.len()
        );
        [head.into_bytes(), body].concat()
    }
}

fn multipart(bodies: &[Body]) -> Vec<u8> {
    let mut octets = Vec::new();
    for (kind, body) in bodies {
        octets.extend(format!("--part\r\nContent-Type: {kind}\r\n\r\n").bytes());
        octets.extend(body);
        octets.extend(b"\r\n");
    }
    octets.extend(b"--part--\r\n");
    octets
}

/// The audio port is two below the control port.
pub fn sdp(control: SocketAddr, fmtp: &str) -> Body {
    let (host, port) = (control.ip(), control.port());
    let text = format!(
        "v=0\r\no=- 1 1 IN IP4 {host}\r\ns=-\r\nc=IN IP4 {host}\r\nt=0 0\r\n\
         m=audio {} RTP/AVP 96\r\na=rtpmap:96 AMR-WB/16000\r\n\
         m=application {port} udp MCPTT\r\na=fmtp:MCPTT {fmtp}\r\n",
        port - 2
    );
    ("application/sdp", text.into())
}

/// `uris` are the names of elements, less `mcptt-`, and their values.
pub fn info(session_type: Option<&str>, uris: &[(&str, &str)]) -> Body {
    let mut text = r#"<mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>"#.to_owned();
    if let Some(kind) = session_type {
        text += &format!("<session-type>{kind}</session-type>");
    }
    for (name, uri) in uris {
        text +=
            &format!(r#"<mcptt-{name} type="Normal"><mcpttURI>{uri}</mcpttURI></mcptt-{name}>"#);
    }
    (INFO, (text + "</mcptt-Params></mcpttinfo>").into())
}

/// The groups that a user wants to be affiliated to.
pub fn affiliation(user: &str, group: &str) -> Body {
    let text = format!(
        "<presence xmlns=\"urn:ietf:params:xml:ns:pidf\" \
         xmlns:m=\"urn:3gpp:ns:mcpttPresInfo:1.0\" entity=\"{user}\"><tuple id=\"radio\"><status>\
         <m:affiliation group=\"{group}\"/></status></tuple></presence>"
    );
    ("application/pidf+xml", text.into())
}

/// An mcdata-info with these URIs, named less `mcdata-`, and a part for each MCData message.
pub fn data_bodies(uris: &[(&str, &str)], messages: &[Vec<u8>]) -> Vec<Body> {
    let mut text = r#"<mcdatainfo xmlns="urn:3gpp:ns:mcdataInfo:1.0"><mcdata-Params>"#.to_owned();
    if messages[0][0] == 1 {
        text += "<request-type>group-sds</request-type>";
    }
    for (name, uri) in uris {
        text += &format!(
            r#"<mcdata-{name} type="Normal"><mcdataURI>{uri}</mcdataURI></mcdata-{name}>"#
        );
    }
    let info =
        ("application/vnd.3gpp.mcdata-info+xml", (text + "</mcdata-Params></mcdatainfo>").into());
    let part = |message: &Vec<u8>| match message[0] {
        3 => ("application/vnd.3gpp.mcdata-payload", message.clone()),
        _ => ("application/vnd.3gpp.mcdata-signalling", message.clone()),
    };
    [info].into_iter().chain(messages.iter().map(part)).collect()
}

/// A MESSAGE from or to the client with this identity, and the response that accepts it.
pub fn data_message(
    call_id: &str,
    identity: &str,
    is_upward: bool,
    bodies: &[Body],
) -> (Vec<u8>, Vec<u8>) {
    const SERVER: &str = "sip:mcdata@example.org";
    let (from, to, service, status) = match is_upward {
        true => (identity, SERVER, "P-Preferred-Service", "202 Accepted"),
        false => (SERVER, identity, "P-Asserted-Service", "200 OK"),
    };
    let common = format!(
        "Via: SIP/2.0/UDP example.org;branch=z9hG4bK-{call_id}\r\nCall-ID: {call_id}\r\n\
         CSeq: 1 MESSAGE\r\nFrom: <{from}>;tag=1\r\nTo: <{to}>"
    );
    let body = multipart(bodies);
    let head = format!(
        "MESSAGE {to} SIP/2.0\r\n{common}\r\n{service}: urn:urn-7:3gpp-service.ims.icsi.mcdata.sds\r\n\
         Content-Type: multipart/mixed;boundary=part\r\nContent-Length: {}\r\n\r\n",
        body.len()
    );
    let response = format!("SIP/2.0 {status}\r\n{common};tag=2\r\nContent-Length: 0\r\n\r\n");
    ([head.into_bytes(), body].concat(), response.into())
}
