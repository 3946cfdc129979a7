#!/usr/bin/env bash
# order-code.sh TK MAP SCRIPT: traces everyday commands, and writes a linker script that keeps their code together.
# The build runs it on each new binary. If tracing fails, the script orders nothing, and tk only starts more slowly.
set -euo pipefail
export LC_ALL=C
tk=$1 map=$2 script=$3
unset "${!TK_@}" TICKETS_DIR "${!GIT_@}"
work=$(mktemp -d)
finish() {
  if (($? != 0)); then
    echo "tk could not be traced, and will start more slowly." >&2
    echo 'SECTIONS { .text.warm : { } } INSERT BEFORE .text;' >"$script"
  fi
  rm -rf "$work"
  exit 0
}
trap finish EXIT
export XDG_CONFIG_HOME=$work

mkdir "$work/.tickets" "$work/.git"
# A directory large enough to take the paths that large ones take, with parents and blockers.
statuses=(open in_progress closed)
for number in $(seq 5000); do
  last=t$number
  {
    printf -- '---\nschema_version: 1\nid: %s\nstatus: %s\ntype: task\n' "$last" "${statuses[number % 3]}"
    printf 'priority: %s\ncreated: 2026-01-01T00:00:00Z\n' $((number % 4 + 1))
    ((number % 3 != 2)) || echo 'closed: 2026-01-02T00:00:00Z'
    ((number % 5 != 0)) || echo "blocked-by: [t$((number - 1))]"
    ((number % 7 != 0)) || echo "parent: t$((number - 2))"
    printf -- '---\n# Ticket %s\n' "$number"
  } >"$work/.tickets/$last.md"
done
id=$("$tk" -C "$work" create "One to work on")
"$tk" -C "$work" repair --rebuild-cache >/dev/null
# A cache in use has a tail, which may name a ticket more than once.
for priority in 1 2 3; do "$tk" -C "$work" update "$id" "$last" -p "$priority" >/dev/null; done

# Each piece of code in the binary, as `ADDRESS 0 PATTERN`. The C library is laid out by object file,
# and has a variant of each string function for each kind of processor.
awk '/^ \.text/ {
  section = $1; if (NF == 1) { getline; $0 = section " " $0 }
  if ($2 ~ /^0x0+$/ || $3 == "0x0") next
  if ($4 ~ /\/libc\.a\(/) {
    object = $4; gsub(/.*\(|\)/, "", object); base = object
    pattern = sub(/-(avx|evex|sse).*/, "", base) ? "*libc.a:" base "-[ae]v*.o(.text .text.*)" : "*libc.a:" object "(.text)"
  } else if (section ~ /^\.text\.(startup\.)?_/) {
    sub(/\.(isra|part|constprop)\..*/, ".*", section); pattern = "*(" section ")"
  } else {
    object = $4; gsub(/.*[(\/]|\)/, "", object); pattern = "*" object "(" section ")"
  }
  print substr($2, 3), 0, pattern
}' "$map" >"$work/code"

trace() {
  valgrind -q --tool=callgrind --dump-instr=yes --compress-pos=no --callgrind-out-file="$work/trace" \
    "$tk" -C "$work" "$@" >/dev/null
  awk '/^0x/ { print substr("0000000000000000", length($1) - 1) substr($1, 3), 1 }' "$work/trace" |
    sort -u - "$work/code" | awk '$2 == 0 { pattern = $3 ($4 ? " " $4 : "") } $2 == 1 && pattern { print pattern }' | sort -u
}

{
  # What glibc runs to find the kernel's clock, which valgrind hides from it.
  printf '*libc.a:%s.o(.text)\n' dl-object dl-lookup dl-lookup-direct dl-setup_hash
  trace ls --status open --limit 100
  trace ready --limit 1
  trace ls
  trace ls --json
  trace ready
  trace create Another
  trace start "$id"
  trace close "$id"
  trace closed
  trace claim
  trace show "$id"
  echo '{"verify_after": 0}' >"$work/.tk.json"
  trace ls
} | awk '!seen[$0]++ { print "    " $0 }' >"$work/patterns"

cat >"$script" <<END
/* The code that everyday commands run goes in one place, since
   a run pays a page fault for each 64 kB that it touches. */
SECTIONS {
  .text.warm : {
$(cat "$work/patterns")
  }
} INSERT BEFORE .text;
/* These hold large tables, which would come between the constants that everyday commands read. */
SECTIONS {
  .rodata.cold : { *libutf8proc.a:(.rodata .rodata.*) *libcmark*.a:(.rodata .rodata.*) *libtinfo.a:(.rodata .rodata.*) }
} INSERT AFTER .rodata;
END
