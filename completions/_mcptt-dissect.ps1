
using namespace System.Management.Automation
using namespace System.Management.Automation.Language

Register-ArgumentCompleter -Native -CommandName 'mcptt-dissect' -ScriptBlock {
    param($wordToComplete, $commandAst, $cursorPosition)

    $commandElements = $commandAst.CommandElements
    $command = @(
        'mcptt-dissect'
        for ($i = 1; $i -lt $commandElements.Count; $i++) {
            $element = $commandElements[$i]
            if ($element -isnot [StringConstantExpressionAst] -or
                $element.StringConstantType -ne [StringConstantType]::BareWord -or
                $element.Value.StartsWith('-') -or
                $element.Value -eq $wordToComplete) {
                break
        }
        $element.Value
    }) -join ';'

    $completions = @(switch ($command) {
        'mcptt-dissect' {
            [CompletionResult]::new('-t', '-t', [CompletionResultType]::ParameterName, 'How to show times [default: relative; utc in the tree]')
            [CompletionResult]::new('--time', '--time', [CompletionResultType]::ParameterName, 'How to show times [default: relative; utc in the tree]')
            [CompletionResult]::new('--keys', '--keys', [CompletionResultType]::ParameterName, 'Decrypt with the keys in this file; may be repeated')
            [CompletionResult]::new('-H', '-H ', [CompletionResultType]::ParameterName, 'Show the names in this hosts file in place of addresses')
            [CompletionResult]::new('--hosts-file', '--hosts-file', [CompletionResultType]::ParameterName, 'Show the names in this hosts file in place of addresses')
            [CompletionResult]::new('-Y', '-Y ', [CompletionResultType]::ParameterName, 'Messages that match this display filter, as in Wireshark; ''explain --names'' lists the names')
            [CompletionResult]::new('--display-filter', '--display-filter', [CompletionResultType]::ParameterName, 'Messages that match this display filter, as in Wireshark; ''explain --names'' lists the names')
            [CompletionResult]::new('--message', '--message', [CompletionResultType]::ParameterName, 'Messages with this name, such as floor-granted or just granted')
            [CompletionResult]::new('--protocol', '--protocol', [CompletionResultType]::ParameterName, 'Messages of this protocol, such as MCPT, MCData, SRTCP, SIP, or mcvideo for MCV0 to MCV5')
            [CompletionResult]::new('--host', '--host', [CompletionResultType]::ParameterName, 'Messages from or to this IP address, network such as 10.1.0.0/16, or name from -H')
            [CompletionResult]::new('--port', '--port', [CompletionResultType]::ParameterName, 'Messages from or to this port, or a range such as 6000-6099')
            [CompletionResult]::new('--ssrc', '--ssrc', [CompletionResultType]::ParameterName, 'Messages with this SSRC in the header or a field, in decimal or as 0x…')
            [CompletionResult]::new('--user', '--user', [CompletionResultType]::ParameterName, 'Messages with this text in a user''s identity or alias')
            [CompletionResult]::new('--frames', '--frames', [CompletionResultType]::ParameterName, 'Messages in these frames, such as 10-20,31 or 500-')
            [CompletionResult]::new('-T', '-T ', [CompletionResultType]::ParameterName, 'Write the values that -e names, separated by tabs, as tshark does')
            [CompletionResult]::new('-e', '-e', [CompletionResultType]::ParameterName, 'A column for -T fields or --csv; ''explain --names'' lists the names')
            [CompletionResult]::new('-E', '-E ', [CompletionResultType]::ParameterName, 'How to write columns: header, separator, quote, occurrence, aggregator or bom, as in tshark')
            [CompletionResult]::new('--allow', '--allow', [CompletionResultType]::ParameterName, 'Ignore findings with this code; ''explain'' lists the codes')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Stop after N frames of each input, as in tshark')
            [CompletionResult]::new('--count', '--count', [CompletionResultType]::ParameterName, 'Stop after N frames of each input, as in tshark')
            [CompletionResult]::new('-r', '-r', [CompletionResultType]::ParameterName, 'Read FILE, as in tshark; naming it without -r does the same')
            [CompletionResult]::new('--read-file', '--read-file', [CompletionResultType]::ParameterName, 'Read FILE, as in tshark; naming it without -r does the same')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; auto honours NO_COLOR')
            [CompletionResult]::new('-V', '-V ', [CompletionResultType]::ParameterName, 'Show every field as a tree')
            [CompletionResult]::new('--tree', '--tree', [CompletionResultType]::ParameterName, 'Show every field as a tree')
            [CompletionResult]::new('-x', '-x', [CompletionResultType]::ParameterName, 'Show a hex dump of each message')
            [CompletionResult]::new('--dump', '--dump', [CompletionResultType]::ParameterName, 'Show a hex dump of each message')
            [CompletionResult]::new('--sip', '--sip', [CompletionResultType]::ParameterName, 'List every SIP message too; a filter or a column with a name of SIP implies it')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Write JSON Lines, one record for each message')
            [CompletionResult]::new('--csv', '--csv', [CompletionResultType]::ParameterName, 'Write CSV with a header; -e chooses the columns')
            [CompletionResult]::new('--merge', '--merge', [CompletionResultType]::ParameterName, 'Read the files as one capture, in order of time: rotated files, or several taps')
            [CompletionResult]::new('--hex', '--hex', [CompletionResultType]::ParameterName, 'Read a paste, from FILE or the argument itself: hex, base64, a dump or lines of a log')
            [CompletionResult]::new('--redact', '--redact', [CompletionResultType]::ParameterName, 'Replace identities and addresses with pseudonyms; mask locations, text and keys')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Does nothing, since names are never looked up; tshark''s commands often have it')
            [CompletionResult]::new('--flagged', '--flagged', [CompletionResultType]::ParameterName, 'Messages with an error or a warning')
            [CompletionResult]::new('--version', '--version', [CompletionResultType]::ParameterName, 'Print version')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('check', 'check', [CompletionResultType]::ParameterValue, 'Show the findings, grouped by the party at fault; exit 1 on an error or a warning')
            [CompletionResult]::new('view', 'view', [CompletionResultType]::ParameterValue, 'Browse the messages, their fields and their octets in the terminal')
            [CompletionResult]::new('summary', 'summary', [CompletionResultType]::ParameterValue, 'Count the messages and skipped frames, and report loss, duplicates and clock problems')
            [CompletionResult]::new('calls', 'calls', [CompletionResultType]::ParameterValue, 'Show who talked, who waited how long for the floor, and who was sent the speech')
            [CompletionResult]::new('sip', 'sip', [CompletionResultType]::ParameterValue, 'List the SIP transactions: who asked for what, and how it ended')
            [CompletionResult]::new('flow', 'flow', [CompletionResultType]::ParameterValue, 'Draw each call as a ladder diagram of floor control, SIP and speech')
            [CompletionResult]::new('data', 'data', [CompletionResultType]::ParameterValue, 'List MCData''s short messages and files: who received each, and who read it')
            [CompletionResult]::new('speech', 'speech', [CompletionResultType]::ParameterValue, 'Write each talk burst to a file that can be played')
            [CompletionResult]::new('kpi', 'kpi', [CompletionResultType]::ParameterValue, 'Measure access, transit and late entry times against the KPIs of TS 22.179')
            [CompletionResult]::new('report', 'report', [CompletionResultType]::ParameterValue, 'Write a bug report as HTML or Markdown')
            [CompletionResult]::new('extract', 'extract', [CompletionResultType]::ParameterValue, 'Write the frames of the selected messages as pcapng, with findings as comments')
            [CompletionResult]::new('explain', 'explain', [CompletionResultType]::ParameterValue, 'Explain a finding, a field or a message; with no NAME, list all findings')
            [CompletionResult]::new('completions', 'completions', [CompletionResultType]::ParameterValue, 'Print the completion script for a shell')
            [CompletionResult]::new('help', 'help', [CompletionResultType]::ParameterValue, 'Print this message or the help of the given subcommand(s)')
            break
        }
        'mcptt-dissect;check' {
            [CompletionResult]::new('--call', '--call', [CompletionResultType]::ParameterName, 'Only this call, as ''calls'' numbers them; may be given once')
            [CompletionResult]::new('--keys', '--keys', [CompletionResultType]::ParameterName, 'Decrypt with the keys in this file; may be repeated')
            [CompletionResult]::new('-H', '-H ', [CompletionResultType]::ParameterName, 'Show the names in this hosts file in place of addresses')
            [CompletionResult]::new('--hosts-file', '--hosts-file', [CompletionResultType]::ParameterName, 'Show the names in this hosts file in place of addresses')
            [CompletionResult]::new('-Y', '-Y ', [CompletionResultType]::ParameterName, 'Messages that match this display filter, as in Wireshark; ''explain --names'' lists the names')
            [CompletionResult]::new('--display-filter', '--display-filter', [CompletionResultType]::ParameterName, 'Messages that match this display filter, as in Wireshark; ''explain --names'' lists the names')
            [CompletionResult]::new('--message', '--message', [CompletionResultType]::ParameterName, 'Messages with this name, such as floor-granted or just granted')
            [CompletionResult]::new('--protocol', '--protocol', [CompletionResultType]::ParameterName, 'Messages of this protocol, such as MCPT, MCData, SRTCP, SIP, or mcvideo for MCV0 to MCV5')
            [CompletionResult]::new('--host', '--host', [CompletionResultType]::ParameterName, 'Messages from or to this IP address, network such as 10.1.0.0/16, or name from -H')
            [CompletionResult]::new('--port', '--port', [CompletionResultType]::ParameterName, 'Messages from or to this port, or a range such as 6000-6099')
            [CompletionResult]::new('--ssrc', '--ssrc', [CompletionResultType]::ParameterName, 'Messages with this SSRC in the header or a field, in decimal or as 0x…')
            [CompletionResult]::new('--user', '--user', [CompletionResultType]::ParameterName, 'Messages with this text in a user''s identity or alias')
            [CompletionResult]::new('--frames', '--frames', [CompletionResultType]::ParameterName, 'Messages in these frames, such as 10-20,31 or 500-')
            [CompletionResult]::new('--allow', '--allow', [CompletionResultType]::ParameterName, 'Ignore findings with this code; ''explain'' lists the codes')
            [CompletionResult]::new('--max-access', '--max-access', [CompletionResultType]::ParameterName, 'Report slow-access if a Floor Request is granted after more than MS milliseconds')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Stop after N frames of each input, as in tshark')
            [CompletionResult]::new('--count', '--count', [CompletionResultType]::ParameterName, 'Stop after N frames of each input, as in tshark')
            [CompletionResult]::new('-r', '-r', [CompletionResultType]::ParameterName, 'Read FILE, as in tshark; naming it without -r does the same')
            [CompletionResult]::new('--read-file', '--read-file', [CompletionResultType]::ParameterName, 'Read FILE, as in tshark; naming it without -r does the same')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; auto honours NO_COLOR')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Write JSON Lines, one record for each finding')
            [CompletionResult]::new('--csv', '--csv', [CompletionResultType]::ParameterName, 'Write CSV, one row for each finding')
            [CompletionResult]::new('--strict', '--strict', [CompletionResultType]::ParameterName, 'Also exit 1 if no message was checked, a skipped frame may hide one, or one stayed encrypted')
            [CompletionResult]::new('--merge', '--merge', [CompletionResultType]::ParameterName, 'Read the files as one capture, in order of time: rotated files, or several taps')
            [CompletionResult]::new('--hex', '--hex', [CompletionResultType]::ParameterName, 'Read a paste, from FILE or the argument itself: hex, base64, a dump or lines of a log')
            [CompletionResult]::new('--redact', '--redact', [CompletionResultType]::ParameterName, 'Replace identities and addresses with pseudonyms; mask locations, text and keys')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Does nothing, since names are never looked up; tshark''s commands often have it')
            [CompletionResult]::new('--flagged', '--flagged', [CompletionResultType]::ParameterName, 'Messages with an error or a warning')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'mcptt-dissect;view' {
            [CompletionResult]::new('-t', '-t', [CompletionResultType]::ParameterName, 'How to show times')
            [CompletionResult]::new('--time', '--time', [CompletionResultType]::ParameterName, 'How to show times')
            [CompletionResult]::new('--call', '--call', [CompletionResultType]::ParameterName, 'Only this call, as ''calls'' numbers them; may be given once')
            [CompletionResult]::new('--keys', '--keys', [CompletionResultType]::ParameterName, 'Decrypt with the keys in this file; may be repeated')
            [CompletionResult]::new('-H', '-H ', [CompletionResultType]::ParameterName, 'Show the names in this hosts file in place of addresses')
            [CompletionResult]::new('--hosts-file', '--hosts-file', [CompletionResultType]::ParameterName, 'Show the names in this hosts file in place of addresses')
            [CompletionResult]::new('-Y', '-Y ', [CompletionResultType]::ParameterName, 'Messages that match this display filter, as in Wireshark; ''explain --names'' lists the names')
            [CompletionResult]::new('--display-filter', '--display-filter', [CompletionResultType]::ParameterName, 'Messages that match this display filter, as in Wireshark; ''explain --names'' lists the names')
            [CompletionResult]::new('--message', '--message', [CompletionResultType]::ParameterName, 'Messages with this name, such as floor-granted or just granted')
            [CompletionResult]::new('--protocol', '--protocol', [CompletionResultType]::ParameterName, 'Messages of this protocol, such as MCPT, MCData, SRTCP, SIP, or mcvideo for MCV0 to MCV5')
            [CompletionResult]::new('--host', '--host', [CompletionResultType]::ParameterName, 'Messages from or to this IP address, network such as 10.1.0.0/16, or name from -H')
            [CompletionResult]::new('--port', '--port', [CompletionResultType]::ParameterName, 'Messages from or to this port, or a range such as 6000-6099')
            [CompletionResult]::new('--ssrc', '--ssrc', [CompletionResultType]::ParameterName, 'Messages with this SSRC in the header or a field, in decimal or as 0x…')
            [CompletionResult]::new('--user', '--user', [CompletionResultType]::ParameterName, 'Messages with this text in a user''s identity or alias')
            [CompletionResult]::new('--frames', '--frames', [CompletionResultType]::ParameterName, 'Messages in these frames, such as 10-20,31 or 500-')
            [CompletionResult]::new('--allow', '--allow', [CompletionResultType]::ParameterName, 'Ignore findings with this code; ''explain'' lists the codes')
            [CompletionResult]::new('--max-access', '--max-access', [CompletionResultType]::ParameterName, 'Report slow-access if a Floor Request is granted after more than MS milliseconds')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Stop after N frames of each input, as in tshark')
            [CompletionResult]::new('--count', '--count', [CompletionResultType]::ParameterName, 'Stop after N frames of each input, as in tshark')
            [CompletionResult]::new('-r', '-r', [CompletionResultType]::ParameterName, 'Read FILE, as in tshark; naming it without -r does the same')
            [CompletionResult]::new('--read-file', '--read-file', [CompletionResultType]::ParameterName, 'Read FILE, as in tshark; naming it without -r does the same')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; auto honours NO_COLOR')
            [CompletionResult]::new('--merge', '--merge', [CompletionResultType]::ParameterName, 'Read the files as one capture, in order of time: rotated files, or several taps')
            [CompletionResult]::new('--hex', '--hex', [CompletionResultType]::ParameterName, 'Read a paste, from FILE or the argument itself: hex, base64, a dump or lines of a log')
            [CompletionResult]::new('--redact', '--redact', [CompletionResultType]::ParameterName, 'Replace identities and addresses with pseudonyms; mask locations, text and keys')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Does nothing, since names are never looked up; tshark''s commands often have it')
            [CompletionResult]::new('--flagged', '--flagged', [CompletionResultType]::ParameterName, 'Messages with an error or a warning')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'mcptt-dissect;summary' {
            [CompletionResult]::new('--keys', '--keys', [CompletionResultType]::ParameterName, 'Decrypt with the keys in this file; may be repeated')
            [CompletionResult]::new('-H', '-H ', [CompletionResultType]::ParameterName, 'Show the names in this hosts file in place of addresses')
            [CompletionResult]::new('--hosts-file', '--hosts-file', [CompletionResultType]::ParameterName, 'Show the names in this hosts file in place of addresses')
            [CompletionResult]::new('-Y', '-Y ', [CompletionResultType]::ParameterName, 'Messages that match this display filter, as in Wireshark; ''explain --names'' lists the names')
            [CompletionResult]::new('--display-filter', '--display-filter', [CompletionResultType]::ParameterName, 'Messages that match this display filter, as in Wireshark; ''explain --names'' lists the names')
            [CompletionResult]::new('--message', '--message', [CompletionResultType]::ParameterName, 'Messages with this name, such as floor-granted or just granted')
            [CompletionResult]::new('--protocol', '--protocol', [CompletionResultType]::ParameterName, 'Messages of this protocol, such as MCPT, MCData, SRTCP, SIP, or mcvideo for MCV0 to MCV5')
            [CompletionResult]::new('--host', '--host', [CompletionResultType]::ParameterName, 'Messages from or to this IP address, network such as 10.1.0.0/16, or name from -H')
            [CompletionResult]::new('--port', '--port', [CompletionResultType]::ParameterName, 'Messages from or to this port, or a range such as 6000-6099')
            [CompletionResult]::new('--ssrc', '--ssrc', [CompletionResultType]::ParameterName, 'Messages with this SSRC in the header or a field, in decimal or as 0x…')
            [CompletionResult]::new('--user', '--user', [CompletionResultType]::ParameterName, 'Messages with this text in a user''s identity or alias')
            [CompletionResult]::new('--frames', '--frames', [CompletionResultType]::ParameterName, 'Messages in these frames, such as 10-20,31 or 500-')
            [CompletionResult]::new('--allow', '--allow', [CompletionResultType]::ParameterName, 'Ignore findings with this code; ''explain'' lists the codes')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Stop after N frames of each input, as in tshark')
            [CompletionResult]::new('--count', '--count', [CompletionResultType]::ParameterName, 'Stop after N frames of each input, as in tshark')
            [CompletionResult]::new('-r', '-r', [CompletionResultType]::ParameterName, 'Read FILE, as in tshark; naming it without -r does the same')
            [CompletionResult]::new('--read-file', '--read-file', [CompletionResultType]::ParameterName, 'Read FILE, as in tshark; naming it without -r does the same')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; auto honours NO_COLOR')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Write JSON Lines, one record for each file')
            [CompletionResult]::new('--merge', '--merge', [CompletionResultType]::ParameterName, 'Read the files as one capture, in order of time: rotated files, or several taps')
            [CompletionResult]::new('--hex', '--hex', [CompletionResultType]::ParameterName, 'Read a paste, from FILE or the argument itself: hex, base64, a dump or lines of a log')
            [CompletionResult]::new('--redact', '--redact', [CompletionResultType]::ParameterName, 'Replace identities and addresses with pseudonyms; mask locations, text and keys')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Does nothing, since names are never looked up; tshark''s commands often have it')
            [CompletionResult]::new('--flagged', '--flagged', [CompletionResultType]::ParameterName, 'Messages with an error or a warning')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'mcptt-dissect;calls' {
            [CompletionResult]::new('-t', '-t', [CompletionResultType]::ParameterName, 'How to show times')
            [CompletionResult]::new('--time', '--time', [CompletionResultType]::ParameterName, 'How to show times')
            [CompletionResult]::new('--kpi-limit', '--kpi-limit', [CompletionResultType]::ParameterName, 'Another limit for KPI N, in milliseconds [default: 1=300,2=1000,3=300,4=350]')
            [CompletionResult]::new('--call', '--call', [CompletionResultType]::ParameterName, 'Only this call, as ''calls'' numbers them; may be given once')
            [CompletionResult]::new('--keys', '--keys', [CompletionResultType]::ParameterName, 'Decrypt with the keys in this file; may be repeated')
            [CompletionResult]::new('-H', '-H ', [CompletionResultType]::ParameterName, 'Show the names in this hosts file in place of addresses')
            [CompletionResult]::new('--hosts-file', '--hosts-file', [CompletionResultType]::ParameterName, 'Show the names in this hosts file in place of addresses')
            [CompletionResult]::new('-Y', '-Y ', [CompletionResultType]::ParameterName, 'Messages that match this display filter, as in Wireshark; ''explain --names'' lists the names')
            [CompletionResult]::new('--display-filter', '--display-filter', [CompletionResultType]::ParameterName, 'Messages that match this display filter, as in Wireshark; ''explain --names'' lists the names')
            [CompletionResult]::new('--message', '--message', [CompletionResultType]::ParameterName, 'Messages with this name, such as floor-granted or just granted')
            [CompletionResult]::new('--protocol', '--protocol', [CompletionResultType]::ParameterName, 'Messages of this protocol, such as MCPT, MCData, SRTCP, SIP, or mcvideo for MCV0 to MCV5')
            [CompletionResult]::new('--host', '--host', [CompletionResultType]::ParameterName, 'Messages from or to this IP address, network such as 10.1.0.0/16, or name from -H')
            [CompletionResult]::new('--port', '--port', [CompletionResultType]::ParameterName, 'Messages from or to this port, or a range such as 6000-6099')
            [CompletionResult]::new('--ssrc', '--ssrc', [CompletionResultType]::ParameterName, 'Messages with this SSRC in the header or a field, in decimal or as 0x…')
            [CompletionResult]::new('--user', '--user', [CompletionResultType]::ParameterName, 'Messages with this text in a user''s identity or alias')
            [CompletionResult]::new('--frames', '--frames', [CompletionResultType]::ParameterName, 'Messages in these frames, such as 10-20,31 or 500-')
            [CompletionResult]::new('--allow', '--allow', [CompletionResultType]::ParameterName, 'Ignore findings with this code; ''explain'' lists the codes')
            [CompletionResult]::new('--max-access', '--max-access', [CompletionResultType]::ParameterName, 'Report slow-access if a Floor Request is granted after more than MS milliseconds')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Stop after N frames of each input, as in tshark')
            [CompletionResult]::new('--count', '--count', [CompletionResultType]::ParameterName, 'Stop after N frames of each input, as in tshark')
            [CompletionResult]::new('-r', '-r', [CompletionResultType]::ParameterName, 'Read FILE, as in tshark; naming it without -r does the same')
            [CompletionResult]::new('--read-file', '--read-file', [CompletionResultType]::ParameterName, 'Read FILE, as in tshark; naming it without -r does the same')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; auto honours NO_COLOR')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Write JSON Lines, one record for each leg (one client''s control channel)')
            [CompletionResult]::new('--csv', '--csv', [CompletionResultType]::ParameterName, 'Write CSV, one row for each leg')
            [CompletionResult]::new('--merge', '--merge', [CompletionResultType]::ParameterName, 'Read the files as one capture, in order of time: rotated files, or several taps')
            [CompletionResult]::new('--redact', '--redact', [CompletionResultType]::ParameterName, 'Replace identities and addresses with pseudonyms; mask locations, text and keys')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Does nothing, since names are never looked up; tshark''s commands often have it')
            [CompletionResult]::new('--flagged', '--flagged', [CompletionResultType]::ParameterName, 'Messages with an error or a warning')
            [CompletionResult]::new('--hex', '--hex', [CompletionResultType]::ParameterName, 'Read a paste, from FILE or the argument itself: hex, base64, a dump or lines of a log')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'mcptt-dissect;sip' {
            [CompletionResult]::new('-t', '-t', [CompletionResultType]::ParameterName, 'How to show times')
            [CompletionResult]::new('--time', '--time', [CompletionResultType]::ParameterName, 'How to show times')
            [CompletionResult]::new('--call', '--call', [CompletionResultType]::ParameterName, 'Only this call, as ''calls'' numbers them; may be given once')
            [CompletionResult]::new('--keys', '--keys', [CompletionResultType]::ParameterName, 'Decrypt with the keys in this file; may be repeated')
            [CompletionResult]::new('-H', '-H ', [CompletionResultType]::ParameterName, 'Show the names in this hosts file in place of addresses')
            [CompletionResult]::new('--hosts-file', '--hosts-file', [CompletionResultType]::ParameterName, 'Show the names in this hosts file in place of addresses')
            [CompletionResult]::new('-Y', '-Y ', [CompletionResultType]::ParameterName, 'Messages that match this display filter, as in Wireshark; ''explain --names'' lists the names')
            [CompletionResult]::new('--display-filter', '--display-filter', [CompletionResultType]::ParameterName, 'Messages that match this display filter, as in Wireshark; ''explain --names'' lists the names')
            [CompletionResult]::new('--message', '--message', [CompletionResultType]::ParameterName, 'Messages with this name, such as floor-granted or just granted')
            [CompletionResult]::new('--protocol', '--protocol', [CompletionResultType]::ParameterName, 'Messages of this protocol, such as MCPT, MCData, SRTCP, SIP, or mcvideo for MCV0 to MCV5')
            [CompletionResult]::new('--host', '--host', [CompletionResultType]::ParameterName, 'Messages from or to this IP address, network such as 10.1.0.0/16, or name from -H')
            [CompletionResult]::new('--port', '--port', [CompletionResultType]::ParameterName, 'Messages from or to this port, or a range such as 6000-6099')
            [CompletionResult]::new('--ssrc', '--ssrc', [CompletionResultType]::ParameterName, 'Messages with this SSRC in the header or a field, in decimal or as 0x…')
            [CompletionResult]::new('--user', '--user', [CompletionResultType]::ParameterName, 'Messages with this text in a user''s identity or alias')
            [CompletionResult]::new('--frames', '--frames', [CompletionResultType]::ParameterName, 'Messages in these frames, such as 10-20,31 or 500-')
            [CompletionResult]::new('--allow', '--allow', [CompletionResultType]::ParameterName, 'Ignore findings with this code; ''explain'' lists the codes')
            [CompletionResult]::new('--max-access', '--max-access', [CompletionResultType]::ParameterName, 'Report slow-access if a Floor Request is granted after more than MS milliseconds')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Stop after N frames of each input, as in tshark')
            [CompletionResult]::new('--count', '--count', [CompletionResultType]::ParameterName, 'Stop after N frames of each input, as in tshark')
            [CompletionResult]::new('-r', '-r', [CompletionResultType]::ParameterName, 'Read FILE, as in tshark; naming it without -r does the same')
            [CompletionResult]::new('--read-file', '--read-file', [CompletionResultType]::ParameterName, 'Read FILE, as in tshark; naming it without -r does the same')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; auto honours NO_COLOR')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Write JSON Lines, one record for each transaction')
            [CompletionResult]::new('--csv', '--csv', [CompletionResultType]::ParameterName, 'Write CSV, one row for each transaction')
            [CompletionResult]::new('--merge', '--merge', [CompletionResultType]::ParameterName, 'Read the files as one capture, in order of time: rotated files, or several taps')
            [CompletionResult]::new('--redact', '--redact', [CompletionResultType]::ParameterName, 'Replace identities and addresses with pseudonyms; mask locations, text and keys')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Does nothing, since names are never looked up; tshark''s commands often have it')
            [CompletionResult]::new('--flagged', '--flagged', [CompletionResultType]::ParameterName, 'Messages with an error or a warning')
            [CompletionResult]::new('--hex', '--hex', [CompletionResultType]::ParameterName, 'Read a paste, from FILE or the argument itself: hex, base64, a dump or lines of a log')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'mcptt-dissect;flow' {
            [CompletionResult]::new('-t', '-t', [CompletionResultType]::ParameterName, 'How to show times')
            [CompletionResult]::new('--time', '--time', [CompletionResultType]::ParameterName, 'How to show times')
            [CompletionResult]::new('--call', '--call', [CompletionResultType]::ParameterName, 'Only this call, as ''calls'' numbers them; may be given once')
            [CompletionResult]::new('--keys', '--keys', [CompletionResultType]::ParameterName, 'Decrypt with the keys in this file; may be repeated')
            [CompletionResult]::new('-H', '-H ', [CompletionResultType]::ParameterName, 'Show the names in this hosts file in place of addresses')
            [CompletionResult]::new('--hosts-file', '--hosts-file', [CompletionResultType]::ParameterName, 'Show the names in this hosts file in place of addresses')
            [CompletionResult]::new('-Y', '-Y ', [CompletionResultType]::ParameterName, 'Messages that match this display filter, as in Wireshark; ''explain --names'' lists the names')
            [CompletionResult]::new('--display-filter', '--display-filter', [CompletionResultType]::ParameterName, 'Messages that match this display filter, as in Wireshark; ''explain --names'' lists the names')
            [CompletionResult]::new('--message', '--message', [CompletionResultType]::ParameterName, 'Messages with this name, such as floor-granted or just granted')
            [CompletionResult]::new('--protocol', '--protocol', [CompletionResultType]::ParameterName, 'Messages of this protocol, such as MCPT, MCData, SRTCP, SIP, or mcvideo for MCV0 to MCV5')
            [CompletionResult]::new('--host', '--host', [CompletionResultType]::ParameterName, 'Messages from or to this IP address, network such as 10.1.0.0/16, or name from -H')
            [CompletionResult]::new('--port', '--port', [CompletionResultType]::ParameterName, 'Messages from or to this port, or a range such as 6000-6099')
            [CompletionResult]::new('--ssrc', '--ssrc', [CompletionResultType]::ParameterName, 'Messages with this SSRC in the header or a field, in decimal or as 0x…')
            [CompletionResult]::new('--user', '--user', [CompletionResultType]::ParameterName, 'Messages with this text in a user''s identity or alias')
            [CompletionResult]::new('--frames', '--frames', [CompletionResultType]::ParameterName, 'Messages in these frames, such as 10-20,31 or 500-')
            [CompletionResult]::new('--allow', '--allow', [CompletionResultType]::ParameterName, 'Ignore findings with this code; ''explain'' lists the codes')
            [CompletionResult]::new('--max-access', '--max-access', [CompletionResultType]::ParameterName, 'Report slow-access if a Floor Request is granted after more than MS milliseconds')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Stop after N frames of each input, as in tshark')
            [CompletionResult]::new('--count', '--count', [CompletionResultType]::ParameterName, 'Stop after N frames of each input, as in tshark')
            [CompletionResult]::new('-r', '-r', [CompletionResultType]::ParameterName, 'Read FILE, as in tshark; naming it without -r does the same')
            [CompletionResult]::new('--read-file', '--read-file', [CompletionResultType]::ParameterName, 'Read FILE, as in tshark; naming it without -r does the same')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; auto honours NO_COLOR')
            [CompletionResult]::new('--mermaid', '--mermaid', [CompletionResultType]::ParameterName, 'Write a Mermaid sequence diagram')
            [CompletionResult]::new('--unfold', '--unfold', [CompletionResultType]::ParameterName, 'Draw one row for each message, even where many clients are sent the same')
            [CompletionResult]::new('--merge', '--merge', [CompletionResultType]::ParameterName, 'Read the files as one capture, in order of time: rotated files, or several taps')
            [CompletionResult]::new('--redact', '--redact', [CompletionResultType]::ParameterName, 'Replace identities and addresses with pseudonyms; mask locations, text and keys')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Does nothing, since names are never looked up; tshark''s commands often have it')
            [CompletionResult]::new('--flagged', '--flagged', [CompletionResultType]::ParameterName, 'Messages with an error or a warning')
            [CompletionResult]::new('--hex', '--hex', [CompletionResultType]::ParameterName, 'Read a paste, from FILE or the argument itself: hex, base64, a dump or lines of a log')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'mcptt-dissect;data' {
            [CompletionResult]::new('-t', '-t', [CompletionResultType]::ParameterName, 'How to show times')
            [CompletionResult]::new('--time', '--time', [CompletionResultType]::ParameterName, 'How to show times')
            [CompletionResult]::new('--keys', '--keys', [CompletionResultType]::ParameterName, 'Decrypt with the keys in this file; may be repeated')
            [CompletionResult]::new('-H', '-H ', [CompletionResultType]::ParameterName, 'Show the names in this hosts file in place of addresses')
            [CompletionResult]::new('--hosts-file', '--hosts-file', [CompletionResultType]::ParameterName, 'Show the names in this hosts file in place of addresses')
            [CompletionResult]::new('-Y', '-Y ', [CompletionResultType]::ParameterName, 'Messages that match this display filter, as in Wireshark; ''explain --names'' lists the names')
            [CompletionResult]::new('--display-filter', '--display-filter', [CompletionResultType]::ParameterName, 'Messages that match this display filter, as in Wireshark; ''explain --names'' lists the names')
            [CompletionResult]::new('--message', '--message', [CompletionResultType]::ParameterName, 'Messages with this name, such as floor-granted or just granted')
            [CompletionResult]::new('--protocol', '--protocol', [CompletionResultType]::ParameterName, 'Messages of this protocol, such as MCPT, MCData, SRTCP, SIP, or mcvideo for MCV0 to MCV5')
            [CompletionResult]::new('--host', '--host', [CompletionResultType]::ParameterName, 'Messages from or to this IP address, network such as 10.1.0.0/16, or name from -H')
            [CompletionResult]::new('--port', '--port', [CompletionResultType]::ParameterName, 'Messages from or to this port, or a range such as 6000-6099')
            [CompletionResult]::new('--ssrc', '--ssrc', [CompletionResultType]::ParameterName, 'Messages with this SSRC in the header or a field, in decimal or as 0x…')
            [CompletionResult]::new('--user', '--user', [CompletionResultType]::ParameterName, 'Messages with this text in a user''s identity or alias')
            [CompletionResult]::new('--frames', '--frames', [CompletionResultType]::ParameterName, 'Messages in these frames, such as 10-20,31 or 500-')
            [CompletionResult]::new('--call', '--call', [CompletionResultType]::ParameterName, 'Only this call, as ''calls'' numbers them; may be given once')
            [CompletionResult]::new('--allow', '--allow', [CompletionResultType]::ParameterName, 'Ignore findings with this code; ''explain'' lists the codes')
            [CompletionResult]::new('--max-access', '--max-access', [CompletionResultType]::ParameterName, 'Report slow-access if a Floor Request is granted after more than MS milliseconds')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Stop after N frames of each input, as in tshark')
            [CompletionResult]::new('--count', '--count', [CompletionResultType]::ParameterName, 'Stop after N frames of each input, as in tshark')
            [CompletionResult]::new('-r', '-r', [CompletionResultType]::ParameterName, 'Read FILE, as in tshark; naming it without -r does the same')
            [CompletionResult]::new('--read-file', '--read-file', [CompletionResultType]::ParameterName, 'Read FILE, as in tshark; naming it without -r does the same')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; auto honours NO_COLOR')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Write JSON Lines, one record for each message')
            [CompletionResult]::new('--csv', '--csv', [CompletionResultType]::ParameterName, 'Write CSV, one row for each message and recipient')
            [CompletionResult]::new('--merge', '--merge', [CompletionResultType]::ParameterName, 'Read the files as one capture, in order of time: rotated files, or several taps')
            [CompletionResult]::new('--redact', '--redact', [CompletionResultType]::ParameterName, 'Replace identities and addresses with pseudonyms; mask locations, text and keys')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Does nothing, since names are never looked up; tshark''s commands often have it')
            [CompletionResult]::new('--flagged', '--flagged', [CompletionResultType]::ParameterName, 'Messages with an error or a warning')
            [CompletionResult]::new('--hex', '--hex', [CompletionResultType]::ParameterName, 'Read a paste, from FILE or the argument itself: hex, base64, a dump or lines of a log')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'mcptt-dissect;speech' {
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'The folder to write to; it is made if need be, and no file in it is replaced')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'The folder to write to; it is made if need be, and no file in it is replaced')
            [CompletionResult]::new('-t', '-t', [CompletionResultType]::ParameterName, 'How to show times')
            [CompletionResult]::new('--time', '--time', [CompletionResultType]::ParameterName, 'How to show times')
            [CompletionResult]::new('--call', '--call', [CompletionResultType]::ParameterName, 'Only this call, as ''calls'' numbers them; may be given once')
            [CompletionResult]::new('--keys', '--keys', [CompletionResultType]::ParameterName, 'Decrypt with the keys in this file; may be repeated')
            [CompletionResult]::new('-H', '-H ', [CompletionResultType]::ParameterName, 'Show the names in this hosts file in place of addresses')
            [CompletionResult]::new('--hosts-file', '--hosts-file', [CompletionResultType]::ParameterName, 'Show the names in this hosts file in place of addresses')
            [CompletionResult]::new('-Y', '-Y ', [CompletionResultType]::ParameterName, 'Messages that match this display filter, as in Wireshark; ''explain --names'' lists the names')
            [CompletionResult]::new('--display-filter', '--display-filter', [CompletionResultType]::ParameterName, 'Messages that match this display filter, as in Wireshark; ''explain --names'' lists the names')
            [CompletionResult]::new('--message', '--message', [CompletionResultType]::ParameterName, 'Messages with this name, such as floor-granted or just granted')
            [CompletionResult]::new('--protocol', '--protocol', [CompletionResultType]::ParameterName, 'Messages of this protocol, such as MCPT, MCData, SRTCP, SIP, or mcvideo for MCV0 to MCV5')
            [CompletionResult]::new('--host', '--host', [CompletionResultType]::ParameterName, 'Messages from or to this IP address, network such as 10.1.0.0/16, or name from -H')
            [CompletionResult]::new('--port', '--port', [CompletionResultType]::ParameterName, 'Messages from or to this port, or a range such as 6000-6099')
            [CompletionResult]::new('--ssrc', '--ssrc', [CompletionResultType]::ParameterName, 'Messages with this SSRC in the header or a field, in decimal or as 0x…')
            [CompletionResult]::new('--user', '--user', [CompletionResultType]::ParameterName, 'Messages with this text in a user''s identity or alias')
            [CompletionResult]::new('--frames', '--frames', [CompletionResultType]::ParameterName, 'Messages in these frames, such as 10-20,31 or 500-')
            [CompletionResult]::new('--allow', '--allow', [CompletionResultType]::ParameterName, 'Ignore findings with this code; ''explain'' lists the codes')
            [CompletionResult]::new('--max-access', '--max-access', [CompletionResultType]::ParameterName, 'Report slow-access if a Floor Request is granted after more than MS milliseconds')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Stop after N frames of each input, as in tshark')
            [CompletionResult]::new('--count', '--count', [CompletionResultType]::ParameterName, 'Stop after N frames of each input, as in tshark')
            [CompletionResult]::new('-r', '-r', [CompletionResultType]::ParameterName, 'Read FILE, as in tshark; naming it without -r does the same')
            [CompletionResult]::new('--read-file', '--read-file', [CompletionResultType]::ParameterName, 'Read FILE, as in tshark; naming it without -r does the same')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; auto honours NO_COLOR')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Write JSON Lines, one record for each file')
            [CompletionResult]::new('--merge', '--merge', [CompletionResultType]::ParameterName, 'Read the files as one capture, in order of time: rotated files, or several taps')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Does nothing, since names are never looked up; tshark''s commands often have it')
            [CompletionResult]::new('--flagged', '--flagged', [CompletionResultType]::ParameterName, 'Messages with an error or a warning')
            [CompletionResult]::new('--hex', '--hex', [CompletionResultType]::ParameterName, 'Read a paste, from FILE or the argument itself: hex, base64, a dump or lines of a log')
            [CompletionResult]::new('--redact', '--redact', [CompletionResultType]::ParameterName, 'Replace identities and addresses with pseudonyms; mask locations, text and keys')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'mcptt-dissect;kpi' {
            [CompletionResult]::new('--kpi-limit', '--kpi-limit', [CompletionResultType]::ParameterName, 'Another limit for KPI N, in milliseconds [default: 1=300,2=1000,3=300,4=350]')
            [CompletionResult]::new('--call', '--call', [CompletionResultType]::ParameterName, 'Only this call, as ''calls'' numbers them; may be given once')
            [CompletionResult]::new('--keys', '--keys', [CompletionResultType]::ParameterName, 'Decrypt with the keys in this file; may be repeated')
            [CompletionResult]::new('-H', '-H ', [CompletionResultType]::ParameterName, 'Show the names in this hosts file in place of addresses')
            [CompletionResult]::new('--hosts-file', '--hosts-file', [CompletionResultType]::ParameterName, 'Show the names in this hosts file in place of addresses')
            [CompletionResult]::new('-Y', '-Y ', [CompletionResultType]::ParameterName, 'Messages that match this display filter, as in Wireshark; ''explain --names'' lists the names')
            [CompletionResult]::new('--display-filter', '--display-filter', [CompletionResultType]::ParameterName, 'Messages that match this display filter, as in Wireshark; ''explain --names'' lists the names')
            [CompletionResult]::new('--message', '--message', [CompletionResultType]::ParameterName, 'Messages with this name, such as floor-granted or just granted')
            [CompletionResult]::new('--protocol', '--protocol', [CompletionResultType]::ParameterName, 'Messages of this protocol, such as MCPT, MCData, SRTCP, SIP, or mcvideo for MCV0 to MCV5')
            [CompletionResult]::new('--host', '--host', [CompletionResultType]::ParameterName, 'Messages from or to this IP address, network such as 10.1.0.0/16, or name from -H')
            [CompletionResult]::new('--port', '--port', [CompletionResultType]::ParameterName, 'Messages from or to this port, or a range such as 6000-6099')
            [CompletionResult]::new('--ssrc', '--ssrc', [CompletionResultType]::ParameterName, 'Messages with this SSRC in the header or a field, in decimal or as 0x…')
            [CompletionResult]::new('--user', '--user', [CompletionResultType]::ParameterName, 'Messages with this text in a user''s identity or alias')
            [CompletionResult]::new('--frames', '--frames', [CompletionResultType]::ParameterName, 'Messages in these frames, such as 10-20,31 or 500-')
            [CompletionResult]::new('--allow', '--allow', [CompletionResultType]::ParameterName, 'Ignore findings with this code; ''explain'' lists the codes')
            [CompletionResult]::new('--max-access', '--max-access', [CompletionResultType]::ParameterName, 'Report slow-access if a Floor Request is granted after more than MS milliseconds')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Stop after N frames of each input, as in tshark')
            [CompletionResult]::new('--count', '--count', [CompletionResultType]::ParameterName, 'Stop after N frames of each input, as in tshark')
            [CompletionResult]::new('-r', '-r', [CompletionResultType]::ParameterName, 'Read FILE, as in tshark; naming it without -r does the same')
            [CompletionResult]::new('--read-file', '--read-file', [CompletionResultType]::ParameterName, 'Read FILE, as in tshark; naming it without -r does the same')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; auto honours NO_COLOR')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Write JSON Lines, one record for each KPI and scope')
            [CompletionResult]::new('--csv', '--csv', [CompletionResultType]::ParameterName, 'Write CSV, one row for each KPI and scope')
            [CompletionResult]::new('--merge', '--merge', [CompletionResultType]::ParameterName, 'Read the files as one capture, in order of time: rotated files, or several taps')
            [CompletionResult]::new('--redact', '--redact', [CompletionResultType]::ParameterName, 'Replace identities and addresses with pseudonyms; mask locations, text and keys')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Does nothing, since names are never looked up; tshark''s commands often have it')
            [CompletionResult]::new('--flagged', '--flagged', [CompletionResultType]::ParameterName, 'Messages with an error or a warning')
            [CompletionResult]::new('--hex', '--hex', [CompletionResultType]::ParameterName, 'Read a paste, from FILE or the argument itself: hex, base64, a dump or lines of a log')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'mcptt-dissect;report' {
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'The file to write; its extension, .html or .md, chooses the format')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'The file to write; its extension, .html or .md, chooses the format')
            [CompletionResult]::new('--call', '--call', [CompletionResultType]::ParameterName, 'Only this call, as ''calls'' numbers them; may be given once')
            [CompletionResult]::new('--keys', '--keys', [CompletionResultType]::ParameterName, 'Decrypt with the keys in this file; may be repeated')
            [CompletionResult]::new('-H', '-H ', [CompletionResultType]::ParameterName, 'Show the names in this hosts file in place of addresses')
            [CompletionResult]::new('--hosts-file', '--hosts-file', [CompletionResultType]::ParameterName, 'Show the names in this hosts file in place of addresses')
            [CompletionResult]::new('-Y', '-Y ', [CompletionResultType]::ParameterName, 'Messages that match this display filter, as in Wireshark; ''explain --names'' lists the names')
            [CompletionResult]::new('--display-filter', '--display-filter', [CompletionResultType]::ParameterName, 'Messages that match this display filter, as in Wireshark; ''explain --names'' lists the names')
            [CompletionResult]::new('--message', '--message', [CompletionResultType]::ParameterName, 'Messages with this name, such as floor-granted or just granted')
            [CompletionResult]::new('--protocol', '--protocol', [CompletionResultType]::ParameterName, 'Messages of this protocol, such as MCPT, MCData, SRTCP, SIP, or mcvideo for MCV0 to MCV5')
            [CompletionResult]::new('--host', '--host', [CompletionResultType]::ParameterName, 'Messages from or to this IP address, network such as 10.1.0.0/16, or name from -H')
            [CompletionResult]::new('--port', '--port', [CompletionResultType]::ParameterName, 'Messages from or to this port, or a range such as 6000-6099')
            [CompletionResult]::new('--ssrc', '--ssrc', [CompletionResultType]::ParameterName, 'Messages with this SSRC in the header or a field, in decimal or as 0x…')
            [CompletionResult]::new('--user', '--user', [CompletionResultType]::ParameterName, 'Messages with this text in a user''s identity or alias')
            [CompletionResult]::new('--frames', '--frames', [CompletionResultType]::ParameterName, 'Messages in these frames, such as 10-20,31 or 500-')
            [CompletionResult]::new('--allow', '--allow', [CompletionResultType]::ParameterName, 'Ignore findings with this code; ''explain'' lists the codes')
            [CompletionResult]::new('--max-access', '--max-access', [CompletionResultType]::ParameterName, 'Report slow-access if a Floor Request is granted after more than MS milliseconds')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Stop after N frames of each input, as in tshark')
            [CompletionResult]::new('--count', '--count', [CompletionResultType]::ParameterName, 'Stop after N frames of each input, as in tshark')
            [CompletionResult]::new('-r', '-r', [CompletionResultType]::ParameterName, 'Read FILE, as in tshark; naming it without -r does the same')
            [CompletionResult]::new('--read-file', '--read-file', [CompletionResultType]::ParameterName, 'Read FILE, as in tshark; naming it without -r does the same')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; auto honours NO_COLOR')
            [CompletionResult]::new('--unfold', '--unfold', [CompletionResultType]::ParameterName, 'Draw one ladder row for each message, even where many clients are sent the same')
            [CompletionResult]::new('--sip', '--sip', [CompletionResultType]::ParameterName, 'Add the tree of each SIP message that a finding cites, less its secrets')
            [CompletionResult]::new('--merge', '--merge', [CompletionResultType]::ParameterName, 'Read the files as one capture, in order of time: rotated files, or several taps')
            [CompletionResult]::new('--hex', '--hex', [CompletionResultType]::ParameterName, 'Read a paste, from FILE or the argument itself: hex, base64, a dump or lines of a log')
            [CompletionResult]::new('--redact', '--redact', [CompletionResultType]::ParameterName, 'Replace identities and addresses with pseudonyms; mask locations, text and keys')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Does nothing, since names are never looked up; tshark''s commands often have it')
            [CompletionResult]::new('--flagged', '--flagged', [CompletionResultType]::ParameterName, 'Messages with an error or a warning')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'mcptt-dissect;extract' {
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'The pcapng file to write; - is standard output')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'The pcapng file to write; - is standard output')
            [CompletionResult]::new('--call', '--call', [CompletionResultType]::ParameterName, 'Only this call, as ''calls'' numbers them; may be given once')
            [CompletionResult]::new('--keys', '--keys', [CompletionResultType]::ParameterName, 'Decrypt with the keys in this file; may be repeated')
            [CompletionResult]::new('-H', '-H ', [CompletionResultType]::ParameterName, 'Show the names in this hosts file in place of addresses')
            [CompletionResult]::new('--hosts-file', '--hosts-file', [CompletionResultType]::ParameterName, 'Show the names in this hosts file in place of addresses')
            [CompletionResult]::new('-Y', '-Y ', [CompletionResultType]::ParameterName, 'Messages that match this display filter, as in Wireshark; ''explain --names'' lists the names')
            [CompletionResult]::new('--display-filter', '--display-filter', [CompletionResultType]::ParameterName, 'Messages that match this display filter, as in Wireshark; ''explain --names'' lists the names')
            [CompletionResult]::new('--message', '--message', [CompletionResultType]::ParameterName, 'Messages with this name, such as floor-granted or just granted')
            [CompletionResult]::new('--protocol', '--protocol', [CompletionResultType]::ParameterName, 'Messages of this protocol, such as MCPT, MCData, SRTCP, SIP, or mcvideo for MCV0 to MCV5')
            [CompletionResult]::new('--host', '--host', [CompletionResultType]::ParameterName, 'Messages from or to this IP address, network such as 10.1.0.0/16, or name from -H')
            [CompletionResult]::new('--port', '--port', [CompletionResultType]::ParameterName, 'Messages from or to this port, or a range such as 6000-6099')
            [CompletionResult]::new('--ssrc', '--ssrc', [CompletionResultType]::ParameterName, 'Messages with this SSRC in the header or a field, in decimal or as 0x…')
            [CompletionResult]::new('--user', '--user', [CompletionResultType]::ParameterName, 'Messages with this text in a user''s identity or alias')
            [CompletionResult]::new('--frames', '--frames', [CompletionResultType]::ParameterName, 'Messages in these frames, such as 10-20,31 or 500-')
            [CompletionResult]::new('--allow', '--allow', [CompletionResultType]::ParameterName, 'Ignore findings with this code; ''explain'' lists the codes')
            [CompletionResult]::new('--max-access', '--max-access', [CompletionResultType]::ParameterName, 'Report slow-access if a Floor Request is granted after more than MS milliseconds')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Stop after N frames of each input, as in tshark')
            [CompletionResult]::new('--count', '--count', [CompletionResultType]::ParameterName, 'Stop after N frames of each input, as in tshark')
            [CompletionResult]::new('-r', '-r', [CompletionResultType]::ParameterName, 'Read FILE, as in tshark; naming it without -r does the same')
            [CompletionResult]::new('--read-file', '--read-file', [CompletionResultType]::ParameterName, 'Read FILE, as in tshark; naming it without -r does the same')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; auto honours NO_COLOR')
            [CompletionResult]::new('--merge', '--merge', [CompletionResultType]::ParameterName, 'Read the files as one capture, in order of time: rotated files, or several taps')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Does nothing, since names are never looked up; tshark''s commands often have it')
            [CompletionResult]::new('--flagged', '--flagged', [CompletionResultType]::ParameterName, 'Messages with an error or a warning')
            [CompletionResult]::new('--hex', '--hex', [CompletionResultType]::ParameterName, 'Read a paste, from FILE or the argument itself: hex, base64, a dump or lines of a log')
            [CompletionResult]::new('--redact', '--redact', [CompletionResultType]::ParameterName, 'Replace identities and addresses with pseudonyms; mask locations, text and keys')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'mcptt-dissect;explain' {
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; auto honours NO_COLOR')
            [CompletionResult]::new('--names', '--names', [CompletionResultType]::ParameterName, 'List the names for -Y and -e; with NAME, those that contain it')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'mcptt-dissect;completions' {
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; auto honours NO_COLOR')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'mcptt-dissect;help' {
            [CompletionResult]::new('check', 'check', [CompletionResultType]::ParameterValue, 'Show the findings, grouped by the party at fault; exit 1 on an error or a warning')
            [CompletionResult]::new('view', 'view', [CompletionResultType]::ParameterValue, 'Browse the messages, their fields and their octets in the terminal')
            [CompletionResult]::new('summary', 'summary', [CompletionResultType]::ParameterValue, 'Count the messages and skipped frames, and report loss, duplicates and clock problems')
            [CompletionResult]::new('calls', 'calls', [CompletionResultType]::ParameterValue, 'Show who talked, who waited how long for the floor, and who was sent the speech')
            [CompletionResult]::new('sip', 'sip', [CompletionResultType]::ParameterValue, 'List the SIP transactions: who asked for what, and how it ended')
            [CompletionResult]::new('flow', 'flow', [CompletionResultType]::ParameterValue, 'Draw each call as a ladder diagram of floor control, SIP and speech')
            [CompletionResult]::new('data', 'data', [CompletionResultType]::ParameterValue, 'List MCData''s short messages and files: who received each, and who read it')
            [CompletionResult]::new('speech', 'speech', [CompletionResultType]::ParameterValue, 'Write each talk burst to a file that can be played')
            [CompletionResult]::new('kpi', 'kpi', [CompletionResultType]::ParameterValue, 'Measure access, transit and late entry times against the KPIs of TS 22.179')
            [CompletionResult]::new('report', 'report', [CompletionResultType]::ParameterValue, 'Write a bug report as HTML or Markdown')
            [CompletionResult]::new('extract', 'extract', [CompletionResultType]::ParameterValue, 'Write the frames of the selected messages as pcapng, with findings as comments')
            [CompletionResult]::new('explain', 'explain', [CompletionResultType]::ParameterValue, 'Explain a finding, a field or a message; with no NAME, list all findings')
            [CompletionResult]::new('completions', 'completions', [CompletionResultType]::ParameterValue, 'Print the completion script for a shell')
            [CompletionResult]::new('help', 'help', [CompletionResultType]::ParameterValue, 'Print this message or the help of the given subcommand(s)')
            break
        }
        'mcptt-dissect;help;check' {
            break
        }
        'mcptt-dissect;help;view' {
            break
        }
        'mcptt-dissect;help;summary' {
            break
        }
        'mcptt-dissect;help;calls' {
            break
        }
        'mcptt-dissect;help;sip' {
            break
        }
        'mcptt-dissect;help;flow' {
            break
        }
        'mcptt-dissect;help;data' {
            break
        }
        'mcptt-dissect;help;speech' {
            break
        }
        'mcptt-dissect;help;kpi' {
            break
        }
        'mcptt-dissect;help;report' {
            break
        }
        'mcptt-dissect;help;extract' {
            break
        }
        'mcptt-dissect;help;explain' {
            break
        }
        'mcptt-dissect;help;completions' {
            break
        }
        'mcptt-dissect;help;help' {
            break
        }
    })

    $completions.Where{ $_.CompletionText -like "$wordToComplete*" } |
        Sort-Object -Property ListItemText
}
