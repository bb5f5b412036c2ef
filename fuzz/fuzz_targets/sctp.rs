#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| mcptt_dissect::fuzzing::streams::sctp(input));
