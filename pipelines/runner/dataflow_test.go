package runner

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	df "google.golang.org/api/dataflow/v1b3"

	"github.com/wasl-nlp/wasl/internal/base/testenv/gcsemulator"
	"github.com/wasl-nlp/wasl/io/store"
)

func dataflowOptions(t *testing.T) Options {
	t.Helper()
	return Options{Name: Dataflow}.with("project", "demo", "region", "me-central1",
		"staging_location", gcsemulator.Bucket+"/staging", "worker_binary", gcsemulator.Worker(t))
}

// fakeDataflow takes any job, and then reports each of its states in turn; an
// empty state is a failure to answer.
func fakeDataflow(t *testing.T, onRequest func(method, body string), states ...string) Options {
	t.Helper()
	gcsemulator.Start(t)
	usual := pollInterval
	pollInterval = time.Millisecond
	t.Cleanup(func() { pollInterval = usual })
	var polls atomic.Int64
	service := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		onRequest(r.Method, string(body))
		answer := `{"id": "7"}`
		switch {
		case strings.HasSuffix(r.URL.Path, "/messages"):
			answer = `{"jobMessages": [{"messageText": "bundle failed: <wasl-error>invalid|nothing to shout</wasl-error> at work.go"}]}`
		case strings.HasSuffix(r.URL.Path, "/metrics"):
			answer = `{"metrics": [{"name": {"name": "letters", "context": {"namespace": "wasl: count letters"}}, "scalar": 6},
				{"name": {"name": "letters", "context": {"namespace": "wasl: count letters", "tentative": "true"}}, "scalar": 9}]}`
		case r.Method == http.MethodGet:
			state := states[min(int(polls.Add(1)), len(states))-1]
			answer = `{"currentState": "JOB_STATE_` + state + `"}`
			if state == "" {
				w.WriteHeader(http.StatusServiceUnavailable)
			}
		}
		_, _ = io.WriteString(w, answer)
	}))
	t.Cleanup(service.Close)
	return dataflowOptions(t).with("dataflow_endpoint", service.URL)
}

func ignore(_, _ string) {}

func TestDryRunShowsTheJobAndSendsNothing(t *testing.T) {
	options := fakeDataflow(t, func(method, _ string) { t.Errorf("the service got a %s", method) }, "DONE").
		with("dry_run", "true", "job_name", "nightly", "max_num_workers", "40", "worker_machine_type", "n2-standard-16",
			"no_use_public_ips", "true")
	_, err := Run(t.Context(), options, shouting(options, gcsemulator.Bucket+"/out", "a"))
	dryRun, ok := errors.AsType[*DryRun](err)
	var job df.Job
	if !ok || json.Unmarshal([]byte(dryRun.Job), &job) != nil {
		t.Fatalf("got %v, want a dry run with its job", err)
	}
	pool := job.Environment.WorkerPools[0]
	for what, right := range map[string]bool{
		"name and project": job.Name == "nightly" && job.ProjectId == "demo" && job.Type == "JOB_TYPE_BATCH",
		"workers": pool.MachineType == "n2-standard-16" && pool.AutoscalingSettings.MaxNumWorkers == 40 &&
			pool.IpConfiguration == "WORKER_IP_PRIVATE",
		"staged program": strings.HasPrefix(pool.Packages[0].Location, gcsemulator.Bucket+"/staging/") &&
			pool.Packages[0].Name == "worker",
		"container":       strings.Contains(pool.WorkerHarnessContainerImage, "beam_go_sdk:"),
		"portable runner": slices.Contains(job.Environment.Experiments, "use_runner_v2"),
		"secrets": !strings.Contains(dryRun.Job, gcsemulator.Secret) &&
			!strings.Contains(dryRun.Job, "PRIVATE KEY"),
	} {
		if !right {
			t.Errorf("wrong %s in %s", what, dryRun.Job)
		}
	}
	if staged, err := store.List(t.Context(), gcsemulator.Bucket); err != nil || len(staged) > 0 {
		t.Errorf("the bucket holds %v, %v", staged, err)
	}
}

func TestDataflowIsSentTheWorkerAndFollowedToTheEnd(t *testing.T) {
	options := fakeDataflow(t, ignore, "PENDING", "", "RUNNING", "DONE")
	t.Setenv("PATH", "") // no compiler
	counters, err := Run(t.Context(), options, shouting(options, gcsemulator.Bucket+"/out", "a"))
	if err != nil || counters["letters"] != 6 {
		t.Fatalf("got %v, %v", counters, err)
	}
	staged, err := store.Glob(t.Context(), gcsemulator.Bucket+"/staging/*/worker")
	if err != nil || len(staged) != 1 {
		t.Fatalf("staged %v, %v", staged, err)
	}
	got, _ := store.ReadFile(t.Context(), staged[0].Path)
	if want, _ := os.ReadFile(options.Flags["worker_binary"]); !bytes.Equal(got, want) {
		t.Errorf("staged %q, want %q", got, want)
	}
}

func TestAFailedDataflowJobGivesTheTasksError(t *testing.T) {
	options := fakeDataflow(t, ignore, "FAILED")
	_, err := Run(t.Context(), options, shouting(options, gcsemulator.Bucket+"/out", ""))
	if err == nil || err.Error() != "nothing to shout" {
		t.Errorf("got %v", err)
	}
}

func TestAnInterruptCancelsTheDataflowJob(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	var cancelled atomic.Bool
	options := fakeDataflow(t, func(method, body string) {
		if method == http.MethodGet {
			interrupt()
		}
		if method == http.MethodPut && strings.Contains(body, "JOB_STATE_CANCELLED") {
			cancelled.Store(true)
		}
	}, "RUNNING")
	_, err := Run(ctx, options, shouting(options, gcsemulator.Bucket+"/out", "a"))
	if !errors.Is(err, context.Canceled) || !cancelled.Load() {
		t.Errorf("got %v; the job was cancelled: %v", err, cancelled.Load())
	}
}
