#!/bin/bash
# manual-page.sh PROGRAM: prints the man page, which is made from the program's own help so that the two agree.
set -euo pipefail

program=$1
shared_heading='Options of every command that runs a panel:'

# Help to roff. Indented lines are examples, or under a heading of options, a name and its meaning.
convert() {
    sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/'/\\\\(aq/g" | awk '
        function end_example() { if (in_example) print ".EE\n.RE"; in_example = 0 }
        /^Usage: / { print ".B " substr($0, 8); next }
        /^Options/ { end_example(); in_options = 1; next }
        /^$/ { end_example(); next }
        in_options { name = $1; $1 = ""; value = ""
                     if ($2 ~ /^[A-Z]+([^a-z]|$)|\|/) { value = " " $2; $2 = "" }
                     sub(/^ +/, ""); print ".TP\n\\fB" name "\\fP" value "\n\\&" $0; next }
        /^  / { if (!in_example) print ".RS\n.EX"; in_example = 1; print "\\&" substr($0, 3); next }
        { end_example(); print ".PP\n\\&" $0 }
        END { end_example() }'
}

overview=$("$program" --help)
cat <<EOF
.TH PANELSIM 1 "" "$("$program" --version)" "User Commands"
.nh
.ad l
.SH NAME
panelsim \- simulate display controllers
.SH SYNOPSIS
.B panelsim
.I COMMAND
.RI [ OPTION ]...
.SH DESCRIPTION
EOF
sed -e '/^Usage: /d' -e '/^Exit status: /d' <<<"$overview" | convert

echo ".SH COMMANDS"
sed -n '/^To begin/q; s/^  \([a-z]*\) .*/\1/p' <<<"$overview" | while read -r command; do
    echo ".SS $command"
    "$program" "$command" --help | sed "/^$shared_heading/,\$d" | convert
done

echo '.SH "OPTIONS OF EVERY COMMAND THAT RUNS A PANEL"'
"$program" replay --help | sed -n "/^$shared_heading/,\$p" | convert
echo '.SH "EXIT STATUS"'
sed -n 's/^Exit status: //p' <<<"$overview" | convert
cat <<'EOF'
.SH "SEE ALSO"
The manual and the examples are in
.I share/doc/panelsim
under the installation's prefix.
EOF
