#!/usr/bin/env bash
# Builds a static Wasl and packs it with its licence, manual, configs and samples.
#
#   scripts/release.sh [FOLDER]                         for this machine, into dist/
#   GOOS=darwin GOARCH=arm64 scripts/release.sh         for another
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
mkdir -p "${1:-$root/dist}"
dist=$(cd "${1:-$root/dist}" && pwd)
cd "$root"

version=${VERSION:-$(git describe --tags --always --dirty 2>/dev/null || echo unversioned)}
name=wasl-$version-$(go env GOOS)-$(go env GOARCH)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

mkdir "$stage/$name"
CGO_ENABLED=0 go build -trimpath -ldflags "-s -w -X main.release=$version" -o "$stage/$name/" ./cmd/wasl
cp -R LICENSE README.md configs docs samples "$stage/$name/"
tar -C "$stage" -czf "$stage/$name.tar.gz" "$name"
mv "$stage/$name.tar.gz" "$dist/"

cd "$dist"
{ sha256sum "$name.tar.gz" 2>/dev/null || shasum -a 256 "$name.tar.gz"; } >"$name.tar.gz.sha256"
echo "$dist/$name.tar.gz"
