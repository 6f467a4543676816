#!/usr/bin/env bash
# wasl annotate on the cluster that cluster.sh has started.
exec "$(dirname "${BASH_SOURCE[0]}")/../../bin/wasl" annotate \
	--runner flink --endpoint "${FLINK_ENDPOINT:?run this under cluster.sh}" --parallelism 2 --shared-disk "$@"
