#!/usr/bin/env bash
# Measures detokenization under D3: errors on two test sets, and speed beside wasl segment.
#
#   benchmarks/detok.sh DIR [build] [errors] [speed] [retrained]
#
# DIR takes about 5 GB. With no step named, all run. WASL_DATA holds the corpora, and WASL names the program.
set -euo pipefail

dir=${1:?usage: benchmarks/detok.sh DIR [build] [errors] [speed] [retrained]}
shift
wasl=${WASL:-bin/wasl}
data=${WASL_DATA:-../shared/data}
training=("$data/mono/news.txt.zst" "$data/mono/wikipedia.txt.zst")
tests=("$data/parallel/ntrex.ar" "$data/parallel/tico19.ar")
flags=(--schemes D3 --split-sentences --formats binary --no-cache "${training[@]/#/--input=}" "${tests[@]/#/--held-out=}")

build() {
  "$wasl" build "${flags[@]}" --norm enr --output "$dir/enr"
  # The reduced build's model of words would be the same, so only its table is made.
  "$wasl" build "${flags[@]}" --norm red --output "$dir/red" --methods T+R --order 1
}

# detok BUILD METHOD [FLAG...]
detok() {
  "$wasl" detok --scheme D3 --build "$dir/$1" --lm "$dir/enr/current/UT/5gram-detok.bin" --method "${@:2}"
}

# row LABEL TOKENS_NORM WORDS_NORM METHOD [FLAG...] prints the percentage of wrong lines in each test set and in all.
row() {
  local set
  printf '%-10s %-7s' "$1" "$4"
  for set in 0 1; do
    detok "$2" "${@:4}" "$dir/test$set.D3.$2" | paste - "$dir/test$set.UT.$3" >"$dir/pairs$set"
  done
  wrong_lines
}

wrong_lines() {
  awk -F'\t' '{ n[FILENAME]++; w = ($1 "" != $2 ""); wrong[FILENAME] += w; all += w }
    END { for (i = 1; i < ARGC; i++) printf " %7.2f", 100 * wrong[ARGV[i]] / n[ARGV[i]]; printf " %7.2f\n", 100 * all / NR }' \
    "$dir/pairs0" "$dir/pairs1"
}

errors() {
  local set scheme norm method
  for set in 0 1; do for scheme in D3 UT; do for norm in enr red; do
    "$wasl" segment --scheme $scheme --norm $norm "${tests[set]}" >"$dir/test$set.$scheme.$norm"
  done; done; done
  printf '%-18s %7s %7s %7s\n' 'sentence error, %' ntrex tico19 both
  for method in C R T T+C T+R T+LM T+R+LM; do row enriched enr enr $method; done
  for method in C R T+C T+R T+LM T+R+LM; do row reduced red red $method; done
  for method in R T+R T+R+LM; do row after red enr $method --enrich after; done
  for method in T+C T+R T+LM T+R+LM; do row joint red enr $method --enrich joint; done
}

# retrained enriches jointly with an analyser that has learnt from the training text too, in place of the embedded one.
retrained() {
  local set model=(--model "$dir/retrained.model")
  "$wasl" train --treebank "$data/gold/pud.conllu" "${training[@]/#/--corpus=}" --output "$dir/retrained.model" >&2
  "$wasl" build "${flags[@]}" "${model[@]}" --norm red --output "$dir/retrained" >&2
  for set in 0 1; do
    "$wasl" segment "${model[@]}" --scheme D3 --norm red "${tests[set]}" |
      "$wasl" detok --scheme D3 --build "$dir/retrained" --enrich joint |
      paste - <("$wasl" segment "${model[@]}" --scheme UT --norm enr "${tests[set]}") >"$dir/pairs$set"
  done
  printf '%-10s %-7s' retrained T+R+LM
  wrong_lines
}

# timed LABEL COMMAND...
timed() {
  local TIMEFORMAT="$1: %2R s"
  { time "${@:2}" >/dev/null 2>&3; } 3>&2 2>&1
}

speed() {
  local method enr=$dir/enr/current/D3/segmented.txt red=$dir/red/current/D3/segmented.txt
  "$wasl" detok --scheme D3 "$enr" >"$dir/words.txt"
  timed segment "$wasl" segment --scheme D3 "$dir/words.txt"
  for method in R T+R T+R+LM; do timed $method detok enr $method "$enr"; done
  timed 'segment, reducing' "$wasl" segment --scheme D3 --norm red "$dir/words.txt"
  for method in T+R T+R+LM; do timed "$method, joint" detok red $method --enrich joint "$red"; done
  head -n 1 "$enr" | timed 'first line, T+R+LM' detok enr T+R+LM
  head -n 1 "$red" | timed 'first line, T+R+LM, joint' detok red T+R+LM --enrich joint
}

[ $# -gt 0 ] || set -- build errors speed retrained
for step; do
  case $step in
  build | errors | speed | retrained) "$step" ;;
  *) echo "unknown step $step: use build, errors, speed or retrained" >&2 && exit 2 ;;
  esac
done
