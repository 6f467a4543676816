package runner

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/apache/beam/sdks/v2/go/container/tools"
	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	fnpb "github.com/apache/beam/sdks/v2/go/pkg/beam/model/fnexecution_v1"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/util/grpcx"
	"google.golang.org/grpc"

	"github.com/wasl-nlp/wasl/internal/base/testenv/gcsemulator"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

const testEndpoint = "http://127.0.0.1:1/storage/v1/"

var describeWorker = stage.Map("describe worker", func(context.Context, stage.Job, struct{}, int) (string, error) {
	return fmt.Sprint(debug.SetMemoryLimit(-1), " ", os.Getenv(endpointVariable)), nil
})

// containerPool starts workers as the boot program of Beam's container does.
type containerPool struct {
	fnpb.UnimplementedBeamFnExternalWorkerPoolServer
	t *testing.T
}

func (p containerPool) StartWorker(ctx context.Context, r *fnpb.StartWorkerRequest) (*fnpb.StartWorkerResponse, error) {
	info := must(tools.ProvisionInfo(grpcx.WriteWorkerID(ctx, r.GetWorkerId()), r.GetProvisionEndpoint().GetUrl()))
	options := filepath.Join(p.t.TempDir(), "options.json")
	if err := os.WriteFile(options, []byte(must(tools.ProtoToJSON(info.GetPipelineOptions()))), 0o600); err != nil {
		return nil, err
	}
	worker := exec.Command(must(os.Executable()), "--worker=true", "--id="+r.GetWorkerId(),
		"--logging_endpoint="+r.GetLoggingEndpoint().GetUrl(), "--control_endpoint="+r.GetControlEndpoint().GetUrl())
	worker.Env = []string{"PIPELINE_OPTIONS_FILE=" + options}
	if err := worker.Start(); err != nil {
		return nil, err
	}
	p.t.Cleanup(func() { _, _ = worker.Process.Kill(), worker.Wait() })
	return &fnpb.StartWorkerResponse{}, nil
}

func TestWorkersAreToldTheMemoryAndTheEndpoint(t *testing.T) {
	t.Setenv(endpointVariable, testEndpoint)
	listener, pool := listen(t), grpc.NewServer()
	fnpb.RegisterBeamFnExternalWorkerPoolServer(pool, containerPool{t: t})
	go pool.Serve(listener) //nolint:errcheck // it ends with its listener
	prism := Options{Name: Prism, Memory: 1_000_000_000}
	for _, options := range []Options{
		// Neither kind of worker inherits the variable.
		prism.with("environment_type", process, "environment_config", `{"env": {"WASL_GCS_ENDPOINT": ""}}`),
		prism.with("environment_type", external, "environment_config", listener.Addr().String(),
			"worker_binary", gcsemulator.Worker(t)),
	} {
		p, s := beam.NewPipelineWithRoot()
		job := stage.Job{Scratch: t.TempDir()}
		results := stage.Collect(s, job, "workers", describeWorker.Apply(s, job, struct{}{}, stage.Create(s, 1)))
		must(Run(t.Context(), options, p))
		if got, want := must(results(t.Context()))[0], "900000000 "+testEndpoint; got != want {
			t.Errorf("%s: got %q, want %q", options.environment(), got, want)
		}
	}
}

func TestADataflowJobCarriesTheMemoryAndTheEndpoint(t *testing.T) {
	options := fakeDataflow(t, ignore).with("dry_run", "true")
	options.Memory = 12345
	t.Setenv(endpointVariable, testEndpoint)
	_, err := Run(t.Context(), options, shouting(options, gcsemulator.Bucket+"/out", "a"))
	dryRun, ok := errors.AsType[*DryRun](err)
	if !ok {
		t.Fatal(err)
	}
	for _, want := range []string{`"wasl_memory": "12345"`, `"wasl_gcs_endpoint": "` + testEndpoint + `"`} {
		if !strings.Contains(dryRun.Job, want) {
			t.Errorf("no %s in %s", want, dryRun.Job)
		}
	}
}

// holdLock keeps a lock for as long as its worker lives.
var holdLock = stage.Map("hold lock", func(ctx context.Context, _ stage.Job, dir string, _ int) (int, error) {
	_, unlock, err := store.Lock(ctx, filepath.Join(dir, "lock"))
	if err != nil {
		return 0, err
	}
	defer unlock()
	must(store.WriteFile(ctx, filepath.Join(dir, "started"), nil))
	time.Sleep(time.Minute) // whatever becomes of ctx
	return 0, nil
})

func TestWorkersStopOnceTheirJobIsNoLongerRecorded(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "job.json")
	options := Options{Name: Prism}.with("endpoint", must(ownPrism()), "environment_type", process)
	p, s := beam.NewPipelineWithRoot()
	holdLock.Apply(s, stage.Job{}, dir, stage.Create(s, 1))
	ctx, interrupt := context.WithCancel(must(TakeOver(t.Context(), path)))
	var running sync.WaitGroup
	defer running.Wait()
	defer interrupt()
	running.Go(func() { _, _ = Run(ctx, options, p) })
	await := func(what string, happened func() bool) {
		for deadline := time.Now().Add(30 * time.Second); !happened(); time.Sleep(10 * time.Millisecond) {
			if time.Now().After(deadline) {
				t.Fatalf("the worker does not %s", what)
			}
		}
	}
	await("start", func() bool { return isRecorded(t, filepath.Join(dir, "started")) })
	if err := os.Remove(path); err != nil { // and the job server is told nothing
		t.Fatal(err)
	}
	await("stop", func() bool {
		_, unlock, err := store.Lock(t.Context(), filepath.Join(dir, "lock"))
		if err == nil {
			unlock()
		}
		return err == nil
	})
}
