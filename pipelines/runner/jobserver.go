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
		return fault.Unavailable.Errorf("no Beam job server answers at %s: give --endpoint the job server's port (usually 8099), not Flink's own (%s)",
			endpoint, status.Convert(err).Message())
	}
	return nil
}

func validateFlink(o Options) error {
	if _, _, err := net.SplitHostPort(o.Flags["endpoint"]); err != nil || strings.ContainsAny(o.Flags["endpoint"], "/@") {
		return errors.New("flink needs --endpoint HOST:PORT, the address of Beam's job server")
	}
	return validateEnvironment(o)
}

func runFlink(ctx context.Context, o Options, p *beam.Pipeline) (Counters, error) {
	return runOnJobServer(ctx, o, o.Flags["endpoint"], p, map[string]any{
		// With results stored between stages, a lost task manager costs only its own
		// tasks, and a stage that waits for a side input cannot block the one that makes it.
		"execution_mode_for_batch": "BATCH_FORCED",
		// A worker keeps its models and caches from one stage to the next.
		"environment_cache_millis": time.Minute.Milliseconds(),
	})
}

func runOnJobServer(ctx context.Context, o Options, endpoint string, p *beam.Pipeline, runnerOptions map[string]any) (Counters, error) {
	environment, binary, stop, err := o.startEnvironment(ctx)
	if err != nil {
		return nil, err
	}
	defer stop()
	request, err := newJobRequest(o, p, environment, runnerOptions)
	if err != nil {
		return nil, err
	}
	server, err := dialJobServer(endpoint)
	if err != nil {
		return nil, err
	}
	defer server.Close()
	id, err := server.submit(ctx, request, binary)
	if err != nil {
		return nil, err
	}
	if o.Flags["endpoint"] != "" {
		slog.InfoContext(ctx, fmt.Sprintf("job %s is running on %s", request.GetJobName(), o.name()), "job", id)
	}
	if err := server.await(ctx, id); err != nil {
		return nil, err
	}
	return server.counters(ctx, id, request.GetPipeline()), nil
}

func newJobRequest(o Options, p *beam.Pipeline, environment *pipepb.Environment, runnerOptions map[string]any) (*jobpb.PrepareJobRequest, error) {
	edges, _, err := p.Build()
	if err != nil {
		return nil, err
	}
	request := &jobpb.PrepareJobRequest{JobName: o.jobName()}
	err = withFlags(o.Flags, func() (err error) {
		request.Pipeline, err = graphx.Marshal(edges, &graphx.Options{Environment: environment, PipelineResourceHints: jobopts.GetPipelineResourceHints()})
		return err
	})
	if err != nil {
		return nil, err
	}
	experiments := []any{"beam_fn_api"}
	for experiment := range strings.FieldsFuncSeq(o.Flags["experiments"], func(r rune) bool { return r == ',' }) {
		experiments = append(experiments, experiment)
	}
	options := map[string]any{
		"app_name":                 request.GetJobName(),
		"job_name":                 request.GetJobName(),
		"experiments":              experiments,
		"parallelism":              cmp.Or(o.number("parallelism"), -1),
		"retain_docker_containers": o.isSet("retain_docker_containers"),
		"go_options":               map[string]any{"options": map[string]any{}},
	}
	maps.Copy(options, runnerOptions)
	byURN := map[string]any{}
	for name, value := range options {
		byURN["beam:option:"+name+":v1"] = value
	}
	request.PipelineOptions, err = structpb.NewStruct(byURN)
	return request, err
}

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
	token, err := runnerlib.Stage(ctx, prepared.GetPreparationId(), prepared.GetArtifactStagingEndpoint().GetUrl(), binary, prepared.GetStagingSessionToken())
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
		_, err := s.Cancel(lastWord, &jobpb.CancelJobRequest{JobId: id})
		warnIfLeftRunning(ctx, id, err)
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
	return sumCounters(*metricsx.FromMonitoringInfos(pipeline, answer.GetMetrics().GetAttempted(), answer.GetMetrics().GetCommitted()))
}

// withoutCounters lets a finished job succeed all the same: counters are only for the log.
func withoutCounters(ctx context.Context, job string, err error) Counters {
	slog.WarnContext(ctx, fmt.Sprintf("job %s has finished, but its counters cannot be read: %v", job, err))
	return Counters{}
}

func (o Options) jobName() string {
	return cmp.Or(o.Flags["job_name"], time.Now().UTC().Format("wasl-20060102-150405-")+strings.ToLower(rand.Text()[:4]))
}
