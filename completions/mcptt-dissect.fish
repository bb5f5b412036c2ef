# Print an optspec for argparse to handle cmd's options that are independent of any subcommand.
function __fish_mcptt_dissect_global_optspecs
    string join \n V/tree x/dump sip json csv t/time= merge hex keys= redact n H/hosts-file= Y/display-filter= message= protocol= host= port= ssrc= user= frames= flagged T= e= E= allow= c/count= r/read-file= color= version h/help
end

function __fish_mcptt_dissect_needs_command
    # Figure out if the current invocation already has a command.
    set -l cmd (commandline -opc)
    set -e cmd[1]
    argparse -s (__fish_mcptt_dissect_global_optspecs) -- $cmd 2>/dev/null
    or return
    if set -q argv[1]
        # Also print the command, so this can be used to figure out what it is.
        echo $argv[1]
        return 1
    end
    return 0
end

function __fish_mcptt_dissect_using_subcommand
    set -l cmd (__fish_mcptt_dissect_needs_command)
    test -z "$cmd"
    and return 1
    contains -- $cmd[1] $argv
end

complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -s t -l time -d 'How to show times [default: relative; utc in the tree]' -r -f -a "relative\t'Seconds since the file\'s first frame'
delta\t'Seconds since the message shown before'
utc\t'Date and time in UTC'
local\t'Date and time in the local zone'"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -l keys -d 'Decrypt with the keys in this file; may be repeated' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -s H -l hosts-file -d 'Show the names in this hosts file in place of addresses' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -s Y -l display-filter -d 'Messages that match this display filter, as in Wireshark; \'explain --names\' lists the names' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -l message -d 'Messages with this name, such as floor-granted or just granted' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -l protocol -d 'Messages of this protocol, such as MCPT, MCData, SRTCP, SIP, or mcvideo for MCV0 to MCV5' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -l host -d 'Messages from or to this IP address, network such as 10.1.0.0/16, or name from -H' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -l port -d 'Messages from or to this port, or a range such as 6000-6099' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -l ssrc -d 'Messages with this SSRC in the header or a field, in decimal or as 0x…' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -l user -d 'Messages with this text in a user\'s identity or alias' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -l frames -d 'Messages in these frames, such as 10-20,31 or 500-' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -s T -d 'Write the values that -e names, separated by tabs, as tshark does' -r -f -a "fields\t''"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -s e -d 'A column for -T fields or --csv; \'explain --names\' lists the names' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -s E -d 'How to write columns: header, separator, quote, occurrence, aggregator or bom, as in tshark' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -l allow -d 'Ignore findings with this code; \'explain\' lists the codes' -r -f -a "bad-version\t''
padding-bit-set\t''
length-overrun\t''
length-too-short\t''
trailing-bytes\t''
compound-packet\t''
ack-bit-not-allowed\t''
wrong-name\t''
ns3-encoding\t''
unknown-subtype\t''
capture-truncated\t''
udp-length\t''
encrypted\t''
authentication-failed\t''
sip-length\t''
invalid-xml\t''
field-overrun\t''
field-length\t''
padding-not-zero\t''
padding-missing\t''
padding-in-length\t''
padding-excess\t''
spare-not-zero\t''
reserved-value\t''
invalid-text\t''
invalid-uri\t''
invalid-mikey\t''
count-mismatch\t''
duplicate-field\t''
missing-field\t''
field-omitted\t''
unknown-field\t''
unexpected-field\t''
legacy-encoding\t''
ack-missing\t''
request-unanswered\t''
release-unanswered\t''
slow-access\t''
early-revoke\t''
burst-overrun\t''
media-without-floor\t''
media-not-forwarded\t''
speech-format\t''
floor-conflict\t''
idle-while-held\t''
deny-while-idle\t''
taken-missing\t''
taken-mismatch\t''
sequence-stuck\t''
queue-forgotten\t''
queue-order\t''
grant-unrequested\t''
against-sdp\t''
indicator-mismatch\t''
unreachable\t''
call-refused\t''
notification-missing\t''
wrong-direction\t''
repeated\t''"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -s c -l count -d 'Stop after N frames of each input, as in tshark' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -s r -l read-file -d 'Read FILE, as in tshark; naming it without -r does the same' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -l color -d 'When to use colour; auto honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -s V -l tree -d 'Show every field as a tree'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -s x -l dump -d 'Show a hex dump of each message'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -l sip -d 'List every SIP message too; a filter or a column with a name of SIP implies it'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -l json -d 'Write JSON Lines, one record for each message'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -l csv -d 'Write CSV with a header; -e chooses the columns'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -l merge -d 'Read the files as one capture, in order of time: rotated files, or several taps'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -l hex -d 'Read a paste, from FILE or the argument itself: hex, base64, a dump or lines of a log'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -l redact -d 'Replace identities and addresses with pseudonyms; mask locations, text and keys'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -s n -d 'Does nothing, since names are never looked up; tshark\'s commands often have it'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -l flagged -d 'Messages with an error or a warning'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -l version -d 'Print version'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -a "check" -d 'Show the findings, grouped by the party at fault; exit 1 on an error or a warning'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -a "view" -d 'Browse the messages, their fields and their octets in the terminal'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -a "summary" -d 'Count the messages and skipped frames, and report loss, duplicates and clock problems'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -a "calls" -d 'Show who talked, who waited how long for the floor, and who was sent the speech'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -a "sip" -d 'List the SIP transactions: who asked for what, and how it ended'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -a "flow" -d 'Draw each call as a ladder diagram of floor control, SIP and speech'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -a "data" -d 'List MCData\'s short messages and files: who received each, and who read it'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -a "speech" -d 'Write each talk burst to a file that can be played'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -a "kpi" -d 'Measure access, transit and late entry times against the KPIs of TS 22.179'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -a "report" -d 'Write a bug report as HTML or Markdown'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -a "extract" -d 'Write the frames of the selected messages as pcapng, with findings as comments'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -a "explain" -d 'Explain a finding, a field or a message; with no NAME, list all findings'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -a "completions" -d 'Print the completion script for a shell'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_needs_command" -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand check" -l call -d 'Only this call, as \'calls\' numbers them; may be given once' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand check" -l keys -d 'Decrypt with the keys in this file; may be repeated' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand check" -s H -l hosts-file -d 'Show the names in this hosts file in place of addresses' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand check" -s Y -l display-filter -d 'Messages that match this display filter, as in Wireshark; \'explain --names\' lists the names' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand check" -l message -d 'Messages with this name, such as floor-granted or just granted' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand check" -l protocol -d 'Messages of this protocol, such as MCPT, MCData, SRTCP, SIP, or mcvideo for MCV0 to MCV5' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand check" -l host -d 'Messages from or to this IP address, network such as 10.1.0.0/16, or name from -H' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand check" -l port -d 'Messages from or to this port, or a range such as 6000-6099' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand check" -l ssrc -d 'Messages with this SSRC in the header or a field, in decimal or as 0x…' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand check" -l user -d 'Messages with this text in a user\'s identity or alias' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand check" -l frames -d 'Messages in these frames, such as 10-20,31 or 500-' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand check" -l allow -d 'Ignore findings with this code; \'explain\' lists the codes' -r -f -a "bad-version\t''
padding-bit-set\t''
length-overrun\t''
length-too-short\t''
trailing-bytes\t''
compound-packet\t''
ack-bit-not-allowed\t''
wrong-name\t''
ns3-encoding\t''
unknown-subtype\t''
capture-truncated\t''
udp-length\t''
encrypted\t''
authentication-failed\t''
sip-length\t''
invalid-xml\t''
field-overrun\t''
field-length\t''
padding-not-zero\t''
padding-missing\t''
padding-in-length\t''
padding-excess\t''
spare-not-zero\t''
reserved-value\t''
invalid-text\t''
invalid-uri\t''
invalid-mikey\t''
count-mismatch\t''
duplicate-field\t''
missing-field\t''
field-omitted\t''
unknown-field\t''
unexpected-field\t''
legacy-encoding\t''
ack-missing\t''
request-unanswered\t''
release-unanswered\t''
slow-access\t''
early-revoke\t''
burst-overrun\t''
media-without-floor\t''
media-not-forwarded\t''
speech-format\t''
floor-conflict\t''
idle-while-held\t''
deny-while-idle\t''
taken-missing\t''
taken-mismatch\t''
sequence-stuck\t''
queue-forgotten\t''
queue-order\t''
grant-unrequested\t''
against-sdp\t''
indicator-mismatch\t''
unreachable\t''
call-refused\t''
notification-missing\t''
wrong-direction\t''
repeated\t''"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand check" -l max-access -d 'Report slow-access if a Floor Request is granted after more than MS milliseconds' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand check" -s c -l count -d 'Stop after N frames of each input, as in tshark' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand check" -s r -l read-file -d 'Read FILE, as in tshark; naming it without -r does the same' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand check" -l color -d 'When to use colour; auto honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand check" -l json -d 'Write JSON Lines, one record for each finding'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand check" -l csv -d 'Write CSV, one row for each finding'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand check" -l strict -d 'Also exit 1 if no message was checked, a skipped frame may hide one, or one stayed encrypted'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand check" -l merge -d 'Read the files as one capture, in order of time: rotated files, or several taps'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand check" -l hex -d 'Read a paste, from FILE or the argument itself: hex, base64, a dump or lines of a log'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand check" -l redact -d 'Replace identities and addresses with pseudonyms; mask locations, text and keys'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand check" -s n -d 'Does nothing, since names are never looked up; tshark\'s commands often have it'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand check" -l flagged -d 'Messages with an error or a warning'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand check" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand view" -s t -l time -d 'How to show times' -r -f -a "relative\t'Seconds since the file\'s first frame'
delta\t'Seconds since the message shown before'
utc\t'Date and time in UTC'
local\t'Date and time in the local zone'"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand view" -l call -d 'Only this call, as \'calls\' numbers them; may be given once' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand view" -l keys -d 'Decrypt with the keys in this file; may be repeated' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand view" -s H -l hosts-file -d 'Show the names in this hosts file in place of addresses' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand view" -s Y -l display-filter -d 'Messages that match this display filter, as in Wireshark; \'explain --names\' lists the names' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand view" -l message -d 'Messages with this name, such as floor-granted or just granted' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand view" -l protocol -d 'Messages of this protocol, such as MCPT, MCData, SRTCP, SIP, or mcvideo for MCV0 to MCV5' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand view" -l host -d 'Messages from or to this IP address, network such as 10.1.0.0/16, or name from -H' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand view" -l port -d 'Messages from or to this port, or a range such as 6000-6099' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand view" -l ssrc -d 'Messages with this SSRC in the header or a field, in decimal or as 0x…' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand view" -l user -d 'Messages with this text in a user\'s identity or alias' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand view" -l frames -d 'Messages in these frames, such as 10-20,31 or 500-' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand view" -l allow -d 'Ignore findings with this code; \'explain\' lists the codes' -r -f -a "bad-version\t''
padding-bit-set\t''
length-overrun\t''
length-too-short\t''
trailing-bytes\t''
compound-packet\t''
ack-bit-not-allowed\t''
wrong-name\t''
ns3-encoding\t''
unknown-subtype\t''
capture-truncated\t''
udp-length\t''
encrypted\t''
authentication-failed\t''
sip-length\t''
invalid-xml\t''
field-overrun\t''
field-length\t''
padding-not-zero\t''
padding-missing\t''
padding-in-length\t''
padding-excess\t''
spare-not-zero\t''
reserved-value\t''
invalid-text\t''
invalid-uri\t''
invalid-mikey\t''
count-mismatch\t''
duplicate-field\t''
missing-field\t''
field-omitted\t''
unknown-field\t''
unexpected-field\t''
legacy-encoding\t''
ack-missing\t''
request-unanswered\t''
release-unanswered\t''
slow-access\t''
early-revoke\t''
burst-overrun\t''
media-without-floor\t''
media-not-forwarded\t''
speech-format\t''
floor-conflict\t''
idle-while-held\t''
deny-while-idle\t''
taken-missing\t''
taken-mismatch\t''
sequence-stuck\t''
queue-forgotten\t''
queue-order\t''
grant-unrequested\t''
against-sdp\t''
indicator-mismatch\t''
unreachable\t''
call-refused\t''
notification-missing\t''
wrong-direction\t''
repeated\t''"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand view" -l max-access -d 'Report slow-access if a Floor Request is granted after more than MS milliseconds' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand view" -s c -l count -d 'Stop after N frames of each input, as in tshark' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand view" -s r -l read-file -d 'Read FILE, as in tshark; naming it without -r does the same' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand view" -l color -d 'When to use colour; auto honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand view" -l merge -d 'Read the files as one capture, in order of time: rotated files, or several taps'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand view" -l hex -d 'Read a paste, from FILE or the argument itself: hex, base64, a dump or lines of a log'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand view" -l redact -d 'Replace identities and addresses with pseudonyms; mask locations, text and keys'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand view" -s n -d 'Does nothing, since names are never looked up; tshark\'s commands often have it'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand view" -l flagged -d 'Messages with an error or a warning'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand view" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand summary" -l keys -d 'Decrypt with the keys in this file; may be repeated' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand summary" -s H -l hosts-file -d 'Show the names in this hosts file in place of addresses' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand summary" -s Y -l display-filter -d 'Messages that match this display filter, as in Wireshark; \'explain --names\' lists the names' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand summary" -l message -d 'Messages with this name, such as floor-granted or just granted' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand summary" -l protocol -d 'Messages of this protocol, such as MCPT, MCData, SRTCP, SIP, or mcvideo for MCV0 to MCV5' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand summary" -l host -d 'Messages from or to this IP address, network such as 10.1.0.0/16, or name from -H' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand summary" -l port -d 'Messages from or to this port, or a range such as 6000-6099' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand summary" -l ssrc -d 'Messages with this SSRC in the header or a field, in decimal or as 0x…' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand summary" -l user -d 'Messages with this text in a user\'s identity or alias' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand summary" -l frames -d 'Messages in these frames, such as 10-20,31 or 500-' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand summary" -l allow -d 'Ignore findings with this code; \'explain\' lists the codes' -r -f -a "bad-version\t''
padding-bit-set\t''
length-overrun\t''
length-too-short\t''
trailing-bytes\t''
compound-packet\t''
ack-bit-not-allowed\t''
wrong-name\t''
ns3-encoding\t''
unknown-subtype\t''
capture-truncated\t''
udp-length\t''
encrypted\t''
authentication-failed\t''
sip-length\t''
invalid-xml\t''
field-overrun\t''
field-length\t''
padding-not-zero\t''
padding-missing\t''
padding-in-length\t''
padding-excess\t''
spare-not-zero\t''
reserved-value\t''
invalid-text\t''
invalid-uri\t''
invalid-mikey\t''
count-mismatch\t''
duplicate-field\t''
missing-field\t''
field-omitted\t''
unknown-field\t''
unexpected-field\t''
legacy-encoding\t''
ack-missing\t''
request-unanswered\t''
release-unanswered\t''
slow-access\t''
early-revoke\t''
burst-overrun\t''
media-without-floor\t''
media-not-forwarded\t''
speech-format\t''
floor-conflict\t''
idle-while-held\t''
deny-while-idle\t''
taken-missing\t''
taken-mismatch\t''
sequence-stuck\t''
queue-forgotten\t''
queue-order\t''
grant-unrequested\t''
against-sdp\t''
indicator-mismatch\t''
unreachable\t''
call-refused\t''
notification-missing\t''
wrong-direction\t''
repeated\t''"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand summary" -s c -l count -d 'Stop after N frames of each input, as in tshark' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand summary" -s r -l read-file -d 'Read FILE, as in tshark; naming it without -r does the same' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand summary" -l color -d 'When to use colour; auto honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand summary" -l json -d 'Write JSON Lines, one record for each file'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand summary" -l merge -d 'Read the files as one capture, in order of time: rotated files, or several taps'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand summary" -l hex -d 'Read a paste, from FILE or the argument itself: hex, base64, a dump or lines of a log'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand summary" -l redact -d 'Replace identities and addresses with pseudonyms; mask locations, text and keys'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand summary" -s n -d 'Does nothing, since names are never looked up; tshark\'s commands often have it'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand summary" -l flagged -d 'Messages with an error or a warning'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand summary" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand calls" -s t -l time -d 'How to show times' -r -f -a "relative\t'Seconds since the file\'s first frame'
delta\t'Seconds since the message shown before'
utc\t'Date and time in UTC'
local\t'Date and time in the local zone'"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand calls" -l kpi-limit -d 'Another limit for KPI N, in milliseconds [default: 1=300,2=1000,3=300,4=350]' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand calls" -l call -d 'Only this call, as \'calls\' numbers them; may be given once' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand calls" -l keys -d 'Decrypt with the keys in this file; may be repeated' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand calls" -s H -l hosts-file -d 'Show the names in this hosts file in place of addresses' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand calls" -s Y -l display-filter -d 'Messages that match this display filter, as in Wireshark; \'explain --names\' lists the names' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand calls" -l message -d 'Messages with this name, such as floor-granted or just granted' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand calls" -l protocol -d 'Messages of this protocol, such as MCPT, MCData, SRTCP, SIP, or mcvideo for MCV0 to MCV5' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand calls" -l host -d 'Messages from or to this IP address, network such as 10.1.0.0/16, or name from -H' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand calls" -l port -d 'Messages from or to this port, or a range such as 6000-6099' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand calls" -l ssrc -d 'Messages with this SSRC in the header or a field, in decimal or as 0x…' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand calls" -l user -d 'Messages with this text in a user\'s identity or alias' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand calls" -l frames -d 'Messages in these frames, such as 10-20,31 or 500-' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand calls" -l allow -d 'Ignore findings with this code; \'explain\' lists the codes' -r -f -a "bad-version\t''
padding-bit-set\t''
length-overrun\t''
length-too-short\t''
trailing-bytes\t''
compound-packet\t''
ack-bit-not-allowed\t''
wrong-name\t''
ns3-encoding\t''
unknown-subtype\t''
capture-truncated\t''
udp-length\t''
encrypted\t''
authentication-failed\t''
sip-length\t''
invalid-xml\t''
field-overrun\t''
field-length\t''
padding-not-zero\t''
padding-missing\t''
padding-in-length\t''
padding-excess\t''
spare-not-zero\t''
reserved-value\t''
invalid-text\t''
invalid-uri\t''
invalid-mikey\t''
count-mismatch\t''
duplicate-field\t''
missing-field\t''
field-omitted\t''
unknown-field\t''
unexpected-field\t''
legacy-encoding\t''
ack-missing\t''
request-unanswered\t''
release-unanswered\t''
slow-access\t''
early-revoke\t''
burst-overrun\t''
media-without-floor\t''
media-not-forwarded\t''
speech-format\t''
floor-conflict\t''
idle-while-held\t''
deny-while-idle\t''
taken-missing\t''
taken-mismatch\t''
sequence-stuck\t''
queue-forgotten\t''
queue-order\t''
grant-unrequested\t''
against-sdp\t''
indicator-mismatch\t''
unreachable\t''
call-refused\t''
notification-missing\t''
wrong-direction\t''
repeated\t''"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand calls" -l max-access -d 'Report slow-access if a Floor Request is granted after more than MS milliseconds' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand calls" -s c -l count -d 'Stop after N frames of each input, as in tshark' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand calls" -s r -l read-file -d 'Read FILE, as in tshark; naming it without -r does the same' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand calls" -l color -d 'When to use colour; auto honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand calls" -l json -d 'Write JSON Lines, one record for each leg (one client\'s control channel)'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand calls" -l csv -d 'Write CSV, one row for each leg'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand calls" -l merge -d 'Read the files as one capture, in order of time: rotated files, or several taps'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand calls" -l redact -d 'Replace identities and addresses with pseudonyms; mask locations, text and keys'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand calls" -s n -d 'Does nothing, since names are never looked up; tshark\'s commands often have it'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand calls" -l flagged -d 'Messages with an error or a warning'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand calls" -l hex -d 'Read a paste, from FILE or the argument itself: hex, base64, a dump or lines of a log'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand calls" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand sip" -s t -l time -d 'How to show times' -r -f -a "relative\t'Seconds since the file\'s first frame'
delta\t'Seconds since the message shown before'
utc\t'Date and time in UTC'
local\t'Date and time in the local zone'"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand sip" -l call -d 'Only this call, as \'calls\' numbers them; may be given once' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand sip" -l keys -d 'Decrypt with the keys in this file; may be repeated' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand sip" -s H -l hosts-file -d 'Show the names in this hosts file in place of addresses' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand sip" -s Y -l display-filter -d 'Messages that match this display filter, as in Wireshark; \'explain --names\' lists the names' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand sip" -l message -d 'Messages with this name, such as floor-granted or just granted' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand sip" -l protocol -d 'Messages of this protocol, such as MCPT, MCData, SRTCP, SIP, or mcvideo for MCV0 to MCV5' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand sip" -l host -d 'Messages from or to this IP address, network such as 10.1.0.0/16, or name from -H' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand sip" -l port -d 'Messages from or to this port, or a range such as 6000-6099' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand sip" -l ssrc -d 'Messages with this SSRC in the header or a field, in decimal or as 0x…' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand sip" -l user -d 'Messages with this text in a user\'s identity or alias' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand sip" -l frames -d 'Messages in these frames, such as 10-20,31 or 500-' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand sip" -l allow -d 'Ignore findings with this code; \'explain\' lists the codes' -r -f -a "bad-version\t''
padding-bit-set\t''
length-overrun\t''
length-too-short\t''
trailing-bytes\t''
compound-packet\t''
ack-bit-not-allowed\t''
wrong-name\t''
ns3-encoding\t''
unknown-subtype\t''
capture-truncated\t''
udp-length\t''
encrypted\t''
authentication-failed\t''
sip-length\t''
invalid-xml\t''
field-overrun\t''
field-length\t''
padding-not-zero\t''
padding-missing\t''
padding-in-length\t''
padding-excess\t''
spare-not-zero\t''
reserved-value\t''
invalid-text\t''
invalid-uri\t''
invalid-mikey\t''
count-mismatch\t''
duplicate-field\t''
missing-field\t''
field-omitted\t''
unknown-field\t''
unexpected-field\t''
legacy-encoding\t''
ack-missing\t''
request-unanswered\t''
release-unanswered\t''
slow-access\t''
early-revoke\t''
burst-overrun\t''
media-without-floor\t''
media-not-forwarded\t''
speech-format\t''
floor-conflict\t''
idle-while-held\t''
deny-while-idle\t''
taken-missing\t''
taken-mismatch\t''
sequence-stuck\t''
queue-forgotten\t''
queue-order\t''
grant-unrequested\t''
against-sdp\t''
indicator-mismatch\t''
unreachable\t''
call-refused\t''
notification-missing\t''
wrong-direction\t''
repeated\t''"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand sip" -l max-access -d 'Report slow-access if a Floor Request is granted after more than MS milliseconds' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand sip" -s c -l count -d 'Stop after N frames of each input, as in tshark' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand sip" -s r -l read-file -d 'Read FILE, as in tshark; naming it without -r does the same' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand sip" -l color -d 'When to use colour; auto honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand sip" -l json -d 'Write JSON Lines, one record for each transaction'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand sip" -l csv -d 'Write CSV, one row for each transaction'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand sip" -l merge -d 'Read the files as one capture, in order of time: rotated files, or several taps'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand sip" -l redact -d 'Replace identities and addresses with pseudonyms; mask locations, text and keys'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand sip" -s n -d 'Does nothing, since names are never looked up; tshark\'s commands often have it'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand sip" -l flagged -d 'Messages with an error or a warning'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand sip" -l hex -d 'Read a paste, from FILE or the argument itself: hex, base64, a dump or lines of a log'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand sip" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand flow" -s t -l time -d 'How to show times' -r -f -a "relative\t'Seconds since the file\'s first frame'
delta\t'Seconds since the message shown before'
utc\t'Date and time in UTC'
local\t'Date and time in the local zone'"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand flow" -l call -d 'Only this call, as \'calls\' numbers them; may be given once' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand flow" -l keys -d 'Decrypt with the keys in this file; may be repeated' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand flow" -s H -l hosts-file -d 'Show the names in this hosts file in place of addresses' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand flow" -s Y -l display-filter -d 'Messages that match this display filter, as in Wireshark; \'explain --names\' lists the names' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand flow" -l message -d 'Messages with this name, such as floor-granted or just granted' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand flow" -l protocol -d 'Messages of this protocol, such as MCPT, MCData, SRTCP, SIP, or mcvideo for MCV0 to MCV5' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand flow" -l host -d 'Messages from or to this IP address, network such as 10.1.0.0/16, or name from -H' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand flow" -l port -d 'Messages from or to this port, or a range such as 6000-6099' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand flow" -l ssrc -d 'Messages with this SSRC in the header or a field, in decimal or as 0x…' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand flow" -l user -d 'Messages with this text in a user\'s identity or alias' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand flow" -l frames -d 'Messages in these frames, such as 10-20,31 or 500-' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand flow" -l allow -d 'Ignore findings with this code; \'explain\' lists the codes' -r -f -a "bad-version\t''
padding-bit-set\t''
length-overrun\t''
length-too-short\t''
trailing-bytes\t''
compound-packet\t''
ack-bit-not-allowed\t''
wrong-name\t''
ns3-encoding\t''
unknown-subtype\t''
capture-truncated\t''
udp-length\t''
encrypted\t''
authentication-failed\t''
sip-length\t''
invalid-xml\t''
field-overrun\t''
field-length\t''
padding-not-zero\t''
padding-missing\t''
padding-in-length\t''
padding-excess\t''
spare-not-zero\t''
reserved-value\t''
invalid-text\t''
invalid-uri\t''
invalid-mikey\t''
count-mismatch\t''
duplicate-field\t''
missing-field\t''
field-omitted\t''
unknown-field\t''
unexpected-field\t''
legacy-encoding\t''
ack-missing\t''
request-unanswered\t''
release-unanswered\t''
slow-access\t''
early-revoke\t''
burst-overrun\t''
media-without-floor\t''
media-not-forwarded\t''
speech-format\t''
floor-conflict\t''
idle-while-held\t''
deny-while-idle\t''
taken-missing\t''
taken-mismatch\t''
sequence-stuck\t''
queue-forgotten\t''
queue-order\t''
grant-unrequested\t''
against-sdp\t''
indicator-mismatch\t''
unreachable\t''
call-refused\t''
notification-missing\t''
wrong-direction\t''
repeated\t''"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand flow" -l max-access -d 'Report slow-access if a Floor Request is granted after more than MS milliseconds' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand flow" -s c -l count -d 'Stop after N frames of each input, as in tshark' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand flow" -s r -l read-file -d 'Read FILE, as in tshark; naming it without -r does the same' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand flow" -l color -d 'When to use colour; auto honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand flow" -l mermaid -d 'Write a Mermaid sequence diagram'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand flow" -l unfold -d 'Draw one row for each message, even where many clients are sent the same'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand flow" -l merge -d 'Read the files as one capture, in order of time: rotated files, or several taps'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand flow" -l redact -d 'Replace identities and addresses with pseudonyms; mask locations, text and keys'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand flow" -s n -d 'Does nothing, since names are never looked up; tshark\'s commands often have it'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand flow" -l flagged -d 'Messages with an error or a warning'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand flow" -l hex -d 'Read a paste, from FILE or the argument itself: hex, base64, a dump or lines of a log'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand flow" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand data" -s t -l time -d 'How to show times' -r -f -a "relative\t'Seconds since the file\'s first frame'
delta\t'Seconds since the message shown before'
utc\t'Date and time in UTC'
local\t'Date and time in the local zone'"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand data" -l keys -d 'Decrypt with the keys in this file; may be repeated' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand data" -s H -l hosts-file -d 'Show the names in this hosts file in place of addresses' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand data" -s Y -l display-filter -d 'Messages that match this display filter, as in Wireshark; \'explain --names\' lists the names' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand data" -l message -d 'Messages with this name, such as floor-granted or just granted' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand data" -l protocol -d 'Messages of this protocol, such as MCPT, MCData, SRTCP, SIP, or mcvideo for MCV0 to MCV5' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand data" -l host -d 'Messages from or to this IP address, network such as 10.1.0.0/16, or name from -H' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand data" -l port -d 'Messages from or to this port, or a range such as 6000-6099' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand data" -l ssrc -d 'Messages with this SSRC in the header or a field, in decimal or as 0x…' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand data" -l user -d 'Messages with this text in a user\'s identity or alias' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand data" -l frames -d 'Messages in these frames, such as 10-20,31 or 500-' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand data" -l call -d 'Only this call, as \'calls\' numbers them; may be given once' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand data" -l allow -d 'Ignore findings with this code; \'explain\' lists the codes' -r -f -a "bad-version\t''
padding-bit-set\t''
length-overrun\t''
length-too-short\t''
trailing-bytes\t''
compound-packet\t''
ack-bit-not-allowed\t''
wrong-name\t''
ns3-encoding\t''
unknown-subtype\t''
capture-truncated\t''
udp-length\t''
encrypted\t''
authentication-failed\t''
sip-length\t''
invalid-xml\t''
field-overrun\t''
field-length\t''
padding-not-zero\t''
padding-missing\t''
padding-in-length\t''
padding-excess\t''
spare-not-zero\t''
reserved-value\t''
invalid-text\t''
invalid-uri\t''
invalid-mikey\t''
count-mismatch\t''
duplicate-field\t''
missing-field\t''
field-omitted\t''
unknown-field\t''
unexpected-field\t''
legacy-encoding\t''
ack-missing\t''
request-unanswered\t''
release-unanswered\t''
slow-access\t''
early-revoke\t''
burst-overrun\t''
media-without-floor\t''
media-not-forwarded\t''
speech-format\t''
floor-conflict\t''
idle-while-held\t''
deny-while-idle\t''
taken-missing\t''
taken-mismatch\t''
sequence-stuck\t''
queue-forgotten\t''
queue-order\t''
grant-unrequested\t''
against-sdp\t''
indicator-mismatch\t''
unreachable\t''
call-refused\t''
notification-missing\t''
wrong-direction\t''
repeated\t''"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand data" -l max-access -d 'Report slow-access if a Floor Request is granted after more than MS milliseconds' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand data" -s c -l count -d 'Stop after N frames of each input, as in tshark' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand data" -s r -l read-file -d 'Read FILE, as in tshark; naming it without -r does the same' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand data" -l color -d 'When to use colour; auto honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand data" -l json -d 'Write JSON Lines, one record for each message'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand data" -l csv -d 'Write CSV, one row for each message and recipient'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand data" -l merge -d 'Read the files as one capture, in order of time: rotated files, or several taps'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand data" -l redact -d 'Replace identities and addresses with pseudonyms; mask locations, text and keys'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand data" -s n -d 'Does nothing, since names are never looked up; tshark\'s commands often have it'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand data" -l flagged -d 'Messages with an error or a warning'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand data" -l hex -d 'Read a paste, from FILE or the argument itself: hex, base64, a dump or lines of a log'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand data" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand speech" -s o -l output -d 'The folder to write to; it is made if need be, and no file in it is replaced' -r -f -a "(__fish_complete_directories)"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand speech" -s t -l time -d 'How to show times' -r -f -a "relative\t'Seconds since the file\'s first frame'
delta\t'Seconds since the message shown before'
utc\t'Date and time in UTC'
local\t'Date and time in the local zone'"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand speech" -l call -d 'Only this call, as \'calls\' numbers them; may be given once' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand speech" -l keys -d 'Decrypt with the keys in this file; may be repeated' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand speech" -s H -l hosts-file -d 'Show the names in this hosts file in place of addresses' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand speech" -s Y -l display-filter -d 'Messages that match this display filter, as in Wireshark; \'explain --names\' lists the names' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand speech" -l message -d 'Messages with this name, such as floor-granted or just granted' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand speech" -l protocol -d 'Messages of this protocol, such as MCPT, MCData, SRTCP, SIP, or mcvideo for MCV0 to MCV5' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand speech" -l host -d 'Messages from or to this IP address, network such as 10.1.0.0/16, or name from -H' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand speech" -l port -d 'Messages from or to this port, or a range such as 6000-6099' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand speech" -l ssrc -d 'Messages with this SSRC in the header or a field, in decimal or as 0x…' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand speech" -l user -d 'Messages with this text in a user\'s identity or alias' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand speech" -l frames -d 'Messages in these frames, such as 10-20,31 or 500-' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand speech" -l allow -d 'Ignore findings with this code; \'explain\' lists the codes' -r -f -a "bad-version\t''
padding-bit-set\t''
length-overrun\t''
length-too-short\t''
trailing-bytes\t''
compound-packet\t''
ack-bit-not-allowed\t''
wrong-name\t''
ns3-encoding\t''
unknown-subtype\t''
capture-truncated\t''
udp-length\t''
encrypted\t''
authentication-failed\t''
sip-length\t''
invalid-xml\t''
field-overrun\t''
field-length\t''
padding-not-zero\t''
padding-missing\t''
padding-in-length\t''
padding-excess\t''
spare-not-zero\t''
reserved-value\t''
invalid-text\t''
invalid-uri\t''
invalid-mikey\t''
count-mismatch\t''
duplicate-field\t''
missing-field\t''
field-omitted\t''
unknown-field\t''
unexpected-field\t''
legacy-encoding\t''
ack-missing\t''
request-unanswered\t''
release-unanswered\t''
slow-access\t''
early-revoke\t''
burst-overrun\t''
media-without-floor\t''
media-not-forwarded\t''
speech-format\t''
floor-conflict\t''
idle-while-held\t''
deny-while-idle\t''
taken-missing\t''
taken-mismatch\t''
sequence-stuck\t''
queue-forgotten\t''
queue-order\t''
grant-unrequested\t''
against-sdp\t''
indicator-mismatch\t''
unreachable\t''
call-refused\t''
notification-missing\t''
wrong-direction\t''
repeated\t''"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand speech" -l max-access -d 'Report slow-access if a Floor Request is granted after more than MS milliseconds' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand speech" -s c -l count -d 'Stop after N frames of each input, as in tshark' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand speech" -s r -l read-file -d 'Read FILE, as in tshark; naming it without -r does the same' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand speech" -l color -d 'When to use colour; auto honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand speech" -l json -d 'Write JSON Lines, one record for each file'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand speech" -l merge -d 'Read the files as one capture, in order of time: rotated files, or several taps'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand speech" -s n -d 'Does nothing, since names are never looked up; tshark\'s commands often have it'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand speech" -l flagged -d 'Messages with an error or a warning'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand speech" -l hex -d 'Read a paste, from FILE or the argument itself: hex, base64, a dump or lines of a log'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand speech" -l redact -d 'Replace identities and addresses with pseudonyms; mask locations, text and keys'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand speech" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand kpi" -l kpi-limit -d 'Another limit for KPI N, in milliseconds [default: 1=300,2=1000,3=300,4=350]' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand kpi" -l call -d 'Only this call, as \'calls\' numbers them; may be given once' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand kpi" -l keys -d 'Decrypt with the keys in this file; may be repeated' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand kpi" -s H -l hosts-file -d 'Show the names in this hosts file in place of addresses' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand kpi" -s Y -l display-filter -d 'Messages that match this display filter, as in Wireshark; \'explain --names\' lists the names' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand kpi" -l message -d 'Messages with this name, such as floor-granted or just granted' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand kpi" -l protocol -d 'Messages of this protocol, such as MCPT, MCData, SRTCP, SIP, or mcvideo for MCV0 to MCV5' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand kpi" -l host -d 'Messages from or to this IP address, network such as 10.1.0.0/16, or name from -H' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand kpi" -l port -d 'Messages from or to this port, or a range such as 6000-6099' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand kpi" -l ssrc -d 'Messages with this SSRC in the header or a field, in decimal or as 0x…' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand kpi" -l user -d 'Messages with this text in a user\'s identity or alias' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand kpi" -l frames -d 'Messages in these frames, such as 10-20,31 or 500-' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand kpi" -l allow -d 'Ignore findings with this code; \'explain\' lists the codes' -r -f -a "bad-version\t''
padding-bit-set\t''
length-overrun\t''
length-too-short\t''
trailing-bytes\t''
compound-packet\t''
ack-bit-not-allowed\t''
wrong-name\t''
ns3-encoding\t''
unknown-subtype\t''
capture-truncated\t''
udp-length\t''
encrypted\t''
authentication-failed\t''
sip-length\t''
invalid-xml\t''
field-overrun\t''
field-length\t''
padding-not-zero\t''
padding-missing\t''
padding-in-length\t''
padding-excess\t''
spare-not-zero\t''
reserved-value\t''
invalid-text\t''
invalid-uri\t''
invalid-mikey\t''
count-mismatch\t''
duplicate-field\t''
missing-field\t''
field-omitted\t''
unknown-field\t''
unexpected-field\t''
legacy-encoding\t''
ack-missing\t''
request-unanswered\t''
release-unanswered\t''
slow-access\t''
early-revoke\t''
burst-overrun\t''
media-without-floor\t''
media-not-forwarded\t''
speech-format\t''
floor-conflict\t''
idle-while-held\t''
deny-while-idle\t''
taken-missing\t''
taken-mismatch\t''
sequence-stuck\t''
queue-forgotten\t''
queue-order\t''
grant-unrequested\t''
against-sdp\t''
indicator-mismatch\t''
unreachable\t''
call-refused\t''
notification-missing\t''
wrong-direction\t''
repeated\t''"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand kpi" -l max-access -d 'Report slow-access if a Floor Request is granted after more than MS milliseconds' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand kpi" -s c -l count -d 'Stop after N frames of each input, as in tshark' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand kpi" -s r -l read-file -d 'Read FILE, as in tshark; naming it without -r does the same' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand kpi" -l color -d 'When to use colour; auto honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand kpi" -l json -d 'Write JSON Lines, one record for each KPI and scope'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand kpi" -l csv -d 'Write CSV, one row for each KPI and scope'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand kpi" -l merge -d 'Read the files as one capture, in order of time: rotated files, or several taps'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand kpi" -l redact -d 'Replace identities and addresses with pseudonyms; mask locations, text and keys'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand kpi" -s n -d 'Does nothing, since names are never looked up; tshark\'s commands often have it'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand kpi" -l flagged -d 'Messages with an error or a warning'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand kpi" -l hex -d 'Read a paste, from FILE or the argument itself: hex, base64, a dump or lines of a log'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand kpi" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand report" -s o -l output -d 'The file to write; its extension, .html or .md, chooses the format' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand report" -l call -d 'Only this call, as \'calls\' numbers them; may be given once' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand report" -l keys -d 'Decrypt with the keys in this file; may be repeated' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand report" -s H -l hosts-file -d 'Show the names in this hosts file in place of addresses' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand report" -s Y -l display-filter -d 'Messages that match this display filter, as in Wireshark; \'explain --names\' lists the names' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand report" -l message -d 'Messages with this name, such as floor-granted or just granted' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand report" -l protocol -d 'Messages of this protocol, such as MCPT, MCData, SRTCP, SIP, or mcvideo for MCV0 to MCV5' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand report" -l host -d 'Messages from or to this IP address, network such as 10.1.0.0/16, or name from -H' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand report" -l port -d 'Messages from or to this port, or a range such as 6000-6099' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand report" -l ssrc -d 'Messages with this SSRC in the header or a field, in decimal or as 0x…' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand report" -l user -d 'Messages with this text in a user\'s identity or alias' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand report" -l frames -d 'Messages in these frames, such as 10-20,31 or 500-' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand report" -l allow -d 'Ignore findings with this code; \'explain\' lists the codes' -r -f -a "bad-version\t''
padding-bit-set\t''
length-overrun\t''
length-too-short\t''
trailing-bytes\t''
compound-packet\t''
ack-bit-not-allowed\t''
wrong-name\t''
ns3-encoding\t''
unknown-subtype\t''
capture-truncated\t''
udp-length\t''
encrypted\t''
authentication-failed\t''
sip-length\t''
invalid-xml\t''
field-overrun\t''
field-length\t''
padding-not-zero\t''
padding-missing\t''
padding-in-length\t''
padding-excess\t''
spare-not-zero\t''
reserved-value\t''
invalid-text\t''
invalid-uri\t''
invalid-mikey\t''
count-mismatch\t''
duplicate-field\t''
missing-field\t''
field-omitted\t''
unknown-field\t''
unexpected-field\t''
legacy-encoding\t''
ack-missing\t''
request-unanswered\t''
release-unanswered\t''
slow-access\t''
early-revoke\t''
burst-overrun\t''
media-without-floor\t''
media-not-forwarded\t''
speech-format\t''
floor-conflict\t''
idle-while-held\t''
deny-while-idle\t''
taken-missing\t''
taken-mismatch\t''
sequence-stuck\t''
queue-forgotten\t''
queue-order\t''
grant-unrequested\t''
against-sdp\t''
indicator-mismatch\t''
unreachable\t''
call-refused\t''
notification-missing\t''
wrong-direction\t''
repeated\t''"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand report" -l max-access -d 'Report slow-access if a Floor Request is granted after more than MS milliseconds' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand report" -s c -l count -d 'Stop after N frames of each input, as in tshark' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand report" -s r -l read-file -d 'Read FILE, as in tshark; naming it without -r does the same' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand report" -l color -d 'When to use colour; auto honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand report" -l unfold -d 'Draw one ladder row for each message, even where many clients are sent the same'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand report" -l sip -d 'Add the tree of each SIP message that a finding cites, less its secrets'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand report" -l merge -d 'Read the files as one capture, in order of time: rotated files, or several taps'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand report" -l hex -d 'Read a paste, from FILE or the argument itself: hex, base64, a dump or lines of a log'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand report" -l redact -d 'Replace identities and addresses with pseudonyms; mask locations, text and keys'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand report" -s n -d 'Does nothing, since names are never looked up; tshark\'s commands often have it'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand report" -l flagged -d 'Messages with an error or a warning'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand report" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand extract" -s o -l output -d 'The pcapng file to write; - is standard output' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand extract" -l call -d 'Only this call, as \'calls\' numbers them; may be given once' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand extract" -l keys -d 'Decrypt with the keys in this file; may be repeated' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand extract" -s H -l hosts-file -d 'Show the names in this hosts file in place of addresses' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand extract" -s Y -l display-filter -d 'Messages that match this display filter, as in Wireshark; \'explain --names\' lists the names' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand extract" -l message -d 'Messages with this name, such as floor-granted or just granted' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand extract" -l protocol -d 'Messages of this protocol, such as MCPT, MCData, SRTCP, SIP, or mcvideo for MCV0 to MCV5' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand extract" -l host -d 'Messages from or to this IP address, network such as 10.1.0.0/16, or name from -H' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand extract" -l port -d 'Messages from or to this port, or a range such as 6000-6099' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand extract" -l ssrc -d 'Messages with this SSRC in the header or a field, in decimal or as 0x…' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand extract" -l user -d 'Messages with this text in a user\'s identity or alias' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand extract" -l frames -d 'Messages in these frames, such as 10-20,31 or 500-' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand extract" -l allow -d 'Ignore findings with this code; \'explain\' lists the codes' -r -f -a "bad-version\t''
padding-bit-set\t''
length-overrun\t''
length-too-short\t''
trailing-bytes\t''
compound-packet\t''
ack-bit-not-allowed\t''
wrong-name\t''
ns3-encoding\t''
unknown-subtype\t''
capture-truncated\t''
udp-length\t''
encrypted\t''
authentication-failed\t''
sip-length\t''
invalid-xml\t''
field-overrun\t''
field-length\t''
padding-not-zero\t''
padding-missing\t''
padding-in-length\t''
padding-excess\t''
spare-not-zero\t''
reserved-value\t''
invalid-text\t''
invalid-uri\t''
invalid-mikey\t''
count-mismatch\t''
duplicate-field\t''
missing-field\t''
field-omitted\t''
unknown-field\t''
unexpected-field\t''
legacy-encoding\t''
ack-missing\t''
request-unanswered\t''
release-unanswered\t''
slow-access\t''
early-revoke\t''
burst-overrun\t''
media-without-floor\t''
media-not-forwarded\t''
speech-format\t''
floor-conflict\t''
idle-while-held\t''
deny-while-idle\t''
taken-missing\t''
taken-mismatch\t''
sequence-stuck\t''
queue-forgotten\t''
queue-order\t''
grant-unrequested\t''
against-sdp\t''
indicator-mismatch\t''
unreachable\t''
call-refused\t''
notification-missing\t''
wrong-direction\t''
repeated\t''"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand extract" -l max-access -d 'Report slow-access if a Floor Request is granted after more than MS milliseconds' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand extract" -s c -l count -d 'Stop after N frames of each input, as in tshark' -r
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand extract" -s r -l read-file -d 'Read FILE, as in tshark; naming it without -r does the same' -r -F
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand extract" -l color -d 'When to use colour; auto honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand extract" -l merge -d 'Read the files as one capture, in order of time: rotated files, or several taps'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand extract" -s n -d 'Does nothing, since names are never looked up; tshark\'s commands often have it'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand extract" -l flagged -d 'Messages with an error or a warning'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand extract" -l hex -d 'Read a paste, from FILE or the argument itself: hex, base64, a dump or lines of a log'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand extract" -l redact -d 'Replace identities and addresses with pseudonyms; mask locations, text and keys'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand extract" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand explain" -l color -d 'When to use colour; auto honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand explain" -l names -d 'List the names for -Y and -e; with NAME, those that contain it'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand explain" -s h -l help -d 'Print help'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand completions" -l color -d 'When to use colour; auto honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand completions" -s h -l help -d 'Print help'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand help; and not __fish_seen_subcommand_from check view summary calls sip flow data speech kpi report extract explain completions help" -f -a "check" -d 'Show the findings, grouped by the party at fault; exit 1 on an error or a warning'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand help; and not __fish_seen_subcommand_from check view summary calls sip flow data speech kpi report extract explain completions help" -f -a "view" -d 'Browse the messages, their fields and their octets in the terminal'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand help; and not __fish_seen_subcommand_from check view summary calls sip flow data speech kpi report extract explain completions help" -f -a "summary" -d 'Count the messages and skipped frames, and report loss, duplicates and clock problems'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand help; and not __fish_seen_subcommand_from check view summary calls sip flow data speech kpi report extract explain completions help" -f -a "calls" -d 'Show who talked, who waited how long for the floor, and who was sent the speech'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand help; and not __fish_seen_subcommand_from check view summary calls sip flow data speech kpi report extract explain completions help" -f -a "sip" -d 'List the SIP transactions: who asked for what, and how it ended'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand help; and not __fish_seen_subcommand_from check view summary calls sip flow data speech kpi report extract explain completions help" -f -a "flow" -d 'Draw each call as a ladder diagram of floor control, SIP and speech'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand help; and not __fish_seen_subcommand_from check view summary calls sip flow data speech kpi report extract explain completions help" -f -a "data" -d 'List MCData\'s short messages and files: who received each, and who read it'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand help; and not __fish_seen_subcommand_from check view summary calls sip flow data speech kpi report extract explain completions help" -f -a "speech" -d 'Write each talk burst to a file that can be played'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand help; and not __fish_seen_subcommand_from check view summary calls sip flow data speech kpi report extract explain completions help" -f -a "kpi" -d 'Measure access, transit and late entry times against the KPIs of TS 22.179'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand help; and not __fish_seen_subcommand_from check view summary calls sip flow data speech kpi report extract explain completions help" -f -a "report" -d 'Write a bug report as HTML or Markdown'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand help; and not __fish_seen_subcommand_from check view summary calls sip flow data speech kpi report extract explain completions help" -f -a "extract" -d 'Write the frames of the selected messages as pcapng, with findings as comments'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand help; and not __fish_seen_subcommand_from check view summary calls sip flow data speech kpi report extract explain completions help" -f -a "explain" -d 'Explain a finding, a field or a message; with no NAME, list all findings'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand help; and not __fish_seen_subcommand_from check view summary calls sip flow data speech kpi report extract explain completions help" -f -a "completions" -d 'Print the completion script for a shell'
complete -c mcptt-dissect -n "__fish_mcptt_dissect_using_subcommand help; and not __fish_seen_subcommand_from check view summary calls sip flow data speech kpi report extract explain completions help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
