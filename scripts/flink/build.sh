#!/usr/bin/env bash
# wasl build on the cluster that cluster.sh has started.
exec "$(dirname "${BASH_SOURCE[0]}")/../../bin/wasl" build \
	--runner flink --endpoint "${FLINK_ENDPOINT:?run this under cluster.sh}" --parallelism 2 --shared-disk "$@"
