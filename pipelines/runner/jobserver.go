package runner

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"maps"
	"math"
	"net"
	"slices"
	"strings"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/runtime/graphx"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/runtime/metricsx"
	jobpb "github.com/apache/beam/sdks/v2/go/pkg/beam/model/jobmanagement_v1"
	pipepb "github.com/apache/beam/sdks/v2/go/pkg/beam/model/pipeline_v1"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/universal/runnerlib"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/types/known/structpb"

	"github.com/wasl-nlp/wasl/internal/base/fault"
)

// answerTimeout is how long a runner may take over a question that costs it no work.
const answerTimeout = 5 * time.Second

// jobServer speaks Beam's job API. Beam's own client cannot pass a runner its
// options, leaves a job running when interrupted, and takes a cancelled job for
// one that succeeded.
type jobServer struct {
	jobpb.JobServiceClient
	io.Closer
}

func dialJobServer(endpoint string) (jobServer, error) {
	conn, err := grpc.NewClient(endpoint,
		grpc.WithTransportCredentials(insecure.NewCredentials()), // job servers offer nothing else
		grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(math.MaxInt32)))
	if err != nil {
		return jobServer{}, fault.Invalid.Errorf("--endpoint: %w", err)
	}
	return jobServer{jobpb.NewJobServiceClient(conn), conn}, nil
}

func reachJobServer(ctx context.Context, o Options) error {
	endpoint := o.Flags["endpoint"]
	if endpoint == "" {
		return nil // prism in this process
	}
	server, err := dialJobServer(endpoint)
	if err != nil {
		return err
	}
	defer server.Close()
	ctx, cancel := context.WithTimeout(ctx, answerTimeout)
	defer cancel()
	if _, err := server.GetJobs(ctx, &jobpb.GetJobsRequest{}); err != nil {
		return fault.Unavailable.Errorf("no Beam job server answers at %s: "+
			"give --endpoint the job server's port (usually 8099), not Flink's own (%s)",
			endpoint, status.Convert(err).Message())
	}
	return nil
}

func validateFlink(o Options) error {
	_, _, err := net.SplitHostPort(o.Flags["endpoint"])
	if err != nil || strings.ContainsAny(o.Flags["endpoint"], "/@") {
		return errors.New("flink needs --endpoint HOST:PORT, the address of Beam's job server")
	}
	return validateEnvironment(o)
}

func runFlink(ctx context.Context, o Options, p *beam.Pipeline, record *jobRecord) (Counters, error) {
	return runOnJobServer(ctx, o, o.Flags["endpoint"], p, record, map[string]any{
		// With results stored between stages, a lost task manager costs only its own
		// tasks, and a stage that waits for a side input cannot block the one that makes it.
		"execution_mode_for_batch": "BATCH_FORCED",
		// A worker keeps its models and caches from one stage to the next.
		"environment_cache_millis": time.Minute.Milliseconds(),
		// The slots of a task manager share one worker, and so one memory budget.
		"sdk_worker_parallelism": 1,
	})
}

func runOnJobServer(
	ctx context.Context, o Options, endpoint string, p *beam.Pipeline, record *jobRecord, runnerOptions map[string]any,
) (Counters, error) {
	environment, binary, stop, err := o.startEnvironment(ctx)
	if err != nil {
		return nil, err
	}
	defer stop()
	request, err := newJobRequest(o, p, environment, record, runnerOptions)
	if err != nil {
		return nil, err
	}
	server, err := dialJobServer(endpoint)
	if err != nil {
		return nil, err
	}
	defer server.Close()
	if err := record.save(ctx); err != nil {
		return nil, err
	}
	id, err := server.submit(ctx, request, binary)
	if err != nil {
		return nil, err
	}
	record.accepted(ctx, id)
	if err := server.await(ctx, id); err != nil {
		return nil, err
	}
	return server.counters(ctx, id, request.GetPipeline()), nil
}

func newJobRequest(
	o Options, p *beam.Pipeline, environment *pipepb.Environment, record *jobRecord, runnerOptions map[string]any,
) (*jobpb.PrepareJobRequest, error) {
	edges, _, err := p.Build()
	if err != nil {
		return nil, err
	}
	request := &jobpb.PrepareJobRequest{JobName: record.Name}
	err = withFlags(o.Flags, func() (err error) {
		request.Pipeline, err = graphx.Marshal(edges,
			&graphx.Options{Environment: environment, PipelineResourceHints: jobopts.GetPipelineResourceHints()})
		return err
	})
	if err != nil {
		return nil, err
	}
	experiments := []any{"beam_fn_api"}
	for experiment := range strings.FieldsFuncSeq(o.Flags["experiments"], func(r rune) bool { return r == ',' }) {
		experiments = append(experiments, experiment)
	}
	goOptions := map[string]any{runLabel: record.Run, jobFileOption: record.path}
	for name, value := range o.workerOptions() {
		goOptions[name] = value
	}
	options := map[string]any{
		"app_name":                 request.GetJobName(),
		"job_name":                 request.GetJobName(),
		"experiments":              experiments,
		"parallelism":              cmp.Or(o.number("parallelism"), -1),
		"retain_docker_containers": o.isSet("retain_docker_containers"),
		"go_options":               map[string]any{"options": goOptions},
	}
	maps.Copy(options, runnerOptions)
	byURN := map[string]any{}
	for name, value := range options {
		byURN[optionURN(name)] = value
	}
	request.PipelineOptions, err = structpb.NewStruct(byURN)
	return request, err
}

func optionURN(name string) string { return "beam:option:" + name + ":v1" }

func (s jobServer) submit(ctx context.Context, request *jobpb.PrepareJobRequest, binary string) (id string, _ error) {
	if binary != "" {
		if err := runnerlib.UpdateGoEnvironmentWorker(binary, request.GetPipeline()); err != nil {
			return "", err
		}
	}
	prepared, err := s.Prepare(ctx, request)
	if err != nil {
		return "", fmt.Errorf("the job server refuses the job: %w", err)
	}
	token, err := runnerlib.Stage(ctx, prepared.GetPreparationId(), prepared.GetArtifactStagingEndpoint().GetUrl(),
		binary, prepared.GetStagingSessionToken())
	if err != nil {
		return "", err
	}
	return runnerlib.Submit(ctx, s, prepared.GetPreparationId(), token)
}

// await returns when a job has ended, with nil only if it succeeded.
func (s jobServer) await(ctx context.Context, id string) error {
	err := runnerlib.WaitForCompletion(ctx, s, id)
	lastWord, cancel := context.WithTimeout(context.WithoutCancel(ctx), answerTimeout)
	defer cancel()
	if ctx.Err() != nil {
		warnIfLeftRunning(ctx, id, s.cancel(lastWord, id))
		return ctx.Err()
	}
	if status.Code(err) == codes.Unavailable {
		return fault.Unavailable.Errorf("lost the job server while job %s was running: %w", id, err)
	}
	if err != nil {
		return err
	}
	state, err := s.GetState(lastWord, &jobpb.GetJobStateRequest{JobId: id})
	if err == nil && state.GetState() != jobpb.JobState_DONE {
		return fmt.Errorf("job %s did not finish: it is %s", id, strings.ToLower(state.GetState().String()))
	}
	return err
}

func (s jobServer) cancel(ctx context.Context, id string) error {
	_, err := s.Cancel(ctx, &jobpb.CancelJobRequest{JobId: id})
	return err
}

func (s jobServer) find(ctx context.Context, r *jobRecord) (id string, running bool, _ error) {
	answer, err := s.GetJobs(ctx, &jobpb.GetJobsRequest{})
	for _, job := range answer.GetJobInfo() {
		if r.describes(job) {
			return job.GetJobId(), !slices.Contains(finalStates, job.GetState()), nil
		}
	}
	return "", false, err
}

var finalStates = []jobpb.JobState_Enum{
	jobpb.JobState_DONE, jobpb.JobState_FAILED, jobpb.JobState_CANCELLED, jobpb.JobState_DRAINED,
	jobpb.JobState_UPDATED,
}

func (r *jobRecord) describes(job *jobpb.JobInfo) bool {
	options := job.GetPipelineOptions().GetFields()
	if len(options) == 0 { // a job server need not show them
		return job.GetJobId() == r.ID && job.GetJobName() == r.Name
	}
	goOptions := options[optionURN("go_options")].GetStructValue().GetFields()["options"]
	return goOptions.GetStructValue().GetFields()[runLabel].GetStringValue() == r.Run
}

func warnIfLeftRunning(ctx context.Context, job string, cancelErr error) {
	if cancelErr != nil {
		slog.WarnContext(ctx, fmt.Sprintf("job %s may still be running: cancelling it failed: %v", job, cancelErr))
	}
}

func (s jobServer) counters(ctx context.Context, id string, pipeline *pipepb.Pipeline) Counters {
	answer, err := s.GetJobMetrics(ctx, &jobpb.GetJobMetricsRequest{JobId: id})
	if err != nil {
		return withoutCounters(ctx, id, err)
	}
	return sumCounters(*metricsx.FromMonitoringInfos(pipeline, answer.GetMetrics().GetAttempted(),
		answer.GetMetrics().GetCommitted()))
}

// withoutCounters lets a finished job succeed all the same: counters are only for the log.
func withoutCounters(ctx context.Context, job string, err error) Counters {
	slog.WarnContext(ctx, fmt.Sprintf("job %s has finished, but its counters cannot be read: %v", job, err))
	return Counters{}
}

func (o Options) jobName() string {
	return cmp.Or(o.Flags["job_name"],
		time.Now().UTC().Format("wasl-20060102-150405-")+strings.ToLower(rand.Text()[:4]))
}
