#!/usr/bin/env bash
# Builds Wasl and runs it.
#
#   ./run.sh              build the sample corpus, and show what that made
#   ./run.sh test [...]   run the tests; further arguments go to go test
#   ./run.sh flink        build and annotate the sample on a Flink cluster started on this machine
#   ./run.sh ARGUMENTS    run wasl ARGUMENTS
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
wasl=$root/bin/wasl
export CGO_ENABLED=0 # a static program can be a cluster's worker

if ! command -v go >/dev/null; then
	echo "run.sh: Go is not on PATH: install it from https://go.dev/dl/" >&2
	exit 1
fi

compile() {
	[[ -x $wasl ]] || echo "Compiling Wasl; the first time takes a few minutes." >&2
	go build -C "$root" -o bin/wasl ./cmd/wasl
}

sample() {
	cd "$root"
	"$wasl" build configs/sample.yaml
	echo
	echo "Try: echo 'وسيكتبونها بالقلم' | ./run.sh segment --scheme D3"
}

sample_on_flink() {
	cd "$root"
	rm -rf out/{sample,scored}-{flink,direct} # or there would be nothing to do
	local annotate=(--input samples/corpus.txt --build out/sample-direct --best-share 0.5)
	"$wasl" build configs/sample.yaml --output out/sample-direct --quiet >/dev/null
	"$wasl" annotate "${annotate[@]}" --output out/scored-direct --quiet >/dev/null
	scripts/flink/cluster.sh bash -ec "
		scripts/flink/build.sh configs/sample.yaml --output out/sample-flink
		scripts/flink/annotate.sh ${annotate[*]} --output out/scored-flink"
	diff -r out/scored-flink out/scored-direct
	diff -r out/sample-flink/current/ out/sample-direct/current/
	echo "Flink wrote the same bytes as the direct runner."
}

if [[ ${1-} == test ]]; then
	cd "$root"
	exec go test ./... "${@:2}"
fi
compile
case ${1-} in
"") sample ;;
flink) sample_on_flink ;;
*) exec "$wasl" "$@" ;;
esac
