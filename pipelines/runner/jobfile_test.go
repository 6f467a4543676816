package runner

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	jobpb "github.com/apache/beam/sdks/v2/go/pkg/beam/model/jobmanagement_v1"
	df "google.golang.org/api/dataflow/v1b3"
	"google.golang.org/grpc"
	"google.golang.org/protobuf/proto"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/base/testenv/gcsemulator"
	"github.com/wasl-nlp/wasl/io/store"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// A cluster holds jobs that run until they are cancelled, and then take a few polls to end.
type cluster struct {
	mu   sync.Mutex
	jobs []*clusterJob
}

type clusterJob struct {
	id, name, run string
	cancelled     bool
	pollsLeft     int
}

func (c *cluster) add(id, run string) *clusterJob {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.jobs = append(c.jobs, &clusterJob{id: id, name: "nightly", run: run, pollsLeft: 3})
	return c.jobs[len(c.jobs)-1]
}

func (j *clusterJob) poll() (state string) {
	switch {
	case !j.cancelled:
		return "RUNNING"
	case j.pollsLeft == 0:
		return "CANCELLED"
	}
	j.pollsLeft--
	return "CANCELLING"
}

// ServeHTTP makes the cluster Dataflow.
func (c *cluster) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if r.Method == http.MethodPost {
		http.Error(w, "a job of that name is running", http.StatusConflict)
		return
	}
	var all df.ListJobsResponse
	for _, job := range c.jobs {
		all.Jobs = append(all.Jobs, &df.Job{Id: job.id, Name: job.name, CurrentState: "JOB_STATE_RUNNING"})
		if job.id == path.Base(r.URL.Path) {
			job.cancelled = job.cancelled || r.Method == http.MethodPut
			labels := map[string]string{runLabel: job.run}
			_ = json.NewEncoder(w).Encode(df.Job{Id: job.id, Labels: labels, CurrentState: "JOB_STATE_" + job.poll()})
			return
		}
	}
	if path.Base(r.URL.Path) != "jobs" {
		http.NotFound(w, r)
		return
	}
	_ = json.NewEncoder(w).Encode(all)
}

// clusterServer makes the cluster a job server.
type clusterServer struct {
	jobpb.UnimplementedJobServiceServer
	*cluster
}

func (c clusterServer) GetJobs(context.Context, *jobpb.GetJobsRequest) (*jobpb.GetJobsResponse, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	var all jobpb.GetJobsResponse
	for _, job := range c.jobs {
		pipeline := shouting(Options{}, "")
		request := must(newJobRequest(Options{}, pipeline, nil, &jobRecord{Run: job.run}, nil))
		all.JobInfo = append(all.JobInfo, &jobpb.JobInfo{
			JobId:           job.id,
			JobName:         job.name,
			State:           jobpb.JobState_Enum(jobpb.JobState_Enum_value[job.poll()]),
			PipelineOptions: proto.CloneOf(request.GetPipelineOptions()),
		})
	}
	return &all, nil
}

func (c clusterServer) Cancel(_ context.Context, request *jobpb.CancelJobRequest) (*jobpb.CancelJobResponse, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, job := range c.jobs {
		job.cancelled = job.cancelled || job.id == request.GetJobId()
	}
	return &jobpb.CancelJobResponse{}, nil
}

// start returns the options of a job named nightly on the cluster.
func (c *cluster) start(t *testing.T, runner string) Options {
	t.Helper()
	gcsemulator.Start(t)
	if runner == Dataflow {
		service := httptest.NewServer(c)
		t.Cleanup(service.Close)
		return dataflowOptions(t).with("dataflow_endpoint", service.URL, "job_name", "nightly")
	}
	listener, service := listen(t), grpc.NewServer()
	jobpb.RegisterJobServiceServer(service, clusterServer{cluster: c})
	go service.Serve(listener) //nolint:errcheck // it ends with its listener
	return Options{Name: Flink}.with("endpoint", listener.Addr().String(), "job_name", "nightly")
}

const jobFile = gcsemulator.Bucket + "/job.json"

// leaveRecord does what a run does before it is killed.
func leaveRecord(t *testing.T, options Options, id string) *jobRecord {
	t.Helper()
	record := newJobRecord(must(TakeOver(t.Context(), jobFile)), options)
	record.ID = id
	if err := record.save(t.Context()); err != nil {
		t.Fatal(err)
	}
	return record
}

func isRecorded(t *testing.T, path string) bool {
	t.Helper()
	_, err := store.Stat(t.Context(), path)
	return !errors.Is(err, fs.ErrNotExist)
}

func TestTheNextRunEndsItsOwnOrphanAndNoOtherJob(t *testing.T) {
	for _, runner := range []string{Flink, Dataflow} {
		for _, recordedID := range []string{"2", ""} { // the run may die before it learns the id
			t.Run(fmt.Sprint(runner, " id ", recordedID), func(t *testing.T) {
				var c cluster
				record := leaveRecord(t, c.start(t, runner), recordedID)
				namesake, orphan := c.add("1", "somebody"), c.add("2", record.Run)
				must(TakeOver(t.Context(), jobFile))
				if orphan.poll() != "CANCELLED" || namesake.cancelled || isRecorded(t, jobFile) {
					t.Errorf("the orphan is %+v and its namesake %+v", orphan, namesake)
				}
			})
		}
	}
}

func TestAJobThatIsGoneHoldsNothingUp(t *testing.T) {
	// A job server that has been started again may give out the same ids.
	for runner, otherID := range map[string]string{Flink: "job-001", Dataflow: "another"} {
		var c cluster
		leaveRecord(t, c.start(t, runner), "job-001")
		other := c.add(otherID, "somebody")
		if _, err := TakeOver(t.Context(), jobFile); err != nil || other.cancelled || isRecorded(t, jobFile) {
			t.Errorf("%s: got %v, and the other job is %+v", runner, err, other)
		}
	}
}

func TestAnOrphanThatCannotBeEndedRefusesTheRun(t *testing.T) {
	usual := stopTimeout
	t.Cleanup(func() { stopTimeout = usual })
	var c cluster
	options := c.start(t, Flink)
	closed := listen(t)
	closed.Close()
	for kind, leave := range map[fault.Kind]func(){
		fault.Busy: func() {
			stopTimeout = 200 * time.Millisecond
			c.add("1", leaveRecord(t, options, "1").Run).pollsLeft = -1
		},
		fault.Unavailable: func() { leaveRecord(t, options.with("endpoint", closed.Addr().String()), "1") },
		fault.Damaged:     func() { must(store.WriteFile(t.Context(), jobFile, []byte("{"))) },
	} {
		stopTimeout = usual
		leave()
		_, err := TakeOver(t.Context(), jobFile)
		if !errors.Is(err, kind) || !strings.Contains(err.Error(), jobFile) || !isRecorded(t, jobFile) {
			t.Errorf("got %v, want an error of the kind %s that names the record", err, kind)
		}
		if err := store.Remove(t.Context(), jobFile); err != nil {
			t.Fatal(err)
		}
	}
}

func TestSomebodyElsesDataflowJobOfTheSameNameIsLeftAlone(t *testing.T) {
	var c cluster
	options, namesake := c.start(t, Dataflow), c.add("1", "")
	_, err := Run(must(TakeOver(t.Context(), jobFile)), options, shouting(options, gcsemulator.Bucket+"/out", "a"))
	must(TakeOver(t.Context(), jobFile))
	if !errors.Is(err, fault.Busy) || !strings.Contains(err.Error(), "another --job_name") || namesake.cancelled {
		t.Errorf("got %v, and the other job is %+v", err, namesake)
	}
}

func TestAJobIsRecordedFromBeforeItIsSubmittedUntilItEnds(t *testing.T) {
	path := filepath.Join(t.TempDir(), "job.json")
	var atSubmission, atPoll []byte
	var submitted df.Job
	options := fakeDataflow(t, func(method, body string) {
		if method == http.MethodPost {
			atSubmission, _ = os.ReadFile(path)
			_ = json.Unmarshal([]byte(body), &submitted)
		} else {
			atPoll, _ = os.ReadFile(path)
		}
	}, "RUNNING", "DONE").with("labels", `{"team": "mt"}`)
	must(Run(must(TakeOver(t.Context(), path)), options, shouting(options, gcsemulator.Bucket+"/out", "a")))
	labelled := submitted.Labels["team"] == "mt" &&
		strings.Contains(string(atSubmission), `"`+submitted.Labels[runLabel]+`"`)
	if !labelled || !strings.Contains(string(atPoll), `"id": "7"`) || isRecorded(t, path) {
		t.Errorf("the labels are %v; the record was %s and then %s", submitted.Labels, atSubmission, atPoll)
	}
}

func TestARunThatLostItsLockLeavesItsSuccessorsRecord(t *testing.T) {
	options := new(cluster).start(t, Flink)
	first := leaveRecord(t, options, "1")
	leaveRecord(t, options, "2")
	first.close(t.Context(), true)
	if !isRecorded(t, jobFile) {
		t.Error("the record is gone")
	}
}
