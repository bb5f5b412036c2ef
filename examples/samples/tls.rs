//! Both ends of a TLS 1.3 connection with AES-128-GCM. Of the handshake it has only the hellos and
//! filler for Finished, and its secrets are made up.

use std::net::SocketAddr;

use aes_gcm::Aes128Gcm;
use aes_gcm::aead::{Aead, KeyInit, Payload};
use hkdf::Hkdf;
use sha2::Sha256;

use crate::wire::{be16, octets, tcp};

pub const CLIENT: usize = 0;
pub const SERVER: usize = 1;
const HANDSHAKE: u8 = 22;
const APPLICATION_DATA: u8 = 23;
const CLIENT_RANDOM: [u8; 32] = [0xc1; 32];
const HANDSHAKE_SECRETS: [[u8; 32]; 2] = [[1; 32], [2; 32]];
const TRAFFIC_SECRETS: [[u8; 32]; 2] = [[3; 32], [4; 32]];

pub fn key_log() -> String {
    let random = hex::encode(CLIENT_RANDOM);
    let lines = |label, secrets: [[u8; 32]; 2]| {
        let [client, server] = secrets.map(hex::encode);
        format!("CLIENT_{label} {random} {client}\nSERVER_{label} {random} {server}\n")
    };
    let handshake = lines("HANDSHAKE_TRAFFIC_SECRET", HANDSHAKE_SECRETS);
    handshake + &lines("TRAFFIC_SECRET_0", TRAFFIC_SECRETS)
}

/// Each method gives IP packets. Each array has the client's value first.
pub struct Connection {
    ends: [SocketAddr; 2],
    sequences: [u32; 2],
    secrets: [[u8; 32]; 2],
    numbers: [u64; 2],
}

impl Connection {
    /// With the four packets of its handshake.
    pub fn open(client: SocketAddr, server: SocketAddr) -> (Self, Vec<Vec<u8>>) {
        let ends = [client, server];
        let mut this =
            Self { ends, sequences: [1; 2], secrets: HANDSHAKE_SECRETS, numbers: [0; 2] };
        let hello = |kind, random: [u8; 32], rest| {
            let message = handshake(kind, &[&[3, 3], &random[..], &octets(rest)].concat());
            [&[HANDSHAKE, 3, 3], &be16(message.len())[..], &message].concat()
        };
        let finished = handshake(20, &[0; 32]);
        let packets = vec![
            this.packet(CLIENT, &hello(1, CLIENT_RANDOM, "00 00021301 0100 0007 002b0003020304")),
            this.packet(SERVER, &hello(2, [0x5e; 32], "00 1301 00 0006 002b00020304")),
            this.record(SERVER, HANDSHAKE, &finished),
            this.record(CLIENT, HANDSHAKE, &finished),
        ];
        (Self { secrets: TRAFFIC_SECRETS, numbers: [0; 2], ..this }, packets)
    }

    pub fn send(&mut self, side: usize, data: &[u8]) -> Vec<u8> {
        self.record(side, APPLICATION_DATA, data)
    }

    #[allow(dead_code, reason = "only the tests use it")]
    pub fn update_key(&mut self, side: usize) -> Vec<u8> {
        let packet = self.record(side, HANDSHAKE, &handshake(24, &[0]));
        (self.secrets[side], self.numbers[side]) = (expand(self.secrets[side], "traffic upd"), 0);
        packet
    }

    fn record(&mut self, side: usize, content_type: u8, data: &[u8]) -> Vec<u8> {
        let header = [&[APPLICATION_DATA, 3, 3], &be16(data.len() + 17)[..]].concat();
        let mut nonce: [u8; 12] = expand(self.secrets[side], "iv");
        for (octet, other) in nonce[4..].iter_mut().zip(self.numbers[side].to_be_bytes()) {
            *octet ^= other;
        }
        self.numbers[side] += 1;
        let cipher = Aes128Gcm::new(&expand::<16>(self.secrets[side], "key").into());
        let payload = Payload { msg: &[data, &[content_type]].concat(), aad: &header };
        let sealed = cipher.encrypt(&nonce.into(), payload).unwrap();
        self.packet(side, &[header, sealed].concat())
    }

    fn packet(&mut self, side: usize, payload: &[u8]) -> Vec<u8> {
        let packet = tcp(self.ends[side], self.ends[1 - side], self.sequences[side], payload);
        self.sequences[side] += payload.len() as u32;
        packet
    }
}

fn handshake(kind: u8, body: &[u8]) -> Vec<u8> {
    [&[kind, 0], &be16(body.len())[..], body].concat()
}

fn expand<const N: usize>(secret: [u8; 32], label: &str) -> [u8; N] {
    let info = [&[0, N as u8, 6 + label.len() as u8][..], b"tls13 ", label.as_bytes(), &[0]];
    let mut output = [0; N];
    Hkdf::<Sha256>::from_prk(&secret).unwrap().expand(&info.concat(), &mut output).unwrap();
    output
}
