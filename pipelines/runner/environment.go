package runner

import (
	"cmp"
	"context"
	"debug/elf"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/core"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/runtime/graphx"
	pipepb "github.com/apache/beam/sdks/v2/go/pkg/beam/model/pipeline_v1"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/universal/extworker"
	"google.golang.org/protobuf/encoding/protojson"
)

// Where a job server's workers run.
const (
	loopback = "loopback" // in this process
	process  = "process"  // in a process that the cluster starts from its own copy of this program
	docker   = "docker"   // in Beam's container, which is sent this program
	external = "external" // in Beam's worker pool, which is sent this program
)

func (o Options) environment() string {
	if o.name() == Flink {
		return cmp.Or(strings.ToLower(o.Flags["environment_type"]), process)
	}
	return cmp.Or(strings.ToLower(o.Flags["environment_type"]), loopback)
}

func validateEnvironment(o Options) (err error) {
	switch o.environment() {
	case loopback:
	case process:
		_, err = o.processConfig()
	case docker, external:
		_, err = o.workerBinary()
	default:
		err = fmt.Errorf("unknown --environment_type %q: choose process, docker, external or loopback", o.environment())
	}
	return err
}

// startEnvironment describes the workers to a job server. It also returns the
// program that they must be sent, if any, and a function that stops them.
func (o Options) startEnvironment(ctx context.Context) (_ *pipepb.Environment, binary string, stop func(), err error) {
	urn, config, stop := graphx.URNEnvExternal, o.Flags["environment_config"], func() {}
	switch o.environment() {
	case loopback:
		pool, err := extworker.StartLoopback(ctx, 0)
		if err != nil {
			return nil, "", nil, err
		}
		config, stop = pool.EnvironmentConfig(ctx), func() { _ = pool.Stop(ctx) }
	case process:
		urn = graphx.URNEnvProcess
		config, err = o.processConfig()
	case docker:
		urn, config = graphx.URNEnvDocker, cmp.Or(config, core.DefaultDockerImage)
		binary, err = o.workerBinary()
	case external:
		binary, err = o.workerBinary()
	}
	if err != nil {
		return nil, "", nil, err
	}
	environment, err := graphx.CreateEnvironment(ctx, urn, func(context.Context) string { return config })
	if err != nil {
		stop()
		return nil, "", nil, err
	}
	if binary == "" {
		environment.Dependencies = nil
	}
	return environment, binary, stop, nil
}

// processConfig completes --environment_config for workers that are processes:
// unless it says otherwise, this program lies at the same path on every machine.
func (o Options) processConfig() (string, error) {
	var config pipepb.ProcessPayload
	if given := o.Flags["environment_config"]; given != "" {
		// The parser's message is left out: it may quote a secret meant for the workers.
		if protojson.Unmarshal([]byte(given), &config) != nil {
			return "", errors.New(`--environment_config must be JSON such as {"command": "/usr/local/bin/wasl"}`)
		}
	}
	self, err := os.Executable()
	if err != nil {
		return "", err
	}
	variables := map[string]string{}
	if o.SharedDisk {
		if variables[workingDirVariable], err = os.Getwd(); err != nil {
			return "", err
		}
	}
	maps.Copy(variables, config.GetEnv())
	data, err := json.Marshal(map[string]any{
		"command": cmp.Or(config.GetCommand(), o.Flags["worker_binary"], self), "env": variables,
	})
	return string(data), err
}

// workerBinary returns the program to send to Beam's container. Left to itself,
// Beam would compile one, which takes Go and our source.
func (o Options) workerBinary() (string, error) {
	const remedy = "build one with `CGO_ENABLED=0 GOOS=linux GOARCH=amd64 go build ./cmd/wasl`, " +
		"or take it from a release, and pass --worker_binary"
	self, err := os.Executable()
	if err != nil {
		return "", err
	}
	path := cmp.Or(o.Flags["worker_binary"], self)
	program, err := elf.Open(path)
	if err != nil {
		return "", fmt.Errorf("the workers need a Linux program, and %s is none: %s (%w)", path, remedy, err)
	}
	defer program.Close()
	if slices.ContainsFunc(program.Progs, func(p *elf.Prog) bool { return p.Type == elf.PT_INTERP }) {
		return "", fmt.Errorf("the workers need a static program, and %s is linked dynamically: %s", path, remedy)
	}
	if machine := o.machineType(); o.name() == Dataflow && program.Machine != processorOf(machine) {
		return "", fmt.Errorf("%s is built for %v, and the workers have %v: %s",
			path, program.Machine, processorOf(machine), remedy)
	}
	return path, nil
}

// processorOf knows Compute Engine's Arm families, t2a, c4a and n4a, by their last letter.
func processorOf(machineType string) elf.Machine {
	if family, _, _ := strings.Cut(machineType, "-"); strings.HasSuffix(family, "a") {
		return elf.EM_AARCH64
	}
	return elf.EM_X86_64
}
