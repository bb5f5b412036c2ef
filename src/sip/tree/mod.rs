//! A SIP message as a tree, like any other message.
