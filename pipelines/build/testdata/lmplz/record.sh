#!/usr/bin/env bash
# Records the models and discounts that KenLM's lmplz, taken from PATH, gives the texts in this folder.
#
# The last new word of each text occurs once. Otherwise lmplz miscounts one n-gram of each order.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")"

record() {
	lmplz --memory 100M --text "$2" --arpa "$1.arpa" "${@:3}" 2>&1 | grep ' D1=.* D3+=[0-9.]*$' | grep '^[0-9]' >"$1.discounts"
}

record grammar grammar.txt --order 4
record news news.txt --order 3
record pruned grammar.txt --order 4 --prune 0 0 1 2
record tiny tiny.txt --order 3 --discount_fallback
