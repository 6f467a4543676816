#!/usr/bin/env bash
# Runs a command beside a Flink cluster on this machine, and then stops the cluster.
#
#   scripts/flink/cluster.sh COMMAND...
#   scripts/flink/cluster.sh --fetch       only fetch the jars
#
# The cluster is a job manager, two task managers and Beam's job server, all on
# loopback. The command finds the job server in $FLINK_ENDPOINT, Flink's REST
# address in $FLINK_REST, and the task managers' process ids in $FLINK_TASK_MANAGERS.
# $FLINK_PORT moves the three fixed ports. Needs Maven, and a JDK of version 17.
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
home=$(cd "$here/../.." && pwd)/.tools/flink
port=${FLINK_PORT:-18097}
rpc_port=$port rest_port=$((port + 1)) job_port=$((port + 2))
pids=()

fail() {
	echo "flink: $*" >&2
	exit 1
}

fetch_jars() {
	cmp -s "$here/pom.xml" "$home/lib/pom.xml" && return
	command -v mvn >/dev/null || fail "Maven is not on PATH; on Debian: apt-get install maven"
	echo "Fetching Flink and Beam's job server into $home." >&2
	rm -rf "$home/lib"
	mvn --batch-mode --quiet --file "$here/pom.xml" dependency:copy-dependencies \
		-DincludeScope=runtime -DoutputDirectory="$home/lib" >&2
	cp "$here/pom.xml" "$home/lib/"
}

# The job server takes only jars on its class path.
compile_launcher() {
	[[ $home/lib/loopback-only.jar -nt $here/LoopbackOnly.java ]] && return
	javac -d "$home/classes" "$here/LoopbackOnly.java"
	jar --create --file "$home/lib/loopback-only.jar" -C "$home/classes" .
}

listening() { (exec 3<>"/dev/tcp/127.0.0.1/$1") 2>/dev/null; }

configure() {
	cat "$here/config.yaml" - >"$run/config.yaml" <<-END
		jobmanager.rpc.port: $rpc_port
		rest.port: $rest_port
		io.tmp.dirs: $run
	END
}

# start NAME CLASS ARGUMENTS...
start() {
	local package opens=()
	for package in lang net io nio util util.concurrent util.concurrent.atomic time text; do
		opens+=("--add-opens=java.base/java.$package=ALL-UNNAMED")
	done
	# These JVMs live for minutes, share the cores with the workers, and need no cloud credentials.
	# Flink serializes a job's graph recursively, and a build of many schemes is a long chain.
	NO_GCE_CHECK=true java -Xmx1g -Xss32m -XX:+UseSerialGC -XX:TieredStopAtLevel=1 "${opens[@]}" --add-opens=java.base/sun.nio.ch=ALL-UNNAMED \
		-Djava.net.preferIPv4Stack=true -Djava.io.tmpdir="$run" -Dorg.slf4j.simpleLogger.showDateTime=true \
		-cp "$home/lib/*" LoopbackOnly "${@:2}" >"$home/logs/$1.log" 2>&1 </dev/null &
	pids+=($!)
}

ready() {
	listening "$job_port" && (($(grep -c "Registering TaskManager" "$home/logs/job-manager.log") >= 2))
}

await_cluster() {
	local pid deadline=$((SECONDS + 180))
	until ready; do
		for pid in "${pids[@]}"; do
			kill -0 "$pid" 2>/dev/null || fail "a process of the cluster has died: see $home/logs"
		done
		((SECONDS < deadline)) || fail "the cluster did not start in time: see $home/logs"
		sleep 0.5
	done
}

# Workers end with their task manager. Nothing in $run is worth a clean shutdown.
stop() {
	if ((${#pids[@]})); then
		{ kill -KILL "${pids[@]}"; wait "${pids[@]}"; } 2>/dev/null || true
	fi
	rm -rf "$run"
}

(($#)) || fail "usage: cluster.sh COMMAND..."
if [[ $1 == --fetch ]]; then
	fetch_jars
	exit
fi
command -v javac >/dev/null || fail "no JDK is on PATH; on Debian: apt-get install default-jdk-headless"
for taken in "$rpc_port" "$rest_port" "$job_port"; do
	! listening "$taken" || fail "port $taken is taken: set FLINK_PORT to the first of three free ones"
done
fetch_jars
compile_launcher
mkdir -p "$home/logs"
run=$(mktemp -d)
trap stop EXIT
trap 'exit 130' INT TERM
configure

echo "Starting a job manager, two task managers and a job server." >&2
for n in 1 2; do
	start "task-manager-$n" org.apache.flink.runtime.taskexecutor.TaskManagerRunner --configDir "$run"
done
export FLINK_TASK_MANAGERS="${pids[*]}" FLINK_ENDPOINT=127.0.0.1:$job_port FLINK_REST=127.0.0.1:$rest_port
start job-manager org.apache.flink.runtime.entrypoint.StandaloneSessionClusterEntrypoint --configDir "$run"
start job-server org.apache.beam.runners.flink.FlinkJobServerDriver --flink-master "$FLINK_REST" --flink-conf-dir "$run" \
	--job-host 127.0.0.1 --job-port "$job_port" --artifact-port 0 --expansion-port 0 --artifacts-dir "$run/artifacts"
await_cluster
"$@"
