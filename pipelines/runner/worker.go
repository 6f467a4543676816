package runner

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"runtime/debug"
	"strconv"
	"strings"
	"time"

	"github.com/apache/beam/sdks/v2/go/container/tools"
	beamruntime "github.com/apache/beam/sdks/v2/go/pkg/beam/core/runtime"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/runtime/harness"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/util/grpcx"
)

const (
	// workingDirVariable tells a worker on a shared disk what relative paths start from.
	workingDirVariable = "WASL_WORKER_DIR"
	endpointVariable   = "WASL_GCS_ENDPOINT"
)

// The pipeline options that carry settings to the workers, whichever way those are started.
const (
	memoryOption   = "wasl_memory"
	endpointOption = "wasl_gcs_endpoint"
)

func (o Options) workerOptions() map[string]string {
	return map[string]string{
		memoryOption:   strconv.FormatInt(o.Memory, 10),
		endpointOption: os.Getenv(endpointVariable),
	}
}

// adopt applies the pipeline's options to this worker. An endpoint that its own environment names comes first.
func adopt(options beamruntime.RawOptions) error {
	beamruntime.GlobalOptions.Import(options)
	if memory, _ := strconv.ParseInt(options.Options[memoryOption], 10, 64); memory > 0 {
		LimitMemory(memory)
	}
	if os.Getenv(endpointVariable) != "" {
		return nil
	}
	return os.Setenv(endpointVariable, options.Options[endpointOption])
}

// LimitMemory has the collector keep this process within so many bytes, until restore is called. Workers
// call it themselves, with [Options.Memory].
func LimitMemory(bytes int64) (restore func()) {
	// Below this the program's own tables fill the heap, and the collector would only spin.
	const leastHeap = 192 << 20
	before := debug.SetMemoryLimit(max(bytes/10*9, leastHeap))
	return func() { debug.SetMemoryLimit(before) }
}

// ServeIfWorker returns at once unless a runner started this process as a
// worker. Then it does the runner's tasks and never returns.
func ServeIfWorker() {
	var err error
	switch args := os.Args[1:]; {
	case len(args) > 0 && args[0] == "--worker=true":
		err = serveInContainer(args)
	case len(args) == 2 && strings.HasPrefix(args[0], "--id=") && strings.HasPrefix(args[1], "--provision_endpoint="):
		err = serveAsProcess(args)
	default:
		return
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "worker:", err)
		os.Exit(1)
	}
	os.Exit(0)
}

func argument(args []string, name string) string {
	for _, arg := range args {
		if value, found := strings.CutPrefix(arg, "--"+name+"="); found {
			return value
		}
	}
	return ""
}

func workerContext(args []string) context.Context {
	id := strings.Trim(argument(args, "id"), "'") // prism quotes it
	return grpcx.WriteWorkerID(context.Background(), id)
}

// serveInContainer serves the boot program of Beam's container. Beam's own way of doing so limits the address
// space to the machine's memory, and then a large model cannot be mapped.
func serveInContainer(args []string) (err error) {
	options := []byte(argument(args, "options"))
	if path := os.Getenv("PIPELINE_OPTIONS_FILE"); path != "" {
		if options, err = os.ReadFile(path); err != nil {
			return err
		}
	}
	logging, control := argument(args, "logging_endpoint"), argument(args, "control_endpoint")
	err = serve(workerContext(args), options, logging, control, harness.Options{
		StatusEndpoint:     os.Getenv("STATUS_ENDPOINT"),
		RunnerCapabilities: strings.Fields(os.Getenv("RUNNER_CAPABILITIES")),
	})
	for err == nil {
		time.Sleep(time.Hour) // a container that ended by itself would be started again
	}
	return err
}

// serveAsProcess does for a bare process what the boot program of Beam's container does.
func serveAsProcess(args []string) error {
	if dir := os.Getenv(workingDirVariable); dir != "" {
		if err := os.Chdir(dir); err != nil {
			return fmt.Errorf("the disk is not shared as --shared-disk promised: %w", err)
		}
	}
	ctx := workerContext(args)
	info, err := tools.ProvisionInfo(ctx, argument(args, "provision_endpoint"))
	if err != nil {
		return err
	}
	options, err := tools.ProtoToJSON(info.GetPipelineOptions())
	if err != nil {
		return err
	}
	logging, control := info.GetLoggingEndpoint().GetUrl(), info.GetControlEndpoint().GetUrl()
	return serve(ctx, []byte(options), logging, control, harness.Options{
		StatusEndpoint:     info.GetStatusEndpoint().GetUrl(),
		RunnerCapabilities: info.GetRunnerCapabilities(),
	})
}

func serve(ctx context.Context, pipelineOptions []byte, logging, control string, more harness.Options) error {
	var options beamruntime.RawOptionsWrapper
	if len(pipelineOptions) > 0 {
		if err := json.Unmarshal(pipelineOptions, &options); err != nil {
			return fmt.Errorf("reading the pipeline's options: %w", err)
		}
	}
	if err := adopt(options.Options); err != nil {
		return err
	}
	initBeam()
	ended := make(chan error, 2)
	if path, run := options.Options.Options[jobFileOption], options.Options.Options[runLabel]; path != "" {
		if err := checkFence(ctx, path, run); err != nil {
			return err
		}
		go func() { ended <- watchFence(ctx, path, run) }()
	}
	go func() { ended <- harness.MainWithOptions(ctx, logging, control, more) }()
	return <-ended
}
