//! The numbers by which one layer names the next.

// Link types
pub(super) const NULL: u16 = 0;
pub(super) const ETHERNET: u16 = 1;
pub(super) const PPP: u16 = 9;
pub(super) const PPP_HDLC: u16 = 50;
pub(super) const PPP_ETHER: u16 = 51;
pub(super) const RAW: u16 = 101;
pub(super) const CISCO_HDLC: u16 = 104;
pub(super) const WIFI: u16 = 105;
pub(super) const LOOP: u16 = 108;
pub(super) const LINUX_COOKED: u16 = 113;
pub(super) const RADIOTAP: u16 = 127;
/// For private use. macOS writes PKTAP under it.
pub(super) const USER_2: u16 = 149;
pub(super) const RAW_IPV4: u16 = 228;
pub(super) const RAW_IPV6: u16 = 229;
pub(super) const NFLOG: u16 = 239;
pub(super) const UPPER_PDU: u16 = 252;
pub(super) const PKTAP: u16 = 258;
pub(super) const LINUX_COOKED_2: u16 = 276;

// EtherTypes
/// Up to this, the number is the length of an 802.3 frame.
pub(super) const LONGEST_802_3: u16 = 1500;
pub(super) const IPV4: u16 = 0x0800;
pub(super) const ERSPAN_3: u16 = 0x22eb;
pub(super) const BRIDGED_ETHERNET: u16 = 0x6558;
pub(super) const VLAN: u16 = 0x8100;
pub(super) const IPV6: u16 = 0x86dd;
pub(super) const PPP_IN_GRE: u16 = 0x880b;
pub(super) const MPLS: u16 = 0x8847;
pub(super) const MPLS_MULTICAST: u16 = 0x8848;
pub(super) const PPPOE_SESSION: u16 = 0x8864;
pub(super) const SERVICE_VLAN: u16 = 0x88a8;
pub(super) const ERSPAN_1_OR_2: u16 = 0x88be;
pub(super) const MACSEC: u16 = 0x88e5;
pub(super) const BACKBONE_BRIDGING: u16 = 0x88e7;
pub(super) const VN_TAG: u16 = 0x8926;
/// Vendors had these before the service VLAN got a number.
pub(super) const OUTER_VLAN_1: u16 = 0x9100;
pub(super) const OUTER_VLAN_2: u16 = 0x9200;

// IP protocols
pub(super) const HOP_BY_HOP: u8 = 0;
pub(super) const ICMP: u8 = 1;
pub(super) const IPV4_IN_IP: u8 = 4;
pub(super) const TCP: u8 = 6;
pub(super) const UDP: u8 = 17;
pub(super) const IPV6_IN_IP: u8 = 41;
pub(super) const ROUTING: u8 = 43;
pub(super) const FRAGMENT: u8 = 44;
pub(super) const GRE: u8 = 47;
pub(super) const ESP: u8 = 50;
pub(super) const AUTHENTICATION: u8 = 51;
pub(super) const ICMP_V6: u8 = 58;
pub(super) const DESTINATION_OPTIONS: u8 = 60;
pub(super) const SCTP: u8 = 132;
