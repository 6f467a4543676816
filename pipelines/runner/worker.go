package runner

import (
	"context"
	"flag"
	"fmt"
	"os"
	"strings"

	"github.com/apache/beam/sdks/v2/go/container/tools"
	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/runtime/harness"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/util/grpcx"

	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/core/runtime/harness/init" // makes beam.Init serve under --worker
)

// workingDirVariable tells a worker on a shared disk what relative paths start from.
const workingDirVariable = "WASL_WORKER_DIR"

// ServeIfWorker returns at once unless a runner started this process as a
// worker. Then it does the runner's tasks and never returns.
func ServeIfWorker() {
	args := os.Args[1:]
	switch {
	case len(args) > 0 && args[0] == "--worker=true": // from Beam's container
		flag.Parse()
		beam.Init()
	case len(args) == 2 && strings.HasPrefix(args[0], "--id=") && strings.HasPrefix(args[1], "--provision_endpoint="):
		_, id, _ := strings.Cut(args[0], "=")
		_, endpoint, _ := strings.Cut(args[1], "=")
		if err := serve(strings.Trim(id, "'"), endpoint); err != nil { // prism quotes the id
			fmt.Fprintln(os.Stderr, "worker:", err)
			os.Exit(1)
		}
		os.Exit(0)
	}
}

// serve does for a bare process what the boot program of Beam's container does.
func serve(id, provisionEndpoint string) error {
	if dir := os.Getenv(workingDirVariable); dir != "" {
		if err := os.Chdir(dir); err != nil {
			return fmt.Errorf("the disk is not shared as --shared-disk promised: %w", err)
		}
	}
	ctx := grpcx.WriteWorkerID(context.Background(), id)
	info, err := tools.ProvisionInfo(ctx, provisionEndpoint)
	if err != nil {
		return err
	}
	initBeam()
	return harness.MainWithOptions(ctx, info.GetLoggingEndpoint().GetUrl(), info.GetControlEndpoint().GetUrl(), harness.Options{
		StatusEndpoint:     info.GetStatusEndpoint().GetUrl(),
		RunnerCapabilities: info.GetRunnerCapabilities(),
	})
}
