#!/usr/bin/env bash
# Builds a static Wasl and packs it twice: as an archive with its licence, manual, configs and samples, and as a wheel.
#
#   scripts/release.sh [FOLDER]                         for this machine, into dist/
#   GOOS=darwin GOARCH=arm64 scripts/release.sh         for another
#
# It shares the build cache of run.sh. GOFLAGS=-trimpath keeps this machine's paths out of the program, but compiles
# everything again. The wheel needs python3 with pip.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
mkdir -p "${1:-$root/dist}"
dist=$(cd "${1:-$root/dist}" && pwd)
cd "$root"

export VERSION=${VERSION:-$(git describe --tags --always --dirty 2>/dev/null || echo unversioned)}
platform=$(go env GOOS)-$(go env GOARCH)
name=wasl-$VERSION-$platform
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

# publish FILE moves a finished file into place, beside its checksum.
publish() {
	local file=${1##*/}
	mv "$1" "$dist/"
	(cd "$dist" && { sha256sum "$file" 2>/dev/null || shasum -a 256 "$file"; } >"$file.sha256")
	echo "$dist/$file"
}

mkdir "$stage/$name"
CGO_ENABLED=0 go build -ldflags "-s -w -X main.release=$VERSION" -o "$stage/$name/" ./cmd/wasl
cp -R CONTRIBUTING.md LICENSE README.md configs docs samples "$stage/$name/"
tar -C "$stage" -czf "$stage/$name.tar.gz" "$name"
publish "$stage/$name.tar.gz"

if [[ ! $platform =~ ^(linux|darwin)-(amd64|arm64)$ ]]; then
	echo "release.sh: there is no wheel for $platform" >&2
elif ! python3 -m pip --version >/dev/null 2>&1; then
	echo "release.sh: no wheel was built, because python3 or its pip is missing" >&2
else
	WASL_PROGRAM=$stage/$name/wasl python3 -m pip wheel --quiet --disable-pip-version-check --no-deps \
		--wheel-dir "$stage" ./python >&2
	publish "$stage"/*.whl
fi
