# The cluster that cluster.sh starts. It adds the ports and the folders.

# Nothing here asks who is calling, so nothing listens beyond this machine.
jobmanager.rpc.address: 127.0.0.1
jobmanager.bind-host: 127.0.0.1
rest.address: 127.0.0.1
rest.bind-address: 127.0.0.1
taskmanager.host: 127.0.0.1
taskmanager.bind-host: 127.0.0.1

# One slot a machine is right on any cluster: a worker uses all the cores it sees.
taskmanager.numberOfTaskSlots: 1

# Flink does not retry a batch job unless it is told to, and one lost task
# manager can cost several attempts.
restart-strategy.type: fixed-delay
restart-strategy.fixed-delay.attempts: 5
restart-strategy.fixed-delay.delay: 3 s
heartbeat.interval: 2 s

# A build is one job of hundreds of operators. The sorting shuffle would reserve
# 16 MiB of network memory for each, and the managed memory is divided among all
# that group, so that a block of counts can outgrow its operator's share.
taskmanager.network.sort-shuffle.min-parallelism: 1000
taskmanager.runtime.large-record-handler: true

# Beam's jars are on every class path already.
classloader.resolve-order: parent-first

# What Flink's own start-up scripts would derive from a process size.
taskmanager.cpu.cores: 1
taskmanager.memory.framework.heap.size: 128m
taskmanager.memory.framework.off-heap.size: 128m
taskmanager.memory.task.heap.size: 896m
taskmanager.memory.task.off-heap.size: 256m
taskmanager.memory.managed.size: 2g
taskmanager.memory.network.min: 256m
taskmanager.memory.network.max: 256m
taskmanager.memory.jvm-metaspace.size: 256m
taskmanager.memory.jvm-overhead.min: 192m
taskmanager.memory.jvm-overhead.max: 192m
