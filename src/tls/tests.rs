use super::hello::{ServerHello, TLS_1_2};
use super::key_log::Role;
use super::protection::Protection;
use super::schedule::{expand_label, prf};
use super::suite::Suite;
use crate::ciphers::Hash;
use crate::wire::octets;

/// The server's keys for the handshake.
#[test]
fn traffic_keys_of_rfc_8448_3() {
    let secret = octets("b67b7d690cc16c4e75e54213cb2d37b4e9c912bcded9105d42befd59d391ad38");
    let expand =
        |label, size| hex::encode(expand_label(Hash::Sha256, &secret, label, size).unwrap());
    assert_eq!(expand("key", 16), "3fce516009c21727d0f2e4e86ee403bc");
    assert_eq!(expand("iv", 12), "5d313eb2671276ee13000b30");
}

/// The start of the vectors that were posted to the IETF's TLS list.
#[test]
fn the_prf_of_tls_1_2() {
    let output = |hash, secret, seed| {
        hex::encode(prf(hash, &octets(secret), &[b"test label", &octets(seed)[..]].concat(), 52))
    };
    assert_eq!(
        output(
            Hash::Sha256,
            "9bbe436ba940f017b17652849a71db35",
            "a0ba9f936cda311827a6f796ffd5198c"
        ),
        "e3f229ba727be17b8d122620557cd453c2aab21d07c3d495329b52d4e61edb5a\
         6b301791e90d35c9c9a46b4e14baf9af0fa022f7"
    );
    assert_eq!(
        output(
            Hash::Sha384,
            "b80b733d6ceefcdc71566ea48e5567df",
            "cd665cf6a8447dd6ff8b27555edb7465"
        ),
        "7b0c18e9ced410ed1804f2cfa34a336a1c14dffb4900bb5fd7942107e81c83cd\
         e9ca0faa60be9fe34f82b1233c9146a0e534cb40"
    );
}

/// The server's first record after Finished, as OpenSSL wrote it for the text `pong`.
struct Vector {
    suite: u16,
    encrypts_then_macs: bool,
    /// The client's, then the server's.
    randoms: &'static str,
    master: &'static str,
    record: &'static str,
}

const VECTORS: [Vector; 4] = [
    Vector {
        suite: 0xc030,
        encrypts_then_macs: false,
        randoms: "99e192b3f4262c424a00bdca70e53f415378f9e888eeb2c2a983654ad10b0324\
                  43773c696c52242094458e25a448d0912f8d5eb375b55fddf82ea0eaf7916f90",
        master: "9f1a97f3cca25a4f9d461d6c851af719ab5fb32d00e21fcbfd4bfbcd313becda\
                 d4b1420ee396ae43907005a189a74ffc",
        record: "170303001c9585127f7488df009ce6e4ecc1fe3c41d779a0d0adf7ba713c813d\
                 db",
    },
    Vector {
        suite: 0xcca8,
        encrypts_then_macs: false,
        randoms: "29cc1146c1ce6c6da73866b1809f0750281a6bafc9f942d7409b4941767cb2cb\
                  c4d3def95487a2300318920bfed608cc05e2b4f1a4bc6025b84e654f775c7213",
        master: "f38001d728d5ea9cce9716548df1cc1fad96f5d010213238598904a2644bad3e\
                 369093c15ae7019c537feca7bb98ad01",
        record: "1703030014341340d277e62def2161339af90d54fb83a96d8b",
    },
    Vector {
        suite: 0x002f,
        encrypts_then_macs: false,
        randoms: "85c8623425c6f654aba78a51602a4ba370fcc167d02adf8ce795e43d207f9cfd\
                  9297781c73538d81b240a1c9ec232318f6c9ab5424d13f505a5a0b851f7d1696",
        master: "2cee6ec8b2eb32f710ac7f82593a83a206948e75387aa347e69501eba67a0c1d\
                 c2bfdc50e0693c4c7f5154ee926cd19f",
        record: "1703030030fbb5c7150ee2ea4f8ec1681296d244ce0c8229bfda1a7e7b4c7edb\
                 7e901a28c6b87c104418d3a653902ea1a44610fbd4",
    },
    Vector {
        suite: 0xc028,
        encrypts_then_macs: true,
        randoms: "15c0336849dd9ed780e68bef543d06d9b5356340c1a83ede42d0d5cc2b31c182\
                  c81cecdc681bcae6a248c94c1d059d22078ca1cd2638d228cee74710eced7869",
        master: "87279491a0cca5f3741b957aed19c6957c4324ef3ce31177045af0447e8eeab5\
                 244f7bf4ac8a9570755c3b64dd9e6183",
        record: "170303005001947a552594be345f2ef2d9f3ad5b4378cbf823eb4332232547ae\
                 1370d0da08f7887bc80c43457d03280b59db866397eea6fccec2458ac389eae8\
                 8411af7050a86a94e98d1851a9126f65737999490b",
    },
];

#[test]
fn a_record_of_tls_1_2_opens_only_whole_and_with_its_number() {
    for Vector { suite, encrypts_then_macs, randoms, master, record } in VECTORS {
        let (randoms, mut record) = (octets(randoms), octets(record));
        let &[client_random, random] = randoms.as_chunks().0 else { panic!("two randoms") };
        let hello = ServerHello { random, version: TLS_1_2, suite, encrypts_then_macs };
        let suite = Suite::of(TLS_1_2, suite).unwrap();
        let keys = Protection::of_master_secret(
            suite,
            &octets(master),
            client_random,
            hello,
            Role::Server,
        )
        .unwrap();
        assert_eq!(keys.open(1, &record).unwrap().data, b"pong");
        assert!(keys.open(2, &record).is_none());
        assert!((0..record.len()).all(|size| keys.open(1, &record[..size]).is_none()));
        record[5] ^= 1;
        assert!(keys.open(1, &record).is_none());
    }
}
