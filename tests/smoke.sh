#!/usr/bin/env bash
# Uses each dependency once, through the given fstlearn command. `make lowest` runs it.
set -euo pipefail
fstlearn=$(realpath "$1")
table=$(realpath "$(dirname "$0")/../docs/german.tsv")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

printf 'kinder\tkind er\nbilder\tbild er\n' > cut.tsv
"$(dirname "$fstlearn")/python" -c \
  'import openpyxl; b = openpyxl.Workbook(); b.active.append(["kinder", 3]); b.save("list.xlsx")'
"$fstlearn" learn wordfreq:de:2000 "$table" list.xlsx --segments cut.tsv --rules german -o x.far
test "$(echo 'Gemacht!' | "$fstlearn" analyze x.far --text --format lemma)" = 'machen!'
"$fstlearn" evaluate x.far cut.tsv | grep 'F 100.0'
"$fstlearn" learn --help | grep -- --letters
("$fstlearn" analyze x.far --format wrong 2>&1 || true) | grep '^fstlearn: .*--format'
