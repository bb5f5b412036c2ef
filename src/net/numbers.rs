//! The numbers by which one layer names the next.

// Link types
pub(super) const ETHERNET: u16 = 1;
pub(super) const LINUX_COOKED: u16 = 113;
pub(super) const LINUX_COOKED_2: u16 = 276;
pub(super) const RAW: u16 = 101;
pub(super) const WIFI: u16 = 105;

// EtherTypes
pub(super) const IPV4: u16 = 0x0800;
pub(super) const IPV6: u16 = 0x86dd;
pub(super) const VLAN: u16 = 0x8100;
pub(super) const MPLS: u16 = 0x8847;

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
